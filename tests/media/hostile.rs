//! Files that are made to do harm, and text as other systems save it.

use std::fs;
use std::process::Output;

use super::{Desk, common, printing};

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

#[cfg(unix)]
#[test]
fn no_command_waits_for_a_pipe_or_reads_a_device() {
    let desk = Desk::new();
    assert!(std::process::Command::new("mkfifo").arg(desk.path("pipe")).status().unwrap().success());
    desk.write("includes.s", ".include \"pipe\"");
    desk.disk("a.d64", &[]);
    let readers = ["headless --cycles 1", "headless --cycles 1 --input", "headless --cycles 1 --load-state", "disk ls"];
    let readers = readers.into_iter().chain(["disk put a.d64", "asm -o a.prg", "asm --disassemble"]);
    let commands = readers.flat_map(|reader| ["pipe", "/dev/zero"].map(|file| format!("{reader} {file}")));
    for arguments in commands.chain(["asm includes.s -o a.prg".into()]) {
        let output = desk.run(&arguments);
        assert!(output.status.code() == Some(2) && said(&output).contains("a pipe or a device"), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn no_name_reaches_the_terminal_with_its_escapes() {
    let desk = Desk::new();
    desk.disk("a.d64", &[("%1b]0;%07%9b", printing("hello", 0))]);
    desk.write("\x1B[2J.s", "* = $1000 : rts ; \x1B[2J\u{9B}");
    desk.write("\x1B[2J.m3u", "\u{85}lost.d64");
    fs::create_dir(desk.path("\x1B[2J")).unwrap();
    fs::copy(desk.path("a.d64"), desk.path("\x1B[2J/a.d64")).unwrap();
    assert!(desk.run("headless --disk \x1B[2J --cycles 1 --save-state a.bbstate").status.success());
    for arguments in [
        "disk ls a.d64",
        "disk rm a.d64 %1b",
        "asm \x1B[2J.s --listing",
        "asm \x1B[2J.s --map",
        "headless --cycles 1 \x1B[2J.m3u",
        "headless --cycles 1 --load-state a.bbstate --saves saves",
    ] {
        let text = said(&desk.run(arguments));
        assert!(text.contains("%1B") || text.contains("\\u{1b}"), "{arguments}: {text:?}");
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
    }
}

#[test]
fn names_on_a_disk_stay_in_the_folder() {
    let desk = Desk::new();
    let names = ["%2e.%2f..%2fup", "%2ftmp%2froot", "%2e.", "c%3a%5cx", "con"];
    desk.disk("a.d64", &names.map(|name| (name, vec![1, 8, 0])));
    assert!(desk.run("disk get a.d64 -o in/out").status.success());
    let counts = ["", "in", "in/out"].map(|folder| fs::read_dir(desk.path(folder)).unwrap().count());
    assert_eq!(counts, [2, 1, names.len()]);
}

#[test]
fn a_title_cannot_fill_the_memory_and_a_large_snapshot_is_read() {
    let desk = Desk::new();
    desk.write("a.crt", common::crt_8k("rts"));
    desk.write("list.m3u", "a.crt\n".repeat(200));
    assert!(said(&desk.run("headless --cycles 1 list.m3u")).contains("a.crt: with it the title takes over 96 MB"));
    fs::File::create(desk.path("a.bbstate")).unwrap().set_len(33 << 20).unwrap();
    assert!(said(&desk.run("headless --cycles 1 a.bbstate")).contains("it is not a breadbin snapshot"));
    desk.write("a.bas", "10 rem {255 up}\n".repeat(70_000));
    assert!(said(&desk.run("headless --cycles 1 a.bas")).contains("the listing is longer than 1 MB"));
}

#[test]
fn text_means_the_same_in_any_encoding_line_end_and_letter_case() {
    let desk = Desk::new();
    desk.write("game.bas", "10 print 6*7");
    for (name, text, arguments, expected) in [
        ("a.bas", "10 print 6*7\n20 end\n", "headless a.bas --cycles 400000 --list", "20 END"),
        ("a.m3u", "#extm3u\ngame.bas\n", "headless a.m3u --cycles 400000 --list", "10 PRINT"),
        ("a.txt", "9 press q\n12 release q\n", "headless --input a.txt --cycles 400000 --screen-text", "\nQ"),
        ("a.s", "* = $4141\n.byte $4f, $4b\n", "asm a.s -o -", "AAOK"),
    ] {
        let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes();
        for bytes in [utf16, windows, text.replace('\n', "\r").to_uppercase().into_bytes()] {
            desk.write(name, bytes);
            let text = said(&desk.run(arguments));
            assert!(text.contains(expected), "{name}: {text}");
        }
    }
}
