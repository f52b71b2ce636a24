//! The lines of a rebase's todo list.

/// Makes git hand a rebase back to this tool. A `break` can have no comment by which to know it again.
pub const PAUSE: &str = "exec false # bootstrap resolve pauses here";

#[derive(Clone, Copy)]
pub struct TodoLine<'a>(pub &'a str);

impl<'a> TodoLine<'a> {
    fn word(self, index: usize) -> &'a str {
        self.0.split_whitespace().nth(index).unwrap_or_default()
    }

    pub fn is_pause(self) -> bool {
        self.0 == PAUSE
    }

    /// Whether it is a command, and not a comment or an empty line.
    fn is_command(self) -> bool {
        self.word(0).starts_with(|c: char| c.is_ascii_lowercase())
    }

    pub fn is_edit(self) -> bool {
        matches!(self.word(0), "e" | "edit")
    }

    pub fn is_reword(self) -> bool {
        matches!(self.word(0), "r" | "reword")
    }

    pub fn is_merge(self) -> bool {
        matches!(self.word(0), "m" | "merge")
    }

    /// Whether it adds to the commit before it.
    pub fn is_squash(self) -> bool {
        matches!(self.word(0), "s" | "squash" | "f" | "fixup")
    }

    pub fn is_break_or_exec(self) -> bool {
        matches!(self.word(0), "b" | "break" | "x" | "exec")
    }

    fn is_drop(self) -> bool {
        matches!(self.word(0), "d" | "drop" | "noop")
    }

    fn makes_commit(self) -> bool {
        let is_pick = matches!(self.word(0), "p" | "pick");
        is_pick || self.is_reword() || self.is_edit() || self.is_squash() || self.is_merge()
    }

    /// Whether its whole point is the editor. A `squash` has a message without one.
    fn needs_editor(self) -> bool {
        self.is_reword() || self.word(1) == "-c" && self.makes_commit()
    }

    /// Returns the commit that it applies, as the line spells it.
    pub fn commit(self) -> &'a str {
        self.word(if self.word(1).starts_with('-') { 2 } else { 1 })
    }
}

fn commands(todo: &str) -> impl Iterator<Item = TodoLine<'_>> {
    todo.lines().map(TodoLine).filter(|line| line.is_command() && !line.is_drop())
}

pub fn starts_with_squash(todo: &str) -> bool {
    commands(todo).next().is_some_and(TodoLine::is_squash)
}

/// Whether the first command needs the editor, or a squash that belongs to it does.
pub fn starts_with_editor(todo: &str) -> bool {
    let mut commands = commands(todo);
    commands.next().is_some_and(TodoLine::needs_editor)
        || commands.take_while(|line| line.is_squash()).any(TodoLine::needs_editor)
}

/// Returns the list with a pause after its first commit, or before that if it needs an editor and may have none.
/// Squashes stay with their commit, since git finishes a message at the last of them.
pub fn with_pause(todo: &str, may_edit: bool) -> String {
    if commands(todo).next().is_none() {
        return todo.into();
    }
    let mut rest = todo;
    let mut has_commit = false;
    for text in todo.split_inclusive('\n') {
        let line = TodoLine(text);
        let starts_step = line.is_command() && !line.is_squash() && !line.is_drop();
        if starts_step && (has_commit || !may_edit && starts_with_editor(rest)) {
            break;
        }
        has_commit |= line.makes_commit();
        rest = &rest[text.len()..];
    }
    format!("{}\n{PAUSE}\n{rest}", todo[..todo.len() - rest.len()].trim_end()).trim_start().into()
}

pub fn without_pause(todo: &str) -> String {
    todo.replace(&format!("{PAUSE}\n"), "")
}
