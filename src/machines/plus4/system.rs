//! The screen and the system variables, as the published memory maps have them.

use super::Plus4;
use crate::chips::Cycle;
use crate::chips::ted::{ROM_START, VideoBus};
use crate::machines::Machine;
use crate::machines::prompt::{self, Prompt, SystemVariables};

const COLUMNS: u16 = 40;
const ROWS: u16 = 25;
/// The bit of the character address that chooses between the ROM's two sets.
const SECOND_CHARACTER_SET: u16 = 0x0400;
/// The raster line at which the KERNAL scans the keyboard.
const SCAN_LINE: u16 = 204;

pub(super) const VARIABLES: SystemVariables = SystemVariables {
    columns: COLUMNS,
    message_flags: 0x9A,
    load_end: 0x9D,
    last_device: 0xAE,
    secondary_address: 0xAD,
    name_length: 0xAB,
    name_pointer: 0xAF,
    keys_waiting: 0xEF,
    keyboard_buffer: 0x527..0x531,
    cursor_line_address: 0xC8,
};

impl Prompt for Plus4 {
    fn variables(&self) -> &'static SystemVariables {
        &VARIABLES
    }

    fn ram(&self, address: u16) -> u8 {
        self.board.memory.ram(address)
    }

    fn set_ram(&mut self, address: u16, value: u8) {
        self.board.ted.run_until(self.board.now, &self.board.memory);
        self.board.memory.set_ram(address, value);
    }

    fn is_ram(&self, address: u16) -> bool {
        self.board.memory.is_ram(address)
    }

    /// The editor keeps the cursor off the screen at all other times.
    fn is_waiting_for_key(&self) -> bool {
        self.board.ted.cursor() < COLUMNS * ROWS
    }

    fn next_keyboard_scan(&self) -> Cycle {
        self.board.ted.next_start_of(SCAN_LINE)
    }

    fn leave_traces_of_load(&mut self, name: &[u8]) {
        <dyn Machine>::leave_file_variables(self, name);
    }

    fn screen_text(&self) -> String {
        let (ted, memory) = (&self.board.ted, &self.board.memory);
        let (codes, characters) = ted.text_addresses();
        let has_second_set = characters & SECOND_CHARACTER_SET != 0;
        let is_in_rom = ted.selects_rom() && codes >= ROM_START;
        let code_at = |place| if is_in_rom { memory.rom(codes + place) } else { memory.ram(codes + place) };
        prompt::text_of(COLUMNS, ROWS, has_second_set, code_at)
    }
}
