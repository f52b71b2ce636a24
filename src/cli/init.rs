use super::output::{SUCCESS, print};
use crate::pipeline::{Result, init};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write into; it is made if need be
    #[arg(value_name = "DIR")]
    project: PathBuf,
}

pub fn run(args: &Args) -> Result<u8> {
    let (count, folder) = (init(&args.project)?, args.project.display());
    print(|out| {
        writeln!(out, "wrote {count} files to {folder}; run `bootstrap all` there to build the images")
    })?;
    Ok(SUCCESS)
}
