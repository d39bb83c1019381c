//! The serial bus, and the drives and the printer on it. Any device can pull a line low; a line is high once all have released it.
//!
//! The drives have a clock of their own, and catch up with the computer when it touches the bus.

use std::ops::BitOr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::disk::{Disk, Recording};
use super::drive::{Drive1541, ROM_SIZE};
use super::fast_drive::FastDrive;
use super::outbox::Outbox;
use super::printer::{PRINTER_UNIT, SerialPrinter};
use crate::chips::Cycle;
use crate::dos::{self, Dos, Unit};
use crate::formats::printout::Mark;

pub(crate) const FIRST_DRIVE: u8 = 8;
pub(crate) const DRIVE_UNITS: std::ops::RangeInclusive<u8> = FIRST_DRIVE..=11;
const DRIVE_CLOCK_HZ: u64 = 1_000_000;
/// A fraction's bits.
const POINT: u32 = 32;
/// What the ports, the inverters and the cable add to a signal's way there and back: 0.92 µs.
const ROUND_TRIP: u128 = (92 << POINT) / 100;
/// For how long after its last signal a turning drive counts as loading, in its cycles: with its light off, and on.
const LOADING_LASTS: [u64; 2] = [500_000, 3_000_000];

/// Which lines are pulled low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Lines {
    pub attention: bool,
    pub clock: bool,
    pub data: bool,
}

impl BitOr for Lines {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self {
            attention: self.attention | other.attention,
            clock: self.clock | other.clock,
            data: self.data | other.data,
        }
    }
}

/// What can be seen and heard of a drive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DriveStatus {
    pub is_light_on: bool,
    pub is_turning: bool,
    /// With 0 for track 1. The fast drive has no head.
    pub half_track: Option<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Device {
    Real(Box<Drive1541>),
    Fast(Box<FastDrive>),
    Printer(Box<SerialPrinter>),
}

/// For either kind of drive. The printer gives the default.
macro_rules! either {
    ($device:expr, $drive:ident => $call:expr) => {
        match $device {
            Device::Real($drive) => $call,
            Device::Fast($drive) => $call,
            Device::Printer(_) => Default::default(),
        }
    };
}

macro_rules! any {
    ($device:expr, $name:ident => $call:expr) => {
        match $device {
            Device::Real($name) => $call,
            Device::Fast($name) => $call,
            Device::Printer($name) => $call,
        }
    };
}

#[derive(Clone, Serialize, Deserialize)]
struct Attached {
    unit: u8,
    device: Device,
    /// The lines and the head as they were last seen, and since when.
    #[serde(skip)]
    seen: (Lines, Option<usize>),
    active_at: Cycle,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SerialBus {
    drives: Vec<Attached>,
    #[serde(skip, default = "builtin_rom")]
    rom: Arc<[u8; ROM_SIZE]>,
    computer: Lines,
    /// A drive's cycles in one of the computer's, as a fraction.
    #[serde(skip)]
    pace: u64,
    /// The drives' time.
    now: Cycle,
}

impl SerialBus {
    /// A bus with one empty 1541.
    pub fn new(rom: Arc<[u8; ROM_SIZE]>, clock_hz: u32) -> Self {
        let pace = (DRIVE_CLOCK_HZ << POINT) / u64::from(clock_hz);
        let mut bus = Self { drives: Vec::new(), rom, computer: Lines::default(), pace, now: Cycle(0) };
        bus.attach(FIRST_DRIVE, None);
        bus
    }

    /// Plugs in and switches on the drive that suits the disk, in place of any other of that number.
    pub fn attach(&mut self, unit: u8, disk: Option<Disk>) {
        let device = match disk.as_ref().map(|disk| &disk.recording) {
            Some(Recording::Sectors(_)) => Device::Fast(Box::new(FastDrive::new(unit, disk))),
            _ => Device::Real(Box::new(Drive1541::new(unit, self.rom.clone(), disk, self.now))),
        };
        self.drives.retain(|drive| drive.unit != unit);
        self.drives.push(Attached { unit, device, seen: Default::default(), active_at: self.now });
        self.spread_lines();
    }

    pub fn set_printer(&mut self, is_connected: bool) {
        match (self.device(PRINTER_UNIT), is_connected) {
            (None, true) => {
                let device = Device::Printer(Box::new(SerialPrinter::new(self.now)));
                self.drives.push(Attached {
                    unit: PRINTER_UNIT,
                    device,
                    seen: Default::default(),
                    active_at: self.now,
                });
                self.spread_lines();
            }
            (Some(_), false) => self.detach(PRINTER_UNIT),
            _ => {}
        }
    }

    pub fn printer_marks(&mut self) -> Option<&mut Outbox<Mark>> {
        if let Device::Printer(printer) = self.device_mut(PRINTER_UNIT)? { Some(printer.marks()) } else { None }
    }

