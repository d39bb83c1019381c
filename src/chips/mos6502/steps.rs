//! The bus cycles of every instruction, the dummy accesses included.

use serde::{Deserialize, Serialize};

use super::flags::{BREAK, Flags};
use super::instruction::{Access, Instruction};
use super::opcodes::Operation;
use super::{BreakCause, Bus, Mos6502};

const STACK_PAGE: u16 = 0x0100;
const NMI_VECTOR: u16 = 0xFFFA;
const RESET_VECTOR: u16 = 0xFFFC;
const IRQ_VECTOR: u16 = 0xFFFE;

/// One bus cycle, named after what it transfers, or after what is worked out during a dummy read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Step {
    Opcode,
    Implied,
    Accumulator,
    Immediate,

    // Finding the operand's address.
    ZeroPage,
    ZeroPageBase,
    ZeroPageIndexing,
    AbsoluteLow,
    AbsoluteHigh,
    IndexedLow,
    IndexedHigh,
    PointerBase,
    PointerIndexing,
    PointerLow,
    PointerHigh,
    IndexedPointer,
    IndexedPointerLow,
    IndexedPointerHigh,
    PageCorrection,

    // Using it.
    Operand,
    ModifyRead,
    ModifyWriteBack,
    LastWrite,

    BranchOffset,
    BranchTaken,
    BranchPageCorrection,
    JumpPointerLow,
    JumpPointerHigh,
    JumpLow,
    JumpHigh,

    PushIdle,
    PullIdle,
    PullIncrement,
    PullRegister,
    CallLow,
    CallIdle,
    CallPushHigh,
    CallPushLow,
    ReturnFlags,
    ReturnLow,
    ReturnHigh,
    ReturnIncrement,

    BreakPadding,
    BreakPushHigh,
    BreakPushLow,
    BreakPushFlags,
    VectorLow,
    VectorHigh,

    Jamming,
    Jammed,
}

