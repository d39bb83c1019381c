//! Disks as rows of sectors: D64, D71 and D81.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::chips::stored;

pub(crate) const SECTOR_SIZE: usize = 256;
pub(crate) type Sector = [u8; SECTOR_SIZE];

/// The error byte of a sector that reads well.
pub(crate) const NO_ERROR: u8 = 1;
/// A 1571 numbers the tracks of its second side from 36.
pub(crate) const TRACKS_PER_SIDE: u8 = 35;
const MOST_D64_TRACKS: u8 = 42;

/// A sector's place. Tracks count from 1 and sectors from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Block {
    pub track: u8,
    pub sector: u8,
}

impl Block {
    pub const fn new(track: u8, sector: u8) -> Self {
        Self { track, sector }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Geometry {
    D64 {
        tracks: u8,
    },
    D71,
    D81,
    /// A layout of our own, of about 16 MB, into which a host folder is read.
    Folder,
}

impl Geometry {
    pub fn tracks(self) -> u8 {
        match self {
            Self::D64 { tracks } => tracks,
            Self::D71 => 2 * TRACKS_PER_SIDE,
            Self::D81 => 80,
            Self::Folder => 255,
        }
    }

    /// None for a track that the disk lacks. A 1541 fits more on the longer outer tracks, in four zones.
    pub fn sectors_on(self, track: u8) -> usize {
        match (self, track) {
            _ if track == 0 || track > self.tracks() => 0,
            (Self::D64 { .. }, ..=17) => 21,
            (Self::D64 { .. }, ..=24) => 19,
            (Self::D64 { .. }, ..=30) => 18,
            (Self::D64 { .. }, _) => 17,
            (Self::D71, _) => Self::D64 { tracks: TRACKS_PER_SIDE }.sectors_on((track - 1) % TRACKS_PER_SIDE + 1),
            (Self::D81, _) => 40,
            (Self::Folder, _) => 256,
        }
    }

    pub fn contains(self, block: Block) -> bool {
        usize::from(block.sector) < self.sectors_on(block.track)
    }

    pub fn block_count(self) -> usize {
        (1..=self.tracks()).map(|track| self.sectors_on(track)).sum()
    }

    /// In the order of an image file.
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        (1..=self.tracks()).flat_map(move |track| {
            (0..=u8::MAX).take(self.sectors_on(track)).map(move |sector| Block { track, sector })
        })
    }

    pub fn is_possible(&self) -> bool {
        !matches!(self, Self::D64 { tracks } if !(TRACKS_PER_SIDE..=MOST_D64_TRACKS).contains(tracks))
    }
}

/// Clones share their tracks, and a write copies one track at most.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct DiskImage {
    geometry: Geometry,
    #[serde(with = "stored::runs")]
    tracks: Arc<Vec<Arc<Track>>>,
    has_error_bytes: bool,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Track {
    #[serde(with = "stored::bytes")]
    sectors: Vec<Sector>,
    #[serde(with = "stored::bytes")]
    error_bytes: Vec<u8>,
}

impl DiskImage {
    /// These files have no header, so only the size tells what they are.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let d64s = (TRACKS_PER_SIDE..=MOST_D64_TRACKS).map(|tracks| Geometry::D64 { tracks });
        let fits = |blocks: usize| [SECTOR_SIZE, SECTOR_SIZE + 1].iter().any(|size| size * blocks == bytes.len());
        let geometry = d64s.chain([Geometry::D71, Geometry::D81]).find(|geometry| fits(geometry.block_count()))?;
        let (sectors, error_bytes) = bytes.split_at(geometry.block_count() * SECTOR_SIZE);
        let has_error_bytes = !error_bytes.is_empty();
        let mut sectors = sectors.as_chunks().0.iter().copied();
        let mut error_bytes = error_bytes.iter().copied().chain(std::iter::repeat(NO_ERROR));
        let tracks = (1..=geometry.tracks()).map(|track| geometry.sectors_on(track)).map(|count| {
            let sectors = sectors.by_ref().take(count).collect();
            Arc::new(Track { sectors, error_bytes: error_bytes.by_ref().take(count).collect() })
        });
        Some(Self { geometry, tracks: Arc::new(tracks.collect()), has_error_bytes })
    }

