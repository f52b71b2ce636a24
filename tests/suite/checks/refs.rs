//! `refs`: the uses of a word, and the words that nothing reaches.

use crate::common::*;

const PROGRAM: &str = "\
variable total
: add ( n -- )  total +! ;
: twice  postpone dup postpone + ; immediate
: main  3 twice add  [: 1 add ;] execute ;  \\ add is no use in a comment
create table  ' add ,
: orphan  total @ drop ;
: ping  s\" add\" 2drop ;  : pong  ping ;
defer action  : acted ;  ' acted is action
main table drop
: hidden {: total :} total ;  0 hidden drop
";

fn program() -> Folder {
    let folder = Folder::empty();
    folder.write("a.fs", PROGRAM);
    folder
}

fn places(folder: &Folder, word: &str) -> Vec<String> {
    let report = folder.run(&["refs", word, "a.fs", "--format", "json"]).exits(0).json();
    let uses = report["uses"].as_array().unwrap().iter();
    uses.map(|each| format!("{} {}", each["line"], each["caller"].as_str().unwrap_or("-"))).collect()
}

#[test]
fn the_uses_of_a_word_come_with_their_lines() {
    let folder = program();
    assert_eq!(places(&folder, "add"), ["4 main", "5 -", "5 table"]);
    assert_eq!(places(&folder, "twice"), ["4 main"]);
    assert_eq!(places(&folder, "total"), ["2 add", "6 orphan"]);
    assert_eq!(places(&folder, "+!"), ["2 add"]);
    assert_eq!(places(&folder, "main"), ["9 -"]);
    folder.run(&["refs", "nothing", "a.fs"]).exits(2).complains("no word is named nothing");
    folder.run(&["refs", "+", "a.fs", "--format", "markdown"]).exits(0).says("| `a.fs:3` | `twice` |");
}

#[test]
fn a_word_that_only_unused_words_call_is_unused() {
    program()
        .run(&["refs", "--unused", "a.fs"])
        .exits(0)
        .says("a.fs:6: orphan  ")
        .says("a.fs:7: ping  ")
        .says("a.fs:7: pong  16 bytes")
        .says("unused words: 3,");
}

#[test]
fn in_a_project_the_public_words_are_left_out_unless_asked_for() {
    let project = Folder::project();
    project.run(&["refs", "--unused"]).exits(0).prints("unused words: 0, of 0 bytes\n");
    project.run(&["refs", "bounds"]).exits(0).says("stage0/kernel/console.fs:15: type  : type");
    let path = "stage0/system/extras.fs";
    project.write(path, project.text(path) + "private : forlorn 1 ; public : unneeded 2 ;\n");
    project.run(&["refs", "--unused"]).exits(0).says("forlorn").says("unused words: 1,");
    project.run(&["refs", "--unused", "--public"]).exits(0).says("unneeded");
}

#[test]
fn a_use_inside_an_inline_phrase_is_named_by_that_phrase() {
    let project = Folder::project();
    let path = "stage0/system/extras.fs";
    project.write(path, project.text(path) + "inline span ( a u -- end a )  bounds ;\n");
    let outcome = project.run(&["refs", "bounds"]).exits(0).says(": span  inline span");
    assert!(!outcome.out.contains("outside any word"), "{}", outcome.out);
}

#[test]
fn a_name_in_a_comment_of_several_lines_is_no_use() {
    let folder = Folder::empty();
    folder.write("a.fs", ": one 1 ;\n( this\n  one is prose )\none drop");
    assert_eq!(places(&folder, "one"), ["4 -"]);
}

#[test]
fn what_a_programs_own_word_parses_hides_no_use() {
    let folder = Folder::empty();
    for text in [
        "0 [if] sad :- ( [then]",
        "0 [if] note : this is old [then]",
        ": sk parse-name 2drop ; immediate  : u sk ( 1 drop ;",
        ": ascii char ;  ascii ( constant lp",
        ": q\" ;  : g q\" ;",
        ": early create ;  vocabulary v also v definitions  early : ( -- )  previous definitions",
    ] {
        folder.write("a.fs", format!(": main ;\n{text}\nmain \\ step 1)\n( main is no\nuse of main )"));
        assert_eq!(places(&folder, "main"), ["3 -"], "{text}");
    }
}

#[test]
fn a_line_that_both_builds_read_is_listed_once() {
    let listed = Folder::project().run(&["refs", "dup"]).exits(0).out;
    let rows: std::collections::HashSet<&str> = listed.lines().collect();
    assert_eq!(rows.len(), listed.lines().count());
}
