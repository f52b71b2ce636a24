//! An error or a warning as a value.

use std::fmt;
use std::sync::Arc;

/// A file, and a line in it counted from 1. Line 0 stands for the whole file.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Place {
    pub file: Arc<str>,
    pub line: u32,
}

impl Place {
    pub fn file(name: &str) -> Self {
        Self { file: name.into(), line: 0 }
    }

    pub fn error(&self, cause: impl fmt::Display) -> Diagnostic {
        Diagnostic::new(cause).at(self)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(f, "{}", self.file),
            line => write!(f, "{}:{line}", self.file),
        }
    }
}

/// What went wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub place: Option<Place>,
    /// The column in characters, counted from 1.
    pub column: Option<u32>,
    pub kind: Mistake,
    pub cause: String,
    pub hints: Vec<String>,
}

/// The kinds of mistake that some tool has more to say about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mistake {
    UndefinedWord(Box<str>),
    /// A word that the host of a build was asked to run, and does not have.
    UndefinedOnHost(Box<str>),
    /// A build came to its end and wrote no image.
    NoImage,
    Other,
}

impl Mistake {
    /// Returns the name that the mistake is about.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::UndefinedWord(name) | Self::UndefinedOnHost(name) => Some(name),
            Self::NoImage | Self::Other => None,
        }
    }
}

impl Diagnostic {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { place: None, column: None, kind: Mistake::Other, cause: cause.to_string(), hints: Vec::new() }
    }

    pub fn at(self, place: &Place) -> Self {
        Self { place: Some(place.clone()), ..self }
    }

    pub fn of_kind(self, kind: Mistake) -> Self {
        Self { kind, ..self }
    }

    /// Adds advice: a phrase, which follows a colon, or a sentence with a capital letter, which follows a full stop.
    pub fn hint(mut self, hint: impl fmt::Display) -> Self {
        self.hints.push(hint.to_string());
        self
    }

    /// Returns the cause and the hints, without the place.
    pub fn message(&self) -> String {
        let mut message = self.cause.clone();
        for hint in &self.hints {
            message += if hint.starts_with(char::is_uppercase) { ". " } else { ": " };
            message += hint;
        }
        message
    }

    /// Returns the line with which a Forth reports this as an uncaught exception. Its hints come on lines of their own.
    pub fn as_uncaught(&self) -> String {
        format!("{}error: {}", self.location(), self.cause)
    }

    fn location(&self) -> String {
        match (&self.place, self.column) {
            (Some(place), Some(column)) => format!("{place}:{column}: "),
            (Some(place), None) => format!("{place}: "),
            (None, _) => String::new(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.location(), self.message())
    }
}

impl std::error::Error for Diagnostic {}
