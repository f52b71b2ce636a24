//! Reads revisions through the real `git`, without touching the checkout or the index.

use crate::pipeline::{Error, Result};
use crate::source::Tree;
use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Repository {
    folder: PathBuf,
    pub is_shallow: bool,
    /// One `git cat-file --batch` serves every read.
    batch: RefCell<(Child, BufReader<ChildStdout>)>,
}

impl Repository {
    /// The repository around `folder`, which paths are then relative to.
    pub fn open(folder: &Path) -> Result<Self> {
        let is_shallow = output(folder, &["rev-parse", "--is-shallow-repository"])?.trim() == "true";
        let mut batch = git(folder, &["cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let replies =
            BufReader::new(batch.stdout.take().ok_or_else(|| io::Error::other("git gave no output"))?);
        Ok(Self { folder: folder.into(), is_shallow, batch: (batch, replies).into() })
    }

    /// The commit that a name stands for, if there is one.
    pub fn resolve(&self, name: &str) -> Option<Revision<'_>> {
        // A separate process, since some malformed names make git exit.
        let query = ["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{commit}}")];
        let commit = output(&self.folder, &query).ok()?;
        Some(self.revision(commit.trim())).filter(|revision| !revision.commit.starts_with('^'))
    }

    /// As `resolve`, with the cause where there is no such commit.
    pub fn require(&self, name: &str) -> Result<Revision<'_>> {
        self.resolve(name).ok_or_else(|| {
            Error::Refused(match name {
                "HEAD" => "unknown revision HEAD: the repository has no commits yet".into(),
                _ if self.is_shallow => format!(
                    "unknown revision {name}: this is a shallow clone, which may lack that commit. \
                     Run `git fetch --unshallow`, or check out with fetch-depth: 0"
                ),
                _ => format!("unknown revision {name}: it is neither a file nor a commit of this repository"),
            })
        })
    }

    pub fn revision(&self, commit: &str) -> Revision<'_> {
        Revision { repository: self, commit: commit.into() }
    }

    pub fn log(&self, arguments: &[&str]) -> Result<String> {
        output(
            &self.folder,
            &[&["log", "--no-show-signature", "--no-follow", "--encoding=UTF-8"], arguments].concat(),
        )
    }

    /// The top of the work tree, if that is not the folder itself.
    pub fn top_above(&self) -> Option<PathBuf> {
        let top =
            PathBuf::from(output(&self.folder, &["rev-parse", "--show-toplevel"]).ok()?.strip_suffix('\n')?);
        (top != self.folder.canonicalize().ok()?).then_some(top)
    }

    /// A file under the folder that is changed, staged or untracked.
    pub fn first_uncommitted(&self) -> Result<Option<String>> {
        let status = output(&self.folder, &["status", "--porcelain", "--untracked-files=normal", "--", "."])?;
        Ok(status.lines().next().map(|line| line.get(3..).unwrap_or(line).into()))
    }

    fn blob(&self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let (child, replies) = &mut *self.batch.borrow_mut();
        let Some(requests) = child.stdin.as_mut().filter(|_| !name.contains('\n')) else { return Ok(None) };
        let refused = |_| io::Error::other(format!("git cannot read {name}"));
        requests.write_all(format!("{name}\n").as_bytes()).map_err(refused)?;
        let mut heading = String::new();
        replies.read_line(&mut heading)?;
        if heading.ends_with(" missing\n") {
            return Ok(None);
        }
        let fields: Vec<&str> = heading.split_whitespace().collect();
        let (&[_, kind, _], Some(Ok(size))) = (&fields[..], fields.last().map(|size| size.parse::<u64>()))
        else {
            return Err(refused(io::ErrorKind::InvalidData.into()));
        };
        let mut bytes = Vec::new();
        replies.take(size + 1).read_to_end(&mut bytes)?;
        bytes.pop();
        Ok((kind == "blob").then_some(bytes))
    }
}

impl Drop for Repository {
    fn drop(&mut self) {
        _ = self.batch.get_mut().0.wait();
    }
}

pub struct Revision<'a> {
    repository: &'a Repository,
    commit: String,
}

impl Revision<'_> {
    /// Reads a path as git takes it: from the repository's top, unless it starts with `./`.
    pub fn read_from_top(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        self.repository.blob(&format!("{}:{path}", self.commit))
    }
}

impl Tree for Revision<'_> {
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        self.read_from_top(&format!("./{path}"))
    }
}

/// Merges the changes from the second text to the third into the first, and tells whether that was clean.
/// With `union` both sides of a conflict are kept, without markers.
pub fn merge_file(texts: [&[u8]; 3], labels: &[String; 3], union: bool) -> Result<(Vec<u8>, bool)> {
    const NAMES: [&str; 3] = ["ours", "base", "theirs"];
    /// The exit status counts the conflicts, up to this.
    const MAX_CONFLICTS: i32 = 127;
    let scratch = tempfile::tempdir()?;
    let mut merge = git(scratch.path(), &["merge-file", "--stdout"]);
    merge.args(union.then_some("--union"));
    for ((name, text), label) in NAMES.iter().zip(texts).zip(labels) {
        std::fs::write(scratch.path().join(name), text)?;
        merge.args(["-L", label]);
    }
    let merged = merge.args(NAMES).output()?;
    match merged.status.code() {
        Some(conflicts @ 0..=MAX_CONFLICTS) => Ok((merged.stdout, conflicts == 0)),
        _ => Err(Error::Refused(format!(
            "git cannot merge: {}",
            String::from_utf8_lossy(&merged.stderr).trim()
        ))),
    }
}

fn git(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.args(arguments).current_dir(folder).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
    command
}

fn output(folder: &Path, arguments: &[&str]) -> Result<String> {
    let missing = |error| Error::Refused(format!("cannot run git, which revisions need: {error}"));
    let output = git(folder, arguments).output().map_err(missing)?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Refused(format!("git: {}", complaint.trim().trim_start_matches("fatal: "))));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
