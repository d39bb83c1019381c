//! Decides which port the first player belongs in, from the joysticks that the program reads in each frame.

use crate::ControlPort;

/// In how many frames a port must be read before it is believed. Start-up code reads anything once.
const FRAMES_TO_BELIEVE: u16 = 3;
/// For how many frames port 2 must go unread, with port 1 being read, before it is given up.
const FRAMES_TO_GIVE_UP: u16 = 150;
/// For how many frames the player must have steered for that to be play.
const FRAMES_OF_PLAY: u16 = 50;

/// A program that reads both ports gets port 2. Once the player has steered in a port, a wait for the space bar or a
/// pause must not take it away, so port 2 is then kept for good, and port 1 for as long as it is being read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PortChoice {
    port: Option<ControlPort>,
    /// The frames in which the other port has been read, since this one last was.
    doubt: u16,
    /// The frames in which this port has been read with its stick pushed.
    steered: u16,
    /// The frames since the first of those in `doubt`.
    silence: u16,
}

impl PortChoice {
    pub fn port(&self) -> Option<ControlPort> {
        self.port
    }

    /// Both arrays are for ports 1 and 2.
    pub fn note_frame(&mut self, is_read: [bool; 2], is_steered: [bool; 2]) {
        let own = usize::from(self.port != Some(ControlPort::One));
        let has_played = self.steered >= FRAMES_OF_PLAY;
        self.steered = self.steered.saturating_add((is_read[own] && is_steered[own]).into());
        if is_read[own] && (own == 1 || has_played) {
            (self.doubt, self.silence) = (0, 0);
            self.port.get_or_insert(ControlPort::Two);
            return;
        }
        self.doubt = self.doubt.saturating_add(is_read[1 - own].into());
        self.silence = self.silence.saturating_add((self.doubt > 0).into());
        let other = match self.port {
            _ if self.doubt < FRAMES_TO_BELIEVE => return,
            Some(ControlPort::One) => ControlPort::Two,
            Some(ControlPort::Two) if has_played || self.silence < FRAMES_TO_GIVE_UP || !is_read[0] => return,
            _ => ControlPort::One,
        };
        *self = Self { port: Some(other), ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::controls::InputFeed;
    use crate::{Config, Emulator, Media, Roms};
    use ControlPort::{One, Two};

    fn after(stretches: &[(u16, [bool; 2], bool)]) -> Option<ControlPort> {
        let mut choice = PortChoice::default();
        for &(frames, is_read, is_steered) in stretches {
            (0..frames).for_each(|_| choice.note_frame(is_read, [is_steered; 2]));
        }
        choice.port()
    }

    const FIRST: [bool; 2] = [true, false];
    const SECOND: [bool; 2] = [false, true];
    const BOTH: [bool; 2] = [true, true];

    #[test]
    fn a_game_after_an_intro_gets_its_own_port() {
        assert_eq!(after(&[(500, FIRST, true), (5, SECOND, false)]), Some(Two));
        assert_eq!(after(&[(500, SECOND, false), (200, FIRST, false)]), Some(One));
        assert_eq!(after(&[(500, FIRST, false), (5, BOTH, false)]), Some(Two));
    }

    #[test]
    fn play_keeps_its_port() {
        assert_eq!(after(&[(100, SECOND, true), (5000, FIRST, true)]), Some(Two));
        assert_eq!(after(&[(100, FIRST, true), (5000, BOTH, true)]), Some(One));
    }

    fn port_of(name: &str, program: &[u8]) -> Option<ControlPort> {
        let (mut c64, mut controls) = (Emulator::new(&Config::default(), &Roms::default()), InputFeed::default());
        c64.open(&Media::from_bytes(name, program).unwrap()).unwrap();
        let mut frames = 0;
        while frames < 30 {
            controls.feed(&mut c64);
            c64.run_frame();
            frames += u32::from(!c64.is_starting());
        }
        controls.joystick_port()
    }

    /// The code runs over and over, with the KERNAL's interrupt going on beside it.
    fn port_of_loop(code: &str) -> Option<ControlPort> {
        let source = format!("* = $080d\nagain: {code}\nldy #30\n- dey : bne -\njmp again");
        let sys_2061 = b"\x01\x08\x0B\x08\0\0\x9E2061\0\0\0";
        port_of("a.prg", &[&sys_2061[..], &crate::asm::bytes(&source)].concat())
    }

    #[test]
    fn a_joystick_is_noticed_however_it_is_read() {
        for (code, port) in [
            ("lda $dc00", Two),
            ("lda $dc01", One),
            ("jsr $ffe4 : lda $dc01", One),
            ("sei : ldx #1 : lda $dc00,x : cmp $dc00,x", One),
            ("sei : lda #0 : sta $dc02 : lda $dc01", One),
            ("sei : lda #$ff : sta $dc00 : lda $dc01", One),
            ("lda $dc01 : and $dc00", Two),
        ] {
            assert_eq!(port_of_loop(code), Some(port), "{code}");
        }
        assert_eq!(port_of("a.bas", b"10 j=peek(56321):goto 10\n"), Some(One));
        assert_eq!(port_of("a.bas", b"10 j=peek(56320):goto 10\n"), Some(Two));
    }

    #[test]
    fn scans_of_the_keyboard_do_not_count() {
        for code in [
            "jsr $ffe4 : jsr $ffe1",
            "sei : jsr $ff9f : jsr $ffea",
            "sei : lda #$7f : sta $dc00 : lda $dc01",
            "sei : lda #$ff : sta $dc00 : lda $dc01 : lda #$fe : sta $dc00 : lda $dc01",
            "sei : lda #$fe : sta $dc00 : ldx #8\n- lda $dc01 : sec : rol $dc00 : dex : bne -",
            "sei : lda #0 : sta $dc02 : lda #$ff : sta $dc03 : lda #$7f : sta $dc01 : lda $dc00",
        ] {
            assert_eq!(port_of_loop(code), None, "{code}");
        }
    }
}
