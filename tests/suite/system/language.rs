//! The word sets, by the Forth tests in `tests/forth/` and by what the words print.

use crate::common::*;

#[test]
fn the_forth_tests_pass() {
    let report = Folder::empty().run(&["-C", &own(""), "test", "--format", "json"]).exits(0).json();
    let tests = report["files"].as_array().unwrap().iter().map(|file| file["tests"].as_u64().unwrap());
    assert!(tests.sum::<u64>() > 600);
}

#[test]
fn the_kernel_has_core_by_itself() {
    let folder = Folder::empty();
    folder.pipe(&["run", "--image", &own(KERNEL)], b"2 3 + .").exits(0).prints("5 ");
    folder
        .run(&["run", "--image", &own(KERNEL), "-e", "\nnonesuch"])
        .exits(1)
        .says("error -13 at nonesuch")
        .complains("-e:2");
}

#[test]
fn multiplication_division_and_comparison_agree_with_rust() {
    let random = &mut fastrand::Rng::with_seed(2012);
    let mut cell = || {
        if random.bool() {
            random.u16(..)
        } else {
            [1, 2, 255, 256, 2047, 2048, 2079, 0x7FFF, 0x8000, 0x8001, 0xFFFE, 0xFFFF][random.usize(..12)]
        }
    };
    let mut source = String::new();
    for _ in 0..500 {
        let a = cell();
        let b = cell();
        let c = cell().max(1);
        let product = u32::from(a) * u32::from(b);
        let signed = i32::from(a as i16) * i32::from(b as i16);
        let dividend = u32::from(a % c) << 16 | u32::from(b);
        let flags = [(a as i16) < b as i16, a as i16 > b as i16, a < b].map(|flag| -i32::from(flag));
        source += &format!("t{{ {a} {b} um* {a} {b} m* -> {product}. {signed}. }}t\n");
        source += &format!(
            "t{{ {dividend}. {c} um/mod -> {} {} }}t\n",
            dividend % u32::from(c),
            dividend / u32::from(c)
        );
        source +=
            &format!("t{{ {a} {b} < {a} {b} > {a} {b} u< -> {} {} {} }}t\n", flags[0], flags[1], flags[2]);
        let fused = format!("dup {b} < if -1 else 0 then swap {b} > if -1 else 0 then");
        source += &format!("marker m t{{ {a} :noname {fused} ; execute -> {} {} }}t m\n", flags[0], flags[1]);
    }
    let project = Folder::project();
    project.write("tests/forth/random.fs", source);
    project.run(&["test", "random"]).exits(0).says("2000 tests");
}

#[test]
fn the_words_that_print() {
    let folder = Folder::empty();
    for (code, expected) in [
        ("-5 . -5 u. 12 5 .r 12 1 u.r -70000. d. 7. 3 d.r", "-5 65531    1212-70000   7"),
        ("hex -1 u. ff . decimal 1 2 .s 2drop pad off pad ?", "FFFF FF <2> 1 2 0 "),
        ("3 4 at-xy page", "\x1b[5;4H\x1b[2J\x1b[1;1H"),
        (
            "s\" Forth\" pad swap move pad 5 dump",
            "F200  46 6F 72 74 68                                   Forth\n",
        ),
        (
            "variable v : f v @ 1 + 0= if .\" no\" then ['] v ; immediate see f",
            ": f v @ 1 + 0= 0branch L22 .\" no\" L22: ['] v ; immediate\n",
        ),
        ("5 value k see k see bl", "5 value k \n32 constant bl \n"),
        ("vocabulary v also v definitions : a ; : b ; words", "b a \n"),
        (
            "code f tos tos one add, ' abs jump, end-code immediate see f",
            "code f \n    tos tos one add,\n    ' abs jump,\nend-code immediate\n",
        ),
        ("order", "forth forth | definitions: forth "),
    ] {
        folder.forth(code).prints(expected);
    }
    folder.forth("s\" 1 2 +\" 3 block swap move 3 list scr ?").says(" 0 1 2 +\n").says("15 \n3 ");
}

