//! The page: its modules, a project, and the tool's own tables, in one file.

use crate::hosts::STEP_LIMIT;
use crate::hosts::grown::{SEED_LETTERS, SEED_PRELUDE, SEED_STEP_LIMIT};
use crate::image::format::*;
use crate::image::{Dictionary, Image, MNEMONICS, Registers};
use crate::pipeline::streams::{KERNEL_SOURCES, SYSTEM_SOURCES};
use crate::runtime::{ANNOUNCEMENT, MAX_DEFINITION_LINES, SERVICE_BLOCK, Throw, service_names};
use crate::source::{
    BUILTIN, CHARACTERS_PER_SLIP, CLOSERS, CONTROL_WORDS, GUIDE, GUIDED_FOLDERS, MAX_LINE, MAX_SLIPS,
    MAX_SUGGESTED, OPAQUE_WORDS, TUTORIAL_CHAPTERS, WORD_CLASSES, builtin, hints, libraries_by_word,
};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

const FOLDER: &str = "ports/web/";
/// What a program on the page can load. `tester.fs` shares a file with the harness.
const OFFERED: [&str; 3] = ["lib/", "examples/", "tests/forth/harness/results.fs"];
/// Stands for `./` in an import, since a module in a data URL has no folder.
const PACKAGE: &str = "forthstrap/";
/// The one service that only the page has, which `ports/web/show.fs` asks for.
const SHOW_CANVAS: (u16, &str) = (80, "ShowCanvas");

pub struct Page {
    pub kernel: Image,
    pub system: Image,
    pub program: Option<PageProgram>,
    pub seed: Image,
    pub sources: BTreeMap<String, String>,
    pub sums: BTreeMap<String, String>,
}

/// The program that was named to `export`. Its paths are those that the page knows its files by.
pub struct PageProgram {
    /// The system without the program, on which Run loads it anew.
    pub system: Image,
    pub path: String,
    /// The files that were named before it.
    pub earlier: Vec<String>,
    /// The code that runs after it: that of `-e`, and then the main word.
    pub later: Vec<String>,
    pub current_folder: String,
    pub files: BTreeMap<String, String>,
}

impl Page {
    pub fn html(self) -> String {
        let modules = BUILTIN.iter().filter_map(|(path, bytes)| {
            let name = path.strip_prefix(FOLDER).filter(|name| name.ends_with(".js"))?;
            let code = String::from_utf8_lossy(bytes).replace(" from './", &format!(" from '{PACKAGE}"));
            Some((format!("{PACKAGE}{name}"), data_url(&code)))
        });
        let modules: BTreeMap<_, _> = modules.collect();
        // Named all at once, they load side by side and not a level at a time.
        let imports: String = modules.keys().map(|name| format!("import '{name}';")).collect();
        let modules = json!({ "imports": modules });
        // The project comes last, so that nothing in it is taken for a place to fill.
        text("page.html")
            .replacen(
                "{{style}}",
                &["theme.css", "views.css", "lesson.css", "phone.css"].map(text).concat(),
                1,
            )
            .replacen("{{imports}}", &imports, 1)
            .replacen("{{modules}}", &in_script(&modules), 1)
            .replacen("{{project}}", &in_script(&self.project()), 1)
    }

