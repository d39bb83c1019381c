//! P64: a disk as the places of its flux reversals, packed with an adaptive binary range coder.

const SIGNATURE: &[u8] = b"P64-1541";
const TRACK_CHUNK: [u8; 3] = *b"HTP";
const LAST_CHUNK: [u8; 4] = *b"DONE";
const FLAG_WRITE_PROTECTED: u32 = 1 << 0;
const FLAG_TWO_SIDES: u32 = 1 << 1;
/// Set in the number of a half track on the upper side.
pub(crate) const SECOND_SIDE: u8 = 0x80;
/// Cycles of 16 MHz in a turn at 300 rpm.
pub(crate) const POSITIONS_PER_TURN: u32 = 3_200_000;
/// More than two sides with the densest recording on every half track. A few kilobytes can claim far more.
const MOST_PULSES: usize = 16_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pulse {
    /// Below `POSITIONS_PER_TURN`.
    pub position: u32,
    /// The chance that the drive sees it, from never at zero to always at `u32::MAX`.
    pub strength: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct FluxImage {
    pub is_write_protected: bool,
    /// The number of a half track, where 2 is track 1, and its pulses in rising order.
    pub tracks: Vec<(u8, Vec<Pulse>)>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum P64Error {
    #[error("it lacks the signature of a P64 disk image")]
    NoSignature,
    #[error("the P64 image is cut short")]
    TooShort,
    #[error("it claims P64 version {0}, but only 0 exists")]
    Version(u32),
    #[error("the P64 image is damaged: a checksum is wrong")]
    Checksum,
    #[error("half track {0} of the P64 image is damaged")]
    Track(u8),
    #[error("the P64 image claims more flux reversals than a disk can hold")]
    TooManyPulses,
}

pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// Whether its checksum is right. That is quick to tell, while a small file can take long to unpack.
pub(crate) fn is_intact(bytes: &[u8]) -> bool {
    const HEADER_LENGTH: usize = 16;
    bytes.get(HEADER_LENGTH..).is_some_and(|mut chunks| take_checked_block(&mut chunks).is_ok())
}

pub(crate) fn parse(bytes: &[u8]) -> Result<FluxImage, P64Error> {
    let mut file = bytes.strip_prefix(SIGNATURE).ok_or(P64Error::NoSignature)?;
    let (version, flags) = (take_number(&mut file)?, take_number(&mut file)?);
    if version != 0 {
        return Err(P64Error::Version(version));
    }
    let mut chunks = take_checked_block(&mut file)?;
    let mut tracks = Vec::new();
    let mut pulses_left = MOST_PULSES;
    while !chunks.is_empty() {
        let name = take_number(&mut chunks)?.to_le_bytes();
        let mut chunk = take_checked_block(&mut chunks)?;
        if name == LAST_CHUNK {
            break;
        } else if name.starts_with(&TRACK_CHUNK) {
            let half_track = name[3];
            let (count, size) = (take_number(&mut chunk)? as usize, take_number(&mut chunk)? as usize);
            pulses_left = pulses_left.checked_sub(count).ok_or(P64Error::TooManyPulses)?;
            let is_new = tracks.iter().all(|(number, _)| *number != half_track);
            let pulses = chunk.get(..size).filter(|_| is_new).and_then(|packed| unpack(packed, count));
            tracks.push((half_track, pulses.ok_or(P64Error::Track(half_track))?));
        }
    }
    Ok(FluxImage { is_write_protected: flags & FLAG_WRITE_PROTECTED != 0, tracks })
}

/// Pulses may come in any order. Of several in one place, the first is kept.
pub(crate) fn to_bytes(image: &FluxImage) -> Vec<u8> {
    let mut flags = if image.is_write_protected { FLAG_WRITE_PROTECTED } else { 0 };
    let mut chunks = Vec::new();
    for (half_track, pulses) in &image.tracks {
        if half_track & SECOND_SIDE != 0 {
            flags |= FLAG_TWO_SIDES;
        }
        let mut pulses: Vec<_> =
            pulses.iter().map(|&pulse| Pulse { position: pulse.position % POSITIONS_PER_TURN, ..pulse }).collect();
        pulses.sort_by_key(|pulse| pulse.position);
        pulses.dedup_by_key(|pulse| pulse.position);
        let packed = pack(&pulses);
        let sizes = [pulses.len(), packed.len()].map(|size| (size as u32).to_le_bytes());
        chunks.extend(TRACK_CHUNK);
        chunks.push(*half_track);
        chunks.extend(checked_block(&[sizes.as_flattened(), &packed].concat()));
    }
    chunks.extend(LAST_CHUNK);
    chunks.extend(checked_block(&[]));
    [SIGNATURE, &[0; 4], &flags.to_le_bytes(), &checked_block(&chunks)].concat()
}

fn take_number(bytes: &mut &[u8]) -> Result<u32, P64Error> {
    let (number, rest) = bytes.split_first_chunk().ok_or(P64Error::TooShort)?;
    *bytes = rest;
    Ok(u32::from_le_bytes(*number))
}

fn take_checked_block<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], P64Error> {
    let (size, checksum) = (take_number(bytes)?, take_number(bytes)?);
    let block = bytes.split_off(..size as usize).ok_or(P64Error::TooShort)?;
    if crc32fast::hash(block) == checksum { Ok(block) } else { Err(P64Error::Checksum) }
}

fn checked_block(block: &[u8]) -> Vec<u8> {
    [&(block.len() as u32).to_le_bytes(), &crc32fast::hash(block).to_le_bytes(), block].concat()
}

/// Each pulse has its distance from the last one, if that differs from the distance before, and its change of
/// strength, if there is one.
fn pack(pulses: &[Pulse]) -> Vec<u8> {
    let mut encoder = Encoder { range: Range::WHOLE, bytes: Vec::new() };
    let (mut distances, mut strengths) = (Model::new(), Model::new());
    let (mut last, mut last_distance) = (Pulse { position: 0, strength: 0 }, 0);
    for &pulse in pulses {
        let (distance, change) = (pulse.position - last.position, pulse.strength.wrapping_sub(last.strength));
        distances.code(&mut encoder, (distance != last_distance).then_some(distance));
        strengths.code(&mut encoder, (change != 0).then_some(change));
        (last, last_distance) = (pulse, distance);
    }
    // A distance of zero ends the track.
    distances.code(&mut encoder, Some(0));
    encoder.bytes.extend(encoder.range.high.to_be_bytes());
    encoder.bytes
}

fn unpack(packed: &[u8], count: usize) -> Option<Vec<Pulse>> {
    let mut pulses = Vec::new();
    if count == 0 {
        return Some(pulses);
    }
    let (code, bytes) = packed.split_first_chunk()?;
    let mut decoder = Decoder { range: Range::WHOLE, code: u32::from_be_bytes(*code), bytes, has_run_out: false };
    let (mut distances, mut strengths) = (Model::new(), Model::new());
    let (mut pulse, mut distance) = (Pulse { position: 0, strength: 0 }, 0);
    while pulses.len() < count {
        distance = distances.code(&mut decoder, None).unwrap_or(distance);
        pulse.position = pulse.position.saturating_add(distance);
        pulse.strength = pulse.strength.wrapping_add(strengths.code(&mut decoder, None).unwrap_or(0));
        if decoder.has_run_out || pulse.position >= POSITIONS_PER_TURN || (distance == 0 && !pulses.is_empty()) {
            return None;
        }
        pulses.push(pulse);
    }
    pulses.shrink_to_fit();
    Some(pulses)
}

/// The chance that a bit is set, in 4096ths.
type Chance = u16;
const EVEN_CHANCE: Chance = 2048;

/// What has been learnt about a stream of optional numbers. A bit is predicted from the bits above it in its byte, and
/// from the same byte of the number before.
struct Model {
    presence: [Chance; 2],
    was_present: bool,
    bits: Vec<Chance>,
    last_bytes: [u8; 4],
}

impl Model {
    fn new() -> Self {
        Self { presence: [EVEN_CHANCE; 2], was_present: false, bits: vec![EVEN_CHANCE; 4 << 16], last_bytes: [0; 4] }
    }

    /// Returns the number that went through the coder. A decoder pays no heed to the one that it is given.
    fn code(&mut self, coder: &mut impl Coder, number: Option<u32>) -> Option<u32> {
        self.was_present = coder.code(&mut self.presence[usize::from(self.was_present)], number.is_some());
        if !self.was_present {
            return None;
        }
        for (index, byte) in number.unwrap_or(0).to_le_bytes().into_iter().enumerate() {
            let context = index << 16 | usize::from(self.last_bytes[index]) << 8;
            let mut known_bits = 1;
            for bit in (0..8).rev() {
                let is_set = coder.code(&mut self.bits[context | known_bits], byte >> bit & 1 != 0);
                known_bits = known_bits << 1 | usize::from(is_set);
            }
            self.last_bytes[index] = known_bits as u8;
        }
        Some(u32::from_le_bytes(self.last_bytes))
    }
}

struct Range {
    low: u32,
    high: u32,
}

impl Range {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };
    const LEARNING_SHIFT: u32 = 4;

    /// The highest code that stands for a set bit.
    fn middle(&self, chance: Chance) -> u32 {
        self.low + ((self.high - self.low) >> 12) * u32::from(chance)
    }

    fn narrow(&mut self, chance: &mut Chance, is_set: bool) {
        let middle = self.middle(*chance);
        if is_set {
            self.high = middle;
            *chance += (0xFFF - *chance) >> Self::LEARNING_SHIFT;
        } else {
            self.low = middle + 1;
            *chance -= *chance >> Self::LEARNING_SHIFT;
        }
    }

    /// Shifts out the top byte if both ends agree on it.
    fn settled_byte(&mut self) -> Option<u8> {
        let byte = self.high >> 24;
        (self.low >> 24 == byte).then(|| {
            *self = Self { low: self.low << 8, high: self.high << 8 | 0xFF };
            byte as u8
        })
    }
}

