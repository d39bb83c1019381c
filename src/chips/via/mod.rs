//! The Versatile Interface Adapter, MOS 6522: two ports with handshake lines, two timers and a shift register.
//!
//! Pins: the board supplies the levels on the ports and the edges on CA1 and CB1. CA2 and CB2 are outputs only, and
//! timer 2 counts only the pulses that the chip itself makes on PB6. The chip sleeps between accesses; `next_event`
//! says when it must be woken.

mod shift;
#[cfg(test)]
mod tests;
mod timers;

use serde::{Deserialize, Serialize};

use super::Cycle;
use super::cia::PortDrive;
use shift::ShiftRegister;
use timers::{Timer1, Timer2};

pub(crate) const REGISTERS: &str = include_str!("../../../assets/atlas/via.txt");

pub(crate) mod register {
    pub const PORT_B: u8 = 0x0;
    pub const PORT_A: u8 = 0x1;
    pub const DIRECTION_B: u8 = 0x2;
    pub const DIRECTION_A: u8 = 0x3;
    pub const TIMER_1_LOW: u8 = 0x4;
    pub const TIMER_1_HIGH: u8 = 0x5;
    pub const LATCH_1_LOW: u8 = 0x6;
    pub const LATCH_1_HIGH: u8 = 0x7;
    pub const TIMER_2_LOW: u8 = 0x8;
    pub const TIMER_2_HIGH: u8 = 0x9;
    pub const SHIFT: u8 = 0xA;
    pub const AUXILIARY_CONTROL: u8 = 0xB;
    pub const PERIPHERAL_CONTROL: u8 = 0xC;
    pub const FLAGS: u8 = 0xD;
    pub const ENABLED: u8 = 0xE;
    /// Port A without the handshake.
    pub const QUIET_PORT_A: u8 = 0xF;
}

mod flag {
    pub const CA1: u8 = 0x02;
    pub const SHIFT: u8 = 0x04;
    pub const CB1: u8 = 0x10;
    pub const TIMER_2: u8 = 0x20;
    pub const TIMER_1: u8 = 0x40;
    /// Read: some enabled flag is set. Written with the enable bits: they are set, not cleared.
    pub const ANY: u8 = 0x80;
}

/// The bits of the auxiliary control register.
mod auxiliary {
    pub const LATCH_PORT_A: u8 = 0x01;
    pub const TIMER_2_COUNTS_PULSES: u8 = 0x20;
    pub const TIMER_1_REPEATS: u8 = 0x40;
    pub const TIMER_1_ON_PB7: u8 = 0x80;
}

const CA1_RISING: u8 = 0x01;
const CB1_RISING: u8 = 0x10;
/// Modes of CA2 and CB2. The others leave the line high, apart from a pulse of one cycle.
const HANDSHAKE: u8 = 4;
const HELD_LOW: u8 = 6;
const PB6: u8 = 0x40;
const PB7: u8 = 0x80;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Via {
    port_a: PortDrive,
    port_b: PortDrive,
    /// Port A's pins at the last active edge of CA1.
    latched_a: u8,
    ca1: bool,
    #[serde(default)]
    is_cb1_low: bool,
    /// The port has been accessed, and its handshake not yet answered.
    awaits_ca1: bool,
    awaits_cb1: bool,
    timer_1: Timer1,
    timer_2: Timer2,
    shift: ShiftRegister,
    auxiliary: u8,
    peripheral: u8,
    flags: u8,
    enabled: u8,
    /// The pins of port B that the board ties to ground, so that they never move.
    #[serde(skip)]
    pub grounded_b: u8,
    /// The last cycle that has been run.
    #[serde(skip)]
    now: Cycle,
}

impl Via {
    /// The RES pin. The counters, their latches and the shift register keep their contents.
    pub fn reset(&mut self, now: Cycle) {
        use register::*;
        for register in [AUXILIARY_CONTROL, PERIPHERAL_CONTROL, DIRECTION_A, DIRECTION_B, PORT_A, PORT_B] {
            self.write(now, register, 0);
        }
        (self.flags, self.enabled) = (0, 0);
        (self.timer_1.is_armed, self.timer_2.is_armed) = (false, false);
    }

