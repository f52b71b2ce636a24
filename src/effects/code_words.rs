//! Judges a word in machine code, by how far its paths move the stack pointers.

use super::effect::{Effect, Outcome, Summary};
use super::machine_code::{self, Lost};
use super::verdict::agrees;
use super::{Analysis, Comment, Depths, Judgement, Part, StackFault, Verdict, WordComments};
use crate::image::Word;
use std::collections::BTreeMap;

impl Analysis<'_> {
    pub(super) fn of_code(&mut self, index: usize, comments: &WordComments) -> Summary {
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
                    ..Effect::default()
                };
                effect.outcomes.dedup_by_key(|outcome| outcome.change);
                let returns = ends.iter().map(|[_, returns]| *returns).find(|&returns| returns != 0);
                self.judge_code(word, effect.with_floats_of(comment), returns, comment)
            }
            Err(lost) => {
                let (reason, summary) = match lost {
                    Lost::DataPointer => ("it sets the stack pointer", Summary::Unknown),
                    Lost::ReturnPointer => ("it sets the return stack pointer", Summary::ChangesReturnStack),
                    Lost::Jump => ("it jumps to an address that it computes", Self::claimed(comment)),
                    Lost::Loop => ("a loop moves a stack pointer", Self::claimed(comment)),
                };
                (Verdict::Undecided(reason.into()), summary)
            }
        };
        if matches!(verdict, Verdict::Faulty(_)) {
            self.suspects.insert(word.xt);
        }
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
}
