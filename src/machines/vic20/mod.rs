//! The VIC-20.
//!
//! ```text
//!            │ first half  │ second half     │
//! VIC        │ fetches     │                 │
//! VIAs       │ wake if due │                 │
//! processor  │             │ reads or writes │ samples IRQ (VIA 2) and NMI (VIA 1)
//! ```
//!
//! Nothing ever holds the processor up, so it runs alone, and the other chips catch up when they are touched.

mod board;
mod firmware;
mod inspect;
mod interface;
mod memory;
mod ports;
mod snapshot;
mod system;

use super::Stop;
use super::frame::VideoChip;
use crate::chips::Cycle;
use crate::chips::mos6502::Mos6502;
use crate::chips::vic::VicModel;
use crate::devices::rom_pack::RomPack;
use crate::{Config, Frame, Roms};
use board::Board;

#[derive(Clone)]
pub(crate) struct Vic20 {
    processor: Mos6502,
    board: Board,
    config: Config,
    frame: Frame,
}

impl Vic20 {
    /// A machine at power-on.
    pub fn new(config: &Config, roms: &Roms, cartridge: Option<RomPack>) -> Self {
        let model = VicModel::for_standard(config.video);
        Self {
            processor: Mos6502::new(),
            board: Board::new(model, config, roms, cartridge),
            config: config.clone(),
            frame: Frame::black(VideoChip::Vic(model), model.picture_size(), model.pixel_aspect()),
        }
    }

    fn run_cycles(&mut self, limit: Cycle) -> Stop {
        let frame_end = self.board.vic.next_field_end();
        let end = limit.min(frame_end);
        while self.board.now < end && self.board.debug_exit_code.is_none() {
            self.board.run_until = end;
            if self.board.shows_open_bus {
                self.run_beside_video();
            } else {
                self.run_processor();
            }
            self.serve_traps();
        }
        self.board.catch_up();

        let mut stop = Stop::Limit;
        if self.board.now == frame_end {
            self.board.vic.picture().clone_into(&mut self.frame.pixels);
            self.frame.is_half_a_line_down = self.board.vic.is_in_lower_field();
            self.frame.number += 1;
            stop = Stop::FrameComplete;
        }
        self.board.debug_exit_code.take().map_or(stop, Stop::DebugExit)
    }

    /// The loop that nearly all time is spent in. As a function of its own, it has the registers to itself.
    #[inline(never)]
    fn run_processor(&mut self) {
        let Self { processor, board, .. } = self;
        while board.now < board.run_until {
            board.begin_cycle();
            processor.tick(board);
        }
    }

    /// Where the video chip finds no memory, it sees what the processor has left on their bus. So they take turns.
    fn run_beside_video(&mut self) {
        let (address, board) = (self.processor.address(), &mut self.board);
        board.vic.run_until(board.now + 1, &board.memory);
        board.run_until = board.now + 1;
        self.run_processor();
        if memory::is_on_video_bus(address) {
            self.board.vic.data = self.board.data;
        }
    }
}
