//! The DMA line, by which a unit in the port takes the bus from the processor, and the REU's use of it.

use crate::chips::Cycle;
use crate::chips::mos6502::{Bus, InterruptLines, Mos6502};
use crate::devices::reu::{BusAvailable, DmaBus};
use crate::machines::c64::C64;
use crate::machines::c64::board::{Board, LAST_PORT_ADDRESS};

impl C64 {
    /// Runs a transfer's cycles, up to and including `end`. They have their own loop to keep the usual one short.
    #[inline(never)]
    pub(in crate::machines::c64) fn run_transfer(&mut self, end: Cycle) {
        let Self { processor, board, .. } = self;
        // The controller does not answer while it works, so the bus can do without it.
        let Some(mut reu) = board.expansion.reu.take() else { return };
        while board.now < end && reu.is_transferring() && board.debug_exit_code.is_none() {
            board.begin_cycle();
            reu.tick(board.bus_available(), board);
            run_off_the_bus(processor, board.interrupts());
        }
        board.expansion.reu = Some(reu);
        board.follow_expansion();
    }
}

impl Board {
    fn bus_available(&self) -> BusAvailable {
        match self.vicii.bus_request_age_at_port() {
            0 => BusAvailable::High,
            1 => BusAvailable::Falling,
            _ if self.vicii.owns_bus() => BusAvailable::Taken,
            _ => BusAvailable::Low,
        }
    }
}

/// The processor's port is inside the processor, so a transfer reaches the RAM under it.
impl DmaBus for Board {
    fn read(&mut self, address: u16) -> u8 {
        if address <= LAST_PORT_ADDRESS {
            self.memory.banked_ram(address)
        } else if self.vicii.requests_bus() && self.expansion.is_on_short_board {
            self.stalled_read(address)
        } else {
            Bus::read(self, address)
        }
    }

    fn write(&mut self, address: u16, value: u8) {
        if address <= LAST_PORT_ADDRESS {
            self.memory.set_banked_ram(address, value);
        } else {
            Bus::write(self, address, value);
        }
    }
}

/// The processor's cycle while DMA is low. RDY stops only reads, so a write goes ahead and reaches nothing.
#[inline]
pub(super) fn run_off_the_bus(processor: &mut Mos6502, interrupts: InterruptLines) {
    match processor.data_out() {
        Some(_) => processor.tick(&mut Disconnected(interrupts)),
        None => processor.stall(interrupts),
    }
}

struct Disconnected(InterruptLines);

impl Bus for Disconnected {
    fn read(&mut self, _address: u16) -> u8 {
        0xFF
    }

    fn write(&mut self, _address: u16, _value: u8) {}

    fn interrupts(&self) -> InterruptLines {
        self.0
    }
}
