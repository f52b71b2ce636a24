//! The words that change how the text after them is read. The lexer, every tool and the web page use this one table.

use serde::Serialize;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum WordClass {
    Ordinary,
    /// Takes a new name, and compiles a body.
    Colon,
    NamelessColon,
    /// Takes a new name. Its body is machine code, and so is interpreted.
    Code,
    NamelessCode,
    /// Ends a body.
    Closer,
    /// Takes a new name, and has no body.
    Definer,
    /// Takes a new name and an old one.
    Synonym,
    /// Takes the name of a word when it runs. Inside a colon definition it is only compiled.
    Quoter,
    /// Takes the name of a word even inside a colon definition.
    ImmediateQuoter,
    Character,
    ImmediateCharacter,
    /// Takes the name of a file.
    Loader,
    /// Takes the text up to a quote.
    Text,
    /// Takes the text up to a quote that has no backslash before it.
    EscapedText,
    /// Takes the text up to a closing parenthesis, and prints it.
    Message,
    /// Starts a comment that ends at a closing parenthesis, on any line.
    Comment,
    /// Starts a comment that ends with the line.
    LineComment,
    LeftBracket,
    RightBracket,
    /// Is part of a control structure, which the page highlights.
    Control,
}

use WordClass::*;

/// The words of each class, with spaces between them.
pub const WORD_CLASSES: [(WordClass, &str); 20] = [
    (Colon, ": macro inline"),
    (NamelessColon, ":noname"),
    (Code, "code"),
    (NamelessCode, "fusion"),
    (Closer, "; end-code"),
    (
        Definer,
        "constant 2constant fconstant variable 2variable fvariable value 2value fvalue create defer vocabulary \
         equate word-equate label service scratch monadic dyadic",
    ),
    (Synonym, "synonym"),
    (Quoter, "' see help parse-name hook forward directive spare-directive stands-in"),
    (ImmediateQuoter, "['] postpone [compile] [defined] [undefined] [ifdef] [ifundef] to is"),
    (Character, "char"),
    (ImmediateCharacter, "[char]"),
    (Loader, "require include needs"),
    (Text, "s\" c\" .\" abort\" prints\" ends\""),
    (EscapedText, "s\\\" .\\\""),
    (Message, ".("),
    (Comment, "("),
    (LineComment, "\\"),
    (LeftBracket, "["),
    (RightBracket, "]"),
    (
        Control,
        "[: ;] if else then begin while repeat until again do ?do loop +loop leave case of endof endcase does> \
         exit recurse immediate",
    ),
];

/// The table by the first byte of each name. Every word of every source is looked up, and hashing them would be slow.
static BY_INITIAL: LazyLock<[Vec<(&str, WordClass)>; 256]> = LazyLock::new(|| {
    let mut table = [const { Vec::new() }; 256];
    for &(class, names) in WORD_CLASSES.iter() {
        for name in names.split(' ') {
            table[usize::from(name.as_bytes()[0])].push((name, class));
        }
    }
    table
});

impl WordClass {
    /// Returns the class of a word in any letter case. By custom, any word that ends in a quote takes a string.
    pub fn of(word: &str) -> Self {
        match Self::listed(word) {
            Some(class) => class,
            // gforth writes the character " as '".
            None if word.ends_with('"') && word != "'\"" => Text,
            None => Ordinary,
        }
    }

    /// Returns the class of a word that is in the table.
    pub fn listed(word: &str) -> Option<Self> {
        let initial = word.bytes().next()?.to_ascii_lowercase();
        let candidates = &BY_INITIAL[usize::from(initial)];
        candidates.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, class)| class)
    }

    pub fn defines_name(self) -> bool {
        matches!(self, Colon | Code | Definer | Synonym)
    }

    pub fn opens_body(self) -> bool {
        matches!(self, Colon | NamelessColon | Code | NamelessCode)
    }

    pub fn takes_character(self) -> bool {
        matches!(self, Character | ImmediateCharacter)
    }

    pub fn takes_string(self) -> bool {
        matches!(self, Text | EscapedText | Message)
    }
}
