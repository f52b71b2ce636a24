//! Replaces the trees of commits that git made with no conflict, and whose images are stale.

use super::commit::Commit;
use super::records::Rebuilder;
use super::state::{AMEND, GitState, Operation, REWRITTEN};
use crate::pipeline::Result;
use std::collections::{BTreeMap, BTreeSet};

/// Where `git rebase --rebase-merges` keeps its labels.
const LABELS: &str = "refs/rewritten/";

/// The files in which git notes the commits that it has made, each with the number of lines in one of its records.
/// The new commit ends a record.
const NOTED_IN: [(&str, usize); 6] = [
    (AMEND, 1),
    (REWRITTEN, 1),
    ("rebase-merge/update-refs", 3),
    ("rebase-apply/rewritten", 1),
    ("rebase-apply/abort-safety", 1),
    ("sequencer/abort-safety", 1),
];

pub struct Mender<'a> {
    state: &'a GitState,
    rebuilder: &'a Rebuilder<'a>,
    /// The commit on which the operation began, if it has several steps. git forgets this and the next when it finishes.
    start: Option<String>,
    signing_option: String,
    /// The commits whose images are known to be right.
    fresh: BTreeSet<String>,
}

#[derive(Default)]
pub struct Mended {
    /// Each commit that was replaced, and the one in its place.
    pub replaced: BTreeMap<String, String>,
    /// Those of them whose images were stale, the oldest first.
    pub stale: Vec<String>,
    /// Each commit that does not build, as it is now called, with the cause.
    pub broken: Vec<(String, String)>,
}

impl<'a> Mender<'a> {
    pub fn new(state: &'a GitState, rebuilder: &'a Rebuilder, operation: Operation) -> Self {
        let (start, signing_option) = (state.start(operation), state.signing_option());
        Self { state, rebuilder, start, signing_option, fresh: BTreeSet::new() }
    }

    /// Returns the command that undoes a finished operation.
    pub fn way_back(&self) -> String {
        format!("git reset --keep {}", self.start.as_deref().unwrap_or("ORIG_HEAD"))
    }

    /// Returns the commits of a finished operation that are stale or do not build.
    pub fn faulty(&self) -> Result<Vec<String>> {
        let Some(start) = &self.start else { return Ok(Vec::new()) };
        let mut faulty = Vec::new();
        let commits = self.state.git.output(&["rev-list", "--reverse", "HEAD", "--not", start, "--"])?;
        for hash in commits.lines().filter(|hash| !self.fresh.contains(*hash)) {
            let Commit { tree, parents, .. } = Commit::read(&self.state.git, hash)?;
            if self.rebuilder.rebuild(&tree, parents.first().map(String::as_str))? != Ok(tree) {
                faulty.push(hash.into());
            }
        }
        Ok(faulty)
    }

    /// Mends the commits that the operation has made so far. One that another branch has is not its own.
    pub fn mend_all(&mut self, head_tree: Option<&str>) -> Result<Mended> {
        let Some(start) = &self.start else { return Ok(Mended::default()) };
        let git = &self.state.git;
        let branch = git.line(&["symbolic-ref", "--quiet", "HEAD"]).unwrap_or_default();
        let others = format!("--exclude={}", branch.trim_start_matches("refs/heads/"));
        let labels = format!("--glob={LABELS}*");
        let before_rebase = self.state.text("rebase-merge/orig-head");
        let mut list = vec!["rev-list", "--reverse", "--topo-order", "HEAD", &labels, "--not", start];
        list.extend(before_rebase.lines().chain([&others, "--branches", "--remotes", "--"]));
        let commits: Vec<String> = git.output(&list)?.lines().map(String::from).collect();
        self.mend(&commits, head_tree)
    }

    /// Rebuilds each of these commits. `HEAD` is built from `head_tree` if there is one, which holds the user's fix.
    pub fn mend(&mut self, commits: &[String], head_tree: Option<&str>) -> Result<Mended> {
        let git = &self.state.git;
        let head = self.state.lookup("HEAD");
        let mut mended = Mended::default();
        for hash in commits {
            if self.fresh.contains(hash) {
                continue;
            }
            let old = Commit::read(git, hash)?;
            let mut new = old.clone();
            for parent in &mut new.parents {
                *parent = mended.replaced.get(parent).unwrap_or(parent).clone();
            }
            let sources = if head.as_ref() == Some(hash) { head_tree } else { None };
            let built = self
                .rebuilder
                .rebuild(sources.unwrap_or(&old.tree), new.parents.first().map(String::as_str))?;
            new.tree = built.as_ref().unwrap_or(&old.tree).clone();
            let mut now = hash.clone();
            if new.tree != old.tree || new.parents != old.parents {
                now = if old.was_signed { new.sign(git, &self.signing_option)? } else { new.store(git)? };
                mended.replaced.insert(hash.clone(), now.clone());
            }
            if new.tree != old.tree {
                mended.stale.push(hash.clone());
            }
            match built {
                Ok(_) => _ = self.fresh.insert(now),
                Err(cause) => mended.broken.push((now, cause)),
            }
        }
        if !mended.replaced.is_empty() {
            self.put_in_place(&mended.replaced)?;
        }
        Ok(mended)
    }

    /// Makes the notes, the references and the operation's own files name the new commits.
    fn put_in_place(&self, replaced: &BTreeMap<String, String>) -> Result<()> {
        let git = &self.state.git;
        let references = |start: &str| git.output(&["for-each-ref", "--format=%(refname)", start]);
        let pairs: String = replaced.iter().map(|(old, new)| format!("{old} {new}\n")).collect();
        for notes in references("refs/notes/")?.lines() {
            git.plumb(&["notes", "--ref", notes, "copy", "--force", "--stdin"], pairs.as_bytes())?;
        }
        for name in references(LABELS)?.lines().chain(["HEAD"]) {
            if let Some((old, new)) = self.state.lookup(name).and_then(|old| replaced.get_key_value(&old)) {
                git.plumb(
                    &["update-ref", "-m", "bootstrap resolve: rebuilt the images", name, new, old],
                    b"",
                )?;
            }
        }
        for (file, record_lines) in NOTED_IN {
            let updated = |(index, line): (usize, &str)| {
                let old = line.rsplit(' ').next().unwrap_or_default();
                match replaced.get(old) {
                    Some(new) if (index + 1) % record_lines == 0 => {
                        format!("{}{new}\n", &line[..line.len() - old.len()])
                    }
                    _ => format!("{line}\n"),
                }
            };
            self.state.edit(file, |text| text.lines().enumerate().map(updated).collect())?;
        }
        Ok(())
    }
}
