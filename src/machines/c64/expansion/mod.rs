//! The wires to the expansion port, which takes a cartridge and a RAM expansion as if through an extender.
//!
//! Where both answer in IO1 or IO2, real ones would fight. Here the cartridge has the address to itself.

mod added_memory;
mod cpm;
mod dma;
#[cfg(test)]
mod tests;

pub(super) use added_memory::{AddedDecoding, AddedMemory};

use serde::{Deserialize, Serialize};

use super::C64;
use super::board::Board;
use super::memory::Memory;
use super::pla::Region;
use crate::chips::Cycle;
use crate::chips::mos6502::InterruptLines;
use crate::chips::stored::SharedBlocks;
use crate::chips::vicii::{ViciiRevision, VideoStandard};
use crate::devices::cartridge::Window;
use crate::devices::georam::GeoRam;
use crate::devices::reu::Reu;
use crate::machines::config::{Config, Expansion};
pub(super) use cpm::CpmCard;

const IO2: u16 = 0xDF00;
/// A write here starts a transfer that is waiting, so that I/O can be banked out first.
const REU_TRIGGER: u16 = 0xFF00;
/// Only an interrupt writes three times in a row, which is how a freezer knows that the vector comes next.
const INTERRUPT_WRITES: u8 = 3;

/// All of the port but the cartridge, which is a part of the memory.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ExpansionPort {
    reu: Option<Reu>,
    georam: Option<GeoRam>,
    /// The C64C's board gives RAM in place of I/O to a transfer that reads while BA is low. The older ones do not.
    #[serde(skip)]
    pub is_on_short_board: bool,
    writes_in_a_row: u8,
    /// These follow from what is plugged in.
    #[serde(skip)]
    reu_interrupts: bool,
    #[serde(skip)]
    pub interrupts: InterruptLines,
    #[serde(skip)]
    pub next_event: Cycle,
}

impl ExpansionPort {
    pub fn new(config: &Config) -> Self {
        let (mut reu, mut georam) = (None, None);
        for expansion in config.fitted_expansions() {
            match expansion {
                Expansion::Reu { kilobytes } => reu = Some(Reu::new(kilobytes)),
                Expansion::GeoRam { kilobytes } => georam = Some(GeoRam::new(kilobytes)),
                _ => {}
            }
        }
        Self {
            reu,
            georam,
            is_on_short_board: config.vicii == ViciiRevision::New && config.video != VideoStandard::NtscOld,
            writes_in_a_row: 0,
            reu_interrupts: false,
            interrupts: InterruptLines::default(),
            next_event: Cycle(0),
        }
    }

    pub fn is_transferring(&self) -> bool {
        self.reu.as_ref().is_some_and(Reu::is_transferring)
    }

    fn reu_at(&mut self, address: u16) -> Option<&mut Reu> {
        self.reu.as_mut().filter(|_| address >= IO2)
    }

    /// Completes a port that was stored. `fresh` has the same units in it.
    pub fn resume(&mut self, fresh: &Self) -> bool {
        self.is_on_short_board = fresh.is_on_short_board;
        self.writes_in_a_row < u8::MAX - INTERRUPT_WRITES
            && match ((&mut self.reu, &mut self.georam), (&fresh.reu, &fresh.georam)) {
                ((Some(reu), None), (Some(fresh), None)) => reu.resume(fresh),
                ((None, Some(georam)), (None, Some(fresh))) => georam.resume(fresh),
                ((None, None), (None, None)) => true,
                _ => false,
            }
    }

    pub fn note_blocks(&self, blocks: &mut SharedBlocks) {
        let memory = self.reu.as_ref().map(Reu::memory).or(self.georam.as_ref().map(GeoRam::memory));
        memory.iter().for_each(|memory| memory.note_blocks(blocks));
    }
}

impl Board {
    pub(super) fn reset_expansion(&mut self) {
        self.memory.cartridge.reset(self.now);
        self.expansion.reu.iter_mut().for_each(Reu::reset);
        self.expansion.georam.iter_mut().for_each(GeoRam::reset);
        self.memory.added.reset();
        self.cpm_card.iter_mut().for_each(CpmCard::reset);
        self.follow_expansion();
    }

    #[inline]
    pub(super) fn run_expansion_events(&mut self) {
        if self.now >= self.expansion.next_event {
            self.memory.cartridge.run_until(self.now);
            self.follow_expansion();
        }
    }

