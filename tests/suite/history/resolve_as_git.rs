//! Holds `resolve` to its rule: each commit is the one that git makes in a copy whose images never conflict.
//!
//! `RESOLVE_SEEDS=100..900 cargo test --test suite resolve_as_git::random` tries other seeds.

use crate::common::*;
use fastrand::Rng;

/// What a user does to a branch, and what the branch and the repository are like.
#[derive(Debug, Default)]
struct Case {
    settings: Vec<&'static str>,
    commits: Vec<(Change, &'static str)>,
    command: String,
    /// A script for `sed` that changes a rebase's todo list.
    todo: String,
    /// Whether the user has an editor that adds a line, and gives `--edit`.
    edits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    /// To the kernel, with its images.
    Built,
    /// To the kernel, without its images.
    Stale,
    /// To a file that no build reads.
    Elsewhere,
    /// To the kernel, and to a file that `main` changes too.
    Clashing,
    /// A built commit on a branch of its own, and the merge of that.
    Merged,
}
use Change::*;

const PLAIN: &str = "Add a word";
const HASH_LINE: &str = "Add a word\n\n#12 is a line\n; and so is this\n";
const MESSAGES: [&str; 9] = [
    PLAIN,
    HASH_LINE,
    "#1 starts the subject",
    "",
    "Größe | `x` <b>\n\nSigned-off-by: Jörg <j@example.com>\n",
    "Spaces  \n\n\n\nand blank lines \n\n",
    "Quote git\n\n# Conflicts:\n#\ta file\n",
    "fixup! Add a word",
    "squash! Add a word\n\n# more\nMore words",
];
const SETTINGS: [&str; 18] = [
    "core.commentChar ';'",
    "core.commentChar auto",
    "core.commentString '//'",
    // With no status, a template has no hash in it.
    "commit.cleanup whitespace && git config commit.status false",
    "commit.cleanup verbatim && git config commit.status false",
    "commit.cleanup strip",
    "commit.cleanup scissors",
    "commit.gpgSign true",
    "commit.verbose true",
    "i18n.commitEncoding ISO-8859-1",
    "i18n.logOutputEncoding ISO-8859-1",
    "log.showSignature true",
    "merge.log true",
    "notes.rewriteRef refs/notes/commits",
    "rebase.abbreviateCommands true",
    "rebase.rescheduleFailedExec true",
    "rerere.enabled true",
    "revert.reference true",
];
const HOOKS: &str = "pre-commit pre-merge-commit prepare-commit-msg commit-msg post-commit post-merge post-rewrite \
                     applypatch-msg pre-applypatch post-applypatch";

/// Every commit of a run has these dates, so that two runs can agree.
const USER: &str = "export GIT_AUTHOR_NAME=user GIT_COMMITTER_NAME=user EMAIL=user@example.com \
                    GIT_AUTHOR_DATE='1700000000 +0100' GIT_COMMITTER_DATE='1700000500 +0200'";

/// Sees an operation through as its user would, who takes their side of a clash and drops what is empty.
const SEE_THROUGH: &str = r#"
for attempt in 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16; do
    if [ -n "$(git ls-files -u clash.txt)" ]; then
        git checkout -q --theirs clash.txt && git add clash.txt
        settle
    elif [ -n "$(git ls-files -u)" ]; then
        settle
    elif [ -n "$staging" ] || ! git status | grep -Eq 'rebas|cherry-pick|[Rr]evert|merging|am session'; then
        exit 0
    elif [ -e .git/MERGE_MSG ] && [ ! -e .git/MERGE_HEAD ] && git diff --quiet HEAD; then
        git "$verb" --skip
    elif tail -n 1 .git/rebase-merge/done | grep -Eq '^(e|edit|b|break)( |$)' || [ -z "$resolve" ]; then
        git "$verb" --continue
    else
        settle
    fi
done
exit 9
"#;

fn start() -> Folder {
    let project = Folder::project();
    project.write("clash.txt", "start\n");
    project.git(&["init", "-q", "-b", "main"]);
    project.build_and_commit("Start");
    project.git(&["branch", "topic"]);
    project.write("clash.txt", "main\n");
    project.write("stage0/kernel/stack.fs", project.text("stage0/kernel/stack.fs") + ": from-main 1 ;\n");
    project.build_and_commit("On main");
    let signing = "ssh-keygen -q -t ed25519 -N '' -f .git/usual && ssh-keygen -q -t ed25519 -N '' -f .git/other && \
                   sed 's/^/user@example.com /' .git/usual.pub .git/other.pub >.git/signers && git config gpg.format ssh && \
                   git config user.signingKey .git/usual && git config gpg.ssh.allowedSignersFile .git/signers";
    project.shell(&format!("git checkout -q topic && {signing}")).exits(0);
    project
}

impl Case {
    fn new(settings: &[&'static str], commits: &[(Change, &'static str)], command: &str) -> Self {
        Self {
            settings: settings.into(),
            commits: commits.into(),
            command: command.into(),
            ..Self::default()
        }
    }

