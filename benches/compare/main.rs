//! `cargo bench`: runs us beside gforth, gforth-fast and pforth, and prints Markdown tables.
//!
//! `cargo bench -- programs`, `-- tools` or `-- hosts` runs one part.

mod measure;

use measure::{MEMORY_FLAG, Result, Task, medians};
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_bootstrap");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const CLASSICS: [&str; 4] = ["fib", "sieve", "sort", "gcd"];
const COMMITS: usize = 1000;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let Some((flag, command)) = arguments.split_first()
        && flag == MEMORY_FLAG
    {
        return measure::report_peak_memory(command);
    }
    let scratch = tempfile::tempdir()?;
    let (outside, project) = (scratch.path(), &scratch.path().join("project"));
    Task::new(&[BINARY, "init", "project"], outside, "wrote").run()?;
    Task::new(&[BINARY, "all"], project, "ok:").run()?;

    let is_wanted = |part: &str| arguments.is_empty() || arguments.iter().any(|argument| argument == part);
    if is_wanted("programs") {
        programs(outside)?;
    }
    if is_wanted("tools") {
        against_gforth(outside, project)?;
        history(project)?;
    }
    if is_wanted("hosts") {
        heading(&["`verify --host`", "time", "memory"]);
        for host in ["gforth", "seed", "lc3"] {
            alone(host, &Task::new(&[BINARY, "verify", "--host", host], project, "ok:"), 3)?;
        }
    }
    Ok(())
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

fn alone(name: &str, task: &Task, rounds: usize) -> Result<()> {
    let time = medians(std::slice::from_ref(task), rounds)?[0];
    println!("| {name} | {time:.0} ms | {:.1} MiB |", task.peak_memory()?);
    Ok(())
}

fn instructions(task: &Task) -> Result<f64> {
    let command = [&task.command[..], &["--count".into()]].concat();
    let (_, report) = Task { command, ..task.clone() }.run()?;
    Ok(report.split(' ').next().unwrap_or_default().parse()?)
}

/// A source of `count` definitions, which prints 7.
fn definitions(count: usize) -> String {
    let lines: String = (1..=count).map(|n| format!(": w{n} dup {n} + drop w{} ;\n", n / 2)).collect();
    format!(": w0 ;\n{lines}7 w{count} . cr\n")
}

fn programs(folder: &Path) -> Result<()> {
    let mut programs = Vec::new();
    for name in CLASSICS.into_iter().chain(["strings", "doubles", "does"]) {
        let path = format!("{ROOT}/benches/{name}.fs");
        let source = fs::read_to_string(&path)?;
        let expected = source
            .split_once("Prints ")
            .and_then(|(_, rest)| rest.split_once('.'))
            .ok_or("no Prints comment")?
            .0;
        programs.push((name, path, format!("{expected} ")));
    }
    let large = folder.join("large.fs");
    fs::write(&large, format!("marker empty\n{}empty\n", definitions(200)).repeat(100) + "bye\n")?;
    programs.push(("20,000 definitions", large.display().to_string(), "7 ".into()));

    heading(&[
        "program",
        "forthstrap",
        "gforth",
        "gforth-fast",
        "pforth",
        "× gforth",
        "VM instructions",
        "memory",
    ]);
    let mut product = 1.0;
    for (name, path, expected) in programs {
        let task = |command: &[&str]| Task::new(command, folder, &expected);
        let pforth = Task { input: Some(path.clone().into()), ..task(&["pforth", "-q"]) };
        let ratio = compare(
            name,
            &[task(&[BINARY, "run", &path]), task(&["gforth", &path]), task(&["gforth-fast", &path]), pforth],
        )?;
        product *= if CLASSICS.contains(&name) { ratio } else { 1.0 };
    }
    let (gallery, library) = (format!("{ROOT}/examples/gallery.fs"), format!("fpath path+ {ROOT}/lib"));
    let drawn = Command::new(BINARY).args(["run", &gallery]).current_dir(folder).output()?.stdout;
    let task = |command: &[&str]| Task::new(command, folder, &String::from_utf8_lossy(&drawn));
    let [gforth, fast] =
        ["gforth", "gforth-fast"].map(|name| task(&[name, "-e", &library, &gallery, "-e", "bye"]));
    compare("gallery", &[task(&[BINARY, "run", &gallery]), gforth, fast])?;
    println!("\nGeometric mean of {}: {:.2} times gforth.", CLASSICS.join(", "), product.powf(0.25));

    let count = |size| instructions(&Task::new(&[BINARY, "run", "-e", &definitions(size)], folder, "7 "));
    println!(
        "Compiling 1,000 definitions takes {:.1} times the instructions of 100.",
        count(1000)? / count(100)?
    );
    Ok(())
}

