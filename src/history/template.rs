//! The files that `init` writes, in this tool and in those before it.

use super::import::add_sources;
use super::stamp::{Stamp, VERSION_FILE};
use crate::disk::{Edit, edit_together, finish_interrupted};
use crate::pipeline::streams::{COMMON_PRELUDE, KERNEL_PRELUDE, KERNEL_SOURCES, SYSTEM_SOURCES};
use crate::pipeline::{Error, MARKER, Result, in_file, sha256};
use crate::source::{BUILTIN, MAX_SOURCES, TUTORIAL_CHAPTERS};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

/// The template as it was written. With it any later tool can tell the user's changes from its own.
pub const BASE_FILE: &str = ".forthstrap-base.tar.gz";
/// Where the template has GitHub's job, which GitHub looks for only at the top of a repository.
pub const WORKFLOW: &str = ".github/workflows/bootstrap.yml";
pub const IGNORE_FILE: &str = ".gitignore";
const README: &str = "README.md";
/// These are often there already, and are then left alone.
const OPTIONAL_FILES: [&str; 2] = [IGNORE_FILE, README];
/// These are the user's from the start, so no upgrade touches them.
const BARE_STARTERS: [&str; 4] = [README, MARKER, "tests/forth/greeting.in", "tests/forth/greeting.out"];
const IMPORTED_STARTERS: [&str; 4] = [README, COMMON_PRELUDE, KERNEL_PRELUDE, SYSTEM_SOURCES[1]];
const BARE_FOLDER: &str = "template/bare/";
const IMPORTED_FOLDER: &str = "template/imported/";
/// What every project has: the starts of their paths.
const IN_EVERY_PROJECT: [&str; 3] = [".git", "scripts/", "stage0/hosts/"];
/// What a bare project has of a whole one besides.
const ASSEMBLER_PARTS: [&str; 2] = ["stage0/assembler/instructions.fs", "stage0/assembler/memory.fs"];

const TUTORIAL_PAGES: [(&str, &[u8]); 2] = [
    ("docs/tutorial.md", include_bytes!("../../docs/tutorial.md")),
    ("docs/machine.md", include_bytes!("../../docs/machine.md")),
];

/// The releases whose projects keep no base, the oldest first.
const RELEASES: [(&str, &[u8]); 2] = [
    ("0.1.0", include_bytes!("../../releases/0.1.0.tar.gz")),
    ("0.2.0", include_bytes!("../../releases/0.2.0.tar.gz")),
];
/// The folders that a project has as this repository has them.
const SHARED_FOLDERS: [&str; 2] = ["stage0/", "tests/forth/"];

#[derive(Clone)]
pub struct Template {
    pub version: String,
    pub files: BTreeMap<String, Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    /// Our kernel and system.
    Whole,
    /// The least from which a kernel of another design can grow.
    Bare,
    /// What surrounds the user's own assembler and kernel.
    Imported,
}

impl Flavour {
    /// Each file of a new project, with its path there.
    fn files(self) -> BTreeMap<String, Vec<u8>> {
        let whole = BUILTIN.iter().filter_map(|&(name, bytes)| Some((destination(name)?, bytes)));
        let is_common = |(path, _): &(&str, _)| IN_EVERY_PROJECT.iter().any(|start| path.starts_with(start));
        let of = |folder| {
            BUILTIN.iter().filter_map(move |&(name, bytes)| Some((name.strip_prefix(folder)?, bytes)))
        };
        let owned = |(path, bytes): (&str, &[u8])| (path.into(), bytes.into());
        match self {
            Self::Whole => whole.map(owned).collect(),
            Self::Bare => {
                let shared = whole.filter(|file| is_common(file) || ASSEMBLER_PARTS.contains(&file.0));
                shared.chain(of(BARE_FOLDER)).map(owned).collect()
            }
            Self::Imported => {
                whole.chain(of(BARE_FOLDER)).filter(is_common).chain(of(IMPORTED_FOLDER)).map(owned).collect()
            }
        }
    }

    fn starters(self) -> &'static [&'static str] {
        match self {
            Self::Whole => &[README],
            Self::Bare => &BARE_STARTERS,
            Self::Imported => &IMPORTED_STARTERS,
        }
    }
}

fn destination(name: &str) -> Option<&str> {
    match name {
        "template/gitattributes.txt" => Some(".gitattributes"),
        "template/gitignore.txt" => Some(IGNORE_FILE),
        "template/workflow.yml" => Some(WORKFLOW),
        _ if name.starts_with(BARE_FOLDER) || name.starts_with(IMPORTED_FOLDER) => None,
        _ if is_shared(name) => Some(name),
        _ => name.strip_prefix("template/"),
    }
}

