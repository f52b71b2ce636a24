//! What `diff --cost` prints.

use super::render::{BOLD, RED, code, paint, prose};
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
    writeln!(out, "| work | before | after | change | where |\n| --- | ---: | ---: | ---: | --- |")?;
    for cost in costs {
        let words = cost.words.iter().map(|word| format!("{} {:+}", code(&word.label), word.delta));
        let flag = cost.flag.as_ref().map(|flag| format!("**Not comparable:** {}", prose(flag)));
        let notes: Vec<String> = flag.into_iter().chain(words).collect();
        writeln!(
            out,
            "| {} | {} | {} | {} | {} |",
            prose(&cost.work),
            cost.old,
            cost.new,
            change(cost),
            notes.join(", ")
        )?;
    }
    Ok(())
}

fn change(cost: &Cost) -> String {
    if cost.delta == 0 {
        return "the same".into();
    }
    format!("{:+}, {:+.2}%", cost.delta, 100.0 * cost.delta as f64 / cost.old.max(1) as f64)
}
