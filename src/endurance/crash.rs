//! A panic on the emulation thread.

use std::sync::mpsc;
use std::time::Duration;

use crate::emulator::keeper::Keeper;
use crate::emulator::snapshot::scenes;
use crate::emulator::thread::{Command, EmulationThread, Report};
use crate::store::saves::{ContentId, Saves};

#[test]
fn a_panic_is_reported_once_the_pending_saves_are_written() {
    let (folder, emulator) = (tempfile::tempdir().unwrap(), scenes::disk_write());
    let saves = Saves::in_folder(folder.path());
    let (_, written) = emulator.peripherals().serial.disk(8).unwrap().to_file();
    let original = ContentId::of(&scenes::disk().to_bytes());
    assert_ne!(ContentId::of(&written), original);

    // The thread saves after each command, so this must be its first.
    let (crashes, crash) = mpsc::channel();
    let thread = EmulationThread::spawn(emulator, Keeper::new(saves.clone(), false), move |report| match report {
        Report::Screen(_) => panic!("this test's own"),
        Report::Crashed => _ = crashes.send(saves.load(original).unwrap()),
        _ => {}
    });
    thread.as_ref().unwrap().send(Command::ReportScreen);
    let (_, saved) = crash.recv_timeout(Duration::from_secs(60)).unwrap().expect("there is a saved copy");
    assert!(saved == written);
}
