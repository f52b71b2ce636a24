//! The repository around a project: its revisions, and the project's folder in each.

use super::git::{Git, Objects};
use crate::disk::is_left_by_an_editor;
use crate::pipeline::{Error, IMAGES, MARKER, Result};
use crate::source::{Diagnostic, Tree, join};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) const UNSHALLOW: &str = "Run `git fetch --unshallow`, or check out with fetch-depth: 0";

pub struct Repository {
    pub(super) git: Git,
    objects: Rc<RefCell<Objects>>,
    /// The way from the top to the project as it is now: empty, or ending in `/`.
    pub(super) prefix: String,
    pub is_shallow: bool,
}

/// The files by which a project is known.
fn marker_files() -> impl Iterator<Item = &'static str> {
    IMAGES.into_iter().chain([MARKER])
}

/// Those files in any folder, as git's path specifications.
pub(super) fn marker_files_anywhere() -> Vec<String> {
    marker_files().map(|path| format!(":(top,glob)**/{path}")).collect()
}

impl Repository {
    /// The repository around `folder`, which paths are then relative to.
    pub fn open(folder: &Path) -> Result<Self> {
        let git = Git::new(folder);
        let facts = git.output(&["rev-parse", "--is-shallow-repository", "--show-prefix"])?;
        let (shallow, prefix) = facts.split_once('\n').unwrap_or_default();
        let prefix = prefix.strip_suffix('\n').unwrap_or(prefix).into();
        Ok(Self { objects: Rc::new(Objects::open(&git)?.into()), git, prefix, is_shallow: shallow == "true" })
    }

    /// The commit that a name stands for, if there is one.
    pub fn resolve(&self, name: &str) -> Option<String> {
        // Processes of their own, since some malformed names make git exit. In :/text a suffix would be more text.
        let parse = |name: &str| {
            self.git.output(&["rev-parse", "--verify", "--quiet", "--end-of-options", name]).ok()
        };
        let object = if name.starts_with(":/") { parse(name)?.trim().into() } else { name.to_string() };
        Some(parse(&format!("{object}^{{commit}}"))?.trim().to_string())
            .filter(|commit| !commit.starts_with('^'))
    }

    /// Returns the revision that a name stands for, or says why there is none.
    pub fn require(&self, name: &str) -> Result<Revision> {
        let unknown = |why: &str| Diagnostic::new(format!("unknown revision {name}: {why}"));
        let commit = self.resolve(name).ok_or_else(|| match name {
            "HEAD" => unknown("the repository has no commits yet"),
            _ if self.is_shallow => {
                unknown("this is a shallow clone, which may lack that commit").hint(UNSHALLOW)
            }
            _ => unknown("it is neither a file nor a commit of this repository"),
        })?;
        self.at(commit)
    }

    pub(super) fn at(&self, commit: String) -> Result<Revision> {
        let folder = self.folder_in(&commit, &self.prefix, &["diff-index", "--cached", &commit])?;
        Ok(self.revision(commit, folder))
    }

    /// A stage of the index: 0 for what is staged, and in a conflict 1 to 3 for the base, ours and theirs.
    pub fn stage(&self, stage: &str) -> Revision {
        self.revision(format!(":{stage}"), self.prefix.clone())
    }

    /// Returns what `git commit` would commit. In a hook that is what `GIT_INDEX_FILE` holds.
    pub fn staged(&self) -> Result<Revision> {
        if let Some(path) = self.git.list(&["diff", "-z", "--name-only", "--diff-filter=U"])?.first() {
            return Err(Error::with_hint(
                format!("{path} has a conflict"),
                "settle it, or run `bootstrap resolve`",
            ));
        }
        Ok(self.revision(self.git.plumb(&["write-tree"], b"")?, self.prefix.clone()))
    }

