//! The language server. It keeps the editor's texts, and asks the real build and `check` about them.

mod addresses;
mod answers;
mod meaning;
mod positions;
mod snapshot;
mod transport;
mod workspace;

use crate::hosts::Job;
use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, DocumentSymbol,
    DocumentSymbolParams, InlayHintParams, ReferenceParams, TextDocumentContentChangeEvent,
    TextDocumentPositionParams,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use positions::count_marks;
use serde_json::{Value, from_value, json};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use workspace::Workspace;

const DID_CHANGE: &str = "textDocument/didChange";
const DID_CHANGE_FILES: &str = "workspace/didChangeWatchedFiles";
const WATCHED: &str = "**/*.{fs,f,fth,4th,forth,fr,frt}";
/// The protocol's number for sending the whole text at each change.
const WHOLE_TEXTS: u8 = 1;

type Incoming = Result<Message, String>;
type Refusal = (ErrorCode, String);

#[derive(Default)]
struct Server {
    workspace: Workspace,
    /// Those that wait for the snapshots to catch up with the texts.
    requests: Vec<Request>,
    /// What the editor can do, once it has said.
    capabilities: Option<Value>,
    is_shut_down: bool,
    sent: i32,
}

/// Serves until the editor leaves, and tells whether it asked to shut down first.
pub fn serve(job: &Job) -> io::Result<bool> {
    let is_edited = Arc::new(AtomicBool::new(false));
    let incoming = listen(Arc::clone(&is_edited))?;
    let job = &Job { cancelled: Some(&is_edited), ..*job };
    let mut server = Server::default();
    loop {
        let first =
            if server.workspace.is_stale() { None } else { incoming.recv().ok().or(Some(Ok(exit()))) };
        is_edited.store(false, Ordering::SeqCst);
        for message in first.into_iter().chain(incoming.try_iter()) {
            match message {
                Ok(Message::Notification(notification)) if notification.method == "exit" => {
                    server.catch_up(&Job { cancelled: None, ..*job })?;
                    return Ok(server.is_shut_down);
                }
                Ok(Message::Notification(notification)) => server.take(notification)?,
                Ok(Message::Request(request)) if server.capabilities.is_none() => server.respond(request)?,
                Ok(Message::Request(request)) => server.requests.push(request),
                Ok(Message::Response(_)) => {}
                Err(why) => report_malformed(&why)?,
            }
        }
        server.catch_up(job)?;
    }
}

fn exit() -> Message {
    Notification::new("exit".into(), ()).into()
}

/// Reads on a thread of its own, so that an edit can cancel the work on an older one.
fn listen(is_edited: Arc<AtomicBool>) -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(message)) = transport::read(&mut input) {
            let is_edit = matches!(&message, Ok(Message::Notification(each)) if each.method == DID_CHANGE);
            if sender.send(message).is_err() {
                break;
            }
            is_edited.fetch_or(is_edit, Ordering::SeqCst);
        }
    })?;
    Ok(receiver)
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// Answers a message that cannot be read. The answer has no id, which `Response` cannot say.
fn report_malformed(why: &str) -> io::Result<()> {
    let body = json!({"jsonrpc": "2.0", "id": null, "error": {"code": ErrorCode::ParseError as i32, "message": why}}).to_string();
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}

