//! The system image that `run` boots, and the cache that spares it a build at each start.
//!
//! An entry is named by the hash of the sources, and starts with a hash of that name and
//! the image. Anything wrong with the cache only costs a build.

use super::checksums::HASH_DIGITS;
use super::streams::{has_system, reader_stream, system_stream};
use super::{Build, Project, Result, STAGE2, SYSTEM, Stage, sha256};
use crate::disk::{make_private_folder, user_folder, write_atomically};
use crate::hosts::Job;
use crate::image::Image;
use crate::source::{BUILTIN, Builtin, Diagnostic, MAX_SOURCES, Stream, Tree};
use crate::vm::MEMORY_SIZE;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::{fs, io};
use walkdir::{DirEntry, WalkDir};

/// Entries beyond this many are dropped, oldest first.
const KEPT: usize = 32;
const MAX_ENTRY: u64 = 2 * MEMORY_SIZE as u64;

/// Returns a project's own image, with a warning if it is stale, or else that of the built-in sources.
pub fn system_image(project: Option<&Project>) -> Result<(Image, Option<Diagnostic>)> {
    let Some(project) = project else { return Ok((built_in_system()?, None)) };
    let (path, fresh) = fresh_image(project);
    Ok(match project.image(path)? {
        Some(image) => (image.clone(), compare(path, &image, &fresh)),
        // A kernel that is still growing has no images.
        None if path == STAGE2 => (fresh?, None),
        None if project.is_growing() && fresh.is_err() => {
            let build = Build::new(&project.tree, Stage::System, &Job::default())?;
            (build.runnable(Stage::System).cloned().map_or(fresh, Ok)?, None)
        }
        None => (fresh?, Some(to_rebuild(path, "is missing, so the sources were built for this run"))),
    })
}

pub fn built_in_system() -> Result<Image> {
    built_in(Stage::System)
}

/// Whether the built-in sources build this image. The cache tells far sooner than a watched build would.
pub fn is_built_in(image: &Image) -> bool {
    [Stage::System, Stage::Stage1].into_iter().any(|stage| built_in(stage).is_ok_and(|built| built == *image))
}

fn built_in(stage: Stage) -> Result<Image> {
    let sources = BUILTIN.iter().filter(|(path, _)| path.starts_with("stage0/"));
    let key = sources.fold(hasher(), |hash, (path, bytes)| add(hash, path, bytes));
    cached(&Builtin, stage, key.chain_update(stage.path()))
}

/// A warning, if the project's images are not what its sources build. The system holds the kernel, so it tells.
pub fn staleness(project: &Project) -> Option<Diagnostic> {
    let image = project.image(Stage::last_of(&project.tree).path()).ok()??;
    let (path, fresh) = fresh_image(project);
    compare(path, &image, &fresh)
}

/// The path of the image that a project runs, and what its sources build for that.
fn fresh_image(project: &Project) -> (&'static str, Result<Image>) {
    if has_system(&project.tree) { (SYSTEM, fresh_system(project)) } else { (STAGE2, fresh_kernel(project)) }
}

fn fresh_kernel(project: &Project) -> Result<Image> {
    Build::new(&project.tree, Stage::Stage1, &Job::default())?.succeeded()?.required(Stage::Stage1).cloned()
}

fn compare(path: &str, image: &Image, fresh: &Result<Image>) -> Option<Diagnostic> {
    match fresh {
        Ok(fresh) if image == fresh => None,
        Ok(_) => Some(to_rebuild(path, "is stale: it is not what the sources build")),
        Err(_) => Some(to_rebuild(path, "is stale: the sources do not build")),
    }
}

fn to_rebuild(path: &str, state: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} {state}")).hint("Run `bootstrap all`")
}

fn hasher() -> Sha256 {
    Sha256::new_with_prefix(env!("CARGO_PKG_VERSION"))
}

fn add(hash: Sha256, path: &str, bytes: &[u8]) -> Sha256 {
    hash.chain_update(format!("\0{path}\0{}\0", bytes.len())).chain_update(bytes)
}

