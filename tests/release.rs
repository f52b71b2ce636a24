//! What users stored with release 0.1.0 opens whole.

mod common;
use common::*;

#[test]
fn its_project_verifies_unchanged_on_every_host() {
    let folder = Folder::released();
    let before = folder.files(".");
    let hosts = if has("gforth") { "all" } else { "seed,lc3" };
    folder.run(&["-C", "project", "verify", "--host", hosts]).exits(0).says("981a837e308431d9");
    assert_eq!(folder.run(&["-C", "project", "all"]).exits(0).err, "");
    assert!(folder.files(".") == before);
}

#[test]
fn its_images_and_blocks_run() {
    let folder = Folder::released();
    let run = |image: &str, code: &str| folder.run(&["run", "--image", image, "-e", code]);
    run("project/stage1/block0.bin", "2 3 + .").exits(0).prints("5 ");
    run("project/stage2/system.bin", "1 load  require turtle.fs width .").exits(0).prints("42 160 ");
    run("project/stage2/system.bin", "include absent.fs").exits(1).complains("-e:1:9: error: no such file");
    run("greet.bin", "").exits(0).prints("hello from 0.1.0\n");
    folder.forth("1 load").exits(0).prints("42 ");
}

#[test]
fn its_images_can_be_debugged() {
    let folder = Folder::released();
    for image in ["project/stage2/block0.bin", "project/stage2/system.bin"] {
        folder
            .pipe(&["debug", "--image", image, "-e", ": sq dup * ; 7 sq ."], b"break sq\nc\nstep 2\nc\n")
            .says("data    <2> 7 7\n")
            .says("49 ");
    }
    folder
        .pipe(&["debug", "--image", "greet.bin"], b"break greet\nc\nc\n")
        .says(": greet")
        .says("hello from");
}

#[test]
fn its_images_are_compared_by_word_with_todays() {
    let folder = Folder::released();
    for image in [KERNEL, SYSTEM] {
        let old = format!("project/{image}");
        let report = folder.run(&["diff", &old, &own(image), "--format", "json"]).exits(1).json();
        let report = &report["images"][0];
        assert!(report["fallback"].is_null() && report["moved"].as_u64().unwrap() > 200, "{report}");
        let changed = report["changed"].as_array().unwrap();
        assert!(!changed.iter().any(|word| ["dup", "2swap", "if"].map(Into::into).contains(&word["name"])));
        folder.run(&["diff", &old, &own(image)]).says("-    \\ format 1").says("+    \\ format 2");
    }
    folder.run(&["disasm", "greet.bin", "greet"]).exits(0).says(".\" hello from 0.1.0\"");
}
