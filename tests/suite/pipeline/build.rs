//! `all`, `init`, `sources` and `asm`.

use crate::common::*;
use forthstrap::vm::{Machine, Stop};

fn row(table: &str, image: &str) -> Vec<String> {
    table
        .lines()
        .find(|line| line.starts_with(image))
        .unwrap()
        .split_whitespace()
        .rev()
        .map(String::from)
        .collect()
}

#[test]
fn a_new_project_builds_the_committed_images() {
    let project = Folder::project();
    let table = project.run(&["all"]).exits(0).says("stage 1 and stage 2 are identical").out;
    for name in RECORDS {
        assert!(
            project.read(name) == std::fs::read(own(name)).unwrap(),
            "{name} is stale: run bootstrap all"
        );
    }
    project.shell("sha256sum -c SHA256SUMS").exits(0);
    let columns = row(&table, KERNEL);
    let number = |column: usize| columns[column].parse::<usize>().unwrap();
    let steps = number(3);
    let words = number(4);
    let bytes = number(5);
    assert_eq!(bytes, project.read(KERNEL).len());
    assert!(bytes <= 8192 && words >= 150 && steps <= 12_000_000, "{table}");
    assert_eq!(row(&project.run(&["all", "--engine", "plain"]).exits(0).out, KERNEL)[3], columns[3]);
}

#[test]
fn stage_1_rebuilds_itself_on_a_bare_machine() {
    let project = Folder::built();
    let mut io = BareIo { input: project.run(&["sources"]).exits(0).bytes.into(), ..BareIo::default() };
    let stage1 = project.read("stage1/block0.bin");
    assert_eq!(Machine::boot(&stage1).unwrap().run(&mut io, 25_000_000), Stop::Halt(0));
    assert!(io.blocks == [(0, stage1)].into() && io.output.is_empty());
}

#[test]
fn a_word_added_to_the_kernel_changes_both_images_and_runs() {
    let project = Folder::built();
    let before = project.read(KERNEL);
    project.extend_kernel(
        "3 constant three  variable total  three 2 * total !\n\
         : answer ( -- n )  total @ 7 * ;\n\
         : array ( n -- )  create cells allot does> swap cells + ;\n",
    );
    project.run(&["all"]).exits(0);
    assert!(project.read(KERNEL) != before && project.read(KERNEL) == project.read("stage1/block0.bin"));
    let program = "answer . 2 array a  5 1 a !  1 a @ .";
    project.run(&["run", "--image", KERNEL, "-e", program]).exits(0).prints("42 5 ");
    project.forth(program).exits(0).prints("42 5 ");
}

#[test]
fn a_kernel_may_grow_to_16_kib() {
    let project = Folder::project();
    project.extend_kernel("create filler  16384 here - allot\n");
    project.run(&["all"]).exits(0);
    assert_eq!(project.read(KERNEL).len(), 16384);
    project.forth("2 3 + .").prints("5 ");
}

#[test]
fn a_broken_primitive_makes_stage_2_fail_or_differ() {
    for (right, wrong) in [("tos x tos add,", "tos x tos sub,"), ("tos x tos shr,", "tos x tos shl,")] {
        let project = Folder::project();
        project.replace("stage0/kernel/arithmetic.fs", right, wrong);
        let outcome = project.run(&["all"]);
        assert!(
            outcome.out.contains("mismatch") || outcome.err.contains("stage 1 built stage 2"),
            "{outcome:?}"
        );
        assert!(outcome.status != 0 && !project.path("stage2").exists());
    }
}

#[test]
fn a_source_that_depends_on_its_host_is_a_mismatch() {
    let project = Folder::built();
    let before = project.files("stage1 stage2 SHA256SUMS");
    project.extend_kernel("host-here constant where\n");
    let address = project.read(KERNEL).len() + "where".len() + 4 + 6;
    project.run(&["all"]).exits(1).says(&format!("first at address ${address:04X}, in the word where"));
    assert!(project.files("stage1 stage2 SHA256SUMS") == before);
}

