//! What programs from gforth count on, with the real gforth as the oracle.

mod common;
use common::*;

/// Holds that `code` prints `expected` here, after `libraries`, and on gforth.
#[track_caller]
fn assert_as_gforth(libraries: &str, code: &str, expected: &str) {
    let folder = Folder::empty();
    folder.write("main.fs", code);
    let requires: String = libraries.split_whitespace().map(|name| format!("require {name}.fs ")).collect();
    assert_eq!(folder.run(&["run", "-e", &requires, "main.fs"]).exits(0).prints(expected).err, "");
    if has("gforth") {
        folder.shell("timeout -s KILL 20 gforth main.fs -e bye").exits(0).prints(expected);
    }
}

#[test]
fn floats_add_to_the_answers_of_the_environment_and_change_none() {
    let folder = Folder::empty();
    let names = folder.forth(":noname 5 1 set-order words only ; execute").exits(0).out;
    assert!(names.contains("max-n"));
    let ask = |name: &str| format!("s\" {name}\" environment? .s cr  clear\n");
    let questions: String =
        format!("{names} {} none", names.to_uppercase()).split_whitespace().map(ask).collect();
    let program = format!(": clear depth 0 ?do drop loop ;\n{questions}");
    let expected = folder.forth(&program).exits(0).out;
    folder.forth(&format!("require floats.fs {program}")).prints(&expected);

    let early = r#": ask s" FLOATING" environment? ;  marker m require floats.fs ask . .  m ask ."#;
    folder.forth(early).prints("-1 -1 0 ");
}
