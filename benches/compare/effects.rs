//! How much `check` decides, how fast, and how many slips in a depth it finds.

use crate::measure::{BINARY, Result, Task, medians};
use serde_json::Value;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

const SLIPS: usize = 300;
const SEED: u64 = 1;
/// A broken kernel may loop for ever, and a sound one needs well under this.
const MAX_STEPS: &str = "30000000";
const GFORTH_PROGRAMS: &str = "/usr/share/gforth/0.7.3";

/// Each changes the depth by one or two.
#[rustfmt::skip]
const CHANGES: [(&str, &str); 18] = [
    ("dup", ""), ("drop", ""), ("over", ""), ("nip", ""), ("2dup", ""), ("2drop", ""), ("+", ""), ("-", ""), ("=", ""),
    ("and", ""), ("or", ""), ("!", ""), ("swap", "over"), ("dup", "2dup"), ("drop", "2drop"), ("r@", ""), ("r>", "r@"),
    ("@", "!"),
];

struct Slip {
    word: String,
    path: String,
    bytes: Range<usize>,
    new: &'static str,
}

fn check(folder: &Path, files: &[&str]) -> Result<Value> {
    let options = ["check", "--format", "json", "--max-steps", MAX_STEPS];
    let output = Command::new(BINARY).args(options).args(files).current_dir(folder).output()?;
    Ok(serde_json::from_slice(&output.stdout).unwrap_or_default())
}

fn list<'a>(report: &'a Value, field: &str) -> &'a [Value] {
    report[field].as_array().map_or(&[], Vec::as_slice)
}

fn text<'a>(value: &'a Value, field: &str) -> &'a str {
    value[field].as_str().unwrap_or_default()
}

pub fn run(project: &Path) -> Result<()> {
    let report = check(project, &[])?;
    let colon_words: Vec<&Value> =
        list(&report, "words").iter().filter(|word| word["is_code"] == false).collect();
    println!();
    for part in ["kernel", "system"] {
        let words =
            colon_words.iter().filter(|word| text(word, "file").contains("kernel") == (part == "kernel"));
        let decided = words.clone().filter(|word| word["undecided"].is_null()).count();
        println!("colon words of the {part} that are decided: {decided} of {}", words.count());
    }
    let time = medians(&[Task::new(&[BINARY, "check"], project, "ok:")], 5)?[0];
    println!("time of `check`: {time:.0} ms");

    let mut slips = Vec::new();
    // The host runs the assembler too, so a slip there leaves no kernel to check.
    let is_fit =
        |word: &&&Value| word["undecided"].is_null() && !text(word, "file").starts_with("stage0/assembler/");
    for word in colon_words.iter().filter(is_fit) {
        slips.extend(slips_in(project, word)?);
    }
    fastrand::Rng::with_seed(SEED).shuffle(&mut slips);
    slips.truncate(SLIPS);
    let mut found = 0;
    for slip in &slips {
        found += usize::from(is_found(project, slip)?);
    }
    println!("slips that are reported at their word: {found} of {}", slips.len());
    findings_in_gforths_programs(project)
}

/// Of the names that the definition compiles, up to any that parses or interprets.
fn slips_in(project: &Path, word: &Value) -> Result<Vec<Slip>> {
    let path = text(word, "file");
    let source = fs::read_to_string(project.join(path))?;
    let line = word["line"].as_u64().unwrap_or(1) as usize;
    let start: usize = source.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let name = text(word, "word")
        .rsplit_once('#')
        .filter(|(_, n)| n.parse::<u8>().is_ok())
        .map_or(text(word, "word"), |(name, _)| name);
    let Some(body) = source[start..].strip_prefix(": ").and_then(|rest| rest.strip_prefix(name)) else {
        return Ok(Vec::new());
    };
    let mut at = source.len() - body.len();
    let mut slips = Vec::new();
    loop {
        at = source.len() - source[at..].trim_start().len();
        let token = source[at..].split_whitespace().next().unwrap_or(";");
        let bytes = at..at + token.len();
        let past =
            |end: char| source[bytes.end..].find(end).map_or(source.len(), |offset| bytes.end + offset + 1);
        at = match token {
            ";" | "does>" | "[:" => return Ok(slips),
            "(" => past(')'),
            "\\" => past('\n'),
            "[" => past(']'),
            "postpone" | "[']" | "[char]" => {
                bytes.end + 1 + source[bytes.end + 1..].find(char::is_whitespace).unwrap_or(0)
            }
            _ if token.ends_with('"') => past('"'),
            _ => bytes.end,
        };
        let changes = CHANGES.iter().filter(|(old, _)| *old == token);
        slips.extend(changes.map(|(_, new)| Slip {
            word: text(word, "word").into(),
            path: path.into(),
            bytes: bytes.clone(),
            new,
        }));
    }
}

fn is_found(project: &Path, slip: &Slip) -> Result<bool> {
    let path = project.join(&slip.path);
    let source = fs::read_to_string(&path)?;
    let mut slipped = source.clone();
    slipped.replace_range(slip.bytes.clone(), slip.new);
    fs::write(&path, slipped)?;
    let report = check(project, &[]);
    fs::write(&path, &source)?;
    let is_found = list(&report?, "findings").iter().any(|finding| finding["word"] == slip.word);
    if !is_found {
        println!(
            "missed: {} to {:?} in {} of {}",
            &source[slip.bytes.clone()],
            slip.new,
            slip.word,
            slip.path
        );
    }
    Ok(is_found)
}

/// They are for a person to judge. Only the programs that load here to their end count.
fn findings_in_gforths_programs(project: &Path) -> Result<()> {
    let Ok(entries) = fs::read_dir(GFORTH_PROGRAMS) else { return Ok(()) };
    let mut paths: Vec<_> =
        entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    paths.sort();
    fs::write(project.join("libraries.fs"), "require compat.fs  require floats.fs")?;
    let mut loaded = 0;
    for path in paths.iter().filter(|path| path.extension().is_some_and(|end| end == "fs")) {
        let report = check(project, &["libraries.fs", &path.to_string_lossy()])?;
        if report.is_object() && !text(&report, "stopped").contains("error") {
            loaded += 1;
            for finding in list(&report, "findings") {
                println!("{}:{}: {}", text(finding, "file"), finding["line"], text(finding, "message"));
            }
        }
    }
    println!("programs of gforth that load: {loaded}");
    Ok(())
}
