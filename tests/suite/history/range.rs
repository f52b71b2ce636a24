//! `verify A..B`.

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
