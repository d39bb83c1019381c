//! Machines in the middle of something, for the tests of snapshots and of time travel.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::devices::datasette::DeckKey;
use crate::dos::tools::blank_image;
use crate::formats::crt::{CartridgeImage, Chip, ChipKind};
use crate::formats::disk_image::{Block, DiskImage, Geometry};
use crate::formats::prg::Program;
use crate::formats::t64::ArchivedFile;
use crate::formats::tap::TapeImage;
use crate::{CiaModel, Config, Emulator, Media, Roms, SidModel, VideoStandard};

pub const LOADED_BLOCKS: u8 = 6;

/// Sends sectors two bits at a time, one pair for each edge of ATN.
const SENDER: &str = "
        * = $0500
        .macro next_pair
        lda #0 : asl $0300,x : rol : asl : asl $0300,x : rol : asl
        .endmacro
        lda #2 : sta $180e
        lda #17 : sta 6 : lda #0 : sta 7
block:  lda #$0a : sta $1800
        lda #$80 : sta 0 : cli
-       lda 0 : bmi -
        sei : ldx #0 : stx $1800
pairs:  ldy #2
twice:  next_pair
        ora #$10
-       bit $1800 : bpl -
        sta $1800
        next_pair
-       bit $1800 : bmi -
        sta $1800
        dey : bne twice
        inx : bne pairs
        ldy #40
-       dey : bne -
        inc 7 : jmp block";

const RECEIVER: &str = "
        * = $c000
        sei : lda #3 : sta $dd00
        ldx #0
-       bit $dd00 : bvs -
block:  bit $dd00 : bvc block
byte:   lda #4 : sta 3
pair:   lda $dd00 : and #$0f : eor #$08 : sta $dd00
        ldy #8
-       dey : bne -
        lda $dd00 : eor #$ff : asl : php : asl : rol 2 : plp : rol 2
        dec 3 : bne pair
        lda 2
store:  sta $2000,x : sta $d020 : sta $d418
        inx : bne byte
        ldy #100
-       dey : bne -
        inc store+2 : jmp block";

/// Swaps the screen with one place of the REU after another.
const SWAPPER: &str = "
        * = $c000
        sei
-       lda #$04 : sta $df03 : lda #$08 : sta $df08
        lda #$82 : sta $df01 : sta $ff00
        lda $0400 : sta $d020 : inc $0400
        lda #0 : sta $df02 : jmp -";

/// Erases a sector and programs bytes, from RAM.
const FLASHER: &str = "
        * = $e000
start:  ldx #0
-       lda $e020,x : sta $0220,x : inx : bpl -
        jmp $0220
        * = $e020
        ldx #0
-       lda #$aa : sta $8555 : lda #$55 : sta $82aa : lda #$a0 : sta $8555
        txa : sta $8000,x
        lda $8000,x : sta $d020 : lda $8000,x : sta $d020
        inx : bne -
        inc 2 : lda 2 : sta $de00
        clc : bcc -
        * = $fffc
        .word start, start";

pub fn assembled(source: &str) -> Program {
    let assembly = crate::asm::assemble(Path::new("test.s"), &mut |_| Ok(source.into())).unwrap();
    Program { load_address: assembly.origin, data: assembly.bytes.into() }
}

pub fn run(emulator: &mut Emulator, frames: usize) {
    (0..frames).for_each(|_| emulator.run_frame());
}

pub fn run_to(emulator: &mut Emulator, is_there: impl Fn(&Emulator) -> bool) {
    for _ in 0..1200 {
        if is_there(emulator) {
            return;
        }
        emulator.run_frame();
    }
    panic!("it never got there:\n{}", emulator.screen_text());
}

fn booted(config: &Config, media: Option<Media>) -> Emulator {
    let mut emulator = Emulator::new(config, &Roms::default());
    media.iter().for_each(|media| emulator.insert(media).unwrap());
    // A filtered note, so that there is sound.
    emulator
        .type_text("s=54272:pokes+1,9:pokes+6,240:pokes+22,30\npokes+23,241:pokes+24,31:pokes+4,33:?6*7\n")
        .unwrap();
    run_to(&mut emulator, |it| it.screen_text().contains(" 42\n"));
    emulator
}

pub fn pattern(sector: u8) -> [u8; 256] {
    std::array::from_fn(|place| (place as u8).wrapping_mul(37) ^ sector)
}

