//! Infers what each word of a dictionary does to the stacks, and holds that to its stack comment.
//!
//! The input is compiled code and not text, so macros and defining words need no special care. [`Analysis`] takes the
//! words oldest first, so each callee already has a [`Summary`] when its caller's turn comes. Recursion takes a second walk
//! of the word, and a deferred word with no comment takes a second pass.
//!
//! - For a **code word**, `machine_code` follows the two stack pointers through every path of its instructions.
//! - For a **colon definition**, `walk` follows every path through its calls. Each path carries a `StackState`: the depths
//!   counted from the word's entry, how far below the entry it has reached, and the top few values where they are known.
//!   A call applies the callee's effect. The words in `primitives`, such as branches and `>r`, are known by name.
//!   Known values matter because `?dup if` leaves different depths on purpose, and the flag tells the paths apart.
//! - The ends of the paths make the word's [`Effect`]: what it takes, and one outcome for each change of depth.
//!
//! For `: f ( a -- b ) dup if 1+ else 2 then ;` the walk reaches depth +1 after `dup` and 0 after `if`. The first path
//! ends at 0 and the second at +1, so there are two outcomes.
//!
//! `comment` reads a stack comment in every way that it may be meant: `d` may be one cell or two. `verdict` then gives
//! one of three answers. The word is *decided* if its effect fits some reading, or if it has no comment and callers can
//! tell its outcomes apart. It is *faulty* if its paths disagree, as those of `f` do, if a loop changes the depth, if
//! it leaves the return stack unbalanced, or if no reading fits. In any doubt it is *undecided*, which is never a finding.
//!
//! The callers of an undecided word are undecided too. For a word of the image or of a built-in library they trust its
//! stack comment instead, unless it calls `execute`.

mod comment;
mod effect;
mod machine_code;
mod primitives;
mod state;
mod verdict;
mod walk;

pub use comment::Comment;
pub use effect::Effect;
pub use state::Depths;
pub use verdict::{StackFault, Verdict};

use crate::image::format::{ACTION_FIELD, DOES_CODE_SIZE, VALUE_FIELD};
use crate::image::{Call, Dictionary, Kind, Word};
use crate::source::builtin;
use effect::{Outcome, Summary};
use machine_code::Lost;
use primitives::{Primitive, is_defined_by_library, primitive};
use state::KnownValue;
use std::collections::{BTreeMap, HashMap};
use verdict::{agrees, judge};
use walk::{Callees, Walk, walk};

/// The stack comments of a word.
#[derive(Clone, Default)]
pub struct WordComments {
    pub comment: Comment,
    /// Those after each `does>`.
    pub does_comments: Vec<Comment>,
    /// Whether it is a part of the float stack itself, so that only its comment tells what it does to that.
    is_float_stack: bool,
    is_of_library: bool,
}

impl WordComments {
    /// `file` has the word's definition.
    pub fn new(comment: Comment, file: &str) -> Self {
        Self {
            comment,
            does_comments: Vec::new(),
            is_float_stack: file.contains("lib/floats/"),
            is_of_library: file.starts_with("lib/") && builtin(file).is_some(),
        }
    }
}

/// A colon definition, a code word, or a quotation or a `does>` part in a definition.
pub struct Judgement {
    /// The index of the word.
    pub word: usize,
    pub part: Part,
    pub verdict: Verdict,
    pub comment: Comment,
    /// What the stacks may hold before each call that is reached, by its index. The word's arguments count.
    pub depths: BTreeMap<usize, Vec<Depths>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Whole,
    /// With the index of the call that starts it.
    Quotation(usize),
    Does(usize),
}

pub struct Analysis<'a> {
    dictionary: &'a Dictionary,
    /// Words from here on are a program's.
    program_start: usize,
    /// By execution token, or by the start of a `does>` part's thread.
    summaries: HashMap<usize, Summary>,
    primitives: HashMap<usize, Primitive>,
    pub judgements: Vec<Judgement>,
}

impl Callees for Analysis<'_> {
    fn primitive(&self, word: &Word) -> Option<Primitive> {
        self.primitives.get(&word.xt).copied()
    }

    fn summary(&self, xt: usize) -> Summary {
        self.summaries.get(&xt).cloned().unwrap_or(Summary::Unknown)
    }

    fn cell(&self, address: u16) -> u16 {
        self.dictionary.cell(address.into())
    }
}

