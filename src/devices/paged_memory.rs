//! Memory that is cheap to clone: copies share its pages, and a write copies the one page that it changes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::chips::stored::{self, SharedBlocks};

pub(crate) const PAGE_SIZE: usize = 0x2000;

pub(crate) type Page = [u8; PAGE_SIZE];

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PagedMemory {
    #[serde(with = "stored::runs")]
    pages: Vec<SharedPage>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct SharedPage(#[serde(with = "stored::bytes")] Arc<Page>);

impl PagedMemory {
    pub const EMPTY: Self = Self { pages: Vec::new() };

    pub fn filled(pages: usize, value: u8) -> Self {
        let mut memory = Self::EMPTY;
        memory.append(pages, [value; _]);
        memory
    }

    /// Adds pages that are all alike, and so take the room of one.
    pub fn append(&mut self, pages: usize, contents: Page) {
        self.pages.extend(std::iter::repeat_n(SharedPage(Arc::new(contents)), pages));
    }

    pub fn truncate(&mut self, pages: usize) {
        self.pages.truncate(pages);
    }

    #[inline(always)]
    pub fn page(&self, number: usize) -> Option<&Page> {
        self.pages.get(number).map(|page| &*page.0)
    }

    pub fn page_mut(&mut self, number: usize) -> &mut Page {
        Arc::make_mut(&mut self.pages[number].0)
    }

    /// `None` beyond the end.
    #[inline]
    pub fn read(&self, address: usize) -> Option<u8> {
        Some(self.page(address / PAGE_SIZE)?[address % PAGE_SIZE])
    }

    /// Returns whether that changed anything, which a write beyond the end does not.
    #[inline]
    pub fn write(&mut self, address: usize, value: u8) -> bool {
        let changes = self.read(address).is_some_and(|old| old != value);
        if changes {
            self.page_mut(address / PAGE_SIZE)[address % PAGE_SIZE] = value;
        }
        changes
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    pub fn note_blocks(&self, blocks: &mut SharedBlocks) {
        blocks.add(&self.pages);
        self.pages.iter().for_each(|page| blocks.add(&page.0[..]));
    }
}

impl std::fmt::Debug for PagedMemory {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} KB", self.pages.len() * PAGE_SIZE / 1024)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_parts_a_clone_from_its_original_by_one_page() {
        let original = PagedMemory::filled(3, 7);
        let mut clone = original.clone();
        assert_eq!([clone.write(0, 7), clone.write(0x2001, 8), clone.write(0x6000, 8)], [false, true, false]);
        assert_eq!([original.read(0x2001), clone.read(0x2001), clone.read(0x4001)], [Some(7), Some(8), Some(7)]);
        let shared = original.pages.iter().zip(&clone.pages).map(|(a, b)| Arc::ptr_eq(&a.0, &b.0));
        assert_eq!(shared.collect::<Vec<_>>(), [true, false, true]);
    }
}
