//! The C16 and the Plus/4 as a [`Machine`].

use super::{Plus4, standard_of};
use crate::Frame;
use crate::chips::Cycle;
use crate::chips::stored::SharedBlocks;
use crate::chips::ted::TICKS_PER_LINE;
use crate::devices::keyboard::KeySet;
use crate::machines::alike::methods_of_every_machine;
use crate::machines::cartridge::Plugged;
use crate::machines::controls::Controls;
use crate::machines::{Machine, Stop};

impl Machine for Plus4 {
    methods_of_every_machine!();

    fn run(&mut self, limit: Cycle) -> Stop {
        self.run_ticks(limit)
    }

    fn frame_in_progress(&self) -> Frame {
        Frame { pixels: self.board.ted.picture_in_progress(), ..self.frame }
    }

    fn frame_rate(&self) -> f64 {
        let standard = standard_of(&self.config);
        f64::from(standard.clock_hz()) / f64::from(standard.lines()) / f64::from(TICKS_PER_LINE)
    }

    fn set_sample_rate(&mut self, hertz: Option<f64>) {
        self.board.ted.sound.set_sample_rate(self.board.now, hertz);
    }

    fn take_samples(&mut self, samples: &mut Vec<f32>) {
        self.board.ted.sound.take_samples(samples);
    }

    fn is_playing(&self) -> bool {
        self.board.ted.sound.is_playing(self.board.now)
    }

    fn key_set(&self) -> KeySet {
        KeySet::Plus4
    }

    fn controls(&self) -> &Controls {
        self.board.keys.controls()
    }

    fn set_controls(&mut self, controls: &Controls) {
        self.board.keys.set_controls(controls);
    }

    fn take_joystick_reads(&mut self) -> [bool; 2] {
        std::mem::take(&mut self.board.keys.joystick_reads)
    }

    fn follow_peripherals(&mut self) {
        self.board.follow_port();
        self.board.follow_acia(self.board.now);
    }

    fn cartridge(&self) -> Option<&dyn Plugged> {
        Some(&self.board.memory.cartridge.as_ref()?.pack)
    }

    fn note_blocks(&self, blocks: &mut SharedBlocks) {
        blocks.add(std::slice::from_ref(self));
        blocks.add(&self.frame.pixels);
        blocks.add(self.board.ted.picture());
        self.board.peripherals.note_blocks(blocks);
    }
}
