//! The pixel pipeline, which runs behind the bus half and catches up only when it must.
//!
//! ```text
//! graphics ──> inks ──> sprites, priority, collisions ──> inks ──> border, colour registers ──> picture
//! ```
//!
//! A register write becomes a [`Change`] at an exact dot. Between two changes nothing varies, so each stage draws
//! the whole run at once: usually a whole line.

mod change;
mod graphics;
mod ink;
mod output;
mod sprites;
mod vector;

pub(super) use change::Change;
pub(super) use graphics::Cell;
pub(super) use sprites::Collision;

use serde::{Deserialize, Serialize};

use super::ViciiRevision;
use super::model::{DOTS_PER_CYCLE, Dot, MOST_DOTS_PER_LINE, Raster};
use crate::chips::stored;
use change::SHORTEST_DELAY;
use graphics::Graphics;
use ink::Ink;
use output::Output;
use sprites::Sprites;

/// Changes wait for at most three cycles, and the most that one write makes is a move of all eight sprites.
const MOST_WAITING_CHANGES: usize = 32;

type InkLine = [Ink; MOST_DOTS_PER_LINE];

/// What a live view has taken out of the picture.
#[derive(Clone, Copy, Default)]
pub(super) struct Hidden {
    pub graphics: bool,
    pub border: bool,
    pub sprites: u8,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Pixels {
    #[serde(skip)]
    hidden: Hidden,
    #[serde(skip)]
    raster: Raster,
    #[serde(skip)]
    revision: ViciiRevision,
    /// The sequencers have filled `inks` up to here.
    sequenced: Dot,
    #[serde(with = "stored::list")]
    inks: InkLine,
    /// In order of their dots, the earliest last.
    waiting: [(Dot, Change); MOST_WAITING_CHANGES],
    waiting_count: usize,
    graphics: Graphics,
    sprites: Sprites,
    output: Output,
}

impl Pixels {
    pub fn new(raster: Raster, revision: ViciiRevision) -> Self {
        Self {
            hidden: Hidden::default(),
            raster,
            revision,
            sequenced: 0,
            inks: [Ink::BLACK; MOST_DOTS_PER_LINE],
            waiting: [(0, Change::XScroll(0)); MOST_WAITING_CHANGES],
            waiting_count: 0,
            graphics: Graphics::default(),
            sprites: Sprites::new(&raster),
            output: Output::new(&raster),
        }
    }

    pub fn cell(&self, column: usize) -> Cell {
        self.graphics.cells[column]
    }

    #[inline(always)]
    pub fn set_cell(&mut self, column: usize, cell: Cell) {
        self.graphics.cells[column] = cell;
    }

    /// The three bytes that a sprite's shift register takes at the end of its fetch.
    pub fn sprite_row(&self, sprite: usize) -> [u8; 3] {
        self.sprites.rows[sprite]
    }

    #[inline(always)]
    pub fn sprite_row_mut(&mut self, sprite: usize) -> &mut [u8; 3] {
        &mut self.sprites.rows[sprite]
    }

    pub fn open_border_at(&mut self, dot: Dot) {
        self.output.open_border_at(dot);
    }

    pub fn close_border_at(&mut self, dot: Dot) {
        self.output.close_border_at(dot);
    }

    pub fn picture(&self) -> &[u8] {
        &self.output.picture
    }

    pub fn hide(&mut self, hidden: Hidden) {
        self.hidden = hidden;
    }

    pub fn apply_waiting_changes(&mut self) {
        while self.waiting_count > 0 {
            self.waiting_count -= 1;
            self.apply(self.waiting[self.waiting_count].1);
        }
    }

    /// Notes a change that the present cycle makes.
    pub fn schedule(&mut self, cycle: u8, change: Change) {
        self.catch_up(cycle);
        let dot = dot_in(cycle, change.delay(self.revision, self.graphics.mode));
        let mut place = self.waiting_count;
        while place > 0 && self.waiting[place - 1].0 <= dot {
            self.waiting[place] = self.waiting[place - 1];
            place -= 1;
        }
        self.waiting[place] = (dot, change);
        self.waiting_count += 1;
    }

    /// Writes one of the colour registers, counted from the border's.
    pub fn set_colour(&mut self, cycle: u8, line: u16, register: u8, colour: u8) {
        let dot = dot_in(cycle, SHORTEST_DELAY);
        let ink = Ink::of_register(register);
        // The register is unreadable for one pixel while it is written. The HMOS chips show light grey there.
        self.draw_until(line, dot);
        if self.revision == ViciiRevision::New {
            self.output.set_colour(ink, ink::LIGHT_GREY);
        }
        self.draw_until(line, dot + 1);
        self.output.set_colour(ink, colour);
    }

