//! Embeds the Forth text of `stage0/` and `lib/`, and the files that `init` writes.

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut table = String::from("&[\n");
    for folder in ["lib", "stage0", "template"] {
        println!("cargo:rerun-if-changed={folder}");
        for entry in walkdir::WalkDir::new(root.join(folder)).sort_by_file_name() {
            let entry = entry?;
            let is_source = entry
                .path()
                .extension()
                .is_some_and(|end| ["fs", "hex", "txt", "sh", "yml"].iter().any(|e| end == *e));
            if is_source && entry.file_type().is_file() {
                let name = entry.path().strip_prefix(&root)?.to_string_lossy();
                let name = name.replace('\\', "/");
                writeln!(table, "({name:?}, include_bytes!({:?})),", entry.path())?;
            }
        }
    }
    table.push(']');
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("builtin.rs"), table)?;
    Ok(())
}
