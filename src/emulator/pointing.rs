//! Turns what the host's pointer or an analogue stick does into the input of paddles, a mouse, a pen or a gun.
//!
//! Places and distances are in pixels of the picture.

use crate::devices::control_port::{Controller, Pointer};
use crate::{ControlPort, Emulator, Frame};

/// A 1351 tells its place modulo 64, so a driver that looks once a frame can follow fewer than 32 steps, and some
/// look less often.
const MOST_STEPS_PER_FRAME: f32 = 20.0;
/// The share of the picture, in its middle, across which a paddle turns from end to end.
const PADDLE_SWEEP: f32 = 5.0 / 6.0;
/// The share of the picture that a stick, pushed all the way, crosses in a frame.
const FASTEST_DRIFT: f32 = 1.0 / 50.0;
/// The frames for which the briefest click is held.
const SHORTEST_CLICK: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gesture {
    MoveTo([f32; 2]),
    MoveBy([f32; 2]),
    /// The pointer has left the window.
    Leave,
    /// How far a stick is pushed to the right and down, from -1 to 1.
    Push([f32; 2]),
    Hold([bool; 2]),
}

#[derive(Debug, Default)]
struct Hand {
    place: Option<[f32; 2]>,
    is_away: bool,
    /// What a mouse has yet to move.
    backlog: [f32; 2],
    push: [f32; 2],
    held: [bool; 2],
    /// For how many more frames each button must be down.
    click_frames: [u8; 2],
    /// Until then, the buttons stay as the machine has them.
    has_clicked: bool,
}

/// For control ports 1 and 2.
#[derive(Debug, Default)]
pub(crate) struct Pointing([Hand; 2]);

impl Pointing {
    pub fn take(&mut self, port: ControlPort, gesture: Gesture) {
        let hand = &mut self.0[usize::from(port == ControlPort::Two)];
        match gesture {
            Gesture::MoveTo(place) => {
                if let Some(before) = hand.place.replace(place).filter(|_| !hand.is_away) {
                    hand.backlog = [0, 1].map(|axis| hand.backlog[axis] + place[axis] - before[axis]);
                }
                hand.is_away = false;
            }
            Gesture::MoveBy(distance) => hand.backlog = [0, 1].map(|axis| hand.backlog[axis] + distance[axis]),
            Gesture::Leave => hand.is_away = true,
            Gesture::Push(push) => hand.push = push,
            Gesture::Hold(buttons) => {
                for button in (0..2).filter(|&button| buttons[button] && !hand.held[button]) {
                    hand.click_frames[button] = SHORTEST_CLICK;
                }
                (hand.held, hand.has_clicked) = (buttons, true);
            }
        }
    }

    /// Gives the machine its input for the next frame. What has never been touched stays as the machine has it.
    pub fn feed(&mut self, emulator: &mut Emulator) {
        for (hand, port) in self.0.iter_mut().zip([ControlPort::One, ControlPort::Two]) {
            let before = emulator.machine.controls().pointer(port);
            let pointer = hand.next_frame(emulator.plugs().controller(port), emulator.frame(), before);
            if pointer != before {
                emulator.machine.handle_controls(|controls| controls.set_pointer(port, pointer));
            }
        }
    }
}

impl Hand {
    fn next_frame(&mut self, controller: Controller, frame: &Frame, before: Pointer) -> Pointer {
        let size = [frame.width() as f32, frame.height() as f32];
        self.drift(size);
        let steps = self.backlog.map(|distance| distance.round().clamp(-MOST_STEPS_PER_FRAME, MOST_STEPS_PER_FRAME));
        let reach = |axis: usize| if controller == Controller::Mouse { size[axis] } else { 0.0 };
        self.backlog = [0, 1].map(|axis| (self.backlog[axis] - steps[axis]).clamp(-reach(axis), reach(axis)));
        let turn =
            |axis: usize, place: f32| (((place / size[axis] - 0.5) / PADDLE_SWEEP + 0.5) * 256.0).clamp(0.0, 255.0);
        let axes = match (controller, self.place) {
            (Controller::Joystick, _) => return Pointer::default(),
            (Controller::Mouse, _) => Some(steps.map(|steps| steps as i16)),
            (_, None) => before.axes,
            (Controller::Paddles | Controller::Koala, Some(place)) => {
                Some([0, 1].map(|axis| turn(axis, place[axis]) as i16))
            }
            (Controller::LightPen | Controller::LightGun, Some(place)) => {
                (!self.is_away).then(|| place.map(|place| place.floor() as i16))
            }
        };
        let buttons = [0, 1].map(|button| self.held[button] || self.click_frames[button] > 0);
        self.click_frames = self.click_frames.map(|frames| frames.saturating_sub(1));
        Pointer { axes, buttons: if self.has_clicked { buttons } else { before.buttons } }
    }

    /// Slowly near the stick's middle, for aiming.
    fn drift(&mut self, size: [f32; 2]) {
        if self.push != [0.0; 2] {
            let distance = [0, 1].map(|axis| self.push[axis] * self.push[axis].abs() * FASTEST_DRIFT * size[axis]);
            let place = self.place.unwrap_or(size.map(|length| length / 2.0));
            self.place = Some([0, 1].map(|axis| (place[axis] + distance[axis]).clamp(0.0, size[axis] - 1.0)));
            (self.backlog, self.is_away) = ([0, 1].map(|axis| self.backlog[axis] + distance[axis]), false);
        }
    }
}
