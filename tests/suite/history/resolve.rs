//! `resolve`, with the real git.

use crate::common::*;

/// Runs a script in which any editor fails, and git's committer differs from every author.
fn sh(folder: &Folder, script: &str) -> Outcome {
    let settings =
        "export GIT_EDITOR=false GIT_COMMITTER_NAME=other GIT_AUTHOR_NAME=other EMAIL=other@example.com";
    folder.shell(&format!("{settings}\n{script}"))
}

fn add_word(project: &Folder, chapter: &str, name: &str) {
    let path = format!("stage0/{chapter}.fs");
    project.write(&path, format!("{}: {name} 1 ;\n", project.text(&path)));
}

/// `main` has changed the kernel, and `topic`, which is checked out, has these commits in other files.
fn branches(subjects: &[&str]) -> Folder {
    let project = Folder::repository();
    project.git(&["branch", "topic"]);
    add_word(&project, "kernel/stack", "from-main");
    project.build_and_commit("On main");
    project.git(&["checkout", "-q", "topic"]);
    for (index, subject) in subjects.iter().enumerate() {
        add_word(&project, "kernel/memory", &format!("word-{index}"));
        project.build_and_commit(subject);
    }
    project
}

fn log(project: &Folder, range: &str) -> String {
    project.git(&["log", "--format=%an %ae %aI%n%B", range])
}

fn is_finished(project: &Folder) -> bool {
    project.git(&["status"]).ends_with("\nnothing to commit, working tree clean\n")
        && !project.git(&["status"]).contains("rebase")
}

#[test]
fn every_kind_of_stop_is_finished_with_authors_and_messages_kept() {
    let start = branches(&["First\n\n#12 is a line, and no comment", "Second", "# Third"]);
    let history = log(&start, "main..topic");
    for command in [
        "git rebase main",
        "git rebase --apply main",
        "git checkout -q -b picks main && git cherry-pick main..topic",
        "git format-patch -q -o .git/patches main && git checkout -q -b patches main && git am -3 .git/patches/*",
    ] {
        let project = start.copy();
        sh(&project, &format!("{command} || bootstrap resolve"))
            .exits(0)
            .says("Second\n")
            .says("is finished");
        assert!(is_finished(&project), "{command}");
        assert_eq!(log(&project, "main.."), history, "{command}");
        project.run(&["verify", "main.."]).exits(0).says("3 of 3");
    }
    sh(&start, "git merge main -m '#7 Join' || bootstrap resolve").exits(0).says("the merge is finished");
    assert_eq!(start.git(&["log", "-1", "--format=%B"]), "#7 Join\n\n");
    sh(&start, "git revert --no-edit HEAD~1 HEAD~2 || bootstrap resolve")
        .exits(0)
        .says("the revert is finished");
    start.run(&["verify", "main.."]).exits(0).says("6 of 6");
    start.forth("[defined] word-0 . [defined] word-1 . from-main .").prints("-1 0 1 ");
    start.run(&["resolve"]).exits(2).complains("no merge, rebase, cherry-pick or revert is in progress");
}

#[test]
fn a_stale_commit_is_mended_and_one_that_only_caught_up_is_dropped() {
    let start = branches(&["First"]);
    add_word(&start, "system/extras", "forgotten");
    start.commit("Forget the images");
    start.build_and_commit("Catch up");
    add_word(&start, "system/extras", "last");
    start.commit("Forget again");
    for command in ["git rebase main", "git checkout -q -b picks main && git cherry-pick main..topic"] {
        let project = start.copy();
        sh(&project, &format!("{command} || bootstrap resolve")).exits(0);
        project.run(&["verify", "main.."]).exits(0).says("3 of 3");
        assert_eq!(
            project.git(&["log", "--format=%s", "main.."]),
            "Forget again\nForget the images\nFirst\n"
        );
        assert!(is_finished(&project));
    }
    sh(&start, "git rebase --empty=drop --exec 'bootstrap resolve --amend' HEAD~3 || bootstrap resolve")
        .exits(0);
    start.run(&["verify", "main.."]).exits(0);
}

