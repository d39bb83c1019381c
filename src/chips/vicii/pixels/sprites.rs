//! The horizontal side of the sprites: eight shift registers, their priority and their collisions.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::ink::Ink;
use super::{Hidden, InkLine};
use crate::chips::vicii::ViciiRevision;
use crate::chips::vicii::model::{DOTS_PER_CYCLE, Dot, MOST_DOTS_PER_LINE, Raster};
use crate::chips::vicii::registers::interrupt;
use crate::chips::vicii::sprite_dma::each_sprite;

/// What a sprite has run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::chips::vicii) enum Collision {
    Sprite,
    Graphics,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Sequencer {
    /// The row's 24 bits, from the top bit down.
    bits: u32,
    /// The two bits on show. A single bit counts as `10`.
    value: u8,
    /// The expansion flip-flop: the next dot shifts.
    shifts: bool,
    /// The multicolour flip-flop: the next shift starts a pair.
    starts_pair: bool,
    /// Where the X coordinate matches.
    start: [Dot; 2],
    /// During its fetch the register stands still, so its last pixel is stretched until the output is cut.
    #[serde(skip)]
    freeze: Dot,
    #[serde(skip)]
    cut: Dot,
    #[serde(skip)]
    reload: Dot,
}

impl Sequencer {
    fn is_frozen_at(&self, dot: Dot) -> bool {
        if self.freeze < self.reload {
            (self.freeze..self.reload).contains(&dot)
        } else {
            !(self.reload..self.freeze).contains(&dot)
        }
    }

    #[inline(always)]
    fn shift(&mut self, multicolour: bool, expanded: bool) {
        if self.shifts {
            if !multicolour {
                self.value = (self.bits >> 30) as u8 & 0b10;
            } else {
                if self.starts_pair {
                    self.value = (self.bits >> 30) as u8;
                }
                self.starts_pair = !self.starts_pair;
            }
            self.bits <<= 1;
        }
        self.shifts = !(self.shifts && expanded);
    }
}

/// A field of one byte holds one bit for each sprite.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Sprites {
    /// What each sprite fetched last.
    pub rows: [[u8; 3]; 8],
    sequencers: [Sequencer; 8],
    pub displayed: u8,
    pub behind: u8,
    pub expanded: u8,
    multicolour: u8,
    /// Started by their X coordinate, and not yet empty.
    running: u8,
    /// The sprites that have a pixel on each dot of the run being drawn.
    #[serde(skip, default = "no_coverage")]
    coverage: [u8; MOST_DOTS_PER_LINE],
    collisions: [u8; 2],
    /// The interrupts that collisions have raised since the bus half last looked.
    pub interrupts: u8,
}

impl Sprites {
    pub fn new(raster: &Raster) -> Self {
        let sequencers = std::array::from_fn(|sprite| {
            let fetch = (usize::from(raster.sprite_fetch_cycle) + 2 * sprite) * DOTS_PER_CYCLE;
            let [freeze, cut, reload] = [fetch - 5, fetch + 2, fetch + 7].map(|dot| dot % raster.dots_per_line());
            Sequencer { start: raster.dots_at(0), freeze, cut, reload, ..Sequencer::default() }
        });
        Self {
            rows: [[0; 3]; 8],
            sequencers,
            displayed: 0,
            behind: 0,
            expanded: 0,
            multicolour: 0,
            running: 0,
            coverage: no_coverage(),
            collisions: [0; 2],
            interrupts: 0,
        }
    }

    pub fn are_busy(&self) -> bool {
        self.displayed | self.running != 0
    }

    pub fn collisions(&self, kind: Collision) -> u8 {
        self.collisions[kind as usize]
    }

    pub fn clear_collisions(&mut self, kind: Collision) {
        self.collisions[kind as usize] = 0;
    }

    pub fn set_start(&mut self, sprite: usize, dots: [Dot; 2]) {
        self.sequencers[sprite].start = dots;
    }

    /// Multicolour that comes on in mid-sprite misses a pair, unless an HMOS chip is just about to shift.
    pub fn set_multicolour(&mut self, mask: u8, revision: ViciiRevision) {
        for sprite in each_sprite(mask & !self.multicolour) {
            let sequencer = &mut self.sequencers[sprite];
            sequencer.starts_pair = revision == ViciiRevision::New && sequencer.shifts;
        }
        self.multicolour = mask;
    }

