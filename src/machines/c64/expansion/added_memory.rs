//! The RamCart, the Brown Box, the ISEPIC, and the banks of the +60K and +256K. Most of them change what answers at an
//! address, so they belong to the memory, which sends the accesses that they may take down its slow path.

use serde::{Deserialize, Serialize};

use crate::chips::stored::SharedBlocks;
use crate::devices::brown_box::BrownBox;
use crate::devices::cartridge::CartridgeMode;
use crate::devices::isepic::Isepic;
use crate::devices::paged_memory::PagedMemory;
use crate::devices::ram_banks::{Bank, RamBanks};
use crate::devices::ramcart::RamCart;
use crate::machines::config::{Config, Expansion};

#[derive(Clone, Default, Serialize, Deserialize)]
pub(in crate::machines::c64) struct AddedMemory {
    ramcart: Option<RamCart>,
    pub brown_box: Option<BrownBox>,
    pub isepic: Option<Box<Isepic>>,
    pub banks: Option<RamBanks>,
}

/// What the units do to the decoding of addresses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::machines::c64) struct AddedDecoding {
    pub brown_box: CartridgeMode,
    pub takes_vector: bool,
    /// Whether the processor is in an added bank, in the first 4 KB and in the rest.
    pub is_in_bank: [bool; 2],
    pub is_video_in_bank: bool,
}

impl AddedDecoding {
    pub const NONE: Self =
        Self { brown_box: CartridgeMode::Off, takes_vector: false, is_in_bank: [false; 2], is_video_in_bank: false };
}

impl AddedMemory {
    pub const SECTION: &str = "added-memory";

    pub fn new(config: &Config) -> Self {
        let mut added = Self::default();
        for expansion in config.fitted_expansions() {
            match expansion {
                Expansion::RamCart { kilobytes } => added.ramcart = Some(RamCart::new(kilobytes)),
                Expansion::BrownBox => added.brown_box = Some(BrownBox::new()),
                Expansion::Isepic => added.isepic = Some(Box::new(Isepic::new())),
                Expansion::Plus60K => added.banks = Some(RamBanks::plus_60k()),
                Expansion::Plus256K => added.banks = Some(RamBanks::plus_256k()),
                _ => {}
            }
        }
        added
    }

    pub fn is_fitted(&self) -> bool {
        self.isepic.is_some() || self.memories().iter().any(Option::is_some)
    }

    pub fn reset(&mut self) {
        self.ramcart.iter_mut().for_each(RamCart::reset);
        self.brown_box.iter_mut().for_each(BrownBox::reset);
        self.banks.iter_mut().for_each(RamBanks::reset);
    }

    pub fn decoding(&self) -> AddedDecoding {
        AddedDecoding {
            brown_box: self.brown_box.as_ref().map_or(CartridgeMode::Off, BrownBox::mode),
            takes_vector: self.isepic.as_ref().is_some_and(|isepic| isepic.is_on),
            is_in_bank: [0, u16::MAX].map(|address| self.bank_at(address).is_some()),
            is_video_in_bank: self.banks.as_ref().and_then(RamBanks::video_bank).is_some(),
        }
    }

    /// The added bank that the processor reaches at an address, if any.
    pub fn bank_at(&self, address: u16) -> Option<Bank> {
        self.banks.as_ref()?.processor_bank(address)
    }

    /// These three are for IO1 and IO2.
    pub fn peek_io(&self, address: u16) -> Option<u8> {
        self.ramcart.as_ref().map_or_else(|| self.isepic.as_ref()?.peek_io(address), |ramcart| ramcart.read(address))
    }

    pub fn read_io(&mut self, address: u16) -> Option<u8> {
        self.isepic.iter_mut().for_each(|isepic| isepic.note_access(address));
        self.peek_io(address)
    }

    pub fn write_io(&mut self, address: u16, value: u8) {
        self.ramcart.iter_mut().for_each(|ramcart| ramcart.write(address, value));
        self.brown_box.iter_mut().for_each(|brown_box| brown_box.write_io(address, value));
        self.isepic.iter_mut().for_each(|isepic| isepic.write_io(address, value));
    }

    /// Whether units that were stored are those that `fresh` has.
    pub fn is_like(&self, fresh: &Self) -> bool {
        let sizes = |added: &Self| added.memories().map(|memory| memory.map(PagedMemory::page_count));
        sizes(self) == sizes(fresh) && self.isepic.is_some() == fresh.isepic.is_some()
    }

    pub fn note_blocks(&self, blocks: &mut SharedBlocks) {
        self.memories().into_iter().flatten().for_each(|memory| memory.note_blocks(blocks));
    }

    fn memories(&self) -> [Option<&PagedMemory>; 3] {
        [
            self.ramcart.as_ref().map(|it| &it.memory),
            self.brown_box.as_ref().map(|it| &it.memory),
            self.banks.as_ref().map(|it| &it.memory),
        ]
    }
}

