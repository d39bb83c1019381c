use super::*;
use crate::formats::printout::{DOWN_PER_INCH, Paper};
use crate::formats::screen_code::CharacterSet;

fn on_epson(bytes: &[u8]) -> Vec<Mark> {
    let mut printer = Epson::default();
    printer.marks().collect();
    bytes.iter().for_each(|&byte| printer.take(byte));
    printer.marks().collect().unwrap()
}

fn text(marks: Vec<Mark>) -> String {
    let mut paper = Paper::default();
    marks.into_iter().for_each(|mark| _ = paper.take(mark));
    paper.text()
}

/// Each column's place in 60ths of an inch, and its needles.
fn dots(marks: &[Mark]) -> Vec<(u16, u16)> {
    marks
        .iter()
        .filter_map(|mark| if let &Mark::Dots { x, needles, .. } = mark { Some((x / 12, needles)) } else { None })
        .collect()
}

#[test]
fn only_spaces_are_blank() {
    for set in [CharacterSet::UpperCaseAndGraphics, CharacterSet::LowerAndUpperCase] {
        let blank: Vec<u8> = (0..0x80).filter(|&code| font::of_screen_code(code, set) == [0; 6]).collect();
        assert_eq!(blank, [0x20, 0x60]);
    }
    let glyphs: std::collections::HashSet<_> = (' '..='~').map(font::of_char).collect();
    assert_eq!(glyphs.len(), 95);
}

#[test]
fn the_channel_chooses_the_case_and_a_line_can_differ() {
    assert_eq!(text(on_mps801(0, b"A\xC1\x11A\xC1\rA")), "A♠aA\nA\n");
    assert_eq!(text(on_mps801(7, b"A\x91A\rA")), "aA\na\n");
}

#[test]
fn control_codes_show_between_quotes() {
    assert_eq!(text(on_mps801(0, b"\"\x93\x12\"\x12A\r\"\r\x12B")), "\"{clr}{rvon}\"A\n\"\nB\n");
    assert_eq!(dots(&on_mps801(0, b"\"\x93"))[2..], dots(&on_mps801(0, b" \x12\xD3"))[..]);
}

#[test]
fn a_line_holds_80_characters_or_40_wide_ones() {
    let line = "X".repeat(80);
    assert_eq!(text(on_mps801(0, format!("{line}\r{line}Y").as_bytes())), format!("{line}\n{line}\nY\n"));
    assert_eq!(text(on_mps801(0, format!("\x0E{line}").as_bytes())), format!("{0}\n{0}\n", &line[..40]));
    assert_eq!(text(on_mps801(0, b"A\x1008B")), "A       B\n");
}

#[test]
fn graphics_are_placed_by_the_dot_repeated_and_fed_to_join() {
    let marks = on_mps801(0, b"\x08\x1B\x10\x01\x04\x81\x1A\x02\xC0\r\x0F\r");
    assert_eq!(dots(&marks), [(260, 0x01), (261, 0x40), (262, 0x40)]);
    let Mark::Dots { needle_pitch, .. } = marks[0] else { panic!() };
    assert_eq!(marks[3..], [Mark::Feed(7 * needle_pitch), Mark::Feed(DOWN_PER_INCH / 6)]);
    assert_eq!(dots(&on_mps801(0, b"\x08\x1A\x00\xFF")).len(), 256);
}

#[test]
fn a_carriage_return_feeds_a_line_unless_the_program_does() {
    assert_eq!(text(on_epson(b"a\rb\r\nc\r\rd\x08_\te\x0Cf")), "a\nb\nc\n\nd       e\n\x0Cf\n");
    let marks = on_epson(b"\x1BK\x02\x00\x80\x0D\r\x1BJ\x18\x1B*\x01\x02\x00\x00\x01");
    assert_eq!((dots(&marks), &marks[2]), (vec![(0, 0x01), (1, 0xB0), (0, 0x80)], &Mark::Feed(DOWN_PER_INCH / 9)));
}

#[test]
fn sequences_leave_nothing_in_the_text() {
    assert_eq!(text(on_epson(b"\x1B@\x1BEa\x1BW1b\x1BD(0\0\x1BC\0Ac\x1Bx1\x1B&\0AA123456789012d")), "abcd\n");
}

#[test]
fn any_bytes_stay_on_the_paper() {
    let mut random = fastrand::Rng::with_seed(801);
    let byte = |_| if random.u8(..6) == 0 { random.choice(*b"\x1B\x10\x08\x1A\0").unwrap() } else { random.u8(..) };
    let noise: Vec<u8> = (0..40_000).map(byte).collect();
    for piece in noise.chunks(400) {
        let marks = [on_mps801(0, piece), on_epson(piece)].concat();
        assert!(marks.iter().all(|mark| !matches!(mark, Mark::Dots { x: LINE_WIDTH.., .. })));
        text(marks.into_iter().filter(|mark| !matches!(mark, Mark::Dots { .. })).collect());
    }
}