    /// Reads register 0 to 15. `outside` is what the board does to the pins of that port, if it is one.
    #[inline]
    pub fn read(&mut self, now: Cycle, register: u8, outside: u8) -> u8 {
        use register::*;
        self.run_until(now);
        match register {
            PORT_B => {
                self.flags &= !flag::CB1;
                let PortDrive { value, is_output } = self.drive_b();
                value & is_output | outside & !is_output
            }
            PORT_A | QUIET_PORT_A.. => {
                self.touch_port_a(register);
                if self.auxiliary & auxiliary::LATCH_PORT_A != 0 { self.latched_a } else { self.port_a() & outside }
            }
            DIRECTION_B => self.port_b.is_output,
            DIRECTION_A => self.port_a.is_output,
            TIMER_1_LOW => {
                self.flags &= !flag::TIMER_1;
                self.timer_1.counter(now) as u8
            }
            TIMER_1_HIGH => (self.timer_1.counter(now) >> 8) as u8,
            LATCH_1_LOW => self.timer_1.latch[0],
            LATCH_1_HIGH => self.timer_1.latch[1],
            TIMER_2_LOW => {
                self.flags &= !flag::TIMER_2;
                self.timer_2.counter as u8
            }
            TIMER_2_HIGH => (self.timer_2.counter >> 8) as u8,
            SHIFT => {
                self.restart_shifting();
                self.shift.data
            }
            AUXILIARY_CONTROL => self.auxiliary,
            PERIPHERAL_CONTROL => self.peripheral,
            FLAGS => self.flags | if self.interrupt() { flag::ANY } else { 0 },
            ENABLED => self.enabled | flag::ANY,
        }
    }

    /// Writes register 0 to 15.
    #[inline]
    pub fn write(&mut self, now: Cycle, register: u8, value: u8) {
        use register::*;
        self.run_until(now);
        match register {
            PORT_B => {
                self.flags &= !flag::CB1;
                self.awaits_cb1 = self.cb2_mode() == HANDSHAKE;
                self.set_port_b(PortDrive { value, ..self.port_b });
            }
            PORT_A | QUIET_PORT_A.. => {
                self.touch_port_a(register);
                self.port_a.value = value;
            }
            DIRECTION_B => self.set_port_b(PortDrive { is_output: value, ..self.port_b }),
            DIRECTION_A => self.port_a.is_output = value,
            TIMER_1_LOW | LATCH_1_LOW => self.timer_1.latch[0] = value,
            TIMER_1_HIGH | LATCH_1_HIGH => {
                self.timer_1.latch[1] = value;
                self.flags &= !flag::TIMER_1;
                if register == TIMER_1_HIGH {
                    self.timer_1.start(now);
                }
            }
            TIMER_2_LOW => self.timer_2.latch = value,
            TIMER_2_HIGH => {
                self.flags &= !flag::TIMER_2;
                self.timer_2.start(value);
            }
            SHIFT => {
                self.shift.data = value;
                self.restart_shifting();
            }
            AUXILIARY_CONTROL => {
                // The flip-flop behind PB7 is held high until it is switched through.
                self.timer_1.output |= self.auxiliary & auxiliary::TIMER_1_ON_PB7 == 0;
                self.auxiliary = value;
                self.shift.set_mode(value);
            }
            PERIPHERAL_CONTROL => self.peripheral = value,
            FLAGS => self.flags &= !value,
            ENABLED if value & flag::ANY != 0 => self.enabled |= value & !flag::ANY,
            ENABLED => self.enabled &= !value,
        }
    }

    /// Whether an access leaves the chip as it is, and would give the same result at any time before `next_event`.
    #[inline]
    pub fn is_idle_access(&self, register: u8, written: Option<u8>) -> bool {
        use register::*;
        let held = match register {
            PORT_B if self.flags & flag::CB1 == 0 && self.cb2_mode() != HANDSHAKE => self.port_b.value,
            PORT_A | QUIET_PORT_A if self.flags & flag::CA1 == 0 && self.ca2_mode() != HANDSHAKE => self.port_a.value,
            DIRECTION_B => self.port_b.is_output,
            DIRECTION_A => self.port_a.is_output,
            PERIPHERAL_CONTROL => self.peripheral,
            FLAGS | ENABLED | AUXILIARY_CONTROL | LATCH_1_LOW | LATCH_1_HIGH => return written.is_none(),
            _ => return false,
        };
        written.is_none_or(|value| value == held)
    }

    /// Moves CA1. `outside` is what the board does to port A's pins.
    #[inline]
    pub fn set_ca1(&mut self, level: bool, outside: u8) {
        if std::mem::replace(&mut self.ca1, level) != level && level == (self.peripheral & CA1_RISING != 0) {
            self.flags |= flag::CA1;
            self.latched_a = self.port_a() & outside;
            self.awaits_ca1 = false;
        }
    }