#[test]
fn another_conflict_or_a_failed_build_leaves_git_as_it_was() {
    let project = branches(&["First"]);
    add_word(&project, "kernel/stack", "from-topic");
    project.build_and_commit("Clash");
    project
        .write("stage0/kernel/memory.fs", project.text("stage0/kernel/memory.fs") + ": user from-topic ;\n");
    project.build_and_commit("Use it");
    let tip = project.git(&["rev-parse", "HEAD"]);
    let outcome = sh(&project, "git rebase main || bootstrap resolve").exits(1);
    outcome.complains(" Clash: there is a conflict in stage0/kernel/stack.fs");
    let state = || (project.git(&["ls-files", "--stage"]), project.files("stage1 .git/rebase-merge"));
    let before = state();
    project.run(&["resolve"]).exits(1);
    assert!(state() == before && !project.text(".git/rebase-merge/git-rebase-todo").contains("exec"));

    let outcome =
        sh(&project, "git checkout --ours stage0/kernel/stack.fs && git add stage0 && bootstrap resolve");
    outcome.exits(1).says("dropped").complains(" Use it: it does not build: stage0/kernel/memory.fs:");
    let aborted = project.copy();
    aborted.git(&["rebase", "--abort"]);
    assert!(aborted.git(&["rev-parse", "HEAD"]) == tip && is_finished(&aborted));

    project.replace("stage0/kernel/memory.fs", "user from-topic", "user from-main");
    sh(&project, "bootstrap resolve")
        .exits(1)
        .complains("memory.fs has edits that are not part of the commit");
    sh(&project, "git add stage0 && bootstrap resolve").exits(0);
    project.run(&["verify", "main.."]).exits(0).says("2 of 2");
}

#[test]
fn a_merge_is_built_from_what_is_staged_and_its_hooks_run() {
    let project = branches(&["First"]);
    sh(&project, "git merge --no-edit main").exits(1);
    add_word(&project, "system/extras", "unstaged");
    project.write("notes", "untracked");
    project.shell("printf '#!/bin/sh\necho not today >&2; exit 1' >.git/hooks/pre-merge-commit && chmod +x .git/hooks/pre-merge-commit");
    sh(&project, "bootstrap resolve").exits(1).complains("not today");
    sh(&project, "rm .git/hooks/pre-merge-commit && bootstrap resolve").exits(0);
    project.run(&["verify", "HEAD"]).exits(0);
    assert_eq!(project.git(&["status", "--short"]), " M stage0/system/extras.fs\n?? notes\n");
    assert_eq!(project.git(&["log", "-1", "--format=%B"]), "Merge branch 'main' into topic\n\n");
}

#[test]
fn conflicts_with_no_commit_to_make_are_only_staged() {
    let project = branches(&["First"]);
    let tip = project.git(&["rev-parse", "HEAD"]);
    sh(&project, "git merge --squash main || bootstrap resolve").exits(0).says("the commit is yours to make");
    assert_eq!(project.git(&["rev-parse", "HEAD"]), tip);
    project.run(&["verify"]).exits(0);
}

#[test]
fn the_users_own_stops_are_not_passed() {
    let start = branches(&["First", "Second", "Third"]);
    let rebase = |edit: &str| {
        let project = start.copy();
        project.write(
            ".git/edit",
            format!("#!/bin/sh\nawk '{edit} {{print}}' \"$1\" >.git/new && mv .git/new \"$1\""),
        );
        let outcome =
            sh(&project, "GIT_SEQUENCE_EDITOR='sh .git/edit' git rebase -i main || bootstrap resolve");
        (project, outcome)
    };
    let subject = |project: &Folder| project.git(&["log", "-1", "--format=%an %s"]);
    for (edit, stop, last) in [
        ("/Second/ {$1 = \"edit\"}", "at your `edit ", "test Second\n"),
        ("/Third/ {print \"break\"}", "at your `break`", "test Second\n"),
        ("/Second/ {$1 = \"reword\"}", "opens your editor", "test First\n"),
        ("/First/ {$1 = \"reword\"}", "opens your editor", "test On main\n"),
    ] {
        let (project, outcome) = rebase(edit);
        outcome.exits(0).says(stop);
        sh(&project, "bootstrap resolve");
        assert_eq!(subject(&project), last, "{edit}");
        // A reword that clashes stops once for the images, and once more for its editor.
        let onward = "GIT_EDITOR=true git rebase --continue || bootstrap resolve";
        sh(&project, &format!("{onward}; if [ -d .git/rebase-merge ]; then {onward}; fi")).exits(0);
        project.run(&["verify", "main.."]).exits(0).says("3 of 3");
        assert!(is_finished(&project), "{edit}");
    }
    let (project, outcome) = rebase("/Third/ {print \"exec false\"}");
    outcome.exits(1).complains("stopped at your `exec false`");
    assert_eq!(subject(&project), "test Second\n");

    let (project, outcome) = rebase("/Second/ {$1 = \"squash\"} /Third/ {$1 = \"fixup\"}");
    outcome.exits(0);
    project.run(&["verify", "main.."]).exits(0).says("1 of 1");
    assert_eq!(project.git(&["log", "-1", "--format=%B"]), "First\n\nSecond\n\n");
}

