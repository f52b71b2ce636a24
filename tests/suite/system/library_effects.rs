//! A library changes nothing that it does not mean to: the system passes all its tests with the library loaded.

use crate::common::*;
use std::fs;

/// Each library, with the words to which it gives another meaning. The tests get the old ones back.
const LIBRARIES: [(&str, &str); 13] = [
    ("floats.fs", ""),
    ("compat.fs", "latest needs"),
    ("floored.fs", "/ mod /mod */ */mod m*/"),
    ("struct.fs", ""),
    ("random.fs", ""),
    ("tester.fs", "t{ -> }t ("),
    ("turtle.fs", "move"),
    ("turtle-float.fs", "move"),
    ("logo.fs", "move"),
    ("pixels.fs", ""),
    ("sixels.fs", ""),
    ("machine.fs", ""),
    ("lc3-assembler.fs", "add, and, branch halt, in, label ld, not, out, ret, st,"),
];
/// Those that extend the language, which any program may load.
const OF_THE_LANGUAGE: [&str; 5] = ["floats.fs", "compat.fs", "floored.fs", "struct.fs", "random.fs"];
/// Memory does not hold all the others at once, so each of these groups joins those in turn.
const OTHERS: [&[&str]; 5] = [
    &["tester.fs"],
    &["turtle.fs", "turtle-float.fs", "logo.fs"],
    &["pixels.fs", "sixels.fs"],
    &["machine.fs"],
    &["lc3-assembler.fs"],
];

fn loading(libraries: &[&str]) -> String {
    let meant = LIBRARIES.iter().filter(|(name, _)| libraries.contains(name));
    let words: Vec<&str> = meant.flat_map(|(_, words)| words.split_whitespace()).collect();
    let kept: String = words.iter().map(|word| format!("synonym old-{word} {word}\n")).collect();
    let loaded: String = libraries.iter().map(|name| format!("require {name}\n")).collect();
    let restored: String = words.iter().map(|word| format!("synonym {word} old-{word}\n")).collect();
    kept + &loaded + &restored
}

fn assert_tests_pass_with(groups: &[Vec<&str>]) {
    let project = Folder::project();
    // The harness stands in for the built-in tester.fs, but not for a file of the project.
    project.write("lib/tester.fs", fs::read(own("lib/tester.fs")).unwrap());
    project.shell("cd tests/forth && rm -r kernel && mv core more-core && mv core.fs more-core/").exits(0);
    for (path, bytes) in project.files("tests/forth -name '*.fs' ! -path '*/harness*'") {
        let way_up = "../".repeat(path.matches('/').count());
        project.write(&path, [format!("require {way_up}lib/loading.fs ").as_bytes(), &bytes].concat());
    }
    for libraries in sample(groups, 4) {
        println!("{libraries:?}");
        project.write("lib/loading.fs", loading(libraries));
        // floored.fs means to change one answer of environment?.
        let answers = if libraries.contains(&"floored.fs") { "true true false" } else { "false true false" };
        let expectation = format!("s/\\(2147483647. true\\) .* }}t/\\1 {answers} }}t/");
        project.shell(&format!("sed -i.old '{expectation}' tests/forth/facility.fs")).exits(0);
        project.run(&["test"]).exits(0);
    }
}

#[test]
fn every_library_is_listed() {
    let listed = Folder::empty().shell(&format!("cd '{}' && ls *.fs", own("lib"))).out;
    // This one is for gforth to load.
    for name in listed.lines().filter(|name| *name != "gforth-quotations.fs") {
        assert!(LIBRARIES.iter().any(|(each, _)| *each == name), "{name}");
    }
}

#[test]
fn the_system_passes_its_tests_with_each_library() {
    assert_tests_pass_with(&LIBRARIES.map(|(name, _)| vec![name]));
}

#[test]
fn the_system_passes_its_tests_with_all_of_them_in_both_orders() {
    let forward = OTHERS.map(|others| [&OF_THE_LANGUAGE[..], others].concat());
    let backward = forward.clone().map(|libraries| libraries.into_iter().rev().collect());
    assert_tests_pass_with(&[forward, backward].concat());
}
