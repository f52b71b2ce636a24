//! The files that `init` writes, in this tool and in those before it.

use super::stamp::{Stamp, VERSION_FILE};
use crate::disk::{Edit, edit_together, finish_interrupted};
use crate::pipeline::{Error, Result, in_file, sha256};
use crate::source::{BUILTIN, MAX_SOURCES};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

/// The template as it was written. With it any later tool can tell the user's changes from its own.
pub const BASE_FILE: &str = ".forthstrap-base.tar.gz";
/// Where the template has GitHub's job, which GitHub looks for only at the top of a repository.
pub const WORKFLOW: &str = ".github/workflows/bootstrap.yml";
/// The one file that is often there already, and is then left alone.
pub const IGNORE_FILE: &str = ".gitignore";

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

impl Template {
    pub fn current() -> Self {
        let destination = |name: &'static str| match name {
            "template/gitattributes.txt" => Some(".gitattributes"),
            "template/gitignore.txt" => Some(IGNORE_FILE),
            "template/workflow.yml" => Some(WORKFLOW),
            _ if is_shared(name) => Some(name),
            _ => name.strip_prefix("template/"),
        };
        let files =
            BUILTIN.iter().filter_map(|&(name, bytes)| Some((destination(name)?.into(), bytes.into())));
        Self { version: env!("CARGO_PKG_VERSION").into(), files: files.collect() }
    }

    pub fn releases() -> io::Result<Vec<Self>> {
        RELEASES.iter().map(|(version, archive)| Self::unpack(version, archive)).collect()
    }

    /// Whether a tool whose projects keep no base may have written a file of this name.
    pub fn had_before_bases(path: &str) -> bool {
        is_shared(path) || [".gitattributes", IGNORE_FILE, WORKFLOW, "scripts/ci.sh"].contains(&path)
    }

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

    /// The same files give the same bytes.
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

/// Writes a new project, or nothing at all if one of its files exists. Gives the number of files.
pub fn init(folder: &Path, template: Template) -> Result<usize> {
    let own = [(VERSION_FILE.into(), template.stamp().text().into()), (BASE_FILE.into(), template.pack()?)];
    let mut files = template.files;
    files.extend(own);
    if finish_interrupted(folder)? && folder.join(VERSION_FILE).exists() {
        return Ok(files.len());
    }
    let exists = |name: &str| folder.join(name).symlink_metadata().is_ok();
    files.retain(|name, _| name != IGNORE_FILE || !exists(name));
    if let Some(name) = files.keys().find(|name| exists(name)) {
        let cause = "exists already, and init never overwrites a file: choose another folder or move it away";
        return Err(Error::Refused(format!("{} {cause}", folder.join(name).display())));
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