#[test]
fn input_words_read_standard_input() {
    let folder = Folder::empty();
    let program = "key? . key . pad 80 accept pad swap type ekey k-up = . ekey k-delete k-ctrl-mask or = . key? . key .";
    // From a file, since a pipe may still be empty at the first key?
    folder.write("typed", b"Aline\r\n\x1b[A\x1b[3;5~");
    folder.shell(&format!("bootstrap run -e '{program}' <typed")).exits(0).prints("-1 65 line-1 -1 0 -1 ");
}

#[test]
fn at_least_32_kib_are_free_and_usable() {
    let folder = Folder::empty();
    assert!(folder.forth("unused u.").out.trim().parse::<u32>().unwrap() >= 32768);
    folder
        .forth("32000 allot : f 3 0 do i . loop s\" high\" type ; f see f")
        .exits(0)
        .says("0 1 2 high: f 3 0 do");
}

#[test]
fn compiling_grows_linearly() {
    let folder = Folder::empty();
    let count = |definitions: usize| {
        let source: String =
            (1..=definitions).map(|n| format!(": w{n} dup {n} + swap w{} ;\n", n - 1)).collect();
        let outcome = folder.pipe(&["run", "--count"], format!(": w0 ;\n{source}").as_bytes()).exits(0);
        outcome.err.split(' ').next().unwrap().parse::<u64>().unwrap()
    };
    assert!(count(1000) <= 12 * count(100));
}

#[test]
fn debians_gforth_core_and_double_tests_pass() {
    if !has("gforth") {
        return;
    }
    let folder = Folder::empty();
    let found = folder.shell("find /usr/share/gforth /usr/local/share/gforth -name dbltest.fs").out;
    let tests = std::path::Path::new(found.lines().next().expect("gforth's test/dbltest.fs"));
    for name in ["dbltest.fs", "coretest.fs"] {
        folder.write(name, std::fs::read(tests.with_file_name(name)).unwrap());
    }
    // The harness that comes with them does not load without floating point.
    folder.write("tester.fs", ": { t{ ;  : } }t ;  : testing postpone \\ ;  hex");
    let count = "decimal 0 1 2 set-order cr #tests ?";
    let out =
        folder.pipe(&["run", &own("lib/tester.fs"), "dbltest.fs", "-e", count], b"typed\n").exits(0).out;
    assert!(out.split_whitespace().last().unwrap().parse::<u16>().unwrap() > 700, "{out}");
}

#[test]
fn long_division_is_right_for_every_divisor() {
    let code = "require random.fs
        : wrong? ( lo hi u -- flag )  >r 2dup r@ um/mod  r@ um* rot dup r> u< >r 0 d+ d= r> and 0= ;
        : f  0  0 1 do  8 0 do  rnd j random j wrong? -  loop  -1 i 1- i wrong? -  0 i 1- i wrong? -  loop . ;  f";
    Folder::empty().forth(code).exits(0).prints("0 ");
}

#[test]
fn a_list_of_locals_that_is_left_open_does_not_swallow_the_next_definition() {
    for source in [
        ": f {: a b -- c } a b + ;\n: g {: x :} 7 ;",
        ": f {: a b \\ sum :}\n: g {: x :} 7 ;",
        "require compat.fs : f { a b -- n :} a b * ;\n: g { a } a ;",
        "require compat.fs : f { a b a b * ;\n: g { a } a ;",
    ] {
        let folder = Folder::empty();
        folder.write("a.fs", format!("{source}\n1 2 f ."));
        folder.run(&["run", "a.fs"]).exits(1).complains("a.fs:2").complains("lacks its");
    }
}

#[test]
fn the_parts_of_the_random_generator_hide_no_word_of_a_program() {
    Folder::empty().forth("100 constant multiplier  require random.fs  3 multiplier * .").prints("300 ");
}
