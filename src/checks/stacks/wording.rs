//! Puts a fault into words.

use crate::effects::{Comment, Depths, Effect, StackFault};

const ON_PURPOSE: &str = "if that is meant, say so in the comment, as in ( R: x -- )";
const VARIES: &str = "if that is meant, say so in the comment, as in ( -- i*x )";

/// The kind for JSON, the message, and the notes that go under it.
pub fn describe(fault: &StackFault, who: &str, comment: &Comment) -> (&'static str, String, Vec<String>) {
    match fault {
        StackFault::Paths { at, depths, takes } => {
            let start = comment.takes().unwrap_or(*takes);
            let has_floats = depths[0].floats != depths[1].floats;
            let ways = if at.is_some() {
                ["when this test is true", "when it is false"]
            } else {
                ["on one path", "on another"]
            };
            let note = |(way, depth): (&&str, &Depths)| {
                format!("{way}, they meet with {}", holding(start + *depth, has_floats))
            };
            (
                "paths",
                format!("the paths of {who} meet with different depths"),
                ways.iter().zip(depths).map(note).collect(),
            )
        }
        StackFault::Loop { round, returns, .. } => {
            let changes = [(round.data, "item"), (round.floats, "float"), (*returns, "return stack cell")];
            let notes =
                changes.into_iter().filter(|(change, _)| *change != 0).map(|(change, what)| match change {
                    1.. => format!("each round leaves {} more than it found", count(change, what)),
                    _ => format!("each round takes {} away", count(-change, what)),
                });
            let remedy = if *returns == 0 { VARIES } else { ON_PURPOSE };
            (
                "loop",
                format!("a loop in {who} changes the depth each time round"),
                notes.chain([remedy.into()]).collect(),
            )
        }
        StackFault::Comment(effect) => {
            let notes = vec![format!("its code is {effect}: {}", doing(effect))];
            ("comment", format!("{who} does not do what its comment says"), notes)
        }
        StackFault::Returns { cells, .. } => {
            let note = match *cells {
                1.. => format!("it leaves {} there, on top of its return address", count(*cells, "cell")),
                _ => format!("it has taken {} that it did not put there", count(-cells, "cell")),
            };
            (
                "return-stack",
                format!("{who} ends with the return stack unbalanced"),
                vec![note, ON_PURPOSE.into()],
            )
        }
        StackFault::NoUnloop { .. } => (
            "unloop",
            format!("{who} exits from a loop without unloop"),
            vec!["write unloop before it, once for each loop".into()],
        ),
    }
}

fn count(number: i32, what: &str) -> String {
    let plural = if number.abs() == 1 { "" } else { "s" };
    format!("{} {what}{plural}{}", number.abs(), if number < 0 { " too few" } else { "" })
}

fn holding(depths: Depths, has_floats: bool) -> String {
    let items = count(depths.data, "item");
    if has_floats { format!("{items} and {}", count(depths.floats, "float")) } else { items }
}

fn doing(effect: &Effect) -> String {
    let has_floats = effect.has_floats();
    let leaves: Vec<String> =
        effect.outcomes.iter().map(|outcome| holding(effect.takes + outcome.change, has_floats)).collect();
    if leaves.is_empty() {
        return format!("before that it takes {}", holding(effect.takes, has_floats));
    }
    format!("it takes {}, and leaves {}", holding(effect.takes, has_floats), leaves.join(" or "))
}
