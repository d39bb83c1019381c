//! What the views ask for, and what they get: plain data, with nothing of the machine in it.

use std::sync::Arc;

use super::Debugger;
use super::breakpoints::Breakpoint;
use super::names::{Labels, Names};
use super::space::{Space, Unit};
use super::survey::{Heat, Spot, Survey};
use crate::chips::Cycle;
use crate::chips::atlas::Atlas;
use crate::chips::mos6502::Registers;
use crate::chips::reading::{Reading, Sketch, SoundReading};
use crate::devices::drive;
use crate::machines::inspect::{Beam, Raster};
use crate::{Emulator, Frame};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wishes {
    /// Without this, nothing else counts, and no breakpoint stops.
    pub is_open: bool,
    pub video: bool,
    pub beam: bool,
    pub sound: bool,
    pub chips: bool,
    pub memory: bool,
    pub code: bool,
    /// When in the frame the video chip is looked at; otherwise where the machine stands.
    pub moment: Option<Beam>,
    pub hidden_layers: u16,
    pub muted: u32,
    /// What the memory view shows.
    pub space: Space,
    /// What the debugger works on.
    pub unit: Unit,
}

impl Wishes {
    pub(super) fn needs_drives(&self) -> bool {
        self.unit != Unit::Computer || self.memory && self.space.unit() != Unit::Computer
    }

    pub(super) fn surveys_like(&self, other: &Self) -> bool {
        *self == Self { muted: self.muted, chips: self.chips, ..*other }
    }
}

#[derive(Clone)]
pub(crate) struct Video {
    pub chip: Reading,
    pub sketches: Vec<Sketch>,
}

impl Video {
    pub(super) fn of(emulator: &Emulator) -> Self {
        Self { chip: emulator.machine.video_reading(), sketches: emulator.machine.sketches() }
    }
}

#[derive(Default)]
pub(crate) struct Sound {
    pub chips: Vec<SoundReading>,
    /// For each voice of each chip.
    pub scopes: Vec<Vec<f32>>,
    pub scope_rate: f32,
    pub samples: Vec<f32>,
    pub sample_rate: f32,
}

/// Whole address spaces, each read once however many views show it.
struct Dumps<'a> {
    emulator: &'a Emulator,
    made: Vec<(Space, Arc<[u8]>)>,
}

impl Dumps<'_> {
    fn of(&mut self, space: Space) -> Arc<[u8]> {
        if let Some((_, bytes)) = self.made.iter().find(|(made, _)| *made == space) {
            return bytes.clone();
        }
        let bytes: Arc<[u8]> = (0..=u16::MAX).map(|address| self.emulator.peek_in(space, address)).collect();
        self.made.push((space, bytes.clone()));
        bytes
    }
}

pub(crate) struct Memory {
    pub space: Space,
    pub bytes: Arc<[u8]>,
    pub heat: Vec<Heat>,
    /// The computer's, in which cheats are looked for.
    pub ram: Arc<[u8]>,
    pub held: Vec<(u16, u8)>,
}

impl Memory {
    fn of(debugger: &Debugger, survey: &Survey, dumps: &mut Dumps) -> Self {
        let space = debugger.wishes.space;
        Self {
            space,
            bytes: dumps.of(space),
            heat: survey.heat.clone(),
            ram: dumps.of(Space::Ram),
            held: debugger.held.iter().map(|(&address, &value)| (address, value)).collect(),
        }
    }
}

pub(crate) struct Code {
    pub unit: Unit,
    /// The program counter is at the start of the instruction.
    pub registers: Registers,
    pub cycles_into_instruction: u32,
    pub is_jammed: bool,
    /// The instructions that ran before, oldest first.
    pub trail: Vec<u16>,
    pub bytes: Arc<[u8]>,
    pub breakpoints: Vec<Breakpoint>,
    pub is_searching: bool,
    /// Where the monitor puts the next line, while it is assembling.
    pub assembles_at: Option<u16>,
}

