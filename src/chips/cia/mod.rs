//! The Complex Interface Adapter: two ports, two timers, a time-of-day clock, a shift register and an interrupt line.
//!
//! `Cia::step` defines what the chip does in one cycle; a register access in that cycle comes after it. The chip is
//! not stepped through every cycle, though: `sleep` brings it up to date when somebody looks.
//!
//! Pins: the board supplies the levels on ports A and B and the edges on FLAG, and TOD sees the mains.
//! SP and CNT are pulled up, so only the shift register's own clock moves CNT, and nothing is ever shifted in. PC is
//! not brought out.

mod inspect;
mod interrupts;
mod serial;
mod sleep;
#[cfg(test)]
mod tests;
mod time_of_day;
mod timer;

use serde::{Deserialize, Serialize};

use super::Cycle;
pub(crate) use inspect::REGISTERS;
use interrupts::{Interrupts, source};
use serial::SerialPort;
use time_of_day::TimeOfDay;
use timer::{Input, Timer};

/// The make of a C64's two interface chips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CiaModel {
    /// The NMOS original. It interrupts one cycle later than its successor, and can lose timer B's interrupt flag.
    Mos6526,
    /// The HMOS chip of the C64C, often marked 6526A or 6526B.
    #[default]
    Mos8521,
}

/// What the chip does to the eight pins of a port.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PortDrive {
    pub value: u8,
    pub is_output: u8,
}

impl PortDrive {
    /// The levels with nothing connected: inputs are pulled up.
    pub fn level(self) -> u8 {
        self.value | !self.is_output
    }
}

mod register {
    pub const PORT_A: u8 = 0x0;
    pub const PORT_B: u8 = 0x1;
    pub const DIRECTION_A: u8 = 0x2;
    pub const DIRECTION_B: u8 = 0x3;
    pub const TIMER_A_LOW: u8 = 0x4;
    pub const TIMER_A_HIGH: u8 = 0x5;
    pub const TIMER_B_LOW: u8 = 0x6;
    pub const TIMER_B_HIGH: u8 = 0x7;
    pub const TENTHS: u8 = 0x8;
    pub const HOURS: u8 = 0xB;
    pub const SERIAL_DATA: u8 = 0xC;
    pub const INTERRUPT_CONTROL: u8 = 0xD;
    pub const CONTROL_A: u8 = 0xE;
    pub const CONTROL_B: u8 = 0xF;
}

/// The bits of the two control registers.
mod control {
    pub const START: u8 = 0x01;
    pub const OUTPUT_ON_PORT_B: u8 = 0x02;
    pub const TOGGLE_OUTPUT: u8 = 0x04;
    pub const ONE_SHOT: u8 = 0x08;
    pub const FORCE_LOAD: u8 = 0x10;
    pub const COUNT_CNT: u8 = 0x20;
    pub const A_SERIAL_OUTPUT: u8 = 0x40;
    pub const A_MAINS_50_HZ: u8 = 0x80;
    pub const B_COUNT_TIMER_A: u8 = 0x40;
    pub const B_SET_ALARM: u8 = 0x80;
}

const PB6: u8 = 0x40;
const PB7: u8 = 0x80;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cia {
    #[serde(skip)]
    model: CiaModel,
    ports: [PortDrive; 2],
    timer_a: Timer,
    timer_b: Timer,
    time_of_day: TimeOfDay,
    serial: SerialPort,
    interrupts: Interrupts,
    /// The last cycle that has been run.
    #[serde(skip)]
    now: Cycle,
    /// Up to and including this cycle, nothing happens except that running timers count down.
    #[serde(skip)]
    calm_until: Cycle,
    #[serde(skip)]
    next_event: Cycle,
}

impl Cia {
    /// A chip at power-on. `mains_hz` is the frequency on the TOD pin.
    pub fn new(model: CiaModel, clock_hz: u32, mains_hz: u32) -> Self {
        Self::after_reset(model, TimeOfDay::new(clock_hz, mains_hz), Cycle(0))
    }

    fn after_reset(model: CiaModel, time_of_day: TimeOfDay, now: Cycle) -> Self {
        Self {
            model,
            ports: Default::default(),
            timer_a: Timer::new(),
            timer_b: Timer::new(),
            time_of_day,
            serial: SerialPort::default(),
            interrupts: Interrupts::default(),
            now,
            calm_until: now,
            next_event: Cycle::NEVER,
        }
    }

    pub fn reset(&mut self, now: Cycle) {
        self.run_until(now);
        *self = Self::after_reset(self.model, self.time_of_day.after_reset(), now);
    }

    /// Reads register 0 to 15. For the two ports, `pins` turns what the chip drives into the levels that result.
    #[inline]
    pub fn read(&mut self, now: Cycle, register: u8, pins: impl FnOnce([PortDrive; 2]) -> [u8; 2]) -> u8 {
        use register::*;
        self.prepare_access(now, register);
        match register {
            PORT_A => pins(self.ports())[0],
            PORT_B => pins(self.ports())[1],
            DIRECTION_A => self.ports[0].is_output,
            DIRECTION_B => self.ports[1].is_output,
            TIMER_A_LOW => self.timer_a.counter() as u8,
            TIMER_A_HIGH => (self.timer_a.counter() >> 8) as u8,
            TIMER_B_LOW => self.timer_b.counter() as u8,
            TIMER_B_HIGH => (self.timer_b.counter() >> 8) as u8,
            TENTHS..=HOURS => self.time_of_day.read(usize::from(register - TENTHS)),
            SERIAL_DATA => self.serial.data(),
            INTERRUPT_CONTROL => {
                let status = self.interrupts.acknowledge(now, self.model);
                if status != 0 {
                    self.plan();
                }
                status
            }
            CONTROL_A => self.timer_a.control(),
            CONTROL_B.. => self.timer_b.control(),
        }
    }

