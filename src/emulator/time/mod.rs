//! Time travel in the window. The emulation thread lets the [`TimeMachine`] run each frame, and shows it each command.

pub(crate) mod archive;
mod history;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::keeper::Keeper;
use super::shelf::Slot;
use super::snapshot::{Snapshot, Title};
use super::thread::Command;
use crate::chips::Cycle;
use crate::machines::controls::Controls;
use crate::store::snapshots::Place;
use crate::{Emulator, Frame};
use archive::{Archive, Job, News};
use history::{History, Rewinding, Run};

pub(crate) const MOST_FRAMES_AHEAD: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TimeSettings {
    /// How many frames the picture is ahead of the machine.
    pub run_ahead: u8,
    pub on_opening: Reopening,
}

impl Default for TimeSettings {
    fn default() -> Self {
        Self { run_ahead: 0, on_opening: Reopening::Ask }
    }
}

/// What becomes of a title that has been left before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reopening {
    Ask,
    Continue,
    Afresh,
}

pub(crate) enum Request {
    /// Until this has come, nothing is stored or reported.
    Connect(Archive),
    UseSettings(TimeSettings),
    Save(u8),
    UndoSave(Place),
    /// Has a snapshot read. It comes back as [`News::Read`].
    Fetch(Place),
    Load(Box<Snapshot>),
    UndoLoad,
    Rewind(bool),
    StepForward,
    /// By this many frames, at once.
    GoBack(usize),
}

#[derive(Default)]
pub(crate) struct TimeMachine {
    settings: TimeSettings,
    archive: Option<Archive>,
    history: History,
    /// Meanwhile, the machine itself stays in the present.
    rewinding: Option<Rewinding>,
    /// A copy that runs ahead with the present input. Nothing but its picture is ever taken from it.
    ahead: Option<Emulator>,
    before_load: Option<Emulator>,
    /// Whether the user has done anything with the title. Merely opening it must not replace the place where it was left.
    has_played: bool,
    /// While something is being opened: the keys that the user holds, in place of any that a snapshot brings.
    opening: Option<Controls>,
    /// The title whose snapshots were listed last.
    listed: Option<Title>,
}

impl TimeMachine {
    pub fn is_rewinding(&self) -> bool {
        self.rewinding.is_some()
    }

    /// What the user is to see.
    pub fn picture<'a>(&'a self, emulator: &'a Emulator) -> &'a Frame {
        let past = self.rewinding.as_ref().and_then(Rewinding::picture);
        past.unwrap_or_else(|| self.ahead.as_ref().unwrap_or(emulator).frame())
    }

    /// Goes a frame on, or back, and appends its sound. Running ahead is only of use at the normal speed.
    pub fn run_frame(&mut self, emulator: &mut Emulator, is_normal_speed: bool, samples: &mut Vec<f32>) {
        if let Some(rewinding) = &mut self.rewinding {
            rewinding.go_on(&mut self.history);
            // Silence keeps the sound's clock running.
            let count = emulator.sample_rate.map_or(0.0, |rate| rate / emulator.frame_rate());
            return samples.extend(std::iter::repeat_n(0.0, count.round() as usize));
        }
        self.run_until(emulator, Cycle::NEVER, is_normal_speed, samples);
    }

    /// Goes on to the end of the frame, but no further than `limit`.
    pub fn run_until(&mut self, emulator: &mut Emulator, limit: Cycle, is_normal_speed: bool, samples: &mut Vec<f32>) {
        let has_new_input = self.history.record(emulator);
        self.has_played |= has_new_input;
        let stop = emulator.run_until(limit);
        self.history.note_stop(emulator.now(), stop);
        emulator.take_samples(samples);

        let frames = if is_normal_speed { self.settings.run_ahead.min(MOST_FRAMES_AHEAD) } else { 0 };
        match &mut self.ahead {
            _ if frames == 0 => self.ahead = None,
            // The guess that the input would stay was right, so the copy needs only one more frame.
            Some(ahead) if !has_new_input => ahead.run_frame(),
            _ => {
                let ahead = self.ahead.insert(emulator.silent_copy());
                (0..frames).for_each(|_| ahead.run_frame());
            }
        }
    }

    /// The first cycle that the debugger can go back to.
    pub fn earliest(&self, now: Cycle) -> Cycle {
        self.history.earliest(now)
    }

    /// Has `run` play the cycles after `start` and up to `end` again, on copies.
    pub(super) fn play_again(&self, start: Cycle, end: Cycle, run: &mut Run) {
        self.history.play_again(start, end, run);
    }

    /// Goes back to a cycle, if the history reaches it.
    pub fn go_to(&mut self, cycle: Cycle, emulator: &mut Emulator, keeper: &mut Keeper) -> bool {
        let is_known = (self.earliest(emulator.now())..emulator.now()).contains(&cycle);
        let Some(past) = is_known.then(|| self.history.cut_at(cycle)).flatten() else { return false };
        self.replace(past, emulator, keeper);
        true
    }

