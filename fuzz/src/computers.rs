//! Random code and random accesses to registers, on each computer and on the 1541.

use std::sync::LazyLock;

use crate::chips::mos6502::Registers;
use crate::devices::control_port::Controller::*;
use crate::devices::datasette::DeckKey;
use crate::devices::key::Keystroke;
use crate::emulator::pointing::{Gesture, Pointing};
use crate::emulator::shelf::Slot;
use crate::emulator::snapshot::Snapshot;
use crate::formats::basic_text::{Dialect, TextProgram};
use crate::formats::disk_image::Geometry;
use crate::formats::prg::Program;
use crate::input::Input;
use crate::machines::accessories::{ModemPort, Plugs, UserPort};
use crate::machines::c64::sound::ExtraSid;
use crate::{CiaModel, Computer, Config, ControlPort, Emulator, Media, Roms, SidModel, ViciiRevision, VideoStandard};
use crate::{disks, media};

/// The first address of some registers, and the mask of their numbers.
type Area = (u16, u8);

#[rustfmt::skip]
const C64_AREAS: &[Area] = &[
    (0xD000, 0x3F), (0xD010, 0x0F), (0xD011, 0), (0xD015, 3), (0xD400, 0x1F), (0xD400, 0x3F), (0xDC00, 0x0F), (0xDD00, 0x0F),
    (0xDE00, 0x03), (0xDF00, 0x0F), (0xDE00, 0xFF), (0xDFF0, 0x0F), (0xD100, 0), (0x0000, 1), (0xFF00, 0), (0x8555, 0),
    (0x82AA, 0), (0x8000, 0xFF), (0xE000, 0xFF), (0x0000, 0xFF),
];
#[rustfmt::skip]
const VIC20_AREAS: &[Area] = &[
    (0x9000, 0x0F), (0x9000, 0x07), (0x9110, 0x0F), (0x9120, 0x0F), (0x9100, 0xFF), (0x9400, 0xFF), (0x9800, 0xFF),
    (0x9CF0, 0x0F), (0x0000, 0xFF),
];
#[rustfmt::skip]
const PLUS4_AREAS: &[Area] = &[
    (0xFF00, 0x1F), (0xFF00, 0x3F), (0xFF18, 0x07), (0xFF06, 1), (0xFD00, 0x03), (0xFD00, 0xFF), (0xFDD0, 0x0F),
    (0xFE00, 0xFF), (0x0000, 1), (0x0000, 0xFF),
];
const DRIVE_AREAS: &[Area] =
    &[(0x1800, 0x0F), (0x1C00, 0x0F), (0x1C00, 3), (0x1C0C, 0), (0x0000, 0x0F), (0x0000, 0xFF), (0x0200, 0xFF)];

const C64_CARTRIDGES: [u16; 20] = [0, 0, 1, 3, 4, 5, 7, 8, 9, 10, 15, 17, 18, 19, 21, 32, 36, 53, 60, 85];
const EXPANSIONS: &str = "reu:128 reu:256 reu:2048 georam:64 ramcart:64 ramcart:128 dqbb isepic plus60k plus256k z80 \
                          ram:3k ram:8k ram:all";
const SLICES: usize = 8;

/// A machine that has started, with its sound on.
pub fn at_prompt(computer: Computer) -> Emulator {
    const COMPUTERS: [Computer; 4] = [Computer::C64, Computer::Vic20, Computer::C16, Computer::Plus4];
    static STARTED: LazyLock<[Emulator; 4]> = LazyLock::new(|| {
        COMPUTERS.map(|machine| {
            let mut emulator = Emulator::new(&Config { machine, ..Config::default() }, &Roms::default());
            emulator.run_cycles(1_000_000);
            emulator.set_sample_rate(Some(48_000.0));
            emulator
        })
    });
    STARTED[COMPUTERS.iter().position(|&it| it == computer).unwrap()].clone()
}

fn disk() -> &'static Media {
    static DISK: LazyLock<Media> = LazyLock::new(|| {
        Media::from_bytes("a.d64", &disks::with_files(Geometry::D64 { tracks: 35 }).to_bytes()).unwrap()
    });
    &DISK
}

pub fn check_snapshot(emulator: &Emulator) {
    Snapshot::of(emulator.sections()).expect("every state that a machine can reach can be loaded");
}

/// What the commands and the live views read.
pub fn look_at(emulator: &Emulator) {
    let machine = emulator.machine();
    _ = (emulator.screen_text(), emulator.frame_in_progress(), emulator.media_view());
    _ = (machine.video_reading(), machine.sound_readings(), machine.board_readings(), machine.beam());
}