impl<'a> Analysis<'a> {
    pub fn new(
        dictionary: &'a Dictionary,
        program_start: usize,
        comments_of: &dyn Fn(&Word) -> WordComments,
    ) -> Self {
        let comments: Vec<WordComments> = dictionary.words.iter().map(comments_of).collect();
        let known = |(word, comments): (&Word, &WordComments)| {
            let name = dictionary.name(word);
            let is_ours = word.xt < program_start || comments.is_of_library && is_defined_by_library(name);
            if is_ours { Some((word.xt, primitive(name)?)) } else { None }
        };
        let primitives = dictionary.words.iter().zip(&comments).filter_map(known).collect();
        let mut analysis =
            Self { dictionary, program_start, summaries: HashMap::new(), primitives, judgements: Vec::new() };
        analysis.pass(&comments);
        // A deferred word with no comment does what its action does, which is known only now.
        let is_open = |(word, comments): (&Word, &WordComments)| {
            word.kind() == Kind::Defer && comments.comment.text.is_empty()
        };
        if dictionary.words.iter().zip(&comments).any(is_open) {
            analysis.judgements.clear();
            analysis.pass(&comments);
        }
        analysis
    }

    /// Infers each word's effect, oldest first.
    fn pass(&mut self, comments: &[WordComments]) {
        for (index, word) in self.dictionary.words.iter().enumerate() {
            let comments = &comments[index];
            let summary = match word.kind() {
                Kind::Colon => self.of_colon(index, comments),
                Kind::Code => self.of_code(index, comments),
                Kind::Constant => {
                    Effect::pushing(KnownValue::Number(self.dictionary.cell(word.xt + VALUE_FIELD))).summary()
                }
                Kind::Created => Effect::pushing(KnownValue::NonZero).summary(),
                Kind::Value => Effect::plain(0, 1).summary(),
                Kind::Does => self.of_child(word, comments),
                Kind::Defer if comments.comment.text.is_empty() => {
                    self.summary(self.dictionary.cell(word.xt + ACTION_FIELD).into())
                }
                Kind::Defer => self.claimed(word, &comments.comment),
                Kind::Fused => Summary::Unknown,
            };
            self.summaries.insert(word.xt, summary);
        }
    }

    /// What the callers of a word go by when it cannot be followed. Only our own comments are sure to be in the usual notation.
    fn claimed(&self, word: &Word, comment: &Comment) -> Summary {
        if comment.mentions_return_stack {
            return Summary::ChangesReturnStack;
        }
        let readings = comment.readings();
        let is_clear =
            word.xt < self.program_start || readings.len() <= 1 + usize::from(comment.has_alternatives());
        match readings.first() {
            Some(reading) if is_clear => Effect::of_reading(reading, comment).summary(),
            _ => Summary::Unknown,
        }
    }

    fn of_child(&self, word: &Word, comments: &WordComments) -> Summary {
        match self.summary(self.dictionary.cell(word.xt + DOES_CODE_SIZE).into()) {
            Summary::Known(effect) if comments.is_float_stack => {
                effect.with_floats_of(&comments.comment).summary()
            }
            Summary::Unknown => self.claimed(word, &comments.comment),
            summary => summary,
        }
    }

    fn of_code(&mut self, index: usize, comments: &WordComments) -> Summary {
        let word = &self.dictionary.words[index];
        let comment = &comments.comment;
        let (verdict, summary) = match machine_code::follow(self.dictionary, word) {
            Ok(ends) => {
                let outcome =
                    |&[data, _]: &[i32; 2]| Outcome { change: Depths::of_data(data), values: Vec::new() };
                let takes = ends.iter().map(|[data, _]| -data).fold(0, i32::max);
                let mut effect = Effect {
                    takes: Depths::of_data(takes),
                    outcomes: ends.iter().map(outcome).collect(),
                    clobbers: false,
                };
                effect.outcomes.dedup_by_key(|outcome| outcome.change);
                let returns = ends.iter().map(|[_, returns]| *returns).find(|&returns| returns != 0);
                self.judge_code(word, effect.with_floats_of(comment), returns, comment)
            }
            Err(lost) => {
                let (reason, summary) = match lost {
                    Lost::DataPointer => ("it sets the stack pointer", Summary::Unknown),
                    Lost::ReturnPointer => ("it sets the return stack pointer", Summary::ChangesReturnStack),
                    Lost::Jump => ("it jumps to an address that it computes", self.claimed(word, comment)),
                    Lost::Loop => ("a loop moves a stack pointer", self.claimed(word, comment)),
                };
                (Verdict::Undecided(reason.into()), summary)
            }
        };
        self.judgements.push(Judgement {
            word: index,
            part: Part::Whole,
            verdict,
            comment: comment.clone(),
            depths: BTreeMap::new(),
        });
        summary
    }

