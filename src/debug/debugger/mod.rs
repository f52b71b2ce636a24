//! The debugger: reads commands in the manner of gdb, and answers on standard output.

mod display;
mod motion;
mod values;

use super::inspector::Inspector;
use crate::image::Role;
use crate::runtime::{INTERRUPTED, Runner, Terminal, word_names};
use crate::source::{Encoding, LineError, read_line};
use motion::{Motion, Point};
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};

const HELP: &str = "\
step, s [N]         run to the start of the next word
next, n [N]         the same, but over a call
stepi, si [N]       execute one instruction
finish              run until this definition returns
token, t [N]        run until the interpreter has read the next name
continue, c         run to a breakpoint, a watched change or the end
break, b PLACE      stop at a word, even one not defined yet, or at *ADDRESS
watch PLACE         stop when the cell at an address or in a variable changes
delete, d [N]       remove a breakpoint or watch, or all of them
info registers      show the registers (i r); info breakpoints lists those (i b)
print, p VALUE      show a number, $register, word, or *VALUE for the cell there
set PLACE = VALUE   change a $register, a variable or the cell at *ADDRESS
x[/N[b|i]] ADDRESS  show N cells, bytes or instructions
disassemble [PLACE] list a word, or the instructions at an address
backtrace, bt       show the call chain
frame, f            show this stop again
quit, q             leave
";

/// What a command prints, or one line of help.
type Answer<T = String> = Result<T, String>;

pub struct Debugger {
    runner: Runner,
    inspector: Inspector,
    points: BTreeMap<u32, Point>,
    points_made: u32,
    /// The exit status, once the program has ended.
    status: Option<u8>,
    terminal: Option<Terminal>,
}

impl Debugger {
    pub fn new(runner: Runner) -> Self {
        let inspector = Inspector::new(runner.machine());
        Self { runner, inspector, points: BTreeMap::new(), points_made: 0, status: None, terminal: None }
    }

    /// Takes commands from `script`, or else from the terminal. Gives the program's exit status.
    pub fn converse(&mut self, mut script: Option<&mut dyn BufRead>) -> io::Result<u8> {
        if script.is_none() {
            self.terminal = Some(Terminal::open("debug-history")?);
        }
        let (mut encoding, mut last) = (Encoding::Unknown, String::new());
        let mut answer = self.start();
        loop {
            self.say(answer)?;
            let line = match &mut script {
                Some(script) => read_line(script, &mut encoding),
                None => self.ask(),
            };
            let line = match line {
                Ok(Some(line)) if line.trim().is_empty() && script.is_none() => last,
                Ok(Some(line)) if !["q", "quit", "exit"].contains(&line.trim()) => line,
                Ok(_) => return Ok(self.status.unwrap_or(0)),
                Err(LineError::Io(error)) if error.kind() == INTERRUPTED => String::new(),
                Err(error) => return Err(io::Error::other(format!("in the debugger's commands: {error}"))),
            };
            answer = self.obey(line.trim());
            last = line;
        }
    }

    fn register(&self, role: Role) -> u16 {
        self.inspector.register(self.runner.machine(), role)
    }

    fn ask(&mut self) -> Result<Option<String>, LineError> {
        let names = word_names(&self.runner.machine().memory[..]);
        Ok(self
            .terminal
            .as_mut()
            .map(|terminal| terminal.edit_line("(debug) ", names))
            .transpose()?
            .flatten())
    }

    fn say(&mut self, answer: Answer) -> io::Result<()> {
        self.runner.flush()?;
        let mut out = io::stdout().lock();
        if self.runner.console().take_open_line() {
            writeln!(out)?;
        }
        match answer {
            Ok(text) => write!(out, "{text}"),
            Err(help) => writeln!(out, "{help}"),
        }
    }

    fn obey(&mut self, line: &str) -> Answer {
        let (command, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (command, rest) = (command.to_ascii_lowercase(), rest.trim());
        match command.as_str() {
            _ if command.is_empty() || command.starts_with('#') => Ok(String::new()),
            "s" | "step" => self.go(Motion::Word, rest),
            "n" | "next" => self.go(Motion::Over, rest),
            "si" | "stepi" | "ni" | "nexti" => self.go(Motion::Instruction, rest),
            "fin" | "finish" => self.go(Motion::Out, rest),
            "t" | "token" => self.go(Motion::Token, rest),
            "c" | "cont" | "continue" | "r" | "run" => self.go(Motion::Onward, rest),
            "b" | "br" | "break" => self.add_breakpoint(rest),
            "watch" => self.add_watch(rest),
            "d" | "delete" => self.delete(rest),
            "i" | "info" if "registers".starts_with(rest) && !rest.is_empty() => Ok(self.registers()),
            "i" | "info" if ["breakpoints", "watchpoints"].iter().any(|topic| topic.starts_with(rest)) => {
                Ok(self.list_points())
            }
            "i" | "info" => Err("info takes registers or breakpoints".into()),
            "p" | "print" | "p/x" | "print/x" | "p/d" | "print/d" => self.print(rest),
            "set" => self.set(rest),
            "x" => self.examine("", rest),
            _ if command.starts_with("x/") => self.examine(&command[2..], rest),
            "disas" | "disassemble" | "l" | "list" | "see" => self.disassemble(rest),
            "bt" | "backtrace" | "where" => Ok(self.backtrace()),
            "f" | "frame" => Ok(self.position()),
            "h" | "help" => Ok(HELP.into()),
            _ => Err(format!("unknown command {command:?}: help lists the commands")),
        }
    }
}
