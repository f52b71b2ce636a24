//! Floats and gforth's words, with the real gforth as the oracle.

use crate::common::*;

const LIBRARIES: &str = "require floats.fs require compat.fs require struct.fs require random.fs";
const GFORTH_PROGRAMS: &str = "/usr/share/gforth/0.7.3";

fn assert_same(folder: &Folder, ours: &str, theirs: &str) {
    let run = |command: &str| {
        folder.shell(&format!("echo typed | FORTH_TEST=set LC_ALL=C.UTF-8 {command}")).exits(0)
    };
    let expected = run(&format!("timeout -s KILL 20 gforth {theirs}")).out;
    assert!(!expected.is_empty());
    assert_eq!(run(&format!("bootstrap run {ours}")).prints(&expected).err, "");
}

#[test]
fn the_libraries_print_what_gforth_prints_in_either_order() {
    if !has("gforth") {
        return;
    }
    let folder = Folder::empty();
    folder.write("data.txt", "some data");
    let backward: String =
        LIBRARIES.rsplit("require ").map(|name| format!("require {name} ")).take(4).collect();
    for (name, libraries) in
        [("floats", LIBRARIES.into()), ("compat", LIBRARIES.into()), ("compat", backward)]
    {
        let path = own(&format!("tests/fixtures/gforth/{name}.fs"));
        folder.write(
            "main.fs",
            format!("[undefined] ]] [if] require compat/macros.fs [then] include {path} bye"),
        );
        assert_same(
            &folder,
            &format!("-e '{libraries}' main.fs -- one 'two words'"),
            "main.fs one 'two words'",
        );
    }
}

#[test]
fn the_programs_that_gforth_installs_run_the_same() {
    if !has("gforth") {
        return;
    }
    let folder = Folder::empty();
    for (files, code) in [
        ("tt.fs", "also tetris  page draw-frame show-help"),
        ("mini-oof.fs moof-exm.fs", ""),
        (
            "oof.fs",
            "object class point  cell var x  method show  how: : show x ? ; : init 7 x ! ; class;  point : p  p show",
        ),
        (
            "objects.fs",
            "object class  cell% inst-var n  selector show  m: 7 n ! ;m overrides construct  m: n ? ;m overrides show  end-class counter  counter heap-new show",
        ),
        (
            "string.fs",
            r#"variable s  s" hello" s $!  s"  world" s $+!  s 0 1 $del  s" J" s 0 $ins  s $@ type"#,
        ),
        ("complex.fs", "1e 2e 3e 4e z* z.  3e 4e zabs f.  1e 1e zexp z."),
    ] {
        let includes: String =
            files.split(' ').map(|file| format!("include {GFORTH_PROGRAMS}/{file}\n")).collect();
        folder.write("main.fs", format!("warnings off\n{includes}{code} bye"));
        assert_same(&folder, &format!("-e '{LIBRARIES}' main.fs"), "main.fs");
    }
}

#[test]
fn each_library_keeps_to_its_size() {
    for (name, limit) in [("floats", 5 * 1024), ("compat", 6 * 1024 + 256)] {
        let size = Folder::empty().forth(&format!("here require {name}.fs here swap - .")).exits(0).out;
        assert!(size.trim().parse::<u16>().unwrap() <= limit, "{name}: {size}");
    }
}

#[test]
fn floats_are_checked() {
    let folder = Folder::empty();
    for (code, complaint) in [
        ("fdrop", "floating-point stack underflow"),
        ("1e f+", "floating-point stack underflow"),
        (": f begin 1e again ; f", "floating-point stack overflow"),
        ("1e10 f>d", "too large for an integer"),
        ("0e 0e f/ f>d", "too large for an integer"),
        ("70000e f>s", "too large for an integer"),
    ] {
        folder.forth(&format!("require floats.fs {code}")).exits(1).complains(complaint);
    }
    let code = r#"2e fvalue v  : set 3e to v ;  v f. set v f. 4e to v v f.  -2.7e ftrunc f. -7 s>f f>s .  -1e 0e f/ f.
        0 ffield: a sffield: b dffield: c .  s" max-float" environment? . fs.  s" floating-stack" environment? . ."#;
    folder
        .forth(&format!("require floats.fs {code}"))
        .prints("2. 3. 4. -2. -7 -inf 20 -1 1.79769313486232E308 -1 32 ");
}

