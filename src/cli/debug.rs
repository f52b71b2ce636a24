use super::building;
use super::run::Program;
use super::test::build_for_tests;
use crate::checks::TestFile;
use crate::debug::{DebugSources, Focus, Session, converse};
use crate::hosts::{Job, usual_step_limit};
use crate::image::Image;
use crate::pipeline::streams::has_system;
use crate::pipeline::{
    Build, Diagnosis, Error, MappedImage, Project, Result, Sources, Stage, in_file, source_text, sources_of,
};
use crate::runtime::{Access, Console, Runner, Script, Setup};
use crate::source::{SourceMap, Tree, decode_text};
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
    build: Option<DebuggedStage>,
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
enum DebuggedStage {
    Stage2,
    System,
}

pub fn run(args: &Args, arguments: &ArgMatches, project: Option<&Project>, job: &Job) -> Result<u8> {
    let open = |path: &PathBuf| File::open(path).map_err(in_file(path));
    let input: Box<dyn Read> = match (&args.input, &args.commands) {
        (Some(path), _) => Box::new(open(path)?),
        (None, Some(_)) => Box::new(io::stdin()),
        (None, None) => Box::new(io::empty()),
    };
    let console = Console::reading(input);
    let required = || project.ok_or_else(Project::missing);
    let test_file = args.test.as_ref().map(|name| TestFile::named(required()?, name)).transpose()?;
    let test_file = if args.kernel { test_file.map(TestFile::on_kernel) } else { test_file };
    let setup = match (args.build, &test_file) {
        (Some(stage), _) => Setup { console, ..build_setup(stage, required()?, job)? },
        (None, Some(test_file)) => test_setup(test_file, required()?, job)?,
        (None, None) => Setup { console, ..args.program.setup(arguments, project, job)? },
    };
    let inferred = project.and_then(|project| project.infer(&setup.image, job));
    let words = inferred.as_ref().map(|mapped| mapped.dictionary.clone());
    let debug_sources = debug_sources(&setup, inferred, project.cloned());
    let mut runner = Runner::new(Setup { engine: Engine::Plain, ..setup });
    let focus = match &test_file {
        Some(test_file) => {
            test_file.load_harness(&mut runner)?;
            Focus::Test
        }
        None if args.build.is_some() => Focus::Build,
        None => Focus::Program,
    };
    let session = Session::new(runner, words, debug_sources, focus);
    let start = args.at.as_deref();
    Ok(match &args.commands {
        Some(path) => converse(session, start, Some(&mut BufReader::new(open(path)?))),
        None if io::stdin().is_terminal() => converse(session, start, None),
        None => converse(session, start, Some(&mut io::stdin().lock())),
    }?)
}

fn test_setup(test_file: &TestFile, project: &Project, job: &Job) -> Result<Setup> {
    let build = build_for_tests(project, job, test_file.stage().max(Stage::Stage2))?;
    let console = Console::reading(Box::new(io::Cursor::new(test_file.input()?)));
    test_file.setup(build.required(test_file.stage())?, job, console)
}

/// Sets up the kernel to build a stage. Stage 1 stands in for stage 2, which counts only if it is the same.
fn build_setup(stage: DebuggedStage, project: &Project, job: &Job) -> Result<Setup> {
    let build = Build::new(&project.tree, Stage::Stage1, job)?;
    building::report(&Diagnosis { project, build: &build })?;
    let kernel = build.required(Stage::Stage1)?.clone();
    let stream = match stage {
        DebuggedStage::Stage2 => build.sources.kernel,
        DebuggedStage::System if !has_system(&project.tree) => {
            return Err(Error::new("this project is only a kernel, so try --build stage2"));
        }
        DebuggedStage::System => Sources::load(&project.tree, Stage::System)?.system,
    };
    let setup = Setup::new(&kernel, vec![Script::Stream(stream.into())], job.engine);
    Ok(Setup { access: Access::Build, max_steps: Some(job.step_limit(usual_step_limit(&kernel))), ..setup })
}

fn debug_sources(setup: &Setup, inferred: Option<MappedImage>, project: Option<Project>) -> DebugSources {
    let sources = sources_of(project.as_ref());
    let booted = setup.image.clone();
    let scripts = setup.scripts.clone();
    let is_image_alone = inferred.is_some();
    let texts = move |name: &str| {
        let project = project.as_ref();
        let source_text = |name: &str| source_text(name, project);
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
        let of_image =
            if is_image_alone { project.and_then(|project| source_of_images(name, project)) } else { None };
        source_text(name).into_iter().chain(given).chain(of_image).collect()
    };
    DebugSources {
        image_map: Box::new(move || {
            inferred.map(|mapped| mapped.lines).or_else(|| lines_of(&booted, &*sources)).unwrap_or_default()
        }),
        texts: Box::new(texts),
        is_image_alone,
    }
}

/// The text of one of the project's sources, by the end of its path.
fn source_of_images(name: &str, project: &Project) -> Option<String> {
    let sources = Sources::load(&project.tree, Stage::System).ok()?;
    let files = sources.kernel.files().chain(sources.system.files());
    source_text(files.filter(|file| Path::new(file).ends_with(name)).min()?, Some(project))
}

/// Returns the lines of as much of an image as is what the sources build.
fn lines_of(image: &Image, sources: &dyn Tree) -> Option<SourceMap> {
    Some(Build::new(sources, Stage::System, &Job::default()).ok()?.mapped().ok()?.lines_shared_with(image))
}
