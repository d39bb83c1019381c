use breadbin::Media;

use super::{Desk, assert_shows, common, printing, wait_for};

const STATUS: &str = "1 open1,8,15:input#1,a,b$,c,d:printa;b$;c;d:close1\n";

#[test]
fn each_kind_of_disk_starts_by_itself() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("folder")).unwrap();
    desk.write("folder/game.prg", printing("started", 600));
    ["a.d64", "b.d71", "c.d81"].iter().for_each(|name| desk.disk(name, &[("game", printing("started", 600))]));
    for name in ["a.d64", "b.d71", "c.d81", "folder"] {
        wait_for(&mut desk.open(name), "RUN\nSTARTED");
    }
}

#[test]
fn machine_code_is_called_and_a_disk_without_programs_is_listed() {
    let desk = Desk::new();
    desk.disk("code.d64", &[("code", b"\x00\xC0\xA9\x2A\x4C\xD2\xFF".to_vec())]);
    wait_for(&mut desk.open("code.d64"), "SYS49152\n*");
    desk.disk("empty.d64", &[]);
    wait_for(&mut desk.open("empty.d64"), "664 BLOCKS FREE.");
}

#[test]
fn an_instant_load_leaves_the_same_memory_as_a_slow_one() {
    let desk = Desk::new();
    for name in ["a.d64", "b.d81"] {
        desk.disk(name, &[("game", printing("started", 4000))]);
        let [slow, instant] = [false, true].map(|is_instant| {
            let mut c64 = desk.open(name);
            c64.set_instant_load(is_instant);
            let frames = wait_for(&mut c64, "STARTED\nREADY.");
            let addresses = [0x2D, 0x2E, 0x90, 0xAE, 0xAF, 0xB9, 0xBA, 0xDD00].into_iter().chain(0x400..0x2000);
            (frames, addresses.map(|address| c64.peek(address) & 0x7F).collect::<Vec<_>>())
        });
        assert!(slow.1 == instant.1 && instant.0 + 250 < slow.0, "{name}: {} and {} frames", slow.0, instant.0);
    }
}

#[test]
fn a_loaded_program_can_be_edited_and_verified() {
    let desk = Desk::new();
    desk.disk("a.d64", &[]);
    let text = "10 print\"one\"\nsave\"p\",8\nnew\nload\"p\",8\nverify\"p\",8\n5 print\"two\"\nrun\n";
    assert_shows(&desk.screen("--disk a.d64", 9, text), "VERIFYING\nOK\n\nREADY.\n5 PRINT\"TWO\"\nRUN\nTWO\nONE");
}

#[test]
fn what_is_missing_is_reported_by_the_kernal_and_the_drive() {
    let desk = Desk::new();
    desk.disk("a.d64", &[]);
    desk.disk("a.d81", &[]);
    let text = format!("{STATUS}load\"x\",9\nload\"x\",8\nrun\n");
    for (arguments, status) in
        [("--disk a.d64", " 62 FILE NOT"), ("--disk a.d81", " 62 FILE NOT"), ("--sid 8580", " 74 DRIVE NOT")]
    {
        let screen = desk.screen(arguments, 6, &text);
        ["?DEVICE NOT PRESENT", "?FILE NOT FOUND", status].iter().for_each(|text| assert_shows(&screen, text));
    }
}

#[test]
fn a_drive_does_not_listen_on_a_channel_that_is_closed_or_only_read() {
    let desk = Desk::new();
    for name in ["a.d64", "b.d81"] {
        desk.disk(name, &[("a", vec![1, 8, 0])]);
        let text = "1 read n$:open5,8,3,n$:print#5,7:print st;:close5:goto1\n2 data none,a,$,#,\"b,s,w\"\nrun\n";
        assert_shows(&desk.screen(&format!("--disk {name}"), 12, text), "-128 -128 -128  0  0");
    }
}

#[test]
fn a_listener_with_a_stale_end_of_file_status_still_gets_each_byte() {
    let source = ".c64_prg
        lda #8 : jsr $ffb4 : lda #$6f : jsr $ff96
        lda #$40 : sta $90 : ldy #3
-       jsr $ffa5 : jsr $ffd2 : dey : bne -
        jmp $ffab";
    let desk = Desk::new();
    for name in ["a.d64", "a.d81"] {
        desk.disk(name, &[("status", common::prg(source))]);
        wait_for(&mut desk.open(name), "RUN\n00,");
    }
}

