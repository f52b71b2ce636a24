//! `diff`, `disasm`, `log` and the textconv.

use crate::common::*;
use serde_json::Value;

const WORDS: &str = "\
: greet ( -- )  .\" hello\" 1234 . ;
code bump ( n -- n )  tos tos one add,  next, end-code
: marked ( -- )  ;
: holder ( -- xt addr )  [ ' greet ] literal [ current ] literal ;
create table  7 c,  ' greet ,  ' bump ,  here ,
' marked constant token-of-marked
here constant end-of-last
";

fn names(image: &Value, list: &str) -> Vec<String> {
    image[list].as_array().unwrap().iter().map(|word| word["name"].as_str().unwrap().into()).collect()
}

/// The names added, removed and changed in each image, after checking the totals.
fn summary(outcome: Outcome) -> Vec<[Vec<String>; 3]> {
    let summarise = |image: &Value| {
        let changes = ["added", "removed", "changed", "outside"]
            .into_iter()
            .flat_map(|list| image[list].as_array().unwrap());
        let total: i64 = changes.map(|change| change["delta"].as_i64().unwrap()).sum();
        assert_eq!(total, image["new_size"].as_i64().unwrap() - image["old_size"].as_i64().unwrap());
        ["added", "removed", "changed"].map(|list| names(image, list))
    };
    outcome.json()["images"].as_array().unwrap().iter().map(summarise).collect()
}

fn with_words() -> Folder {
    let project = Folder::repository();
    project.extend_kernel(WORDS);
    project.build_and_commit("Add words");
    project
}

#[test]
fn relocation_is_not_change() {
    let project = with_words();
    project.run(&["diff"]).exits(0).says("identical");
    let contents = project.text("stage0/kernel.fs");
    // The second moves everything by exactly 256 bytes, which leaves each low byte as it was.
    for first in [": first 42 ;", "create first 239 allot"] {
        project.write("stage0/kernel.fs", format!("{first}\n{contents}"));
        project.run(&["all"]).exits(0);
        let outcome = project.run(&["diff", "--format", "json"]).exits(1);
        for image in outcome.json()["images"].as_array().unwrap() {
            assert!(image["moved"].as_u64().unwrap() > 250 && names(image, "outside").is_empty());
        }
        assert_eq!(summary(outcome), vec![[vec!["first".to_string()], vec![], vec![]]; 3]);
    }
}

#[test]
fn one_small_change_reports_exactly_that_word() {
    let project = with_words();
    for (old, new, word, line) in [
        ("1234", "1235", "greet", "+    1235"),
        ("hello", "jello", "greet", "+    .\" jello\""),
        ("hello", "hello there", "greet", "+    .\" hello there\""),
        ("one add,", "two add,", "bump", "+    tos tos two add,"),
        (": marked ( -- )  ;", ": marked ; immediate", "marked", "+    immediate"),
        ("' bump ,", "' dup ,", "table", "+    ' dup ,"),
        (" . ;", " u. ;", "greet", "+    u."),
    ] {
        project.write("stage0/kernel/extra.fs", WORDS.replace(old, new));
        project.run(&["all"]).exits(0);
        assert_eq!(
            summary(project.run(&["diff", "--format", "json"])),
            vec![[vec![], vec![], vec![word.to_string()]]; 3]
        );
        project.run(&["diff"]).exits(1).says(line);
        assert!(!project.run(&["diff", "--stat"]).says(word).out.contains("@@"));
    }
}

#[test]
fn two_words_with_one_name_are_told_apart() {
    let project = Folder::repository();
    project.extend_kernel(": twin 1 ;  : twin 2 ;  : user twin ;");
    project.build_and_commit("Add twins");
    project.write("stage0/kernel/extra.fs", ": twin 1 ;  : twin 3 ;  : user twin ;");
    project.run(&["all"]).exits(0);
    project.run(&["diff"]).says("changed twin#2").says("0 added, 0 removed, 1 changed");
    project.write("stage0/kernel/extra.fs", ": twin 0 0 ;  : twin 1 ;  : twin 2 ;  : user twin ;");
    project.run(&["all"]).exits(0);
    project.run(&["diff"]).says("1 added, 0 removed, 0 changed");
    project.write("stage0/kernel/extra.fs", ": twin 1 ;  : user twin ;  : twin 2 ;");
    project.run(&["all"]).exits(0);
    project.run(&["diff"]).says("changed user").says("-    twin#2");
}

#[test]
fn no_flipped_byte_is_hidden() {
    let folder = Folder::empty();
    let image = std::fs::read(own(SYSTEM)).unwrap();
    folder.write("old.bin", &image);
    let random = &mut fastrand::Rng::with_seed(1);
    // The descriptor, some buckets, every byte of words of each kind, and a sample of the rest.
    let mut offsets: Vec<usize> = (0..24).collect();
    for word in ["bl", "refill", "scr", "ms", "0branch", "(lit) +", "order"] {
        let listing = folder.run(&["disasm", "old.bin", word, "--addresses"]).exits(0).out;
        let start = usize::from_str_radix(&listing[..4], 16).unwrap();
        offsets.extend(start..start + word.len() + 20);
    }
    offsets.extend((0..120).map(|_| random.usize(..image.len())));
    for offset in sample(offsets, 4) {
        let mut flipped = image.clone();
        flipped[offset] ^= 1 << random.u8(..8);
        folder.write("new.bin", flipped);
        let outcome = folder.run(&["diff", "old.bin", "new.bin", "--format", "json"]).exits(1);
        let report = &outcome.json()["images"][0];
        let mut changes = ["added", "removed", "changed", "outside"]
            .into_iter()
            .flat_map(|list| report[list].as_array().unwrap());
        assert!(
            report["identical"] == false && changes.any(|change| change["diff"].is_array()),
            "byte {offset}: {report}"
        );
        summary(outcome);
    }
}

#[test]
fn images_that_cannot_be_read_by_word_fall_back_and_say_so() {
    let folder = Folder::empty();
    let kernel = std::fs::read(own(KERNEL)).unwrap();
    folder.write("old.bin", &kernel);
    let patched = |at: usize, bytes: &[u8]| [&kernel[..at], bytes, &kernel[at + bytes.len()..]].concat();
    let newest = &kernel[12..14];
    let link = usize::from(u16::from_le_bytes([newest[0], newest[1]])) - 2;
    for (image, why) in [
        (patched(4, b"JUNK"), "no descriptor"),
        (patched(8, &[9]), "unknown version 9"),
        (patched(link, newest), "loops"),
        (patched(link, &[0xFF, 0xFF]), "wild"),
        (kernel[..5000].to_vec(), "shorter"),
    ] {
        folder.write("new.bin", image);
        folder.run(&["diff", "old.bin", "new.bin"]).exits(1).says(why).says("plain byte diff");
        folder.run(&["disasm", "new.bin"]).exits(0).complains(why).says("jump,");
    }
    folder.write("new.bin", [&kernel[..], b"tail"].concat());
    folder.run(&["diff", "old.bin", "new.bin"]).exits(1).says("after the last word  0 -> 4 bytes");
    folder.write("a.bin", [0x14, 1, 0x04]);
    folder.write("b.bin", [0x14, 2, 0x04]);
    folder.run(&["diff", "a.bin", "b.bin"]).exits(1).says("plain instruction diff").says("+    2 tos ldc,");
}

#[test]
fn sides_are_files_revisions_and_paths_and_leave_the_checkout_alone() {
    let project = with_words();
    project.write("stage0/kernel/extra.fs", ": unbuilt ;");
    let before = project.files(".");
    project.run(&["diff", "HEAD~1", "HEAD"]).exits(1).says("added   greet");
    project.run(&["diff", "HEAD~1"]).exits(1).says("added   greet");
    project
        .run(&["diff", "HEAD:stage2/system.bin", "HEAD~1:stage2/system.bin"])
        .exits(1)
        .says("removed greet");
    project.run(&["diff", "HEAD", SYSTEM]).exits(0);
    project.run(&["diff"]).exits(0);
    project.run(&["diff", "--rebuild"]).exits(1).says("added   unbuilt");
    project.run(&["diff", "--rebuild", "HEAD~1", "HEAD"]).exits(1).says("added   greet");
    assert!(project.files(".") == before);
}

#[test]
fn trouble_with_a_side_names_its_cause_in_a_subfolder_too() {
    let folder = Folder::empty();
    folder.git(&["init", "-q", "-b", "main"]);
    folder.run(&["init", "sub"]).exits(0);
    let diff = |sides: &[&str]| folder.run(&[&["-C", "sub", "diff"], sides].concat());
    diff(&[]).exits(2).complains("no commits yet");
    folder.commit("Sources only");
    folder.run(&["-C", "sub", "all"]).exits(0);
    folder.commit("Images");
    diff(&[]).exits(0);
    diff(&["HEAD:stage2/system.bin", "HEAD:sub/stage2/system.bin"]).exits(0);
    diff(&["--rebuild", "HEAD~1"]).exits(0);
    diff(&["HEAD~1"]).exits(2).complains("before the images existed");
    diff(&["nonesuch"]).exits(2).complains("unknown revision nonesuch");
    diff(&["HEAD:nothing.bin"]).exits(2).complains("has no file nothing.bin");
    diff(&["--", "--output=x"]).exits(2).complains("unknown revision");
    folder.write("sub/main", "");
    diff(&["main"]).exits(2).complains("both a file and a revision");
    folder.run(&["-C", "sub", "log"]).exits(0).says("Images");
    Folder::built().run(&["diff"]).exits(2).complains("not a git repository");
}

#[test]
fn names_stay_text_in_markdown_and_json() {
    let project = Folder::repository();
    project.extend_kernel(": a|b* 1 ;  : <`\"> s\" ```\" ;");
    project.build_and_commit("Add | <b>odd</b> *names*");
    project
        .run(&["diff", "HEAD~1", "--format", "markdown"])
        .says("| `a\\|b*` | added |")
        .says("| `` <`\"> `` |")
        .says("\n````diff\n");
    assert_eq!(summary(project.run(&["diff", "HEAD~1", "--format", "json"]))[0][0], ["<`\">", "a|b*"]);
    project
        .run(&["log", "--format", "markdown"])
        .says("+`a\\|b*`")
        .says("Add \\| \\<b\\>odd\\</b\\> \\*names\\*");
}

#[test]
fn log_lists_commits_and_one_words_history() {
    let project = with_words();
    project.write("README", "");
    project.commit("Touch no image");
    project.replace("stage0/kernel/extra.fs", "1234", "99");
    project.build_and_commit("Change greet");
    let rows = project.run(&["log"]).exits(0).out;
    let size = project.read(KERNEL).len();
    assert!(rows.lines().count() == 3 && rows.contains(&format!("block0.bin {size} (+0)")), "{rows}");
    assert!(rows.lines().next().unwrap().ends_with("~greet  Change greet"));
    let history = project.run(&["log", "GREET", "--format", "json"]).exits(0).json();
    let subjects: Vec<_> =
        history["commits"].as_array().unwrap().iter().map(|commit| &commit["subject"]).collect();
    assert_eq!(subjects, ["Change greet", "Add words"]);
    project.run(&["log", "greet"]).says("+    99");
    project.run(&["log", "-rot"]).exits(0).says("Start");
    project.run(&["log", "nonesuch"]).exits(2).complains("nonesuch");
}

#[test]
fn disasm_shows_the_words_that_were_written() {
    let folder = Folder::empty();
    folder
        .forth(
            "variable v  5 constant k  : f v @ k + 3 < if .\" yes\" then ['] dup ;  s\" f.bin\" save-system",
        )
        .exits(0);
    let listing = folder.run(&["disasm", "f.bin", "F"]).exits(0).out;
    assert_eq!(
        listing.split_whitespace().collect::<Vec<_>>().join(" "),
        ": f v @ k + 3 < 0branch L1 .\" yes\" L1: ['] dup ;"
    );
    folder.run(&["disasm", "f.bin", "dup", "--bytes"]).says("63 DD").says("d d two sub,");
    folder.run(&["disasm", "f.bin", "nonesuch"]).exits(2).complains("no word named nonesuch");
    let piped = folder.shell(
        "bootstrap disasm f.bin --bytes | head -1; bootstrap run -e ': f begin cr again ; f' | head -1",
    );
    assert_eq!(piped.err, "");
    assert_eq!(folder.shell("bootstrap run -e ': f begin cr 1 ms again ; f' | head -1").err, "");
}

#[test]
fn git_shows_image_changes_by_word_with_the_textconv() {
    let project = Folder::repository();
    project.git(&["config", "diff.forth-image.textconv", "bootstrap disasm"]);
    project.write("stage0/kernel.fs", format!(": first 42 ;\n{}", project.text("stage0/kernel.fs")));
    project.build_and_commit("Add first");
    let patch = project.git(&["log", "-1", "-p", "--", KERNEL]);
    let changed: Vec<_> = patch.lines().filter(|line| line.starts_with(['+', '-'])).skip(2).collect();
    assert_eq!(changed, ["+: first", "+    42", "+    ;", "+"]);
}

#[test]
fn a_copy_of_an_image_is_compared_with_its_like_whatever_its_name() {
    let project = Folder::repository();
    for (image, copy) in [(SYSTEM, "a.bin"), (KERNEL, "system.bin"), (SYSTEM, "kept/stage2/block0.bin")] {
        project.write(copy, project.read(image));
        project.run(&["diff", "HEAD", copy]).exits(0).prints(&format!("{image} -> {copy}: identical\n"));
    }
    project.forth(": extra ; s\" b.bin\" save-system").exits(0);
    project
        .run(&["diff", "HEAD", "b.bin"])
        .exits(1)
        .says("stage2/system.bin -> b.bin")
        .says(" 1 added, 0 removed");
}