impl Mos6502 {
    /// Completes the cycle in which `data` was on the bus, and sets up the next. `step` is the processor's own,
    /// which a caller may know as a constant.
    #[inline(always)]
    pub(super) fn advance(&mut self, step: Step, data: u8, bus: &mut impl Bus) {
        use Step::*;
        match step {
            Opcode => self.begin_instruction(data),
            Implied => {
                // The flags change after the poll, so `CLI` and `SEI` act one instruction late.
                self.finish_instruction();
                self.execute_implied();
            }
            Accumulator => {
                self.a = self.execute_modify(self.a);
                self.finish_instruction();
            }
            Immediate => {
                self.consume_byte();
                self.execute_read(data);
                self.finish_instruction();
            }

            ZeroPage => {
                self.consume_byte();
                self.access_operand(data.into());
            }
            ZeroPageBase => self.follow_zero_page(data, ZeroPageIndexing),
            ZeroPageIndexing => self.access_operand(self.indexed_in_zero_page()),
            AbsoluteLow => self.keep_low_operand(data, AbsoluteHigh),
            AbsoluteHigh => {
                self.consume_byte();
                self.access_operand(self.with_latched_low(data));
            }
            IndexedLow => self.keep_low_operand(data, IndexedHigh),
            IndexedHigh => {
                self.consume_byte();
                self.add_index(data);
            }
            PointerBase => self.follow_zero_page(data, PointerIndexing),
            PointerIndexing => self.read_next(self.indexed_in_zero_page(), PointerLow),
            PointerLow => self.keep_low_of_pointer(data, PointerHigh),
            PointerHigh => self.access_operand(self.with_latched_low(data)),
            IndexedPointer => self.follow_zero_page(data, IndexedPointerLow),
            IndexedPointerLow => self.keep_low_of_pointer(data, IndexedPointerHigh),
            IndexedPointerHigh => self.add_index(data),
            PageCorrection if self.instruction.access == Access::UnstableWrite => self.write_unstable(),
            PageCorrection => self.access_operand(self.address.wrapping_add(u16::from(self.page_crossed) << 8)),

            Operand => {
                self.execute_read(data);
                self.finish_instruction();
            }
            ModifyRead => self.write_next(self.address, data, ModifyWriteBack),
            ModifyWriteBack => {
                let result = self.execute_modify(data);
                self.write_next(self.address, result, LastWrite);
            }
            LastWrite => self.finish_instruction(),

            BranchOffset => {
                self.consume_byte();
                self.finish_instruction();
                if self.branch_condition() {
                    self.latch = data;
                    self.step = BranchTaken;
                }
            }
            BranchTaken => self.take_branch(),
            BranchPageCorrection => self.finish_instruction(),
            JumpPointerLow => self.keep_low_operand(data, JumpPointerHigh),
            JumpPointerHigh => self.read_next(self.with_latched_low(data), JumpLow),
            JumpLow if self.instruction.first_step == JumpLow => self.keep_low_operand(data, JumpHigh),
            JumpLow => self.keep_low_of_pointer(data, JumpHigh),
            JumpHigh => {
                if self.instruction.operation != Operation::Rti {
                    bus.jumped(self.program_counter, self.address.wrapping_sub(1), self.with_latched_low(data));
                }
                self.program_counter = self.with_latched_low(data);
                self.finish_instruction();
            }

            PushIdle if self.instruction.operation == Operation::Pha => self.push(self.a, LastWrite),
            PushIdle => self.push(self.flags.to_byte() | BREAK, LastWrite),
            PullIdle => self.read_next(self.stack_address(), PullIncrement),
            PullIncrement => self.pull(match self.instruction.operation {
                Operation::Rts => ReturnLow,
                Operation::Rti => ReturnFlags,
                _ => PullRegister,
            }),
            PullRegister => {
                self.finish_instruction();
                match self.instruction.operation {
                    Operation::Pla => self.a = self.flags.test(data),
                    _ => self.flags = Flags::from_byte(data),
                }
            }
            CallLow => {
                self.consume_byte();
                self.latch = data;
                self.read_next(self.stack_address(), CallIdle);
            }
            CallIdle => self.push((self.program_counter >> 8) as u8, CallPushHigh),
            CallPushHigh => self.push(self.program_counter as u8, CallPushLow),
            CallPushLow => self.read_next(self.program_counter, JumpHigh),
            ReturnFlags => {
                self.flags = Flags::from_byte(data);
                self.pull(ReturnLow);
            }
            ReturnLow => {
                self.latch = data;
                self.pull(if self.instruction.operation == Operation::Rts { ReturnHigh } else { JumpHigh });
            }
            ReturnHigh => {
                self.program_counter = self.with_latched_low(data);
                self.read_next(self.program_counter, ReturnIncrement);
            }
            ReturnIncrement => {
                self.consume_byte();
                self.finish_instruction();
            }

            BreakPadding => {
                if self.break_cause == BreakCause::Opcode {
                    self.consume_byte();
                }
                self.push_for_break((self.program_counter >> 8) as u8, BreakPushHigh);
            }
            BreakPushHigh => self.push_for_break(self.program_counter as u8, BreakPushLow),
            BreakPushLow => {
                let mark = if self.break_cause == BreakCause::Opcode { BREAK } else { 0 };
                self.push_for_break(self.flags.to_byte() | mark, BreakPushFlags);
            }
            BreakPushFlags => self.choose_vector(),
            VectorLow => self.keep_low_of_pointer(data, VectorHigh),
            VectorHigh => {
                // No poll: a handler's first instruction always runs.
                self.break_cause = BreakCause::Opcode;
                self.program_counter = self.with_latched_low(data);
                self.read_next(self.program_counter, Opcode);
            }

            Jamming => {
                self.read_next(0xFFFF, Jammed);
                bus.jammed();
            }
            Jammed => {}
        }
    }

    /// What goes on inside while RDY repeats a read.
    #[inline]
    pub(super) fn hold(&mut self) {
        use Step::*;
        match self.step {
            Implied => {
                self.poll_interrupts();
                // The decoder's flag lines do not wait for RDY, so the next poll sees the new I.
                if matches!(self.instruction.operation, Operation::Cli | Operation::Sei) {
                    self.execute_implied();
                }
            }
            Immediate => {
                self.was_stalled = true;
                self.poll_interrupts();
            }
            Accumulator | Operand | BranchOffset | BranchPageCorrection | JumpHigh | PullRegister | ReturnIncrement => {
                self.poll_interrupts();
            }
            PageCorrection => self.was_stalled = true,
            _ => {}
        }
    }

    #[inline(always)]
    fn begin_instruction(&mut self, opcode: u8) {
        self.was_stalled = false;
        if self.interrupt_due {
            self.interrupt_due = false;
            self.instruction = Instruction::BREAK;
            if self.break_cause == BreakCause::Opcode {
                self.break_cause = BreakCause::Interrupt;
            }
        } else {
            self.instruction = Instruction::of(opcode);
            self.consume_byte();
        }
        self.read_next(self.program_counter, self.instruction.first_step);
    }

    #[inline(always)]
    fn finish_instruction(&mut self) {
        self.poll_interrupts();
        self.read_next(self.program_counter, Step::Opcode);
    }

