//! `upgrade`, from each release and from this one.

use crate::common::*;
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

/// The files of a project, without the one that names the tool, and the one that only `init` writes.
fn contents(project: &Folder) -> BTreeMap<String, Vec<u8>> {
    let mut files = project.files(". -name .git -prune -o");
    files.remove(VERSION_FILE);
    files.remove("./README.md");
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
        } else {
            // Only the stamp can be behind.
            project.run(&["upgrade"]).exits(0);
            project.git(&["commit", "-qam", "Upgrade", "--allow-empty"]);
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

    let ignored = Folder::empty();
    ignored.write(".gitignore", "/project\n");
    RELEASES[1].unpack_into(&ignored, ".");
    ignored.git(&["init", "-q"]);
    ignored.commit("Ignore it");
    ignored.run(&["-C", "project", "upgrade"]).exits(2).complains("git ignores stage0/kernel.fs");
    project.git(&["update-index", "--assume-unchanged", "stage0/kernel/stack.fs"]);
    project.run(&["upgrade"]).exits(2).complains("stage0/kernel/stack.fs, or is told not to look");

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

/// A project as a tool between two releases would have written it, whose template `edit` makes of today's.
fn written_by_another_revision(edit: impl FnOnce(&Folder)) -> Folder {
    let project = Folder::project();
    edit(&project);
    project.shell("rm README.md .forthstrap-*").exits(0);
    let files = project.files(".");
    let paths: Vec<&str> = files.keys().map(|path| &path[2..]).collect();
    let hashes = project.shell(&format!("sha256sum {} | sed 's/  / /' | sha256sum", paths.join(" "))).out;
    project.shell(&format!("tar -czf .forthstrap-base.tar.gz {}", paths.join(" "))).exits(0);
    project.write(
        VERSION_FILE,
        format!("version 0.2.9\nsources {}\nrevision old\nurl ../tool\n", &hashes[..64]),
    );
    project.git(&["init", "-q", "-b", "main"]);
    project.commit("Start");
    project
}

const STACK: &str = "stage0/kernel/stack.fs";
const TODAYS_LINE: &str = ">r >r 2dup r> r> 2swap ;";
const OLD_LINE: &str = "3 pick 3 pick ;";

/// The tool has since changed the last line of `STACK`, and one in the middle.
fn behind() -> Folder {
    written_by_another_revision(|project| {
        project.replace(STACK, TODAYS_LINE, OLD_LINE);
        project.replace(STACK, "discard the top item\n", "throw it away\n");
    })
}

fn todays(path: &str) -> String {
    std::fs::read_to_string(own(path)).unwrap()
}

#[test]
fn a_project_from_between_releases_upgrades_by_its_own_base_or_by_its_history() {
    let project = behind();
    project.run(&["upgrade"]).exits(0).says("upgraded from 0.2.9").says(&format!("updated   {STACK}"));
    assert!(project.text(STACK) == todays(STACK) && project.text(VERSION_FILE).contains("\nurl ../tool\n"));
    assert!(!project.text(VERSION_FILE).contains("revision old"));

    // Before projects kept a base, they had no benchmarks either.
    let project = written_by_another_revision(|project| {
        project.replace(STACK, TODAYS_LINE, OLD_LINE);
        project.shell("rm -r benches scripts/install-bootstrap.sh").exits(0);
    });
    project.git(&["rm", "-q", ".forthstrap-base.tar.gz"]);
    project.commit("Lose the base");
    assert!(!project.copy().run(&["upgrade"]).exits(0).says(STACK).err.contains("no longer has"));
    project.write(VERSION_FILE, "version 0.2.9\nsources 1234\n");
    project.commit("Lose the way to it");
    project.run(&["upgrade", "--dry-run"]).complains("the merge starts from release 0.2.0");
}

#[test]
fn the_revision_is_this_tools_own_or_is_asked_for() {
    let project = Folder::empty();
    let warned = project.run(&["init", "."]).exits(0).err.contains("add the line `revision COMMIT`");
    let revision = env!("FORTHSTRAP_REVISION");
    assert_eq!(
        (warned, project.text(VERSION_FILE).contains("\nrevision ")),
        (revision.is_empty(), !revision.is_empty())
    );
    project.write(VERSION_FILE, project.text(VERSION_FILE) + "revision old\n");
    project.git(&["init", "-q"]);
    project.commit("Start");
    project.run(&["upgrade"]).exits(0);
    assert!(
        project
            .text(VERSION_FILE)
            .contains(&format!("\nrevision {}\n", if warned { "old" } else { revision }))
    );
}

#[test]
fn ci_installs_the_tool_that_the_committed_file_names() {
    let project = Folder::project();
    project.write("mock/cargo", "#!/bin/sh\necho \"$@\"");
    let install = |stamp: &str, variable: &str| {
        project.write(VERSION_FILE, stamp);
        project.shell(&format!("chmod +x mock/cargo; PATH=$PWD/mock:$PATH FORTHSTRAP_GIT={variable} sh scripts/install-bootstrap.sh"))
    };
    install("revision abc\r\nurl ../tool\r\n", "").exits(0).says("--git ../tool --rev abc forthstrap");
    install("revision abc\n", "../other").exits(0).says("--git ../other --rev abc");
    install("revision abc\n", "").exits(2).complains("'url URL'");
    install("url ../tool\n", "").exits(2).complains("'revision COMMIT'");
}

#[test]
fn lines_that_the_merge_does_not_touch_keep_their_bytes() {
    let project = written_by_another_revision(|project| {
        project.replace(STACK, TODAYS_LINE, OLD_LINE);
        project.replace("scripts/ci.sh", "set -u", "set -eu");
        project.replace(".gitignore", "/kept/\n", "");
        project.write("tests/forth/keys.in", "old");
    });
    let edit = |text: &str| {
        let text = text.replacen("\n\n", "\r\n\n", 1);
        [b"\xEF\xBB\xBF", text.as_bytes()]
            .concat()
            .split(|&byte| byte == b'T')
            .collect::<Vec<_>>()
            .join(&0xC9)
    };
    project.write(STACK, edit(&project.text(STACK)));
    project.replace("scripts/ci.sh", "summary.\n", "summary.\r\n");
    project.write(".gitignore", project.text(".gitignore") + "Icon\r\r\nlast");
    let keys = std::fs::read(own("tests/forth/keys.in")).unwrap();
    project.write("tests/forth/keys.in", keys.strip_suffix(b"\n").unwrap_or(&keys));
    project.commit("Save them oddly");
    assert!(!project.run(&["upgrade"]).exits(0).out.contains("keys.in"));
    assert!(project.read(STACK) == edit(&todays(STACK)));
    assert_eq!(
        project.text("scripts/ci.sh"),
        todays("template/scripts/ci.sh").replacen("summary.\n", "summary.\r\n", 1)
    );
    assert_eq!(project.text(".gitignore"), todays("template/gitignore.txt") + "Icon\r\r\nlast");
}

#[test]
fn changes_that_touch_are_both_kept_if_they_are_to_different_definitions() {
    let start = behind();
    let upgraded = |edit: &dyn Fn(&str) -> String| {
        let project = start.copy();
        project.write(STACK, edit(&project.text(STACK)));
        project.commit("Edit");
        (project.run(&["upgrade"]).status, project.text(STACK) == edit(&todays(STACK)))
    };
    assert_eq!(upgraded(&|text| format!("{text}: mine\n   1 ;\n")), (0, true));
    assert_eq!(upgraded(&|text| text.replace("rot >r rot r> ;", "3 roll 3 roll ;")), (0, true));
    assert_eq!(
        upgraded(&|text| text.replace("code swap ", "code mine next, end-code\ncode swap ")),
        (0, true)
    );
    assert_eq!(upgraded(&|text| format!("{text}: 2over 1 ;\n")).0, 1);

    let project = written_by_another_revision(|project| {
        project.replace("stage0/kernel/memory.fs", "z d pop,  y d pop,", "z d pop, y d pop,")
    });
    project.replace("stage0/kernel/memory.fs", "w z tos mul,", "w tos z mul,");
    project.commit("Edit the next line of one word");
    project.run(&["upgrade"]).exits(1);
}

#[test]
fn git_knows_of_each_conflict_and_a_change_follows_a_renamed_file() {
    let start = behind();
    let project = start.copy();
    project.git(&["mv", STACK, "stage0/stacks.fs"]);
    project.commit("Rename");
    project.run(&["upgrade"]).exits(0).says(&format!("stage0/stacks.fs  (which was {STACK})"));
    assert!(project.text("stage0/stacks.fs") == todays(STACK) && !project.path(STACK).exists());

    let project = start.copy();
    project.git(&["rm", "-q", STACK]);
    project.commit("Remove");
    project.run(&["upgrade"]).exits(1).says(&format!("conflict  {STACK}"));
    assert!(project.git(&["status", "--short"]).contains(&format!("DU {STACK}")));

    let top = Folder::empty();
    top.shell(&format!("git init -q && cp -a '{}' sub && rm -rf sub/.git", start.path(".").display()))
        .exits(0);
    let path = format!("sub/{STACK}");
    top.replace(&path, OLD_LINE, "my own ;");
    top.commit("Start");
    top.run(&["-C", "sub", "upgrade"]).exits(1);
    assert!(top.git(&["status", "--short"]).contains(&format!("UU {path}")));
    top.git(&["checkout", "--theirs", &path]);
    assert_eq!(top.text(&path), todays(STACK));
}

#[test]
fn a_file_of_the_users_that_the_template_now_has_too_is_a_conflict() {
    let project = old_project(&RELEASES[1], |project| {
        project.write("benches/sieve.fs", "1 .\n");
        project.write("README.md", "Mine\n");
    });
    project.run(&["upgrade"]).exits(1).says("benches/sieve.fs");
    assert!(project.text("benches/sieve.fs").contains("<<<<<<<"));
    assert_eq!(project.text("README.md"), "Mine\n");
}

#[test]
fn new_files_are_staged_and_an_untracked_file_matters_only_where_one_would_go() {
    let project = old_project(&RELEASES[0], |_| {});
    project.write("notes.txt", "mine");
    project.write("benches/sieve.fs", Folder::project().text("benches/sieve.fs"));
    project.run(&["upgrade", "--dry-run"]).exits(2).complains("benches/sieve.fs, or is told");
    project.shell("rm -r benches && bootstrap upgrade && bootstrap all").exits(0);
    project.git(&["commit", "-qam", "Upgrade"]);
    assert_eq!(project.git(&["status", "--short"]), "?? notes.txt\n");
}

#[test]
fn the_error_of_a_build_that_fails_afterwards_comes_before_the_changed_words() {
    let project = old_project(&RELEASES[0], |_| {});
    project.run(&["upgrade"]).exits(0);
    project.replace("stage0/system/extras.fs", "\n", "\n: mine no-such-word ;\n");
    let outcome = project.run(&["all"]).exits(2).complains("these words differ");
    assert!(outcome.err.starts_with("error: stage0/system/extras.fs:2: undefined word"), "{}", outcome.err);
}

#[test]
fn the_workflow_installs_the_rust_that_the_tool_needs() {
    let project = Folder::project();
    project.write("mock/rustup", "#!/bin/sh\necho \"$@\"");
    let workflow = project.text(".github/workflows/bootstrap.yml");
    let script = workflow.split_once("run: |\n").unwrap().1.split_once("\n\n").unwrap().0;
    let rust = env!("CARGO_PKG_RUST_VERSION");
    let outcome =
        project.shell(&format!("chmod +x mock/rustup; PATH=$PWD/mock:$PATH GITHUB_ENV=env\n{script}"));
    outcome.exits(0).says(&format!("toolchain install {rust} "));
    assert_eq!(project.text("env"), format!("RUSTUP_TOOLCHAIN={rust}\n"));
}

#[test]
fn a_sparse_checkout_that_lacks_some_of_its_files_is_refused() {
    let project = old_project(&RELEASES[1], |_| {});
    project.shell("git sparse-checkout init --cone && git sparse-checkout set stage0 stage1 stage2").exits(0);
    project.run(&["upgrade"]).exits(2).complains("git sparse-checkout disable");
}
