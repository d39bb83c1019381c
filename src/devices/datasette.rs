//! The tape recorder. The computer powers its motor, senses whether a key is down, and gets or gives one edge for each
//! pulse. Places on the tape are in cycles of playing time.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::chips::Cycle;
use crate::chips::stored::{LONGEST_RUN, SharedBlocks};
use crate::formats::tap::TapeImage;

/// The flywheel keeps the tape moving for a moment after the power has gone.
const RUN_OUT_CYCLES: u64 = 32_000;
const WINDING_SPEED: u64 = 20;

/// The key that is down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum DeckKey {
    #[default]
    Stop,
    Play,
    /// Together with PLAY.
    Record,
    Forward,
    Rewind,
}

/// Copies share the data.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tape {
    pub image: TapeImage,
    /// Counts the recordings.
    #[serde(skip)]
    pub revision: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Datasette {
    tape: Option<Tape>,
    key: DeckKey,
    #[serde(skip)]
    clock_hz: u32,
    #[serde(skip)]
    now: Cycle,
    motor_stops: Cycle,

    position: u64,
    /// The pulse under the head, and where it starts.
    pulse: usize,
    #[serde(skip)]
    pulse_start: u64,
    counter_zero: f64,

    write_line: bool,
    /// The pulses that will replace those from `pulse` on, and where the last of them ends.
    recorded: Vec<u32>,
    recorded_to: u64,
}

impl Datasette {
    pub fn new(clock_hz: u32) -> Self {
        Self {
            tape: None,
            key: DeckKey::Stop,
            clock_hz,
            now: Cycle(0),
            motor_stops: Cycle(0),
            position: 0,
            pulse: 0,
            pulse_start: 0,
            counter_zero: 0.0,
            write_line: false,
            recorded: Vec::new(),
            recorded_to: 0,
        }
    }

    /// The same deck on a computer that has just been switched on. The tape stays where it is.
    pub fn after_power_cycle(&self, clock_hz: u32) -> Self {
        let mut stopped = self.clone();
        stopped.press(DeckKey::Stop);
        Self { clock_hz, now: Cycle(0), motor_stops: Cycle(0), ..stopped }
    }

    pub fn tape(&self) -> Option<&Tape> {
        self.tape.as_ref()
    }

    /// Puts in a rewound tape, or none.
    pub fn exchange_tape(&mut self, tape: Option<Tape>) {
        *self = Self { tape, now: self.now, motor_stops: self.motor_stops, ..Self::new(self.clock_hz) };
    }

    pub fn key(&self) -> DeckKey {
        self.key
    }

    pub fn press(&mut self, key: DeckKey) {
        self.finish_recording();
        self.key = key;
    }

    /// Winds to the start of a pulse in no time.
    pub fn wind_to(&mut self, pulse: usize) {
        self.press(DeckKey::Stop);
        self.pulse = pulse.min(self.pulses().len());
        self.pulse_start = self.pulses()[..self.pulse].iter().copied().map(u64::from).sum();
        self.position = self.pulse_start;
    }

    /// The three digits. They count the turns of the take-up reel, which slows down as it fills.
    pub fn counter(&self) -> u16 {
        (self.counter_turns() - self.counter_zero).floor().rem_euclid(1000.0) as u16
    }

    pub fn reset_counter(&mut self) {
        self.counter_zero = self.counter_turns();
    }

    fn counter_turns(&self) -> f64 {
        const METRES_A_SECOND: f64 = 0.0476;
        const THICKNESS: f64 = 12.7e-6;
        const HUB_RADIUS: f64 = 0.0107;
        const GEARING: f64 = 0.525;
        let length = METRES_A_SECOND * self.position as f64 / f64::from(self.clock_hz);
        let radius = (HUB_RADIUS.powi(2) + length * THICKNESS / std::f64::consts::PI).sqrt();
        GEARING * (radius - HUB_RADIUS) / THICKNESS
    }

    pub fn is_moving(&self) -> bool {
        self.key != DeckKey::Stop && self.now < self.motor_stops && self.tape.is_some()
    }

