//! Feeds key and joystick changes to the machine no faster than a program can see them.
//!
//! Input reaches the machine between frames, and programs look at it once a frame or once in two. A press and its
//! release that arrive together are therefore spread out, in their order.

use std::collections::VecDeque;

use super::pointing::Pointing;
use super::port_choice::PortChoice;
use crate::{ControlPort, Emulator, Joystick, Key};

/// The frames for which the briefest tap is held.
const SHORTEST_PRESS: u64 = 2;
/// A stick that chatters faster than it can be played back loses its oldest moves, so that it does not lag.
const LONGEST_BACKLOG: usize = 6;
const SWITCHES: [Joystick; 7] =
    [Joystick::UP, Joystick::DOWN, Joystick::LEFT, Joystick::RIGHT, Joystick::FIRE, Joystick::FIRE_2, Joystick::FIRE_3];

/// What a player does with a joystick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stick {
    pub position: Joystick,
    /// While autofire is held, the frames from one shot to the next.
    pub autofire_frames: Option<u8>,
}

#[derive(Default)]
pub(super) struct InputFeed {
    frame: u64,
    keys: KeyQueue,
    /// In the two control ports, and in the adapter.
    sticks: [StickQueue; 4],
    pub pointing: Pointing,
    port_choice: PortChoice,
}

impl InputFeed {
    pub fn set_key(&mut self, key: Key, pressed: bool) {
        self.keys.waiting.push_back((key, pressed));
    }

    pub fn set_joystick(&mut self, port: ControlPort, stick: Stick) {
        self.set_stick(usize::from(port == ControlPort::Two), stick);
    }

    pub fn set_adapter_joystick(&mut self, player: usize, stick: Stick) {
        self.set_stick(2 + player, stick);
    }

    fn set_stick(&mut self, place: usize, stick: Stick) {
        let queue = &mut self.sticks[place];
        queue.push(stick.position);
        queue.autofire.set(stick.autofire_frames);
    }

    pub fn joystick_port(&self) -> Option<ControlPort> {
        self.port_choice.port()
    }

    pub fn forget_joystick_port(&mut self) {
        self.port_choice = PortChoice::default();
    }

    /// Gives the machine its input for the next frame.
    pub fn feed(&mut self, emulator: &mut Emulator) {
        self.frame += 1;
        let is_steered = [0, 1].map(|port| SWITCHES[..4].iter().any(|&way| self.sticks[port].position.contains(way)));
        self.port_choice.note_frame(emulator.machine.take_joystick_reads(), is_steered);
        if let Some((key, pressed)) = self.keys.next_change(self.frame) {
            emulator.set_key(key, pressed);
        }
        let [one, two, adapter @ ..] =
            self.sticks.each_mut().map(|it| it.position(self.frame) | it.autofire.next_frame());
        emulator.machine.handle_controls(|controls| {
            controls.set_joystick(ControlPort::One, one);
            controls.set_joystick(ControlPort::Two, two);
            controls.adapter = adapter;
        });
        self.pointing.feed(emulator);
    }

    /// Skips to what is held now, so that taps during a pause are not played after it.
    pub fn flush(&mut self, emulator: &mut Emulator) {
        while !self.keys.waiting.is_empty() || self.sticks.iter().any(|stick| !stick.waiting.is_empty()) {
            self.feed(emulator);
        }
    }
}

#[derive(Default)]
struct KeyQueue {
    waiting: VecDeque<(Key, bool)>,
    last_press: Option<(Key, u64)>,
}

impl KeyQueue {
    /// One change a frame: a scan of the matrix finds only one new key, and must find SHIFT settled before it.
    fn next_change(&mut self, frame: u64) -> Option<(Key, bool)> {
        let &(key, pressed) = self.waiting.front()?;
        if pressed {
            self.last_press = Some((key, frame));
        } else if self.last_press.is_some_and(|(last, since)| last == key && frame < since + SHORTEST_PRESS) {
            return None;
        }
        self.waiting.pop_front()
    }
}