#[test]
fn random_branches_end_as_gits_own_merge_of_the_sources_with_fresh_images() {
    const CHAPTERS: [&str; 6] =
        ["kernel/stack", "kernel/memory", "system/extras", "kernel/double", "system/double", "system/tools"];
    for seed in sample(0..4, 4) {
        let mut random = fastrand::Rng::with_seed(seed);
        let top = Folder::empty();
        let inside = if seed % 2 == 0 { "." } else { "a forth" };
        let project = format!("repo/{inside}");
        sh(&top, &format!("git init -q -b main repo && bootstrap init '{project}' 2>&1")).exits(0);
        let commit = |subject: &str, builds: bool| {
            let build = if builds { "bootstrap all" } else { "true" };
            sh(&top, &format!("cd '{project}' && {build} && git add -A && git commit -qm {subject}"))
                .exits(0);
        };
        commit("Start", true);
        sh(&top, "git -C repo branch topic").exits(0);
        for (side, branch) in ["main", "topic"].into_iter().enumerate() {
            sh(&top, &format!("git -C repo checkout -q {branch}")).exits(0);
            for index in 0..random.usize(2..5) {
                let path = format!("{project}/stage0/{}.fs", CHAPTERS[3 * side + random.usize(..3)]);
                let line = if index > 0 && random.u8(..4) == 0 { "\\" } else { ":" };
                top.write(&path, format!("{}{line} {branch}-{index} {} ;\n", top.text(&path), random.u8(..)));
                commit(&format!("{branch}-{index}"), side == 0 || index == 0 || random.u8(..4) > 0);
            }
        }
        let merged = sh(&top, "git -C repo merge-tree --write-tree main topic").out;
        let linked =
            "git -C repo checkout -q main && git -C repo worktree add -q ../linked topic && cd linked";
        let enter = if seed < 2 { "cd repo" } else { linked };
        // From the top of the work tree, which need not be in the project.
        let operation = if seed == 3 { "git merge --no-edit main" } else { "git rebase main" };
        let range = if seed == 3 { "HEAD" } else { "main..topic" };
        let script = format!(
            "{enter} && {{ {operation} || bootstrap resolve; }} && cd '{inside}' && bootstrap verify {range} && \
             git diff --quiet {} HEAD -- stage0 tests && test -z \"$(git status --short)\"",
            merged.lines().next().unwrap()
        );
        sh(&top, &script).exits(0).says("rebuilt");
    }
}

#[test]
fn an_edit_that_had_a_conflict_is_amended_as_any_other() {
    let project = branches(&["First", "Second"]);
    let script = "GIT_SEQUENCE_EDITOR='sed -i.old 1s/pick/edit/' git rebase -i main || bootstrap resolve";
    sh(&project, script).exits(0).says("stopped at your `edit");
    add_word(&project, "kernel/double", "afterthought");
    sh(&project, "bootstrap all && git add -A && bootstrap resolve")
        .exits(2)
        .complains("git rebase --continue");
    sh(&project, "GIT_EDITOR=: git rebase --continue || bootstrap resolve").exits(0);
    project.run(&["verify", "main.."]).exits(0).says("2 of 2");
}

#[test]
fn a_fixup_keeps_the_whole_message() {
    let project = branches(&["#1 First\n\n#11 fixed", "#2 Second", "#3 Third"]);
    let script = "GIT_SEQUENCE_EDITOR='sed -i.old 2,3s/pick/fixup/' git rebase -i main || bootstrap resolve";
    sh(&project, script).exits(0).says("is finished");
    assert_eq!(project.git(&["log", "--format=%B", "main.."]), "#1 First\n\n#11 fixed\n\n");
    project.run(&["verify", "main.."]).exits(0).says("1 of 1");
}

#[test]
fn a_later_pick_is_mended_if_it_is_stale_and_named_if_it_is_broken() {
    let start = branches(&["First"]);
    add_word(&start, "kernel/double", "unbuilt");
    start.commit("Stale");
    let patches =
        "git format-patch -q -o .git/patches main && git checkout -q -b new main && git am -3 .git/patches/*";
    let picks = "git checkout -q -b new main && git cherry-pick main..topic";
    for (command, name) in [(patches, "am"), (picks, "cherry-pick")] {
        let project = start.copy();
        let outcome = sh(&project, &format!("{command} || bootstrap resolve")).exits(0);
        outcome.says(" First\n").says(" Stale\n").says(&format!("the {name} is finished"));
        project.run(&["verify", "main.."]).exits(0).says("2 of 2");
    }
    add_word(&start, "kernel/double", "broken oops");
    start.commit("Broken");
    sh(&start, &format!("{picks} || bootstrap resolve"))
        .exits(1)
        .complains("Broken does not build")
        .complains("git reset --keep");
    assert!(is_finished(&start));
}

