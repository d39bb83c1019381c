//! Catching up without running every cycle. There are three speeds:
//!
//! - *Coasting*, up to `calm_until`: two subtractions. Most accesses need no more.
//! - *Skipping*: arithmetic over any number of underflows that do nothing but set a flag.
//! - *Stepping*, for the few cycles around a register write or an underflow that matters.

use super::timer::{Input, Motion, Timer};
use super::{Cia, Cycle, source};

impl Cia {
    /// Runs every cycle up to and including `now`.
    #[inline]
    pub fn run_until(&mut self, now: Cycle) {
        if now <= self.calm_until {
            let cycles = now - self.now;
            self.timer_a.coast(cycles);
            self.timer_b.coast(cycles);
            self.now = now;
        } else {
            self.catch_up(now);
        }
    }

    #[inline(never)]
    fn catch_up(&mut self, now: Cycle) {
        while self.now < now {
            if !self.skip(now - self.now) {
                self.step();
            }
        }
        self.plan();
    }

    /// For how many cycles only the timers can change anything.
    fn cycles_left_to_timers(&self) -> u64 {
        if self.interrupts.is_settled(self.now) && self.serial.is_settled() {
            self.time_of_day.next_pulse() - self.now - 1
        } else {
            0
        }
    }

    /// Runs as many cycles as arithmetic can, up to `limit`, and tells whether there were any.
    fn skip(&mut self, limit: u64) -> bool {
        let limit = limit.min(self.cycles_left_to_timers());
        if limit == 0 || self.interrupts.is_clearing_after(self.now) {
            return false;
        }
        let awaited = self.interrupts.awaited_sources();
        let a_matters = awaited & source::TIMER_A != 0 || self.serial.is_sending();
        let b_matters = awaited & source::TIMER_B != 0;
        let mut cycles = limit.min(skippable_cycles(&self.timer_a, a_matters));
        let mut cascaded_periods = 0;
        if self.timer_b.counts_timer_a() {
            cascaded_periods = self.timer_b.steady_periods_of(&self.timer_a).min(cycles / self.timer_a.period());
            cycles = cycles.min(skippable_cycles(&self.timer_a, true));
        }

        if cascaded_periods > 0 {
            cycles = cascaded_periods * self.timer_a.period();
            self.timer_b.skip_periods_of_timer_a(cascaded_periods);
        } else {
            cycles = cycles.min(skippable_cycles(&self.timer_b, b_matters));
            if cycles == 0 {
                return false;
            }
            if self.timer_b.skip(cycles) {
                self.interrupts.set_flags(source::TIMER_B);
            }
        }
        if self.timer_a.skip(cycles) {
            self.interrupts.set_flags(source::TIMER_A);
        }
        self.now += cycles;
        true
    }

    /// Works out `next_event` and `calm_until` after a change.
    pub(super) fn plan(&mut self) {
        let until_event = self.fewest_cycles_to_pin_change();
        self.next_event = Cycle(self.now.0.saturating_add(until_event));
        let timers_calm = self.timer_a.calm_cycles().min(self.timer_b.calm_cycles());
        self.calm_until = self.now + self.cycles_left_to_timers().min(timers_calm).min(until_event - 1);
    }

    /// At least 1, and `u64::MAX` for never. Too low a figure costs only a needless wake-up.
    fn fewest_cycles_to_pin_change(&self) -> u64 {
        if !self.interrupts.is_settled(self.now) {
            return 1;
        }
        let awaited = self.interrupts.awaited_sources();
        let until_a = self.timer_a.fewest_pulses_to_underflow().unwrap_or(u64::MAX);
        let until_serial = match (self.serial.is_settled(), self.serial.is_sending()) {
            (false, _) => 1,
            (true, true) => until_a,
            (true, false) => u64::MAX,
        };
        // A timer that waits for CNT gets no pulse before the shift register moves.
        let until_underflow = |timer: &Timer| match (timer.fewest_pulses_to_underflow(), timer.active_input()) {
            (None, _) => u64::MAX,
            (Some(pulses), Some(Input::Cnt)) if timer.motion() == Motion::Still => pulses.max(until_serial),
            // Two of the pulses may be in the pipeline already.
            (Some(pulses @ 3..), Some(Input::TimerA | Input::TimerAWhileCntHigh)) => {
                until_a.saturating_add((pulses - 3) * self.timer_a.period())
            }
            (Some(_), Some(Input::TimerA | Input::TimerAWhileCntHigh)) if timer.motion() == Motion::Still => until_a,
            (Some(pulses), _) => pulses,
        };

        let mut cycles = u64::MAX;
        if awaited & source::TIMER_A != 0 {
            cycles = until_underflow(&self.timer_a);
        }
        if awaited & source::TIMER_B != 0 {
            cycles = cycles.min(until_underflow(&self.timer_b));
        }
        if awaited & source::ALARM != 0 {
            cycles = cycles.min(self.time_of_day.next_pulse() - self.now);
        }
        if awaited & source::SERIAL != 0 {
            cycles = cycles.min(until_serial);
        }
        cycles
    }
}

