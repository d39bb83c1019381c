//! What the chip does in each cycle of a line.
//!
//! ```text
//! PAL cycle   1 . 3 . 5 . 7 . 9 . 11..15   16 ... 54 55  56 57  58 . 60 . 62 .
//! first half  3 s 4 s 5 s 6 s 7 s refresh  graphics      idle   0  s 1  s 2  s     digit: a sprite's pointer
//! second half s s s s s s s s s s      15: matrix ..54          s  s s  s s  s     s: sprite data
//! BA low      from three cycles before a fetch in a second half, to its end
//! ```

use super::model::{MOST_CYCLES_PER_LINE, Raster};

/// A bad line pulls BA low from here, three cycles before its first matrix fetch.
pub(super) const BAD_LINE_REQUEST: u8 = 12;
pub(super) const LOAD_VIDEO_COUNTER: u8 = 14;
pub(super) const FIRST_MATRIX_FETCH: u8 = 15;
pub(super) const LAST_MATRIX_FETCH: u8 = 54;
pub(super) const FIRST_GRAPHICS_FETCH: u8 = 16;
pub(super) const LAST_GRAPHICS_FETCH: u8 = 55;
pub(super) const ADVANCE_ROW_COUNTER: u8 = 58;
/// Ending Y expansion in this cycle mixes up a sprite's two counters.
pub(super) const SPRITE_CRUNCH: u8 = 15;
pub(super) const FIRST_REFRESH: u8 = 11;
/// How long before the chip takes the bus it warns the processor, which may still have three writes to do.
pub(super) const BUS_WARNING_CYCLES: u8 = 3;

/// The memory access in the first half of a cycle, which is always the chip's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fetch {
    Idle,
    Refresh,
    Graphics,
    SpritePointer(u8),
    SpriteData(u8),
}

/// The decisions that are tied to a cycle, as bits.
pub(super) mod duty {
    pub const START_LINE: u16 = 1 << 0;
    pub const START_FRAME: u16 = 1 << 1;
    pub const LOAD_VIDEO_COUNTER: u16 = 1 << 2;
    pub const ADVANCE_SPRITE_ROWS: u16 = 1 << 3;
    pub const OPEN_WIDE_BORDER: u16 = 1 << 4;
    pub const OPEN_NARROW_BORDER: u16 = 1 << 5;
    pub const CLOSE_NARROW_BORDER: u16 = 1 << 6;
    pub const CLOSE_WIDE_BORDER: u16 = 1 << 7;
    pub const START_SPRITE_DMA: u16 = 1 << 8;
    pub const TOGGLE_Y_EXPANSION: u16 = 1 << 9;
    pub const SWITCH_SPRITE_DISPLAY: u16 = 1 << 10;
    pub const ADVANCE_ROW_COUNTER: u16 = 1 << 11;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub fetch: Fetch,
    pub duties: u16,
    /// The sprites whose DMA pulls BA low in this cycle.
    pub sprite_requests: u8,
    /// From the start of the line, up to and including this cycle.
    pub so_far: Passed,
}

/// What some cycles hold.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Passed {
    pub duties: u16,
    /// The sprites whose first cycle of fetching is among them, and those whose second is.
    pub sprites_begun: u8,
    pub sprites_ended: u8,
}

impl Passed {
    #[inline]
    pub fn since(self, earlier: Self) -> Self {
        Self {
            duties: self.duties & !earlier.duties,
            sprites_begun: self.sprites_begun & !earlier.sprites_begun,
            sprites_ended: self.sprites_ended & !earlier.sprites_ended,
        }
    }
}

/// The slots by cycle number, from 1.
pub(super) type Schedule = [Slot; MOST_CYCLES_PER_LINE + 1];

pub(super) fn for_raster(raster: &Raster) -> Schedule {
    let mut slots = unplanned();
    let index = |cycle: u8| usize::from((cycle - 1) % raster.cycles_per_line + 1);

    for cycle in FIRST_REFRESH..=LAST_GRAPHICS_FETCH {
        slots[index(cycle)].fetch = if cycle < FIRST_GRAPHICS_FETCH { Fetch::Refresh } else { Fetch::Graphics };
    }
    for sprite in 0..8 {
        let cycle = raster.sprite_fetch_cycle + 2 * sprite;
        slots[index(cycle)].fetch = Fetch::SpritePointer(sprite);
        slots[index(cycle + 1)].fetch = Fetch::SpriteData(sprite);
        for requesting in cycle - BUS_WARNING_CYCLES..=cycle + 1 {
            slots[index(requesting)].sprite_requests |= 1 << sprite;
        }
    }
    for (cycle, duty) in [
        (1, duty::START_LINE),
        (2, duty::START_FRAME),
        (LOAD_VIDEO_COUNTER, duty::LOAD_VIDEO_COUNTER),
        (SPRITE_CRUNCH + 1, duty::ADVANCE_SPRITE_ROWS),
        (17, duty::OPEN_WIDE_BORDER),
        (18, duty::OPEN_NARROW_BORDER),
        (56, duty::CLOSE_NARROW_BORDER),
        (57, duty::CLOSE_WIDE_BORDER),
        (raster.first_sprite_duty(), duty::START_SPRITE_DMA),
        (raster.first_sprite_duty() + 1, duty::START_SPRITE_DMA),
        (56, duty::TOGGLE_Y_EXPANSION),
        (raster.sprite_display_cycle, duty::SWITCH_SPRITE_DISPLAY),
        (ADVANCE_ROW_COUNTER, duty::ADVANCE_ROW_COUNTER),
    ] {
        slots[index(cycle)].duties |= duty;
    }
    let mut passed = Passed::default();
    for slot in &mut slots {
        passed.duties |= slot.duties;
        match slot.fetch {
            Fetch::SpritePointer(sprite) => passed.sprites_begun |= 1 << sprite,
            Fetch::SpriteData(sprite) => passed.sprites_ended |= 1 << sprite,
            _ => {}
        }
        slot.so_far = passed;
    }
    slots
}

pub(super) fn unplanned() -> Schedule {
    [Slot { fetch: Fetch::Idle, duties: 0, sprite_requests: 0, so_far: Passed::default() }; _]
}
