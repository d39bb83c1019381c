//! The C64's control ports, user port and CP/M cartridge, seen by small programs.

use crate::devices::control_port::Controller;
use crate::emulator::pointing::{Gesture, Pointing};
use crate::machines::accessories::{Plugs, UserPort};
use crate::machines::c64::tests::roms_running;
use crate::{Config, ControlPort, Emulator, Expansion, Joystick, VideoStandard};

const ONE: ControlPort = ControlPort::One;

struct Bench {
    emulator: Emulator,
    pointing: Pointing,
}

impl Bench {
    fn new(config: &Config, plugs: Plugs, source: &str) -> Self {
        let mut emulator = Emulator::new(config, &roms_running(source));
        emulator.plug(plugs);
        Self { emulator, pointing: Pointing::default() }
    }

    fn with(port1: Controller, source: &str) -> Self {
        Self::new(&Config::default(), Plugs { port1, ..Plugs::default() }, source)
    }

    /// Makes gestures in port 1, and returns the bytes from address `$10` on. The second frame goes through a snapshot.
    fn after<const COUNT: usize>(&mut self, gestures: &[Gesture], frames: usize) -> [u8; COUNT] {
        gestures.iter().for_each(|&gesture| self.pointing.take(ONE, gesture));
        for frame in 0..frames {
            self.pointing.feed(&mut self.emulator);
            if frame == 1 {
                self.emulator.run_cycles(3001);
                let state = self.emulator.save_state();
                self.emulator = Emulator::new(&Config::default(), &Default::default());
                self.emulator.load_state(&state).unwrap();
            }
            self.emulator.run_frame();
        }
        std::array::from_fn(|offset| self.emulator.peek(0x10 + offset as u16))
    }
}

const READS_PORT_1: &str = "
    lda #$c0 : sta $dc02 : lda #$40 : sta $dc00
-   lda $d419 : sta $10 : lda $d41a : sta $11 : lda $dc01 : sta $12 : jmp -";

#[test]
fn paddles_turn_across_the_picture() {
    let mut bench = Bench::with(Controller::Paddles, READS_PORT_1);
    assert_eq!(bench.after(&[Gesture::MoveTo([32.0, 271.0])], 2), [0xFF, 0x00, 0xFF]);
    assert_eq!(bench.after(&[Gesture::MoveTo([272.5, 136.0]), Gesture::Hold([false, true])], 1), [0x3F, 0x7F, 0xF7]);
}

#[test]
fn a_tablet_counts_the_other_way() {
    let mut bench = Bench::with(Controller::Koala, READS_PORT_1);
    assert_eq!(bench.after(&[Gesture::MoveTo([272.5, 271.0]), Gesture::Hold([true, false])], 2), [0xC0, 0xFE, 0xFB]);
}

#[test]
fn a_short_look_at_the_keyboard_does_not_disturb_a_mouse() {
    let source = "lda #$c0 : sta $dc02 : lda #0 : sta $10 : ldx #$40
-       sta $dc00 : stx $dc00 : ldy $d419 : cpy $10 : bcc - : iny : beq - : dey : sty $10 : jmp -";
    assert!(matches!(Bench::with(Controller::Mouse, source).after(&[], 1), [128..=132]));
}

#[test]
fn a_port_must_be_selected_for_a_whole_count_and_two_add_up() {
    let source = "
        lda #$c0 : sta $dc02
        .repeat 4, ports
        lda #ports * $40 : sta $dc00 : lda $d419 : sta $14 + ports
        ldx #0
@wait:  dex : bne @wait
        lda $d419 : sta $10 + ports
        .endrepeat";
    let plugs = Plugs { port1: Controller::Paddles, port2: Controller::Paddles, ..Plugs::default() };
    let mut bench = Bench::new(&Config::default(), plugs, source);
    assert_eq!(bench.after(&[Gesture::MoveTo([272.5, 0.0])], 1), [0xFF, 63, 127, 42, 0xFF, 0xFF, 63, 127]);
}

#[test]
fn the_second_and_third_fire_buttons_are_on_the_pot_lines() {
    let mut bench = Bench::with(Controller::Joystick, READS_PORT_1);
    bench.emulator.set_joystick(ONE, Joystick::FIRE_2 | Joystick::UP);
    assert_eq!(bench.after(&[], 2), [0x00, 0xFF, 0xFE]);
    bench.emulator.set_joystick(ONE, Joystick::FIRE_3);
    assert_eq!(bench.after(&[], 1), [0xFF, 0x00, 0xFF]);
}