    fn with_todo(self, todo: &str) -> Self {
        Self { todo: todo.into(), ..self }
    }

    fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut case = Self { settings: some_of(random, &SETTINGS, 6), ..Self::default() };
        let kind = random.u8(..12);
        let mut changes = vec![Built, Built, Built, Built, Stale, Elsewhere];
        changes.extend((kind != 11).then_some(Clashing));
        changes.extend((kind < 2).then_some(Merged));
        for _ in 0..random.usize(1..5) {
            case.commits.push((one_of(random, &changes), one_of(random, &MESSAGES)));
        }
        case.commits.insert(random.usize(..2), (Built, one_of(random, &MESSAGES[..3])));
        let mut options = |options: &[&'static str]| some_of(random, options, 4).join(" ");
        let both = ["--signoff", "-S", "-S.git/other"];
        case.command = match kind {
            0 | 1 => format!("git rebase --rebase-merges {} main", options(&both)),
            2..=5 => {
                let own = ["--autosquash", "--committer-date-is-author-date", "--empty=keep", "-Xpatience"];
                let checked = ["--update-refs", "--exec 'echo exec >>.git/hooks.log'"];
                format!("git rebase -i {} main", options(&[&both[..], &own, &checked].concat()))
            }
            6 => format!("git rebase --apply {} main", options(&["--signoff"])),
            7 => {
                let own = ["-x", "--cleanup=strip", "--keep-redundant-commits"];
                let options = options(&[&both[..], &own].concat());
                format!("git checkout -q main && git cherry-pick --allow-empty-message {options} main..topic")
            }
            8 => format!(
                "git checkout -q main && git cherry-pick {} first-built",
                options(&["-x", "--signoff"])
            ),
            9 => {
                let options = options(&["--no-ff", "--log", "-m '#7 Join' -m '; both'"]);
                format!("git merge --no-edit {options} {}", one_of(random, &["main", "signed-tag"]))
            }
            10 => {
                let (options, commits) = (options(&["--signoff"]), one_of(random, &["", "extra"]));
                format!("git revert --no-edit {options} first-built {commits}")
            }
            _ => format!(
                "git format-patch -q -o .git/patches main && git checkout -q main && git am -3 {} .git/patches/*",
                options(&["--signoff", "--keep"])
            ),
        };
        if (2..=5).contains(&kind) {
            case.edits = random.bool();
            let mut commands = vec!["pick", "pick", "edit", "squash", "fixup", "fixup -C", "break;pick"];
            commands.extend(if case.edits { &["reword", "fixup -c"][..] } else { &[] });
            for line in 2..=case.commits.len() {
                let command = one_of(random, &commands).replace(';', "\\\n");
                case.todo += &format!("{line}s/^p[ick]* /{command} /\n");
            }
        }
        case
    }

