//! A run that can go back in time.
//!
//! The machine is deterministic but for its I/O. So the past is a snapshot now and then, and
//! what each I/O instruction did to the machine. Only the present reaches the real world.

use crate::runtime::{Checkpoint, Runner};
use crate::source::SourceLine;
use crate::vm::opcode::{OUT, READ, decode};
use crate::vm::{Fault, Io, Machine, Stop};
use std::sync::Arc;

/// Instructions between snapshots, which bounds the replay that a step back costs.
const INTERVAL: u64 = 2_000_000;
/// A seek leaves a snapshot this close before its goal, since more steps back are likely.
const NEAR: u64 = 100_000;
/// 40 MiB. Past that the older ones are thinned out.
const MAX_SNAPSHOTS: usize = 640;
/// Past this the older half of the run is forgotten.
const MAX_EVENT_BYTES: usize = 40 << 20;
/// Memory is compared in pieces of this size.
const PATCH: usize = 32;

struct SavedMachine {
    machine: Machine,
    /// Whether the user changed the machine here, so that no replay leads to it.
    is_edit: bool,
}

/// What the world did to the machine in one instruction, and how the world was afterwards.
struct IoEvent {
    time: u64,
    registers: [u16; 16],
    patches: Box<[(u16, [u8; PATCH])]>,
    checkpoint: Checkpoint,
    size: usize,
}

/// How the run ended, with the exit status.
#[derive(Clone)]
pub struct RunEnd {
    pub status: u8,
    pub reason: String,
}

#[derive(PartialEq)]
pub enum Paused {
    /// The watcher wants a look.
    Wanted,
    AtLimit,
    /// In the present, the program has just taken a new line of source.
    NewLine,
    Ended,
}

/// Refuses every I/O instruction, which stops the machine before it.
struct NoIo;

impl Io for NoIo {
    type Error = ();

    fn input(&mut self) -> Result<Option<u8>, ()> {
        Err(())
    }

    fn output(&mut self, _: u8) -> Result<(), ()> {
        Err(())
    }

    fn read_block(&mut self, _: u16, _: [&mut [u8]; 2]) -> Result<(), ()> {
        Err(())
    }

    fn write_block(&mut self, _: u16, _: [&[u8]; 2]) -> Result<(), ()> {
        Err(())
    }
}

pub struct Timeline {
    runner: Runner,
    /// In order of time, which is the machine's count of instructions. Never empty.
    snapshots: Vec<SavedMachine>,
    events: Vec<IoEvent>,
    event_bytes: usize,
    /// The world at the first snapshot.
    first_checkpoint: Checkpoint,
    /// The farthest time that the run has reached.
    present: u64,
    end: Option<RunEnd>,
}

impl Timeline {
    pub fn new(mut runner: Runner) -> Self {
        let machine = runner.machine().clone();
        let first_checkpoint = runner.checkpoint();
        runner.keep_input_from(&first_checkpoint);
        let present = machine.steps;
        let snapshots = vec![SavedMachine { machine, is_edit: false }];
        Self { runner, snapshots, events: Vec::new(), event_bytes: 0, first_checkpoint, present, end: None }
    }

    pub fn machine(&self) -> &Machine {
        self.runner.machine()
    }

    pub fn runner(&mut self) -> &mut Runner {
        &mut self.runner
    }

    pub fn now(&self) -> u64 {
        self.machine().steps
    }

    pub fn beginning(&self) -> u64 {
        self.snapshots[0].machine.steps
    }

    /// How the run ended, whether or not that is still ahead.
    pub fn end(&self) -> Option<&RunEnd> {
        self.end.as_ref()
    }

    pub fn is_at_end(&self) -> bool {
        self.end.is_some() && self.now() == self.present
    }

    /// The line that the program was reading at this time.
    pub fn line(&self) -> Option<&Arc<SourceLine>> {
        self.checkpoint().line()
    }

    fn checkpoint(&self) -> &Checkpoint {
        let past = self.events.partition_point(|event| event.time < self.now());
        self.events[..past].last().map_or(&self.first_checkpoint, |event| &event.checkpoint)
    }

    /// Goes on up to `limit`. `is_wanted` sees each state before its instruction, but for that at the limit.
    #[inline(always)]
    pub fn run(&mut self, limit: u64, mut is_wanted: impl FnMut(&Machine) -> bool) -> Paused {
        while self.now() < limit {
            if self.is_at_end() {
                return Paused::Ended;
            }
            let next = self.snapshots.partition_point(|snapshot| snapshot.machine.steps <= self.now());
            let due = self.snapshots.get(next).map(|snapshot| snapshot.machine.steps);
            let due = due.unwrap_or(self.snapshots[next - 1].machine.steps + INTERVAL).max(self.now() + 1);
            let last = if self.end.is_some() { self.present } else { self.runner.step_limit() };
            let until = limit.min(due).min(last);
            let stop = self.runner.vm_mut().run_watched(&mut NoIo, until, |machine| !is_wanted(machine));
            let has_new_line = match stop {
                Stop::Fault(Fault::StepLimit { .. }) if self.now() < until => {
                    self.present = self.present.max(self.now());
                    return Paused::Wanted;
                }
                Stop::Fault(Fault::StepLimit { .. }) if self.now() < self.runner.step_limit() => false,
                stop => self.pass_io(matches!(stop, Stop::Halt(_))),
            };
            self.present = self.present.max(self.now());
            if self.now() == due {
                self.pass_snapshot(next);
            }
            if has_new_line {
                return Paused::NewLine;
            }
        }
        Paused::AtLimit
    }

