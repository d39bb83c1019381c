//! A disk that can go into a drive, and the file that it becomes when it has been written to.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::dos::{JobError, Medium};
use crate::formats::disk_image::{Block, DiskImage, Geometry, NO_ERROR, SECTOR_SIZE, Sector, TRACKS_PER_SIDE};
use crate::formats::gcr::fault;
use crate::formats::surface::{self, HALF_TRACKS, Reversal, Surface, Track};
use crate::formats::{g64, p64};

const DIRECTORY_TRACK: u8 = 18;

/// Copies share the data.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Disk {
    pub recording: Recording,
    pub is_write_protected: bool,
    /// Counts the writes.
    #[serde(skip)]
    pub revision: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Recording {
    /// For a 1541.
    Floppy(Floppy),
    /// For the fast drive.
    Sectors(DiskImage),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Floppy {
    surface: Surface,
    origin: Origin,
    /// One bit for each half track.
    written: u128,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Origin {
    D64(DiskImage),
    G64,
    P64,
}

impl Disk {
    pub fn of_image(image: DiskImage) -> Self {
        match image.geometry() {
            Geometry::D64 { .. } => Self::of_surface(Surface::of_sectors(&image), Origin::D64(image)),
            _ => Self { recording: Recording::Sectors(image), is_write_protected: false, revision: 0 },
        }
    }

    pub fn of_bits(surface: Surface) -> Self {
        Self::of_surface(surface, Origin::G64)
    }

    pub fn of_flux(image: &p64::FluxImage) -> Self {
        Self { is_write_protected: image.is_write_protected, ..Self::of_surface(Surface::of_flux(image), Origin::P64) }
    }

    fn of_surface(surface: Surface, origin: Origin) -> Self {
        let recording = Recording::Floppy(Floppy { surface, origin, written: 0 });
        Self { recording, is_write_protected: false, revision: 0 }
    }

    pub fn surface(&self) -> Option<&Surface> {
        match &self.recording {
            Recording::Floppy(floppy) => Some(&floppy.surface),
            Recording::Sectors(_) => None,
        }
    }

    /// Replaces the flux between two angles of a half track.
    pub fn record(&mut self, half_track: usize, angles: Range<u32>, reversals: &[Reversal]) {
        let Recording::Floppy(floppy) = &mut self.recording else { return };
        let Some(track) = floppy.surface.get_mut(half_track).filter(|_| !self.is_write_protected) else { return };
        let mut flux = std::mem::take(track).flux();
        let [start, end] = [angles.start, angles.end].map(|angle| flux.partition_point(|at| at.angle() < angle));
        Arc::make_mut(&mut flux).splice(start..end, reversals.iter().copied());
        *track = Track::Flux(flux);
        floppy.written |= 1 << half_track;
        self.revision += 1;
    }

    /// The extension and the contents of its file. A D64 that has been given tracks which it cannot hold is a G64.
    pub fn to_file(&self) -> (&'static str, Vec<u8>) {
        let floppy = match &self.recording {
            Recording::Sectors(image) if image.geometry() == Geometry::D71 => return ("d71", image.to_bytes()),
            Recording::Sectors(image) => return ("d81", image.to_bytes()),
            Recording::Floppy(floppy) => floppy,
        };
        match &floppy.origin {
            Origin::D64(original) if let Some(image) = floppy.written_over(original) => ("d64", image.to_bytes()),
            Origin::P64 => ("p64", p64::to_bytes(&floppy.surface.to_flux())),
            _ => ("g64", g64::to_bytes(&floppy.surface)),
        }
    }

    /// Lets `look` read the disk's sectors at once, with no drive.
    pub fn inspect<T>(&self, look: impl FnOnce(&mut dyn Medium) -> T) -> T {
        match &self.recording {
            Recording::Sectors(image) => look(&mut image.clone()),
            Recording::Floppy(floppy) => {
                let id = floppy.surface.scan(DIRECTORY_TRACK).id().unwrap_or_default();
                look(&mut SurfaceReader { surface: &floppy.surface, id })
            }
        }
    }

    pub fn is_possible(&self) -> bool {
        match &self.recording {
            Recording::Sectors(image) => image.is_possible(),
            Recording::Floppy(Floppy { surface, origin: Origin::D64(image), .. }) => {
                surface.is_possible() && image.is_possible() && matches!(image.geometry(), Geometry::D64 { .. })
            }
            Recording::Floppy(floppy) => floppy.surface.is_possible(),
        }
    }

    pub fn note_blocks(&self, blocks: &mut crate::chips::stored::SharedBlocks) {
        match &self.recording {
            Recording::Sectors(image) => image.note_blocks(blocks),
            Recording::Floppy(floppy) => floppy.surface.note_blocks(blocks),
        }
    }
}

#[cfg(feature = "desktop")]
impl Disk {
    /// Lets `change` work on the disk's sectors at once, with no drive. If it fails, nothing is changed.
    pub fn edit<E>(&mut self, change: impl FnOnce(&mut dyn Medium) -> Result<(), E>) -> Result<(), E> {
        match &mut self.recording {
            Recording::Sectors(image) => {
                let mut edited = image.clone();
                change(&mut edited)?;
                *image = edited;
            }
            Recording::Floppy(floppy) => floppy.edit(change)?,
        }
        self.revision += 1;
        Ok(())
    }
}

impl Floppy {
    /// A track with a changed sector is laid anew, as a drive would format it.
    #[cfg(feature = "desktop")]
    fn edit<E>(&mut self, change: impl FnOnce(&mut dyn Medium) -> Result<(), E>) -> Result<(), E> {
        let geometry = Geometry::D64 { tracks: TRACKS_PER_SIDE };
        let id = self.surface.scan(DIRECTORY_TRACK).id().unwrap_or_default();
        let scans: Vec<_> = (1..=geometry.tracks()).map(|track| self.surface.scan(track)).collect();
        let mut before = DiskImage::zeroed(geometry);
        for block in geometry.blocks() {
            let mut data = [0; SECTOR_SIZE];
            let result = scans[usize::from(block.track - 1)].read(block, id, &mut data);
            before.set_sector(block, &data);
            before.set_error_byte(block, result);
        }
        let mut after = before.clone();
        change(&mut after)?;
        let mut tracks: Vec<_> = geometry
            .blocks()
            .filter(|&block| before.sector(block) != after.sector(block))
            .map(|block| block.track)
            .collect();
        tracks.dedup();
        for track in tracks {
            self.surface.lay_track(&after, track, id);
            self.written |= 1 << surface::half_track_of(track);
        }
        Ok(())
    }

    /// `None` if a written track has sectors missing or damaged that were not so before.
    fn written_over(&self, original: &DiskImage) -> Option<DiskImage> {
        let written = || (0..HALF_TRACKS).filter(|half_track| self.written >> half_track & 1 != 0);
        if written().any(|half_track| half_track % 2 == 1) {
            return None;
        }
        let tracks = written().map(surface::track_at).fold(original.geometry().tracks(), u8::max);
        let geometry = Geometry::D64 { tracks };
        let id = self.surface.scan(DIRECTORY_TRACK).id().unwrap_or(surface::id_of(original));
        let mut image = DiskImage::zeroed(geometry);
        for track in 1..=tracks {
            let scan = (self.written >> surface::half_track_of(track) & 1 != 0).then(|| self.surface.scan(track));
            for block in (0..geometry.sectors_on(track)).map(|sector| Block::new(track, sector as u8)) {
                let mut data = original.sector(block).copied().unwrap_or([0; SECTOR_SIZE]);
                let before = original.sector(block).map_or(fault::NO_SYNC, |_| original.error_byte(block));
                let after = scan.as_ref().map_or(before, |scan| scan.read(block, id, &mut data));
                let is_as_before = before != NO_ERROR && original.geometry().contains(block);
                if scan.is_some() && after != NO_ERROR && !is_as_before {
                    return None;
                }
                image.set_sector(block, &data);
                image.set_error_byte(block, if after == NO_ERROR { after } else { before });
            }
        }
        Some(image)
    }
}

/// Reads sectors straight off a surface, with the faults that a drive would meet.
pub(crate) struct SurfaceReader<'a> {
    pub surface: &'a Surface,
    /// What the headers must hold.
    pub id: [u8; 2],
}

impl Medium for SurfaceReader<'_> {
    fn geometry(&self) -> Geometry {
        Geometry::D64 { tracks: TRACKS_PER_SIDE }
    }

    fn read(&mut self, block: Block, _buffer: u8, into: &mut Sector) -> Result<(), JobError> {
        match self.surface.scan(block.track).read(block, self.id, into) {
            NO_ERROR => Ok(()),
            fault => Err(JobError(fault)),
        }
    }

    fn write(&mut self, _: Block, _buffer: u8, _: &Sector) -> Result<(), JobError> {
        Err(JobError(fault::WRITE_PROTECTED))
    }

    fn log_in(&mut self) -> Result<[u8; 2], JobError> {
        self.id = self.surface.scan(DIRECTORY_TRACK).id().map_err(JobError)?;
        Ok(self.id)
    }

    fn format(&mut self, _: [u8; 2]) -> Result<(), JobError> {
        Err(JobError(fault::WRITE_PROTECTED))
    }
}
