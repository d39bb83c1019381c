//! The turning disk, the head, and the circuit that makes bytes of flux and flux of bytes.
//!
//! A counter runs at four times the bit rate, and each reversal of the flux restarts it. Half a bit after a restart a
//! one is shifted in; then three zeros follow, and if there is still no reversal the counter wraps and gives a false
//! one. With no signal, the amplifier turns itself up until it reports reversals at random.
//!
//! ```text
//! reversal  |               |                               |
//! shift             1               1               0               1
//! BYTE READY                                                 \______/   after every eighth
//! ```

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Ticks;
use super::slot::Slot;
use super::stepper::Stepper;
use crate::chips::Cycle;
use crate::devices::disk::Disk;
use crate::formats::gcr;
use crate::formats::surface::{self, Reversal, TURN};

pub(super) const TICKS_PER_CYCLE: Ticks = 16;
/// The amplifier's noise starts after 18 µs of silence, and then comes every 2.5 to 25 µs.
const SILENCE: Ticks = 288;
const NOISE: std::ops::Range<Ticks> = 40..400;
/// Without power, the flywheel keeps the disk near enough to its speed to be read for some 50 ms.
const COASTING: Ticks = 50_000 * TICKS_PER_CYCLE;
const SYNC_MARK: u16 = 0x3FF;
const LAST_BIT: u8 = 7;
/// A reset leaves the stepper's first coil on, which holds the head on the odd tracks.
const FIRST_TRACK_SEEN: u8 = 19;

/// What the drive's second VIA tells the mechanism.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Controls {
    pub phase: u8,
    pub motor: bool,
    pub zone: u8,
    pub is_writing: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Mechanism {
    pub slot: Slot,
    stepper: Stepper,
    /// `motor` stays set while the disk coasts.
    controls: Controls,
    #[serde(default)]
    coasts_until: Option<Ticks>,
    /// Everything below is timed by a clock that stands while the disk does. This is how far it has fallen behind.
    #[serde(skip)]
    stood: Ticks,
    now: Ticks,
    next_crossing: Ticks,

    half_track: usize,
    #[serde(skip)]
    flux: Arc<Vec<Reversal>>,
    /// The reversal to come, and the start of the turn in which it does.
    #[serde(skip)]
    cursor: usize,
    #[serde(skip)]
    turn_start: Ticks,
    #[serde(skip)]
    next_recorded: Ticks,
    next_noise: Ticks,
    random: u32,

    next_shift: Ticks,
    shifts_since_reversal: u8,
    shifted_in: u16,
    /// The bit of the byte that was shifted last.
    bit: u8,
    byte_ready: Ticks,
    /// What `foresee_byte` last found. It holds until then, unless the controls or the track change.
    #[serde(skip)]
    foreseen_byte: Ticks,

    /// The levels on port A.
    pub byte_to_write: u8,
    shifting_out: u8,
    /// What has been written since `writing_since` and is not on the disk yet.
    #[serde(with = "surface::by_distance")]
    fresh: Vec<Reversal>,
    writing_since: Ticks,
}

impl Mechanism {
    pub fn new(disk: Option<Disk>) -> Self {
        let half_track = surface::half_track_of(FIRST_TRACK_SEEN);
        let mut mechanism = Self {
            slot: Slot::holding(disk),
            stepper: Stepper::resting_on(half_track),
            controls: Controls::default(),
            coasts_until: None,
            stood: 0,
            now: 0,
            next_crossing: Ticks::MAX,
            half_track,
            flux: Arc::default(),
            cursor: 0,
            turn_start: 0,
            next_recorded: Ticks::MAX,
            next_noise: 0,
            random: 1,
            next_shift: 0,
            shifts_since_reversal: 0,
            shifted_in: 0,
            bit: 0,
            byte_ready: Ticks::MAX,
            foreseen_byte: 0,
            byte_to_write: 0xFF,
            shifting_out: 0,
            fresh: Vec::new(),
            writing_since: 0,
        };
        mechanism.pick_up_track();
        mechanism
    }

    pub fn is_turning(&self) -> bool {
        self.controls.motor
    }

    pub fn is_motor_on(&self) -> bool {
        self.controls.motor && self.coasts_until.is_none()
    }

    pub fn half_track(&self) -> usize {
        self.half_track
    }

    #[cfg(feature = "desktop")]
    pub fn head_moves(&self) -> super::HeadMoves {
        self.stepper.log.moves(self.now)
    }

    pub fn byte_read(&self) -> u8 {
        self.shifted_in as u8
    }

    pub fn is_on_sync_mark(&self) -> bool {
        self.shifted_in & SYNC_MARK == SYNC_MARK && !self.controls.is_writing
    }

