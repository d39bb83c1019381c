//! The part of [`Machine`](super::Machine) that reads the same for every computer.

/// For a machine with the fields `processor`, `board`, `config` and `frame`. The boards share these names but no type,
/// because each lays out its own state for its own loop.
macro_rules! methods_of_every_machine {
    () => {
        fn boxed_clone(&self) -> Box<dyn $crate::machines::Machine> {
            Box::new(self.clone())
        }

        fn config(&self) -> &$crate::Config {
            &self.config
        }

        fn reset(&mut self) {
            self.processor.reset();
            self.board.reset();
        }

        fn now(&self) -> $crate::chips::Cycle {
            self.board.now
        }

        fn processor(&self) -> &$crate::chips::mos6502::Mos6502 {
            &self.processor
        }

        fn processor_mut(&mut self) -> &mut $crate::chips::mos6502::Mos6502 {
            &mut self.processor
        }

        fn peek(&self, address: u16) -> u8 {
            self.board.peek(address)
        }

        fn missed_entry(&self) -> Option<u16> {
            self.board.entry_watch.missed
        }

        fn frame(&self) -> &$crate::Frame {
            &self.frame
        }

        fn frame_mut(&mut self) -> &mut $crate::Frame {
            &mut self.frame
        }

        fn peripherals(&self) -> &$crate::machines::peripherals::Peripherals {
            &self.board.peripherals
        }

        fn peripherals_mut(&mut self) -> &mut $crate::machines::peripherals::Peripherals {
            &mut self.board.peripherals
        }

        fn has_debug_cartridge(&self) -> bool {
            self.board.has_debug_cartridge
        }

        fn set_debug_cartridge(&mut self, is_attached: bool) {
            self.board.has_debug_cartridge = is_attached;
        }

        fn store(&self, sections: &mut $crate::formats::snapshot::Sections) {
            self.store_parts(sections);
        }
    };
}

pub(super) use methods_of_every_machine;
