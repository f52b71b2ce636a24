//! Forth programs, beside gforth-fast.

use crate::measure::{BINARY, ROOT, Result, Task, heading, medians};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Each is also run with the libraries loaded first.
const INTEGER_PROGRAMS: [&str; 10] =
    ["fib", "sieve", "sort", "gcd", "matrix", "queens", "bits", "life", "execute", "catch"];
const FLOAT_PROGRAMS: [&str; 3] = ["floats", "float-arrays", "float-functions"];
const OTHER_PROGRAMS: [&str; 4] = ["rounds", "does", "strings", "doubles"];
pub const LIBRARIES: &str = "require compat.fs require floats.fs";
const ROUNDS: usize = 7;
const LARGE_SOURCE: usize = 10_000_000;

pub fn run(folder: &Path) -> Result<()> {
    heading(&[
        "program",
        "forthstrap",
        "gforth-fast",
        "ratio",
        "with the libraries",
        "`--engine fast`",
        "VM instructions",
        "memory",
    ]);
    let mut products = [1.0; 2];
    for name in INTEGER_PROGRAMS {
        let (path, expected) = program(name)?;
        let task = |command: &[&str]| Task::new(command, folder, &expected);
        let loaded = task(&[BINARY, "run", "-e", LIBRARIES, &path]);
        let ratios =
            compare(name, &[task(&["gforth-fast", &path]), task(&[BINARY, "run", &path]), loaded], ROUNDS)?;
        for (product, ratio) in products.iter_mut().zip(ratios) {
            *product *= ratio;
        }
    }
    for (names, library) in [(&FLOAT_PROGRAMS[..], "require floats.fs"), (&OTHER_PROGRAMS, "")] {
        for name in names {
            let (path, expected) = program(name)?;
            let task = |command: &[&str]| Task::new(command, folder, &expected);
            compare(
                name,
                &[task(&["gforth-fast", &path]), task(&[BINARY, "run", "-e", library, &path])],
                ROUNDS,
            )?;
        }
    }
    let gallery = format!("{ROOT}/examples/gallery.fs");
    let library = format!("fpath path+ {ROOT}/lib");
    let drawn = Command::new(BINARY).args(["run", &gallery]).current_dir(folder).output()?.stdout;
    let task = |command: &[&str]| Task::new(command, folder, &String::from_utf8_lossy(&drawn));
    let theirs = task(&["gforth-fast", "-e", &library, &gallery, "-e", "bye"]);
    compare("gallery", &[theirs, task(&[BINARY, "run", &gallery])], ROUNDS)?;

    let round = format!("marker empty\n{}empty\n", definitions(200));
    for (name, size) in [("a source of 1 MB", LARGE_SOURCE / 10), ("a source of 10 MB", LARGE_SOURCE)] {
        fs::write(folder.join("large.fs"), round.repeat(size / round.len()) + "bye\n")?;
        let task = |command: &[&str]| Task::new(command, folder, "7 ");
        compare(name, &[task(&["gforth-fast", "./large.fs"]), task(&[BINARY, "run", "large.fs"])], 1)?;
    }

    let (path, expected) = program("rewrite")?;
    let task = |engine| Task::new(&[BINARY, "run", "--engine", engine, &path], folder, &expected);
    let times = medians(&["native", "fast", "plain"].map(task), 3)?;
    let [native, fast] = [times[0], times[1]].map(|time| time / times[2]);
    let [alone, loaded] = products.map(|product: f64| product.powf(1.0 / INTEGER_PROGRAMS.len() as f64));
    println!("\nGeometric mean of the integer programs: {alone:.2}, and with the libraries {loaded:.2}.");
    println!(
        "rewrite takes {native:.2} times as long as on the plain engine, and on the fast one {fast:.2}."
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

/// Prints a row for gforth's task and ours, and perhaps ours with the libraries. Gives the ratios.
fn compare(name: &str, tasks: &[Task], rounds: usize) -> Result<Vec<f64>> {
    let times = medians(tasks, rounds)?;
    let ratios: Vec<f64> = times[1..].iter().map(|time| time / times[0]).collect();
    let ours = &tasks[1];
    let command = [&ours.command[..], &["--count".into(), "--engine=fast".into()]].concat();
    let (fast, count) = Task { command, ..ours.clone() }.run()?;
    let millions = count.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e6;
    let memory = ours.peak_memory()?;
    let loaded = ratios.get(1).map_or("-".into(), |ratio| format!("{ratio:.2}"));
    println!(
        "| {name} | {:.0} ms | {:.0} ms | {:.2} | {loaded} | {fast:.0} ms | {millions:.0} million | {memory:.0} MiB |",
        times[1], times[0], ratios[0]
    );
    Ok(ratios)
}
