//! Running the program to the next stop: steps, breakpoints and watches.

use super::{Answer, Debugger};
use crate::image::Kind;
use crate::image::Role;

#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Instruction,
    Word,
    Over,
    Out,
    Token,
    Onward,
}

pub enum Point {
    Word(String),
    Address(u16),
    Watch { address: u16, value: u16 },
}

/// Where a motion began.
#[derive(Clone, Copy)]
struct Origin {
    /// The start of the running definition.
    thread: Option<usize>,
    ip: u16,
    return_pointer: u16,
}

impl Debugger {
    /// Goes to the program's first name if the image interprets, or else to its first word.
    pub(super) fn start(&mut self) -> Answer {
        match () {
            _ if self.inspector.dictionary.words.is_empty() => Ok(self.position()),
            _ if self.inspector.is_interpreter(self.runner.machine()) => self.go(Motion::Token, ""),
            _ => self.go(Motion::Word, ""),
        }
    }

    pub(super) fn go(&mut self, motion: Motion, count: &str) -> Answer {
        let count: u32 = match count {
            "" => 1,
            _ => count
                .parse()
                .map_err(|_| format!("{count:?} is no count: give a whole number, as in step 5"))?,
        };
        if self.status.is_some() {
            return Err("the program has ended: you can still look at it, or quit".into());
        }
        let mut reason = None;
        for _ in 0..count {
            reason = self.go_once(motion);
            if reason.is_some() {
                break;
            }
        }
        self.inspector.refresh(self.runner.machine());
        let position = if self.status.is_some() { String::new() } else { self.position() };
        Ok(reason.map_or_else(String::new, |reason| reason + "\n") + &position)
    }

    /// Gives the reason if something other than the motion's own goal stopped it.
    fn go_once(&mut self, motion: Motion) -> Option<String> {
        let machine = self.runner.machine();
        let origin = Origin {
            thread: self.thread(),
            ip: self.register(Role::Ip),
            return_pointer: self.register(Role::Return),
        };
        let calls = |word: &crate::image::Word| {
            matches!(word.kind(), Kind::Colon | Kind::Does | Kind::Defer) || word.label == "execute"
        };
        let mut motion = match motion {
            Motion::Onward => motion,
            _ if self.inspector.dictionary.words.is_empty() => Motion::Instruction,
            Motion::Over if !self.inspector.entering(machine).is_some_and(calls) => Motion::Word,
            _ => motion,
        };
        loop {
            if motion == Motion::Out && self.is_leaving(origin) {
                motion = Motion::Word;
            }
            if let Some(reason) = self.execute_one().or_else(|| self.hit()) {
                return Some(reason);
            }
            if self.has_arrived(motion, origin) {
                return None;
            }
        }
    }

    fn execute_one(&mut self) -> Option<String> {
        let (status, reason) = match self.runner.advance(1) {
            Ok(Some(status)) => (status, format!("the program halted with status {status}")),
            Err(error) => (1, error.to_string()),
            Ok(None) => {
                self.inspector.follow(self.runner.machine());
                return self.terminal.as_ref()?.take_interrupt().then(|| "interrupted".into());
            }
        };
        self.status = Some(status);
        Some(reason)
    }

    fn thread(&self) -> Option<usize> {
        self.inspector.thread_at(self.register(Role::Ip)).map(|word| word.start)
    }

    fn is_back(&self, origin: Origin) -> bool {
        self.thread() == origin.thread && self.register(Role::Return) >= origin.return_pointer
    }

    fn is_leaving(&self, origin: Origin) -> bool {
        let word = self.inspector.entering(self.runner.machine());
        word.is_some_and(|word| ["(;)", "exit"].contains(&word.label.as_str())) && self.is_back(origin)
    }

    fn has_arrived(&self, motion: Motion, origin: Origin) -> bool {
        let machine = self.runner.machine();
        let word = self.inspector.entering(machine);
        match motion {
            Motion::Instruction => true,
            Motion::Word => word.is_some(),
            Motion::Over => {
                word.is_some()
                    && self.register(Role::Ip) != origin.ip
                    && (self.is_back(origin) || self.register(Role::Return) > origin.return_pointer)
            }
            Motion::Token => {
                let caller = self.inspector.thread_at(self.register(Role::Ip));
                word.is_some_and(|word| word.label == "find-name")
                    && caller.is_some_and(|word| word.label == "interpret")
            }
            Motion::Out | Motion::Onward => false,
        }
    }

    fn hit(&mut self) -> Option<String> {
        let machine = self.runner.machine();
        let dictionary = &self.inspector.dictionary;
        let entering = dictionary.word_with_xt(machine.registers[0]);
        self.points.iter_mut().find_map(|(number, point)| match point {
            Point::Word(name) => {
                let word = entering?;
                let is_named = word.label == *name
                    || dictionary.name(word).split(|&c| c == b' ').any(|part| part == name.as_bytes());
                is_named.then(|| format!("breakpoint {number}, {name}"))
            }
            Point::Address(address) => {
                (*address == machine.registers[0]).then(|| format!("breakpoint {number}, ${address:04X}"))
            }
            Point::Watch { address, value } => {
                let (old, new) = (std::mem::replace(value, machine.cell(*address)), *value);
                (old != new)
                    .then(|| format!("watch {number}, ${address:04X}: {} -> {}", old as i16, new as i16))
            }
        })
    }

    pub(super) fn add_breakpoint(&mut self, place: &str) -> Answer {
        let name = place.to_ascii_lowercase();
        let is_word = !self.inspector.dictionary.matching(&name).is_empty();
        let is_address = place.starts_with(['*', '$'])
            || place.starts_with("0x")
            || place.bytes().all(|c| c.is_ascii_digit());
        if !is_word && (is_address || self.inspector.dictionary.words.is_empty()) {
            let address =
                self.value(if place.is_empty() { "$pc" } else { place.strip_prefix('*').unwrap_or(place) })?;
            return Ok(format!("breakpoint {} at ${address:04X}\n", self.add(Point::Address(address))));
        }
        let number = self.add(Point::Word(name));
        if is_word {
            return Ok(format!("breakpoint {number} at {place}\n"));
        }
        Err(format!(
            "unknown word {place}: breakpoint {number} waits for it to be defined (delete {number} removes it)"
        ))
    }

    pub(super) fn add_watch(&mut self, place: &str) -> Answer {
        let address = self.cell_address(place)?;
        let value = self.runner.machine().cell(address);
        Ok(format!(
            "watch {} on ${address:04X}, now {}\n",
            self.add(Point::Watch { address, value }),
            value as i16
        ))
    }

    fn add(&mut self, point: Point) -> u32 {
        self.points_made += 1;
        self.points.insert(self.points_made, point);
        self.points_made
    }

    pub(super) fn delete(&mut self, number: &str) -> Answer {
        if number.is_empty() {
            self.points.clear();
        } else if number.parse().ok().and_then(|number| self.points.remove(&number)).is_none() {
            return Err(format!("no breakpoint {number}: info breakpoints lists them"));
        }
        Ok(String::new())
    }

    pub(super) fn list_points(&self) -> String {
        let row = |(number, point): (&u32, &Point)| match point {
            Point::Word(name) => format!("{number}  break at {name}\n"),
            Point::Address(address) => format!("{number}  break at ${address:04X}\n"),
            Point::Watch { address, .. } => format!("{number}  watch on ${address:04X}\n"),
        };
        if self.points.is_empty() {
            "no breakpoints or watches\n".into()
        } else {
            self.points.iter().map(row).collect()
        }
    }
}
