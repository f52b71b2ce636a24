//! The files that `init` writes, in this release and in each earlier one.

use crate::disk::{Edit, edit_together, finish_interrupted};
use crate::pipeline::{Error, Result, in_file, sha256};
use crate::source::{BUILTIN, Stream, Tree};
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

/// Records which tool wrote a project: `upgrade` merges from there, and the CI job installs it.
pub const VERSION_FILE: &str = ".forthstrap-version";
/// Where the template has GitHub's job, which GitHub looks for only at the top of a repository.
pub const WORKFLOW: &str = ".github/workflows/bootstrap.yml";
/// The one file that is often there already, and is then left alone.
pub const IGNORE_FILE: &str = ".gitignore";

/// Text alone, the oldest first. The first recorded no version.
const RELEASES: [(&str, &[u8]); 2] = [
    ("0.1.0", include_bytes!("../../releases/0.1.0.tar.gz")),
    ("0.2.0", include_bytes!("../../releases/0.2.0.tar.gz")),
];

pub struct Template {
    pub version: &'static str,
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Template {
    pub fn current() -> Self {
        let destination = |name: &'static str| match name {
            "template/gitattributes.txt" => Some(".gitattributes"),
            "template/gitignore.txt" => Some(IGNORE_FILE),
            "template/workflow.yml" => Some(WORKFLOW),
            "template/ci.sh" => Some("scripts/ci.sh"),
            _ => (name.starts_with("stage0/") || name.starts_with("tests/forth/")).then_some(name),
        };
        let files =
            BUILTIN.iter().filter_map(|&(name, bytes)| Some((destination(name)?.into(), bytes.into())));
        Self { version: env!("CARGO_PKG_VERSION"), files: files.collect() }
    }

    /// The one that a project was written from.
    pub fn base_of(tree: &dyn Tree) -> Result<Self> {
        let mut known = RELEASES
            .iter()
            .map(|&(version, archive)| Self::unpack(version, archive))
            .collect::<io::Result<Vec<_>>>()?;
        if tree.read(VERSION_FILE).map_err(in_file(VERSION_FILE))?.is_none() {
            return Ok(known.swap_remove(0));
        }
        known.push(Self::current());
        let record = Stream::verbatim(tree, VERSION_FILE)?;
        let field = |name: &str| {
            record.text().lines().find_map(|line| Some(line.strip_prefix(name)?.trim())).unwrap_or("?")
        };
        known.into_iter().find(|template| template.fingerprint() == field("sources ")).ok_or_else(|| {
            Error::Refused(format!(
                "{VERSION_FILE} names sources of version {} that this tool does not know: install a newer one",
                crate::image::printable(field("version ").as_bytes())
            ))
        })
    }

    fn unpack(version: &'static str, archive: &[u8]) -> io::Result<Self> {
        let mut files = BTreeMap::new();
        for entry in tar::Archive::new(flate2::read::GzDecoder::new(archive)).entries()? {
            let mut entry = entry?;
            let mut bytes = Vec::new();
            entry.read_to_end(&mut bytes)?;
            files.insert(entry.path()?.to_string_lossy().into_owned(), bytes);
        }
        Ok(Self { version, files })
    }

    fn fingerprint(&self) -> String {
        let hashes: String =
            self.files.iter().map(|(name, bytes)| format!("{} {name}\n", sha256(bytes))).collect();
        sha256(hashes.as_bytes())
    }

    /// The text of `VERSION_FILE`.
    pub fn record(&self) -> String {
        let version = self.version;
        let sources = self.fingerprint();
        let revision = env!("FORTHSTRAP_REVISION");
        format!(
            "# Written by bootstrap init and upgrade.\nversion {version}\nsources {sources}\nrevision {revision}\n"
        )
    }
}

/// Writes a new project, or nothing at all if one of its files exists. Gives the number of files.
pub fn init(folder: &Path) -> Result<usize> {
    let mut template = Template::current();
    template.files.insert(VERSION_FILE.into(), template.record().into());
    if finish_interrupted(folder)? && folder.join(VERSION_FILE).exists() {
        return Ok(template.files.len());
    }
    let exists = |name: &str| folder.join(name).symlink_metadata().is_ok();
    template.files.retain(|name, _| name != IGNORE_FILE || !exists(name));
    if let Some(name) = template.files.keys().find(|name| exists(name)) {
        let cause = "exists already, and init never overwrites a file: choose another folder or move it away";
        return Err(Error::Refused(format!("{} {cause}", folder.join(name).display())));
    }
    let is_new = !folder.exists();
    fs::create_dir_all(folder).map_err(in_file(folder))?;
    let edits: Vec<_> =
        template.files.iter().map(|(name, bytes)| (name.as_str(), Edit::Write(bytes))).collect();
    let outcome = edit_together(folder, &edits);
    if outcome.is_err() && is_new {
        _ = fs::remove_dir(folder);
    }
    outcome?;
    Ok(edits.len())
}