#[cfg(test)]
mod tests {
    use crate::Config;
    use crate::chips::vicii::VideoBus;
    use crate::devices::cartridge::Cartridge;
    use crate::machines::Machine;
    use crate::machines::c64::C64;
    use crate::machines::c64::tests::{results, roms_running};

    fn machine(expansions: &str, source: &str) -> C64 {
        let expansions = expansions.split(' ').map(|words| words.parse().unwrap()).collect();
        C64::new(&Config { expansions, ..Config::default() }, &roms_running(source), Cartridge::NONE)
    }

    #[test]
    fn the_small_ramcart_lacks_the_ninth_page_line() {
        let source = "lda #7 : sta $de00 : sta $df42 : inc $de01 : lda #9 : sta $df42
            dec $de01 : lda $df42 : sta $10 : inc $de02 : lda $df42 : sta $11 : lda $de00 : sta $12";
        assert_eq!(results(&mut machine("ramcart:128", source), 1), [7, 0, 8]);
        assert_eq!(results(&mut machine("ramcart:64", source), 1), [9, 0, 8]);
    }

    #[test]
    fn the_brown_box_starts_as_8k_of_rom_and_takes_writes_when_told_to() {
        let mut c64 = machine(
            "dqbb",
            "lda #1 : sta $8000 : lda $8000 : sta $10 : lda $a000 : sta $11
            lda #$14 : sta $de00 : lda #2 : sta $8000 : sta $a000
            lda #$90 : sta $de00 : lda $8000 : sta $12 : inc $8000
            lda #$04 : sta $de00 : lda $8000 : sta $13 : lda $a000 : sta $14 : lda #$80 : sta $de00",
        );
        assert_eq!((results(&mut c64, 1), c64.peek(0x8000)), ([0, 0xBA, 2, 2, 2], 3));
        c64.reset();
        assert_eq!([0x8000, 0xA000].map(|address| c64.peek(address)), [2, 0xBA]);
    }

    #[test]
    fn the_isepic_pages_by_address_and_freezes_through_its_own_vector() {
        let mut c64 = machine(
            "isepic",
            "lda #5 : sta $df00 : bit $de03 : lda $df00 : sta $10 : sta $de08 : lda $df00 : sta $11
            lda #0 : sta $12 : lda #<frozen : sta $dffa : lda #>frozen : sta $dffb : jmp halt
            frozen: inc $12 : rti",
        );
        assert_eq!(results(&mut c64, 1), [0, 5, 0]);
        let own_vector = c64.peek(0xFFFA);
        c64.freeze();
        assert_eq!((results(&mut c64, 1), c64.peek(0xFFFA) == own_vector), ([0, 5, 0], false));
        c64.freeze();
        assert_eq!(results(&mut c64, 1), [0, 5, 1]);
    }

    #[test]
    fn the_plus_60k_switches_all_but_the_first_4k_and_only_for_the_processor() {
        let mut c64 = machine(
            "plus60k",
            "lda #1 : sta $0fff : sta $2000 : lda #$ff : sta $d1ff : inc $0fff : lda #3 : sta $2000
            lda $2000 : sta $10 : lda #0 : sta $d100 : lda $2000 : sta $11 : lda $0fff : sta $12
            lda $d100 : sta $13 : lda #$80 : sta $d100",
        );
        assert_eq!((results(&mut c64, 1), c64.board.memory.fetch(0x2000)), ([3, 1, 2, 0xFF], 1));
    }

    #[test]
    fn the_plus_256k_has_a_bank_for_low_memory_high_memory_and_video_and_a_lock() {
        let mut c64 = machine(
            "plus256k",
            "lda #1 : sta $0200 : sta $2000 : lda #$c2 : sta $d100 : lda #2 : sta $0200 : lda #3 : sta $2000
            lda #$1c : sta $d100 : lda #$c2 : sta $d100 : lda $0200 : sta $10 : lda $2000 : sta $11",
        );
        assert_eq!((results(&mut c64, 1), c64.board.memory.fetch(0x2000)), ([1, 1], 3));
        c64.reset();
        assert_eq!(c64.board.memory.fetch(0x2000), 1);
    }

    #[test]
    fn an_reu_reaches_the_bank_that_the_processor_is_in() {
        let mut c64 = machine(
            "plus60k reu:128",
            "lda #1 : sta $2000 : lda #$80 : sta $d100 : lda #2 : sta $2000
            lda #$20 : sta $df03 : lda #1 : sta $df07 : lda #0 : sta $df08 : lda #$b0 : sta $df01
            lda #0 : sta $df03 : lda #$10 : sta $df02 : lda #$81 : sta $df01 : sta $ff00 : nop",
        );
        assert_eq!((results(&mut c64, 1), c64.board.memory.ram[0x2000]), ([2], 1));
    }
}
