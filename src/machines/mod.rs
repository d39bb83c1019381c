//! The computers: chips and devices wired together, behind one interface.

pub(crate) mod accessories;
mod alike;
pub(crate) mod c64;
pub(crate) mod cartridge;
pub(crate) mod config;
pub(crate) mod controls;
pub(crate) mod frame;
pub(crate) mod inspect;
pub(crate) mod instant_load;
pub(crate) mod peripherals;
pub(crate) mod plus4;
pub(crate) mod prompt;
pub(crate) mod vic20;

use std::any::Any;

use crate::chips::Cycle;
use crate::chips::mos6502::Mos6502;
use crate::chips::sid::SidTone;
use crate::chips::stored::SharedBlocks;
use crate::devices::keyboard::KeySet;
use crate::devices::rom_pack::PackSocket;
use crate::formats::snapshot::{Sections, SnapshotError};
use crate::{Computer, Config, ControlPort, Frame, Joystick, Key, Roms};
use accessories::Plugs;
use c64::C64;
use cartridge::{AnyCartridge, Plugged};
use controls::Controls;
use inspect::Inspect;
use instant_load::InstantLoad;
use peripherals::Peripherals;
use plus4::Plus4;
use prompt::Prompt;
use vic20::Vic20;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Limit,
    FrameComplete,
    /// The program wrote this byte to the debug cartridge.
    DebugExit(u8),
}

/// A computer with all that is plugged into it. It is called a few times a frame, and never for a cycle.
pub(crate) trait Machine: Prompt + Inspect + Any + Send + Sync {
    fn boxed_clone(&self) -> Box<dyn Machine>;
    /// What it was built with, which a title may have chosen.
    fn config(&self) -> &Config;
    fn reset(&mut self);

    /// Runs up to and including the cycle `limit`, but no further than the end of the frame. Where it is stopped makes
    /// no difference to what follows.
    fn run(&mut self, limit: Cycle) -> Stop;
    fn now(&self) -> Cycle;
    fn processor(&self) -> &Mos6502;
    fn processor_mut(&mut self) -> &mut Mos6502;
    /// What the processor would read, without the effects of reading.
    fn peek(&self, address: u16) -> u8;
    /// The first ROM address that a program has jumped to and the built-in firmware does not provide.
    fn missed_entry(&self) -> Option<u16>;

    /// The last complete picture.
    fn frame(&self) -> &Frame;
    fn frame_mut(&mut self) -> &mut Frame;
    /// The picture at this very cycle, with the last frame still showing below the beam.
    fn frame_in_progress(&self) -> Frame;
    fn frame_rate(&self) -> f64;

    fn set_sample_rate(&mut self, hertz: Option<f64>);
    fn set_sid_tone(&mut self, _: SidTone) {}
    fn take_samples(&mut self, samples: &mut Vec<f32>);
    /// Whether a program is making sound.
    fn is_playing(&self) -> bool;

    fn key_set(&self) -> KeySet {
        KeySet::default()
    }
    fn controls(&self) -> &Controls;
    fn set_controls(&mut self, controls: &Controls);
    /// Whether the program has read joysticks 1 and 2 since the last call.
    fn take_joystick_reads(&mut self) -> [bool; 2];

    fn peripherals(&self) -> &Peripherals;
    /// A change must be followed by [`Self::follow_peripherals`].
    fn peripherals_mut(&mut self) -> &mut Peripherals;
    fn follow_peripherals(&mut self);

    fn cartridge(&self) -> Option<&dyn Plugged>;
    /// Presses the cartridge's freeze button, if it has one.
    fn freeze(&mut self) {}
    /// Whether a program can end the run by writing its result to a register.
    fn has_debug_cartridge(&self) -> bool;
    fn set_debug_cartridge(&mut self, is_attached: bool);

    /// Adds all but [`Self::config`] to a snapshot.
    fn store(&self, sections: &mut Sections);
    /// Notes its large allocations, whether or not clones share them.
    fn note_blocks(&self, blocks: &mut SharedBlocks);
}

