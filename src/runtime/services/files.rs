//! The File-Access words.

use crate::disk::{about, where_possible};
use crate::runtime::Console;
use crate::runtime::devices::Devices;
use crate::runtime::files::{Contents, FileSpec, Files, MAX_OPEN, OpenFile, Origin, read_raw_line};
use crate::runtime::requests::{Span, double, flag, requests};
use crate::vm::Vm;
use std::fs;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

/// The bits of a file access method.
const READS: u16 = 1;
const WRITES: u16 = 2;

/// The standard streams have numbers of their own, above those of open files.
const STANDARD_INPUT: u16 = MAX_OPEN + 1;
const STANDARD_OUTPUT: u16 = MAX_OPEN + 2;
const STANDARD_ERROR: u16 = MAX_OPEN + 3;
/// Opening one of these gives the stream itself, so that what is written there keeps its order.
const STREAM_NAMES: [(&str, u16); 4] = [
    ("/dev/stdout", STANDARD_OUTPUT),
    ("/dev/fd/1", STANDARD_OUTPUT),
    ("/dev/stderr", STANDARD_ERROR),
    ("/dev/fd/2", STANDARD_ERROR),
];

requests! {
    32 => OpenFile { name: Span, method: u16 },
    33 => CreateFile { name: Span, method: u16 },
    34 => CloseFile { file: u16 },
    35 => ReadFile { buffer: Span, file: u16 },
    36 => ReadLine { buffer: Span, file: u16 },
    37 => WriteFile { bytes: Span, file: u16 },
    38 => FilePosition { file: u16 },
    39 => RepositionFile { position: u32, file: u16 },
    40 => FileSize { file: u16 },
    41 => ResizeFile { size: u32, file: u16 },
    42 => FlushFile { file: u16 },
    43 => DeleteFile { name: Span },
    44 => RenameFile { old: Span, new: Span },
    45 => FileStatus { name: Span },
    46 => ReplaceFile { bytes: Span, name: Span },
}

impl Request {
    /// The bytes that it may move.
    pub fn size(&self) -> u64 {
        match *self {
            Self::ReadFile { buffer: span, .. }
            | Self::ReadLine { buffer: span, .. }
            | Self::WriteFile { bytes: span, .. }
            | Self::ReplaceFile { bytes: span, .. } => span.length.into(),
            Self::ResizeFile { size, .. } => size.into(),
            _ => 0,
        }
    }

    /// Whether it writes memory from address 0 on, as `save-system` does.
    pub fn saves_image(&self) -> bool {
        matches!(self, Self::ReplaceFile { bytes: Span { address: 0, length: 1.. }, .. })
    }
}

/// The results that come before the I/O result.
pub fn serve(
    request: Request,
    vm: &mut Vm,
    files: &mut Files,
    devices: &mut Devices,
) -> io::Result<Vec<u16>> {
    if let Some(results) = on_standard_stream(&request, vm, &mut devices.console)? {
        return Ok(results);
    }
    let nothing = |()| Vec::new();
    let access = &devices.access;
    let path = |name: Span| access.path(name.path(vm));
    match request {
        Request::OpenFile { name, method } => {
            Ok(vec![files.add(open(path(name)?, method, OpenFile::open)?)?])
        }
        Request::CreateFile { name, method } => {
            Ok(vec![files.add(open(path(name)?, method | WRITES, OpenFile::create)?)?])
        }
        Request::CloseFile { file } => files.close(file).map(nothing),
        Request::ReadFile { buffer, file } => read(files.get(file)?, buffer, vm),
        Request::ReadLine { buffer, file } => read_line(files.get(file)?, buffer, vm),
        Request::WriteFile { bytes, file } => files.get(file)?.write(&bytes.bytes(vm)).map(nothing),
        Request::FilePosition { file } => Ok(double(files.get(file)?.mark.position).into()),
        Request::RepositionFile { position, file } => files.get(file)?.seek(position.into()).map(nothing),
        Request::FileSize { file } => Ok(double(files.get(file)?.size()?).into()),
        Request::ResizeFile { size, file } => files.get(file)?.resize(size.into()).map(nothing),
        Request::FlushFile { file } => {
            let file = files.get(file)?.disk()?;
            if access.is_full() {
                where_possible(file.sync_data())?;
            }
            Ok(Vec::new())
        }
        Request::DeleteFile { name } => {
            let path = path(name)?;
            fs::remove_file(&path).map_err(about(&path)).map(nothing)
        }
        Request::RenameFile { old, new } => {
            let old = path(old)?;
            fs::rename(&old, path(new)?).map_err(about(&old)).map(nothing)
        }
        Request::FileStatus { name } => {
            let path = path(name)?;
            fs::metadata(&path).map_err(about(&path)).map(|_| vec![0])
        }
        Request::ReplaceFile { bytes, name } => access.replace(&path(name)?, &bytes.bytes(vm)).map(nothing),
    }
}

/// Returns `None` if the request is about an ordinary file.
fn on_standard_stream(request: &Request, vm: &mut Vm, console: &mut Console) -> io::Result<Option<Vec<u16>>> {
    match *request {
        Request::OpenFile { name, .. } | Request::CreateFile { name, .. } => {
            let name = name.path(vm);
            return Ok(STREAM_NAMES
                .iter()
                .find(|(each, _)| name == Path::new(each))
                .map(|&(_, stream)| vec![stream]));
        }
        Request::ReadFile { buffer, file: STANDARD_INPUT } => {
            return read(console.raw_input()?, buffer, vm).map(Some);
        }
        Request::ReadLine { buffer, file: STANDARD_INPUT } => {
            return read_line(console.raw_input()?, buffer, vm).map(Some);
        }
        Request::WriteFile { bytes, file: STANDARD_OUTPUT } => console.write_all(&bytes.bytes(vm))?,
        Request::WriteFile { bytes, file: STANDARD_ERROR } => console.write_error(&bytes.bytes(vm))?,
        Request::FlushFile { file: STANDARD_INPUT..=STANDARD_ERROR }
        | Request::CloseFile { file: STANDARD_INPUT..=STANDARD_ERROR } => {
            console.flush()?;
        }
        // It may be the terminal by another name.
        Request::WriteFile { .. } => return console.flush().map(|()| None),
        _ => return Ok(None),
    }
    Ok(Some(Vec::new()))
}

fn read(file: &mut dyn BufRead, buffer: Span, vm: &mut Vm) -> io::Result<Vec<u16>> {
    let mut bytes = Vec::new();
    file.take(buffer.length.into()).read_to_end(&mut bytes)?;
    Ok(vec![buffer.fill(vm, &bytes)])
}

fn read_line(file: &mut dyn BufRead, buffer: Span, vm: &mut Vm) -> io::Result<Vec<u16>> {
    let line = read_raw_line(file, buffer.length.into())?;
    Ok(vec![buffer.fill(vm, line.as_deref().unwrap_or_default()), flag(line.is_some())])
}

fn open(path: PathBuf, method: u16, open: fn(FileSpec) -> io::Result<OpenFile>) -> io::Result<OpenFile> {
    let text = Contents::OnDisk { reads: method & READS != 0, writes: method & WRITES != 0 };
    let spec = FileSpec { origin: Origin::Disk(path.clone()), name: path.to_string_lossy().into(), text };
    open(spec).map_err(about(&path))
}
