//! Notices that the drive's program is going round in a circle, whatever program it is.
//!
//! If the processor and the RAM come back to a state that they were in, and nothing outside them has changed meanwhile,
//! then the same cycles will repeat until something does. Whole rounds of them can be left out.

use super::board::{Board, RAM_SIZE};
use crate::chips::Cycle;
use crate::chips::mos6502::Mos6502;

/// A busy drive is disturbed more often than this, and is never watched.
const CALM_CYCLES: u64 = 100;
/// The longest circle that is looked for.
const LONGEST_WATCH: u64 = 8192;

#[derive(Clone)]
pub(super) struct IdleWatch {
    /// The state that is waited for, and when it was.
    mark: Option<(Mos6502, u8)>,
    ram: Box<[u8; RAM_SIZE]>,
    since: Cycle,
    /// When to mark a new state. The one before may not have been part of the circle.
    pub deadline: Cycle,
    patience: u64,
    last_period: u64,
}

impl IdleWatch {
    pub fn new() -> Self {
        let ram = Box::new([0; RAM_SIZE]);
        Self { mark: None, ram, since: Cycle(0), deadline: Cycle(0), patience: CALM_CYCLES, last_period: 0 }
    }

    /// `period` needs calling only at `deadline`, and before an instruction at this address.
    pub fn address(&self) -> Option<u16> {
        self.mark.as_ref().map(|(processor, _)| processor.address())
    }

    /// The length of the circle, if one has just been completed.
    pub fn period(&mut self, processor: &Mos6502, board: &Board) -> Option<u64> {
        if board.disturbed_at >= self.since {
            self.mark = None;
            self.since = board.disturbed_at + 1;
            self.deadline = self.since + CALM_CYCLES;
            self.patience = self.last_period.max(CALM_CYCLES);
        } else if self.mark.as_ref().is_some_and(|(marked, data)| marked == processor && *data == board.last_data)
            && board.now > self.since
            && *self.ram == board.ram
        {
            self.last_period = board.now - self.since;
            self.mark = None;
            return Some(self.last_period);
        }
        if board.now >= self.deadline && (processor.is_between_instructions() || processor.is_jammed()) {
            self.mark = Some((processor.clone(), board.last_data));
            *self.ram = board.ram;
            (self.since, self.deadline) = (board.now, board.now + self.patience);
            self.patience = (2 * self.patience).min(LONGEST_WATCH);
        }
        None
    }
}
