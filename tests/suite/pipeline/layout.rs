//! The user owns the kernel: the system and the tools follow a change to its facts, or say that they cannot.

use crate::common::*;

const REGISTERS: &str = "stage0/assembler/registers.fs";
const MAP: &str = "stage0/kernel/memory-map.fs";
const PROGRAM: &str = ": sq dup * ; : f 3 0 do i sq drop loop 7 sq ; f .";

fn built_with(path: &str, old: &str, new: &str) -> Folder {
    let project = Folder::repository();
    project.replace(path, old, new);
    assert_eq!(project.run(&["all"]).exits(0).err, "");
    project
}

/// What the tools show of a project's images.
fn views(project: &Folder) -> [String; 4] {
    let commands = b"break sq\nc\nc\nstep 2\nprint $tos\nprint $lim\nset $tos = 5\nx/3i dup\nbt\nfinish\n";
    // The bytes of instructions differ, and so does the table of registers.
    let without_bytes = |text: String| {
        let is_byte = |word: &&str| word.len() == 2 && u8::from_str_radix(word, 16).is_ok();
        let lines = text.lines().filter(|line| !line.contains("\\ registers"));
        lines
            .map(|line| {
                line.split_whitespace().filter(|word| !is_byte(word)).collect::<Vec<_>>().join(" ") + "\n"
            })
            .collect()
    };
    [
        without_bytes(project.pipe(&["debug", "-e", PROGRAM], commands).exits(0).out),
        project.run(&["run", "--trace", "-e", PROGRAM]).exits(0).err,
        project.run(&["run", "--profile", "-e", PROGRAM]).exits(0).err,
        without_bytes(project.run(&["disasm", KERNEL]).exits(0).out),
    ]
}

#[test]
fn shuffled_registers_change_nothing_that_a_user_sees() {
    let project = Folder::built();
    let source = project.text(REGISTERS);
    let before = views(&project);
    for seed in 0..3 {
        let mut numbers: Vec<u8> = (1..16).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut numbers);
        let renumber =
            |line: &str| match line.trim().split_once(' ').map(|(n, rest)| (n.parse::<usize>(), rest)) {
                Some((Ok(number @ 1..), rest)) => format!("{} {rest}\n", numbers[number - 1]),
                _ => format!("{line}\n"),
            };
        project.write(REGISTERS, source.lines().map(renumber).collect::<String>());
        assert_eq!(project.run(&["all"]).exits(0).err, "");
        assert!(project.read(KERNEL) != std::fs::read(own(KERNEL)).unwrap());
        for (now, before) in views(&project).iter().zip(&before) {
            assert_eq!(now.lines().zip(before.lines()).find(|(now, before)| now != before), None);
            assert_eq!(now.len(), before.len());
        }
        project.forth("s\" nofile.fs\" ' included catch .").prints("-38 ");
        passes_its_tests(&project);
    }
}

fn passes_its_tests(project: &Folder) {
    project.run(&["test"]).exits(0);
}

#[test]
fn there_are_as_many_word_lists_as_buckets() {
    let project =
        built_with("stage0/metacompiler/dictionary.fs", "128 constant #buckets", "64 constant #buckets");
    let program = "variable last  : f begin wordlist last ! again ;  ' f catch . last ?";
    project.forth(program).exits(0).prints("-49 63 ");
    project.replace("stage0/metacompiler/dictionary.fs", "64 constant", "100 constant");
    project.run(&["all"]).exits(2).complains("must be a power of two");
}

#[test]
fn the_system_follows_a_buffer_that_moves() {
    for (old, new) in
        [("$FDDE equate name-buffer", "$F300 equate name-buffer"), ("$F040 equate word", "$F300 equate word")]
    {
        let project = built_with(MAP, old, new);
        project.forth("0 [IF] 1 [ELSE] 2 [THEN] . : f {: Ab :} aB . ; 3 f").exits(0).prints("2 3 ");
        project.forth("1 0 /").complains("-e:1:5: error: division by zero");
        passes_its_tests(&project);
    }
}