    fn project(self) -> Value {
        let is_offered = |path: &str| {
            OFFERED.iter().any(|start| path.starts_with(start)) && !path.starts_with(TUTORIAL_CHAPTERS)
        };
        let offered = BUILTIN.iter().filter(|(path, _)| is_offered(path)).map(|&(path, bytes)| {
            let addition = match path {
                "lib/pixels.fs" => text("show.fs"),
                "lib/sixels.fs" => "synonym show-sixel show\n".into(),
                _ => String::new(),
            };
            (path.to_string(), String::from_utf8_lossy(bytes).into_owned() + &addition)
        });
        let mut files: BTreeMap<_, _> = offered.chain(self.sources).collect();
        let mut program = Value::Null;
        if let Some(PageProgram { system, path, earlier, later, current_folder, files: own }) = self.program {
            files.extend(own);
            let system = BASE64_STANDARD.encode(&*system);
            program = json!({ "system": system, "path": path, "earlier": earlier, "later": later, "currentFolder": current_folder });
        }
        let throws = Throw::KNOWN.iter();
        let flags = |shift: u8| (0..8).map(move |number: u8| number << shift);
        let dictionary = Dictionary::read_or_bare(&self.system);
        let public: BTreeSet<String> =
            dictionary.public_words().map(|word| dictionary.name_text(word)).collect();
        let names = dictionary.words.iter().map(|word| dictionary.name_text(word));
        let private: Vec<String> =
            names.filter(|name| !public.contains(name) && !name.contains(' ')).collect();
        json!({
            "kernel": BASE64_STANDARD.encode(&*self.kernel),
            "system": BASE64_STANDARD.encode(&*self.system),
            "seed": BASE64_STANDARD.encode(&*self.seed),
            "files": files,
            "program": program,
            "streams": { "kernel": KERNEL_SOURCES, "system": SYSTEM_SOURCES, "letters": SEED_LETTERS, "seed": SEED_PRELUDE },
            "sums": self.sums,
            "services": service_names().chain([SHOW_CANVAS]).map(|(number, name)| (name, number)).collect::<BTreeMap<_, _>>(),
            "throws": throws.clone().map(|(throw, name, _)| (name, throw.0)).collect::<BTreeMap<_, _>>(),
            "errors": throws.map(|(throw, _, text)| (throw.0.to_string(), text)).collect::<BTreeMap<_, _>>(),
            "libraries": libraries_by_word(),
            "guide": *GUIDE,
            "guidedFolders": GUIDED_FOLDERS,
            "privateNames": private.join(" "),
            "classes": WORD_CLASSES.into_iter().collect::<BTreeMap<_, _>>(),
            "hints": hints::ALL.iter().copied().collect::<BTreeMap<_, _>>(),
            "shapes": { "names": hints::NAME_SHAPES, "infix": hints::INFIX_SHAPE, "zeroWidth": hints::ZERO_WIDTH },
            "structure": { "words": CONTROL_WORDS, "closers": BTreeMap::from(CLOSERS), "opaque": OPAQUE_WORDS },
            "slips": { "charactersPer": CHARACTERS_PER_SLIP, "most": MAX_SLIPS, "suggested": MAX_SUGGESTED },
            "limits": { "line": MAX_LINE, "definition": MAX_DEFINITION_LINES, "build": STEP_LIMIT, "seed": SEED_STEP_LIMIT },
            "format": {
                "version": VERSION_CELL, "end": END_CELL, "latest": LATEST_CELL, "buckets": BUCKET_COUNT_CELL, "tables": TABLES,
                "length": LENGTH_FIELD, "flags": FLAGS_FIELD, "link": LINK_FIELD,
                "thread": THREAD_FIELD, "value": VALUE_FIELD, "body": BODY_FIELD,
                "immediate": IMMEDIATE_BIT, "kindShift": KIND_SHIFT, "operandShift": OPERAND_SHIFT,
                "serviceBlock": SERVICE_BLOCK, "announcement": ANNOUNCEMENT,
            },
            "names": {
                "mnemonics": MNEMONICS,
                "registers": (0..16).map(|number| Registers::default().name(number).to_string()).collect::<Vec<_>>(),
                "kinds": flags(KIND_SHIFT).map(|flags| format!("{:?}", Kind::of(flags))).collect::<Vec<_>>(),
                "operands": flags(OPERAND_SHIFT).map(|flags| format!("{:?}", Operand::of(flags))).collect::<Vec<_>>(),
            },
        })
    }
}

fn text(name: &str) -> String {
    String::from_utf8_lossy(builtin(&format!("{FOLDER}{name}")).unwrap_or_default()).into()
}

/// Leaves out the lines of comment, and escapes no more than a URL needs, which compresses far better than base64.
fn data_url(code: &str) -> String {
    let is_comment =
        |line: &str| ["//", "/**", "* ", "*/"].iter().any(|start| line.starts_with(start)) || line == "*";
    let code = code.lines().map(str::trim).filter(|line| !is_comment(line)).collect::<Vec<_>>().join("\n");
    let escaped = code.replace('%', "%25").replace('#', "%23").replace('?', "%3F").replace('\n', "%0A");
    format!("data:text/javascript;charset=utf-8,{escaped}")
}

/// Returns JSON for a script element. With no `<` left in it, no text can end its element or start a comment.
fn in_script(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
