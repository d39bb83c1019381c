//! Runs the package's build script, from the folder that it expects.

#![allow(dead_code, unused_imports, reason = "the library uses the rest of the shared modules")]

#[path = "../build/main.rs"]
mod package;

use package::*;

fn main() {
    std::env::set_current_dir("..").expect("this folder is inside the package");
    package::main();
}
