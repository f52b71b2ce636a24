//! Changing a kernel: what its source may say, and how a failed build explains itself.

use crate::common::*;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

fn slipped(file: &str, right: &str, wrong: &str) -> (Folder, String) {
    let project = Folder::built();
    let path = format!("stage0/kernel/{file}");
    let text = project.text(&path);
    let line = text[..text.find(right).unwrap()].matches('\n').count() + 1;
    project.replace(&path, right, wrong);
    (project, format!("{path}:{line}:"))
}

#[test]
fn a_failed_build_names_its_error_then_the_slip_and_then_where_the_machine_was() {
    for (file, right, wrong, word, scene) in [
        ("stack.fs", "d d two add,  next,", "d d two add,", "nip", "it went from nip"),
        ("arithmetic.fs", "tos x tos shr,", "tos x tos shl,", "rshift", "(raise)"),
        (
            "interpreter.fs",
            "   begin  parse-name",
            "begin 0 until begin parse-name",
            "interpret",
            "  interpret\n",
        ),
        ("console.fs", "pad hld !", "pad hld @", "<#", "stage 2 built the system"),
    ] {
        let (project, place) = slipped(file, right, wrong);
        let report = project
            .run(&["all"])
            .exits(2)
            .complains(scene)
            .complains("data    ")
            .complains("bootstrap debug --build")
            .err;
        let lines: Vec<&str> =
            report.lines().skip_while(|line| !line.starts_with("these words differ")).collect();
        assert!(lines[1] == format!("  changed {word}") && lines[2].contains(&place), "{report}");
    }
}

#[test]
fn a_slip_in_a_macro_is_named_too() {
    let (project, place) = slipped("threading.fs", "lap tos lim sub,", "lap tos lim add,");
    project.run(&["all"]).exits(2).complains(&place);
}

#[test]
fn a_slip_in_the_system_is_found_among_its_words() {
    let project = Folder::built();
    project.replace("stage0/system/search-order.fs", "top-list @ current !", "top-list @ current +!");
    project.run(&["all"]).exits(2).complains("  changed definitions\n    stage0/system/search-order.fs:");
}

#[test]
fn a_mismatch_gives_the_line_that_laid_the_byte() {
    let project = Folder::built();
    project.extend_kernel("create where\n1 ,\nhost-here ,\n2 ,");
    project
        .run(&["all", "--keep", "kept"])
        .exits(1)
        .says("comes from\n    stage0/kernel/extra.fs:3: host-here ,");
    assert!(project.read("kept/stage1/block0.bin") != project.read("kept/stage2/block0.bin"));
    project.run(&["all", "--keep", "."]).exits(2).complains("is a project");
}

#[test]
fn a_kernel_grows_from_two_lines() {
    let project = Folder::built();
    let before = project.files("stage1 stage2");
    project.write("stage0/kernel.fs", "code start  'A' x ldc,  x out,  zero halt, end-code\n' start boots\n");
    project.run(&["all", "--keep", "kept"]).exits(2).complains("stopped without writing an image");
    assert_eq!(project.files("kept").len(), 1);
    assert_eq!(project.run(&["all", "--stage", "1", "--keep", "kept"]).exits(0).err, "");
    project.run(&["run", "--image", "kept/stage1/block0.bin"]).exits(0).prints("A");
    assert!(project.files("stage1 stage2") == before);
}

#[test]
fn what_the_sources_print_is_shown_once() {
    let project = Folder::project();
    project.extend_kernel("65 emit cr  -1 2 .s 2drop  hex -1F . decimal .( kernel) cr\n: f .( inside) ;");
    project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ".( hi)\n");
    assert_eq!(project.run(&["all"]).exits(0).err, "A\n<2> -1 2 -1F kernel\ninsidehi\n");
    project.write("stage0/kernel/extra.fs", ": f .( before) oops ;");
    project.run(&["all"]).exits(2).complains("before\nerror: stage0/kernel/extra.fs:1: undefined word: oops");
}

