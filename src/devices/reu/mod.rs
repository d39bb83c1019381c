//! The RAM Expansion Unit: memory that only its controller, the 8726, can reach, and copies to and from the computer's.
//!
//! Pins: eleven registers in IO2, IRQ, DMA, which stops the processor and takes it off the bus, and BA, by which the
//! controller makes way for the VIC-II. This module is the registers and the memory, and [`transfer`] the bus cycles.

mod transfer;

use serde::{Deserialize, Serialize};

use super::paged_memory::{PAGE_SIZE, PagedMemory};
use transfer::Step;
pub(crate) use transfer::{BusAvailable, DmaBus};

/// The registers repeat through IO2.
const REGISTER_LINES: u16 = 0x1F;
/// The controller counts 19 address lines. Larger units keep the bank's upper bits in a latch that takes no carry.
const COUNTED_LINES: u32 = 0x7_FFFF;
const SMALLEST_SIZE: u32 = 0x2_0000;

mod register {
    pub const STATUS: u16 = 0;
    pub const COMMAND: u16 = 1;
    pub const COMPUTER_LOW: u16 = 2;
    pub const COMPUTER_HIGH: u16 = 3;
    pub const EXPANSION_LOW: u16 = 4;
    pub const EXPANSION_HIGH: u16 = 5;
    pub const BANK: u16 = 6;
    pub const LENGTH_LOW: u16 = 7;
    pub const LENGTH_HIGH: u16 = 8;
    pub const INTERRUPT_MASK: u16 = 9;
    pub const ADDRESS_CONTROL: u16 = 10;
}

/// The interrupt mask has the same three top bits.
mod status {
    pub const INTERRUPT: u8 = 0x80;
    pub const END_OF_BLOCK: u8 = 0x40;
    pub const MISMATCH: u8 = 0x20;
    pub const LARGE_CHIPS: u8 = 0x10;
}

mod command {
    pub const EXECUTE: u8 = 0x80;
    pub const AUTOLOAD: u8 = 0x20;
    /// Without it, the transfer waits for a write to `$FF00`.
    pub const AT_ONCE: u8 = 0x10;
    pub const OPERATION: u8 = 0x03;
}

