//! The vertical side of the sprites: when they fetch, and from where.

use serde::{Deserialize, Serialize};

use super::pixels::Change;
use super::schedule::{Fetch, SPRITE_CRUNCH, duty};
use super::{IDLE_ADDRESS, Vicii, VideoBus};

const POINTER_TABLE: u16 = 0x3F8;
const COUNTER_MASK: u8 = 0x3F;
/// A sprite ends when a row would start exactly here.
const END_OF_DATA: u8 = 63;
/// What the chip's internal bus holds when nothing drives it.
const PRECHARGED: u8 = 0xFF;

/// A field of one byte holds one bit for each sprite.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SpriteDma {
    pub dma: u8,
    /// Sprite 0's DMA is switched on in the very cycle that BA must fall for it, so on its first line BA falls late.
    pub late_request_cycle: Option<u8>,
    displayed: u8,
    /// The expansion flip-flops: set if the sprite moves on to its next row after this line.
    advancing: u8,
    /// MC and MCBASE.
    counter: [u8; 8],
    counter_base: [u8; 8],
    /// The data block of the sprite that is being fetched, and the first byte of its row.
    pointer: u8,
    first_byte: u8,
}

impl Default for SpriteDma {
    fn default() -> Self {
        Self {
            dma: 0,
            late_request_cycle: None,
            displayed: 0,
            advancing: 0xFF,
            counter: [0; 8],
            counter_base: [0; 8],
            pointer: 0,
            first_byte: 0,
        }
    }
}

/// The numbers of the sprites in a mask, in order of priority.
pub(super) fn each_sprite(mut mask: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let sprite = mask.trailing_zeros() as usize;
        mask &= mask.checked_sub(1)?;
        Some(sprite)
    })
}

impl Vicii {
    #[inline(always)]
    pub(super) fn run_sprite_duties(&mut self, duties: u16) {
        if duties & duty::ADVANCE_SPRITE_ROWS != 0 {
            let sprites = &mut self.sprites;
            sprites.late_request_cycle = None;
            for sprite in each_sprite(sprites.advancing & sprites.dma) {
                sprites.counter_base[sprite] = sprites.counter[sprite];
                if sprites.counter_base[sprite] == END_OF_DATA {
                    sprites.dma &= !(1 << sprite);
                }
            }
        }
        if duties & duty::START_SPRITE_DMA != 0 {
            let starting = self.sprites_on_this_line() & !self.sprites.dma;
            if starting & 1 != 0 && self.bus_requested_for == 0 {
                self.sprites.late_request_cycle = Some(self.cycle);
            }
            self.sprites.dma |= starting;
            self.sprites.advancing |= starting;
            for sprite in each_sprite(starting) {
                self.sprites.counter_base[sprite] = 0;
            }
        }
        if duties & duty::TOGGLE_Y_EXPANSION != 0 {
            self.sprites.advancing ^= self.sprites.dma & self.registers.sprites_y_expanded();
        }
        if duties & duty::SWITCH_SPRITE_DISPLAY != 0 {
            self.sprites.counter = self.sprites.counter_base;
            let displayed = (self.sprites.displayed | self.sprites_on_this_line()) & self.sprites.dma;
            if displayed != self.sprites.displayed {
                self.sprites.displayed = displayed;
                self.pixels.schedule(self.cycle, Change::SpritesDisplayed(displayed));
                self.is_unsettled = true;
            }
        }
    }

    /// Whether the end of this line has more to do than idle fetches.
    #[inline]
    pub(super) fn has_sprite_work(&self) -> bool {
        self.sprites.dma | self.sprites.displayed != 0 || self.sprites_on_this_line() != 0
    }

    #[inline]
    fn sprites_on_this_line(&self) -> u8 {
        each_sprite(self.registers.sprites_enabled())
            .filter(|&sprite| self.registers.sprite_y(sprite) == self.line as u8)
            .fold(0, |mask, sprite| mask | 1 << sprite)
    }

