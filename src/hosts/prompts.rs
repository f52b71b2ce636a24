//! Folds the prompts of a kernel that answers every line of its source.

use crate::source::Stream;
use std::collections::HashMap;

/// A line that is printed this often is a prompt.
const LEAST_PROMPTS: usize = 10;
/// A kernel that lacks comments complains of every word in them.
const MOST_SHOWN: usize = 30;

/// Returns what a build has printed. If that has a prompt it is left out, and each other line gets its place.
/// `starts` has, for each line of the stream, how much had been printed when the kernel began it.
pub fn folded(printed: Vec<u8>, starts: &[usize], stream: &Stream) -> Vec<u8> {
    let lines = || printed.split_inclusive(|&byte| byte == b'\n');
    let mut counts = HashMap::<&[u8], usize>::new();
    for line in lines().map(<[u8]>::trim_ascii).filter(|line| !line.is_empty()) {
        *counts.entry(line).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|&(line, count)| (count, line));
    // A prompt answers lines one at a time, where a loop prints many for one.
    let answered = starts.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let Some((prompt, count)) = commonest.filter(|&(_, count)| count.min(answered) >= LEAST_PROMPTS) else {
        return printed;
    };
    let mut folded = Vec::new();
    let mut offset = 0;
    let mut others = 0;
    for line in lines() {
        offset += line.len();
        let text = line.trim_ascii();
        if text.is_empty() || text == prompt {
            continue;
        }
        others += 1;
        if others <= MOST_SHOWN {
            let place = stream.place(starts.partition_point(|&start| start < offset).saturating_sub(1));
            folded.extend([format!("{place}: ").as_bytes(), text, b"\n"].concat());
        }
    }
    if others > MOST_SHOWN {
        folded.extend(format!("and {} more\n", others - MOST_SHOWN).as_bytes());
    }
    [&folded[..], b"(the kernel answered \"", prompt, format!("\" to {count} more lines)\n").as_bytes()]
        .concat()
}
