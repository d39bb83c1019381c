//! What a user sees and does at the BASIC prompt, done through the system variables of the published memory maps.

use std::ops::Range;

use super::Machine;
use crate::chips::Cycle;
use crate::devices::serial::FIRST_DRIVE;
use crate::formats::prg::Program;
use crate::formats::screen_code::{self, CharacterSet};

const READY_PROMPT: &str = "READY.";
const PLAY_PROMPT: &str = "PRESS PLAY ON TAPE";

/// Every BASIC has these in one place.
const PROGRAM_START: u16 = 0x2B;
/// Variables, arrays, and the end of the arrays.
const AFTER_PROGRAM: [u16; 3] = [0x2D, 0x2F, 0x31];
const DIRECT_MODE: u8 = 0x80;
/// In the C64 and the VIC-20, this is zero while the screen editor waits for a key.
pub(super) const CURSOR_HIDDEN: u16 = 0xCC;

/// More variables that all have in one place, and what a `LOAD` leaves in two of them.
const END_OF_BASIC_MEMORY: u16 = 0x37;
const IO_STATUS: u16 = 0x90;
const END_OF_FILE: u8 = 0x40;
const LOAD_CHANNEL: u8 = 0x60;

/// Where a machine's KERNAL keeps things.
pub(crate) struct SystemVariables {
    pub columns: u16,
    pub message_flags: u16,
    pub load_end: u16,
    pub last_device: u16,
    pub secondary_address: u16,
    pub name_length: u16,
    pub name_pointer: u16,
    pub keys_waiting: u16,
    pub keyboard_buffer: Range<u16>,
    pub cursor_line_address: u16,
}

impl SystemVariables {
    pub const C64: Self = Self {
        columns: 40,
        message_flags: 0x9D,
        load_end: 0xAE,
        last_device: 0xBA,
        secondary_address: 0xB9,
        name_length: 0xB7,
        name_pointer: 0xBB,
        keys_waiting: 0xC6,
        keyboard_buffer: 0x277..0x281,
        cursor_line_address: 0xD1,
    };
}

/// What a machine must tell for its prompt to be worked.
pub(crate) trait Prompt {
    fn variables(&self) -> &'static SystemVariables;
    /// The RAM at an address, whatever is banked in over it.
    fn ram(&self, address: u16) -> u8;
    fn set_ram(&mut self, address: u16, value: u8);
    /// Whether the processor reads RAM at an address.
    fn is_ram(&self, address: u16) -> bool;
    /// Whether the screen editor shows its cursor.
    fn is_waiting_for_key(&self) -> bool;
    /// When the interrupt next comes in which the KERNAL scans the keyboard.
    fn next_keyboard_scan(&self) -> Cycle;
    /// The text screen that the video chip is set to show, one line a row.
    fn screen_text(&self) -> String;
    /// Leaves what a `LOAD` of that name from a drive does, beside the program and the pointers to it.
    fn leave_traces_of_load(&mut self, name: &[u8]);
}

/// A screen as text, given which of the ROM's two character sets it has, and the screen code at each place.
pub(super) fn text_of(columns: u16, rows: u16, has_second_set: bool, code_at: impl Fn(u16) -> u8) -> String {
    let set = if has_second_set { CharacterSet::LowerAndUpperCase } else { CharacterSet::UpperCaseAndGraphics };
    let character = |place| screen_code::to_char(code_at(place), set);
    let row = |row: u16| (row * columns..(row + 1) * columns).map(character).collect::<String>();
    (0..rows).map(|number| row(number).trim_end().to_owned() + "\n").collect()
}

impl dyn Machine {
    /// Whether the cursor is blinking under BASIC's prompt. A cartridge may have put a line of its own in between.
    pub fn is_at_prompt(&self) -> bool {
        let has_prompt = |rows| self.line_above_cursor(rows).take(READY_PROMPT.len()).eq(READY_PROMPT.chars());
        self.is_waiting_for_key() && (1..=2).any(has_prompt)
    }