#[test]
fn kernel_source_is_ordinary_forth_on_every_host() {
    let project = Folder::project();
    project.write("stage0/kernel/count.fs", "1 tally +!\n");
    project.write("stage0/kernel/skipped.fs", "nonesuch\n");
    project.extend_kernel(&std::fs::read_to_string(own("tests/fixtures/ordinary.fs")).unwrap());
    assert_eq!(project.run(&["all"]).exits(0).err, "");
    project.run(&["verify", "--host", hosts()]).exits(0);
    let expected = "10 20 99 7 8 9 1 3 255 16 2 6 -6 -1 -4 5 42 17 0 1 4 9 -3 32767 6 7 ";
    project.run(&["run", "--image", KERNEL, "-e", "show"]).exits(0).prints(expected);
    project.forth("1 to level level .").prints("1 ");
}

#[test]
fn what_cannot_be_used_says_why_and_what_to_write() {
    let project = Folder::built();
    project.extend_kernel("");
    for (source, message) in [
        (
            "5 constant x\ncode f x popd, next, end-code",
            "extra.fs:2: a register on this line has the name of a constant",
        ),
        (": shout 42 emit ;  ' shout is cr", "cr is not deferred"),
        ("1 to base", "base is not a value"),
        (": foo 1 2\n: bar ;", "foo has no ;"),
        (": foo 1 2\n:\tbar\n  3 ;", "foo has no ;"),
        (": foo 1 2  : bar ;", "foo has no ;"),
        (": foo 1 2\n: dup ;", "foo has no ;"),
        (": foo 1 2\ncode bar next, end-code", "foo has no ;"),
        (": foo 1 2\nvariable bar", "the definition above has no ;"),
        (
            ": sq dup * ;\n3 sq drop",
            "sq is a word of the kernel (stage0/kernel/extra.fs:1), which does not run",
        ),
        (": f -rot ;", "-rot belongs to the system (stage0/system/basics.fs:"),
        (": f g ;\n: g ;", "g is defined further down, at stage0/kernel/extra.fs:2"),
        (": f f ;", "write recurse"),
        (": f swpa ;", "did you mean swap?"),
        ("macro m 1 ;\n: f m ;", "m is a macro"),
        (": now ; immediate\n: f now ;", "write postpone before it"),
        (": wide create um* , , ;\n2 3 wide w", "cannot run the machine code of um*"),
        (": small dup 9 > abort\" too big\" create , ;\n10 small s", "extra.fs:2: too big"),
        ("0 [if] 1", "[then]"),
    ] {
        project.write("stage0/kernel/extra.fs", source);
        project.run(&["all"]).exits(2).complains(message);
    }
    for (source, warning) in [
        ("\ncode 2+ tos tos two add, end-code", "extra.fs:2: the code of 2+ runs on past its end"),
        ("code f tos nz-if, next, patch, end-code", "the code of f runs on"),
        ("5 equate count", "the kernel has a word count"),
    ] {
        project.write("stage0/kernel/extra.fs", source);
        project.run(&["all"]).exits(0).complains(warning);
    }
}