/// Prints a row, and gives the ratio of the first task's time to the second's.
fn compare(name: &str, tasks: &[Task]) -> Result<f64> {
    let times = medians(tasks, 5)?;
    let cells = [0, 1, 2, 3].map(|index| times.get(index).map_or("-".into(), |time| format!("{time:.0} ms")));
    let (ratio, millions) = (times[0] / times[1], instructions(&tasks[0])? / 1e6);
    println!(
        "| {name} | {} | {ratio:.1} | {millions:.0} million | {:.1} MiB |",
        cells.join(" | "),
        tasks[0].peak_memory()?
    );
    Ok(ratio)
}

fn against_gforth(outside: &Path, project: &Path) -> Result<()> {
    let fib = Task::new(&["gforth", &format!("{ROOT}/benches/fib.fs")], outside, "28657");
    let bye = Task::new(&["gforth", "-e", "bye"], outside, "");
    let start = |folder| Task::new(&[BINARY, "run", "-e", "bye"], folder, "");
    heading(&["command", "time", "against", "its time", "ratio", "memory"]);
    for (name, ours, other_name, other, rounds) in [
        ("`all`", Task::new(&[BINARY, "all"], project, "ok:"), "`gforth fib.fs`", &fib, 15),
        (
            "`all --engine plain`",
            Task::new(&[BINARY, "all", "--engine", "plain"], project, "ok:"),
            "`gforth fib.fs`",
            &fib,
            5,
        ),
        ("`run -e bye` in a project", start(project), "`gforth -e bye`", &bye, 101),
        ("`run -e bye` outside one", start(outside), "`gforth -e bye`", &bye, 101),
    ] {
        let times = medians(&[ours.clone(), other.clone()], rounds)?;
        let (ratio, memory) = (times[0] / times[1], ours.peak_memory()?);
        println!(
            "| {name} | {:.1} ms | {other_name} | {:.1} ms | {ratio:.2} | {memory:.1} MiB |",
            times[0], times[1]
        );
    }
    Ok(())
}

/// Times `diff` and `log` on a history in which every commit changes all three images and moves every word.
fn history(project: &Path) -> Result<()> {
    let contents = project.join("stage0/kernel.fs");
    let original = fs::read_to_string(&contents)?;
    let mut versions = Vec::new();
    for size in 0..20 {
        fs::write(&contents, format!("create first {size} allot\n{original}"))?;
        Task::new(&[BINARY, "all"], project, "ok:").run()?;
        let mut files = Vec::new();
        for path in ["stage1/block0.bin", "stage2/block0.bin", "stage2/system.bin"] {
            let image = fs::read(project.join(path))?;
            write!(files, "M 644 inline {path}\ndata {}\n", image.len())?;
            files.extend(image);
        }
        versions.push(files);
    }
    Task::new(&["git", "init", "-q", "-b", "main"], project, "").run()?;
    let mut import = Command::new("git")
        .args(["fast-import", "--quiet"])
        .current_dir(project)
        .stdin(Stdio::piped())
        .spawn()?;
    let mut commands = import.stdin.take().ok_or("git takes no input")?;
    for (number, files) in versions.iter().cycle().take(COMMITS).enumerate() {
        write!(commands, "commit refs/heads/main\ncommitter bench <> {number} +0000\ndata 6\nChange\n")?;
        commands.write_all(files)?;
    }
    drop(commands);
    import.wait()?;

    heading(&["command", "time", "memory"]);
    alone("`diff HEAD~1 HEAD`", &Task::new(&[BINARY, "diff", "HEAD~1", "HEAD"], project, "1 changed"), 21)?;
    for count in [COMMITS / 4, COMMITS / 2, COMMITS] {
        alone(
            &format!("`log`, {count} commits"),
            &Task::new(&[BINARY, "log", "-n", &count.to_string()], project, "~first"),
            3,
        )?;
    }
    Ok(())
}
