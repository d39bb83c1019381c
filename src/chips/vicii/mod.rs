//! The VIC-II: the C64's video chip and bus master.
//!
//! Pins: fourteen address lines and twelve data lines ([`VideoBus`]), BA, IRQ and LP. The picture is colour numbers.
//!
//! The chip has two halves here. The bus half (this module) counts, fetches and decides, cycle by cycle as
//! laid out in [`schedule`], or through several [`quiet`] ones at once.
//! It leaves what it fetched with the [`pixels`] half, which draws late and in long runs.
//!
//! Known gaps: the memory corruption that a late bad line causes on some boards is left out on purpose, and so are
//! the differences of the 6569R1.

mod border;
mod inspect;
mod light_pen;
mod matrix;
mod model;
mod palette;
mod pixels;
mod quiet;
mod registers;
mod schedule;
mod sprite_dma;
#[cfg(test)]
mod tests;

pub(crate) use inspect::{LAYERS, REGISTERS};
pub(crate) use model::{PICTURE_WIDTH, Raster};
pub use model::{ViciiRevision, VideoStandard};
pub(crate) use palette::PALETTE;

use serde::{Deserialize, Serialize};

use border::Border;
use light_pen::LightPen;
use matrix::Matrix;
use pixels::Pixels;
use registers::{Registers, interrupt};
use schedule::{Fetch, Schedule, duty};
use sprite_dma::SpriteDma;

/// What the chip reads when it has nothing to fetch.
const IDLE_ADDRESS: u16 = 0x3FFF;
const REFRESH_PAGE: u16 = 0x3F00;

/// Memory as the chip sees it: 16 KB, and four more data lines from the colour RAM.
pub(crate) trait VideoBus {
    fn fetch(&self, address: u16) -> u8;
    /// A fetch in the processor's half of a cycle, in which a cartridge may arrange memory differently.
    fn fetch_in_second_half(&self, address: u16) -> u8 {
        self.fetch(address)
    }
    fn fetch_colour(&self, address: u16) -> u8;
    /// Whether a ROM answers there. Unlike dynamic RAM, it does not latch half of the address early.
    fn is_rom(&self, address: u16) -> bool;
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Vicii {
    #[serde(skip)]
    raster: Raster,
    #[serde(skip)]
    revision: ViciiRevision,
    #[serde(skip, default = "schedule::unplanned")]
    schedule: Schedule,
    registers: Registers,

    /// The cycle of the line that ran last, from 1.
    cycle: u8,
    line: u16,
    /// The counter stays on the last line for the first cycle of line 0.
    frame_is_ending: bool,
    refresh_counter: u8,
    /// For how many cycles BA has been low.
    bus_requested_for: u8,
    /// Something needs a look in the next cycle, outside the schedule.
    is_unsettled: bool,

    raster_matched: bool,
    interrupt_flags: u8,
    /// The level of the IRQ pin.
    interrupting: bool,

    matrix: Matrix,
    sprites: SpriteDma,
    border: Border,
    light_pen: LightPen,
    pixels: Pixels,
}

impl Vicii {
    /// A chip whose next cycle is the first of a frame.
    pub fn new(standard: VideoStandard, revision: ViciiRevision) -> Self {
        let raster = Raster::of(standard);
        let revision = if standard == VideoStandard::NtscOld { ViciiRevision::Old } else { revision };
        Self {
            raster,
            revision,
            schedule: schedule::for_raster(&raster),
            registers: Registers::default(),
            cycle: raster.cycles_per_line,
            line: raster.lines - 1,
            frame_is_ending: false,
            refresh_counter: 0xFF,
            bus_requested_for: 0,
            is_unsettled: false,
            raster_matched: false,
            interrupt_flags: 0,
            interrupting: false,
            matrix: Matrix::default(),
            sprites: SpriteDma::default(),
            border: Border::default(),
            light_pen: LightPen::default(),
            pixels: Pixels::new(raster, revision),
        }
    }

    pub fn raster(&self) -> &Raster {
        &self.raster
    }

    /// Whether BA is low, which stops the processor at its next read.
    #[inline(always)]
    pub fn requests_bus(&self) -> bool {
        self.bus_requested_for != 0
    }

    /// For how many cycles a device that samples BA early in a cycle has found it low, if that is fewer than two.
    pub fn bus_request_age_at_port(&self) -> u8 {
        let is_late = self.sprites.late_request_cycle.is_some_and(|cycle| (cycle..=cycle + 1).contains(&self.cycle));
        self.bus_requested_for.saturating_sub(is_late.into())
    }

    /// Whether AEC stays low, so that the second half of the cycle is the chip's too.
    #[inline(always)]
    pub fn owns_bus(&self) -> bool {
        self.bus_requested_for > schedule::BUS_WARNING_CYCLES
    }

    #[inline(always)]
    pub fn interrupt(&self) -> bool {
        self.interrupting
    }

    /// The picture as it stands on the tube: this frame's lines above the beam, and the last frame's below it.
    pub fn picture(&self) -> &[u8] {
        self.pixels.picture()
    }

    /// Runs a cycle, up to the processor's access.
    #[inline(always)]
    pub fn tick(&mut self, bus: &impl VideoBus) {
        self.cycle = if self.cycle == self.raster.cycles_per_line { 1 } else { self.cycle + 1 };
        let slot = self.schedule[usize::from(self.cycle)];
        if slot.duties != 0 || self.is_unsettled {
            self.tick_with_decisions(bus);
        } else {
            if slot.fetch == Fetch::Graphics {
                self.fetch_graphics(bus, self.registers.control);
            }
            self.finish_cycle(bus, slot.fetch, slot.sprite_requests);
        }
    }

