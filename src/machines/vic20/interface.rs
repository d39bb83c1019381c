//! The VIC-20 as a [`Machine`].

use super::Vic20;
use crate::Frame;
use crate::chips::Cycle;
use crate::chips::stored::SharedBlocks;
use crate::machines::alike::methods_of_every_machine;
use crate::machines::cartridge::Plugged;
use crate::machines::controls::Controls;
use crate::machines::{Machine, Stop};

impl Machine for Vic20 {
    methods_of_every_machine!();

    fn run(&mut self, limit: Cycle) -> Stop {
        self.run_cycles(limit)
    }

    fn frame_in_progress(&self) -> Frame {
        Frame { pixels: self.board.vic.picture().to_vec(), ..self.frame }
    }

    fn frame_rate(&self) -> f64 {
        self.board.vic.field_rate()
    }

    fn set_sample_rate(&mut self, hertz: Option<f64>) {
        self.board.vic.voices.set_sample_rate(hertz);
    }

    fn take_samples(&mut self, samples: &mut Vec<f32>) {
        self.board.vic.voices.take_samples(samples);
    }

    fn is_playing(&self) -> bool {
        self.board.vic.voices.is_playing()
    }

    fn controls(&self) -> &Controls {
        &self.board.controls
    }

    fn set_controls(&mut self, controls: &Controls) {
        self.board.set_controls(controls);
    }

    fn take_joystick_reads(&mut self) -> [bool; 2] {
        // Either of them works.
        [false; 2]
    }

    fn follow_peripherals(&mut self) {
        self.board.follow_control_port();
        self.board.follow_user_port();
        self.board.follow_ports();
    }

    fn cartridge(&self) -> Option<&dyn Plugged> {
        Some(self.board.cartridge.as_ref()?)
    }

    fn note_blocks(&self, blocks: &mut SharedBlocks) {
        blocks.add(std::slice::from_ref(self));
        blocks.add(&self.frame.pixels);
        blocks.add(self.board.vic.picture());
        self.board.georam.iter().for_each(|georam| georam.memory().note_blocks(blocks));
        self.board.peripherals.note_blocks(blocks);
    }
}
