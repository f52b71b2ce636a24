//! `test --coverage` and `--lcov`.

use crate::common::*;

#[test]
fn our_tests_execute_every_word_and_nearly_every_line() {
    let report = Folder::project().run(&["test", "--coverage", "--format", "json"]).exits(0).json();
    let coverage = &report["coverage"];
    let count = |name: &str| coverage["lines"][name].as_u64().unwrap();
    assert!(count("executed") * 100 >= count("total") * 97 && count("total") > 1000, "{coverage}");
    // Only compat.fs uses this one.
    let missed = coverage["missed_words"].as_array().unwrap();
    assert_eq!(missed.iter().map(|word| &word["name"]).collect::<Vec<_>>(), ["arguments"]);
}

#[test]
fn what_no_test_executed_is_listed_and_written_for_editors() {
    let project = Folder::project();
    let source = ": idle 1 ;\n: fork ( f -- n )\n   if 1 exit then\n   2 ;\n\
                  code a,b  tos nz-if, next, patch,\n   tos one cp, next, end-code\nvariable seen\nvariable unseen";
    project.extend_kernel(source);
    project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ": spare ;\n");
    let test = "see idle  ' spare drop  : f seen @ ;  t{ f 1 fork 2 fork 3 a,b -> 0 1 1 3 }t";
    project.write("tests/forth/mine.fs", test);
    let outcome = project
        .run(&["test", "mine", "--coverage", "--lcov", "lcov.info"])
        .exits(0)
        .says(" spare never ran\n");
    let own: Vec<&str> =
        outcome.out.lines().filter_map(|line| line.strip_prefix("stage0/kernel/extra.fs:")).collect();
    let expected = [
        "1: idle never ran",
        "4: this line of fork never ran: 2 ;",
        "6: this line of a,b never ran: tos one cp, next, end-code",
        "8: unseen never ran",
    ];
    assert_eq!(own, expected);
    let record = "SF:stage0/kernel/extra.fs\nFN:1,idle\nFN:2,fork\nFN:5,a\\x2Cb\nFN:7,seen\nFN:8,unseen\n\
                  FNDA:0,idle\nFNDA:2,fork\nFNDA:1,a\\x2Cb\nFNDA:1,seen\nFNDA:0,unseen\nFNF:5\nFNH:3\n\
                  DA:1,0\nDA:2,2\nDA:3,2\nDA:4,0\nDA:5,1\nDA:6,0\nDA:7,1\nDA:8,0\nLF:8\nLH:4\nend_of_record\n";
    assert!(project.text("lcov.info").contains(record), "{}", project.text("lcov.info"));
    for record in project.text("lcov.info").split("end_of_record") {
        for (line, name) in record.lines().filter_map(|line| line.strip_prefix("FN:")?.split_once(',')) {
            assert!(record.contains(&format!("\nDA:{line},")), "{name} starts on a line with no count");
        }
    }
    project
        .run(&["test", "--coverage", "--format", "markdown"])
        .says("| `stage0/kernel/extra.fs:1` | idle never ran |");
    project
        .run(&["test", "mine", "--lcov", "lcov.info"])
        .exits(0)
        .prints("ok: 1 tests in 1 runs, 0 failed\n");
}
