//! `SHA256SUMS`, in the format of `sha256sum`. That of its `--tag` is read too.

use crate::image::Image;
use crate::source::{Encoding, read_line};
use sha2::{Digest, Sha256};

pub const HASH_DIGITS: usize = 64;

pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn render(files: &[(&str, &Image)]) -> String {
    files.iter().map(|(path, bytes)| format!("{}  {path}\n", sha256(bytes))).collect()
}

/// Each path with its hash, or the number of a line that is neither an entry nor a comment.
pub fn parse(mut bytes: &[u8]) -> Result<Vec<(String, String)>, usize> {
    let mut entries = Vec::new();
    let mut encoding = Encoding::Unknown;
    for number in 1_usize.. {
        let Some(line) = read_line(&mut bytes, &mut encoding).map_err(|_| number)? else { break };
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let is_hash =
            |text: &str| text.len() == HASH_DIGITS && text.bytes().all(|digit| digit.is_ascii_hexdigit());
        let tagged = line
            .trim()
            .strip_prefix("SHA256")
            .and_then(|rest| rest.trim_start().strip_prefix('(')?.rsplit_once(") = "));
        let entry = tagged.map(|(path, hash)| (hash, path)).or(line.trim().split_once(' '));
        let (hash, path) = entry.filter(|(hash, _)| is_hash(hash)).ok_or(number)?;
        let path = path.trim_start_matches([' ', '*']).trim_start_matches("./");
        entries.push((path.into(), hash.to_ascii_lowercase()));
    }
    Ok(entries)
}
