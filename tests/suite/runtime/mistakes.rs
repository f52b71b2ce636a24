//! What a run says when it goes wrong, or is about to.

use crate::common::*;

#[test]
fn an_error_names_a_word_only_if_it_is_about_that_word() {
    for (code, cause) in [
        (": go -13 throw ; go", "undefined word"),
        (": go -14 throw ; go", "interpreting a compile-only word"),
        (": go -2 throw ; go", "aborted"),
        (": go s\" zz\" ['] evaluate catch throw ; go", "undefined word"),
        (": go -13 throw ; immediate  : t go ;", "undefined word"),
        (": go ' ; go fdup", "undefined word: fdup"),
        ("exit", "interpreting a compile-only word: exit"),
    ] {
        let outcome = Folder::empty().forth(code).exits(1).complains(&format!("error: {cause}\n"));
        assert_eq!(outcome.err.contains("require"), code.ends_with("fdup"), "{}", outcome.err);
        assert!(!outcome.err.contains("did you mean"), "{}", outcome.err);
    }
}

#[test]
fn a_halt_in_a_damaged_system_is_an_error_whatever_its_status() {
    for code in [
        ": t 2 9000 erase ; t",
        ": t 2 3000 -1 fill ; t",
        "2 9000 erase",
        ": t ['] um* 4 1 fill  2 3 um* ; t",
        ": t 1 ['] um* c!  2 3 um* ; t",
    ] {
        let outcome = Folder::empty().forth(code).exits(1).complains("error: ").complains("too damaged");
        assert!(!outcome.err.contains("warning"), "{}", outcome.err);
    }
}

#[test]
fn saving_warns_of_what_the_program_has_in_the_heap() {
    let folder = Folder::empty();
    let run = |code: &str| folder.run(&["run", "-e", code, "--", "one", "two"]).exits(0);
    let systems = "require compat.fs  next-arg 2drop  1 block 2 block 2drop  9 allocate throw free";
    for save in ["' cr s\" a.bin\" save-program", "s\" a.bin\" save-system", "write-boot-block"] {
        let outcome = run(&format!("100 allocate throw constant table  {save}"));
        assert_eq!(outcome.complains("warning: the heap holds 100 bytes").err.lines().count(), 1);
        assert_eq!(run(&format!("{systems} drop  {save}")).err, "");
    }
    assert_eq!(run("9 allocate 2drop  pad 3 s\" a.txt\" replace-file drop").err, "");
}

#[test]
fn an_export_warns_of_the_heap_too() {
    let folder = Folder::empty();
    for target in ["linux", "web"] {
        let export = |code| folder.run(&["export", target, "-o", "out", "-e", code]).exits(0);
        export("100 allocate throw constant table").complains("warning: the heap holds 100 bytes");
        assert_eq!(export("100 buffer: table").err, "");
    }
}

/// The page's tests hold its reports of the same programs equal to these.
#[test]
fn run_and_check_name_a_beginners_mistake() {
    let cases: Vec<[String; 2]> = serde_json::from_str(include_str!("mistakes.json")).unwrap();
    let folder = Folder::empty();
    for [program, message] in &cases {
        folder.write("a.fs", program);
        folder.run(&["run", "a.fs"]).exits(1).complains(message);
        folder.run(&["check", "a.fs"]).exits(1).says(message);
    }
}

#[test]
fn an_error_shows_where_the_open_word_is() {
    let report = Folder::empty().forth(": t 1\n\tif 2\n;").exits(1).err;
    let start = "-e:3:1: error: the `if` at line 2, column 2 has no `then`\n  ;\n  ^\n";
    assert_eq!(report, format!("{start}  it starts here:\n  \tif 2\n  \t^^\n"));
}
