//! Programs on the built-in firmware, with real files, and with a server on the loopback address.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;

use super::*;
use crate::emulator::snapshot::scenes::assembled;
use crate::machines::accessories::UserPort;
use crate::{Computer, Config, Roms, VideoStandard};

struct Bench {
    emulator: Emulator,
    outside: Outside,
}

impl Bench {
    fn new(config: &Config, plugs: Plugs, typed: &str) -> Self {
        let mut bench = Self { emulator: Emulator::new(config, &Roms::default()), outside: Outside::default() };
        bench.emulator.plug(plugs);
        bench.emulator.type_text(typed).unwrap();
        bench
    }

    /// A terminal in BASIC, which dials.
    fn calling(config: &Config, format: &str, port: u16) -> Self {
        let program = format!(
            "1 open2,2,0,{format}:get#2,a$\n2 print#2,\"atdt127.0.0.1:{port}\"\n\
            3 get#2,a$:printa$;:geta$:print#2,a$;:goto3\nrun\n"
        );
        Self::new(config, Plugs { modem: ModemPort::UserPort, ..Plugs::default() }, &program)
    }

    fn run_until(&mut self, mut is_there: impl FnMut(&Self) -> bool) {
        for _ in 0..1500 {
            self.outside.serve(&mut self.emulator);
            if is_there(self) {
                return;
            }
            self.emulator.run_frame();
            std::thread::yield_now();
        }
        panic!("it never got there:\n{}", self.emulator.screen_text());
    }

    fn await_line(&mut self, line: &str) {
        self.run_until(|it| it.emulator.screen_text().lines().any(|shown| shown == line));
    }

    fn answer(&mut self, server: &TcpListener) -> TcpStream {
        self.run_until(|it| it.outside.is_on_the_line());
        let (caller, _) = server.accept().unwrap();
        caller.set_nonblocking(true).unwrap();
        caller
    }

    fn await_bytes(&mut self, caller: &mut TcpStream, expected: &[u8]) {
        let mut bytes = Vec::new();
        self.run_until(|_| caller.read_to_end(&mut bytes).is_ok() || bytes.len() >= expected.len());
        assert_eq!(bytes.escape_ascii().to_string(), expected.escape_ascii().to_string());
    }
}

fn server() -> (TcpListener, u16) {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = server.local_addr().unwrap().port();
    (server, port)
}

#[test]
fn a_basic_terminal_exchanges_text_and_loses_the_carrier() {
    for (machine, video, format, connect) in [
        (Computer::C64, VideoStandard::Pal, "chr$(10)", "CONNECT 2400"),
        (Computer::C64, VideoStandard::Ntsc, "chr$(8)", "CONNECT 1200"),
        (Computer::Vic20, VideoStandard::Pal, "chr$(10)", "CONNECT 2400"),
        (Computer::Plus4, VideoStandard::Pal, "chr$(26)+chr$(5)", "CONNECT 2400"),
    ] {
        let (server, port) = server();
        let mut bench = Bench::calling(&Config { machine, video, ..Config::default() }, format, port);
        let mut caller = bench.answer(&server);
        bench.await_line(connect);
        caller.write_all(b"THE QUICK BROWN FOX\r").unwrap();
        bench.emulator.type_text("jumps over\n").unwrap();
        bench.await_bytes(&mut caller, b"JUMPS OVER\r");
        drop(caller);
        bench.await_line("THE QUICK BROWN FOX");
        bench.await_line("NO CARRIER");
    }
}

#[test]
fn a_snapshot_opens_just_after_the_modem_was_spoken_to() {
    for (machine, format) in
        [(Computer::C64, "chr$(10)"), (Computer::Vic20, "chr$(10)"), (Computer::Plus4, "chr$(26)+chr$(5)")]
    {
        let program = format!("1 open2,2,0,{format}:get#2,a$:print#2,\"at\"\n2 get#2,a$:printa$;:goto2\nrun\n");
        let plugs = Plugs { modem: ModemPort::UserPort, ..Plugs::default() };
        let mut bench = Bench::new(&Config { machine, ..Config::default() }, plugs, &program);
        bench.await_line("OK");
        let state = bench.emulator.save_state();
        bench.emulator.load_state(&state).unwrap_or_else(|error| panic!("{machine}: {error}"));
        assert!(bench.emulator.save_state() == state, "{machine}");
    }
}