    #[inline(never)]
    fn tick_with_decisions(&mut self, bus: &impl VideoBus) {
        let slot = self.schedule[usize::from(self.cycle)];
        let has = |duty| slot.duties & duty != 0;
        let mut compare = std::mem::take(&mut self.is_unsettled);
        if has(duty::START_LINE) {
            self.start_line();
            compare = true;
        }
        if has(duty::START_FRAME) && self.frame_is_ending {
            self.start_frame();
            compare = true;
        }
        if compare {
            self.compare_line();
            self.watch_asynchronous_interrupts();
        }
        if slot.fetch == Fetch::Graphics {
            self.fetch_graphics_while_unsettled(bus);
        }
        self.matrix.settled_control = self.registers.control;

        self.run_border(slot.duties);
        if has(duty::LOAD_VIDEO_COUNTER) {
            self.matrix.start_row_line();
        }
        if has(duty::ADVANCE_ROW_COUNTER) {
            self.matrix.end_row_line();
        }
        self.run_sprite_duties(slot.duties);
        self.finish_cycle(bus, slot.fetch, slot.sprite_requests);
    }

    /// Drives BA, and does the fetches that depend on it.
    #[inline(always)]
    fn finish_cycle(&mut self, bus: &impl VideoBus, fetch: Fetch, sprite_requests: u8) {
        let mut requesting = self.sprites.dma & sprite_requests != 0;
        let mut fetches_matrix = false;
        if self.matrix.bad_line {
            self.matrix.displaying = true;
            requesting |= (schedule::BAD_LINE_REQUEST..=schedule::LAST_MATRIX_FETCH).contains(&self.cycle);
            fetches_matrix = self.fetches_matrix();
        }
        self.bus_requested_for = if requesting { self.bus_requested_for.saturating_add(1) } else { 0 };

        match fetch {
            Fetch::SpritePointer(sprite) => self.begin_sprite_fetch(bus, sprite.into()),
            Fetch::SpriteData(sprite) => self.end_sprite_fetch(bus, sprite.into()),
            _ if fetches_matrix => self.fetch_matrix(bus),
            _ => {}
        }
    }

    fn start_line(&mut self) {
        self.pixels.finish_line(self.line);
        self.refresh_counter = self.refresh_counter.wrapping_sub(5);
        self.frame_is_ending = self.line == self.raster.lines - 1;
        if !self.frame_is_ending {
            self.line += 1;
        }
        self.collect_collision_interrupts();
    }

    fn start_frame(&mut self) {
        self.frame_is_ending = false;
        self.line = 0;
        self.refresh_counter = 0xFF;
        self.matrix.start_frame();
        self.rearm_light_pen();
    }

    /// The comparators that watch the line counter. They run whenever it or their registers have changed.
    fn compare_line(&mut self) {
        let matches = self.line == self.registers.raster_compare;
        if matches && !self.raster_matched {
            self.raise(interrupt::RASTER);
        }
        self.raster_matched = matches;
        self.matrix.compare_line(self.line, self.registers.control);
        self.compare_line_with_border();
    }

    /// Collisions are found while drawing, so the pixels must keep up for as long as one would interrupt.
    fn watch_asynchronous_interrupts(&mut self) {
        self.poll_light_pen();
        // The pin follows a write to the flags or the mask one cycle later.
        self.interrupting = self.has_enabled_interrupt();
        let awaited = self.registers.interrupt_mask & !self.interrupt_flags & interrupt::COLLISIONS;
        if awaited != 0 && self.pixels.may_show_sprites() {
            self.update_collisions();
            self.is_unsettled = true;
        }
    }

    fn update_collisions(&mut self) {
        self.pixels.catch_up(self.cycle);
        self.collect_collision_interrupts();
    }

    fn collect_collision_interrupts(&mut self) {
        let sources = self.pixels.take_collision_interrupts();
        self.raise(sources);
    }

    fn raise(&mut self, sources: u8) {
        self.interrupt_flags |= sources;
        self.interrupting |= sources & self.registers.interrupt_mask != 0;
    }

    /// The byte that the first half of this cycle left on the data bus, which unconnected addresses read back.
    pub fn floating_data(&self, bus: &impl VideoBus) -> u8 {
        match self.schedule[usize::from(self.cycle)].fetch {
            Fetch::Idle => bus.fetch(IDLE_ADDRESS),
            Fetch::Refresh => {
                let refreshed = self.cycle + 5 - schedule::FIRST_GRAPHICS_FETCH;
                bus.fetch(REFRESH_PAGE | u16::from(self.refresh_counter.wrapping_sub(refreshed)))
            }
            Fetch::Graphics => self.pixels.cell(self.column()).pattern,
            Fetch::SpritePointer(sprite) => bus.fetch(self.sprite_pointer_address(sprite.into())),
            Fetch::SpriteData(sprite) => self.pixels.sprite_row(sprite.into())[1],
        }
    }

    /// The text column whose graphics this cycle fetches.
    #[inline(always)]
    fn column(&self) -> usize {
        usize::from(self.cycle - schedule::FIRST_GRAPHICS_FETCH)
    }

    /// Completes a chip that was stored. `fresh` is one of its kind.
    pub fn resume(&mut self, fresh: &Self) -> bool {
        (self.raster, self.revision, self.schedule) = (fresh.raster, fresh.revision, fresh.schedule);
        self.registers.resume();
        (1..=self.raster.cycles_per_line).contains(&self.cycle)
            && self.line < self.raster.lines
            && self.matrix.is_possible()
            && self.sprites.is_possible()
            && self.pixels.resume(&fresh.pixels, self.cycle, self.registers.colours())
    }
}
