use super::output::{SUCCESS, print, warn};
use crate::history::{Flavour, Repository, Template, WORKFLOW, init};
use crate::pipeline::{Result, in_file};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write into; it is made if need be
    #[arg(value_name = "DIR")]
    project: PathBuf,
    /// Write only the assembler and a kernel of a few lines, to grow into one of your own design
    #[arg(long)]
    bare: bool,
    /// Use your own assembler.fs, kernel.fs and any bootstrap.fs, copied from this folder
    #[arg(long, value_name = "SOURCES", conflicts_with = "bare")]
    from: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<u8> {
    let (flavour, next) = match args.bare {
        true => (Flavour::Bare, "run `bootstrap run` there to boot the kernel"),
        false if args.from.is_some() => {
            (Flavour::Imported, "run `bootstrap all` there to have the kernel rebuild itself")
        }
        false => (Flavour::Whole, "run `bootstrap all` there to build the images"),
    };
    let warning = Template::current(flavour).stamp().warning();
    let count = init(&args.project, flavour, args.from.as_deref())?;
    let folder = args.project.display();
    print(|out| writeln!(out, "wrote {count} files to {folder}; {next}"))?;
    if let Some(warning) = warning {
        warn(warning);
    }
    // GitHub looks for its jobs only at the top of a repository.
    if let Some(top) = Repository::open(&args.project).ok().and_then(|repository| repository.top_above()) {
        let project = args.project.canonicalize().map_err(in_file(&args.project))?;
        let inside = project.strip_prefix(&top).unwrap_or(&project).display();
        warn(format!(
            "GitHub will not find {folder}/{WORKFLOW}: move it to {}, and set its working-directory to {inside}",
            top.join(WORKFLOW).display()
        ));
    }
    Ok(SUCCESS)
}