#[test]
fn no_handshake_is_lost_whenever_the_video_chip_stops_the_computer() {
    let program =
        "1 open15,8,15:fori=1to20:open2,8,2,\"x:\":get#2,a$\n2 close2:input#15,a,b$:s=s+a:next:print\"sum\"s\nrun\n";
    let desk = Desk::new();
    desk.disk("a.d64", &[]);
    desk.disk("a.d81", &[]);
    for name in ["a.d64", "a.d81"] {
        assert_shows(&desk.screen(&format!("--disk {name}"), 9, program), "SUM 1240");
    }
}

#[test]
fn a_file_is_copied_between_three_drives_on_one_bus() {
    let desk = Desk::new();
    desk.disk("a.d64", &[("game", printing("copied", 300))]);
    desk.disk("b.d81", &[]);
    desk.disk("c.d64", &[]);
    let program = "1 a=8:b=9:gosub3:a=9:b=11:gosub3:load\"game\",11\n\
        3 open2,a,2,\"game,p,r\":open3,b,3,\"game,p,w\"\n\
        4 get#2,a$:s=st:print#3,left$(a$+chr$(0),1);:ifs=0then4\n\
        5 close2:close3:return\nrun\n";
    assert_shows(&desk.screen("--disk a.d64 --disk9 b.d81 --disk11 c.d64", 40, program), "RUN\nCOPIED");
}

#[test]
fn sides_are_found_by_name_and_keep_what_is_written() {
    let desk = Desk::new();
    desk.disk("Title-A.d64", &[("first", printing("front", 0))]);
    desk.disk("Title-B.d64", &[("second", printing("back", 0))]);
    let mut c64 = desk.open("Title-A.d64");
    wait_for(&mut c64, "FRONT");
    c64.type_text("save\"kept\",8:print\"saved\"+\"!\"\n").unwrap();
    wait_for(&mut c64, "SAVED!");
    for (side, file, word) in [("Title-B.d64", "second", "BACK"), ("Title-A.d64", "kept", "FRONT")] {
        assert_eq!(c64.next_side(), Some(side));
        c64.run_cycles(1_500_000);
        c64.type_text(&format!("{{clr}}load\"{file}\",8\nrun\n")).unwrap();
        wait_for(&mut c64, word);
    }
    let program = Media::from_bytes("a.prg", &printing("x", 0)).unwrap();
    assert_eq!(c64.insert(&program).unwrap_err().to_string(), "a.prg: it is a program, which can only be started");
}

#[test]
fn drive_code_opens_a_file_through_the_rom_and_keeps_its_own_buffer() {
    let source = ".c64_prg
        lda #15 : ldx #8 : tay : jsr $ffba
        lda #store_end - store : ldx #<store : ldy #>store : jsr $ffbd : jsr $ffc0
        lda #14 : ldx #8 : ldy #15 : jsr $ffba
        lda #5 : ldx #<call : ldy #>call : jsr $ffbd : jsr $ffc0
        lda #13 : ldx #8 : ldy #15 : jsr $ffba
        lda #5 : ldx #<fetch : ldy #>fetch : jsr $ffbd : jsr $ffc0
        ldx #13 : jsr $ffc6 : jsr $ffcf : jsr $ffd2 : jmp $ffcc
fetch:  .byte \"M-R\", $14, 0
call:   .byte \"M-E\", 0, 5
store:  .byte \"M-W\", 0, 5, store_end - code
code:   lda #'B' : sta $0200 : ldy #$f0 : sty $84 : lda #1 : sta $a3 : lda #$ec : sta $024f
        jsr $c146
        ldy #2 : lda ($30),y : sta $14 : jmp $dac0
store_end:";
    let desk = Desk::new();
    desk.disk("a.d64", &[("a", common::prg(source)), ("b", b"#1".to_vec())]);
    wait_for(&mut desk.open("a.d64"), "RUN\n#");
}

#[test]
fn code_in_the_command_buffer_reads_a_block_through_the_rom() {
    let source = ".c64_prg
        lda #command_end - command : ldx #<command : ldy #>command : jsr $ffbd
        lda #15 : ldx #8 : tay : jsr $ffba : jsr $ffc0
        lda #6 : ldx #<fetch : ldy #>fetch : jsr $ffbd
        lda #14 : ldx #8 : ldy #15 : jsr $ffba : jsr $ffc0
        ldx #14 : jsr $ffc6
        ldy #6
-       jsr $ffcf : jsr $ffd2 : dey : bne -
        jmp $ffcc
fetch:  .byte \"M-R\", $05, $05, 6
command: .byte \"M-E\", $05, $02
        lda #18 : sta $0a : lda #1 : sta $0b : lda #2 : sta $f9 : jmp $d586
command_end:";
    let desk = Desk::new();
    desk.disk("a.d64", &[("loader", common::prg(source))]);
    wait_for(&mut desk.open("a.d64"), "RUN\nLOADER");
}