    /// Runs the sequencers as far as no later write can reach back, which is as far as this cycle sees collisions.
    pub fn catch_up(&mut self, cycle: u8) {
        self.sequence_until(dot_in(cycle, SHORTEST_DELAY));
    }

    /// The same, one dot at a time.
    #[cfg(test)]
    pub fn step_dots(&mut self, cycle: u8) {
        for dot in self.sequenced..=dot_in(cycle, SHORTEST_DELAY) {
            self.sequence_until(dot);
        }
    }

    pub fn collisions(&self, kind: Collision) -> u8 {
        self.sprites.collisions(kind)
    }

    pub fn take_collision_interrupts(&mut self) -> u8 {
        std::mem::take(&mut self.sprites.interrupts)
    }

    /// False only if no sprite pixel can appear before the next change is scheduled.
    pub fn may_show_sprites(&self) -> bool {
        self.sprites.are_busy() || self.waiting_count != 0
    }

    pub fn finish_line(&mut self, line: u16) {
        let end = self.raster.dots_per_line();
        self.draw_until(line, end);
        self.sequenced = 0;
        for (dot, _) in &mut self.waiting[..self.waiting_count] {
            *dot -= end;
        }
        self.output.start_line();
    }

    fn draw_until(&mut self, line: u16, end: Dot) {
        self.sequence_until(end);
        self.output.draw_until(end, &self.inks, self.raster.picture_row(line), self.hidden.border);
    }

    fn sequence_until(&mut self, end: Dot) {
        let end = end.min(self.raster.dots_per_line());
        while let Some(&(dot, change)) = self.waiting[..self.waiting_count].last().filter(|(dot, _)| *dot <= end) {
            self.waiting_count -= 1;
            self.sequence_run(dot);
            self.apply(change);
        }
        self.sequence_run(end);
    }

    fn sequence_run(&mut self, end: Dot) {
        if self.sequenced < end {
            self.graphics.draw(self.sequenced..end, &mut self.inks);
            if self.hidden.graphics {
                self.inks[self.sequenced..end].iter_mut().for_each(|ink| *ink = ink.painted(Ink::background(0)));
            }
            self.sprites.draw(self.sequenced..end, &mut self.inks, self.hidden);
            self.sequenced = end;
        }
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::XScroll(dots) => self.graphics.x_scroll = dots,
            Change::Bitmap(on) => self.graphics.mode.bitmap = on,
            Change::ExtendedColour(on) => self.graphics.mode.extended_colour = on,
            Change::MulticolourInks(on) => self.graphics.mode.multicolour_inks = on,
            Change::MulticolourPairs(on) => self.graphics.set_multicolour_pairs(on),
            Change::GraphicsBlanked(on) => self.graphics.blanked = on,
            Change::SpriteX(sprite, x) => self.sprites.set_start(sprite.into(), self.raster.dots_at(x.into())),
            Change::SpritesDisplayed(mask) => self.sprites.displayed = mask,
            Change::SpritesBehind(mask) => self.sprites.behind = mask,
            Change::SpritesMulticolour(mask) => self.sprites.set_multicolour(mask, self.revision),
            Change::SpritesExpanded(mask) => self.sprites.expanded = mask,
            Change::ClearCollisions(kind) => self.sprites.clear_collisions(kind),
        }
    }

    pub fn resume(&mut self, fresh: &Self, cycle: u8, colours: &[u8]) -> bool {
        /// What one write can add.
        const ROOM: usize = 8;
        (self.raster, self.revision) = (fresh.raster, fresh.revision);
        self.sprites.resume(&fresh.sprites);
        let Some(waiting) = self.waiting[..MOST_WAITING_CHANGES - ROOM].get(..self.waiting_count) else { return false };
        waiting.is_sorted_by(|later, earlier| later.0 >= earlier.0)
            && waiting.iter().all(|&(dot, change)| dot < dot_in(cycle + 1, 0) && change.is_possible())
            && waiting.iter().filter(|&&(dot, _)| dot > dot_in(cycle, 0)).count() <= ROOM
            && self.graphics.is_possible()
            && self.output.resume(&fresh.output, colours)
    }
}

/// The dot that lies `delay` after the middle of a cycle.
fn dot_in(cycle: u8, delay: isize) -> Dot {
    (usize::from(cycle) * DOTS_PER_CYCLE).saturating_add_signed(delay)
}
