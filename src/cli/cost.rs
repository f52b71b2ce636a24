//! What `diff --cost` prints.

use super::markdown::Column::{Number, Text};
use super::markdown::{code, heading, prose, row};
use super::render::{BOLD, RED, paint};
use crate::history::Cost;
use std::io::{self, Write};

pub fn text(out: &mut dyn Write, costs: &[Cost]) -> io::Result<()> {
    for cost in costs {
        writeln!(
            out,
            "{}: {} -> {} instructions ({})",
            paint(BOLD, &cost.work),
            cost.old,
            cost.new,
            change(cost)
        )?;
        if let Some(flag) = &cost.flag {
            writeln!(out, "  {} {flag}", paint(RED, "not comparable:"))?;
        }
        for word in &cost.words {
            writeln!(out, "  {:>+11}  {}  {} -> {}", word.delta, word.label, word.old, word.new)?;
        }
    }
    Ok(())
}

pub fn markdown(out: &mut dyn Write, costs: &[Cost]) -> io::Result<()> {
    writeln!(out, "### Cost in instructions\n")?;
    let columns = [Text("work"), Number("before"), Number("after"), Number("change"), Text("where")];
    write!(out, "{}", heading(&columns))?;
    for cost in costs {
        let words = cost.words.iter().map(|word| format!("{} {:+}", code(&word.label), word.delta));
        let flag = cost.flag.as_ref().map(|flag| format!("**Not comparable:** {}", prose(flag)));
        let notes: Vec<String> = flag.into_iter().chain(words).collect();
        let cells =
            [prose(&cost.work), cost.old.to_string(), cost.new.to_string(), change(cost), notes.join(", ")];
        write!(out, "{}", row(&cells))?;
    }
    Ok(())
}

fn change(cost: &Cost) -> String {
    if cost.delta == 0 {
        return "the same".into();
    }
    format!("{:+}, {:+.2}%", cost.delta, 100.0 * cost.delta as f64 / cost.old.max(1) as f64)
}
