//! A Hayes modem whose telephone numbers are network addresses. The network itself is outside the machine: the modem
//! puts out [`Request`]s, and is told [`News`] between frames. It never answers a call.

mod commands;
#[cfg(test)]
mod tests;
mod uart;

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::outbox::Outbox;
use crate::chips::Cycle;
use crate::chips::acia::{Acia, ModemLines};
use commands::{CommandLine, Profile, register};
pub(crate) use uart::{TerminalLines, Uart};

/// What it keeps of the far end's data, and of its own replies, for a computer that is slow to take them.
const BUFFER_SIZE: usize = 4096;
/// The guard time's register counts in these parts of a second.
const GUARD_TICKS: u64 = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    /// With what came after the `D`.
    Dial(String),
    Send(u8),
    HangUp,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum News {
    Connected,
    Data(Vec<u8>),
    /// The call has failed, or ended.
    Lost,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Line {
    #[default]
    OnHook,
    Dialling,
    Online,
    /// The call is held while the modem takes commands.
    Escaped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Ok,
    Connect,
    NoCarrier,
    Error,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Modem {
    #[serde(skip)]
    clock_hz: u32,
    #[serde(skip)]
    requests: Outbox<Request>,
    profile: Profile,
    command: CommandLine,
    line: Line,
    /// The far end has gone, which the computer is told once it has had all the data.
    is_lost: bool,
    replies: VecDeque<u8>,
    received: VecDeque<u8>,
    /// Of the computer's port, for `CONNECT` to name.
    baud_rate: u32,
    is_terminal_ready: bool,
    /// How many escape characters have come since a pause, and when the computer last sent anything.
    escapes: u8,
    last_byte_at: Cycle,
}

impl Modem {
    pub fn new(clock_hz: u32) -> Self {
        Self { clock_hz, ..Self::default() }
    }

    /// Completes a modem that was stored at `now`.
    pub fn resume(&mut self, clock_hz: u32, now: Cycle) -> bool {
        self.clock_hz = clock_hz;
        self.last_byte_at <= now
    }

    pub fn requests(&mut self) -> &mut Outbox<Request> {
        &mut self.requests
    }

    /// Whether it believes that there is a call.
    pub fn is_off_hook(&self) -> bool {
        self.line != Line::OnHook && !self.is_lost
    }

    /// How much data it wants. It asks only when it has used up half, so that a long text comes in few pieces.
    pub fn room(&self) -> usize {
        if self.received.len() <= BUFFER_SIZE / 2 { BUFFER_SIZE / 2 } else { 0 }
    }

    pub fn hear(&mut self, news: News) {
        match (news, self.line) {
            (News::Connected, Line::Dialling) => self.go_online(),
            (News::Data(bytes), Line::Online | Line::Escaped) => self.received.extend(bytes),
            (News::Lost, Line::Online) => self.is_lost = true,
            (News::Lost, Line::Dialling | Line::Escaped) => self.lose_call(),
            _ => {}
        }
    }

    /// DCD.
    fn has_carrier(&self) -> bool {
        matches!(self.line, Line::Online | Line::Escaped) || self.profile.always_shows_carrier
    }

    /// When the pause after `+++` is long enough.
    pub fn next_event(&self) -> Cycle {
        if self.escapes == 3 { self.last_byte_at + self.guard_cycles() } else { Cycle::NEVER }
    }

    fn run_until(&mut self, now: Cycle) {
        if self.next_event() <= now {
            (self.escapes, self.line) = (0, Line::Escaped);
            if self.is_lost { self.lose_call() } else { self.report(Outcome::Ok) }
        }
    }

    /// Dropping DTR hangs up.
    fn set_terminal_ready(&mut self, is_ready: bool) {
        let has_fallen = std::mem::replace(&mut self.is_terminal_ready, is_ready) && !is_ready;
        if has_fallen && !self.profile.ignores_terminal_ready && self.line != Line::OnHook {
            self.lose_call();
        }
    }

    /// A character from the computer.
    fn take(&mut self, now: Cycle, byte: u8) {
        self.run_until(now);
        let pause = now - std::mem::replace(&mut self.last_byte_at, now);
        match self.line {
            Line::Online => {
                let is_escape = byte < 0x80 && byte == self.profile.registers[register::ESCAPE];
                let is_unguarded = self.profile.registers[register::GUARD_TIME] == 0;
                self.escapes = match self.escapes {
                    _ if !is_escape => 0,
                    count @ (1 | 2) if is_unguarded || pause < self.guard_cycles() => count + 1,
                    _ if pause >= self.guard_cycles() => 1,
                    _ => 0,
                };
                self.requests.put(Request::Send(byte));
            }
            // A terminal may follow the command's carriage return with a line feed.
            Line::Dialling if byte & 0x7F == b'\n' => {}
            Line::Dialling => self.lose_call(),
            Line::OnHook | Line::Escaped => self.take_command_character(byte),
        }
    }

    /// The next character for the computer.
    fn give(&mut self) -> Option<u8> {
        if self.is_lost && self.received.is_empty() {
            self.lose_call();
        }
        self.replies.pop_front().or_else(|| self.received.pop_front_if(|_| self.line == Line::Online))
    }

    /// Trades characters and lines with a 6551. To be called after each access to the chip, at its events and the
    /// modem's, and after news.
    pub fn serve(&mut self, acia: &mut Acia, now: Cycle) {
        acia.run_until(now);
        self.run_until(now);
        self.baud_rate = acia.baud_rate();
        self.set_terminal_ready(acia.is_terminal_ready());
        while let Some(byte) = acia.take_sent() {
            self.take(now, byte);
        }
        if acia.can_receive()
            && acia.is_requesting_to_send()
            && let Some(byte) = self.give()
        {
            acia.receive(now, byte);
        }
        acia.set_modem_lines(
            now,
            ModemLines { carrier: self.has_carrier(), data_set_ready: true, clear_to_send: true },
        );
    }

    fn guard_cycles(&self) -> u64 {
        u64::from(self.profile.registers[register::GUARD_TIME]) * u64::from(self.clock_hz) / GUARD_TICKS + 1
    }

    fn go_online(&mut self) {
        self.line = Line::Online;
        self.report(Outcome::Connect);
    }

    fn hang_up(&mut self) {
        if std::mem::take(&mut self.line) != Line::OnHook {
            self.requests.put(Request::HangUp);
        }
        (self.is_lost, self.escapes) = (false, 0);
        self.received.clear();
    }

    fn lose_call(&mut self) {
        self.hang_up();
        self.report(Outcome::NoCarrier);
    }

    fn report(&mut self, outcome: Outcome) {
        let names_speed = self.profile.names_speed && self.baud_rate > 300;
        let (number, words) = match outcome {
            Outcome::Ok => (0, "OK".into()),
            Outcome::Connect if names_speed => {
                let number =
                    [(1200, 5), (2400, 10), (4800, 11), (9600, 12)].into_iter().find(|it| it.0 == self.baud_rate);
                (number.map_or(1, |it| it.1), format!("CONNECT {}", self.baud_rate))
            }
            Outcome::Connect => (1, "CONNECT".into()),
            Outcome::NoCarrier => (3, "NO CARRIER".into()),
            Outcome::Error => (4, "ERROR".into()),
        };
        match (self.profile.is_quiet, self.profile.is_verbose) {
            (true, _) => {}
            (false, true) => self.say(&words),
            (false, false) => self.reply(number.to_string().bytes().chain([self.profile.registers[register::RETURN]])),
        }
    }

    fn say(&mut self, words: &str) {
        let new_line = [register::RETURN, register::LINE_FEED].map(|register| self.profile.registers[register]);
        self.reply(new_line.into_iter().chain(words.bytes()).chain(new_line));
    }

    fn reply(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.replies.extend(bytes);
        self.replies.truncate(BUFFER_SIZE);
    }
}