#[test]
fn diff_and_disasm_give_source_lines() {
    let project = Folder::repository();
    project.extend_kernel("\n: gone 1 ;");
    project.build_and_commit("Add gone");
    project.write("stage0/kernel/extra.fs", "variable zeros\n6 allot\n: two-lines 1\n   2 ;");
    project.replace("stage0/system/extras.fs", "8 base !", "4 2* base !");
    project.run(&["diff"]).exits(0).says("identical").complains("is stale");
    project.run(&["all"]).exits(0);
    let outcome = project
        .run(&["diff"])
        .says("(+27)  stage0/kernel/extra.fs:3")
        .says("(-18)  stage0/kernel/extra.fs:2");
    assert_eq!(outcome.says("stage0/system/extras.fs:17").err, "");
    project.run(&["diff", "--format", "markdown"]).says("| `stage0/kernel/extra.fs:3` |");
    let added = &project.run(&["diff", "--format", "json"]).json()["images"][0]["added"][0];
    assert!(added["file"] == "stage0/kernel/extra.fs" && added["line"].is_u64());

    let listing = |word| project.run(&["disasm", KERNEL, word, "--source"]).exits(0);
    listing("two-lines").prints("\\ stage0/kernel/extra.fs:3: : two-lines 1\n: two-lines\n    1\n\\ stage0/kernel/extra.fs:4: 2 ;\n    2\n    ;\n");
    project
        .run(&["disasm", "HEAD:stage2/system.bin", "octal", "--source"])
        .exits(0)
        .says("extras.fs:17: : octal");
    project.write("stage0/kernel/extra.fs", "");
    project.run(&["disasm", KERNEL, "--source"]).exits(2).complains("not what the sources build");
}

#[test]
fn test_catches_slips_that_still_build() {
    for (file, right, wrong) in
        [("arithmetic.fs", "2dup > if swap", "2dup < if swap"), ("threading.fs", "code j  ", "code jj  ")]
    {
        let (project, _) = slipped(file, right, wrong);
        project.run(&["test"]).exits(1).says("on the kernel");
    }
}

#[test]
fn watch_survives_a_broken_source_and_a_save_by_renaming() {
    let project = Folder::project();
    project.extend_kernel("");
    let mut watch = project.command("sh");
    let mut child = watch
        .args(["-c", "exec timeout -s KILL 120 bootstrap all --watch 2>&1"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut round =
        || lines.by_ref().take_while(|line| !line.starts_with("watching")).collect::<Vec<_>>().join("\n");
    assert!(round().contains("tests in"));
    project.write("stage0/kernel/extra.fs", ": fresh oops ;");
    assert!(round().contains("undefined word: oops"));
    project.shell("echo ': fresh 1 ;' >.new && mv .new stage0/kernel/extra.fs").exits(0);
    let last = round();
    project.write("stage0/kernel/extra.fs", "require ../target/b.frt");
    assert!(round().contains("missing file"));
    project.write("stage0/target/b.frt", ": one 1 ;");
    assert!(round().contains("added   one"));
    project.write("stage0/target/b.frt", ": one 2 ;");
    assert!(round().contains("changed one"));
    project.write("stage0/target/b.frt", ": one 2 ;  : wrong ( -- ) 1 ;");
    assert!(round().contains("wrong does not do what its comment says"));
    project.write("stage0/target/b.frt", ": one 2 ;  : wrong ( -- ) 3 ;");
    assert!(!round().contains("its comment says"));
    project.write(".part", "t{ one -> 2 }t");
    project.write("tests/forth/new.fs", "include ../../.part");
    assert!(round().contains(" 0 failed"));
    project.write(".part", "t{ one -> 1 }t");
    assert!(round().contains(" 1 failed"));
    project.shell(&format!("kill {}", child.id()));
    child.wait().unwrap();
    assert!(
        last.contains("added   fresh") && last.contains("extra.fs:1") && last.contains(" 0 failed"),
        "{last}"
    );
}

#[test]
fn watch_follows_stage_1_of_a_kernel_that_is_still_growing() {
    let project = Folder::bare();
    let mut watch = project.command("sh");
    let script = "exec timeout -s KILL 120 bootstrap all --watch --stage 1 2>&1";
    let mut child = watch.args(["-c", script]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut round =
        || lines.by_ref().take_while(|line| !line.starts_with("watching")).collect::<Vec<_>>().join("\n");
    let first = round();
    project.replace("stage0/kernel.fs", "'!'", "'?'");
    let second = round();
    project.shell(&format!("kill {}", child.id()));
    child.wait().unwrap();
    assert!(first.contains(" 0 failed"), "{first}");
    assert!(second.contains("changed greet") && second.contains(" 1 failed"), "{second}");
}
