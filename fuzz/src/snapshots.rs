//! Snapshots, changed behind their checksums and compression.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use crate::emulator::snapshot::Snapshot;
use crate::formats::disk_image::Geometry;
use crate::formats::mutation::{another, values_in};
use crate::formats::snapshot::{Section, Sections};
use crate::input::Input;
use crate::{Computer, Emulator, Media, computers, disks, media};

/// A machine's sections, and its values: each a section's number and a place in it, in groups of the same name.
pub struct Scene(pub Sections, Vec<Vec<(usize, Range<usize>)>>);

pub static SCENES: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    let samples: [&[u8]; 3] = [
        include_bytes!("../../tests/snapshots/version-1.bbstate"),
        include_bytes!("../../tests/snapshots/vic-20.bbstate"),
        include_bytes!("../../tests/snapshots/plus-4.bbstate"),
    ];
    let mut all: Vec<_> = samples.iter().map(|file| Sections::parse(file, |_| true).unwrap()).collect();
    let kinds = [Computer::C64, Computer::Vic20, Computer::C64, Computer::Plus4, Computer::C64].into_iter().cycle();
    let scrambled = kinds.zip(crate::input::noise()).skip(60).map(|(kind, bytes)| computers::scrambled(kind, &bytes));
    all.extend(scrambled.chain(with_media()).map(|emulator| emulator.sections()));
    all.into_iter().map(Scene::of).collect()
});

fn with_media() -> [Emulator; 4] {
    let files = "open2,8,2,\"r\":open3,8,0,\"$\":open4,8,4,\"s,s,w\"\nfori=0to999:print#4,i:print#2,i:next\n";
    [
        ("a.d81", disks::with_files(Geometry::D81).to_bytes(), files),
        ("a.d64", disks::with_files(Geometry::D64 { tracks: 35 }).to_bytes(), files),
        ("a.t64", media::tape_archives().remove(0), "load\n"),
        ("a.sid", media::tunes().remove(0), ""),
    ]
    .map(|(name, bytes, text)| {
        let (mut emulator, media) = (computers::at_prompt(Computer::C64), Media::from_bytes(name, &bytes).unwrap());
        if emulator.insert(&media).is_err() {
            emulator.open(&media).unwrap();
            return emulator;
        }
        emulator.press(crate::devices::datasette::DeckKey::Play);
        emulator.type_text(text).unwrap();
        emulator.run_cycles(4_000_000);
        emulator
    })
}

impl Scene {
    fn of(sections: Sections) -> Self {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (number, Section { contents, .. }) in sections.0.iter().enumerate() {
            for (key, value) in values_in(contents) {
                groups.entry((number, key)).or_default().push((number, value));
            }
        }
        Self(sections, groups.into_values().collect())
    }
}

pub fn load_changed(bytes: &[u8]) {
    let mut input = Input(bytes);
    let Scene(sections, groups) = &SCENES[usize::from(input.byte()) % SCENES.len()];
    // More changes than a few are nearly always refused.
    let mut changes = BTreeMap::new();
    for _ in 0..input.one_of(&[1, 2, 2, 3, 4, 8]) {
        let group = &groups[usize::from(input.word()) % groups.len()];
        let (section, place) = input.one_of(group);
        let old = &sections.0[section].contents[place.clone()];
        let new = match input.byte() {
            0..16 => vec![input.byte()],
            seed => another(old, &mut fastrand::Rng::with_seed(u64::from(seed) << 8 | u64::from(input.byte()))),
        };
        changes.insert((section, place.start), (place, new));
    }
    let mut sections = sections.clone();
    for ((section, _), (place, new)) in changes.into_iter().rev() {
        sections.0[section].contents.splice(place, new);
    }
    load(sections);
}

/// A file as it is, or else one section's name and contents, in the place of a scene's own.
pub fn load_sections(bytes: &[u8]) {
    if bytes.starts_with(b"breadbin") {
        return drop(Snapshot::parse(bytes));
    }
    let mut input = Input(bytes);
    let (mut sections, name) = (SCENES[usize::from(input.byte()) % SCENES.len()].0.clone(), input.text());
    sections.0.retain(|section| section.name.as_bytes() != name);
    sections.0.push(Section { name: String::from_utf8_lossy(name).into(), version: 1, contents: input.0.into() });
    load(sections);
}

pub fn section_lists() -> Vec<Vec<u8>> {
    let mut seeds = vec![Sections(SCENES[0].0.0[..2].into()).to_bytes()];
    let mut seen = std::collections::BTreeSet::new();
    for (scene, Scene(sections, _)) in (0..).zip(&*SCENES) {
        for Section { name, contents, .. } in sections.0.iter().filter(|section| section.contents.len() < 8000) {
            if seen.insert((name, contents.len() / 64)) {
                seeds.push([&[scene, name.len() as u8], name.as_bytes(), contents].concat());
            }
        }
    }
    seeds
}

pub fn load(sections: Sections) {
    let Ok(snapshot) = Snapshot::of(sections) else { return };
    let mut emulator = computers::at_prompt(Computer::C64);
    emulator.load_snapshot(snapshot);
    emulator.run_cycles(22_000);
    emulator.take_samples(&mut Vec::new());
    computers::look_at(&emulator);
    emulator.reset();
    emulator.run_cycles(500);
    emulator.take_changed(true).iter().for_each(|piece| _ = piece.medium.to_file());
}
