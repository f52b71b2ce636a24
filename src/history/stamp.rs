//! Which tool wrote a project: `upgrade` merges from there, and the CI job installs it.

use crate::pipeline::{Result, in_file};
use crate::source::{Stream, Tree};

pub const VERSION_FILE: &str = ".forthstrap-version";

/// The lines of `VERSION_FILE`. One that is not known is empty.
#[derive(Clone, Default, PartialEq)]
pub struct Stamp {
    pub version: String,
    /// The fingerprint of the template.
    pub sources: String,
    pub revision: String,
    /// When that revision was committed, in seconds from 1970.
    pub committed: String,
    /// The version of Rust that builds that revision.
    pub rust: String,
    /// Where CI gets the tool. The user gives it, and an upgrade keeps it.
    pub url: String,
}

impl Stamp {
    /// Returns this tool's stamp, with no `sources` yet.
    pub fn of_tool() -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            sources: String::new(),
            revision: env!("FORTHSTRAP_REVISION").into(),
            committed: env!("FORTHSTRAP_COMMITTED").into(),
            rust: env!("CARGO_PKG_RUST_VERSION").into(),
            url: env!("CARGO_PKG_REPOSITORY").into(),
        }
    }

    pub fn read(tree: &dyn Tree) -> Result<Option<Self>> {
        if tree.read(VERSION_FILE).map_err(in_file(VERSION_FILE))?.is_none() {
            return Ok(None);
        }
        let file = Stream::verbatim(tree, VERSION_FILE)?;
        let mut stamp = Self::default();
        for (name, value) in file.text().lines().filter_map(|line| line.trim().split_once(' ')) {
            if let Some((_, field)) = stamp.fields().into_iter().find(|(each, _)| *each == name) {
                *field = value.trim().into();
            }
        }
        Ok(Some(stamp))
    }

    fn fields(&mut self) -> [(&'static str, &mut String); 6] {
        [
            ("version", &mut self.version),
            ("sources", &mut self.sources),
            ("revision", &mut self.revision),
            ("committed", &mut self.committed),
            ("rust", &mut self.rust),
            ("url", &mut self.url),
        ]
    }

    pub fn text(&self) -> String {
        let mut stamp = self.clone();
        let known = stamp.fields().into_iter().filter(|(_, value)| !value.is_empty());
        let lines: String = known.map(|(name, value)| format!("{name} {value}\n")).collect();
        format!(
            "# Written by bootstrap init and upgrade. CI installs this revision from the git URL in a line `url URL`.\n{lines}"
        )
    }

    /// What this tool leaves in a project that had the stamp `old`.
    pub fn after(mut self, old: &Self) -> Self {
        // A tool that does not know its revision has no better one than that which wrote the same sources.
        if self.revision.is_empty() && self.sources == old.sources {
            return old.clone();
        }
        if !old.url.is_empty() {
            self.url = old.url.clone();
        }
        self
    }

    pub fn is_newer_than(&self, other: &Self) -> bool {
        let is_later = matches!((self.committed.parse::<u64>(), other.committed.parse()), (Ok(own), Ok(others)) if own > others);
        numbers(&self.version) > numbers(&other.version) || self.version == other.version && is_later
    }

    /// Whether this stamp is surely later than a release.
    /// A version is raised at the first change after a release, so a tool may have that of a release still to come.
    pub fn is_after_release(&self, version: &str) -> bool {
        numbers(&self.version) > numbers(version)
    }

    pub fn warning(&self) -> Option<String> {
        self.revision.is_empty().then(|| {
            format!(
                "this tool was built from an archive or from uncommitted changes, so CI has no revision to install: \
                 add the line `revision COMMIT` to {VERSION_FILE}"
            )
        })
    }
}

fn numbers(version: &str) -> Vec<u64> {
    version.split(['.', '-']).map_while(|part| part.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::Stamp;

    fn stamp(sources: &str, revision: &str, committed: &str, url: &str) -> Stamp {
        let [version, sources, revision, committed, url] =
            ["0.3.0", sources, revision, committed, url].map(String::from);
        Stamp { version, sources, revision, committed, url, ..Stamp::default() }
    }

    #[test]
    fn the_revision_moves_on_where_the_tool_knows_its_own_and_the_url_stays() {
        let old = stamp("same", "old", "100", "mine");
        assert!(stamp("same", "new", "200", "").after(&old) == stamp("same", "new", "200", "mine"));
        assert!(stamp("same", "", "", "").after(&old) == old);
        let unknown = stamp("other", "", "", "").after(&old);
        assert!(
            unknown.warning().is_some() && !unknown.text().contains("\nrevision") && unknown.url == "mine"
        );
        assert!(old.is_newer_than(&stamp("", "older", "99", "")) && !old.is_newer_than(&unknown));
    }
}