trait Coder {
    fn code(&mut self, chance: &mut Chance, is_set: bool) -> bool;
}

struct Encoder {
    range: Range,
    bytes: Vec<u8>,
}

impl Coder for Encoder {
    fn code(&mut self, chance: &mut Chance, is_set: bool) -> bool {
        self.range.narrow(chance, is_set);
        while let Some(byte) = self.range.settled_byte() {
            self.bytes.push(byte);
        }
        is_set
    }
}

struct Decoder<'a> {
    range: Range,
    code: u32,
    bytes: &'a [u8],
    has_run_out: bool,
}

impl Coder for Decoder<'_> {
    fn code(&mut self, chance: &mut Chance, _: bool) -> bool {
        let is_set = self.code <= self.range.middle(*chance);
        self.range.narrow(chance, is_set);
        while self.range.settled_byte().is_some() {
            self.has_run_out |= self.bytes.is_empty();
            self.code = self.code << 8 | u32::from(*self.bytes.split_off_first().unwrap_or(&0));
        }
        is_set
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::mutation::mutations;

    fn track(seed: u64, count: usize) -> Vec<Pulse> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut next = random.u32(..2);
        let pulse = |_| {
            let position = next;
            next += 52 * random.u32(1..4);
            Pulse { position, strength: if random.u8(..) < 9 { random.u32(..) } else { u32::MAX } }
        };
        (0..count).map(pulse).collect()
    }

    #[test]
    fn an_image_comes_back_as_it_was() {
        for seed in 0..8 {
            let tracks = vec![(2, track(seed, 20_000)), (3, vec![]), (SECOND_SIDE | 36, track(seed, 1))];
            let image = FluxImage { is_write_protected: seed % 2 == 0, tracks };
            assert_eq!(parse(&to_bytes(&image)), Ok(image));
        }
    }

    #[test]
    fn pulses_are_put_in_order() {
        let image = |positions: &[u32]| FluxImage {
            is_write_protected: false,
            tracks: vec![(2, positions.iter().map(|&position| Pulse { position, strength: 1 }).collect())],
        };
        assert_eq!(parse(&to_bytes(&image(&[9, 5, 9, POSITIONS_PER_TURN]))), Ok(image(&[0, 5, 9])));
    }

    #[test]
    fn damage_is_noticed() {
        let image = FluxImage { is_write_protected: false, tracks: vec![(2, track(0, 200))] };
        for read in mutations(&to_bytes(&image), 1000).filter_map(|bytes| parse(&bytes).ok()) {
            assert_eq!(read.tracks, image.tracks);
        }
        let greedy_chunk = [&b"HTP\x02"[..], &checked_block(&[0xFF; 8])].concat();
        assert_eq!(parse(&[SIGNATURE, &[0; 8], &checked_block(&greedy_chunk)].concat()), Err(P64Error::TooManyPulses));
    }

    #[test]
    fn damage_behind_a_right_checksum_leaves_pulses_in_order() {
        for pulses in mutations(&pack(&track(0, 200)), 300).filter_map(|packed| unpack(&packed, 100)) {
            assert!(pulses.is_sorted_by(|a, b| a.position < b.position) && pulses[99].position < POSITIONS_PER_TURN);
        }
    }
}
