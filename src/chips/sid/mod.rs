//! The SID sound chip, MOS 6581 and 8580.
//!
//! Pins: five address lines, the data bus, the clock, RES, two paddle inputs (the board reads those) and the audio output.
//! The chip sleeps between register accesses and then catches up in one batch. `docs/sid.md` describes the model and
//! its known gaps.
//!
//! ```text
//! oscillator -> waveform DAC -> envelope DAC -+-> decimator -> filter -+-> volume -> output stage -> resampler
//!          (three voices, every cycle)        +-> decimator -----------+      (every eighth cycle)
//! ```

mod combined;
mod dac;
mod decimator;
mod envelope;
mod filter;
pub(super) mod fir;
mod inspect;
mod mixer;
mod noise;
mod oscillator;
mod reading;
mod resampler;
mod sound;
#[cfg(test)]
mod tests;
mod tone;
mod vector;
mod voices;

use serde::{Deserialize, Serialize};

use super::Cycle;
use filter::FilterRegisters;
pub(crate) use inspect::{REGISTERS, VOICES};
pub(crate) use reading::{EnvelopePhase, VoiceReading};
#[cfg(feature = "desktop")]
pub(crate) use resampler::Resampler;
use sound::Sound;
pub(crate) use tone::SidTone;
use voices::Voices;

/// The two generations of the SID sound chip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SidModel {
    /// The original chip: a dark, distorting filter and loud volume-register samples.
    Mos6581,
    /// The chip of the C64C: a clean filter and fuller combined waveforms.
    #[default]
    Mos8580,
}

impl SidModel {
    /// How many cycles the internal data bus keeps its charge.
    fn bus_hold_cycles(self) -> u64 {
        match self {
            Self::Mos6581 => 0x1D00,
            Self::Mos8580 => 0xA_2000,
        }
    }
}

const REGISTERS_PER_VOICE: u8 = 7;
const CUTOFF_LOW: u8 = 0x15;
const CUTOFF_HIGH: u8 = 0x16;
const RESONANCE_ROUTING: u8 = 0x17;
const MODE_VOLUME: u8 = 0x18;
const POT_X: u8 = 0x19;
const POT_Y: u8 = 0x1A;
const OSC3: u8 = 0x1B;
const ENV3: u8 = 0x1C;

/// With no paddle the capacitor never charges, so the counter runs to its end.
const NO_PADDLE: u8 = 0xFF;

/// One SID. An access in cycle `now` sees the chip after `now` clocks; a write acts from the next clock on.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Sid {
    #[serde(skip)]
    model: SidModel,
    #[serde(skip)]
    clock_hz: u32,
    /// The cycle that the state below belongs to.
    #[serde(skip)]
    now: Cycle,
    voices: Voices,
    filter: FilterRegisters,
    /// The last byte on the internal data bus, which write-only registers read back as until `bus_fades`.
    bus: u8,
    bus_fades: Cycle,
    #[serde(default)]
    tone: SidTone,
    /// The voices that the listener has switched off, a bit each.
    #[serde(skip)]
    muted: u8,
    /// The analogue half, present while somebody listens.
    sound: Option<Box<Sound>>,
}

impl Sid {
    /// A chip just switched on, at cycle 0. It computes no sound until a sample rate is set.
    pub fn new(model: SidModel, clock_hz: u32) -> Self {
        Self {
            model,
            clock_hz,
            now: Cycle(0),
            voices: Voices::new(model),
            filter: FilterRegisters::default(),
            bus: 0,
            bus_fades: Cycle(0),
            tone: SidTone::default(),
            muted: 0,
            sound: None,
        }
    }

    /// A pulse on RES: clears the registers, but neither the accumulators nor the envelope counters.
    pub fn reset(&mut self, now: Cycle) {
        for register in 0..=MODE_VOLUME {
            self.write(now, register, 0);
        }
        self.voices.reset_noise();
    }

