//! Projects that are only a kernel, and tests that are a pair of files.

use crate::common::*;

const IMAGES: [&str; 2] = ["stage1/block0.bin", "stage2/block0.bin"];

#[test]
fn a_kernel_that_is_still_growing_runs_and_is_tested_but_writes_no_image() {
    let project = Folder::bare();
    project.run(&["run"]).exits(0).prints("Hi!\n");
    assert_eq!(project.run(&["test"]).exits(0).says("1 tests").err, "");
    let all = project.run(&["all"]).exits(1).says("it read none of the").says("bootstrap run");
    assert_eq!(all.err, "");
    project.run(&["all", "--stage", "1"]).exits(0);
    project.run(&["verify"]).exits(2).complains("cannot rebuild itself");
    project.shell("sh scripts/ci.sh").exits(0).says("no images to verify").says("Tests passed");
    assert!(!project.path("stage1").exists() && !project.path("SHA256SUMS").exists());
    project.replace("stage0/kernel.fs", "'!'", "'?'");
    project.shell("sh scripts/ci.sh").exits(1).says("Tests failed");
}

#[test]
fn a_pair_of_files_fails_at_any_difference_but_an_editors() {
    let project = Folder::bare();
    for (expected, status) in
        [("Hi!\r\n", 0), ("\u{FEFF}Hi!\n", 0), ("Hi!", 1), ("Hi! \n", 1), ("Hi!\n\n", 1), ("", 1)]
    {
        project.write("tests/forth/greeting.out", expected);
        project.run(&["test", "greeting"]).exits(status);
    }
    project.write("tests/forth/greeting.out", "Hi!\nmore\n");
    project
        .run(&["test"])
        .says("greeting.out:2: wrong output")
        .says("\"more\\n\"")
        .says("the end of the output");
    project.write("tests/forth/greeting.out", "Hi!\n");
    project.write("tests/forth/alone.out", "");
    project.run(&["test"]).exits(0).complains("tests/forth/alone.out is not run");
    project.replace("stage0/kernel.fs", "zero halt,", "x halt,");
    project.run(&["test"]).exits(1).says("ended with status 10");
    project.replace("stage0/kernel.fs", "x halt,", "here jump,");
    project.run(&["test", "--max-steps", "100000"]).exits(1).says("step limit");
}

#[test]
fn a_pair_of_files_tests_our_system_and_kernel_too() {
    let project = Folder::project();
    for (name, output) in [("pair", "-1 \n"), ("kernel/pair", "? \n")] {
        project.write(
            &format!("tests/forth/{name}.in"),
            if output == "? \n" { "'?' emit space" } else { "[defined] see ." },
        );
        project.write(&format!("tests/forth/{name}.out"), output);
    }
    let report = project.run(&["test", "pair", "--format", "json"]).exits(0).json();
    assert_eq!([&report["files"][0]["image"], &report["files"][1]["image"]], ["kernel", "system"]);
}

#[test]
fn every_command_works_on_two_images() {
    let project = Folder::own_kernel();
    assert_eq!(project.text("SHA256SUMS").lines().count(), IMAGES.len());
    assert_eq!(project.run(&["verify"]).exits(0).err, "");
    project.forth("6 7 * .").exits(0).prints("42 ");
    project.write("a.fs", "'A' x ldc,  x out,  zero halt,");
    project.shell("bootstrap asm a.fs -o a.bin && bootstrap run --image a.bin").prints("A");
    project.run(&["export", "pc", "-o", "a.img"]).exits(0);
    project.run(&["export", "web", "-o", "a.html"]).exits(2).complains("has none");
    project.run(&["debug", "--build", "system"]).exits(2).complains("only a kernel");

    project.git(&["checkout", "-q", "-b", "topic"]);
    project.replace("stage0/basics.fs", ": nip ", ": first 1 ;\n: nip ");
    project.forth("1 .").complains("stage2/block0.bin is stale");
    project.build_and_commit("First");
    project.git(&["checkout", "-q", "main"]);
    project.extend_kernel(": second 2 ;");
    project.build_and_commit("Second");
    project.shell("git -c user.name=a -c user.email=a@example.com cherry-pick topic || EMAIL=a@example.com bootstrap resolve").exits(0);
    project.run(&["verify", "HEAD"]).exits(0);
    project.forth("first second + .").prints("3 ");
}

