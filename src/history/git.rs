//! Runs the real `git`.

use crate::pipeline::{Error, Result};
use crate::source::{MAX_SOURCES, too_large};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, path};

pub struct Git {
    folder: PathBuf,
    ignores_git_dir: bool,
}

impl Git {
    /// Runs git in a folder. A hook gets `GIT_DIR` alone, by which git takes any folder that it starts in for the top.
    pub fn new(folder: &Path) -> Self {
        let git = Self { folder: folder.into(), ignores_git_dir: true };
        let is_alone = env::var_os("GIT_DIR").is_some() && env::var_os("GIT_WORK_TREE").is_none();
        Self { ignores_git_dir: is_alone && git.output(&["rev-parse", "--git-dir"]).is_ok(), ..git }
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("git");
        command.args(arguments).current_dir(&self.folder).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
        command.env_remove("GIT_LITERAL_PATHSPECS");
        for variable in ["GIT_DIR", "GIT_WORK_TREE"] {
            match env::var_os(variable).map(path::absolute) {
                Some(Ok(path)) if !self.ignores_git_dir => command.env(variable, path),
                _ => command.env_remove(variable),
            };
        }
        command
    }

    pub fn output(&self, arguments: &[&str]) -> Result<String> {
        output_of(&mut self.command(arguments), b"")
    }

    /// Returns a command for this tool's own bookkeeping, of which the user's hooks are not to hear.
    pub fn without_hooks(&self, arguments: &[&str]) -> Command {
        self.command(&[&["-c", "core.hooksPath=/dev/null"], arguments].concat())
    }

    /// Runs a command without hooks, and returns what it prints, trimmed.
    pub fn plumb(&self, arguments: &[&str], input: &[u8]) -> Result<String> {
        Ok(output_of(&mut self.without_hooks(arguments), input)?.trim().into())
    }

    /// Has git look again at files whose times have changed. That some have edits is no failure.
    pub fn refresh_index(&self) {
        _ = self.plumb(&["update-index", "-q", "--refresh"], b"");
    }

    /// The fields that a command with `-z` prints.
    pub fn list(&self, arguments: &[&str]) -> Result<Vec<String>> {
        Ok(self.output(arguments)?.split_terminator('\0').map(String::from).collect())
    }

    /// The one line that a command prints.
    pub fn line(&self, arguments: &[&str]) -> Result<String> {
        let output = self.output(arguments)?;
        Ok(output.strip_suffix('\n').unwrap_or(&output).into())
    }
}

/// What a git command prints, or else its complaint as the error.
pub fn output_of(command: &mut Command, input: &[u8]) -> Result<String> {
    Ok(String::from_utf8_lossy(&bytes_of(command, input)?).into())
}

pub fn bytes_of(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    if !input.is_empty() {
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        file.rewind()?;
        command.stdin(file);
    }
    let missing = |error| Error::new(format!("cannot run git, which revisions need: {error}"));
    let output = command.output().map_err(missing)?;
    if !output.status.success() {
        let complaint =
            String::from_utf8_lossy(if output.stderr.is_empty() { &output.stdout } else { &output.stderr });
        return Err(Error::new(format!("git: {}", complaint.trim().trim_start_matches("fatal: "))));
    }
    Ok(output.stdout)
}

/// One `git cat-file --batch` serves every read.
pub struct Objects {
    child: Child,
    replies: BufReader<ChildStdout>,
    pub has_failed: bool,
}

impl Objects {
    pub fn open(git: &Git) -> io::Result<Self> {
        let mut command = git.command(&["cat-file", "--batch", "--follow-symlinks"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let replies = child.stdout.take().ok_or_else(|| io::Error::other("git gave no output"))?;
        Ok(Self { child, replies: BufReader::new(replies), has_failed: false })
    }

    /// A file by `REV:path`, or `None` if that revision has none.
    pub fn file(&mut self, revision: &str, path: &str) -> io::Result<Option<Vec<u8>>> {
        let name = format!("{revision}:{path}");
        let file = match self.read(&name, "blob") {
            Ok(None) if self.lists(revision, path)? => Err(not_fetched(&name)),
            found => found,
        };
        self.has_failed |= file.is_err();
        file
    }

    /// Whether a revision has a file of this name, whether or not its content is at hand.
    pub fn lists(&mut self, revision: &str, path: &str) -> io::Result<bool> {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let tree = self.read(&format!("{revision}:{folder}"), "tree")?.unwrap_or_default();
        let entries = ["644", "755"].map(|mode| format!("100{mode} {name}\0"));
        Ok(entries.iter().any(|entry| tree.windows(entry.len()).any(|bytes| bytes == entry.as_bytes())))
    }

    /// Returns the names in a folder of a commit, or `None` if that is no folder.
    pub fn folder(&mut self, commit: &str, path: &str) -> io::Result<Option<Vec<String>>> {
        let Some(tree) = self.read(&format!("{commit}:{path}"), "tree")? else { return Ok(None) };
        let mut names = Vec::new();
        let mut rest = &tree[..];
        // Each entry is `MODE NAME`, a NUL and the bytes of a hash.
        while let Some(end) = rest.iter().position(|&byte| byte == 0) {
            names.extend(String::from_utf8_lossy(&rest[..end]).split_once(' ').map(|(_, name)| name.into()));
            rest = rest.get(end + 1 + commit.len() / 2..).unwrap_or_default();
        }
        Ok(Some(names))
    }

    fn read(&mut self, name: &str, kind: &str) -> io::Result<Option<Vec<u8>>> {
        if name.contains('\n') {
            return Ok(None);
        }
        let Some(requests) = &mut self.child.stdin else { return Ok(None) };
        let refused = || io::Error::other(format!("git cannot read {name}"));
        requests.write_all(format!("{name}\n").as_bytes()).map_err(|_| refused())?;
        let mut heading = String::new();
        // git gives up when it cannot fetch what a partial clone lacks.
        if self.replies.read_line(&mut heading)? == 0 {
            return Err(if name.contains("../") { refused() } else { not_fetched(name) });
        }
        if heading.ends_with(" missing\n") {
            return Ok(None);
        }
        // A link that leads nowhere, or out of the repository, has no object's name before its kind.
        let ([_, found, size] | [found, size]) = heading.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(refused());
        };
        let size: usize = size.parse().map_err(|_| refused())?;
        if size > MAX_SOURCES {
            self.child.kill()?;
            return Err(io::Error::other(format!("{name}: {}", too_large())));
        }
        let mut bytes = vec![0; size + 1];
        self.replies.read_exact(&mut bytes).map_err(|_| refused())?;
        bytes.pop();
        Ok((found == kind).then_some(bytes))
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        _ = self.child.wait();
    }
}

fn not_fetched(name: &str) -> io::Error {
    let remedy = "with its remote in reach, run `git fetch --refetch --no-filter`";
    io::Error::other(format!("the content of {name} is not here, as in a partial clone: {remedy}"))
}
