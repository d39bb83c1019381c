//! The drives, the datasette and the accessories, which every machine has.

use super::accessories::Accessories;
use super::instant_load::InstantLoad;
use crate::chips::Cycle;
use crate::chips::stored::SharedBlocks;
use crate::devices::datasette::Datasette;
use crate::devices::serial::{DRIVE_UNITS, SerialBus};
use crate::firmware::Roms;
use crate::formats::snapshot::{Sections, SnapshotError};

/// What hangs on the ports.
#[derive(Clone)]
pub(crate) struct Peripherals {
    pub serial: SerialBus,
    pub datasette: Datasette,
    pub accessories: Accessories,
    pub instant_load: InstantLoad,
    /// The datasette counts one cycle for this many of the machine's.
    tape_divider: u32,
    tape_clock_hz: u32,
    pub(super) next_tape_pulse: Cycle,
    /// The machine sets it when it follows the accessories.
    pub(super) next_accessory_event: Cycle,
}

impl Peripherals {
    pub(super) fn new(roms: &Roms, clock_hz: u32) -> Self {
        Self::with_slower_tape(roms, clock_hz, 1)
    }

    pub(super) fn with_slower_tape(roms: &Roms, clock_hz: u32, tape_divider: u32) -> Self {
        let tape_clock_hz = clock_hz / tape_divider;
        Self {
            serial: SerialBus::new(roms.drive.clone(), clock_hz),
            datasette: Datasette::new(tape_clock_hz),
            accessories: Accessories::new(clock_hz),
            instant_load: InstantLoad::Off,
            tape_divider,
            tape_clock_hz,
            next_tape_pulse: Cycle::NEVER,
            next_accessory_event: Cycle::NEVER,
        }
    }

    /// Takes over from the time before everything was switched off and on: the drives, and what is in them.
    pub(super) fn succeed(&mut self, earlier: &Self) {
        for unit in DRIVE_UNITS.filter(|&unit| earlier.serial.status(unit).is_some()) {
            self.serial.attach(unit, earlier.serial.disk(unit).cloned());
        }
        self.datasette = earlier.datasette.after_power_cycle(self.tape_clock_hz);
        self.instant_load = InstantLoad::new(earlier.instant_load != InstantLoad::Off);
    }

    /// The next cycle in which the computer may be interrupted.
    pub(super) fn next_event(&self) -> Cycle {
        self.next_tape_pulse.min(self.next_accessory_event)
    }

    /// Whether a drive or the datasette is at work.
    pub fn is_loading(&self) -> bool {
        self.serial.is_loading() || self.datasette.is_transferring()
    }

    /// Adds the sections `drives`, `datasette` and `accessories`. All must have caught up with the machine.
    pub(super) fn store(&self, sections: &mut Sections) {
        let mut serial = self.serial.clone();
        serial.settle();
        sections.put("drives", &serial);
        sections.put("datasette", &self.datasette);
        sections.put("accessories", &self.accessories);
    }

    /// Replaces the parts of a new machine by those that were stored at `now`.
    pub(super) fn restore(&mut self, sections: &mut Sections, now: Cycle) -> Result<(), SnapshotError> {
        self.serial = sections.resume("drives", |it: &mut SerialBus| it.resume(&self.serial, now))?;
        let tape_now = Cycle(now.0 / u64::from(self.tape_divider));
        self.datasette = sections.resume("datasette", |it: &mut Datasette| it.resume(self.tape_clock_hz, tape_now))?;
        self.next_tape_pulse = self.datasette.next_event();
        if sections.has("accessories") {
            self.accessories =
                sections.resume("accessories", |it: &mut Accessories| it.resume(&self.accessories, now))?;
        }
        self.next_accessory_event = self.accessories.next_event();
        Ok(())
    }

    pub(super) fn note_blocks(&self, blocks: &mut SharedBlocks) {
        self.serial.note_blocks(blocks);
        self.datasette.note_blocks(blocks);
    }
}
