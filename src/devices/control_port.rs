//! What can be in a control port, and what it does to the port's lines.

use serde::{Deserialize, Serialize};

use super::joystick::Joystick;

/// A POT line with nothing on it never charges its capacitor, so the chip's counter runs to its end.
pub(crate) const OPEN_POT: u8 = 0xFF;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Controller {
    #[default]
    Joystick,
    /// A pair. Their resistance falls as they are turned clockwise.
    Paddles,
    /// A drawing tablet, whose two resistances rise to the right and downwards.
    Koala,
    /// Commodore's 1351, in its proportional mode.
    Mouse,
    LightPen,
    LightGun,
}

/// What the hand does with anything but a joystick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pointer {
    /// For paddles, how far each is turned clockwise, up to 255, and for a tablet the place, likewise. For a mouse,
    /// its steps in a frame, to the right and down. For a pen or a gun, the pixel of the picture that it points at.
    pub axes: Option<[i16; 2]>,
    pub buttons: [bool; 2],
}

/// A control port with what is in it. With anything but a joystick, the first two fire buttons are that device's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Socket {
    pub controller: Controller,
    pub joystick: Joystick,
    pub pointer: Pointer,
}

impl Socket {
    /// The closed switches. The second and third fire buttons join POTX and POTY to 5 V.
    pub fn switches(self) -> Joystick {
        let lines = match self.controller {
            Controller::Joystick => return self.joystick,
            Controller::Paddles | Controller::Koala => [Joystick::LEFT, Joystick::RIGHT],
            Controller::Mouse => [Joystick::FIRE, Joystick::UP],
            Controller::LightPen => [Joystick::LEFT, Joystick::UP],
            // The triggers of the Magnum Light Phaser, and of the Stack Light Rifle.
            Controller::LightGun => [Joystick::FIRE_3, Joystick::LEFT],
        };
        let is_down = |button: usize| {
            self.pointer.buttons[button] || self.joystick.contains([Joystick::FIRE, Joystick::FIRE_2][button])
        };
        (0..2).filter(|&button| is_down(button)).fold(Joystick::IDLE, |closed, button| closed | lines[button])
    }

    pub fn grounded_lines(self) -> u8 {
        self.switches().grounded_lines()
    }

    /// What POTX and POTY count to. A mouse is not a resistor: see [`Odometer`].
    pub fn pots(self) -> [u8; 2] {
        let place = self.pointer.axes.unwrap_or([0x80; 2]).map(|axis| axis.clamp(0, 0xFF) as u8);
        match self.controller {
            Controller::Paddles => place.map(|turn| !turn),
            // Programs take an open line for a lifted stylus.
            Controller::Koala => place.map(|axis| axis.min(OPEN_POT - 1)),
            _ => [Joystick::FIRE_2, Joystick::FIRE_3].map(|it| if self.switches().contains(it) { 0 } else { OPEN_POT }),
        }
    }

    /// The pixel that a pen or a gun sees.
    pub fn aim(self) -> Option<(usize, usize)> {
        let [x, y] =
            self.pointer.axes.filter(|_| matches!(self.controller, Controller::LightPen | Controller::LightGun))?;
        x.try_into().ok().zip(y.try_into().ok())
    }
}

/// How far a 1351 has gone, in steps times the cycles of a frame.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Odometer([i64; 2]);

impl Odometer {
    pub fn after(self, socket: Socket, cycles: u64) -> Self {
        let [x, y] = socket.pointer.axes.filter(|_| socket.controller == Controller::Mouse).unwrap_or_default();
        let moved = |axis: usize, speed: i64| self.0[axis].wrapping_add(speed.wrapping_mul(cycles as i64));
        Self([moved(0, x.into()), moved(1, -i64::from(y))])
    }

    /// The mouse times its pulses so that the SID counts 64 plus twice the place, modulo 64. Y grows away from the user.
    /// It starts at 128, which a driver that begins with 0 sees as no movement.
    pub fn pots(self, cycles_per_frame: u64) -> [u8; 2] {
        self.0.map(|travelled| 0x40 + (travelled.div_euclid(cycles_per_frame as i64) as u8 & 0x3F ^ 0x20) * 2)
    }
}
