//! No option that names an output destroys an input.

use crate::common::*;

/// Each is followed by the file to write.
const COMMANDS: [&str; 5] = [
    "export exe main.fs -o",
    "export linux main.fs -o",
    "export web main.fs -o",
    "asm bare.fs -o",
    "test string --lcov",
];

fn with_programs(project: Folder) -> Folder {
    project.write("main.fs", r#"require lib.fs  s" data.txt" r/o open-file throw close-file throw"#);
    project.write("bare.fs", "require lib.fs  1 halt,");
    project.write("lib.fs", "\\ only a comment");
    project.write("data.txt", "data");
    project
}

#[test]
fn what_a_command_has_read_is_refused_by_any_path() {
    let project = with_programs(Folder::empty());
    project.shell("ln -s lib.fs soft && ln lib.fs hard && ln -s . here").exits(0);
    for command in ["export exe main.fs -o", "asm bare.fs -o"] {
        for path in ["lib.fs", "soft", "hard", "here/./lib.fs"] {
            project.shell(&format!("bootstrap {command} {path}")).exits(2).complains("it is an input");
        }
        project.shell(&format!("bootstrap {command} new/../lib.fs")).exits(2).complains("is missing");
    }
    project
        .shell("cp \"$(command -v bootstrap)\" tool && ./tool export exe -o tool")
        .exits(2)
        .complains("it is an input");
    project.shell("bootstrap export linux main.fs -o data.txt").exits(2).complains("it is an input");
    assert_eq!(
        [project.text("hard"), project.text("lib.fs"), project.text("data.txt")],
        ["\\ only a comment", "\\ only a comment", "data"]
    );
}

#[test]
fn a_source_a_test_and_a_path_that_cannot_be_written_are_refused_before_the_work() {
    let project = with_programs(Folder::built());
    project.write("main.fs", ".( loaded)");
    project.shell("ln -s stage0/kernel.fs soft && mkdir -p kept/stage1 && ln stage0/kernel.fs kept/stage1/block0.bin").exits(0);
    let kernel = project.text("stage0/kernel.fs");
    for command in COMMANDS {
        for (path, why) in [
            ("stage0/kernel.fs", "a source, a test"),
            ("soft", "a source, a test"),
            ("tests/forth/string.fs", "a source, a test"),
            ("benches/sieve.fs", "a source, a test"),
            (".forthstrap-version", "a record"),
            ("stage2/block0.bin", "a record"),
            ("stage0", "that is a folder"),
            ("new/", "that is a folder"),
            ("lib.fs/out", "lib.fs is not a folder"),
        ] {
            project.shell(&format!("bootstrap {command} {path}")).exits(2).complains(why).prints("");
        }
    }
    project.run(&["all", "--keep", "kept"]).exits(2).complains("a source, a test");
    project.run(&["all", "--keep", "lib.fs"]).exits(2).complains("lib.fs is not a folder");
    let outside = Folder::empty();
    outside.run(&["export", "web", "-o", project.path("stage0/kernel.fs").to_str().unwrap()]).exits(2);
    assert_eq!(project.text("stage0/kernel.fs"), kernel);
}

#[test]
fn a_missing_folder_is_made_and_an_older_output_is_replaced() {
    let project = with_programs(Folder::project());
    for (number, command) in COMMANDS.iter().enumerate() {
        project
            .shell(&format!("for run in 1 2; do bootstrap {command} dist/{number}/out || exit; done"))
            .exits(0);
        assert!(!project.read(&format!("dist/{number}/out")).is_empty());
    }
    project.run(&["export", "exe", "-e", "oops", "-o", "none/out"]).exits(2);
    assert!(!project.path("none").exists());
}
