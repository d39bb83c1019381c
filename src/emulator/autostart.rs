//! Does what a user would do at the prompt: loads a program, starts it, presses PLAY when asked to, and types.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::tune::{self, Song};
use crate::Error;
use crate::chips::Cycle;
use crate::devices::datasette::DeckKey;
use crate::devices::disk::Disk;
use crate::devices::serial::FIRST_DRIVE;
use crate::dos::{Entry, FileType, tools};
use crate::formats::prg::Program;
use crate::formats::{basic_text, petscii};
use crate::machines::{Machine, Stop};

const RETURN: u8 = 0x0D;
const LONGEST_NAME: usize = 16;
/// By this cycle from power-on, the processor has followed its reset vector.
const RESET_TAKEN: Cycle = Cycle(8);
/// A cartridge may never reach BASIC. After this many frames, typing goes to whatever is running.
const PATIENCE_FRAMES: u32 = 500;
/// A program that has been running for this many frames has started itself while loading.
const TAKEOVER_FRAMES: u32 = 100;

/// What is to be started.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Task {
    Program(Program),
    Disk(Disk),
    /// A chosen file of the disk in some drive.
    File {
        disk: Disk,
        unit: u8,
        entry: Entry,
    },
    Tape,
    Song(Song),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Stage {
    Booting {
        frames: u32,
    },
    /// A key reaches BASIC from the keyboard scan, so a program starts just after a timer interrupt. Some count on it.
    AwaitingScan(Cycle),
    Typing,
}

/// A `LOAD` that has been typed.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Loading {
    /// The command that starts the program.
    follow_up: String,
    has_left_prompt: bool,
    frames_outside_rom: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Autostart {
    stage: Stage,
    task: Option<Task>,
    /// The name under which a [`Task::Program`] seems to have been loaded.
    #[serde(default)]
    name: Vec<u8>,
    loading: Option<Loading>,
    /// PETSCII that has not yet gone into the keyboard buffer: our own commands, and the user's text.
    commands: VecDeque<u8>,
    keys: VecDeque<u8>,
}

impl Autostart {
    /// For a machine that has just been reset.
    pub fn new(task: Option<Task>) -> Self {
        let stage = Stage::Booting { frames: 0 };
        Self { stage, task, name: Vec::new(), loading: None, commands: VecDeque::new(), keys: VecDeque::new() }
    }

