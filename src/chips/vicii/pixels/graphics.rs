//! The graphics sequencer: a shift register that turns fetched cells into inks, in all eight modes.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::InkLine;
use super::ink::Ink;
use super::vector;
use crate::chips::stored;
use crate::chips::vicii::model::{Dot, WINDOW_LEFT, WINDOW_RIGHT};

const COLUMNS: usize = 40;
const CELL_WIDTH: Dot = 8;
/// In text modes, this bit of a cell's colour makes it a multicolour cell.
const MULTICOLOUR_CELL: u8 = 0x08;

/// Eight pixels as they were fetched.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[repr(align(4))]
pub(in crate::chips::vicii) struct Cell {
    pub pattern: u8,
    pub character: u8,
    pub colour: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Mode {
    pub bitmap: bool,
    pub extended_colour: bool,
    pub multicolour_inks: bool,
    multicolour_pairs: bool,
}

#[cfg(target_arch = "x86_64")]
impl Mode {
    pub const TEXT: Self =
        Self { bitmap: false, extended_colour: false, multicolour_inks: false, multicolour_pairs: false };
    pub const BITMAP: Self = Self { bitmap: true, ..Self::TEXT };
    pub const MULTICOLOUR_TEXT: Self = Self { multicolour_inks: true, multicolour_pairs: true, ..Self::TEXT };
    pub const MULTICOLOUR_BITMAP: Self = Self { bitmap: true, ..Self::MULTICOLOUR_TEXT };
}

impl Mode {
    #[inline(always)]
    fn allows_multicolour(self, cell: Cell) -> bool {
        self.bitmap || cell.colour & MULTICOLOUR_CELL != 0
    }

    #[inline(always)]
    pub fn shows_pairs(self, cell: Cell) -> bool {
        self.multicolour_pairs && self.allows_multicolour(cell)
    }

    /// Eight dots, as the bytes of one number.
    #[inline(always)]
    fn paint(self, cell: Cell) -> [Ink; CELL_WIDTH] {
        let inks = self.inks(cell).map(|ink| u64::from_ne_bytes([ink.0; CELL_WIDTH]));
        let choose = |bits: u8, clear: u64, set: u64| clear ^ (clear ^ set) & BYTE_PER_BIT[usize::from(bits)];
        let eight = if self.shows_pairs(cell) {
            let (high, low) = ((cell.pattern >> 1 & 0x55) * 3, (cell.pattern & 0x55) * 3);
            choose(high, choose(low, inks[0], inks[1]), choose(low, inks[2], inks[3]))
        } else {
            choose(cell.pattern, inks[0], inks[2])
        };
        eight.to_le_bytes().map(Ink)
    }

