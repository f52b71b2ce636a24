use super::output::SUCCESS;
use super::run::chosen_image;
use crate::disk::{is_same_file, write_atomically, write_program};
use crate::export::{Extras, Port, page, prepare};
use crate::hosts::Job;
use crate::pipeline::{Error, Result, built_in_system, in_file};
use crate::runtime::Script;
use crate::source::library_names;
use clap::ValueEnum;
use std::ffi::OsString;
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
    /// Export this image instead of the system: the kernel, or a saved program
    #[arg(long, value_name = "FILE")]
    image: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    /// A static executable for x86-64
    Linux,
    /// A disk that boots on a BIOS
    Pc,
    /// One page that runs, shows and rebuilds the Forth
    Web,
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let is_output = |input: &Path| is_same_file(input, &args.output);
    if args.files.iter().map(PathBuf::as_path).chain(args.image.iter().map(Path::new)).any(is_output) {
        return Err(Error::Refused(format!(
            "{} is an input: name another file to write",
            args.output.display()
        )));
    }
    let image = args.prepared_image(job)?;
    let join = |port: Port| {
        let joined = port.join(&image, &built_in_system()?);
        joined.map_err(|error| {
            Error::Refused(format!(
                "cannot export {}: {error}",
                args.image.as_deref().unwrap_or("the system")
            ))
        })
    };
    match args.target {
        Target::Linux => write_program(&args.output, &join(Port::Linux)?)?,
        Target::Pc => write_atomically(&args.output, &join(Port::Pc)?)?,
        Target::Web => write_atomically(&args.output, page(image.clone(), job)?.html().as_bytes())?,
    }
    Ok(SUCCESS)
}

impl Args {
    fn prepared_image(&self, job: &Job) -> Result<Vec<u8>> {
        let image = chosen_image(self.image.as_deref())?;
        if image.is_empty() {
            return Err(Error::Refused("the image is empty, so there is nothing to export".into()));
        }
        let text = |text: &[u8]| Script::Text { name: "-e".into(), text: text.into() };
        let script =
            |file: &PathBuf| match (file.metadata(), library_names().find(|name| file == Path::new(name))) {
                (Err(_), Some(library)) => Ok(text(format!("require {library}").as_bytes())),
                (about, _) => about.map(|_| Script::File(file.clone())).map_err(in_file(file)),
            };
        let scripts =
            self.files.iter().map(script).chain(self.code.iter().map(|code| Ok(text(code.as_bytes()))));
        let standalone = (self.target != Target::Web).then_some(self.target == Target::Pc);
        let extras = Extras {
            scripts: scripts.collect::<Result<_>>()?,
            standalone,
            engine: job.engine,
            max_steps: job.max_steps,
        };
        prepare(image, extras)
            .map_err(|error| Error::Refused(format!("{} was not written: {error}", self.output.display())))
    }
}
