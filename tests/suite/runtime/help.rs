//! `help`, on the guide's words and on a user's own.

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

const GUIDE: &str = include_str!("../../../src/source/guide.txt");

#[test]
fn every_example_that_help_gives_prints_what_it_says() {
    let subjects = GUIDE.lines().filter_map(|line| line.strip_prefix("example ")?.split_once("  "));
    let names: Vec<&str> = subjects.flat_map(|(names, _)| names.split(' ')).collect();
    assert!(names.len() >= 100);
    let folder = Folder::empty();
    let entries =
        folder.forth(&names.iter().map(|name| format!("help {name}\n")).collect::<String>()).exits(0).out;
    let mut examples: Vec<&str> =
        entries.lines().filter_map(|line| line.strip_prefix("  example:  ")).collect();
    assert_eq!(examples.len(), names.len());
    examples.dedup();
    for example in examples {
        let (_, output) = example.rsplit_once("\\ prints ").unwrap();
        let outcome = folder.forth(example);
        assert_eq!((outcome.out.trim_end(), outcome.err.as_str()), (output, ""), "{example}");
    }
}

#[test]
fn a_topic_lists_each_of_its_words() {
    for section in GUIDE.split("\ntopic ").skip(1) {
        let topic = section.split(' ').next().unwrap();
        let words = section.lines().filter(|line| line.starts_with(' ')).flat_map(str::split_whitespace);
        let listing = help("", topic).out;
        let listed = listing.lines().skip(1).map(|row| row.split(' ').next().unwrap());
        assert_eq!(listed.collect::<Vec<_>>(), words.collect::<Vec<_>>());
        help("", "").says(&format!("\n  {topic} "));
    }
    help("", "files").says("stderr ( -- fileid )  standard error (require compat.fs)\n");
    help("", "notation").says("c-addr u    a string");
}

#[test]
fn a_control_word_leads_with_what_it_does_when_it_runs() {
    assert!(
        help("", "if")
            .says("inside the compiler, which matters only if you extend it: ( -- orig )")
            .out
            .starts_with("if ( flag -- )\n  if flag is not 0")
    );
    let own = help(": if ( a -- b ) ;  \\ mine", "if").says("if ( a -- b )\n  mine\n");
    assert!(!own.out.contains("example"));
}
