//! The Plus/4, and the C16, which has a quarter of its RAM and lacks its user port and function ROMs.
//!
//! Time is counted in TED's ticks, at 1.77 MHz. TED says at what pace the processor runs and for how long, and the
//! processor then runs through that stretch alone.

mod board;
mod cartridge;
mod entry_watch;
mod inspect;
mod instant_load;
mod interface;
mod keyboard;
mod memory;
mod peripherals;
mod snapshot;
mod system;
#[cfg(test)]
pub(crate) mod tests;
mod traps;

use super::Stop;
use super::frame::{Frame, VideoChip};
use crate::chips::Cycle;
use crate::chips::mos6502::{Bus, Mos6502};
use crate::chips::ted::{PICTURE_WIDTH, Pace, Standard};
use crate::devices::rom_pack::RomPack;
use crate::{Config, Roms, VideoStandard};
use board::Board;
use memory::SystemRoms;

#[derive(Clone)]
pub(crate) struct Plus4 {
    processor: Mos6502,
    board: Board,
    config: Config,
    frame: Frame,
}

/// There is one TED for each of two systems. The others go by their number of lines.
fn standard_of(config: &Config) -> Standard {
    match config.video {
        VideoStandard::Pal | VideoStandard::Drean => Standard::Pal,
        VideoStandard::Ntsc | VideoStandard::NtscOld => Standard::Ntsc,
    }
}

impl Plus4 {
    /// A machine at power-on.
    pub fn new(config: &Config, roms: &Roms, cartridge: Option<RomPack>) -> Self {
        Self::with(config, SystemRoms::choose(roms, config), roms, cartridge)
    }

    /// Of `roms` it takes only the drive's.
    fn with(config: &Config, system: SystemRoms, roms: &Roms, cartridge: Option<RomPack>) -> Self {
        let standard = standard_of(config);
        let size = (PICTURE_WIDTH, standard.picture_height());
        Self {
            processor: Mos6502::new(),
            board: Board::new(config, system, roms, cartridge),
            config: config.clone(),
            frame: Frame::black(VideoChip::Ted(standard), size, standard.pixel_aspect()),
        }
    }

    fn run_ticks(&mut self, limit: Cycle) -> Stop {
        let mut stop = Stop::Limit;
        while self.board.now < limit && self.board.debug_exit_code.is_none() && stop == Stop::Limit {
            let pace = self.board.begin_stretch(limit);
            if self.board.ted.take_frame_end() {
                self.board.ted.picture().clone_into(&mut self.frame.pixels);
                self.frame.number += 1;
                stop = Stop::FrameComplete;
            }
            match pace {
                Pace::Double => self.run_processor(self.board.now + 1, 1),
                Pace::Single => self.run_processor(self.board.next_odd_tick(), 2),
                Pace::Halted => self.hold_processor(),
            }
            self.board.now = self.board.run_until;
            self.serve_traps();
            self.serve_instant_load();
        }
        self.board.catch_up();
        self.board.debug_exit_code.take().map_or(stop, Stop::DebugExit)
    }

    /// The loop that nearly all time is spent in. As a function of its own, it has the registers to itself.
    #[inline(never)]
    fn run_processor(&mut self, mut tick: Cycle, step: u64) {
        while tick <= self.board.run_until {
            self.board.now = tick;
            self.processor.tick(&mut self.board);
            tick += step;
        }
    }

    /// With BA low the processor finishes its writes, and then waits. After two cycles of that, more change nothing.
    fn hold_processor(&mut self) {
        let tick = self.board.next_odd_tick();
        if self.processor.data_out().is_some() {
            self.board.run_until = self.board.run_until.min(tick);
            return self.run_processor(tick, 2);
        }
        for _ in [tick, tick + 2].into_iter().filter(|&tick| tick <= self.board.run_until) {
            self.board.memory.data = self.board.memory.read(self.processor.address()).unwrap_or(self.board.memory.data);
            self.processor.stall(self.board.interrupts());
        }
    }
}