impl Server {
    /// Handles a notification. Anything that is malformed or unknown is passed over, as the protocol asks.
    fn take(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.capabilities.is_none() {
            return Ok(());
        }
        if method == DID_CHANGE {
            let is_outdated = |request: &mut Request| {
                request.params["textDocument"]["uri"] == params["textDocument"]["uri"]
            };
            for request in self.requests.extract_if(.., is_outdated) {
                send(Response::new_err(
                    request.id,
                    ErrorCode::ContentModified as i32,
                    "the text has changed".into(),
                ))?;
            }
        }
        if method == "initialized" && self.can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let options = json!({"watchers": [{"globPattern": WATCHED}]});
            let watching = json!({"id": "sources", "method": DID_CHANGE_FILES, "registerOptions": options});
            self.ask("client/registerCapability", json!({"registrations": [watching]}))?;
        }
        _ = self.update(&method, params);
        Ok(())
    }

    fn can(&self, capability: &str) -> bool {
        self.capabilities.as_ref().and_then(|all| all.pointer(capability)).is_some_and(|value| value == true)
    }

    /// Sends a request whose answer is of no interest.
    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.sent = self.sent.wrapping_add(1);
        send(Request::new(self.sent.into(), method.into(), params))
    }

    /// Moves the positions in a value from the editor's columns to ours, or back.
    fn with_marks(&self, mut value: Value, uri: &str, change: i64) -> Value {
        count_marks(&mut value, uri, &|uri| self.workspace.has_byte_order_mark(uri), change);
        value
    }

    fn update(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => {
                let document = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.set(&document.uri, Some(document.text));
            }
            DID_CHANGE => {
                let mut params: DidChangeTextDocumentParams = from_value(params)?;
                if let Some(TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole)) =
                    params.content_changes.pop()
                {
                    self.workspace.set(&params.text_document.text_document_identifier.uri, Some(whole.text));
                }
            }
            "textDocument/didClose" => {
                self.workspace.set(&from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri, None)
            }
            // Files that are not open may have changed too, as after a checkout.
            "textDocument/didSave" | DID_CHANGE_FILES => self.workspace.forget_all(),
            "workspace/didChangeWorkspaceFolders" => {
                for uri in folder_uris(&params["event"]["removed"]) {
                    self.workspace.addresses.remove_folder(uri);
                }
                for uri in folder_uris(&params["event"]["added"]) {
                    self.workspace.addresses.add_folder(uri);
                }
                self.workspace.forget_all();
            }
            _ => {}
        }
        Ok(())
    }

    fn catch_up(&mut self, job: &Job) -> io::Result<()> {
        if self.workspace.is_stale() {
            let Some(changes) = self.workspace.refresh(job) else { return Ok(()) };
            for params in changes {
                send(Notification::new(
                    "textDocument/publishDiagnostics".into(),
                    self.with_marks(json!(params), "", 1),
                ))?;
            }
            if self.can("/workspace/inlayHint/refreshSupport") {
                self.ask("workspace/inlayHint/refresh", Value::Null)?;
            }
        }
        for request in std::mem::take(&mut self.requests) {
            self.respond(request)?;
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default().to_string();
        send(match self.answer(&method, self.with_marks(params, &uri, -1)) {
            Ok(result) => Response::new_ok(id, self.with_marks(result, &uri, 1)),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let workspace = &self.workspace;
        Ok(match method {
            _ if self.is_shut_down => {
                return Err((ErrorCode::InvalidRequest, "the server is shut down".into()));
            }
            "initialize" if self.capabilities.is_none() => self.initialize(&params),
            "initialize" => {
                return Err((ErrorCode::InvalidRequest, "the server is initialized already".into()));
            }
            _ if self.capabilities.is_none() => {
                return Err((ErrorCode::ServerNotInitialized, "the first request must be initialize".into()));
            }
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/hover" | "textDocument/definition" | "textDocument/completion" => {
                let TextDocumentPositionParams { text_document, position } = parse(params)?;
                json!(workspace.file(&text_document.uri).map(|file| match method {
                    "textDocument/hover" => json!(file.hover(position)),
                    "textDocument/definition" => json!(file.definition(position)),
                    _ => json!(file.completions(position)),
                }))
            }
            "textDocument/references" => {
                let ReferenceParams { context, text_document_position_params: at, .. } = parse(params)?;
                json!(workspace.file(&at.text_document.uri).map(|file| if context.include_declaration {
                    file.references(at.position)
                } else {
                    file.uses(at.position)
                }))
            }
            "textDocument/documentSymbol" => {
                let uri = parse::<DocumentSymbolParams>(params)?.text_document.uri;
                let symbols = workspace.file(&uri).map(|file| file.symbols());
                if self.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
                    return Ok(json!(symbols));
                }
                let flat = |symbol: DocumentSymbol| json!({"name": symbol.name, "kind": symbol.kind, "location": {"uri": uri, "range": symbol.range}});
                json!(symbols.map(|symbols| Vec::from_iter(symbols.into_iter().map(flat))))
            }
            "textDocument/inlayHint" => {
                let InlayHintParams { text_document, range, .. } = parse(params)?;
                json!(workspace.file(&text_document.uri).map(|file| file.hints(range)))
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        })
    }

    fn initialize(&mut self, params: &Value) -> Value {
        for uri in folder_uris(&params["workspaceFolders"]).chain(params["rootUri"].as_str()) {
            self.workspace.addresses.add_folder(uri);
        }
        self.workspace.libraries =
            from_value(params["initializationOptions"]["libraries"].clone()).unwrap_or_default();
        self.capabilities = Some(params["capabilities"].clone());
        json!({
            "serverInfo": {"name": "forthstrap", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "textDocumentSync": {"openClose": true, "change": WHOLE_TEXTS, "save": true},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "completionProvider": {},
                "documentSymbolProvider": true,
                "inlayHintProvider": true,
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }
}

fn folder_uris(folders: &Value) -> impl Iterator<Item = &str> {
    folders.as_array().into_iter().flatten().filter_map(|folder| folder["uri"].as_str())
}

fn parse<T: serde::de::DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
