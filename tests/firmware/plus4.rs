//! The KERNAL and BASIC 3.5 of the C16 and Plus/4.

use std::sync::LazyLock;

use breadbin::{Computer, Config, Emulator, Key, Media, Roms, VideoStandard};

use crate::common;

const KEYS_WAITING: u16 = 0xEF;
const CURSOR: u16 = 0xFF0C;
const HAS_BITMAP: u16 = 0x75;

/// Runs until the cursor has been showing for some frames.
#[track_caller]
fn settle(machine: &mut Emulator) {
    let mut idle_frames = 0;
    for _ in 0..1500 {
        machine.run_frame();
        let cursor = u16::from_be_bytes([machine.peek(CURSOR) & 3, machine.peek(CURSOR + 1)]);
        let is_idle = !machine.is_starting() && machine.peek(KEYS_WAITING) == 0 && cursor < 1000;
        idle_frames = if is_idle { idle_frames + 1 } else { 0 };
        if idle_frames == 4 {
            return;
        }
    }
    panic!("the machine did not come back for a key:\n{}", machine.screen_text());
}

fn switched_on(computer: Computer, video: VideoStandard) -> Emulator {
    let mut config = Config::default();
    (config.machine, config.video) = (computer, video);
    let mut machine = Emulator::new(&config, &Roms::default());
    machine.run_cycles(100_000);
    settle(&mut machine);
    machine
}

fn plus4() -> Emulator {
    static BOOTED: LazyLock<Emulator> = LazyLock::new(|| switched_on(Computer::Plus4, VideoStandard::Pal));
    BOOTED.clone()
}

/// The screen after some text has been typed, with its rows joined by `|` and the empty ones left out.
#[track_caller]
fn typed(machine: &mut Emulator, text: &str) -> String {
    machine.type_text(text).unwrap();
    settle(machine);
    machine.screen_text().lines().map(str::trim).filter(|row| !row.is_empty()).collect::<Vec<_>>().join("|")
}

#[track_caller]
fn assert_shows(machine: &mut Emulator, text: &str, expected: &str) {
    let screen = typed(machine, text);
    assert!(screen.contains(expected), "{text} gave {screen}");
}

fn after_opening(name: &str, bytes: &[u8]) -> Emulator {
    let mut machine = plus4();
    machine.open(&Media::from_bytes(name, bytes).unwrap()).unwrap();
    machine
}

/// The machine after RUN has called some 6502 source, and that has returned.
fn after_calling(source: &str) -> Emulator {
    let stub = "* = $1001 : .word +, 1 : .byte $9e, \"4109\", 0\n+ .word 0";
    let mut machine = after_opening("test.prg", &common::prg(&format!("{stub}\n{source}")));
    settle(&mut machine);
    machine
}

/// `compare_firmware ROMS --machine plus4 --seed 2 --count 60 --frames 120 --record` writes the file.
#[test]
fn the_screens_and_bitmaps_are_those_of_the_originals() {
    let cases: Vec<&str> = concat!("\n", include_str!("recorded_35.txt")).split("\n== ").skip(1).collect();
    assert_eq!(cases.len(), 60);
    let mut fresh = plus4();
    typed(&mut fresh, "poke740,12\n{clr}");
    for case in cases {
        let (keys, expected) = case.split_once('\n').unwrap();
        let mut machine = fresh.clone();
        typed(&mut machine, keys);
        let mut found = machine.screen_text().trim_end().to_owned();
        if machine.peek(HAS_BITMAP) != 0 {
            let areas = (0x2000..0x3F40).chain(0x1800..0x1BE8).chain(0x1C00..0x1FE8).chain(0x02AD..0x02B1);
            let bytes: Vec<u8> = areas.map(|address| machine.peek(address)).collect();
            found += &format!("\nbitmap {:08x}", crc32fast::hash(&bytes));
        }
        assert_eq!(found, expected.trim_end(), "after typing {keys}");
    }
}

