//! The wording of the hints that both `run` and the web page give. Each `{}` stands for one part.

pub const USAGE: &str = "help WORD gives a word's stack effect and what it does, and help turtle lists that library. words lists all, and see WORD shows one's code.\n";
pub const COMPILE_ONLY: &str =
    "it works only inside a definition, as in   : count-up  5 0 do i . loop ;  count-up";
pub const IN_LIBRARY: &str = "{} is in a library: require {}";
pub const FLOAT_LITERAL: &str = "a floating-point number needs a library: require floats.fs";
pub const DECIMAL_POINT: &str = "a double ends in its point, and a float is written {}e";
pub const NO_FLOATS_YET: &str = ": require floats.fs";
pub const MISSING_SPACE: &str = "a space may be missing: Forth needs one on each side of every word";
pub const INFIX: &str = "in Forth the numbers come first, and . prints the result:   {} {} {} .";
pub const TOO_WIDE: &str = "{} does not fit in {} bits, and wraps";

/// Each hint with the name by which the page knows it.
pub const FOR_PAGE: [(&str, &str); 9] = [
    ("usage", USAGE),
    ("compileOnly", COMPILE_ONLY),
    ("inLibrary", IN_LIBRARY),
    ("floatLiteral", FLOAT_LITERAL),
    ("decimalPoint", DECIMAL_POINT),
    ("noFloatsYet", NO_FLOATS_YET),
    ("missingSpace", MISSING_SPACE),
    ("infix", INFIX),
    ("tooWide", TOO_WIDE),
];

/// Returns a hint with its parts filled in.
pub fn fill(hint: &str, parts: &[&str]) -> String {
    hint.split("{}").zip(parts.iter().chain([&""])).flat_map(|(text, part)| [text, part]).collect()
}