    /// Makes the branch `topic`. Each commit has a note and a branch, and changes a file of its own.
    fn repository(&self, start: &Folder) -> Folder {
        const CHAPTERS: [&str; 6] = ["memory", "double", "arithmetic", "control", "console", "parsing"];
        let project = start.copy();
        let mut script = format!("set -e\n{USER} GIT_COMMITTER_DATE='1600000500 +0000'\n");
        script += "make() { git add -A && git commit -q --allow-empty-message --cleanup=verbatim \"$@\"; }\n";
        for (index, &(change, message)) in self.commits.iter().enumerate() {
            let ending = if message.is_empty() || message.ends_with('\n') { "" } else { "\n" };
            project.write(&format!(".git/message-{index}"), format!("{message}{ending}"));
            let word = format!("echo ': word-{index} 1 ;' >>stage0/kernel/{}.fs", CHAPTERS[index]);
            let make = format!(
                "make -S -F .git/message-{index} --author 'Jörg <j@example.com>' --date '160000000{index} -0330'"
            );
            script += &match change {
                Built => format!("{word}; bootstrap all; {make}; git tag first-built || true"),
                Stale => format!("{word}; {make}"),
                Elsewhere => format!("echo {index} >file-{index}; {make}"),
                Clashing => format!("{word}; echo {index} >clash.txt; bootstrap all; {make}"),
                Merged => format!(
                    "git checkout -q -b side-{index} main~; {word}; bootstrap all; {make}; git checkout -q topic
                     git merge -q -Xours --no-ff --no-commit side-{index}; bootstrap all; make -m '#3 Merge' -m '# it'"
                ),
            };
            script += &format!("\ngit notes add -m 'note {index}'; git branch at-{index}\n");
        }
        if self.command.contains("revert") {
            script +=
                "echo ': extra 1 ;' >>stage0/system/extras.fs; bootstrap all; make -m Extra; git tag extra
                       echo ': later 1 ;' >>stage0/kernel/stack.fs; bootstrap all; make -m Later\n";
        }
        script += "git tag -s -m 'A tag' signed-tag main\n";
        for setting in &self.settings {
            script += &format!("git config {setting}\n");
        }
        project.write(
            ".git/hook",
            "#!/bin/sh\necho \"${0##*/} $2\" >>.git/hooks.log\ncase $1 in rebase) cat >>.git/hooks.log; esac",
        );
        script += &format!(
            "chmod +x .git/hook; mkdir -p .git/hooks; for name in {HOOKS}; do cp .git/hook .git/hooks/$name; done"
        );
        project.write(".git/todo.sed", &self.todo);
        project.write(".git/editor", "{ echo Edited; cat \"$1\"; } >.git/edited && mv .git/edited \"$1\"");
        project.shell(&script).exits(0);
        project
    }

    /// Runs the command to its end. `resolve` is empty for git alone.
    fn run(&self, project: &Folder, resolve: &str) -> Outcome {
        let verb = ["cherry-pick", "revert", "rebase", "merge", "am"];
        let verb = verb.iter().find(|verb| self.command.contains(&format!("git {verb} "))).unwrap();
        let editor = if self.edits { "sh .git/editor" } else { ":" };
        let staging = if self.command.contains(" -n ") { "yes" } else { "" };
        project.shell(&format!(
            "{USER} GIT_EDITOR='{editor}' GIT_SEQUENCE_EDITOR='sed -i.old -f .git/todo.sed'
             verb={verb} resolve='{resolve}' staging={staging}
             settle() {{ ${{resolve:-git $verb --continue}}; }}
             {}\n{SEE_THROUGH}",
            self.command
        ))
    }

    fn check(&self, start: &Folder) {
        let project = self.repository(start);
        let copy = project.copy();
        copy.write(".git/info/attributes", "*.bin merge=keep\nSHA256SUMS merge=keep\n");
        copy.git(&["config", "merge.keep.driver", "true"]);
        let by_git = self.run(&copy, "");
        if by_git.status != 0 {
            // git alone does not get through, as when it refuses a message that is empty.
            return println!("git gives up on {self:?}");
        }
        let outcome =
            self.run(&project, if self.edits { "bootstrap resolve --edit" } else { "bootstrap resolve" });
        let context = format!("{self:#?}\n{}\n{}\nby git:\n{}", outcome.out, outcome.err, by_git.err);
        assert_eq!(outcome.status, 0, "{context}");
        copy.write(".git/by-git", account(&copy));
        copy.write(".git/by-resolve", account(&project));
        // Such a rebase cannot be paused, so its `post-rewrite` hook may hear of a commit whose images are still stale.
        let excused = if self.command.contains("--apply") { r"-I '^[0-9a-f]\{40\} <'" } else { "" };
        let difference = copy.shell(&format!("diff -aU9 {excused} .git/by-git .git/by-resolve"));
        assert_eq!(difference.status, 0, "{context}\n{}", difference.out);
        // What git does after the user's own `--continue`, with no stop, is never shown to `resolve`.
        let has_stop = self.todo.contains("/edit") || self.todo.contains("/break");
        if outcome.out.contains("is finished") && !has_stop {
            let verified = project.run(&["verify", "HEAD"]);
            assert_eq!(verified.status, 0, "{context}\n{}", verified.out);
            for commit in project.git(&["rev-list", "HEAD", "--not", "signed-tag"]).lines() {
                let is_new = project.git(&["show", "-s", "--no-show-signature", "--format=%ct", commit])
                    != "1600000500\n";
                assert!(
                    !is_new || project.run(&["verify", commit]).status == 0,
                    "{context}\n{commit} is stale"
                );
            }
        }
    }
}

