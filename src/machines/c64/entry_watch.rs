//! Notices a program that jumps to where Commodore's ROMs have something and the built-in firmware does not.

use super::board::Board;
use super::pla::Region;
use super::traps::LOAD;
use crate::firmware::{Roms, Socket, builtin};

#[derive(Clone, Copy, Debug)]
pub(super) struct EntryWatch {
    has_builtin_basic: bool,
    has_builtin_kernal: bool,
    /// The first such address since the reset. What follows it means little.
    pub missed: Option<u16>,
}

impl EntryWatch {
    pub fn new(roms: &Roms) -> Self {
        let [kernal, basic] = [Socket::Kernal, Socket::Basic].map(|socket| roms.image(socket));
        Self { has_builtin_basic: basic.is_builtin(), has_builtin_kernal: kernal.is_builtin(), missed: None }
    }
}

impl Board {
    /// The firmware's own jumps need no check, except those whose address a program may have chosen.
    #[inline(always)]
    pub(super) fn watch_jump(&mut self, from: u16, source: u16, to: u16) {
        if LOAD.is_watched(from)
            && self.memory.read_region(from) == Region::Kernal
            && self.peripherals.instant_load.note_call(&LOAD, from, to)
        {
            self.break_off();
        }
        let is_own =
            self.is_builtin_firmware(source) || self.is_builtin_firmware(from) && builtin::is_scratch_pointer(source);
        if self.is_builtin_firmware(to) && !is_own && !builtin::is_entry(to) {
            self.entry_watch.missed.get_or_insert(to);
        }
    }

    #[inline(always)]
    fn is_builtin_firmware(&self, address: u16) -> bool {
        match self.memory.read_region(address) {
            Region::Basic => self.entry_watch.has_builtin_basic,
            Region::Kernal => self.entry_watch.has_builtin_kernal,
            _ => false,
        }
    }
}
