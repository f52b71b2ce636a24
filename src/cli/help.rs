//! `--help`, with the commands grouped by the job that they do, and each with the options that apply to it.

use clap::{Arg, Command};

const JOBS: [(&str, &[&str]); 6] = [
    ("Write and ship programs", &["run", "debug", "check", "refs", "export", "asm"]),
    ("Change a kernel", &["init", "all", "test"]),
    ("Keep it in git", &["verify", "resolve", "upgrade"]),
    ("Read images and their history", &["diff", "log", "disasm", "sources"]),
    ("Set up an editor or a shell", &["lsp", "completions"]),
    ("Read more", &["man", "help"]),
];
/// clap adds this command only when it parses, and so its line is not there to be read.
const HELP_ABOUT: &str = "Print this message, or the help of one command";
/// The commands that start no machine. They accept its options all the same, as every command does.
const WITHOUT_MACHINE: [&str; 5] = ["init", "upgrade", "sources", "completions", "man"];
const MACHINE_OPTIONS: [&str; 2] = ["engine", "max_steps"];

/// Returns the command line as `--help` describes it.
pub fn described(mut command: Command) -> Command {
    let options =
        command.get_arguments().filter(|option| MACHINE_OPTIONS.contains(&option.get_id().as_str()));
    let hidden: Vec<Arg> = options.map(|option| option.clone().hide(true)).collect();
    for name in WITHOUT_MACHINE {
        command = command.mut_subcommand(name, |each| each.args(hidden.clone()));
    }
    grouped(command)
}

fn grouped(command: Command) -> Command {
    let heading = command.get_styles().get_header();
    let literal = command.get_styles().get_literal();
    let width = JOBS.iter().flat_map(|(_, names)| *names).map(|name| name.len()).max().unwrap_or(0);
    let mut groups = String::new();
    for (job, names) in JOBS {
        groups += &format!("{heading}{job}:{heading:#}\n");
        for name in names {
            let about = command.find_subcommand(name).and_then(Command::get_about);
            let about = about.map_or(HELP_ABOUT.into(), ToString::to_string);
            groups += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
        }
        groups += "\n";
    }
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{groups}{heading}Options:{heading:#}\n{{options}}{{after-help}}"
    );
    command.help_template(template)
}
