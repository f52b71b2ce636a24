//! The language server, through the protocol and in Neovim.

use crate::common::editor::{Editor, uri};
use crate::common::*;
use serde_json::{Value, json};
use std::path::PathBuf;

fn start(folder: &Folder) -> Editor {
    Editor::start(folder.command(BINARY))
}

fn path(folder: &Folder, name: &str) -> PathBuf {
    folder.path("").canonicalize().unwrap().join(name)
}

fn span(range: &Value) -> String {
    format!("{}:{}-{}", range["start"]["line"], range["start"]["character"], range["end"]["character"])
}

/// Every diagnostic as its file's name, its span and the first line of its message.
fn problems(editor: &mut Editor) -> Vec<String> {
    editor.request("wait", Value::Null);
    let of_file = |(uri, all): (&String, &Value)| -> Vec<String> {
        let name = uri.rsplit('/').next().unwrap();
        let shown = |each: &Value| {
            format!(
                "{name} {} {}",
                span(&each["range"]),
                each["message"].as_str().unwrap().lines().next().unwrap()
            )
        };
        all.as_array().unwrap().iter().map(shown).collect()
    };
    editor.diagnostics.iter().flat_map(of_file).collect()
}

fn place(location: &Value) -> String {
    format!("{} {}", location["uri"].as_str().unwrap().rsplit('/').next().unwrap(), span(&location["range"]))
}

fn each(list: &Value, shown: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap().iter().map(shown).collect()
}

#[test]
fn a_kernels_diagnostics_follow_the_unsaved_text_and_clear_in_every_file() {
    let project = Folder::built();
    let before = project.files(".");
    let file = path(&project, "stage0/kernel/memory.fs");
    let text = project.text("stage0/kernel/memory.fs");
    let mut editor = start(&project);
    editor.open(&file, &text);
    assert_eq!(problems(&mut editor), [""; 0]);
    editor.change(&file, &text.replace("over + swap ;", "over + swop ;"));
    assert_eq!(problems(&mut editor), ["memory.fs 27:49-53 undefined word: swop"]);
    editor.change(&file, &format!("{text}: foo foo ;\n"));
    assert_eq!(problems(&mut editor), ["memory.fs 48:6-9 undefined word: foo"]);
    editor.change(&file, &text.replace("tuck ! cell+ ! ;", "tuck ! 1+ ! ;"));
    let found = problems(&mut editor);
    assert!(
        found
            .iter()
            .any(|each| each.starts_with("memory.fs 25:") && each.contains("2! differs from the last good")),
        "{found:?}"
    );
    assert!(found.iter().any(|each| !each.starts_with("memory.fs")), "{found:?}");
    editor.change(&file, &format!("{text}: lopsided ( a -- b ) if 1 2 else 3 then ;\n"));
    assert_eq!(
        problems(&mut editor),
        ["memory.fs 48:22-24 the paths of lopsided meet with different depths"]
    );
    editor.change(&file, &text);
    assert_eq!(problems(&mut editor), [""; 0]);

    let hover = editor.ask("hover", &file, 27, 4);
    assert_eq!(
        hover["contents"]["value"],
        "bounds ( addr u -- end addr )\nthe limit and the index for a loop over u bytes\n22 bytes, stage0/kernel/memory.fs:28"
    );
    assert_eq!(place(&editor.ask("definition", &file, 27, 50)), "stack.fs 4:5-9");
    assert_eq!(place(&editor.ask("definition", &file, 5, 43)), "conventions.fs 9:2-7");
    assert!(project.files(".") == before);
}

const PROGRAM: &str = "require random.fs\r
: size ( -- n ) 1 ;\r
: old ( 😀 -- n ) drop size ;\r
: size size 2* ;\r
: new ( a b -- n )\r
   size +\r
   * random ;\r
: late ;\r
";

