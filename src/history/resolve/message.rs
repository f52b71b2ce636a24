//! The list of conflicts that git adds to a message when it stops.

/// A message in three parts, which together are the whole.
struct Parts<'a> {
    own: &'a str,
    heading: &'a str,
    /// A line for each file: what starts a comment, a tab and the path.
    files: &'a str,
}

const HEADING_END: &str = " Conflicts:\n";
const SCISSORS: &str = "------------------------ >8 ------------------------";

/// What starts a comment is read from the heading, since several settings choose it.
fn split(message: &str) -> Option<Parts<'_>> {
    let (before, files) = message.rsplit_once(HEADING_END)?;
    let (mut own, comment) = before.rsplit_once('\n')?;
    if !files.lines().all(|line| line.starts_with(&format!("{comment}\t"))) {
        return None;
    }
    if own.ends_with(comment) {
        own = own.rsplit_once(&format!("\n{comment} {SCISSORS}\n")).map_or(own, |(own, _)| own);
    }
    Some(Parts { own, heading: &message[own.len()..message.len() - files.len()], files })
}

pub fn without_conflicts(message: &str) -> &str {
    split(message).map_or(message, |parts| parts.own)
}

/// Returns the message with some files left out of its list.
pub fn without_files(message: &str, is_left_out: impl Fn(&str) -> bool) -> String {
    let Some(Parts { own, heading, files }) = split(message) else { return message.into() };
    let is_kept = |line: &&str| !line.trim_end().split_once('\t').is_some_and(|(_, path)| is_left_out(path));
    let kept: String = files.split_inclusive('\n').filter(is_kept).collect();
    if kept.is_empty() { own.into() } else { [own, heading, &kept].concat() }
}
