//! The tools on kernels that do not describe themselves: the tutorial's, ours with a longer header, and one with none.

use crate::common::*;
use std::fs;

const KERNEL: &str = "stage2/block0.bin";
const SYSTEM: &str = "stage2/system.bin";

fn longer_header() -> Folder {
    let project = Folder::repository();
    project.replace("stage0/format.fs", "-4 equate length-field", "-6 equate length-field");
    project.replace("stage0/format.fs", "-3 equate flags-field", "-5 equate flags-field");
    project.replace("stage0/metacompiler/dictionary.fs", "c,  bucket ,", "c,  0 ,  bucket ,");
    project.replace("stage0/kernel/dictionary.fs", "swap c, ,", "swap c, 0 , ,");
    project.build_and_commit("A longer header");
    project
}

fn no_headers() -> Folder {
    let project = Folder::bare();
    project.write("stage0/kernel.fs", fs::read(own("tests/fixtures/threaded.fs")).unwrap());
    project.git(&["init", "-q", "-b", "main"]);
    project.build_and_commit("Start");
    project
}

/// What an edit changes in the last image, as `log` would mark it.
fn changes(project: &Folder, path: &str, old: &str, new: &str) -> Vec<String> {
    project.git(&["checkout", "-q", "."]);
    project.replace(path, old, new);
    project.run(&["all"]).exits(0);
    let report = project.run(&["diff", "--format", "json"]).exits(1).json();
    let image = report["images"].as_array().unwrap().last().unwrap();
    assert!(image["fallback"].is_null(), "{}", image["fallback"]);
    let mut changes = Vec::new();
    for (mark, field) in [("+", "added"), ("-", "removed"), ("~", "changed"), ("!", "outside")] {
        let words = image[field].as_array().unwrap().iter();
        changes.extend(words.map(|word| format!("{mark}{}", word["label"].as_str().unwrap())));
    }
    changes
}

fn debug(project: &Folder, options: &[&str], commands: &str) -> Outcome {
    project.pipe(&[&["debug"], options].concat(), commands.as_bytes())
}

#[test]
fn an_edit_of_one_word_shows_that_word() {
    let project = Folder::own_kernel();
    let basics = "stage0/basics.fs";
    assert_eq!(changes(&project, basics, "10 emit", "13 emit 10 emit"), ["~cr"]);
    project.run(&["diff"]).says("stage0/basics.fs:24").says("+    13 ,");
    assert_eq!(changes(&project, basics, ": nip ", ": extra ;\n: nip "), ["+extra"]);
    assert_eq!(
        changes(&project, "stage0/rebuild.fs", ": char+ ", ": a ; immediate  : b ;\n: char+ "),
        ["+a", "+b"]
    );
    assert_eq!(changes(&project, basics, "repeat  cr ;", "repeat  cr ; immediate"), ["~words"]);
    project.commit("Immediate");
    project.run(&["log"]).exits(0).says("~words  Immediate");
    project.run(&["log", "words"]).exits(0).says("+words  \\ header 01 05");
    project
        .run(&["disasm", &format!("HEAD~:{KERNEL}"), "words"])
        .exits(0)
        .says("header 00 05")
        .says("' latest jump,");
}

#[test]
fn a_longer_header_keeps_the_words_of_kernel_and_system() {
    let project = longer_header();
    assert_eq!(
        changes(&project, "stage0/kernel/memory.fs", "over + swap ;", "over + swap dup drop ;"),
        ["~bounds"]
    );
    assert_eq!(changes(&project, "stage0/system/extras.fs", "8 base !", "8 dup drop base !"), ["~octal"]);
    project.run(&["diff", "--stat"]).says("stage0/system/extras.fs:");
    project.run(&["disasm", KERNEL, "bounds"]).exits(0).says("' swap ,");
    project.run(&["disasm", KERNEL, "dup"]).exits(0).says("d d two sub,");
    project.run(&["disasm", SYSTEM, "octal"]).exits(0).says("    8 ,");
    debug(&project, &["-e", "octal"], "break octal\ncontinue").says("breakpoint 1, octal").says("extras.fs:");
}

