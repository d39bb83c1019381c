//! The VIC-20's Video Interface Chip, MOS 6560 and 6561: the picture, four voices, a light pen and two paddles.
//!
//! Pins: 14 address lines and 12 data lines, which it has in the first half of each cycle, so it never holds up the
//! processor. It raises no interrupt either, and so it sleeps: the board must call [`Vic::run_until`] before it
//! changes a register, or memory in [`Vic::pages_in_reach`].
//!
//! A line's cycles count from the one in which a horizontal origin of 0 matches.
//!
//! Known gaps: a window that runs over the end of a line is cut off there, where a real chip garbles the next line's
//! start.

mod inspect;
mod light_pen;
mod model;
mod paint;
mod palette;
mod sound;
#[cfg(test)]
mod tests;
mod window;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Cycle, stored};
pub(crate) use inspect::{LAYERS, REGISTERS};
use model::DOTS_PER_CYCLE;
pub(crate) use model::VicModel;
use paint::Colours;
pub(crate) use palette::PALETTE;
pub(crate) use sound::Voices;
use window::Window;

/// What the chip fetches from.
pub(crate) trait VideoBus {
    /// `None` where nothing answers.
    fn fetch(&self, address: u16) -> Option<u8>;
    /// The four bits of colour RAM, which answers at every address.
    fn fetch_colour(&self, address: u16) -> u8;
}

pub(crate) mod register {
    pub const LEFT: usize = 0x0;
    pub const TOP: usize = 0x1;
    pub const COLUMNS: usize = 0x2;
    pub const ROWS: usize = 0x3;
    pub const RASTER: usize = 0x4;
    pub const MEMORY: usize = 0x5;
    pub const PEN_X: usize = 0x6;
    pub const PEN_Y: usize = 0x7;
    pub const PADDLE_X: usize = 0x8;
    pub const PADDLE_Y: usize = 0x9;
    pub const BASS: usize = 0xA;
    pub const NOISE: usize = 0xD;
    pub const VOLUME: usize = 0xE;
    pub const COLOURS: usize = 0xF;
}

const ADDRESS_LINES: u16 = 0x3FFF;
const PAGE_BITS: u16 = 10;
/// The 6560's raster counter steps in this cycle, and goes back to 0 in that, unless the field is a long one.
const NTSC_STEP_CYCLE: u8 = 28;
const NTSC_RESTART_CYCLE: u8 = 61;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Registers([u8; 16]);

impl Registers {
    fn left(&self) -> u8 {
        self.0[register::LEFT] & 0x7F
    }

    fn is_interlaced(&self) -> bool {
        self.0[register::LEFT] & 0x80 != 0
    }

    pub fn columns(&self) -> u8 {
        self.0[register::COLUMNS] & 0x7F
    }

    pub fn rows(&self) -> u8 {
        self.0[register::ROWS] >> 1 & 0x3F
    }

    pub fn character_height(&self) -> u8 {
        8 << (self.0[register::ROWS] & 1)
    }

    pub fn matrix_address(&self) -> u16 {
        u16::from(self.0[register::MEMORY] >> 4) << PAGE_BITS | u16::from(self.0[register::COLUMNS] >> 7) << 9
    }

    pub fn character_address(&self) -> u16 {
        u16::from(self.0[register::MEMORY] & 0x0F) << PAGE_BITS
    }

    fn colours(&self) -> Colours {
        Colours { auxiliary: self.0[register::VOLUME] >> 4, others: self.0[register::COLOURS] }
    }
}

/// Two interlaced fields have 525 lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Field {
    Plain,
    Long,
    Short,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Vic {
    #[serde(skip)]
    model: VicModel,
    /// The last cycle that has been run.
    #[serde(skip)]
    now: Cycle,
    registers: Registers,
    field: Field,
    line: u16,
    /// How many cycles of the line have been run.
    cycles_run: u8,
    window: Window,
    /// The colour registers as the last cycle saw them. A change takes a few dots to show.
    earlier_colours: Colours,
    /// What the data lines last carried.
    pub data: u8,
    pen_is_low: bool,
    /// The line and the cycle in which the beam passes a pen that is held to the screen.
    #[serde(skip)]
    pen_sees: Option<(u16, u8)>,
    pen_has_latched: bool,
    pub voices: Voices,
    /// A bit for each of [`LAYERS`]. It changes nothing but the picture.
    #[serde(skip)]
    pub hidden_layers: u16,
    #[serde(with = "stored::bytes")]
    picture: Vec<u8>,
}

