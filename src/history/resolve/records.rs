//! Rebuilds the images and checksums of the projects in a git tree, and stages them.

use super::message::without_files;
use super::state::{GitState, MESSAGE};
use crate::history::Repository;
use crate::history::git::{Git, output_of};
use crate::hosts::Job;
use crate::pipeline::{Build, MARKER, RECORDS, Result, SUMS, checksums, in_file};
use std::collections::BTreeSet;
use std::path::Path;

/// The folders of the projects that keep their images in git. Each is empty or ends in `/`.
struct Projects(Vec<String>);

impl Projects {
    fn among(files: Vec<String>) -> Self {
        let files: BTreeSet<String> = files.into_iter().collect();
        let is_project = |folder: &&str| {
            (folder.is_empty() || folder.ends_with('/'))
                && RECORDS.iter().any(|name| files.contains(&format!("{folder}{name}")))
        };
        let folders = files.iter().filter_map(|file| file.strip_suffix(MARKER));
        Self(folders.filter(is_project).map(String::from).collect())
    }

    fn is_record(&self, path: &str) -> bool {
        self.0.iter().any(|folder| path.strip_prefix(folder).is_some_and(|name| RECORDS.contains(&name)))
    }
}

/// What is staged. Paths start at the top of the work tree.
pub struct Index<'a> {
    state: &'a GitState,
    /// Each side of each conflict: `MODE OBJECT STAGE`, and the path.
    unmerged: Vec<(String, String)>,
    /// The paths whose conflicts have been settled since git stopped.
    settled: Vec<String>,
    projects: Projects,
}

impl<'a> Index<'a> {
    pub fn read(state: &'a GitState) -> Result<Self> {
        let entries = |option: &str| -> Result<Vec<(String, String)>> {
            let list = state.git.list(&["ls-files", "-z", option])?;
            let parts = list.iter().filter_map(|entry| entry.split_once('\t'));
            Ok(parts.map(|(facts, path)| (facts.into(), path.into())).collect())
        };
        let settled = entries("--resolve-undo")?.into_iter().map(|(_, path)| path).collect();
        let projects = Projects::among(state.git.list(&["ls-files", "-z"])?);
        Ok(Self { state, unmerged: entries("--unmerged")?, settled, projects })
    }

    fn is_record(&self, path: &str) -> bool {
        self.projects.is_record(path)
    }

    fn conflicts(&self) -> impl Iterator<Item = &String> {
        self.unmerged.iter().map(|(_, path)| path)
    }

    pub fn has_conflicts(&self) -> bool {
        !self.unmerged.is_empty()
    }

    pub fn has_conflicts_in_records(&self) -> bool {
        self.conflicts().any(|path| self.is_record(path))
    }

    /// Whether git would have gone on but for the images, even if they have been staged since.
    pub fn is_stopped_by_records_alone(&self) -> bool {
        let mut paths = self.conflicts().chain(&self.settled).peekable();
        paths.peek().is_some() && paths.all(|path| self.is_record(path))
    }

    /// Returns the conflicts that no build can settle.
    pub fn other_conflicts(&self) -> BTreeSet<String> {
        self.conflicts().filter(|path| !self.is_record(path)).cloned().collect()
    }

    /// Returns the tracked files with edits that are not staged.
    pub fn unstaged(&self) -> Result<BTreeSet<String>> {
        let edited = self.state.git.list(&["diff", "-z", "--name-only", "--ignore-submodules"])?;
        Ok(edited.into_iter().filter(|path| !self.is_record(path)).collect())
    }

