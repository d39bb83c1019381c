//! A pixel before the colour registers are looked up.

use serde::{Deserialize, Serialize};

pub(super) const LIGHT_GREY: u8 = 15;

/// A colour number or the name of a colour register, and whether the graphics have a foreground pixel there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Ink(pub u8);

impl Ink {
    pub const REGISTER: u8 = 0x10;
    const FOREGROUND: u8 = 0x20;

    pub const BLACK: Self = Self(0);
    pub const BORDER: Self = Self::of_register(0);
    pub const SPRITE_SHARED: [Self; 2] = [Self::of_register(5), Self::of_register(6)];

    /// The colour in the low four bits.
    pub const fn fixed(colour: u8) -> Self {
        Self(colour & 0x0F)
    }

    /// A colour register, counted from `$D020`.
    pub const fn of_register(register: u8) -> Self {
        Self(Self::REGISTER | register)
    }

    pub const fn background(number: u8) -> Self {
        Self::of_register(1 + number)
    }

    pub const fn of_sprite(sprite: usize) -> Self {
        Self::of_register(7 + sprite as u8)
    }

    pub const fn in_foreground(self) -> Self {
        Self(self.0 | Self::FOREGROUND)
    }

    pub const fn is_foreground(self) -> bool {
        self.0 & Self::FOREGROUND != 0
    }

    /// This pixel in another ink. Sprites further down still collide with the foreground under it.
    pub const fn painted(self, ink: Self) -> Self {
        Self(self.0 & Self::FOREGROUND | ink.0)
    }
}
