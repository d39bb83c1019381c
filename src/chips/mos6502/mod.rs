//! The NMOS 6502, one bus cycle at a time.
//!
//! Pins: the address and data buses, R/W, RDY, IRQ, NMI, SO and RES. The processor always knows its next access, so it
//! can be stopped and inspected between any two cycles. The 6510's port belongs to the board's memory map.
//!
//! Known gaps: the constants of `ANE` and `LXA`, which vary from chip to chip, are the ones that the known protected
//! tapes need.

mod alu;
mod flags;
mod inspect;
mod instruction;
pub(crate) mod opcodes;
pub(crate) mod port;
mod steps;
mod stretch;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use flags::Flags;
use instruction::Instruction;
use steps::Step;
pub(crate) use stretch::Stretch;

/// What the processor is connected to.
pub(crate) trait Bus {
    fn read(&mut self, address: u16) -> u8;
    fn write(&mut self, address: u16, value: u8);
    /// The interrupt inputs at the end of the present cycle.
    fn interrupts(&self) -> InterruptLines;
    /// A `JMP` or `JSR` is leaving for another address, which it took from `source`: its operand, or a vector.
    fn jumped(&mut self, _from: u16, _source: u16, _to: u16) {}
    /// The processor has just locked up.
    fn jammed(&mut self) {}
}

/// What a program sees of the processor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Registers {
    pub a: u8,
    pub x: u8,
    pub y: u8,
    pub stack_pointer: u8,
    pub program_counter: u16,
    pub flags: Flags,
}

/// Which of the two interrupt inputs are pulled low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct InterruptLines(u8);

impl InterruptLines {
    const IRQ: u8 = 1;
    const NMI: u8 = 2;

    pub fn new(irq: bool, nmi: bool) -> Self {
        Self(u8::from(irq) * Self::IRQ + u8::from(nmi) * Self::NMI)
    }

    fn irq(self) -> bool {
        self.0 & Self::IRQ != 0
    }

    fn nmi(self) -> bool {
        self.0 & Self::NMI != 0
    }
}

impl std::ops::BitOr for InterruptLines {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Why the processor runs the `BRK` sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum BreakCause {
    Opcode,
    Interrupt,
    Reset,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Mos6502 {
    a: u8,
    x: u8,
    y: u8,
    stack_pointer: u8,
    program_counter: u16,
    flags: Flags,

    /// The coming cycle: what it is for, its address, and its data if it writes.
    step: Step,
    address: u16,
    data_out: Option<u8>,

    instruction: Instruction,
    /// A byte kept from an earlier cycle of the instruction: half an address, or an operand.
    latch: u8,
    /// Indexing carried into the high byte of the address, which is corrected a cycle later.
    page_crossed: bool,
    /// RDY held up the cycle that decides the result of an unstable opcode.
    was_stalled: bool,

    lines: InterruptLines,
    /// NMI has gone low and has not been served yet.
    nmi_latched: bool,
    /// The next opcode is replaced by the interrupt sequence.
    interrupt_due: bool,
    break_cause: BreakCause,
}

impl Mos6502 {
    /// A processor at power-on, about to run its reset sequence.
    pub fn new() -> Self {
        let mut processor = Self {
            a: 0,
            x: 0,
            y: 0,
            stack_pointer: 0,
            program_counter: 0,
            flags: Flags::default(),
            step: Step::Opcode,
            address: 0,
            data_out: None,
            instruction: Instruction::BREAK,
            latch: 0,
            page_crossed: false,
            was_stalled: false,
            lines: InterruptLines::default(),
            nmi_latched: false,
            interrupt_due: false,
            break_cause: BreakCause::Reset,
        };
        processor.reset();
        processor
    }

    /// The RES pin: abandons the instruction and runs `BRK` with its writes turned into reads.
    pub fn reset(&mut self) {
        self.nmi_latched = false;
        self.interrupt_due = true;
        self.break_cause = BreakCause::Reset;
        self.resume(self.registers());
    }

    /// Runs one cycle.
    #[inline(always)]
    pub fn tick(&mut self, bus: &mut impl Bus) {
        let data = self.access(bus);
        self.advance(self.step, data, bus);
        self.sample(bus.interrupts());
    }

    /// Spends one read cycle with RDY low. The access is not completed, but the interrupt logic runs on.
    #[inline]
    pub fn stall(&mut self, interrupts: InterruptLines) {
        self.hold();
        self.sample(interrupts);
    }

    /// A falling edge on the SO pin.
    pub fn set_overflow(&mut self) {
        self.flags.overflow = true;
    }

    /// The address of the coming cycle.
    pub fn address(&self) -> u16 {
        self.address
    }

    /// What the coming cycle writes. RDY cannot hold up a write.
    pub fn data_out(&self) -> Option<u8> {
        self.data_out
    }

    /// Whether an opcode has locked the processor up, which only a reset ends.
    pub fn is_jammed(&self) -> bool {
        self.step == Step::Jammed
    }

    pub fn registers(&self) -> Registers {
        let Self { a, x, y, stack_pointer, program_counter, flags, .. } = *self;
        Registers { a, x, y, stack_pointer, program_counter, flags }
    }

    /// Abandons the instruction, even a jam, and goes on with other registers.
    pub fn resume(&mut self, registers: Registers) {
        Registers {
            a: self.a,
            x: self.x,
            y: self.y,
            stack_pointer: self.stack_pointer,
            program_counter: self.program_counter,
            flags: self.flags,
        } = registers;
        self.data_out = None;
        self.read_next(self.program_counter, Step::Opcode);
    }

    /// Gives what is on the data bus.
    #[inline(always)]
    fn access(&mut self, bus: &mut impl Bus) -> u8 {
        match self.data_out.take() {
            Some(value) => {
                bus.write(self.address, value);
                value
            }
            None => bus.read(self.address),
        }
    }

    #[inline(always)]
    fn sample(&mut self, lines: InterruptLines) {
        if lines != self.lines {
            self.nmi_latched |= lines.nmi() && !self.lines.nmi();
            self.lines = lines;
        }
    }

    /// Decides on an interrupt from the lines as they were at the end of the cycle before.
    #[inline(always)]
    fn poll_interrupts(&mut self) {
        self.interrupt_due |= self.nmi_latched | (self.lines.irq() & !self.flags.interrupt_disable);
    }
}
