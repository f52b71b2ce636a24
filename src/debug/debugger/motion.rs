//! Running the program to the next stop, forward or backward.
//!
//! A cheap filter looks at every instruction, and the full test only at those that pass it.

use super::points::{Points, thrown};
use super::session::Session;
use crate::debug::inspector::is_step;
use crate::debug::lines::is_same;
use crate::debug::timeline::Paused;
use crate::image::format::LATEST_CELL;
use crate::image::{Byte, Kind, Role};
use crate::source::Place;
use crate::vm::opcode::{READ, ST, decode};
use crate::vm::{MEMORY_SIZE, Machine};
use std::ops::Range;

/// Ctrl-C is noticed after this many instructions.
const SLICE: u64 = 4_000_000;
/// Going back, the search looks at this much of the past first, and then at ever more.
const FIRST_WINDOW: u64 = 1 << 10;
const WINDOW_GROWTH: u64 = 8;
/// The most that one word takes off the return stack, as `unloop` does.
const MAX_POPPED: u16 = 4;

#[derive(Clone, PartialEq)]
pub enum Motion {
    Instruction,
    Word,
    Over,
    Out,
    Token,
    /// To the moment at which a line is read.
    Line(Place),
    /// To a count of instructions.
    Time(u64),
    Onward,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

use Direction::*;

/// What a motion is looking for, given where it began.
struct Goal {
    motion: Motion,
    direction: Direction,
    time: u64,
    thread: Option<usize>,
    ip: u16,
    return_pointer: u16,
    depth: usize,
    steps_by_cell: bool,
}

/// What the filter knows about an address.
const POINT: u8 = 1;
const GOAL: u8 = 2;

struct Filter {
    marks: Box<[u8; MEMORY_SIZE]>,
    /// The goal is not where the return stack is deeper than this.
    return_register: usize,
    return_floor: u16,
    /// Each watched range with its last bytes, and whether the last instruction may have changed one.
    watched: Vec<(Range<usize>, Vec<u8>)>,
    has_stored: bool,
    /// The marks are for the dictionary as it was when these two cells had these values.
    building_cell: u16,
    dictionary_state: [u16; 2],
    /// From this address on, the marks may be out of date.
    stale_from: usize,
    program_start: usize,
}

/// A stop at a time, and its reason unless that is the motion's own goal.
struct Hit {
    time: u64,
    reason: Option<String>,
}

struct Search<'a> {
    session: &'a mut Session,
    points: &'a mut Points,
    goal: Goal,
    filter: Filter,
}

/// Returns the reason if something other than the motion's own goal stopped it.
pub fn go(
    session: &mut Session,
    points: &mut Points,
    motion: Motion,
    direction: Direction,
    is_interrupted: &dyn Fn() -> bool,
) -> Option<String> {
    // The start of a word is also its call. So to finish it is to step over that call, and going back, to stay.
    let leaves_callee = motion == Motion::Out && session.is_inside_callee;
    session.is_inside_callee = false;
    if leaves_callee && direction == Backward {
        return None;
    }
    let goal = Goal::new(session, if leaves_callee { Motion::Over } else { motion }, direction);
    let mut search = Search { filter: Filter::new(session, &goal), session, points, goal };
    let reason = match direction {
        Forward => search.forward(is_interrupted),
        Backward => search.backward(is_interrupted),
    };
    session.refresh();
    session.is_inside_callee = reason.is_some() && points.is_at_entry(session);
    reason
}

impl Goal {
    fn new(session: &Session, motion: Motion, direction: Direction) -> Self {
        let inspector = &session.inspector;
        let machine = session.machine();
        let calls = |word: &crate::image::Word| {
            matches!(word.kind(), Kind::Colon | Kind::Does | Kind::Defer) || word.label == "execute"
        };
        let motion = match motion {
            Motion::Onward | Motion::Time(_) | Motion::Line(_) => motion,
            _ if session.is_bare() => Motion::Instruction,
            _ if inspector.dictionary.layout.has_subroutines() => motion,
            Motion::Over if direction == Forward && !inspector.entering(machine).is_some_and(calls) => {
                Motion::Word
            }
            _ => motion,
        };
        let ip = session.register(Role::Ip);
        let return_pointer = session.register(Role::Return);
        let thread = inspector.thread_at(ip).map(|word| word.xt);
        let depth = inspector.call_chain(machine).len();
        Self {
            motion,
            direction,
            time: session.timeline.now(),
            thread,
            ip,
            return_pointer,
            depth,
            steps_by_cell: session.is_indirect(),
        }
    }

    /// The time of the goal, where that is known beforehand.
    fn deadline(&self) -> Option<u64> {
        match self.motion {
            Motion::Instruction if self.direction == Backward => self.time.checked_sub(1),
            Motion::Instruction => Some(self.time + 1),
            Motion::Time(time) => Some(time),
            _ => None,
        }
    }

    fn return_floor(&self) -> u16 {
        match self.motion {
            Motion::Over if self.direction == Backward => self.return_pointer.saturating_sub(MAX_POPPED),
            Motion::Over => self.return_pointer,
            Motion::Out => self.return_pointer.saturating_add(1),
            _ => 0,
        }
    }