    /// Unplugs every drive but the first. Many fast loaders want the bus to themselves.
    pub fn detach(&mut self, unit: u8) {
        self.drives.retain(|drive| drive.unit != unit || unit == FIRST_DRIVE);
        self.spread_lines();
    }

    /// Changes a drive's disk, and the drive too if it cannot take the new one.
    pub fn exchange_disk(&mut self, unit: u8, disk: Option<Disk>) {
        let is_floppy = disk.as_ref().map(|disk| disk.surface().is_some());
        match (self.device_mut(unit), is_floppy) {
            (Some(Device::Real(drive)), None | Some(true)) => drive.exchange_disk(disk),
            (Some(Device::Fast(drive)), Some(false)) => drive.exchange_disk(disk),
            _ => self.attach(unit, disk),
        }
    }

    pub fn set_write_protected(&mut self, unit: u8, is_protected: bool) {
        if let Some(device) = self.device_mut(unit) {
            either!(device, drive => drive.set_write_protected(is_protected));
        }
    }

    pub fn disk(&self, unit: u8) -> Option<&Disk> {
        either!(self.device(unit)?, drive => drive.disk())
    }

    /// `None` if there is no such drive.
    pub fn status(&self, unit: u8) -> Option<DriveStatus> {
        Some(either!(self.device(unit)?, drive => drive.status()))
    }

    /// `None` if there is no such drive, or it has no head.
    #[cfg(feature = "desktop")]
    pub fn head_moves(&self, unit: u8) -> Option<super::drive::HeadMoves> {
        if let Device::Real(drive) = self.device(unit)? { Some(drive.head_moves()) } else { None }
    }

    /// The computer's reset line is one of the bus's.
    pub fn reset(&mut self, now: Cycle) {
        self.run_until(now);
        self.drives.iter_mut().for_each(|attached| any!(&mut attached.device, device => device.reset()));
        self.spread_lines();
    }

    /// Sets what the computer does to the lines, in its cycle `now`.
    pub fn drive(&mut self, now: Cycle, lines: Lines) {
        if lines != self.computer {
            self.run_drives(self.drive_time(now, ROUND_TRIP));
            self.computer = lines;
            self.spread_lines();
        }
    }

    /// The lines at the time last run to.
    #[inline]
    pub fn lines(&self) -> Lines {
        self.drives.iter().fold(self.computer, |lines, attached| lines | attached.lines())
    }

    /// Catches up with the computer's cycle `now`.
    #[inline]
    pub fn run_until(&mut self, now: Cycle) {
        self.run_drives(self.drive_time(now, 0));
    }

    /// Whether every drive has come through its self-test, and listens.
    pub fn is_ready(&self) -> bool {
        self.drives.iter().all(|attached| !attached.status().is_turning)
    }

    /// Whether a drive is at work. Some loaders leave the motor running for ever, so that alone does not count.
    pub fn is_loading(&self) -> bool {
        self.drives.iter().any(|attached| {
            let DriveStatus { is_light_on, is_turning, .. } = attached.status();
            let is_recent = self.now - attached.active_at < LOADING_LASTS[usize::from(is_light_on && is_turning)];
            is_recent && (is_turning || matches!(attached.device, Device::Fast(_)))
        })
    }

    /// The first ROM address that a drive's program has jumped to and the built-in firmware does not provide.
    pub fn missed_entry(&self) -> Option<u16> {
        self.drives.iter().find_map(|attached| match &attached.device {
            Device::Real(drive) => drive.missed_entry(),
            Device::Fast(_) | Device::Printer(_) => None,
        })
    }

    /// The rest of the file that a drive has begun to send for a `LOAD` of this name, after its address.
    /// `None` if only the drive itself can say what will happen.
    pub fn rest_of_program(&self, unit: u8, name: &[u8]) -> Option<Vec<u8>> {
        const LOAD_CHANNEL: u8 = 0;
        let drive = match self.device(unit)? {
            Device::Fast(drive) => return drive.rest_of_channel(LOAD_CHANNEL),
            Device::Real(drive) => drive,
            Device::Printer(_) => return None,
        };
        let file = drive.disk()?.inspect(|medium| match name {
            // The drive takes it for the program that it has loaded last, if there is one.
            b"*" => dos::tools::read_chain(medium, drive.last_program()).ok(),
            _ => {
                let (mut dos, mut unit) = (Dos::new(""), Unit { medium, ram: &mut [0; _] });
                dos.open(&mut unit, LOAD_CHANNEL, name);
                super::fast_drive::read_to_end(&mut dos, &mut unit, LOAD_CHANNEL)
            }
        });
        Some(file?.get(2..)?.to_vec())
    }

    pub fn real_drives(&self) -> impl Iterator<Item = (u8, &Drive1541)> {
        self.drives
            .iter()
            .filter_map(|it| if let Device::Real(drive) = &it.device { Some((it.unit, &**drive)) } else { None })
    }

