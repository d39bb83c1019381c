use proptest::prelude::*;

use super::register::*;
use super::*;

fn started(register: u8, count: u8, auxiliary: u8) -> Via {
    let mut via = Via::default();
    via.write(Cycle(0), AUXILIARY_CONTROL, auxiliary);
    via.write(Cycle(5), register, count);
    via.write(Cycle(10), register + 1, 0);
    via
}

/// What a read would give in each of the cycles after the start.
fn trace(via: &Via, register: u8) -> Vec<u8> {
    (11..=19).map(|cycle| via.clone().read(Cycle(cycle), register, 0)).collect()
}

#[test]
fn timer_1_reloads_after_showing_ffff_in_either_mode() {
    for mode in [0, auxiliary::TIMER_1_REPEATS] {
        let via = started(TIMER_1_LOW, 2, mode);
        assert_eq!(trace(&via, TIMER_1_LOW), [2, 1, 0, 0xFF, 2, 1, 0, 0xFF, 2]);
        assert_eq!(trace(&via, FLAGS)[2..4], [0, flag::TIMER_1]);
    }
}

#[test]
fn pb7_makes_one_pulse_or_a_square_wave() {
    let levels = |mode| trace(&started(TIMER_1_LOW, 2, mode), PORT_B).iter().map(|pins| pins >> 7).collect::<Vec<_>>();
    assert_eq!(levels(0x80), [0, 0, 0, 1, 1, 1, 1, 1, 1]);
    assert_eq!(levels(0xC0), [0, 0, 0, 1, 1, 1, 1, 0, 0]);
}

#[test]
fn timer_2_counts_on_and_flags_once() {
    let mut via = started(TIMER_2_LOW, 2, 0);
    assert_eq!(trace(&via, TIMER_2_LOW)[..6], [2, 1, 0, 0xFF, 0xFE, 0xFD]);
    assert_eq!(trace(&via, FLAGS)[2..4], [0, flag::TIMER_2]);
    via.read(Cycle(20), TIMER_2_LOW, 0);
    assert_eq!(via.read(Cycle(200_000), FLAGS, 0), 0);
}

#[test]
fn timer_2_counts_the_falls_of_pb6_unless_that_is_grounded() {
    let mut via = started(TIMER_2_LOW, 2, auxiliary::TIMER_2_COUNTS_PULSES);
    let pulses = [20, 30, 40].map(|cycle| {
        via.write(Cycle(cycle), DIRECTION_B, PB6);
        via.write(Cycle(cycle + 1), DIRECTION_B, 0);
        [FLAGS, TIMER_2_LOW].map(|register| via.read(Cycle(cycle + 2), register, 0))
    });
    assert_eq!(pulses, [[0, 1], [0, 0], [flag::TIMER_2, 0xFF]]);
    via.grounded_b = PB6;
    via.write(Cycle(50), DIRECTION_B, PB6);
    assert_eq!(via.read(Cycle(51), TIMER_2_LOW, 0), 0xFF);
}

#[test]
fn the_chosen_edge_of_ca1_latches_port_a() {
    let mut via = Via::default();
    via.write(Cycle(1), AUXILIARY_CONTROL, auxiliary::LATCH_PORT_A);
    via.write(Cycle(2), ENABLED, flag::ANY | flag::CA1);
    via.set_ca1(true, 0x11);
    assert!(!via.interrupt());
    via.set_ca1(false, 0x52);
    assert_eq!((via.read(Cycle(3), QUIET_PORT_A, 0xFF), via.interrupt()), (0x52, true));
    assert_eq!((via.read(Cycle(4), PORT_A, 0xFF), via.interrupt()), (0x52, false));
}

#[test]
fn the_shift_register_starts_at_an_access_and_is_not_restarted_under_way() {
    let reads = |mode: u8| {
        let mut via = Via::default();
        via.write(Cycle(1), SHIFT, 1);
        via.write(Cycle(8), AUXILIARY_CONTROL, mode);
        [12, 19, 26, 33, 40].map(|cycle| via.read(Cycle(cycle), SHIFT, 0))
    };
    assert_eq!(reads(0x18), [0x01, 0x08, 0x80, 0x01, 0x08]);
    assert_eq!(reads(0x08), [0x01, 0x0F, 0x7F, 0xFF, 0xFF]);
}

#[test]
fn timer_2_shifts_two_cycles_after_every_other_underflow() {
    let mut via = started(TIMER_2_LOW, 1, 0x14);
    via.write(Cycle(10), SHIFT, 1);
    assert_eq!(
        (14..=21).map(|cycle| via.clone().read(Cycle(cycle), SHIFT, 0)).collect::<Vec<_>>(),
        [1, 2, 2, 2, 2, 2, 2, 4]
    );
}

proptest! {
    #[test]
    fn sleeping_equals_stepping(accesses: Vec<(u8, u8, Option<u8>)>) {
        let (mut sleeper, mut stepper, mut now) = (Via::default(), Via::default(), Cycle(0));
        for (pause, register, written) in accesses {
            let (register, seen) = (register % 16, (sleeper.flags, sleeper.port_b(), sleeper.cb2()));
            for _ in 0..=pause {
                now += 1;
                stepper.run_until(now);
                prop_assert!(now >= sleeper.next_event() || seen == (stepper.flags, stepper.port_b(), stepper.cb2()));
            }
            match written.map(|value| if register == TIMER_1_HIGH || register == TIMER_2_HIGH { 0 } else { value }) {
                Some(value) => [&mut sleeper, &mut stepper].into_iter().for_each(|via| via.write(now, register, value)),
                None => prop_assert_eq!(sleeper.read(now, register, 0xFF), stepper.read(now, register, 0xFF)),
            }
            prop_assert_eq!(&sleeper, &stepper);
        }
    }
}
