//! A finished picture.

use serde::{Deserialize, Serialize};

use crate::chips::vic::{self, VicModel};
use crate::chips::vicii::{self, ViciiRevision, VideoStandard};
use crate::chips::{stored, ted};
use crate::formats::snapshot::{Sections, SnapshotError};

/// What made a picture, which decides the signal that its colour numbers stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VideoChip {
    Vicii(VideoStandard, ViciiRevision),
    Vic(VicModel),
    Ted(ted::Standard),
}

impl VideoChip {
    /// What a thumbnail shows of a PAL frame: left, top, width and height. It is the screen without its border, or with
    /// some where programs move the screen about.
    pub fn thumbnail_area(self) -> [usize; 4] {
        match self {
            Self::Vicii(..) => [32, 35, 320, 200],
            Self::Vic(_) => [12, 24, 208, 232],
            Self::Ted(_) => [32, 40, 320, 200],
        }
    }

    /// Each colour number as sRGB, as a flat field decodes. There are up to 128.
    pub fn palette(self) -> &'static [[u8; 3]] {
        match self {
            Self::Vicii(..) => &vicii::PALETTE,
            Self::Vic(_) => &vic::PALETTE,
            Self::Ted(_) => &ted::PALETTE,
        }
    }
}

/// One picture, as the video chip's colour numbers, row by row, with the border.
///
/// Its size and its palette depend on the computer and the television system.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) pixels: Vec<u8>,
    pub(crate) number: u64,
    pub(crate) pixel_aspect: f32,
    pub(crate) chip: VideoChip,
    /// The second field of an interlaced picture, whose lines fall between those of the first.
    pub(crate) is_half_a_line_down: bool,
}

impl Frame {
    /// The picture before the first.
    pub(crate) fn black(chip: VideoChip, (width, height): (usize, usize), pixel_aspect: f32) -> Self {
        let pixels = vec![0; width * height];
        Self { width, height, pixels, number: 0, pixel_aspect, chip, is_half_a_line_down: false }
    }

    /// Pixels in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Rows in the picture.
    pub fn height(&self) -> usize {
        self.height
    }

    /// One colour number a pixel, from the top left.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// How many frames the machine had finished, with this one.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// A pixel's width on a television, divided by its height.
    pub fn pixel_aspect(&self) -> f32 {
        self.pixel_aspect
    }

    /// The red, green and blue of each colour number, as sRGB.
    pub fn palette(&self) -> &[[u8; 3]] {
        self.chip.palette()
    }

    /// An indexed PNG, whose indices are the colour numbers.
    pub(crate) fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette().as_flattened());
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// The last complete frame, as a snapshot has it. It can be shown with no machine.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Picture {
    pub width: usize,
    #[serde(with = "stored::bytes")]
    pub pixels: Vec<u8>,
    #[serde(default = "Picture::vicii_palette")]
    pub palette: Vec<[u8; 3]>,
    /// How many times a pixel is to be repeated to be about square.
    #[serde(default)]
    pub repeats: u8,
}

impl Picture {
    pub const SECTION: &str = "picture";

    pub fn of(frame: &Frame) -> Self {
        let repeats = (frame.pixel_aspect.round() as u8).saturating_sub(1);
        Self { width: frame.width, pixels: frame.pixels.clone(), palette: frame.palette().into(), repeats }
    }

    /// Puts the stored pixels into a new machine's frame.
    pub(super) fn restore(sections: &mut Sections, frame: &mut Frame) -> Result<(), SnapshotError> {
        let is_colour = |&number: &u8| usize::from(number) < frame.palette().len();
        let fits = |it: &mut Self| it.pixels.len() == frame.pixels.len() && it.pixels.iter().all(is_colour);
        frame.pixels = sections.resume(Self::SECTION, fits)?.pixels;
        Ok(())
    }

    /// Its width in square pixels, and their red, green and blue.
    pub fn to_rgb(&self) -> (usize, Vec<u8>) {
        let copies = 1 + usize::from(self.repeats.min(1));
        let colour = |&number: &u8| self.palette.get(usize::from(number)).copied().unwrap_or_default();
        let pixels = self.pixels.iter().flat_map(|number| std::iter::repeat_n(colour(number), copies));
        (self.width * copies, pixels.flatten().collect())
    }

    fn vicii_palette() -> Vec<[u8; 3]> {
        vicii::PALETTE.into()
    }
}
