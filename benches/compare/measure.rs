//! Times one command, and checks what it prints.

use nix::sys::resource::{UsageWho, getrusage};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub const BINARY: &str = env!("CARGO_BIN_EXE_bootstrap");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const MEMORY_FLAG: &str = "--peak-memory-of";

#[derive(Clone)]
pub struct Task {
    pub command: Vec<String>,
    pub folder: PathBuf,
    /// Must occur in the standard output.
    pub expected: String,
}

impl Task {
    pub fn new(command: &[&str], folder: &Path, expected: &str) -> Self {
        let command = command.iter().map(|word| word.to_string()).collect();
        Self { command, folder: folder.into(), expected: expected.into() }
    }

    /// Gives the time in milliseconds and the standard error.
    pub fn run(&self) -> Result<(f64, String)> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).current_dir(&self.folder).stdin(Stdio::null());
        let start = Instant::now();
        let output = command.output().map_err(|error| format!("cannot run {}: {error}", self.command[0]))?;
        let time = start.elapsed().as_secs_f64() * 1000.0;
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        if !out.contains(&self.expected) || !matches!(output.status.code(), Some(0 | 1)) {
            return Err(format!("{:?} did not print {:?}:\n{out}{err}", self.command, self.expected).into());
        }
        Ok((time, err))
    }

    /// In MiB. The system reports the largest child so far, so a fresh process runs the task.
    pub fn peak_memory(&self) -> Result<f64> {
        let wrapper = [std::env::current_exe()?.display().to_string(), MEMORY_FLAG.into()];
        let (_, err) = Self { command: [&wrapper, &self.command[..]].concat(), ..self.clone() }.run()?;
        Ok(err.lines().last().unwrap_or_default().parse::<f64>()? / 1024.0)
    }
}

pub fn report_peak_memory(command: &[String]) -> Result<()> {
    Command::new(&command[0]).args(&command[1..]).status()?;
    eprintln!("\n{}", getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss());
    Ok(())
}

/// The median time of each task. They take turns, so a slow spell of the machine hits all alike.
pub fn medians(tasks: &[Task], rounds: usize) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); tasks.len()];
    for _ in 0..rounds {
        for (task, times) in tasks.iter().zip(&mut times) {
            times.push(task.run()?.0);
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(times.iter().map(|times| times[rounds / 2]).collect())
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}
