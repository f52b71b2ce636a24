//! The engines agree on hot Forth programs.
//!
//! `PROGRAMS=100000 FIRST_SEED=0 cargo test vm::engines` tries more of them.

use crate::common::{BareIo, Folder, SYSTEM, own, run_all, sample};
use fastrand::Rng;
use forthstrap::vm::{Machine, Stop};

const USUAL_PROGRAMS: u64 = 60;

fn seeds(usual_count: u64) -> Vec<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("FIRST_SEED").unwrap_or(0);
    match setting("PROGRAMS") {
        Some(count) => (first..first + count).collect(),
        None => sample(first..first + usual_count, 4),
    }
}

fn system() -> Machine {
    Machine::boot(&std::fs::read(own(SYSTEM)).unwrap()).unwrap()
}

fn typing(source: &str) -> BareIo {
    BareIo { input: source.bytes().collect(), ..BareIo::default() }
}

#[test]
fn the_engines_agree_on_a_long_forth_run_that_forgets_and_rewrites_its_code() {
    let source = "0 value v  defer d  : a 1+ ; : b 3 * ;
        : round  ['] a is d  200 0 do  v d to v  i 99 = if ['] b is d then  loop
           s\" marker m : f 500 0 do i v + 7 mod drop loop ; f m\" evaluate ;
        : main 1000 0 do round loop v . ; main\n";
    let (end, _, stop) = run_all(&system(), &typing(source), &[77_777, 19_999_990, 20_000_500, u64::MAX]);
    assert_eq!(stop, Stop::Halt(0));
    assert!(end.steps > 25_000_000, "long enough for the second recording: {}", end.steps);
}

#[test]
fn a_choice_that_is_compared_with_itself_is_recorded() {
    let code = "code nonzero tos one tos cp?, ret, end-code
        : go 0 100 0 do 10000 0 do i nonzero dup 1+ swap < + loop loop . ; go";
    Folder::empty().forth(code).exits(0).prints("0 ");
}

#[test]
fn a_value_that_uses_its_parts_many_times_is_recorded() {
    let tangle = "dup invert and ".repeat(30);
    let code = format!(": go 0 100 0 do 2000 0 do sp@ {tangle} $FC00 and + loop loop . ; go");
    Folder::empty().forth(&code).exits(0).prints("0 ");
}