    pub(super) fn peek_expansion(&self, address: u16) -> u8 {
        let floating = self.floating_data();
        let ExpansionPort { reu, georam, .. } = &self.expansion;
        (self.memory.cartridge.peek_io(self.now, address, floating))
            .or_else(|| reu.as_ref().filter(|_| address >= IO2).map(|reu| reu.peek(address)))
            .or_else(|| georam.as_ref()?.read(address))
            .or_else(|| self.memory.added.peek_io(address))
            .unwrap_or(floating)
    }

    pub(super) fn read_expansion(&mut self, address: u16) -> u8 {
        let floating = self.floating_data();
        let value = (self.memory.cartridge.read_io(self.now, address, floating))
            .or_else(|| self.expansion.reu_at(address).map(|reu| reu.read(address)))
            .or_else(|| self.expansion.georam.as_ref()?.read(address))
            .or_else(|| self.memory.added.read_io(address));
        self.follow_expansion();
        value.unwrap_or(floating)
    }

    pub(super) fn write_expansion(&mut self, address: u16, value: u8) {
        if self.memory.cartridge.peek_io(self.now, address, value).is_none() {
            if let Some(reu) = self.expansion.reu_at(address) {
                reu.write(address, value);
            } else if let Some(georam) = &mut self.expansion.georam {
                georam.write(address, value);
            }
            self.memory.added.write_io(address, value);
        }
        self.write_cpm_card(address, value);
        self.memory.cartridge.write_io(self.now, address, value);
        self.follow_expansion();
    }

    /// A read that the cartridge has to see.
    pub(super) fn read_cartridge(&mut self, window: Window, address: u16) -> u8 {
        let (value, is_remapped) = self.memory.cartridge.read(self.now, window, address);
        if is_remapped {
            self.follow_expansion();
        }
        value.unwrap_or_else(|| self.floating_data())
    }

    /// A write outside I/O that something in the port may see.
    pub(super) fn write_beside_expansion(&mut self, address: u16, value: u8) {
        let region = self.memory.unwatched_write_region(address);
        if matches!(region, Region::Ram | Region::BothRams) {
            self.memory.set_banked_ram(address, value);
        }
        if self.memory.read_region(address) == Region::BrownBox {
            self.memory.added.brown_box.iter_mut().for_each(|brown_box| brown_box.write(address, value));
        }
        if !matches!(region, Region::Ram | Region::Open) {
            self.memory.cartridge.write(self.now, address, value);
        }
        if let Some(reu) = self.expansion.reu.as_mut().filter(|_| address == REU_TRIGGER) {
            reu.trigger();
        }
        self.follow_expansion();
    }

    /// Takes the levels of the port's lines.
    pub(super) fn follow_expansion(&mut self) {
        if let Some(reu) = &self.expansion.reu {
            self.expansion.reu_interrupts = reu.interrupt();
        }
        self.memory.follow_expansion(self.expansion.reu.as_ref().is_some_and(Reu::awaits_trigger));

        let cartridge = &self.memory.cartridge;
        let timed = (
            cartridge.interrupts() | InterruptLines::new(self.expansion.reu_interrupts, false),
            cartridge.next_event(),
        );
        if timed != (self.expansion.interrupts, self.expansion.next_event) {
            (self.expansion.interrupts, self.expansion.next_event) = timed;
            self.follow_timed_interrupts();
        }
        if self.expansion.is_transferring() {
            self.break_off();
        }
    }
}

impl C64 {
    /// Presses the cartridge's freeze button, if it has one, or else flips the ISEPIC's switch.
    pub(super) fn press_freeze_button(&mut self) {
        let Memory { cartridge, added, .. } = &mut self.board.memory;
        if let Some(isepic) = added.isepic.as_mut().filter(|_| !cartridge.has_freeze_button()) {
            isepic.is_on = !isepic.is_on;
            if isepic.is_on {
                self.board.pulse_nmi();
            }
        }
        self.board.memory.cartridge.press_freeze_button(self.board.now);
        self.board.expansion.writes_in_a_row = 0;
        self.board.follow_expansion();
    }

    /// While a freezer waits for the processor, runs last one cycle, and this comes before each.
    pub(super) fn watch_for_freeze(&mut self) {
        let board = &mut self.board;
        if board.expansion.writes_in_a_row == INTERRUPT_WRITES {
            board.memory.cartridge.enter_freezer();
            board.follow_expansion();
        }
        let writes = &mut board.expansion.writes_in_a_row;
        *writes = if self.processor.data_out().is_some() { *writes + 1 } else { 0 };
        board.run_until = board.now + 1;
    }
}
