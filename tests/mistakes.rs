//! What a run says when it goes wrong, or is about to.

mod common;
use common::*;

#[test]
fn an_error_names_a_word_only_if_it_is_about_that_word() {
    for (code, cause) in [
        (": go -13 throw ; go", "undefined word"),
        (": go -14 throw ; go", "interpreting a compile-only word"),
        (": go -2 throw ; go", "aborted"),
        (": go s\" zz\" ['] evaluate catch throw ; go", "undefined word"),
        (": go -13 throw ; immediate  : t go ;", "undefined word"),
        (": go ' ; go fdup", "undefined word: fdup"),
        ("exit", "interpreting a compile-only word: exit"),
    ] {
        let outcome = Folder::empty().forth(code).exits(1).complains(&format!("error: {cause}\n"));
        assert_eq!(outcome.err.contains("require"), code.ends_with("fdup"), "{}", outcome.err);
        assert!(!outcome.err.contains("did you mean"), "{}", outcome.err);
    }
}

#[test]
fn a_halt_in_a_damaged_system_is_an_error_whatever_its_status() {
    for code in [
        ": t 2 9000 erase ; t",
        ": t 2 3000 -1 fill ; t",
        "2 9000 erase",
        ": t ['] um* 4 1 fill  2 3 um* ; t",
        ": t 1 ['] um* c!  2 3 um* ; t",
    ] {
        let outcome = Folder::empty().forth(code).exits(1).complains("error: ").complains("too damaged");
        assert!(!outcome.err.contains("warning"), "{}", outcome.err);
    }
}
