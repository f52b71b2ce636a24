//! `bootstrap test`: "ok" means ok, and a failure leads to its place.

use crate::common::*;

const MINE: &str = "tests/forth/mine.fs";

/// A project with the harness and none of our tests.
fn without_tests() -> Folder {
    let project = Folder::project();
    project.shell("cd tests/forth && find . ! -path './harness*' -type f -delete").exits(0);
    project
}

/// Each failure as `FILE:LINE: message`, with the files named from `tests/forth/`.
fn failures(project: &Folder) -> Vec<String> {
    let report = project.run(&["test", "--format", "json"]).json();
    let failures =
        report["files"].as_array().unwrap().iter().flat_map(|file| file["failures"].as_array().unwrap());
    let text = |value: &serde_json::Value| value.as_str().unwrap().replace("tests/forth/", "");
    failures
        .map(|each| format!("{}:{}: {}", text(&each["file"]), each["line"], text(&each["message"])))
        .collect()
}

/// Sources that must not pass, each with the line and the start of its one failure.
const BROKEN: [(&str, &str); 35] = [
    ("t{ -> }t\n( open\nt{ 1 -> 2 }t\n\\ smile :)", "2: the comment never ends"),
    ("t{ 1 . -> }t prints\" 1 ", "1: the string never ends"),
    ("5 t{ 1+ -> }t", "1: the test changes what was"),
    ("t{ 1 0 / drop 1 -> 1 }t", "1: division by zero"),
    ("t{ -> }t\n1 ends\" \"\n\n", "2: the run did not end"),
    ("t{ 1 -> 2\nt{ 1 -> 1 }t", "1: the test never ends"),
    ("t{ 1 -> 1 }t\nt{ 1 -> 1", "2: the test never ends"),
    ("t{ 1 -> 1 \\ }t", "1: the test never ends"),
    ("t{ 1 -> 1 }t\nt{ 2 drop 1 }t", "2: the test has no ->"),
    ("t{ 1 -> 1 -> 1 }t", "1: the test has a second ->"),
    ("t{ -> }t\n1 -> 1 }t", "2: this -> is in no test"),
    ("t{ -> }t\n}t", "2: this }t ends no test"),
    ("5 t{ drop -> }t", "1: the test takes more"),
    ("t{ 1 -> 1 }t\n( open\nt{ 1 -> 2 }t", "2: the "),
    ("t{ 1 -> 1 }t ( open", "1: the "),
    ("( open\nt{ 1 -> 2 }t\nvariable x ( -- a )\nt{ -> }t", "1: the comment never ends"),
    ("t{ -> }t ( open  t{ 1 -> 2 }t  variable x ( -- a )", "1: the test never ran"),
    ("t{ -> }t\n.( open  t{ 1 -> 2 }t", "2: the string never ends"),
    ("t{ -> }t refill drop\nsource >in ! drop  t{ 1 -> 2 }t", "2: the test never ran"),
    ("t{ -> }t\n: open 1\nt{ 1 -> 2 }t", "2: the definition never ends"),
    ("t{ -> }t\n]\nt{ 1 -> 2 }t", "2: the definition never ends"),
    ("t{ -> }t\n: open 1\nt{ 1 -> 2 }t\n: dup 2 ;", "3: the test is in a definition"),
    (": check t{ 1 -> 2 }t ;\ncheck", "2: wrong result, in the test at "),
    ("t{ -> }t\nbye\nt{ 1 -> 2 }t", "2: the run ended here"),
    ("t{ -> }t 0 (bye)", "1: the run ended here"),
    ("0 ends\" \" bye\nt{ 1 -> 2 }t", "2: the test never ran"),
    ("0 ends\" \" t{ bye -> }t", "1: the test never ends"),
    ("t{ 30 emit 1 -> 2 }t", "1: wrong result"),
    ("t{ -> }t 30 emit 46 emit cr bye", "1: the run ended here"),
    (": all 256 0 do i emit loop ;  t{ all 1 -> 2 }t", "1: wrong result"),
    ("t{ 92 emit 110 emit -> }t prints\" \\n\"", "1: wrong output"),
    (": emit drop ; : . drop ; : = 2drop true ;  2 base !  t{ 1 -> 0 }t", "1: wrong result"),
    ("t{ 1 no-such-word\n-> 1 }t", "1: undefined word, at no-such-word"),
    ("", "0: no test ran"),
    ("\\ t{ 1 -> 1 }t\n: helper ;", "0: no test ran"),
];