    /// Returns the staged tree, with our side of each conflict if it has one.
    pub fn tree(&self) -> Result<String> {
        let scratch = tempfile::tempdir()?;
        let copy = scratch.path().join("index");
        let index = self.state.path("index");
        std::fs::copy(&index, &copy).map_err(in_file(&index))?;
        // Of several entries for one path, git keeps the last.
        let side = |stage: &'static str| {
            let entries = self.unmerged.iter();
            entries.filter_map(move |(facts, path)| Some(format!("{}\t{path}\0", facts.strip_suffix(stage)?)))
        };
        tree_with(&self.state.git, &copy, &[" 1", " 3", " 2"].into_iter().flat_map(side).collect::<String>())
    }

    /// Takes the images out of the list of conflicts in git's message.
    pub fn unlist_records(&self) -> Result<()> {
        if self.has_conflicts_in_records() {
            for file in [MESSAGE, "rebase-merge/message"] {
                self.state.edit(file, |text| without_files(text, |path| self.is_record(path)))?;
            }
        }
        Ok(())
    }

    /// Puts the images and checksums of a tree in the index and the work tree.
    pub fn stage(&self, tree: &str) -> Result<()> {
        let git = &self.state.git;
        let mut paths = git.list(&["diff-index", "-z", "--cached", "--name-only", tree, "--"])?;
        paths.extend(changed_paths(git, "HEAD", tree)?);
        let tracked: BTreeSet<String> = git.list(&["ls-files", "-z"])?.into_iter().collect();
        let is_known =
            |path: &String| tracked.contains(path) || self.state.lookup(&format!("{tree}:{path}")).is_some();
        paths.retain(|path| self.is_record(path) && is_known(path));
        if paths.is_empty() {
            return Ok(());
        }
        let restore = ["--literal-pathspecs", "restore", "--source", tree, "--staged", "--worktree"];
        let from_input = ["--ignore-skip-worktree-bits", "--pathspec-from-file=-", "--pathspec-file-nul"];
        git.plumb(&[&restore[..], &from_input].concat(), paths.join("\0").as_bytes())?;
        if self.state.setting("core.sparseCheckout").is_some_and(|value| value == "true") {
            git.plumb(&["sparse-checkout", "reapply"], b"")?;
        }
        Ok(())
    }
}

pub struct Rebuilder<'a> {
    pub repository: Repository,
    pub job: &'a Job<'a>,
}

impl Rebuilder<'_> {
    /// Returns a tree with fresh images in each project that differs from the commit `since`, or else why one does not build.
    pub fn rebuild(&self, tree: &str, since: Option<&str>) -> Result<Result<String, String>> {
        let git = &self.repository.git;
        let files = git.list(&["ls-tree", "-z", "-r", "--name-only", tree])?;
        let changed = since.map_or(Ok(files.clone()), |since| changed_paths(git, since, tree))?;
        let mut entries = String::new();
        for folder in Projects::among(files).0 {
            if !changed.iter().any(|path| path.starts_with(&folder)) {
                continue;
            }
            match Build::whole(&self.repository.revision(tree.into(), folder.clone()), self.job) {
                Ok(build) => entries += &self.store(&build, &folder, tree.len())?,
                Err(error) => return Ok(Err(format!("{folder}{error}"))),
            }
        }
        let scratch = tempfile::tempdir()?;
        let index = scratch.path().join("index");
        output_of(git.without_hooks(&["read-tree", tree]).env("GIT_INDEX_FILE", &index), b"")?;
        tree_with(git, &index, &entries).map(Ok)
    }

    /// Stores what a build writes, and returns its entries for an index. A project with no system loses that image.
    fn store(&self, build: &Build, folder: &str, hash_digits: usize) -> Result<String> {
        let sums = checksums::render(&build.images());
        let images = build.images().into_iter().map(|(name, image)| (name, &**image));
        let files: Vec<(&str, &[u8])> = images.chain([(SUMS, sums.as_bytes())]).collect();
        let mut entries = String::new();
        for name in RECORDS {
            let path = format!("{folder}{name}");
            let entry = match files.iter().find(|(built, _)| *built == name) {
                Some((_, bytes)) => {
                    let store = ["hash-object", "-w", "--stdin", "--path", &path];
                    format!("100644 {}", self.repository.git.plumb(&store, bytes)?)
                }
                None => format!("0 {}", "0".repeat(hash_digits)),
            };
            entries += &format!("{entry}\t{path}\0");
        }
        Ok(entries)
    }
}

fn changed_paths(git: &Git, old: &str, new: &str) -> Result<Vec<String>> {
    git.list(&["diff-tree", "-z", "-r", "--name-only", old, new, "--"])
}

/// Adds entries to a scratch index, and returns its tree.
fn tree_with(git: &Git, index: &Path, entries: &str) -> Result<String> {
    let run = |arguments: &[&str], input: &str| {
        output_of(git.without_hooks(arguments).env("GIT_INDEX_FILE", index), input.as_bytes())
    };
    run(&["update-index", "-z", "--index-info"], entries)?;
    Ok(run(&["write-tree"], "")?.trim().into())
}
