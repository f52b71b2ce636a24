//! A file of tests that no module declares would never run.

use crate::common::own;
use std::fs;
use std::path::{Path, PathBuf};

/// Returns a file and all the files that it declares as modules, directly or not.
fn declared_from(file: &Path) -> Vec<PathBuf> {
    let mut files = vec![file.to_path_buf()];
    for item in syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap().items {
        if let syn::Item::Mod(module) = item {
            let stem = file.with_file_name(module.ident.to_string());
            files.extend(declared_from(&if stem.is_dir() {
                stem.join("mod.rs")
            } else {
                stem.with_extension("rs")
            }));
        }
    }
    files
}

#[test]
fn every_file_of_tests_is_a_module_of_the_one_program() {
    let declared = declared_from(Path::new(&own("tests/suite/main.rs")));
    for entry in walkdir::WalkDir::new(own("tests")) {
        let path = entry.unwrap().into_path();
        let is_rust = path.extension().is_some_and(|ending| ending == "rs");
        assert!(
            !is_rust || declared.contains(&path),
            "{} is not a module under tests/suite/main.rs",
            path.display()
        );
    }
}
