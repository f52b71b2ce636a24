//! How soon the language server answers, and how much memory it keeps.

use crate::editor::Editor;
use crate::measure::{BINARY, Result};
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const EDITS: usize = 1000;
const FILE: &str = "stage0/kernel/memory.fs";

pub fn run(project: &Path) -> Result<()> {
    let file = project.canonicalize()?.join(FILE);
    let text = fs::read_to_string(&file)?;
    let line = text.lines().count() as u32;
    let mut editor = Editor::start(Command::new(BINARY));
    editor.open(&file, &text);
    let mut edits = Vec::new();
    let mut hovers = Vec::new();
    for number in 0..EDITS {
        // As in typing, most of the texts do not build.
        let ending = ["swap ;", "swap", "swa", "s"][number % 4];
        let start = Instant::now();
        editor.change(&file, &format!("{text}: fresh ( a -- b c ) {number} {ending}\n"));
        editor.ask("documentSymbol", &file, 0, 0);
        edits.push(start.elapsed());
        let start = Instant::now();
        editor.ask("hover", &file, line, 3);
        hovers.push(start.elapsed());
    }
    println!();
    for (what, times) in [("diagnostics after an edit of the kernel", &mut edits), ("a hover", &mut hovers)] {
        times.sort();
        println!("{what}: median {:.1?}, slowest {:.1?}", times[EDITS / 2], times[EDITS - 1]);
    }
    let status = fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    println!("peak memory after {EDITS} edits: {}", peak.trim());
    Ok(())
}