    /// To be called before a command is carried out.
    pub fn prepare_for(&mut self, command: &Command, emulator: &mut Emulator, keeper: &mut Keeper) {
        self.opening = matches!(command, Command::Open(_)).then(|| emulator.machine.controls().clone());
        if command.is_input() || matches!(command, Command::Time(_) | Command::SetSpeed(_)) {
            return;
        }
        self.end_rewinding(emulator, keeper);
        if matches!(command, Command::Debug(_)) {
            // The debugger says so itself when it changes the machine.
            return;
        }
        self.break_off();
        let starts_again =
            matches!(command, Command::Reset | Command::PowerCycle) && emulator.held_in(Slot::ExpansionPort).is_some();
        match command {
            Command::Open(_) | Command::Rebuild(..) => {
                self.leave(emulator, keeper);
                (self.history, self.before_load) = (History::default(), None);
                emulator.title.take_if(|_| self.opening.is_none());
            }
            Command::Reset | Command::PowerCycle | Command::EjectCartridge => {
                self.leave(emulator, keeper);
                emulator.title.take_if(|_| !starts_again);
            }
            _ => {}
        }
    }

    /// To be called after a command has been carried out.
    pub fn follow_up(&mut self, emulator: &mut Emulator) {
        if let Some(controls) = self.opening.take() {
            emulator.machine.set_controls(&controls);
            self.enter(emulator);
        } else if self.listed != emulator.title {
            self.listed.clone_from(&emulator.title);
            self.send(Job::List(emulator.title.clone()));
        }
    }

    /// Keeps the place at which the title is left. A tune has none.
    pub fn leave(&mut self, emulator: &mut Emulator, keeper: &mut Keeper) {
        if emulator.title.is_some() && emulator.song().is_none() && !emulator.is_starting() && !emulator.is_jammed() {
            keeper.keep(emulator, true);
            self.send(Job::Leave { emulator: emulator.clone().into(), replaces: self.has_played });
        }
        self.has_played = false;
    }

    pub fn obey(&mut self, request: Request, emulator: &mut Emulator, keeper: &mut Keeper) {
        if !matches!(request, Request::Rewind(true)) {
            self.end_rewinding(emulator, keeper);
        }
        match request {
            Request::Connect(archive) => {
                (self.archive, self.opening) = (Some(archive), Some(Controls::default()));
            }
            Request::UseSettings(settings) => (self.settings, self.ahead) = (settings, None),
            Request::Save(slot) => self.send(Job::Save(slot, emulator.clone().into())),
            Request::UndoSave(place) => self.send(Job::Undo(place, emulator.title.clone())),
            Request::Fetch(place) => self.send(Job::Read(place, emulator.title.clone())),
            Request::Load(snapshot) => self.before_load = Some(self.travel(snapshot.0, emulator, keeper)),
            Request::UndoLoad => self.before_load = self.before_load.take().map(|it| self.travel(it, emulator, keeper)),
            Request::Rewind(true) => _ = self.rewinding.get_or_insert_with(|| Rewinding::of(&self.history)),
            Request::Rewind(false) => {}
            Request::StepForward => self.run_frame(emulator, false, &mut Vec::new()),
            Request::GoBack(frames) => {
                if let Some(past) = self.history.go_back(frames) {
                    self.travel(past, emulator, keeper);
                }
            }
        }
    }

    fn enter(&mut self, emulator: &Emulator) {
        (self.has_played, self.listed) = (emulator.is_restored, emulator.title.clone());
        self.send(match (&emulator.title, self.settings.on_opening) {
            (Some(title), _) if emulator.is_restored || emulator.song().is_some() => Job::List(Some(title.clone())),
            (title, reopening) => Job::Enter(title.clone(), reopening),
        });
    }

    fn end_rewinding(&mut self, emulator: &mut Emulator, keeper: &mut Keeper) {
        if let Some(past) = self.rewinding.take().and_then(|rewinding| rewinding.arrive(&mut self.history)) {
            self.travel(past, emulator, keeper);
        }
    }

    /// [Replaces](Self::replace) the machine by one that the history does not lead to.
    fn travel(&mut self, to: Emulator, emulator: &mut Emulator, keeper: &mut Keeper) -> Emulator {
        self.history.break_off();
        self.replace(to, emulator, keeper)
    }

    /// Gives the machine as it was. What that has written is saved first, and the user's hands stay where they are.
    fn replace(&mut self, mut to: Emulator, emulator: &mut Emulator, keeper: &mut Keeper) -> Emulator {
        keeper.keep(emulator, true);
        let left = emulator.clone();
        to.machine.set_controls(emulator.machine.controls());
        emulator.turn_into(to);
        keeper.keep(emulator, false);
        (self.ahead, self.has_played) = (None, true);
        self.send(Job::Tell(News::Arrived(emulator.title.clone())));
        left
    }

    /// The next frame will not follow from the last by input alone.
    pub fn break_off(&mut self) {
        self.history.break_off();
        self.ahead = None;
    }

    fn send(&self, job: Job) {
        if let Some(archive) = &self.archive {
            archive.send(job);
        }
    }
}

impl Emulator {
    pub(super) fn silent_copy(&self) -> Self {
        let mut copy = self.clone();
        copy.set_sample_rate(None);
        copy
    }
}