    /// The last line of what came before the prompt.
    pub fn text_above_prompt(&self) -> String {
        self.line_above_cursor(2).collect()
    }

    /// Whether the KERNAL is waiting for the datasette's PLAY key.
    pub fn is_asking_for_play(&self) -> bool {
        !self.is_running_from_ram()
            && !self.is_waiting_for_key()
            && self.line_above_cursor(0).take(PLAY_PROMPT.len()).eq(PLAY_PROMPT.chars())
    }

    /// BASIC's own routine in the zero page does not count.
    pub fn is_running_from_ram(&self) -> bool {
        let address = self.processor().registers().program_counter;
        address > 0xFF && self.is_ram(address)
    }

    fn line_above_cursor(&self, rows: u16) -> impl Iterator<Item = char> {
        let &SystemVariables { columns, cursor_line_address, .. } = self.variables();
        let line = self.word(cursor_line_address).wrapping_sub(rows * columns);
        let codes = (line..=u16::MAX).take(columns.into()).map(|address| self.ram(address));
        codes.map(|code| screen_code::to_char(code, CharacterSet::UpperCaseAndGraphics))
    }

    /// Puts bytes into RAM, also under I/O.
    pub fn place(&mut self, program: &Program) {
        for (address, &value) in (program.load_address..=u16::MAX).zip(program.data.iter()) {
            self.set_ram(address, value);
        }
    }

    pub fn basic_start(&self) -> u16 {
        self.word(PROGRAM_START)
    }

    /// What `SAVE` would write.
    pub fn basic_program(&self) -> Program {
        let text = (self.basic_start()..self.word(AFTER_PROGRAM[0])).map(|address| self.ram(address));
        Program { load_address: self.basic_start(), data: text.collect() }
    }

    /// Whether BASIC itself, and not a program, is waiting for a line.
    pub fn is_editing(&self) -> bool {
        self.is_waiting_for_key() && self.ram(self.variables().message_flags) == DIRECT_MODE
    }

    /// Puts a program into RAM, also under I/O, and leaves the pointers as `LOAD` from the first drive would.
    pub fn inject(&mut self, program: &Program) {
        let is_basic_program = program.covers(self.basic_start()) || program.starts_itself();
        let pointers = if is_basic_program { &AFTER_PROGRAM[..] } else { &[] };
        for &pointer in pointers.iter().chain(&[self.variables().load_end]) {
            self.set_word(pointer, program.end() as u16);
        }
        self.set_ram(self.variables().last_device, FIRST_DRIVE);
        self.place(program);
    }

    /// Leaves the KERNAL's variables as a `LOAD` does. BASIC copies a name that is typed at the prompt to the top of its
    /// memory.
    pub(super) fn leave_file_variables(&mut self, name: &[u8]) {
        let start = self.word(END_OF_BASIC_MEMORY).saturating_sub(name.len() as u16);
        self.place(&Program { load_address: start, data: name.into() });
        self.set_word(self.variables().name_pointer, start);
        self.set_ram(self.variables().name_length, name.len() as u8);
        self.set_ram(self.variables().secondary_address, LOAD_CHANNEL);
        self.set_ram(IO_STATUS, END_OF_FILE);
    }

    /// Refills the keyboard buffer from `petscii` if the KERNAL has emptied it.
    pub fn offer_keys(&mut self, petscii: impl Iterator<Item = u8>) {
        let SystemVariables { keys_waiting, keyboard_buffer, .. } = self.variables();
        if self.ram(*keys_waiting) == 0 {
            for (count, (place, code)) in (1..).zip(keyboard_buffer.clone().zip(petscii)) {
                self.set_ram(place, code);
                self.set_ram(*keys_waiting, count);
            }
        }
    }

    pub(super) fn word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.ram(address), self.ram(address + 1)])
    }

    pub(super) fn set_word(&mut self, address: u16, value: u16) {
        (address..).zip(value.to_le_bytes()).for_each(|(address, byte)| self.set_ram(address, byte));
    }
}
