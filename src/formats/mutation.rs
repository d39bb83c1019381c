//! Damaged files for the tests of the readers.

use std::ops::Range;

/// Copies of a file with a few changes each. They are the same in every run.
pub(crate) fn mutations(original: &[u8], count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(64);
    (0..count).map(move |_| {
        let mut bytes = original.to_vec();
        for _ in 0..random.usize(1..5) {
            if bytes.is_empty() {
                break;
            }
            // Most of what can go wrong is in the header.
            let reach = if random.bool() { bytes.len().min(128) } else { bytes.len() };
            let start = random.usize(..reach);
            let end = bytes.len().min(start + random.usize(1..5));
            match random.u8(..12) {
                0 => bytes.truncate(start),
                1 => drop(bytes.drain(start..end)),
                2 => bytes.insert(start, random.u8(..)),
                3 | 4 => bytes[start..end].fill(0),
                5 | 6 => bytes[start..end].fill(0xFF),
                _ => bytes[start] = random.u8(..),
            }
        }
        bytes
    })
}

/// The places of MessagePack's numbers, flags and byte strings, each with the end of the name before it. Of a long
/// list, the first few stand for all.
pub(crate) fn values_in(contents: &[u8]) -> Vec<(String, Range<usize>)> {
    let (mut values, mut start, mut in_a_row) = (Vec::new(), 0, 0);
    while let Some(&marker) = contents.get(start) {
        let count =
            |size: usize| size + contents[start + 1..][..size].iter().fold(0, |sum, &it| sum << 8 | usize::from(it));
        let (is_value, length) = match marker {
            0x80..=0x9F | 0xC0 => (false, 0),
            0xA0..=0xBF => (false, usize::from(marker - 0xA0)),
            0xC4..=0xC6 => (true, count(1 << (marker - 0xC4))),
            0xCA..=0xD3 => (true, 1 << (marker % 4)),
            0xD9..=0xDB => (false, count(1 << (marker - 0xD9))),
            0xDC..=0xDF => (false, 2 << (marker % 2)),
            _ => (true, 0),
        };
        in_a_row = if is_value { in_a_row + 1 } else { 0 };
        if (1..4).contains(&in_a_row) {
            let before = contents[start.saturating_sub(5)..start].iter();
            let key = before.map(|&it| if it.is_ascii_lowercase() { it.into() } else { '.' }).collect();
            values.push((key, start..start + 1 + length));
        }
        start += 1 + length;
    }
    values
}

/// A value of the same kind, most often one at the edge of some range.
pub(crate) fn another(value: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let encoded = match (value[0], rmp_serde::from_slice::<u64>(value)) {
        (0xC2 | 0xC3, _) => return vec![value[0] ^ 1],
        (0xC4..=0xC6, _) => return vec![0xC4, 1, random.u8(..)],
        (0xCA | 0xCB, _) => rmp_serde::to_vec(&random.choice([f32::NAN, f32::INFINITY, -1e5, 0.0, 1e5])),
        (_, number) => {
            let near = number.unwrap_or(0).wrapping_add_signed(random.i64(-2..3) << random.u8(..20));
            let edges = [0, 1, 0xFF, 0xFFFF, u32::MAX.into(), 1 << 47, u64::MAX, near, near, random.u64(..70)];
            rmp_serde::to_vec(&random.choice(edges))
        }
    };
    encoded.unwrap()
}
