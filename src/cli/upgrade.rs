use super::output::{FAILURE, SUCCESS, print, warn};
use super::render::{GREEN, RED, paint};
use crate::disk::finish_interrupted;
use crate::history::{FileOutcome, Upgrade};
use crate::image::printable;
use crate::pipeline::{Project, Result};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    /// Say what would happen, and write nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn run(args: &Args, project: &Project) -> Result<u8> {
    if !args.dry_run && finish_interrupted(project.root())? {
        print(|out| {
            writeln!(out, "finished a write that was cut short: `git status` shows what to add and commit")
        })?;
        return Ok(SUCCESS);
    }
    let upgrade = Upgrade::plan(project)?;
    for warning in &upgrade.warnings {
        warn(warning);
    }
    if !args.dry_run {
        upgrade.apply(project)?;
    }
    print(|out| report(out, &upgrade, args))?;
    Ok(if upgrade.conflicts() == 0 { SUCCESS } else { FAILURE })
}

fn report(out: &mut dyn Write, upgrade: &Upgrade, args: &Args) -> io::Result<()> {
    for step in &upgrade.steps {
        let (what, note) = match step.outcome {
            FileOutcome::Added => ("added", ""),
            FileOutcome::Updated => ("updated", ""),
            FileOutcome::Removed => ("removed", ""),
            FileOutcome::Merged => ("merged", ""),
            FileOutcome::Conflict => ("conflict", "  (choose between the markers)"),
            FileOutcome::Orphaned => ("conflict", "  (no longer used: move your changes, and remove it)"),
            FileOutcome::Revived => (
                "conflict",
                "  (you removed or moved it, and we changed it: take what you need, and `git rm` it)",
            ),
            FileOutcome::LeftOut => ("skipped", "  (you removed or moved it)"),
        };
        let old_name =
            step.renamed_from.as_ref().map(|name| format!("  (which was {name})")).unwrap_or_default();
        writeln!(out, "{what:<8}  {}{old_name}{note}", printable(step.path.as_bytes()))?;
    }
    let Upgrade { from, to, .. } = upgrade;
    let next = "run `bootstrap all`, `bootstrap test` and `git commit -a`";
    match upgrade.conflicts() {
        _ if upgrade.steps.is_empty() => {
            writeln!(out, "{} the project is up to date with {to}", paint(GREEN, "ok:"))
        }
        count if args.dry_run => writeln!(
            out,
            "this would upgrade from {from} to {to}, with {count} conflicts; nothing is written"
        ),
        0 => writeln!(out, "{} upgraded from {from} to {to}: now {next}", paint(GREEN, "ok:")),
        count => writeln!(
            out,
            "{} upgraded from {from} to {to}: settle these {count} and `git add` them, then {next}",
            paint(RED, "conflicts:")
        ),
    }
}