    /// Returns the first of these commits that has a parent which a shallow clone lacks, and which `old` does not reach.
    pub(super) fn first_cut<'a>(&self, commits: &[&'a str], old: &str) -> Result<Option<&'a str>> {
        for commit in commits {
            let text = self.git.output(&["cat-file", "commit", commit])?;
            let headers = text.lines().take_while(|line| !line.is_empty());
            let is_reached = |parent: &str| {
                commits.contains(&parent)
                    || self.git.output(&["merge-base", "--is-ancestor", parent, old]).is_ok()
            };
            if !headers.filter_map(|line| line.strip_prefix("parent ")).all(is_reached) {
                return Ok(Some(commit));
            }
        }
        Ok(None)
    }

    pub(super) fn revision(&self, commit: String, folder: String) -> Revision {
        Revision { objects: Rc::clone(&self.objects), commit, folder }
    }

    /// The two sides of `A..B`, or of `A...B`, where the first is the commit at which they parted.
    pub fn range(&self, name: &str) -> Result<Option<[String; 2]>> {
        let Some((old, new)) = name.split_once("...").or(name.split_once("..")) else { return Ok(None) };
        let [old, new] = [old, new].map(|side| if side.is_empty() { "HEAD" } else { side });
        if new.starts_with('/') || old.contains(':') {
            return Ok(None);
        }
        let commits = [self.require(old)?.commit, self.require(new)?.commit];
        if !name.contains("...") {
            return Ok(Some([old.into(), new.into()].map(|side: String| format!("{side}^0"))));
        }
        let unrelated = |_| {
            let cause = format!("{old} and {new} have no commit in common here");
            if self.is_shallow { Error::with_hint(cause, UNSHALLOW) } else { Error::new(cause) }
        };
        let base = self.git.output(&["merge-base", &commits[0], &commits[1]]).map_err(unrelated)?;
        Ok(Some([base.trim().into(), format!("{new}^0")]))
    }

    /// Where the project lies in a commit, given where it lies later. `difference` is the git command that
    /// compares the two. A project that is not at the later place has come from one whose files have gone.
    pub(super) fn folder_in(&self, commit: &str, later: &str, difference: &[&str]) -> Result<String> {
        for marker in marker_files() {
            if self.objects.borrow_mut().lists(commit, &format!("{later}{marker}"))? {
                return Ok(later.into());
            }
        }
        let paths = marker_files_anywhere();
        let options = ["--raw", "-z", "--no-renames", "--no-relative", "--"]
            .into_iter()
            .chain(paths.iter().map(String::as_str));
        let changes = self.git.output(&difference.iter().copied().chain(options).collect::<Vec<_>>())?;
        // Each is `:MODE MODE OLD NEW LETTER` and a path.
        let changes: Vec<&str> = changes.split('\0').collect();
        let mut arrived = Vec::new();
        let mut left = BTreeMap::<&str, Vec<&str>>::new();
        for &[change, path] in changes.as_chunks().0 {
            let folder = marker_files().find_map(|marker| path.strip_suffix(marker)).unwrap_or(path);
            match change.split(' ').collect::<Vec<_>>()[..] {
                [_, _, _, new, "A"] if folder == later => arrived.push(new),
                [_, _, old, _, "D"] => left.entry(folder).or_default().push(old),
                _ => {}
            }
        }
        let likeness =
            |(_, blobs): &(&str, Vec<&str>)| blobs.iter().filter(|blob| arrived.contains(blob)).count();
        let origin = if arrived.is_empty() { None } else { left.into_iter().max_by_key(likeness) };
        Ok(origin.map_or(later, |(folder, _)| folder).into())
    }

    /// The top of the work tree, if that is not the folder itself.
    pub fn top_above(&self) -> Option<PathBuf> {
        let top = (!self.prefix.is_empty()).then(|| self.git.output(&["rev-parse", "--show-toplevel"]))?;
        Some(top.ok()?.strip_suffix('\n')?.into())
    }

    /// A file under the folder that is changed or staged.
    pub fn first_uncommitted(&self) -> Result<Option<String>> {
        let status = self.git.output(&["status", "--porcelain", "--untracked-files=no", "--", "."])?;
        Ok(status.lines().next().map(|line| line.get(3..).unwrap_or(line).into()))
    }
}

#[derive(Clone)]
pub struct Revision {
    objects: Rc<RefCell<Objects>>,
    pub(super) commit: String,
    pub(super) folder: String,
}

impl Revision {
    /// Whether git has failed to give a file that it lists.
    pub(super) fn lacks_content(&self) -> bool {
        self.objects.borrow().has_failed
    }

    /// Returns the paths of the files under a folder of the project, through any links.
    pub(super) fn files_under(&self, folder: &str) -> io::Result<Vec<String>> {
        const MAX_DEPTH: usize = 32;
        if folder.split('/').count() > MAX_DEPTH {
            return Err(io::Error::other(format!("{folder} is a link to a folder around it")));
        }
        let names = self.objects.borrow_mut().folder(&self.commit, &format!("{}{folder}", self.folder))?;
        let Some(names) = names else { return Ok(vec![folder.into()]) };
        let mut files = Vec::new();
        for name in names.iter().filter(|name| !is_left_by_an_editor(name.as_ref())) {
            files.extend(self.files_under(&format!("{folder}/{name}"))?);
        }
        Ok(files)
    }

    pub fn read_from_top(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        let Some(path) = join("", path) else { return Ok(None) };
        self.objects.borrow_mut().file(&self.commit, &path)
    }
}

impl Tree for Revision {
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        self.read_from_top(&format!("{}{path}", self.folder))
    }
}

/// A project's files as they were last committed. It starts git only when one is read, and has none outside a repository.
pub struct LastCommit {
    root: PathBuf,
    opened: OnceCell<Option<Revision>>,
}

impl LastCommit {
    pub fn new(root: &Path) -> Self {
        Self { root: root.into(), opened: OnceCell::new() }
    }
}

impl Tree for LastCommit {
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        let open = || Repository::open(&self.root).ok()?.require("HEAD").ok();
        self.opened.get_or_init(open).as_ref().map_or(Ok(None), |revision| revision.read(path))
    }
}
