//! The docs that follow from the sources, and the rules that the sources keep.

use crate::common::*;
use std::collections::BTreeSet;
use std::fs;

const DEFINERS: &str = "inline : code macro constant 2constant fconstant variable 2variable value create defer \
                        service monadic dyadic scratch vocabulary synonym";
const QUOTING: &str = "postpone ' ['] [char] hook defers pass-on key directive spare-directive stands-in header, offer comment-word";

const HEADER: &str = "| word | stack | what it does |\n| --- | --- | --- |\n";

struct Definition {
    is_private: bool,
    name: String,
    stack: Option<String>,
    phrase: String,
}

fn read(path: &str) -> String {
    fs::read_to_string(own(path)).unwrap()
}

/// The words that a file defines outside other definitions.
fn definitions(path: &str) -> Vec<Definition> {
    let among = |list: &str, word: &str| list.split_whitespace().any(|each| each == word);
    let mut found = Vec::new();
    let (mut inside, mut is_private) = (false, false);
    let lists_names = |line: &str| {
        ["host-words ", "syntax-words ", "absent ", "unlist "].iter().any(|word| line.starts_with(word))
    };
    for line in read(path).lines().filter(|line| !lists_names(line)) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let mut at = 0;
        while let Some(&word) = words.get(at).filter(|word| **word != "\\") {
            if word == "(" {
                at += words[at..].iter().position(|word| word.ends_with(')')).unwrap_or(0);
            } else if among(QUOTING, word) {
                at += 1;
            } else if inside && word.ends_with('"') {
                at += 1 + words[at + 1..].iter().position(|word| word.ends_with('"')).unwrap_or(0);
            } else if inside {
                inside = word != ";" && word != "end-code";
            } else if ["private", "public"].contains(&word) {
                is_private = word == "private";
            } else if word == ":noname" {
                inside = true;
            } else if among(DEFINERS, word) {
                inside = [":", "code", "macro", "inline"].contains(&word);
                let name = words[at + 1];
                at += if word == "synonym" { 2 } else { 1 };
                found.push(Definition { is_private, ..describe(name, &words[at + 1..]) });
            }
            at += 1;
        }
    }
    found
}

fn describe(name: &str, rest: &[&str]) -> Definition {
    let comment = rest.iter().rposition(|word| *word == "\\").map_or(&[][..], |at| &rest[at + 1..]);
    let holder = [rest, comment].into_iter().find(|words| words.first() == Some(&"("));
    let stack = holder.and_then(|words| {
        let end = words.windows(2).position(|pair| pair[0] == ")" && pair[1] != "(");
        Some(words[..=end.or(words.iter().rposition(|word| *word == ")"))?].join(" "))
    });
    Definition { is_private: false, name: name.into(), stack, phrase: comment.join(" ") }
}

/// The files that a table of contents requires, in order, and those that they require.
fn chapters(path: &str) -> Vec<String> {
    let folder = path.rsplit_once('/').unwrap().0;
    if path.ends_with("facts.fs") {
        return Vec::new();
    }
    let text = read(path);
    let required = text.lines().filter_map(|line| line.strip_prefix("require "));
    let required = required.flat_map(|name| chapters(&format!("{folder}/{name}").replace("system/../", "")));
    [path.to_string()].into_iter().chain(required).collect()
}

