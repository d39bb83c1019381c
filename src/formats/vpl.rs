//! VICE's palette files: a colour a line, as hexadecimal red, green and blue, with `#` before a comment.

use super::text;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PaletteError {
    #[error("line {0} is not red, green and blue, each from 00 to FF")]
    BadLine(usize),
    #[error("it has {0} colours, and a palette needs at least 16")]
    TooFew(usize),
}

/// Older files have a fourth number on each line, for dithering, which is ignored.
pub(crate) fn parse(bytes: &[u8]) -> Result<Vec<[u8; 3]>, PaletteError> {
    let mut colours = Vec::new();
    for (number, line) in (1..).zip(text::decode(bytes).lines()) {
        let words = line.split('#').next().unwrap_or_default().split_whitespace();
        let values: Result<Vec<u8>, _> =
            words.map(|word| u8::from_str_radix(word.to_lowercase().trim_start_matches("0x"), 16)).collect();
        match values.as_deref() {
            Ok([]) => {}
            Ok(&[red, green, blue] | &[red, green, blue, _]) => colours.push([red, green, blue]),
            _ => return Err(PaletteError::BadLine(number)),
        }
    }
    if colours.len() < 16 { Err(PaletteError::TooFew(colours.len())) } else { Ok(colours) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_dither_values_and_line_ends_make_no_difference() {
        let text = format!("\u{FEFF}# NAME:Mine\r\n\r\n 0 a FF 4 # blue\r{}", "10\t20 30\n".repeat(15));
        let colours = parse(text.as_bytes()).unwrap();
        assert_eq!((colours.len(), colours[0], colours[15]), (16, [0, 10, 255], [16, 32, 48]));
    }

    #[test]
    fn a_bad_file_is_refused() {
        assert_eq!(parse(b"# one\n00 00 00\n100 00 00"), Err(PaletteError::BadLine(3)));
        assert_eq!(parse(b"00 00"), Err(PaletteError::BadLine(1)));
        assert_eq!(parse(b"00 00 00"), Err(PaletteError::TooFew(1)));
    }
}
