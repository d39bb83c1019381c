//! A digital joystick and the ports that it plugs into.

/// A port for a joystick. Most C64 games read the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ControlPort {
    /// Control port 1.
    One,
    /// Control port 2.
    Two,
}

/// The switches of a joystick that are closed. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Joystick(u8);

impl Joystick {
    /// Centred, with the button released.
    pub const IDLE: Self = Self(0);
    /// Pushed forward.
    pub const UP: Self = Self(0x01);
    /// Pulled back.
    pub const DOWN: Self = Self(0x02);
    /// Pushed to the left.
    pub const LEFT: Self = Self(0x04);
    /// Pushed to the right.
    pub const RIGHT: Self = Self(0x08);
    /// The fire button.
    pub const FIRE: Self = Self(0x10);
    /// The second fire button, which a program reads as POTX.
    pub const FIRE_2: Self = Self(0x20);
    /// The third fire button, which a program reads as POTY.
    pub const FIRE_3: Self = Self(0x40);

    /// Whether every switch of `switches` is closed.
    pub fn contains(self, switches: Self) -> bool {
        self.0 & switches.0 == switches.0
    }

    /// The port lines that the switches connect to ground, one bit a line.
    pub(crate) fn grounded_lines(self) -> u8 {
        self.0 & 0x1F
    }

    /// As snapshots have it.
    pub(crate) fn to_bits(self) -> u8 {
        self.0
    }

    pub(crate) fn from_bits(bits: u8) -> Self {
        Self(bits & 0x7F)
    }
}

impl std::ops::BitOr for Joystick {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for Joystick {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