impl Vic {
    pub fn new(model: VicModel) -> Self {
        let (width, height) = model.picture_size();
        let mut vic = Self {
            model,
            now: Cycle(0),
            registers: Registers::default(),
            field: Field::Plain,
            line: 0,
            cycles_run: 0,
            window: Window::default(),
            earlier_colours: Colours::default(),
            data: 0,
            pen_is_low: false,
            pen_sees: None,
            pen_has_latched: false,
            voices: Voices::new(model.clock_hz()),
            hidden_layers: 0,
            picture: vec![0; width * height],
        };
        vic.set_paddles([u8::MAX; 2]);
        vic
    }

    pub fn model(&self) -> VicModel {
        self.model
    }

    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    /// As far as it has been drawn, over the one before.
    pub fn picture(&self) -> &[u8] {
        &self.picture
    }

    /// Runs every cycle up to and including `now`.
    #[inline]
    pub fn run_until(&mut self, now: Cycle, bus: &impl VideoBus) {
        let length = self.model.cycles_per_line();
        while self.now < now {
            if self.cycles_run == length {
                self.begin_line();
            }
            let count = (now - self.now).min((length - self.cycles_run).into());
            self.run_in_line(self.cycles_run..self.cycles_run + count as u8, bus);
            self.now += count;
        }
    }

    /// The registers stay as they are meanwhile.
    fn run_in_line(&mut self, cycles: Range<u8>, bus: &impl VideoBus) {
        self.cycles_run = cycles.end;
        self.window.follow_beam(self.line, &cycles, &self.registers, self.model);
        self.window.fetch(&cycles, &self.registers, &mut self.data, bus);
        self.paint(&cycles);
        if self.pen_is_low || self.pen_has_latched || self.pen_sees.is_some() {
            self.follow_light_pen(&cycles);
        }
        if self.line + 2 >= self.model.lines() {
            self.pen_has_latched |= self.shuts_out_light_pen(&cycles);
        }
    }

    fn begin_line(&mut self) {
        self.window.end_line(self.line, &self.registers);
        (self.line, self.cycles_run) = (self.line + 1, 0);
        if self.line == self.lines_of(self.field) {
            (self.line, self.field) = (0, self.next_field());
            self.window.end_field();
        }
    }

    fn next_field(&self) -> Field {
        match self.field {
            _ if self.model.is_pal() || !self.registers.is_interlaced() => Field::Plain,
            Field::Long => Field::Short,
            Field::Plain | Field::Short => Field::Long,
        }
    }

    fn lines_of(&self, field: Field) -> u16 {
        self.model.lines()
            + match field {
                Field::Plain => 0,
                Field::Short => 1,
                Field::Long => 2,
            }
    }

    /// The next cycle that is the last of a field.
    pub fn next_field_end(&self) -> Cycle {
        let cycles = |lines: u16| u64::from(lines) * u64::from(self.model.cycles_per_line());
        match cycles(self.lines_of(self.field) - self.line) - u64::from(self.cycles_run) {
            0 => self.now + cycles(self.lines_of(self.next_field())),
            left => self.now + left,
        }
    }

    /// The sync pulses come every 262.5 lines, so the field after a long one begins half a line further down the screen.
    pub fn is_in_lower_field(&self) -> bool {
        self.field == Field::Short
    }

    /// Fields in a second.
    pub fn field_rate(&self) -> f64 {
        let lines = f64::from(self.model.lines()) + if self.field == Field::Plain { 0.0 } else { 1.5 };
        f64::from(self.model.clock_hz()) / f64::from(self.model.cycles_per_line()) / lines
    }

    /// The line and the cycle in which the raster counter goes back to 0.
    fn raster_restart(&self) -> (u16, u8) {
        match self.field {
            _ if self.model.is_pal() => (0, 0),
            Field::Long => (self.lines_of(self.field) - 1, NTSC_STEP_CYCLE),
            Field::Plain | Field::Short => (self.lines_of(self.field) - 1, NTSC_RESTART_CYCLE),
        }
    }