    /// Acts from the time last run to.
    pub fn control(&mut self, wanted: Controls) {
        let (before, was_motor_on) = (self.controls, self.is_motor_on());
        let controls = Controls { motor: wanted.motor || before.motor, ..wanted };
        self.coasts_until = (controls.motor && !wanted.motor).then(|| self.coasts_until.unwrap_or(self.now + COASTING));
        if (controls.is_writing, controls.motor) != (before.is_writing, before.motor) {
            self.change_medium(|mechanism| mechanism.controls = controls);
        }
        if controls != before {
            (self.controls, self.foreseen_byte) = (controls, 0);
        }
        // The stepper is powered together with the motor.
        if wanted.motor && (controls.phase != before.phase || !was_motor_on) {
            self.stepper.pull(self.now, controls.phase);
            (self.next_crossing, self.foreseen_byte) = (self.stepper.next_crossing(self.now), 0);
        }
    }

    /// Runs `change`, which may put another track or none under the head.
    pub fn change_medium<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        self.finish_writing();
        let result = change(self);
        self.pick_up_track();
        result
    }

    /// Runs to the end of a cycle. If BYTE READY has fallen, tells when, in the drive's time.
    #[inline]
    pub fn run_until(&mut self, cycle: Cycle) -> Option<Ticks> {
        if !self.controls.motor {
            self.stood = cycle.0 * TICKS_PER_CYCLE - self.now;
            return None;
        }
        let stood = self.stood;
        let until = (cycle.0 * TICKS_PER_CYCLE - stood).min(self.coasts_until.unwrap_or(Ticks::MAX));
        while self.next_crossing <= until {
            self.turn_until(self.next_crossing);
            self.change_medium(|mechanism| mechanism.half_track = mechanism.stepper.half_track(mechanism.now));
            self.next_crossing = self.stepper.next_crossing(self.now);
        }
        self.turn_until(until);
        if self.coasts_until == Some(until) {
            self.come_to_rest(cycle);
        }
        (self.byte_ready <= until).then(|| std::mem::replace(&mut self.byte_ready, Ticks::MAX) + stood)
    }

    #[cold]
    fn come_to_rest(&mut self, cycle: Cycle) {
        self.change_medium(|mechanism| mechanism.controls.motor = false);
        (self.coasts_until, self.stood) = (None, cycle.0 * TICKS_PER_CYCLE - self.now);
    }

    /// BYTE READY does not fall before the end of this cycle.
    #[inline]
    pub fn earliest_byte(&mut self) -> Cycle {
        if !self.controls.motor {
            return Cycle::NEVER;
        }
        if self.foreseen_byte <= self.now {
            self.foreseen_byte = self.foresee_byte();
        }
        Cycle((self.foreseen_byte.min(self.byte_ready) + self.stood).div_ceil(TICKS_PER_CYCLE))
    }

    /// When the next byte is ready at the earliest. That is exact for clear flux with no sync mark in it.
    #[inline(never)]
    fn foresee_byte(&self) -> Ticks {
        let half_bit = self.half_bit();
        let mut shifts_after_next = Ticks::from(LAST_BIT.wrapping_sub(self.bit + 1) % 8);
        let (mut next_shift, mut known_until, mut noise) = (self.next_shift, self.now, self.next_noise);
        // Dividing by the length of a bit is exact this way, for a gap with no noise in it.
        let per_bit = (1 << 16) / (2 * half_bit) + 1;
        for reversal in self.flux.get(self.cursor..).unwrap_or_default() {
            let time = self.turn_start + Ticks::from(reversal.angle());
            if reversal.is_weak() || time > noise.min(self.next_crossing) {
                break;
            }
            let shifts = ((time + 2 * half_bit).saturating_sub(next_shift) * per_bit) >> 16;
            if shifts > shifts_after_next {
                return time.min(next_shift + (2 * shifts_after_next + 1) * half_bit);
            }
            shifts_after_next -= shifts;
            (next_shift, known_until, noise) = (time + half_bit, time, time + SILENCE);
        }
        // No two shifts are closer than half a bit.
        next_shift.min(known_until + half_bit) + shifts_after_next * half_bit
    }

    #[inline]
    fn half_bit(&self) -> Ticks {
        Ticks::from(gcr::bit_ticks(self.controls.zone) / 2)
    }

    #[inline]
    fn turn_until(&mut self, until: Ticks) {
        if self.controls.is_writing {
            self.write_until(until)
        } else {
            self.read_until(until)
        }
        self.now = until;
    }

    fn read_until(&mut self, until: Ticks) {
        loop {
            let reversal = self.next_recorded.min(self.next_noise);
            if reversal.min(self.next_shift) > until {
                return;
            } else if self.next_shift <= reversal {
                self.shift(self.shifts_since_reversal == 0, reversal);
                self.shifts_since_reversal = (self.shifts_since_reversal + 1) % 4;
            } else if self.pass_reversal() {
                (self.next_shift, self.shifts_since_reversal) = (reversal + self.half_bit(), 0);
            }
        }
    }

    /// Moves on to the next reversal, and tells whether the circuit saw this one.
    #[inline]
    fn pass_reversal(&mut self) -> bool {
        if self.next_noise < self.next_recorded {
            self.next_noise += NOISE.start + self.draw() % (NOISE.end - NOISE.start);
            return true;
        }
        let is_seen = !self.flux[self.cursor].is_weak() || self.draw().is_multiple_of(2);
        if is_seen {
            self.next_noise = self.next_recorded + SILENCE;
        }
        self.aim_at(self.cursor + 1);
        is_seen
    }

    #[inline]
    fn shift(&mut self, bit: bool, next_reversal: Ticks) {
        self.shifted_in = self.shifted_in << 1 | u16::from(bit);
        // A sync mark holds the bit counter, so the zero that ends it is the first bit of a byte.
        let was_held = self.shifted_in >> 1 & SYNC_MARK == SYNC_MARK && !self.controls.is_writing;
        self.bit = if was_held || self.is_on_sync_mark() { 0 } else { (self.bit + 1) % 8 };
        if self.bit == LAST_BIT {
            self.byte_ready = next_reversal.min(self.next_shift + self.half_bit());
            self.shifting_out = self.byte_to_write;
        }
        self.next_shift += 2 * self.half_bit();
    }

    fn write_until(&mut self, until: Ticks) {
        while self.next_shift <= until {
            self.now = self.next_shift.max(self.now);
            if self.now - self.writing_since >= Ticks::from(TURN / 2) {
                self.finish_writing();
            }
            let bit = self.shifting_out & 0x80 != 0;
            if bit {
                self.fresh.push(Reversal::at(angle(self.now)));
            }
            self.shifting_out <<= 1;
            self.shift(bit, Ticks::MAX);
        }
    }

    /// Puts what has been written on the disk, in two parts if it runs through the start of the turn.
    fn finish_writing(&mut self) {
        let (from, to) = (angle(self.writing_since), angle(self.now));
        if self.controls.is_writing
            && from != to
            && let Some(disk) = self.slot.seated()
        {
            let (old_turn, new_turn) = self.fresh.split_at(self.fresh.partition_point(|at| at.angle() >= from));
            if to > from {
                disk.record(self.half_track, from..to + 1, old_turn);
            } else {
                disk.record(self.half_track, from..TURN, old_turn);
                disk.record(self.half_track, 0..to + 1, new_turn);
            }
        }
        self.fresh.clear();
        self.writing_since = self.now;
    }

    /// Finds the head's place in the flux that is under it.
    fn pick_up_track(&mut self) {
        let surface = self.slot.seated().and_then(|disk| disk.surface());
        let is_reading = self.controls.motor && !self.controls.is_writing;
        self.flux =
            surface.filter(|_| is_reading).map_or_else(Arc::default, |surface| surface.get(self.half_track).flux());
        self.turn_start = self.now - Ticks::from(angle(self.now));
        (self.next_noise, self.foreseen_byte) = (self.now + SILENCE, 0);
        self.aim_at(self.flux.partition_point(|at| at.angle() <= angle(self.now)));
    }

    #[inline]
    fn aim_at(&mut self, cursor: usize) {
        self.cursor = cursor;
        if cursor >= self.flux.len() {
            (self.cursor, self.turn_start) = (0, self.turn_start + Ticks::from(TURN));
        }
        self.next_recorded =
            self.flux.get(self.cursor).map_or(Ticks::MAX, |at| self.turn_start + Ticks::from(at.angle()));
    }

    /// A random number that is the same in every run.
    fn draw(&mut self) -> u64 {
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        u64::from(self.random >> 16)
    }

    /// Completes a mechanism that was stored at the end of a cycle.
    pub fn resume(&mut self, cycle: Cycle) -> bool {
        let Some(stood) = (cycle.0 * TICKS_PER_CYCLE).checked_sub(self.now) else { return false };
        if !self.is_possible(cycle) {
            return false;
        }
        let next_noise = self.next_noise;
        self.pick_up_track();
        (self.stood, self.next_noise) = (stood, next_noise);
        true
    }

    fn is_possible(&self, cycle: Cycle) -> bool {
        let Controls { zone, is_writing, motor, .. } = self.controls;
        let within_a_bit = self.now..=self.now + Ticks::from(gcr::bit_ticks(0));
        let Some(written) = self.now.checked_sub(self.writing_since) else { return false };
        let age = |at: &Reversal| Ticks::from((at.angle() + TURN - angle(self.writing_since)) % TURN);
        let is_head_possible = match is_writing {
            true => {
                written < TURN.into()
                    && self.fresh.is_sorted_by_key(age)
                    && self.fresh.iter().all(|at| age(at) <= written)
            }
            false => self.fresh.is_empty() && (!motor || self.next_noise >= self.now),
        };
        is_head_possible
            && self.coasts_until.is_none_or(|end| motor && (self.now..=self.now + COASTING).contains(&end))
            && zone < 4
            && self.bit <= LAST_BIT
            && self.shifts_since_reversal < 4
            && within_a_bit.contains(&self.next_shift)
            && self.next_crossing >= self.now
            && self.half_track < surface::HALF_TRACKS
            && self.stepper.is_possible(self.now)
            && self.slot.is_possible(cycle)
    }

    pub fn note_blocks(&self, blocks: &mut crate::chips::stored::SharedBlocks) {
        blocks.add(&self.flux);
        blocks.add(&self.fresh);
    }
}

fn angle(time: Ticks) -> u32 {
    (time % Ticks::from(TURN)) as u32
}