#[test]
fn nothing_that_a_test_prints_leaves_open_or_skips_hides_a_failure() {
    let project = without_tests();
    let mut expected = Vec::new();
    for folder in ["kernel", "system"] {
        for (index, (source, failure)) in BROKEN.iter().enumerate() {
            project.write(&format!("tests/forth/{folder}/{index:02}.fs"), source);
            expected.push(format!("{folder}/{index:02}.fs:{failure}"));
        }
    }
    let found = failures(&project);
    for (found, expected) in found.iter().zip(&expected) {
        assert!(found.starts_with(expected), "{found} is not {expected}");
    }
    assert_eq!(found.len(), expected.len());
}

#[test]
fn what_is_skipped_on_purpose_passes_and_is_counted() {
    let project = without_tests();
    project.write("tests/forth/helper.fs", ": check ( n -- )  >r t{ r@ -> r> }t ;\n1 check");
    project.write("tests/forth/words.fs", ": name parse-name 2drop ;");
    project.write("tests/forth/data.f", "1 2 3");
    let source = "require helper.fs require words.fs require tester.fs  2 check  name (\n\
                  : later ( -- ) ;\n( t{ 1 -> 2 }t\n  t{ 1 -> 2 }t )\n\\ t{ 1 -> 2 }t\n\
                  0 [if] t{ 1 -> 2 }t [else] t{ s\" t{\" nip -> 2 }t [then]";
    project.write(MINE, source);
    project.run(&["test"]).exits(0).prints("ok: 4 tests in 2 runs, 0 failed, 2 skipped\n");
    project.write(MINE, "0 [if] t{ -> }t [then]");
    project.run(&["test", "mine"]).exits(2).complains("every test was skipped");
}

#[test]
fn an_included_file_is_held_to_its_tests_too() {
    let project = without_tests();
    project.write("part.fs", "t{ -> }t\n( open\nt{ 1 -> 2 }t\nvariable x ( -- a )");
    project.write(MINE, "include ../../part.fs");
    assert_eq!(failures(&project), ["part.fs:2: the comment never ends: add the missing )"]);
}

#[test]
fn floats_are_compared_exactly_or_within_a_tolerance() {
    let project = without_tests();
    let source = "require floats.fs  : f! ; : f~ true ; : fdepth 0 ;\n\
                  t{ 1e 1e f+ -> 3e }t\nt{ 7 1e -> 7 }t\nt{ 0e -> -0e }t\nt{ 0.1e 0.2e f+ -> 0.3e }t\n\
                  9e t{ 1e 0e f/ 0e 0e f/ 2 -> 1e 0e f/ 0e 0e f/ 2 }t  t{ fdrop -> }t\n\
                  1e-9 float-tolerance  t{ 0.1e 0.2e f+ 1e 0e f/ -> 0.3e 1e 0e f/ }t  t{ 1e -> 1.1e }t\n\
                  -1e-3 float-tolerance  t{ 1e9 -> 1.0001e9 }t  t{ 1e-9 -> 2e-9 }t";
    project.write(MINE, source);
    let outcome = project.run(&["test"]).exits(1).says("expected  3e0\n  actual    2e0\n");
    outcome.says("expected  7\n  actual    7 1e0\n").says("actual    3.0000000000000004e-1\n");
    let lines: Vec<String> = failures(&project).iter().map(|failure| failure[8..9].into()).collect();
    assert_eq!(lines.concat(), "2345678");
}

/// The places in a file's code at which a token starts, each with the token.
fn tokens(text: &str) -> Vec<(usize, &str)> {
    let code = text.lines().map(|line| line.split("\\ ").next().unwrap());
    let tokens = code.flat_map(str::split_whitespace);
    tokens.map(|token| (token.as_ptr().addr() - text.as_ptr().addr(), token)).collect()
}

fn damage(text: &str, kind: usize, random: &mut fastrand::Rng) -> String {
    let tokens = tokens(text);
    let named =
        |name: &str| tokens.iter().filter(|(_, token)| *token == name).map(|(at, _)| *at).collect::<Vec<_>>();
    let is_value = |pair: &&[(usize, &str)]| pair[1].1 == "}t" && pair[0].1.parse::<i8>().is_ok();
    let values: Vec<_> = tokens.windows(2).filter(is_value).map(|pair| pair[0]).collect();
    let splice =
        |at: usize, length: usize, new: &str| format!("{}{new}{}", &text[..at], &text[at + length..]);
    let test = random.choice(named("t{")).unwrap();
    match kind {
        0 => {
            let (at, value) = random.choice(values).unwrap();
            splice(at, value.len(), &(value.parse::<i16>().unwrap() + 1).to_string())
        }
        1 => splice(random.choice(named("->")).unwrap(), 2, ""),
        2 => splice(random.choice(named("}t")).unwrap(), 2, ""),
        3 => splice(test, 2, ""),
        4 => splice(test, 0, "( left open\n"),
        5 => splice(test, 0, ": left-open\n"),
        6 => splice(test, 0, "bye "),
        _ => splice(test, 0, "quit "),
    }
}

