//! One voice's 24-bit phase accumulator and its waveform selector.

use serde::{Deserialize, Serialize};

use super::dac::WaveDac;
use super::noise::Noise;
use super::{SidModel, combined, vector};

// The control register, without the envelope's gate in bit 0.
const SYNC: u8 = 0x02;
const RING: u8 = 0x04;
const TEST: u8 = 0x08;
pub(super) const TRIANGLE: u8 = 0x10;
pub(super) const SAWTOOTH: u8 = 0x20;
pub(super) const PULSE: u8 = 0x40;
pub(super) const NOISE: u8 = 0x80;
pub(super) const WAVEFORMS: u8 = 0xF0;

const PHASE_BITS: u32 = 0xFF_FFFF;
const TOP_BIT: u32 = 1 << 23;
/// A rise of this accumulator bit shifts the noise register, two clocks later.
const NOISE_CLOCK: u32 = 1 << 19;
const ALL_HIGH: u16 = 0xFFF;

/// An accumulator and what is added to it each cycle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    phase: u32,
    increment: u32,
}

impl Ramp {
    /// The phase some cycles on, with carries left above bit 23.
    pub fn after(self, cycles: u32) -> u32 {
        self.phase.wrapping_add(self.increment.wrapping_mul(cycles))
    }

    fn advanced(self, cycles: u32) -> Self {
        Self { phase: self.after(cycles) & PHASE_BITS, ..self }
    }

    fn earlier(self, cycles: u32) -> Self {
        self.advanced(cycles.wrapping_neg())
    }

    /// How many clocks pass before the one on which `bit` rises.
    fn clocks_before_rise(self, bit: u32) -> u32 {
        let distance = !(self.phase ^ bit) & (2 * bit - 1);
        distance.checked_div(self.increment).unwrap_or(u32::MAX)
    }

