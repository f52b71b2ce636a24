//! The language server. It keeps the editor's texts, and asks the real build and `check` about them.

mod answers;
mod meaning;
mod positions;
mod snapshot;
mod transport;
mod workspace;

use crate::hosts::Job;
use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, DocumentSymbolParams,
    InlayHintParams, ReferenceParams, TextDocumentContentChangeEvent, TextDocumentPositionParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use workspace::Workspace;

const DID_CHANGE: &str = "textDocument/didChange";
/// The protocol's number for sending the whole text at each change.
const WHOLE_TEXTS: u8 = 1;

type Incoming = Result<Message, String>;
type Refusal = (ErrorCode, String);

#[derive(Default)]
struct Server {
    workspace: Workspace,
    /// Those that wait for the snapshots to catch up with the texts.
    requests: Vec<Request>,
    is_shut_down: bool,
    /// Whether the editor wants to be told when the hints are out of date.
    refreshes_hints: bool,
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
                Ok(Message::Request(request)) if request.method == "initialize" => server.respond(request)?,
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
        if method == DID_CHANGE {
            for request in std::mem::take(&mut self.requests) {
                send(Response::new_err(
                    request.id,
                    ErrorCode::ContentModified as i32,
                    "the text has changed".into(),
                ))?;
            }
        }
        _ = self.update(&method, params);
        Ok(())
    }

    fn update(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => {
                let document = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.set(document.uri, Some(document.text));
            }
            DID_CHANGE => {
                let mut params: DidChangeTextDocumentParams = from_value(params)?;
                if let Some(TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole)) =
                    params.content_changes.pop()
                {
                    self.workspace.set(params.text_document.text_document_identifier.uri, Some(whole.text));
                }
            }
            "textDocument/didClose" => {
                self.workspace.set(from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri, None)
            }
            // Files that are not open may have changed too, as after a checkout.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.forget_all(),
            _ => {}
        }
        Ok(())
    }

    fn catch_up(&mut self, job: &Job) -> io::Result<()> {
        if self.workspace.is_stale() {
            let Some(changes) = self.workspace.refresh(job) else { return Ok(()) };
            for params in changes {
                send(Notification::new("textDocument/publishDiagnostics".into(), params))?;
            }
            if self.refreshes_hints {
                self.sent = self.sent.wrapping_add(1);
                send(Request::new(self.sent.into(), "workspace/inlayHint/refresh".into(), ()))?;
            }
        }
        for request in std::mem::take(&mut self.requests) {
            self.respond(request)?;
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        send(match self.answer(&method, params) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let workspace = &self.workspace;
        Ok(match method {
            _ if self.is_shut_down => {
                return Err((ErrorCode::InvalidRequest, "the server is shut down".into()));
            }
            "initialize" => self.initialize(&params),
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
                json!(
                    workspace
                        .file(&parse::<DocumentSymbolParams>(params)?.text_document.uri)
                        .map(|file| file.symbols())
                )
            }
            "textDocument/inlayHint" => {
                let InlayHintParams { text_document, range, .. } = parse(params)?;
                json!(workspace.file(&text_document.uri).map(|file| file.hints(range)))
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        })
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let root = params["rootUri"].as_str().or(params["workspaceFolders"][0]["uri"].as_str());
        self.workspace.root = root.and_then(|uri| positions::path_of(&Uri(uri.into())));
        self.refreshes_hints = params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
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
            },
        })
    }
}

fn parse<T: serde::de::DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
