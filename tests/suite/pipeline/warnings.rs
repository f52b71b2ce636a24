//! What a build says about sources that build, but not into what they mean.

use crate::common::*;

fn append(project: &Folder, path: &str, text: &str) -> String {
    let old = project.text(path);
    project.write(path, format!("{old}{text}\n"));
    format!("{path}:{}", old.lines().count() + 1)
}

#[test]
fn a_word_that_takes_the_place_of_a_helper_gets_a_warning_with_both_lines() {
    for (path, source, helper) in [
        ("stage0/system/tools.fs", ": hello .\" hi\" ;", "services.fs:"),
        ("stage0/system/tools.fs", "variable TERMINAL", "shell.fs:"),
        ("stage0/system/string.fs", ": request 2drop ;", "services.fs:"),
        ("stage0/system/tools.fs", "5 constant max-order", "word-lists.fs:"),
        ("stage0/kernel/boot.fs", ": report 2drop ;", "report.fs:"),
        ("stage0/bootstrap.fs", ": finish-system ;", "shell.fs:"),
    ] {
        let project = Folder::project();
        let place = append(&project, path, source);
        let outcome = project.run(&["all"]);
        outcome
            .complains(&format!("warning: {place}: "))
            .complains(&format!("of that name (stage0/system/{helper}"));
    }
    let project = Folder::project();
    append(&project, "stage0/bootstrap.fs", ": hello ; : size ; : report ;");
    assert_eq!(project.run(&["all"]).exits(0).err, "");
}

#[test]
fn a_number_that_is_too_wide_gets_the_warning_that_run_gives() {
    for path in ["stage0/kernel/boot.fs", "stage0/system/tools.fs"] {
        for (source, number) in [
            (": zz 70000 ;", "70000"),
            ("-40000 constant zz", "-40000"),
            ("hex 1FFFF decimal equate zz", "1FFFF"),
            ("create zz $10000 ,", "$10000"),
            (": zz [ %10000000000000000 ] literal ;", "%10000000000000000"),
        ] {
            let project = Folder::project();
            let place = append(&project, path, source);
            let warning = format!(
                "warning: {place}: {number} does not fit in 16 bits, and wraps: end it with a point to make a 32-bit double\n"
            );
            let outcome = project.run(&["all"]);
            // The reader takes no such number between the kernel's definitions.
            if path.contains("kernel") && source != ": zz 70000 ;" {
                outcome.exits(2).complains(&place).complains("is a number, it does not fit in 16 bits");
            } else {
                assert_eq!(outcome.exits(0).err, warning);
            }
        }
        let project = Folder::project();
        append(&project, path, ": 70000 65535 ;  : zz 70000 .\" 99999\" ;  0 [if] 80000 [then]");
        assert_eq!(project.run(&["all"]).exits(0).err, "");
    }
}

#[test]
fn only_the_build_tells_whether_a_comment_is_open() {
    let project = Folder::project();
    append(&project, "stage0/kernel.fs", "macro named parse-name 2drop ;\nnamed (");
    append(&project, "stage0/bootstrap.fs", ": named parse-name 2drop ;\nnamed (");
    project.run(&["all"]).exits(0);
    for path in ["stage0/system/tools.fs", "stage0/bootstrap.fs", "stage0/kernel/boot.fs"] {
        let project = Folder::project();
        let place = append(&project, path, "( open\n\n1 2 3");
        project.run(&["all"]).exits(2).complains(&format!("{place}: the file ends inside this comment"));
    }
}

#[test]
fn sources_that_write_no_image_are_told_which_file_must() {
    for (emptied, file) in [
        (&["stage0/bootstrap.fs", "stage0/save-system.fs"][..], "stage0/save-system.fs"),
        (&["stage0/save-system.fs"], "stage0/save-system.fs"),
        (&["stage0/save-kernel.fs"], "stage0/save-kernel.fs"),
    ] {
        let project = Folder::project();
        for path in emptied {
            project.write(path, "");
        }
        let outcome = project.run(&["all"]).exits(2).complains(&format!("{file}: the "));
        outcome.complains(&format!("must come to {file}, and that must write the image"));
    }
}

#[test]
fn a_slip_that_swallows_the_next_definition_is_named() {
    for path in ["stage0/kernel/boot.fs", "stage0/system/extras.fs"] {
        let project = Folder::project();
        let place = append(&project, path, ": a1 ( n -- n 1+ ;\n: a2 ( n -- n ) 2 + ;");
        project.run(&["all"]).exits(0).complains(&format!("warning: {place}: this comment runs on"));
        append(&project, path, ": b1 1\n: b2 2 ;");
        project.run(&["all"]).exits(2).complains("b1 has no ;");
    }
    let project = Folder::built();
    let place = append(&project, "stage0/system/extras.fs", ": bounds 1 ;");
    project.run(&["all"]).exits(2).complains(&format!("{place}: : bounds 1 ;"));
}
