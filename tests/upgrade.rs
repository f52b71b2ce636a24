//! `upgrade`, from each release and from this one.

mod common;
use common::*;
use std::collections::BTreeMap;

const VERSION_FILE: &str = "./.forthstrap-version";

/// The project of a release, changed by `edit` and committed.
fn old_project(release: &Release, edit: impl FnOnce(&Folder)) -> Folder {
    let project = Folder::empty();
    release.unpack_into(&project, "stored");
    project.shell("cp -a stored/project/. . && rm -r stored").exits(0);
    project.git(&["init", "-q", "-b", "main"]);
    edit(&project);
    project.build_and_commit("Start");
    project
}

/// The files of a project, without the one that names the tool.
fn contents(project: &Folder) -> BTreeMap<String, Vec<u8>> {
    let mut files = project.files(". -name .git -prune -o");
    files.remove(VERSION_FILE);
    files
}

#[test]
fn an_untouched_project_becomes_a_new_one() {
    let today = Folder::built();
    for release in &RELEASES {
        let project = old_project(release, |_| {});
        if contents(&project) != contents(&today) {
            check_dry_run(&project, &today);
            project.run(&["upgrade"]).exits(0).says(&format!("upgraded from {}", release.version));
            project.build_and_commit("Upgrade");
            assert_eq!(project.text(VERSION_FILE), today.text(VERSION_FILE));
        }
        project.run(&["upgrade"]).exits(0).says("up to date");
        assert!(contents(&project) == contents(&today));
        project.shell("test -x scripts/ci.sh").exits(0);
    }
}

/// It names each file that is new today, and writes nothing.
fn check_dry_run(project: &Folder, today: &Folder) {
    let before = project.files(".");
    let mut outcome = project.run(&["upgrade", "--dry-run"]).exits(0).says("nothing is written");
    for path in contents(today).keys().filter(|path| !before.contains_key(*path)) {
        outcome = outcome.says(&format!("added     {}\n", path.trim_start_matches("./")));
    }
    assert!(project.files(".") == before);
}

#[test]
fn the_users_changes_are_kept() {
    const CONTENTS: &str = "stage0/kernel.fs";
    let edit = |project: &Folder| {
        project.extend_kernel(": mine ( -- n )  [ 6 7 * ] literal ;\n");
        project.write(CONTENTS, project.text(CONTENTS).replace('\n', "\r\n"));
        project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ": ours mine 1+ ;\n");
        project.shell("echo notes >>.gitignore").exits(0);
    };
    let today = Folder::project();
    edit(&today);
    for release in &RELEASES {
        let project = old_project(release, edit);
        let is_behind = project.text(CONTENTS) != today.text(CONTENTS);
        let outcome = project.run(&["upgrade"]).exits(0);
        assert_eq!(outcome.out.contains("merged    stage0/kernel.fs"), is_behind);
        assert_eq!(project.text(CONTENTS), today.text(CONTENTS));
        let ignored = project.text(".gitignore");
        assert!(ignored.contains("notes\n") && ignored.contains("/block0.bin"));
        project.run(&["all"]).exits(0);
        project.forth("ours .").prints("43 ");
        project.run(&["test"]).exits(0);
    }
}

#[test]
fn a_conflict_gets_ordinary_markers() {
    let today = Folder::project().files("stage0/kernel");
    for release in &RELEASES {
        let project = old_project(release, |_| {});
        let has_changed = |(path, old): &(String, Vec<u8>)| today.get(path).is_some_and(|new| new != old);
        // Nothing can clash while the kernel's files are the release's.
        let Some((path, _)) = project.files("stage0/kernel").into_iter().find(has_changed) else { continue };
        project.write(&path, project.text(&path).replace('\n', "  \\ mine\n"));
        project.commit("Change every line");
        project.run(&["upgrade"]).exits(1).says(&format!("conflict  {path}"));
        let merged = project.text(&path);
        for part in ["<<<<<<< yours\n", "\\ mine", ">>>>>>> forthstrap"] {
            assert!(merged.contains(part), "no {part:?} in {path}");
        }
        project.run(&["all"]).exits(2).complains(&format!("{path}:")).complains("conflict marker");
    }
}

#[test]
fn it_refuses_what_it_could_lose_or_does_not_know() {
    let project = old_project(&RELEASES[0], |_| {});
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
