use super::output::{FAILURE, SUCCESS, complain, print, warn};
use super::render::{GREEN, paint};
use crate::history::{Event, Resolution, Resolver};
use crate::hosts::Job;
use crate::pipeline::{Project, Result};

#[derive(clap::Args)]
pub struct Args {
    /// Instead rebuild the last commit, and amend it if it is stale
    #[arg(long)]
    amend: bool,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    let resolver = Resolver::new(project.map(Project::root), job, &tell)?;
    match if args.amend { resolver.amend_head()? } else { resolver.resolve()? } {
        Resolution::Finished(text) => {
            print(|out| writeln!(out, "{} {text}", paint(GREEN, "ok:")))?;
            Ok(SUCCESS)
        }
        Resolution::Blocked(why) => {
            complain(why);
            Ok(FAILURE)
        }
    }
}

/// Prints an event, and ignores any failure to. Output that has nowhere to go is no reason to leave git halfway.
fn tell(event: Event) {
    match event {
        Event::Rebuilt(commit) => _ = print(|out| writeln!(out, "rebuilt  {commit}")),
        Event::Dropped(commit) => {
            _ = print(|out| writeln!(out, "dropped  {commit}  (it changed only what a build writes)"))
        }
        Event::LeftStale(commit) => {
            warn(format!(
                "git made {commit} before it stopped, and that does not verify: see `bootstrap verify A..B`"
            ));
        }
    }
}
