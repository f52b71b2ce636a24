//! The effect that `check` goes by, for each of our words and each kind of defined word, is what happens when it runs.

use crate::common::*;

/// The libraries that are loaded together.
const GROUPS: [&str; 7] = [
    "",
    "floats.fs",
    "compat.fs",
    "floored.fs struct.fs random.fs",
    "turtle.fs",
    "turtle-float.fs",
    "pixels.fs",
];
/// One word of each kind that a program can define, and phrases that use them.
const DEFINED: [(&str, &str, &str); 3] = [
    (
        "",
        "1 constant c  1 2 2constant c2  variable v  2variable v2  1 value val  1 2 2value val2  create made  2 buffer: buf \
         defer act  ' dup is act  0 field: fld 3 +field fld3 cfield: fldc drop  synonym same over  : kind create , does> @ 1 ; 5 kind child",
        "c,c2,v,v2,val,val2,made,buf,act,fld,fld3,fldc,same,child,to val,to val2,action-of act",
    ),
    (
        "floats.fs",
        "1e fconstant fc  1e fvalue fv  fvariable fvar  0 ffield: ff sffield: sf drop",
        "fc,fv,fvar,ff,sf,to fv,2e",
    ),
    ("compat.fs", "' swap alias other", "other,>r rdrop"),
];
/// These wait, or leave no interpreter to report on them.
const NOT_RUN: &str = "bye (bye) quit ms set-order only also previous to-stderr";
/// These are a part of a control structure, or take an operand from the thread, so they cannot stand alone.
const PARTS: &str = "(do) (?do) (loop) (+loop) (leave) unloop i j k exit";

/// Returns an operand for each item that a stack comment takes, or `None` unless the comment is plain.
fn operands(comment: &str) -> Option<String> {
    let (data, _) = comment.split_once("--")?;
    if comment.contains(['*', '|'])
        || comment.contains("..")
        || comment.contains("R:")
        || comment.contains("sys")
    {
        return None;
    }
    let operand = |item: &str| match item.trim_end_matches(|c: char| c.is_ascii_digit()) {
        _ if item.starts_with('"') || item.ends_with('"') => "",
        "xt" => "['] idle",
        "d" | "ud" | "xd" => "2 0",
        "wid" => "forth-wordlist",
        name if name.contains("addr") => "scratch",
        _ => "2",
    };
    let items = data.trim_start_matches('(').split_whitespace();
    Some(if data.contains("F:") { String::new() } else { items.map(operand).collect::<Vec<_>>().join(" ") })
}

/// Returns the change of depth and of the float depth that each outcome of an effect stands for.
fn changes(effect: &str) -> [Vec<i32>; 2] {
    let count = |side: &str| -> i32 {
        let items = side.split_whitespace().filter(|item| item.ends_with(['x', 'r']));
        items.map(|item| item.split_once('*').map_or(1, |(number, _)| number.parse().unwrap())).sum()
    };
    let (data, floats) = effect.split_once("( F:").unwrap_or((effect, "--"));
    [data, floats].map(|picture| {
        let (takes, leaves) = picture.split_once("--").unwrap();
        leaves.split('|').map(|leaves| count(leaves) - count(takes)).collect()
    })
}

/// Checks a definition around each phrase, and runs it on its operands. Returns how many could be compared.
fn compare(libraries: &str, setup: &str, phrases: &[(String, String)]) -> usize {
    let folder = Folder::empty();
    let libraries: Vec<&str> = libraries.split_whitespace().collect();
    let tests: String =
        phrases.iter().enumerate().map(|(index, (phrase, _))| format!(": t{index} {phrase} ;\n")).collect();
    let report = folder
        .run(&[&["check", "--format", "json"], &libraries[..], &["-e", setup, "-e", &tests]].concat())
        .json();
    assert!(report["stopped"].is_null() && report["findings"] == serde_json::json!([]), "{report}");
    let mut compared = 0;
    for (index, (phrase, operands)) in phrases.iter().enumerate() {
        let word = report["words"]
            .as_array()
            .unwrap()
            .iter()
            .find(|word| word["word"] == format!("t{index}"))
            .unwrap();
        let Some(effect) = word["effect"].as_str().filter(|effect| effect.contains("--")) else { continue };
        let program = format!(
            "{setup}  [undefined] fdepth [if] 0 constant fdepth [else] 2e 2e 2e 2e [then]
             : idle ;  create scratch 300 allot  scratch 300 erase  variable cells-before  variable floats-before
             : try 2 2 2 {operands} depth cells-before ! fdepth floats-before ! {phrase}
                depth cells-before @ - fdepth floats-before @ - decimal cr .\" changes \" swap . . bye ;
             try name"
        );
        let out = folder
            .run(&[&["run", "--max-steps", "50000000"], &libraries[..], &["-e", &program]].concat())
            .out;
        // A word may refuse these operands.
        let Some((_, seen)) = out.rsplit_once("changes ") else { continue };
        let seen: Vec<i32> = seen.split_whitespace().take(2).map(|number| number.parse().unwrap()).collect();
        let expected = changes(effect);
        assert!(
            expected[0].contains(&seen[0]) && expected[1].contains(&seen[1]),
            "{phrase} is taken for {effect}, and does {seen:?}"
        );
        compared += 1;
    }
    compared
}

#[test]
fn every_word_with_a_plain_comment() {
    let folder = Folder::empty();
    let system = folder.forth("words").out;
    for libraries in GROUPS {
        let loaded: String = libraries.split_whitespace().map(|name| format!("require {name} ")).collect();
        let all = folder.forth(&format!("{loaded} words")).out;
        let is_new = |name: &&str| libraries.is_empty() || !system.split_whitespace().any(|old| old == *name);
        let is_run = |name: &&str| !NOT_RUN.split(' ').chain(PARTS.split(' ')).any(|other| other == *name);
        let mut phrases = Vec::new();
        for name in sample(all.split_whitespace().filter(is_new).filter(is_run), 12) {
            let entry = folder.forth(&format!("{loaded} bl word {name} find nip . help {name}")).out;
            // An immediate word does one thing where it is written, and another where that runs.
            let comment = entry.strip_prefix(&format!("-1 {name} ")).and_then(|rest| rest.lines().next());
            phrases.extend(comment.and_then(operands).map(|operands| (name.to_string(), operands)));
        }
        let compared = compare(libraries, "", &phrases);
        assert!(2 * compared >= phrases.len(), "{libraries}: {compared} of {}", phrases.len());
    }
}

#[test]
fn every_kind_of_defined_word() {
    for (libraries, setup, phrases) in DEFINED {
        let phrases: Vec<_> = phrases.split(',').map(|phrase| (phrase.to_string(), String::new())).collect();
        assert_eq!(compare(libraries, setup, &phrases), phrases.len(), "{libraries}");
    }
}
