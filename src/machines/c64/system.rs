//! The C64's screen and system variables, as the published memory maps have them.

use super::C64;
use super::pla::Region;
use crate::chips::Cycle;
use crate::chips::vicii::VideoBus;
use crate::formats::screen_code;
use crate::machines::Machine;
use crate::machines::prompt::{self, Prompt, SystemVariables};

const COLUMNS: u16 = 40;
const ROWS: u16 = 25;
/// The bit of the character address that chooses between the ROM's two sets.
const SECOND_CHARACTER_SET: u16 = 0x0800;
const SCREEN: u16 = 0x0400;
const BACKGROUND_REGISTER: u8 = 0x21;
const TEXT_COLOUR: usize = 0x286;

/// The serial routines time their waits with CIA 1's timer B.
const SERIAL_TIMEOUT: (u16, u8) = (0xDC07, 0x04);
const SERIAL_PORT: u16 = 0xDD00;
/// In that port: ATN, CLK and DATA, which a transfer leaves released, and the inputs, which it copies into the latch.
const SERIAL_OUTPUTS: u8 = 0x38;
const SERIAL_INPUTS: u8 = 0xC0;

impl Prompt for C64 {
    fn variables(&self) -> &'static SystemVariables {
        &SystemVariables::C64
    }

    fn ram(&self, address: u16) -> u8 {
        self.board.memory.ram[usize::from(address)]
    }

    fn set_ram(&mut self, address: u16, value: u8) {
        self.board.memory.ram[usize::from(address)] = value;
    }

    fn is_ram(&self, address: u16) -> bool {
        self.board.memory.read_region(address) == Region::Ram
    }

    fn is_waiting_for_key(&self) -> bool {
        self.ram(prompt::CURSOR_HIDDEN) == 0
    }

    fn next_keyboard_scan(&self) -> Cycle {
        self.board.next_event
    }

    fn screen_text(&self) -> String {
        let (matrix, characters) = self.board.vicii.text_addresses();
        let has_second_set = characters & SECOND_CHARACTER_SET != 0;
        prompt::text_of(COLUMNS, ROWS, has_second_set, |place| self.board.memory.fetch(matrix + place))
    }

    fn leave_traces_of_load(&mut self, name: &[u8]) {
        <dyn Machine>::leave_file_variables(self, name);

        let board = &mut self.board;
        if board.memory.read_region(SERIAL_PORT) == Region::Io {
            board.write_io(SERIAL_TIMEOUT.0, SERIAL_TIMEOUT.1);
            board.write_io(SERIAL_PORT, board.peek(SERIAL_PORT) & !SERIAL_OUTPUTS | SERIAL_INPUTS);
        }
    }
}

impl C64 {
    /// Shows lines of text in the middle of an otherwise empty screen. Whatever else the screen's memory gets is invisible.
    pub fn show_only(&mut self, first_row: u16, lines: &[&str]) {
        let memory = &mut self.board.memory;
        let [text, background] = [memory.ram[TEXT_COLOUR], self.board.vicii.peek(BACKGROUND_REGISTER)];
        (0..ROWS * COLUMNS).for_each(|place| memory.write_colour(place, background));
        for (row, line) in (first_row..).zip(lines) {
            let codes: Vec<u8> = line.chars().take(COLUMNS.into()).map(screen_code::of_char).collect();
            for (place, code) in (row * COLUMNS + (COLUMNS - codes.len() as u16) / 2..).zip(codes) {
                memory.ram[usize::from(SCREEN + place)] = code;
                memory.write_colour(place, text);
            }
        }
    }
}