#[test]
fn the_conflict_of_an_autostash_is_settled_too() {
    let project = branches(&["First"]);
    add_word(&project, "kernel/double", "unsaved");
    sh(&project, "bootstrap all; git rebase --autostash main; bootstrap resolve")
        .exits(0)
        .says("git stash drop");
    assert_eq!(project.git(&["ls-files", "--unmerged"]), "");
    project.forth("unsaved from-main + .").prints("2 ");
}

#[test]
fn a_step_that_a_hook_refuses_is_left_as_it_was_and_can_be_done_again() {
    let start = branches(&["First\n\n#12 stays", "Second"]);
    let refuse = "printf '#!/bin/sh\necho not today >&2; exit 1' >.git/hooks/prepare-commit-msg; chmod +x .git/hooks/*msg";
    for command in ["git rebase main", "git checkout -q -b picks main && git cherry-pick main..topic"] {
        let project = start.copy();
        sh(&project, &format!("{command}; {refuse}; bootstrap resolve")).exits(1).complains("not today");
        sh(&project, "rm .git/hooks/prepare-commit-msg; bootstrap resolve").exits(0);
        assert_eq!(log(&project, "main.."), log(&start, "main.."), "{command}");
        project.run(&["verify", "main.."]).exits(0).says("2 of 2");
    }
}

#[test]
fn a_pick_that_a_file_stood_in_the_way_of_is_not_lost() {
    let project = branches(&["First"]);
    project.write("notes", "committed");
    project.commit("Notes");
    let picks = "git checkout -q -b picks main && git cherry-pick main..topic";
    sh(&project, &format!("{picks}; echo mine >notes; bootstrap resolve"))
        .exits(1)
        .complains(" Notes: git: ");
    sh(&project, "rm notes; bootstrap resolve").exits(0);
    assert_eq!(project.git(&["log", "--format=%s", "main.."]), "Notes\nFirst\n");
}

#[test]
fn a_project_outside_the_sparse_checkout_is_rebuilt_too() {
    let top = Folder::empty();
    let change = |chapter: &str| {
        format!(
            "for name in in out; do echo ': of-{chapter} 1 ;' >>$name/stage0/kernel/{chapter}.fs; bootstrap -C $name all; done
             git add -A; git commit -qm {chapter}"
        )
    };
    let script = format!(
        "set -e; git init -q -b main; bootstrap init in; bootstrap init out; {}; git branch topic; {}; git checkout -q topic; {}
         git sparse-checkout init --cone; git sparse-checkout set in; git rebase main || bootstrap resolve
         test ! -e out/stage2/system.bin; git sparse-checkout disable; bootstrap -C in verify; bootstrap -C out verify",
        change("double"),
        change("stack"),
        change("memory")
    );
    sh(&top, &script).exits(0).says("the rebase is finished");
}

#[test]
fn the_exec_lines_of_the_user_see_fresh_images_and_so_does_a_commit_from_before_the_first_stop() {
    let project = branches(&[]);
    add_word(&project, "system/extras", "forgotten");
    project.commit("Stale");
    add_word(&project, "kernel/memory", "built");
    project.build_and_commit("Built");
    add_word(&project, "system/extras", "forgotten-again");
    project.commit("Stale again");
    let list = "GIT_SEQUENCE_EDITOR='sed -i.old 2d' git rebase -i --exec 'bootstrap verify' main";
    sh(&project, &format!("{list} || bootstrap resolve")).exits(0).says("is finished");
    project.run(&["verify", "main.."]).exits(0).says("3 of 3");
}

#[test]
fn ctrl_c_in_a_hook_leaves_the_step_to_be_done_again_with_its_note() {
    let project = branches(&["First"]);
    let hook = "#!/bin/sh\nrm \"$0\"; kill -INT $(cat .git/tool) $PPID";
    project.write(".git/hooks/post-commit", hook);
    let setup = "chmod +x .git/hooks/post-commit; git notes add -m Noted; git config notes.rewriteRef refs/notes/commits";
    sh(&project, &format!("{setup}; git rebase main; echo $$ >.git/tool; exec bootstrap resolve"))
        .exits(1)
        .complains("interrupted");
    sh(&project, "bootstrap resolve").exits(0).says("rebuilt");
    assert_eq!(project.git(&["log", "--format=%s %N", "main.."]), "First Noted\n\n");
}

