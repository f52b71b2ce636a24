//! Assembles a bare program: the system runs `assembler.fs`, and then the program's source.

use super::saving::{Unsaved, run_for_block0};
use crate::hosts::Job;
use crate::image::Image;
use crate::pipeline::streams::has_system;
use crate::pipeline::{Error, Project, Result, built_in_system, in_file, sources_of, system_image};
use crate::runtime::Script;
use crate::source::Stream;
use std::path::Path;

const STEP_LIMIT: u64 = 500_000_000;
const FINISH: &str = "(write-program)";
const DEFINE_FINISH: &str = r#": (write-program) ( -- )
   depth abort" the program leaves the stack unbalanced: is there a branch, with no patch,?"
   here 0= abort" the program is empty"  write-target ;"#;

pub fn assemble(source: &Path, project: Option<&Project>, job: &Job) -> Result<Image> {
    std::fs::File::open(source).map_err(in_file(source))?;
    let tree = sources_of(project);
    let assembler = Stream::load(&*tree, &["stage0/assembler.fs"])?;
    let text = |name: String, text: String| Script::Text { name, text: text.into() };
    let scripts = vec![
        text("the assembler".into(), format!("{}{DEFINE_FINISH}", assembler.text())),
        Script::File(source.into()),
        text(format!("the end of {}", source.display()), FINISH.into()),
    ];
    let system = if has_system(&*tree) { system_image(project)?.0 } else { built_in_system()? };
    let job = Job { max_steps: Some(job.step_limit(STEP_LIMIT)), ..*job };
    run_for_block0(&system, scripts, &["assembler.fs"], &job).map_err(|unsaved| {
        let why = match unsaved {
            Unsaved::LeftEarly => ": it leaves with bye before its end".into(),
            Unsaved::Failed => String::new(),
            Unsaved::Stopped(error) => format!(": {error}"),
        };
        Error::new(format!("{} was not assembled{why}", source.display()))
    })
}
