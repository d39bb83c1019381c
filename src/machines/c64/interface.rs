//! The C64 as a [`Machine`].

use super::C64;
use crate::Frame;
use crate::chips::Cycle;
use crate::chips::sid::SidTone;
use crate::chips::stored::SharedBlocks;
use crate::machines::alike::methods_of_every_machine;
use crate::machines::cartridge::Plugged;
use crate::machines::controls::Controls;
use crate::machines::{Machine, Stop};

impl Machine for C64 {
    methods_of_every_machine!();

    fn run(&mut self, limit: Cycle) -> Stop {
        self.run_cycles(limit)
    }

    fn frame_in_progress(&self) -> Frame {
        Frame { pixels: self.board.vicii.picture().to_vec(), ..self.frame }
    }

    fn frame_rate(&self) -> f64 {
        f64::from(self.clock_hz) / self.board.vicii.raster().cycles_per_frame() as f64
    }

    fn set_sample_rate(&mut self, hertz: Option<f64>) {
        self.board.sids.set_sample_rate(hertz);
    }

    fn set_sid_tone(&mut self, tone: SidTone) {
        self.board.sids.set_tone(tone);
    }

    fn take_samples(&mut self, samples: &mut Vec<f32>) {
        self.board.sids.take_samples(samples);
    }

    fn is_playing(&self) -> bool {
        self.board.sids.is_playing(self.board.now)
    }

    fn controls(&self) -> &Controls {
        &self.board.controls
    }

    fn set_controls(&mut self, controls: &Controls) {
        self.board.set_controls(controls);
    }

    fn take_joystick_reads(&mut self) -> [bool; 2] {
        self.board.port_watch.take_reads(self.board.now)
    }

    fn follow_peripherals(&mut self) {
        self.board.follow_cassette_lines();
        self.board.follow_accessories();
        self.board.follow_control_ports();
        self.board.follow_light_pen();
    }

    fn cartridge(&self) -> Option<&dyn Plugged> {
        let cartridge = &self.board.memory.cartridge;
        cartridge.is_plugged_in().then_some(cartridge)
    }

    fn freeze(&mut self) {
        self.press_freeze_button();
    }

    fn note_blocks(&self, blocks: &mut SharedBlocks) {
        blocks.add(std::slice::from_ref(self));
        blocks.add(&self.frame.pixels);
        blocks.add(self.board.vicii.picture());
        self.board.memory.cartridge.note_blocks(blocks);
        self.board.memory.added.note_blocks(blocks);
        self.board.expansion.note_blocks(blocks);
        self.board.peripherals.note_blocks(blocks);
    }
}
