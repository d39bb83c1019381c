//! The recent past, as a copy of the machine every half second and the input for each frame after it.
//!
//! Going back shows every frame: while one stretch's pictures are shown from last to first, the stretch before it is
//! played again, a frame at a time.

mod moments;

use std::collections::VecDeque;

use crate::chips::Cycle;
use crate::chips::stored::SharedBlocks;
use crate::machines::Stop;
use crate::machines::controls::Controls;
use crate::{Emulator, Frame};
pub(in crate::emulator) use moments::Run;

const STRETCH_FRAMES: usize = 25;
/// With two stretches' pictures, which rewinding needs, this makes 64 MB.
pub(super) const MOST_BYTES: usize = 56_000_000;
/// For a copy's small allocations, and the input.
const SMALL_PARTS: usize = 8_000;
/// After this many frames, rewinding goes twice as fast.
const SLOW_FRAMES: usize = 150;

struct Stretch {
    start: Emulator,
    /// Never empty.
    inputs: Vec<Controls>,
    /// The bytes that dropping it would free, once all before it have gone.
    size: usize,
    /// It starts in the cycle in which the one before ends.
    follows_on: bool,
}

#[derive(Default)]
pub(super) struct History {
    stretches: VecDeque<Stretch>,
    is_broken_off: bool,
    /// The last cycle that has been run, and whether that has left its frame unfinished.
    end: Cycle,
    is_within_frame: bool,
}

impl History {
    /// Notes the frame that the machine is about to run, and tells whether its input is new.
    pub fn record(&mut self, emulator: &Emulator) -> bool {
        let input = emulator.machine.controls();
        let is_new = self.stretches.back().and_then(|last| last.inputs.last()).is_some_and(|last| last != input);
        match self.stretches.back_mut() {
            Some(_) if !self.is_broken_off && self.is_within_frame && !is_new => {}
            Some(last) if !self.is_broken_off && !self.is_within_frame && last.inputs.len() < STRETCH_FRAMES => {
                last.inputs.push(input.clone())
            }
            _ => self.begin_stretch(emulator),
        }
        is_new
    }

    /// Notes where the run that followed [`Self::record`] has ended.
    pub fn note_stop(&mut self, now: Cycle, stop: Stop) {
        (self.end, self.is_within_frame) = (now, stop == Stop::Limit);
    }

    pub fn break_off(&mut self) {
        self.is_broken_off = true;
    }

    pub fn size(&self) -> usize {
        self.stretches.iter().map(|stretch| stretch.size).sum()
    }

    #[cfg(test)]
    pub fn frames(&self) -> usize {
        self.stretches.iter().map(|stretch| stretch.inputs.len()).sum()
    }

    /// Forgets the last frames, and gives the machine as it was before them. The very first frame stays.
    pub fn go_back(&mut self, frames: usize) -> Option<Emulator> {
        (0..frames).for_each(|_| self.drop_frame());
        let emulator = self.replay(0)?.finished().emulator;
        self.note_stop(emulator.now(), Stop::FrameComplete);
        Some(emulator)
    }

    fn drop_frame(&mut self) {
        let is_only_stretch = self.stretches.len() == 1;
        match self.stretches.back_mut() {
            Some(last) if last.inputs.len() > 1 => _ = last.inputs.pop(),
            _ if is_only_stretch => {}
            _ => _ = self.stretches.pop_back(),
        }
    }

    fn begin_stretch(&mut self, emulator: &Emulator) {
        let mut start = emulator.silent_copy();
        if !self.is_broken_off && !self.is_within_frame {
            start.machine.forget_frame();
        }
        let follows_on = start.now() == self.end;
        let blocks = blocks_of(&start);
        if let Some(last) = self.stretches.back_mut() {
            last.size = blocks_of(&last.start).size_without(&blocks) + SMALL_PARTS;
        }
        let (inputs, size) = (vec![start.machine.controls().clone()], blocks.size_without(&SharedBlocks::default()));
        self.stretches.push_back(Stretch { start, inputs, size, follows_on });
        self.is_broken_off = false;
        while self.size() > MOST_BYTES && self.stretches.len() > 2 {
            self.stretches.pop_front();
        }
    }

    fn replay(&self, from_end: usize) -> Option<Replay> {
        let Stretch { start, inputs, .. } = self.stretches.iter().nth_back(from_end)?;
        Some(Replay { emulator: start.clone(), inputs: inputs.clone().into_iter(), pictures: Vec::new() })
    }
}

fn blocks_of(emulator: &Emulator) -> SharedBlocks {
    let mut blocks = SharedBlocks::default();
    emulator.machine.note_blocks(&mut blocks);
    blocks
}

/// A stretch that is being played again.
struct Replay {
    emulator: Emulator,
    inputs: std::vec::IntoIter<Controls>,
    pictures: Vec<Frame>,
}

impl Replay {
    fn run(&mut self, frames: usize) {
        for input in self.inputs.by_ref().take(frames) {
            self.emulator.machine.set_controls(&input);
            self.emulator.run_frame();
            self.pictures.push(self.emulator.frame().clone());
        }
    }

    fn finished(mut self) -> Self {
        self.run(usize::MAX);
        self
    }
}

pub(super) struct Rewinding {
    /// One for each frame that is left of the last stretch.
    pictures: Vec<Frame>,
    earlier: Option<Replay>,
    frames_gone: usize,
}

impl Rewinding {
    pub fn of(history: &History) -> Self {
        let pictures = history.replay(0).map_or_else(Vec::new, |replay| replay.finished().pictures);
        Self { pictures, earlier: history.replay(1), frames_gone: 0 }
    }

    pub fn picture(&self) -> Option<&Frame> {
        self.pictures.last()
    }

    pub fn go_on(&mut self, history: &mut History) {
        for _ in 0..if self.frames_gone < SLOW_FRAMES { 1 } else { 2 } {
            self.drop_frame(history);
        }
    }

    /// The machine at the picture that is shown, unless that is still the present.
    pub fn arrive(self, history: &mut History) -> Option<Emulator> {
        drop((self.pictures, self.earlier));
        if self.frames_gone > 0 { history.go_back(0) } else { None }
    }

    fn drop_frame(&mut self, history: &mut History) {
        if let Some(earlier) = &mut self.earlier {
            earlier.run(earlier.inputs.len().div_ceil(self.pictures.len()));
        }
        history.drop_frame();
        if self.pictures.len() > 1 {
            self.pictures.pop();
        } else if let Some(earlier) = self.earlier.take() {
            (self.pictures, self.earlier) = (earlier.pictures, history.replay(1));
        }
        self.frames_gone += 1;
    }
}