    pub fn zeroed(geometry: Geometry) -> Self {
        let mut tracks: Vec<Arc<Track>> = Vec::new();
        for count in (1..=geometry.tracks()).map(|track| geometry.sectors_on(track)) {
            let alike = tracks.last().filter(|track| track.sectors.len() == count).cloned();
            let empty = || Track { sectors: vec![[0; SECTOR_SIZE]; count], error_bytes: vec![NO_ERROR; count] };
            tracks.push(alike.unwrap_or_else(|| Arc::new(empty())));
        }
        Self { geometry, tracks: Arc::new(tracks), has_error_bytes: false }
    }

    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub fn sector(&self, block: Block) -> Option<&Sector> {
        self.track(block).map(|track| &track.sectors[usize::from(block.sector)])
    }

    /// Does nothing if the disk has no such block.
    pub fn set_sector(&mut self, block: Block, data: &Sector) {
        if self.sector(block).is_some_and(|old| old != data) {
            self.track_mut(block).sectors[usize::from(block.sector)] = *data;
        }
    }

    /// What a 1541's job queue answers when it reads the block: 1 is fine, and 2 to 11 are errors 20 to 29.
    /// Some tools store 0 for fine.
    pub fn error_byte(&self, block: Block) -> u8 {
        self.track(block).map_or(NO_ERROR, |track| track.error_bytes[usize::from(block.sector)].max(NO_ERROR))
    }

    /// The first error makes the file grow by a table of them.
    pub fn set_error_byte(&mut self, block: Block, code: u8) {
        if self.geometry.contains(block) && self.error_byte(block) != code.max(NO_ERROR) {
            self.track_mut(block).error_bytes[usize::from(block.sector)] = code;
            self.has_error_bytes = true;
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut parts: Vec<&[u8]> = self.tracks.iter().map(|track| track.sectors.as_flattened()).collect();
        if self.has_error_bytes {
            parts.extend(self.tracks.iter().map(|track| track.error_bytes.as_slice()));
        }
        parts.concat()
    }

    fn track(&self, block: Block) -> Option<&Track> {
        self.geometry.contains(block).then(|| &*self.tracks[usize::from(block.track) - 1])
    }

    fn track_mut(&mut self, block: Block) -> &mut Track {
        Arc::make_mut(&mut Arc::make_mut(&mut self.tracks)[usize::from(block.track) - 1])
    }

    pub fn is_possible(&self) -> bool {
        let counts = (1..=self.geometry.tracks()).map(|track| [self.geometry.sectors_on(track); 2]);
        self.geometry.is_possible()
            && self.tracks.iter().map(|track| [track.sectors.len(), track.error_bytes.len()]).eq(counts)
    }

    pub fn note_blocks(&self, blocks: &mut crate::chips::stored::SharedBlocks) {
        self.tracks.iter().for_each(|track| blocks.add(&track.sectors));
    }
}

impl fmt::Debug for DiskImage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "DiskImage({:?}, CRC {:08X})", self.geometry, crc32fast::hash(&self.to_bytes()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_of_image_comes_back_unchanged() {
        let mut random = fastrand::Rng::with_seed(1);
        let sizes = [(174_848, 35), (175_531, 35), (196_608, 40), (197_376, 40), (205_312, 42), (206_114, 42)];
        for (size, tracks) in sizes.into_iter().chain([(349_696, 70), (351_062, 70), (819_200, 80), (822_400, 80)]) {
            let mut bytes = vec![0; size];
            random.fill(&mut bytes);
            let image = DiskImage::parse(&bytes).unwrap();
            assert_eq!(image.geometry().tracks(), tracks);
            assert!(image.to_bytes() == bytes);
            assert_eq!(DiskImage::parse(&bytes[1..]), None);
        }
    }

    #[test]
    fn a_write_lands_at_its_offset_and_leaves_clones_alone() {
        let original = DiskImage::zeroed(Geometry::D64 { tracks: 35 });
        let mut changed = original.clone();
        changed.set_sector(Block::new(18, 0), &[7; 256]);
        changed.set_error_byte(Block::new(1, 2), 5);
        let bytes = changed.to_bytes();
        assert_eq!((bytes[0x164FF], bytes[0x16500], bytes[0x16600]), (0, 7, 0));
        assert_eq!(bytes[174_848..][..4], [1, 1, 5, 1]);
        assert!(original.to_bytes() == vec![0; 174_848]);
    }
}
