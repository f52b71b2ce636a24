//! Reads the user's commands, and carries them out.

use super::motion::Direction::{Backward, Forward};
use super::motion::{Direction, Motion, go};
use super::points::{Points, first_line_with_code, first_token_read, parse_place};
use super::session::{Answer, Session};
use super::{display, values};
use crate::debug::lines::is_same;
use crate::runtime::{Completions, INTERRUPTED, Terminal, word_names};
use crate::source::{Encoding, LineError, Place, read_line};
use std::cell::Cell;
use std::io::{self, BufRead, Write};

const HELP: &str = "\
step, s [N]           run to the start of the next word
next, n [N]           the same, but over a call
stepi, si [N]         execute one instruction
finish                run until this definition returns
token, t [N]          run until the interpreter has read the next name
continue, c           run to a breakpoint, a watched change, an uncaught error or the end
reverse-step, rs      each of those backward: also reverse-next (rn), reverse-stepi (rsi),
                      reverse-finish, reverse-token and reverse-continue (rc)
break, b PLACE        stop at a word, even one not defined yet, at FILE:LINE or at *ADDRESS;
                      add a condition such as: if *total == 77
watch PLACE           stop when a variable, a local or the cell at an address changes
catch throw           stop at every throw, also one that is caught
delete, d [N]         remove a breakpoint or watch, or all of them
info TOPIC            show the registers (i r), the breakpoints (i b), or the locals and loop indexes (i l)
print, p VALUE        show a number, $register, local, word, sum such as table+4, or *VALUE for the cell there
set PLACE = VALUE     change a $register, a variable, a local or the cell at *ADDRESS
x[/N[b|i|s]] ADDRESS  show N cells, bytes, instructions or characters
list, l [PLACE]       show the source around this line, a word or FILE:LINE
disassemble [PLACE]   list a word, or the instructions at an address
backtrace, bt [all]   show the call chain; all adds the system's own frames
frame, f              show this stop again
quit, q               leave
";

/// Each motion with its names, the full one first.
const MOTIONS: [(Motion, &[&str]); 6] = [
    (Motion::Word, &["step", "s"]),
    (Motion::Over, &["next", "n"]),
    (Motion::Instruction, &["stepi", "si", "nexti", "ni"]),
    (Motion::Out, &["finish", "fin"]),
    (Motion::Token, &["token", "t"]),
    (Motion::Onward, &["continue", "c", "cont", "run", "r"]),
];
const OTHER_COMMANDS: [&str; 13] = [
    "break",
    "watch",
    "catch",
    "delete",
    "info",
    "print",
    "set",
    "list",
    "disassemble",
    "backtrace",
    "frame",
    "help",
    "quit",
];
/// How many times the search for a first name looks up before it gives the prompt instead.
const FIRST_NAME_SLICES: u32 = 10;
const TOPICS: [&str; 3] = ["registers", "breakpoints", "locals"];

struct Debugger {
    session: Session,
    points: Points,
    terminal: Option<Terminal>,
}

/// Takes commands from `script`, or else from the terminal, and returns the program's exit status.
/// `start` is a count of instructions or a `FILE:LINE` to run to first.
pub fn converse(
    session: Session,
    start: Option<&str>,
    mut script: Option<&mut dyn BufRead>,
) -> io::Result<u8> {
    let terminal = if script.is_none() { Some(Terminal::open("debug-history")?) } else { None };
    let mut debugger = Debugger { session, points: Points::default(), terminal };
    let mut answer = match debugger.first_motion(start).map_err(io::Error::other)? {
        Motion::Token => debugger.go_to_first_name(),
        Motion::Line(place) => debugger.go_to_line(place),
        motion => debugger.repeat(motion, Forward, ""),
    };
    let mut encoding = Encoding::Unknown;
    let mut last = String::new();
    loop {
        debugger.say(answer)?;
        let line = match &mut script {
            Some(script) => read_line(script, &mut encoding),
            None => debugger.ask(),
        };
        let line = match line {
            Ok(Some(line)) if line.trim().is_empty() && script.is_none() => last,
            Ok(Some(line)) if !["q", "quit", "exit"].contains(&line.trim()) => line,
            Ok(_) => return Ok(debugger.status()),
            Err(LineError::Io(error)) if error.kind() == INTERRUPTED => String::new(),
            Err(error) => return Err(io::Error::other(format!("in the debugger's commands: {error}"))),
        };
        answer = debugger.obey(line.trim());
        last = line;
    }
}

