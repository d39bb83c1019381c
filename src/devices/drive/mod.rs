//! The 1541 disk drive: a computer of its own, with a 6502 at 1 MHz. All its times are in its own cycles.
//!
//! It runs only when asked to catch up, and sleeps through the rounds of any loop that merely waits.

mod board;
pub(crate) mod firmware;
mod head_log;
mod idle;
mod inspect;
mod mechanism;
mod rehearsal;
mod slot;
mod stepper;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::disk::Disk;
use super::serial::{DriveStatus, Lines};
use crate::chips::Cycle;
use crate::chips::mos6502::Mos6502;
use crate::formats::disk_image::Block;
use board::Board;
use firmware::FileSystem;
#[cfg(feature = "desktop")]
pub(crate) use head_log::HeadMoves;
use idle::IdleWatch;
#[cfg(feature = "desktop")]
pub(crate) use inspect::ATLAS;

pub(crate) const ROM_SIZE: usize = 0x4000;

/// A time in periods of the 16 MHz crystal.
type Ticks = u64;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Drive1541 {
    processor: Mos6502,
    board: Board,
    /// The built-in firmware's part in Rust.
    files: FileSystem,
    #[serde(skip, default = "IdleWatch::new")]
    watch: IdleWatch,
    /// The length of the loop that the drive sleeps in. While it does, the board's time lags behind `due`.
    #[serde(skip)]
    sleep_period: Option<u64>,
    #[serde(skip)]
    due: Cycle,
    /// Only in a copy that the debugger is watching.
    #[serde(skip)]
    log: Option<inspect::CycleLog>,
}

impl Drive1541 {
    /// A drive that is switched on at `now`, with the disk already in.
    pub fn new(unit: u8, rom: Arc<[u8; ROM_SIZE]>, disk: Option<Disk>, now: Cycle) -> Self {
        Self {
            processor: Mos6502::new(),
            board: Board::new(unit, rom, disk, now),
            files: FileSystem::new(),
            watch: IdleWatch::new(),
            sleep_period: None,
            due: now,
            log: None,
        }
    }

    pub fn reset(&mut self) {
        self.wake();
        self.processor.reset();
        self.board.reset();
    }

    /// Runs every cycle up to and including `now`.
    #[inline]
    pub fn run_until(&mut self, now: Cycle) {
        self.due = self.due.max(now);
        if self.due > self.calm_until() {
            self.catch_up();
        }
    }

    /// Up to and including this cycle, the drive does nothing to the bus unless the bus changes.
    #[inline]
    pub fn calm_until(&self) -> Cycle {
        if self.sleep_period.is_some() { self.board.last_calm_cycle().max(self.board.now) } else { self.board.now }
    }

    /// What the drive does to the serial bus.
    #[inline]
    pub fn lines(&self) -> Lines {
        self.board.lines()
    }

    /// What the others do to it, from the time last run to.
    #[inline]
    pub fn set_other_lines(&mut self, lines: Lines) {
        if lines != self.board.other_lines() {
            self.wake();
            self.board.set_other_lines(lines);
        }
    }

    pub fn disk(&self) -> Option<&Disk> {
        self.board.mechanism.slot.disk.as_ref()
    }

    /// Changes disks at the speed of a hand.
    pub fn exchange_disk(&mut self, disk: Option<Disk>) {
        self.wake();
        let now = self.board.now;
        self.board.change_medium(|mechanism| mechanism.slot.exchange(now, disk));
    }

    pub fn set_write_protected(&mut self, is_protected: bool) {
        self.wake();
        self.board.change_medium(|mechanism| {
            mechanism.slot.disk.iter_mut().for_each(|disk| disk.is_write_protected = is_protected);
        });
    }

    pub fn status(&self) -> DriveStatus {
        let mechanism = &self.board.mechanism;
        let half_track = Some(mechanism.half_track());
        DriveStatus { is_light_on: self.board.is_light_on(), is_turning: mechanism.is_motor_on(), half_track }
    }

    #[cfg(feature = "desktop")]
    pub fn head_moves(&self) -> HeadMoves {
        self.board.mechanism.head_moves()
    }

    /// The start of the program that was last opened for loading, as the DOS has noted it.
    pub fn last_program(&self) -> Block {
        firmware::last_program(&self.board.ram)
    }

    pub fn missed_entry(&self) -> Option<u16> {
        self.board.missed_entry
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        if self.log.is_some() {
            return self.catch_up_with_log();
        }
        while self.due > self.calm_until() {
            self.leave_out_rounds(self.calm_until());
            self.step_until(self.due.min(self.watch.deadline.max(self.board.now + 1)), self.watch.address());
            self.sleep_period = self.watch.period(&self.processor, &self.board);
        }
    }

    /// Brings a sleeping drive up to date, before something changes.
    fn wake(&mut self) {
        self.leave_out_rounds(self.due);
        while self.board.now < self.due {
            self.step_until(self.due, None);
        }
    }

    fn leave_out_rounds(&mut self, limit: Cycle) {
        if let Some(period) = self.sleep_period.take() {
            self.board.now += (limit - self.board.now) / period * period;
            self.watch.deadline = self.board.next_event;
        }
    }

    /// Stops early at a jam, and before an instruction at `watched`.
    fn step_until(&mut self, end: Cycle, watched: Option<u16>) {
        let Self { processor, board, .. } = self;
        (board.run_until, board.watched) = (end, watched);
        while board.now < board.run_until {
            board.stretch_end = board.run_until.min(board.last_calm_cycle());
            if board.stretch_end > board.now {
                processor.run(board);
            } else {
                board.now += 1;
                if board.run_events() {
                    processor.set_overflow();
                }
                processor.tick_out_of_line(board);
            }
            if watched == Some(processor.address()) {
                break;
            }
        }
        if processor.is_jammed()
            && let Some(first_trap) = board.first_trap
        {
            self.files.serve_trap(first_trap, processor, board);
        }
    }

    /// Brings every part up to date, to be stored.
    pub fn settle(&mut self) {
        self.wake();
        self.board.settle();
    }

    /// Completes a drive that was stored at `now`.
    pub fn resume(&mut self, unit: u8, now: Cycle) -> bool {
        self.due = now;
        self.board.resume(unit, now) && self.files.resume()
    }

    pub fn note_blocks(&self, blocks: &mut crate::chips::stored::SharedBlocks) {
        blocks.add(std::slice::from_ref(self));
        self.board.mechanism.note_blocks(blocks);
    }
}
