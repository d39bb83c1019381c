//! Holds the sources to the order of the layers in `docs/architecture.md`.

use std::collections::HashMap;
use std::path::Path;

/// Each top module's row in the table. A name that `lib.rs` imports has the row of its module.
fn rows() -> HashMap<&'static str, usize> {
    let lines = include_str!("../docs/architecture.md").lines().skip_while(|line| !line.starts_with("| In `src/`"));
    let mut rows = HashMap::new();
    for (row, line) in lines.take_while(|line| line.starts_with('|')).enumerate().skip(2) {
        let modules = line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
        rows.extend(modules.map(|module| (words(module).next().unwrap(), row)));
    }
    for line in include_str!("lib.rs").lines().filter(|line| line.starts_with("pub use ") || line.starts_with("use ")) {
        let (module, path) = line.split_once("use ").unwrap().1.split_once("::").unwrap();
        let row = rows[module];
        rows.extend(words(path).filter(|name| name.starts_with(char::is_uppercase)).map(|name| (name, row)));
    }
    rows
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

/// The names that a file, so many modules deep, takes from the crate's root.
fn taken_from_root(source: &str, depth: usize) -> Vec<&str> {
    let mut names = Vec::new();
    for root in ["crate::".into(), "super::".repeat(depth)] {
        for rest in source.split(&root).skip(1) {
            let paths =
                rest.strip_prefix('{').map_or(vec![rest], |it| it.split(';').next().unwrap().split(',').collect());
            names.extend(paths.into_iter().filter_map(|path| words(path).next()));
        }
    }
    names
}

/// Calls `visit` with each file of a module's folder, and that file's depth.
fn walk(folder: &Path, depth: usize, visit: &mut impl FnMut(&Path, usize)) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            walk(&path, depth + 1, visit);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            visit(&path, depth + usize::from(!path.ends_with("mod.rs")));
        }
    }
}

#[test]
fn imports_point_up_the_table() {
    let (rows, mut offences) = (rows(), Vec::new());
    let lines: Vec<_> = include_str!("lib.rs").lines().collect();
    let is_for_tests = |attribute: &str| attribute.starts_with("#[cfg(") && attribute.contains("test");
    let modules =
        lines.windows(2).filter(|pair| !is_for_tests(pair[0])).filter_map(|pair| pair[1].strip_prefix("mod "));
    for module in modules.map(|rest| rest.trim_end_matches(';')) {
        let own_row = *rows.get(module).unwrap_or_else(|| panic!("`{module}` is not in the table"));
        let mut check = |path: &Path, depth| {
            for name in taken_from_root(&std::fs::read_to_string(path).unwrap(), depth) {
                let is_beside = |row| row == own_row && name != module && name.starts_with(char::is_lowercase);
                if rows.get(name).is_some_and(|&row| row > own_row || is_beside(row)) {
                    offences.push(format!("{} uses `{name}`", path.display()));
                }
            }
        };
        let place = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module);
        if place.is_dir() { walk(&place, 1, &mut check) } else { check(&place.with_extension("rs"), 1) }
    }
    assert!(offences.is_empty(), "{offences:#?}");
}

#[test]
fn each_way_to_the_root_is_seen() {
    let source = "use crate::{Emulator, ui::app}; use super::super::store; super::sibling(); crate::cli::main();";
    assert_eq!(taken_from_root(source, 2), ["Emulator", "ui", "cli", "store"]);
    assert!(rows()["Emulator"] > rows()["machines"] && rows()["machines"] > rows()["chips"]);
}