    /// The inks for the four values of a pixel. The upper two are foreground, and a single bit counts as `10`.
    #[inline(always)]
    pub fn inks(self, cell: Cell) -> [Ink; 4] {
        let (high, low, colour) = (Ink::fixed(cell.character >> 4), Ink::fixed(cell.character), cell.colour);
        let background = Ink::background(0);
        let two = |back, fore| [back, back, fore, fore];
        let inks = match (self.extended_colour, self.bitmap, self.multicolour_inks) {
            (false, false, false) => two(background, Ink::fixed(colour)),
            (false, false, true) if !self.allows_multicolour(cell) => two(background, Ink::fixed(colour)),
            (false, false, true) => [background, Ink::background(1), Ink::background(2), Ink::fixed(colour & 7)],
            (false, true, false) => two(low, high),
            (false, true, true) => [background, high, low, Ink::fixed(colour)],
            (true, false, false) => two(Ink::background(cell.character >> 6), Ink::fixed(colour)),
            // The invalid modes are black, but sprites still meet their foreground.
            (true, ..) => [Ink::BLACK; 4],
        };
        [inks[0], inks[1], inks[2].in_foreground(), inks[3].in_foreground()]
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Graphics {
    #[serde(with = "stored::list")]
    pub cells: [Cell; COLUMNS],
    pub mode: Mode,
    pub x_scroll: u8,
    /// In the vertical border no cells are loaded.
    pub blanked: bool,
    /// The cell being shown. Its pattern is the shift register; its colours outlast it.
    current: Cell,
    /// The dot of each cell period at which the shift register is loaded. It follows `x_scroll` inside the window.
    load_phase: Dot,
    /// The next dot is the left one of a multicolour pair.
    starts_pair: bool,
    /// The two bits on show.
    value: u8,
}

impl Default for Graphics {
    fn default() -> Self {
        Self {
            cells: [Cell::default(); COLUMNS],
            mode: Mode::default(),
            x_scroll: 0,
            blanked: true,
            current: Cell::default(),
            load_phase: 0,
            starts_pair: true,
            value: 0,
        }
    }
}

impl Graphics {
    /// The pair flip-flop is held while multicolour is off, so the first pair starts a dot later.
    pub fn set_multicolour_pairs(&mut self, on: bool) {
        self.mode.multicolour_pairs = on;
        self.starts_pair &= !on;
    }

    pub fn draw(&mut self, dots: Range<Dot>, line: &mut InkLine) {
        let mut dot = dots.start;
        while dot < dots.end {
            let in_window = !self.blanked && (WINDOW_LEFT..WINDOW_RIGHT).contains(&dot);
            let drawn = if in_window {
                self.draw_whole_cells(dot..dots.end, line)
            } else {
                let end = if self.blanked || dot >= WINDOW_RIGHT { dots.end } else { dots.end.min(WINDOW_LEFT) };
                self.draw_emptiness(dot..end, line)
            };
            if drawn == 0 {
                line[dot] = self.step(dot);
            }
            dot += drawn.max(1);
        }
    }

    /// One dot, as the hardware does it. The shortcuts below equal repeated steps.
    fn step(&mut self, dot: Dot) -> Ink {
        let in_window = !self.blanked && (WINDOW_LEFT..WINDOW_RIGHT).contains(&dot);
        if in_window {
            self.load_phase = self.x_scroll.into();
        }
        if dot % CELL_WIDTH == self.load_phase {
            self.starts_pair = true;
            if in_window {
                self.current = self.cells[(dot - WINDOW_LEFT) / CELL_WIDTH];
            }
        }
        if !self.mode.shows_pairs(self.current) {
            self.value = self.current.pattern >> 6 & 0b10;
        } else if self.starts_pair {
            self.value = self.current.pattern >> 6;
        }
        self.current.pattern <<= 1;
        self.starts_pair = !self.starts_pair;
        self.mode.inks(self.current)[usize::from(self.value)]
    }

    /// Draws eight dots at a time if `dots` starts with a load. Returns how many dots that covered.
    fn draw_whole_cells(&mut self, dots: Range<Dot>, line: &mut InkLine) -> usize {
        let first = (dots.start - WINDOW_LEFT) / CELL_WIDTH;
        let count = (dots.len() / CELL_WIDTH).min(COLUMNS - first);
        if dots.start % CELL_WIDTH != usize::from(self.x_scroll) || count == 0 {
            return 0;
        }
        let mode = self.mode;
        let cells = &self.cells[first..first + count];
        let dots = line[dots].as_chunks_mut::<CELL_WIDTH>().0;
        let done = vector::paint_cells(mode, cells, dots);
        cells[done..].iter().zip(&mut dots[done..]).for_each(|(&cell, dots)| *dots = mode.paint(cell));

        let last = cells[count - 1];
        self.value = if mode.shows_pairs(last) { last.pattern & 0b11 } else { last.pattern << 1 & 0b10 };
        self.current = Cell { pattern: 0, ..last };
        self.load_phase = self.x_scroll.into();
        self.starts_pair = true;
        count * CELL_WIDTH
    }

    /// Outside the window, an empty shift register shows one ink. Returns how many dots that covered.
    fn draw_emptiness(&mut self, dots: Range<Dot>, line: &mut InkLine) -> usize {
        if self.current.pattern != 0 {
            return 0;
        }
        if self.mode.shows_pairs(self.current) && !self.starts_pair && self.value != 0 {
            return 0;
        }
        self.value = 0;
        let since_load = (dots.end - 1 + CELL_WIDTH - self.load_phase) % CELL_WIDTH + 1;
        let count = dots.len();
        self.starts_pair = if since_load <= count {
            since_load.is_multiple_of(2)
        } else {
            self.starts_pair == count.is_multiple_of(2)
        };
        line[dots].fill(self.mode.inks(self.current)[0]);
        count
    }

    pub fn is_possible(&self) -> bool {
        usize::from(self.x_scroll) < CELL_WIDTH && self.load_phase < CELL_WIDTH && self.value < 4
    }
}

/// Each bit of the index widened to a byte, with the leftmost pixel in the lowest byte.
static BYTE_PER_BIT: [u64; 256] = {
    let mut table = [0; 256];
    let mut bits = 1;
    while bits < table.len() {
        table[bits] = table[bits >> 1] >> 8 | if bits & 1 != 0 { 0xFF << 56 } else { 0 };
        bits += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_vector_loop_paints_as_the_portable_one(cells: [(u8, u8, u8); 32], switches: [bool; 4]) {
            let [bitmap, extended_colour, multicolour_inks, multicolour_pairs] = switches;
            let mode = Mode { bitmap, extended_colour, multicolour_inks, multicolour_pairs };
            let cells = cells.map(|(pattern, character, colour)| Cell { pattern, character, colour });
            let mut dots = [[Ink::BLACK; 8]; 32];
            let done = vector::paint_cells(mode, &cells, &mut dots);
            prop_assert_eq!(&dots[..done], &cells.map(|cell| mode.paint(cell))[..done]);
        }

        #[test]
        fn the_shortcuts_equal_single_steps(
            cells: [[(u8, u8, u8); 20]; 2],
            runs in prop::collection::vec((1..90_usize, any::<[bool; 6]>(), 0..8_u8), 60),
        ) {
            let mut fast = Graphics::default();
            for (cell, &(pattern, character, colour)) in fast.cells.iter_mut().zip(cells.as_flattened()) {
                *cell = Cell { pattern, character, colour };
            }
            let mut plain = fast.clone();
            let mut line = [Ink::BLACK; _];
            let mut start = 0;
            for (length, [bitmap, extended_colour, multicolour_inks, pairs, blank, surely], x_scroll) in runs {
                for graphics in [&mut fast, &mut plain] {
                    graphics.mode = Mode { bitmap, extended_colour, multicolour_inks, ..graphics.mode };
                    graphics.set_multicolour_pairs(pairs);
                    (graphics.blanked, graphics.x_scroll) = (blank && surely, x_scroll);
                }
                let dots = start..(start + length).min(line.len());
                fast.draw(dots.clone(), &mut line);
                prop_assert_eq!(&line[dots.clone()], dots.clone().map(|dot| plain.step(dot)).collect::<Vec<_>>());
                start = dots.end % line.len();
            }
        }
    }
}