impl Debugger {
    /// Returns the motion to the first stop: the program's first name if the image interprets, or else its first word.
    fn first_motion(&self, start: Option<&str>) -> Answer<Motion> {
        let session = &self.session;
        Ok(match start {
            Some(text) => match (text.parse(), parse_place(text)) {
                (Ok(time), _) => Motion::Time(time),
                (_, Some(place)) => Motion::Line(first_line_with_code(session, place?)?),
                _ => {
                    return Err(format!(
                        "--at takes a count of instructions or FILE:LINE, and {text} is neither"
                    ));
                }
            },
            None if !session.knows_design() => Motion::Time(0),
            None if session.inspector.is_interpreter(session.machine()) => Motion::Token,
            None => Motion::Word,
        })
    }

    /// Runs until the interpreter has read a name, or gives the reason why it has not.
    fn find_name(&mut self) -> Option<String> {
        let slices = Cell::new(0);
        let has_waited_enough = || slices.replace(slices.get() + 1) == FIRST_NAME_SLICES;
        let reason = go(&mut self.session, &mut self.points, Motion::Token, Forward, &has_waited_enough);
        let steps = self.session.timeline.now();
        if slices.get() > FIRST_NAME_SLICES {
            return Some(format!(
                "the interpreter has not come to a name after {steps} instructions, so the run stops here"
            ));
        }
        reason
    }

    fn go_to_first_name(&mut self) -> Answer {
        let reason = self.find_name();
        Ok(self.stop(reason))
    }

    /// Runs to a line's first name where the debugger can follow the interpreter, and else to the reading of the line.
    fn go_to_line(&mut self, place: Place) -> Answer {
        let is_interrupted = || self.terminal.as_ref().is_some_and(Terminal::take_interrupt);
        let is_read = self.session.timeline.line().is_some_and(|line| is_same(&line.place, &place));
        if !is_read
            && let Some(reason) =
                go(&mut self.session, &mut self.points, Motion::Line(place.clone()), Forward, &is_interrupted)
        {
            return Ok(self.stop(Some(format!("the run did not come to {place}: {reason}"))));
        }
        let read_at = self.session.timeline.now();
        if self.session.knows_design()
            && (self.find_name().is_some() || first_token_read(&self.session, &place).is_none())
        {
            self.session.timeline.seek(read_at);
            self.session.has_failed = false;
            self.session.refresh();
            return Ok(self.stop(Some(format!("reading {place}"))));
        }
        Ok(self.stop((!self.session.knows_design()).then(|| format!("reading {place}"))))
    }

    fn stop(&self, reason: Option<String>) -> String {
        let reason = reason.map(|reason| reason + "\n").unwrap_or_default();
        if self.session.timeline.is_at_end() { reason } else { reason + &display::position(&self.session) }
    }

    fn status(&self) -> u8 {
        self.session.timeline.end().map_or(self.session.has_failed.into(), |end| end.status)
    }

    fn ask(&mut self) -> Result<Option<String>, LineError> {
        let Some(terminal) = &mut self.terminal else { return Ok(None) };
        let motions =
            MOTIONS.iter().flat_map(|(_, names)| [names[0].into(), format!("reverse-{}", names[0])]);
        let completions = Completions {
            words: word_names(&self.session.machine().memory[..]),
            commands: motions.chain(OTHER_COMMANDS.map(String::from)).collect(),
            after: vec![
                ("info", &TOPICS),
                ("i", &TOPICS),
                ("catch", &["throw"]),
                ("backtrace", &["all"]),
                ("bt", &["all"]),
            ],
            takes_a_file: &["break", "b", "list", "l"],
        };
        let line = terminal.edit_line("(debug) ", completions)?;
        terminal.take_interrupt();
        Ok(line)
    }

