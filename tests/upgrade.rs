//! `upgrade`, from release 0.1.0 and from this one.

mod common;
use common::*;

/// The project of release 0.1.0, changed by `edit` and committed.
fn old_project(edit: impl FnOnce(&Folder)) -> Folder {
    let project = Folder::released();
    project.shell("rm *.bin && cp -a project/. . && rm -r project").exits(0);
    project.git(&["init", "-q", "-b", "main"]);
    edit(&project);
    project.build_and_commit("Start");
    project
}

#[test]
fn an_untouched_project_becomes_a_new_one() {
    let project = old_project(|_| {});
    let before = project.files(".");
    project
        .run(&["upgrade", "--dry-run"])
        .exits(0)
        .says("added     tests/forth/core.fs")
        .says("nothing is written");
    assert!(project.files(".") == before);
    project.run(&["upgrade"]).exits(0).says("upgraded from 0.1.0");
    project.build_and_commit("Upgrade");
    let sources = |folder: &Folder| folder.files(". -name .git -prune -o");
    assert!(sources(&project).into_iter().eq(sources(&Folder::built())));
    project.shell("test -x scripts/ci.sh").exits(0);
    project.run(&["upgrade"]).exits(0).says("up to date");
}

#[test]
fn the_users_changes_are_kept() {
    let project = old_project(|project| {
        project.extend_kernel(": mine ( -- n )  [ 6 7 * ] literal ;\n");
        project.write("stage0/kernel.fs", project.text("stage0/kernel.fs").replace('\n', "\r\n"));
        project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ": ours mine 1+ ;\n");
        project.write(".gitignore", "notes\n");
    });
    project.run(&["upgrade"]).exits(0).says("merged    stage0/kernel.fs");
    assert!(project.text("stage0/kernel.fs").contains("require throw-codes.fs\r\n"));
    assert!(
        project.text(".gitignore").contains("notes\n") && project.text(".gitignore").contains("/block0.bin")
    );
    project.run(&["all"]).exits(0);
    project.forth("ours .").prints("43 ");
    project.run(&["test"]).exits(0);
}

#[test]
fn a_conflict_gets_ordinary_markers() {
    let project =
        old_project(|project| project.replace("stage0/kernel/console.fs", "10 emit ;", "13 emit 10 emit ;"));
    project.run(&["upgrade"]).exits(1).says("conflict  stage0/kernel/console.fs");
    let merged = project.text("stage0/kernel/console.fs");
    assert!(
        merged.contains("<<<<<<< yours\n")
            && merged.contains("13 emit")
            && merged.contains(">>>>>>> forthstrap")
    );
    project.run(&["all"]).exits(2).complains("console.fs:").complains("conflict marker");
}

#[test]
fn it_refuses_what_it_could_lose_or_does_not_know() {
    let project = old_project(|_| {});
    project.write("stage0/kernel/stack.fs", "");
    project.run(&["upgrade"]).exits(2).complains("stage0/kernel/stack.fs has uncommitted changes");
    Folder::project().run(&["upgrade"]).exits(2).complains("committed to git");

    let project = Folder::repository();
    project.write(".forthstrap-version", "version 9.0.0\nsources 1234\n");
    project.commit("From the future");
    project.run(&["upgrade"]).exits(2).complains("version 9.0.0");
}

#[test]
fn init_leaves_a_gitignore_alone() {
    let folder = Folder::empty();
    folder.write(".gitignore", "mine\n");
    folder.run(&["init", "."]).exits(0);
    assert!(
        folder.text(".gitignore") == "mine\n" && folder.text(".forthstrap-version").contains("version 0.")
    );
}
