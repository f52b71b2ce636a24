//! `require tester.fs`: tests for programs, under plain `run`.

use crate::common::*;

fn run(source: &str) -> Outcome {
    let folder = Folder::empty();
    folder.write("prog.fs", format!("require tester.fs\n{source}"));
    folder.run(&["run", "prog.fs"])
}

#[test]
fn tests_that_pass_say_nothing() {
    let source = ": check ( n -- )  >r t{ r@ -> r> }t ;  1 check  t{ 1 2 + ( a\nb ) -> 3 }t  7 .";
    assert_eq!(run(source).exits(0).prints("7 ").err, "");
}

#[test]
fn each_failure_has_its_place_and_both_values_and_the_run_goes_on() {
    let outcome = run("hex t{ 1 10\n-> 1 3 }t\nt{ 1 -> }t  t{ -> }t  .( done) cr").exits(1).prints("done\n");
    let expected = "prog.fs:2: test failed: wrong result\n  expected  1 3 \n  actual    1 16 \n\
                    prog.fs:4: test failed: wrong number of results\n  expected  (nothing)\n  actual    1 \n\
                    failed: 3 tests, 2 failed\n";
    assert_eq!(outcome.err, expected);
}

#[test]
fn no_way_of_leaving_hides_a_failure() {
    for (source, cause) in [
        ("t{ 1 -> 2 }t bye", "wrong result"),
        ("t{ 1 -> 2 }t 0 (bye)", "wrong result"),
        ("t{ 1 -> 2 }t quit", "wrong result"),
        ("t{ 1 -> 1", "the test never ends"),
        ("t{ bye -> }t", "the test never ends"),
        ("t{ 1 -> 2\nt{ -> }t", "the test never ends"),
        ("t{ 1 }t", "the test has no ->"),
        ("1 -> 1 }t", "this -> is in no test"),
        ("( open\nt{ 1 -> 2 }t", "the comment never ends"),
        ("( open\nt{ 1 -> 2 }t\nvariable x ( -- a )", "the comment never ends"),
    ] {
        run(source).exits(1).complains(&format!("prog.fs:2: test failed: {cause}"));
    }
    run("t{ 1 -> 2 }t 7 (bye)").exits(7);
}

#[test]
fn floats_are_compared_whichever_library_comes_first() {
    let tests = "t{ 0.1e 0.2e f+ -> 0.3e }t  1e-9 float-tolerance  t{ 0.1e 0.2e f+ -> 0.3e }t  precision .";
    for libraries in ["require floats.fs require tester.fs", "require tester.fs require floats.fs"] {
        let outcome = Folder::empty().forth(&format!("{libraries} {tests}")).exits(1).prints("15 ");
        outcome.complains("actual    3.0000000000000004E-1").complains("2 tests, 1 failed");
    }
    run("float-tolerance").exits(1).complains("require floats.fs");
}

#[test]
fn a_marker_takes_the_tester_away_whole() {
    Folder::empty().forth("marker gone  require tester.fs  t{ -> }t  gone  here 5000 erase").exits(0);
}