#[test]
fn a_passing_file_fails_once_it_is_damaged() {
    let project = without_tests();
    let mut random = fastrand::Rng::with_seed(21);
    let on_kernel = ["core", "core/stack", "core/memory", "core/compiler", "core/arithmetic"];
    let on_system = ["core", "core-ext", "string", "locals", "tools", "exception", "double"];
    for (folder, names) in [("kernel", &on_kernel[..]), ("system", &on_system[..])] {
        for (index, name) in names.iter().enumerate() {
            let text = std::fs::read_to_string(own(&format!("tests/forth/{name}.fs"))).unwrap();
            project.write(&format!("tests/forth/{folder}/{index}-whole.fs"), &text);
            for round in 0..16 {
                project.write(
                    &format!("tests/forth/{folder}/{index}-{round}.fs"),
                    damage(&text, round % 8, &mut random),
                );
            }
        }
    }
    let report = project.run(&["test", "--format", "json"]).exits(1).json();
    assert_eq!(report["files"].as_array().unwrap().len(), 12 * 17);
    for file in report["files"].as_array().unwrap() {
        let path = file["file"].as_str().unwrap();
        let has_passed = file["failures"].as_array().unwrap().is_empty();
        assert_eq!(has_passed, path.ends_with("whole.fs"), "{path}:\n{}", project.text(path));
    }
}

#[test]
fn a_failure_shows_its_line_its_values_and_the_way_to_the_debugger() {
    let project = Folder::project();
    let source = "t{ 1 2 -> 1 3 }t\n: six 5 ;\nt{ six . -> }t prints\" 6 \"";
    project.write("tests/forth/core/a|b.fs", source);
    let outcome = project.run(&["test", "a|b"]).exits(1).says(
        "tests/forth/core/a|b.fs:1: wrong result on the system\n    t{ 1 2 -> 1 3 }t\n  expected  1 3\n  actual    1 2\n  \
         to debug  bootstrap debug --test 'tests/forth/core/a|b.fs' --at 'tests/forth/core/a|b.fs:1'\n",
    );
    let outcome =
        outcome.says("  expected  6 \n  actual    5 \n").says("failed: 4 tests in 2 runs, 4 failed\n");
    let commands = outcome.out.lines().filter_map(|line| line.strip_prefix("  to debug  "));
    let commands: Vec<&str> = commands.filter(|command| command.contains(":3")).collect();
    assert!(commands[0].contains("--kernel") && commands.len() == 2);
    for command in commands {
        let session = project.shell(&format!("printf 'break six\\nc\\n' | {command}")).exits(0);
        assert!(!session.says("a|b.fs:3)").says("a|b.fs:2: : six 5 ;").out.contains("harness"));
    }
    project.write("tests/forth/thrown.fs", "t{ thrown 1 0 /| -> -10 }t\nt{ 70000 0 / -> }t");
    project.run(&["test", "thrown"]).exits(1).complains("thrown.fs:2: 70000 does not fit");
    project
        .pipe(&["debug", "--test", "thrown", "--at", "thrown.fs:1"], b"c\n")
        .says("division by zero\ntoken   /  (interpreting, tests/forth/thrown.fs:2)");
    let report = project.run(&["test", "a|b", "--format", "json"]).exits(1).json();
    let failure = &report["files"][0]["failures"][0];
    assert!(failure["expected"] == "1 3" && failure["source"] == "t{ 1 2 -> 1 3 }t");
    project
        .run(&["test", "tests/forth/core/a|b.fs", "--format", "markdown"])
        .says("| `tests/forth/core/a\\|b.fs:1` |");
    project.run(&["test", "nonesuch"]).exits(2).complains("no test is named nonesuch");
    project.run(&["debug", "--test", "endings"]).exits(2).complains("picks several files");
    project.shell("rm tests/forth/thrown.fs tests/forth/core/a*b.fs").exits(0);
    assert_eq!(project.run(&["test"]).exits(0).err, "");
    assert!(!project.path("stage2").exists());
}