    #[inline(always)]
    pub(super) fn read_next(&mut self, address: u16, step: Step) {
        self.address = address;
        self.step = step;
    }

    #[inline(always)]
    fn write_next(&mut self, address: u16, value: u8, step: Step) {
        self.read_next(address, step);
        self.data_out = Some(value);
    }

    #[inline(always)]
    fn consume_byte(&mut self) {
        self.program_counter = self.program_counter.wrapping_add(1);
    }

    #[inline(always)]
    fn with_latched_low(&self, high: u8) -> u16 {
        u16::from_le_bytes([self.latch, high])
    }

    #[inline(always)]
    fn index(&self) -> u8 {
        if self.instruction.indexes_by_y { self.y } else { self.x }
    }

    #[inline(always)]
    fn indexed_in_zero_page(&self) -> u16 {
        (self.address as u8).wrapping_add(self.index()).into()
    }

    #[inline(always)]
    fn follow_zero_page(&mut self, address: u8, step: Step) {
        self.consume_byte();
        self.read_next(address.into(), step);
    }

    #[inline(always)]
    fn keep_low_operand(&mut self, low: u8, step: Step) {
        self.latch = low;
        self.consume_byte();
        self.read_next(self.program_counter, step);
    }

    /// A pointer's second byte comes from the same page as its first.
    #[inline(always)]
    fn keep_low_of_pointer(&mut self, low: u8, step: Step) {
        self.latch = low;
        self.read_next(self.address & 0xFF00 | self.address.wrapping_add(1) & 0x00FF, step);
    }

    /// The first access ignores the carry. Only a read that needed none can use what it got.
    #[inline(always)]
    fn add_index(&mut self, high: u8) {
        let (low, page_crossed) = self.latch.overflowing_add(self.index());
        self.page_crossed = page_crossed;
        let done = !page_crossed && self.instruction.access == Access::Read;
        self.read_next(u16::from_le_bytes([low, high]), if done { Step::Operand } else { Step::PageCorrection });
    }

    #[inline(always)]
    fn access_operand(&mut self, address: u16) {
        match self.instruction.access {
            Access::Read => self.read_next(address, Step::Operand),
            Access::Modify => self.read_next(address, Step::ModifyRead),
            Access::Write | Access::UnstableWrite => self.write_next(address, self.stored_value(), Step::LastWrite),
        }
    }

    /// The value and the incremented high byte of the address share a bus, where zeros win. A stall lets the high
    /// byte pass first; a page crossing takes the mixture as the address.
    fn write_unstable(&mut self) {
        let value = self.stored_value();
        if self.instruction.operation == Operation::Tas {
            self.stack_pointer = value;
        }
        let [low, high] = self.address.to_le_bytes();
        let mixed = value & high.wrapping_add(1);
        let address = u16::from_le_bytes([low, if self.page_crossed { mixed } else { high }]);
        self.write_next(address, if self.was_stalled { value } else { mixed }, Step::LastWrite);
    }

    /// A branch within the page does not poll again, which delays a late interrupt by one instruction.
    #[inline(always)]
    fn take_branch(&mut self) {
        let page = self.program_counter & 0xFF00;
        self.program_counter = self.program_counter.wrapping_add_signed((self.latch as i8).into());
        let uncorrected = page | self.program_counter & 0x00FF;
        let step = if uncorrected == self.program_counter { Step::Opcode } else { Step::BranchPageCorrection };
        self.read_next(uncorrected, step);
    }

    #[inline(always)]
    fn stack_address(&self) -> u16 {
        STACK_PAGE | u16::from(self.stack_pointer)
    }

    #[inline(always)]
    fn push(&mut self, value: u8, step: Step) {
        self.write_next(self.stack_address(), value, step);
        self.stack_pointer = self.stack_pointer.wrapping_sub(1);
    }

    #[inline(always)]
    fn pull(&mut self, step: Step) {
        self.stack_pointer = self.stack_pointer.wrapping_add(1);
        self.read_next(self.stack_address(), step);
    }

    fn push_for_break(&mut self, value: u8, step: Step) {
        self.push(value, step);
        if self.break_cause == BreakCause::Reset {
            self.data_out = None;
        }
    }

    /// The vector is chosen this late, so an NMI takes over a `BRK` or an IRQ that has already begun.
    fn choose_vector(&mut self) {
        let vector = if self.break_cause == BreakCause::Reset {
            RESET_VECTOR
        } else if std::mem::take(&mut self.nmi_latched) {
            NMI_VECTOR
        } else {
            IRQ_VECTOR
        };
        self.flags.interrupt_disable = true;
        self.read_next(vector, Step::VectorLow);
    }
}