    pub fn draw(&mut self, dots: Range<Dot>, line: &mut InkLine, hidden: Hidden) {
        let busy = self.displayed | self.running;
        if busy != 0 {
            self.coverage[dots.clone()].fill(0);
        }
        for sprite in each_sprite(busy) {
            self.draw_sprite(sprite, dots.clone(), line, hidden);
        }
        let is_passed = |sequencer: &Sequencer| sequencer.reload.wrapping_sub(dots.start) < dots.len();
        let reloading = self.sequencers.iter().rev().fold(0, |mask, it| mask << 1 | u8::from(is_passed(it)));
        each_sprite(reloading & !busy).for_each(|sprite| self.reload(sprite));
    }

    fn reload(&mut self, sprite: usize) {
        let [first, second, third] = self.rows[sprite];
        self.sequencers[sprite].bits = u32::from_be_bytes([first, second, third, 0]);
    }

    /// Goes from one of the sprite's special dots to the next.
    fn draw_sprite(&mut self, sprite: usize, dots: Range<Dot>, line: &mut InkLine, hidden: Hidden) {
        let bit = 1 << sprite;
        let Sequencer { start, freeze, cut, reload, .. } = self.sequencers[sprite];
        let mut dot = dots.start;
        while dot < dots.end {
            if dot == cut {
                self.running &= !bit;
            }
            if dot == reload {
                self.reload(sprite);
            }
            let sequencer = &mut self.sequencers[sprite];
            let frozen = sequencer.is_frozen_at(dot);
            if start.contains(&dot) && !frozen && self.displayed & !self.running & bit != 0 {
                self.running |= bit;
                (sequencer.shifts, sequencer.starts_pair) = (true, true);
            }
            let next = [start[0], start[1], freeze, cut, reload]
                .into_iter()
                .fold(dots.end, |next, special| if special > dot { next.min(special) } else { next });
            if self.running & bit != 0 {
                self.shift_out(sprite, dot..next, frozen, line, hidden);
            }
            dot = next;
        }
    }

    /// Sprites are drawn in order of priority, so the first to cover a dot decides what is seen there.
    fn shift_out(&mut self, sprite: usize, dots: Range<Dot>, frozen: bool, line: &mut InkLine, hidden: Hidden) {
        let bit = 1 << sprite;
        let [multicolour, expanded, behind] =
            [self.multicolour, self.expanded, self.behind].map(|mask| mask & bit != 0);
        let behind = behind && !hidden.graphics;
        // A hidden sprite counts as covered by itself, and covers no other.
        let (own, shown) = (bit & hidden.sprites, !hidden.sprites);
        let inks = [Ink::BLACK, Ink::SPRITE_SHARED[0], Ink::of_sprite(sprite), Ink::SPRITE_SHARED[1]];
        let mut sequencer = self.sequencers[sprite];
        let (mut met_sprites, mut met_graphics) = (0, false);
        for (pixel, coverage) in line[dots.clone()].iter_mut().zip(&mut self.coverage[dots]) {
            if sequencer.bits == 0 && sequencer.value == 0 {
                self.running &= !bit;
                break;
            }
            if !frozen {
                sequencer.shift(multicolour, expanded);
            }
            if sequencer.value != 0 {
                met_sprites |= *coverage;
                met_graphics |= pixel.is_foreground();
                if *coverage & shown | own == 0 && !(behind && pixel.is_foreground()) {
                    *pixel = pixel.painted(inks[usize::from(sequencer.value & 0b11)]);
                }
                *coverage |= bit;
            }
        }
        self.sequencers[sprite] = sequencer;
        if met_sprites != 0 {
            self.collide(Collision::Sprite, met_sprites | bit, interrupt::SPRITE_COLLISION);
        }
        if met_graphics {
            self.collide(Collision::Graphics, bit, interrupt::GRAPHICS_COLLISION);
        }
    }

    /// Only the first collision since the register was read raises an interrupt.
    fn collide(&mut self, kind: Collision, sprites: u8, interrupt: u8) {
        if self.collisions[kind as usize] == 0 {
            self.interrupts |= interrupt;
        }
        self.collisions[kind as usize] |= sprites;
    }

    pub fn resume(&mut self, fresh: &Self) {
        for (sequencer, Sequencer { freeze, cut, reload, .. }) in self.sequencers.iter_mut().zip(fresh.sequencers) {
            *sequencer = Sequencer { freeze, cut, reload, ..*sequencer };
        }
    }
}

fn no_coverage() -> [u8; MOST_DOTS_PER_LINE] {
    [0; _]
}