#[test]
fn the_stacks_may_change_places() {
    let project = Folder::built();
    project.replace(MAP, "$EFFE constant sp0", "$E7FE constant sp0");
    project.replace(MAP, "$E800 equate string-buffers", "$E000 equate string-buffers");
    project.run(&["all"]).exits(0);
    project.forth("drop drop").complains("stack underflow");
    project.forth(": f begin 1 again ; f").complains("error: stack overflow");
    project.forth(": f begin drop again ; f").complains("error: stack underflow");
}

#[test]
fn a_memory_map_that_breaks_a_rule_stops_the_build() {
    for (old, new, rule) in [
        ("$EFFE constant sp0", "$E7FE constant sp0", "sp0 overlaps the-dictionary"),
        (
            "$EFFE constant sp0",
            "$EBFE constant sp0",
            "the address bit stack-bit is set, and that bit is clear in sp0",
        ),
        ("$FDDE equate name-buffer", "$F210 equate name-buffer", "name-buffer overlaps pad"),
        ("$FDCA constant base", "$FDCD constant base", "base overlaps"),
        ("40 equate max-inputs", "50 equate max-inputs", "memory ends inside input-stack"),
    ] {
        let project = Folder::project();
        project.replace(MAP, old, new);
        project.run(&["all"]).exits(2).complains("the memory map breaks a rule").complains(rule);
    }
}

#[test]
fn a_word_that_only_changed_its_bucket_is_not_changed() {
    let project =
        built_with("stage0/metacompiler/names.fs", "33 constant hash-factor", "31 constant hash-factor");
    for image in project.run(&["diff", "--format", "json"]).exits(1).json()["images"].as_array().unwrap() {
        let changed: Vec<_> = image["changed"].as_array().unwrap().iter().map(|word| &word["name"]).collect();
        assert!(changed == ["fold"] && image["rehashed"].as_u64().unwrap() > 200, "{changed:?}");
    }
    project.run(&["diff"]).says("other words were only rehashed");
}

#[test]
fn swapped_kinds_get_a_warning_and_no_garbage() {
    let project = Folder::project();
    project.replace("stage0/format.fs", "4 equate colon-kind", "8 equate colon-kind");
    project.replace("stage0/format.fs", "8 equate constant-kind", "4 equate constant-kind");
    project
        .run(&["all"])
        .exits(0)
        .complains("bits 2 to 4 of the flags give a word's kind")
        .complains("cannot show");
    project.forth(PROGRAM).exits(0).prints("49 ");
    project.run(&["disasm", KERNEL, "nip"]).exits(0).says("nip  \\ header");
    project.shell("rm stage0/format.fs").exits(0);
    project.run(&["disasm", KERNEL]).exits(0).complains("breaks a rule").complains("plain instructions");
    project.run(&["diff", &own(KERNEL), KERNEL]).exits(1).says("breaks a rule").says("plain byte diff");
}

#[test]
fn a_longer_header_gets_a_warning() {
    let project = Folder::project();
    project.replace("stage0/format.fs", "-4 equate length-field", "-5 equate length-field");
    project.replace("stage0/format.fs", "-3 equate flags-field", "-4 equate flags-field");
    project.replace("stage0/metacompiler/dictionary.fs", "c,  bucket ,", "c,  0 c,  bucket ,");
    project.replace("stage0/kernel/dictionary.fs", "swap c, ,", "swap c, 0 c, ,");
    project
        .run(&["all"])
        .exits(0)
        .complains("breaks a rule of the image format")
        .complains("a byte of flags and a link");
    project.forth(PROGRAM).exits(0).prints("49 ");
}

#[test]
fn a_cell_that_the_tools_cannot_find_gets_a_warning() {
    let project = Folder::project();
    project.shell("perl -pi -e 's/>token/>last-name/g' stage0/*/*.fs").exits(0);
    project.run(&["all"]).exits(0).complains("none is named >token").complains("the debugger");
}