#[test]
fn the_images_do_not_depend_on_how_or_where_the_sources_are_saved() {
    type Resave = fn(&str) -> Vec<u8>;
    let ways: [Resave; 5] = [
        |text| format!("\\ é\n( a comment\nrequire nothing.fs\n)\n{text}\n\\ the end").into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace("  ", "\t").replace('\n', "\r").trim_end().into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace(" dup ", " DUP ").replace("next,", "Next,").replace(" if ", " IF ").into(),
    ];
    for resave in ways {
        let folder = Folder::empty();
        folder.run(&["init", "a b/é"]).exits(0);
        for (name, bytes) in folder.files(".").iter().filter(|(name, _)| name.ends_with(".fs")) {
            folder.write(name, resave(str::from_utf8(bytes).unwrap()));
        }
        folder
            .shell("umask 077; cd a*/*/stage0/kernel && LC_ALL=tr_TR.UTF-8 TZ=Asia/Tokyo bootstrap all")
            .exits(0);
        assert_eq!(folder.text("a b/é/SHA256SUMS"), std::fs::read_to_string(own("SHA256SUMS")).unwrap());
    }
}

#[test]
fn bad_sources_stop_the_build_with_file_line_and_cause() {
    let long_line = format!("\\ {}", "x".repeat(1023));
    let cases = [
        (": f ( -- ) frobnicate ;", "undefined word: frobnicate"),
        ("frobnicate", "undefined word: frobnicate"),
        (": f 1 if 2 ;", "unbalanced control flow"),
        (": f then ;", "unbalanced control flow"),
        (": f begin loop ;", "unbalanced control flow"),
        (": f leave ;", "unbalanced control flow"),
        ("macro m if ;", "unbalanced control flow"),
        (": f [ 1 ] ;", "stack unbalanced"),
        ("code f 1 next, end-code", "stack unbalanced"),
        ("drop", "stack underflow"),
        (": f 1 2\n3 4\n", "ends inside a definition"),
        ("code f next,\n\n", "ends inside a definition"),
        ("macro m 1\n", "ends inside a definition"),
        ("( never closed\n\n", "ends inside this comment"),
        ("require nowhere.fs", "missing file: stage0/kernel/nowhere.fs"),
        ("require ../kernel.fs", "circular require"),
        ("require ../../../outside.fs", "outside the project"),
        ("code f 128 x ldc, end-code", "out of range"),
        ("code f 16 x x add, end-code", "out of range"),
        ("create big 9000 allot", "outgrows its 16384 bytes"),
        ("30000 host-allot 30000 host-allot", "dictionary is full"),
        ("macro m begin 0 until ; m", "endless loop"),
        ("macro m begin 0 9000 write-image 0 until ; m", "endless loop"),
        ("1 0 /", "division by zero"),
        (&long_line, "longer than 1024 bytes"),
    ];
    let project = Folder::built();
    let before = project.files("stage1 stage2 SHA256SUMS");
    project.extend_kernel("");
    for (source, cause) in cases {
        project.write("stage0/kernel/extra.fs", format!("\\ a comment\n{source}"));
        project.run(&["all"]).exits(2).complains("stage0/kernel/extra.fs:2: ").complains(cause);
        assert!(project.files("stage1 stage2 SHA256SUMS") == before);
    }
}

#[test]
fn a_build_names_the_control_word_that_was_left_open() {
    let project = Folder::project();
    project.extend_kernel(": f ( -- )\n   1 if 2\n   ;");
    project.run(&["all"]).exits(2).complains("the `if` at line 2, column 6 has no `then`");
}

#[test]
fn bad_system_sources_stop_the_build_too() {
    let project = Folder::project();
    project.replace(
        "stage0/bootstrap.fs",
        "require system/shell.fs",
        "require extra.fs require system/shell.fs",
    );
    for (source, cause) in [
        (": f frobnicate ;", "undefined word: frobnicate"),
        (": f if ;", "the `if` at line 2, column 5 has no `then`"),
        (": f 1", "ends inside a definition"),
        ("40000 allot", "dictionary is full"),
        (": f begin again ; f", "endless loop"),
        (": f begin 1 0 -1 write-block again ; f", "endless loop"),
        (": f recurse ; f", "return stack overflow"),
    ] {
        project.write("stage0/extra.fs", format!("\n{source}\n"));
        project.run(&["all"]).exits(2).complains("stage0/extra.fs:2: ").complains(cause);
        assert!(!project.path("stage1").exists());
    }
}

