use super::destination::{Destination, OutputPath};
use super::output::{SUCCESS, warn};
use super::run::chosen_image;
use crate::export::{
    Port, Prepared, Surroundings, chains_to_the_host, exe, page, page_program, prepare, with_entry,
};
use crate::hosts::Job;
use crate::image::Image;
use crate::pipeline::{Error, Project, Result, built_in_system, in_file};
use crate::runtime::Script;
use clap::ValueEnum;
use std::ffi::OsString;
use std::fmt::Display;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_enum)]
    target: Target,
    /// Forth source or a built-in library to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Forth code to run after those
    #[arg(short = 'e', long = "evaluate", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<OsString>,
    /// The word that the program runs [default: a prompt]
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    main: Option<String>,
    /// Export this image instead of the system: the kernel, or a saved program
    #[arg(long, value_name = "FILE")]
    image: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: OutputPath,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    /// An executable that can do all that `run` can, as fast
    Exe,
    /// A tiny static executable for x86-64, with a console and blocks only
    Linux,
    /// A disk that boots on a BIOS
    Pc,
    /// One page that runs, shows and rebuilds the Forth
    Web,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    let inputs = args.files.iter().map(PathBuf::as_path).chain(args.image.iter().map(Path::new));
    let output = args.output.file(inputs, project)?;
    let system = chosen_image(args.image.as_deref(), project)?;
    let Prepared { image, sources } = args.prepared(system.clone(), &output, job)?;
    if matches!(args.target, Target::Linux | Target::Pc) {
        warn_of_services(&image);
    }
    let join = |port: Port| {
        let joined = port.join(&image, &built_in_system()?);
        joined.map_err(|error| {
            Error::new(format!("cannot export {}: {error}", args.image.as_deref().unwrap_or("the system")))
        })
    };
    match args.target {
        Target::Exe => output.write_program(&exe::join(&image)?)?,
        Target::Linux => output.write_program(&join(Port::Linux)?)?,
        Target::Pc => output.write(&join(Port::Pc)?)?,
        Target::Web => {
            let code = args.code.iter().map(|code| code.to_string_lossy().into_owned());
            let program =
                page_program(system, &args.files, &sources, code.chain(args.main.clone()).collect())?;
            if args.main.is_some() && program.is_none() {
                return Err(Error::new("a page with no source file of yours takes no --main"));
            }
            output.write(page(image.clone(), program, project, job)?.html().as_bytes())?
        }
    }
    Ok(SUCCESS)
}

impl Args {
    fn prepared(&self, image: Image, output: &Destination, job: &Job) -> Result<Prepared> {
        let mut scripts = self
            .files
            .iter()
            .map(|file| Script::of_file(file).map_err(in_file(file)))
            .collect::<Result<Vec<_>>>()?;
        scripts.extend(self.code.iter().map(|code| Script::of_code(code.as_bytes())));
        let surroundings = match self.target {
            Target::Linux => Surroundings::Alone { boots_block_0: false },
            Target::Pc => Surroundings::Alone { boots_block_0: true },
            Target::Exe | Target::Web => Surroundings::Services,
        };
        let unwritten =
            |error: &dyn Display| Error::new(format!("{} was not written: {error}", output.name()));
        let mut prepared = prepare(image, scripts, surroundings, job).map_err(|error| unwritten(&error))?;
        if let Some(name) = &self.main {
            let started = with_entry(&prepared.image, name).map_err(|error| unwritten(&error))?;
            // The page boots to its prompt, and Run starts the word.
            if self.target != Target::Web {
                prepared.image = started;
            }
        }
        Ok(prepared)
    }
}

fn warn_of_services(image: &[u8]) {
    let chains: Vec<String> = chains_to_the_host(image).iter().map(|chain| chain.join(" > ")).collect();
    if !chains.is_empty() {
        warn(format!(
            "the program can reach host services, which throw -21 on this port:\n  {}\n`bootstrap export exe` keeps them",
            chains.join("\n  ")
        ));
    }
}