    /// Whether the motion has come to its goal. It is asked only at the start of a word that the filter has marked.
    fn is_reached(&self, session: &Session) -> bool {
        let inspector = &session.inspector;
        let machine = session.machine();
        let ip = session.register(Role::Ip);
        let thread = inspector.thread_at(ip).map(|word| word.xt);
        let is_called = thread.is_some() && machine.cell(ip.wrapping_sub(2)) == machine.registers[0];
        let depth = || inspector.call_chain(machine).len();
        match &self.motion {
            Motion::Word => !self.steps_by_cell || session.is_at_thread_cell(),
            Motion::Over if inspector.dictionary.layout.has_subroutines() => depth() <= self.depth,
            Motion::Out if inspector.dictionary.layout.has_subroutines() => depth() < self.depth,
            Motion::Over if self.direction == Backward => is_called && depth() <= self.depth,
            Motion::Over => {
                ip != self.ip
                    && (thread == self.thread || session.register(Role::Return) > self.return_pointer)
            }
            Motion::Out => is_called && depth() < self.depth,
            Motion::Token => session.is_at_token(),
            Motion::Line(_) | Motion::Instruction | Motion::Time(_) | Motion::Onward => false,
        }
    }
}

impl Filter {
    fn new(session: &Session, goal: &Goal) -> Self {
        let inspector = &session.inspector;
        Self {
            marks: Box::new([0; _]),
            return_register: inspector.dictionary.registers.number(Role::Return),
            return_floor: goal.return_floor(),
            watched: Vec::new(),
            has_stored: false,
            building_cell: inspector.dictionary.constant("building").unwrap_or(LATEST_CELL as u16),
            dictionary_state: [0; 2],
            stale_from: usize::MAX,
            program_start: inspector.program_start,
        }
    }

    #[inline(always)]
    fn dictionary_state(&self, machine: &Machine) -> [u16; 2] {
        [machine.cell(LATEST_CELL as u16), machine.cell(self.building_cell)]
    }

    #[inline(always)]
    fn is_at_goal_mark(&self, machine: &Machine) -> bool {
        self.marks[usize::from(machine.registers[0])] & GOAL != 0
            && machine.registers[self.return_register & 15] >= self.return_floor
    }

    #[inline(always)]
    fn passes(&mut self, machine: &Machine) -> bool {
        let pc = usize::from(machine.registers[0]);
        if self.dictionary_state(machine) != self.dictionary_state {
            self.stale_from = self.program_start;
        }
        let may_have_changed = self.has_stored;
        self.has_stored = !self.watched.is_empty() && self.stores_in_watched(machine);
        self.marks[pc] & POINT != 0
            || self.is_at_goal_mark(machine)
            || pc >= self.stale_from
            || may_have_changed
    }

    /// Whether the next instruction may. The host stores anywhere while it answers a READ.
    fn stores_in_watched(&self, machine: &Machine) -> bool {
        let pc = machine.registers[0];
        let (opcode, [_, pointer, _]) = decode(machine.cell(pc));
        let address = if pointer == 0 { pc.wrapping_add(2) } else { machine.registers[pointer] };
        let is_watched = |at: u16| {
            self.watched
                .iter()
                .any(|(bytes, _)| usize::from(at.wrapping_sub(bytes.start as u16)) < bytes.len())
        };
        opcode == READ || opcode == ST && (is_watched(address) || is_watched(address.wrapping_add(1)))
    }
}

