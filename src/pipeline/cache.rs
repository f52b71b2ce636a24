//! The system image that `run` boots, and the cache that spares it a build at each start.
//!
//! An entry is named by the hash of the sources, and starts with a hash of that name and
//! the image. Anything wrong with the cache only costs a build.

use super::stages::{build_system, system_stream};
use super::{Host, Project, Result, SYSTEM, sha256};
use crate::disk::{user_folder, write_atomically};
use crate::hosts::Job;
use crate::source::{BUILTIN, Builtin, Tree};
use sha2::{Digest, Sha256};
use std::cell::RefCell;
use std::{fs, io};

/// Entries beyond this many are dropped, oldest first.
const KEPT: usize = 32;

pub struct SystemImage {
    pub image: Vec<u8>,
    pub warning: Option<String>,
}

/// The project's own image inside a project, and that of the built-in sources anywhere else.
pub fn system_image(job: &Job) -> Result<SystemImage> {
    let Ok(project) = Project::find() else {
        let sources = BUILTIN.iter().filter(|(path, _)| path.starts_with("stage0/"));
        let key = sources.fold(hasher(), |hash, (path, bytes)| add(hash, path, bytes));
        return Ok(SystemImage { image: cached(&Builtin, key, job)?, warning: None });
    };
    let fresh = key_of(&project.tree).and_then(|key| cached(&project.tree, key, job));
    let (image, warning) = match (project.read(SYSTEM)?, fresh) {
        (Some(image), Ok(fresh)) if image == fresh => (image, None),
        (Some(image), Ok(_)) => (image, Some("is stale: it is not what the sources build")),
        (Some(image), Err(_)) => (image, Some("is stale: the sources do not build")),
        (None, fresh) => (fresh?, Some("is missing, so the sources were built for this run")),
    };
    Ok(SystemImage { image, warning: warning.map(|state| format!("{SYSTEM} {state}. Run `bootstrap all`")) })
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
    Host::Reader.stream(&hashing)?;
    system_stream(&hashing)?;
    Ok(hashing.1.into_inner())
}

fn cached(tree: &dyn Tree, key: Sha256, job: &Job) -> Result<Vec<u8>> {
    let name = sha256(&key.finalize());
    let seal = |image: &[u8]| Sha256::new_with_prefix(&name).chain_update(image).finalize();
    let folder = user_folder("XDG_CACHE_HOME", ".cache");
    let file = folder.as_ref().map(|folder| folder.join(&name));
    let entry =
        file.as_ref().filter(|file| file.is_file()).and_then(|file| fs::read(file).ok()).unwrap_or_default();
    if let Some((_, image)) = entry.split_at_checked(32).filter(|(hash, image)| **hash == *seal(image)) {
        return Ok(image.into());
    }
    let job = Job { max_steps: None, ..*job };
    let kernel = Host::Reader.build(tree, &[], &job, None)?;
    let image = build_system(tree, &kernel.image, &job)?.image;
    if let Some((file, folder)) = file.zip(folder) {
        _ = fs::create_dir_all(&folder).and_then(|()| prune(&folder));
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
