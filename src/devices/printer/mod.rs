//! Dot-matrix printers. They turn bytes into [`Mark`]s at once, and the paper that takes those is outside the machine.

mod epson;
mod font;
mod mps801;
mod on_bus;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::outbox::Outbox;
use crate::formats::printout::{ACROSS_PER_INCH, LINE_WIDTH, Mark};
pub(crate) use epson::Epson;
use font::Glyph;
pub(crate) use on_bus::{PRINTER_UNIT, SerialPrinter};

/// What an MPS-801 makes of bytes that come on a channel.
#[cfg(any(test, fuzzing))]
pub(crate) fn on_mps801(channel: u8, bytes: &[u8]) -> Vec<Mark> {
    let mut printer = mps801::Mps801::default();
    printer.head.marks.collect();
    bytes.iter().for_each(|&byte| printer.take(channel, byte));
    printer.head.marks.collect().unwrap()
}

/// Ten characters to the inch.
const PICA: u16 = ACROSS_PER_INCH / 10;

/// The print head.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Head {
    x: u16,
    #[serde(skip)]
    marks: Outbox<Mark>,
}

impl Head {
    fn has_room_for(&self, width: u16) -> bool {
        self.x.saturating_add(width) <= LINE_WIDTH
    }

    /// Fires the needles that have a bit, with the top one in bit 0.
    fn strike(&mut self, x: u16, needles: u16, needle_pitch: u16) {
        if needles != 0 && x < LINE_WIDTH {
            self.marks.put(Mark::Dots { x, needles, needle_pitch });
        }
    }

    /// Notes the text of the character that has been struck here, and moves past it.
    fn pass_character(&mut self, width: u16, text: String) {
        self.marks.put(Mark::Text { x: self.x, width, text });
        self.advance(width);
    }

    fn advance(&mut self, width: u16) {
        self.x = self.x.saturating_add(width);
    }
}

/// A glyph's columns, each twice in double width.
fn columns(glyph: Glyph, is_double: bool) -> impl Iterator<Item = u8> {
    glyph.into_iter().flat_map(move |column| std::iter::repeat_n(column, 1 + usize::from(is_double)))
}
