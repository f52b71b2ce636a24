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
//! `idioms` knows what other people write on purpose, such as `r> drop`, and makes such a word undecided too.
//!
//! The callers of an undecided word go by its stack comment. If that can be read in several ways the effect is *doubtful*:
//! a caller that fits it is decided, and one that does not is undecided.

mod cases;
mod code_words;
mod comment;
mod effect;
mod idioms;
mod items;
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
use effect::Summary;
use primitives::{Primitive, is_defined_by_library, primitive};
use state::KnownValue;
use std::collections::{BTreeMap, HashMap, HashSet};
use verdict::{agrees, judge};
use walk::{Callees, Rules, Walk, walk};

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
    /// The deferred words whose action a definition of the program sets.
    reassigned: HashSet<usize>,
    /// The words that are at fault, and those that are undecided and call one.
    suspects: HashSet<usize>,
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
        let mut comments: Vec<WordComments> = dictionary.words.iter().map(comments_of).collect();
        for (word, comments) in dictionary.words.iter().zip(&mut comments) {
            for comment in comments.does_comments.iter_mut().chain([&mut comments.comment]) {
                comment.is_ours = word.xt < program_start || comments.is_of_library;
            }
        }
        let known = |(word, comments): (&Word, &WordComments)| {
            let name = dictionary.name(word);
            let is_ours = word.xt < program_start || comments.is_of_library && is_defined_by_library(name);
            if is_ours { Some((word.xt, primitive(name)?)) } else { None }
        };
        let primitives = dictionary.words.iter().zip(&comments).filter_map(known).collect();
        let mut analysis = Self {
            dictionary,
            program_start,
            summaries: HashMap::new(),
            primitives,
            reassigned: reassigned_words(dictionary, program_start),
            suspects: HashSet::new(),
            judgements: Vec::new(),
        };
        analysis.pass(&comments);
        // A deferred word with no comment does what its action does, which is known only now.
        let is_open = |(word, comments): (&Word, &WordComments)| {
            word.kind() == Kind::Defer && comments.comment.text.is_empty()
        };
        if dictionary.words.iter().zip(&comments).any(is_open) {
            analysis.judgements.clear();
            analysis.suspects.clear();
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
                Kind::Defer if comments.comment.text.is_empty() => self.of_action(word),
                Kind::Defer => Self::claimed(&comments.comment),
                Kind::Fused => Summary::Unknown,
            };
            self.summaries.insert(word.xt, summary);
        }
    }

    /// What the callers of a word go by when it cannot be followed. Only our own comments are sure to be in the usual notation.
    fn claimed(comment: &Comment) -> Summary {
        if comment.mentions_return_stack {
            return Summary::ChangesReturnStack;
        }
        let readings = comment.readings();
        let is_clear = comment.is_ours || readings.len() <= 1 + usize::from(comment.has_alternatives());
        match readings.first() {
            Some(reading) => {
                Effect { is_doubtful: !is_clear, ..Effect::of_reading(reading, comment) }.summary()
            }
            None => Summary::Unknown,
        }
    }

    /// Returns the summary of a deferred word's action. One that is not set yet, or that a definition sets, is unknown.
    fn of_action(&self, word: &Word) -> Summary {
        match self.summary(self.dictionary.cell(word.xt + ACTION_FIELD).into()) {
            _ if self.reassigned.contains(&word.xt) => Summary::Unknown,
            Summary::Known(effect) if effect.outcomes.is_empty() => Summary::Unknown,
            summary => summary,
        }
    }

    fn of_child(&self, word: &Word, comments: &WordComments) -> Summary {
        match self.summary(self.dictionary.cell(word.xt + DOES_CODE_SIZE).into()) {
            Summary::Known(effect) if comments.is_float_stack => {
                effect.with_floats_of(&comments.comment).summary()
            }
            Summary::Unknown => Self::claimed(&comments.comment),
            summary => summary,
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
        let mut nothing = WordComments { is_float_stack: comments.is_float_stack, ..WordComments::default() };
        nothing.comment.is_ours = comments.comment.is_ours;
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
        let (walk, mut verdict) = self.judge_part(word, calls, part, comments);
        if comments.is_float_stack
            && part == Part::Whole
            && let Verdict::Decided(effect) = &mut verdict
        {
            *effect = effect.clone().with_floats_of(comment);
        }
        // A comment such as ( xt -- ) often leaves out what that token takes.
        let executes = !self.calls_of(Primitive::Execute, calls).is_empty();
        let is_suspect = match verdict {
            Verdict::Faulty(_) => true,
            Verdict::Undecided(_) => {
                calls.iter().filter_map(|call| call.callee).any(|callee| self.suspects.contains(&callee.xt))
            }
            Verdict::Decided(_) => false,
        };
        if is_suspect {
            self.suspects.insert(word.xt);
        }
        let is_trusted = if comment.is_ours { !executes } else { !comment.takes_token() };
        let summary = match &verdict {
            // A word with an operand steps its caller over that, and the thread shows as much.
            _ if walk.changes_return_stack
                && !word.has_operand()
                && (comment.mentions_return_stack || !matches!(verdict, Verdict::Faulty(_))) =>
            {
                Summary::ChangesReturnStack
            }
            Verdict::Decided(effect) => effect.clone().summary(),
            Verdict::Undecided(_) if part == Part::Whole && is_trusted => match Self::claimed(comment) {
                // One mistake is reported once, and not again at each word above it.
                // The comment of an immediate word is often about the code that it compiles.
                Summary::Known(effect) if is_suspect || word.is_immediate() && !comment.is_ours => {
                    Effect { is_doubtful: true, ..effect }.summary()
                }
                summary => summary,
            },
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

    /// Walks one part of a definition and judges it, with the benefit of every doubt.
    fn judge_part(
        &mut self,
        word: &Word,
        calls: &[Call],
        part: Part,
        comments: &WordComments,
    ) -> (Walk, Verdict) {
        let comment = &comments.comment;
        let is_program = word.xt >= self.program_start;
        // A `does>` part of the float stack's own words uses that stack as a program does.
        let counts_floats = !comments.is_float_stack || matches!(part, Part::Does(_));
        let mut attempt = |trusts_cases: bool| {
            let walk = self.walk_part(word, calls, part, Rules { counts_floats, trusts_cases });
            let verdict = match part {
                Part::Does(_) => judge_does(&walk, comment),
                _ if counts_floats => judge(&walk, comment),
                _ => judge(&walk, &comment.without_floats()),
            };
            (walk, verdict)
        };
        let (mut walk, mut verdict) = attempt(false);
        if is_program
            && !matches!(verdict, Verdict::Decided(_))
            && (0..calls.len()).any(|at| cases::is_last_of_listed_cases(calls, at))
            && let (listed, decided @ Verdict::Decided(_)) = attempt(true)
        {
            (walk, verdict) = (listed, decided);
        }
        match &mut verdict {
            Verdict::Faulty(fault) => {
                let of_whole = if part == Part::Whole {
                    self.reason_to_doubt(word, calls, fault, comment)
                } else {
                    None
                };
                let idiom = if is_program { idioms::idiom(calls, fault, comment) } else { None };
                let is_of_returns = matches!(fault, StackFault::Returns { .. } | StackFault::NoUnloop { .. });
                let of_callee = if is_of_returns { None } else { walk.doubt.clone() };
                if let Some(doubt) = of_whole.or(idiom).map(String::from).or(of_callee) {
                    verdict = Verdict::Undecided(doubt);
                }
            }
            Verdict::Decided(effect) if !comment.is_ours => {
                let tells_depth = !self.calls_of(Primitive::Depth, calls).is_empty()
                    && effect.outcomes.iter().any(|outcome| (effect.takes + outcome.change).data > 0);
                effect.is_doubtful =
                    tells_depth || walk.doubt.is_some() && agrees(effect, comment) != Some(true);
            }
            _ => {}
        }
        (walk, verdict)
    }

    /// Follows the paths of one part of a definition.
    /// A recursive word is walked twice: without the paths that recurse, and then with what the others have shown.
    fn walk_part(&mut self, word: &Word, calls: &[Call], part: Part, rules: Rules) -> Walk {
        let (start, own) = match part {
            Part::Whole => (0, word.xt),
            Part::Quotation(at) | Part::Does(at) => (at + 1, calls[at].end),
        };
        let walk = |analysis: &Self| walk(calls, start, analysis, rules);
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
            callee.is_immediate()
                || ["(postpone)", "compile,", ":", ":noname"].contains(&callee.label.as_str())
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

/// Returns the deferred words that a program's definitions name after `is`, which compiles their token and `defer!`.
fn reassigned_words(dictionary: &Dictionary, program_start: usize) -> HashSet<usize> {
    let mut reassigned = HashSet::new();
    for word in dictionary.words.iter().filter(|word| word.xt >= program_start && word.kind() == Kind::Colon)
    {
        let calls = dictionary.calls(word);
        let stores = calls.array_windows().filter(|[_, store]| store.is_of("defer!"));
        reassigned.extend(stores.map(|[token, _]| usize::from(token.operand)));
    }
    reassigned
}
