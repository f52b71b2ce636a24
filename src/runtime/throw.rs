//! Throw codes, and their causes in words. The images have no room for the words, so they ask.

use std::fmt;

/// A throw code. A program may throw any number, so this is open-ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Throw(pub i16);

macro_rules! throw_codes {
    ($($name:ident = $code:literal, $text:literal;)*) => {
        impl Throw {
            $(pub const $name: Self = Self($code);)*
            /// Each code that has words, with its name and those words.
            pub const KNOWN: &[(Self, &str, &str)] = &[$((Self::$name, stringify!($name), $text)),*];
        }
    };
}

throw_codes! {
    ABORTED = -1, "aborted";
    ABORTED_WITH_TEXT = -2, "aborted";
    STACK_OVERFLOW = -3, "stack overflow";
    STACK_UNDERFLOW = -4, "stack underflow";
    RETURN_STACK_OVERFLOW = -5, "return stack overflow";
    RETURN_STACK_UNDERFLOW = -6, "return stack underflow";
    DICTIONARY_OVERFLOW = -8, "dictionary overflow: the dictionary is full";
    INVALID_ADDRESS = -9, "invalid memory address";
    DIVISION_BY_ZERO = -10, "division by zero";
    OUT_OF_RANGE = -11, "result out of range";
    UNDEFINED_WORD = -13, "undefined word";
    COMPILE_ONLY_WORD = -14, "interpreting a compile-only word";
    INVALID_FORGET = -15, "cannot forget a word of the system";
    MISSING_NAME = -16, "a name must follow on this line";
    PICTURE_OVERFLOW = -17, "pictured output overflow";
    TEXT_TOO_LONG = -18, "text too long";
    NAME_TOO_LONG = -19, "name too long: the limit is 63 characters";
    UNSUPPORTED = -21, "unsupported operation";
    CONTROL_MISMATCH = -22,
        "control structure mismatch: an if or a loop is not closed, or something was left on the stack while compiling";
    INVALID_NUMBER = -24, "invalid numeric argument";
    RETURN_STACK_IMBALANCE = -25, "return stack imbalance: look for a >r with no r>, or an exit with no unloop";
    INTERRUPTED = -28, "interrupted";
    NESTED_DEFINITION = -29, "a definition starts before the last one has ended";
    NOT_CREATED = -31, "does> needs a word made by create";
    WRONG_KIND = -32, "invalid name argument: the wrong kind of word";
    BLOCK_READ = -33, "block read failed";
    BLOCK_WRITE = -34, "block write failed";
    INVALID_BLOCK = -35, "invalid block number";
    FILE_ERROR = -37, "file error";
    NO_SUCH_FILE = -38, "no such file";
    UNEXPECTED_END = -39, "unexpected end of input inside a definition or comment";
    FLOAT_OUT_OF_RANGE = -43, "the float is too large for an integer";
    FLOAT_STACK_OVERFLOW = -44, "floating-point stack overflow";
    FLOAT_STACK_UNDERFLOW = -45, "floating-point stack underflow";
    ORDER_OVERFLOW = -49, "search-order overflow: too many word lists, in the order or in all";
    ORDER_UNDERFLOW = -50, "search-order underflow";
    UNCLOSED_CONDITIONAL = -58, "unexpected end of input: [if] has no [then]";
    ALLOCATE_FAILED = -59, "out of memory";
    FREE_FAILED = -60, "free was given an address that allocate did not give";
    RESIZE_FAILED = -61, "resize failed";
    SUBSTITUTE_FAILED = -78, "substitute failed";
    INCLUDES_TOO_DEEP = -256, "includes nest more than 16 deep";
    UNSET_DEFER = -257, "the deferred word is not set: use is";
    TOO_MANY_LOCALS = -258, "too many locals or labels in one definition";
    LOCALS_TWICE = -259, "locals are declared twice in one definition";
}

impl Throw {
    pub fn is_known(self) -> bool {
        Self::KNOWN.iter().any(|(known, ..)| *known == self)
    }
}

impl fmt::Display for Throw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::KNOWN.iter().find(|(known, ..)| known == self) {
            Some((.., text)) => f.write_str(text),
            None => write!(f, "uncaught exception {}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Throw;
    use crate::source::equates;

    #[test]
    fn the_forth_source_gives_each_code_the_same_name() {
        let named = equates("stage0/throw-codes.fs");
        assert!(named.len() > 30);
        for (name, code) in named {
            let known = Throw::KNOWN.iter().find(|(throw, ..)| i32::from(throw.0) == code).unwrap();
            assert_eq!(known.1.to_lowercase().replace('_', "-"), name);
        }
    }
}
