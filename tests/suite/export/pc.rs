//! The PC port on machines that differ from qemu's usual one, and its keyboard and screen.

use crate::common::ports::*;
use crate::common::*;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;

/// Where a BIOS may write its parameters into the boot sector.
const PARAMETERS: std::ops::Range<usize> = 3..90;
const MONITOR: &str = "-monitor unix:monitor,server,nowait";

fn disk(arguments: &[&str]) -> Option<Folder> {
    has("qemu-system-i386").then(|| exported("pc", arguments))
}

/// Runs code in real mode before the boot sector's own, in the place of the parameters.
fn run_first(folder: &Folder, code: &[u8]) {
    let mut disk = folder.read("pc");
    disk[..PARAMETERS.end].fill(0x90);
    disk[..code.len()].copy_from_slice(code);
    folder.write("pc", disk);
}

struct Monitor(UnixStream);

impl Monitor {
    fn open(folder: &Folder) -> Self {
        let mut monitor = loop {
            match UnixStream::connect(folder.path("monitor")) {
                Ok(stream) => break Self(stream),
                Err(_) => std::thread::sleep(std::time::Duration::from_millis(20)),
            }
        };
        monitor.await_prompt();
        monitor
    }

    fn await_prompt(&mut self) {
        let mut said = Vec::new();
        while !said.ends_with(b"(qemu) ") {
            let mut byte = [0];
            self.0.read_exact(&mut byte).unwrap();
            said.extend(byte);
        }
    }

    fn ask(&mut self, command: &str) {
        writeln!(self.0, "{command}").unwrap();
        self.await_prompt();
    }

    /// The adapter's memory, as rows of cells.
    fn rows(&mut self, folder: &Folder) -> Vec<Vec<[u8; 2]>> {
        self.ask("pmemsave 0xB8000 0x8000 screen");
        folder.read("screen").as_chunks().0.chunks(80).map(<[_]>::to_vec).collect()
    }

    fn text(&mut self, folder: &Folder) -> String {
        self.rows(folder).concat().iter().map(|cell| char::from(cell[0])).collect()
    }
}

#[test]
fn it_echoes_rubs_out_and_ignores_escape() {
    let Some(folder) = disk(&[]) else { return };
    boot(&folder, "pc", "12\x08 3é\x7f4 + .\r\n").says("12\x08 \x08 3é\x08 \x084 + .\n35  ok <0>\n");
    assert!(!boot(&folder, "pc", "\x1b6 7 * .").says("42 ").out.contains('\x1b'));
}

#[test]
fn a_failed_transfer_says_why_and_loses_no_block() {
    let Some(folder) = disk(&[]) else { return };
    let fill = ": f 200 1 do i here 1 write-block loop ; f\n5 pad 'z' over c! 1 write-block  5 block c@ emit";
    boot(&folder, "pc", fill).says("error: disk error: the disk holds no more blocks\n").says("z ok");
    boot(&folder, "pc", "0 block 1024 blank update flush").says("invalid block number");
    boot(&folder, "pc", "6 7 * .").says("42 ");

    let kernel = exported("pc", &["--image", &own(KERNEL)]);
    kernel.write("pc", &kernel.read("pc")[..SLOT_SIZE]);
    boot(&kernel, "pc", "0 9 write-image 6 7 * .").says("disk error: the BIOS answers").says("42 ");
}

#[test]
fn it_boots_when_the_bios_writes_its_parameters_or_wants_a_partition() {
    let Some(folder) = disk(&[]) else { return };
    let mut disk = folder.read("pc");
    let partition = &disk[446..462];
    let sectors = |at: usize| u32::from_le_bytes(partition[at..at + 4].try_into().unwrap()) as usize;
    assert_eq!((partition[0], sectors(8) + sectors(12)), (0x80, disk.len() / 512));
    disk[PARAMETERS].fill(0xF4);
    folder.write("pc", disk);
    boot(&folder, "pc", "6 7 * .").says("42 ");
}

#[test]
fn a_failed_read_is_tried_again() {
    let Some(folder) = disk(&[]) else { return };
    let failure = |sector| {
        format!("[inject-error]\nevent = \"read_aio\"\nerrno = \"5\"\nsector = \"{sector}\"\nonce = \"on\"\n")
    };
    folder.write("failures", [2, 20].map(failure).concat());
    let drive = "-drive format=raw,file=blkdebug:failures:pc";
    folder.shell(&format!("printf '6 7 * .\\n\\4' | {QEMU} {drive}")).says("42 ");
}

#[test]
fn a_bios_with_no_lba_gets_a_message() {
    let Some(folder) = disk(&[]) else { return };
    // Points the disk's interrupt at code that fails: stc, and retf 2.
    let handler = 0x7C10_u32.to_le_bytes();
    run_first(
        &folder,
        &[&[0x66, 0x2E, 0xC7, 0x06, 0x4C, 0][..], &handler, &[0xEB, 0x4E], &[0x90; 4], &[0xF9, 0xCA, 2, 0]]
            .concat(),
    );
    let _machine = Terminal::open(&folder, &format!("exec {QEMU} {PC_DISK} {MONITOR}"));
    let mut monitor = Monitor::open(&folder);
    while !monitor.text(&folder).contains("the BIOS has no LBA") {}
}

#[test]
fn a_usb_keyboard_types_and_interrupts() {
    let Some(folder) = disk(&["-e", ": t 42 . begin again ;"]) else { return };
    let mut machine =
        Terminal::open(&folder, &format!("exec {QEMU} {PC_DISK} {MONITOR} -usb -device usb-kbd"));
    machine.sees("bye leaves");
    let mut monitor = Monitor::open(&folder);
    for (key, seen) in [("t", "t"), ("ret", "42 "), ("ctrl-c", "interrupted")] {
        monitor.ask(&format!("sendkey {key}"));
        machine.sees(seen);
    }
}

#[test]
fn a_picture_fits_the_screen_whatever_mode_the_bios_leaves() {
    const BRAILLE: u8 = 0x0F;
    let Some(folder) = disk(&["turtle.fs"]) else { return };
    // Sets a graphics mode: mov ax, 13h, and int 10h.
    run_first(&folder, &[0xB8, 0x13, 0, 0xCD, 0x10]);
    let code = "page start 70 square show 6 7 * .";
    let mut machine = Terminal::open(&folder, &format!("exec {QEMU} {PC_DISK} {MONITOR}"));
    machine.sees("bye leaves").keys(&format!("{code}\r")).sees("42 ");

    let pattern = |cell: &[u8; 2]| char::from_u32(0x2800 + u32::from(cell[0])).filter(|_| cell[1] == BRAILLE);
    let rows = Monitor::open(&folder).rows(&folder);
    let shown: Vec<String> = rows[..40].iter().map(|row| row.iter().filter_map(pattern).collect()).collect();
    let printed = folder.forth("require turtle.fs start 70 square show").exits(0).out;
    assert_eq!(shown, printed.lines().collect::<Vec<_>>());
}

#[test]
fn as_a_host_it_gives_the_last_of_several_images_that_the_sources_write() {
    if has("qemu-system-i386") {
        let project = Folder::own_kernel();
        project.write("stage0/hosts/kernel.fs", "0 100 write-image\n");
        project.run(&["verify", "--host", "pc"]).exits(0);
    }
}