/// Returns all that a repository holds but its images, with each hash as the number of its commit.
fn account(project: &Folder) -> String {
    let script = r#"
        for commit in $(git rev-list --topo-order --reverse HEAD); do
            echo "commit $commit"
            git cat-file commit "$commit" | LC_ALL=C sed '/^tree /d; /^gpgsig /,/END SSH/d' | LC_ALL=C sed -n l
            git log -1 --no-show-signature --format='%nsigned %G? %GK%nparents %P%nnotes %N' "$commit"
            git ls-tree -r "$commit" | grep -Ev 'bin$|SHA256SUMS' | cksum
        done
        git for-each-ref --format='%(refname) %(objectname)' | grep -v notes
        git ls-files --stage | grep -Ev 'bin$|SHA256SUMS' | cksum
        git status --short | grep -Ev '^M  .*(bin|SHA256SUMS)$'
        cat .git/hooks.log"#;
    let mut text = project.shell(script).out.replace("\\\n", "");
    for (number, commit) in
        project.git(&["rev-list", "--topo-order", "--reverse", "HEAD"]).lines().enumerate()
    {
        text = text.replace(commit, &format!("<{number}>"));
    }
    // What is left are the commits from before, and those that a squash has since replaced.
    let is_new = |hash: &str| {
        project.git(&["cat-file", "-p", hash]).contains("1700000500")
            || project.shell(&format!("git merge-base --is-ancestor main {hash}")).status == 0
    };
    let is_unknown = |word: &str| word.len() == 40 && is_new(word);
    let words = text.split_inclusive([' ', '\n']);
    words.map(|word| if is_unknown(word.trim()) { "<gone> " } else { word }).collect()
}

fn one_of<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Returns about one in every `share` of the choices.
fn some_of<T: Copy>(random: &mut Rng, choices: &[T], share: u8) -> Vec<T> {
    choices.iter().copied().filter(|_| random.u8(..share) == 0).collect()
}

#[test]
fn random_commands_messages_and_settings() {
    if !has("ssh-keygen") {
        return;
    }
    let chosen = std::env::var("RESOLVE_SEEDS").ok().map(|range| {
        let (first, end) = range.split_once("..").unwrap();
        (first.parse().unwrap()..end.parse().unwrap()).collect()
    });
    let start = start();
    let fails = |seed: &u64| std::panic::catch_unwind(|| Case::random(*seed).check(&start)).is_err();
    let failed: Vec<u64> = chosen.unwrap_or(sample(0..16, 4)).into_iter().filter(fails).collect();
    assert!(failed.is_empty(), "seeds {failed:?}");
}

#[test]
fn settings_and_options_that_touch_a_message_an_author_or_a_signature() {
    if !has("ssh-keygen") {
        return;
    }
    let rebase = "git rebase -i main";
    let with_hash = [(Built, HASH_LINE), (Stale, HASH_LINE)];
    let fixups = [(Built, PLAIN), (Elsewhere, "fixup! Add a word"), (Built, "fixup! Add a word")];
    let mut cases = vec![
        Case::new(&[], &fixups, "git rebase -i --autosquash main"),
        Case::new(&[], &[(Built, PLAIN), (Built, HASH_LINE)], rebase).with_todo("2s/pick/fixup -C/"),
        Case::new(&[], &[(Built, PLAIN), (Clashing, PLAIN), (Built, HASH_LINE)], rebase)
            .with_todo("2s/pick/squash/;3s/pick/fixup -C/"),
        Case::new(&[], &[(Built, ""), (Built, "")], rebase),
        Case::new(&["commit.cleanup strip"], &[(Built, PLAIN); 3], rebase).with_todo("2,3s/pick/squash/"),
        Case::new(&[], &[(Built, PLAIN), (Merged, HASH_LINE)], "git rebase --rebase-merges main"),
        Case::new(&[], &with_hash, "git rebase --committer-date-is-author-date -S.git/other main"),
        Case::new(&[], &[(Built, PLAIN); 3], "git checkout -q main && git cherry-pick -n main..topic"),
        Case::new(&[], &[(Built, PLAIN); 2], "git revert -n at-0 at-1"),
        Case { edits: true, ..Case::new(&[], &[(Built, HASH_LINE); 2], rebase).with_todo("2s/pick/reword/") },
    ];
    let settings = [
        "core.commentString ';'",
        "core.commentChar auto",
        "commit.cleanup whitespace",
        "i18n.commitEncoding ISO-8859-1",
        "log.showSignature true",
        "notes.rewriteRef refs/notes/commits",
    ];
    cases.extend(settings.map(|setting| Case::new(&[setting], &with_hash, rebase)));
    let start = start();
    for case in sample(cases, 3) {
        case.check(&start);
    }
}
