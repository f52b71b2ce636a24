use super::building;
use super::output::{FAILURE, Report, SUCCESS, complain, print};
use super::render::{self, BOLD, Format, GREEN, RED, paint};
use crate::checks;
use crate::debug::Profile;
use crate::disk::{Watcher, finish_interrupted};
use crate::hosts::Job;
use crate::image::compare;
use crate::pipeline::{Attempt, Build, Mapped, Project, Result, SUMS, Step, sha256};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Also print the VM instructions of the self-rebuild, by word
    #[arg(long)]
    profile: bool,
    /// Also save the stages that were built in this folder, even if a later one fails
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Stop after this kernel, and leave the project's images alone
    #[arg(long, value_name = "N", requires = "keep", value_parser = clap::value_parser!(u8).range(1..=2))]
    stage: Option<u8>,
    /// Rebuild, test and show the word diff at each save, until Ctrl-C
    #[arg(long, conflicts_with_all = ["profile", "stage"])]
    watch: bool,
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let project = Project::find()?;
    finish_interrupted(project.root())?;
    if args.watch {
        return watch(args, &project, job);
    }
    Ok(if build(args, &project, job)?.build.is_mismatch() { FAILURE } else { SUCCESS })
}

fn build<'a>(args: &Args, project: &'a Project, job: &'a Job) -> Result<Attempt<'a>> {
    let last = args.stage.map_or(Step::System, |number| Step::ALL[usize::from(number) - 1]);
    let mut profile = args.profile.then(|| Profile::new(false));
    let attempt = Attempt::run(project, job, last, profile.as_mut())?;
    if let Some(folder) = &args.keep {
        project.keep(&attempt.build, folder)?;
    }
    building::report(&attempt)?;
    if attempt.build.image(Step::System).is_some() {
        project.record(&attempt.build)?;
    }
    print(|out| {
        table(out, &attempt.build)?;
        verdict(out, &attempt, args)?;
        if let Some(profile) = profile {
            write!(out, "\n{}", profile.report())?;
        }
        Ok(())
    })?;
    Ok(attempt)
}

fn table(out: &mut dyn Write, build: &Build) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        paint(BOLD, "image              builder  bytes  words  instructions    time  sha256")
    )?;
    for (step, stage) in Step::ALL.iter().zip(&build.stages) {
        let words = stage.words().map_or("?".into(), |count| count.to_string());
        let bytes = stage.image.len();
        let steps = stage.steps.unwrap_or(0);
        let time = stage.time.as_millis();
        let path = step.path();
        let builder = step.builder();
        let hash = &sha256(&stage.image)[..16];
        writeln!(out, "{path}  {builder:<7}  {bytes:>5}  {words:>5}  {steps:>12}  {time:>3} ms  {hash}")?;
    }
    Ok(())
}

fn verdict(out: &mut dyn Write, attempt: &Attempt, args: &Args) -> io::Result<()> {
    if let Some(report) = attempt.mismatch() {
        let [stage1, stage2] = [Step::Stage1, Step::Stage2].map(|step| attempt.build.image(step));
        let mut diff = compare("stage 1 -> stage 2", stage1, stage2);
        let left_out = diff.keep_largest(MAX_MISMATCHES);
        write!(out, "{} {report}", paint(RED, "mismatch:"))?;
        render::diffs(out, [&diff], Format::Text)?;
        if left_out > 0 {
            writeln!(
                out,
                "{left_out} more listings are left out: save the stages with --keep DIR, and diff them"
            )?;
        }
        return writeln!(out, "the project's images and {SUMS} are left as they were");
    }
    let ok = paint(GREEN, "ok:");
    match args.stage.zip(args.keep.as_ref()) {
        Some((stage, folder)) => {
            writeln!(out, "{ok} stage {stage} is built, and saved under {}", folder.display())
        }
        None => writeln!(out, "{ok} stage 1 and stage 2 are identical; the images and {SUMS} are written"),
    }
}

/// A broken primitive can spoil every word, and their listings would bury the report.
const MAX_MISMATCHES: usize = 3;

fn watch(args: &Args, project: &Project, job: &Job) -> Result<u8> {
    loop {
        let watcher = Watcher::new(project.root().join(checks::TEST_FOLDER));
        if let Err(error) = watch_once(args, project, job) {
            complain(error);
        }
        // Not through `print`, so that the watch ends when its reader has gone.
        writeln!(anstream::stdout(), "{}\n", paint(BOLD, "watching for changes; Ctrl-C leaves"))?;
        watcher.wait(project.tree.take_reads());
    }
}

fn watch_once(args: &Args, project: &Project, job: &Job) -> Result<()> {
    let path = Step::System.path();
    let before = project.image(path).ok().flatten();
    let attempt = build(args, project, job)?;
    let Some(system) = attempt.build.image(Step::System) else { return Ok(()) };
    let tested = checks::test(project, &attempt.build, &[], job, None);
    if let Some(before) = before.filter(|before| before != system) {
        // The system holds the kernel, so its diff has every change.
        let mut diff = compare(path, Some(&before), Some(system));
        Mapped::build(&attempt.sources, job).with_system(&attempt.sources, job).locate(&mut diff, false);
        print(|out| render::diffs(out, [&diff], Format::Text))?;
    }
    let report = tested?;
    print(|out| report.text(out))
}