    /// Gets past an instruction that the machine cannot do alone, and tells whether that took a new line.
    fn pass_io(&mut self, has_halted: bool) -> bool {
        let machine = self.runner.vm_mut().machine_mut();
        if has_halted {
            machine.registers[0] = machine.registers[0].wrapping_sub(1);
            machine.steps -= 1;
        }
        if machine.steps >= self.present {
            return self.record();
        }
        match self.events.binary_search_by_key(&machine.steps, |event| event.time) {
            Ok(index) => {
                machine.registers = self.events[index].registers;
                for (address, bytes) in &self.events[index].patches {
                    machine.memory[usize::from(*address)..][..PATCH].copy_from_slice(bytes);
                }
            }
            // Output leaves no event.
            Err(_) => machine.registers[0] = machine.registers[0].wrapping_add(1),
        }
        machine.steps += 1;
        false
    }

    fn record(&mut self) -> bool {
        let time = self.now();
        let pc = self.machine().registers[0];
        let (opcode, _) = decode(self.machine().cell(pc));
        let before = (opcode == READ).then(|| self.machine().memory.clone());
        let line = self.line().cloned();
        self.end = match self.runner.step() {
            Ok(None) => None,
            Ok(Some(status)) => {
                Some(RunEnd { status, reason: format!("the program halted with status {status}") })
            }
            Err(error) => Some(RunEnd { status: 1, reason: error.to_string() }),
        };
        // An exception from outside completes no instruction, but it takes a moment of its own.
        let machine = self.runner.vm_mut().machine_mut();
        machine.steps = time + 1;
        if opcode == OUT && machine.registers[0] == pc.wrapping_add(1) {
            return false;
        }
        let pieces =
            before.iter().flat_map(|before| before.as_chunks::<PATCH>().0).zip(machine.memory.as_chunks().0);
        let changed = pieces.enumerate().filter(|(_, (old, new))| old != new);
        let patches: Box<[_]> = changed.map(|(index, (_, new))| ((index * PATCH) as u16, *new)).collect();
        let registers = machine.registers;
        let checkpoint = self.runner.checkpoint();
        let earlier = self.events.last().map_or(&self.first_checkpoint, |event| &event.checkpoint);
        let size = size_of::<IoEvent>() + size_of_val(&*patches) + checkpoint.size_beyond(earlier);
        let has_new_line = checkpoint.line().map(Arc::as_ptr) != line.as_ref().map(Arc::as_ptr);
        self.events.push(IoEvent { time, registers, patches, checkpoint, size });
        self.event_bytes += size;
        has_new_line
    }

    /// Takes the snapshot that is due now, or in the past continues from it.
    fn pass_snapshot(&mut self, index: usize) {
        match self.snapshots.get(index) {
            Some(_) => self.restore(index),
            None => self.take_snapshot(false),
        }
    }

    fn restore(&mut self, index: usize) {
        self.runner.vm_mut().machine_mut().clone_from(&self.snapshots[index].machine);
    }

    fn take_snapshot(&mut self, is_edit: bool) {
        let snapshot = SavedMachine { machine: self.machine().clone(), is_edit };
        match self.snapshots.binary_search_by_key(&self.now(), |snapshot| snapshot.machine.steps) {
            Ok(index) if is_edit => self.snapshots[index] = snapshot,
            Ok(_) => {}
            Err(index) => self.snapshots.insert(index, snapshot),
        }
        if self.snapshots.len() > MAX_SNAPSHOTS {
            self.thin_older_half();
        }
        if self.now() == self.present
            && (self.event_bytes > MAX_EVENT_BYTES || self.snapshots.len() > MAX_SNAPSHOTS)
        {
            self.forget_older_half();
        }
    }

    fn thin_older_half(&mut self) {
        for (index, snapshot) in std::mem::take(&mut self.snapshots).into_iter().enumerate() {
            if index % 2 == 0 || index > MAX_SNAPSHOTS / 2 || snapshot.is_edit {
                self.snapshots.push(snapshot);
            }
        }
    }