#[test]
fn a_driver_that_looks_once_a_frame_loses_no_step_of_a_leap() {
    let source = "
        lda #$c0 : sta $dc02 : lda #$40 : sta $dc00 : lda #0 : sta 2 : sta 3 : sta $10 : sta $11
frame:  lda $d012 : cmp #100 : bne frame
        ldx #1
-       lda $d419,x : tay : sec : sbc 2,x : sty 2,x
        asl : cmp #$80 : ror : cmp #$80 : ror : clc : adc $10,x : sta $10,x
        dex : bpl -
        lda $dc01 : sta $12 : jmp frame";
    let mut bench = Bench::with(Controller::Mouse, source);
    assert_eq!(bench.after(&[], 1), [0, 0]);
    let leap = [Gesture::MoveTo([10.0, 10.0]), Gesture::MoveTo([210.0, 60.0]), Gesture::Hold([true, true])];
    assert_eq!(bench.after(&leap, 12), [200, 50u8.wrapping_neg(), 0xEE]);
    assert_eq!(bench.after(&[Gesture::MoveBy([-0.4, 0.0]); 10], 3), [196, 50u8.wrapping_neg()]);
}

#[test]
fn a_pen_latches_the_pixel_that_it_points_at() {
    let source = "- lda $d013 : sta $10 : lda $d014 : sta $11 : jmp -";
    for (video, first_text_row) in [(VideoStandard::Pal, 35.0), (VideoStandard::Ntsc, 23.0)] {
        let plugs = Plugs { port1: Controller::LightPen, ..Plugs::default() };
        let mut bench = Bench::new(&Config { video, ..Config::default() }, plugs, source);
        assert_eq!(bench.after(&[Gesture::MoveTo([32.0, first_text_row])], 3), [24 / 2, 51]);
        assert_eq!(bench.after(&[Gesture::MoveTo([134.0, first_text_row + 99.0])], 2), [126 / 2, 150]);
        assert_eq!(bench.after(&[Gesture::MoveTo([300.0, 50.0]), Gesture::Leave], 2), [126 / 2, 150]);
    }
}

#[test]
fn the_briefest_pull_of_a_guns_trigger_shows_on_poty() {
    let mut bench = Bench::with(Controller::LightGun, READS_PORT_1);
    assert_eq!(bench.after(&[Gesture::Hold([true, false]), Gesture::Hold([false; 2])], 2), [0xFF, 0x00]);
    assert_eq!(bench.after(&[], 2), [0xFF, 0xFF]);
}

#[test]
fn the_adapter_selects_directions_and_has_both_fire_buttons() {
    let source = "lda #$80 : sta $dd03
-       lda #$80 : sta $dd01 : lda $dd01 : sta $10 : lda #0 : sta $dd01 : lda $dd01 : sta $11 : jmp -";
    let mut bench =
        Bench::new(&Config::default(), Plugs { user_port: UserPort::FourPlayers, ..Plugs::default() }, source);
    bench.emulator.set_adapter_joystick(0, Joystick::UP);
    bench.emulator.set_adapter_joystick(1, Joystick::RIGHT | Joystick::FIRE);
    assert_eq!(bench.after(&[], 2), [0xDE, 0x57]);
}

/// Hands over twice, and times the first turn with CIA 1.
fn z80_turns(screen_control: u8) -> [u8; 5] {
    let source = format!(
        "lda #{screen_control} : sta $d011
        ldx #end - z80 - 1
-       lda z80,x : sta $1000,x : dex : bpl -
        lda #$ff : sta $dc04 : sta $dc05 : lda #$11 : sta $dc0e
        lda #0 : sta $de00 : sta $dc0e
        lda $dc04 : eor #$ff : sta $13 : lda $dc05 : eor #$ff : sta $14
        inc $10 : lda $10 : sta $11
        lda #2 : sta $deff : jmp halt
z80:    .byte $01, $00, $0a, $21, $00, $10, $11, $00, $20, $ed, $b0     ; LDIR of 2560 bytes
        .byte $3e, $41, $32, $10, $f0, $32, $00, $ce                    ; 41h to $0010, and to $DE00
        .byte $3a, $11, $f0, $3c, $32, $12, $f0, $32, $00, $ce, $76     ; one more than $0011 to $0012, and to $DE00
end:"
    );
    let config = Config { expansions: vec![Expansion::Z80], ..Config::default() };
    Bench::new(&config, Plugs::default(), &source).after(&[], 3)
}

#[test]
fn the_z80_takes_turns_with_the_processor_at_two_clocks_a_cycle_and_waits_for_the_video_chip() {
    let [results @ .., low, high] = z80_turns(0x0B);
    assert_eq!(results, [0x42, 0x42, 0x43]);
    let (t_states, around) = (30 + 2560 * 21 - 5 + 7 + 2 * 13, 10);
    let cycles = u16::from_le_bytes([low, high]);
    assert!(cycles.abs_diff(t_states / 2 + around) <= 2, "{cycles}");

    let [.., low, high] = z80_turns(0x1B);
    let (lost, bad_line) = (u16::from_le_bytes([low, high]) - cycles, 43);
    assert!(lost % bad_line == 0 && lost > 25 * bad_line, "{lost}");
}
