use super::output::SUCCESS;
use crate::disk::{is_same_file, write_atomically};
use crate::export::assemble;
use crate::hosts::Job;
use crate::pipeline::{Error, Project, Result};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The program, in the words of docs/machine.md
    file: PathBuf,
    /// The image to write
    #[arg(short, long, value_name = "IMAGE")]
    output: PathBuf,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    if is_same_file(&args.output, &args.file) {
        return Err(Error::with_hint(
            format!("{} is the source", args.output.display()),
            "name another file for the image",
        ));
    }
    write_atomically(&args.output, &assemble(&args.file, project, job)?)?;
    Ok(SUCCESS)
}