    /// The same, for something that came from a host file.
    pub fn of_file(task: Option<Task>, file_name: &str) -> Self {
        let mut name = petscii::from_text(file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem));
        name.truncate(LONGEST_NAME);
        Self { name, ..Self::new(task) }
    }

    pub fn has_task(&self) -> bool {
        self.task.is_some()
    }

    pub fn is_booting(&self) -> bool {
        matches!(self.stage, Stage::Booting { .. })
    }

    fn has_song(&self) -> bool {
        matches!(self.task, Some(Task::Song(_)))
    }

    /// Queues all of the text, or none of it.
    pub fn type_text(&mut self, text: &str) -> Result<(), Error> {
        self.keys.extend(basic_text::keys(text).map_err(Error::new)?);
        Ok(())
    }

    /// Runs the machine like [`Machine::run`], and steps in when it is time.
    pub fn run(&mut self, machine: &mut dyn Machine, limit: Cycle) -> Stop {
        if self.has_song() && machine.now() < RESET_TAKEN && RESET_TAKEN <= limit {
            match machine.run(RESET_TAKEN) {
                Stop::Limit => tune::boot_quickly(machine),
                stop => return stop,
            }
        }
        if let Stage::AwaitingScan(scan) = self.stage
            && scan <= limit
        {
            let stop = machine.run(scan);
            self.begin_typing(machine);
            if stop != Stop::Limit {
                return stop;
            }
        }
        let stop = machine.run(limit);
        if stop == Stop::FrameComplete {
            self.after_frame(machine);
        }
        stop
    }

    fn after_frame(&mut self, machine: &mut dyn Machine) {
        let is_ready = || machine.is_at_prompt() && (self.has_song() || machine.peripherals().serial.is_ready());
        match self.stage {
            Stage::Booting { frames } if frames < PATIENCE_FRAMES && !is_ready() => {
                self.stage = Stage::Booting { frames: frames + 1 };
            }
            Stage::Booting { .. } => self.stage = Stage::AwaitingScan(machine.next_keyboard_scan()),
            Stage::AwaitingScan(_) => self.begin_typing(machine),
            Stage::Typing => {
                self.follow_loading(machine);
                self.offer_keys(machine);
            }
        }
        let deck = &machine.peripherals().datasette;
        if deck.tape().is_some() && deck.key() == DeckKey::Stop && machine.is_asking_for_play() {
            machine.handle_peripherals(|hand| hand.datasette.press(DeckKey::Play));
        }
    }

    fn begin_typing(&mut self, machine: &mut dyn Machine) {
        self.stage = Stage::Typing;
        let (command, follow_up) = match self.task.take() {
            None => (None, None),
            Some(Task::Program(program)) => (Some(inject(machine, program, &self.name).into()), None),
            Some(Task::Song(song)) => (song.start(machine).map(Vec::from), None),
            Some(Task::Tape) => (Some(b"LOAD".into()), Some("RUN".into())),
            Some(Task::Disk(disk)) => {
                let (command, follow_up) = plan_loading(&disk, machine.basic_start());
                (Some(command), Some(follow_up))
            }
            Some(Task::File { disk, unit, entry }) => {
                let (command, follow_up) = plan_file(&disk, unit, &entry, &typable_name(&entry), machine.basic_start());
                (Some(command), Some(follow_up))
            }
        };
        self.commands.extend(command.into_iter().flat_map(|command| command.into_iter().chain([RETURN])));
        self.loading = follow_up.map(|follow_up| Loading { follow_up, has_left_prompt: false, frames_outside_rom: 0 });
        self.offer_keys(machine);
    }

    fn follow_loading(&mut self, machine: &dyn Machine) {
        let Some(loading) = &mut self.loading else { return };
        if !machine.is_at_prompt() {
            loading.has_left_prompt = true;
            loading.frames_outside_rom += u32::from(machine.is_running_from_ram());
        } else if loading.has_left_prompt {
            // A cartridge's fast loader runs in RAM too, but leaves the KERNAL's message.
            let report = machine.text_above_prompt();
            if report.contains("LOADING") || !report.contains("ERROR") && loading.frames_outside_rom < TAKEOVER_FRAMES {
                self.commands.extend(loading.follow_up.bytes().chain([RETURN]));
            }
            self.loading = None;
        }
    }

    fn offer_keys(&mut self, machine: &mut dyn Machine) {
        let must_wait = self.loading.as_ref().is_some_and(|loading| loading.frames_outside_rom < TAKEOVER_FRAMES);
        let next = || self.commands.pop_front().or_else(|| self.keys.pop_front_if(|_| !must_wait));
        machine.offer_keys(std::iter::from_fn(next));
    }

    pub fn is_possible(&self) -> bool {
        self.name.len() <= LONGEST_NAME
            && self.loading.as_ref().is_none_or(|loading| loading.frames_outside_rom < u32::MAX / 2)
            && match &self.task {
                None | Some(Task::Tape) => true,
                Some(Task::Program(program)) => program.is_possible(),
                Some(Task::Disk(disk) | Task::File { disk, .. }) => disk.is_possible(),
                Some(Task::Song(song)) => song.is_possible(),
            }
    }
}

/// Puts the program into memory, and returns the command that starts it.
fn inject(machine: &mut dyn Machine, program: Program, name: &[u8]) -> String {
    let basic_start = machine.basic_start();
    let relinked = is_foreign_basic(&program, basic_start).then(|| program.relinked_at(basic_start));
    let program = relinked.flatten().unwrap_or(program);
    machine.leave_traces_of_load(name);
    machine.inject(&program);
    start_command(&program, basic_start)
}

fn is_foreign_basic(program: &Program, basic_start: u16) -> bool {
    program.load_address != basic_start && program.is_basic()
}

fn start_command(program: &Program, basic_start: u16) -> String {
    if program.covers(basic_start) || program.starts_itself() || program.is_basic() {
        "RUN".to_owned()
    } else {
        format!("SYS{}", program.load_address)
    }
}

/// The commands that load a disk's first program, and start it. A disk with no program has its directory shown.
fn plan_loading(disk: &Disk, basic_start: u16) -> (Vec<u8>, String) {
    // A protected disk may be beyond us, and still load.
    let Ok(directory) = disk.inspect(tools::directory) else {
        return (load_command(b"*", FIRST_DRIVE, true), "RUN".into());
    };
    let is_program =
        |entry: &Entry| entry.file_type() == FileType::PRG && entry.is_closed() && entry.first().track != 0;
    match directory.entries.iter().enumerate().find(|(_, entry)| is_program(entry)) {
        Some((0, entry)) => plan_file(disk, FIRST_DRIVE, entry, b"*", basic_start),
        Some((_, entry)) => plan_file(disk, FIRST_DRIVE, entry, &typable_name(entry), basic_start),
        None => (load_command(b"$", FIRST_DRIVE, false), "LIST".into()),
    }
}

