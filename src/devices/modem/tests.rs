use super::*;

const CLOCK_HZ: u32 = 1_000_000;

struct Bench {
    modem: Modem,
    now: Cycle,
}

impl Bench {
    fn new() -> Self {
        let mut modem = Modem { baud_rate: 2400, ..Modem::new(CLOCK_HZ) };
        modem.requests.collect();
        let mut bench = Self { modem, now: Cycle(0) };
        assert_eq!(bench.answer(b"ATE0\r"), "ATE0 OK");
        bench
    }

    fn online() -> Self {
        let mut bench = Self::new();
        assert_eq!(bench.answer(b"ATDT Host:64\r"), "");
        assert_eq!(bench.modem.requests.collect().unwrap(), [Request::Dial("host:64".into())]);
        bench.modem.hear(News::Connected);
        assert_eq!(bench.answer(b""), "CONNECT 2400");
        bench
    }

    /// Types, waits for two seconds, and gives the words that have come.
    fn answer(&mut self, typed: &[u8]) -> String {
        for &byte in typed {
            self.now += 4000;
            self.modem.take(self.now, byte);
        }
        self.now += 2 * u64::from(CLOCK_HZ);
        self.modem.run_until(self.now);
        let text: String = std::iter::from_fn(|| self.modem.give()).map(char::from).collect();
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn commands_are_chained_corrected_and_repeated() {
    let mut bench = Bench::new();
    for (typed, answer) in [
        (&b"hello\r"[..], ""),
        (b"\xC1\xD4 m1 &k3 s7=60 s7?\r", "060 OK"),
        (b"a/", "060 OK"),
        (b"ATJ\x14X1\r", "OK"),
        (b"ATE2\r", "ERROR"),
        (b"ATS2=256\r", "ERROR"),
        (b"ATA\r", "NO CARRIER"),
        (b"ATV0\r", "0"),
        (b"ATQ1\r", ""),
        (b"ATZ\r", "OK"),
    ] {
        assert_eq!(bench.answer(typed), answer, "{}", typed.escape_ascii());
    }
    assert_eq!(bench.modem.requests.collect().unwrap(), []);
}

#[test]
fn only_pluses_between_pauses_escape() {
    let mut bench = Bench::online();
    assert_eq!([&b"a+++"[..], b"+++a", b"++++", b"+++"].map(|typed| bench.answer(typed)), ["", "", "", "OK"]);
    bench.modem.hear(News::Data(b"held".into()));
    assert_eq!(
        [&b"AT\r"[..], b"ATO\r", b"+++", b"ATH\r"].map(|it| bench.answer(it)),
        ["OK", "CONNECT 2400 held", "OK", "OK"]
    );
    assert_eq!(
        (bench.modem.requests.collect().unwrap().pop(), bench.modem.has_carrier()),
        (Some(Request::HangUp), false)
    );
}

#[test]
fn with_no_guard_time_the_pluses_need_no_pause() {
    let mut bench = Bench::online();
    let answers = [&b"+++"[..], b"ATS12=0\r", b"ATO\r", b"a+++"].map(|typed| bench.answer(typed));
    assert_eq!(answers, ["OK", "OK", "CONNECT 2400", "OK"]);
}

#[test]
fn the_last_words_come_before_the_carrier_goes() {
    let mut bench = Bench::online();
    bench.modem.hear(News::Data(b"bye".into()));
    bench.modem.hear(News::Lost);
    assert!(bench.modem.has_carrier());
    assert_eq!((bench.answer(b""), bench.modem.has_carrier()), ("bye NO CARRIER".into(), false));
}

#[test]
fn a_key_gives_up_dialling_and_dtr_hangs_up() {
    assert_eq!(Bench::new().answer(b"ATDx\r\n "), "NO CARRIER");
    let mut bench = Bench::online();
    [true, false].into_iter().for_each(|is_ready| bench.modem.set_terminal_ready(is_ready));
    assert_eq!((bench.answer(b""), bench.modem.requests.collect()), ("NO CARRIER".into(), Some(vec![Request::HangUp])));
}

#[test]
fn the_speed_is_taken_from_each_command() {
    let (mut modem, mut uart, mut now) = (Modem::new(CLOCK_HZ), Uart::default(), Cycle(0));
    for (baud_rate, command) in [(300, b"AT\r"), (9600, b"at\r"), (1200, b"\xC1\xD4\r"), (110, b"aT\r")] {
        let frames =
            command.iter().flat_map(|&byte| (0..10).map(move |bit| (0x200 | u16::from(byte) << 1) >> bit & 1 != 0));
        for data in frames {
            // The replies are held back, to be looked at.
            uart.set_terminal_lines(
                &mut modem,
                now,
                TerminalLines { data, request_to_send: false, terminal_ready: true },
            );
            now += u64::from(CLOCK_HZ / baud_rate) * 102 / 100;
            while uart.next_event() < now {
                uart.run(&mut modem, uart.next_event());
            }
        }
        assert_eq!(
            (modem.baud_rate, modem.replies.drain(..).collect()),
            (baud_rate, [&command[..], b"\r\nOK\r\n"].concat())
        );
    }
}