#[test]
fn seven_bits_go_out_with_their_parity() {
    let (server, port) = server();
    let mut bench = Bench::calling(&Config::default(), "chr$(32+10)+chr$(96)", port);
    let mut caller = bench.answer(&server);
    bench.await_line("CONNECT 2400");
    bench.emulator.type_text("ac").unwrap();
    bench.await_bytes(&mut caller, b"A\xC3");
}

#[test]
fn a_refused_call_gives_no_carrier() {
    // A socket that is connected keeps its port from anyone else, and refuses calls.
    let (_server, port) = server();
    let refusing = TcpStream::connect(("127.0.0.1", port)).unwrap();
    let mut bench = Bench::calling(&Config::default(), "chr$(10)", refusing.local_addr().unwrap().port());
    bench.await_line("NO CARRIER");
    assert!(bench.outside.failed_calls()[0].to_string().starts_with("the modem cannot call \"127.0.0.1:"));
}

#[test]
fn neither_a_copy_nor_a_snapshot_calls_by_itself() {
    let (server, port) = server();
    let mut bench = Bench::calling(&Config::default(), "chr$(10)", port);
    bench.run_until(|it| it.emulator.screen_text().contains("RUN"));
    let (mut copy, state) = (bench.emulator.clone(), bench.emulator.save_state());
    let mut caller = bench.answer(&server);
    (0..30).for_each(|_| copy.run_frame());

    bench.emulator = copy;
    bench.await_line("NO CARRIER");
    caller.set_nonblocking(false).and_then(|()| caller.set_read_timeout(Some(Duration::from_secs(20)))).unwrap();
    assert_eq!(caller.read(&mut [0]).unwrap(), 0);

    let mut stranger = Bench::new(&Config::default(), Plugs::default(), "");
    stranger.emulator.load_state(&state).unwrap();
    stranger.await_line("NO CARRIER");
    assert!(stranger.outside.failed_calls()[0].to_string().ends_with("the modem is not turned on"));
    server.set_nonblocking(true).unwrap();
    assert!(server.accept().is_err());
}

#[test]
fn a_swiftlink_receives_by_nmi() {
    let (server, port) = server();
    let program = assembled(&format!(
        "* = $c000
        lda #<nmi : sta $318 : lda #>nmi : sta $319 : lda #0 : sta $fb
        lda #$1f : sta $de03 : lda #$09 : sta $de02
        ldx #0
-       lda $de01 : and #$10 : beq -
        lda dial,x : sta $de00 : inx : cmp #13 : bne -
        ldx #0
-       cpx $fb : beq -
        lda $c100,x : jsr $ffd2 : inx : jmp -
nmi:    pha : txa : pha : lda $de01 : and #8 : beq +
        ldx $fb : lda $de00 : sta $c100,x : inc $fb
+       pla : tax : pla : rti
dial:   .byte {}, 13",
        format!("ATE0D127.0.0.1:{port}").bytes().map(|byte| byte.to_string()).collect::<Vec<_>>().join(",")
    ));
    let mut bench = Bench::new(&Config::default(), Plugs { modem: ModemPort::SwiftLink, ..Plugs::default() }, "");
    bench.await_line("READY.");
    bench.emulator.machine.place(&program);
    bench.emulator.type_text("sys49152\n").unwrap();
    let mut caller = bench.answer(&server);
    bench.await_line("CONNECT 38400");
    assert_eq!(bench.emulator.peek(0xDE01) & 0x60, 0);
    caller.write_all(b"WELCOME\r").unwrap();
    bench.await_line("WELCOME");
}

fn printing(plugs: Plugs, typed: &str, folder: &Path) -> Bench {
    let mut bench = Bench::new(&Config::default(), plugs, typed);
    bench.outside.print_into(Some(folder.into()), false);
    bench
}