impl Search<'_> {
    fn forward(&mut self, is_interrupted: &dyn Fn() -> bool) -> Option<String> {
        self.start_scan();
        let deadline = self.goal.deadline().unwrap_or(u64::MAX);
        let mut after = self.goal.time;
        loop {
            let limit = deadline.min(self.session.timeline.now() + SLICE);
            if let Some(hit) = self.scan(&mut after, limit) {
                return hit.reason;
            }
            match self.session.timeline.end() {
                Some(end) if self.session.timeline.is_at_end() => return Some(end.reason.clone()),
                _ if limit == deadline => return None,
                _ if is_interrupted() => return Some("interrupted".into()),
                _ => {}
            }
        }
    }

    /// Replays the past a window at a time, the latest first, for its last hit.
    fn backward(&mut self, is_interrupted: &dyn Fn() -> bool) -> Option<String> {
        let mut end = self.goal.time;
        let mut window = FIRST_WINDOW;
        let earliest = self.goal.deadline().unwrap_or(0).max(self.session.timeline.beginning());
        while end > earliest {
            let start = end.saturating_sub(window).max(earliest);
            self.session.timeline.seek(start);
            self.start_scan();
            let mut last = self.examine();
            let mut after = start;
            while let Some(hit) = self.scan(&mut after, end) {
                if hit.time < self.goal.time {
                    last = Some(hit);
                }
            }
            if let Some(hit) = last {
                self.session.timeline.seek(hit.time);
                return hit.reason;
            }
            end = start;
            window = SLICE.min(window * WINDOW_GROWTH);
            if is_interrupted() {
                self.session.timeline.seek(end);
                return Some("interrupted".into());
            }
        }
        self.session.timeline.seek(earliest);
        (self.goal.deadline() != Some(earliest)).then(|| "the recorded history begins here".into())
    }

    fn start_scan(&mut self) {
        let session = &*self.session;
        self.filter.watched =
            self.points.watched().map(|bytes| (bytes.clone(), contents(session, &bytes))).collect();
        self.mark();
    }

    fn mark(&mut self) {
        self.session.refresh();
        let session = &*self.session;
        let filter = &mut self.filter;
        let inspector = &session.inspector;
        if inspector.dictionary.layout.has_subroutines() {
            // Its next header starts here.
            filter.building_cell = inspector.dictionary.end as u16;
        }
        filter.dictionary_state = filter.dictionary_state(session.machine());
        filter.stale_from = usize::MAX;
        for (mark, &is_wild) in filter.marks.iter_mut().zip(&session.is_wild) {
            *mark = if is_wild { POINT } else { 0 };
        }
        for pc in self.points.locate(session).into_iter().chain(inspector.raise_entry()) {
            filter.marks[usize::from(pc)] |= POINT;
        }
        let is_goal = |word: &&crate::image::Word| match self.goal.motion {
            Motion::Word | Motion::Over | Motion::Out => is_step(word),
            Motion::Token => word.label == "find-name",
            _ => false,
        };
        for word in inspector.dictionary.words.iter().filter(is_goal) {
            filter.marks[word.xt % MEMORY_SIZE] |= GOAL;
        }
        if self.goal.steps_by_cell && self.goal.motion == Motion::Word {
            for at in (0..inspector.dictionary.end)
                .filter(|&at| inspector.dictionary.byte_at(at) == Some(Byte::Opcode))
            {
                filter.marks[at] |= GOAL;
            }
        }
    }

    /// Runs to the first hit later than `after` and no later than `limit`, and moves `after` there.
    fn scan(&mut self, after: &mut u64, limit: u64) -> Option<Hit> {
        loop {
            let filter = &mut self.filter;
            let seen = *after;
            let paused =
                self.session.timeline.run(limit, |machine| filter.passes(machine) && machine.steps > seen);
            if paused == Paused::NewLine {
                self.session.note_line();
                if let (Motion::Line(place), Some(line)) = (&self.goal.motion, self.session.timeline.line())
                    && is_same(&line.place, place)
                {
                    return Some(Hit { time: self.session.timeline.now(), reason: None });
                }
                continue;
            }
            *after = self.session.timeline.now();
            let hit = if *after > seen && !self.session.timeline.is_at_end() { self.examine() } else { None };
            if hit.is_some() || paused != Paused::Wanted {
                return hit;
            }
        }
    }

    /// The full test of the present state.
    fn examine(&mut self) -> Option<Hit> {
        let time = self.session.timeline.now();
        let pc = usize::from(self.session.machine().registers[0]);
        if pc >= self.filter.stale_from {
            self.mark();
        }
        let changed = self.update_watches();
        // Going back, a watch stops before the store, where the cell still has its old value.
        let changed = changed.map(|reason| Hit {
            time: time - u64::from(self.goal.direction == Backward),
            reason: Some(reason),
        });
        if changed.is_some() && (self.goal.direction == Forward || time == self.goal.time) {
            return changed;
        }
        let is_marked = self.filter.marks[pc] & POINT != 0;
        let reason =
            if is_marked { self.trouble().or_else(|| self.points.reached(self.session)) } else { None };
        let is_goal =
            self.filter.is_at_goal_mark(self.session.machine()) && self.goal.is_reached(self.session);
        (reason.is_some() || is_goal).then_some(Hit { time, reason }).or(changed)
    }

    /// Takes each watched cell's new value, and returns the reason to stop at the first that has one.
    fn update_watches(&mut self) -> Option<String> {
        let mut changed = None;
        let session = &*self.session;
        for (bytes, last) in &mut self.filter.watched {
            let now = contents(session, bytes);
            if now != *last && changed.is_none() {
                changed = self.points.changed(session, bytes, last);
            }
            *last = now;
        }
        changed
    }

    /// What stops a run that goes forward, whether or not the user has asked.
    fn trouble(&mut self) -> Option<String> {
        let session = &mut *self.session;
        let pc = session.machine().registers[0];
        if self.goal.direction == Backward || self.goal.deadline().is_some() {
            return None;
        }
        if session.is_wild[usize::from(pc)] {
            // One stop tells enough, and what follows is likely to be more of the same.
            session.is_wild.fill(false);
            return Some(format!(
                "the machine has come to ${pc:04X}, which is not code: reverse-stepi shows from where"
            ));
        }
        let is_uncaught = Some(pc) == session.inspector.raise_entry() && !session.will_catch();
        session.has_failed |= is_uncaught;
        is_uncaught.then(|| format!("uncaught {}", thrown(session)))
    }
}

fn contents(session: &Session, bytes: &Range<usize>) -> Vec<u8> {
    session.machine().bytes(bytes.start as u16, bytes.len() as u16)
}
