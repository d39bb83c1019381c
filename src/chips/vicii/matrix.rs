//! Bad lines, the video matrix counters, and the fetches for text and bitmaps.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::pixels::Cell;
use super::registers::Control;
use super::schedule::{FIRST_GRAPHICS_FETCH, FIRST_MATRIX_FETCH, LAST_MATRIX_FETCH};
use super::{IDLE_ADDRESS, Vicii, ViciiRevision, VideoBus};
use crate::chips::stored;

const FIRST_BAD_LINE: u16 = 0x30;
const LAST_BAD_LINE: u16 = 0xF7;
const COUNTER_MASK: u16 = 0x3FF;
const LAST_ROW_LINE: u8 = 7;
/// Extended colour mode holds address lines 9 and 10 low.
const EXTENDED_COLOUR_MASK: u16 = 0x39FF;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Matrix {
    /// The display was enabled at some time in line $30 of this frame.
    bad_lines_allowed: bool,
    pub bad_line: bool,
    /// Display state, as opposed to idle state.
    pub displaying: bool,
    /// VC, VCBASE and RC.
    counter: u16,
    counter_base: u16,
    row_line: u8,
    /// The characters and colours of the present text row, and VMLI, the place in them.
    #[serde(with = "stored::list")]
    row: [(u8, u8); 64],
    row_index: u8,
    /// `$D011` as it was a cycle ago.
    pub settled_control: Control,
}

impl Default for Matrix {
    fn default() -> Self {
        Self {
            bad_lines_allowed: false,
            bad_line: false,
            displaying: false,
            counter: 0,
            counter_base: 0,
            row_line: 0,
            row: [(0, 0); 64],
            row_index: 0,
            settled_control: Control::default(),
        }
    }
}

impl Matrix {
    pub fn start_frame(&mut self) {
        self.counter_base = 0;
        self.counter = 0;
    }

    pub fn compare_line(&mut self, line: u16, control: Control) {
        self.watch_display_enable(line, control);
        self.bad_lines_allowed &= line <= LAST_BAD_LINE;
        self.bad_line = self.bad_lines_allowed && line as u8 & 7 == control.y_scroll();
    }

    pub fn watch_display_enable(&mut self, line: u16, control: Control) {
        self.bad_lines_allowed |= line == FIRST_BAD_LINE && control.display_enabled();
    }

    pub fn start_row_line(&mut self) {
        self.counter = self.counter_base;
        self.row_index = 0;
        if self.bad_line {
            self.row_line = 0;
        }
    }

    pub fn end_row_line(&mut self) {
        if self.row_line == LAST_ROW_LINE {
            self.counter_base = self.counter;
            self.displaying = false;
        }
        if self.displaying || self.bad_line {
            self.row_line = (self.row_line + 1) & LAST_ROW_LINE;
        }
    }

    #[inline(always)]
    fn entry(&mut self) -> &mut (u8, u8) {
        &mut self.row[usize::from(self.row_index) % 64]
    }

    pub fn is_possible(&self) -> bool {
        self.counter | self.counter_base <= COUNTER_MASK
            && self.row_line <= LAST_ROW_LINE
            && usize::from(self.row_index) <= self.row.len()
    }
}

impl Vicii {
    #[inline(always)]
    pub(super) fn fetches_matrix(&self) -> bool {
        self.matrix.bad_line && (FIRST_MATRIX_FETCH..=LAST_MATRIX_FETCH).contains(&self.cycle)
    }

    /// Until the processor has left the bus, the chip's own data lines are cut off and read as ones.
    #[inline(always)]
    pub(super) fn fetch_matrix(&mut self, bus: &impl VideoBus) {
        let address = self.registers.matrix_base | self.matrix.counter;
        *self.matrix.entry() =
            if self.owns_bus() { (bus.fetch_in_second_half(address), bus.fetch_colour(address)) } else { (0xFF, 0x0F) };
    }

    /// Tells the chip what is on the data bus while BA is low and the processor still has the bus. A matrix fetch
    /// that comes too early takes its colour from there.
    pub fn observe_processor_data(&mut self, data: u8) {
        if self.fetches_matrix() {
            self.matrix.entry().1 = data & 0x0F;
        }
    }

    #[inline(always)]
    pub(super) fn fetch_graphics(&mut self, bus: &impl VideoBus, control: Control) {
        let address = self.graphics_address(control);
        self.store_graphics(bus.fetch(address));
    }

    /// The fetches of some cycles in which no register changes.
    #[inline(always)]
    pub(super) fn fetch_graphics_run(&mut self, bus: &impl VideoBus, cycles: Range<u8>) {
        let control = self.registers.control;
        if !self.matrix.displaying {
            let idle = Cell { pattern: bus.fetch(self.graphics_address(control)), character: 0, colour: 0 };
            return cycles.for_each(|cycle| self.pixels.set_cell((cycle - FIRST_GRAPHICS_FETCH).into(), idle));
        }
        for cycle in cycles {
            self.cycle = cycle;
            self.fetch_graphics(bus, control);
        }
    }

    /// A fetch in the cycle after a register write, when the address generator may be between two modes.
    pub(super) fn fetch_graphics_while_unsettled(&mut self, bus: &impl VideoBus) {
        let (before, now) = (self.matrix.settled_control, self.registers.control);
        let address = if self.matrix.bad_line && !self.matrix.displaying {
            // The switch from idle to display state catches the address lines half way.
            match self.revision {
                ViciiRevision::Old => 0x38FF,
                ViciiRevision::New => 0x3807,
            }
        } else if self.revision == ViciiRevision::New {
            self.graphics_address(before)
        } else {
            let (old, new) = (self.graphics_address(before), self.graphics_address(now));
            if before.bitmap() != now.bitmap() && !bus.is_rom(old) && bus.is_rom(new) {
                // The board latches the low byte for the ROM before the mode has changed.
                old & 0x00FF | new & 0xFF00
            } else {
                self.graphics_address(now.with_bitmap_of(before))
            }
        };
        self.store_graphics(bus.fetch(address));
    }

    #[inline(always)]
    fn graphics_address(&mut self, control: Control) -> u16 {
        let base = self.registers.graphics_base;
        let row_line = u16::from(self.matrix.row_line);
        let address = if !self.matrix.displaying {
            IDLE_ADDRESS
        } else if control.bitmap() {
            base & 0x2000 | self.matrix.counter << 3 | row_line
        } else {
            base | u16::from(self.matrix.entry().0) << 3 | row_line
        };
        if control.extended_colour() { address & EXTENDED_COLOUR_MASK } else { address }
    }

    #[inline(always)]
    fn store_graphics(&mut self, pattern: u8) {
        let mut cell = Cell { pattern, character: 0, colour: 0 };
        if self.matrix.displaying {
            (cell.character, cell.colour) = *self.matrix.entry();
            self.matrix.row_index += 1;
            self.matrix.counter = (self.matrix.counter + 1) & COUNTER_MASK;
        }
        self.pixels.set_cell(self.column(), cell);
    }
}
