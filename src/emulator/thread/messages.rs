//! What the emulation thread is told, and what it answers.

use std::path::PathBuf;

use crate::chips::sid::SidTone;
use crate::devices::disk::Disk;
use crate::emulator::controls::Stick;
use crate::emulator::disk_files::FileWork;
use crate::emulator::handling::{Handling, MediaSettings};
use crate::emulator::mixer::Gains;
use crate::emulator::pointing::Gesture;
use crate::emulator::recorder::Order;
use crate::emulator::shelf::Slot;
use crate::emulator::sound_queue::SoundSender;
use crate::emulator::{debugger, time};
use crate::machines::accessories::Plugs;
use crate::store::saves::ContentId;
use crate::{Config, ControlPort, Error, Key, Media, Roms};

pub(crate) enum Command {
    Open(Media),
    Insert(Slot, Media),
    Handle(Handling),
    WorkOnFile(u8, FileWork),
    ReportDisk(u8),
    UseMediaSettings(MediaSettings),
    /// Asks for what is in a slot, for a file of this name.
    ReportMedium(Slot, PathBuf),
    /// Switches off, changes the chips and the system ROMs, switches on, and starts the title again.
    Rebuild(Config, Box<Roms>, Option<Media>),
    Paste(String),
    ReportScreen,
    /// Asks for the BASIC program, in the form that suits a file of this name.
    ReportProgram(PathBuf),
    Reset,
    PowerCycle,
    EjectCartridge,
    SetSpeed(Speed),
    Time(time::Request),
    Debug(debugger::Request),
    /// Starts a new build of the title. The old one leaves no place to continue from.
    Restart(Media),
    Key(Key, bool),
    Joystick(ControlPort, Stick),
    /// The third player is 0.
    AdapterJoystick(usize, Stick),
    Point(ControlPort, Gesture),
    /// Other plugs, if any, and the folder for printouts.
    UsePeripherals(Option<Plugs>, PathBuf),
    /// Sends the sound here, until the other end is dropped.
    ConnectSound(SoundSender),
    SetGains(Gains),
    SetSidTone(SidTone),
    ToggleRecording(Order),
    Quit,
}

impl Command {
    /// Whether it only says what the user's hands do. That waits for the next frame, and the history can play it again.
    pub fn is_input(&self) -> bool {
        matches!(self, Self::Key(..) | Self::Joystick(..) | Self::AdapterJoystick(..) | Self::Point(..))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speed {
    Paused,
    Normal,
    /// As fast as the host can, without sound.
    Warp,
}

/// What the thread tells its owner.
pub(crate) enum Report {
    /// There is something new to [`view`](super::EmulationThread::view). Not repeated until that has been called.
    NewView,
    /// The file of this name has been started.
    Opened(String, ContentId),
    Screen(String),
    ToExport(PathBuf, Vec<u8>),
    Disk(u8, Option<Disk>),
    Done(String),
    Debugger(debugger::News),
    /// Something about saving that the user must know.
    Saving(String),
    Failed(Error),
    /// The thread has panicked, which is a bug.
    Crashed,
}
