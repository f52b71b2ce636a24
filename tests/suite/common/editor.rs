//! An editor's side of the Language Server Protocol. The benchmark uses it too.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Editor {
    pub server: Child,
    output: BufReader<ChildStdout>,
    /// The last diagnostics of each file, by its URI.
    pub diagnostics: serde_json::Map<String, Value>,
    /// Those that the server has sent.
    pub requests: Vec<Value>,
    last_id: u32,
}

pub fn uri(path: &Path) -> String {
    format!("file://{}", path.display().to_string().replace(' ', "%20"))
}

impl Editor {
    pub fn start(command: Command) -> Self {
        let capabilities =
            json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
        let mut editor = Self::connect(command);
        editor.request("initialize", json!({"capabilities": capabilities}));
        editor
    }

    /// Starts the server, and says nothing to it yet.
    pub fn connect(mut command: Command) -> Self {
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { server, output, diagnostics: serde_json::Map::new(), requests: Vec::new(), last_id: 0 }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, message: &Value) {
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// It holds that nothing but the protocol comes.
    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        self.output.read_line(&mut header).unwrap();
        let length: usize = header.strip_prefix("Content-Length: ").expect(&header).trim().parse().unwrap();
        let mut rest = vec![0; "\r\n".len() + length];
        self.output.read_exact(&mut rest).unwrap();
        serde_json::from_slice(&rest).unwrap()
    }

    /// The whole response. The diagnostics of all earlier edits come before it.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}));
        loop {
            let message = self.receive();
            if let Some(uri) = message["params"]["uri"].as_str() {
                self.diagnostics.insert(uri.into(), message["params"]["diagnostics"].clone());
            }
            if message["method"].is_string() && !message["id"].is_null() {
                self.requests.push(message);
            } else if message["id"] == self.last_id {
                return message;
            }
        }
    }

    pub fn open(&mut self, path: &Path, text: &str) {
        let document = json!({"uri": uri(path), "languageId": "forth", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, path: &Path, text: &str) {
        let document = json!({"uri": uri(path), "version": 2});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"text": text}]}),
        );
    }

    /// Lines and characters count from 0.
    pub fn ask(&mut self, what: &str, path: &Path, line: u32, character: u32) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({
            "textDocument": {"uri": uri(path)},
            "position": position,
            "context": {"includeDeclaration": false, "triggerKind": 1},
            "range": {"start": {"line": 0, "character": 0}, "end": position},
        });
        self.request(&format!("textDocument/{what}"), params)["result"].take()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