    /// Whether it is recording, or playing a part of the tape that has something on it.
    pub fn is_transferring(&self) -> bool {
        let is_recording = self.key == DeckKey::Record && self.position < self.recorded_to + u64::from(self.clock_hz);
        self.is_moving() && (is_recording || self.key == DeckKey::Play && self.pulse < self.pulses().len())
    }

    /// Takes the computer's two outputs, at the time last run to.
    pub fn set_lines(&mut self, has_power: bool, write_line: bool) {
        self.motor_stops = if has_power { Cycle::NEVER } else { self.motor_stops.min(self.now + RUN_OUT_CYCLES) };
        // The deck inverts the signal, so a rising edge comes back as the falling one that the computer looks for.
        if !std::mem::replace(&mut self.write_line, write_line) && write_line {
            self.record_edge();
        }
    }

    /// The next cycle in which the read line falls.
    pub fn next_event(&self) -> Cycle {
        let length = self.pulses().get(self.pulse).filter(|_| self.key == DeckKey::Play);
        let edge = length.map(|&length| self.now + (self.pulse_start + u64::from(length) - self.position));
        edge.filter(|&edge| edge <= self.motor_stops).unwrap_or(Cycle::NEVER)
    }

    /// The read line's level, for a computer that times both halves of a wave. An image of whole waves has equal halves.
    pub fn is_read_line_low(&self) -> bool {
        let Some(Tape { image, .. }) = self.tape.as_ref().filter(|_| self.key == DeckKey::Play) else { return false };
        let first_half = match &image.half_waves {
            Some(halves) => halves.get(2 * self.pulse).copied(),
            None => image.pulses.get(self.pulse).map(|length| length / 2),
        };
        first_half.is_some_and(|length| self.position - self.pulse_start < length.into())
    }

    /// Tells whether the read line has fallen on the way.
    pub fn run_until(&mut self, now: Cycle) -> bool {
        let moved = now.min(self.motor_stops).0.saturating_sub(self.now.0);
        self.now = now;
        if self.tape.is_none() {
            return false;
        }
        let pulse = self.pulse;
        match self.key {
            DeckKey::Stop => {}
            DeckKey::Record if now < self.motor_stops => self.position += moved,
            DeckKey::Record => {
                self.position += moved;
                self.finish_recording();
            }
            DeckKey::Play => self.move_to(self.position + moved),
            DeckKey::Forward => self.move_to(self.position + moved * WINDING_SPEED),
            DeckKey::Rewind => self.move_to(self.position.saturating_sub(moved * WINDING_SPEED)),
        }
        let is_at_end = self.pulse == self.pulses().len();
        if self.key == DeckKey::Rewind && self.position == 0 || self.key == DeckKey::Forward && is_at_end {
            self.key = DeckKey::Stop;
        }
        self.key == DeckKey::Play && self.pulse != pulse
    }

    fn pulses(&self) -> &[u32] {
        self.tape.as_ref().map_or(&[], |tape| &tape.image.pulses)
    }

    fn move_to(&mut self, position: u64) {
        self.position = position;
        while position < self.pulse_start {
            self.pulse -= 1;
            self.pulse_start -= u64::from(self.pulses()[self.pulse]);
        }
        while let Some(end) = self.pulses().get(self.pulse).map(|&length| self.pulse_start + u64::from(length))
            && end <= position
        {
            (self.pulse, self.pulse_start) = (self.pulse + 1, end);
        }
    }

    fn record_edge(&mut self) {
        if self.key == DeckKey::Record && self.is_moving() {
            let start = if self.recorded.is_empty() { self.pulse_start } else { self.recorded_to };
            self.recorded.extend(u32::try_from(self.position - start).ok().filter(|&length| length > 0));
            self.recorded_to = self.position;
        }
    }

