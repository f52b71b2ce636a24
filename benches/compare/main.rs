//! `cargo bench`: runs us beside gforth, and prints Markdown tables.
//!
//! `cargo bench -- programs`, `-- tools`, `-- debugger`, `-- hosts`, `-- effects`, `-- lsp` or `-- slips [COUNT [SEED]]` runs one part.

mod debugger;
#[path = "../../tests/suite/common/editor.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod editor;
mod effects;
mod lsp;
mod measure;
mod programs;
mod slips;

use measure::{BINARY, MEMORY_FLAG, ROOT, Result, Task, heading, medians};
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const COMMITS: usize = 1000;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let Some((flag, command)) = arguments.split_first()
        && flag == MEMORY_FLAG
    {
        return measure::report_peak_memory(command);
    }
    let scratch = tempfile::tempdir()?;
    let outside = scratch.path();
    let project = &outside.join("project");
    Task::new(&[BINARY, "init", "project"], outside, "wrote").run()?;
    Task::new(&[BINARY, "all"], project, "ok:").run()?;

    let is_wanted = |part: &str| arguments.is_empty() || arguments.iter().any(|argument| argument == part);
    if is_wanted("programs") {
        programs::run(outside)?;
    }
    if is_wanted("tools") {
        against_gforth(outside, project)?;
        heading(&["command", "time", "memory"]);
        alone("`test`", &Task::new(&[BINARY, "test"], project, "ok:"), 5)?;
        sizes(outside, project)?;
        history(project)?;
    }
    if is_wanted("debugger") {
        debugger::run(outside)?;
    }
    if is_wanted("hosts") {
        hosts(project)?;
    }
    if is_wanted("effects") {
        effects::run(project)?;
    }
    if is_wanted("lsp") {
        lsp::run(project)?;
    }
    if is_wanted("slips") {
        let mut numbers = arguments.iter().filter_map(|argument| argument.parse().ok());
        let count = numbers.next().unwrap_or(slips::USUAL_COUNT);
        let seed = numbers.next().unwrap_or(slips::USUAL_SEED);
        slips::run(outside, count, seed)?;
    }
    Ok(())
}

fn hosts(project: &Path) -> Result<()> {
    heading(&["build", "time", "memory"]);
    for host in ["gforth", "seed", "lc3", "linux", "pc"] {
        alone(
            &format!("`verify --host {host}`"),
            &Task::new(&[BINARY, "verify", "--host", host], project, "ok:"),
            1,
        )?;
    }
    alone(
        "`from-nothing.sh`",
        &Task::new(&["dash", &format!("{ROOT}/scripts/from-nothing.sh")], project, "ok:"),
        1,
    )?;
    Task::new(&[BINARY, "export", "web", "-o", "forth.html"], project, "").run()?;
    let status = Command::new("node")
        .args([&format!("{ROOT}/ports/web/tests/timing.js"), "forth.html"])
        .current_dir(project)
        .status()?;
    status.success().then_some(()).ok_or("the page was not timed: run npm ci in ports/web".into())
}

fn alone(name: &str, task: &Task, rounds: usize) -> Result<()> {
    let time = medians(std::slice::from_ref(task), rounds)?[0];
    println!("| {name} | {time:.0} ms | {:.1} MiB |", task.peak_memory()?);
    Ok(())
}

/// Inputs of a usual size, and of ten times that.
fn sizes(outside: &Path, project: &Path) -> Result<()> {
    for count in [1000, 10_000] {
        (0..count).try_for_each(|number| fs::write(outside.join(format!("{number}.fs")), "\n"))?;
        fs::write(
            outside.join("many.fs"),
            (0..count).map(|number| format!("require {number}.fs\n")).collect::<String>(),
        )?;
        alone(&format!("`run`, {count} requires"), &Task::new(&[BINARY, "run", "many.fs"], outside, ""), 3)?;
    }
    let contents = project.join("stage0/kernel.fs");
    let original = fs::read_to_string(&contents)?;
    for count in [10_000, 100_000] {
        fs::write(&contents, original.clone() + &"\\ a comment\n".repeat(count))?;
        let all = Task::new(&[BINARY, "all", "--max-steps", "9000000000"], project, "ok:");
        alone(&format!("`all`, {count} more lines"), &all, 1)?;
    }
    Ok(fs::write(&contents, original)?)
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
        (
            "`run` of both libraries",
            Task::new(&[BINARY, "run", "-e", programs::LIBRARIES], outside, ""),
            "`gforth -e bye`",
            &bye,
            51,
        ),
    ] {
        let times = medians(&[ours.clone(), other.clone()], rounds)?;
        let ratio = times[0] / times[1];
        let memory = ours.peak_memory()?;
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

    fs::write(&contents, original)?;
    Task::new(&[BINARY, "all"], project, "ok:").run()?;
    alone("`diff HEAD~1 HEAD`", &Task::new(&[BINARY, "diff", "HEAD~1", "HEAD"], project, "1 changed"), 21)?;
    for count in [COMMITS / 10, COMMITS] {
        alone(
            &format!("`log`, {count} commits"),
            &Task::new(&[BINARY, "log", "-n", &count.to_string()], project, "~first"),
            3,
        )?;
    }
    Ok(())
}
