//! The live views and the debugger, on the emulation thread.
//!
//! The machine itself is never instrumented. Before each frame, a copy runs it one cycle at a time under a [`probe`],
//! and tells where the machine has to stop. Going back plays the rewind history again in the same way. So looking cannot
//! change anything, and with the views closed there is nothing to do.

pub(crate) mod breakpoints;
mod expression;
mod goal;
pub(crate) mod inspection;
pub(crate) mod listing;
mod monitor;
pub(crate) mod names;
mod probe;
#[cfg(any(test, fuzzing))]
pub(crate) mod rig;
mod search;
pub(crate) mod space;
pub(crate) mod survey;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::keeper::Keeper;
use super::thread::{Command, Speed};
use super::time::TimeMachine;
use crate::chips::Cycle;
use crate::formats::labels::LabelFile;
use crate::{Emulator, Frame};
use breakpoints::{Breakpoints, Trigger, Watcher};
use goal::Goal;
pub(crate) use goal::Step;
use inspection::{Inspection, Wishes};
pub(crate) use monitor::HELP;
use monitor::Monitor;
use names::Labels;
use search::{Progress, Search};
use space::{Register, Space, Unit};
use survey::Survey;

/// A step that takes more frames than this goes on in real time.
const FRAMES_AT_ONCE: usize = 2;
/// In warp, the views show one frame in so many.
const WARP_STRIDE: u64 = 16;
/// The spectrum needs sound, even where nobody listens.
const SPECTRUM_RATE: f64 = 48_000.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Request {
    Wish(Wishes),
    /// So many times.
    Step(Step, u16),
    StepBack(Step, u16),
    /// To the last place at which a breakpoint would have stopped.
    RunBack,
    BackToWrite(Unit, u16),
    Poke(Space, u16, u8),
    SetRegister(Register, u16),
    /// Puts a value into RAM before every frame, or with `None` stops that.
    Hold(u16, Option<u8>),
    ToggleBreakpointAt(u16),
    WatchWrites(Unit, u16),
    EnableBreakpoint(usize, bool),
    DeleteBreakpoint(usize),
    /// In place of those that a file brought before.
    UseLabels(LabelFile),
    Monitor(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum News {
    /// The machine is to pause.
    Stopped,
    /// The machine is to run.
    Running,
    /// The debugger has turned to this processor.
    Turned(Unit),
    Printed(String),
    Refused(String),
}

/// What the debugger works on.
pub(super) struct Subject<'a> {
    pub emulator: &'a mut Emulator,
    pub time: &'a mut TimeMachine,
    pub keeper: &'a mut Keeper,
}

#[derive(Default)]
pub(super) struct Debugger {
    wishes: Wishes,
    breakpoints: Breakpoints,
    labels: Arc<Labels>,
    held: BTreeMap<u16, u8>,
    monitor: Monitor,
    goal: Option<Goal>,
    search: Option<Search>,
    /// Present while a view is open.
    survey: Option<Box<Survey>>,
    /// `None` when it has to be made again.
    inspection: Option<Arc<Inspection>>,
    /// The machine at its present cycle, as the views want it drawn.
    picture: Option<Frame>,
    pub news: Vec<News>,
}

impl Debugger {
    pub fn obey(&mut self, request: Request, subject: &mut Subject) {
        self.inspection = None;
        self.search.take_if(|_| !matches!(request, Request::Wish(_)));
        if let Err(cause) = self.carry_out(request, subject) {
            self.news.push(News::Refused(cause));
        }
    }

    fn carry_out(&mut self, request: Request, subject: &mut Subject) -> Result<(), String> {
        let unit = self.wishes.unit;
        match request {
            Request::Wish(wishes) => self.wish(wishes),
            Request::Step(step, count) => self.pursue(Goal::new(step, count, unit, subject.emulator)?, subject),
            Request::StepBack(step, count) => match step.cycles(subject.emulator) {
                Some(cycles) => {
                    self.news.push(News::Stopped);
                    let target = subject.emulator.now().0.saturating_sub(cycles * u64::from(count));
                    self.go_back_to(Cycle(target), subject)?;
                }
                None => self.begin_search(Search::for_instruction(unit, count, subject.emulator.now()), subject),
            },
            Request::RunBack => {
                self.begin_search(Search::for_breakpoints(self.breakpoints.clone(), subject.emulator.now()), subject)
            }
            Request::BackToWrite(unit, address) => {
                self.turn_to(unit);
                self.begin_search(Search::for_write(unit, address, subject.emulator.now()), subject);
            }
            Request::Poke(space, address, value) => subject.edit(|emulator| emulator.poke(space, address, value))?,
            Request::SetRegister(register, value) => subject.edit(|it| it.set_register(unit, register, value))?,
            Request::Hold(address, Some(value)) => _ = self.held.insert(address, value),
            Request::Hold(address, None) => _ = self.held.remove(&address),
            Request::ToggleBreakpointAt(address) => self.breakpoints.toggle_at(unit, address),
            Request::WatchWrites(unit, address) => {
                self.breakpoints.add(unit, Trigger::writes_to(address), None, format!("watch store {address:04x}"));
                self.turn_to(unit);
            }
            Request::EnableBreakpoint(number, is_on) => self.breakpoints.numbered(number)?.is_enabled = is_on,
            Request::DeleteBreakpoint(number) => self.breakpoints.delete(number)?,
            Request::UseLabels(file) => {
                self.breakpoints.replace_those_from_file(&file.breakpoints);
                self.labels = Arc::new(Labels::of(file.labels));
            }
            Request::Monitor(line) => self.run_command(&line, subject)?,
        }
        Ok(())
    }

    fn wish(&mut self, wishes: Wishes) {
        let needs_new_survey = !self.wishes.surveys_like(&wishes);
        self.wishes = wishes;
        if !wishes.is_open {
            (self.survey, self.picture, self.goal, self.search) = (None, None, None, None);
        } else if needs_new_survey {
            self.survey.get_or_insert_default().until = None;
        }
    }

    fn turn_to(&mut self, unit: Unit) {
        self.wish(Wishes { unit, ..self.wishes });
        self.news.push(News::Turned(unit));
    }

    /// To be called before a command is carried out.
    pub fn prepare_for(&mut self, command: &Command) {
        match command {
            _ if command.is_input() => return,
            Command::Debug(_) => return,
            Command::SetSpeed(Speed::Paused) => self.goal = None,
            Command::SetSpeed(_) => self.search = None,
            Command::Open(_) | Command::Rebuild(..) | Command::Reset | Command::PowerCycle | Command::Time(_) => {
                (self.goal, self.search) = (None, None);
                self.survey.iter_mut().for_each(|survey| survey.until = None);
                // One title's cheats would harm another.
                self.held.retain(|_, _| !matches!(command, Command::Open(_)));
            }
            _ => {}
        }
        self.inspection = None;
    }

    pub fn wanted_sample_rate(&self) -> Option<f64> {
        (self.wishes.is_open && self.wishes.sound).then_some(SPECTRUM_RATE)
    }

    fn pursue(&mut self, goal: Goal, subject: &mut Subject) {
        self.goal = Some(goal);
        for _ in 0..FRAMES_AT_ONCE {
            self.run_frame(subject, false, &mut Vec::new());
            if self.goal.is_none() {
                return;
            }
        }
        self.news.push(News::Running);
    }

    /// Runs the machine to the end of the frame, or to where it has to stop, and appends its sound.
    pub fn run_frame(&mut self, subject: &mut Subject, is_normal_speed: bool, samples: &mut Vec<f32>) {
        if subject.time.is_rewinding() {
            return subject.time.run_frame(subject.emulator, is_normal_speed, samples);
        }
        for (&address, &value) in &self.held {
            if subject.emulator.machine.peek_ram(address) != value {
                subject.edit(|emulator| emulator.machine.poke_ram(address, value));
            }
        }
        let is_open = self.wishes.is_open;
        subject.emulator.machine.mute_voices(if is_open { self.wishes.muted } else { 0 });
        let is_shown = is_normal_speed || subject.emulator.frame().number().is_multiple_of(WARP_STRIDE);
        let is_watched = is_open && (is_shown || self.goal.is_some() || self.breakpoints.are_armed());
        let limit = if is_watched { self.look_ahead(subject.emulator) } else { Cycle::NEVER };
        // Running ahead would show a picture that the views know nothing of.
        subject.time.run_until(subject.emulator, limit, is_normal_speed && !is_open, samples);
        if let Some(survey) = self.survey.as_mut().filter(|_| is_watched) {
            survey.hear(samples, subject.emulator.sample_rate);
        }
    }

    /// Has a copy run the rest of the frame, and gives the cycle at which that stopped.
    fn look_ahead(&mut self, emulator: &Emulator) -> Cycle {
        let Self { wishes, breakpoints, goal, survey, .. } = self;
        let survey = survey.get_or_insert_default();
        let mut copy = emulator.silent_copy();
        copy.machine.hide_layers(wishes.hidden_layers);
        let mut watcher = Watcher::new(breakpoints, &copy);
        let with_drives = watcher.needs_drives() || wishes.needs_drives();
        let (mut hit, mut is_reached) = (None, false);
        survey.begin(&copy, wishes, true);
        probe::run(&mut copy, Cycle::NEVER, with_drives, &mut |copy, ticks| {
            survey.note(copy, ticks, wishes);
            hit = watcher.hit(copy, ticks);
            is_reached = goal.as_mut().is_some_and(|goal| goal.is_reached(copy, ticks));
            hit.is_some() || is_reached
        });
        survey.until = Some(copy.now());
        (self.inspection, self.picture) = (None, Some(copy.frame_in_progress()));
        if hit.is_some() || is_reached {
            self.goal = None;
            self.news.push(News::Stopped);
        }
        if let Some(hit) = hit {
            self.announce(hit);
        }
        copy.now()
    }

    fn announce(&mut self, hit: breakpoints::Hit) {
        self.turn_to(hit.unit);
        self.news.push(News::Printed(hit.to_string()));
    }

    fn begin_search(&mut self, search: Search, subject: &mut Subject) {
        (self.goal, self.search) = (None, Some(search));
        self.news.push(News::Stopped);
        self.search_on(subject);
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// Goes through some more of the past. A long search takes many calls, so that it can be called off.
    pub fn search_on(&mut self, subject: &mut Subject) {
        let Some(mut search) = self.search.take() else { return };
        match search.go_on(subject.time, subject.emulator.now()) {
            Progress::Unfinished => return self.search = Some(search),
            Progress::Exhausted(cause) => self.news.push(News::Refused(cause)),
            Progress::Found(cycle, hit) => {
                self.news.extend(self.go_back_to(cycle, subject).err().map(News::Refused));
                hit.into_iter().for_each(|hit| self.announce(hit));
            }
        }
        self.inspection = None;
    }

    fn go_back_to(&self, cycle: Cycle, subject: &mut Subject) -> Result<(), String> {
        let has_arrived = subject.time.go_to(cycle, subject.emulator, subject.keeper);
        has_arrived.then_some(()).ok_or_else(|| "the history does not reach back that far".into())
    }

    /// What the open views show. In warp, that may be some frames old.
    pub fn inspection(&mut self, emulator: &Emulator, time: &TimeMachine, is_warping: bool) -> Option<Arc<Inspection>> {
        let survey = self.survey.as_mut()?;
        if survey.until != Some(emulator.now()) && !(is_warping && self.inspection.is_some()) {
            (self.inspection, self.picture) = (None, Some(survey.repeat_last_frame(emulator, time, &self.wishes)));
        }
        if self.inspection.is_none() {
            self.inspection = Some(Arc::new(Inspection::of(self, emulator)));
        }
        self.inspection.clone()
    }

    /// The picture as far as the beam has come, without the hidden layers. To be called after [`Self::inspection`].
    pub fn picture(&self, time: &TimeMachine) -> Option<&Frame> {
        self.picture.as_ref().filter(|_| !time.is_rewinding())
    }
}

impl Subject<'_> {
    /// Makes a change that playing the input again would not bring about.
    fn edit<T>(&mut self, change: impl FnOnce(&mut Emulator) -> T) -> T {
        self.time.break_off();
        change(self.emulator)
    }
}