    fn say(&mut self, answer: Answer) -> io::Result<()> {
        let runner = self.session.timeline.runner();
        runner.flush()?;
        let mut out = io::stdout().lock();
        if runner.console().take_open_line() {
            writeln!(out)?;
        }
        match answer {
            Ok(text) => write!(out, "{text}"),
            Err(help) => writeln!(out, "{help}"),
        }
    }

    fn obey(&mut self, line: &str) -> Answer {
        let (command, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let command = command.to_ascii_lowercase();
        let rest = rest.trim();
        if let Some((motion, direction)) = motion_named(&command) {
            return self.repeat(motion, direction, rest);
        }
        let session = &mut self.session;
        let points = &mut self.points;
        let is_about = |topic: &str| topic.starts_with(rest);
        match command.as_str() {
            _ if command.is_empty() || command.starts_with('#') => Ok(String::new()),
            "b" | "br" | "break" => points.add_breakpoint(session, rest),
            "watch" => points.add_watch(session, rest),
            "catch" => points.add_catch(session, rest),
            "d" | "delete" => points.delete(rest),
            "i" | "info" if is_about("breakpoints") || is_about("watchpoints") => Ok(points.list()),
            "i" | "info" if is_about("registers") => Ok(values::registers(session)),
            "i" | "info" if is_about("locals") => Ok(display::locals(session)),
            "i" | "info" => Err(format!("info takes {}", TOPICS.join(" or "))),
            "p" | "print" | "p/x" | "print/x" | "p/d" | "print/d" => values::print(session, rest),
            "set" => values::set(session, rest),
            "x" => values::examine(session, "", rest),
            _ if command.starts_with("x/") => values::examine(session, &command[2..], rest),
            "l" | "list" => display::list(session, rest),
            "disas" | "disassemble" | "see" => display::disassemble(session, rest),
            "bt" | "backtrace" | "where" => display::backtrace(session, rest),
            "f" | "frame" => Ok(display::position(session)),
            "h" | "help" => Ok(HELP.into()),
            _ => Err(format!("unknown command {command:?}: help lists the commands")),
        }
    }

    fn repeat(&mut self, motion: Motion, direction: Direction, count: &str) -> Answer {
        let count: u64 = match count {
            "" => 1,
            _ => count
                .parse()
                .map_err(|_| format!("{count:?} is not a count: give a whole number, as in step 5"))?,
        };
        let now = self.session.timeline.now();
        let session = &mut self.session;
        if session.timeline.is_at_end() && direction == Forward {
            return Err("the program has ended: you can still look at it, go back, or quit".into());
        }
        if session.inspector.dictionary.layout.has_unknown_runtime()
            && matches!(motion, Motion::Over | Motion::Out | Motion::Token)
        {
            return Err("this image does not tell where its stacks and its interpreter are: use step, stepi or a breakpoint".into());
        }
        // Instructions are counted in one go, which is far quicker than a search for each.
        let is_counted = motion == Motion::Instruction
            || session.is_bare() && !matches!(motion, Motion::Onward | Motion::Time(_));
        let (motion, count) = match (is_counted, direction) {
            (true, Forward) => (Motion::Time(now.saturating_add(count)), 1),
            (true, Backward) if count <= now => (Motion::Time(now - count), 1),
            (true, Backward) => (Motion::Onward, 1),
            (false, _) => (motion, count),
        };
        let is_interrupted = || self.terminal.as_ref().is_some_and(Terminal::take_interrupt);
        let mut reason = None;
        for _ in 0..count {
            reason = go(session, &mut self.points, motion.clone(), direction, &is_interrupted);
            if reason.is_none() && is_interrupted() {
                reason = Some("interrupted".into());
            }
            if reason.is_some() {
                break;
            }
        }
        Ok(self.stop(reason))
    }
}

fn motion_named(command: &str) -> Option<(Motion, Direction)> {
    let named =
        |name: &str| MOTIONS.into_iter().find(|(_, names)| names.contains(&name)).map(|(motion, _)| motion);
    let reversed = command.strip_prefix("reverse-").or(command.strip_prefix('r')).and_then(named);
    named(command).map(|motion| (motion, Forward)).or(reversed.map(|motion| (motion, Backward)))
}
