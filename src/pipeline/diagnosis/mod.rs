//! A build of a project, and its own account of what went wrong.

mod advice;
mod captures;
mod growth;
mod suspects;

use super::mapped::Mapped;
use super::stages::{Build, Sources, Step, describe_difference, first_differences, side_by_side};
use super::streams::has_system;
use super::{Project, Result, STAGE2};
use crate::debug::Profile;
use crate::hosts::{HostError, Job, may_have_wide_number, scene, wide_numbers};
use crate::image::{Dictionary, Image, ImageDiff, broken_rules, compare_learned};
use crate::source::{Builtin, Definition, Diagnostic, definitions};
use advice::advice;
use captures::captures;
use std::collections::HashSet;
use std::fmt::Write;
pub use suspects::Teacher;
use suspects::{Suspect, describe, quote, suspects};

pub struct Attempt<'a> {
    project: &'a Project,
    pub job: &'a Job<'a>,
    pub sources: Sources,
    pub build: Build,
    lexed: Lexed,
}

/// What the warnings need of the text alone. That is worked out while stage 1 is built, so it costs no time.
struct Lexed {
    system: Vec<Definition>,
    /// For the kernel's stream and the system's.
    may_have_wide_number: [bool; 2],
}

impl<'a> Attempt<'a> {
    pub fn run(
        project: &'a Project,
        job: &'a Job,
        last: Step,
        profile: Option<&mut Profile>,
    ) -> Result<Self> {
        let sources = Sources::load(&project.tree, last)?;
        let lex = || Lexed {
            system: definitions(&sources.system),
            may_have_wide_number: [&sources.kernel, &sources.system].map(may_have_wide_number),
        };
        let (build, lexed) = side_by_side(|| Build::run(&sources, job, profile), lex);
        Ok(Self { project, job, sources, build, lexed })
    }

    /// What the sources say that they cannot mean. It may well be why a build has failed.
    pub fn source_warnings(&self) -> Vec<Diagnostic> {
        let Some(kernel) = self.build.image(Step::Stage1) else { return Vec::new() };
        let mut warnings = captures(&self.sources, &self.lexed.system, &Dictionary::read_or_bare(kernel));
        for (stream, may_be_wide) in
            [&self.sources.kernel, &self.sources.system].into_iter().zip(self.lexed.may_have_wide_number)
        {
            warnings.extend(stream.doubts.iter().cloned());
            if may_be_wide {
                warnings.extend(wide_numbers(kernel, stream, self.job));
            }
        }
        // The system reads some of the kernel's files again.
        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        warnings
    }

