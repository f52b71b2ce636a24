//! Where a booted kernel was when its build went wrong.

use super::build_io::BuildIo;
use crate::debug::Inspector;
use crate::image::{Dictionary, Image};
use crate::source::{SourceMap, Stream};
use crate::vm::{Engine, Machine};

/// A longer run is shown as it ended, since looking back means running it again.
const MAX_REPLAY: u64 = 50_000_000;

/// A machine at the moment that tells the most.
pub struct CrashSite {
    pub steps: u64,
    /// The labels of the running words, innermost first.
    pub words: Vec<String>,
    /// The backtrace and the stacks.
    pub text: String,
}

/// Runs a failed build again, and returns the machine at its first fault.
/// A throw unwinds the stacks and a wild jump can run far, so this looks for the first of either.
/// `inferred` has the words and lines of a kernel that does not describe itself.
pub fn crash_site(
    end: &Machine,
    kernel: &Image,
    stream: &Stream,
    inferred: Option<(Dictionary, &SourceMap)>,
) -> CrashSite {
    let (inferred, lines) = inferred.unzip();
    let mut vm = kernel.start(Engine::Plain);
    let mut inspector = Inspector::new(vm.machine(), inferred);
    let is_wild = inspector.wild_addresses();
    let mut last_pc = 0;
    let mut first_fault = None;
    let raise = inspector.raise_entry();
    vm.run_watched(&mut BuildIo::new(stream.text().as_bytes()), end.steps.min(MAX_REPLAY), |machine| {
        let pc = machine.registers[0];
        if is_wild[usize::from(pc)] && machine.steps > 0 {
            first_fault = Some((machine.steps - 1, Some(last_pc)));
        } else if Some(pc) == raise && !inspector.has_handler(machine) {
            first_fault = Some((machine.steps, None));
        }
        last_pc = pc;
        first_fault.is_none()
    });

    let (steps, left_from) = first_fault.unwrap_or((end.steps, None));
    let mut machine = if first_fault.is_some() { vm.machine() } else { end }.clone();
    let mut text = String::new();
    inspector.refresh(&machine);
    if let Some(pc) = left_from {
        let from = inspector.dictionary.symbol(pc);
        let to = inspector.dictionary.symbol(machine.registers[0]);
        text = format!("it went from {from} to {to}, which is not code\n");
        machine.registers[0] = pc;
    }
    // HALT has moved the program counter on, perhaps into the next word.
    if inspector.dictionary.layout.has_unknown_runtime() && first_fault.is_none() && end.steps <= MAX_REPLAY {
        machine.registers[0] = last_pc;
    }
    let running = inspector.dictionary.word_at(machine.registers[0].into());
    let callers = inspector.call_chain(&machine).into_iter().map(|frame| frame.word);
    let words = running.into_iter().chain(callers).map(|word| word.label.clone()).collect();
    let place = |address: u16| {
        let line = lines.and_then(|lines| lines.line_at(address.into()));
        line.map(|line| format!("  {}", line.place)).unwrap_or_default()
    };
    let backtrace = inspector.backtrace(&machine, |_| true, place);
    CrashSite { steps, words, text: text + &backtrace + &inspector.stacks(&machine) }
}
