//! Commodore's CP/M cartridge: a Z80 that takes the processor's place on the bus.
//!
//! Bit 0 of any write to IO1 chooses who runs, and the other goes on later from the very cycle at which it stopped.
//! The Z80 gets two clocks in each cycle, waits while BA is low, and has `$1000` added to its addresses, so that its
//! page 0 is not the 6510's. Its ports are the same memory, and nothing interrupts it.

use serde::{Deserialize, Serialize};

use super::dma::run_off_the_bus;
use crate::chips::Cycle;
use crate::chips::mos6502::Bus;
use crate::chips::z80::{Access, Clocked, Request};
use crate::devices::reu::DmaBus;
use crate::machines::c64::C64;
use crate::machines::c64::board::Board;

const IO1_PAGE: u16 = 0xDE;
const ADDRESS_OFFSET: u16 = 0x1000;
const T_STATES_PER_CYCLE: usize = 2;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(in crate::machines::c64) struct CpmCard {
    z80: Clocked,
    has_bus: bool,
}

impl CpmCard {
    pub fn new() -> Self {
        let mut card = Self::default();
        card.reset();
        card
    }

    pub fn reset(&mut self) {
        self.z80.reset();
        self.has_bus = false;
    }

    pub fn is_possible(&self) -> bool {
        self.z80.is_possible()
    }
}

impl Board {
    pub(in crate::machines::c64) fn is_z80_running(&self) -> bool {
        self.cpm_card.as_ref().is_some_and(|card| card.has_bus)
    }

    pub(super) fn write_cpm_card(&mut self, address: u16, value: u8) {
        if let Some(card) = self.cpm_card.as_mut().filter(|_| address >> 8 == IO1_PAGE) {
            card.has_bus = value & 1 == 0;
            self.break_off();
        }
    }

    fn serve_z80(&mut self, access: Access) -> u8 {
        match access {
            Access::Write(address, value) | Access::Output(address, value) => {
                DmaBus::write(self, address.wrapping_add(ADDRESS_OFFSET), value);
                value
            }
            Access::Fetch(address) | Access::Read(address) | Access::Input(address) | Access::Acknowledge(address) => {
                DmaBus::read(self, address.wrapping_add(ADDRESS_OFFSET))
            }
        }
    }
}

impl C64 {
    /// Runs the Z80's cycles, up to and including `end` at most.
    #[inline(never)]
    pub(in crate::machines::c64) fn run_z80(&mut self, end: Cycle) {
        let Self { processor, board, .. } = self;
        let Some(mut z80) = board.cpm_card.as_ref().map(|card| card.z80.clone()) else { return };
        board.run_until = end;
        while board.now < board.run_until {
            board.begin_cycle();
            if !board.vicii.requests_bus() {
                // Its accesses are at least three clocks apart, so a cycle has no more than one.
                (0..T_STATES_PER_CYCLE).for_each(|_| _ = z80.tick(Request::None, |access| board.serve_z80(access)));
            }
            run_off_the_bus(processor, board.interrupts());
        }
        board.cpm_card.iter_mut().for_each(|card| card.z80 = z80.clone());
    }
}
