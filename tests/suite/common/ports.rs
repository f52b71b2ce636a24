//! Exports to the ports in machine code, and boots them.

use super::{Folder, Outcome, finish, has, is_linux_on_x86};

pub const QEMU: &str = "timeout --foreground -s KILL 100 qemu-system-i386 -display none -nic none \
                        -chardev stdio,id=console,signal=off -serial chardev:console \
                        -device isa-debug-exit,iobase=0xf4,iosize=1";
pub const PC_DISK: &str = "-drive format=raw,file=pc";
/// The slots of the PC's disk, which are at its end: how many, and the size of each.
pub const SLOTS: usize = 128;
pub const SLOT_SIZE: usize = 1 << 16;

pub fn ports() -> Vec<&'static str> {
    is_linux_on_x86().then_some("linux").into_iter().chain(has("qemu-system-i386").then_some("pc")).collect()
}

/// Exports to a file named for the port.
pub fn exported(port: &str, arguments: &[&str]) -> Folder {
    let folder = Folder::empty();
    folder.run(&[&["export", port, "-o", port], arguments].concat()).exits(0);
    folder
}

pub fn boot(folder: &Folder, port: &str, input: &str) -> Outcome {
    if port == "linux" {
        return finish(folder.command("timeout").args(["-s", "KILL", "100", "./linux"]), input.as_bytes());
    }
    let outcome = finish(
        folder.command("sh").args(["-c", &format!("{QEMU} {PC_DISK}")]),
        format!("{input}{}\x04", if input.is_empty() { "" } else { "\n" }).as_bytes(),
    );
    // qemu doubles the status, and adds 1.
    Outcome { status: outcome.status / 2, out: outcome.out.replace('\r', ""), ..outcome }
}
