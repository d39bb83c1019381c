//! The keys of a Commodore keyboard, and the characters printed on them.

/// A key, named after its unshifted legend.
///
/// Only the C16 and the Plus/4 have `CursorUp`, `CursorLeft`, `F2`, `Help` and `Escape`. A key that a computer lacks is
/// played by the keys that stand in for it there, such as SHIFT with `CursorDown`. If there are none, it does nothing.
#[rustfmt::skip]
#[allow(missing_docs, reason = "each is named after its legend")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z,
    Digit0, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9,
    Plus, Minus, Pound, At, Asterisk, Colon, Semicolon, Equals, Comma, Period, Slash,
    LeftArrow, UpArrow, Space, Return, Delete, Home, CursorDown, CursorRight,
    F1, F3, F5, F7,
    LeftShift, RightShift, Control, Commodore, RunStop,
    /// Not part of the matrix: it raises a non-maskable interrupt. The C16 and the Plus/4 lack it.
    Restore,
    CursorUp, CursorLeft, F2, Help, Escape,
}

/// A key, and whether SHIFT is held with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keystroke {
    pub key: Key,
    pub shifted: bool,
}

impl Keystroke {
    /// The stroke that types `character`. Letters of either case are unshifted; a newline is RETURN.
    pub fn of(character: char) -> Option<Self> {
        use Key::*;
        #[rustfmt::skip]
        const LETTERS: [Key; 26] = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z];
        #[rustfmt::skip]
        const DIGITS: [Key; 10] = [Digit0, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9];

        let (key, shifted) = match character.to_ascii_uppercase() {
            letter @ 'A'..='Z' => (LETTERS[letter as usize - 'A' as usize], false),
            digit @ '0'..='9' => (DIGITS[digit as usize - '0' as usize], false),
            symbol @ '!'..=')' => (DIGITS[symbol as usize - ' ' as usize], true),
            ' ' => (Space, false),
            '\n' => (Return, false),
            '+' => (Plus, false),
            '-' => (Minus, false),
            '£' | '\\' => (Pound, false),
            '@' => (At, false),
            '*' => (Asterisk, false),
            ':' => (Colon, false),
            '[' => (Colon, true),
            ';' => (Semicolon, false),
            ']' => (Semicolon, true),
            '=' => (Equals, false),
            ',' => (Comma, false),
            '<' => (Comma, true),
            '.' => (Period, false),
            '>' => (Period, true),
            '/' => (Slash, false),
            '?' => (Slash, true),
            '←' | '_' => (LeftArrow, false),
            '↑' | '^' => (UpArrow, false),
            'π' => (UpArrow, true),
            _ => return None,
        };
        Some(Self { key, shifted })
    }
}