#[test]
fn a_build_follows_no_link_out_of_the_project() {
    let project = Folder::project();
    let outside = Folder::empty();
    outside.write("secret.fs", "secret-word");
    project.extend_kernel("require link.fs");
    std::os::unix::fs::symlink(outside.path("secret.fs"), project.path("stage0/kernel/link.fs")).unwrap();
    project.run(&["all"]).exits(2).complains("leads out of the project");
}

#[test]
fn init_never_overwrites_and_all_needs_a_project() {
    let folder = Folder::empty();
    folder.run(&["all"]).exits(2).complains("bootstrap init");
    folder.write("demo/stage0/kernel.fs", "mine");
    folder.run(&["init", "demo"]).exits(2).complains("kernel.fs exists already");
    assert_eq!(folder.files("demo"), [("demo/stage0/kernel.fs".into(), b"mine".into())].into());
    folder.run(&["-C", "nowhere", "all"]).exits(2).complains("nowhere");
}

#[test]
fn the_profile_of_the_rebuild_adds_up_to_its_instructions() {
    let report = Folder::project().run(&["all", "--profile"]).exits(0).says("parse-name");
    let total = format!("{}  100.0%  total", row(&report.out, KERNEL)[3]);
    assert_eq!(report.out.matches(&total).count(), 2, "{}", report.out);
}

#[test]
fn asm_assembles_a_bare_program() {
    let folder = Folder::empty();
    folder.run(&["asm", &own("examples/hello.fs"), "-o", "hello.bin"]).exits(0);
    folder.run(&["run", "--image", "hello.bin"]).exits(0).prints("Hello, world!\n");

    folder.write(
        "p.fs",
        "label top  -3 4 ldc,  4 5 6 and,  4 5 not,  4 5 cp,  4 5 ld,  4 5 st,  top jump,  7 halt,",
    );
    folder.run(&["asm", "p.fs", "-o", "p.bin"]).exits(0);
    let expected = [
        0x14, 0xFD, 0x96, 0x54, 0x94, 0x44, 0x95, 0x54, 0x41, 0x54, 0x21, 0x54, 0x31, 0x54, 0x21, 0, 0, 0, 7,
    ];
    assert_eq!(folder.read("p.bin"), expected);

    for (source, cause) in
        [("\n200 x ldc,", "p.fs:2:7: error: operand out of range"), ("branch,", "patch,"), ("", "empty")]
    {
        folder.write("p.fs", source);
        folder.run(&["asm", "p.fs", "-o", "p.bin"]).exits(2).complains(cause);
        assert_eq!(folder.read("p.bin"), expected);
    }
    folder.write("p.fs", "require assembler.fs\n7 halt,");
    folder.run(&["asm", "p.fs", "-o", "q.bin"]).exits(0);
    folder.run(&["asm", "p.fs", "-o", "./p.fs"]).exits(2).complains("is an input");
}

#[test]
fn or_overwrites_only_its_destination() {
    let folder = Folder::empty();
    for (registers, expected) in
        [("z x y", "5 3 7"), ("x x y", "7 3 0"), ("y x y", "5 7 0"), ("z x x", "5 3 5")]
    {
        folder.write("p.fs", format!("53 x ldc, 51 y ldc, 48 z ldc, 32 w ldc, {registers} or, x out, w out, y out, w out, z out, zero halt,"));
        folder.run(&["asm", "p.fs", "-o", "p.bin"]).exits(0);
        folder.run(&["run", "--image", "p.bin"]).prints(expected);
    }
}

#[test]
fn run_refuses_empty_and_oversized_images_by_name() {
    let folder = Folder::empty();
    folder.write("empty.bin", "");
    folder.write("huge.bin", vec![0; 65537]);
    folder.run(&["run", "--image", "empty.bin"]).exits(2).complains("empty.bin is empty");
    folder.run(&["run", "--image", "huge.bin"]).exits(2).complains("huge.bin is too large");
    folder.run(&["run", "--image", "absent.bin"]).exits(2).complains("absent.bin");
}