/// An endless loop of accesses to registers, pauses, calls into the ROMs, and any other bytes.
fn program(input: &mut Input, start: u16, areas: &[Area]) -> Program {
    let mut code = Vec::new();
    while !input.is_empty() && code.len() < 0x3F0 {
        let (kind, value, (base, mask)) = (input.byte(), input.byte(), input.one_of(areas));
        let [low, high] = (base + u16::from(input.byte() & mask)).to_le_bytes();
        match kind % 32 {
            // LDA # and STA
            0..16 => code.extend([0xA9, value, 0x8D, low, high]),
            // A value that differs in each round: TYA, ADC #, TAY and STA
            16..22 => code.extend([0x98, 0x69, value, 0xA8, 0x8D, low, high]),
            // LDA, INC, DEC, ASL, ROR and STA ,X
            22..27 => code.extend([[0xAD, 0xEE, 0xCE, 0x0E, 0x6E, 0x9D][usize::from(value) % 6], low, high]),
            // LDX #, DEX and BNE
            27 | 28 => code.extend([0xA2, value >> (kind >> 5), 0xCA, 0xD0, 0xFD]),
            29 if kind >= 0x80 => code.extend([0x20, value, input.byte() | 0x80]),
            29 => code.push(value),
            30 if kind >= 0xE0 => code.extend(input.text()),
            _ => code.extend([0xA5, value]),
        }
    }
    code.push(0x4C);
    code.extend(start.to_le_bytes());
    Program { load_address: start, data: code.into() }
}

fn built(machine: Computer, input: &mut Input) -> Emulator {
    use VideoStandard::*;
    let models = [SidModel::Mos8580, SidModel::Mos6581];
    let words: Vec<_> = EXPANSIONS.split_whitespace().collect();
    let config = Config {
        machine,
        video: input.one_of(&[Pal, Ntsc, NtscOld, Drean]),
        vicii: input.one_of(&[ViciiRevision::New, ViciiRevision::Old]),
        sid: input.one_of(&models),
        cia: input.one_of(&[CiaModel::Mos8521, CiaModel::Mos6526]),
        expansions: (0..input.byte() % 3).map(|_| input.one_of(&words).parse().unwrap()).collect(),
        extra_sids: (input.byte() < 32).then(|| ExtraSid { address: 0xD420, model: models[1] }).into_iter().collect(),
        ..Config::default()
    };
    let mut emulator = Emulator::new(&config, &Roms::default());
    let hardware = match machine {
        Computer::C64 => input.one_of(&C64_CARTRIDGES),
        Computer::Vic20 => 0,
        _ => input.one_of(&[0, 1, 2, 3]),
    };
    let rom: Vec<u8> = (0..0x2000_u32).map(|place| (place * 37 % 251) as u8).collect();
    let socket = if machine == Computer::C16 { Computer::Plus4 } else { machine };
    let cartridge = Media::from_bytes("a.crt", &media::cartridge(socket, hardware, input.byte(), &rom));
    if let (Ok(cartridge), true) = (cartridge, input.flag()) {
        emulator.insert(&cartridge).unwrap();
    }
    emulator.set_sample_rate(Some(input.one_of(&[48_000.0, 44_100.0, 8000.0, 192_000.0])));
    emulator.run_cycles(20);
    emulator
}

