//! Explains a build: what its sources cannot mean, and why it failed.

mod advice;
mod growth;
mod shadowing;
mod suspects;

use super::{Build, Project, Stage, side_by_side};
use crate::hosts::{CrashState, HostError, Job, crash_site, may_have_wide_number, wide_numbers};
use crate::image::{
    Dictionary, Image, ImageDiff, broken_rules, compare, compare_or_infer, describe_difference,
    first_differences,
};
use crate::source::{Builtin, Diagnostic, definitions};
use advice::advice;
use shadowing::shadowed_helpers;
use std::collections::HashSet;
use std::fmt::Write;
use suspects::{Suspect, describe, quote, suspects};

pub struct Diagnosis<'a> {
    pub project: &'a Project,
    pub build: &'a Build<'a>,
}

impl Diagnosis<'_> {
    /// Returns a warning for each thing that the sources cannot mean. It may well be why a build has failed.
    pub fn source_warnings(&self) -> Vec<Diagnostic> {
        let Build { sources, job, .. } = self.build;
        let streams = [&sources.kernel, &sources.system];
        // The text is read while the stages are built, so it costs no time.
        let lex = || (definitions(&sources.system), streams.map(may_have_wide_number));
        let (kernel, (system, may_be_wide)) = side_by_side(|| self.build.image(Stage::Stage1), lex);
        let Some(kernel) = kernel else { return Vec::new() };
        let mut warnings = shadowed_helpers(sources, &system, &Dictionary::read_or_bare(kernel));
        for (stream, may_be_wide) in streams.into_iter().zip(may_be_wide) {
            warnings.extend(stream.warnings.iter().cloned());
            if may_be_wide {
                warnings.extend(wide_numbers(kernel, stream, job));
            }
        }
        // The system reads some of the kernel's files again.
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        warnings
    }

    /// Returns a warning for each thing that is amiss in the images. A kernel that is still being grown need keep no rules.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let images = self.build.images();
        let broken = |&(path, image): &(&str, &Image)| -> Vec<Diagnostic> {
            broken_rules(image).iter().map(|rule| Diagnostic::new(format!("{path} {rule}"))).collect()
        };
        // The system holds the kernel, so its rules count only if those of the kernel are kept.
        let mut warnings =
            images.iter().skip(1).map(broken).find(|broken| !broken.is_empty()).unwrap_or_default();
        let newest = images.last().and_then(|(_, image)| Dictionary::listable(image).ok());
        for word in newest.iter().flat_map(Dictionary::endless_code) {
            let line = self.build.mapped().ok().and_then(|mapped| mapped.lines.line_at(word.end - 1));
            let warning = Diagnostic::new(format!("the code of {} runs on past its end", word.label));
            let warning = warning.hint("end it with next, or a jump");
            warnings.push(Diagnostic { place: line.map(|line| line.place.clone()), ..warning });
        }
        warnings
    }

    /// Returns how far the build came, if this is a kernel of another design that has never rebuilt itself and does not now.
    pub fn growth_report(&self) -> Option<String> {
        let (error, crash) = self.crash()?;
        let is_growing = self.project.is_growing() && self.build.next_stage() == Stage::Stage2;
        is_growing.then(|| growth::progress(&self.build.sources.kernel, crash, &error.message()))
    }

    /// Returns the error and the machine, if a booted kernel has failed.
    fn crash(&self) -> Option<(&Diagnostic, &CrashState)> {
        let HostError::Stopped { error, crash, .. } = self.build.failure()? else { return None };
        Some((error, crash.as_ref()?))
    }

    /// Returns the report of a stage that failed.
    pub fn failure(&self) -> Option<String> {
        let stage = self.build.next_stage();
        let sources = &self.build.sources;
        let failure = self.build.failure()?;
        let mut account = format!("{failure}\n  while {}", stage.doing());
        let HostError::Stopped { error, crash, .. } = failure else { return Some(account) };
        if let Some(crash) = crash {
            account += &format!(", reading\n{}", quote(&crash.line).trim_end());
        }
        if let Some(advice) = advice(sources, stage, error) {
            _ = write!(account, "\n  {advice}");
        }
        let Some(crash) = crash else { return Some(account) };
        let Some(kernel) = self.build.mapped_kernel() else { return Some(account) };
        let inferred = kernel.inferred().map(|dictionary| (dictionary.clone(), &kernel.lines));
        let crash_site = crash_site(&crash.machine, &kernel.image, sources.stream(stage), inferred);
        let differing = self.suspects();
        if !differing.is_empty() {
            let words = describe(differing, &crash_site.words, &sources.kernel);
            _ = write!(account, "\nthese words differ from the last good image:\n{}", words.trim_end());
        }
        _ = write!(account, "\nthe machine, after {} instructions:", crash_site.steps);
        for line in crash_site.text.lines() {
            _ = write!(account, "\n  {line}");
        }
        let name = if stage == Stage::System { "system" } else { "stage2" };
        _ = write!(
            account,
            "\nto look around there: bootstrap debug --build {name} --at {}",
            crash_site.steps
        );
        Some(account)
    }

    /// Returns the report of two kernels that differ, placed at the line that laid the first differing byte.
    pub fn mismatch(&self) -> Option<Diagnostic> {
        if !self.build.is_mismatch() {
            return None;
        }
        let stage1 = self.build.mapped_kernel()?;
        let stage2 = self.build.image(Stage::Stage2)?;
        let difference = describe_difference(&stage1.image, stage2, stage1.inferred());
        let mut report = format!("stage 1 and stage 2 differ, {difference}\n");
        let differing = self.suspects();
        if !differing.is_empty() {
            let words = describe(differing, &[], &self.build.sources.kernel);
            _ = write!(report, "these words differ from the last good image:\n{words}");
        }
        let (first, in_word) = first_differences(&stage1.image, stage2, stage1.inferred());
        let Some(line) = stage1.lines.line_at(in_word.map_or(first, |(address, _)| address)) else {
            return Some(Diagnostic::new(report.trim_end()));
        };
        _ = write!(report, "the first differing byte comes from\n{}", quote(line));
        _ = write!(report, "to look around there: bootstrap debug --build stage2 --at {}", line.place);
        Some(line.place.error(report))
    }

    /// Returns how stage 2 differs from stage 1.
    pub fn stages_compared(&self) -> ImageDiff {
        let [stage1, stage2] =
            [Stage::Stage1, Stage::Stage2].map(|stage| self.build.image(stage).map(|image| &**image));
        compare_or_infer("stage 1 -> stage 2", stage1, stage2, || {
            let inferred = self.build.mapped_kernel()?.inferred()?;
            Some([inferred.clone(), inferred.over(stage2?)?])
        })
    }

    /// Returns a warning at each word that differs from the last good image, if the kernel crashed or built another kernel.
    pub fn changed_words(&self) -> Vec<Diagnostic> {
        if self.crash().is_none() && !self.build.is_mismatch() {
            return Vec::new();
        }
        self.suspects().iter().filter_map(Suspect::warning).collect()
    }

    fn suspects(&self) -> Vec<Suspect> {
        let of_kernel = self.kernel_suspects().filter(|suspects| !suspects.is_empty());
        of_kernel.or_else(|| self.system_suspects()).unwrap_or_default()
    }

    fn kernel_suspects(&self) -> Option<Vec<Suspect>> {
        let old = self.last_good(Stage::Stage2)?;
        let new = self.build.mapped_kernel()?;
        let infer = || Some([self.project.infer(&old, &self.build.job)?.dictionary, new.inferred()?.clone()]);
        Some(suspects(&compare_or_infer("", Some(&old), Some(&new.image), infer), &new.dictionary, new))
    }

    fn system_suspects(&self) -> Option<Vec<Suspect>> {
        let (_, crash) = self.crash()?;
        if self.build.next_stage() != Stage::System {
            return None;
        }
        let new = Dictionary::finished_part(&crash.machine.memory[..]);
        let mut diff = compare("", Some(&self.last_good(Stage::System)?), Some(&new));
        // The system is only partly built, so it lacks words that nobody removed.
        diff.removed.clear();
        let mut found = suspects(&diff, &Dictionary::read_or_bare(&new), self.build.mapped().ok()?);
        let kernel = &self.build.mapped_kernel()?.dictionary;
        found.retain(|suspect| !suspect.is_in(kernel) && !suspect.is_data());
        Some(found)
    }

    /// Returns the project's image, since a failed build writes nothing. A new project of our design has the tool's own.
    fn last_good(&self, stage: Stage) -> Option<Image> {
        if self.project.is_growing() {
            return None;
        }
        let built_in = || Build::whole(&Builtin, &Job::default()).ok()?.image(stage).cloned();
        self.project.image(stage.path()).ok().flatten().or_else(built_in)
    }
}
