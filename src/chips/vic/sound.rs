//! Three square voices and noise, and the board's filter after them.
//!
//! A voice is a counter that clocks a ring of eight bits. While the voice is on, the ring takes in the inverse of what
//! falls out, which makes a square wave; while it is off, zeros. Switching quickly leaves other patterns in the ring,
//! which some music uses as waveforms. The noise voice's counter clocks a feedback register instead, and each rising
//! edge of that clocks the ring.

use std::f32::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::chips::speaker::Speaker;
use crate::chips::{Cycle, reading};

const IS_ON: u8 = 0x80;
/// For bass, alto, soprano and noise.
const CYCLES_PER_COUNT: [u64; 4] = [16, 8, 4, 2];
const NOISE: usize = 3;
const NOISE_TAPS: u16 = 1 << 3 | 1 << 12 | 1 << 14 | 1 << 15;
/// Music changes some register at least this often, in cycles.
const LONGEST_NOTE: u64 = 1_500_000;

/// What flows with no voice high, in voices. It is why changes of the volume can play samples.
const IDLE_CURRENT: u8 = 1;
/// One voice at full volume.
const VOICE_LEVEL: f32 = 0.2;
/// The board's low pass (1 kΩ, 100 nF) and its coupling (1 kΩ, 1 µF).
const LOW_PASS_HZ: f32 = 1592.0;
const HIGH_PASS_HZ: f32 = 159.0;
/// Keeps the filters clear of denormal numbers.
const FLOOR: f32 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Voice {
    register: u8,
    ring: u8,
    /// When the counter next runs over.
    due: Cycle,
}

impl Voice {
    /// It counts up from the register's value plus one.
    fn counts(self) -> u64 {
        128 - u64::from(self.register.wrapping_add(1) & !IS_ON)
    }

    fn is_on(self) -> bool {
        self.register & IS_ON != 0
    }

