use egui::accesskit::Role;
use egui_kittest::kittest::Queryable;

use super::super::state::Panel;
use super::super::testing::{Bench, actions, bench, look};
use super::*;
use crate::dos::{FileType, tools};
use crate::emulator::disk_files::FileWork;
use crate::formats::disk_image::Geometry;
use crate::formats::tap::TapeImage;
use crate::{Config, Emulator, Media, Roms};

fn bench_with(files: &[(&str, Vec<u8>)]) -> Bench {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let mut c64 = Emulator::new(&Config::default(), &Roms::default());
    c64.open(&Media::read(folder.path().join(files[0].0)).unwrap()).unwrap();
    c64.insert(&Media::from_bytes("Blank.tap", &TapeImage::blank().to_bytes()).unwrap()).unwrap();
    let mut bench = bench(Panel::Media, State { media: c64.media_view(), ..State::default() });
    assert_eq!(actions(&mut bench), [Action::ListDisk(8)]);
    bench.state_mut().0.media_panel.directory.list(8, c64.peripherals().serial.disk(8).cloned());
    bench.run_steps(2);
    bench
}

fn two_sides() -> Bench {
    let mut image = tools::blank_image(Geometry::D64 { tracks: 35 }, b"A GAME", *b"01");
    for name in [&b"INTRO"[..], b"\xD5\xC3\xC3\xC3\xC9", b"\xCA\xC3\xC3\xC3\xCB", b"GAME"] {
        let file = tools::File { name: name.into(), file_type: FileType::PRG, record_length: 0, data: vec![1; 3000] };
        tools::write_file(&mut image, &file).unwrap();
    }
    bench_with(&[("Game (Side A).d64", image.to_bytes()), ("Game (Side B).d64", image.to_bytes())])
}

fn click(bench: &mut Bench, label: &str) -> Vec<Action> {
    bench.get_all_by_role_and_label(Role::Button, label).next().unwrap().click();
    actions(bench)
}

#[test]
fn the_slots_buttons_ask_for_what_they_say() {
    let mut bench = two_sides();
    for (label, handling) in [
        ("Eject", Handling::Eject(Slot::Drive(8))),
        ("Write protect", Handling::SetWriteProtected(8, true)),
        ("Game (Side B).d64", Handling::PutInSide(1)),
        ("New tape", Handling::InsertBlank(Slot::Deck)),
        ("Rewind", Handling::Press(DeckKey::Rewind)),
    ] {
        assert_eq!(click(&mut bench, label), [handling.into()]);
    }
    assert_eq!(click(&mut bench, "Add a drive…"), [Action::AskForPath(Purpose::Insert(Slot::Drive(9)))]);
}

#[test]
fn a_file_is_run_by_a_second_click_and_deleted_only_after_a_question() {
    let mut bench = two_sides();
    assert_eq!(click(&mut bench, "GAME"), []);
    look(&mut bench, "media");
    assert!(
        matches!(&click(&mut bench, "GAME")[..], [Action::WorkOnFile(8, FileWork::Run(entry))] if entry.name() == b"GAME")
    );
    assert!(
        matches!(&click(&mut bench, "Export the file…")[..], [Action::ExportFile(Ok(file))] if file.data == [1; 3000])
    );
    assert_eq!(click(&mut bench, "Delete"), []);
    assert!(matches!(click(&mut bench, "Yes, delete it")[..], [Action::WorkOnFile(8, FileWork::Delete(_))]));

    click(&mut bench, "Rename");
    bench.get_by_role(Role::TextInput).click();
    bench.run_steps(2);
    bench.get_by_role(Role::TextInput).type_text(" 2");
    bench.run_steps(2);
    assert!(
        matches!(&click(&mut bench, "Use this name")[..], [Action::WorkOnFile(8, FileWork::Rename(_, name))] if name == b"GAME 2")
    );
}

#[test]
fn a_tune_has_a_player_with_its_songs() {
    let mut tune = [&b"PSID\0\x02\0\x7C\0\0\x10\0\x10\0\0\x0C\0\x02\0\0\0\0"[..], &[0; 102], b"\0\x10\x60"].concat();
    for (place, text) in [(0x16, "A Tune"), (0x36, "Its Composer"), (0x56, "2026")] {
        tune[place..][..text.len()].copy_from_slice(text.as_bytes());
    }
    let mut bench = bench_with(&[("tune.sid", tune)]);
    bench.get_by_label("Song 2 of 12");
    assert_eq!(click(&mut bench, "07"), [Handling::PlaySong(7).into()]);
    look(&mut bench, "player");
}