impl Template {
    /// The files that upgrades keep up to date.
    pub fn current(flavour: Flavour) -> Self {
        let mut files = flavour.files();
        files.retain(|path, _| !flavour.starters().contains(&path.as_str()));
        Self { version: env!("CARGO_PKG_VERSION").into(), files }
    }

    pub fn flavour(&self) -> Flavour {
        match [MARKER, KERNEL_SOURCES[0]].map(|path| self.files.contains_key(path)) {
            [true, _] => Flavour::Whole,
            [false, true] => Flavour::Bare,
            [false, false] => Flavour::Imported,
        }
    }

    pub fn releases() -> io::Result<Vec<Self>> {
        RELEASES.iter().map(|(version, archive)| Self::unpack(version, archive)).collect()
    }

    /// Whether a tool whose projects keep no base may have written a file of this name.
    pub fn had_before_bases(path: &str) -> bool {
        is_shared(path) || [".gitattributes", IGNORE_FILE, WORKFLOW, "scripts/ci.sh"].contains(&path)
    }

    /// Reads a template from an archive.
    /// An archive may come from a stranger's project, so its size and its paths are checked.
    pub fn unpack(version: &str, archive: &[u8]) -> io::Result<Self> {
        let mut files = BTreeMap::new();
        for entry in tar::Archive::new(GzDecoder::new(archive).take(MAX_SOURCES as u64)).entries()? {
            let entry = entry?;
            let path = entry.path()?.to_string_lossy().into_owned();
            if !entry.header().entry_type().is_file()
                || path.split('/').any(|part| ["", ".", ".."].contains(&part))
            {
                return Err(io::ErrorKind::InvalidData.into());
            }
            let mut bytes = Vec::new();
            entry.take(MAX_SOURCES as u64).read_to_end(&mut bytes)?;
            files.insert(path, bytes);
        }
        Ok(Self { version: version.into(), files })
    }

    /// Returns the template as an archive. The same files give the same bytes.
    pub fn pack(&self) -> io::Result<Vec<u8>> {
        const MODE: u32 = 0o644;
        let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
        for (path, bytes) in &self.files {
            let mut header = tar::Header::new_ustar();
            header.set_mode(MODE);
            header.set_size(bytes.len() as u64);
            archive.append_data(&mut header, path, &bytes[..])?;
        }
        archive.into_inner()?.finish()
    }

    pub fn fingerprint(&self) -> String {
        let hashes: String =
            self.files.iter().map(|(name, bytes)| format!("{} {name}\n", sha256(bytes))).collect();
        sha256(hashes.as_bytes())
    }

    pub fn stamp(&self) -> Stamp {
        Stamp { sources: self.fingerprint(), ..Stamp::of_tool() }
    }
}

fn is_shared(path: &str) -> bool {
    SHARED_FOLDERS.iter().any(|folder| path.starts_with(folder))
}

/// Writes a new project, or nothing at all if one of its files exists. Returns the number of files.
/// `origin` is the folder of the sources to import.
pub fn init(folder: &Path, flavour: Flavour, origin: Option<&Path>) -> Result<usize> {
    let template = Template::current(flavour);
    let own = [(VERSION_FILE.into(), template.stamp().text().into()), (BASE_FILE.into(), template.pack()?)];
    let mut files = flavour.files();
    files.extend(own);
    if flavour == Flavour::Bare {
        // They are the user's to remove, so no upgrade brings them back.
        let chapters = BUILTIN.iter().filter(|(path, _)| path.starts_with(TUTORIAL_CHAPTERS));
        let tutorial = chapters.chain(&TUTORIAL_PAGES).filter(|(path, _)| !folder.join(path).exists());
        files.extend(tutorial.map(|&(path, bytes)| (path.into(), bytes.into())));
    }
    if let Some(origin) = origin {
        add_sources(origin, &mut files)?;
    }
    if finish_interrupted(folder)? && folder.join(VERSION_FILE).exists() {
        return Ok(files.len());
    }
    let exists = |name: &str| folder.join(name).symlink_metadata().is_ok();
    files.retain(|name, _| !OPTIONAL_FILES.contains(&name.as_str()) || !exists(name));
    if let Some(name) = files.keys().find(|name| exists(name)) {
        let cause =
            format!("{} exists already, and init never overwrites a file", folder.join(name).display());
        return Err(Error::with_hint(cause, "choose another folder or move it away"));
    }
    let is_new = !folder.exists();
    fs::create_dir_all(folder).map_err(in_file(folder))?;
    let edits: Vec<_> = files.iter().map(|(name, bytes)| (name.as_str(), Edit::Write(bytes))).collect();
    let outcome = edit_together(folder, &edits);
    if outcome.is_err() && is_new {
        _ = fs::remove_dir(folder);
    }
    outcome?;
    Ok(edits.len())
}
