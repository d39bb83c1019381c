//! The GeoRAM: memory that shows one page at a time in IO1. Two latches at the end of IO2, which cannot be read, choose
//! the block of 16 KB and the page in it.

use serde::{Deserialize, Serialize};

use super::paged_memory::{PAGE_SIZE, PagedMemory};

const WINDOW: std::ops::Range<u16> = 0xDE00..0xDF00;
/// Even addresses from here on set the page, and odd ones the block.
const FIRST_REGISTER: u16 = 0xDF80;
const PAGES_IN_A_BLOCK: usize = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct GeoRam {
    memory: PagedMemory,
    #[serde(skip)]
    size: usize,
    block: u8,
    page: u8,
}

impl GeoRam {
    pub fn new(kilobytes: u32) -> Self {
        let size = kilobytes as usize * 1024;
        Self { memory: PagedMemory::filled(size / PAGE_SIZE, 0), size, block: 0, page: 0 }
    }

    pub fn reset(&mut self) {
        (self.block, self.page) = (0, 0);
    }

    pub fn read(&self, address: u16) -> Option<u8> {
        self.memory.read(self.place(address)?)
    }

    pub fn write(&mut self, address: u16, value: u8) {
        if let Some(place) = self.place(address) {
            self.memory.write(place, value);
        } else if address >= FIRST_REGISTER {
            *if address.is_multiple_of(2) { &mut self.page } else { &mut self.block } = value;
        }
    }

    fn place(&self, address: u16) -> Option<usize> {
        let page = usize::from(self.block) * PAGES_IN_A_BLOCK + usize::from(self.page) % PAGES_IN_A_BLOCK;
        (page << 8 | usize::from(address as u8)).checked_rem(self.size).filter(|_| WINDOW.contains(&address))
    }

    /// Completes a unit that was stored. `fresh` is one of its size.
    pub fn resume(&mut self, fresh: &Self) -> bool {
        self.size = fresh.size;
        self.memory.page_count() == fresh.memory.page_count()
    }

    pub fn memory(&self) -> &PagedMemory {
        &self.memory
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_are_apart_and_blocks_repeat_at_the_size() {
        let mut ram = GeoRam::new(512);
        let places = [(0, 0), (0, 63), (31, 0), (32, 64)];
        let show = |ram: &mut GeoRam, (block, page)| {
            ram.write(0xDFFF, block);
            ram.write(0xDFFE, page);
        };
        for (place, value) in places.into_iter().zip(1..) {
            show(&mut ram, place);
            ram.write(0xDE42, value);
        }
        let found = places.map(|place| {
            show(&mut ram, place);
            ram.read(0xDE42).unwrap()
        });
        assert_eq!((found, ram.read(0xDFFE)), ([4, 2, 3, 4], None));
    }
}