    /// Writes register 0 to 31.
    pub fn write(&mut self, now: Cycle, register: u8, value: u8) {
        self.run_until(now);
        self.drive_bus(value);
        match register {
            ..CUTOFF_LOW => {
                self.voices.write(usize::from(register / REGISTERS_PER_VOICE), register % REGISTERS_PER_VOICE, value);
                return;
            }
            CUTOFF_LOW => self.filter.cutoff = self.filter.cutoff & !7 | u16::from(value & 7),
            CUTOFF_HIGH => self.filter.cutoff = self.filter.cutoff & 7 | u16::from(value) << 3,
            RESONANCE_ROUTING => self.filter.resonance_routing = value,
            MODE_VOLUME => self.filter.mode_volume = value,
            _ => return,
        }
        if let Some(sound) = &mut self.sound {
            sound.set_registers(self.filter, self.tone);
        }
    }

    /// Reads register 0 to 31.
    pub fn read(&mut self, now: Cycle, register: u8) -> u8 {
        if (POT_X..=ENV3).contains(&register) {
            self.run_until(now);
            self.drive_bus(self.peek(now, register));
        }
        self.peek(now, register)
    }

    /// Reads POTX or POTY, where the board has something on the pin that has made it count to `count`.
    pub fn read_pot(&mut self, now: Cycle, count: u8) -> u8 {
        self.run_until(now);
        self.drive_bus(count);
        count
    }

    /// What `read` would return, with no effect on the chip.
    pub fn peek(&self, now: Cycle, register: u8) -> u8 {
        match register {
            POT_X | POT_Y => NO_PADDLE,
            OSC3 => self.look_ahead(now, Voices::osc3),
            ENV3 => self.look_ahead(now, Voices::env3),
            _ if now < self.bus_fades => self.bus,
            _ => 0,
        }
    }

    /// Catches up to `now`.
    pub fn run_until(&mut self, now: Cycle) {
        if now <= self.now {
            return;
        }
        match &mut self.sound {
            Some(sound) => sound.run(&mut self.voices, self.muted, now - self.now),
            None => self.voices.skip(now - self.now),
        }
        self.now = now;
    }

    /// Sets the rate of the samples, held to 8 kHz to 192 kHz; with `None`, no sound is computed.
    /// A change of a few percent is cheap and seamless.
    pub fn set_sample_rate(&mut self, hz: Option<f64>) {
        match (hz, &mut self.sound) {
            (None, _) => self.sound = None,
            (Some(hz), Some(sound)) => sound.set_sample_rate(hz),
            (Some(hz), None) => {
                self.sound = Some(Box::new(Sound::new(self.model, self.clock_hz, hz, self.filter, self.tone)))
            }
        }
    }

    /// Changes the sound from the last `run_until` on. Setting the same again does nothing.
    pub fn set_tone(&mut self, tone: SidTone) {
        if std::mem::replace(&mut self.tone, tone) != tone
            && let Some(sound) = &mut self.sound
        {
            sound.set_registers(self.filter, tone);
        }
    }

    /// Leaves voices out of the sound, a bit each, from the last `run_until` on. No program can tell.
    pub fn set_muted(&mut self, voices: u8) {
        self.muted = voices;
    }

    /// Appends the samples made since the last call: mono, within -1 to 1, without DC.
    pub fn take_samples(&mut self, into: &mut Vec<f32>) {
        if let Some(sound) = &mut self.sound {
            sound.take_samples(into);
        }
    }

    fn drive_bus(&mut self, value: u8) {
        self.bus = value;
        self.bus_fades = self.now + self.model.bus_hold_cycles();
    }

    fn look_ahead(&self, now: Cycle, read: fn(&Voices) -> u8) -> u8 {
        if now <= self.now {
            return read(&self.voices);
        }
        let mut voices = self.voices.clone();
        voices.skip(now - self.now);
        read(&voices)
    }

    /// Completes a chip that was stored at `now`. `fresh` is one of its kind.
    pub fn resume(&mut self, fresh: &Self, now: Cycle) -> bool {
        (self.model, self.clock_hz, self.now) = (fresh.model, fresh.clock_hz, now);
        self.filter.cutoff < 1 << 11
            && self.voices.resume(self.model)
            && self.sound.as_mut().is_none_or(|sound| sound.resume(self.model, self.clock_hz, self.filter, self.tone))
    }
}
