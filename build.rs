//! Embeds the project's text files in the tool, and notes which revision the tool is built from.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const FOLDERS: [&str; 6] = ["examples", "lib", "ports", "stage0", "template", "tests/forth"];
/// What else goes into the tool.
const CODE: [&str; 7] =
    ["Cargo.lock", "Cargo.toml", "build.rs", "docs/machine.md", "docs/tutorial.md", "releases", "src"];
const ENDINGS: [&str; 11] = ["css", "fs", "hex", "html", "in", "js", "md", "out", "sh", "txt", "yml"];
/// The examples that the page cannot run, and what checks the page.
const LEFT_OUT: [&str; 5] = [
    "examples/book-style",
    "examples/total",
    "ports/web/eslint.config.js",
    "ports/web/node_modules",
    "ports/web/tests",
];

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("builtin.rs"), table(&root)?)?;
    let (revision, committed) =
        packaged_revision(&root).or_else(|| checked_out_revision(&root)).unwrap_or_default();
    println!("cargo:rustc-env=FORTHSTRAP_REVISION={revision}");
    println!("cargo:rustc-env=FORTHSTRAP_COMMITTED={committed}");
    Ok(())
}

fn table(root: &Path) -> Result<String, Box<dyn Error>> {
    let left_out = LEFT_OUT.map(|name| root.join(name));
    let mut table = String::from("&[\n");
    for folder in FOLDERS {
        let entries = walkdir::WalkDir::new(root.join(folder)).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| !left_out.iter().any(|path| path == entry.path())) {
            let entry = entry?;
            let name = entry.path().strip_prefix(root)?.to_string_lossy();
            // Cargo watches a folder with all that it holds, so one with a part left out is watched file by file.
            // A new file directly in such a folder is found when another one changes.
            if !left_out.iter().any(|path| path.starts_with(entry.path())) {
                println!("cargo:rerun-if-changed={name}");
            }
            let is_text = entry.path().extension().is_some_and(|end| ENDINGS.iter().any(|each| end == *each));
            if is_text && entry.file_type().is_file() {
                writeln!(table, "({name:?}, include_bytes!({:?})),", entry.path())?;
            }
        }
    }
    Ok(table + "]")
}

/// `cargo package` notes the commit in a file, but not its time.
fn packaged_revision(root: &Path) -> Option<(String, String)> {
    let note = fs::read_to_string(root.join(".cargo_vcs_info.json")).ok()?;
    let revision = note.split('"').skip_while(|text| *text != "sha1").nth(2)?;
    (!note.contains("\"dirty\": true")).then(|| (revision.into(), String::new()))
}

/// The commit and its time, unless the tool is built from anything else.
fn checked_out_revision(root: &Path) -> Option<(String, String)> {
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command.args(["--git-dir=.git", "--work-tree=.", "--no-optional-locks"]).args(arguments);
        let output = command.current_dir(root).env_remove("GIT_INDEX_FILE").output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_string())
    };
    let log = git(&["rev-parse", "--git-path", "logs/HEAD"])?;
    for path in CODE {
        println!("cargo:rerun-if-changed={path}");
    }
    let changes = git(&[&["status", "--porcelain", "--"], &CODE[..], &FOLDERS].concat())?;
    if !changes.is_empty() {
        // A commit gives these sources a revision. Only a binary that may be installed is compiled again for that.
        if env::var("PROFILE").is_ok_and(|profile| profile == "release") && root.join(&log).exists() {
            println!("cargo:rerun-if-changed={log}");
        }
        return None;
    }
    let commit = git(&["log", "-1", "--no-show-signature", "--format=%H %ct"])?;
    let (revision, committed) = commit.split_once(' ')?;
    Some((revision.into(), committed.into()))
}
