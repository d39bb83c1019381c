//! An opcode as the sequencer needs it: addressing mode × operation × access pattern.

use serde::{Deserialize, Serialize};

use super::opcodes::{Mode, Operation, decode};
use super::steps::Step;

/// What an instruction does at its operand's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
    /// Reads, writes the old value back, then writes the new one.
    Modify,
    /// `SHA`, `SHX`, `SHY` and `TAS`, whose value fights the address's high byte on an internal bus.
    UnstableWrite,
}

// Aligning this to four bytes would align the processor too. The compiler then reads the program counter together with
// its neighbour, which stalls the host just after either has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "u8", into = "u8")]
pub(super) struct Instruction {
    pub operation: Operation,
    /// The cycle that follows the opcode's.
    pub first_step: Step,
    pub access: Access,
    pub indexes_by_y: bool,
}

static INSTRUCTIONS: [Instruction; 256] = {
    let mut table = [Instruction::BREAK; 256];
    let mut opcode = 0;
    while opcode < table.len() {
        table[opcode] = Instruction::build(opcode as u8);
        opcode += 1;
    }
    table
};

impl Instruction {
    pub const BREAK: Self = Self::build(0);

    #[inline(always)]
    pub fn of(opcode: u8) -> Self {
        INSTRUCTIONS[usize::from(opcode)]
    }

    const fn build(opcode: u8) -> Self {
        use Operation::*;
        let (operation, mode) = decode(opcode);
        let first_step = match (operation, mode) {
            (Brk, _) => Step::BreakPadding,
            (Jsr, _) => Step::CallLow,
            (Jmp, Mode::Absolute) => Step::JumpLow,
            (Pha | Php, _) => Step::PushIdle,
            (Pla | Plp | Rts | Rti, _) => Step::PullIdle,
            (Jam, _) => Step::Jamming,
            (_, Mode::Implied) => Step::Implied,
            (_, Mode::Accumulator) => Step::Accumulator,
            (_, Mode::Immediate) => Step::Immediate,
            (_, Mode::ZeroPage) => Step::ZeroPage,
            (_, Mode::ZeroPageX | Mode::ZeroPageY) => Step::ZeroPageBase,
            (_, Mode::Absolute) => Step::AbsoluteLow,
            (_, Mode::AbsoluteX | Mode::AbsoluteY) => Step::IndexedLow,
            (_, Mode::Indirect) => Step::JumpPointerLow,
            (_, Mode::IndirectX) => Step::PointerBase,
            (_, Mode::IndirectY) => Step::IndexedPointer,
            (_, Mode::Relative) => Step::BranchOffset,
        };
        let access = match operation {
            Sta | Stx | Sty | Sax => Access::Write,
            Sha | Shx | Shy | Tas => Access::UnstableWrite,
            Asl | Lsr | Rol | Ror | Inc | Dec | Slo | Sre | Rla | Rra | Isc | Dcp => Access::Modify,
            _ => Access::Read,
        };
        let indexes_by_y = matches!(mode, Mode::ZeroPageY | Mode::AbsoluteY | Mode::IndirectY);
        Self { operation, first_step, access, indexes_by_y }
    }
}

impl From<u8> for Instruction {
    fn from(opcode: u8) -> Self {
        Self::of(opcode)
    }
}

/// The first of the opcodes that do this.
impl From<Instruction> for u8 {
    fn from(instruction: Instruction) -> Self {
        (0..=u8::MAX).find(|&opcode| Instruction::of(opcode) == instruction).unwrap_or(0)
    }
}
