//! Runs many cycles at once, where the processor cannot tell.
//!
//! In most of a line BA stays high and IRQ stays as it is. The chip may fall behind there, for as long as nobody
//! touches a register or what it fetches.

use super::schedule::{
    BAD_LINE_REQUEST, FIRST_GRAPHICS_FETCH, FIRST_REFRESH, Fetch, LAST_GRAPHICS_FETCH, LAST_MATRIX_FETCH, duty,
};
use super::{Vicii, VideoBus};

impl Vicii {
    /// How many of the coming cycles are quiet. They never include the start of a line.
    #[inline]
    pub fn quiet_cycles(&self) -> u8 {
        if self.is_unsettled || self.frame_is_ending || self.border.is_about_to_change() {
            return 0;
        }
        let mut last = self.raster.cycles_per_line;
        if self.matrix.bad_line && self.cycle < LAST_MATRIX_FETCH {
            last = BAD_LINE_REQUEST - 1;
        }
        if self.sprites.dma != 0 && self.cycle + 1 < FIRST_REFRESH {
            return 0;
        }
        if self.has_sprite_work() {
            last = last.min(self.raster.first_sprite_duty() - 1);
        }
        last.saturating_sub(self.cycle)
    }

    /// A bit for each of the 16 kilobytes that quiet cycles may fetch from.
    #[inline]
    pub fn quietly_fetched_pages(&self) -> u16 {
        const IDLE_PAGES: u16 = 0b11 << 14;
        let first = self.registers.graphics_base >> 10;
        IDLE_PAGES | if self.registers.control.bitmap() { 0xFF << (first & 8) } else { 0b11 << first }
    }

    /// The same as `count` ticks, of which there must be at least one, and at most [`Self::quiet_cycles`].
    #[inline]
    pub fn run_quietly(&mut self, count: u8, bus: &impl VideoBus) {
        let (first, last) = (self.cycle + 1, self.cycle + count);
        let passed = self.schedule[usize::from(last)].so_far.since(self.schedule[usize::from(self.cycle)].so_far);
        if passed.duties & duty::LOAD_VIDEO_COUNTER != 0 {
            self.matrix.start_row_line();
        }
        let graphics = first.max(FIRST_GRAPHICS_FETCH)..last.min(LAST_GRAPHICS_FETCH) + 1;
        if !graphics.is_empty() {
            self.fetch_graphics_run(bus, graphics);
        }
        (self.cycle, self.bus_requested_for) = (last, 0);
        if passed.duties != 0 {
            self.run_border(passed.duties);
            if passed.duties & duty::ADVANCE_ROW_COUNTER != 0 {
                self.matrix.end_row_line();
                self.matrix.displaying |= self.matrix.bad_line;
            }
            self.run_sprite_duties(passed.duties & !duty::START_SPRITE_DMA);
        }
        if passed.sprites_begun | passed.sprites_ended != 0 {
            let half_done = match self.schedule[usize::from(first)].fetch {
                Fetch::SpriteData(sprite) => 1 << sprite,
                _ => 0,
            };
            self.pass_idle_sprite_slots(bus, half_done, passed.sprites_begun, passed.sprites_ended);
        }
    }
}
