//! `log` and `diff` in repositories as people really have them.

use crate::common::*;
use std::collections::BTreeSet;

fn logged(outcome: Outcome) -> Vec<String> {
    let report = outcome.exits(0).json();
    report["commits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|commit| commit["commit"].as_str().unwrap().into())
        .collect()
}

/// git with an identity, whose failure is no fault.
fn try_git(folder: &Folder, command: &str) -> Outcome {
    folder.shell(&format!("git -c user.name=test -c user.email=test@example.com {command}"))
}

/// The folder of the only project in a commit, and its system.
fn project_in(repository: &Folder, commit: &str) -> Option<(String, String)> {
    let files = try_git(repository, &format!("ls-tree -r {commit}")).out;
    let (entry, path) = files.lines().find(|line| line.ends_with(SYSTEM))?.split_once('\t')?;
    Some((path.strip_suffix(SYSTEM)?.into(), entry.into()))
}

fn change_at_random(repository: &Folder, random: &mut fastrand::Rng, number: usize) {
    let (folder, _) = project_in(repository, "HEAD").unwrap();
    let current = repository.git(&["branch", "--show-current"]);
    let branch = random
        .choice(["b0", "b1", "b2"].into_iter().filter(|name| *name != current.trim()).collect::<Vec<_>>())
        .unwrap();
    let command = match random.u8(..13) {
        0..3 => {
            repository.write(&format!("{folder}{SYSTEM}"), [0, random.u8(..4)]);
            "commit -qam image".into()
        }
        3 => format!("commit -qm other{number} --allow-empty"),
        4 | 5 | 9 => {
            repository.git(&["checkout", "-q", branch]);
            format!("commit -qm visit{number} --allow-empty")
        }
        6 | 7 | 10 | 11 => format!(
            "merge -q --no-edit --no-ff {} {branch}",
            ["-X theirs", "-X ours", "-s ours"][random.usize(..3)]
        ),
        8 => "revert --no-edit HEAD".into(),
        _ => {
            repository.git(&["mv", &folder, &format!("moved {number}")]);
            "commit -qm move".into()
        }
    };
    let outcome = try_git(repository, &command);
    let projects = repository.git(&["ls-files"]).matches(SYSTEM).count();
    if outcome.status != 0 || projects != 1 {
        repository.git(&["reset", "-q", "--hard", if outcome.status == 0 { "HEAD^" } else { "HEAD" }]);
    }
}

#[test]
fn log_is_a_plain_walk_of_any_repository() {
    let mut merges = 0;
    let seeds = sample(0..8, 4);
    for &seed in &seeds {
        let repository = Folder::empty();
        let random = &mut fastrand::Rng::with_seed(seed);
        repository.write("first/stage0/kernel.fs", "\\ a project");
        repository.write(&format!("first/{SYSTEM}"), [0, 9]);
        repository.git(&["init", "-q", "-b", "b0"]);
        repository.commit("Start");
        repository.git(&["branch", "b1"]);
        repository.git(&["branch", "b2"]);
        for number in 0..40 {
            change_at_random(&repository, random, number);
        }

        let system = |commit: &str| project_in(&repository, commit).map(|(_, system)| system);
        let commits = repository.git(&["rev-list", "--date-order", "HEAD"]);
        let expected: Vec<_> =
            commits.lines().filter(|commit| system(commit) != system(&format!("{commit}^"))).collect();
        let (folder, _) = project_in(&repository, "HEAD").unwrap();
        assert_eq!(
            logged(repository.run(&["-C", &folder, "log", "--format", "json"])),
            expected,
            "seed {seed}"
        );
        merges += repository.git(&["rev-list", "--merges", "HEAD"]).lines().count();

        // As in a hook of a linked worktree.
        repository.git(&["worktree", "add", "-q", "--detach", "linked"]);
        let hook = format!(
            "cd 'linked/{folder}' && GIT_DIR=$(git rev-parse --absolute-git-dir) bootstrap log --format json"
        );
        assert_eq!(logged(repository.shell(&hook)), expected, "seed {seed}");
    }
    assert!(merges > seeds.len(), "{merges}");
}

/// `main` and `topic` have each added a word since they parted.
fn parted() -> Folder {
    let project = Folder::repository();
    project.git(&["checkout", "-q", "-b", "topic"]);
    project.extend_kernel(": -topical 1 ;");
    project.build_and_commit("Add: topical");
    project.git(&["checkout", "-q", "main"]);
    project.write("stage0/bootstrap.fs", project.text("stage0/bootstrap.fs") + ": mainly\u{202E} 2 ;\n");
    project.build_and_commit("Add mainly");
    project
}

#[test]
fn revisions_and_options_are_read_as_git_reads_them() {
    let project = parted();
    let changes = |arguments: &[&str]| -> BTreeSet<String> {
        let out = project.run(&[&["diff", "--stat"], arguments].concat()).exits(1).out;
        let rows = out.lines().map(|line| line.split_whitespace().take(2).collect::<Vec<_>>().join(" "));
        rows.filter(|row| row.starts_with("added") || row.starts_with("removed")).collect()
    };
    let both = ["added -topical", "removed mainly\\xE2\\x80\\xAE"].map(String::from);
    assert_eq!(changes(&["main..topic"]), both.clone().into());
    assert_eq!(changes(&["...topic"]), [both[0].clone()].into());
    assert_eq!(changes(&[":/Add mainly", ":/Add: top"]), both.clone().into());
    assert_eq!(changes(&["HEAD", "topic^{/Add: top}:stage2/system.bin"]), both.clone().into());
    project.run(&["diff", "main..nonesuch"]).exits(2).complains("unknown revision nonesuch");

    try_git(&project, "merge topic").exits(1);
    assert_eq!(changes(&[":2:stage2/system.bin", ":3:stage2/system.bin"]), both.into());
    project.git(&["merge", "--abort"]);
    project.git(&["merge", "-q", "--no-edit", "-X", "ours", "topic"]);
    assert_eq!(project.run(&["log", "-n1", "-C."]).exits(0).out.lines().count(), 1);
    for arguments in [&["log", "-topical"][..], &["log", "-n9", "--", "-topical"]] {
        project.run(arguments).exits(0).says("+-topical").says("Add: topical");
    }
}

#[test]
fn diff_follows_a_project_that_has_moved() {
    let project = parted();
    project.shell("mkdir sub && git mv stage0 stage1 stage2 SHA256SUMS sub").exits(0);
    project.run(&["-C", "sub", "diff"]).exits(0);
    project.commit("Move");
    project.run(&["-C", "sub", "diff", "HEAD~1"]).exits(0);
    project
        .run(&["-C", "sub", "diff", "HEAD~2"])
        .exits(1)
        .says("added   mainly")
        .says("stage0/bootstrap.fs:");
}

#[test]
fn what_git_has_only_a_name_for_is_an_error_that_says_what_to_run() {
    let project = parted();
    project.git(&["config", "uploadpack.allowFilter", "true"]);
    project.shell("git clone -q --filter=blob:none \"file://$PWD\" partial && git -C partial remote set-url origin /nowhere").exits(0);
    for arguments in [&["log"][..], &["diff", "HEAD~1"]] {
        let outcome =
            project.run(&[&["-C", "partial"], arguments].concat()).exits(2).complains("partial clone");
        assert_eq!(outcome.complains("git fetch").out, "");
    }
    project.shell("rm -rf partial").exits(0);
    project.write(
        SYSTEM,
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 9\n", "0".repeat(64)),
    );
    project.commit("Keep the system in LFS");
    for arguments in
        [&["log"][..], &["diff", "HEAD~1", "HEAD"], &["run", "-e", "1"], &["verify"], &["disasm", SYSTEM]]
    {
        project.run(arguments).exits(2).complains("Git LFS pointer").complains("git lfs pull");
    }
    project.run(&["all"]).exits(0);
}

#[test]
fn a_newer_gforth_s_report_gives_the_place_and_the_text() {
    let project = Folder::built();
    let report = "\\nin file included from *OS command line*:-1\\n./stream.fs:9:5: \\033[31merror: Undefined word\\033[0m\\n\
                  1 >>>oops<<<\\nBacktrace:\\n./stream.fs:3:1:  0 $7F00 throw\\n";
    project.write("bin/gforth", format!("#!/bin/sh\nprintf '{report}' >&2; exit 1"));
    let outcome = project.shell("chmod +x bin/gforth && PATH=$PWD/bin:$PATH bootstrap verify --host gforth");
    outcome.exits(2).complains("stage0/assembler.fs:4: Undefined word: oops");
}
