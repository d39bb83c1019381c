//! The Commodore 64.
//!
//! ```text
//!            │ first half       │ second half                           │
//! VIC-II     │ fetches, sets BA │ fetches too, after 3 cycles of BA low │
//! CIAs       │ wake if due      │                                       │
//! processor  │                  │ reads or writes; BA low stops a read  │ samples IRQ and NMI
//! ```

mod board;
mod control_ports;
mod entry_watch;
mod expansion;
mod inspect;
mod interface;
mod memory;
mod peripherals;
mod pla;
mod port_watch;
mod snapshot;
pub(crate) mod sound;
mod standard;
mod stretch;
mod system;
#[cfg(test)]
pub(crate) mod tests;
mod traps;
mod user_port;
mod video_bank;

use super::Stop;
use super::config::Config;
use super::frame::Frame;
use crate::chips::Cycle;
use crate::chips::mos6502::{Bus, Mos6502};
use crate::chips::vicii::PICTURE_WIDTH;
use crate::devices::cartridge::Cartridge;
use crate::firmware::Roms;
use board::Board;
use standard::Standard;

#[derive(Clone)]
pub(crate) struct C64 {
    processor: Mos6502,
    board: Board,
    config: Config,
    clock_hz: u32,
    frame: Frame,
    frame_end: Cycle,
}

impl C64 {
    /// A machine at power-on.
    pub fn new(config: &Config, roms: &Roms, cartridge: Cartridge) -> Self {
        let Standard { clock_hz, pixel_aspect, .. } = Standard::of(config.video);
        let board = Board::new(config, roms, cartridge);
        let raster = board.vicii.raster();
        let chip = super::frame::VideoChip::Vicii(config.video, config.vicii);
        let (width, height) = (PICTURE_WIDTH, usize::from(raster.picture_height));
        Self {
            processor: Mos6502::new(),
            config: config.clone(),
            clock_hz,
            frame: Frame::black(chip, (width, height), pixel_aspect),
            frame_end: Cycle(raster.first_picture_end()),
            board,
        }
    }

    fn run_cycles(&mut self, limit: Cycle) -> Stop {
        let end = limit.min(self.frame_end);
        while self.board.now < end && self.board.debug_exit_code.is_none() {
            if self.board.expansion.is_transferring() {
                self.run_transfer(end);
                continue;
            }
            if self.board.is_z80_running() {
                self.run_z80(end);
                continue;
            }
            self.board.run_until = end;
            if self.board.memory.cartridge.is_freezing() {
                self.watch_for_freeze();
            }
            self.run_processor();
            self.attribute_port_read();
            self.serve_traps();
        }
        self.board.sids.run_until(self.board.now);
        self.board.catch_up_peripherals();

        let mut stop = Stop::Limit;
        if self.board.now == self.frame_end {
            self.frame_end += self.board.vicii.raster().cycles_per_frame();
            self.board.vicii.picture().clone_into(&mut self.frame.pixels);
            self.frame.number += 1;
            stop = Stop::FrameComplete;
        }
        self.board.debug_exit_code.take().map_or(stop, Stop::DebugExit)
    }

    /// Goes in stretches where it can, and else cycle by cycle.
    #[inline(never)]
    fn run_processor(&mut self) {
        while self.board.now < self.board.run_until {
            if self.board.begin_stretch() {
                self.processor.run(&mut self.board);
                self.board.end_stretch();
            }
            if self.board.now < self.board.run_until {
                self.tick();
            }
        }
    }

    #[inline(always)]
    fn tick(&mut self) {
        let Self { processor, board, .. } = self;
        board.begin_cycle();
        if board.vicii.requests_bus() {
            if !board.vicii.owns_bus() {
                let data = processor.data_out().unwrap_or_else(|| board.stalled_read(processor.address()));
                board.vicii.observe_processor_data(data);
            }
            if processor.data_out().is_none() {
                return processor.stall(board.interrupts());
            }
        }
        processor.tick(board);
    }
}