impl Code {
    /// `None` if the unit has no processor.
    fn of(debugger: &Debugger, survey: &Survey, dumps: &mut Dumps) -> Option<Self> {
        let unit = debugger.wishes.unit;
        let processor = dumps.emulator.processor_of(unit).ok()?;
        let (mut registers, mut trail) = (processor.registers(), Vec::from(survey.trail.clone()));
        let mut cycles_into_instruction = survey.cycles_into_instruction;
        if processor.is_between_instructions() {
            cycles_into_instruction = 0;
            trail.pop_if(|last| *last == registers.program_counter && !processor.is_interrupted());
        } else {
            registers.program_counter = trail.pop().unwrap_or(registers.program_counter.wrapping_sub(1));
        }
        Some(Self {
            unit,
            registers,
            cycles_into_instruction,
            is_jammed: processor.is_jammed(),
            trail,
            bytes: dumps.of(Space::Of(unit)),
            breakpoints: debugger.breakpoints.list.clone(),
            is_searching: debugger.is_searching(),
            assembles_at: debugger.monitor.assembles_at,
        })
    }
}

/// Only what the open views need is filled in.
pub(crate) struct Inspection {
    pub now: Cycle,
    pub beam: Beam,
    pub raster: Raster,
    pub picture: Frame,
    pub layers: &'static [&'static str],
    pub units: Vec<Unit>,
    pub video: Option<Video>,
    pub spots: Vec<Spot>,
    pub sound: Sound,
    pub chips: Vec<(Unit, Reading)>,
    pub memory: Option<Memory>,
    pub code: Option<Code>,
    labels: Arc<Labels>,
    atlas: &'static Atlas,
}

impl Inspection {
    pub(super) fn of(debugger: &Debugger, emulator: &Emulator) -> Self {
        let no_survey = Survey::default();
        let (wishes, survey) = (&debugger.wishes, debugger.survey.as_deref().unwrap_or(&no_survey));
        let with_drives_awake = (wishes.chips || wishes.needs_drives()).then(|| emulator.wakeful_copy());
        let emulator = with_drives_awake.as_ref().unwrap_or(emulator);
        let machine = &emulator.machine;
        let mut dumps = Dumps { emulator, made: Vec::new() };
        let sound = || Sound {
            chips: machine.sound_readings(),
            scopes: survey.scopes.iter().map(|scope| scope.clone().into()).collect(),
            scope_rate: (emulator.frame_rate() * machine.raster().cycles() as f64) as f32
                / super::survey::SCOPE_STRIDE as f32,
            samples: survey.sound.clone().into(),
            sample_rate: survey.sample_rate,
        };
        let video = || survey.video.clone().filter(|_| wishes.moment.is_some()).unwrap_or_else(|| Video::of(emulator));
        Self {
            now: emulator.now(),
            beam: machine.beam(),
            raster: machine.raster(),
            picture: debugger.picture.as_ref().unwrap_or(emulator.frame()).clone(),
            layers: machine.layers(),
            units: emulator.units(),
            video: wishes.video.then(video),
            spots: survey.spots.clone(),
            sound: wishes.sound.then(sound).unwrap_or_default(),
            chips: if wishes.chips { chip_readings(emulator) } else { Vec::new() },
            memory: wishes.memory.then(|| Memory::of(debugger, survey, &mut dumps)),
            code: wishes.code.then(|| Code::of(debugger, survey, &mut dumps)).flatten(),
            labels: debugger.labels.clone(),
            atlas: machine.atlas(),
        }
    }

    pub fn names(&self, unit: Unit) -> Names<'_> {
        Names { labels: &self.labels, atlas: if unit == Unit::Computer { self.atlas } else { &drive::ATLAS }, unit }
    }
}

fn chip_readings(emulator: &Emulator) -> Vec<(Unit, Reading)> {
    let serial = &emulator.peripherals().serial;
    let lines = serial.lines();
    let level = |is_low| if is_low { "low" } else { "high" }.to_owned();
    let facts = vec![("ATN", level(lines.attention)), ("CLK", level(lines.clock)), ("DATA", level(lines.data))];
    let own = emulator.machine.board_readings().into_iter().chain([Reading::of_facts("Serial bus", facts)]);
    let drives =
        serial.real_drives().flat_map(|(number, drive)| drive.readings(number).map(|it| (Unit::Drive(number), it)));
    own.map(|reading| (Unit::Computer, reading)).chain(drives).collect()
}