const FIXED_COMPUTER_ADDRESS: u8 = 0x80;
const FIXED_EXPANSION_ADDRESS: u8 = 0x40;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Counters {
    computer: u16,
    expansion: u16,
    bank: u8,
    /// It stops at 1, and 0 stands for 64 KB.
    length: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reu {
    memory: PagedMemory,
    #[serde(skip)]
    size: u32,
    /// The last byte on the memory's side of the controller, which is what empty sockets read as.
    latch: u8,

    status: u8,
    command: u8,
    interrupt_mask: u8,
    address_control: u8,
    counters: Counters,
    /// What was last written to the counters, and what autoload brings back.
    written: Counters,
    /// `None` between transfers.
    step: Option<Step>,
}

impl Reu {
    pub fn new(kilobytes: u32) -> Self {
        let size = kilobytes.saturating_mul(1024);
        Self::at_reset(power_on_memory(size), size)
    }

    pub fn reset(&mut self) {
        *self = Self::at_reset(std::mem::replace(&mut self.memory, PagedMemory::EMPTY), self.size);
    }

    fn at_reset(memory: PagedMemory, size: u32) -> Self {
        let counters = Counters { computer: 0, expansion: 0, bank: 0, length: 0xFFFF };
        Self {
            memory,
            size,
            latch: 0xFF,
            status: 0,
            command: command::AT_ONCE,
            interrupt_mask: 0,
            address_control: 0,
            counters,
            written: counters,
            step: None,
        }
    }

    pub fn interrupt(&self) -> bool {
        self.status & status::INTERRUPT != 0
    }

    /// Whether DMA is low.
    pub fn is_transferring(&self) -> bool {
        self.step.is_some()
    }

    pub fn awaits_trigger(&self) -> bool {
        self.command & (command::EXECUTE | command::AT_ONCE) == command::EXECUTE && !self.is_transferring()
    }

    /// The processor has written to `$FF00`.
    pub fn trigger(&mut self) {
        if self.awaits_trigger() {
            self.begin_transfer();
        }
    }

    /// Bits that the controller lacks read as 1.
    pub fn peek(&self, address: u16) -> u8 {
        let Counters { computer, expansion, bank, length } = self.counters;
        match address & REGISTER_LINES {
            register::STATUS => self.status | if self.size > SMALLEST_SIZE { status::LARGE_CHIPS } else { 0 },
            register::COMMAND => self.command,
            register::COMPUTER_LOW => computer as u8,
            register::COMPUTER_HIGH => (computer >> 8) as u8,
            register::EXPANSION_LOW => expansion as u8,
            register::EXPANSION_HIGH => (expansion >> 8) as u8,
            register::BANK => bank | !(COUNTED_LINES >> 16) as u8,
            register::LENGTH_LOW => length as u8,
            register::LENGTH_HIGH => (length >> 8) as u8,
            register::INTERRUPT_MASK => {
                self.interrupt_mask | !(status::INTERRUPT | status::END_OF_BLOCK | status::MISMATCH)
            }
            register::ADDRESS_CONTROL => self.address_control | !(FIXED_COMPUTER_ADDRESS | FIXED_EXPANSION_ADDRESS),
            _ => 0xFF,
        }
    }

    pub fn read(&mut self, address: u16) -> u8 {
        let value = self.peek(address);
        if address & REGISTER_LINES == register::STATUS {
            self.status = 0;
        }
        value
    }

    pub fn write(&mut self, address: u16, value: u8) {
        let (counters, written, number) = (&mut self.counters, &mut self.written, address & REGISTER_LINES);
        // Writing half of a counter loads all of it, so the other half goes back to what was last written there.
        let load = |counter: &mut u16, written: &mut u16, low_register: u16| {
            let mut bytes = written.to_le_bytes();
            bytes[usize::from(number - low_register)] = value;
            *written = u16::from_le_bytes(bytes);
            *counter = *written;
        };
        use register::*;
        match number {
            COMMAND => {
                self.command = value;
                if value & command::EXECUTE != 0 && value & command::AT_ONCE != 0 {
                    self.begin_transfer();
                }
            }
            COMPUTER_LOW | COMPUTER_HIGH => load(&mut counters.computer, &mut written.computer, COMPUTER_LOW),
            EXPANSION_LOW | EXPANSION_HIGH => load(&mut counters.expansion, &mut written.expansion, EXPANSION_LOW),
            BANK => (counters.bank, written.bank) = (value, value),
            LENGTH_LOW | LENGTH_HIGH => load(&mut counters.length, &mut written.length, LENGTH_LOW),
            INTERRUPT_MASK => {
                self.interrupt_mask = value;
                self.raise(0);
            }
            ADDRESS_CONTROL => self.address_control = value,
            _ => {}
        }
    }

    fn raise(&mut self, events: u8) {
        self.status |= events;
        if self.status & self.interrupt_mask & (status::END_OF_BLOCK | status::MISMATCH) != 0 {
            self.status |= self.interrupt_mask & status::INTERRUPT;
        }
    }

    fn expansion_address(&self) -> u32 {
        u32::from(self.counters.bank) << 16 | u32::from(self.counters.expansion)
    }

    /// The memory repeats, except that the 256 KB unit is a 512 KB one with half of its sockets empty.
    fn place(&self) -> usize {
        let lines =
            if self.size == SMALLEST_SIZE { SMALLEST_SIZE - 1 } else { self.size.wrapping_sub(1) | COUNTED_LINES };
        (self.expansion_address() & lines) as usize
    }

    fn fetch(&mut self) -> u8 {
        self.latch = self.memory.read(self.place()).unwrap_or(self.latch);
        self.latch
    }

    fn store(&mut self, value: u8) {
        self.latch = value;
        self.memory.write(self.place(), value);
    }

    /// Moves on by a byte. Returns whether that was the last.
    fn count(&mut self) -> bool {
        if self.address_control & FIXED_COMPUTER_ADDRESS == 0 {
            self.counters.computer = self.counters.computer.wrapping_add(1);
        }
        if self.address_control & FIXED_EXPANSION_ADDRESS == 0 {
            let address = self.expansion_address();
            let mut counted = (address + 1) & COUNTED_LINES;
            if counted == SMALLEST_SIZE && self.size == SMALLEST_SIZE {
                counted = 0;
            }
            let next = address & !COUNTED_LINES | counted;
            (self.counters.bank, self.counters.expansion) = ((next >> 16) as u8, next as u16);
        }
        let was_last = self.counters.length == 1;
        if !was_last {
            self.counters.length = self.counters.length.wrapping_sub(1);
        }
        was_last
    }

    /// Completes a unit that was stored. `fresh` is one of its size.
    pub fn resume(&mut self, fresh: &Self) -> bool {
        self.size = fresh.size;
        self.memory.page_count() == fresh.memory.page_count()
    }

    pub fn memory(&self) -> &PagedMemory {
        &self.memory
    }
}

/// Dynamic RAM wakes up in stripes: `FF 00 00 FF`, inverted in every second 256 bytes, and again in every second 128 KB.
fn power_on_memory(size: u32) -> PagedMemory {
    let mut memory = PagedMemory::EMPTY;
    for block in 0..(size / SMALLEST_SIZE) as usize {
        let byte = |offset: usize| if ((offset + 1) >> 1 ^ offset >> 8 ^ block) & 1 == 0 { 0xFF } else { 0x00 };
        memory.append(SMALLEST_SIZE as usize / PAGE_SIZE, std::array::from_fn(byte));
    }
    memory
}
