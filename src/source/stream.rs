//! The stream: sources with each `require` and `include` replaced by its file, and a map back.

use super::{
    Diagnostic, Encoding, Lexer, MAX_SOURCES, Place, Token, TokenKind, Tokens, Tree, WordClass, join,
    read_line,
};
use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

const MAX_DEPTH: usize = 16;
/// Each line and each file costs more than its bytes, so their numbers have limits too.
const MAX_LINES: usize = 1_000_000;
const MAX_INCLUSIONS: usize = 20_000;

pub struct StreamLine {
    /// Where the line starts in the stream's text.
    pub start: usize,
    pub place: Place,
    pub ends_file: bool,
    /// How many files are open here.
    pub nesting: usize,
    /// The state in which a running system began this line. It overrules what the lexer makes of the lines before.
    pub observed: Option<Lexer>,
    /// If the file ends here, where its text seems to leave a comment open. A word that parses may have taken the `(`.
    open_comment: Option<Place>,
}

impl StreamLine {
    /// The error for a host that is still inside a comment after this line, if the file ends here.
    pub fn unclosed_comment(&self) -> Option<Diagnostic> {
        let start = self.open_comment.as_ref().or(self.ends_file.then_some(&self.place))?;
        Some(start.error("the file ends inside this comment").hint("add the missing )"))
    }
}

#[derive(Default)]
pub struct Stream {
    text: String,
    lines: Vec<StreamLine>,
    loaded: HashSet<String>,
    /// Files of the stream that a `require` is to load once more.
    to_load_again: HashSet<String>,
    /// The files being expanded, the outermost first.
    open: Vec<String>,
    inclusions: usize,
    /// The places of the `[if]`s that are open, and those that were open where each file was first required.
    conditions: Vec<Place>,
    required_under: HashMap<String, Vec<Place>>,
    bytes_read: usize,
    /// The state of the lexer at the start of each line, once a caller has asked for tokens.
    lexers: OnceLock<Vec<Lexer>>,
    /// What looks like a slip in the text.
    pub warnings: Vec<Diagnostic>,
}

impl Stream {
    pub fn load(tree: &dyn Tree, paths: &[&str]) -> Result<Self, Diagnostic> {
        let mut stream = Self::default();
        for path in paths {
            stream.append(tree, path)?;
        }
        Ok(stream)
    }

    /// Adds a file and those that it requires, unless it is in the stream already.
    pub fn append(&mut self, tree: &dyn Tree, path: &str) -> Result<(), Diagnostic> {
        self.require(tree, path, &Place::file(path))
    }

    /// Lets the files so far be required once more. A prelude may share some with the sources, which every host must read.
    pub fn allow_again(&mut self) {
        self.to_load_again.extend(self.loaded.drain());
    }

    /// One file as it is, without looking for `require`.
    pub fn verbatim(tree: &dyn Tree, path: &str) -> Result<Self, Diagnostic> {
        let place = Place::file(path);
        let bytes = tree.read(path).map_err(|error| place.error(error))?;
        Self::of_bytes(path, &bytes.ok_or_else(|| place.error("missing file"))?)
    }

    fn of_bytes(path: &str, mut bytes: &[u8]) -> Result<Self, Diagnostic> {
        let mut stream = Self::default();
        let mut place = Place::file(path);
        let mut encoding = Encoding::Unknown;
        while let Some(line) = next_line(&mut bytes, &mut encoding, &mut place)? {
            stream.push(&line, &place, None);
            stream.check_size(&place)?;
        }
        Ok(stream)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The files that it was expanded from.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.loaded.union(&self.to_load_again).map(String::as_str)
    }

    pub fn lines(&self) -> &[StreamLine] {
        &self.lines
    }

    /// The text of a line, without its line feed.
    pub fn line_text(&self, index: usize) -> &str {
        let start = |index: usize| self.lines.get(index).map_or(self.text.len(), |line| line.start);
        self.text[start(index)..start(index + 1)].strip_suffix('\n').unwrap_or_default()
    }