#[test]
fn a_use_leads_to_the_word_that_it_was_compiled_to() {
    let folder = Folder::empty();
    folder.write("my programs/other.fs", "");
    let file = path(&folder, "my programs/a b.fs");
    let mut editor = start(&folder);
    editor.open(&file, PROGRAM);
    assert_eq!(problems(&mut editor), [""; 0]);
    for (line, character, defined) in [(2, 24, 1), (3, 8, 1), (3, 3, 3), (5, 4, 3)] {
        let location = editor.ask("definition", &file, line, character);
        assert_eq!(
            (location["uri"].as_str().unwrap(), span(&location["range"])),
            (&*uri(&file), format!("{defined}:2-6"))
        );
    }
    assert_eq!(
        each(&editor.ask("references", &file, 1, 3), |found| span(&found["range"])),
        ["2:23-27", "3:7-11"]
    );
    assert!(
        editor.ask("hover", &file, 5, 4)["contents"]["value"]
            .as_str()
            .unwrap()
            .starts_with("size ( -- x )\n")
    );

    let library = editor.ask("definition", &file, 6, 6);
    let text =
        std::fs::read_to_string(library["uri"].as_str().unwrap().strip_prefix("file://").unwrap()).unwrap();
    assert!(
        text.lines()
            .nth(library["range"]["start"]["line"].as_u64().unwrap() as usize)
            .unwrap()
            .starts_with(": random ")
    );

    let label = |item: &Value| item["label"].as_str().unwrap().to_string();
    let names = each(&editor.ask("completion", &file, 5, 4), label);
    for (name, is_offered) in [
        ("old", true),
        ("dup", true),
        ("random", true),
        ("late", false),
        ("last-seed", false),
        ("macro", false),
    ] {
        assert_eq!(names.iter().any(|each| each == name), is_offered, "{name}");
    }
    let symbols = each(&editor.ask("documentSymbol", &file, 0, 0), |symbol| {
        format!("{} {}", symbol["name"], symbol["range"]["end"]["line"])
    });
    assert_eq!(symbols, ["\"size\" 1", "\"old\" 2", "\"size\" 3", "\"new\" 6", "\"late\" 7"]);
    let hints = each(&editor.ask("inlayHint", &file, 6, 0), |hint| {
        format!("{} {}", hint["position"]["line"], label(hint))
    });
    assert_eq!(hints, ["1 <1>", "2 <1>", "3 <1>", "4 <2>", "5 <2>", "6 <1>"]);
}

#[test]
fn opening_a_program_is_harmless() {
    let folder = Folder::empty();
    let file = path(&folder, "game.fs");
    let mut editor = start(&folder);
    let start = "( 😀 ) : f ( -- ) 1 ;\ns\" made\" w/o create-file throw drop  .( Content-Length: 1)\n";
    editor.open(&file, &format!("{start}: game begin again ; game"));
    let found = problems(&mut editor);
    assert!(found[0].starts_with("game.fs 2:0-25 step limit"), "{found:?}");
    assert_eq!(found[1], "game.fs 0:11-17 f does not do what its comment says");
    editor.change(&file, "( 😀 ) oops");
    assert_eq!(problems(&mut editor), ["game.fs 0:7-11 undefined word: oops"]);
    assert!(folder.files(".").is_empty());
}

#[test]
fn a_file_that_an_open_program_loads_is_a_part_of_that() {
    let folder = Folder::empty();
    let [main, part] = ["main.fs", "a-part.fs"].map(|name| path(&folder, name));
    let mut editor = start(&folder);
    editor.open(&part, ": b a ;");
    assert_eq!(problems(&mut editor), ["a-part.fs 0:4-5 undefined word: a"]);
    editor.open(&main, ": a ;  require a-part.fs");
    assert_eq!(problems(&mut editor), [""; 0]);
    assert_eq!(place(&editor.ask("definition", &part, 0, 4)), "main.fs 0:2-3");
    editor.change(&main, ": a ;  oops  require a-part.fs");
    assert_eq!(problems(&mut editor), ["main.fs 0:7-11 undefined word: oops"]);
}

#[test]
fn a_kernel_of_another_design_is_served_as_far_as_it_can_be_read() {
    let project = Folder::own_kernel();
    let file = path(&project, "stage0/basics.fs");
    let text = project.text("stage0/basics.fs");
    let mut editor = start(&project);
    editor.open(&file, &text);
    assert_eq!(problems(&mut editor), [""; 0]);
    assert_eq!(place(&editor.ask("definition", &file, 2, 38)), "primitives.fs 7:5-9");
    editor.change(&file, &text.replace("- 0= ;", "+ 0= ;"));
    assert!(problems(&mut editor).iter().any(|each| each.contains("= differs from the last good image")));
}