#[test]
fn all_seven_hosts_agree_on_the_tutorials_kernel() {
    if has("gforth") && has("qemu-system-i386") {
        let report =
            Folder::own_kernel().run(&["verify", "--host", "all", "--format", "json"]).exits(0).json();
        let count = |field: &str| report[field].as_array().unwrap().len();
        assert_eq!(count("hosts") + count("skipped"), 7);
    }
}

#[test]
fn a_project_that_gives_up_its_system_loses_that_image_and_does_not_get_it_back() {
    let project = Folder::empty();
    RELEASES[1].unpack_into(&project, "stored");
    project.shell("cp -a stored/project/. . && rm -r stored").exits(0);
    project.shell("git init -q -b main . && rm -r stage0/bootstrap.fs stage0/system").exits(0);
    project.run(&["verify"]).exits(1).says("stage2/system.bin is stale");
    project.build_and_commit("Only a kernel");
    assert!(!project.path("stage2/system.bin").exists());
    project.run(&["verify"]).exits(0);
    project.run(&["upgrade"]).exits(0);
    assert!(!project.path("stage0/bootstrap.fs").exists() && !project.path("stage0/system").exists());
    project.run(&["all"]).exits(0);
    project.run(&["test", "core", "--coverage"]).exits(0).says("coverage:");
}

#[test]
fn an_upgrade_keeps_a_bare_project_bare() {
    let project = Folder::own_kernel();
    let before = project.files("stage0 tests README.md");
    project.run(&["upgrade"]).exits(0);
    project.shell("git rm -q .forthstrap-base.tar.gz").exits(0);
    project.commit("Lose the base");
    project.run(&["upgrade"]).exits(0);
    assert_eq!(project.files("stage0 tests README.md"), before);
}

#[test]
fn init_writes_a_readme_unless_there_is_one() {
    for options in [&["init", "."][..], &["init", "--bare", "."]] {
        let folder = Folder::empty();
        folder.run(options).exits(0);
        assert!(folder.text("README.md").contains("bootstrap all"));
        let folder = Folder::empty();
        folder.write("README.md", "Mine");
        folder.run(options).exits(0);
        assert_eq!(folder.text("README.md"), "Mine");
    }
}

#[test]
fn the_tutorials_metacompiler_names_each_slip_at_its_line() {
    let start = Folder::own_kernel();
    for (source, cause) in [
        (": dec 1- ;", "1: undefined word: 1-"),
        (": shut dup then ;", "1: this closes an if"),
        (": neg - -x ;", "1: undefined word: -x"),
        (": open dup if drop ;\n: next ;", "1: an if has no then"),
        (": open dup\n: next ;", "2: the definition before this one has no ;"),
    ] {
        let project = start.copy();
        project.extend_kernel(source);
        project.run(&["all"]).exits(2).complains(&format!("stage0/kernel/extra.fs:{cause}"));
    }
    start.extend_kernel(": true -1 ;");
    start.run(&["all"]).exits(0);
    start.forth("true .").prints("-1 ");
}

#[test]
fn a_slip_in_the_first_kernel_says_what_is_left_or_where_it_halted() {
    let project = Folder::bare();
    assert!(
        project.path("docs/tutorial.md").exists() && project.path("examples/own-kernel/colon.fs").exists()
    );
    let echo = "label boot  1 one ldc,  2 two ldc,  branch,\nlabel done  zero halt,\n\
                label echo  patch,  x in,  y x one add,  done w ldv,  pc w y cp?,  x out,  echo jump,\n";
    let run = |source: &str| {
        project.write("stage0/kernel.fs", source);
        project.pipe(&["run"], b"hi")
    };
    run(&echo.replace("patch,", ""))
        .exits(2)
        .complains("kernel.fs:1: ")
        .complains("leaves the value 6 on the stack");
    run("'a' x ldc,  x out,").complains("it ran off the end of its image");
    run(&echo.replace("2 two ldc,", ""))
        .complains(", in echo+")
        .complains("(stage0/kernel.fs:3): it ran into data");
    assert_eq!(run("3 x ldc,  x halt,").exits(3).err, "");
}