    /// The raster counter in a cycle of the present line.
    fn raster(&self, cycle: u8) -> u16 {
        match self.model {
            VicModel::Mos6561 => self.line,
            VicModel::Mos6560 if (self.line, cycle) >= self.raster_restart() => 0,
            VicModel::Mos6560 => self.line + u16::from(cycle >= NTSC_STEP_CYCLE),
        }
    }

    /// What the two converters have counted. With nothing connected, that is 255.
    pub fn set_paddles(&mut self, counts: [u8; 2]) {
        self.registers.0[register::PADDLE_X..=register::PADDLE_Y].copy_from_slice(&counts);
    }

    /// Programs poll the raster counter, so that is answered without drawing.
    #[inline]
    pub fn read(&mut self, now: Cycle, register: usize, bus: &impl VideoBus) -> u8 {
        let is_in_line = now - self.now <= (self.model.cycles_per_line() - self.cycles_run).into();
        if !is_in_line || matches!(register, register::PEN_X | register::PEN_Y) {
            self.run_until(now, bus);
        }
        self.peek(now, register)
    }

    /// `now` must be in the line last run.
    pub fn peek(&self, now: Cycle, register: usize) -> u8 {
        let raster = || self.raster(self.cycles_run.saturating_add((now - self.now) as u8).saturating_sub(1));
        match register {
            register::ROWS => self.registers.0[register] & 0x7F | (raster() as u8) << 7,
            register::RASTER => (raster() >> 1) as u8,
            _ => self.registers.0[register],
        }
    }

    pub fn write(&mut self, now: Cycle, register: usize, value: u8, bus: &impl VideoBus) {
        match register {
            register::RASTER | register::PEN_X..=register::PADDLE_Y => return,
            register::BASS..=register::NOISE => self.voices.set_voice(now, register - register::BASS, value),
            register::VOLUME => {
                self.voices.set_volume(now, value & 0x0F);
                self.run_until(now, bus);
            }
            _ => self.run_until(now, bus),
        }
        self.registers.0[register] = value;
    }

    /// Whether it has fetched in the cycle last run.
    pub fn is_fetching(&self) -> bool {
        self.window.fetch_cycles().contains(&self.cycles_run.wrapping_sub(1))
    }

    /// A bit for each kilobyte that it may fetch from until a register is written.
    pub fn pages_in_reach(&self) -> u16 {
        const LARGEST_MATRIX: u16 = 32 * 63;
        pages(self.registers.matrix_address(), LARGEST_MATRIX) | self.character_pages()
    }

    /// A bit for each kilobyte that it is set to show.
    pub fn pages_shown(&self) -> u16 {
        let cells =
            u16::from(self.registers.columns().min(self.model.most_columns())) * u16::from(self.registers.rows());
        if cells == 0 { 0 } else { pages(self.registers.matrix_address(), cells) | self.character_pages() }
    }

    fn character_pages(&self) -> u16 {
        pages(self.registers.character_address(), 256 * u16::from(self.registers.character_height()))
    }

    /// Completes a chip that was stored at `now`. `fresh` is one of its model.
    pub fn resume(&mut self, fresh: &Self, now: Cycle) -> bool {
        (self.model, self.now) = (fresh.model, now);
        (self.field == Field::Plain || !self.model.is_pal())
            && self.line < self.lines_of(self.field)
            && self.cycles_run <= self.model.cycles_per_line()
            && self.window.is_possible(self.model)
            && self.earlier_colours.auxiliary < 16
            && self.picture.len() == fresh.picture.len()
            && self.picture.iter().all(|&colour| colour < 16)
            && self.voices.resume(&fresh.voices, now)
    }
}

/// A bit for each kilobyte that some bytes lie in. Addresses wrap round.
fn pages(start: u16, length: u16) -> u16 {
    let (first, last) = (start >> PAGE_BITS, (start + length - 1) >> PAGE_BITS);
    ((1u16 << (last - first + 1)) - 1).rotate_left(first.into())
}