    fn shift(&mut self) {
        self.ring = self.ring << 1 | u8::from(self.is_on() && self.ring & 0x80 == 0);
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Voices {
    #[serde(skip)]
    clock_hz: u32,
    #[serde(skip)]
    now: Cycle,
    voices: [Voice; 4],
    noise: u16,
    volume: u8,
    playing_until: Cycle,
    /// A bit for each voice that the listener has silenced.
    #[serde(skip)]
    pub muted: u8,
    output: Option<Output>,
}

impl Voices {
    pub(super) fn new(clock_hz: u32) -> Self {
        let voices = CYCLES_PER_COUNT.map(|cycles| Voice { due: Cycle(cycles), ..Voice::default() });
        Self { clock_hz, now: Cycle(0), voices, noise: !0, volume: 0, playing_until: Cycle(0), muted: 0, output: None }
    }

    pub(super) fn set_voice(&mut self, now: Cycle, voice: usize, value: u8) {
        self.run_until(now);
        if std::mem::replace(&mut self.voices[voice].register, value) != value && self.volume > 0 {
            self.playing_until = now + LONGEST_NOTE;
        }
    }

    pub(super) fn set_volume(&mut self, now: Cycle, volume: u8) {
        if volume != self.volume {
            self.run_until(now);
            self.volume = volume;
            self.follow_level(now);
        }
    }

    /// Whether a program is making sound.
    pub fn is_playing(&self) -> bool {
        self.now < self.playing_until
    }

    /// Runs every cycle up to and including `now`.
    pub fn run_until(&mut self, now: Cycle) {
        while let Some(next) = self.voices.iter().map(|voice| voice.due).min().filter(|&next| next <= now) {
            for (number, voice) in self.voices.iter_mut().enumerate().filter(|(_, voice)| voice.due == next) {
                voice.due += voice.counts() * CYCLES_PER_COUNT[number];
                if number == NOISE {
                    let feedback = !voice.is_on() || (self.noise & NOISE_TAPS).count_ones() % 2 == 1;
                    self.noise = self.noise << 1 | u16::from(feedback);
                }
                if number != NOISE || self.noise & 3 == 1 {
                    voice.shift();
                }
            }
            self.follow_level(next);
        }
        self.now = now;
        self.output.iter_mut().for_each(|output| output.speaker.run_until(now));
    }

    /// In 15ths of a voice.
    fn level(&self) -> u8 {
        let high = self.voices.iter().zip(0..).map(|(voice, number)| voice.ring & !self.muted >> number & 1);
        (high.sum::<u8>() + IDLE_CURRENT) * self.volume
    }

    fn follow_level(&mut self, now: Cycle) {
        let level = self.level();
        if let Some(output) = self.output.as_mut().filter(|output| output.level != level) {
            let before = std::mem::replace(&mut output.level, level);
            output.speaker.step(now, (f32::from(level) - f32::from(before)) * VOICE_LEVEL / 15.0);
        }
    }

    pub fn set_sample_rate(&mut self, hertz: Option<f64>) {
        let (earlier, level) = (self.output.take(), self.level());
        self.output = hertz.map(|hertz| {
            let speaker = || Speaker::new(self.clock_hz, hertz, self.now);
            let mut output = earlier.unwrap_or_else(|| Output {
                speaker: speaker(),
                sample_hz: 0.0,
                level,
                smoothed: 0.0,
                mean: 0.0,
            });
            output.speaker.set_sample_rate(hertz);
            Output { sample_hz: output.speaker.sample_rate() as f32, ..output }
        });
    }

    /// It must be called before the voices are stored, too.
    pub fn take_samples(&mut self, into: &mut Vec<f32>) {
        self.output.iter_mut().for_each(|output| output.take_samples(into));
    }

    pub(super) fn readings(&self) -> Vec<reading::Voice> {
        let reading = |(number, &voice): (usize, &Voice)| {
            // A square wave has at most one edge in the ring.
            let is_square = ((voice.ring ^ voice.ring >> 1) & 0x7F).count_ones() <= 1;
            let waveform = match number {
                _ if !voice.is_on() => "off".into(),
                NOISE => "noise".into(),
                _ if is_square => "square".into(),
                _ => format!("pattern {:08b}", voice.ring),
            };
            let hertz = self.clock_hz as f32 / (16 * voice.counts() * CYCLES_PER_COUNT[number]) as f32;
            let [is_on, has_pitch] = [voice.is_on(), voice.is_on() && number != NOISE].map(f32::from);
            let loudness = is_on * f32::from(self.volume) / 15.0;
            reading::Voice { waveform, hertz: has_pitch * hertz, loudness, ..Default::default() }
        };
        self.voices.iter().enumerate().map(reading).collect()
    }

    /// From -1 to 1.
    pub fn outputs(&self) -> [f32; 4] {
        let swing = |voice: Voice| f32::from(voice.ring & 1) * 2.0 - f32::from(voice.is_on());
        self.voices.map(|voice| swing(voice).min(1.0) * f32::from(self.volume) / 15.0)
    }

    pub(super) fn resume(&mut self, fresh: &Self, now: Cycle) -> bool {
        (self.clock_hz, self.now) = (fresh.clock_hz, now);
        self.volume < 16
            && self.voices.iter().all(|voice| voice.due > now && voice.due - now <= 128 * CYCLES_PER_COUNT[0])
            && self.output.as_mut().is_none_or(|output| {
                output.speaker.resume(self.clock_hz, now)
                    && [output.smoothed, output.mean].iter().all(|level| level.abs() < 100.0)
            })
    }
}

/// The board's low pass and coupling, which run at the listener's rate.
#[derive(Clone, Serialize, Deserialize)]
struct Output {
    speaker: Speaker,
    sample_hz: f32,
    level: u8,
    smoothed: f32,
    mean: f32,
}

impl Output {
    fn take_samples(&mut self, into: &mut Vec<f32>) {
        let start = into.len();
        self.speaker.take_samples(into);
        let rate = |corner: f32| 1.0 - (-TAU * corner / self.sample_hz.max(LOW_PASS_HZ)).exp();
        let (low_pass, high_pass) = (rate(LOW_PASS_HZ), rate(HIGH_PASS_HZ));
        for sample in &mut into[start..] {
            self.smoothed += (*sample + FLOOR - self.smoothed) * low_pass;
            self.mean += (self.smoothed - self.mean) * high_pass;
            *sample = (self.smoothed - self.mean).clamp(-1.0, 1.0);
        }
    }
}
