//! The VIC-20's screen and system variables, as the published memory maps have them.

use super::Vic20;
use super::memory::{Region, seen_by_processor};
use crate::chips::Cycle;
use crate::machines::Machine;
use crate::machines::prompt::{self, Prompt, SystemVariables};

/// The bit of the character address that chooses between the ROM's two sets.
const SECOND_CHARACTER_SET: u16 = 0x0800;

impl Prompt for Vic20 {
    fn variables(&self) -> &'static SystemVariables {
        &SystemVariables { columns: 22, ..SystemVariables::C64 }
    }

    fn ram(&self, address: u16) -> u8 {
        self.board.memory.bytes[usize::from(address)]
    }

    fn set_ram(&mut self, address: u16, value: u8) {
        if matches!(self.board.memory.region(address), Region::Ram | Region::ColourRam) {
            self.board.write_watched(address, value);
        }
    }

    fn is_ram(&self, address: u16) -> bool {
        self.board.memory.region(address) == Region::Ram
    }

    fn is_waiting_for_key(&self) -> bool {
        self.ram(prompt::CURSOR_HIDDEN) == 0
    }

    fn next_keyboard_scan(&self) -> Cycle {
        self.board.next_event
    }

    fn screen_text(&self) -> String {
        let registers = self.board.vic.registers();
        let has_second_set = registers.character_address() & SECOND_CHARACTER_SET != 0;
        let code_at = |place| self.ram(seen_by_processor(registers.matrix_address() + place));
        prompt::text_of(registers.columns().into(), registers.rows().into(), has_second_set, code_at)
    }

    fn leave_traces_of_load(&mut self, name: &[u8]) {
        <dyn Machine>::leave_file_variables(self, name);
    }
}
