//! Forth programs, beside gforth-fast.

use crate::measure::{BINARY, ROOT, Result, Task, heading, medians};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Those of a group with a name have a geometric mean.
const GROUPS: [(&str, &[&str]); 3] = [
    ("classics", &["fib", "sieve", "sort", "gcd"]),
    ("other kinds", &["matrix", "queens", "bits", "life", "execute", "catch"]),
    ("", &["does", "strings", "doubles", "floats"]),
];
const LARGE_SOURCE: usize = 10_000_000;

pub fn run(folder: &Path) -> Result<()> {
    heading(&[
        "program",
        "forthstrap",
        "gforth-fast",
        "ratio",
        "`--engine fast`",
        "VM instructions",
        "memory",
    ]);
    let mut means = String::new();
    for (group, names) in GROUPS {
        let mut product = 1.0;
        for name in names {
            let (path, expected) = program(name)?;
            let library = if *name == "floats" { "require floats.fs" } else { "" };
            let task = |command: &[&str]| Task::new(command, folder, &expected);
            product *= compare(
                name,
                task(&[BINARY, "run", "-e", library, &path]),
                task(&["gforth-fast", &path]),
                7,
            )?;
        }
        if !group.is_empty() {
            means +=
                &format!("Geometric mean of the {group}: {:.2}.\n", product.powf(1.0 / names.len() as f64));
        }
    }
    let gallery = format!("{ROOT}/examples/gallery.fs");
    let library = format!("fpath path+ {ROOT}/lib");
    let drawn = Command::new(BINARY).args(["run", &gallery]).current_dir(folder).output()?.stdout;
    let task = |command: &[&str]| Task::new(command, folder, &String::from_utf8_lossy(&drawn));
    compare(
        "gallery",
        task(&[BINARY, "run", &gallery]),
        task(&["gforth-fast", "-e", &library, &gallery, "-e", "bye"]),
        7,
    )?;

    let round = format!("marker empty\n{}empty\n", definitions(200));
    for (name, size) in [("a source of 1 MB", LARGE_SOURCE / 10), ("a source of 10 MB", LARGE_SOURCE)] {
        fs::write(folder.join("large.fs"), round.repeat(size / round.len()) + "bye\n")?;
        let task = |command: &[&str]| Task::new(command, folder, "7 ");
        compare(name, task(&[BINARY, "run", "large.fs"]), task(&["gforth-fast", "./large.fs"]), 1)?;
    }

    let (path, expected) = program("rewrite")?;
    let task = |engine| Task::new(&[BINARY, "run", "--engine", engine, &path], folder, &expected);
    let times = medians(&["native", "fast", "plain"].map(task), 3)?;
    let [native, fast] = [times[0], times[1]].map(|time| time / times[2]);
    println!(
        "\n{means}rewrite takes {native:.2} times as long as on the plain engine, and on the fast one {fast:.2}."
    );
    Ok(())
}

/// Its path, and what its first comment says that it prints.
fn program(name: &str) -> Result<(String, String)> {
    let path = format!("{ROOT}/benches/{name}.fs");
    let source = fs::read_to_string(&path)?;
    let (expected, _) =
        source.split_once("Prints ").and_then(|(_, rest)| rest.split_once('.')).ok_or("no Prints comment")?;
    Ok((path, format!("{expected} ")))
}

/// A source of `count` definitions, which prints 7.
fn definitions(count: usize) -> String {
    let lines: String = (1..=count).map(|n| format!(": w{n} dup {n} + drop w{} ;\n", n / 2)).collect();
    format!(": w0 ;\n{lines}7 w{count} . cr\n")
}

/// Prints a row, and gives its ratio.
fn compare(name: &str, ours: Task, theirs: Task, rounds: usize) -> Result<f64> {
    let times = medians(&[ours.clone(), theirs], rounds)?;
    let command = [&ours.command[..], &["--count".into(), "--engine=fast".into()]].concat();
    let (fast, count) = Task { command, ..ours.clone() }.run()?;
    let ratio = times[0] / times[1];
    let millions = count.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e6;
    let memory = ours.peak_memory()?;
    println!(
        "| {name} | {:.0} ms | {:.0} ms | {ratio:.2} | {fast:.0} ms | {millions:.0} million | {memory:.0} MiB |",
        times[0], times[1]
    );
    Ok(ratio)
}