fn glossary() -> String {
    let listed = Folder::empty()
        .run(&["run", "--image", &own(SYSTEM), "-e", "words also assembler words"])
        .exits(0)
        .out;
    let visible: BTreeSet<&str> = listed.split_whitespace().collect();
    let libraries =
        Folder::empty().shell(&format!("cd '{}' && find lib -name '*.fs' | LC_ALL=C sort", own("")));
    let libraries = libraries.out.lines().map(String::from);
    let span = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let prose =
        |text: &str| text.replace('*', "\\*").replace('<', "\\<").replace('|', "\\|").replace('[', "\\[");
    let help = |name: &str| Folder::empty().forth(&format!("help {name}")).exits(0).out;
    let mut glossary = format!(
        "# Glossary\n\n\
         This page lists the words of the system by topic, then those of the libraries, and last the rest, which are mostly\n\
         the kernel's inner parts. At the prompt, `help WORD` shows one entry with an example, and `help TOPIC` shows one table.\n\
         [The language](language.md#what-stays) says which words you can rely on.\n\n\
         ## Notation\n\n```text\n{}```\n",
        help("notation")
    );
    let mut in_topics = BTreeSet::new();
    for topic in help("")
        .lines()
        .filter(|line| line.starts_with("  "))
        .filter_map(|line| line.split_whitespace().next())
    {
        let listing = help(topic);
        let (title, rows) = listing.split_once('\n').unwrap();
        glossary += &format!("\n## {title}\n\nAt the prompt: `help {topic}`\n\n{HEADER}");
        for row in rows.lines() {
            let (name, rest) = row.split_once(' ').unwrap();
            let (stack, phrase) = rest.split_once(")  ").unwrap();
            glossary += &format!("| {} | {} | {} |\n", span(name), span(&format!("{stack})")), prose(phrase));
            in_topics.insert((name.to_string(), phrase.ends_with("(require compat.fs)")));
        }
    }
    let mut without_phrase = Vec::new();
    for path in libraries.chain(chapters("stage0/kernel.fs")).chain(chapters("stage0/bootstrap.fs")) {
        let is_listed = |word: &Definition| match path.starts_with("lib/") {
            true => {
                !word.phrase.is_empty() && !word.is_private && !in_topics.contains(&(word.name.clone(), true))
            }
            false => visible.contains(word.name.as_str()) && !in_topics.contains(&(word.name.clone(), false)),
        };
        let row = |word: Definition| {
            if word.phrase.is_empty() {
                without_phrase.push(format!("{path}: {}", word.name));
            }
            format!(
                "| {} | {} | {} |\n",
                span(&word.name),
                span(&word.stack.unwrap_or_default()),
                prose(&word.phrase)
            )
        };
        let rows: String = definitions(&path).into_iter().filter(is_listed).map(row).collect();
        if !rows.is_empty() {
            glossary += &format!("\n## [{path}](../{path})\n\n{HEADER}{rows}");
        }
    }
    let missing: Vec<_> =
        visible.iter().filter(|name| !glossary.contains(&format!("| {} |", span(name)))).collect();
    assert!(missing.is_empty(), "{missing:?}");
    assert!(without_phrase.is_empty(), "{without_phrase:?}");
    glossary
}

#[test]
fn the_glossary_is_up_to_date() {
    if std::env::var_os("WRITE_GLOSSARY").is_some() {
        fs::write(own("docs/glossary.md"), glossary()).unwrap();
    }
    assert!(read("docs/glossary.md") == glossary(), "run scripts/glossary.sh");
}

