//! Between the editor's URIs and the paths that a build has, whose links are followed.

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
const UNSAVED: &str = "untitled:";

#[derive(Default)]
pub struct Addresses {
    /// The workspace's folders, as the editor names them.
    folders: Vec<PathBuf>,
    /// What the editor calls each file that it has opened.
    opened: BTreeMap<PathBuf, Uri>,
}

impl Addresses {
    pub fn add_folder(&mut self, uri: &str) {
        self.folders.extend(named_path(uri));
    }

    pub fn remove_folder(&mut self, uri: &str) {
        self.folders.retain(|folder| Some(folder) != named_path(uri).as_ref());
    }

    /// Returns the innermost folder of the workspace that holds a file.
    pub fn folder_of(&self, file: &Path) -> Option<PathBuf> {
        self.folders.iter().map(|folder| real(folder)).filter(|folder| file.starts_with(folder)).max()
    }

    /// Returns the path of a file that the editor opens, which keeps it whatever becomes of its folder.
    pub fn open(&mut self, uri: &Uri) -> Option<PathBuf> {
        let path = self.path_of(uri)?;
        self.opened.insert(path.clone(), uri.clone());
        Some(path)
    }

    /// A text that has no file yet gets a name in the first folder.
    pub fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        if let Some((path, _)) = self.opened.iter().find(|(_, known)| *known == uri) {
            return Some(path.clone());
        }
        if uri.0.starts_with(UNSAVED) {
            let folder = self.folders.first().cloned().or_else(|| std::env::current_dir().ok())?;
            return Some(real(&folder).join(uri.0.replace('/', "%2F")));
        }
        named_path(&uri.0).map(|path| real(&path))
    }

    /// Returns the URI by way of the links through which the editor sees the workspace, or else an open file's folder.
    pub fn uri_of(&self, path: &Path) -> Uri {
        if let Some(uri) = self.opened.get(path) {
            return uri.clone();
        }
        let open_files: Vec<PathBuf> = self.opened.values().filter_map(|uri| named_path(&uri.0)).collect();
        let around_open = open_files.iter().flat_map(|file| file.ancestors().skip(1));
        let mut known = self.folders.iter().map(PathBuf::as_path).chain(around_open);
        let seen = known.find_map(|folder| Some(folder.join(path.strip_prefix(real(folder)).ok()?)));
        Uri(format!(
            "file://{}",
            percent_encode(seen.as_deref().unwrap_or(path).as_os_str().as_bytes(), ESCAPED)
        ))
    }
}

/// Returns the path that a `file:` URI spells, with or without a host.
fn named_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = match rest.strip_prefix("//") {
        Some(with_host) => &with_host[with_host.find('/')?..],
        None => rest,
    };
    Some(OsString::from_vec(percent_decode_str(path).collect()).into())
}

/// Follows the links in as much of a path as exists.
fn real(path: &Path) -> PathBuf {
    let resolved = |start: &Path| {
        Some(start.canonicalize().ok()?.iter().chain(path.strip_prefix(start).ok()?).collect())
    };
    path.ancestors().find_map(resolved).unwrap_or(path.into())
}
