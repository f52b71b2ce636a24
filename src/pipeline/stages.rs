//! The three stages of a build, and the text that each is fed.

use super::streams::{has_system, reader_stream, rebuild_stream, system_stream};
use super::{IMAGES, Result};
use crate::hosts::Built;
use crate::source::{Stream, Tree};
use std::time::Duration;

/// What each stage is fed. They are read at once, so that an edit cannot fall between two stages.
pub struct Sources {
    pub reader: Stream,
    pub kernel: Stream,
    pub system: Stream,
    /// The last stage to build.
    pub last: Stage,
}

impl Sources {
    /// Reads the sources of the stages up to `last`, or as far as the project goes.
    pub fn load(tree: &dyn Tree, last: Stage) -> Result<Self> {
        let last = last.min(Stage::last_of(tree));
        let reader = reader_stream(tree)?;
        let kernel = rebuild_stream(tree)?;
        let system = if last == Stage::System { system_stream(tree)? } else { Stream::default() };
        Ok(Self { reader, kernel, system, last })
    }

    pub fn is_same_text(&self, other: &Self) -> bool {
        self.last == other.last
            && Stage::ALL.into_iter().all(|stage| self.stream(stage).text() == other.stream(stage).text())
    }

    pub fn stream(&self, stage: Stage) -> &Stream {
        match stage {
            Stage::Stage1 => &self.reader,
            Stage::Stage2 => &self.kernel,
            Stage::System => &self.system,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Stage1,
    Stage2,
    System,
}

impl Stage {
    pub const ALL: [Self; 3] = [Self::Stage1, Self::Stage2, Self::System];

    /// The one whose image a project runs.
    pub fn last_of(tree: &dyn Tree) -> Self {
        if has_system(tree) { Self::System } else { Self::Stage2 }
    }

    pub fn path(self) -> &'static str {
        IMAGES[self as usize]
    }

    /// Returns who built what, for the report of a failure.
    pub fn doing(self) -> &'static str {
        ["the reader built stage 1", "stage 1 built stage 2", "stage 2 built the system"][self as usize]
    }
}

/// What a stage has built, and how long that took.
pub struct BuiltStage {
    pub built: Built,
    pub time: Duration,
}
