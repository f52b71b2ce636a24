//! `completions` and `man`, which describe the command line itself.

use super::help::described;
use super::output::{SUCCESS, print};
use super::render::{BOLD, paint};
use crate::pipeline::Result;
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use std::io::{self, IsTerminal, Write};

/// The generator's own list of files splits names at spaces, and takes folders for files. With no reply, bash
/// completes a name as it does for any command.
const BASH_FILES: &str = r#"COMPREPLY=($(compgen -f "${cur}"))"#;
const BASH_NOTHING: &str = "COMPREPLY=()";

#[derive(clap::Args)]
pub struct CompletionsArgs {
    shell: Shell,
}

pub fn completions(args: &CompletionsArgs, mut command: Command) -> Result<u8> {
    // Into memory first, since the generator panics if a write fails.
    let name = command.get_name().to_string();
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, name, &mut script);
    let script = String::from_utf8_lossy(&script).replace(BASH_FILES, BASH_NOTHING);
    print(|out| out.write_all(script.as_bytes()))?;
    Ok(SUCCESS)
}

/// Prints the help of every command: as plain text for a person at a terminal, and as troff for `man`.
pub fn man(command: Command) -> Result<u8> {
    if io::stdout().is_terminal() { print_as_text(described(command)) } else { print_as_troff(command) }
}

fn print_as_text(mut command: Command) -> Result<u8> {
    command.build();
    print(|out| {
        writeln!(out, "{}", command.render_help().ansi())?;
        for each in command.get_subcommands_mut().filter(|each| each.get_name() != "help") {
            let heading = paint(BOLD, format!("bootstrap {}:", each.get_name()));
            writeln!(out, "\n{heading} {}", each.render_help().ansi())?;
        }
        Ok(())
    })?;
    Ok(SUCCESS)
}

fn print_as_troff(command: Command) -> Result<u8> {
    let command = command.disable_help_subcommand(true);
    // Building gives each command its whole name, and the options that all have.
    let mut built = command.clone();
    built.build();
    print(|out| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        writeln!(out, ".SH SYNOPSIS")?;
        synopsis(out, &built)?;
        page.render_options_section(out)?;
        for (each, built) in command.get_subcommands().zip(built.get_subcommands()) {
            let name = format!("{} {}", command.get_name(), each.get_name());
            writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
            synopsis(out, built)?;
            section(out, each)?;
        }
        page.render_extra_section(out)
    })?;
    Ok(SUCCESS)
}

/// The usage that `--help` gives.
fn synopsis(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    let usage = command.clone().render_usage().to_string();
    for line in usage.trim_start_matches("Usage:").lines() {
        writeln!(out, "\\fB{}\\fR\n.br", line.trim().replace('-', "\\-"))?;
    }
    Ok(())
}

fn section(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    let page = Man::new(command.clone().disable_help_flag(true));
    let mut text = Vec::new();
    page.render_description_section(&mut text)?;
    if command.get_arguments().next().is_some() {
        page.render_options_section(&mut text)?;
    }
    page.render_extra_section(&mut text)?;
    let text = String::from_utf8_lossy(&text);
    for line in text.lines() {
        writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
    }
    Ok(())
}