    /// Holds a code word to its comment. The top item is in a register, so the pointer shows how many items come or go,
    /// and only the comment how many are read.
    fn judge_code(
        &self,
        word: &Word,
        effect: Effect,
        returns: Option<i32>,
        comment: &Comment,
    ) -> (Verdict, Summary) {
        let is_control = self.primitives.contains_key(&word.xt);
        if !is_control && let Some(cells) = returns {
            let is_meant =
                comment.mentions_return_stack || word.xt < self.program_start && word.is_compile_only();
            let verdict = if is_meant {
                Verdict::Decided(effect)
            } else {
                Verdict::Faulty(StackFault::Returns { at: 0, cells })
            };
            return (verdict, Summary::ChangesReturnStack);
        }
        let fitting =
            comment.readings().into_iter().map(|reading| Effect::of_reading(&reading, comment)).find(
                |claimed| {
                    let is_claimed =
                        |outcome: &Outcome| claimed.outcomes.iter().any(|each| each.change == outcome.change);
                    effect.outcomes.iter().all(is_claimed)
                },
            );
        match (fitting, agrees(&effect, comment)) {
            _ if effect.outcomes.is_empty() => (Verdict::Decided(effect.clone()), effect.summary()),
            (Some(claimed), _) => (Verdict::Decided(claimed.clone()), claimed.summary()),
            (None, Some(false)) => (Verdict::Faulty(StackFault::Comment(effect)), Summary::Unknown),
            // It may change more items than it takes, so nothing stays known of those below.
            (None, _) => (Verdict::Decided(effect.clone()), Effect { clobbers: true, ..effect }.summary()),
        }
    }

    /// Returns the indexes of the calls of a primitive.
    fn calls_of(&self, kind: Primitive, calls: &[Call]) -> Vec<usize> {
        (0..calls.len())
            .filter(|&at| calls[at].callee.and_then(|word| self.primitive(word)) == Some(kind))
            .collect()
    }

    fn of_colon(&mut self, index: usize, comments: &WordComments) -> Summary {
        let word = &self.dictionary.words[index];
        let calls = self.dictionary.calls(word);
        let quotations = self.calls_of(Primitive::Quotation, &calls);
        let does_parts = self.calls_of(Primitive::Does, &calls);
        let nothing = WordComments { is_float_stack: comments.is_float_stack, ..WordComments::default() };
        self.summaries.remove(&word.xt);
        for &at in quotations.iter().rev() {
            let summary = self.of_part(index, &calls, Part::Quotation(at), &nothing);
            self.summaries.insert(calls[at].end, summary);
        }
        for (number, &at) in does_parts.iter().enumerate() {
            let comment = comments.does_comments.get(number).cloned().unwrap_or_default();
            let summary =
                self.of_part(index, &calls, Part::Does(at), &WordComments { comment, ..nothing.clone() });
            self.summaries.insert(calls[at].end, summary);
        }
        self.of_part(index, &calls, Part::Whole, comments)
    }

    fn of_part(&mut self, index: usize, calls: &[Call], part: Part, comments: &WordComments) -> Summary {
        let word = &self.dictionary.words[index];
        let comment = &comments.comment;
        let walk = self.walk_part(word, calls, part, comments);
        let mut verdict = match part {
            Part::Does(_) => judge_does(&walk, comment),
            _ => judge(
                &walk,
                &if comments.is_float_stack { comment.without_floats() } else { comment.clone() },
            ),
        };
        if part == Part::Whole
            && let Verdict::Faulty(fault) = &verdict
            && let Some(doubt) = self.reason_to_doubt(word, calls, fault, comment)
        {
            verdict = Verdict::Undecided(doubt.into());
        }
        if comments.is_float_stack
            && part == Part::Whole
            && let Verdict::Decided(effect) = &mut verdict
        {
            *effect = effect.clone().with_floats_of(comment);
        }
        // A comment such as ( xt -- ) often leaves out what that token takes, and a program's may leave out anything.
        let executes = !self.calls_of(Primitive::Execute, calls).is_empty();
        let is_trusted = !executes && (word.xt < self.program_start || comments.is_of_library);
        let summary = match &verdict {
            // A word with an operand steps its caller over that, and the thread shows as much.
            _ if walk.changes_return_stack
                && !word.has_operand()
                && (comment.mentions_return_stack || !matches!(verdict, Verdict::Faulty(_))) =>
            {
                Summary::ChangesReturnStack
            }
            Verdict::Decided(effect) => effect.clone().summary(),
            Verdict::Undecided(_) if part == Part::Whole && is_trusted => self.claimed(word, comment),
            Verdict::Faulty(StackFault::Returns { .. }) => Summary::ChangesReturnStack,
            Verdict::Undecided(_) | Verdict::Faulty(_) => Summary::Unknown,
        };
        let start = match comment.takes() {
            Some(takes) if part == Part::Whole => takes,
            _ => walk.taken,
        };
        let depths = walk
            .arrivals
            .iter()
            .map(|(&at, each)| (at, each.iter().map(|&depths| start + depths).collect()))
            .collect();
        self.judgements.push(Judgement { word: index, part, verdict, comment: comment.clone(), depths });
        summary
    }

