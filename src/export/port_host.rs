//! A port as a host: a child process boots a kernel, and is fed a stream.
//!
//! The stream runs inside the ported machine, which can reach only its console and its blocks.

use super::ported::{Port, block_on_disk};
use crate::hosts::{Built, HostError, child};
use crate::image::Image;
use crate::source::{Place, Stream};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Duration;

/// A kernel that must be grown into a host takes about a minute under qemu.
const TIME_LIMIT: Duration = Duration::from_secs(600);
const QEMU: &str = "qemu-system-i386";
const QEMU_OPTIONS: &str = "-nodefaults -vga none -display none -nic none -no-reboot -m 16 -serial stdio \
                            -device isa-debug-exit,iobase=0xf4,iosize=1 -drive format=raw,file=machine";
/// Ctrl-D, which ends the PC's input.
const END_OF_INPUT: &str = "\x04";

impl Port {
    /// Boots `kernel` on this port, and returns the block 0 that `stream` makes it write.
    pub fn build(self, kernel: &[u8], stream: &Stream, system: &Image) -> Result<Built, HostError> {
        let unavailable = |reason: &str| HostError::Unavailable(reason.into());
        if self == Self::Linux && !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
            return Err(unavailable("it needs Linux on x86-64: try --host pc"));
        }
        let scratch = tempfile::tempdir()?;
        let path = |name: &str| scratch.path().join(name);
        // Memory starts as zeros, so one more changes nothing. It tells this image from the same one, written again.
        let booted = [kernel, &[0]].concat();
        fs::write(path("machine"), self.join(&booted, system)?)?;
        fs::set_permissions(path("machine"), fs::Permissions::from_mode(0o700))?;
        let mut command = Command::new(if self == Self::Pc { QEMU.into() } else { path("machine") });
        if self == Self::Pc {
            command.args(QEMU_OPTIONS.split_whitespace());
        }
        fs::write(
            path("stream"),
            [stream.text(), if self == Self::Pc { END_OF_INPUT } else { "" }].concat(),
        )?;
        command.stdin(File::open(path("stream"))?);
        let outcome =
            child::run(&mut command, scratch.path(), TIME_LIMIT).map_err(|error| match (self, error) {
                (Self::Pc, HostError::Io(error)) if error.kind() == ErrorKind::NotFound => unavailable(
                    &format!("{QEMU} is not on PATH: install it with `sudo apt-get install qemu-system-x86`"),
                ),
                (Self::Linux, HostError::Io(error)) if error.kind() == ErrorKind::PermissionDenied => {
                    unavailable("no program may run from the temporary folder: set TMPDIR to another")
                }
                (_, error) => error,
            })?;
        let image = match self {
            Self::Linux => fs::read(path("block0.bin")).ok(),
            Self::Pc => {
                block_on_disk(&fs::read(path("machine"))?, 0).filter(|&bytes| bytes != booted).map(Vec::from)
            }
        };
        let failed = || {
            let said = outcome.last_line().map(|line| format!(": {line}")).unwrap_or_default();
            Place::file("the stream").error(format!("no image was written ({}){said}", outcome.status))
        };
        Ok(Built { image: Image::new(image.ok_or_else(failed)?)?, steps: None, printed: Vec::new() })
    }
}
