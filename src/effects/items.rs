//! How many cells or floats an item of a stack comment may stand for.

const NOTHING: [&str; 4] = ["nothing", "void", "none", "empty"];
/// Parts of the names of items that may be an address and a length, or else a double.
const PAIRS: [&str; 22] = [
    "str", "text", "name", "path", "file", "line", "word", "msg", "message", "buf", "$", "token", "pair",
    "double", "time", "date", "span", "range", "point", "pos", "amount", "key",
];
/// The standard's names for one cell, and others that hardly ever mean more.
const SINGLES: &str = "adr ptr pointer flag flg true false bool boolean char byte cell len length size count cnt index idx \
                       offset num number width height row col column ior err error code status wid nt xt cfa pfa nfa lfa \
                       mask bit bits reg op opcode node link list table array mode type level depth limit start end \
                       max min low high src dest dst from to fam fd handle port base digit color state val value result \
                       sum old new next prev head tail left right first last sign step seed obj object class \
                       entry info align off fill root day month year yyyy hour minute second instruction beg rem quot";
/// A name that ends in one of those is one cell too, as `ynflag` is, if the ending has so many letters.
const LEAST_ENDING: usize = 4;
const REALS: &str =
    "alpha beta gamma delta theta lambda mu sigma tau phi omega angle rad deg eps tol real float sum mean";
/// Ends the name of what an open control structure leaves, whose size is the system's own affair.
const CONTROL: &str = "sys";
const MAX_CONTROL_CELLS: i32 = 7;
/// Stands for any text in quotes, which is parsed from the input.
pub const QUOTED: &str = "\"";

/// Returns an item without what tells it from others of its kind: `d` for `d2` and `d'`.
pub fn stem(item: &str) -> &str {
    let stem = item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    match stem {
        "" => item,
        // The two are of one size in any system.
        "dest" => "orig",
        _ => stem,
    }
}

pub fn is_control(item: &str) -> bool {
    stem(item).ends_with(CONTROL)
}

/// Returns the cells that an item may stand for in our own sources, the usual number first.
pub fn our_sizes(stem: &str) -> Vec<i32> {
    let unsigned = stem.trim_start_matches(['+', '-']);
    let first = unsigned.split(['-', '_', '.', '|']).next().unwrap_or_default();
    let last = unsigned.rsplit(['-', '_']).next().unwrap_or_default();
    match stem {
        QUOTED => vec![0],
        _ if NOTHING.contains(&stem) => vec![0, 1],
        "orig" => vec![2, 1],
        "do-sys" => vec![3, 2, 1],
        "colon-sys" | "code-sys" => vec![1, 2, 0],
        _ if stem.ends_with(CONTROL) => [2, 1, 0].into_iter().chain(3..=MAX_CONTROL_CELLS).collect(),
        _ if ["ud", "xd"].contains(&first) => vec![2],
        _ if first == "d" || last == "d" || last == "ud" => vec![2, 1],
        _ if stem.starts_with(['<', '\'']) || ["ccc", "name"].contains(&stem) => vec![1, 0, 2],
        "?" => vec![1, 0, 2],
        _ if stem.contains("addr") || stem.ends_with("id") || stem.starts_with('#') => vec![1],
        _ if stem == "s" || PAIRS.iter().any(|part| stem.contains(part)) => vec![1, 2],
        // Such as dsum or udlimit.
        _ if (stem.starts_with('d') || stem.starts_with("ud")) && stem.len() > 2 => vec![1, 2],
        _ => vec![1],
    }
}

/// Returns the same for other people's sources, in which a name of their own may be any pair, such as a fraction.
pub fn sizes(stem: &str) -> Vec<i32> {
    let sizes = our_sizes(stem);
    let mut parts = stem.split(|c: char| !c.is_ascii_alphabetic()).filter(|part| !part.is_empty());
    let is_single = |part: &str| {
        part.len() <= 2
            || SINGLES
                .split(' ')
                .any(|single| single == part || single.len() >= LEAST_ENDING && part.ends_with(single))
    };
    let is_sure = stem.contains("addr")
        || stem.ends_with("id")
        || stem.contains(['#', '?'])
        || parts.next_back().is_none_or(is_single);
    // As in `addr\count` and `x,y`.
    let joined = stem.split(['\\', ',', '/']).filter(|part| !part.is_empty()).count() as i32;
    match stem {
        _ if joined > 1 => (1..=joined).collect(),
        // Some put the name of a string in quotes.
        QUOTED => vec![0, 2],
        _ if SINGLES.split(' ').any(|single| single == stem) => vec![1],
        _ if sizes == [1] && (!is_sure || stem.starts_with('d') && stem.len() == 2) => vec![1, 2],
        _ => sizes,
    }
}

/// Returns the floats that an item of the float stack may stand for. A complex number is two.
pub fn float_sizes(stem: &str) -> Vec<i32> {
    let is_real = stem.len() == 1 && !"zcw".contains(stem)
        || stem.parse::<f64>().is_ok()
        || REALS.split(' ').any(|real| real == stem);
    match stem {
        QUOTED => vec![0],
        _ if is_real => vec![1],
        _ if NOTHING.contains(&stem) => vec![0, 1],
        _ => vec![1, 2],
    }
}
