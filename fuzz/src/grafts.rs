//! Snapshots whose parts do not belong together: lists of other lengths, and parts from other machines.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use rmp::{Marker, decode, encode};

use crate::input::Input;
use crate::snapshots::{self, SCENES};

/// A value of any shape, in a scene's section.
struct Part {
    scene: usize,
    section: usize,
    place: Range<usize>,
}

impl Part {
    fn bytes(&self) -> &'static [u8] {
        &SCENES[self.scene].0.0[self.section].contents[self.place.clone()]
    }
}

/// In groups that have the same path of names.
static PARTS: LazyLock<Vec<Vec<Part>>> = LazyLock::new(|| {
    let mut groups = BTreeMap::<String, Vec<Part>>::new();
    for (scene, sections) in SCENES.iter().map(|scene| &scene.0.0).enumerate() {
        for (section, stored) in sections.iter().enumerate() {
            walk(&stored.contents, 0, Some(&stored.name), &mut |path, place| {
                groups.entry(path.into()).or_default().push(Part { scene, section, place });
            });
        }
    }
    groups.into_values().collect()
});

/// Gives the end of the value at `start`. With a path, it and those within it are noted; of a list, the first few.
fn walk(bytes: &[u8], start: usize, path: Option<&str>, note: &mut dyn FnMut(&str, Range<usize>)) -> usize {
    use Marker::*;
    let rest = &mut &bytes[start..];
    let after = |rest: &[u8]| bytes.len() - rest.len();
    let end = match Marker::from_u8(bytes[start]) {
        FixArray(_) | Array16 | Array32 => (0..decode::read_array_len(rest).unwrap()).fold(after(rest), |at, item| {
            walk(bytes, at, path.filter(|_| item < 3).map(|path| format!("{path}.{item}")).as_deref(), note)
        }),
        FixMap(_) | Map16 | Map32 => (0..decode::read_map_len(rest).unwrap()).fold(after(rest), |at, _| {
            let value = walk(bytes, at, None, note);
            walk(bytes, value, path.map(|path| format!("{path}{}", bytes[at..value].escape_ascii())).as_deref(), note)
        }),
        FixStr(_) | Str8 | Str16 | Str32 => decode::read_str_len(rest).unwrap() as usize + after(rest),
        Bin8 | Bin16 | Bin32 => decode::read_bin_len(rest).unwrap() as usize + after(rest),
        F32 | F64 | U8 | U16 | U32 | U64 | I8 | I16 | I32 | I64 => start + 1 + (1 << (bytes[start] % 4)),
        _ => start + 1,
    };
    path.into_iter().for_each(|path| note(path, start..end));
    end
}

/// A list of some of its items over and over, or a byte string of another length.
fn resized(mut value: &[u8], input: &mut Input) -> Option<Vec<u8>> {
    let (mut new, marker) = (Vec::new(), Marker::from_u8(value[0]));
    let mut other_than = |length: u32| input.one_of(&[0, 1, length.saturating_sub(1), length + 1, 2 * length, 300]);
    if matches!(marker, Marker::Bin8 | Marker::Bin16 | Marker::Bin32) {
        let length = other_than(decode::read_bin_len(&mut value).ok()?) as usize;
        encode::write_bin(&mut new, &value.iter().chain(&[0]).copied().cycle().take(length).collect::<Vec<_>>())
            .ok()?;
        return Some(new);
    }
    let length = other_than(decode::read_array_len(&mut value).ok()?);
    let items = if value.is_empty() { &[0] } else { value };
    encode::write_array_len(&mut new, length).ok()?;
    let mut start = 0;
    for _ in 0..length {
        let end = walk(items, start, None, &mut |_, _| {});
        new.extend(&items[start..end]);
        start = end % items.len();
        (new.len() < 4 << 20).then_some(())?;
    }
    Some(new)
}

pub fn load_grafted(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let group = &PARTS[usize::from(input.word()) % PARTS.len()];
    let [part, donor] = [(); 2].map(|()| &group[usize::from(input.byte()) % group.len()]);
    let new = match input.byte() % 8 {
        0 => vec![Marker::Null.to_u8()],
        1..5 if let Some(new) = resized(part.bytes(), input) => new,
        _ => donor.bytes().into(),
    };
    if new != part.bytes() {
        let mut sections = SCENES[part.scene].0.clone();
        sections.0[part.section].contents.splice(part.place.clone(), new);
        snapshots::load(sections);
    }
}
