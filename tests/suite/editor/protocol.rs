//! What the protocol asks about folders, watched and unsaved files, links and the editor's capabilities.

use crate::common::editor::{Editor, uri};
use crate::common::*;
use serde_json::{Value, json};

const WRONG: &str = ": f ( -- ) 1 ;";

fn start(folder: &Folder, params: Value) -> Editor {
    let mut editor = Editor::connect(folder.command(BINARY));
    editor.request("initialize", params);
    editor.notify("initialized", json!({}));
    editor
}

fn open(editor: &mut Editor, uri: &str, text: &str) {
    editor.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "forth", "version": 1, "text": text}}),
    );
}

fn messages(editor: &mut Editor, uri: &str) -> Vec<String> {
    editor.request("wait", Value::Null);
    let all = editor.diagnostics[uri].as_array().unwrap();
    all.iter().map(|each| each["message"].as_str().unwrap().lines().next().unwrap().into()).collect()
}

#[test]
fn each_folder_of_the_workspace_is_a_sandbox_and_its_files_are_watched() {
    let folder = Folder::empty();
    let folders = ["one", "two", "three"].map(|name| {
        folder.write(&format!("{name}/lib/l.fs"), ": l ( -- n ) 1 ;");
        json!({"uri": uri(&folder.path(name)), "name": name})
    });
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor = start(&folder, json!({"capabilities": capabilities, "workspaceFolders": folders[..2]}));
    editor.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": folders[2..], "removed": []}}),
    );
    let files = ["one", "two", "three"].map(|name| uri(&folder.path(&format!("{name}/new/m.fs"))));
    for file in &files {
        open(&mut editor, file, "require ../lib/l.fs  : m ( -- n ) l ;");
        assert_eq!(messages(&mut editor, file), [""; 0]);
    }
    assert_eq!(editor.requests[0]["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    folder.write("two/lib/l.fs", ": l ( -- ) ;");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(messages(&mut editor, &files[1]), ["m does not do what its comment says"]);
}

#[test]
fn a_text_is_served_whether_or_not_it_has_a_file() {
    let folder = Folder::empty();
    folder.write("gone/a.fs", "");
    let mut editor = start(&folder, json!({"capabilities": {}}));
    let gone = uri(&folder.path("gone/a.fs"));
    let short = uri(&folder.path("b.fs")).replace("file://", "file:");
    for uri in ["untitled:Untitled-1", &uri(&folder.path("new/folder/a.fs")), &short, &gone] {
        open(&mut editor, uri, WRONG);
        assert_eq!(messages(&mut editor, uri), ["f does not do what its comment says"], "{uri}");
    }
    folder.shell("rm -r gone").exits(0);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": gone}}));
    assert_eq!(messages(&mut editor, &gone), [""; 0]);
}

#[test]
fn a_workspace_behind_a_link_keeps_the_editors_paths() {
    let folder = Folder::empty();
    folder.write("real/l.fs", ": l ( -- n ) 1 ;");
    folder.shell("ln -s real link").exits(0);
    let mut editor = start(&folder, json!({"capabilities": {}, "rootUri": uri(&folder.path("link"))}));
    let file = folder.path("link/m.fs");
    editor.open(&file, "require l.fs\nl drop");
    assert_eq!(editor.ask("definition", &file, 1, 0)["uri"], uri(&folder.path("link/l.fs")));
}

#[test]
fn a_byte_order_mark_is_a_column_and_a_completion_replaces_the_whole_name() {
    let folder = Folder::empty();
    let file = folder.path("a.fs");
    let mut editor = start(&folder, json!({"capabilities": {}}));
    editor.open(&file, &format!("\u{FEFF}{WRONG}\n  read-li"));
    assert_eq!(editor.ask("definition", &file, 0, 4)["range"]["start"]["character"], 3);
    assert!(
        editor.diagnostics[&uri(&file)]
            .as_array()
            .unwrap()
            .iter()
            .any(|each| each["range"]["start"]["character"] == 5)
    );
    let items = editor.ask("completion", &file, 1, 9);
    let edit =
        &items.as_array().unwrap().iter().find(|item| item["label"] == "read-line").unwrap()["textEdit"];
    assert_eq!([&edit["range"]["start"]["character"], &edit["range"]["end"]["character"]], [2, 9]);
    assert_eq!(editor.ask("documentSymbol", &file, 0, 0)[0]["location"]["uri"], uri(&file));
}

#[test]
fn the_libraries_of_the_options_are_loaded_first_and_else_the_hint_names_one() {
    let folder = Folder::empty();
    let file = uri(&folder.path("a.fs"));
    for (libraries, expected) in [(json!(["floats.fs"]), 0), (json!([]), 1)] {
        let mut editor =
            start(&folder, json!({"capabilities": {}, "initializationOptions": {"libraries": libraries}}));
        open(&mut editor, &file, ": twice ( F: r -- r ) fdup f+ ;");
        let messages = messages(&mut editor, &file);
        assert!(
            messages.len() == expected && messages.iter().all(|text| text.contains("require floats.fs")),
            "{messages:?}"
        );
    }
}

#[test]
fn a_library_may_have_any_name_and_what_stops_the_load_shows_in_the_open_file() {
    let folder = Folder::empty();
    folder.write("m y.fs", ": mine ;");
    folder.write("bad.fs", "oops");
    let file = uri(&folder.path("a.fs"));
    for (library, text, expected) in [
        ("m y.fs", "mine  : f ( -- ) 1 ;", "f does not do"),
        ("missing.fs", "", "`libraries` option names missing.fs"),
        ("m y.fs", "require bad.fs", "since bad.fs:1 has an error"),
    ] {
        let mut editor =
            start(&folder, json!({"capabilities": {}, "initializationOptions": {"libraries": [library]}}));
        open(&mut editor, &file, text);
        let messages = messages(&mut editor, &file);
        assert!(messages.len() == 1 && messages[0].contains(expected), "{messages:?}");
    }
}

#[test]
fn a_request_needs_initialize_and_outlives_a_change_to_another_file() {
    let folder = Folder::empty();
    let mut command = folder.command(BINARY);
    command.args(["--max-steps", &u64::MAX.to_string()]);
    let mut editor = Editor::connect(command);
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    editor.request("initialize", json!({"capabilities": {}}));
    let [endless, other] = ["a.fs", "b.fs"].map(|name| folder.path(name));
    editor.open(&other, WRONG);
    editor.open(&endless, ": game begin again ; game");
    let params = json!({"textDocument": {"uri": uri(&other)}, "position": {"line": 0, "character": 2}});
    editor.send(&json!({"jsonrpc": "2.0", "id": "waits", "method": "textDocument/hover", "params": params}));
    editor.change(&endless, "");
    let answer =
        std::iter::repeat_with(|| editor.receive()).find(|message| message["id"] == "waits").unwrap();
    assert!(answer["result"]["contents"]["value"].as_str().unwrap().starts_with("f ( -- )"), "{answer}");
}
