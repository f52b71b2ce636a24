use super::destination::OutputPath;
use super::output::SUCCESS;
use crate::export::assemble;
use crate::hosts::Job;
use crate::pipeline::{Project, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The program, in the words of docs/machine.md
    file: PathBuf,
    /// The image to write
    #[arg(short, long, value_name = "IMAGE")]
    output: OutputPath,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    let output = args.output.file([args.file.as_path()], project)?;
    output.write(&assemble(&args.file, project, job)?)?;
    Ok(SUCCESS)
}