#[test]
fn a_missing_library_is_named() {
    for (code, library) in [
        ("1.5e3", "floats.fs"),
        ("fdup", "floats.fs"),
        (": f { a } ;", "compat.fs"),
        ("0x1F", "compat.fs"),
        ("'A", "compat.fs"),
        ("random", "random.fs"),
        ("cell%", "struct.fs"),
        ("fhead", "turtle-float.fs"),
    ] {
        Folder::empty().forth(code).exits(1).complains(&format!("require {library}"));
    }
}

#[test]
fn a_macro_takes_any_number_and_no_hook_is_named_in_a_report() {
    let code = format!("{LIBRARIES}  : all ]] 1.5e f. 70000. d. 3 . [[ ; immediate  : f all ;  f oops");
    let outcome = Folder::empty().forth(&code).exits(1).prints("1.5 70000 3 ");
    assert!(!outcome.complains("undefined word: oops").err.contains("\n  in "));
}

#[test]
fn a_library_loads_whatever_the_program_has_set_and_leaves_with_its_marker() {
    let folder = Folder::empty();
    folder
        .forth("marker m  hex vocabulary v also v definitions require compat.fs require floats.fs order 10 decimal . 1e f.
                m  here 9000 erase  5 value x  6 to x  x .  require floats.fs 2e f.")
        .exits(0)
        .prints("6 forth forth | definitions: 6 16 1. 6 2. ");
}

#[test]
fn without_the_services_a_float_throws_and_says_why() {
    let folder = Folder::empty();
    folder.forth(r#"require floats.fs s" floats.bin" save-system"#).exits(0);
    let machine = forthstrap::vm::Machine::boot(&folder.read("floats.bin"));
    let mut io = BareIo { input: "pi fdup ' f+ catch . 1e\n".bytes().collect(), ..BareIo::default() };
    machine.unwrap().run(&mut io, 10_000_000);
    let output = String::from_utf8_lossy(&io.output);
    assert!(output.starts_with("-21 ") && output.contains("needs the host's services"), "{output}");
}

#[test]
fn random_numbers_are_spread_and_follow_their_seed() {
    let code = "require random.fs  create counts 10 cells allot  counts 10 cells erase
        : f 20000 0 do 1 10 random cells counts + +! loop  10 0 do counts i cells + @ 1850 2150 within . loop ;  f
        7 seed ! rnd rnd  7 seed ! rnd rnd  d= .";
    Folder::empty().forth(code).prints(&"-1 ".repeat(11));
}

#[test]
fn arguments_follow_the_program_and_reach_a_saved_one() {
    let folder = Folder::empty();
    folder.write("-a.fs", "1 .");
    folder.run(&["run", "--", "-a.fs"]).exits(0).prints("1 ");
    let code = r#"require compat.fs  argc drop  : main 1 arg type argc ? ;  ' main s" p.bin" save-program"#;
    folder.run(&["run", "-e", code, "--", "old"]).exits(0);
    folder.run(&["run", "--image", "p.bin", "--", "-new", "x"]).exits(0).prints("-new3 ");
}

#[test]
fn the_turtle_on_floats_draws_the_same_square_and_any_angle() {
    let draw =
        |library: &str, code: &str| Folder::empty().forth(&format!("require {library} {code}")).exits(0).out;
    assert_eq!(draw("turtle-float.fs", "start 30 square show"), draw("turtle.fs", "start 30 square show"));
    let code = "start 0.5e fatan rad2deg fhead 50 move  124 58 get .  180e deg2rad f.";
    assert_eq!(draw("turtle-float.fs", code), "-1 3.14159265358979 ");
}
