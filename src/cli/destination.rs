//! The one guard for every option that names an output.

use crate::checks::TEST_FOLDER;
use crate::disk::{folder_of, is_input, is_same_file, link_target, write_atomically, write_program};
use crate::pipeline::{Error, MARKER, Project, RECORDS, Result, Stage};
use rustix::fs::Access;
use std::ffi::OsString;
use std::fmt::{self, Display};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// Starts the names of the files that say what a project was made from.
const RECORD_PREFIX: &[u8] = b".forthstrap-";
const ANOTHER: &str = "name another file to write";

/// The value of such an option. It can be written only once it has been checked.
#[derive(Clone)]
pub struct OutputPath(PathBuf);

impl From<OsString> for OutputPath {
    fn from(path: OsString) -> Self {
        Self(path.into())
    }
}

impl Display for OutputPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.display().fmt(f)
    }
}

/// A file that may be written, as far as can be told before the work.
pub struct Destination(PathBuf);

impl OutputPath {
    /// Checks a file. `inputs` are those that the command line names.
    pub fn file<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a Path>,
        project: Option<&Project>,
    ) -> Result<Destination> {
        if inputs.into_iter().any(|input| is_same_file(input, &self.0)) {
            return Err(refusal(&self.0, "it is an input", ANOTHER));
        }
        check(&self.0, project)?;
        Ok(Destination(self.0.clone()))
    }

    /// Checks a folder that is to get the images of the stages.
    pub fn folder_of_stages(&self, project: &Project) -> Result<&Path> {
        if self.0.join(MARKER).exists() {
            let cause = format!("--keep {} is a project, whose images would be lost", self.0.display());
            return Err(Error::with_hint(cause, "name a folder of its own, such as kept"));
        }
        for stage in Stage::ALL {
            check(&self.0.join(stage.path()), Some(project))?;
        }
        Ok(&self.0)
    }
}

impl Destination {
    pub fn name(&self) -> impl Display {
        self.0.display()
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        Ok(write_atomically(self.made_ready()?, bytes)?)
    }

    pub fn write_program(&self, bytes: &[u8]) -> Result<()> {
        Ok(write_program(self.made_ready()?, bytes)?)
    }

    /// Only now is it known what the work has read. The folder is made last, so that a failure leaves none.
    fn made_ready(&self) -> Result<&Path> {
        if is_input(&self.0) {
            return Err(refusal(&self.0, "it is an input, which this command has read", ANOTHER));
        }
        let target = link_target(&self.0)?;
        fs::create_dir_all(folder_of(&target)).map_err(|error| refusal(&self.0, error, ANOTHER))?;
        Ok(&self.0)
    }
}

fn refusal(path: &Path, why: impl Display, remedy: &str) -> Error {
    Error::with_hint(format!("cannot write {}: {why}", path.display()), remedy)
}

fn check(path: &Path, project: Option<&Project>) -> Result<()> {
    let refuse = |why: &str, remedy: &str| Err(refusal(path, why, remedy));
    let target = link_target(path).map_err(|error| refusal(path, error, ANOTHER))?;
    let name = path.as_os_str().as_bytes();
    if target.is_dir() || path.file_name().is_none() || name.ends_with(b"/") || name.ends_with(b"/.") {
        return refuse("that is a folder", "add the name of a file");
    }
    if let Ok(old) = target.metadata() {
        let real = target.canonicalize()?;
        let mut roots = project.map(Project::root).into_iter().chain(Project::root_of(&real));
        if roots.any(|root| is_source(&real, root)) {
            return refuse("it is a source, a test, an image or a record of the project", ANOTHER);
        }
        if !old.is_file() {
            return refuse("it is not a regular file", ANOTHER);
        }
        if old.permissions().readonly() {
            return refuse("it is read-only", "remove it, or name another file");
        }
    }
    let folders =
        folder_of(&target).ancestors().map(|folder| if folder == "" { Path::new(".") } else { folder });
    for folder in folders {
        return match folder.metadata() {
            Err(_) if folder.ends_with("..") => {
                refuse("its path goes through a folder that is missing", "leave out the ..")
            }
            Err(_) => continue,
            Ok(kind) if !kind.is_dir() => refuse(&format!("{} is not a folder", folder.display()), ANOTHER),
            Ok(_) if rustix::fs::access(folder, Access::WRITE_OK).is_err() => {
                refuse(&format!("you may not write in {}", folder.display()), "name a file in another folder")
            }
            Ok(_) => Ok(()),
        };
    }
    Ok(())
}

/// Whether a file is among a project's sources, tests or records. Those in the folders that a build reads may be links to it.
fn is_source(file: &Path, root: &Path) -> bool {
    let is_record = |name: &Path| {
        RECORDS.iter().any(|record| name == *record) || name.as_os_str().as_bytes().starts_with(RECORD_PREFIX)
    };
    let is_known = |name: &Path| is_record(name) || name.extension().is_some_and(|ending| ending == "fs");
    let files = |folder: &str| WalkDir::new(root.join(folder)).follow_links(true).into_iter().flatten();
    file.strip_prefix(root).is_ok_and(is_known)
        || files("stage0").chain(files(TEST_FOLDER)).any(|entry| is_same_file(entry.path(), file))
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;
    use std::any::TypeId;

    /// Returns each argument of every command whose value is of this type.
    fn arguments_of<T: 'static>() -> Vec<String> {
        let tool = crate::cli::Cli::command();
        let mut found = Vec::new();
        for command in tool.get_subcommands() {
            let typed =
                command.get_arguments().filter(|each| each.get_value_parser().type_id() == TypeId::of::<T>());
            found.extend(typed.map(|each| format!("{} {}", command.get_name(), each.get_id())));
        }
        found
    }

    /// A new path that is written needs the type `OutputPath`, and a row in `tests/suite/export/outputs.rs`.
    #[test]
    fn every_path_on_the_command_line_is_guarded_or_is_no_output() {
        assert_eq!(arguments_of::<OutputPath>(), ["all keep", "test lcov", "asm output", "export output"]);
        // `init` replaces no file, and blocks are a program's own data.
        let others = ["files", "file", "commands", "input", "from", "project", "blocks"];
        for argument in arguments_of::<PathBuf>() {
            assert!(others.iter().any(|other| argument.ends_with(&format!(" {other}"))), "{argument}");
        }
    }
}
