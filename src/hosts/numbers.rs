//! Finds the numbers of a stream that do not fit a cell. A build has no host to warn of them, as `run` has.

use super::build_io::BuildIo;
use super::{Job, STEP_LIMIT};
use crate::debug::Inspector;
use crate::image::Image;
use crate::source::{Diagnostic, Stream, too_wide};
use crate::vm::{Engine, Fault, Machine, Stop};

/// Returns a warning for each number that does not fit.
/// Only the build tells what is taken for a number, and in which base. So it is run again, and watched.
pub fn wide_numbers(kernel: &Image, stream: &Stream, job: &Job) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut vm = kernel.start(Engine::Plain);
    let mut inspector = Inspector::new(vm.machine(), None);
    let Some(of_kernel) = inspector.xt("(number)") else { return warnings };
    let mut parsers = [of_kernel; 2];
    let mut io = BuildIo::new(stream.text().as_bytes());
    let limit = job.step_limit(STEP_LIMIT);
    loop {
        let start = vm.machine().steps;
        let goes_on = |machine: &Machine| !parsers.contains(&machine.registers[0]) || machine.steps == start;
        let stop = vm.run_watched(&mut io, limit, goes_on);
        let machine = vm.machine();
        if !matches!(stop, Stop::Fault(Fault::StepLimit { .. })) || machine.steps >= limit {
            return warnings;
        }
        if let Some(warning) = check_token(&inspector, machine) {
            warnings.push(stream.place_after(io.bytes_read).error(warning));
        }
        // The metacompiler defines a parser of its own, for the numbers in definitions.
        if parsers[1] == of_kernel {
            inspector.refresh(machine);
            let own = inspector.dictionary.matching("number").pop().filter(|word| word.xt > kernel.len());
            parsers[1] = own.map_or(of_kernel, |word| word.xt as u16);
        }
    }
}

fn check_token(inspector: &Inspector, machine: &Machine) -> Option<String> {
    let (line, offset) = inspector.dictionary.input(machine)?;
    let token = line[offset..].split(|&byte| byte <= b' ').next()?;
    too_wide(&String::from_utf8_lossy(token), inspector.dictionary.variable(machine, "base")?)
}

/// Whether the text has what would be too wide. That is rare, and so spares most builds the second run.
pub fn may_have_wide_number(stream: &Stream) -> bool {
    const LEAST_DIGITS: usize = 5;
    let mut base = 10;
    let tokens = (0..stream.lines().len()).flat_map(|index| stream.tokens(index));
    // A string counts too, since it may be evaluated.
    for word in tokens.filter(|token| !token.is_comment()).flat_map(|token| token.text.split([' ', '"'])) {
        if word.eq_ignore_ascii_case("hex") {
            base = 16;
        } else if word.eq_ignore_ascii_case("decimal") {
            base = 10;
        } else if word.len() >= LEAST_DIGITS && too_wide(word, base).is_some() {
            return true;
        }
    }
    false
}
