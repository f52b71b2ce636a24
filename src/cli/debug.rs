use super::run::Program;
use crate::debug::Debugger;
use crate::hosts::Job;
use crate::pipeline::{Result, in_file};
use crate::runtime::Console;
use clap::ArgMatches;
use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    program: Program,
    /// Read the debugger's commands from this file, which leaves standard input to the program
    #[arg(short = 'x', long, value_name = "FILE")]
    commands: Option<PathBuf>,
    /// Give the program this file as its input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

pub fn run(args: &Args, arguments: &ArgMatches, job: &Job) -> Result<u8> {
    let open = |path: &PathBuf| File::open(path).map_err(in_file(path));
    let input: Box<dyn Read> = match (&args.input, &args.commands) {
        (Some(path), _) => Box::new(open(path)?),
        (None, Some(_)) => Box::new(io::stdin()),
        (None, None) => Box::new(io::empty()),
    };
    let mut debugger = Debugger::new(args.program.runner(arguments, job, Console::reading(input))?);
    Ok(match &args.commands {
        Some(path) => debugger.converse(Some(&mut BufReader::new(open(path)?))),
        None if io::stdin().is_terminal() => debugger.converse(None),
        None => debugger.converse(Some(&mut io::stdin().lock())),
    }?)
}
