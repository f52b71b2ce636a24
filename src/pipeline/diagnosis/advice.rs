//! Why a name cannot be used where a source uses it, and what to write instead.

use crate::pipeline::streams::{KERNEL_SOURCES, SYSTEM_SOURCES};
use crate::pipeline::{Sources, Stage};
use crate::source::{
    Definition, Diagnostic, Mistake, Place, SourceLine, Stream, Unfinished, definitions, nearest, too_wide,
};

pub fn advice(sources: &Sources, stage: Stage, error: &Diagnostic) -> Option<String> {
    if error.kind == Mistake::NoImage {
        let [.., kernel] = KERNEL_SOURCES;
        let [.., system] = SYSTEM_SOURCES;
        let (file, word) =
            if stage == Stage::System { (system, "finish-system") } else { (kernel, "save-kernel") };
        return Some(format!(
            "the run must come to {file}, and that must write the image to block 0, as {word} does"
        ));
    }
    let place = error.place.as_ref()?;
    let Some(name) = error.kind.name().map(str::to_ascii_lowercase) else {
        return left_open(sources.stream(stage), place);
    };
    let is_on_host = matches!(error.kind, Mistake::UndefinedOnHost(_));
    if ["<<<<<<<", "=======", ">>>>>>>"].contains(&name.as_str()) {
        return Some(
            "that is a conflict marker of a merge: keep the lines that you want, and remove the markers"
                .into(),
        );
    }
    let is_single = !name.ends_with('.');
    if is_single && too_wide(&name, 10).is_some()
        || is_single && too_wide(&name, 16).is_some() && name.starts_with(|c: char| c.is_ascii_digit())
    {
        return Some(format!(
            "if {name} is a number, it does not fit in 16 bits: make it smaller, or store it as two cells"
        ));
    }
    let stream = sources.stream(stage);
    let is_ours = |word: &Definition| stage == Stage::System || is_kernel_source(&word.place);
    let own: Vec<Definition> = definitions(stream).into_iter().filter(is_ours).collect();
    let at = stream.lines().iter().position(|line| line.place == *place)?;
    let namesake = own.iter().find(|word| word.name == name);
    let in_system = || definitions(&sources.system).into_iter().find(|word| word.name == name);

    // A `:` that is compiled leaves the name after it to be looked up.
    let mut names = stream.names(at);
    let is_named_here = [":", &name].iter().all(|text| names.next().is_some_and(|token| token.is(text)));
    if let Some(open) =
        own.iter().find(|word| is_named_here && word.lines.start < at && word.lines.contains(&at))
    {
        return Some(format!("{} has no ; ({})", open.name, open.place));
    }
    Some(match namesake {
        Some(word) if word.lines.contains(&at) && word.definer == ":" && !is_on_host => {
            format!("{name} cannot be found until its definition ends: write recurse")
        }
        Some(word) if word.lines.start > at => {
            format!("{name} is defined further down, at {}: move one of them, or use defer", word.place)
        }
        Some(word) if is_on_host => format!(
            "{name} is a word of the kernel ({}), which does not run while it is being built. Between \
             definitions and in a macro the host runs: use {name} inside a : definition, or write a macro that does its work",
            word.place
        ),
        _ => match in_system() {
            Some(word) if stage != Stage::System => format!(
                "{name} belongs to the system ({}), which is built after the kernel: \
                 define it above this line, or move your word to stage0/system/",
                word.place
            ),
            _ => {
                let above = own.iter().filter(|word| word.lines.start < at).map(|word| word.name.as_str());
                format!("did you mean {}?", nearest(&name, above)?)
            }
        },
    })
}

/// Returns the control word that does not fit, if the first such word of its definition is on this line.
fn left_open(stream: &Stream, place: &Place) -> Option<String> {
    let at = stream.lines().iter().position(|line| line.place == *place)?;
    let word = definitions(stream).into_iter().rfind(|word| word.has_body() && word.lines.contains(&at))?;
    let lines: Vec<_> = (word.lines.start..=at).map(|index| SourceLine::of(stream, index)).collect();
    let (mark, mistake) = Unfinished::find(&lines, &word.name, usize::MAX)?.first_mismatch(&|_| false)?;
    (mark.line.place == *place).then_some(mistake.cause)
}

/// Whether a place is in the kernel's own source, and not in the metacompiler's or a host's.
pub fn is_kernel_source(place: &Place) -> bool {
    !["stage0/metacompiler", "stage0/hosts/"].iter().any(|folder| place.file.starts_with(folder))
}