    /// Returns the tokens of a line, which may start inside a comment or a definition.
    pub fn tokens(&self, index: usize) -> Tokens<'_> {
        let lexers = self.lexers.get_or_init(|| self.lex());
        lexers.get(index).copied().unwrap_or_default().tokens(self.line_text(index))
    }

    /// Returns the tokens of a line that may be the names of words.
    pub fn names(&self, index: usize) -> impl Iterator<Item = Token<'_>> {
        self.tokens(index).filter(Token::is_name)
    }

    fn lex(&self) -> Vec<Lexer> {
        let mut lexers = Vec::new();
        let mut lexer = Lexer::default();
        for (index, line) in self.lines.iter().enumerate() {
            lexer = line.observed.unwrap_or(if self.starts_file(index) { Lexer::default() } else { lexer });
            lexers.push(lexer);
            lexer = lexer.after(self.line_text(index));
        }
        lexers
    }

    /// Whether a line is from another file than the line before it.
    pub fn starts_file(&self, index: usize) -> bool {
        index == 0 || self.lines[index - 1].place.file != self.lines[index].place.file
    }

    /// The line that a host is working on when it has read this many bytes.
    pub fn place_after(&self, bytes_read: usize) -> Place {
        self.place(self.lines.partition_point(|line| line.start < bytes_read).saturating_sub(1))
    }

    pub fn place(&self, index: usize) -> Place {
        let line = self.lines.get(index).or(self.lines.last());
        line.map(|line| line.place.clone()).unwrap_or_default()
    }

    pub fn push(&mut self, text: &str, place: &Place, observed: Option<Lexer>) {
        self.lexers.take();
        self.lines.push(StreamLine {
            start: self.text.len(),
            place: place.clone(),
            ends_file: false,
            nesting: self.open.len(),
            observed,
            open_comment: None,
        });
        self.text.push_str(text);
        self.text.push('\n');
    }

    /// Adds the lines of another stream.
    pub fn extend(&mut self, other: &Self) {
        for (index, line) in other.lines.iter().enumerate() {
            self.push(other.line_text(index), &line.place, line.observed);
        }
    }

    fn require(&mut self, tree: &dyn Tree, path: &str, from: &Place) -> Result<(), Diagnostic> {
        let is_finished = self.loaded.contains(path) && !self.open.iter().any(|outer| outer == path);
        if !is_finished {
            self.required_under.insert(path.into(), self.conditions.clone());
            return self.include(tree, path, from);
        }
        let first = self.required_under.get(path).filter(|first| !self.conditions.starts_with(first));
        if let Some(condition) = first.and_then(|first| first.last()) {
            let cause = format!(
                "{path} is loaded only at its first require, which the condition at {condition} may skip"
            );
            self.warnings.push(from.error(cause).hint("require it once, before that condition"));
        }
        Ok(())
    }

    fn include(&mut self, tree: &dyn Tree, path: &str, from: &Place) -> Result<(), Diagnostic> {
        if self.open.iter().any(|outer| outer == path) {
            return Err(from.error(format!("circular require: {} -> {path}", self.open.join(" -> "))));
        }
        if self.open.len() > MAX_DEPTH {
            return Err(from.error(format!("requires nest more than {MAX_DEPTH} deep")));
        }
        self.loaded.insert(path.into());
        let bytes = tree
            .read(path)
            .map_err(|error| from.error(format!("cannot read {path}: {error}")))?
            .ok_or_else(|| from.error(format!("missing file: {path} is required but not found")))?;
        self.inclusions += 1;
        self.bytes_read += bytes.len();
        self.check_size(&Place::file(path))?;
        let first = self.lines.len();
        self.open.push(path.into());
        self.expand(tree, path, &bytes)?;
        // An error at the end of the stream then has a file to name.
        if bytes.is_empty() {
            self.push("", &Place::file(path), None);
        }
        self.open.pop();
        if let Some(last) = self.lines[first..].last_mut() {
            last.ends_file = true;
        }
        Ok(())
    }

    fn check_size(&self, place: &Place) -> Result<(), Diagnostic> {
        let limit = if self.bytes_read > MAX_SOURCES {
            format!("{} MiB", MAX_SOURCES >> 20)
        } else if self.lines.len() > MAX_LINES {
            format!("{MAX_LINES} lines")
        } else if self.inclusions > MAX_INCLUSIONS {
            format!("{MAX_INCLUSIONS} included files")
        } else {
            return Ok(());
        };
        Err(place.error(format!("the sources pass their limit of {limit} here")).hint("make them smaller"))
    }

    fn expand(&mut self, tree: &dyn Tree, path: &str, mut bytes: &[u8]) -> Result<(), Diagnostic> {
        let mut place = Place::file(path);
        let mut encoding = Encoding::Unknown;
        let mut lexer = Lexer::default();
        let mut comment_start = 0;
        while let Some(line) = next_line(&mut bytes, &mut encoding, &mut place)? {
            if lexer.is_in_comment && lexer.tokens(&line).next().is_some_and(opens_another_comment) {
                let start = Place { line: comment_start, ..place.clone() };
                self.warnings.push(
                    start
                        .error(format!("this comment runs on into the one on line {}", place.line))
                        .hint("add a missing )"),
                );
            }
            if !lexer.is_in_comment || line.contains(')') {
                comment_start = place.line;
            }
            lexer = self.expand_line(tree, &line, &place, lexer)?;
            self.check_size(&place)?;
        }
        if lexer.is_in_comment {
            place.line = comment_start;
            if let Some(last) = self.lines.last_mut() {
                last.open_comment = Some(place);
            }
        }
        Ok(())
    }

    fn follow_condition(&mut self, word: &str, place: &Place) {
        if ["[else]", "[then]", "[endif]"].contains(&word) {
            self.conditions.pop();
        }
        if ["[if]", "[ifdef]", "[ifundef]", "[else]"].contains(&word) {
            self.conditions.push(place.clone());
        }
    }

    /// Adds a line, with each `require` or `include` outside a definition replaced by its file. Returns the lexer's
    /// state after it.
    fn expand_line(
        &mut self,
        tree: &dyn Tree,
        line: &str,
        place: &Place,
        lexer: Lexer,
    ) -> Result<Lexer, Diagnostic> {
        let mut tokens = lexer.tokens(line);
        let mut added = 0;
        while let Some(word) = tokens.next() {
            if word.is_name() && word.text.starts_with('[') && !tokens.lexer.is_in_colon() {
                self.follow_condition(&word.text.to_ascii_lowercase(), place);
            }
            let is_loader = word.kind == TokenKind::Word(WordClass::Loader) && !tokens.lexer.is_in_colon();
            // A build has no `needs`, so a kernel may have a word of that name.
            if !is_loader || word.is("needs") {
                continue;
            }
            let name =
                tokens.next().ok_or_else(|| place.error("a file name must follow require or include"))?;
            let outside = || place.error(format!("{} is outside the project", name.text)).hint("copy it in");
            let path = join(&place.file, name.text).ok_or_else(outside)?;
            let before = &line[added..word.start];
            if !before.trim().is_empty() {
                self.push(before, place, None);
            }
            if word.is("require") {
                self.require(tree, &path, place)?;
            } else {
                self.include(tree, &path, place)?;
            }
            added = name.bytes().end;
        }
        self.push(&line[added..], place, None);
        Ok(tokens.lexer)
    }
}

/// A file's text as UTF-8 with line feeds. Unlike a stream it keeps a `#!` line.
pub fn decode_text(path: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    let text = Stream::of_bytes(path, bytes)?.text;
    let first =
        bytes.split(|&byte| byte == b'\n' || byte == b'\r').next().filter(|line| line.starts_with(b"#!"));
    Ok(String::from_utf8_lossy(first.unwrap_or_default()).into_owned() + &text)
}

fn next_line(
    bytes: &mut &[u8],
    encoding: &mut Encoding,
    place: &mut Place,
) -> Result<Option<String>, Diagnostic> {
    place.line += 1;
    read_line(bytes, encoding).map_err(|error| place.error(error))
}

fn opens_another_comment(comment: Token) -> bool {
    comment.text.split_whitespace().any(|word| word == "(")
}
