//! From a signal that only ever steps between levels to the listener's samples.
//!
//! Each step is added as a band-limited one, at its exact time. So nothing aliases, and a steady level costs nothing.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::Cycle;
use super::sid::fir;

const RATES: std::ops::RangeInclusive<f64> = 8_000.0..=192_000.0;
/// The capacitor between the chip and the socket.
const COUPLING_HZ: f32 = 10.0;
/// Below this the output is silence, which spares the host its slow arithmetic on tiny numbers.
const INAUDIBLE: f32 = 1e-9;

/// A step is spread over this many samples, and tabulated at this many offsets between two.
const TAPS: usize = 32;
const PHASES: usize = 64;
/// In cycles per sample.
const CUTOFF: f64 = 0.43;
const BETA: f64 = 7.0;
/// Positions are in samples, with this many bits of fraction.
const FRACTION_BITS: u32 = 32;

/// How much of a step falls into each sample.
static STEPS: LazyLock<Vec<Vec<f32>>> = LazyLock::new(|| {
    let length = TAPS - 1;
    let offset = |point: usize| (point as f64 + 0.5) / PHASES as f64 - length as f64 / 2.0;
    let impulse: Vec<f64> = (0..length * PHASES).map(|at| fir::low_pass(offset(at), length, CUTOFF, BETA)).collect();
    let share = |end: usize| impulse[end.saturating_sub(PHASES)..end.min(impulse.len())].iter().sum();
    (0..=PHASES).map(|phase| fir::normalised((1..=TAPS).map(|tap| share(tap * PHASES - phase)))).collect()
});

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Speaker {
    #[serde(skip)]
    clock_hz: u32,
    sample_hz: f64,
    now: Cycle,
    /// Where in `rises` that is.
    position: u64,
    /// By how much the signal rises in each sample that has not been taken.
    rises: Vec<f32>,
    output: f32,
}

impl Speaker {
    /// It is silent at `now`, whatever the level.
    pub fn new(clock_hz: u32, sample_hz: f64, now: Cycle) -> Self {
        let mut speaker = Self { clock_hz, sample_hz: 0.0, now, position: 0, rises: Vec::new(), output: 0.0 };
        speaker.set_sample_rate(sample_hz);
        speaker
    }

    pub fn set_sample_rate(&mut self, hertz: f64) {
        self.sample_hz = if hertz.is_nan() { *RATES.start() } else { hertz.clamp(*RATES.start(), *RATES.end()) };
    }

    /// What it was set to, or the nearest that is possible.
    pub fn sample_rate(&self) -> f64 {
        self.sample_hz
    }

    pub fn run_until(&mut self, now: Cycle) {
        let stride = self.sample_hz / f64::from(self.clock_hz) * (1u64 << FRACTION_BITS) as f64;
        self.position += (now - self.now) * stride as u64;
        self.now = now;
    }

    /// The level changes by `rise`.
    pub fn step(&mut self, now: Cycle, rise: f32) {
        self.run_until(now);
        let start = self.complete_samples();
        self.rises.resize(start + TAPS, 0.0);
        let fine_phase = u64::from(self.position as u32) * PHASES as u64;
        let phase = (fine_phase >> FRACTION_BITS) as usize;
        let late_share = rise * (fine_phase as u32 as f32 / (1u64 << FRACTION_BITS) as f32);
        for ((sum, early), late) in self.rises[start..].iter_mut().zip(&STEPS[phase]).zip(&STEPS[phase + 1]) {
            *sum += early * (rise - late_share) + late * late_share;
        }
    }

    /// Appends the samples up to the time last run to.
    pub fn take_samples(&mut self, into: &mut Vec<f32>) {
        let count = self.complete_samples();
        self.rises.resize(count + TAPS, 0.0);
        self.position -= (count as u64) << FRACTION_BITS;
        let kept = 1.0 - TAU * COUPLING_HZ / self.sample_hz as f32;
        let mut output = self.output;
        into.extend(self.rises.drain(..count).map(|rise| {
            output = if output.abs() < INAUDIBLE { rise } else { output * kept + rise };
            output.clamp(-1.0, 1.0)
        }));
        self.output = output;
    }

    fn complete_samples(&self) -> usize {
        (self.position >> FRACTION_BITS) as usize
    }

    /// A copy without the samples that are waiting to be taken, as a snapshot wants it.
    pub fn settled(&self) -> Self {
        let mut settled = self.clone();
        settled.take_samples(&mut Vec::new());
        settled
    }

    /// Completes a [settled](Self::settled) speaker that was stored at `now`.
    pub fn resume(&mut self, clock_hz: u32, now: Cycle) -> bool {
        self.clock_hz = clock_hz;
        self.now == now
            && RATES.contains(&self.sample_hz)
            && self.complete_samples() == 0
            && fir::are_possible(&self.rises)
            && fir::are_possible(&[self.output])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The peak of a square wave of ±0.25, once it has settled.
    fn peak(half_period: u64) -> f32 {
        let (mut speaker, mut samples) = (Speaker::new(1_000_000, 48_000.0, Cycle(0)), Vec::new());
        for edge in 0..200_000 / half_period {
            speaker.step(Cycle(edge * half_period), if edge % 2 == 0 { 0.5 } else { -0.5 });
        }
        speaker.take_samples(&mut samples);
        samples[8000..].iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    #[test]
    fn a_tone_passes_and_one_above_half_the_rate_does_not_fold_back() {
        assert!((peak(50) - 0.25 * 4.0 / std::f32::consts::PI).abs() < 0.003, "{}", peak(50));
        assert!(peak(17) < 0.0005, "{}", peak(17));
    }
}
