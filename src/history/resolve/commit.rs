//! A commit as git stores it, from which to make one that differs in its tree or its parents alone.

use super::state::{as_bytes, as_text};
use crate::history::git::{Git, bytes_of, output_of};
use crate::pipeline::{Error, Result};
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

/// Each character of its texts stands for one byte, as `as_text` gives them.
#[derive(Clone)]
pub struct Commit {
    pub tree: String,
    pub parents: Vec<String>,
    /// The other headers but the signature, each a name and a value.
    pub headers: Vec<(String, String)>,
    pub message: String,
    pub was_signed: bool,
}

impl Commit {
    pub fn read(git: &Git, name: &str) -> Result<Self> {
        let text = as_text(&bytes_of(&mut git.command(&["cat-file", "commit", name]), b"")?);
        let (head, message) = text.split_once("\n\n").unwrap_or((&text, ""));
        let mut commit = Self::of_tree("");
        commit.message = message.into();
        // A line that starts with a space continues the header before it.
        for header in head.replace("\n ", "\0").split('\n') {
            match header.split_once(' ').unwrap_or_default() {
                ("tree", tree) => commit.tree = tree.into(),
                ("parent", parent) => commit.parents.push(parent.into()),
                ("gpgsig" | "gpgsig-sha256", _) => commit.was_signed = true,
                (name, value) => commit.headers.push((name.into(), value.replace('\0', "\n "))),
            }
        }
        Ok(commit)
    }

    pub fn of_tree(tree: &str) -> Self {
        Self {
            tree: tree.into(),
            parents: Vec::new(),
            headers: Vec::new(),
            message: String::new(),
            was_signed: false,
        }
    }

    /// Stores it with no signature, and returns its hash.
    pub fn store(&self, git: &Git) -> Result<String> {
        let parents: String = self.parents.iter().map(|parent| format!("parent {parent}\n")).collect();
        let headers: String = self.headers.iter().map(|(name, value)| format!("{name} {value}\n")).collect();
        let text = format!("tree {}\n{parents}{headers}\n{}", self.tree, self.message);
        git.plumb(&["hash-object", "-w", "-t", "commit", "--literally", "--stdin"], &as_bytes(&text))
    }

    /// Has git sign and store it, and returns its hash. `signing_option` is `-S`, with or without a key.
    pub fn sign(&self, git: &Git, signing_option: &str) -> Result<String> {
        let mut encoding = "UTF-8";
        let mut variables = Vec::new();
        for (name, value) in &self.headers {
            match name.as_str() {
                "encoding" => encoding = value,
                "author" | "committer" => variables.extend(identity_variables(name, value)),
                _ => {
                    return Err(Error::with_hint(
                        format!("git cannot sign a commit again and keep its {name} header"),
                        "run `bootstrap all` at that commit, and then `git commit --amend -a -S`",
                    ));
                }
            }
        }
        let encoding = format!("i18n.commitEncoding={encoding}");
        let mut command = git.command(&["-c", &encoding, "commit-tree", signing_option, &self.tree]);
        command.args(self.parents.iter().flat_map(|parent| ["-p", parent])).envs(variables);
        Ok(output_of(&mut command, &as_bytes(&self.message))?.trim().into())
    }
}

/// Returns the variables that make git write an identity, which is `NAME <EMAIL> SECONDS ZONE`.
fn identity_variables(role: &str, identity: &str) -> [(String, OsString); 3] {
    let (name, rest) = identity.split_once('<').unwrap_or_default();
    let (email, date) = rest.rsplit_once("> ").unwrap_or_default();
    [("NAME", name), ("EMAIL", email), ("DATE", &format!("@{date}"))].map(|(part, value)| {
        (format!("GIT_{}_{part}", role.to_uppercase()), OsString::from_vec(as_bytes(value)))
    })
}
