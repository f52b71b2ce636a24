//! Assembles a bare program: the system runs `assembler.fs`, and then the program's source.

use crate::hosts::Job;
use crate::pipeline::{Error, Project, Result, in_file, system_image};
use crate::runtime::{Access, Console, Runner, Script, Setup};
use crate::source::Stream;
use crate::vm::Machine;
use std::path::Path;

const STEP_LIMIT: u64 = 500_000_000;
const FINISH: &str = "(write-program)";
const DEFINE_FINISH: &str = r#": (write-program) ( -- )
   depth abort" the program leaves the stack unbalanced: is there a branch, with no patch,?"
   here 0= abort" the program is empty"  write-target ;"#;

pub fn assemble(source: &Path, job: &Job) -> Result<Vec<u8>> {
    std::fs::File::open(source).map_err(in_file(source))?;
    let assembler = Stream::load(&*Project::tree_or_builtin(), &["stage0/assembler.fs"])?;
    let text = |name: String, text: String| Script::Text { name, text: text.into() };
    let scratch = tempfile::tempdir()?;
    let scripts = vec![
        text("the assembler".into(), format!("{}{DEFINE_FINISH}", assembler.text())),
        Script::File(source.into()),
        text(format!("the end of {}", source.display()), FINISH.into()),
    ];
    let (machine, console) = (
        Machine::boot(&system_image()?.image).unwrap_or_default(),
        Console::reading(Box::new(std::io::empty())),
    );
    let setup =
        Setup::new(machine, job.engine, console, scripts, Access::Full { blocks: scratch.path().into() });
    let mut runner = Runner::new(Setup {
        provided: &["assembler.fs"],
        max_steps: Some(job.step_limit(STEP_LIMIT)),
        ..setup
    });
    let failed = |why: String| Error::Refused(format!("{} was not assembled{why}", source.display()));
    match runner.run() {
        Ok(0) => std::fs::read(scratch.path().join("block0.bin"))
            .map_err(|_| failed(": it leaves with bye before its end".into())),
        Ok(_) => Err(failed(String::new())),
        Err(error) => Err(failed(format!(": {error}"))),
    }
}