/// The middle of each dot of the first page's first characters, in one of its first lines.
fn printed_dots(png: &Path, line: usize, characters: usize) -> Vec<String> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(std::fs::read(png).unwrap())).read_info().unwrap();
    let mut bits = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bits).unwrap().width as usize;
    let dot = |x: usize, y: usize| if bits[(y * width + x) / 8] << (x % 8) >= 0x80 { '#' } else { '.' };
    let row =
        |row: usize| (0..6 * characters).map(|column| dot(62 + 4 * column, 62 + 40 * line + row * 240 / 63)).collect();
    (0..7).map(row).collect()
}

#[test]
fn a_listing_is_printed_once_as_text_and_as_a_picture() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("printout 1, page 2.png"), "older").unwrap();
    let typed = "10 print\"{clr}hi\"\n20 goto 10\nopen4,4:cmd4:list\nprint#4:close4:print\"st\"st\n";
    let mut bench = printing(Plugs { printer: true, ..Plugs::default() }, typed, folder.path());
    bench.run_until(|it| it.emulator.screen_text().contains(":LIST"));
    bench.emulator.run_cycles(35_000);
    // A copy prints the rest unheard, and the real machine goes on through a snapshot.
    bench.emulator.clone().run_cycles(500_000);
    bench.outside.serve(&mut bench.emulator);
    bench.emulator.load_state(&bench.emulator.save_state()).unwrap();
    bench.await_line("ST 0");
    bench.outside.finish_printing();

    let text = bench.outside.outcomes().remove(0).unwrap();
    assert_eq!(text, folder.path().join("printout 2.txt"));
    assert_eq!(std::fs::read_to_string(text).unwrap(), "\n\n10 PRINT\"{clr}HI\"\n20 GOTO 10\n\nREADY.\n");
    assert_eq!(
        printed_dots(&folder.path().join("printout 2, page 1.png"), 3, 4),
        [
            ".###...###.........####.",
            "#...#.#...#.......#.....",
            "....#.#.#.#.......#.....",
            "...#..#.#.#.......#..##.",
            "..#...#.#.#.......#...#.",
            ".#....#...#.......#...#.",
            "#####..###.........####.",
        ]
    );
}

#[test]
fn the_printer_shares_the_bus_and_answers_only_as_device_4() {
    let folder = tempfile::tempdir().unwrap();
    let typed = "1 open1,8,15:input#1,e:open4,4,7:print#4,e\"ok\":open5,5,1:print#5\nrun\n";
    let mut bench = printing(Plugs { printer: true, ..Plugs::default() }, typed, folder.path());
    bench.await_line("?DEVICE NOT PRESENT  ERROR IN 1");
    bench.outside.finish_printing();
    assert_eq!(std::fs::read_to_string(folder.path().join("printout 1.txt")).unwrap(), " 73 ok\n");
}

#[test]
fn the_centronics_printer_takes_a_strobe_and_acknowledges() {
    let folder = tempfile::tempdir().unwrap();
    let typed = "1 c=56576:pokec+3,255:fori=1to4:reada:pokec+1,a:pokec,147:pokec,151\n\
        2 waitc+13,16:next:print\"done\":data72,105,12,33\nrun\n";
    let mut bench = printing(Plugs { user_port: UserPort::Centronics, ..Plugs::default() }, typed, folder.path());
    bench.await_line("DONE");
    drop(bench);
    assert_eq!(std::fs::read_to_string(folder.path().join("printout 1.txt")).unwrap(), "Hi\n\x0C!\n");
    assert!(folder.path().join("printout 1, page 2.png").exists());
}

#[test]
fn the_other_machines_print_too() {
    let by_handshake = "poke37138,255:poke37148,158:poke37136,72:poke37136,73:?1+1\n";
    let plugs = Plugs { printer: true, user_port: UserPort::Centronics, ..Plugs::default() };
    for (machine, typed) in [(Computer::Vic20, by_handshake), (Computer::C16, "open4,4:print#4,\"hi\":?1+1\n")] {
        let folder = tempfile::tempdir().unwrap();
        let mut bench = Bench::new(&Config { machine, ..Config::default() }, plugs, typed);
        bench.outside.print_into(Some(folder.path().into()), false);
        bench.await_line(" 2");
        drop(bench);
        assert_eq!(std::fs::read_to_string(folder.path().join("printout 1.txt")).unwrap(), "HI\n");
    }
}