#[test]
fn a_kernel_with_no_headers_is_divided_by_its_labels_and_paragraphs() {
    let project = no_headers();
    let kernel = "stage0/kernel.fs";
    let listing = project.run(&["disasm", KERNEL]).exits(0);
    let names: Vec<&str> = listing.out.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect();
    assert_eq!(names, ["boot", "star", "dash", "leave", "thread", "offsets", "stage0/kernel.fs:17", "start"]);
    assert_eq!(listing.says("thread\n    ' star ,\n    ' dash ,\n").err, "");
    assert_eq!(changes(&project, kernel, "'*' x ldc,  x out,", "'*' x ldc,  x out,  x out,"), ["~star"]);
    assert_eq!(changes(&project, kernel, "label leave", "label more  0 ,\nlabel leave"), ["+more"]);
    assert_eq!(changes(&project, kernel, "dash here -", "star here -"), ["~offsets"]);
    assert_eq!(changes(&project, kernel, "10 ,  20 ,", "\n10 ,  30 ,"), ["~stage0/kernel.fs:18"]);
}

#[test]
fn a_token_that_changes_only_with_the_order_of_the_words_is_no_change() {
    let project = no_headers();
    let tokens = "variable tokens  0 tokens !\n: token ( \"name\" -- )  tokens @ constant  1 tokens +!  0 c, ;\n\n\
                  token first\ntoken second\nlabel row  first c,  second c,\n\nlabel start";
    project.replace("stage0/kernel.fs", "label start", tokens);
    project.build_and_commit("Tokens");
    project.replace("stage0/kernel.fs", "first c,  second c,", "second c,  first c,  second c,");
    project.build_and_commit("A longer row");
    project.run(&["disasm", KERNEL, "row"]).prints("row\n    second\n    first\n    second\n");
    assert_eq!(
        changes(&project, "stage0/kernel.fs", "token second", "token other\ntoken second"),
        ["+other"]
    );
}

#[test]
fn a_string_is_text_and_no_word() {
    let project = no_headers();
    let string = ": ,\" ( \"text\" -- )  '\"' parse 0 ?do  dup i chars + c@ c,  loop drop ;\nlabel text  ,\" hi there \"\n";
    project.replace("stage0/kernel.fs", "label start", &format!("{string}label start"));
    project.run(&["all"]).exits(0);
    project.run(&["disasm", KERNEL, "text"]).exits(0).prints("text\n    ,\" hi there \"\n");
}

#[test]
fn the_debugger_stops_at_words_and_lines_and_guesses_no_stack() {
    let project = Folder::own_kernel();
    let session =
        debug(&project, &["-e", "5 ."], "break .\ncontinue\nstep\nbacktrace\nfinish\nbreak nothing");
    let session =
        session.says("breakpoint 1, .").says("line    stage0/numbers.fs:").says("code dup").says(" d=$");
    let session =
        session.says("callers are unknown").says("use step").says("the image has nothing of nothing");
    assert!(!session.out.contains("data  "));
    debug(&project, &["-e", "5 ."], "break numbers.fs:15\ncontinue").says("line    stage0/numbers.fs:15");
    debug(&project, &["--build", "stage2", "--at", "calls.fs:3"], "").says("input   stage0/calls.fs:3");

    let threaded = no_headers();
    debug(&threaded, &[], "break dash\ncontinue").says("*\nbreakpoint 1, dash");
    debug(&threaded, &[], "break kernel.fs:13\ncontinue")
        .says("*-\nbreakpoint 1")
        .says("line    stage0/kernel.fs:13");
}

