//! What the debugger shows at a stop.

use super::{Answer, Debugger};
use crate::image::Role;
use crate::image::{Word, printable};
use std::fmt::Write;

/// Lines of a listing that are shown on each side of the current one.
const WINDOW: usize = 4;

impl Debugger {
    pub(super) fn position(&mut self) -> String {
        if self.inspector.dictionary.words.is_empty() {
            let registers = self.runner.machine().registers.map(|value| format!("{value:04X}"));
            return format!(
                "{}registers  {}\n",
                self.instructions(self.runner.machine().registers[0], 1),
                registers.join(" ")
            );
        }
        let mut text = self.source();
        let (machine, inspector) = (self.runner.machine(), &self.inspector);
        let (pc, ip) = (machine.registers[0], self.register(Role::Ip));
        let called_from = inspector.thread_at(ip).filter(|_| machine.cell(ip.wrapping_sub(2)) == pc);
        text += &match (called_from, inspector.dictionary.word_at(pc.into())) {
            (Some(caller), _) => self.listing(caller, usize::from(ip) - 2, WINDOW),
            (None, Some(word)) => self.listing(word, pc.into(), WINDOW),
            (None, None) => self.instructions(pc, 1),
        };
        _ = writeln!(text, "data    {}", inspector.data_stack(machine));
        _ = writeln!(text, "return  {}", inspector.return_stack(machine, false));
        text
    }

    /// The input line, with the name last read marked.
    fn source(&mut self) -> String {
        let machine = self.runner.machine();
        let Some((line, offset)) = self.inspector.source(machine) else { return "token   none yet\n".into() };
        let is_compiling = self.inspector.variable(machine, "state").is_some_and(|state| state != 0);
        let place = self.runner.place().map(|place| format!(", {place}"));

        let shown = |bytes: &[u8]| printable(&bytes.iter().map(|&c| c.max(b' ')).collect::<Vec<_>>());
        let token = shown(line[offset..].split(|&c| c <= b' ').next().unwrap_or_default());
        let mode = if is_compiling { "compiling" } else { "interpreting" };
        let (indent, marks) =
            (" ".repeat(shown(&line[..offset]).chars().count()), "^".repeat(token.chars().count()));
        format!(
            "token   {token}  ({mode}{})\n        {}\n        {indent}{marks}\n",
            place.unwrap_or_default(),
            shown(&line)
        )
    }

    fn listing(&self, word: &Word, current: usize, window: usize) -> String {
        let lines = self.inspector.dictionary.listing(word);
        let marked = lines.iter().position(|line| line.extent.contains(&current));
        let mut text = String::new();
        for (index, line) in lines.iter().enumerate() {
            let distance = index.abs_diff(marked.unwrap_or(0));
            if index == 0 || distance <= window {
                _ = writeln!(
                    text,
                    "{} ${:04X}  {}",
                    if marked == Some(index) { "=>" } else { "  " },
                    line.extent.start,
                    line.text
                );
            } else if distance - 1 == window {
                text.push_str("              ...\n");
            }
        }
        text
    }

    pub(super) fn disassemble(&self, place: &str) -> Answer {
        let (machine, dictionary) = (self.runner.machine(), &self.inspector.dictionary);
        let (pc, ip) = (machine.registers[0], self.register(Role::Ip));
        let running = self.inspector.thread_at(ip).filter(|_| self.inspector.entering(machine).is_some());
        let word = match place {
            "" => running.or(dictionary.word_at(pc.into())),
            _ => dictionary.matching(place).pop(),
        };
        Ok(match word {
            Some(word) if running.is_some_and(|running| running.xt == word.xt) => {
                self.listing(word, usize::from(ip) - 2, usize::MAX)
            }
            Some(word) => self.listing(word, pc.into(), usize::MAX),
            None if place.is_empty() => self.instructions(pc, 10),
            None => self.instructions(self.cell_address(place)?, 10),
        })
    }

    pub(super) fn backtrace(&self) -> String {
        let (machine, dictionary) = (self.runner.machine(), &self.inspector.dictionary);
        let pc = machine.registers[0];
        let mut text = format!("#0  ${pc:04X}  {}\n", dictionary.symbol(pc));
        for (depth, (word, address)) in self.inspector.call_chain(machine).into_iter().enumerate() {
            _ = writeln!(text, "#{:<2} ${address:04X}  {}", depth + 1, word.label);
        }
        text
    }
}
