//! Images in the layout of Forthkit's book.

use crate::common::*;

fn assembled(edit: (&str, &str), image: &str, folder: &Folder) {
    let source = std::fs::read_to_string(own("tests/fixtures/book.fs")).unwrap();
    folder.write("book.fs", source.replacen(edit.0, edit.1, 1));
    folder.run(&["asm", "book.fs", "-o", image]).exits(0);
}

#[test]
fn only_they_read_the_cell_at_the_end_of_memory_as_zero() {
    let folder = Folder::empty();
    assembled(("", ""), "book.bin", &folder);
    for engine in ["plain", "fast"] {
        folder.run(&["run", "--image", "book.bin", "--engine", engine]).exits(0).prints("wqle");
    }
    folder.run(&["run", "--image", "book.bin", "--profile"]).exits(0);
    if is_linux_on_x86() {
        folder.shell("bootstrap export linux --image book.bin -o book && ./book").exits(0).prints("wqle");
    }
    // With any other boot code the status is the sum of the last byte of memory and the first.
    assembled(("1 one ldc,", "1 one ldc,  x x x add,"), "other.bin", &folder);
    folder.run(&["run", "--image", "other.bin"]).exits(i32::from(b'm') + 0x12).prints("wqle");
}

#[test]
fn they_are_listed_compared_and_debugged_by_word() {
    let folder = Folder::empty();
    assembled(("", ""), "book.bin", &folder);
    folder.run(&["disasm", "book.bin", "main"]).exits(0).prints("code main\n    words\n    y halt,\n");
    folder.run(&["disasm", "book.bin", "quick"]).says("x r four ld+,").says("immediate");
    assembled(("x out,", "x out,  x out,"), "twice.bin", &folder);
    folder.run(&["diff", "book.bin", "twice.bin"]).exits(1).says("changed emit").says("1 changed, 4 moved");
    folder
        .pipe(&["debug", "--image", "book.bin"], b"break emit\nc\nbt\nprint $four\ndelete\nfinish\nc\n")
        .exits(0)
        .says("breakpoint 1, emit")
        .says("data    <1> 28535")
        .says("return  <3> main words letter")
        .says("#3  $")
        .says("$four = 4")
        .says(" code letter");
}
