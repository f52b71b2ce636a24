//! What a run starts with: its image, its scripts, and what it may reach.

use super::access::Sandbox;
use super::{Access, Console, Script};
use crate::image::Image;
use crate::source::{Builtin, Tree};
use crate::vm::Engine;
use std::ffi::OsString;
use std::io;
use std::rc::Rc;

pub struct Setup {
    pub image: Image,
    pub engine: Engine,
    pub console: Console,
    pub scripts: Vec<Script>,
    pub access: Access,
    /// The program's name, and what follows `--` on the command line.
    pub arguments: Vec<OsString>,
    /// The sources of the system, for `help`.
    pub sources: Rc<dyn Tree>,
    /// Files that count as loaded unless the user has one of the name.
    pub provided: &'static [&'static str],
    pub max_steps: Option<u64>,
}

impl Setup {
    /// Sets up a run that the user asked for. It has the user's console and files, and no step limit.
    pub fn new(image: &Image, scripts: Vec<Script>, engine: Engine) -> Self {
        Self {
            image: image.clone(),
            engine,
            console: Console::standard(),
            scripts,
            access: Access::Full { blocks: ".".into() },
            arguments: Vec::new(),
            sources: Rc::new(Builtin),
            provided: &[],
            max_steps: None,
        }
    }

    /// Confines a run of code that the user did not ask to run, such as a test or a program that is being checked.
    /// It can include the sources in `tree`, and writes only to a scratch folder. It has no input, and its output is recorded.
    pub fn sandboxed(self, tree: Rc<dyn Tree>, max_steps: u64) -> io::Result<Self> {
        let access = Access::Sandbox(Sandbox::new(tree)?);
        Ok(Self { console: Console::recorded(Vec::new()), access, max_steps: Some(max_steps), ..self })
    }
}