/// How far `Timer::skip` may go: short of the next underflow, if that does more than set a flag.
fn skippable_cycles(timer: &Timer, underflow_matters: bool) -> u64 {
    match timer.motion() {
        Motion::Changing => 0,
        Motion::Counting(cycles) if underflow_matters || timer.is_one_shot() => cycles - 1,
        Motion::Counting(_) | Motion::Still => u64::MAX,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::register::*;
    use super::super::{CiaModel, PortDrive};
    use super::*;

    #[derive(Clone, Copy, Debug)]
    enum Access {
        Read(u8),
        Write(u8, u8),
    }

    /// Weighted towards short periods, running timers and alarms that ring.
    fn access() -> impl Strategy<Value = Access> {
        let write = |registers: &'static [u8], values: BoxedStrategy<u8>| {
            (prop::sample::select(registers), values).prop_map(|(register, value)| Access::Write(register, value))
        };
        prop_oneof![
            3 => (0..16u8).prop_map(Access::Read),
            4 => Just(Access::Read(INTERRUPT_CONTROL)),
            1 => (0..16u8, any::<u8>()).prop_map(|(register, value)| Access::Write(register, value)),
            3 => write(&[TIMER_A_LOW, TIMER_B_LOW], prop_oneof![0..4u8, 0..40u8].boxed()),
            1 => write(&[TIMER_A_HIGH, TIMER_B_HIGH], Just(0).boxed()),
            2 => write(&[CONTROL_A, CONTROL_B], any::<u8>().boxed()),
            3 => write(&[CONTROL_A, CONTROL_B], any::<u8>().prop_map(|bits| bits & 0xD6 | 0x01).boxed()),
            2 => write(&[INTERRUPT_CONTROL], prop_oneof![Just(0x7Fu8), (0..4u8).prop_map(|bit| 0x80 | 1u8 << bit)].boxed()),
            2 => write(&[SERIAL_DATA], any::<u8>().boxed()),
            1 => write(&[TENTHS, HOURS], (0..3u8).boxed()),
        ]
    }

    fn perform(cia: &mut Cia, now: Cycle, access: Access) -> Option<u8> {
        match access {
            Access::Read(register) => return Some(cia.read(now, register, |ports| ports.map(PortDrive::level))),
            Access::Write(register, value) => cia.write(now, register, value),
        }
        None
    }

    fn hardware_state(cia: &Cia) -> Cia {
        Cia { calm_until: Cycle(0), next_event: Cycle(0), ..cia.clone() }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn sleeping_equals_stepping(
            model in prop_oneof![Just(CiaModel::Mos6526), Just(CiaModel::Mos8521)],
            latches in [0..9u8, 0..60u8],
            script in prop::collection::vec((prop_oneof![1..3u64, 1..12u64, 1..700u64], access()), 1..250),
        ) {
            let set_up = [(TIMER_A_LOW, latches[0]), (TIMER_A_HIGH, 0), (TIMER_B_LOW, latches[1]), (TIMER_B_HIGH, 0)];
            let set_up = set_up.map(|(register, value)| (1, Access::Write(register, value)));
            let mut sleeper = Cia::new(model, 10_007, 50);
            let mut stepper = sleeper.clone();
            for (gap, access) in set_up.into_iter().chain(script) {
                for cycles_left in (0..gap).rev() {
                    stepper.step();
                    // At an access the board need not call `run_until` first.
                    if stepper.now >= sleeper.next_event() && cycles_left > 0 {
                        sleeper.run_until(stepper.now);
                    }
                    if cycles_left > 0 {
                        prop_assert_eq!(sleeper.interrupt(), stepper.interrupt(), "at {:?}", stepper.now);
                    }
                }
                let now = stepper.now;
                prop_assert_eq!(perform(&mut sleeper, now, access), perform(&mut stepper, now, access));
                // An access to a port lets it sleep on.
                let mut woken = sleeper.clone();
                woken.run_until(now);
                prop_assert_eq!(hardware_state(&woken), hardware_state(&stepper));
                prop_assert!(sleeper.next_event() > now);
            }
        }
    }

    fn programmed(writes: &[(u8, u8)]) -> Cia {
        let mut cia = Cia::new(CiaModel::Mos8521, 985_248, 50);
        for (cycle, &(register, value)) in (1..).zip(writes) {
            cia.write(Cycle(cycle), register, value);
        }
        cia
    }

    fn steps_until(cia: &mut Cia, end: Cycle) -> u32 {
        let mut steps = 0;
        while cia.now < end {
            if !cia.skip(end - cia.now) {
                cia.step();
                steps += 1;
            }
        }
        steps
    }

    #[test]
    fn fast_masked_timers_wake_nobody_and_are_skipped() {
        for control_b in [0x11, 0x51] {
            let mut cia = programmed(&[(TIMER_A_LOW, 2), (TIMER_A_HIGH, 0), (CONTROL_A, 0x11), (CONTROL_B, control_b)]);
            assert_eq!(cia.next_event(), Cycle::NEVER);
            assert!(steps_until(&mut cia, Cycle(15_000)) < 12);
        }
    }

    #[test]
    fn an_enabled_timer_sleeps_until_its_underflow() {
        let mut cia =
            programmed(&[(TIMER_A_LOW, 0), (TIMER_A_HIGH, 0x10), (INTERRUPT_CONTROL, 0x81), (CONTROL_A, 0x01)]);
        cia.run_until(Cycle(10));
        assert_eq!(cia.next_event(), Cycle(4 + 2 + 0x1000));
    }
}
