//! `diff --cost`.

use crate::common::*;
use serde_json::Value;

fn costs(project: &Folder, arguments: &[&str]) -> Vec<Value> {
    let report = project.run(&[&["diff", "--format", "json"], arguments].concat()).json();
    report["cost"].as_array().unwrap().clone()
}

#[test]
fn the_totals_are_exact_and_the_changed_word_accounts_for_them() {
    let project = Folder::repository();
    for cost in costs(&project, &["--cost"]) {
        assert!(
            cost["delta"] == 0 && cost["flag"].is_null() && cost["words"] == Value::Array(vec![]),
            "{cost}"
        );
    }
    project.write("work.fs", ": work 1000 0 do i 7 bounds nip drop loop ; work");
    let count =
        || project.run(&["run", "--count", "work.fs"]).err.split(' ').next().unwrap().parse::<u64>().unwrap();
    let before = count();
    project.replace("stage0/kernel/stack.fs", "d d two add,  next,", "d d one add,  d d one add,  next,");
    project.replace("stage0/kernel/memory.fs", "over + swap ;", "over + swap 0 drop ;");
    project.run(&["all"]).exits(0);
    let both = costs(&project, &["--cost", "HEAD", "work.fs"]);
    let [rebuild, work] = &both[..] else { panic!("{both:?}") };
    assert!(work["old"] == before && work["new"] == count() && work["flag"].is_null(), "{work}");
    assert!(work["words"][0]["label"] == "bounds" && work["words"][1]["label"] == "nip", "{work}");
    let steps = project.run(&["verify", "--format", "json"]).json()["hosts"][1]["instructions"].clone();
    assert!(rebuild["new"] == steps && rebuild["flag"].is_null(), "{rebuild}");

    let outcome = project.run(&["diff", "--stat", "--cost"]).exits(1).says("the kernel's rebuild: ");
    outcome.says("benches/sieve.fs: ").says("benches/words.fs: ").says("  bounds  ");
    project
        .run(&["diff", "--cost", "work.fs", "--format", "markdown"])
        .says("| work.fs | ")
        .says("`bounds` +");
    assert!(project.run(&["diff", "--format", "json"]).json().get("cost").is_none());
    project.run(&["diff", "--cost", "absent.fs"]).exits(2).complains("absent.fs: missing file");
}

#[test]
fn work_that_fails_or_prints_differently_is_flagged_and_reaches_nothing() {
    let project = Folder::repository();
    project.extend_kernel(": fresh 1 ;");
    project.run(&["all"]).exits(0);
    project.shell("rm benches/*").exits(0);
    project.write("benches/a.fs", "fresh drop");
    project.write("benches/b.fs", "here .");
    project.write("benches/c.fs", ": f begin again ; f");
    project.write(
        "benches/d.fs",
        "s\" x\" s\" note\" replace-file throw  1 block drop update flush  s\" ../x\" w/o create-file throw",
    );
    let before = project.files(".");
    let flags: Vec<Value> = costs(&project, &["--max-steps", "20000000", "--cost"])
        .iter()
        .map(|cost| cost["flag"].clone())
        .collect();
    let expected = [
        "fails on the old side: benches/a.fs:1:1: error: undefined word: fresh",
        "prints differently",
        "step limit",
        "scratch folder",
    ];
    for (flag, expected) in flags[1..].iter().zip(expected) {
        assert!(flag.as_str().unwrap().contains(expected), "{flag}");
    }
    assert!(flags.len() == 5 && project.files(".") == before);
}

#[test]
fn a_stale_revision_gets_a_warning() {
    let project = Folder::repository();
    project.extend_kernel(": unbuilt 1 ;");
    project.commit("Stale");
    project.run(&["diff", "HEAD~1", "HEAD", "--cost"]).exits(0).complains("revision HEAD is stale");
}

#[test]
fn what_a_benchmark_prints_is_never_taken_for_an_error() {
    let project = Folder::repository();
    project.write("a.fs", ".( no errors so far) cr 3 (bye)");
    assert_eq!(
        costs(&project, &["--cost", "a.fs"])[1]["flag"],
        "it fails on both sides: it ended with status 3"
    );
}
