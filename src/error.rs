//! The library's one error type.

use std::fmt::Display;
use std::path::Path;

/// Why something could not be done. It displays as one line that names the file, if there is one, and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: printable(message) }
    }

    pub(crate) fn in_file(path: impl AsRef<Path>, cause: impl Display) -> Self {
        Self::new(format_args!("{}: {cause}", path.as_ref().display()))
    }
}

/// With control characters escaped, since names come from files and end up on terminals.
pub(crate) fn printable(text: impl Display) -> String {
    let spell = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.to_string().chars().map(spell).collect()
}
