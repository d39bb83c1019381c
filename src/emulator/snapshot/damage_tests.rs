//! Files that are damaged, or made to do harm.

use super::{Snapshot, scenes};
use crate::formats::mutation::{another, mutations, values_in};
use crate::formats::snapshot::{SIGNATURE, Section, Sections};
use crate::{Config, Emulator, Media, Roms};

fn fresh() -> Emulator {
    Emulator::new(&Config::default(), &Roms::default())
}

#[test]
fn a_bad_file_is_refused_with_its_name_and_the_cause() {
    let good = fresh().save_state();
    let changed = |change: fn(&mut Vec<Section>)| {
        let mut sections = fresh().sections();
        change(&mut sections.0);
        sections.to_bytes()
    };
    let mut huge = [&good[..18], b"\x03ram\x01\0\0\0\0\x40\0\0\0\0"].concat();
    huge.extend(crc32fast::hash(&huge[18..]).to_le_bytes());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.bbstate");
    for (bytes, cause) in [
        (vec![], "not a breadbin snapshot"),
        (good[..5].to_vec(), "cut short"),
        (good[..good.len() - 1].to_vec(), "cut short"),
        ([&good[..], b"!"].concat(), "after its end"),
        ([&good[..500], &[!good[500]], &good[501..]].concat(), "checksum"),
        ([&SIGNATURE[..], &[2, 0], &good[18..]].concat(), "needs a newer breadbin"),
        (huge, "more than 128 MB"),
        (changed(|all| all[4].version = 2), "version 2 of the section \"board\""),
        (changed(|all| all.push(Section { name: "z80".into(), ..all[0].clone() })), "needs a newer breadbin"),
        (changed(|all| all.retain(|it| it.name != "cia2")), "lacks the section \"cia2\""),
        (changed(|all| all[4].contents.truncate(9)), "section \"board\" is damaged"),
    ] {
        std::fs::write(&path, bytes).unwrap();
        let message = Media::read(&path).unwrap_err().to_string();
        assert!(message.contains("game.bbstate: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn no_damaged_file_is_taken_or_touches_the_machine() {
    let (file, mut emulator) = (fresh().save_state(), fresh());
    emulator.run_cycles(1000);
    let before = emulator.sections();
    for damaged in mutations(&file, 40).filter(|damaged| *damaged != file) {
        assert!(emulator.load_state(&damaged).is_err());
    }
    assert!(emulator.sections() == before);
}

/// Changes single values, under a good checksum. `BREADBIN_MUTANTS` asks for more than the usual number.
#[test]
fn no_value_makes_the_machine_panic_later() {
    let count = std::env::var("BREADBIN_MUTANTS").map_or(50, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(count);
    let (mut taken, mut refused, mut panics) = (0, 0, Vec::new());
    for (mut scene, names) in [
        (scenes::welcome(), &["vicii", "sids", "cia1", "processor", "board"][..]),
        (scenes::disk_write(), &["drives", "media", "autostart"]),
        (scenes::relative_file(), &["drives"]),
        (scenes::tape_recording(), &["datasette", "cia1", "cia2"]),
        (scenes::reu_transfer("reu:128"), &["expansion", "sids"]),
        (scenes::added_memory("dqbb plus256k"), &["added-memory"]),
        (scenes::accessories(), &["accessories", "z80", "board", "drives"]),
        (scenes::flash_programming(), &["cartridge", "vicii"]),
        (scenes::plus4(crate::VideoStandard::Pal), &["ted", "board", "user_port", "cartridge"]),
        (scenes::vic20(crate::VideoStandard::Ntsc), &["vic", "vias", "board", "cartridge"]),
    ] {
        scene.set_sample_rate(Some(48_000.0));
        scene.run_cycles(9_000);
        let Sections(sections) = scene.sections();
        // Fields that many list items share count once.
        let mut places = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (number, Section { contents, .. }) in
            sections.iter().enumerate().filter(|(_, it)| names.contains(&&*it.name))
        {
            for (key, value) in values_in(contents) {
                places.entry((number, key)).or_default().push(value);
            }
        }
        for _ in 0..count {
            let ((number, key), values) = random.choice(&places).unwrap();
            let (value, mut mutant) = (random.choice(values).unwrap().clone(), sections.clone());
            let other = another(&mutant[*number].contents[value.clone()], &mut random);
            mutant[*number].contents.splice(value, other.clone());
            let outcome = std::panic::catch_unwind(|| {
                let Snapshot(mut emulator) = Snapshot::of(Sections(mutant)).ok()?;
                emulator.set_sample_rate(Some(48_000.0));
                emulator.run_cycles(25_000);
                emulator.reset();
                emulator.run_cycles(500);
                Some(emulator.take_changed(true).len())
            });
            match outcome {
                Ok(Some(_)) => taken += 1,
                Ok(None) => refused += 1,
                Err(_) => panics.push(format!("{} {key} {other:02X?}", sections[*number].name)),
            }
        }
    }
    assert_eq!(panics, [""; 0]);
    assert!(taken > count && refused > count, "{taken} taken, {refused} refused");
}
