//! Cuts Forth source into words, names, strings and comments, without running it.
//!
//! Any Forth word may parse, so this can only follow the words of [`WordClass`]. Where a build can tell, trust that.

use super::WordClass;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A word that the interpreter runs or compiles, or a number.
    Word(WordClass),
    /// A name or a character that the word before it takes, with the class of that word.
    Name(WordClass),
    /// The text after a word such as `s"`, with its closing mark if the line has one.
    String { is_closed: bool },
    /// A comment in parentheses, or the part of one that lies on this line.
    Comment { is_closed: bool },
    /// A backslash and the rest of its line.
    LineComment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// Its offset in the line.
    pub start: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn bytes(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it has this text, in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.kind, TokenKind::Comment { .. } | TokenKind::LineComment)
    }

    /// Whether it may be the name of a word: it is no comment, string or character.
    pub fn is_name(&self) -> bool {
        match self.kind {
            TokenKind::Word(_) => true,
            TokenKind::Name(taker) => !taker.takes_character(),
            _ => false,
        }
    }

    /// Whether it is the name of a definition that has a body, or stands in place of that name.
    pub fn opens_definition(&self) -> bool {
        match self.kind {
            TokenKind::Name(taker) => taker.opens_body(),
            TokenKind::Word(class) => class.opens_body() && !class.defines_name(),
            _ => false,
        }
    }

    /// Whether it is the name that a defining word gives to a new word.
    pub fn is_new_name(&self) -> bool {
        matches!(self.kind, TokenKind::Name(taker) if taker.defines_name())
    }
}

/// What the lexer carries from one line to the next. The default is the state at the start of a file.
#[derive(Clone, Copy, Default)]
pub struct Lexer {
    pub is_in_comment: bool,
    pub mode: Mode,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Interpreting,
    Compiling,
    /// Between `[` and `]` in a colon definition.
    InBrackets,
}

/// The tokens of one line.
pub struct Tokens<'a> {
    line: &'a str,
    at: usize,
    /// The state after the tokens so far.
    pub lexer: Lexer,
    /// The class of the last word, if that word takes the next token.
    taker: Option<WordClass>,
}

impl Lexer {
    pub fn tokens(self, line: &str) -> Tokens<'_> {
        Tokens { line, at: 0, lexer: self, taker: None }
    }

    /// Returns the state after a line.
    pub fn after(self, line: &str) -> Self {
        let mut tokens = self.tokens(line);
        for _ in &mut tokens {}
        tokens.lexer
    }

    /// Whether the text so far has left a colon definition open.
    pub fn is_in_colon(self) -> bool {
        self.mode != Mode::Interpreting
    }

    /// Takes account of a word, and returns the class that it acts as here.
    fn follow(&mut self, class: WordClass) -> WordClass {
        use WordClass::*;
        match (class, self.mode) {
            (Closer, _) => self.mode = Mode::Interpreting,
            (LeftBracket, Mode::Compiling) => self.mode = Mode::InBrackets,
            (RightBracket, Mode::InBrackets) | (Colon | NamelessColon, Mode::Interpreting) => {
                self.mode = Mode::Compiling
            }
            (Quoter | Character | Loader, Mode::Compiling) => return Ordinary,
            _ if self.mode == Mode::Compiling && (class.defines_name() || class.opens_body()) => {
                return Ordinary;
            }
            _ => {}
        }
        class
    }
}

/// Returns the tokens of a whole text. Each offset counts from the start of its own line.
pub fn tokens_of(text: &str) -> Vec<Token<'_>> {
    let mut all = Vec::new();
    let mut lexer = Lexer::default();
    for line in text.lines() {
        let mut tokens = lexer.tokens(line);
        all.extend(&mut tokens);
        lexer = tokens.lexer;
    }
    all
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        use WordClass::*;
        let taker = self.taker.take();
        if let Some(class) = taker.filter(|class| class.takes_string()) {
            return Some(self.string(class));
        }
        self.at += self.rest().bytes().take_while(|&byte| is_blank(byte)).count();
        if self.rest().is_empty() {
            return None;
        }
        if self.lexer.is_in_comment {
            return Some(self.comment());
        }
        let length = self.rest().bytes().take_while(|&byte| !is_blank(byte)).count();
        if let Some(taker) = taker {
            self.taker = (taker == Synonym).then_some(Quoter);
            return Some(self.take(length, TokenKind::Name(taker)));
        }
        let (word, after) = self.rest().split_at(length);
        // A word that only looks as if it took a string takes none if no quote follows.
        let class = match WordClass::of(word) {
            Text if !after.contains('"') && WordClass::listed(word).is_none() => Ordinary,
            class => self.lexer.follow(class),
        };
        match class {
            Comment => return Some(self.comment()),
            LineComment => return Some(self.take(self.rest().len(), TokenKind::LineComment)),
            Ordinary | NamelessColon | NamelessCode | Closer | LeftBracket | RightBracket | Control => {}
            _ => self.taker = Some(class),
        }
        Some(self.take(length, TokenKind::Word(class)))
    }
}

impl<'a> Tokens<'a> {
    fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    fn take(&mut self, length: usize, kind: TokenKind) -> Token<'a> {
        let token = Token { kind, start: self.at, text: &self.rest()[..length] };
        self.at += length;
        token
    }

    /// Takes the text up to and with a closing mark, or else the rest of the line.
    fn take_through(&mut self, mark: Option<usize>, kind: TokenKind) -> Token<'a> {
        self.take(mark.map_or(self.rest().len(), |mark| mark + 1), kind)
    }

    fn comment(&mut self) -> Token<'a> {
        let mark = self.rest().find(')');
        self.lexer.is_in_comment = mark.is_none();
        self.take_through(mark, TokenKind::Comment { is_closed: mark.is_some() })
    }

    fn string(&mut self, opener: WordClass) -> Token<'a> {
        let rest = self.rest();
        let is_unescaped = |&at: &usize| (at - rest[..at].trim_end_matches('\\').len()).is_multiple_of(2);
        let mark = match opener {
            WordClass::Message => rest.find(')'),
            WordClass::EscapedText => rest.match_indices('"').map(|(at, _)| at).find(is_unescaped),
            _ => rest.find('"'),
        };
        self.take_through(mark, TokenKind::String { is_closed: mark.is_some() })
    }
}

fn is_blank(byte: u8) -> bool {
    byte <= b' '
}