/// A machine at power-on. A cartridge that is for another one stays out.
pub(crate) fn build(config: &Config, roms: &Roms, cartridge: Option<AnyCartridge>) -> Box<dyn Machine> {
    let pack = AnyCartridge::for_socket;
    match config.machine {
        Computer::Vic20 => Box::new(Vic20::new(config, roms, pack(cartridge, PackSocket::Vic20))),
        Computer::C16 | Computer::Plus4 => Box::new(Plus4::new(config, roms, pack(cartridge, PackSocket::Plus4))),
        Computer::C64 => Box::new(C64::new(config, roms, AnyCartridge::for_c64(cartridge))),
    }
}

/// The machine that [`Machine::store`] has stored.
pub(crate) fn restore(config: &Config, sections: &mut Sections) -> Result<Box<dyn Machine>, SnapshotError> {
    Ok(match config.machine {
        Computer::Vic20 => Vic20::restore(config, sections)?,
        Computer::C16 | Computer::Plus4 => Plus4::restore(config, sections)?,
        Computer::C64 => C64::restore(config, sections)?,
    })
}

impl Clone for Box<dyn Machine> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl dyn Machine {
    /// Takes over what switching off and on leaves alone: the keys held, the media, the count of frames.
    pub fn succeed(&mut self, earlier: &Self) {
        self.frame_mut().number = earlier.frame().number;
        self.set_debug_cartridge(earlier.has_debug_cartridge());
        self.set_controls(earlier.controls());
        self.peripherals_mut().succeed(earlier.peripherals());
        self.plug(Plugs::default(), earlier.peripherals().accessories.chosen);
    }

    /// Takes over, from the machine whose place it takes, what the user has chosen: what no program can see, and
    /// the accessories for the ports that are free.
    pub fn take_choices_of(&mut self, other: &Self) {
        self.set_debug_cartridge(other.has_debug_cartridge());
        let is_on = other.peripherals().instant_load != InstantLoad::Off;
        if is_on != (self.peripherals().instant_load != InstantLoad::Off) {
            self.peripherals_mut().instant_load = InstantLoad::new(is_on);
        }
        self.plug(self.peripherals().accessories.plugs(), other.peripherals().accessories.chosen);
    }

    /// Leaves only the `kept` accessories in, and those of the `chosen` that there is a free port for.
    pub fn plug(&mut self, kept: Plugs, chosen: Plugs) {
        let plugs = kept.or(chosen).fitting(self.config().machine);
        self.handle_peripherals(|hand| {
            hand.serial.set_printer(plugs.printer);
            hand.accessories.plug(plugs);
            hand.accessories.chosen = chosen;
        });
    }

    /// Lets a user's hand work on the drives, the datasette and the accessories.
    pub fn handle_peripherals<T>(&mut self, hand: impl FnOnce(&mut Peripherals) -> T) -> T {
        let result = hand(self.peripherals_mut());
        self.follow_peripherals();
        result
    }

    pub fn set_key(&mut self, key: Key, pressed: bool) {
        self.handle_controls(|controls| controls.set_key(key, pressed));
    }

    pub fn set_joystick(&mut self, port: ControlPort, joystick: Joystick) {
        self.handle_controls(|controls| controls.set_joystick(port, joystick));
    }

    pub fn handle_controls(&mut self, hand: impl FnOnce(&mut Controls)) {
        let mut controls = self.controls().clone();
        hand(&mut controls);
        self.set_controls(&controls);
    }

    pub fn is_jammed(&self) -> bool {
        self.processor().is_jammed()
    }

    pub fn jump_to(&mut self, address: u16) {
        let mut registers = self.processor().registers();
        (registers.program_counter, registers.flags.interrupt_disable) = (address, true);
        self.processor_mut().resume(registers);
    }

    /// Frees the last complete frame. Running to the end of the next brings it back.
    pub fn forget_frame(&mut self) {
        self.frame_mut().pixels = Vec::new();
    }
}