#[derive(Default)]
struct StickQueue {
    waiting: VecDeque<Joystick>,
    position: Joystick,
    /// For each of `SWITCHES`, the first frame in which it may change again.
    held_until: [u64; SWITCHES.len()],
    autofire: Autofire,
}

impl StickQueue {
    fn push(&mut self, position: Joystick) {
        if self.waiting.len() == LONGEST_BACKLOG {
            self.waiting.pop_front();
        }
        self.waiting.push_back(position);
    }

    fn position(&mut self, frame: u64) -> Joystick {
        while let Some(&next) = self.waiting.front() {
            let changes = SWITCHES.map(|switch| next.contains(switch) != self.position.contains(switch));
            let changed = || (0..SWITCHES.len()).filter(|&index| changes[index]);
            if changed().any(|index| frame < self.held_until[index]) {
                break;
            }
            for index in changed() {
                self.held_until[index] = frame + if next.contains(SWITCHES[index]) { SHORTEST_PRESS } else { 1 };
            }
            self.position = next;
            self.waiting.pop_front();
        }
        self.position
    }
}

/// It counts the machine's frames, so that a game sees the same shots at any speed.
#[derive(Default)]
struct Autofire {
    is_held: bool,
    period: u8,
    /// The frames left of the present shot and the gap after it. A shot that has been asked for is always finished.
    left: u8,
}

impl Autofire {
    fn set(&mut self, period: Option<u8>) {
        if let (Some(period), false) = (period, self.is_held) {
            self.period = period.max(2);
            self.left = if self.left == 0 { self.period } else { self.left.min(self.period) };
        }
        self.is_held = period.is_some();
    }

    fn next_frame(&mut self) -> Joystick {
        if self.left == 0 && self.is_held {
            self.left = self.period;
        }
        let fires = self.left > self.period / 2;
        self.left = self.left.saturating_sub(1);
        if fires { Joystick::FIRE } else { Joystick::IDLE }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const IDLE: Joystick = Joystick::IDLE;
    const FIRE: Joystick = Joystick::FIRE;

    fn played(moves: &[Joystick], frames: u64) -> Vec<Joystick> {
        let mut stick = StickQueue::default();
        moves.iter().for_each(|&position| stick.push(position));
        (0..frames).map(|frame| stick.position(frame)).collect()
    }

    #[test]
    fn two_taps_between_frames_are_two_presses() {
        assert_eq!(played(&[FIRE, IDLE, FIRE, IDLE], 7), [FIRE, FIRE, IDLE, FIRE, FIRE, IDLE, IDLE]);
    }

    #[test]
    fn switches_that_close_together_are_in_the_next_frame() {
        assert_eq!(played(&[Joystick::UP, Joystick::UP | FIRE], 1), [Joystick::UP | FIRE]);
    }

    #[test]
    fn autofire_starts_at_once_keeps_its_beat_and_finishes_its_shot() {
        let mut autofire = Autofire::default();
        autofire.set(Some(4));
        assert_eq!([(); 5].map(|()| autofire.next_frame()), [FIRE, FIRE, IDLE, IDLE, FIRE]);
        autofire.set(None);
        assert_eq!([(); 5].map(|()| autofire.next_frame()), [FIRE, IDLE, IDLE, IDLE, IDLE]);
    }

    #[test]
    fn chatter_builds_no_lasting_lag() {
        assert_eq!(played(&[FIRE, IDLE].repeat(500), 12)[9..], [IDLE; 3]);
    }

    #[test]
    fn keys_keep_their_order_and_a_tap_lasts_two_frames() {
        let changes = [(Key::LeftShift, true), (Key::A, true), (Key::A, false), (Key::LeftShift, false)];
        let mut keys = KeyQueue { waiting: changes.into(), last_press: None };
        let played: Vec<_> = (0..6).map(|frame| keys.next_change(frame)).collect();
        assert_eq!(played, [Some(changes[0]), Some(changes[1]), None, Some(changes[2]), Some(changes[3]), None]);
    }
}
