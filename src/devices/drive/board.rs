//! Everything on the drive processor's bus: 2 KB of RAM, the ROM, a VIA for the serial bus and one for the mechanism.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::mechanism::{Controls, Mechanism, TICKS_PER_CYCLE};
use super::{ROM_SIZE, Ticks, firmware};
use crate::chips::Cycle;
use crate::chips::mos6502::{Bus, InterruptLines, Stretch};
use crate::chips::stored;
use crate::chips::via::{Via, register};
use crate::devices::disk::Disk;
use crate::devices::serial::{FIRST_DRIVE, Lines};

pub(super) const RAM_SIZE: usize = 0x800;
const RAM_END: u16 = RAM_SIZE as u16;
const ROM_START: u16 = 0x8000;
/// Below the ROM, A13 and A14 are not decoded.
const DECODED_LINES: u16 = 0x1FFF;
/// From the fall of BYTE READY to the start of the first cycle in which a branch finds the overflow flag set.
const OVERFLOW_DELAY: Ticks = 16;

/// The first VIA's port B. Inverters make a set bit a line that is pulled low.
mod serial_port {
    pub const DATA_IN: u8 = 0x01;
    pub const DATA_OUT: u8 = 0x02;
    pub const CLOCK_IN: u8 = 0x04;
    pub const CLOCK_OUT: u8 = 0x08;
    /// DATA is pulled low for as long as this differs from ATN.
    pub const ATTENTION_ANSWERED: u8 = 0x10;
    pub const JUMPERS_SHIFT: u8 = 5;
    pub const ATTENTION_IN: u8 = 0x80;
}

/// The second VIA's port B.
mod disk_port {
    pub const PHASE: u8 = 0x03;
    pub const MOTOR: u8 = 0x04;
    pub const LIGHT: u8 = 0x08;
    pub const WRITABLE: u8 = 0x10;
    pub const ZONE_SHIFT: u8 = 5;
    pub const NO_SYNC: u8 = 0x80;
}

enum Chip {
    Ram(usize),
    Rom(usize),
    SerialVia(u8),
    DiskVia(u8),
    None,
}