fn plan_file(disk: &Disk, unit: u8, entry: &Entry, name: &[u8], basic_start: u16) -> (Vec<u8>, String) {
    let file = disk.inspect(|medium| tools::read_chain(medium, entry.first()));
    let program = file.ok().and_then(|bytes| Program::parse(&bytes).ok());
    let must_move = program.as_ref().is_some_and(|program| is_foreign_basic(program, basic_start));
    (load_command(name, unit, !must_move), program.map_or("RUN".into(), |program| start_command(&program, basic_start)))
}

fn load_command(name: &[u8], unit: u8, keeps_address: bool) -> Vec<u8> {
    [b"LOAD\"", name, format!("\",{unit}{}", if keeps_address { ",1" } else { "" }).as_bytes()].concat()
}

/// With a wildcard for each character that the keyboard or the drive would take for something else.
fn typable_name(entry: &Entry) -> Vec<u8> {
    let is_typable = |code: u8| matches!(code, b' '..=b'_' | 0xA1..=0xDF) && !b"\",:=$#@".contains(&code);
    entry.name().iter().map(|&code| if is_typable(code) { code } else { b'?' }).collect()
}

#[cfg(test)]
mod tests {
    use crate::machines::c64::tests::roms_running;
    use crate::{Config, Emulator, Media};

    /// Shows a prompt after some frames, then copies each key to `$0200` and on.
    const SYSTEM: &str = "
        lda #0 : sta $c6 : sta $10 : tax : ldy #60
        - inx : bne - : dey : bne -
        lda #$a0 : sta $38 : lda #0 : sta $37 : lda #$17 : sta $dd00 : lda #$3f : sta $dd02
        lda #$01 : sta $2b : lda #$08 : sta $2c : lda #$28 : sta $d1 : lda #$04 : sta $d2
        ldx #5
        - lda prompt,x : sta $0400,x : dex : bpl -
        lda #0 : sta $cc
        wait: lda $c6 : beq wait
        ldx #0 : ldy $10
        - lda $0277,x : sta $0200,y : iny : inx : cpx $c6 : bne -
        sty $10 : lda #0 : sta $c6 : jmp wait
        prompt: .screen \"ready.\"";

    fn started(prg: &[u8], text: &str) -> (Emulator, String) {
        let mut c64 = Emulator::new(&Config::default(), &roms_running(SYSTEM));
        c64.open(&Media::from_bytes("test.prg", prg).unwrap()).unwrap();
        c64.type_text(text).unwrap();
        c64.run_cycles(50_000);
        assert!(c64.is_starting());
        c64.run_cycles(400_000);
        assert!(!c64.is_starting());
        let typed = (0..c64.peek(0x10)).map(|offset| char::from(c64.peek(0x200 + u16::from(offset)))).collect();
        (c64, typed)
    }

    #[test]
    fn a_basic_program_is_run_before_the_text_is_typed() {
        let (c64, typed) = started(b"\x01\x08\x07\x08\x0A\x00\x80\x00\x00\x00", "Longer than ten keys: £1\r\n");
        assert_eq!(typed, "RUN\rLONGER THAN TEN KEYS: \\1\r");
        assert_eq!([0x0805, 0x2D, 0x2E, 0xBA].map(|address| c64.peek(address)), [0x80, 0x09, 0x08, 8]);
    }

    #[test]
    fn a_program_finds_its_name_and_the_serial_bus_as_after_a_load() {
        let (c64, _) = started(b"\x00\xC0\x60", "");
        assert_eq!([0xB7, 0xBB, 0xBC, 0xDC07].map(|address| c64.peek(address)), [4, 0xFC, 0x9F, 4]);
        assert_eq!((0x9FFC..0xA000).map(|address| c64.peek(address)).collect::<Vec<_>>(), b"TEST");
        assert_eq!(c64.peek(0xDD00) & 0x3F, 0x07);
    }

    #[test]
    fn machine_code_elsewhere_is_called_at_its_start() {
        assert_eq!(started(b"\x00\xC0\x60", "").1, "SYS49152\r");
    }

    #[test]
    fn basic_saved_on_another_machine_moves_to_the_start_of_basic() {
        let (c64, typed) = started(b"\x01\x10\x07\x10\x0A\x00\x80\x00\x00\x00", "");
        assert_eq!((typed.as_str(), c64.peek(0x0802), c64.peek(0x0805)), ("RUN\r", 0x08, 0x80));
    }

    #[test]
    fn a_character_on_no_key_is_refused() {
        let mut c64 = Emulator::new(&Config::default(), &roms_running(SYSTEM));
        assert_eq!(c64.type_text("a|").unwrap_err().to_string(), "no key types the character '|'");
    }
}
