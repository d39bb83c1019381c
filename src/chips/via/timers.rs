//! The two timers. Started with N in cycle 0, a counter shows N in cycle 1, and `$FFFF` and its flag in cycle N + 2.

use serde::{Deserialize, Serialize};

use crate::chips::Cycle;

/// Always runs, and always reloads in the cycle after `$FFFF`. The mode only decides whether it stays armed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Timer1 {
    /// The low byte first.
    pub latch: [u8; 2],
    /// The next underflow sets the flag and flips the output.
    pub is_armed: bool,
    pub output: bool,
    /// The cycle in which the counter shows `$FFFF`: the present one if `is_reloading`, and else a coming one.
    underflow: Cycle,
    is_reloading: bool,
}

impl Default for Timer1 {
    fn default() -> Self {
        Self { latch: [0xFF; 2], is_armed: false, output: true, underflow: Cycle(0x10000), is_reloading: false }
    }
}

impl Timer1 {
    pub fn start(&mut self, now: Cycle) {
        *self = Self { is_armed: true, output: false, underflow: now + self.period(), is_reloading: false, ..*self };
    }

    pub fn counter(&self, now: Cycle) -> u16 {
        ((self.underflow - now) as u16).wrapping_sub(1)
    }

    pub fn next_underflow(&self) -> Cycle {
        self.underflow + if self.is_reloading { self.period() } else { 0 }
    }

    /// Tells whether the flag was set on the way.
    #[inline]
    pub fn run_until(&mut self, now: Cycle, repeats: bool) -> bool {
        now >= self.underflow && self.pass_underflows(now, repeats)
    }

    fn pass_underflows(&mut self, now: Cycle, repeats: bool) -> bool {
        let (periods, rest) = ((now - self.underflow) / self.period(), (now - self.underflow) % self.period());
        let underflows = periods + u64::from(!self.is_reloading);
        self.is_reloading = rest == 0;
        self.underflow += (periods + u64::from(rest != 0)) * self.period();

        let fires = self.is_armed && underflows > 0;
        if fires {
            self.output ^= !repeats || underflows % 2 == 1;
            self.is_armed = repeats;
        }
        fires
    }

    fn period(&self) -> u64 {
        u64::from(u16::from_le_bytes(self.latch)) + 2
    }

    pub fn is_possible(&self, now: Cycle) -> bool {
        if self.is_reloading { self.underflow == now } else { self.underflow > now && self.underflow - now <= 0x10001 }
    }
}

/// Counts on through `$FFFF`. While it clocks the shift register, its low byte reloads instead.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Timer2 {
    pub counter: u16,
    pub latch: u8,
    pub is_armed: bool,
    /// The choice of input takes a cycle to arrive.
    is_counting: bool,
    /// The coming cycle is spent on loading, and does not count.
    is_loading: bool,
}

#[derive(Default)]
pub(super) struct Tick {
    pub sets_flag: bool,
    pub low_byte_underflows: bool,
}

impl Default for Timer2 {
    fn default() -> Self {
        Self { counter: 0xFFFF, latch: 0xFF, is_armed: false, is_counting: true, is_loading: false }
    }
}

impl Timer2 {
    pub fn start(&mut self, high: u8) {
        (self.counter, self.is_armed, self.is_loading) = (u16::from_le_bytes([self.latch, high]), true, true);
    }

    /// Whether `skip` applies.
    #[inline]
    pub fn is_steady(&self, runs: bool) -> bool {
        !self.is_loading && self.is_counting == runs
    }

    /// Never too many.
    #[inline]
    pub fn cycles_to_flag(&self, runs: bool) -> Option<u64> {
        (self.is_armed && (runs || self.is_counting)).then_some(u64::from(self.counter) + 1)
    }

    /// Tells whether the flag was set on the way.
    #[inline]
    pub fn skip(&mut self, cycles: u64) -> bool {
        self.is_counting && self.count_down(cycles)
    }

    /// Tells whether the flag was set on the way.
    #[inline]
    pub fn count_down(&mut self, steps: u64) -> bool {
        let underflows = steps > u64::from(self.counter);
        self.counter = self.counter.wrapping_sub(steps as u16);
        underflows && std::mem::take(&mut self.is_armed)
    }

    pub fn step(&mut self, runs: bool, reloads_low_byte: bool) -> Tick {
        let counts = std::mem::replace(&mut self.is_counting, runs);
        if std::mem::take(&mut self.is_loading) {
            self.counter = self.counter & 0xFF00 | u16::from(self.latch);
            return Tick::default();
        }
        if !counts {
            return Tick::default();
        }
        self.counter = self.counter.wrapping_sub(1);
        let low_byte_underflows = self.counter as u8 == 0xFF;
        self.is_loading = low_byte_underflows && reloads_low_byte;
        Tick { sets_flag: self.counter == 0xFFFF && std::mem::take(&mut self.is_armed), low_byte_underflows }
    }
}