    /// How often `bit` rises in the next `cycles` clocks.
    fn rises(self, bit: u32, cycles: u32) -> u32 {
        let since_rise = (self.phase ^ bit) & (2 * bit - 1);
        ((u64::from(since_rise) + u64::from(self.increment) * u64::from(cycles)) / u64::from(2 * bit)) as u32
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Oscillator {
    #[serde(skip)]
    model: SidModel,
    pub frequency: u16,
    pub pulse_width: u16,
    control: u8,
    phase: u32,
    noise: Noise,
    /// Rises of `NOISE_CLOCK` on the last two clocks, newest in bit 0.
    noise_pipeline: u8,
    /// Cycles until the noise register next leaks under the test bit.
    noise_leak_timer: u32,
    /// The pulse comparator's result, which reaches the selector a clock late.
    pulse_high: bool,
    /// The triangle and sawtooth input of the last clock: the 8580's OSC3 sees these a clock late.
    last_position: u16,
    /// The twelve lines into the DAC. With no waveform selected they float and keep their charge for a while.
    output: u16,
    /// Cycles until the floating lines next lose charge.
    float_timer: u32,
    osc3: u8,
}

impl Oscillator {
    pub fn new(model: SidModel) -> Self {
        Self {
            model,
            frequency: 0,
            pulse_width: 0,
            control: 0,
            // Every cell powers up high, and every other one stores its bit inverted.
            phase: 0x55_5555,
            noise: Noise::AFTER_RESET,
            noise_pipeline: 0,
            noise_leak_timer: 0,
            pulse_high: true,
            last_position: 0x555,
            output: 0,
            float_timer: 1,
            osc3: 0,
        }
    }

    pub fn reset_noise(&mut self) {
        self.noise = Noise::AFTER_RESET;
    }

    pub fn output(&self) -> u16 {
        self.output
    }

    pub fn control(&self) -> u8 {
        self.control
    }

    pub fn osc3(&self) -> u8 {
        self.osc3
    }

    pub fn is_synced(&self) -> bool {
        self.control & SYNC != 0
    }

    pub fn ramp(&self) -> Ramp {
        Ramp { phase: self.phase, increment: if self.control & TEST == 0 { self.frequency.into() } else { 0 } }
    }

    pub fn write_control(&mut self, control: u8) {
        let before = std::mem::replace(&mut self.control, control);
        if control & TEST != 0 && before & TEST == 0 {
            self.phase = 0;
            self.noise_pipeline = 0;
            self.noise_leak_timer = self.noise_leak_cycles().first;
        } else if control & TEST == 0 && before & TEST != 0 {
            self.noise.release_test(self.model, before, control);
        }
        if before & WAVEFORMS != 0 {
            self.float_timer = self.float_cycles().first;
        }
    }

    /// The first part of a cycle: the adder. Returns whether the top bit rose, which syncs the next voice.
    pub fn clock_phase(&mut self) -> bool {
        let before = self.phase;
        self.phase = self.ramp().after(1) & PHASE_BITS;
        let risen = self.phase & !before;
        if self.noise_pipeline & 2 != 0 {
            self.noise.shift(1);
        }
        self.noise_pipeline = (self.noise_pipeline & 1) << 1 | u8::from(risen & NOISE_CLOCK != 0);
        if self.control & TEST != 0 {
            self.leak_noise(1);
        }
        risen & TOP_BIT != 0
    }

    pub fn sync(&mut self) {
        self.phase = 0;
    }

    /// The second part of a cycle: the waveform selector, given the phase of the voice that ring-modulates this one.
    pub fn clock_output(&mut self, modulator: u32) {
        let position = position(self.phase ^ !modulator & self.ring_mask());
        if self.control & WAVEFORMS == 0 {
            self.discharge(1);
            self.osc3 = (self.output >> 4) as u8;
        } else {
            self.output = self.select(position);
            let seen = if self.model == SidModel::Mos8580 { self.select(self.last_position) } else { self.output };
            self.osc3 = (seen >> 4) as u8;
            if self.mixes_noise() && self.control & TEST == 0 {
                let shifting = self.noise_pipeline & 2 != 0;
                self.noise.write_back(self.model, self.control, self.output, shifting);
            }
            if self.exposes_top_bit() && self.output & 0x800 == 0 {
                self.phase &= !TOP_BIT;
            }
        }
        self.last_position = position;
        self.pulse_high = self.compare(self.phase);
    }

    /// For how many clocks the accumulator is sure to do nothing but add, and to sync nobody.
    pub fn regular_clocks(&self, syncs_next_voice: bool) -> u32 {
        if self.exposes_top_bit() && self.phase & TOP_BIT != 0 {
            0
        } else if self.exposes_top_bit() || syncs_next_voice {
            self.ramp().clocks_before_rise(TOP_BIT)
        } else {
            u32::MAX
        }
    }

    /// Runs `cycles` regular clocks. `sound`, if given, receives the DAC's output on each.
    pub fn run(&mut self, cycles: u32, modulator: Ramp, mut sound: Option<(&WaveDac, &mut [f32])>) {
        let mut done = 0;
        while done < cycles {
            // Two plain clocks flush the pipelines of what came before, and one at the end refills the latches.
            if done >= 2 && cycles - done > 2 && (!self.mixes_noise() || self.noise.is_locked()) {
                let span = (cycles - done - 1).min(self.clocks_before_leak());
                if span > 0 {
                    if let Some((dac, wave)) = &mut sound {
                        let wave = &mut wave[done as usize..][..span as usize];
                        vector::widened(
                            #[inline(always)]
                            || self.render(modulator.advanced(done), dac, wave),
                        );
                    }
                    done += span;
                    self.jump(span, modulator.after(done));
                }
            }
            self.clock_phase();
            self.clock_output(modulator.after(done + 1));
            if let Some((dac, wave)) = &mut sound {
                wave[done as usize] = dac.level(self.output);
            }
            done += 1;
        }
    }

    /// The DAC's output on the coming clocks, for which the pipelines hold nothing but the ramp's own past.
    #[inline(always)]
    fn render(&self, modulator: Ramp, dac: &WaveDac, wave: &mut [f32]) {
        let ramp = self.ramp();
        match self.control & WAVEFORMS {
            0 => wave.fill(dac.level(self.output)),
            NOISE => self.render_noise(dac, wave),
            PULSE => wave.fill(dac.level(ALL_HIGH)),
            _ if self.mixes_noise() => wave.fill(dac.level(0)),
            waveforms => {
                let (levels, ring) = (dac.waveform(waveforms), self.ring_mask());
                let (mut phase, mut modulating) = (ramp.phase, modulator.phase);
                if ring == 0 {
                    for sample in wave.iter_mut() {
                        phase = phase.wrapping_add(ramp.increment);
                        *sample = levels[usize::from(position(phase))];
                    }
                } else {
                    for sample in wave.iter_mut() {
                        phase = phase.wrapping_add(ramp.increment);
                        modulating = modulating.wrapping_add(modulator.increment);
                        *sample = levels[usize::from(position(phase ^ !modulating & ring))];
                    }
                }
            }
        }
        if self.control & (PULSE | TEST) == PULSE {
            let (low, edge) = (dac.level(0), i32::from(self.pulse_width) << 12);
            let mut phase = ramp.phase;
            for sample in wave {
                // A plain choice would become a masked store, which AMD's processors are slow at.
                let is_low = if ((phase & PHASE_BITS) as i32) < edge { 1.0 } else { 0.0 };
                *sample = *sample * (1.0 - is_low) + low * is_low;
                phase = phase.wrapping_add(ramp.increment);
            }
        }
    }

    fn render_noise(&self, dac: &WaveDac, wave: &mut [f32]) {
        let mut noise = self.noise;
        let clock = self.ramp().earlier(2);
        let mut start = 0;
        let mut end = clock.clocks_before_rise(NOISE_CLOCK) as usize;
        while end < wave.len() {
            wave[start..end].fill(dac.level(noise.output()));
            noise.shift(1);
            start = end;
            end += 1 + clock.advanced(end as u32 + 1).clocks_before_rise(NOISE_CLOCK) as usize;
        }
        wave[start..].fill(dac.level(noise.output()));
    }

    /// Leaves all as `cycles` clocks would, except for `output` and `osc3`, which the next clock sets.
    fn jump(&mut self, cycles: u32, modulator: u32) {
        self.noise.shift(self.ramp().earlier(2).rises(NOISE_CLOCK, cycles));
        let ramp = self.ramp().advanced(cycles);
        self.phase = ramp.phase;
        let rose = |ago| ramp.earlier(ago).rises(NOISE_CLOCK, 1) as u8;
        self.noise_pipeline = rose(2) << 1 | rose(1);
        self.last_position = position(self.phase ^ !modulator & self.ring_mask());
        self.pulse_high = self.compare(self.phase);
        if self.control & TEST != 0 {
            self.leak_noise(cycles);
        }
        if self.control & WAVEFORMS == 0 {
            self.discharge(cycles);
        }
    }

    fn select(&self, position: u16) -> u16 {
        if self.control & PULSE != 0 && !self.pulse_high {
            return 0;
        }
        let lines = combined::lines(self.model, self.control, position);
        if self.control & NOISE == 0 { lines } else { lines & self.noise.lines(self.model, self.control) }
    }

    fn compare(&self, phase: u32) -> bool {
        self.control & TEST != 0 || position(phase) >= self.pulse_width
    }

    /// Ring modulation acts on the bit that folds the triangle, which the sawtooth switches off.
    fn ring_mask(&self) -> u32 {
        if self.control & (RING | SAWTOOTH) == RING { TOP_BIT } else { 0 }
    }

    fn mixes_noise(&self) -> bool {
        self.control & WAVEFORMS > NOISE
    }

    /// The 6581's sawtooth takes the accumulator's top bit unbuffered, so another waveform can pull that bit down.
    fn exposes_top_bit(&self) -> bool {
        self.model == SidModel::Mos6581 && self.control & SAWTOOTH != 0 && self.control & WAVEFORMS != SAWTOOTH
    }

    fn clocks_before_leak(&self) -> u32 {
        let noise = if self.control & TEST != 0 { self.noise_leak_timer } else { u32::MAX };
        let lines = if self.control & WAVEFORMS == 0 { self.float_timer } else { u32::MAX };
        noise.min(lines) - 1
    }

    fn leak_noise(&mut self, cycles: u32) {
        self.noise_leak_timer -= cycles;
        if self.noise_leak_timer == 0 {
            self.noise_leak_timer = self.noise_leak_cycles().further;
            self.noise.leak();
        }
    }

    /// Floating lines drain one after another, those next to a low line first.
    fn discharge(&mut self, cycles: u32) {
        self.float_timer -= cycles;
        if self.float_timer == 0 {
            self.float_timer = self.float_cycles().further;
            self.output &= self.output >> 1;
        }
    }

    fn noise_leak_cycles(&self) -> Leak {
        match self.model {
            SidModel::Mos6581 => Leak { first: 50_000, further: 1_000 },
            SidModel::Mos8580 => Leak { first: 2_500_000, further: 330_000 },
        }
    }

    fn float_cycles(&self) -> Leak {
        match self.model {
            SidModel::Mos6581 => Leak { first: 100_000, further: 4_000 },
            SidModel::Mos8580 => Leak { first: 2_000_000, further: 100_000 },
        }
    }

    pub fn resume(&mut self, model: SidModel) -> bool {
        self.model = model;
        self.phase <= PHASE_BITS
            && self.pulse_width | self.last_position | self.output <= ALL_HIGH
            && self.noise.is_possible()
            && self.float_timer > 0
            && (self.noise_leak_timer > 0 || self.control & TEST == 0)
    }
}

/// Cycles until the first bit of an unrefreshed register flips, and between the further ones.
struct Leak {
    first: u32,
    further: u32,
}

/// The accumulator's top twelve bits.
fn position(phase: u32) -> u16 {
    (phase >> 12 & 0xFFF) as u16
}
