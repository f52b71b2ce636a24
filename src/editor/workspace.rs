//! The editor's open texts, a snapshot for each thing that they are part of, and the diagnostics that it has been sent.

use super::addresses::Addresses;
use super::answers::File;
use super::positions::{BYTE_ORDER_MARK, lines, range, whole_line};
use super::snapshot::{FileDiagnostic, Snapshot, Unit, is_copy};
use crate::hosts::Job;
use crate::source::{Buffers, Token, tokens_of};
use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Default)]
pub struct Workspace {
    pub addresses: Addresses,
    /// The built-in libraries or files that each program loads first.
    pub libraries: Vec<String>,
    buffers: Buffers,
    snapshots: BTreeMap<Unit, Snapshot>,
    edited: BTreeSet<PathBuf>,
    /// The files whose diagnostics are not empty.
    marked: BTreeSet<PathBuf>,
}

impl Workspace {
    /// Takes the new text of a file. With no text the file is closed.
    pub fn set(&mut self, uri: &Uri, text: Option<String>) {
        let Some(path) = self.addresses.open(uri).filter(|path| !is_copy(path)) else { return };
        match text {
            Some(text) => self.buffers.insert(path.clone(), text.into()),
            None => self.buffers.remove(&path),
        };
        let unit = Unit::of(&path);
        self.snapshots.retain(|each, snapshot| *each != unit && !snapshot.files.contains_key(&path));
        self.edited.insert(path);
    }

    pub fn forget_all(&mut self) {
        self.snapshots.clear();
        self.edited.extend(self.buffers.keys().cloned());
    }

    pub fn has_byte_order_mark(&self, uri: &str) -> bool {
        let text = self.addresses.path_of(&Uri(uri.into())).and_then(|path| self.buffers.get(&path));
        text.is_some_and(|text| text.starts_with(BYTE_ORDER_MARK))
    }

    pub fn is_stale(&self) -> bool {
        !self.edited.is_empty()
    }

    /// Returns the diagnostics to send, or `None` if a newer edit has cancelled the work.
    pub fn refresh(&mut self, job: &Job) -> Option<Vec<PublishDiagnosticsParams>> {
        let units: BTreeSet<Unit> = self.buffers.keys().map(|path| Unit::of(path)).collect();
        self.snapshots.retain(|unit, _| units.contains(unit));
        for unit in units {
            if !self.snapshots.contains_key(&unit) {
                let snapshot = Snapshot::take(&unit, &self.buffers, &self.addresses, &self.libraries, job);
                if job.is_cancelled() {
                    return None;
                }
                self.snapshots.insert(unit, snapshot);
            }
        }
        Some(self.diagnostics())
    }

    /// Returns the snapshots that no other one loads. Of two that load each other, the first counts.
    fn outermost(&self) -> Vec<&Snapshot> {
        let loads = |snapshot: &Snapshot, unit: &Unit| matches!(unit, Unit::Program(file) if snapshot.files.contains_key(file) || snapshot.required.contains(file));
        let is_part = |unit: &Unit, own: &Snapshot| {
            self.snapshots.iter().any(|(other, outer)| {
                other != unit && loads(outer, unit) && (!loads(own, other) || other < unit)
            })
        };
        self.snapshots
            .iter()
            .filter(|(unit, own)| !is_part(unit, own))
            .map(|(_, snapshot)| snapshot)
            .collect()
    }

    fn diagnostics(&mut self) -> Vec<PublishDiagnosticsParams> {
        let cleared = std::mem::take(&mut self.edited).into_iter().chain(self.marked.iter().cloned());
        let mut by_file: BTreeMap<PathBuf, Vec<Diagnostic>> =
            cleared.map(|path| (path, Vec::new())).collect();
        for snapshot in self.outermost() {
            let mut texts = BTreeMap::new();
            for problem in &snapshot.problems {
                let text = texts
                    .entry(&problem.path)
                    .or_insert_with(|| snapshot.text_of(&problem.path).unwrap_or_default());
                let diagnostic = diagnostic(problem, text);
                let others = by_file.entry(problem.path.clone()).or_default();
                if !others.contains(&diagnostic) {
                    others.push(diagnostic);
                }
            }
        }
        self.marked =
            by_file.iter().filter(|(_, all)| !all.is_empty()).map(|(path, _)| path.clone()).collect();
        by_file
            .into_iter()
            .map(|(path, diagnostics)| PublishDiagnosticsParams {
                uri: self.addresses.uri_of(&path),
                version: None,
                diagnostics,
            })
            .collect()
    }

    pub fn file(&self, uri: &Uri) -> Option<File<'_>> {
        let path = self.addresses.path_of(uri)?;
        let own = match Unit::of(&path) {
            unit @ Unit::Project(_) => self.snapshots.get(&unit),
            Unit::Program(_) => None,
        };
        let mut snapshots = own.into_iter().chain(self.outermost()).chain(self.snapshots.values());
        snapshots.find_map(|snapshot| {
            Some(File { snapshot, addresses: &self.addresses, name: Arc::clone(snapshot.files.get(&path)?) })
        })
    }
}

/// Returns a problem as the protocol has it. `text` is that of its file.
fn diagnostic(problem: &FileDiagnostic, text: &str) -> Diagnostic {
    let number = problem.diagnostic.place.as_ref().map_or(1, |place| place.line);
    let line = lines(text).nth(number.saturating_sub(1) as usize).unwrap_or_default();
    Diagnostic {
        range: marked_bytes(problem, line)
            .map_or_else(|| whole_line(number, line), |bytes| range(number, line, bytes)),
        severity: Some(problem.severity),
        source: Some("forthstrap".into()),
        message: problem.diagnostic.message().into(),
        ..Diagnostic::default()
    }
}

/// Returns the part of its line that a problem is about: at its column, or else at the name that it tells of.
fn marked_bytes(problem: &FileDiagnostic, line: &str) -> Option<std::ops::Range<usize>> {
    let Some(column) = problem.diagnostic.column else {
        let name = problem.diagnostic.kind.name()?;
        let namesakes = tokens_of(line).into_iter().filter(|token| token.is_name() && token.is(name));
        return namesakes.min_by_key(Token::is_new_name).as_ref().map(Token::bytes);
    };
    let offset =
        |characters: usize| line.char_indices().nth(characters).map_or(line.len(), |(offset, _)| offset);
    let before = column.saturating_sub(1) as usize;
    let start = offset(before);
    let name_end = line[start..].find(char::is_whitespace).map_or(line.len(), |length| start + length);
    Some(start..problem.length.map_or(name_end, |length| offset(before + length)))
}