    /// A sprite that is not expanded always advances. If that starts just as MC is copied to MCBASE, the precharged
    /// lines between them take bits from both, and the sprite skips or repeats rows: it is crunched.
    pub(super) fn set_y_expansion(&mut self, expanded: u8) {
        let sprites = &mut self.sprites;
        if self.cycle == SPRITE_CRUNCH {
            for sprite in each_sprite(!expanded & !sprites.advancing) {
                let (next, base) = (sprites.counter[sprite], sprites.counter_base[sprite]);
                sprites.counter[sprite] = next & base | (next | base) & 0b01_0101;
            }
        }
        sprites.advancing |= !expanded;
    }

    pub(super) fn sprite_pointer_address(&self, sprite: usize) -> u16 {
        self.registers.matrix_base | POINTER_TABLE | sprite as u16
    }

    #[inline(always)]
    pub(super) fn begin_sprite_fetch(&mut self, bus: &impl VideoBus, sprite: usize) {
        let mut first = PRECHARGED;
        if self.sprites.dma & 1 << sprite != 0 {
            self.sprites.pointer = bus.fetch(self.sprite_pointer_address(sprite));
            first = self.fetch_sprite_byte_in_second_half(bus, sprite);
        }
        self.sprites.first_byte = first;
    }

    /// The shift register is loaded on every line, with or without DMA.
    #[inline(always)]
    pub(super) fn end_sprite_fetch(&mut self, bus: &impl VideoBus, sprite: usize) {
        let [second, third] = if self.sprites.dma & 1 << sprite != 0 {
            [bus.fetch(self.next_sprite_address(sprite)), self.fetch_sprite_byte_in_second_half(bus, sprite)]
        } else {
            [bus.fetch(IDLE_ADDRESS), PRECHARGED]
        };
        *self.pixels.sprite_row_mut(sprite) = [self.sprites.first_byte, second, third];
    }

    /// The same for several slots with no DMA. One sprite may be `half_done` when they begin.
    #[inline]
    pub(super) fn pass_idle_sprite_slots(&mut self, bus: &impl VideoBus, half_done: u8, begun: u8, ended: u8) {
        let idle = bus.fetch(IDLE_ADDRESS);
        for sprite in each_sprite(ended) {
            let first = if half_done & 1 << sprite != 0 { self.sprites.first_byte } else { PRECHARGED };
            *self.pixels.sprite_row_mut(sprite) = [first, idle, PRECHARGED];
        }
        if begun != 0 {
            self.sprites.first_byte = PRECHARGED;
        }
    }

    #[inline(always)]
    fn fetch_sprite_byte_in_second_half(&mut self, bus: &impl VideoBus, sprite: usize) -> u8 {
        let address = self.next_sprite_address(sprite);
        if self.owns_bus() { bus.fetch_in_second_half(address) } else { PRECHARGED }
    }

    #[inline(always)]
    fn next_sprite_address(&mut self, sprite: usize) -> u16 {
        let counter = &mut self.sprites.counter[sprite];
        let address = u16::from(self.sprites.pointer) << 6 | u16::from(*counter);
        *counter = (*counter + 1) & COUNTER_MASK;
        address
    }

    /// A register access puts its byte on the internal bus, where a sprite whose slot this is picks it up.
    pub(super) fn leak_into_sprite_row(&mut self, data: u8) {
        match self.schedule[usize::from(self.cycle)].fetch {
            Fetch::SpritePointer(_) => self.sprites.first_byte = data,
            Fetch::SpriteData(sprite) => self.pixels.sprite_row_mut(sprite.into())[2] = data,
            _ => {}
        }
    }
}

impl SpriteDma {
    pub fn is_possible(&self) -> bool {
        self.counter.iter().chain(&self.counter_base).all(|&counter| counter <= COUNTER_MASK)
            && self.late_request_cycle != Some(u8::MAX)
    }
}
