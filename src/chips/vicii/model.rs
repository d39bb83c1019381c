//! The versions of the chip, and the shape of their rasters.

use crate::chips::Cycle;

/// The television system that a machine is built for.
///
/// The chips named here are the C64's. The other computers exist for PAL and NTSC alone, and take the one whose number
/// of lines is nearer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VideoStandard {
    /// PAL-B: the 6569 or 8565, with 312 lines of 63 cycles.
    #[default]
    Pal,
    /// NTSC: the 6567R8 or 8562, with 263 lines of 65 cycles.
    Ntsc,
    /// The earliest NTSC machines: the 6567R56A, with 262 lines of 64 cycles.
    NtscOld,
    /// PAL-N, as sold by Drean in Argentina: the 6572, with 312 lines of 65 cycles.
    Drean,
}

/// The generation of the VIC-II. The two differ by single pixels where a register changes in mid-line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViciiRevision {
    /// The HMOS chips of the C64C: 8565 and 8562.
    #[default]
    New,
    /// The NMOS chips: 6569, 6567 and 6572.
    Old,
}

/// A horizontal position, in pixels. Cycle `n` of a line (counted from 1) begins at dot `8 * n - 4`.
pub(super) type Dot = usize;

pub(super) const DOTS_PER_CYCLE: Dot = 8;
pub(super) const MOST_CYCLES_PER_LINE: usize = 65;
pub(super) const MOST_DOTS_PER_LINE: Dot = MOST_CYCLES_PER_LINE * DOTS_PER_CYCLE;
/// Where the X coordinate of sprites is zero.
const X_ORIGIN: Dot = 104;
/// The first pixel of the 40 columns, and the last one's end.
pub(super) const WINDOW_LEFT: Dot = X_ORIGIN + 24;
pub(super) const WINDOW_RIGHT: Dot = WINDOW_LEFT + 320;
/// The part of a line that a picture holds: the 40 columns and 32 pixels of border on each side.
pub(super) const PICTURE_LEFT: Dot = WINDOW_LEFT - 32;
pub(crate) const PICTURE_WIDTH: usize = 384;
/// A line of 65 cycles has more dots than there are X coordinates, so the counter runs through these eight twice.
const REPEATED_X: std::ops::Range<usize> = 0x180..0x188;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Raster {
    pub cycles_per_line: u8,
    pub lines: u16,
    /// The first line of a picture. NTSC pictures run on past line 0.
    pub(super) first_picture_line: u16,
    pub picture_height: u16,
    /// The cycle in which sprite 0's pointer is read. The other sprites follow at every second cycle.
    pub(super) sprite_fetch_cycle: u8,
    /// The cycle in which the sprites' display is switched on and off.
    pub(super) sprite_display_cycle: u8,
}

impl Raster {
    pub fn of(standard: VideoStandard) -> Self {
        let pal = Self {
            cycles_per_line: 63,
            lines: 312,
            first_picture_line: 16,
            picture_height: 272,
            sprite_fetch_cycle: 58,
            sprite_display_cycle: 58,
        };
        let drean = Self { cycles_per_line: 65, sprite_fetch_cycle: 59, sprite_display_cycle: 59, ..pal };
        let ntsc = Self { lines: 263, first_picture_line: 28, picture_height: 247, ..drean };
        match standard {
            VideoStandard::Pal => pal,
            VideoStandard::Ntsc => ntsc,
            VideoStandard::NtscOld => Self { cycles_per_line: 64, lines: 262, sprite_display_cycle: 58, ..ntsc },
            VideoStandard::Drean => drean,
        }
    }

    pub fn cycles_per_frame(&self) -> u64 {
        u64::from(self.cycles_per_line) * u64::from(self.lines)
    }

    /// The cycle, counted from power-on, in which the first picture is complete.
    pub fn first_picture_end(&self) -> u64 {
        u64::from(self.first_picture_line + self.picture_height) * u64::from(self.cycles_per_line) + 1
    }

    /// The first cycle after `now` in which the beam draws a pixel of the picture.
    pub fn next_cycle_at(&self, now: Cycle, x: usize, y: usize) -> Option<Cycle> {
        (x < PICTURE_WIDTH && y < self.picture_height.into()).then(|| {
            let cycles = (usize::from(self.first_picture_line) + y) * usize::from(self.cycles_per_line);
            let first = (cycles + (PICTURE_LEFT + x + 4) / DOTS_PER_CYCLE) as u64 % self.cycles_per_frame();
            Cycle(first + (now.0 + 1).saturating_sub(first).next_multiple_of(self.cycles_per_frame()))
        })
    }

    /// The first of the two cycles in which a sprite's DMA may start.
    pub(super) fn first_sprite_duty(&self) -> u8 {
        self.sprite_fetch_cycle - 3
    }

    pub(super) fn dots_per_line(&self) -> Dot {
        usize::from(self.cycles_per_line) * DOTS_PER_CYCLE
    }

    /// Which row of the picture a line is, if any.
    pub(super) fn picture_row(&self, line: u16) -> Option<usize> {
        let wrap = if line < self.first_picture_line { self.lines } else { 0 };
        let row = line + wrap - self.first_picture_line;
        (row < self.picture_height).then_some(row.into())
    }

    /// The X coordinate at a dot of the line.
    pub(super) fn x_at(&self, dot: Dot) -> usize {
        let dots = self.dots_per_line();
        let x = (dot + dots - X_ORIGIN) % dots;
        if dots == MOST_DOTS_PER_LINE && x >= REPEATED_X.end { x - REPEATED_X.len() } else { x }
    }

    /// The dots at which the beam is at an X coordinate. PAL lacks the last eight; `Dot::MAX` stands for none.
    pub(super) fn dots_at(&self, x: usize) -> [Dot; 2] {
        let dots = self.dots_per_line();
        let dot_after = |distance: usize| (distance + X_ORIGIN) % dots;
        if x >= dots {
            [Dot::MAX; 2]
        } else if dots < MOST_DOTS_PER_LINE || x < REPEATED_X.start {
            [dot_after(x); 2]
        } else if REPEATED_X.contains(&x) {
            [dot_after(x), dot_after(x + REPEATED_X.len())]
        } else {
            [dot_after(x + REPEATED_X.len()); 2]
        }
    }
}
