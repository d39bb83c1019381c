//! Keeps the sound in step with a sound card.
//!
//! A card's clock never quite agrees with the host's. The difference is taken up by making slightly more or fewer
//! samples a frame, so that the queue to the card keeps a steady reserve.

use std::time::Duration;

/// The most seconds by which dropouts can lengthen the reserve.
const GREATEST_GROWTH: f64 = 0.062;
/// What a dropout adds to the reserve, and what every frame without one takes away: a step in about a minute.
const RESERVE_STEP: f64 = 0.008;
const RESERVE_DECAY: f64 = RESERVE_STEP / 3000.0;
/// A queue that is this many seconds too long is cut, since trimming would take too long to drain it.
const GREATEST_EXCESS: f64 = 0.045;

/// Half a percent is a twelfth of a semitone, and many times the error of any crystal.
const GREATEST_TRIM: f64 = 0.005;
/// A card takes its samples in bursts. The share of each new reading in the average that hides them.
const SMOOTHING: f64 = 0.03;
/// Trim for each second of error, and what each frame adds to the estimate of drift. Near critical damping.
const PROPORTIONAL_GAIN: f64 = 0.25;
const INTEGRAL_GAIN: f64 = 0.0003;

/// What to do with a frame's samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delivery {
    Whole,
    /// The queue has run dry, and this many samples of silence go first to restore the reserve.
    AfterSilence(usize),
    /// The card has stalled, and up to this many samples are left out.
    Skipping(usize),
}

/// Steers the length of the queue to the sound card.
pub(crate) struct SoundPacer {
    nominal_rate: f64,
    /// Seconds of sound that are still queued when a frame is due. They cover running the frame and waking late.
    reserve: f64,
    least_reserve: f64,
    /// The average of the seconds by which the queue is too long.
    error: f64,
    /// How much faster than its nominal rate the card is found to run, as a fraction.
    drift: f64,
    is_flowing: bool,
    is_cutting: bool,
    dropouts: u32,
}

impl SoundPacer {
    pub fn new(nominal_rate: f64, least_reserve: Duration) -> Self {
        let least_reserve = least_reserve.as_secs_f64();
        Self {
            nominal_rate,
            // The extra covers the first seconds, in which the card's drift is not yet known.
            reserve: least_reserve + RESERVE_STEP / 2.0,
            least_reserve,
            error: 0.0,
            drift: 0.0,
            is_flowing: false,
            is_cutting: false,
            dropouts: 0,
        }
    }

    /// The rate at which to make the next frame's samples.
    pub fn sample_rate(&self) -> f64 {
        let trim = self.drift - PROPORTIONAL_GAIN * self.error;
        self.nominal_rate * (1.0 + trim.clamp(-GREATEST_TRIM, GREATEST_TRIM))
    }

    /// How long a frame's sound waits in the queue.
    pub fn latency(&self) -> Duration {
        Duration::from_secs_f64((self.reserve + self.error).max(0.0))
    }

    /// How often the queue has run dry while the machine was running.
    pub fn dropouts(&self) -> u32 {
        self.dropouts
    }

    /// Announces a gap that is meant, such as a pause.
    pub fn interrupt(&mut self) {
        self.is_flowing = false;
    }

    /// Decides on a frame that was finished `lateness` after it was due, with `queued` samples still waiting.
    pub fn plan(&mut self, queued: usize, ran_dry: bool, lateness: Duration) -> Delivery {
        let was_flowing = std::mem::replace(&mut self.is_flowing, true);
        // While the frames after a stall are being left out, the queue stays dry, but it is the same dropout.
        if ran_dry && was_flowing && !self.is_cutting {
            self.dropouts += 1;
            self.reserve = (self.reserve + RESERVE_STEP).min(self.least_reserve + GREATEST_GROWTH);
        }
        // Judging the queue as it was when the frame was due keeps the host's jitter out of the pitch.
        let excess = queued as f64 / self.nominal_rate + lateness.as_secs_f64() - self.reserve;
        let samples = (excess.abs() * self.nominal_rate) as usize;
        if (ran_dry || !was_flowing) && excess < 0.0 {
            (self.error, self.is_cutting) = (0.0, false);
            return Delivery::AfterSilence(samples);
        }
        self.is_cutting = excess > if self.is_cutting { RESERVE_STEP } else { GREATEST_EXCESS };
        if self.is_cutting {
            self.error = 0.0;
            return Delivery::Skipping(samples);
        }
        self.reserve = (self.reserve - RESERVE_DECAY).max(self.least_reserve);
        self.error += SMOOTHING * (excess - self.error);
        self.drift = (self.drift - INTEGRAL_GAIN * self.error).clamp(-GREATEST_TRIM, GREATEST_TRIM);
        Delivery::Whole
    }
}
