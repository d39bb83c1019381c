//! The screen that the chip's signal is shown on.
//!
//! Programs can move the chip's counters, and with them its sync pulses. So the beam has counters of its own. It follows
//! a pulse that comes at about the right time, and otherwise flies back by itself.

use serde::{Deserialize, Serialize};

use super::TICKS_PER_LINE;
use super::pixels::DOTS_PER_TICK;
use super::raster::SYNC;
use super::registers::COLOUR_MASK;
use crate::chips::stored;

pub(crate) const PICTURE_WIDTH: usize = 384;
/// The picture begins 32 dots before the window. These count from the sync pulse.
const DOTS_BEFORE_PICTURE: usize = (TICKS_PER_LINE - SYNC) as usize * DOTS_PER_TICK - 32;
/// The lengths of line that the beam follows, in ticks.
const SHORTEST_LINE: u8 = 100;
const LONGEST_LINE: u8 = 128;
/// After this many lines without a pulse, it follows any.
const LINES_TO_LOSE_HOLD: u8 = 8;
/// By how many lines a frame may be short or long. That lets each system hold the other's.
const FRAME_TOLERANCE: u16 = 52;

/// A television system, and the crystal that goes with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standard {
    #[default]
    Pal,
    Ntsc,
}

impl Standard {
    /// Ticks a second.
    pub fn clock_hz(self) -> u32 {
        self.choose(17_734_475 / 10, 14_318_180 / 8)
    }

    pub fn lines(self) -> u16 {
        self.choose(312, 262)
    }

    /// The line at the top of the picture.
    pub fn first_line(self) -> u16 {
        self.choose(276, 248)
    }

    pub fn picture_height(self) -> usize {
        self.choose(288, 242)
    }

    pub fn pixel_aspect(self) -> f32 {
        self.choose(1.0374, 0.8576)
    }

    pub(super) fn sync_line(self) -> u16 {
        self.choose(254, 229)
    }

    fn choose<T>(self, pal: T, ntsc: T) -> T {
        if self == Self::Pal { pal } else { ntsc }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Television {
    #[serde(skip)]
    standard: Standard,
    /// Since the beam last flew back, to the left and to the top.
    ticks: u8,
    lines: u16,
    missed_pulses: u8,
    #[serde(skip)]
    pub has_ended_frame: bool,
    /// The line being drawn, with room for a tick more.
    #[serde(with = "stored::bytes")]
    dots: [u8; (LONGEST_LINE as usize + 1) * DOTS_PER_TICK],
    #[serde(with = "stored::bytes")]
    picture: Vec<u8>,
}

impl Television {
    /// In step with a chip that has just run the first tick of line 0's window.
    pub fn new(standard: Standard) -> Self {
        Self {
            standard,
            ticks: TICKS_PER_LINE - SYNC + 1,
            lines: standard.lines() - standard.sync_line(),
            missed_pulses: 0,
            has_ended_frame: false,
            dots: [0; _],
            picture: vec![0; PICTURE_WIDTH * standard.picture_height()],
        }
    }

    /// The ticks until the beam flies back by itself.
    #[inline(always)]
    pub fn room(&self) -> u64 {
        (LONGEST_LINE - self.ticks).into()
    }

    /// Moves the beam, and gives the line from where it was.
    #[inline(always)]
    pub fn advance(&mut self, ticks: u64) -> &mut [u8] {
        let start = usize::from(self.ticks) * DOTS_PER_TICK;
        self.ticks += ticks as u8;
        &mut self.dots[start..]
    }

    #[inline(always)]
    pub fn fly_back_if_due(&mut self) {
        if self.ticks == LONGEST_LINE {
            self.run_free();
        }
    }

    /// A line without a pulse has the usual length.
    #[cold]
    fn run_free(&mut self) {
        self.end_line();
        self.dots.copy_within(usize::from(TICKS_PER_LINE) * DOTS_PER_TICK.., 0);
        self.ticks -= TICKS_PER_LINE;
        self.missed_pulses = self.missed_pulses.saturating_add(1);
    }

    pub fn line_sync(&mut self) {
        if self.ticks >= SHORTEST_LINE || self.missed_pulses >= LINES_TO_LOSE_HOLD {
            self.end_line();
            (self.ticks, self.missed_pulses) = (0, 0);
        }
    }

    pub fn frame_sync(&mut self) {
        if self.lines >= self.standard.lines() - FRAME_TOLERANCE {
            self.end_frame();
        }
    }

    /// Whether a frame has just ended, or is about to for lack of a pulse.
    #[inline(always)]
    pub fn is_at_end_of_frame(&self) -> bool {
        self.has_ended_frame || self.lines + 2 >= self.standard.lines() + FRAME_TOLERANCE
    }

    pub fn picture(&self) -> &[u8] {
        &self.picture
    }

    pub fn picture_in_progress(&self) -> Vec<u8> {
        let mut picture = self.picture.clone();
        let drawn = self.dots.get(DOTS_BEFORE_PICTURE..usize::from(self.ticks) * DOTS_PER_TICK).unwrap_or_default();
        let row = picture.iter_mut().skip(self.row_start()).take(PICTURE_WIDTH);
        row.zip(drawn).for_each(|(pixel, &dot)| *pixel = dot);
        picture
    }

    /// Where in the picture the beam's line begins. That is beyond its end for a line that is not in it.
    fn row_start(&self) -> usize {
        usize::from(self.lines.wrapping_sub(self.standard.first_line() - self.standard.sync_line())) * PICTURE_WIDTH
    }

    fn end_line(&mut self) {
        let start = self.row_start();
        if let Some(row) = self.picture.get_mut(start..start + PICTURE_WIDTH) {
            row.copy_from_slice(&self.dots[DOTS_BEFORE_PICTURE..][..PICTURE_WIDTH]);
        }
        self.lines += 1;
        if self.lines == self.standard.lines() + FRAME_TOLERANCE {
            self.end_frame();
        }
    }

    /// What a short frame has not reached is black.
    fn end_frame(&mut self) {
        let reached = self.row_start();
        self.picture.get_mut(reached..).unwrap_or_default().fill(0);
        (self.lines, self.has_ended_frame) = (0, true);
    }

    pub fn resume(&mut self, fresh: &Self) -> bool {
        self.standard = fresh.standard;
        self.ticks <= LONGEST_LINE
            && self.lines < self.standard.lines() + FRAME_TOLERANCE
            && self.picture.len() == fresh.picture.len()
            && self.picture.iter().chain(&self.dots).all(|&colour| colour <= COLOUR_MASK)
    }
}