    /// What `read` would give, without its side effects.
    pub fn peek(&self, now: Cycle, register: u8, pins: impl FnOnce([PortDrive; 2]) -> [u8; 2]) -> u8 {
        self.clone().read(now, register, pins)
    }

    /// Writes register 0 to 15.
    #[inline]
    pub fn write(&mut self, now: Cycle, register: u8, value: u8) {
        use register::*;
        self.prepare_access(now, register);
        match register {
            PORT_A => self.ports[0].value = value,
            PORT_B => self.ports[1].value = value,
            DIRECTION_A => self.ports[0].is_output = value,
            DIRECTION_B => self.ports[1].is_output = value,
            _ => self.write_timed_register(register, value),
        }
    }

    /// Fast loaders use the ports all the time, and those have nothing to do with the time unless a timer drives a pin.
    #[inline]
    fn prepare_access(&mut self, now: Cycle, register: u8) {
        let timers_show = (self.timer_a.control() | self.timer_b.control()) & control::OUTPUT_ON_PORT_B != 0;
        if register > register::DIRECTION_B || timers_show || now >= self.next_event {
            self.run_until(now);
        }
    }

    fn write_timed_register(&mut self, register: u8, value: u8) {
        use register::*;
        match register {
            ..=TIMER_A_LOW => self.timer_a.write_latch_low(value),
            TIMER_A_HIGH => self.timer_a.write_latch_high(value),
            TIMER_B_LOW => self.timer_b.write_latch_low(value),
            TIMER_B_HIGH => self.timer_b.write_latch_high(value),
            TENTHS..=HOURS => {
                let field = usize::from(register - TENTHS);
                let rings = if self.timer_b.control() & control::B_SET_ALARM != 0 {
                    self.time_of_day.write_alarm(field, value)
                } else {
                    self.time_of_day.write_time(field, value)
                };
                if rings {
                    self.interrupts.set_flags(source::ALARM);
                }
            }
            SERIAL_DATA => self.serial.write_data(value),
            INTERRUPT_CONTROL => self.interrupts.write_mask(self.now, value),
            CONTROL_A => {
                let input = if value & control::COUNT_CNT == 0 { Input::Clock } else { Input::Cnt };
                self.timer_a.write_control(value, input);
                self.serial.set_direction(value & control::A_SERIAL_OUTPUT != 0, self.model);
            }
            CONTROL_B.. => {
                let input = match (value & control::B_COUNT_TIMER_A != 0, value & control::COUNT_CNT != 0) {
                    (false, false) => Input::Clock,
                    (false, true) => Input::Cnt,
                    (true, false) => Input::TimerA,
                    (true, true) => Input::TimerAWhileCntHigh,
                };
                self.timer_b.write_control(value, input);
            }
        }
        self.plan();
    }

    /// A falling edge on FLAG.
    pub fn pulse_flag(&mut self, now: Cycle) {
        self.run_until(now);
        self.interrupts.set_flags(source::FLAG);
        self.plan();
    }

    /// What the chip drives on ports A and B in the cycle last run. The timers can take over PB6 and PB7.
    #[inline]
    pub fn ports(&self) -> [PortDrive; 2] {
        let [port_a, mut port_b] = self.ports;
        for (timer, pin) in [(&self.timer_a, PB6), (&self.timer_b, PB7)] {
            if let Some(is_high) = timer.port_output() {
                port_b.is_output |= pin;
                port_b.value = if is_high { port_b.value | pin } else { port_b.value & !pin };
            }
        }
        [port_a, port_b]
    }

    /// Whether the IRQ pin is low at the end of the cycle last run.
    #[inline]
    pub fn interrupt(&self) -> bool {
        self.interrupts.is_pin_low()
    }

    /// Without an access, `interrupt` does not change before this cycle.
    #[inline]
    pub fn next_event(&self) -> Cycle {
        self.next_event
    }

    /// Runs the next cycle.
    fn step(&mut self) {
        self.now += 1;
        let cnt = self.serial.cnt();
        let a_underflows = self.timer_a.step(cnt, false);
        let b_underflows = self.timer_b.step(cnt, a_underflows);
        let byte_sent = self.serial.step(a_underflows);
        let alarm_rings = self.now == self.time_of_day.next_pulse()
            && self.time_of_day.count_pulse(self.timer_a.control() & control::A_MAINS_50_HZ != 0);

        let events = (u8::from(a_underflows) * source::TIMER_A)
            | (u8::from(b_underflows) * source::TIMER_B)
            | (u8::from(alarm_rings) * source::ALARM)
            | (u8::from(byte_sent) * source::SERIAL);
        self.interrupts.step(self.now, events, self.model);
    }

    /// Completes a chip that was stored at `now`. `fresh` is one of its kind.
    pub fn resume(&mut self, fresh: &Self, now: Cycle) -> bool {
        (self.model, self.now) = (fresh.model, now);
        let is_possible = self.time_of_day.resume(&fresh.time_of_day, now)
            && self.timer_a.is_possible()
            && self.timer_b.is_possible()
            && self.serial.is_possible()
            && !self.interrupts.is_clearing_after(now + 1);
        if is_possible {
            self.plan();
        }
        is_possible
    }
}
