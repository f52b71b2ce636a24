//! Finds the words that Forth source defines, with their stack comments and phrases, without running it.

use super::{Place, Stream, Token, TokenKind, WordClass};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Definition {
    /// In lower case.
    pub name: String,
    /// The word that defines it, such as `:`, in lower case.
    pub definer: String,
    pub place: Place,
    /// The lines of the stream that it takes up.
    pub lines: Range<usize>,
    pub stack: String,
    /// The comment at the end of its first line.
    pub phrase: String,
    /// Whether programs can find it: not between `private` and `public`, nor in scaffolding.
    pub is_public: bool,
    /// Whether it lies between `private` and `public`.
    pub is_private: bool,
}

impl Definition {
    pub fn has_body(&self) -> bool {
        WordClass::of(&self.definer).opens_body()
    }

    /// Whether it takes no room in an image.
    pub fn is_build_only(&self) -> bool {
        matches!(&*self.definer, "macro" | "inline" | "equate" | "word-equate" | "label")
    }
}

/// Returns the definitions of a stream, in their order.
pub fn definitions(stream: &Stream) -> Vec<Definition> {
    let mut finder = Finder::default();
    for index in 0..stream.lines().len() {
        finder.read_line(stream, index);
    }
    finder.found
}

/// Returns the token among the names of a line at which that line defines a word. `rank` counts its earlier namesakes there.
pub fn defining_token<'a>(names: &[Token<'a>], name: &str, rank: usize) -> Option<Token<'a>> {
    let after_definer = names.iter().filter(|token| token.is_new_name() && token.is(name)).nth(rank);
    // The program may have a defining word of its own, so any word may come before the name.
    let first = usize::from(name != ":noname");
    after_definer.or_else(|| names.iter().skip(first).filter(|token| token.is(name)).nth(rank)).copied()
}

#[derive(Default)]
struct Finder {
    found: Vec<Definition>,
    body: Option<Body>,
    is_private: bool,
    is_scaffolding: bool,
}

/// The body that is open. A named one is that of the last definition found.
#[derive(Clone, Copy, PartialEq)]
enum Body {
    Named,
    Nameless,
}

impl Finder {
    fn read_line(&mut self, stream: &Stream, index: usize) {
        let tokens: Vec<Token> = stream.tokens(index).collect();
        // A kernel of another design may have no word that ends its machine code, so the next definition ends it.
        let starts_another = matches!(tokens.first(), Some(Token { kind: TokenKind::Word(class), start: 0, .. }) if class.opens_body());
        let has_ended = stream.lines()[index].observed.is_some_and(|state| !state.is_in_colon());
        if starts_another || has_ended || stream.starts_file(index) {
            self.body = None;
        }
        if let (Some(Body::Named), Some(open)) = (self.body, self.found.last_mut()) {
            open.lines.end = index + 1;
        }
        for (at, token) in tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Word(WordClass::Closer) => self.body = None,
                _ if self.body.is_some() => {}
                TokenKind::Word(WordClass::NamelessColon | WordClass::NamelessCode) => {
                    self.body = Some(Body::Nameless)
                }
                TokenKind::Word(_) => self.follow_visibility(token.text),
                TokenKind::Name(class) if class.defines_name() => {
                    let line = stream.line_text(index);
                    self.body = class.opens_body().then_some(Body::Named);
                    self.found.push(Definition {
                        name: token.text.to_ascii_lowercase(),
                        definer: tokens[at - 1].text.to_ascii_lowercase(),
                        place: stream.place(index),
                        lines: index..index + 1,
                        stack: stack_comment(line, &tokens[at + 1..]).into(),
                        phrase: phrase(&tokens).into(),
                        is_public: !self.is_private && !self.is_scaffolding,
                        is_private: self.is_private,
                    });
                }
                _ => {}
            }
        }
    }

    fn follow_visibility(&mut self, word: &str) {
        match word {
            "private" => self.is_private = true,
            "public" | "definitions" => self.is_private = false,
            "[scaffolding" => self.is_scaffolding = true,
            "scaffolding]" => self.is_scaffolding = false,
            _ => {}
        }
    }
}

/// Returns the comments in parentheses that come straight after a name, or after the old name of a synonym.
fn stack_comment<'a>(line: &'a str, after_name: &[Token]) -> &'a str {
    let tokens = after_name.iter().skip_while(|token| matches!(token.kind, TokenKind::Name(_)));
    let comments = tokens.take_while(|token| matches!(token.kind, TokenKind::Comment { .. }));
    let bytes = comments.map(Token::bytes).reduce(|first, last| first.start..last.end);
    bytes.map_or("", |bytes| &line[bytes])
}

/// Returns the text of the comment that ends a line.
fn phrase<'a>(tokens: &[Token<'a>]) -> &'a str {
    match tokens.last() {
        Some(Token { kind: TokenKind::LineComment, text, .. }) => text["\\".len()..].trim(),
        _ => "",
    }
}
