//! Disks, tapes and tunes, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

mod disks;
mod hostile;
mod plus4;
mod refusals;
mod saves;
mod tapes;
mod tunes;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use breadbin::{Config, Emulator, Media, Roms};
use tempfile::TempDir;

/// A folder to work in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(common::BREADBIN);
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The screen after a run of some seconds, in which text is typed.
    #[track_caller]
    fn screen(&self, arguments: &str, seconds: u32, text: &str) -> String {
        let mut command = self.command(&format!("headless --screen-text --cycles {seconds}000000 {arguments}"));
        let output = command.args(["--type", text]).output().unwrap();
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(0), ""));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Makes a disk with programs on it.
    fn disk(&self, name: &str, programs: &[(&str, Vec<u8>)]) {
        assert!(self.run(&format!("disk new {name}")).status.success());
        for (program, bytes) in programs {
            self.write(&format!("{program}.prg"), bytes);
            assert!(self.run(&format!("disk put {name} {program}.prg")).status.success());
            fs::remove_file(self.path(&format!("{program}.prg"))).unwrap();
        }
    }

    fn open(&self, name: &str) -> Emulator {
        let mut c64 = Emulator::new(&Config::default(), &Roms::default());
        c64.open(&Media::read(self.path(name)).unwrap()).unwrap();
        c64
    }
}

/// A program that prints a word, followed by some padding.
fn printing(word: &str, padding: usize) -> Vec<u8> {
    let code =
        format!(".c64_prg\nldx #0\n- lda word,x : beq + : jsr $ffd2 : inx : bne -\n+ rts\nword: .text \"{word}\", 0");
    [common::prg(&code), (0..padding).map(|place| (place % 251) as u8).collect()].concat()
}

/// Runs until the screen has some text, and tells after how many frames.
#[track_caller]
fn wait_for(c64: &mut Emulator, text: &str) -> usize {
    let frames = (0..4000).find(|_| {
        c64.run_frame();
        c64.screen_text().contains(text)
    });
    frames.unwrap_or_else(|| panic!("no {text:?} in\n{}", c64.screen_text()))
}

#[track_caller]
fn assert_shows(screen: &str, text: &str) {
    assert!(screen.contains(text), "no {text:?} in\n{screen}");
}
