//! The peephole pass changes no result: random programs give the same with it and without.

use crate::common::*;
use fastrand::Rng;

/// Control structures and calls that a program lays for itself, with `,` and `here`.
const PRELUDE: &str = "
    variable v  variable w  7 constant k  w constant at  3 value val
    : dup, ['] dup , ; immediate
    : plus, ['] + , ; immediate
    : five 5 postpone literal ; immediate
    : if' postpone 0branch here 0 , ; immediate
    : then' here swap ! ; immediate
    : if'' postpone 0branch dp @ 2 allot ; immediate
    : then'' dp @ swap ! ; immediate
    : begin' here ; immediate
    : until' postpone 0branch , ; immediate
    : try >r 0 v ! 0 w ! 3 to val r> execute . v ? w ? val . depth . cr ;\n";

/// Code that pushes one number.
fn operand(random: &mut Rng, in_loop: bool) -> String {
    match random.u8(..9) {
        0 => "k".into(),
        1 => "v @".into(),
        2 => "at @".into(),
        3 => "five".into(),
        4 => "val".into(),
        5 if in_loop => "i".into(),
        5 => "[ 2 3 * ] literal".into(),
        6 => random.choice(["dup", "dup,", "[ ' dup , ]"]).unwrap().into(),
        _ => random.choice([0, 1, 2, -1, 9, 32767, -32768]).unwrap().to_string(),
    }
}

/// Code that takes one number and leaves one.
fn phrase(random: &mut Rng, depth: u8, in_loop: bool) -> String {
    let part = |random: &mut Rng| -> String {
        let [one, other] = [(); 2].map(|()| operand(random, in_loop));
        let operator = random.choice(["+", "+", "-", "*", "and", "=", "<", ">", "plus,", "xor"]).unwrap();
        let test = random.choice(["", "0=", "3 <", "2 >", "1 =", "over =", "k <"]).unwrap();
        let [yes, no] =
            [(); 2].map(|()| if depth > 0 { phrase(random, depth - 1, in_loop) } else { String::new() });
        let (open, close) = random.choice([("if", "then"), ("if'", "then'"), ("if''", "then''")]).unwrap();
        match random.u8(..if depth > 0 { 11 } else { 5 }) {
            0..3 => format!("{one} {operator}"),
            3 => format!("dup {}", random.choice(["v !", "at !", "to val"]).unwrap()),
            4 => format!("{one} dup, {operator} +"),
            5 => format!("dup {test} if {yes} else {no} then"),
            // The jump lands between an operand and its operator.
            6 | 7 => format!("{one} over {test} {open} drop {other} {close} {operator}"),
            8 => format!("3 0 do {} loop", phrase(random, depth - 1, true)),
            9 => "7 and 1 begin' + 1 over 20 > until' drop".into(),
            _ => format!("[: {} ;] execute", phrase(random, depth - 1, false)),
        }
    };
    (0..random.u8(1..5)).map(|_| part(random)).collect::<Vec<_>>().join("\n")
}

#[test]
fn fusing_changes_no_result() {
    let random = &mut Rng::with_seed(13);
    let program =
        |_| format!("marker m :noname\n{}\n; {} swap try m\n", phrase(random, 2, false), random.i16(-9..9));
    let source = PRELUDE.to_string() + &(0..400).map(program).collect::<String>();
    let run =
        |first: &str| Folder::empty().pipe(&["run", "--count", "-e", first, "-"], source.as_bytes()).exits(0);
    let fused = run("");
    let plain = run("' , is compile,");
    assert_eq!(fused.out.lines().zip(plain.out.lines()).position(|(one, other)| one != other), None);
    assert!(fused.out.lines().count() == 400 && fused.out.lines().all(|line| line.ends_with(" 0 ")));
    Folder::empty().forth(": f 5 + ; here ' f - .").prints("10 ");
}
