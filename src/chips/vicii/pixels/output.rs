//! The last stage: the border covers what the sequencers drew, and inks become colour numbers.

use serde::{Deserialize, Serialize};

use super::InkLine;
use super::ink::Ink;
use super::vector;
use crate::chips::stored;
use crate::chips::vicii::model::{Dot, PICTURE_LEFT, PICTURE_WIDTH, Raster};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Output {
    #[serde(with = "stored::bytes")]
    pub picture: Vec<u8>,
    /// The line is in the picture up to here.
    drawn: Dot,
    /// The dots of this line in which the main border flip-flop is clear, as far as is known yet.
    open_from: Dot,
    open_until: Dot,
    #[serde(skip, default = "unmixed_inks")]
    colour_of_ink: [u8; 256],
}

impl Output {
    pub fn new(raster: &Raster) -> Self {
        let mut output = Self {
            picture: vec![0; PICTURE_WIDTH * usize::from(raster.picture_height)],
            drawn: 0,
            open_from: Dot::MAX,
            open_until: Dot::MAX,
            colour_of_ink: unmixed_inks(),
        };
        for colour in 0..16 {
            output.set_colour(Ink::fixed(colour), colour);
        }
        output
    }

    pub fn set_colour(&mut self, ink: Ink, colour: u8) {
        self.colour_of_ink[usize::from(ink.0)] = colour;
        self.colour_of_ink[usize::from(ink.in_foreground().0)] = colour;
    }

    pub fn open_border_at(&mut self, dot: Dot) {
        self.open_from = self.open_from.min(dot);
    }

    pub fn close_border_at(&mut self, dot: Dot) {
        self.open_until = self.open_until.min(dot);
    }

    /// A border that was not closed stays open into the next line.
    pub fn start_line(&mut self) {
        let still_open = self.open_from != Dot::MAX && self.open_until == Dot::MAX;
        self.open_from = if still_open { 0 } else { Dot::MAX };
        self.open_until = Dot::MAX;
        self.drawn = 0;
    }

    pub fn draw_until(&mut self, end: Dot, inks: &InkLine, row: Option<usize>, hides_border: bool) {
        let start = self.drawn.max(PICTURE_LEFT);
        self.drawn = self.drawn.max(end);
        let end = end.min(PICTURE_LEFT + PICTURE_WIDTH);
        let Some(row) = row.filter(|_| start < end) else { return };

        let open_from = if hides_border { start } else { self.open_from.clamp(start, end) };
        let open_until = if hides_border { end } else { self.open_until.clamp(open_from, end) };
        let run = &mut self.picture[row * PICTURE_WIDTH + start - PICTURE_LEFT..][..end - start];
        run.fill(self.colour_of_ink[usize::from(Ink::BORDER.0)]);
        let (run, inks) = (&mut run[open_from - start..], &inks[open_from..open_until]);
        let registers = std::array::from_fn(|register| self.colour_of_ink[usize::from(Ink::REGISTER) + register]);
        let done = vector::colour_inks(registers, inks, run);
        for (pixel, ink) in run[done..].iter_mut().zip(&inks[done..]) {
            *pixel = self.colour_of_ink[usize::from(ink.0)];
        }
    }

    pub fn resume(&mut self, fresh: &Self, colours: &[u8]) -> bool {
        self.colour_of_ink = fresh.colour_of_ink;
        (0..).zip(colours).for_each(|(register, colour)| self.set_colour(Ink::of_register(register), colour & 0x0F));
        self.picture.len() == fresh.picture.len() && self.picture.iter().all(|&colour| colour < 16)
    }
}

fn unmixed_inks() -> [u8; 256] {
    [0; _]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::VideoStandard;

    #[test]
    fn a_long_run_is_coloured_as_its_single_dots_are() {
        let mut whole = Output::new(&Raster::of(VideoStandard::Pal));
        (0..15).for_each(|register| whole.set_colour(Ink::of_register(register), 15 - register));
        let (mut by_dots, inks) = (whole.clone(), std::array::from_fn(|dot| Ink((dot * 7 % 64) as u8)));
        whole.draw_until(inks.len(), &inks, Some(0), true);
        (0..inks.len()).for_each(|end| by_dots.draw_until(end, &inks, Some(0), true));
        assert!(whole.picture == by_dots.picture && whole.picture.contains(&15));
    }
}
