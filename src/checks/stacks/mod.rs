//! Checks the stack effects of a project's words or a program's, and words what it finds.

mod notes;
mod wording;

use super::subject::Subject;
use crate::effects::{Analysis, Depths, Fault, Judgement, Part, Verdict};
use crate::image::{Call, Kind, Word};
use crate::source::{Place, SourceLine, tokens};
use notes::{Annotator, Span};
use serde::Serialize;

#[derive(Serialize)]
pub struct StackReport {
    pub ok: bool,
    pub findings: Vec<Finding>,
    pub colon_words: Tally,
    pub code_words: Tally,
    /// Every definition that is not at fault.
    pub words: Vec<WordEffect>,
    /// Why a program was not loaded to its end.
    pub stopped: Option<String>,
    /// What the stacks may hold at the end of each line of a definition.
    #[serde(skip)]
    pub line_depths: Vec<(Place, Vec<Depths>)>,
}

#[derive(Clone, Serialize)]
pub struct Finding {
    pub kind: &'static str,
    pub word: String,
    pub file: String,
    pub line: u32,
    /// In characters, from 1.
    pub column: usize,
    pub length: usize,
    pub message: String,
    pub notes: Vec<String>,
    pub source: String,
    /// As the build names it.
    #[serde(skip)]
    pub place: Place,
}

#[derive(Default, Serialize)]
pub struct Tally {
    pub decided: usize,
    pub total: usize,
}

#[derive(Serialize)]
pub struct WordEffect {
    pub word: String,
    pub is_code: bool,
    pub file: String,
    pub line: u32,
    pub effect: Option<String>,
    /// Why there is none.
    pub undecided: Option<String>,
}

pub fn check_stacks(subject: &Subject) -> StackReport {
    let dictionary = &subject.dictionary;
    let annotator = Annotator::new(subject);
    let analysis = Analysis::new(dictionary, subject.program_start, &|word| annotator.notes(word));
    let stopped = subject.why_cut().map(String::from);
    let (colon_words, code_words) = Default::default();
    let mut report = StackReport {
        ok: false,
        findings: Vec::new(),
        colon_words,
        code_words,
        words: Vec::new(),
        stopped,
        line_depths: Vec::new(),
    };
    for judgement in &analysis.judgements {
        let word = &dictionary.words[judgement.word];
        let Some(name) = annotator.name(word).filter(|_| subject.is_asked(word)) else { continue };
        let is_ended = |call: &Call| call.callee.is_some_and(|callee| callee.label == "(;)");
        if word.kind() == Kind::Colon
            && word.end == dictionary.end
            && !dictionary.calls(word).iter().any(is_ended)
        {
            continue;
        }
        if let Verdict::Faulty(fault) = &judgement.verdict {
            let span = place_of(fault, judgement, subject, &annotator);
            report.findings.push(finding(fault, judgement, subject, span.as_ref().unwrap_or(&name)));
        }
        report.line_depths.extend(line_depths(judgement, subject));
        if judgement.part == Part::Whole {
            report.count(word, &judgement.verdict, subject, &name);
        }
    }
    report.ok = report.findings.is_empty() && !subject.has_error();
    report
}

impl StackReport {
    fn count(&mut self, word: &Word, verdict: &Verdict, subject: &Subject, name: &Span) {
        let is_code = word.kind() == Kind::Code;
        let tally = if is_code { &mut self.code_words } else { &mut self.colon_words };
        tally.total += 1;
        tally.decided += usize::from(!matches!(verdict, Verdict::Undecided(_)));
        let (effect, undecided) = match verdict {
            Verdict::Decided(effect) => (Some(effect.to_string()), None),
            Verdict::Undecided(reason) => (None, Some(reason.clone())),
            Verdict::Faulty(_) => return,
        };
        let place = &name.line.place;
        let file = subject.shown_file(&place.file);
        self.words.push(WordEffect {
            word: word.label.clone(),
            is_code,
            file,
            line: place.line,
            effect,
            undecided,
        });
    }
}

/// The depths at the end of a line are those with which the next line's first call is reached, or else the last call.
fn line_depths(judgement: &Judgement, subject: &Subject) -> Vec<(Place, Vec<Depths>)> {
    let word = &subject.dictionary.words[judgement.word];
    let calls = subject.dictionary.calls(word);
    let line_of = |at: usize| subject.map.line_at(calls.get(at)?.end - 1);
    // A fused call lies on the line of its first part, though the others be written on the next.
    let is_carried = |at: usize, line: &SourceLine| {
        let last = tokens(&line.text).into_iter().rfind(|(_, name)| !["then", "begin"].contains(name));
        let is_last =
            calls[at].callee.zip(last).is_some_and(|(callee, (_, name))| notes::spells(name, &callee.label));
        at > 0 && calls[at].end == calls[at - 1].end && !is_last
    };
    let mut found = Vec::new();
    for (&at, depths) in judgement.depths.range(..calls.len()) {
        let before = at.checked_sub(1).map_or(subject.map.line_at(word.start), line_of);
        let is_jumped_over = at > 0 && !judgement.depths.contains_key(&(at - 1));
        if let Some(line) = before.filter(|_| before != line_of(at) && !is_jumped_over) {
            let carried = (0..at).rev().take_while(|&part| is_carried(part, line)).count();
            found.extend(
                judgement.depths.get(&(at - carried)).map(|depths| (line.place.clone(), depths.clone())),
            );
        }
        if let Some(line) =
            line_of(at).filter(|_| calls[at].callee.is_some_and(|callee| callee.label == "(;)"))
        {
            found.push((line.place.clone(), depths.clone()));
        }
    }
    found
}

fn place_of<'a>(
    fault: &Fault,
    judgement: &Judgement,
    subject: &Subject,
    annotator: &Annotator<'a>,
) -> Option<Span<'a>> {
    let word = &subject.dictionary.words[judgement.word];
    let calls = subject.dictionary.calls(word);
    let start = match judgement.part {
        Part::Whole => annotator.name(word),
        Part::Quotation(at) | Part::Does(at) => annotator.call(word, &calls, at),
    };
    match *fault {
        Fault::Comment(_) => {
            annotator.comment_after(&start?).map(|(_, span)| span).filter(|span| !span.bytes.is_empty())
        }
        _ if word.kind() == Kind::Code => start,
        Fault::Paths { at: None, .. } => start,
        Fault::Paths { at: Some(at), .. }
        | Fault::Loop { at, .. }
        | Fault::Returns { at, .. }
        | Fault::NoUnloop { at } => annotator.call(word, &calls, at),
    }
}

fn finding(fault: &Fault, judgement: &Judgement, subject: &Subject, span: &Span) -> Finding {
    let word = subject.dictionary.words[judgement.word].label.clone();
    let who = match judgement.part {
        Part::Whole => word.clone(),
        Part::Quotation(_) => format!("a quotation in {word}"),
        Part::Does(_) => format!("the does> part of {word}"),
    };
    let (kind, message, notes) = wording::describe(fault, &who, &judgement.comment);
    let text = &span.line.text;
    Finding {
        kind,
        word,
        file: subject.shown_file(&span.line.place.file),
        line: span.line.place.line,
        column: text[..span.bytes.start].chars().count() + 1,
        length: text[span.bytes.clone()].chars().count().max(1),
        message,
        notes,
        source: text.clone(),
        place: span.line.place.clone(),
    }
}
