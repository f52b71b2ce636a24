use super::output::{FAILURE, SUCCESS, print, warn};
use super::render::{self, BOLD, Format, GREEN, RED, paint};
use crate::debug::Profile;
use crate::hosts::Job;
use crate::image::compare;
use crate::pipeline::{Build, Project, Result, SUMS, describe_difference, sha256};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    /// Also print the VM instructions of the self-rebuild, by word
    #[arg(long)]
    profile: bool,
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let project = Project::find()?;
    let mut profile = args.profile.then(Profile::default);
    let build = Build::run(&project.tree, job, profile.as_mut())?;
    if build.system.is_some() {
        project.record(&build)?;
        build.warnings().iter().for_each(warn);
    }
    print(|out| {
        table(out, &build)?;
        verdict(out, &build)?;
        profile.map_or(Ok(()), |profile| write!(out, "\n{}", profile.report()))
    })?;
    Ok(if build.system.is_some() { SUCCESS } else { FAILURE })
}

fn table(out: &mut dyn Write, build: &Build) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        paint(BOLD, "image              builder  bytes  words  instructions    time  sha256")
    )?;
    for (path, builder, stage) in build.stages() {
        let words = stage.words().map_or("?".into(), |count| count.to_string());
        let (bytes, steps, time) = (stage.image.len(), stage.steps.unwrap_or(0), stage.time.as_millis());
        writeln!(
            out,
            "{path}  {builder:<7}  {bytes:>5}  {words:>5}  {steps:>12}  {time:>3} ms  {}",
            &sha256(&stage.image)[..16]
        )?;
    }
    Ok(())
}

fn verdict(out: &mut dyn Write, build: &Build) -> io::Result<()> {
    let (stage1, stage2) = (&build.stage1.image, &build.stage2.image);
    if stage1 == stage2 {
        return writeln!(
            out,
            "{} stage 1 and stage 2 are identical; the images and {SUMS} are written",
            paint(GREEN, "ok:")
        );
    }
    let place = describe_difference(stage1, stage2);
    writeln!(out, "{} stage 1 and stage 2 differ, {place}; nothing is written", paint(RED, "mismatch:"))?;
    render::diffs(out, [&compare("stage 1 -> stage 2", Some(stage1), Some(stage2))], Format::Text)
}
