//! `--help`, with the commands grouped by the job that they do.

use clap::Command;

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

pub fn grouped(command: Command) -> Command {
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