    /// What is amiss in the images that were built. A kernel that is still being grown need keep no rules.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let images = self.build.images();
        let broken = |&(path, image): &(&str, &Image)| -> Vec<Diagnostic> {
            broken_rules(image).iter().map(|rule| Diagnostic::new(format!("{path} {rule}"))).collect()
        };
        // The system holds the kernel, so it speaks only if that is sound.
        let mut warnings =
            images.iter().skip(1).map(broken).find(|broken| !broken.is_empty()).unwrap_or_default();
        let newest = images.last().and_then(|(_, image)| Dictionary::listable(image).ok());
        let endless = newest.as_ref().map(Dictionary::endless_code).unwrap_or_default();
        if !endless.is_empty() {
            let mapped = self.mapped(self.build.image(Step::System).is_some());
            warnings.extend(endless.into_iter().map(|word| {
                let place = mapped
                    .as_ref()
                    .and_then(|mapped| mapped.laid.line_at(word.end - 1))
                    .map(|line| line.place.clone());
                let warning = Diagnostic::new(format!("the code of {} runs on past its end", word.label));
                Diagnostic { place, ..warning.hint("end it with next, or a jump") }
            }));
        }
        warnings
    }

    /// How far it came, if this is a kernel alone that has never rebuilt itself and does not now.
    pub fn growth(&self) -> Option<String> {
        let Some(HostError::Stopped { error, wreck: Some(wreck), .. }) = &self.build.failure else {
            return None;
        };
        let is_growing = !has_system(&self.project.tree) && !self.project.root().join(STAGE2).exists();
        is_growing.then(|| growth::progress(&self.sources.kernel, wreck, &error.message()))
    }

    /// The report of a stage that failed.
    pub fn failure(&self, teacher: Teacher) -> Option<String> {
        let step = self.build.next_step();
        let failure = self.build.failure.as_ref()?;
        let mut account = format!("{failure}\n  while {}", step.doing());
        let HostError::Stopped { error, wreck, .. } = failure else { return Some(account) };
        if let Some(wreck) = wreck {
            account += &format!(", reading\n{}", quote(&wreck.line).trim_end());
        }
        if let Some(advice) = advice(&self.sources, step, error) {
            _ = write!(account, "\n  {advice}");
        }
        let (Some(wreck), Some(kernel)) = (wreck, self.build.image(Step::Stage1)) else {
            return Some(account);
        };

        let Some(mapped) = self.mapped(step == Step::System) else { return Some(account) };
        let learned = mapped.learned(kernel).map(|dictionary| (dictionary, &mapped.laid));
        let scene = scene(&wreck.machine, kernel, self.sources.stream(step), learned);
        _ = write!(account, "\nthe machine, after {} instructions:", scene.steps);
        for line in scene.text.lines() {
            _ = write!(account, "\n  {line}");
        }
        let stage = if step == Step::System { "system" } else { "stage2" };
        _ = write!(account, "\nto look around there: bootstrap debug --build {stage} --at {}", scene.steps);

        let differing = self.suspects(&mapped, teacher);
        if differing.is_empty() {
            return Some(account);
        }
        let words = describe(differing, &scene.words, &self.sources.kernel);
        Some(format!("the build failed, and these words differ from the last good image:\n{words}{account}"))
    }

    /// Returns the report of two kernels that differ, at the line that laid the first differing byte.
    pub fn mismatch(&self, teacher: Teacher) -> Option<Diagnostic> {
        let stage1 = self.build.image(Step::Stage1)?;
        let stage2 = self.build.image(Step::Stage2)?;
        if stage1 == stage2 {
            return None;
        }
        let mapped = self.mapped(false)?;
        let learned = mapped.learned(stage1);
        let mut report = format!(
            "stage 1 and stage 2 differ, {}\n",
            describe_difference(stage1, stage2, learned.as_ref())
        );
        let differing = self.kernel_suspects(&mapped, teacher);
        if !differing.is_empty() {
            let words = describe(differing, &[], &self.sources.kernel);
            _ = write!(report, "these words differ from the last good image:\n{words}");
        }
        let (first, in_word) = first_differences(stage1, stage2, learned.as_ref());
        let line = mapped.laid.line_at(in_word.map_or(first, |(address, _)| address));
        if let Some(line) = line {
            let place = &line.place;
            _ = write!(report, "the first differing byte was laid by\n{}", quote(line));
            _ = writeln!(report, "to look around there: bootstrap debug --build stage2 --at {place}");
        }
        Some(Diagnostic { place: line.map(|line| line.place.clone()), ..Diagnostic::new(report.trim_end()) })
    }

    /// How stage 2 differs from stage 1.
    pub fn stages_compared(&self) -> ImageDiff {
        let [stage1, stage2] =
            [Step::Stage1, Step::Stage2].map(|step| self.build.image(step).map(|image| &**image));
        compare_learned("stage 1 -> stage 2", stage1, stage2, || {
            let learned = self.mapped(false)?.learned(stage1?)?;
            let other = learned.over(stage2?)?;
            Some([learned, other])
        })
    }

    fn mapped(&self, with_system: bool) -> Option<Mapped> {
        if with_system {
            Mapped::whole(&self.sources, self.job)
        } else {
            Mapped::build(&self.sources, self.job)
        }
    }

    /// The words that differ from the last good image, if the kernel booted and then failed or built another.
    pub fn changed_words(&self, mapped: &Mapped, teacher: Teacher) -> Vec<Diagnostic> {
        let has_wreck = matches!(self.build.failure, Some(HostError::Stopped { wreck: Some(_), .. }));
        let suspects =
            if has_wreck || self.build.is_mismatch() { self.suspects(mapped, teacher) } else { Vec::new() };
        suspects.iter().filter_map(Suspect::warning).collect()
    }

    fn suspects(&self, mapped: &Mapped, teacher: Teacher) -> Vec<Suspect> {
        let of_kernel = self.kernel_suspects(mapped, teacher);
        let Some(HostError::Stopped { wreck: Some(wreck), .. }) = &self.build.failure else {
            return of_kernel;
        };
        if self.build.next_step() != Step::System || !of_kernel.is_empty() {
            return of_kernel;
        }
        let new = Dictionary::finished_part(&wreck.machine.memory[..]);
        let mut of_system = suspects(&self.last_good(Step::System), &new, mapped, false, teacher);
        let kernel = Dictionary::read_or_bare(&mapped.kernel);
        of_system.retain(|suspect| !suspect.is_in(&kernel) && !suspect.is_data());
        of_system
    }

    fn kernel_suspects(&self, mapped: &Mapped, teacher: Teacher) -> Vec<Suspect> {
        suspects(&self.last_good(Step::Stage2), &mapped.kernel, mapped, true, teacher)
    }

    /// A failed build writes nothing, so that is the project's image. A new project has the tool's own.
    fn last_good(&self, step: Step) -> Vec<u8> {
        let built_in = || Some(Build::whole(&Builtin, &Job::default()).ok()?.image(step)?.to_vec());
        self.project
            .image(step.path())
            .ok()
            .flatten()
            .map(|image| image.to_vec())
            .or_else(built_in)
            .unwrap_or_default()
    }
}
