//! A cycle-exact Commodore 64, VIC-20, C16 and Plus/4.
//!
//! [`Emulator`] is the whole interface: make a machine, open a file, give it input, run it, and read its picture,
//! sound and memory. It needs no ROM files. With `default-features = false`, it needs no desktop library either.
//!
//! ```
//! use breadbin::{Config, ControlPort, Emulator, Joystick, Media, Roms};
//!
//! // `Media::read` takes a file: a program, a disk, a tape, a cartridge, a tune, or an archive of them.
//! let program = Media::from_bytes("fire.bas", b"10 wait 56320,16,16 : poke 53280,2 : print 6*7")?;
//! let mut c64 = Emulator::new(&Config::default(), &Roms::default());
//! c64.open(&program)?;
//! while c64.is_starting() {
//!     c64.run_frame();
//! }
//! let snapshot = c64.save_state();
//!
//! c64.set_sample_rate(Some(48_000.0));
//! c64.set_joystick(ControlPort::Two, Joystick::FIRE);
//! let mut sound = Vec::new();
//! for _ in 0..50 {
//!     c64.run_frame();
//!     c64.take_samples(&mut sound);
//! }
//! assert!(c64.screen_text().contains("\n 42\n"));
//! assert_eq!(c64.frame().pixels()[0], 2, "the border is red");
//! assert!(sound.len() > 46_000, "a second has passed");
//!
//! c64.load_state(&snapshot)?;
//! assert_ne!(c64.peek(53280) & 15, 2);
//! # Ok::<(), breadbin::Error>(())
//! ```

// Some of the core serves only the window. The desktop build is the one that finds dead code.
#![cfg_attr(not(feature = "desktop"), allow(dead_code))]

mod asm;
#[cfg(feature = "desktop")]
mod audio;
mod chips;
mod cli;
mod devices;
mod dos;
mod emulator;
#[cfg(all(test, feature = "desktop"))]
mod endurance;
mod error;
mod firmware;
mod formats;
#[cfg(feature = "desktop")]
mod input;
#[cfg(test)]
mod layer_tests;
#[cfg(feature = "desktop")]
mod library;
mod machines;
mod store;
#[cfg(feature = "desktop")]
mod ui;
#[cfg(feature = "desktop")]
mod video;

pub use chips::cia::CiaModel;
pub use chips::sid::SidModel;
pub use chips::vicii::{ViciiRevision, VideoStandard};
// For this package's own binary. It is no part of the API.
#[doc(hidden)]
pub use cli::main;
pub use devices::joystick::{ControlPort, Joystick};
pub use devices::key::Key;
pub use emulator::{Emulator, Media};
pub use error::Error;
pub use firmware::Roms;
pub use formats::computer::Computer;
pub use machines::config::Config;
use machines::config::Expansion;
pub use machines::frame::Frame;
