//! The pacing against a simulated host and sound card.

use super::*;

pub(super) const PAL: f64 = 985_248.0 / (63.0 * 312.0);
pub(super) const NTSC: f64 = 1_022_727.0 / (65.0 * 263.0);
const RATE: f64 = 48_000.0;
const RESERVE: Duration = Duration::from_millis(18);

pub(super) struct Simulation {
    pub start: Instant,
    pub now: f64,
    frame_rate: f64,
    pub clock: FrameClock,
    pub lock: Option<Beat>,
    pub pacer: SoundPacer,
    /// The card's true rate, how many samples it takes at once, and when it next does.
    pub card_rate: f64,
    burst: f64,
    next_burst: f64,
    queued: f64,
    random: u32,
    pub frames: u32,
    /// Frames whose sound did not follow on from that of the one before.
    pub breaks: u32,
}

impl Simulation {
    pub fn new(frame_rate: f64, drift: f64, burst: f64) -> Self {
        let start = Instant::now();
        Self {
            start,
            now: 0.0,
            frame_rate,
            clock: FrameClock::starting_at(start),
            lock: None,
            pacer: SoundPacer::new(RATE, RESERVE),
            card_rate: RATE * (1.0 + drift),
            burst,
            next_burst: 0.003,
            queued: 0.0,
            random: 1,
            frames: 0,
            breaks: 0,
        }
    }

    /// Runs a frame that takes 2 to 6 ms, and `delay` seconds more.
    pub fn frame(&mut self, delay: f64) -> FrameTiming {
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let work = 0.002 + 0.004 * f64::from(self.random) / f64::from(u32::MAX);
        self.now = self.now.max((self.clock.due() - self.start).as_secs_f64()) + work + delay;
        let mut ran_dry = false;
        while self.next_burst < self.now {
            ran_dry |= self.queued < self.burst;
            self.queued = (self.queued - self.burst).max(0.0);
            self.next_burst += self.burst / self.card_rate;
        }
        let turn = self.clock.turn(self.frame_rate, self.lock);
        let made = self.pacer.sample_rate() * turn.stretch() / self.frame_rate;
        let (lateness, timing) = self.clock.finish_frame(self.start + Duration::from_secs_f64(self.now), turn);
        let delivery = self.pacer.plan(self.queued as usize, ran_dry, lateness);
        self.queued += match delivery {
            Delivery::Whole => made,
            Delivery::AfterSilence(silence) => made + silence as f64,
            Delivery::Skipping(skipped) => (made - skipped as f64).max(0.0),
        };
        self.breaks += u32::from(self.frames > 0 && (ran_dry || delivery != Delivery::Whole));
        self.frames += 1;
        timing
    }

    fn run(&mut self, seconds: f64) {
        let end = self.now + seconds;
        while self.now < end {
            self.frame(0.0);
        }
    }

    /// The seconds of sound that will be left when the next frame is due.
    fn reserve(&self) -> f64 {
        self.queued / RATE - ((self.clock.due() - self.start).as_secs_f64() - self.now)
    }
}

#[test]
fn an_hour_on_a_drifting_card_has_no_break_no_drift_and_a_steady_pitch() {
    for frame_rate in [PAL, NTSC] {
        for drift in [-0.002, -0.0001, 0.0, 0.0001, 0.002] {
            for burst in [128.0, 256.0, 480.0] {
                let case = format!("{frame_rate} Hz, drift {drift}, bursts of {burst}");
                let mut host = Simulation::new(frame_rate, drift, burst);
                host.run(60.0);
                while host.now < 3600.0 {
                    host.frame(0.0);
                    let cents = 1200.0 * (host.pacer.sample_rate() / host.card_rate).log2();
                    assert!(cents.abs() < 2.0, "{case}: {cents} cents at {} s", host.now);
                    assert!(host.reserve() < 0.028, "{case}: {} s queued", host.reserve());
                }
                assert_eq!(host.breaks, 0, "{case}");
                assert!((f64::from(host.frames) - host.now * frame_rate).abs() < 1.5, "{case}");
            }
        }
    }
}

#[test]
fn a_card_whose_rate_wanders_is_followed() {
    let mut host = Simulation::new(PAL, 0.0, 256.0);
    for second in 0..1200 {
        host.card_rate = RATE * (1.0 + 0.001 * (f64::from(second) / 20.0).sin());
        host.run(1.0);
    }
    assert_eq!(host.breaks, 0);
}

#[test]
fn a_hiccup_is_caught_up_and_the_latency_comes_back_down() {
    let mut host = Simulation::new(PAL, 0.0, 256.0);
    host.run(10.0);
    host.frame(0.1);
    host.run(120.0);
    assert_eq!(host.pacer.dropouts(), 1);
    assert!((f64::from(host.frames) - host.now * PAL).abs() < 1.5);
    assert!(host.reserve() < 0.025);
}

#[test]
fn time_spent_asleep_is_not_made_up() {
    let mut host = Simulation::new(PAL, 0.0, 256.0);
    host.frame(600.0);
    host.run(1.0);
    assert!((51..=53).contains(&host.frames), "{} frames", host.frames);
}

#[test]
fn a_card_that_takes_large_bursts_gets_a_larger_reserve() {
    let mut host = Simulation::new(PAL, 0.0, 2048.0);
    host.run(10.0);
    let while_learning = host.breaks;
    host.run(20.0);
    assert!(while_learning > 0);
    assert_eq!(host.breaks, while_learning);
}

#[test]
fn a_stalled_card_leaves_no_delay_behind() {
    let mut host = Simulation::new(PAL, 0.0, 256.0);
    host.run(5.0);
    host.next_burst += 2.0;
    host.run(2.3);
    assert!(host.reserve() < 0.030, "{} s queued", host.reserve());
}

#[test]
fn a_pause_is_no_dropout() {
    let mut pacer = SoundPacer::new(1000.0, RESERVE);
    pacer.plan(0, true, Duration::ZERO);
    pacer.interrupt();
    assert_eq!(pacer.plan(0, true, Duration::ZERO), Delivery::AfterSilence(22));
    assert_eq!(pacer.dropouts(), 0);
}
