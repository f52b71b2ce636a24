use super::output::{FAILURE, SUCCESS, complain, warn};
use crate::debug::{Detail, Profile, trace};
use crate::disk::{link_target, sweep};
use crate::history::read_image;
use crate::hosts::{Job, grown::Seed};
use crate::image::{Byte, Dictionary, Image};
use crate::pipeline::{Error, MappedImage, Project, Result, in_file, sources_of, system_image};
use crate::runtime::{Access, RunError, Runner, Script, Setup};
use crate::vm::{Engine, Machine};
use clap::ArgMatches;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// What to run, for `run` and `debug` alike.
#[derive(clap::Args)]
pub struct Program {
    /// Forth source, or a built-in library such as floats.fs; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Forth code to run, in its place among the files
    #[arg(short = 'e', long = "evaluate", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<OsString>,
    /// Boot this image instead of the system
    #[arg(long, value_name = "FILE")]
    image: Option<String>,
    /// What the program gets from `arg` and `next-arg` of compat.fs
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
    /// Run FILE, and give all that follows to the program, as a #! line needs
    #[arg(long, value_names = ["FILE", "ARGS"], num_args = 1.., allow_hyphen_values = true)]
    script: Vec<OsString>,
    /// The folder of the block files
    #[arg(long, value_name = "DIR", default_value = ".")]
    blocks: PathBuf,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    program: Program,
    /// Print each of the program's words with the stacks; =all adds the system's own
    #[arg(long, value_enum, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "program")]
    trace: Option<Detail>,
    /// Print VM instructions by the program's words at the end; =all lists the system's own too
    #[arg(long, value_enum, value_name = "WHICH", num_args = 0..=1, require_equals = true, default_missing_value = "program", conflicts_with = "trace")]
    profile: Option<Detail>,
    /// Print the number of VM instructions at the end
    #[arg(long)]
    count: bool,
    /// Run one of the minimal Forths of `verify --host` instead of the system
    #[arg(long, value_enum, conflicts_with_all = ["image", "trace", "profile", "count"])]
    host: Option<Seed>,
}

pub fn run(args: &Args, arguments: &ArgMatches, project: Option<&Project>, job: &Job) -> Result<u8> {
    if let Some(seed) = args.host {
        let is_clean = seed.explore(&*sources_of(project), args.program.scripts(arguments)?, job)?;
        return Ok(if is_clean { SUCCESS } else { FAILURE });
    }
    let setup = args.program.setup(arguments, project, job)?;
    let inferred = match project {
        Some(project) if args.trace.or(args.profile).is_some() => {
            project.infer(&setup.image, job).map(|mapped| mapped.dictionary)
        }
        _ => None,
    };
    let image = setup.image.clone();
    let mut runner = Runner::new(setup);
    let status = match (args.trace, args.profile) {
        (Some(detail), _) => trace(&mut runner, inferred, detail),
        (None, Some(detail)) => {
            let mut profile = Profile::new(detail);
            let status = runner.run_observed(|machine| profile.count(machine));
            profile.name_by(
                inferred.unwrap_or_else(|| Dictionary::running_or_bare(&runner.machine().memory[..])),
            );
            _ = write!(io::stderr(), "{}", profile.report());
            status
        }
        (None, None) => runner.run(),
    };
    if args.count {
        _ = writeln!(io::stderr(), "{} instructions", runner.machine().steps);
    }
    if let (Ok(status @ 1..), Some(project)) = (&status, project)
        && let Some(why) = project.infer(&image, job).and_then(|mapped| stray_halt(&mapped, runner.machine()))
    {
        complain(format!("the machine halted with status {status} {why}"));
    }
    conclude(&runner, status)
}

/// Says where a kernel of another design has halted, if its source laid no `halt,` there.
fn stray_halt(mapped: &MappedImage, machine: &Machine) -> Option<String> {
    let at = usize::from(machine.registers[0].wrapping_sub(1));
    match mapped.dictionary.byte_at(at) {
        Some(Byte::Opcode) => None,
        // A kernel may compile a halt of its own beyond its image, but not one whose status is the program counter.
        None if machine.memory[at] != 0 => None,
        None => Some(format!("at ${at:04X}: it ran off the end of its image. Add a halt, or a jump")),
        Some(_) => {
            let place = mapped.lines.line_at(at).map(|line| format!(" ({})", line.place)).unwrap_or_default();
            let word = mapped.dictionary.symbol(at as u16);
            Some(format!(
                "at ${at:04X}, in {word}{place}: it ran into data. Does every register hold what its instruction needs?"
            ))
        }
    }
}

