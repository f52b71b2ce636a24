//! The wording of the hints that both `run` and the web page give. Each `{}` stands for one part.

use regex_lite::Regex;

macro_rules! hints {
    ($($name:ident = $text:literal;)*) => {
        $(pub const $name: &str = $text;)*
        /// Each hint with its name, for the page.
        pub const ALL: &[(&str, &str)] = &[$((stringify!($name), $text)),*];
    };
}

hints! {
    USAGE = "help WORD      explains a word, as in help dup\nhelp LIBRARY   lists a library, as in help turtle\nhelp notation  explains ( c-addr u -- n ) and the like\nsee WORD       shows a word's code\nwords          lists every word\n\nhelp TOPIC lists the words of a topic:\n";
    UNDESCRIBED = "{} has no description: see {} shows its code\n";
    NO_SUCH_WORD = "no word is named {}";
    COMPILE_ONLY = "it works only inside a definition, as in   : count-up  5 0 do i . loop ;  count-up";
    NO_DEFINITION = "no definition is open: start one with  : name  (an error discards an unfinished one)";
    EXIT = "exit ends a definition early; to leave Forth, type bye";
    IN_LIBRARY = "{} is in a library: require {}";
    FLOAT_LITERAL = "a floating-point number needs a library: require floats.fs";
    DECIMAL_POINT = "a float is written {}e; a number that ends in a point is a 32-bit integer";
    NO_FLOATS_YET = ". Floats need a library: require floats.fs";
    INVISIBLE = "the name holds U+{}, {}: only an ordinary space separates names";
    NO_BREAK = "a no-break space";
    UNSEEN = "an invisible character";
    STILL_OPEN = "{} is still being defined: end it with ; first, or write recurse to call it from itself";
    NEAREST = "did you mean {}?";
    INFIX = "in Forth the numbers come first, and . prints the result:   {} {} {} .";
    SPACED_INFIX = "add spaces, and put the numbers first:   {} {} {} .";
    TOO_WIDE = "{} does not fit in {} bits, and wraps";
    DOUBLE = ": end it with a point to make a 32-bit double";
    LEFT_OPEN = "the `{}` at line {}, column {} has no {}";
    NOTHING_OPEN = "this `{}` has no `{}`";
    NEXT_DEFINITION = "`{}` at line {} has no `;` before the next definition";
    INPUT_ENDS = "unexpected end of input: no `;` ends the definition at line {}";
    OPENED_HERE = "  it starts here:\n  {}\n  {}{}\n";
}

const MISSING_SPACE: &str = "a space may be missing: Forth needs one on each side of every word";

/// The shapes of undefined names that tell their mistake, in a syntax that JavaScript reads too. The first that fits holds.
pub const NAME_SHAPES: [(&str, &str); 9] = [
    ("[“”„‘’]", "use straight quotes, \" and ', in place of the curly ones"),
    ("^[−–—][0-9]*$", "use a plain hyphen, -, in place of the long dash"),
    (r"^\\.", r"add a space after \, which starts a comment"),
    ("^(end|fi)$", "then ends an if, loop ends a do, and ; ends a definition"),
    ("^//", r"a comment starts with \ and a space"),
    (r#"^""#, r#"write a string as s" hello", or print one with ." hello""#),
    (
        r"^-?(0x|'.$|&[0-9a-f]+$)|^-[$#%][0-9a-f]+$",
        "that way to write a number needs a library: require compat.fs",
    ),
    (r#"^(:|[.sc]"|\.\(|\(|').|.;$"#, MISSING_SPACE),
    (r"^-?[0-9]+[-+*/.<>=][-+*/.0-9]*$|^[+*/][0-9.]+$", MISSING_SPACE),
];
/// An operator between two numbers, at the start of a line or as one name.
pub const INFIX_SHAPE: &str = r"^\s*(-?[0-9]+)\s*([-+*/])\s*(-?[0-9]+)(\s|$)";
/// Characters with no width, which text from a web page may carry.
pub const ZERO_WIDTH: &str = "\u{AD}\u{200B}\u{200D}\u{2060}\u{FEFF}";

/// Returns the hint that the shape of an undefined name calls for.
pub fn by_shape(name: &str) -> Option<String> {
    let fits = |shape: &str| Regex::new(shape).is_ok_and(|shape| shape.is_match(name));
    infix(SPACED_INFIX, name)
        .or_else(|| NAME_SHAPES.iter().find(|(shape, _)| fits(shape)).map(|(_, hint)| hint.to_string()))
}

/// Fills in a hint for a text that starts with an operator between two numbers.
pub fn infix(hint: &str, text: &str) -> Option<String> {
    let parts = Regex::new(INFIX_SHAPE).ok()?.captures(text)?;
    Some(fill(hint, &[&parts[1], &parts[3], &parts[2]]))
}

/// Returns a hint with its parts filled in.
pub fn fill(hint: &str, parts: &[&str]) -> String {
    hint.split("{}").zip(parts.iter().chain([&""])).flat_map(|(text, part)| [text, part]).collect()
}
