use super::output::{FAILURE, SUCCESS, complain, print, warn};
use super::render::{GREEN, paint};
use crate::history::{Event, Resolution, Resolver};
use crate::hosts::Job;
use crate::pipeline::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Rebuild the images of the last commit, and amend it if they are out of date
    #[arg(long)]
    amend: bool,
    /// Let git open your editor where it would, as for a reword or a squash
    #[arg(long, conflicts_with = "amend")]
    edit: bool,
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let resolver = Resolver::new(args.edit, job, &tell)?;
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
            _ = print(|out| {
                writeln!(out, "dropped  {commit}  (nothing is left of it once the images are rebuilt)")
            })
        }
        Event::LeftFaulty(commit) => {
            warn(format!("{commit} does not verify: `bootstrap verify A..B` says why"))
        }
    }
}
