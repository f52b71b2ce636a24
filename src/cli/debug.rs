use super::building;
use super::run::Program;
use super::test::build_for_tests;
use crate::checks::Trial;
use crate::debug::{Library, Session, Subject, converse};
use crate::history::lesson_nearby;
use crate::hosts::{Job, STEP_LIMIT};

use crate::pipeline::streams::has_system;
use crate::pipeline::{Attempt, Error, Lesson, Mapped, Project, Result, Sources, Step, in_file, source_text};
use crate::runtime::{Access, Console, Runner, Script, Setup};
use crate::source::decode_text;
use crate::vm::Engine;
use clap::ArgMatches;
use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};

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
    /// Debug the kernel as it builds this stage from the project's sources
    #[arg(long, value_enum, value_name = "STAGE", conflicts_with_all = ["files", "code", "image", "blocks", "input"])]
    build: Option<Stage>,
    /// Debug this file of tests/forth/, as `test` runs it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["files", "code", "image", "blocks", "input", "build"])]
    test: Option<String>,
    /// Run that file on the bare kernel
    #[arg(long, requires = "test")]
    kernel: bool,
    /// First run for this many instructions, or until the interpreter comes to FILE:LINE
    #[arg(long, value_name = "WHERE")]
    at: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Stage {
    Stage2,
    System,
}

pub fn run(args: &Args, arguments: &ArgMatches, job: &Job) -> Result<u8> {
    let open = |path: &PathBuf| File::open(path).map_err(in_file(path));
    let input: Box<dyn Read> = match (&args.input, &args.commands) {
        (Some(path), _) => Box::new(open(path)?),
        (None, Some(_)) => Box::new(io::stdin()),
        (None, None) => Box::new(io::empty()),
    };
    let console = Console::reading(input);

    let trial =
        args.test.as_ref().map(|name| Trial::named(&Project::find()?, name, args.kernel)).transpose()?;
    let setup = match (args.build, &trial) {
        (Some(stage), _) => build_setup(stage, console, job)?,
        (None, Some(trial)) => test_setup(trial, job)?,
        (None, None) => args.program.setup(&args.program.image()?, arguments, job, console)?,
    };
    let lesson = lesson_nearby(&setup.image, job);
    let learned = lesson.as_ref().map(Lesson::dictionary);
    let library = library(&setup, lesson);
    let mut runner = Runner::new(Setup { engine: Engine::Plain, ..setup });
    let subject = match &trial {
        Some(trial) => {
            trial.load_harness(&mut runner)?;
            Subject::Test
        }
        None if args.build.is_some() => Subject::Build,
        None => Subject::Program,
    };
    let session = Session::new(runner, learned, library, subject);
    let start = args.at.as_deref();
    Ok(match &args.commands {
        Some(path) => converse(session, start, Some(&mut BufReader::new(open(path)?))),
        None if io::stdin().is_terminal() => converse(session, start, None),
        None => converse(session, start, Some(&mut io::stdin().lock())),
    }?)
}

fn test_setup(trial: &Trial, job: &Job) -> Result<Setup> {
    let project = Project::find()?;
    let attempt = build_for_tests(&project, job, trial.step().max(Step::Stage2))?;
    let console = Console::reading(Box::new(io::Cursor::new(trial.input()?)));
    trial.setup(attempt.build.required(trial.step())?, job, console)
}

/// Stage 1 stands in for stage 2, which counts only if it is the same.
fn build_setup(stage: Stage, console: Console, job: &Job) -> Result<Setup> {
    let project = Project::find()?;
    let attempt = Attempt::run(&project, job, Step::Stage1, None)?;
    building::report(&attempt)?;
    let kernel = attempt.build.required(Step::Stage1)?.clone();
    let stream = match stage {
        Stage::Stage2 => attempt.sources.kernel,
        Stage::System if !has_system(&project.tree) => {
            return Err(Error::new("this project is only a kernel, so try --build stage2"));
        }
        Stage::System => Sources::load(&project.tree, Step::System)?.system,
    };
    let setup = Setup::new(&kernel, vec![Script::Stream(stream.into())], job.engine);
    Ok(Setup { console, access: Access::Sealed, max_steps: Some(job.step_limit(STEP_LIMIT)), ..setup })
}

fn library(setup: &Setup, lesson: Option<Lesson>) -> Library {
    let booted = setup.image.clone();
    let scripts = setup.scripts.clone();
    let is_image_alone = lesson.is_some();
    let texts = move |name: &str| {
        let given = scripts.iter().filter_map(|script| match script {
            Script::Text { name: own, text } if own == name => decode_text(name, text).ok(),
            Script::File(path) if path.ends_with(name) => source_text(&path.to_string_lossy()),
            Script::File(path) => source_text(&path.with_file_name(name).to_string_lossy()),
            Script::InProject { path, .. } if Path::new(path).ends_with(name) => source_text(path),
            Script::Stream(stream) => {
                source_text(stream.files().filter(|file| Path::new(file).ends_with(name)).min()?)
            }
            _ => None,
        });
        let of_image = if is_image_alone { source_of_images(name) } else { None };
        source_text(name).into_iter().chain(given).chain(of_image).collect()
    };
    Library {
        image_map: Box::new(move || match lesson {
            Some(lesson) => lesson.map,
            None => Mapped::of_booted(&*Project::tree_or_builtin(), &booted),
        }),
        texts: Box::new(texts),
        is_image_alone,
    }
}

/// The text of one of the project's sources, by the end of its path.
fn source_of_images(name: &str) -> Option<String> {
    let sources = Sources::load(&Project::find().ok()?.tree, Step::System).ok()?;
    let files = sources.kernel.files().chain(sources.system.files());
    source_text(files.filter(|file| Path::new(file).ends_with(name)).min()?)
}
