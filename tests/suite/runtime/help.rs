//! `help` on a user's own words.

use crate::common::*;

fn help(source: &str, name: &str) -> Outcome {
    let folder = Folder::empty();
    folder.write("a.fs", source);
    folder.run(&["run", "./a.fs", "-e", &format!("help {name}")]).exits(0)
}

#[test]
fn a_definition_inside_a_comment_of_several_lines_is_no_word() {
    help("( unused:\n: ghost 1 ;  \\ a phrase\n)", "ghost").prints("no word is named ghost\n");
}

#[test]
fn an_escaped_quote_does_not_hide_the_next_definition() {
    help(": q s\\\" a\\\" ( b\" ;\n: after ( -- n ) 1 ;  \\ a phrase", "after")
        .says("after ( -- n )\n  a phrase\n");
}

#[test]
fn each_defining_word_gives_its_word_a_description() {
    for definer in ["fvariable", "1e fvalue", "1e fconstant", "1 2 2value", "2variable"] {
        help(&format!("require floats.fs\n{definer} it ( -- x )  \\ a phrase"), "it")
            .says("it ( -- x )\n  a phrase\n");
    }
}