    fn forget_older_half(&mut self) {
        self.snapshots.drain(..self.snapshots.len() / 2);
        let forgotten = self.events.partition_point(|event| event.time < self.beginning());
        for event in self.events.drain(..forgotten) {
            self.event_bytes -= event.size;
            self.first_checkpoint = event.checkpoint;
        }
        self.runner.keep_input_from(&self.first_checkpoint);
    }

    /// Goes to a time that the run has reached, or as far back as is remembered.
    pub fn seek(&mut self, time: u64) {
        let time = time.clamp(self.beginning(), self.present);
        let index = self.snapshots.partition_point(|snapshot| snapshot.machine.steps <= time) - 1;
        if !(self.snapshots[index].machine.steps..=time).contains(&self.now()) {
            self.restore(index);
        }
        if time - self.now() > 2 * NEAR {
            self.run(time - NEAR, |_| false);
            self.take_snapshot(false);
        }
        self.run(time, |_| false);
    }

    /// Changes the machine, and returns the number of instructions of the future that this drops.
    pub fn edit(&mut self, change: impl FnOnce(&mut Machine)) -> u64 {
        let now = self.now();
        let dropped = self.present - now;
        self.present = now;
        if dropped > 0 {
            let checkpoint = self.checkpoint().clone();
            self.runner.return_to(&checkpoint);
            self.snapshots.retain(|snapshot| snapshot.machine.steps <= now);
            self.events.retain(|event| event.time < now);
            self.event_bytes = self.events.iter().map(|event| event.size).sum();
            self.end = None;
        }
        change(self.runner.vm_mut().machine_mut());
        self.take_snapshot(true);
        dropped
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::image::Image;
    use crate::runtime::{Access, Console, Script, Setup};
    use crate::vm::Engine;

    const PROGRAM: &str = r#"
        : risky  key 3 mod 0= if 7 throw then  1 0 / ;
        : note   s" notes" r/w open-file throw >r  r@ file-size throw r@ reposition-file throw
                 s" x" r@ write-file throw  r> close-file throw ;
        : spin   30000 0 do i drop loop ;
        : main   s" notes" w/o create-file throw close-file throw
                 12 0 do  ['] risky catch .  note  pad 9 accept .  i block c@ . update  spin  loop ;
        main"#;

    fn start(folder: &std::path::Path) -> Timeline {
        let notes = folder.join("notes").display().to_string();
        let text = PROGRAM.replace("s\" notes\"", &format!("s\" {notes}\"")).into_bytes();
        let input = (0..12).flat_map(|n| format!("{n}line {n}\n").into_bytes()).collect();
        let image = Image::new(include_bytes!("../../stage2/system.bin").into()).unwrap();
        let scripts = vec![Script::Text { name: "test".into(), text }];
        let access = Access::Full { blocks: folder.into() };
        let setup =
            Setup { console: Console::recorded(input), access, ..Setup::new(&image, scripts, Engine::Plain) };
        Timeline::new(Runner::new(setup))
    }

    fn advance(timeline: &mut Timeline, time: u64) {
        while timeline.run(time, |_| false) == Paused::NewLine {}
    }

    #[test]
    fn n_steps_forward_and_m_back_equal_n_minus_m_forward() {
        let folder = tempfile::tempdir().unwrap();
        let mut random = fastrand::Rng::with_seed(12);
        let mut times: Vec<u64> = (0..60).map(|_| random.u64(..6_000_000)).chain(0..3).collect();
        times.sort();
        let mut straight = start(folder.path());
        let mut states = Vec::new();
        for &time in &times {
            advance(&mut straight, time);
            states.push(straight.machine().clone());
        }
        advance(&mut straight, u64::MAX);
        assert!(straight.end().unwrap().status == 0 && straight.now() > 2 * INTERVAL);
        // The states just after each throw, key and file operation too.
        for event in straight.events.iter().map(|event| event.time + 1).step_by(7).collect::<Vec<_>>() {
            if states.len() < 90 {
                let mut fresh = start(folder.path());
                advance(&mut fresh, event);
                states.push(fresh.machine().clone());
            }
        }

        for block in 0..12 {
            _ = std::fs::remove_file(folder.path().join(format!("block{block}.bin")));
        }
        let mut wandering = start(folder.path());
        random.shuffle(&mut states);
        for state in &states {
            advance(&mut wandering, state.steps + random.u64(..500_000));
            wandering.seek(state.steps);
            assert!(wandering.machine() == state, "at {}", state.steps);
        }
        advance(&mut wandering, u64::MAX);
        assert_eq!(std::fs::read(folder.path().join("notes")).unwrap(), [b'x'; 12]);
        let [one, other] = [straight, wandering].map(|mut timeline| {
            let transcript = timeline.runner().console().take_transcript();
            transcript.entries().map(|(_, entry)| format!("{entry:?}")).collect::<Vec<_>>()
        });
        assert!(one == other && one.len() > 80);
    }
}
