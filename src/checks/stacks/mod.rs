//! Checks the stack effects of a project's words or a program's, and words what it finds.

mod tokens;
mod wording;

use super::loaded::{EarlyEnd, LoadedCode};
use crate::effects::{Analysis, Depths, Judgement, Part, StackFault, Verdict};
use crate::image::{Call, Dictionary, Kind, Word};
use crate::source::{Place, SourceLine};
use serde::Serialize;
use tokens::{LineSpan, TokenFinder};

#[derive(Default, Serialize)]
pub struct StackReport {
    pub ok: bool,
    pub findings: Vec<Finding>,
    pub colon_words: Tally,
    pub code_words: Tally,
    /// Every definition that is not at fault.
    pub words: Vec<WordEffect>,
    /// Why a program was not loaded to its end.
    pub stopped: Option<String>,
    /// What to do about that.
    pub hints: Vec<String>,
    /// What the stacks may hold at the end of each line of a definition.
    #[serde(skip)]
    pub line_depths: Vec<(Place, Vec<Depths>)>,
}

#[derive(Clone, Serialize)]
pub struct Finding {
    pub kind: &'static str,
    pub word: String,
    #[serde(flatten)]
    pub place: Place,
    /// In characters, from 1.
    pub column: usize,
    pub length: usize,
    pub message: String,
    pub notes: Vec<String>,
    pub source: String,
    /// The place as the build names it.
    #[serde(skip)]
    pub in_build: Place,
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
    #[serde(flatten)]
    pub place: Place,
    pub effect: Option<String>,
    /// Why there is none.
    pub undecided: Option<String>,
}

pub fn check_stacks(code: &LoadedCode) -> StackReport {
    let dictionary = &code.dictionary;
    let finder = TokenFinder::new(code);
    let analysis = Analysis::new(dictionary, code.program_start, &|word| finder.comments(word));
    let stopped = code.reason_for_early_end();
    let hints = code.early_end.iter().flat_map(EarlyEnd::hints).cloned().collect();
    let mut report = StackReport { stopped, hints, ..StackReport::default() };
    for judgement in &analysis.judgements {
        let word = &dictionary.words[judgement.word];
        if !code.is_asked(word) || is_unfinished(word, dictionary) {
            continue;
        }
        let Some(name) = finder.name(word) else { continue };
        if let Verdict::Faulty(fault) = &judgement.verdict {
            let span = span_of(fault, judgement, code, &finder);
            report.findings.push(finding(fault, judgement, code, span.as_ref().unwrap_or(&name)));
        }
        report.line_depths.extend(line_depths(judgement, code, &finder));
        if judgement.part == Part::Whole {
            report.count(word, &judgement.verdict, code, &name);
        }
    }
    report.ok = report.findings.is_empty() && !code.early_end.as_ref().is_some_and(EarlyEnd::is_error);
    report
}

impl StackReport {
    fn count(&mut self, word: &Word, verdict: &Verdict, code: &LoadedCode, name: &LineSpan) {
        let is_code = word.kind() == Kind::Code;
        let tally = if is_code { &mut self.code_words } else { &mut self.colon_words };
        tally.total += 1;
        tally.decided += usize::from(!matches!(verdict, Verdict::Undecided(_)));
        let (effect, undecided) = match verdict {
            Verdict::Decided(effect) => (Some(effect.to_string()), None),
            Verdict::Undecided(reason) => (None, Some(reason.clone())),
            Verdict::Faulty(_) => return,
        };
        let place = code.shown(name.place);
        self.words.push(WordEffect { word: word.label.clone(), is_code, place, effect, undecided });
    }
}

/// Whether a word is the colon definition in which an error stopped the load.
fn is_unfinished(word: &Word, dictionary: &Dictionary) -> bool {
    word.kind() == Kind::Colon
        && word.end == dictionary.end
        && !dictionary.calls(word).iter().any(|call| call.is_of("(;)"))
}

/// Returns what the stacks may hold at the end of each line of a definition.
/// That is what the first call of the next line finds, or on the last line what `;` finds.
fn line_depths(judgement: &Judgement, code: &LoadedCode, finder: &TokenFinder) -> Vec<(Place, Vec<Depths>)> {
    let word = &code.dictionary.words[judgement.word];
    let calls = code.dictionary.calls(word);
    let mut found = Vec::new();
    for (&index, depths) in judgement.depths.range(..calls.len()) {
        let line = finder.line_of(&calls[index]);
        let line_before = match index.checked_sub(1) {
            None => code.map.line_at(word.start).map(|line| &**line),
            Some(before) if judgement.depths.contains_key(&before) => finder.line_of(&calls[before]),
            // No path comes to the call before this one, and so none to the end of its line.
            Some(_) => None,
        };
        if let Some(ended) = line_before
            && line_before != line
        {
            let first = index - parts_of_next_line(&calls[..index], ended, finder);
            found.extend(judgement.depths.get(&first).map(|depths| (ended.place.clone(), depths.clone())));
        }
        if let Some(last) = line
            && calls[index].is_of("(;)")
        {
            found.push((last.place.clone(), depths.clone()));
        }
    }
    found
}

/// Counts the calls at the end of `calls` that are written on the line after `line`.
/// The map gives a fused call to the line of its first part, wherever its other parts are written.
fn parts_of_next_line<'a>(calls: &[Call], line: &'a SourceLine, finder: &TokenFinder<'a>) -> usize {
    // These two compile nothing.
    let last = finder.names(line).into_iter().rfind(|token| !token.is("then") && !token.is("begin"));
    let ends_line = |call: &Call| {
        call.callee.zip(last).is_some_and(|(callee, token)| tokens::spells(token.text, &callee.label))
    };
    calls
        .array_windows()
        .rev()
        .take_while(|[before, call]| before.end == call.end && !ends_line(call))
        .count()
}

fn span_of<'a>(
    fault: &StackFault,
    judgement: &Judgement,
    code: &LoadedCode,
    finder: &TokenFinder<'a>,
) -> Option<LineSpan<'a>> {
    let word = &code.dictionary.words[judgement.word];
    let calls = code.dictionary.calls(word);
    let start = match judgement.part {
        Part::Whole => finder.name(word),
        Part::Quotation(at) | Part::Does(at) => finder.call(word, &calls, at),
    };
    match *fault {
        StackFault::Comment(_) => {
            finder.comment_after(&start?).map(|(_, span)| span).filter(|span| !span.bytes.is_empty())
        }
        _ if word.kind() == Kind::Code => start,
        StackFault::Paths { at: None, .. } => start,
        StackFault::Paths { at: Some(at), .. }
        | StackFault::Loop { at, .. }
        | StackFault::Returns { at, .. }
        | StackFault::NoUnloop { at } => finder.call(word, &calls, at),
    }
}

fn finding(fault: &StackFault, judgement: &Judgement, code: &LoadedCode, span: &LineSpan) -> Finding {
    let word = code.dictionary.words[judgement.word].label.clone();
    let who = match judgement.part {
        Part::Whole => word.clone(),
        Part::Quotation(_) => format!("a quotation in {word}"),
        Part::Does(_) => format!("the does> part of {word}"),
    };
    let (kind, message, notes) = wording::describe(fault, &who, &judgement.comment);
    let text = span.text;
    Finding {
        kind,
        word,
        place: code.shown(span.place),
        column: text[..span.bytes.start].chars().count() + 1,
        length: text[span.bytes.clone()].chars().count().max(1),
        message,
        notes,
        source: text.into(),
        in_build: span.place.clone(),
    }
}
