use super::building;
use super::check::write_finding;
use super::destination::OutputPath;
use super::output::{FAILURE, Report, SUCCESS, complain, print};
use super::render::{self, BOLD, Format, GREEN, RED, YELLOW, paint};
use crate::checks::{self, Finding, LoadedCode, TestSuite, check_stacks};
use crate::debug::{Detail, Profile};
use crate::disk::{Watcher, finish_interrupted};
use crate::hosts::Job;
use crate::image::{Dictionary, Image, compare_or_infer};
use crate::pipeline::{Build, BuiltStage, Diagnosis, Project, Result, SUMS, Stage, sha256};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    /// Also print the VM instructions of the self-rebuild, by word
    #[arg(long)]
    profile: bool,
    /// Also save the stages that were built in this folder, even if a later one fails
    #[arg(long, value_name = "DIR")]
    keep: Option<OutputPath>,
    /// Stop after stage 1 or 2, and leave the project's images alone
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=2))]
    stage: Option<u8>,
    /// Rebuild, test and show the word diff at each save, until Ctrl-C
    #[arg(long, conflicts_with = "profile")]
    watch: bool,
}

pub fn run(args: &Args, project: &Project, job: &Job) -> Result<u8> {
    finish_interrupted(project.root())?;
    if args.watch {
        return watch(args, project, job);
    }
    let build = build(args, project, job)?;
    Ok(if build.is_mismatch() || build.failure().is_some() { FAILURE } else { SUCCESS })
}

fn last_stage(args: &Args) -> Stage {
    args.stage.map_or(Stage::System, |number| Stage::ALL[usize::from(number) - 1])
}

fn build<'a>(args: &Args, project: &Project, job: &Job<'a>) -> Result<Build<'a>> {
    let kept = args.keep.as_ref().map(|path| path.folder_of_stages(project)).transpose()?;
    let mut build = Build::new(&project.tree, last_stage(args), job)?;
    let mut profile = args.profile.then(|| Profile::new(Detail::All));
    if let Some(profile) = &mut profile {
        build.run_profiled(profile);
        if let Some(inferred) = build.image(Stage::Stage1).and_then(|kernel| project.infer(kernel, job)) {
            profile.name_by(inferred.dictionary);
        }
    }
    let diagnosis = Diagnosis { project, build: &build };
    if let Some(folder) = kept {
        project.keep(&build, folder)?;
    }
    let progress = building::report_growing(&diagnosis)?;
    if args.stage.is_none() && progress.is_none() && !build.is_mismatch() {
        project.record(&build)?;
    }

    print(|out| {
        table(out, &build)?;
        match progress {
            Some(progress) => return writeln!(out, "{} {progress}", paint(YELLOW, "not yet:")),
            None => verdict(out, &diagnosis, args)?,
        }
        if let Some(profile) = profile {
            write!(out, "\n{}", profile.report())?;
        }
        Ok(())
    })?;
    Ok(build)
}

fn table(out: &mut dyn Write, build: &Build) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        paint(BOLD, "image              builder  bytes  words  instructions    time  sha256")
    )?;
    for (stage, BuiltStage { built, time }) in Stage::ALL.iter().zip(build.stages()) {
        let words = Dictionary::read(&built.image)
            .map_or("?".into(), |dictionary| dictionary.words.len().to_string());
        let bytes = built.image.len();
        let steps = built.steps.unwrap_or(0);
        let time = time.as_millis();
        let path = stage.path();
        let builder = ["reader", "stage 1", "stage 2"][*stage as usize];
        let hash = &sha256(&built.image)[..16];
        writeln!(out, "{path}  {builder:<7}  {bytes:>5}  {words:>5}  {steps:>12}  {time:>3} ms  {hash}")?;
    }
    Ok(())
}

fn verdict(out: &mut dyn Write, diagnosis: &Diagnosis, args: &Args) -> io::Result<()> {
    if let Some(report) = diagnosis.mismatch() {
        let mut diff = diagnosis.stages_compared();
        let left_out = diff.keep_largest(MAX_MISMATCHES);
        writeln!(out, "{} {}", paint(RED, "mismatch:"), report.message())?;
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
    match (args.stage, &args.keep) {
        (Some(stage), Some(folder)) => {
            writeln!(out, "{ok} stage {stage} is built, and saved under {folder}")
        }
        (Some(stage), None) => writeln!(out, "{ok} stage {stage} is built; --keep DIR would save it"),
        (None, _) => {
            writeln!(out, "{ok} stage 1 and stage 2 are identical; the images and {SUMS} are written")
        }
    }
}

/// A broken primitive can spoil every word, and their listings would bury the report.
const MAX_MISMATCHES: usize = 3;

fn watch(args: &Args, project: &Project, job: &Job) -> Result<u8> {
    let last_image = last_stage(args).min(Stage::last_of(&project.tree));
    let recorded = project.image(last_image.path()).ok().flatten();
    let mut last = recorded.map(|image| Seen {
        inferred: project.infer(&image, job).map(|mapped| mapped.dictionary),
        image,
        findings: Vec::new(),
    });
    loop {
        let watcher = Watcher::new(project.root().join(checks::TEST_FOLDER));
        if let Err(error) = watch_once(args, project, job, &mut last) {
            complain(error);
        }
        // Not through `print`, so that the watch ends when its reader has gone.
        writeln!(anstream::stdout(), "{}\n", paint(BOLD, "watching for changes; Ctrl-C leaves"))?;
        watcher.wait(project.tree.take_reads());
    }
}

/// The newest image of the last good build. Its words are kept, since its sources will have gone.
struct Seen {
    image: Image,
    inferred: Option<Dictionary>,
    /// Those that have been shown, each as its word and message.
    findings: Vec<(String, String)>,
}

fn watch_once(args: &Args, project: &Project, job: &Job, last: &mut Option<Seen>) -> Result<()> {
    let build = build(args, project, job)?;
    if build.is_mismatch() {
        return Ok(());
    }
    let tested = TestSuite::of(project).and_then(|suite| checks::test(&suite, &build, &[], None));
    // The system holds the kernel, so its diff has every change.
    let Some((path, image)) = build.images().pop() else { return Ok(()) };
    let mapped = build.mapped()?;
    let inferred = build.mapped_as(image).and_then(|mapped| mapped.inferred().cloned());
    let findings =
        LoadedCode::of_build(&build).map(|subject| check_stacks(&subject).findings).unwrap_or_default();
    let identity = |finding: &Finding| (finding.word.clone(), finding.message.clone());
    let seen = Seen {
        image: image.clone(),
        inferred: inferred.clone(),
        findings: findings.iter().map(identity).collect(),
    };
    let mut shown = Vec::new();
    if let Some(before) = last.replace(seen) {
        shown = before.findings;
        if before.image != *image {
            let mut diff = compare_or_infer(path, Some(&before.image), Some(image), || {
                Some([before.inferred?, inferred?])
            });
            mapped.locate(&mut diff.added);
            mapped.locate(&mut diff.changed);
            print(|out| render::diffs(out, [&diff], Format::Text))?;
        }
    }
    for finding in findings.iter().filter(|finding| !shown.contains(&identity(finding))) {
        print(|out| write_finding(out, finding))?;
    }
    let report = tested?;
    print(|out| report.text(out))
}
