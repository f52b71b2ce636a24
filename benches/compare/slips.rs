//! How well `all` and `test` catch slips of one token in the kernel.
//!
//! A slip swaps one word of `stage0/kernel/` for a near one, or drops it.

use crate::measure::{BINARY, Result, Task};
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Output};

pub const USUAL_COUNT: u64 = 300;
pub const USUAL_SEED: u64 = 1;

const KERNEL: &str = "stage0/kernel";
const SUMS: &str = "SHA256SUMS";
const RECORDS: [&str; 4] = ["stage1/block0.bin", "stage2/block0.bin", "stage2/system.bin", SUMS];

#[rustfmt::skip]
const NEAR: [(&str, &str); 27] = [
    ("+", "-"), ("<", ">"), ("u<", "u>"), ("and", "or"), ("1+", "1-"), ("=", "<>"), ("0=", "0<"), ("min", "max"),
    ("dup", "over"), ("swap", "over"), ("drop", "nip"), ("@", "c@"), ("!", "c!"), ("r>", "r@"),
    ("true", "false"), ("0", "1"), ("1", "2"), ("one", "two"), ("x", "y"), ("z", "w"),
    ("add,", "sub,"), ("shl,", "shr,"), ("mul,", "div,"), ("ld,", "st,"), ("less,", "uless,"),
    ("pushd,", "popd,"), ("pushr,", "popr,"),
];
const DROPPED: [&str; 10] = ["next,", "dup", "drop", "swap", "over", "0=", "1+", "1-", "immediate", "exit"];

struct Slip {
    path: String,
    line: usize,
    /// Where the old word lies in its file.
    bytes: Range<usize>,
    old: String,
    new: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// The build failed, and gave the slip's line.
    Named,
    /// The build failed, and did not.
    Unnamed,
    Tested,
    Missed,
    /// The images are as they were, so it was no slip.
    Harmless,
}

pub fn run(folder: &Path, count: u64, seed: u64) -> Result<()> {
    let project = &folder.join("slips");
    Task::new(&[BINARY, "init", "slips"], folder, "wrote").run()?;
    Task::new(&[BINARY, "all"], project, "ok:").run()?;
    Task::new(&[BINARY, "test"], project, "ok:").run()?;
    let mut slips = every_slip(project)?;
    fastrand::Rng::with_seed(seed).shuffle(&mut slips);
    slips.truncate(count.try_into()?);

    println!();
    let mut outcomes = Vec::new();
    for slip in &slips {
        let outcome = slip.try_in(project)?;
        match outcome {
            Outcome::Unnamed => slip.print("unnamed"),
            Outcome::Missed => slip.print("missed"),
            Outcome::Named | Outcome::Tested | Outcome::Harmless => {}
        }
        outcomes.push(outcome);
    }
    summarise(&outcomes);
    Ok(())
}

fn summarise(outcomes: &[Outcome]) {
    let count = |kind| outcomes.iter().filter(|outcome| **outcome == kind).count();
    let named = count(Outcome::Named);
    let failed = named + count(Outcome::Unnamed);
    let tested = count(Outcome::Tested);
    let caught = failed + tested;
    let real = caught + count(Outcome::Missed);
    println!("caught {caught} of {real} slips: {failed} by all and {tested} by test");
    println!("{named} of the {failed} failed builds named the slip's line");
}

fn every_slip(project: &Path) -> Result<Vec<Slip>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(project.join(KERNEL))? {
        paths.push(format!("{KERNEL}/{}", entry?.file_name().display()));
    }
    paths.retain(|path| path.ends_with(".fs"));
    paths.sort();
    let mut slips = Vec::new();
    for path in paths {
        slips.extend(slips_in(&path, &fs::read_to_string(project.join(&path))?));
    }
    Ok(slips)
}

fn slips_in(path: &str, text: &str) -> Vec<Slip> {
    let mut slips = Vec::new();
    for (line_text, line) in text.lines().zip(1..) {
        for word in code_words(line_text) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            for new in replacements(word) {
                let bytes = start..start + word.len();
                slips.push(Slip { path: path.into(), line, bytes, old: word.into(), new });
            }
        }
    }
    slips
}

/// The words of a line that are neither in a comment or a string, nor the name being defined.
fn code_words(line: &str) -> Vec<&str> {
    let mut found = Vec::new();
    let mut words = line.split_whitespace();
    while let Some(word) = words.next() {
        match word {
            "\\" => break,
            "(" => _ = words.find(|word| word.ends_with(')')),
            ".\"" => _ = words.find(|word| word.ends_with('"')),
            ":" | "code" | "macro" | "constant" | "postpone" => _ = words.next(),
            _ => found.push(word),
        }
    }
    found
}

fn replacements(word: &str) -> Vec<&'static str> {
    let both_ways = NEAR.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
    let mut found: Vec<_> = both_ways.filter(|(old, _)| *old == word).map(|(_, new)| new).collect();
    if DROPPED.contains(&word) {
        found.push("");
    }
    found
}

impl Slip {
    fn place(&self) -> String {
        format!("{}:{}", self.path, self.line)
    }

    fn print(&self, verdict: &str) {
        let new = if self.new.is_empty() { "(dropped)" } else { self.new };
        println!("{verdict:<8} {}: {} -> {new}", self.place(), self.old);
    }

    /// Leaves the project as it was.
    fn try_in(&self, project: &Path) -> Result<Outcome> {
        let mut saved = Vec::new();
        for name in RECORDS.into_iter().chain([self.path.as_str()]) {
            saved.push((name, fs::read(project.join(name))?));
        }
        let mut text = fs::read_to_string(project.join(&self.path))?;
        text.replace_range(self.bytes.clone(), self.new);
        fs::write(project.join(&self.path), text)?;
        let outcome = self.judge(project)?;
        for (name, bytes) in saved {
            fs::write(project.join(name), bytes)?;
        }
        Ok(outcome)
    }

    fn judge(&self, project: &Path) -> Result<Outcome> {
        let sums = fs::read(project.join(SUMS))?;
        let build = bootstrap(project, "all")?;
        if !build.status.success() {
            let printed = [build.stdout, build.stderr].concat();
            let is_named = String::from_utf8_lossy(&printed).contains(&format!("{}:", self.place()));
            return Ok(if is_named { Outcome::Named } else { Outcome::Unnamed });
        }
        if fs::read(project.join(SUMS))? == sums {
            return Ok(Outcome::Harmless);
        }
        Ok(if bootstrap(project, "test")?.status.success() { Outcome::Missed } else { Outcome::Tested })
    }
}

fn bootstrap(project: &Path, command: &str) -> Result<Output> {
    Ok(Command::new(BINARY).arg(command).current_dir(project).output()?)
}