pub fn disk() -> DiskImage {
    let mut image = blank_image(Geometry::D64 { tracks: 35 }, b"TEST", *b"01");
    (0..LOADED_BLOCKS).for_each(|sector| image.set_sector(Block::new(17, sector), &pattern(sector)));
    let sender = assembled(SENDER).data;
    image.set_sector(Block::new(18, 9), &std::array::from_fn(|place| sender.get(place).copied().unwrap_or(0)));
    image
}

fn with_disk(command: &str, is_there: impl Fn(&Emulator) -> bool) -> Emulator {
    static BOOTED: LazyLock<Emulator> =
        LazyLock::new(|| booted(&Config::default(), Media::from_bytes("test.d64", &disk().to_bytes()).ok()));
    let mut emulator = BOOTED.clone();
    emulator.machine.place(&assembled(RECEIVER));
    emulator.type_text(&format!("open2,8,2,\"#2\":open1,8,15\n{command}\n")).unwrap();
    run_to(&mut emulator, is_there);
    emulator
}

pub fn fast_load() -> Emulator {
    with_disk("print#1,\"b-e 2 0 18 9\":sys49152", |it| it.peek(0x2001) == 37)
}

pub fn disk_write() -> Emulator {
    with_disk("fori=0to9:print#2,i:print#1,\"u2 2 0 18\";9+i:next", |it| {
        it.peripherals().serial.disk(8).unwrap().revision > 0
    })
}

pub fn relative_file() -> Emulator {
    let image = blank_image(Geometry::D81, b"TEST", *b"01");
    let mut emulator = booted(&Config::default(), Media::from_bytes("test.d81", &image.to_bytes()).ok());
    emulator.type_text("open3,8,0,\"$\":open4,8,4,\"s,s,w\":open2,8,2,\"r,l,\"+chr$(90)\nfori=0to99:print#2,i:print#4,i:?i;:next\n").unwrap();
    run_to(&mut emulator, |it| it.screen_text().contains(" 3  4"));
    emulator
}

pub fn tape_load() -> Emulator {
    let file = ArchivedFile { name: b"T".into(), bytes: [&[0x00, 0x04], &pattern(0)[..]].concat() };
    let tape = TapeImage { pulses: Arc::new(crate::formats::kernal_tape::record(&[file])), ..TapeImage::blank() };
    let mut emulator = booted(&Config::default(), Media::from_bytes("test.tap", &tape.to_bytes()).ok());
    emulator.type_text("load\"\",1,1\n").unwrap();
    run_to(&mut emulator, |it| it.peek(0x0401) == 37);
    emulator
}

pub fn tape_recording() -> Emulator {
    let mut emulator = booted(&Config::default(), Media::from_bytes("test.tap", &TapeImage::blank().to_bytes()).ok());
    emulator.press(DeckKey::Record);
    emulator.type_text("save\n").unwrap();
    run(&mut emulator, 40);
    emulator
}

pub fn reu_transfer(size: &str) -> Emulator {
    let (video, sid, cia) = (VideoStandard::Ntsc, SidModel::Mos6581, CiaModel::Mos6526);
    let mut emulator =
        booted(&Config { video, sid, cia, expansions: vec![size.parse().unwrap()], ..Config::default() }, None);
    emulator.machine.place(&assembled(SWAPPER));
    emulator.machine.jump_to(0xC000);
    emulator
}

pub fn added_memory(expansions: &str) -> Emulator {
    let expansions = expansions.split(' ').map(|words| words.parse().unwrap()).collect();
    let mut emulator = booted(&Config { expansions, ..Config::default() }, None);
    emulator.machine.place(&assembled(
        "* = $0900
        - inx : txa : and #$cc : sta $d100 : txa : and #$97 : sta $de00 : sta $dd00
        txa : adc $df00 : sta $df00 : adc $8000 : sta $8000 : sta $d020 : jmp -",
    ));
    emulator.machine.jump_to(0x0900);
    emulator
}

pub fn flash_programming() -> Emulator {
    let chip = Chip { kind: ChipKind::Flash, bank: 0, address: 0xA000, data: assembled(FLASHER).data };
    let image = CartridgeImage {
        hardware_type: 32,
        subtype: 0,
        exrom_low: false,
        game_low: true,
        title: [0; _],
        chips: vec![chip],
    };
    let mut emulator = Emulator::new(&Config::default(), &Roms::default());
    emulator.open(&Media::from_bytes("test.crt", &image.to_bytes()).unwrap()).unwrap();
    emulator
}

