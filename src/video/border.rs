//! How much of the border is shown.

use serde::{Deserialize, Serialize};

use super::signal::Signal;
use crate::Frame;

/// For how many frames the border must have been plain before an automatic crop closes in.
const PATIENCE: u64 = 250;
/// The shares of the border that `Normal` shows, and that `Automatic` leaves around a picture with a plain one.
const NORMAL: f32 = 0.5;
const TIGHT: f32 = 0.125;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Border {
    #[default]
    Full,
    Normal,
    None,
    // As much as has anything in it. A doc comment here would give `--help` its long layout.
    #[serde(rename = "auto", alias = "automatic")]
    #[value(name = "auto")]
    Automatic,
}

/// Remembers what the border has lately held, so that an automatic crop does not jump about.
#[derive(Default)]
pub(super) struct Crop {
    share: f32,
    /// The number of the last frame that needed all of that share.
    needed_at: u64,
}

impl Crop {
    /// The part of the frame to show: left, top, width and height.
    pub fn of(&mut self, frame: &Frame, border: Border) -> [usize; 4] {
        let share = match border {
            Border::Full => 1.0,
            Border::Normal => NORMAL,
            Border::None => 0.0,
            Border::Automatic => {
                let needed = [TIGHT, NORMAL].into_iter().find(|&share| is_plain_outside(frame, part(frame, share)));
                let needed = needed.unwrap_or(1.0);
                if needed >= self.share || frame.number().abs_diff(self.needed_at) > PATIENCE {
                    *self = Self { share: needed, needed_at: frame.number() };
                }
                self.share
            }
        };
        part(frame, share)
    }
}

fn part(frame: &Frame, share: f32) -> [usize; 4] {
    let [left, top, width, height] = Signal::of(frame).window;
    let cut = |border: usize| (border as f32 * (1.0 - share)).round() as usize;
    let [left, top, right, bottom] =
        [left, top, frame.width().saturating_sub(left + width), frame.height().saturating_sub(top + height)].map(cut);
    [left, top, frame.width() - left - right, frame.height() - top - bottom]
}

fn is_plain_outside(frame: &Frame, [left, top, width, height]: [usize; 4]) -> bool {
    let is_plain = |pixels: &[u8]| pixels.iter().all(|&pixel| pixel == frame.pixels()[0]);
    frame.pixels().chunks(frame.width()).enumerate().all(|(y, row)| match (top..top + height).contains(&y) {
        true => is_plain(&row[..left]) && is_plain(&row[left + width..]),
        false => is_plain(row),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::tests::pal_frame;

    #[test]
    fn an_automatic_crop_opens_at_once_and_closes_after_a_while() {
        let mut crop = Crop::default();
        let plain = pal_frame(|x, y| u8::from((32..352).contains(&x) && (35..235).contains(&y)));
        assert_eq!(crop.of(&plain, Border::None), [32, 35, 320, 200]);
        assert_eq!(crop.of(&plain, Border::Automatic), [28, 31, 328, 209]);
        let score_below = pal_frame(|x, y| u8::from((x, y) == (100, 245)));
        assert_eq!(crop.of(&score_below, Border::Automatic), crop.of(&plain, Border::Normal));
        assert_eq!(crop.of(&pal_frame(|_, y| y as u8 % 2), Border::Automatic), [0, 0, 384, 272]);
        assert_eq!(crop.of(&Frame { number: PATIENCE, ..plain.clone() }, Border::Automatic)[2], 384);
        assert_eq!(crop.of(&Frame { number: PATIENCE + 1, ..plain }, Border::Automatic)[2], 328);
    }
}
