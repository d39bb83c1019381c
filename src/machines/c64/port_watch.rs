//! Notices which control port a program reads a joystick from.
//!
//! The joysticks share CIA 1's ports with the keyboard, so a read alone says little. Port A is read for joystick 2,
//! unless a scan of the keyboard runs backwards or shifts its line along in the register. Port B is read for joystick 1
//! if no line of the keyboard is selected, or the one that the KERNAL leaves selected, and if no scan is near.

use crate::chips::Cycle;
use crate::chips::cia::PortDrive;

const PORT_A: u8 = 0;
const PORT_B: u8 = 1;
const JOYSTICK_LINES: u8 = 0x1F;
const NO_KEYBOARD_LINE: u8 = 0xFF;
/// The line of RUN/STOP and the space bar, which the KERNAL leaves selected.
const RESTING_LINE: u8 = 0x7F;
/// A read belongs to a scan if a line of the keyboard is selected this few cycles from it. That allows for a bad line.
const SCAN_CYCLES: u64 = 80;
/// A read-modify-write instruction writes in the next cycle.
const MODIFY_CYCLES: u64 = 1;

/// It only looks on, so it is no part of the machine's state.
#[derive(Clone, Debug, Default)]
pub(super) struct PortWatch {
    /// For control ports 1 and 2: a read that counts unless a write shows by this cycle that it was part of a scan.
    pending: [Option<Cycle>; 2],
    has_read: [bool; 2],
    scan_ends: Option<Cycle>,
    /// A read of port B, until it is known whether the KERNAL made it.
    unattributed: Option<Cycle>,
}

impl PortWatch {
    /// Returns whether [`Self::attribute`] must be called before the next instruction.
    pub fn note_read(&mut self, now: Cycle, register: u8, ports: [PortDrive; 2]) -> bool {
        self.settle(now);
        let [a, b] = ports.map(PortDrive::level);
        match register {
            PORT_A if a & JOYSTICK_LINES == JOYSTICK_LINES && b == NO_KEYBOARD_LINE => {
                self.pending[1] = Some(now + MODIFY_CYCLES);
            }
            PORT_B if b & JOYSTICK_LINES == JOYSTICK_LINES && matches!(a, NO_KEYBOARD_LINE | RESTING_LINE) => {
                let is_news = !self.has_read[0] && self.pending[0].is_none();
                self.unattributed = (is_news && self.scan_ends.is_none_or(|end| now > end)).then_some(now);
            }
            _ => {}
        }
        self.unattributed.is_some()
    }

    /// The KERNAL reads port B for the STOP key in every interrupt.
    pub fn attribute(&mut self, is_in_kernal: bool) {
        if let Some(read) = self.unattributed.take().filter(|_| !is_in_kernal) {
            self.pending[0] = Some(read + SCAN_CYCLES);
        }
    }

    /// `ports` are as the write has left them.
    pub fn note_write(&mut self, now: Cycle, register: u8, ports: [PortDrive; 2]) {
        self.settle(now);
        if register == PORT_A {
            self.pending[1] = None;
            let selects_a_line = ports[0].level() != NO_KEYBOARD_LINE;
            self.scan_ends = selects_a_line.then_some(now + SCAN_CYCLES);
            self.pending[0].take_if(|_| selects_a_line && ports[0].level() != RESTING_LINE);
        }
    }

    /// Whether joysticks 1 and 2 have been read since the last call.
    pub fn take_reads(&mut self, now: Cycle) -> [bool; 2] {
        self.settle(now);
        std::mem::take(&mut self.has_read)
    }

    fn settle(&mut self, now: Cycle) {
        for (pending, has_read) in self.pending.iter_mut().zip(&mut self.has_read) {
            *has_read |= pending.take_if(|until| now > *until).is_some();
        }
    }
}

impl super::board::Board {
    pub(super) fn watch_port_read(&mut self, register: u8) {
        if register <= PORT_B && self.port_watch.note_read(self.now, register, self.cia1.ports()) {
            // The bus does not know where the program is. Ending the run here lets the machine say so.
            self.break_off();
        }
    }
}

impl super::C64 {
    pub(super) fn attribute_port_read(&mut self) {
        let region = self.board.memory.read_region(self.processor.address());
        self.board.port_watch.attribute(region == super::pla::Region::Kernal);
    }
}