    /// Follows the paths of one part of a definition.
    /// A recursive word is walked twice: without the paths that recurse, and then with what the others have shown.
    fn walk_part(&mut self, word: &Word, calls: &[Call], part: Part, comments: &WordComments) -> Walk {
        let (start, own) = match part {
            Part::Whole => (0, word.xt),
            Part::Quotation(at) | Part::Does(at) => (at + 1, calls[at].end),
        };
        let walk = |analysis: &Self| walk(calls, start, analysis, !comments.is_float_stack);
        if part != Part::Whole || !calls.iter().any(|call| call.callee.is_some_and(|callee| callee.xt == own))
        {
            return walk(self);
        }
        self.summaries.insert(own, Summary::Known(Effect::default()));
        let base = walk(self);
        let is_whole = base.ends.iter().all(|(_, end)| end.lost.is_none());
        let summary = if is_whole {
            Effect::of_ends(base.ends.iter().map(|(_, end)| end)).without_values().summary()
        } else {
            Summary::Unknown
        };
        self.summaries.insert(own, summary);
        walk(self)
    }

    /// Returns why a word that seems faulty may be right all the same.
    fn reason_to_doubt(
        &self,
        word: &Word,
        calls: &[Call],
        fault: &StackFault,
        comment: &Comment,
    ) -> Option<&'static str> {
        let callees = || calls.iter().filter_map(|call| call.callee);
        let state = self.dictionary.constant("state");
        let is_state = |call: &Call| {
            call.callee.is_some_and(|callee| {
                callee.label == "state" || callee.label == "(const)" && Some(self.cell(call.operand)) == state
            })
        };
        let fits_child = |call: &Call| matches!(self.summaries.get(&call.end), Some(Summary::Known(child)) if agrees(child, comment) == Some(true));
        let compiles = callees().any(|callee| {
            callee.is_immediate() || ["(postpone)", "compile,"].contains(&callee.label.as_str())
        });
        match fault {
            StackFault::Returns { .. } | StackFault::NoUnloop { .. } => None,
            _ if calls
                .windows(2)
                .any(|pair| is_state(&pair[0]) && pair[1].callee.is_some_and(|next| next.label == "@")) =>
            {
                Some("it does one thing when it interprets, and another when it compiles")
            }
            StackFault::Comment(_) if word.xt >= self.program_start && compiles => {
                Some("its comment may be about the code that it compiles")
            }
            StackFault::Comment(_) if word.xt >= self.program_start && calls.iter().any(fits_child) => {
                Some("its comment is about the words that it defines")
            }
            _ => None,
        }
    }

    pub fn verdict(&self, word: &Word) -> Option<&Verdict> {
        let is_it = |judgement: &&Judgement| {
            judgement.part == Part::Whole && self.dictionary.words[judgement.word].xt == word.xt
        };
        self.judgements.iter().find(is_it).map(|judgement| &judgement.verdict)
    }
}

/// Holds a `does>` part to its comment.
/// The comment after `does>` may show the word's address, or leave it out. The verdict is about the word that is defined.
fn judge_does(walk: &Walk, comment: &Comment) -> Verdict {
    match (judge(walk, comment), judge(walk, &Comment::default())) {
        (Verdict::Decided(effect), _) => Verdict::Decided(effect.after_address()),
        (Verdict::Faulty(StackFault::Comment(_)), Verdict::Decided(effect)) => {
            let effect = effect.after_address();
            if agrees(&effect, comment) == Some(true) {
                Verdict::Decided(effect)
            } else {
                Verdict::Faulty(StackFault::Comment(effect))
            }
        }
        (verdict, _) => verdict,
    }
}