/// A tune for two chips that has not been started yet.
pub fn tune() -> Emulator {
    let mut file = [&b"PSID\0\x03\0\x7C\x10\0\x10\0\x10\x03\0\x02\0\x01"[..], &[0; 0x6A]].concat();
    file[0x7A] = 0x42;
    let source = "* = $1000\njmp +\ninc 2 : lda 2 : sta $d418 : sta $d438\n+ rts";
    file.extend(assembled(source).data.iter());
    let mut emulator = Emulator::new(&Config::default(), &Roms::default());
    emulator.open(&Media::from_bytes("test.sid", &file).unwrap()).unwrap();
    emulator
}

/// Sprites, raster interrupts and music.
pub fn welcome() -> Emulator {
    static RUNNING: LazyLock<Emulator> = LazyLock::new(|| {
        let mut emulator = Emulator::new(&Config::default(), &Roms::default());
        emulator.open(&Media::welcome()).unwrap();
        run_to(&mut emulator, |it| it.peek(0xD015) != 0);
        run(&mut emulator, 20);
        emulator
    });
    RUNNING.clone()
}

/// The file that `BREADBIN_TITLE` names, as it starts.
pub fn title() -> Emulator {
    let mut emulator = Emulator::new(&Config::default(), &Roms::default());
    emulator.set_instant_load(true);
    emulator.open(&Media::read(std::env::var_os("BREADBIN_TITLE").unwrap()).unwrap()).unwrap();
    run_to(&mut emulator, |it| !it.is_starting());
    emulator
}

/// A VIC-20 whose cartridge writes all kinds of values to its video chip, the memory that it shows, and its VIAs.
pub fn vic20(video: crate::VideoStandard) -> Emulator {
    let rom = crate::emulator::tests::vic20::cartridge_rom(
        "- lda $10 : asl : rol $11 : bcc + : eor #$2d
        + sta $10 : tay : and #15 : tax : lda $11 : eor $9004 : adc $9114 : cpx #2 : bcs + : and #$9f
        + sta $9000,x : sta $1000,y : sta $9400,y : sta $9120,x : eor $0400 : sta $9800,y : inc $10 : jmp -",
    );
    let expansions = vec!["georam:64".parse().unwrap()];
    let mut emulator =
        Emulator::new(&Config { video, expansions, follows_titles: true, ..Config::default() }, &Default::default());
    emulator.open(&Media::from_bytes("scramble.a0", &rom).unwrap()).unwrap();
    emulator
}

/// A mouse, a printer and a CP/M cartridge are plugged in, and the modem is in the middle of a character.
pub fn accessories() -> Emulator {
    let mut emulator = booted(&Config { expansions: vec![crate::Expansion::Z80], ..Config::default() }, None);
    emulator.plug(toml::from_str("port1 = 'mouse'\nprinter = true\nmodem = 'user-port'").unwrap());
    let program = "1 open4,4:print#4,1;:open2,2,0,chr$(8):?\"go\"+\"ne\"\n2 print#2,\"ati\":get#2,a$:fori=1to50:next:?a$peek(54297);:goto2\nrun\n";
    emulator.type_text(program).unwrap();
    run_to(&mut emulator, |it| it.screen_text().contains("GONE"));
    run(&mut emulator, 5);
    emulator
}

/// A Plus/4 whose cartridge keeps rewriting what TED shows, and its counters.
pub fn plus4(video: VideoStandard) -> Emulator {
    let mut rom = crate::asm::bytes(&format!(
        "* = $8000 : jmp start : jmp start : .byte 1, $43, $42, $4d
        start: lda #<irq : sta $fffe : lda #>irq : sta $ffff : lda #$07 : sta $fd02 : ldx #0
        - lda $8000,x : sta $8000,x : inx : bne -
        sta $ff3f
        {}",
        crate::machines::plus4::tests::BUSY.replace("irq: pha", "irq: pha : lda $fd01")
    ));
    rom.resize(0x4000, 0);
    let mut emulator = Emulator::new(&Config { video, follows_titles: true, ..Config::default() }, &Roms::default());
    emulator.open(&Media::from_bytes("busy.bin", &rom).unwrap()).unwrap();
    emulator
}