/// What a project's sources build. Finding out which files they take is slower than hashing all that they might.
fn fresh_system(project: &Project) -> Result<Image> {
    let usual = usual_sources(project.root());
    if let Some(image) = usual.as_ref().and_then(|(key, _)| CacheEntry::new(key.clone()).read()) {
        return Ok(image);
    }
    let streams = [reader_stream(&project.tree)?, system_stream(&project.tree)?];
    let is_complete =
        |paths: &[PathBuf]| streams.iter().flat_map(Stream::files).all(|file| paths.contains(&file.into()));
    let key = match usual {
        Some((key, paths)) if is_complete(&paths) => key,
        _ => streams.iter().fold(hasher(), |hash, stream| add(hash, "a stream", stream.text().as_bytes())),
    };
    cached(&project.tree, Stage::System, key)
}

/// The hash and the paths of the files in which the sources usually lie, unless one is a link or they are too large.
fn usual_sources(root: &Path) -> Option<(Sha256, Vec<PathBuf>)> {
    let mut hash = hasher();
    let mut paths = Vec::new();
    let mut room = MAX_SOURCES as u64;
    let is_of_another_host = |entry: &DirEntry| entry.depth() > 1 && entry.file_type().is_dir();
    let entries = WalkDir::new(root.join("stage0")).follow_root_links(false).sort_by_file_name();
    for entry in entries.into_iter().filter_entry(|entry| !is_of_another_host(entry)) {
        let entry = entry.ok()?;
        if !entry.file_type().is_dir() {
            room = room.checked_sub(entry.metadata().ok().filter(|about| about.is_file())?.len())?;
            let path = entry.path().strip_prefix(root).ok()?;
            hash = add(hash, path.to_str()?, &fs::read(entry.path()).ok()?);
            paths.push(path.into());
        }
    }
    Some((hash, paths))
}

struct CacheEntry {
    name: String,
    folder: Option<PathBuf>,
}

impl CacheEntry {
    fn new(key: Sha256) -> Self {
        Self { name: sha256(&key.finalize()), folder: user_folder("XDG_CACHE_HOME", ".cache") }
    }

    fn seal(&self, image: &[u8]) -> Vec<u8> {
        Sha256::new_with_prefix(&self.name).chain_update(image).finalize().to_vec()
    }

    fn read(&self) -> Option<Image> {
        let file = self.folder.as_ref()?.join(&self.name);
        file.metadata().ok().filter(|about| about.is_file() && about.len() < MAX_ENTRY)?;
        let entry = fs::read(file).ok()?;
        let (seal, image) = entry.split_at_checked(Sha256::output_size())?;
        if seal == self.seal(image) { Image::new(image.into()).ok() } else { None }
    }

    fn write(&self, image: &[u8]) {
        if let Some(folder) = &self.folder {
            _ = make_private_folder(folder);
            _ = prune(folder);
            _ = write_atomically(&folder.join(&self.name), &[&self.seal(image), image].concat());
        }
    }
}

fn cached(tree: &dyn Tree, last: Stage, key: Sha256) -> Result<Image> {
    let entry = CacheEntry::new(key);
    if let Some(image) = entry.read() {
        return Ok(image);
    }
    let build = Build::new(tree, last, &Job::default())?.succeeded()?;
    let image = build.required(last)?;
    entry.write(image);
    Ok(image.clone())
}

fn prune(folder: &Path) -> io::Result<()> {
    let mut entries: Vec<_> =
        fs::read_dir(folder)?.flatten().filter(|entry| entry.file_name().len() == HASH_DIGITS).collect();
    entries.sort_by_cached_key(|entry| {
        std::cmp::Reverse(entry.metadata().and_then(|about| about.modified()).ok())
    });
    for entry in entries.iter().skip(KEPT) {
        fs::remove_file(entry.path())?;
    }
    Ok(())
}