const PRELUDE: &str = "variable v  0 value n  create table 300 allot  defer later  ' 1+ is later
: slot 255 and table + ;  : patched 5 + ;  : odd-throw dup 1 and if 7 throw then ;
: patch ['] patched 12 bounds do  i @ 5 = if 6 i ! then  loop ;
";
const NUMBERS: [&str; 12] = ["0", "1", "2", "-1", "3", "15", "16", "255", "$400", "$FC00", "$7FFF", "$8000"];
const SOURCES: [&str; 8] = ["over", "dup", "sp@", "depth", "v @", "n", "2 pick", "over slot c@"];
const UNARY: [&str; 20] = [
    "invert",
    "negate",
    "abs",
    "0=",
    "0<",
    "0<>",
    "0>",
    "2*",
    "2/",
    "1+",
    "later",
    "patched",
    "slot @",
    "slot c@",
    "dup invert and",
    "dup 1+ swap <",
    "dup 1- u<",
    "dup xor 9 +",
    "['] odd-throw catch +",
    "sp@ @ +",
];
const BINARY: [&str; 22] = [
    "+", "-", "*", "and", "or", "xor", "nand", "lshift", "rshift", "<", ">", "u<", "u>", "=", "<>", "min",
    "max", "umin", "1 or /", "1 or mod", "um* xor", "m* +",
];
/// Each takes one item.
const SINKS: [&str; 11] = [
    "v !",
    "v +!",
    "to n",
    "over slot !",
    "over slot c!",
    "sp@ 4 + !",
    "slot 9 255 fill",
    "3 and 1+ over slot 6 write-block",
    "3 and 1+ over slot 5 read-block",
    "3 and 1+ sp@ 3 + 2 read-block",
    "63 and 0= if ['] negate is later then",
];
/// What happens between two runs: definitions come and go, and code changes under its traces.
const CHANGES: [&str; 5] = [
    "' 2* is later",
    ": extra 1 2 + ;",
    "marker gone  : brief 300 0 do i n + to n loop ; brief gone",
    "patch",
    "",
];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// What the kernel does for `<` and `u<`, which the native engine knows by its shape.
fn comparison(random: &mut Rng) -> String {
    let (left, right) = if random.bool() { ("tos", "x") } else { ("x", "tos") };
    let decider = pick(random, &[left, right]);
    format!(
        "15 w ldc,  y {left} w shr,  z {right} w shr,  y y z sub,
        z {left} {right} sub,  {decider} z y cp?,  z {decider} w shr,\n"
    )
}

/// A word that makes one item of two, from selects, comparisons and arithmetic on scratch registers.
fn code_word(random: &mut Rng, name: &str) -> String {
    let mut text = format!("code {name}  x d pop,\n");
    for _ in 0..random.u8(1..7) {
        let target = pick(random, &["tos", "tos", "x", "y", "z"]);
        let [left, right] =
            [(); 2].map(|()| pick(random, &["tos", "tos", "x", "y", "z", "one", "zero", "d", "r"]));
        text += &match random.u8(..8) {
            0..3 => format!("{target} {left} {right} cp?,\n"),
            3 => format!("{} {target} ldc,\n", pick(random, &["15", "0", "-1", "8"])),
            4 => comparison(random),
            _ => {
                let operation = pick(random, &["add,", "sub,", "sub,", "mul,", "nand,", "shl,", "shr,"]);
                format!("{target} {left} {right} {operation}\n")
            }
        };
    }
    text + "tos tos z add,  next, end-code\n"
}

/// Leaves the depth as it is, and uses the top three items.
fn phrase(random: &mut Rng, words: &[String], depth: u8) -> String {
    let source = if random.bool() { pick(random, &NUMBERS) } else { pick(random, &SOURCES) };
    match random.u8(..if depth == 0 { 11 } else { 15 }) {
        0..3 => pick(random, &UNARY).into(),
        3..6 => format!("{source} {}", pick(random, &BINARY)),
        6 => format!("{source} {}", pick(random, &["code0", "code1", "code2"])),
        7 => format!("{source} {}", pick(random, &SINKS)),
        8 => pick(random, &["swap", "rot", "-rot", "rot over +", "tuck xor"]).into(),
        9 => format!("{} ", pick(random, &UNARY[..10]).to_owned() + " dup invert and")
            .repeat(random.usize(1..9)),
        10 => random.choice(words).cloned().unwrap_or_default(),
        11 | 12 => {
            let [yes, no] = [(); 2].map(|()| phrases(random, words, depth - 1));
            format!("dup {source} {} if {yes} else {no} then", pick(random, &BINARY))
        }
        13 => format!("{} 0 do i + {} loop", random.u8(1..5), phrases(random, words, depth - 1)),
        _ => format!("dup >r {} r> {}", phrases(random, words, depth - 1), pick(random, &BINARY)),
    }
}

fn phrases(random: &mut Rng, words: &[String], depth: u8) -> String {
    (0..random.u8(1..5)).map(|_| phrase(random, words, depth) + "\n").collect()
}

fn program(random: &mut Rng) -> String {
    let mut text = PRELUDE.to_owned();
    for number in 0..3 {
        text += &code_word(random, &format!("code{number}"));
    }
    let mut words = Vec::new();
    for number in 0..3 {
        text += &format!(": word{number} {} ;\n", phrases(random, &words, 2));
        let rounds = random.u16(100..2500);
        text += &format!(": run {rounds} 0 do i + word{number} loop ;\n");
        text += &format!("1 2 3 run {}\nrun . . .\n", pick(random, &CHANGES));
        words.push(format!("word{number}"));
    }
    text + ".( the end)\n"
}

#[test]
fn the_engines_agree_on_random_hot_programs() {
    for seed in seeds(USUAL_PROGRAMS) {
        let random = &mut Rng::with_seed(seed);
        let source = program(random);
        let limits = [random.u64(..3_000_000), 8_000_000];
        let outcome = std::panic::catch_unwind(|| run_all(&system(), &typing(&source), &limits));
        let (_, io, stop) = outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{source}"));
        // A program may be cut short, but one with a mistake would test nothing.
        let output = String::from_utf8_lossy(&io.output);
        assert!(!output.contains("error"), "seed {seed}: {output}\n{source}");
        assert!(
            output.contains("the end") || matches!(stop, Stop::Fault(_)),
            "seed {seed}: {output}\n{source}"
        );
    }
}

/// Each leaves both stacks as deep as they were. They use three floats and one number.
const FLOAT_PHRASES: [&str; 20] = [
    "fover f+",
    "1.5e f*",
    "fswap",
    "frot",
    "fdup f* fsqrt",
    "2 fpick f- fsin",
    "fover f/",
    "fover fover f< +",
    "fdup f0= if 1e f+ then",
    "dup s>f f+",
    "fdup real f! real f@ fmin",
    "fdup dup slot f!",
    "dup slot f@ fmax",
    "fdup dup slot sf! dup slot sf@ f+",
    "fdup ['] f>d catch if fdrop else + + then",
    "0 0 0 0 sp@ fdup f! + + + +",
    "0 0 sp@ fdup sf! xor xor",
    "fover fover fmod f+",
    "dup slot @ + patched",
    "v +! v @",
];

/// Only the tool's own host answers a request without stopping the machine, so this goes through the binary.
#[test]
fn the_engines_agree_on_random_programs_with_floats() {
    let folder = Folder::empty();
    for seed in seeds(USUAL_PROGRAMS / 3) {
        let random = &mut Rng::with_seed(seed);
        let body: String =
            (0..random.u8(2..14)).map(|_| pick(random, &FLOAT_PHRASES).to_owned() + "\n").collect();
        let code = format!(
            "require floats.fs {PRELUDE} fvariable real  : go 3000 0 do i + {body} loop ;
            1 1e 2e 3e go . 17 set-precision fs. fs. fs. table 300 dump"
        );
        let limit = if random.bool() { u64::MAX } else { random.u64(4_000_000..6_000_000) }.to_string();
        let run = |engine: &[&str]| {
            let outcome =
                folder.run(&[&["run", "--count", "--max-steps", &limit, "-e", &code], engine].concat());
            (outcome.status, outcome.out, outcome.err)
        };
        let plain = run(&["--engine", "plain"]);
        assert!(plain.0 == 0 || plain.2.contains("--max-steps"), "seed {seed}: {}\n{code}", plain.2);
        assert_eq!(run(&["--engine", "fast"]), plain, "seed {seed}:\n{code}");
        assert_eq!(run(&[]), plain, "seed {seed}:\n{code}");
    }
}
