//! Whole machines, worked through the facade.

mod accessories;
pub(super) mod vic20;

use crate::{Computer, Config, Emulator, Error, Frame, Media, Roms};

/// A private field could take any of these away, and break a caller.
const _: () = {
    const fn can_be_copied_printed_and_shared<T: Clone + std::fmt::Debug + Send + Sync>() {}
    can_be_copied_printed_and_shared::<(Config, Emulator, Error, Frame, Media, Roms)>();
};

#[test]
fn an_expansion_that_is_unknown_or_clashes_is_refused_and_changes_nothing() {
    let mut config = Config::default();
    config.add_expansion("reu:512").unwrap();
    let before = config.clone();
    let mut refusal = |words| config.add_expansion(words).unwrap_err().to_string();
    assert_eq!(refusal("georam:64"), "the expansions reu:512 and georam:64 need the same addresses");
    assert!(refusal("reu:500").contains("a power of two from 128 to 16384"));
    assert_eq!(config, before);

    const REU_STATUS: u16 = 0xDF00;
    assert_eq!(Emulator::new(&config, &Roms::default()).peek(REU_STATUS), 0x10);
}

#[test]
fn a_sample_rate_out_of_range_counts_as_the_nearest() {
    for (machine, tone) in [
        (Computer::C64, "poke54296,15"),
        (Computer::Vic20, "poke36878,15:poke36875,200"),
        (Computer::Plus4, "poke65297,24"),
    ] {
        let mut sounding = Emulator::new(&Config { machine, ..Config::default() }, &Roms::default());
        sounding.type_text(&format!("{tone}:?6*7\n")).unwrap();
        assert!((0..500).any(|_| {
            sounding.run_frame();
            sounding.screen_text().contains("\n 42")
        }));
        let sound_at = |hertz| {
            let (mut emulator, mut samples) = (sounding.clone(), Vec::new());
            emulator.set_sample_rate(Some(hertz));
            emulator.run_cycles(30_000);
            emulator.take_samples(&mut samples);
            assert!(samples.len() > 100, "{machine} at {hertz}");
            samples
        };
        assert!(sound_at(-1.0) == sound_at(8_000.0) && sound_at(f64::INFINITY) == sound_at(192_000.0), "{machine}");
    }
}