/// A machine of any make, after a program of any kind, while a user's hands were on everything.
pub fn scrambled(computer: Computer, bytes: &[u8]) -> Emulator {
    let input = &mut Input(bytes);
    let mut emulator = if input.byte() < 64 { at_prompt(computer) } else { built(computer, input) };
    let controllers = [Joystick, Paddles, Koala, Mouse, LightPen, LightGun];
    emulator.plug(Plugs {
        port1: input.one_of(&controllers),
        port2: input.one_of(&controllers),
        user_port: input.one_of(&[UserPort::Empty, UserPort::FourPlayers, UserPort::Centronics]),
        printer: input.flag(),
        modem: input.one_of(&[ModemPort::Off, ModemPort::UserPort, ModemPort::SwiftLink, ModemPort::SwiftLinkInIo2]),
    });
    match input.byte() % 8 {
        0 => emulator.insert(disk()).unwrap(),
        1 | 2 => emulator.insert(&Media::from_bytes("a.tap", &media::tape().to_bytes()).unwrap()).unwrap(),
        _ => {}
    }
    emulator.set_instant_load(input.flag());
    let slices: [[u8; 3]; SLICES] = std::array::from_fn(|_| [(); 3].map(|()| input.byte()));
    let code = match computer {
        Computer::C64 => program(input, 0x0800, C64_AREAS),
        Computer::Vic20 => program(input, 0x1000, VIC20_AREAS),
        _ => program(input, 0x1000, PLUS4_AREAS),
    };
    let mut pointing = Pointing::default();
    for (number, [deed, value, length]) in slices.into_iter().enumerate() {
        if number == 0 || emulator.is_jammed() || deed >= 0x80 {
            emulator.machine_mut().place(&code);
            emulator.machine_mut().jump_to(code.load_address);
        }
        emulator.run_cycles(u64::from(length) * 61 + 1);
        emulator.take_samples(&mut Vec::new());
        let port = if value < 0x80 { ControlPort::One } else { ControlPort::Two };
        match deed % 16 {
            0 => emulator.freeze(),
            1 => emulator.reset(),
            2 => Keystroke::of(value.into()).into_iter().for_each(|it| emulator.set_key(it.key, true)),
            3 => emulator.set_key(crate::Key::Restore, value < 0x80),
            4 => emulator.set_joystick(port, crate::Joystick::FIRE | crate::Joystick::UP),
            5 | 6 => {
                use DeckKey::*;
                emulator.press(Input(&[value]).one_of(&[Play, Record, Forward, Rewind, Stop]));
            }
            7 => pointing.take(port, Gesture::MoveTo([value, length].map(|it| f32::from(it) * 2.0 - 40.0))),
            8 => pointing.take(port, Gesture::Hold([true; 2])),
            9 => look_at(&emulator),
            10 if value < 0x40 => emulator.load_snapshot(Snapshot::of(emulator.sections()).expect("it was reached")),
            _ => {}
        }
        pointing.feed(&mut emulator);
    }
    emulator
}

pub fn run(computer: Computer, bytes: &[u8]) {
    finish(scrambled(computer, bytes));
}

fn finish(mut emulator: Emulator) {
    check_snapshot(&emulator);
    for (extension, bytes) in emulator.take_changed(true).iter().filter_map(|piece| piece.medium.to_file()) {
        Media::from_bytes(format!("a.{extension}"), &bytes).expect("what breadbin writes, it can read");
    }
}

/// The drive runs a program of any kind, while the computer works the bus.
pub fn run_drive(bytes: &[u8]) {
    const START: u16 = 0x0300;
    static READY: LazyLock<Emulator> = LazyLock::new(|| {
        let mut emulator = at_prompt(Computer::C64);
        emulator.set_sample_rate(None);
        emulator.insert(disk()).unwrap();
        emulator.type_text("open2,8,2,\"a\"\n").unwrap();
        emulator.run_cycles(4_000_000);
        emulator
    });
    let (input, mut emulator) = (&mut Input(bytes), READY.clone());
    let slices: [[u8; 2]; SLICES] = std::array::from_fn(|_| [input.byte(), input.byte()]);
    let host = program(&mut Input(&input.0[..input.0.len().min(24)]), 0x0800, &[(0xDD00, 0)]);
    emulator.machine_mut().place(&host);
    emulator.machine_mut().jump_to(host.load_address);
    let code = program(input, START, DRIVE_AREAS);
    for (number, [deed, length]) in slices.into_iter().enumerate() {
        if number == 0 || deed >= 0xC0 {
            emulator.machine_mut().handle_peripherals(|hand| {
                hand.serial.change_real_drive(8, |drive| {
                    (START..0x800).zip(code.data.iter()).for_each(|(address, &byte)| drive.poke(address, byte));
                    let mut registers = Registers { program_counter: START, ..drive.processor().registers() };
                    registers.flags.interrupt_disable = deed & 0x20 != 0;
                    drive.processor_mut().resume(registers);
                })
            });
        }
        emulator.run_cycles(u64::from(length) * 97 + 1);
        match deed % 32 {
            0 => emulator.eject(Slot::Drive(8)),
            1 => emulator.insert(disk()).unwrap(),
            2 => emulator.reset(),
            _ => {}
        }
    }
    finish(emulator);
}

/// A listing, run by the built-in BASIC, whose arithmetic is in Rust.
pub fn run_basic(bytes: &[u8]) {
    let Ok(text) = TextProgram::parse(&String::from_utf8_lossy(bytes)) else { return };
    let computer = [Computer::C64, Computer::Vic20, Computer::Plus4][bytes.len() % 3];
    let mut emulator = at_prompt(computer);
    emulator.set_sample_rate(None);
    let program = text.in_dialect(Dialect::of(computer));
    let Some(program) = program.relinked_at(emulator.machine().basic_start()) else { return };
    emulator.machine_mut().inject(&program);
    emulator.type_text("run\n").unwrap();
    emulator.run_cycles(100_000);
    _ = emulator.listing();
}
