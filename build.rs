//! Rebuilds the crate when a file that it embeds changes.

fn main() {
    for folder in ["src/base", "maclib", "targets"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