impl Chip {
    #[inline(always)]
    fn at(address: u16) -> Self {
        match address & DECODED_LINES {
            _ if address >= ROM_START => Self::Rom(usize::from(address) % ROM_SIZE),
            ..0x0800 => Self::Ram(usize::from(address) % RAM_SIZE),
            0x0800..0x1800 => Self::None,
            0x1800..0x1C00 => Self::SerialVia(address as u8 % 16),
            0x1C00.. => Self::DiskVia(address as u8 % 16),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Board {
    /// The cycle that is running, or that ran last.
    #[serde(skip)]
    pub now: Cycle,
    /// The last cycle of the present run.
    #[serde(skip)]
    pub run_until: Cycle,
    /// The next cycle in which something that the processor can see may change by itself.
    #[serde(skip)]
    pub next_event: Cycle,
    /// The same for the VIAs' timers and the hand that changes disks.
    #[serde(skip)]
    next_timer: Cycle,
    /// The last cycle that the processor can run with no look at these.
    #[serde(skip)]
    pub stretch_end: Cycle,
    /// The run also ends before an instruction at this address.
    #[serde(skip)]
    pub watched: Option<u16>,
    /// The last cycle in which such a thing changed, or in which the processor changed it.
    #[serde(skip)]
    pub disturbed_at: Cycle,

    #[serde(with = "stored::bytes")]
    pub ram: [u8; RAM_SIZE],
    #[serde(with = "stored::bytes")]
    rom: Arc<[u8; ROM_SIZE]>,
    /// What the data bus holds, and shows where no chip answers.
    pub last_data: u8,
    serial_via: Via,
    disk_via: Via,
    pub mechanism: Mechanism,
    #[serde(skip)]
    interrupts: InterruptLines,
    overflow_due: Cycle,

    #[serde(skip)]
    jumpers: u8,
    /// What the other devices do to the serial bus.
    others: Lines,
    #[serde(skip)]
    pub has_builtin_firmware: bool,
    /// Where the traps begin, if the ROM is the built-in one of this or any other release.
    pub first_trap: Option<u16>,
    /// The first ROM address that a program has jumped to and the built-in firmware does not provide.
    pub missed_entry: Option<u16>,
}

impl Board {
    pub fn new(unit: u8, rom: Arc<[u8; ROM_SIZE]>, disk: Option<Disk>, now: Cycle) -> Self {
        let mut board = Self {
            now,
            run_until: now,
            next_event: now,
            next_timer: now,
            stretch_end: now,
            watched: None,
            disturbed_at: now,
            ram: [0; RAM_SIZE],
            first_trap: (rom == *firmware::ROM).then_some(firmware::FIRST_TRAP),
            has_builtin_firmware: rom == *firmware::ROM,
            rom,
            last_data: 0,
            serial_via: Via::default(),
            disk_via: Via::default(),
            mechanism: Mechanism::new(disk),
            interrupts: InterruptLines::default(),
            overflow_due: Cycle::NEVER,
            jumpers: 0,
            others: Lines::default(),
            missed_entry: None,
        };
        board.set_jumpers(unit);
        board.reset();
        board
    }

    /// A jumper that is not cut grounds its pin.
    fn set_jumpers(&mut self, unit: u8) {
        self.jumpers = (unit - FIRST_DRIVE) << serial_port::JUMPERS_SHIFT;
        self.serial_via.grounded_b = !self.jumpers & 3 << serial_port::JUMPERS_SHIFT;
    }

    pub fn reset(&mut self) {
        self.follow_disk();
        self.serial_via.reset(self.now);
        self.disk_via.reset(self.now);
        self.missed_entry = None;
        self.control_mechanism();
        self.plan();
    }

    /// What the drive does to the serial bus.
    #[inline]
    pub fn lines(&self) -> Lines {
        let port = self.serial_via.port_b();
        let is_unanswered = self.others.attention != (port & serial_port::ATTENTION_ANSWERED != 0);
        let data = port & serial_port::DATA_OUT != 0 || is_unanswered;
        Lines { attention: false, clock: port & serial_port::CLOCK_OUT != 0, data }
    }

    pub fn other_lines(&self) -> Lines {
        self.others
    }

    pub fn set_other_lines(&mut self, lines: Lines) {
        self.others = lines;
        self.serial_via.set_ca1(lines.attention, 0xFF);
        self.note_change();
    }

    pub fn is_light_on(&self) -> bool {
        self.disk_via.port_b() & disk_port::LIGHT != 0
    }

    /// Runs `change` on the mechanism, once that has caught up.
    pub fn change_medium<T>(&mut self, change: impl FnOnce(&mut Mechanism) -> T) -> T {
        self.follow_disk();
        let result = self.mechanism.change_medium(change);
        self.plan();
        result
    }

    /// Wakes the parts whose event has come, and tells whether the SO pin sets the processor's overflow flag.
    #[inline(never)]
    pub fn run_events(&mut self) -> bool {
        if self.now >= self.next_timer {
            self.run_timers();
        }
        let overflows = self.now >= self.overflow_due;
        if overflows {
            self.overflow_due = Cycle::NEVER;
        }
        self.follow_disk();
        self.plan_disk();
        overflows
    }

    fn run_timers(&mut self) {
        self.serial_via.run_until(self.now);
        self.disk_via.run_until(self.now);
        if self.now >= self.mechanism.slot.next_stage {
            self.change_medium(|mechanism| mechanism.slot.advance());
        }
        self.plan_timers();
    }

    /// CA2 lets BYTE READY through, to CA1 and to the processor.
    #[inline]
    fn follow_disk(&mut self) {
        if let Some(fall) = self.mechanism.run_until(self.now)
            && self.disk_via.ca2()
        {
            for level in [true, false, true] {
                self.disk_via.set_ca1(level, self.mechanism.byte_read());
            }
            self.overflow_due = Cycle((fall + OVERFLOW_DELAY).div_ceil(TICKS_PER_CYCLE) + 1);
        }
    }

    fn control_mechanism(&mut self) {
        let port = self.disk_via.port_b();
        self.mechanism.byte_to_write = self.disk_via.port_a();
        self.mechanism.control(Controls {
            phase: port & disk_port::PHASE,
            motor: port & disk_port::MOTOR != 0,
            zone: port >> disk_port::ZONE_SHIFT & 3,
            is_writing: self.is_writing(),
        });
    }

    /// Takes note of a change, and works out when the next is due.
    fn plan(&mut self) {
        self.plan_timers();
        self.plan_disk();
    }

    fn plan_timers(&mut self) {
        let timers = self.serial_via.next_event().min(self.disk_via.next_event());
        self.next_timer = timers.min(self.mechanism.slot.next_stage);
    }

    #[inline]
    fn plan_disk(&mut self) {
        self.note_change();
        let byte = if self.disk_via.ca2() { self.mechanism.earliest_byte() } else { Cycle::NEVER };
        self.next_event = self.next_timer.min(byte).min(self.overflow_due);
        self.stretch_end = self.stretch_end.min(self.last_calm_cycle());
    }

    /// Enough for a change that moves no event.
    #[inline]
    fn note_change(&mut self) {
        self.disturbed_at = self.now;
        let interrupts = InterruptLines::new(self.serial_via.interrupt() || self.disk_via.interrupt(), false);
        if std::mem::replace(&mut self.interrupts, interrupts) != interrupts {
            self.stretch_end = self.now;
        }
    }

    #[inline]
    pub fn last_calm_cycle(&self) -> Cycle {
        Cycle(self.next_event.0.saturating_sub(1))
    }

    pub fn is_writing(&self) -> bool {
        !self.disk_via.cb2()
    }

    /// What the processor would read, without the effects of reading.
    pub fn peek(&self, address: u16) -> u8 {
        match Chip::at(address) {
            Chip::Rom(offset) => self.rom[offset],
            Chip::Ram(offset) => self.ram[offset],
            Chip::SerialVia(register) => self.serial_via.clone().read(self.now, register, self.serial_pins(register)),
            Chip::DiskVia(register) => self.disk_via.clone().read(self.now, register, self.disk_pins(register)),
            // The last byte of an absolute address is what stays on the bus.
            Chip::None => address.to_le_bytes()[1],
        }
    }

    #[inline]
    fn serial_pins(&self, register: u8) -> u8 {
        use serial_port::*;
        let lines = self.others | self.lines();
        let inputs = (u8::from(lines.data) * DATA_IN)
            | (u8::from(lines.clock) * CLOCK_IN)
            | (u8::from(lines.attention) * ATTENTION_IN);
        if register == register::PORT_B {
            inputs | self.jumpers | DATA_OUT | CLOCK_OUT | ATTENTION_ANSWERED
        } else {
            0xFF
        }
    }

    #[inline(never)]
    fn read_chip(&mut self, address: u16) -> u8 {
        match Chip::at(address) {
            Chip::Rom(_) | Chip::Ram(_) => self.peek(address),
            Chip::SerialVia(register) => self.read_serial_via(register),
            Chip::DiskVia(register) => self.read_disk_via(register),
            Chip::None => self.last_data,
        }
    }

    #[inline(always)]
    fn read_serial_via(&mut self, register: u8) -> u8 {
        let is_idle = self.serial_via.is_idle_access(register, None);
        let value = self.serial_via.read(self.now, register, self.serial_pins(register));
        if !is_idle {
            self.plan();
        }
        value
    }

    #[inline]
    fn disk_pins(&self, register: u8) -> u8 {
        match register {
            register::PORT_B => {
                let protected = u8::from(self.mechanism.slot.is_barrier_dark()) * disk_port::WRITABLE;
                !(protected | (u8::from(self.mechanism.is_on_sync_mark()) * disk_port::NO_SYNC))
            }
            _ => self.mechanism.byte_read(),
        }
    }

    #[inline(never)]
    fn read_disk_via(&mut self, register: u8) -> u8 {
        self.follow_disk();
        let pins = self.disk_pins(register);
        let is_idle = self.disk_via.is_idle_access(register, None) && !self.mechanism.is_turning();
        let value = self.disk_via.read(self.now, register, pins);
        match register {
            _ if is_idle => {}
            register::PORT_A | register::PORT_B => self.plan_disk(),
            _ => self.plan(),
        }
        value
    }

    #[inline(never)]
    fn write_serial_via(&mut self, register: u8, value: u8) {
        if !self.serial_via.is_idle_access(register, Some(value)) {
            self.serial_via.write(self.now, register, value);
            if register == register::PORT_B { self.note_change() } else { self.plan() }
        }
    }

    #[inline(never)]
    fn write_disk_via(&mut self, register: u8, value: u8) {
        if !self.disk_via.is_idle_access(register, Some(value)) {
            self.follow_disk();
            self.disk_via.write(self.now, register, value);
            self.control_mechanism();
            self.plan();
        }
    }

    pub fn settle(&mut self) {
        self.serial_via.run_until(self.now);
        self.disk_via.run_until(self.now);
        self.follow_disk();
    }

    pub fn resume(&mut self, unit: u8, now: Cycle) -> bool {
        (self.now, self.has_builtin_firmware) = (now, self.rom == *firmware::ROM);
        self.set_jumpers(unit);
        let is_possible = self.serial_via.resume(now) && self.disk_via.resume(now) && self.mechanism.resume(now);
        if is_possible {
            self.plan();
        }
        is_possible
    }
}

impl Bus for Board {
    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        self.last_data = match address {
            ..RAM_END => self.ram[usize::from(address)],
            ROM_START.. => self.rom[usize::from(address) % ROM_SIZE],
            _ => self.read_chip(address),
        };
        self.last_data
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        self.last_data = value;
        match Chip::at(address) {
            Chip::Ram(offset) => self.ram[offset] = value,
            Chip::SerialVia(register) => self.write_serial_via(register, value),
            Chip::DiskVia(register) => self.write_disk_via(register, value),
            Chip::Rom(_) | Chip::None => {}
        }
    }

    #[inline(always)]
    fn interrupts(&self) -> InterruptLines {
        self.interrupts
    }

    #[inline(always)]
    fn jumped(&mut self, from: u16, _source: u16, to: u16) {
        if from < ROM_START && to >= ROM_START && self.has_builtin_firmware && !firmware::is_entry(to) {
            self.missed_entry.get_or_insert(to);
        }
    }

    fn jammed(&mut self) {
        (self.run_until, self.stretch_end) = (self.now, self.now);
    }
}

impl Stretch for Board {
    #[inline(always)]
    fn next_cycle(&mut self) -> Option<()> {
        (self.now < self.stretch_end).then(|| self.now += 1)
    }

    #[inline(always)]
    fn stops_at(&self, address: u16) -> bool {
        self.watched == Some(address)
    }
}
