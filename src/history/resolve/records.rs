//! Rebuilds the images and checksums of the projects in git's index, and stages them.

use super::operation::GitState;
use crate::history::Repository;
use crate::history::git::output_of;
use crate::hosts::Job;
use crate::pipeline::{Build, MARKER, Project, RECORDS, Result, in_file};
use std::collections::BTreeSet;
use std::path::Path;

/// What is staged. Paths start at the top of the work tree, and a project's folder is empty or ends in `/`.
pub struct Index<'a> {
    state: &'a GitState,
    top: &'a Path,
    unmerged: BTreeSet<String>,
    /// The projects that keep their images in git.
    projects: Vec<String>,
}

/// The stages of each project that was built.
pub type Builds<'a> = Vec<(String, Build<'a>)>;

impl<'a> Index<'a> {
    pub fn read(state: &'a GitState, top: &'a Path) -> Result<Self> {
        let unmerged = state.git.list(&["ls-files", "-z", "--unmerged"])?;
        let unmerged = unmerged.iter().filter_map(|entry| Some(entry.split_once('\t')?.1.into())).collect();
        let files: BTreeSet<String> = state.git.list(&["ls-files", "-z"])?.into_iter().collect();
        let folders = files.iter().filter_map(|file| file.strip_suffix(MARKER));
        let is_project = |folder: &&str| {
            (folder.is_empty() || folder.ends_with('/'))
                && records_of(folder).any(|path| files.contains(&path))
        };
        Ok(Self { state, top, unmerged, projects: folders.filter(is_project).map(String::from).collect() })
    }

    fn is_record(&self, path: &str) -> bool {
        self.projects
            .iter()
            .any(|folder| path.strip_prefix(folder).is_some_and(|name| RECORDS.contains(&name)))
    }

    pub fn has_conflicts(&self) -> bool {
        !self.unmerged.is_empty()
    }

    pub fn has_conflicts_in_records(&self) -> bool {
        self.unmerged.iter().any(|path| self.is_record(path))
    }

    /// The conflicts that no build can settle.
    pub fn other_conflicts(&self) -> Vec<&str> {
        self.unmerged.iter().map(String::as_str).filter(|path| !self.is_record(path)).collect()
    }

    /// The tracked files with edits that are not staged.
    pub fn unstaged(&self) -> Result<Vec<String>> {
        let edited = self.state.git.list(&["diff", "-z", "--name-only", "--ignore-submodules"])?;
        Ok(edited.into_iter().filter(|path| !self.is_record(path)).collect())
    }

    /// Builds each project in which the index differs from a commit. Returns the cause if one does not build.
    pub fn build_changed<'j>(&self, since: &str, job: &Job<'j>) -> Result<Result<Builds<'j>, String>> {
        // A first commit has no parent to differ from.
        let changed = self.state.git.list(&["diff-index", "-z", "--cached", "--name-only", since, "--"]).ok();
        let is_changed = |folder: &&String| {
            changed.as_ref().is_none_or(|paths| paths.iter().any(|path| path.starts_with(*folder)))
        };
        let tree = self.tree_without_conflicts()?;
        let repository = Repository::open(self.top)?;
        let mut builds = Vec::new();
        for folder in self.projects.iter().filter(is_changed) {
            match Build::whole(&repository.revision(tree.clone(), folder.clone()), job) {
                Ok(build) => builds.push((folder.clone(), build)),
                Err(error) => return Ok(Err(format!("{folder}{error}"))),
            }
        }
        Ok(Ok(builds))
    }

    /// Returns the tree of the index without its conflicting files.
    /// git makes no tree of an index with conflicts, so this works on a copy.
    fn tree_without_conflicts(&self) -> Result<String> {
        let scratch = tempfile::tempdir()?;
        let copy = scratch.path().join("index");
        let index = self.state.path("index");
        std::fs::copy(&index, &copy).map_err(in_file(&index))?;
        let on_copy = |arguments: &[&str]| {
            output_of(self.state.git.command(arguments).env("GIT_INDEX_FILE", &copy), b"")
        };
        let unmerged = self.unmerged.iter().map(String::as_str);
        on_copy(&["update-index", "--force-remove", "--"].into_iter().chain(unmerged).collect::<Vec<_>>())?;
        Ok(on_copy(&["write-tree"])?.trim().into())
    }

    pub fn stage(&self, builds: &Builds) -> Result<()> {
        for (folder, build) in builds {
            Project::at(&self.top.join(folder))?.record(build)?;
            let paths: Vec<String> = records_of(folder).collect();
            let options = ["update-index", "--add", "--remove", "--"];
            self.state
                .git
                .output(&options.into_iter().chain(paths.iter().map(String::as_str)).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    pub fn is_same_as_head(&self) -> bool {
        self.state.git.output(&["diff-index", "--cached", "--quiet", "HEAD", "--"]).is_ok()
    }
}

fn records_of(folder: &str) -> impl Iterator<Item = String> {
    RECORDS.into_iter().map(move |name| format!("{folder}{name}"))
}