/// Runs the image of `export exe`, to which the whole command line belongs.
pub fn run_joined(image: &Image) -> Result<u8> {
    let setup = Setup::new(image, vec![Script::StandardInput], Engine::Native);
    let mut runner = Runner::new(Setup { arguments: std::env::args_os().collect(), ..setup });
    let status = runner.run();
    conclude(&runner, status)
}

fn conclude(runner: &Runner, status: Result<u8, RunError>) -> Result<u8> {
    if let (Ok(status @ 1..), Some(place)) = (&status, runner.fed_place()) {
        complain(format!("{place}: the image halted here with status {status}"));
    }
    Ok(status?)
}

/// The image that `--image` names, or else the system, with a warning if that is stale.
pub fn chosen_image(name: Option<&str>, project: Option<&Project>) -> Result<Image> {
    let (image, warning) = match name {
        Some(name) => (read_image(name, project)?, None),
        None => system_image(project)?,
    };
    if let Some(warning) = warning {
        warn(warning);
    }
    if image.is_empty() {
        let name = name.unwrap_or("the project's image");
        return Err(Error::new(format!("{name} is empty, so there is nothing to boot")));
    }
    Ok(image)
}

impl Program {
    pub fn setup(&self, arguments: &ArgMatches, project: Option<&Project>, job: &Job) -> Result<Setup> {
        let image = &chosen_image(self.image.as_deref(), project)?;
        if self.blocks.exists() && !self.blocks.is_dir() {
            return Err(Error::new(format!("--blocks {}: that is not a folder", self.blocks.display())));
        }
        sweep(&self.blocks);
        let setup = Setup::new(image, self.scripts(arguments)?, job.engine);
        let access = Access::Full { blocks: self.blocks.clone() };
        let name = self.files.first().map_or("bootstrap".into(), |file| file.clone().into_os_string());
        let arguments = if self.script.is_empty() {
            [name].into_iter().chain(self.arguments.iter().cloned()).collect()
        } else {
            self.script.clone()
        };
        Ok(Setup { access, sources: sources_of(project), max_steps: job.max_steps, arguments, ..setup })
    }

    /// Files and code in the order of the command line.
    fn scripts(&self, arguments: &ArgMatches) -> Result<Vec<Script>> {
        let positions = |id| arguments.indices_of(id).into_iter().flatten();
        let mut files: Vec<_> = positions("files").zip(self.files.iter().map(PathBuf::as_path)).collect();
        // A script is often installed as a link, and its other files lie beside the target.
        let script = self.script.first().map(Path::new).map(|name| match link_target(name) {
            Ok(target) if target.is_file() => target,
            _ => name.into(),
        });
        files.extend(positions("script").zip(script.as_deref()));
        // With no program before it, `--` only ends the options. A saved program needs none, and reads no files.
        if files.is_empty() && self.code.is_empty() {
            let named = self.arguments.iter().map(Path::new);
            files.extend(named.filter(|file| self.image.is_none() || file.is_file()).enumerate());
        }
        let scripts = in_order(files, &self.code, arguments)?;
        Ok(if scripts.is_empty() { vec![Script::StandardInput] } else { scripts })
    }
}

/// Parts a command line at `--script`. What follows is the program's, and no other rule may touch it.
pub fn split_at_script(mut words: Vec<OsString>) -> [Vec<OsString>; 2] {
    const OPTION: &str = "--script";
    let is_option =
        |word: &OsString| word.as_bytes().split(|&byte| byte == b'=').next() == Some(OPTION.as_bytes());
    let Some(at) = words.iter().take_while(|word| *word != "--").position(is_option) else {
        return [words, Vec::new()];
    };
    let mut script = words.split_off(at);
    // After `=` clap would take one value only, and run the others as files.
    if let Some(file) =
        script[0].as_bytes().get(OPTION.len() + 1..).map(OsStr::from_bytes).map(OsStr::to_owned)
    {
        script.splice(..1, [OPTION.into(), file]);
    }
    [words, script]
}

/// Returns files, each with its position on the command line, and the code of `-e`, in the order in which they were given.
pub fn in_order(
    files: Vec<(usize, &Path)>,
    code: &[OsString],
    arguments: &ArgMatches,
) -> Result<Vec<Script>> {
    let mut scripts = Vec::new();
    for (position, file) in files {
        let is_input = file == Path::new("-");
        scripts.push((
            position,
            if is_input { Script::StandardInput } else { Script::of_file(file).map_err(in_file(file))? },
        ));
    }
    let texts = code.iter().map(|code| Script::of_code(code.as_bytes()));
    scripts.extend(arguments.indices_of("code").into_iter().flatten().zip(texts));
    scripts.sort_by_key(|(position, _)| *position);
    Ok(scripts.into_iter().map(|(_, script)| script).collect())
}
