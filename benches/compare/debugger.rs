//! The debugger after a long run.

use crate::measure::{BINARY, Result, Task};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A little over a thousand million instructions.
const PROGRAM: &str = ": fib dup 1 > if dup 1- recurse swap 2 - recurse + then ;
                       : done ;  : main 270 0 do 23 fib drop loop done ; main";
/// What the debugger prints once it has done what came before.
const ECHO: &str = "31337";

pub fn run(folder: &Path) -> Result<()> {
    let (plain, count) =
        Task::new(&[BINARY, "run", "--engine", "plain", "--count", "-e", PROGRAM], folder, "").run()?;
    let mut debugger = Command::new(BINARY);
    debugger.args(["debug", "-e", PROGRAM]).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut debugger = debugger.spawn()?;
    let mut commands = debugger.stdin.take().ok_or("the debugger takes no input")?;
    let mut answers = BufReader::new(debugger.stdout.take().ok_or("the debugger gives no output")?).lines();
    let mut time = |command: &str| -> Result<f64> {
        let start = Instant::now();
        writeln!(commands, "{command}\nprint {ECHO}")?;
        answers
            .find(|line| line.as_ref().is_ok_and(|line| line.starts_with(ECHO)))
            .ok_or("the debugger has left")??;
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    };
    time("break done")?;
    let onward = time("continue")?;
    let back = (0..20).try_fold(0.0, |slowest: f64, _| time("reverse-step").map(|each| slowest.max(each)))?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", debugger.id()))?;
    let peak =
        status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next()).ok_or("no peak")?;
    drop(commands);
    debugger.wait()?;
    println!("\nThe debugger, over {}:", count.trim());
    println!(
        "continue takes {:.2} times as long as the plain engine, the slowest of 20 steps back {back:.0} ms,",
        onward / plain
    );
    println!("and memory {:.0} MiB.", peak.parse::<f64>()? / 1024.0);
    Ok(())
}
