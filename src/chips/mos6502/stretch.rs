//! Runs many cycles at once, while nothing else on the board needs to act.
//!
//! The cycles are those of [`Mos6502::tick`]. Naming them in the order in which an instruction can come to them lets
//! the compiler make straight code of each addressing mode, and the run can still end after any of them.

use super::steps::Step::*;
use super::{Bus, Mos6502};

/// A bus that leaves the processor alone for a while.
pub(crate) trait Stretch: Bus {
    /// Moves the clock on, unless the stretch is over. It must be over after a cycle that changes the interrupt lines.
    fn next_cycle(&mut self) -> Option<()>;
    /// Whether to stop before the instruction at this address.
    fn stops_at(&self, _address: u16) -> bool {
        false
    }
}

impl Mos6502 {
    /// Runs to the end of the stretch, with RDY high.
    #[inline(never)]
    pub fn run(&mut self, bus: &mut impl Stretch) {
        while (self.step != Opcode || self.lines != bus.interrupts()) && bus.next_cycle().is_some() {
            self.tick_out_of_line(bus);
        }
        while self.run_instruction(bus).is_some() && !bus.stops_at(self.address) {}
        self.sample(bus.interrupts());
    }

    /// [`Self::tick`], for where its size would cost more than a call.
    #[inline(never)]
    pub fn tick_out_of_line(&mut self, bus: &mut impl Bus) {
        self.tick(bus);
    }

    #[inline(always)]
    fn run_instruction(&mut self, bus: &mut impl Stretch) -> Option<()> {
        macro_rules! pass {
            ($($step:ident),*) => {{
                $(if self.step == $step {
                    bus.next_cycle()?;
                    let data = self.access(bus);
                    self.advance($step, data, bus);
                })*
            }};
        }
        macro_rules! address_by {
            ($($step:ident),*) => { pass!($($step,)* Operand, ModifyRead, ModifyWriteBack, LastWrite) };
        }
        bus.next_cycle()?;
        self.advance(Opcode, bus.read(self.address), bus);
        match self.step {
            Implied => pass!(Implied),
            Accumulator => pass!(Accumulator),
            Immediate => pass!(Immediate),
            ZeroPage => address_by!(ZeroPage),
            ZeroPageBase => address_by!(ZeroPageBase, ZeroPageIndexing),
            AbsoluteLow => address_by!(AbsoluteLow, AbsoluteHigh),
            IndexedLow => address_by!(IndexedLow, IndexedHigh, PageCorrection),
            IndexedPointer => address_by!(IndexedPointer, IndexedPointerLow, IndexedPointerHigh, PageCorrection),
            BranchOffset => pass!(BranchOffset, BranchTaken),
            JumpLow => pass!(JumpLow, JumpHigh),
            CallLow => pass!(CallLow, CallIdle, CallPushHigh, CallPushLow, JumpHigh),
            PushIdle => pass!(PushIdle, LastWrite),
            PullIdle => pass!(PullIdle, PullIncrement, PullRegister, ReturnLow, ReturnHigh, ReturnIncrement),
            _ => {}
        }
        // What is rare goes the plain way.
        while self.step != Opcode {
            bus.next_cycle()?;
            self.tick_out_of_line(bus);
        }
        Some(())
    }
}