#[test]
fn profiles_traces_and_costs_are_by_word() {
    let project = Folder::own_kernel();
    project.run(&["run", "--profile", "-e", "words"]).exits(0).complains("%  (lit)\n");
    project.run(&["run", "--trace", "-e", "cr"]).exits(0).complains("\nfind-name ");
    project.write("a.fs", "words");
    project.replace("stage0/basics.fs", "32 emit", "32 dup drop emit");
    project.run(&["all"]).exits(0);
    project.run(&["diff", "--stat", "--cost", "a.fs"]).exits(1).says("a.fs: ").says("  space  ");
}

#[test]
fn a_failed_build_names_the_word_that_changed_and_where_the_machine_was() {
    let project = Folder::own_kernel();
    project.replace("stage0/basics.fs", "- 0= ;", "+ 0= ;");
    let report = project.run(&["all"]).exits(2).complains("  changed =\n    stage0/basics.fs:13: ");
    report.complains("#0  $").complains("stage0/primitives.fs:");
    project.git(&["checkout", "-q", "."]);
    project.extend_kernel("variable where  target ,");
    project.run(&["all"]).exits(1).says("in the word where").says("changed where");
}

#[test]
fn an_image_whose_sources_are_not_at_hand_is_not_guessed_at() {
    let project = Folder::own_kernel();
    let elsewhere = Folder::empty();
    elsewhere.write("a.bin", project.read(KERNEL));
    elsewhere.run(&["disasm", "a.bin", "dup"]).exits(2).complains("the sources at hand do not build it");
    project.extend_kernel(": more ;");
    project.run(&["disasm", KERNEL, "dup"]).exits(0);
    project.run(&["verify"]).exits(1).says("added   more");
}

#[test]
fn a_number_that_changes_by_as_much_as_the_code_moves_is_a_change() {
    let project = Folder::own_kernel();
    let room = "256 constant size\nlabel buffer  size allot\nlabel latest-cell";
    project.replace("stage0/dictionary.fs", "label latest-cell", room);
    project.replace("stage0/rebuild.fs", ": char+ ", "size constant size\n: char+ ");
    project.build_and_commit("A buffer");
    assert_eq!(
        changes(&project, "stage0/dictionary.fs", "256 constant", "512 constant"),
        ["~buffer", "~size"]
    );
}

#[test]
fn a_name_that_is_stored_otherwise_is_a_change() {
    let project = no_headers();
    let header = ": name, ( \"name\" -- )  parse-name 0 ?do  dup i chars + c@ 0 - c,  loop drop ;\nname, word  zero halt,\nlabel start";
    project.replace("stage0/kernel.fs", "label start", header);
    project.build_and_commit("A header");
    assert_eq!(changes(&project, "stage0/kernel.fs", "c@ 0 -", "c@ 32 -"), ["~word"]);
    project.run(&["diff"]).says("stored as WORD");
}

#[test]
fn a_system_on_the_tutorials_kernel_has_its_words_and_lines() {
    let project = Folder::own_kernel();
    project.write("stage0/bootstrap.fs", ": aa 1 ;\n: bb 2 ;\n: cc 3 ;\n");
    project.write("stage0/save-system.fs", "0 here write-image\n");
    project.build_and_commit("A system");
    project
        .run(&["diff", "HEAD~", "--stat", "--cost"])
        .exits(1)
        .says("stage0/bootstrap.fs:2")
        .says("the kernel's rebuild");
    assert_eq!(
        changes(&project, "stage0/basics.fs", ": nip ", ": extra ;\n: nip "),
        ["+extra", "~(between kernel and system)"]
    );
    project.replace("stage0/bootstrap.fs", "2 ;", "dupp ;");
    project.run(&["all"]).exits(2).complains("halt+");
}

#[test]
fn a_step_goes_to_the_next_cell_of_an_indirect_thread() {
    let session = debug(&no_headers(), &[], "step\nstep\nstep\n").out;
    let cells: Vec<&str> = session
        .lines()
        .filter_map(|line| line.strip_prefix("=> ")?.split_once("' "))
        .map(|(_, cell)| cell)
        .collect();
    assert_eq!(cells, ["star ,", "dash ,", "star ,"], "{session}");
}
