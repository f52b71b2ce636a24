//! What programs from gforth count on, with the real gforth as the oracle.

use crate::common::*;

/// Holds that `code` prints `expected` here, after `libraries`, and on gforth.
#[track_caller]
fn assert_as_gforth(libraries: &str, code: &str, expected: &str) {
    let folder = Folder::empty();
    folder.write("main.fs", code);
    let requires: String = libraries.split_whitespace().map(|name| format!("require {name}.fs ")).collect();
    assert_eq!(folder.run(&["run", "-e", &requires, "main.fs"]).exits(0).prints(expected).err, "");
    if has("gforth") {
        folder.shell("timeout -s KILL 20 gforth main.fs -e bye").exits(0).prints(expected);
    }
}

#[test]
fn floats_add_to_the_answers_of_the_environment_and_change_none() {
    let folder = Folder::empty();
    let names = folder.forth(":noname 5 1 set-order words only ; execute").exits(0).out;
    assert!(names.contains("max-n"));
    let ask = |name: &str| format!("s\" {name}\" environment? .s cr  clear\n");
    let questions: String =
        format!("{names} {} none", names.to_uppercase()).split_whitespace().map(ask).collect();
    let program = format!(": clear depth 0 ?do drop loop ;\n{questions}");
    let expected = folder.forth(&program).exits(0).out;
    folder.forth(&format!("require floats.fs {program}")).prints(&expected);

    let early = r#": ask s" FLOATING" environment? ;  marker m require floats.fs ask . .  m ask ."#;
    folder.forth(early).prints("-1 -1 0 ");
}

#[test]
fn floored_division_is_gforths() {
    let code = r#"-7 2 mod .  -7 2 / .  7 -2 /mod . .  -8 2 /mod . .  -7 1 2 */ .  -700 100 3 */mod . .
        -7. 1 2 m*/ d.  7. -1 2 m*/ d.  -8. 1 2 m*/ d.  7. 1 2 m*/ d.  -100000001. 30000 30001 m*/ d.
        s" FLOORED" environment? . ."#;
    let expected = "1 -4 -4 -1 -4 0 -4 -23334 2 -4 -4 -4 3 -99996668 -1 -1 ";
    assert_as_gforth("floored floats", code, expected);
    assert_as_gforth("floats floored", code, expected);
    Folder::empty().forth("require compat.fs  -7 2 mod .").prints("-1 ");
    Folder::empty().forth("require floored.fs  7. 1 -2 m*/ d.  -7. 1 -2 m*/ d.").prints("-4 3 ");
}

#[test]
fn a_word_works_on_a_full_stack_of_floats_if_its_results_fit() {
    let folder = Folder::empty();
    let on = |below: usize, code: &str| {
        let filler = "9e ".repeat(below);
        folder.forth(&format!("require floats.fs 0e fvalue v  {filler} 1e 2e -3e {code}"))
    };
    let plain = "fswap frot fnip f0= f0< f0> f. fs. fe. f~ f2* f2/ 1/f f>s f>d fabs f+ f< f, f>l fdrop";
    let phrases = [
        "fabs f~",
        "fdrop fsincos",
        "fdrop ftuck",
        "fdrop 0e f/ 0e f.",
        "fdrop 0e f/ 1e fswap f.",
        "fvariable x",
        "fconstant c",
        "to v",
        ": x 1.5e ;",
        "s\" no\" >float",
        "pad 3 represent",
    ];
    for code in plain.split(' ').chain(phrases) {
        let code = format!("{code} .s f.");
        on(29, &code).exits(0).prints(&on(1, &code).exits(0).out);
    }
    on(29, "f.s").exits(0).says("<32> 9. ").says("2. -3. ");
    for code in ["fdup", "fover", "ftuck", "fsincos", "1e", "1 s>f", "pi", "v", "pad sf@", "s\" 1\" >float"] {
        on(29, code).exits(1).complains("floating-point stack overflow");
    }
}

#[test]
fn a_float_becomes_an_integer_only_if_it_fits() {
    let forth = |code: &str| Folder::empty().forth(&format!("require floats.fs {code}"));
    forth("-32768.9e f>s .  -0.5e f>s .  65535.9e f>s u.  4294967295e f>d d.").prints("-32768 0 65535 -1 ");
    for float in ["4294967000e", "4294967295e", "4294934528e", "2147483648e", "65536e", "-32769e", "-65536e"]
    {
        forth(&format!("{float} f>s")).exits(1).complains("too large for an integer");
    }
}

#[test]
fn a_sign_may_come_before_a_prefix_and_a_float_may_start_with_its_point() {
    let numbers = "-$4 . -#14 . -%101 . -&9 . -0x1F . -$14. d. -'A . -'A' . 'A' . $-4 . -4 .";
    let expected = "-4 -14 -5 -9 -31 -20 -65 -65 65 -4 -4 ";
    assert_as_gforth("compat", &format!("{numbers} : t {numbers} ; t"), &expected.repeat(2));
    assert_as_gforth("floats", ".5e f. -.25e f. +.5e1 f. : t .5E-1 ; t f.", "0.5 -0.25 5. 0.05 ");

    let folder = Folder::empty();
    for name in ["-$", "-$g", "-'", "-%2", ".e", "-.e", "..5e"] {
        folder.forth(&format!("require compat.fs require floats.fs {name}")).exits(1).complains("undefined");
    }
    for number in ["-$8001", "-0x8001", "-#40000"] {
        folder.forth(&format!("require compat.fs {number}")).complains("does not fit in 16 bits");
    }
    folder.forth("-$4").complains("require compat.fs");
    folder.forth(".5e").complains("require floats.fs");
}

#[test]
fn needs_loads_a_file_once_and_a_word_has_a_name() {
    assert_as_gforth("compat", "needs struct.fs  here needs struct.fs here = .  char% %size .", "-1 1 ");
    Folder::empty()
        .forth("require compat.fs  : t 2 needs ;  1 2 t .s  drop t")
        .says("1 2")
        .complains("underflow");
    let code = "' dup >name dup name>string type dup .name dup id. name>int ' dup = .
        :noname ; >name .  0 >name .  ' dup 1+ >name .";
    assert_as_gforth("compat", code, "dupdup dup -1 0 0 0 ");
}

#[test]
fn locals_have_comments_and_every_marker() {
    let code = r": t { a ( n ) b } a . b . ;  1 2 3 4 5 t  2drop drop
        : t { a ( two
              lines ) d: b \ more
              c -- } a . b d. c . ;  1 2. 3 t
        : t { d^ a c^ b f^ c W^ d } a 2@ d. b c@ . c f@ f. d ? ;  3. 300 4e 5 t
        : t { C: a w: b } a . b .  257 to a  a . ;  300 300 t";
    assert_as_gforth("compat floats", code, "4 5 1 2 3 3 44 4. 5 44 300 1 ");

    let folder = Folder::empty();
    folder.forth("require compat.fs  : t { a: x^ } a: . x^ . ;  1 2 t").prints("1 2 ");
    folder.forth("require compat.fs  : t { f: r } ;").exits(1).complains("require floats.fs");
    let own_words = ": f@ abort ;  : f! abort ;  : fliteral abort ;  : macro ]] 2e ( two ) [[ ; immediate";
    let code = "hex  : t { f: r | f: s f^ u } r f. s f.  macro to r  r f. ;  decimal 1e t";
    folder.forth(&format!("require compat.fs require floats.fs {own_words} {code}")).prints("1. 0. 2. ");
}
