//! The two inner loops with a vector shuffle, which looks up many bytes in a small table at once.
//!
//! Each tells how much it has done, which is nothing on a processor without AVX2. The portable loops do the rest.

#[cfg(not(target_arch = "x86_64"))]
pub(super) use none::*;
#[cfg(target_arch = "x86_64")]
pub(super) use x86::*;

use super::graphics::{Cell, Mode};
use super::ink::Ink;

#[cfg(not(target_arch = "x86_64"))]
mod none {
    use super::*;

    pub fn paint_cells(_: Mode, _: &[Cell], _: &mut [[Ink; 8]]) -> usize {
        0
    }

    pub fn colour_inks(_: [u8; 16], _: &[Ink], _: &mut [u8]) -> usize {
        0
    }
}

// SAFETY: both calls are made only once the processor has been found to have AVX2. No safe call can choose it at run
// time, and `docs/performance.md` has the gain.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;

    use super::*;

    #[inline]
    pub fn paint_cells(mode: Mode, cells: &[Cell], dots: &mut [[Ink; 8]]) -> usize {
        if is_x86_feature_detected!("avx2") { unsafe { paint(mode, cells, dots) } } else { 0 }
    }

    #[inline]
    pub fn colour_inks(registers: [u8; 16], inks: &[Ink], pixels: &mut [u8]) -> usize {
        if inks.len() >= 16 && is_x86_feature_detected!("avx2") {
            unsafe { colour(registers, inks, pixels) }
        } else {
            0
        }
    }

    /// The value of each dot of a pattern, from 0 to 3, with the leftmost in the lowest byte: in single bits and in pairs.
    static VALUES: [[i64; 256]; 2] = {
        let mut table = [[0; 256]; 2];
        let mut place = 0;
        while place < 256 * 8 {
            let (pattern, dot) = (place / 8, place % 8);
            table[0][pattern] |= ((pattern << dot >> 6 & 0b10) as i64) << (8 * dot);
            table[1][pattern] |= ((pattern << (dot & !1) >> 6 & 0b11) as i64) << (8 * dot);
            place += 1;
        }
        table
    };

    #[target_feature(enable = "avx2")]
    fn paint(mode: Mode, cells: &[Cell], dots: &mut [[Ink; 8]]) -> usize {
        // With the mode as a constant, each of the usual ones gets a loop that has no decisions left in it.
        macro_rules! paint_in {
            ($mode:expr) => {
                for (&cell, dots) in cells.iter().zip(dots) {
                    let inks = _mm_cvtsi32_si128(i32::from_le_bytes($mode.inks(cell).map(|ink| ink.0)));
                    let values = VALUES[usize::from($mode.shows_pairs(cell))][usize::from(cell.pattern)];
                    *dots = _mm_cvtsi128_si64(_mm_shuffle_epi8(inks, _mm_cvtsi64_si128(values))).to_le_bytes().map(Ink);
                }
            };
        }
        match mode {
            Mode::TEXT => paint_in!(Mode::TEXT),
            Mode::MULTICOLOUR_TEXT => paint_in!(Mode::MULTICOLOUR_TEXT),
            Mode::BITMAP => paint_in!(Mode::BITMAP),
            Mode::MULTICOLOUR_BITMAP => paint_in!(Mode::MULTICOLOUR_BITMAP),
            _ => paint_in!(mode),
        }
        cells.len()
    }

    #[target_feature(enable = "avx2")]
    fn colour(registers: [u8; 16], inks: &[Ink], pixels: &mut [u8]) -> usize {
        let load = |bytes| {
            let bits = u128::from_le_bytes(bytes);
            _mm_set_epi64x((bits >> 64) as i64, bits as i64)
        };
        let (registers, inks) = (load(registers), inks.as_chunks::<16>().0);
        for (inks, pixels) in inks.iter().zip(pixels.as_chunks_mut::<16>().0) {
            let inks = load(inks.map(|ink| ink.0));
            let numbers = _mm_and_si128(inks, _mm_set1_epi8(0x0F));
            // The blend goes by the top bit of each byte.
            let is_register = _mm_slli_epi16::<{ Ink::REGISTER.leading_zeros() as i32 }>(inks);
            let colours = _mm_blendv_epi8(numbers, _mm_shuffle_epi8(registers, numbers), is_register);
            let (low, high) = (_mm_cvtsi128_si64(colours) as u64, _mm_extract_epi64::<1>(colours) as u64);
            *pixels = (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
        }
        16 * inks.len()
    }
}
