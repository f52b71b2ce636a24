//! The system image that `run` boots, and the cache that spares it a build at each start.
//!
//! An entry is named by the hash of the sources, and starts with a hash of that name and
//! the image. Anything wrong with the cache only costs a build.

use super::stages::{reader_stream, system_stream};
use super::{Build, Project, Result, SYSTEM, Step, sha256};
use crate::disk::{make_private_folder, user_folder, write_atomically};
use crate::hosts::Job;
use crate::source::{BUILTIN, Builtin, Tree};
use crate::vm::{Engine, MEMORY_SIZE};
use sha2::{Digest, Sha256};
use std::cell::RefCell;
use std::{fs, io};

/// Entries beyond this many are dropped, oldest first.
const KEPT: usize = 32;
const MAX_ENTRY: u64 = 2 * MEMORY_SIZE as u64;

pub struct SystemImage {
    pub image: Vec<u8>,
    pub warning: Option<String>,
}

/// The project's own image inside a project, and that of the built-in sources anywhere else.
pub fn system_image() -> Result<SystemImage> {
    let Ok(project) = Project::find() else {
        return Ok(SystemImage { image: built_in_system()?, warning: None });
    };
    let fresh = key_of(&project.tree).and_then(|key| cached(&project.tree, key));
    match project.image(SYSTEM)? {
        Some(image) => Ok(SystemImage { warning: compare(&image, &fresh), image }),
        None => Ok(SystemImage {
            image: fresh?,
            warning: Some(to_rebuild("is missing, so the sources were built for this run")),
        }),
    }
}

pub fn built_in_system() -> Result<Vec<u8>> {
    let sources = BUILTIN.iter().filter(|(path, _)| path.starts_with("stage0/"));
    cached(&Builtin, sources.fold(hasher(), |hash, (path, bytes)| add(hash, path, bytes)))
}

/// A warning, if the project's images are not what its sources build. The system holds the kernel, so it tells.
pub fn staleness(project: &Project) -> Option<String> {
    let image = project.image(SYSTEM).ok()??;
    compare(&image, &key_of(&project.tree).and_then(|key| cached(&project.tree, key)))
}

fn compare(image: &[u8], fresh: &Result<Vec<u8>>) -> Option<String> {
    match fresh {
        Ok(fresh) if image == fresh => None,
        Ok(_) => Some(to_rebuild("is stale: it is not what the sources build")),
        Err(_) => Some(to_rebuild("is stale: the sources do not build")),
    }
}

fn to_rebuild(state: &str) -> String {
    format!("{SYSTEM} {state}. Run `bootstrap all`")
}

fn hasher() -> Sha256 {
    Sha256::new_with_prefix(env!("CARGO_PKG_VERSION"))
}

fn add(hash: Sha256, path: &str, bytes: &[u8]) -> Sha256 {
    hash.chain_update(format!("\0{path}\0{}\0", bytes.len())).chain_update(bytes)
}

/// Hashes every file that a build reads.
fn key_of(tree: &dyn Tree) -> Result<Sha256> {
    struct Hashing<'a>(&'a dyn Tree, RefCell<Sha256>);
    impl Tree for Hashing<'_> {
        fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
            let bytes = self.0.read(path)?;
            self.1.replace_with(|hash| add(hash.clone(), path, bytes.as_deref().unwrap_or_default()));
            Ok(bytes)
        }
    }
    let hashing = Hashing(tree, hasher().into());
    reader_stream(&hashing)?;
    system_stream(&hashing)?;
    Ok(hashing.1.into_inner())
}

fn cached(tree: &dyn Tree, key: Sha256) -> Result<Vec<u8>> {
    let name = sha256(&key.finalize());
    let seal = |image: &[u8]| Sha256::new_with_prefix(&name).chain_update(image).finalize();
    let folder = user_folder("XDG_CACHE_HOME", ".cache");
    let file = folder.as_ref().map(|folder| folder.join(&name));
    let entry = file
        .as_ref()
        .filter(|file| file.metadata().is_ok_and(|about| about.is_file() && about.len() < MAX_ENTRY))
        .and_then(|file| fs::read(file).ok())
        .unwrap_or_default();
    if let Some((_, image)) = entry.split_at_checked(32).filter(|(hash, image)| **hash == *seal(image)) {
        return Ok(image.into());
    }
    let build = Build::whole(tree, &Job { engine: Engine::Fast, ..Job::default() })?;
    let image = build.image(Step::System).unwrap_or_default().to_vec();
    if let Some((file, folder)) = file.zip(folder) {
        _ = make_private_folder(&folder).and_then(|()| prune(&folder));
        _ = write_atomically(&file, &[&seal(&image), &image[..]].concat());
    }
    Ok(image)
}

fn prune(folder: &std::path::Path) -> io::Result<()> {
    let mut entries: Vec<_> =
        fs::read_dir(folder)?.flatten().filter(|entry| entry.file_name().len() == 64).collect();
    entries.sort_by_cached_key(|entry| {
        std::cmp::Reverse(entry.metadata().and_then(|about| about.modified()).ok())
    });
    entries.iter().skip(KEPT).try_for_each(|entry| fs::remove_file(entry.path()))
}