#[test]
fn each_machine_finds_its_memory_and_keeps_time() {
    for (computer, video, free, frames) in
        [(Computer::C16, VideoStandard::Ntsc, 12277, 30), (Computer::Plus4, VideoStandard::Pal, 60671, 25)]
    {
        let mut machine = switched_on(computer, video);
        assert!(machine.screen_text().contains(&format!(" {free} BYTES FREE")), "{}", machine.screen_text());
        let before = machine.peek(0xA5);
        (0..frames).for_each(|_| machine.run_frame());
        assert_eq!(machine.peek(0xA5).wrapping_sub(before), 30);
    }
}

#[test]
fn a_running_program_survives_making_room_for_the_bitmap() {
    let program = "{clr}0 deffna(x)=x*2:a$=\"k\"+\"l\"
        1 fori=1to2:gosub2:readb:?a$fna(b);:next:graphicclr:?peek(44):end
        2 do:graphic1,1:graphic0:loopuntil1:return:data3,4\nrun\n";
    assert_shows(&mut plus4(), program, "KL 6 KL 8  16");
    assert_shows(&mut switched_on(Computer::C16, VideoStandard::Pal), program, "KL 6 KL 8  16");
}

#[test]
fn variables_and_strings_live_under_the_roms() {
    let program = "{clr}poke44,160:poke40960,0:new\n1 dima$(9):a=1.5:fori=0to39:a$(iand7)=hex$(i):next:b=fre(0)
        2 ?a*a;a$(7);instr(a$(3),\"23\")\nrun\n";
    assert_shows(&mut plus4(), program, "2.25 0027 3");
}

#[test]
fn disk_commands_reach_the_drive() {
    let folder = tempfile::tempdir().unwrap();
    let mut machine = plus4();
    std::fs::write(folder.path().join("old.prg"), b"\x01\x10\x08\x10\x01\x00\x997\0\0\0").unwrap();
    std::fs::write(folder.path().join("junk.prg"), b"\x01\x10\0\0").unwrap();
    machine.insert(&Media::read(folder.path()).unwrap()).unwrap();
    assert_shows(&mut machine, "{clr}rename\"old\"to\"new\":dload\"old\"\n?ds;ds$\n", "62 62,");
    assert_shows(&mut machine, "{clr}scratch\"junk\"\ny\n", "SURE?Y|01, FILES SCRATCHED,01,00");
    assert_shows(&mut machine, "{clr}dload\"new\"\nrun\ndirectory\n", "RUN|7|READY.|DIRECTORY|0 ");
    assert!(machine.screen_text().contains("\"NEW\"") && !machine.screen_text().contains("JUNK"));
}

/// Two copies of a block as half waves, in units of 8 cycles. Each copy has a wrong parity in the byte given for it.
fn tape_block(bytes: &[u8], damaged: [usize; 2]) -> Vec<u8> {
    let (short, medium, long) = ([27; 2], [53; 2], [107; 2]);
    // The motor takes half a second to start.
    let mut halves = short.repeat(1400);
    for (mark, damaged) in [0x80, 0].into_iter().zip(damaged) {
        halves.extend(short.repeat(200));
        let countdown = (1..=9).rev().map(|count| count | mark);
        let sum = bytes.iter().fold(0, |sum, byte| sum ^ byte);
        for (place, byte) in countdown.chain(bytes.iter().copied()).chain([sum]).enumerate() {
            let parity = (byte.count_ones() % 2 == 0) != (place == damaged);
            halves.extend([long, medium].concat());
            for bit in (0..8).map(|bit| byte >> bit & 1 != 0).chain([parity]) {
                halves.extend(if bit { [medium, short] } else { [short, medium] }.concat());
            }
        }
        halves.extend([&medium[..], &short.repeat(50)].concat());
    }
    halves
}

#[test]
fn a_tape_loads_although_each_copy_has_a_fault() {
    let program = b"\x08\x10\x01\x00\x997\0\0\0";
    let mut header = b"\x01\x01\x10\x0A\x10".to_vec();
    header.resize(192, b' ');
    let halves = [tape_block(&header, [usize::MAX; 2]), tape_block(program, [11, 14])].concat();
    let mut machine = plus4();
    let file = [&b"C16-TAPE-RAW\x02\x02\0\0"[..], &(halves.len() as u32).to_le_bytes(), &halves].concat();
    machine.insert(&Media::from_bytes("a.tap", &file).unwrap()).unwrap();
    // A program's LOAD makes no pause at the header, and runs what it has loaded.
    assert_shows(&mut machine, "{clr}1 load\nrun\n", "OK 7|READY.");
}

#[test]
fn the_monitor_assembles_lists_and_runs() {
    let mut machine = plus4();
    assert_shows(&mut machine, "{clr}monitor\na 3000 ldx #$05\n", "A 3000  A2 05    LDX #$05|A 3002");
    for line in ["lda $3000,y\n", "dex\n", "bne $3002\n", "brk\n"] {
        typed(&mut machine, line);
    }
    assert_shows(
        &mut machine,
        "\n{clr}d 3002 3006\n",
        "B9 00 30 LDA $3000,Y|. 3005  CA       DEX|. 3006  D0 FA    BNE $3002",
    );
    assert_shows(&mut machine, "{clr}g 3000\n", "BREAK|PC  SR AC XR YR SP|; 300A 32 A2 00 00");
    assert_shows(&mut machine, "{clr}t 3000 3008 3100\nh 3000 3200 ca d0\nx\n", "3005 3105|X|READY.");
}

#[test]
fn a_function_key_types_its_text_and_a_trap_catches_stop() {
    let mut machine = plus4();
    typed(&mut machine, "{clr}1 trap3\n2 goto2\n3 ?er;el\nkey1,\"run\"+chr$(13)\n");
    for key in [Key::F1, Key::RunStop] {
        for is_down in [true, false] {
            machine.set_key(key, is_down);
            (0..4).for_each(|_| machine.run_frame());
        }
    }
    assert_shows(&mut machine, "", "RUN|30  2|READY.");
}

#[test]
fn programs_find_the_known_entries() {
    let mut machine = after_calling(
        "sei : lda #<irq : sta $0314 : lda #>irq : sta $0315 : cli
        lda #$5a : sta $9000
        - lda $d0 : cmp #4 : bcc -
        sei : jsr $ff8a : cli
        jsr $d88b : jsr $ff4f : .text \"hi\", 0
        lda #0 : sta $22 : tay : lda #$90 : sta $23 : jsr $04b0 : jsr $fb10
        lda #1 : ldy #2 : jsr $9471 : jsr $a291 : jsr $a07b : jsr $a46f : jmp $9088
        irq: inc $d0 : jmp $ce0e",
    );
    assert_shows(&mut machine, "", "HI5A 66564|READY.");
}

#[test]
fn only_the_plus4_has_an_rs232_port() {
    let open = "{clr}open2,2,0,chr$(30)+chr$(9):?peek(64771);peek(64770)\n";
    assert_shows(&mut plus4(), open, "30  9|READY.");
    assert_shows(&mut switched_on(Computer::C16, VideoStandard::Pal), open, "?DEVICE NOT PRESENT ERROR");
}

#[test]
fn a_listing_runs_in_basic_35() {
    let mut machine = after_opening("a.bas", b"10 print hex$(joy(1)+255)");
    settle(&mut machine);
    assert_shows(&mut machine, "", "00FF|READY.");
}

#[test]
fn a_negative_subscript_is_a_large_one() {
    assert_shows(&mut plus4(), "?a(-1)\ndimb(-2)\n", "?BAD SUBSCRIPT ERROR|READY.|DIMB(-2)|?OUT OF MEMORY ERROR");
}

/// The sample was saved while its program computed on the built-in firmware, whose traps must stay where they were.
/// Never replace it.
#[test]
fn the_first_snapshot_finishes_its_sums() {
    let mut machine = Emulator::new(&Config::default(), &Roms::default());
    machine.load_state(include_bytes!("../snapshots/plus-4.bbstate")).unwrap();
    assert!(!machine.screen_text().contains("SUM"));
    assert_shows(&mut machine, "", "SUM 2199");
}
