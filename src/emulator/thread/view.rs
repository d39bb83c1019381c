//! What the emulation thread publishes after each frame and each command.

use std::sync::Arc;

use crate::devices::keyboard::KeySet;
use crate::emulator::MissedEntry;
use crate::emulator::debugger::inspection::Inspection;
use crate::emulator::handling::MediaView;
use crate::emulator::pacing::FrameTiming;
use crate::emulator::recorder::Progress;
use crate::emulator::sound_queue::SoundReport;
use crate::machines::accessories::Plugs;
use crate::{ControlPort, Emulator, Frame};

/// What can be seen of the machine from outside its thread.
#[derive(Clone)]
pub(crate) struct View {
    pub frame: Frame,
    /// The frame before, or the same one again after a jump.
    pub older_frame: Frame,
    /// `None` in pause and warp.
    pub timing: Option<FrameTiming>,
    pub status: Status,
    pub media: MediaView,
    /// While a live view is open.
    pub inspection: Option<Arc<Inspection>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Status {
    pub missed_entry: Option<MissedEntry>,
    pub has_cartridge: bool,
    pub is_hurrying: bool,
    pub is_jammed: bool,
    /// The port that the program wants a joystick in, if that is known.
    pub joystick_port: Option<ControlPort>,
    pub key_set: KeySet,
    pub plugs: Plugs,
    pub sound: Option<SoundReport>,
    pub recording: Option<Progress>,
}

impl View {
    /// Of a machine that is paused.
    pub(super) fn of(emulator: &Emulator) -> Self {
        Self {
            frame: emulator.frame().clone(),
            older_frame: emulator.frame().clone(),
            timing: None,
            status: Status::of(emulator),
            media: emulator.media_view(),
            inspection: None,
        }
    }
}

impl Status {
    /// The part that the machine itself knows.
    pub(super) fn of(emulator: &Emulator) -> Self {
        Self {
            missed_entry: emulator.missed_entry(),
            has_cartridge: emulator.machine.cartridge().is_some(),
            is_jammed: emulator.is_jammed(),
            key_set: emulator.machine.key_set(),
            plugs: emulator.plugs(),
            ..Self::default()
        }
    }
}