    /// Moves CB1. It neither latches port B nor clocks the shift register.
    pub fn set_cb1(&mut self, level: bool) {
        if std::mem::replace(&mut self.is_cb1_low, !level) == level && level == (self.peripheral & CB1_RISING != 0) {
            self.flags |= flag::CB1;
            self.awaits_cb1 = false;
        }
    }

    /// The levels with nothing connected.
    #[inline]
    pub fn port_a(&self) -> u8 {
        self.port_a.level()
    }

    #[inline]
    pub fn port_b(&self) -> u8 {
        self.drive_b().level()
    }

    #[inline]
    pub fn ca2(&self) -> bool {
        !(self.ca2_mode() == HELD_LOW || self.ca2_mode() == HANDSHAKE && self.awaits_ca1)
    }

    #[inline]
    pub fn cb2(&self) -> bool {
        let by_mode = !(self.cb2_mode() == HELD_LOW || self.cb2_mode() == HANDSHAKE && self.awaits_cb1);
        self.shift.output().unwrap_or(by_mode)
    }

    /// Whether the IRQ pin is low at the end of the cycle last run.
    #[inline]
    pub fn interrupt(&self) -> bool {
        self.flags & self.enabled != 0
    }

    /// Without an access, no flag and no pin changes before this cycle.
    #[inline]
    pub fn next_event(&self) -> Cycle {
        if self.shift.needs_every_cycle() {
            return self.now + 1;
        }
        let timer_1_shows = self.flags & flag::TIMER_1 == 0 || self.auxiliary & auxiliary::TIMER_1_ON_PB7 != 0;
        let first = if self.timer_1.is_armed && timer_1_shows { self.timer_1.next_underflow() } else { Cycle::NEVER };
        first.min(self.timer_2.cycles_to_flag(self.timer_2_runs()).map_or(Cycle::NEVER, |cycles| self.now + cycles))
    }

    /// Runs every cycle up to and including `now`.
    #[inline]
    pub fn run_until(&mut self, now: Cycle) {
        if self.timer_1.run_until(now, self.auxiliary & auxiliary::TIMER_1_REPEATS != 0) {
            self.flags |= flag::TIMER_1;
        }
        if self.shift.needs_every_cycle() || !self.timer_2.is_steady(self.timer_2_runs()) {
            self.step_until(now);
        }
        if self.timer_2.skip(now - self.now) {
            self.flags |= flag::TIMER_2;
        }
        self.now = now;
    }

    /// Runs single cycles for as long as timer 2 and the shift register need it.
    #[inline(never)]
    fn step_until(&mut self, now: Cycle) {
        while self.now < now && (self.shift.needs_every_cycle() || !self.timer_2.is_steady(self.timer_2_runs())) {
            self.now += 1;
            let tick = self.timer_2.step(self.timer_2_runs(), self.shift.uses_timer_2());
            self.flags |= if tick.sets_flag { flag::TIMER_2 } else { 0 };
            self.flags |= if self.shift.step(tick.low_byte_underflows) { flag::SHIFT } else { 0 };
        }
    }

    fn timer_2_runs(&self) -> bool {
        self.auxiliary & auxiliary::TIMER_2_COUNTS_PULSES == 0
    }

    #[inline]
    fn set_port_b(&mut self, drive: PortDrive) {
        let falling = std::mem::replace(&mut self.port_b, drive).level() & !drive.level();
        if !self.timer_2_runs() && falling & !self.grounded_b & PB6 != 0 && self.timer_2.count_down(1) {
            self.flags |= flag::TIMER_2;
        }
    }

    fn restart_shifting(&mut self) {
        self.flags &= !flag::SHIFT;
        self.shift.restart();
    }

    #[inline]
    fn touch_port_a(&mut self, register: u8) {
        if register == register::PORT_A {
            self.flags &= !flag::CA1;
            self.awaits_ca1 = self.ca2_mode() == HANDSHAKE;
        }
    }

    #[inline]
    fn drive_b(&self) -> PortDrive {
        let PortDrive { value, is_output } = self.port_b;
        match self.auxiliary & auxiliary::TIMER_1_ON_PB7 {
            0 => self.port_b,
            _ => PortDrive { value: value & !PB7 | (u8::from(self.timer_1.output) * PB7), is_output: is_output | PB7 },
        }
    }

    fn ca2_mode(&self) -> u8 {
        self.peripheral >> 1 & 7
    }

    fn cb2_mode(&self) -> u8 {
        self.peripheral >> 5
    }

    /// Completes a chip that was stored at `now`.
    pub fn resume(&mut self, now: Cycle) -> bool {
        self.now = now;
        self.timer_1.is_possible(now)
    }
}