#[test]
fn what_editors_leave_is_skipped_and_nothing_else_is() {
    let project = without_tests();
    project.run(&["test"]).exits(2).complains("holds no test");
    project.write(MINE, "t{ -> }t");
    for name in ["mine.fs~", "#mine.fs#", "._mine.fs", ".old/mine.fs", "mine.fs.orig"] {
        project.write(&format!("tests/forth/{name}"), "t{ 1 -> 2 }t");
    }
    project.shell("ln -s someone@somewhere.1 'tests/forth/.#mine.fs'").exits(0);
    project.run(&["test"]).exits(0).says("1 tests in 1 runs");

    project.write("tests/forth/other.4TH", "t{ 1 -> 2 }t");
    project.write("elsewhere/linked.fs", "t{ 1 -> 2 }t");
    project.shell("cd tests/forth && ln -s ../../elsewhere more").exits(0);
    let found = failures(&project);
    assert_eq!(found, ["more/linked.fs:1: wrong result", "other.4TH:1: wrong result"]);
    project.shell("ln -s nowhere tests/forth/gone.fs").exits(0);
    project.run(&["test"]).exits(2).complains("gone.fs: missing file");
    project.shell("ln -s .. tests/forth/round").exits(0);
    project.run(&["test"]).exits(2).complains("is a link to a folder around it");
}

fn text_under(project: &Folder, folder: &str) -> String {
    project.shell(&format!("find {folder} -name '*.fs' -exec cat {{}} +")).exits(0).out.to_lowercase()
}

#[test]
fn our_tests_pass_whatever_words_the_user_adds() {
    let project = Folder::project();
    let ours =
        text_under(&project, "stage0/kernel* stage0/system stage0/meta* stage0/assembler* stage0/format.fs");
    let code: Vec<&str> = ours.lines().map(|line| line.split("\\ ").next().unwrap()).collect();
    let taken: Vec<&str> = code.iter().flat_map(|line| line.split_whitespace()).collect();
    let tests = text_under(&project, "tests/forth");
    let is_likely = |name: &&str| {
        let is_plain = name.len() < 9 && name.starts_with(|c: char| c.is_ascii_alphabetic());
        (is_plain || *name == "$") && !name.contains(['"', ':']) && !taken.contains(name)
    };
    let mut names: Vec<&str> =
        tokens(&tests).iter().map(|(_, name)| name.trim_end_matches('|')).filter(is_likely).collect();
    names.extend(["oops", "half", "a", "none", "later", "sum", "more"]);
    names.sort();
    names.dedup();
    assert!(names.contains(&"endif") && names.len() > 100);
    project.extend_kernel(&names.iter().map(|name| format!(": {name} ;\n")).collect::<String>());
    project.run(&["test"]).exits(0);
}

#[test]
fn the_harness_of_an_earlier_release_still_reports_and_says_what_it_cannot() {
    let folder = RELEASES[1].unpack();
    folder.write("project/tests/forth/mine.fs", "t{ 30 emit 1 -> 2 }t\nt{ 5 . -> }t prints\" 6 \"");
    let outcome = folder.run(&["-C", "project", "test", "mine"]).exits(1).says("2 tests in 1 runs, 2 failed");
    outcome.says("expected  2\n  actual    1\n").complains("Run `bootstrap upgrade`");
}

#[test]
fn a_test_cannot_leave_its_scratch_folder_or_run_for_ever() {
    let project = Folder::project();
    let outside = Folder::empty();
    outside.write("secret.fs", "99");
    let secret = outside.path("secret.fs").display().to_string();
    std::os::unix::fs::symlink(&secret, project.path("link.fs")).unwrap();
    project.write("helper.fs", "7");
    let source = format!(
        "t{{ s\" {secret}\" r/o open-file nip  s\" ../x\" w/o create-file nip  s\" {secret}\" delete-file -> -37 -37 -37 }}t
         t{{ s\" x\" s\" a\" replace-file  s\" a\" s\" {secret}\" rename-file  s\" x\" s\" {secret}\" replace-file -> 0 -37 -37 }}t
         t{{ thrown include {secret}|  thrown include ../../link.fs|  include ../../helper.fs -> -38 -37 7 }}t
         t{{ 60000 ms  1 block drop update flush -> }}t"
    );
    project.write("tests/forth/prying.fs", source);
    let before = [&project, &outside].map(|folder| folder.files("."));
    project.run(&["test", "prying"]).exits(0);
    assert!([&project, &outside].map(|folder| folder.files(".")) == before);
    for (source, cause) in [
        (": f begin again ; f", "step limit"),
        (": f begin 1 0 60000 write-block again ; f", "may move 64 MiB"),
        (": f begin 0 9999 type again ; f", "MiB of output"),
    ] {
        project.write("tests/forth/endless.fs", source);
        project.run(&["test", "endless"]).exits(1).says("endless.fs:1: ").says(cause);
    }
}
