use super::output::{SUCCESS, print, warn};
use crate::history::{Repository, Template, WORKFLOW, init};
use crate::pipeline::{Result, in_file};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write into; it is made if need be
    #[arg(value_name = "DIR")]
    project: PathBuf,
}

pub fn run(args: &Args) -> Result<u8> {
    let template = Template::current();
    let warning = template.stamp().warning();
    let count = init(&args.project, template)?;
    let folder = args.project.display();
    print(|out| {
        writeln!(out, "wrote {count} files to {folder}; run `bootstrap all` there to build the images")
    })?;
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
