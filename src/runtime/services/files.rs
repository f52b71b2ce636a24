//! The File-Access words.

use super::cells::{Span, double, flag, requests};
use crate::disk::{about, write_atomically};
use crate::runtime::files::{Files, OpenFile};
use crate::vm::Vm;
use std::fs::{self, OpenOptions};
use std::io::{self, Read};
use std::path::PathBuf;

/// The bits of a file access method.
const READS: u16 = 1;
const WRITES: u16 = 2;

requests! {
    32 => OpenFile { name: Span, access: u16 },
    33 => CreateFile { name: Span, access: u16 },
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

/// The results that come before the I/O result.
pub fn serve(request: Request, vm: &mut Vm, files: &mut Files) -> io::Result<Vec<u16>> {
    let nothing = |()| Vec::new();
    match request {
        Request::OpenFile { name, access } => Ok(vec![files.add(open(name.path(vm), access, false)?)?]),
        Request::CreateFile { name, access } => Ok(vec![files.add(open(name.path(vm), access, true)?)?]),
        Request::CloseFile { file } => files.close(file).map(nothing),
        Request::ReadFile { buffer, file } => {
            let mut bytes = Vec::new();
            files.get(file)?.take(buffer.length.into()).read_to_end(&mut bytes)?;
            Ok(vec![buffer.fill(vm, &bytes)])
        }
        Request::ReadLine { buffer, file } => {
            let line = files.get(file)?.read_raw_line(buffer.length.into())?;
            Ok(vec![buffer.fill(vm, line.as_deref().unwrap_or_default()), flag(line.is_some())])
        }
        Request::WriteFile { bytes, file } => files.get(file)?.write(&bytes.bytes(vm)).map(nothing),
        Request::FilePosition { file } => Ok(double(files.get(file)?.position).into()),
        Request::RepositionFile { position, file } => files.get(file)?.seek(position.into()).map(nothing),
        Request::FileSize { file } => Ok(double(files.get(file)?.size()?).into()),
        Request::ResizeFile { size, file } => files.get(file)?.resize(size.into()).map(nothing),
        Request::FlushFile { file } => files.get(file)?.disk()?.sync_data().map(nothing),
        Request::DeleteFile { name } => {
            let path = name.path(vm);
            fs::remove_file(&path).map_err(about(&path)).map(nothing)
        }
        Request::RenameFile { old, new } => {
            let path = old.path(vm);
            fs::rename(&path, new.path(vm)).map_err(about(&path)).map(nothing)
        }
        Request::FileStatus { name } => {
            let path = name.path(vm);
            fs::metadata(&path).map_err(about(&path)).map(|_| vec![0])
        }
        Request::ReplaceFile { bytes, name } => {
            write_atomically(&name.path(vm), &bytes.bytes(vm)).map(nothing)
        }
    }
}

fn open(path: PathBuf, access: u16, create: bool) -> io::Result<OpenFile> {
    let mut options = OpenOptions::new();
    options.read(access & READS != 0).write(access & WRITES != 0 || create).create(create).truncate(create);
    options.open(&path).and_then(|file| OpenFile::on_disk(path.clone(), file)).map_err(about(&path))
}
