//! Prints each word as it runs.

use super::inspector::{Detail, Inspector};
use crate::image::{Dictionary, Role};
use crate::runtime::{RunError, Runner};
use std::io::{self, BufWriter, Write};

/// Runs to the end, printing words to standard error: all of them, or those that the program names.
pub fn trace(runner: &mut Runner, inferred: Option<Dictionary>, detail: Detail) -> Result<u8, RunError> {
    let mut inspector = Inspector::new(runner.machine(), inferred);
    let detail = if inspector.is_interpreter(runner.machine()) { detail } else { Detail::All };
    let program_start = inspector.program_start;
    let mut interpreted = None;
    let mut out = BufWriter::new(io::stderr());
    runner.run_watched(|runner| {
        let machine = runner.machine();
        let pc = machine.registers[0];
        inspector.follow(machine);
        if inspector.dictionary.words.is_empty() {
            return writeln!(out, "{}", inspector.instruction_at(machine, pc).0);
        }
        let Some(word) = inspector.entering(machine) else { return Ok(()) };
        if inspector.dictionary.layout.has_unknown_runtime() {
            return writeln!(out, "{:<16} {}", word.label, inspector.named_registers(machine));
        }
        let is_interpreted = interpreted == Some(pc);
        if is_interpreted {
            interpreted = None;
        }
        if word.label == "run-word" {
            interpreted = Some(inspector.register(machine, Role::Tos));
        }
        let ip = inspector.register(machine, Role::Ip);
        let from_program = usize::from(ip) > program_start && machine.cell(ip.wrapping_sub(2)) == pc;
        if detail == Detail::All || is_interpreted || from_program || word.xt >= program_start {
            let name = &word.label;
            writeln!(
                out,
                "{name:<16} {:<28} R: {}",
                inspector.data_stack(machine),
                inspector.return_stack(machine, detail)
            )?;
            out.flush()?;
            runner.flush()?;
        }
        Ok(())
    })
}
