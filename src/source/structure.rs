//! Finds the word that a faulty definition has left open, such as an `if` with no `then`.
//!
//! The Forth knows only that its control flow does not match. So this pairs the words up again in the text, and
//! gives an answer only if the text fails at the very word where the Forth did. `ports/web/structure.js` does the
//! same from the same tables.

use super::{Lexer, SourceLine, Token, TokenKind, WordClass, hints};
use std::ops::Range;
use std::sync::Arc;

/// Some control words, the structures that they close with the innermost first, and those that they open.
pub const CONTROL_WORDS: [(&str, &str, &str); 19] = [
    ("if ?dup-if ahead", "", "if"),
    ("else", "if", "if"),
    ("then endif", "if", ""),
    ("begin", "", "begin"),
    ("until again", "begin", ""),
    ("while", "begin", "while begin"),
    ("repeat", "begin while", ""),
    ("do ?do +do u+do -do iterate", "", "do"),
    ("loop +loop -loop", "do", ""),
    ("for", "", "for"),
    ("next", "for", ""),
    ("case", "", "case"),
    ("of", "case", "case of"),
    ("endof", "of", ""),
    ("endcase", "case", ""),
    ("[:", "", "[:"),
    (";] :]", "[:", ""),
    ("does>", ":", ":"),
    ("; ;code", ":", ""),
];

/// What ends each structure.
pub const CLOSERS: [(&str, &str); 9] = [
    (":", "`;`"),
    ("[:", "`;]`"),
    ("if", "`then`"),
    ("while", "`repeat`"),
    ("begin", "`until`, `again` or `repeat`"),
    ("do", "`loop`"),
    ("for", "`next`"),
    ("case", "`endcase`"),
    ("of", "`endof`"),
];

/// After one of these words the text no longer tells what is compiled.
pub const OPAQUE_WORDS: &str = "[if] [else] [ifdef] [ifundef] ]] cs-pick cs-roll";

/// A word of the source, by its line and its bytes there.
#[derive(Clone)]
pub struct MarkedWord {
    pub line: Arc<SourceLine>,
    pub bytes: Range<usize>,
}

pub struct StructureMistake {
    pub cause: String,
    /// The word that was left open, if the mistake is not a word that closes nothing.
    pub opener: Option<MarkedWord>,
}

/// A definition that the Forth did not finish, with its tokens up to the one at which the Forth stopped.
pub struct Unfinished<'a> {
    opener: MarkedWord,
    body: Vec<(&'a Arc<SourceLine>, Token<'a>)>,
}

impl MarkedWord {
    fn of(line: &Arc<SourceLine>, token: &Token) -> Self {
        Self { line: Arc::clone(line), bytes: token.bytes() }
    }

    fn text(&self) -> &str {
        &self.line.text[self.bytes.clone()]
    }

    /// Returns the mistake of this word lacking its end.
    fn lacks(self, closer: &str) -> StructureMistake {
        let column = self.line.text[..self.bytes.start].chars().count() + 1;
        let place = [self.line.place.line.to_string(), column.to_string()];
        let cause = hints::fill(hints::LEFT_OPEN, &[self.text(), &place[0], &place[1], closer]);
        StructureMistake { cause, opener: Some(self) }
    }

    /// Returns the line with marks under the word, as the report of an error shows it.
    pub fn excerpt(&self) -> String {
        let blank = |c: char| if c == '\t' { c } else { ' ' };
        let indent: String = self.line.text[..self.bytes.start].chars().map(blank).collect();
        hints::fill(hints::OPENED_HERE, &[&self.line.text, &indent, &"^".repeat(self.text().chars().count())])
    }
}

impl<'a> Unfinished<'a> {
    /// Finds the last definition of `name`, which may be empty. `stop` is an offset in the last of the lines.
    pub fn find(lines: &'a [Arc<SourceLine>], name: &str, stop: usize) -> Option<Self> {
        let is_read = |index: usize, token: &Token| index + 1 < lines.len() || token.start <= stop;
        let opens = |token: &Token| {
            token.opens_definition() && token.is(if name.is_empty() { ":noname" } else { name })
        };
        let (first, opener) = lines.iter().enumerate().rev().find_map(|(index, line)| {
            let is_before_stop = |token: &Token| index + 1 < lines.len() || token.start < stop;
            Some((index, Lexer::default().tokens(&line.text).filter(opens).filter(is_before_stop).last()?))
        })?;
        let mut body = Vec::new();
        let mut lexer = Lexer::default();
        for (index, line) in lines.iter().enumerate().skip(first) {
            let mut tokens = lexer.tokens(&line.text);
            let is_inside =
                |token: &Token| (index > first || token.start > opener.start) && is_read(index, token);
            body.extend(tokens.by_ref().filter(is_inside).map(|token| (line, token)));
            lexer = tokens.lexer;
        }
        Some(Self { opener: MarkedWord::of(&lines[first], &opener), body })
    }

