//! The past to the very cycle, for the debugger.

use super::History;
use crate::Emulator;
use crate::chips::Cycle;
use crate::machines::Stop;

/// Runs a copy of the machine like [`Emulator::run_until`].
pub(in crate::emulator) type Run<'a> = dyn FnMut(&mut Emulator, Cycle) -> Stop + 'a;

/// A place in the history, and the machine as it was there.
struct Moment {
    emulator: Emulator,
    stretch: usize,
    /// How many of the stretch's frames have begun.
    frames: usize,
    is_within_frame: bool,
}

impl History {
    /// The first cycle from which the machine has come to `now` without a jump in time.
    pub fn earliest(&self, now: Cycle) -> Cycle {
        let first = self.stretches.get(self.first_unbroken()).filter(|_| self.end == now);
        first.map_or(now, |stretch| stretch.start.now())
    }

    /// Has `run` play the cycles after `start`, up to `end`. It is called for each frame, or part of one.
    pub fn play_again(&self, start: Cycle, end: Cycle, run: &mut Run) {
        if start < end {
            self.play(start, end, run);
        }
    }

    /// Forgets all after a cycle, and gives the machine as it was then, which the next frame is to follow from.
    pub fn cut_at(&mut self, cycle: Cycle) -> Option<Emulator> {
        let Moment { emulator, stretch, frames, is_within_frame } =
            self.play(cycle, cycle, &mut Emulator::run_until)?;
        self.stretches.truncate(stretch + 1);
        self.stretches[stretch].inputs.truncate(frames.max(1));
        (self.end, self.is_within_frame, self.is_broken_off) = (cycle, is_within_frame, false);
        Some(emulator)
    }

    fn first_unbroken(&self) -> usize {
        self.stretches.iter().rposition(|stretch| !stretch.follows_on).unwrap_or(0)
    }

    fn play(&self, start: Cycle, end: Cycle, run: &mut Run) -> Option<Moment> {
        let places = self.first_unbroken()..self.stretches.len();
        let mut stretch = places.clone().rfind(|&place| self.stretches[place].start.now() <= start)?;
        loop {
            let next_start = self.stretches.get(stretch + 1).map(|next| next.start.now()).filter(|&next| next <= end);
            let limit = next_start.unwrap_or(end);
            let mut emulator = self.stretches[stretch].start.clone();
            if emulator.frame().pixels().is_empty() {
                // Between two frames, the one in progress is still the last one.
                *emulator.machine.frame_mut() = emulator.frame_in_progress();
            }
            let (mut frames, mut stop) = (0, Stop::Limit);
            for input in &self.stretches[stretch].inputs {
                if emulator.now() >= limit {
                    break;
                }
                emulator.machine.set_controls(input);
                frames += 1;
                stop = if emulator.now() < start { emulator.run_until(start) } else { Stop::Limit };
                if stop == Stop::Limit && emulator.now() < limit {
                    stop = run(&mut emulator, limit);
                }
            }
            if next_start.is_none() {
                return Some(Moment { emulator, stretch, frames, is_within_frame: stop == Stop::Limit });
            }
            stretch += 1;
        }
    }
}
