//! The command line: arguments and printing only, with one file to a command.

mod all;
mod asm;
mod building;
mod check;
mod cost;
mod debug;
mod destination;
mod diff;
mod disasm;
mod export;
mod help;
mod init;
mod log;
mod manual;
mod markdown;
mod output;
mod range;
mod refs;
mod render;
mod resolve;
mod run;
mod sources;
mod test;
mod upgrade;
mod verify;

use crate::history::LastCommit;
use crate::hosts::Job;
use crate::pipeline::{Error, Project, Result, in_file};
use crate::runtime::RunError;
use crate::vm::Engine;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use output::{FAILURE, SUCCESS, TROUBLE, complain};
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

/// Build and maintain a Forth that compiles itself, and run and ship programs in it.
#[derive(Parser)]
#[command(
    name = "bootstrap",
    version,
    after_help = "For help on a Forth word, type help at the prompt, or use bootstrap run -e 'help dup'\n\nExit status: 0 for success; 1 for a mismatch, a difference or a failed program; 2 for any other error."
)]
struct Cli {
    /// Start in this folder
    #[arg(short = 'C', global = true, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// How the machine executes instructions; the results are the same [default: native for run, else fast]
    #[arg(long, global = true, value_enum)]
    engine: Option<EngineName>,
    /// Stop a run, or each stage of a build, after this many instructions
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<u64>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Build the images, check that the kernel rebuilds itself, and write them with SHA256SUMS
    #[command(after_help = "Example: bootstrap all --keep kept")]
    All(all::Args),
    /// Build the project in memory, and run its tests in tests/forth/
    #[command(after_help = "Example: bootstrap test core string")]
    Test(test::Args),
    /// Find words that leave too many or too few items on a stack, without running them
    #[command(after_help = "Example: bootstrap check game.fs --undecided")]
    Check(check::Args),
    /// List the uses of a word, or the words that nothing uses
    #[command(after_help = "Example: bootstrap refs bounds")]
    Refs(refs::Args),
    /// Check that the images and SHA256SUMS are what the sources build, and write nothing
    #[command(after_help = "Example: bootstrap verify --host seed,lc3")]
    Verify(verify::Args),
    /// Finish a merge, rebase, cherry-pick or revert that has stopped on a conflict in the images
    #[command(after_help = "Example: git rebase main || bootstrap resolve")]
    Resolve(resolve::Args),
    /// Compare images word by word
    #[command(after_help = "Example: bootstrap diff main...topic --format markdown")]
    Diff(diff::Args),
    /// List the commits that changed the images, or one word
    #[command(after_help = "Example: bootstrap log -n 5 interpret")]
    Log(log::Args),
    /// Decompile an image, or one of its words
    #[command(after_help = "Example: bootstrap disasm stage2/block0.bin rot --source")]
    Disasm(disasm::Args),
    /// Print the kernel's sources, joined into the one text that a build reads
    #[command(after_help = "Example: bootstrap sources --host seed")]
    Sources(sources::Args),
    /// Run Forth files and code in the order given, or start a prompt
    #[command(after_help = "Example: bootstrap run game.fs -e main -- level1")]
    Run(run::Args),
    /// Assemble a program for the bare machine, with no Forth in it
    #[command(after_help = "Example: bootstrap asm hello.fs -o hello.bin")]
    Asm(asm::Args),
    /// Run a program under the debugger, which can also step backwards
    #[command(after_help = "Example: bootstrap debug -e ': sq dup * ; 3 sq .'")]
    Debug(debug::Args),
    /// Ship a program or the Forth: as an executable, a boot disk or a web page
    #[command(after_help = "Example: bootstrap export exe game.fs --main play -o game")]
    Export(export::Args),
    /// Run the language server for an editor, on standard input and output
    #[command(after_help = "Example: bootstrap lsp")]
    Lsp {
        /// Changes nothing: some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Create a project: a Forth of your own, with its tests and a CI job
    #[command(after_help = "Example: bootstrap init demo")]
    Init(init::Args),
    /// Merge this tool's newer sources, tests and CI files into the project, keeping your changes
    #[command(after_help = "Example: bootstrap upgrade --dry-run")]
    Upgrade(upgrade::Args),
    /// Print a shell's completion script for this command
    #[command(after_help = "Example: source <(bootstrap completions bash)")]
    Completions(manual::CompletionsArgs),
    /// Print the help of every command, as a man page unless the output is a terminal
    #[command(after_help = "Example: bootstrap man | man -l -")]
    Man,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Native,
    Fast,
    Plain,
}

/// Runs the `bootstrap` command on this process's arguments.
pub fn main() -> ExitCode {
    crate::disk::report_size_limits();
    let outcome = match crate::export::exe::joined_image() {
        Some(image) => image.map_err(Error::from).and_then(|image| run::run_joined(&image)),
        None => run_command(),
    };
    ExitCode::from(match outcome {
        Ok(status) => status,
        Err(Error::Io(error) | Error::Run(RunError::Io(error)))
            if error.kind() == io::ErrorKind::BrokenPipe =>
        {
            SUCCESS
        }
        Err(error) => {
            complain(&error);
            match error {
                Error::Run(RunError::Io(_)) => TROUBLE,
                Error::Run(_) => FAILURE,
                _ => TROUBLE,
            }
        }
    })
}

fn run_command() -> Result<u8> {
    let [own, script] = run::split_at_script(std::env::args_os().collect());
    let words = [log::detach_values(own.into_iter()), script].concat();
    // A request for help is an error to clap, so only the second try needs the text of --help.
    let matches = Cli::command()
        .try_get_matches_from(&words)
        .unwrap_or_else(|_| help::described(Cli::command()).get_matches_from(&words));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let arguments = matches.subcommand().map_or(&matches, |(_, arguments)| arguments);
    dispatch(cli, arguments)
}

fn dispatch(cli: Cli, arguments: &clap::ArgMatches) -> Result<u8> {
    if let Some(folder) = &cli.folder {
        std::env::set_current_dir(folder).map_err(in_file(folder))?;
    }
    let engine = match cli.engine {
        Some(EngineName::Native) if !Engine::Native.is_available() => {
            let why = "it needs x86-64, executable memory, and a build with the feature `native`";
            return Err(Error::with_hint(
                format!("there is no native engine here: {why}"),
                "use --engine fast",
            ));
        }
        Some(EngineName::Native) => Engine::Native,
        None if matches!(cli.command, Command::Run(_)) => Engine::Native,
        Some(EngineName::Fast) | None => Engine::Fast,
        Some(EngineName::Plain) => Engine::Plain,
    };
    let found = find_project()?;
    let project = found.as_ref();
    let required = || project.ok_or_else(Project::missing);
    let job = &Job { engine, max_steps: cli.max_steps, ..Job::default() };
    match cli.command {
        Command::All(args) => all::run(&args, required()?, job),
        Command::Check(args) => check::run(&args, arguments, project, job),
        Command::Refs(args) => refs::run(&args, arguments, project, job),
        Command::Verify(args) => verify::run(&args, required()?, job),
        Command::Resolve(args) => resolve::run(&args, job),
        Command::Test(args) => test::run(&args, project, job),
        Command::Upgrade(args) => upgrade::run(&args, required()?),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man => manual::man(Cli::command()),
        Command::Diff(args) => diff::run(&args, project, job),
        Command::Log(args) => log::run(&args, required()?, job),
        Command::Disasm(args) => disasm::run(&args, project, job),
        Command::Sources(args) => sources::run(&args, project),
        Command::Run(args) => run::run(&args, arguments, project, job),
        Command::Asm(args) => asm::run(&args, project, job),
        Command::Debug(args) => debug::run(&args, arguments, project, job),
        Command::Export(args) => export::run(&args, project, job),
        Command::Lsp { .. } => Ok(if crate::editor::serve(job)? { SUCCESS } else { FAILURE }),
        Command::Init(args) => init::run(&args),
    }
}

/// Returns the project that the current folder lies in.
fn find_project() -> Result<Option<Project>> {
    let Ok(here) = std::env::current_dir() else { return Ok(None) };
    let Some(root) = Project::root_of(&here) else { return Ok(None) };
    Ok(Some(Project { earlier: Some(Rc::new(LastCommit::new(root))), ..Project::at(root)? }))
}