    /// Explains why the input has ended inside the definition.
    pub fn at_end(&self) -> StructureMistake {
        self.swallowed_end().unwrap_or_else(|| self.with_no_end(hints::INPUT_ENDS, &[]))
    }

    /// Explains an undefined word that is really the name of the next definition.
    pub fn at_undefined_word(&self) -> Option<StructureMistake> {
        let [.., (line, definer), _] = &self.body[..] else { return None };
        // A defining word may be meant for the body. It is not if its line is written as one between definitions.
        let stands_alone = line.place != self.opener.line.place
            && !line.text.starts_with(char::is_whitespace)
            && !line.text.split_whitespace().any(|word| word == ";");
        let is_next = definer.is(":") || stands_alone && WordClass::of(definer.text).defines_name();
        is_next.then(|| self.with_no_end(hints::NEXT_DEFINITION, &[self.opener.text()]))
    }

    fn with_no_end(&self, wording: &str, before_line: &[&str]) -> StructureMistake {
        let line = self.opener.line.place.line.to_string();
        let cause = hints::fill(wording, &[before_line, &[&line]].concat());
        StructureMistake { cause, opener: Some(self.opener.clone()) }
    }

    /// Finds a string that lacks its closing mark, and so has taken in the `;`.
    pub fn swallowed_end(&self) -> Option<StructureMistake> {
        self.body.windows(2).find_map(|pair| {
            let [(line, word), (_, text)] = pair else { return None };
            let has_end = text.kind == TokenKind::String { is_closed: false } && text.text.contains(';');
            has_end.then(|| {
                MarkedWord::of(line, word).lacks(if word.is(".(") { "closing `)`" } else { "closing `\"`" })
            })
        })
    }

    /// Pairs up the control words, and returns the first that does not fit with the mistake.
    /// `is_macro` tells the program's own immediate words, which may open or close anything.
    pub fn first_mismatch(&self, is_macro: &dyn Fn(&str) -> bool) -> Option<(MarkedWord, StructureMistake)> {
        let mut open = vec![(":", self.opener.clone())];
        for (line, token) in self.body.iter().filter(|(_, token)| matches!(token.kind, TokenKind::Word(_))) {
            let word = token.text.to_ascii_lowercase();
            let is_among = |words: &str| words.split(' ').any(|each| each == word);
            if is_among(OPAQUE_WORDS) || is_macro(&word) {
                return None;
            }
            let mark = MarkedWord::of(line, token);
            let stray = |opener: &str| StructureMistake {
                cause: hints::fill(hints::NOTHING_OPEN, &[token.text, opener]),
                opener: None,
            };
            if word == "leave" && !open.iter().any(|(kind, _)| ["do", "for"].contains(kind)) {
                return Some((mark, stray("do")));
            }
            let Some((_, closes, opens)) = CONTROL_WORDS.iter().find(|(words, ..)| is_among(words)) else {
                continue;
            };
            let mut closed = Vec::new();
            for wanted in closes.split_whitespace() {
                if !open.iter().any(|(kind, _)| fits(kind, wanted)) {
                    return Some((mark, stray(wanted)));
                }
                let (kind, opener) = open.pop()?;
                if !fits(kind, wanted) {
                    let (_, closer) = CLOSERS.iter().find(|(each, _)| *each == kind)?;
                    return Some((mark, opener.lacks(closer)));
                }
                closed.push((wanted, (kind, opener)));
            }
            for kind in opens.split_whitespace() {
                // A structure that goes on, as after `else`, is still known by its first word.
                let same = closed.iter().find(|(wanted, _)| *wanted == kind);
                open.push(same.map_or((kind, mark.clone()), |(_, structure)| structure.clone()));
            }
        }
        None
    }
}

/// `if` and `while` both leave a jump ahead, which `then` and `repeat` both take.
fn fits(kind: &str, wanted: &str) -> bool {
    kind == wanted || [kind, wanted].iter().all(|each| ["if", "while"].contains(each))
}
