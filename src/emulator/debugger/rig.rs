//! What the emulation thread does with the debugger, for tests.

use std::sync::Arc;

use tempfile::TempDir;

use super::inspection::{Inspection, Wishes};
use super::{Debugger, News, Request, Subject};
use crate::emulator::keeper::Keeper;
use crate::emulator::time::TimeMachine;
use crate::formats::labels::LabelFile;
use crate::store::saves::Saves;
use crate::{Config, Emulator, Frame, Media, Roms};

pub(crate) struct Rig {
    pub emulator: Emulator,
    pub(super) time: TimeMachine,
    keeper: Keeper,
    debugger: Debugger,
    pub folder: TempDir,
    pub sound: Vec<f32>,
}

pub(crate) const EVERYTHING: Wishes = Wishes {
    is_open: true,
    video: true,
    beam: true,
    sound: true,
    chips: true,
    memory: true,
    code: true,
    moment: Some(crate::machines::inspect::Beam { line: 100, cycle: 30 }),
    hidden_layers: 0,
    muted: 0,
    space: super::space::Space::Of(super::space::Unit::Drive(8)),
    unit: super::space::Unit::Computer,
};

impl Rig {
    pub fn new(emulator: Emulator) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let keeper = Keeper::new(Saves::in_folder(folder.path()), false);
        Self {
            emulator,
            time: TimeMachine::default(),
            keeper,
            debugger: Debugger::default(),
            folder,
            sound: Vec::new(),
        }
    }

    /// A program at `$1000`, about to run with interrupts off, on a machine that has started. Its labels are known.
    pub fn running(source: &str) -> Self {
        static STARTED: std::sync::LazyLock<Emulator> = std::sync::LazyLock::new(|| {
            let mut emulator = Emulator::new(&Config::default(), &Roms::default());
            emulator.run_cycles(1_500_000);
            emulator.run_frame();
            emulator
        });
        let mut read = |_: &std::path::Path| Ok(format!("* = $1000\n{source}").into_bytes());
        let assembly = crate::asm::assemble("test".as_ref(), &mut read).unwrap();
        let mut rig = Self::new(STARTED.clone());
        (0x1000..).zip(&assembly.bytes).for_each(|(address, &byte)| rig.emulator.machine.poke_ram(address, byte));
        rig.emulator.machine.jump_to(0x1000);
        if let Ok(labels) = LabelFile::parse(assembly.vice_labels().as_bytes()) {
            rig.ask(Request::UseLabels(labels));
        }
        rig
    }

    /// The file that `BREADBIN_TITLE` names, after `BREADBIN_SECONDS`.
    pub fn with_title() -> Self {
        let mut emulator = Emulator::new(&Config::default(), &Roms::default());
        emulator.open(&Media::read(std::env::var("BREADBIN_TITLE").unwrap()).unwrap()).unwrap();
        emulator.run_cycles(std::env::var("BREADBIN_SECONDS").map_or(10, |it| it.parse().unwrap()) * 985_248);
        emulator.run_frame();
        Self::new(emulator)
    }

    fn work(&mut self, work: impl FnOnce(&mut Debugger, &mut Subject, &mut Vec<f32>)) {
        let Self { emulator, time, keeper, debugger, sound, .. } = self;
        work(debugger, &mut Subject { emulator, time, keeper }, sound);
    }

    pub fn ask(&mut self, request: Request) -> Vec<News> {
        self.work(|debugger, subject, _| {
            debugger.obey(request, subject);
            while debugger.is_searching() {
                debugger.search_on(subject);
            }
        });
        std::mem::take(&mut self.debugger.news)
    }

    /// Ends early if the machine is stopped.
    pub fn run(&mut self, frames: usize) -> Vec<News> {
        for _ in 0..frames {
            self.work(|debugger, subject, sound| debugger.run_frame(subject, true, sound));
            if self.debugger.news.contains(&News::Stopped) {
                break;
            }
        }
        std::mem::take(&mut self.debugger.news)
    }

    pub fn inspection(&mut self) -> Option<Arc<Inspection>> {
        self.debugger.inspection(&self.emulator, &self.time, false)
    }

    /// What the window would show.
    pub fn picture(&mut self) -> Frame {
        self.inspection();
        self.debugger.picture(&self.time).unwrap_or(self.emulator.frame()).clone()
    }
}