#[test]
fn every_forth_word_has_a_stack_comment() {
    let files = Folder::empty()
        .shell(&format!(
            "cd '{}' && find stage0 lib examples ports template -name node_modules -prune -o -name '*.fs' -print",
            own("")
        ))
        .out;
    let lacking = |path: &str| -> Vec<String> {
        definitions(path)
            .into_iter()
            .filter(|word| word.stack.is_none())
            .map(|word| format!("{path}: {}", word.name))
            .collect()
    };
    assert_eq!(files.lines().flat_map(lacking).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_reader_offers_each_word_of_the_documented_contract() {
    let design = read("docs/design.md");
    let contract: BTreeSet<&str> =
        design.split("```contract").nth(1).unwrap().split("```").next().unwrap().split_whitespace().collect();
    assert!(contract.len() <= 96);

    let project = Folder::project();
    let ticks: String = contract.iter().map(|word| format!("' {word} drop\n")).collect();
    project.write("stage0/hosts/reader.fs", project.text("stage0/hosts/reader.fs") + &ticks);
    project.run(&["all"]).exits(0);
}

/// Whether a line of a page fits one that was printed. Numbers may differ, and `…` stands for the rest.
fn fits(shown: &str, printed: &str) -> bool {
    let bare = |line: &str| line.replace(|c: char| c.is_ascii_digit(), "");
    match shown.strip_suffix('…') {
        Some(start) => bare(printed).starts_with(bare(start).trim_end()),
        None => bare(printed).trim_end() == bare(shown).trim_end(),
    }
}

/// Runs the commands of a page's `console` blocks in one folder. Each must print the lines shown, in that order.
fn follow(page: &str) -> Folder {
    let text = read(page);
    let folder = Folder::empty();
    let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let entries: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!entries.is_empty());
    for entry in entries {
        let length = 1 + entry.lines().skip(1).take_while(|line| line.starts_with('>')).count();
        let unmarked = |line| if line == ">" { "" } else { str::strip_prefix(line, "> ").unwrap_or(line) };
        let command: Vec<_> = entry.lines().take(length).map(unmarked).collect();
        let identity = "export GIT_AUTHOR_NAME=test GIT_COMMITTER_NAME=test EMAIL=test@example.com";
        let clone = format!("FORTHSTRAP='{}'", own(""));
        let outcome = folder.shell(&format!("{identity} {clone}; exec 2>&1\n{}", command.join("\n")));
        let mut printed = outcome.out.lines();
        for shown in entry.lines().skip(length) {
            assert!(printed.any(|line| fits(shown, line)), "no {shown:?} in:\n{}", outcome.out);
        }
        assert!(outcome.status == 0 || entry.lines().count() > length, "{command:?}: {}", outcome.out);
    }
    folder
}

#[test]
fn the_worked_program_goes_as_its_page_says_and_is_the_example() {
    let folder = follow("docs/program.md");
    for name in ["amounts.fs", "tests.fs", "total.fs", "total"] {
        assert_eq!(folder.text(name), read(&format!("examples/total/{name}")));
    }
    let total = |input: &str| folder.shell(&format!("printf '{input}' | dist/total"));
    total("1\\r\\n 2").exits(0).prints("3\n");
    total("2147483647\\n1\\n").exits(1).complains("too large").prints("");
    total(&"1".repeat(200)).exits(1).complains("too long");
}

#[test]
fn the_worked_change_goes_as_its_page_says() {
    follow("docs/kernel.md");
}

#[test]
fn the_hunt_for_a_stray_store_goes_as_its_page_says() {
    follow("docs/debugging.md");
}

#[test]
fn a_programs_tests_go_as_their_page_says() {
    follow("docs/testing.md");
}

#[test]
fn the_worked_rebase_goes_as_its_page_says() {
    follow("docs/branches.md");
}

#[test]
fn every_step_of_the_tutorial_goes_as_its_page_says() {
    follow("docs/tutorial.md");
}

#[test]
fn a_check_goes_as_its_page_says() {
    follow("docs/check.md");
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    let pages = Folder::empty().shell(&format!("cd '{}' && ls README.md docs/*.md", own(""))).out;
    assert!(pages.lines().count() <= 1 + 19, "the manual is to stay short");
    let anchor = |heading: &str| {
        let text = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        text.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages.lines().filter(|page| *page != "docs/glossary.md") {
        let folder = if page.starts_with("docs/") { "docs/" } else { "" };
        for link in read(page).split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() { page.into() } else { format!("{folder}{file}") };
            assert!(fs::exists(own(&path)).unwrap(), "{page}: {link}");
            let has_part = || read(&path).lines().any(|line| line.starts_with('#') && anchor(line) == part);
            assert!(part.is_empty() || has_part(), "{page}: {link}");
        }
    }
}