    /// For what leaves the drives' lines alone.
    pub fn real_drives_mut(&mut self) -> impl Iterator<Item = (u8, &mut Drive1541)> {
        self.drives.iter_mut().filter_map(|it| {
            if let Device::Real(drive) = &mut it.device { Some((it.unit, &mut **drive)) } else { None }
        })
    }

    /// `None` if there is no such 1541.
    pub fn change_real_drive(&mut self, unit: u8, change: impl FnOnce(&mut Drive1541)) -> Option<()> {
        change(self.real_drives_mut().find(|&(other, _)| other == unit)?.1);
        self.spread_lines();
        Some(())
    }

    fn device(&self, unit: u8) -> Option<&Device> {
        self.drives.iter().find(|attached| attached.unit == unit).map(|attached| &attached.device)
    }

    fn device_mut(&mut self, unit: u8) -> Option<&mut Device> {
        self.drives.iter_mut().find(|attached| attached.unit == unit).map(|attached| &mut attached.device)
    }

    #[inline]
    fn drive_time(&self, now: Cycle, delay: u128) -> Cycle {
        Cycle(((u128::from(now.0) * u128::from(self.pace) + delay) >> POINT) as u64)
    }

    /// Several drives hear each other, so none may run past a cycle in which another might act.
    fn run_drives(&mut self, until: Cycle) {
        while self.now < until {
            let calm = self.drives.iter().map(|attached| any!(&attached.device, device => device.calm_until()));
            let is_shared = self.drives.len() > 1 && self.drives.iter().filter(|it| !it.is_aside()).count() > 1;
            self.now = if is_shared { calm.fold(until, Cycle::min).max(self.now + 1) } else { until };
            for attached in &mut self.drives {
                any!(&mut attached.device, device => device.run_until(self.now));
                let seen = (attached.lines(), attached.status().half_track);
                if std::mem::replace(&mut attached.seen, seen) != seen {
                    attached.active_at = self.now;
                }
            }
            if self.drives.len() > 1 {
                self.spread_lines();
            }
        }
    }

    /// Tells each drive what the others do. A drive answers ATN at once, which the others hear in a second round.
    fn spread_lines(&mut self) {
        for _ in 0..self.drives.len().min(2) {
            for place in 0..self.drives.len() {
                let others = self.drives.iter().enumerate().filter(|&(other, _)| other != place);
                let lines = others.fold(self.computer, |lines, (_, attached)| lines | attached.lines());
                any!(&mut self.drives[place].device, device => device.set_other_lines(lines));
            }
        }
    }

    /// Brings every part of the drives up to date, to be stored.
    pub fn settle(&mut self) {
        for attached in &mut self.drives {
            if let Device::Real(drive) = &mut attached.device {
                drive.settle();
            }
        }
    }

    /// Completes a bus that was stored in the computer's cycle `now`. A drive that is added later gets `fresh`'s ROM.
    pub fn resume(&mut self, fresh: &Self, now: Cycle) -> bool {
        (self.rom, self.pace) = (fresh.rom.clone(), fresh.pace);
        let mut free_units: Vec<_> = DRIVE_UNITS.chain([PRINTER_UNIT]).collect();
        (self.drive_time(now, 0)..=self.drive_time(now, ROUND_TRIP)).contains(&self.now)
            && self.drives.iter_mut().all(|attached| {
                let is_possible = free_units.extract_if(.., |unit| *unit == attached.unit).count() == 1
                    && attached.active_at <= self.now
                    && match (&mut attached.device, attached.unit) {
                        (Device::Printer(printer), unit) => unit == PRINTER_UNIT && printer.is_possible(self.now),
                        (device, unit) => {
                            unit != PRINTER_UNIT && either!(device, drive => drive.resume(unit, self.now))
                        }
                    };
                attached.seen = (attached.lines(), attached.status().half_track);
                is_possible
            })
    }

    pub fn note_blocks(&self, blocks: &mut crate::chips::stored::SharedBlocks) {
        for attached in &self.drives {
            either!(&attached.device, drive => drive.disk()).iter().for_each(|disk| disk.note_blocks(blocks));
            match &attached.device {
                Device::Real(drive) => drive.note_blocks(blocks),
                Device::Fast(drive) => blocks.add(std::slice::from_ref(&**drive)),
                Device::Printer(_) => {}
            }
        }
    }
}

impl Attached {
    #[inline]
    fn lines(&self) -> Lines {
        any!(&self.device, device => device.lines())
    }

    fn is_aside(&self) -> bool {
        matches!(&self.device, Device::Printer(printer) if printer.is_aside())
    }

    #[inline]
    fn status(&self) -> DriveStatus {
        either!(&self.device, drive => drive.status())
    }
}

fn builtin_rom() -> Arc<[u8; ROM_SIZE]> {
    super::drive::firmware::ROM.clone()
}