#[test]
fn nothing_that_is_sent_ends_the_server() {
    let folder = Folder::empty();
    let file = path(&folder, "a.fs");
    let mut editor = start(&folder);
    for bytes in [
        &b"Content-Length: 3\r\n\r\n{{{"[..],
        b"nonsense\r\n\r\n",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"Content-Length: 2\r\n\r\n\xFF\xFE",
    ] {
        editor.send_bytes(bytes);
    }
    editor.notify("textDocument/didOpen", json!(7));
    assert_eq!(editor.request("unknown", Value::Null)["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    for text in [
        "x".repeat(17 << 20),
        "1 drop\n".repeat(200_000),
        "\0\u{FEFF}: ( \" ".into(),
        "0 30000 erase".into(),
        String::new(),
    ] {
        editor.open(&file, &text);
        for what in ["hover", "definition", "references", "completion", "documentSymbol", "inlayHint"] {
            editor.ask(what, &file, 0, 1);
            editor.ask(what, &file, u32::MAX, u32::MAX);
        }
    }
    assert_eq!(problems(&mut editor), [""; 0]);
    assert!(editor.request("shutdown", Value::Null)["result"].is_null());
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn a_newer_edit_cancels_the_work_on_an_older_one() {
    let folder = Folder::empty();
    let file = path(&folder, "a.fs");
    let mut command = folder.command(BINARY);
    command.args(["--max-steps", &u64::MAX.to_string()]).env("TMPDIR", folder.path("."));
    let mut editor = Editor::start(command);
    editor.open(&file, ": game begin again ;  s\" started\" w/o create-file throw drop  game");
    // The program's sandbox is a folder in TMPDIR, so its file shows that the endless work has begun.
    folder.shell("timeout 60 sh -c 'until test -e .tmp*/started; do sleep 0.02; done'").exits(0);
    editor.change(&file, "oops");
    assert_eq!(problems(&mut editor), ["a.fs 0:0-4 undefined word: oops"]);
}

#[test]
fn neovim_shows_a_finding_and_goes_to_a_definition_with_the_manuals_setup() {
    if !has("nvim") {
        return;
    }
    let folder = Folder::empty();
    let manual = std::fs::read_to_string(own("docs/check.md")).unwrap();
    folder.write("setup.lua", manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap());
    folder.write("a b.fs", ": one ( -- n ) 1 ;\n: two ( -- n ) one ;\n");
    let script = r#"
        vim.cmd('edit a\\ b.fs')
        vim.api.nvim_buf_set_lines(0, 1, 2, true, {': two ( -- n ) one one ;'})
        vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
        io.write(vim.diagnostic.get(0)[1].message, '\n')
        vim.api.nvim_win_set_cursor(0, {2, 16})
        vim.lsp.buf.definition()
        vim.wait(60000, function() return vim.api.nvim_win_get_cursor(0)[1] == 1 end)
        io.write('at ', table.concat(vim.api.nvim_win_get_cursor(0), ':'))
    "#;
    folder.write("try.lua", script);
    let nvim = "HOME=$PWD timeout -s KILL 150 nvim --headless -i NONE -n -u setup.lua -c 'luafile try.lua' -c 'qall!'";
    folder.shell(nvim).says("two does not do what its comment says").says("at 1:2");
}

#[test]
fn locals_made_words_and_fused_pairs_do_not_mislead() {
    let folder = Folder::empty();
    let file = path(&folder, "a.fs");
    let mut editor = start(&folder);
    editor.open(&file, ": a 1 ;\n: b {: a :}\n a 2\n + ;\n: make create , ;\n5 make five\na drop");
    assert_eq!(place(&editor.ask("definition", &file, 2, 1)), "a.fs 1:7-8");
    assert_eq!(each(&editor.ask("references", &file, 0, 2), place), ["a.fs 6:0-1"]);
    let names =
        each(&editor.ask("documentSymbol", &file, 0, 0), |symbol| symbol["name"].as_str().unwrap().into());
    assert_eq!(names, ["a", "b", "make", "five"]);
    let hints = each(&editor.ask("inlayHint", &file, 3, 0), |hint| hint["label"].as_str().unwrap().into());
    assert_eq!(hints, ["<1>", "<0>", "<2>", "<1>"]);
}

#[test]
fn a_beginners_mistake_gets_the_message_of_the_command_line() {
    let cases: Vec<[String; 2]> = serde_json::from_str(include_str!("../runtime/mistakes.json")).unwrap();
    let folder = Folder::empty();
    let mut editor = start(&folder);
    let file = path(&folder, "a.fs");
    editor.open(&file, "");
    for [program, message] in &cases {
        editor.change(&file, program);
        let found = problems(&mut editor);
        assert!(found.iter().any(|problem| problem.contains(message)), "{program}: {found:?}");
    }
}