    /// Puts the new pulses in place of those that the head has passed.
    fn finish_recording(&mut self) {
        let (first, start, position) = (self.pulse, self.pulse_start, self.position);
        self.move_to(position);
        let Some(tape) = self.tape.as_mut().filter(|_| !self.recorded.is_empty()) else { return };
        let pulses = Arc::make_mut(&mut tape.image.pulses);
        // Silence reaches from the last new edge to the first old one that is left.
        let next_edge = pulses.get(self.pulse).map(|&length| self.pulse_start + u64::from(length));
        self.recorded.extend(next_edge.map(|edge| u32::try_from(edge - self.recorded_to).unwrap_or(u32::MAX)));
        pulses.splice(first..pulses.len().min(self.pulse + 1), self.recorded.drain(..));
        (tape.image.half_waves, tape.revision) = (None, tape.revision + 1);
        (self.pulse, self.pulse_start) = (first, start);
        self.move_to(position);
    }

    /// Completes a deck that was stored at `now`.
    pub fn resume(&mut self, clock_hz: u32, now: Cycle) -> bool {
        let Some((passed, coming)) = self.pulses().split_at_checked(self.pulse) else { return false };
        let start = passed.iter().copied().map(u64::from).sum();
        let end = coming
            .first()
            .filter(|_| self.key != DeckKey::Record)
            .map_or(LONGEST_RUN, |&length| start + u64::from(length));
        (self.clock_hz, self.now, self.pulse_start) = (clock_hz, now, start);
        let is_recording = self.key == DeckKey::Record && (start..=self.position).contains(&self.recorded_to);
        (start..=end).contains(&self.position)
            && self.recorded_to <= LONGEST_RUN
            && (self.recorded.is_empty() || is_recording)
    }

    pub fn note_blocks(&self, blocks: &mut SharedBlocks) {
        blocks.add(self.pulses());
        blocks.add(&self.recorded);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn deck_with(pulses: &[u32], key: DeckKey) -> Datasette {
        let mut deck = Datasette::new(1_000_000);
        let image = TapeImage { pulses: Arc::new(pulses.to_vec()), ..TapeImage::blank() };
        deck.exchange_tape(Some(Tape { image, revision: 0 }));
        deck.press(key);
        deck.set_lines(true, false);
        deck
    }

    fn edges(deck: &mut Datasette) -> Vec<u64> {
        let next = || Some(deck.next_event()).filter(|&edge| edge != Cycle::NEVER && deck.run_until(edge));
        std::iter::from_fn(next).map(|edge| edge.0).collect()
    }

    #[test]
    fn the_tape_runs_out_briefly_and_goes_on_where_it_stood() {
        let mut deck = deck_with(&[20_000, 10_000, 10_000], DeckKey::Play);
        deck.set_lines(false, false);
        assert_eq!(edges(&mut deck), [20_000, 30_000]);
        deck.run_until(Cycle(100_000));
        deck.set_lines(true, false);
        assert_eq!(edges(&mut deck), [108_000]);
    }

    #[test]
    fn a_recording_replaces_only_what_passes_the_head() {
        let mut deck = deck_with(&[1000; 5], DeckKey::Play);
        deck.run_until(Cycle(1500));
        deck.press(DeckKey::Record);
        for (cycle, level) in [(1600, true), (1700, false), (1900, true), (3200, false)] {
            deck.run_until(Cycle(cycle));
            deck.set_lines(true, level);
        }
        deck.press(DeckKey::Stop);
        assert_eq!(deck.pulses(), [1000, 600, 300, 2100, 1000]);
        assert_eq!(deck.tape().unwrap().revision, 1);
    }

    #[test]
    fn the_counter_slows_down_and_winding_stops_at_the_ends() {
        let mut deck = deck_with(&[60_000_000; 30], DeckKey::Forward);
        let counts = [3, 45, 90].map(|seconds| (deck.run_until(Cycle(seconds * 1_000_000)), deck.counter()).1);
        assert_eq!((counts, deck.key()), ([21, 258, 445], DeckKey::Stop));
        deck.press(DeckKey::Rewind);
        deck.run_until(Cycle(200_000_000));
        assert_eq!((deck.counter(), deck.key()), (0, DeckKey::Stop));
    }
}
