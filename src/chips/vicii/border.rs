//! The border's flip-flops. Each comparison is for equality, so a program that moves an edge just as the beam
//! passes keeps the border open.

use serde::{Deserialize, Serialize};

use super::Vicii;
use super::model::{Dot, WINDOW_LEFT, WINDOW_RIGHT};
use super::pixels::Change;
use super::schedule::duty;

const NARROW_LEFT: Dot = WINDOW_LEFT + 7;
const NARROW_RIGHT: Dot = WINDOW_RIGHT - 9;
/// The first line of the window and the first line below it, with 25 and with 24 rows.
const TALL_WINDOW: (u16, u16) = (51, 251);
const SHORT_WINDOW: (u16, u16) = (55, 247);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Border {
    /// The bottom line has been reached. The vertical flip-flop follows at the start of a line and at the left edge.
    below_window: bool,
    /// Keeps the main flip-flop from opening, and blanks the graphics.
    vertical: bool,
}

impl Default for Border {
    fn default() -> Self {
        Self { below_window: true, vertical: true }
    }
}

impl Border {
    #[inline]
    pub fn is_about_to_change(&self) -> bool {
        self.vertical != self.below_window
    }
}

impl Vicii {
    pub(super) fn compare_line_with_border(&mut self) {
        let control = self.registers.control;
        let (top, bottom) = if control.has_25_rows() { TALL_WINDOW } else { SHORT_WINDOW };
        if self.line == top && control.display_enabled() {
            self.border.below_window = false;
            self.update_vertical_border();
        }
        self.border.below_window |= self.line == bottom;
    }

    #[inline(always)]
    pub(super) fn run_border(&mut self, duties: u16) {
        let (open, left, close, right) = if self.registers.has_40_columns() {
            (duty::OPEN_WIDE_BORDER, WINDOW_LEFT, duty::CLOSE_WIDE_BORDER, WINDOW_RIGHT)
        } else {
            (duty::OPEN_NARROW_BORDER, NARROW_LEFT, duty::CLOSE_NARROW_BORDER, NARROW_RIGHT)
        };
        if duties & (duty::START_LINE | open) != 0 {
            self.update_vertical_border();
        }
        if duties & open != 0 && !self.border.vertical {
            self.pixels.open_border_at(left);
        }
        if duties & close != 0 {
            self.pixels.close_border_at(right);
        }
    }

    fn update_vertical_border(&mut self) {
        if self.border.is_about_to_change() {
            self.border.vertical = self.border.below_window;
            self.pixels.schedule(self.cycle, Change::GraphicsBlanked(self.border.vertical));
        }
    }
}