#[test]
fn a_pick_that_makes_no_commit_leaves_no_list_of_conflicts_in_the_message() {
    let project = branches(&["First"]);
    sh(&project, "git checkout -q main && git cherry-pick -n topic || bootstrap resolve").exits(0);
    assert_eq!(project.text(".git/MERGE_MSG"), "First\n");
}

/// `topic` has the commits `Same`, whose change `main` has too, and `Next`.
fn with_a_commit_that_main_has() -> Folder {
    let project = branches(&["Same"]);
    add_word(&project, "kernel/double", "next-word");
    project.build_and_commit("Next");
    project.git(&["checkout", "-q", "main"]);
    add_word(&project, "kernel/memory", "word-0");
    project.build_and_commit("Upstream");
    project.git(&["checkout", "-q", "topic"]);
    project
}

#[test]
fn an_empty_commit_that_is_to_be_edited_or_squashed_into_is_left_to_the_user() {
    let start = with_a_commit_that_main_has();
    for change in ["2s/pick/fixup/", "1s/pick/edit/"] {
        let project = start.copy();
        sh(
            &project,
            &format!("GIT_SEQUENCE_EDITOR='sed -i.old {change}' git rebase -i main || bootstrap resolve"),
        )
        .exits(1)
        .complains("Same: nothing is left of it");
        assert_eq!(project.git(&["rev-parse", "HEAD"]), project.git(&["rev-parse", "main"]));
        sh(&project, "git commit -q --allow-empty -C REBASE_HEAD && bootstrap resolve").exits(0);
        assert!(project.git(&["log", "--format=%s", "main.."]).ends_with("Same\n"));
        project.run(&["verify", "main.."]).exits(0);
    }
}

#[test]
fn a_reword_that_a_hook_refuses_is_handed_to_the_user_with_the_images_rebuilt() {
    let project = branches(&["First"]);
    add_word(&project, "system/extras", "forgotten");
    project.commit("Stale");
    project.write(".git/hooks/pre-commit", "#!/bin/sh\nbootstrap verify --staged\n");
    let rebase =
        "chmod +x .git/hooks/pre-commit; GIT_SEQUENCE_EDITOR='sed -i.old 2s/pick/reword/' git rebase -i main";
    sh(&project, &format!("{rebase} || bootstrap resolve --edit")).exits(1).complains("`git commit --amend`");
    sh(&project, "git commit -q --amend -m Reworded && bootstrap resolve").exits(0);
    assert_eq!(project.git(&["log", "--format=%s", "main.."]), "Reworded\nFirst\n");
}

#[test]
fn a_fixup_that_undoes_its_commit_gets_advice_that_works() {
    let project = branches(&["First"]);
    project.git(&["revert", "-n", "HEAD"]);
    project.commit("fixup! First");
    let stop = sh(&project, "GIT_SEQUENCE_EDITOR=: git rebase -i --autosquash main || bootstrap resolve");
    assert!(!stop.exits(1).complains("`git commit --amend --allow-empty`").err.contains("hook"));
    sh(&project, "git commit -q --amend --allow-empty --no-edit && bootstrap resolve").exits(0);
    assert!(is_finished(&project));
}

#[test]
fn the_images_of_a_project_that_has_moved_are_to_be_removed() {
    let project = branches(&["First"]);
    let moving = "git checkout -q main && mkdir forth && git mv $(git ls-tree --name-only HEAD) forth";
    sh(&project, &format!("{moving} && git commit -q -m Move && git checkout -q topic")).exits(0);
    sh(&project, "git rebase main || bootstrap resolve").exits(1).complains("remove them with `git rm`");
    sh(&project, "git rm -q $(git diff --name-only --diff-filter=U) && bootstrap resolve").exits(0);
    project.run(&["-C", "forth", "verify", "main.."]).exits(0);
}

#[test]
fn a_chain_of_squashes_goes_on_after_the_user_has_amended_its_commit() {
    let project = branches(&["First"]);
    project.git(&["revert", "-n", "HEAD"]);
    project.commit("fixup! First");
    add_word(&project, "kernel/double", "later");
    project.build_and_commit("squash! First\n\nMore words");
    sh(&project, "GIT_SEQUENCE_EDITOR=: git rebase -i --autosquash main || bootstrap resolve").exits(1);
    sh(&project, "GIT_EDITOR=: git commit -q --amend --allow-empty && bootstrap resolve").exits(0);
    assert_eq!(project.git(&["log", "--format=%B", "main.."]), "First\n\nMore words\n\n");
    project.run(&["verify", "main.."]).exits(0).says("1 of 1");
}
