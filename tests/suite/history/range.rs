//! `verify A..B`, `verify --staged` and `log A..B`.

use crate::common::*;

fn history() -> Folder {
    let project = Folder::empty();
    project.git(&["init", "-q", "-b", "main"]);
    project.git(&["commit", "-q", "--allow-empty", "-m", "Root"]);
    project.git(&["commit", "-q", "--allow-empty", "-m", "Before"]);
    project.run(&["init", "sub"]).exits(0);
    let commit = |subject: &str, source: &str, builds: bool| {
        project.write("sub/stage0/kernel/extra.fs", source);
        if builds {
            project.run(&["-C", "sub", "all"]).exits(0);
        }
        project.commit(subject);
    };
    project.shell(
        "ln -s extra.fs sub/stage0/kernel/linked.fs && echo require kernel/linked.fs >>sub/stage0/kernel.fs",
    );
    commit("Start", "", true);
    commit("Forget | the *images*", ": one 1 ;", false);
    commit("Break it", ": one no-such-word ;", false);
    commit("Mend it", ": one 11 ;", true);
    project
}

#[test]
fn each_commit_that_is_stale_or_does_not_build_is_named() {
    let project = history();
    project.write("sub/stage0/kernel/extra.fs", "the work tree does not count");
    let before = project.files(".");
    let verify = |arguments: &[&str]| project.run(&[&["-C", "sub", "verify"], arguments].concat());
    let hash = |revision: &str| project.git(&["rev-parse", revision])[..10].to_string();
    verify(&["HEAD~5.."])
        .exits(1)
        .says(&format!("{}  stale  Forget | the *images*\n  the sources changed and stage1/", hash("HEAD~2")))
        .says(&format!(
            "{}  does not build  Break it\n  stage0/kernel/linked.fs:1: undefined word",
            hash("HEAD~1")
        ))
        .says("failed: 2 of 5 commits verify, 1 stale, 1 not building, 1 without the project\n");
    verify(&["HEAD~3..HEAD~2", "--format", "markdown"])
        .exits(1)
        .says("| Forget \\| the \\*images\\* | stale |");
    let report = verify(&["HEAD~5..HEAD", "--format", "json"]).exits(1).json();
    let states: Vec<_> =
        report["commits"].as_array().unwrap().iter().map(|commit| &commit["state"]).collect();
    assert_eq!(states, ["no-project", "verified", "stale", "does-not-build", "verified"]);
    assert_eq!(report["commits"][2]["problems"][0]["diff"]["added"][0]["name"], "one");

    verify(&["HEAD"]).exits(0).prints("ok: 1 of 1 commits verify\n");
    verify(&["HEAD..HEAD~1"]).exits(0).says("has no commit");
    verify(&["nowhere..HEAD"]).exits(2).complains("unknown revision nowhere");
    assert!(project.files(".") == before);
}

#[test]
fn each_commit_is_tested_with_its_own_tests() {
    let project = Folder::project();
    project.shell("cd tests/forth && mkdir ../kept && mv harness* ../kept && rm -r ./* && mv ../kept/* . && ln -s ../kept linked");
    project.git(&["init", "-q", "-b", "main"]);
    project.write("tests/kept/sum.fs", "t{ 1 1 + -> 2 }t\n");
    project.build_and_commit("Start");
    project.write("tests/kept/sum.fs", "t{ tab -> 9 }t\nt{ 1 1 + -> 3 }t\n");
    project
        .write("stage0/system/extras.fs", project.text("stage0/system/extras.fs") + ": tab ( -- c ) 9 ;\n");
    project.build_and_commit("Break a test");
    project.shell("rm -r tests").exits(0);
    project.commit("Give up");
    project.run(&["verify", "HEAD~2.."]).exits(0);
    project
        .run(&["verify", "HEAD~2", "--test"])
        .exits(0)
        .says("1 of 1 commits verify; the tests of 1 were run");
    let failed = project.run(&["verify", "HEAD~2..", "--test"]).exits(1);
    failed
        .says("fails its tests  Break a test\n  tests/forth/linked/sum.fs:2: ")
        .says("1 of 2 commits verify, 1 failing tests");
    let report = project.run(&["verify", "HEAD~2..", "--test", "--format", "json"]).exits(1).json();
    assert_eq!(report["commits"][0]["state"], "tests-fail");
    assert_eq!(report["commits"][0]["tests"]["files"][0]["failures"][0]["expected"], "3");
}

#[test]
fn a_shallow_clone_that_lacks_a_part_of_the_range_says_how_to_fetch_it() {
    let project = history();
    project.git(&["branch", "base", "HEAD~3"]);
    project.git(&["branch", "previous", "HEAD~1"]);
    project.shell("git clone -q --depth 1 --no-single-branch file://$PWD shallow").exits(0);
    let verify = |range: &str| project.run(&["-C", "shallow/sub", "verify", range]);
    verify("origin/base..HEAD").exits(2).complains("git fetch --unshallow");
    verify("origin/previous..HEAD").exits(0).says("1 of 1");
    verify("HEAD").exits(0);
}

#[test]
fn the_hook_of_the_manual_checks_what_is_staged_and_not_the_work_tree() {
    let project = Folder::repository();
    let manual = std::fs::read_to_string(own("docs/branches.md")).unwrap();
    project.shell(manual.lines().find(|line| line.contains(">.git/hooks/pre-commit")).unwrap()).exits(0);
    let commit = |options: &str| {
        project.shell(&format!("git -c user.name=a -c user.email=a@b commit -qm Change {options}"))
    };
    project.replace("stage0/kernel/stack.fs", "\n", "\n: one 1 ;\n");
    project.run(&["verify", "--staged"]).exits(0);
    commit("-a").exits(1).complains("stage2/block0.bin is stale");
    project.run(&["all"]).exits(0);
    commit("stage0").exits(1).complains("is stale");
    project.git(&["add", "-u"]);
    project.write("stage0/kernel/stack.fs", "the work tree does not count");
    commit("").exits(0);
}

#[test]
fn log_lists_a_range_and_still_finds_a_word_with_dots() {
    let project = Folder::repository();
    project.git(&["branch", "base"]);
    for name in ["..", "base..main", "a..b"] {
        project.replace("stage0/system/extras.fs", "\n", &format!("\n: {name} 1 ;\n"));
        project.build_and_commit(&format!("Add {name}"));
    }
    let subjects = |arguments: &[&str]| {
        let log = project.run(&[&["log", "--format", "json"], arguments].concat()).exits(0).json();
        Vec::from_iter(
            log["commits"]
                .as_array()
                .unwrap()
                .iter()
                .map(|commit| commit["subject"].as_str().unwrap().to_string()),
        )
    };
    assert_eq!(subjects(&["base..main"]), ["Add a..b", "Add base..main", "Add .."]);
    assert_eq!(subjects(&["base..HEAD~2"]), ["Add .."]);
    assert_eq!(subjects(&["main..base"]), [""; 0]);
    for name in ["..", "a..b"] {
        assert_eq!(subjects(&[name]), [format!("Add {name}")]);
    }
    assert_eq!(subjects(&["HEAD", "base..main"]), ["Add base..main"]);
    project.run(&["log", "bsae..main"]).exits(2).complains("unknown revision bsae");
    project.run(&["log", "base..", "dup"]).exits(2).complains("no commit of base.. changes a word named dup");
}
