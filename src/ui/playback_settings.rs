//! The Settings tab's sections for motion and sound.

use egui::Ui;

use super::form;
use super::state::State;
use crate::audio::{Latency, Outlet};
use crate::chips::sid::SidTone;
use crate::emulator::pacing::{Cadence, Motion};

pub(super) fn show(ui: &mut Ui, state: &mut State) {
    form::heading(ui, "Sound", &describe_sound(state));
    show_sound(ui, state);
    form::heading(ui, "Motion", &describe_cadence(state));
    show_motion(ui, state);
}

fn show_sound(ui: &mut Ui, state: &mut State) {
    let sound = &mut state.preferences.sound;
    let volume = |step| if step == 0 { "Mute".into() } else { format!("{step}%") };
    percentage(ui, "Volume", &mut sound.volume, volume);
    percentage(ui, "Drive noise", &mut sound.drive_volume, volume);
    percentage(ui, "6581 filter", &mut sound.sid.filter_curve, |step| match step {
        0 => "Dark".into(),
        SidTone::BRIGHTEST => "Bright".into(),
        _ => step.to_string(),
    });
    let boosts = [(false, "Faint, as on the real chip".into()), (true, "Boosted".into())];
    form::choice(ui, "8580 samples", &mut sound.sid.digi_boost, boosts);
    let latencies = [(Latency::Short, "Short"), (Latency::Normal, "Normal"), (Latency::Long, "Long")];
    let latencies = latencies.map(|(latency, name)| (latency, format!("{name}, {} ms", latency.total().as_millis())));
    form::choice(ui, "Latency", &mut sound.latency, latencies);

    let names = &state.sound_devices.names;
    let mut devices = vec![(String::new(), "The system's default".into())];
    devices.extend(names.iter().map(|name| (name.clone(), name.clone())));
    if devices.iter().all(|(name, _)| *name != sound.device) {
        devices.push((sound.device.clone(), format!("{} (not connected)", sound.device)));
    }
    form::choice(ui, "Device", &mut sound.device, devices);
}

/// Buttons, because a slider would keep a pad's arrows for itself.
fn percentage(ui: &mut Ui, label: &str, percent: &mut u8, name: fn(u8) -> String) {
    let mut steps: Vec<u8> = (0..=100).step_by(10).collect();
    if let Err(place) = steps.binary_search(percent) {
        steps.insert(place, *percent);
    }
    form::choice(ui, label, percent, steps.into_iter().map(|step| (step, name(step))));
}

fn show_motion(ui: &mut Ui, state: &mut State) {
    let motion = &mut state.preferences.motion;
    let modes = [(Motion::Smooth, "Smooth"), (Motion::Crisp, "Crisp"), (Motion::VariableRefresh, "Variable refresh")];
    form::choice(ui, "Scrolling", &mut motion.mode, modes.map(|(mode, name)| (mode, name.into())));
    let meaning = match motion.mode {
        Motion::Smooth => "Keeps step with a display of nearly the machine's rate, and blends frames on any other.",
        Motion::Crisp => "Keeps step with a display of nearly the machine's rate, and may judder on any other.",
        Motion::VariableRefresh => "Every frame at its true time, for FreeSync and G-Sync. Most need full screen.",
    };
    form::row(ui, "", |ui| ui.weak(meaning));
    let remark = "Mixes each frame with the last, for pictures that flicker between two.";
    form::switch(ui, "Steady interlace", &mut motion.steadies_interlace, remark);
}

fn describe_sound(state: &State) -> String {
    match state.machine.sound {
        _ if state.lacks_sound => "There is no device.".into(),
        None => String::new(),
        Some(sound) => {
            let (kilohertz, latency) = (f64::from(sound.sample_rate) / 1000.0, sound.latency.as_millis());
            let place = if state.sound_devices.outlet == Outlet::StandIn { " on the default device" } else { "" };
            format!("Now {kilohertz} kHz{place}, {latency} ms. Dropouts, which lengthen that: {}.", sound.dropouts)
        }
    }
}

fn describe_cadence(state: &State) -> String {
    match state.cadence {
        _ if state.is_paused => String::new(),
        Cadence::AsTheyCome => "Frames are now shown as they come.".into(),
        Cadence::Locked(rate) => format!("Now in step with the display, at {rate:.1} Hz."),
        Cadence::Blended(rate) => format!("Frames are now blended for a display of {rate:.1} Hz."),
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::kittest::Queryable;

    use super::super::sound_session::SoundNews;
    use super::super::state::Panel;
    use super::super::testing::{Bench, bench, look};
    use super::*;
    use crate::audio::SoundSettings;

    /// Works the `place`th button of a name as a pad does.
    fn press(bench: &mut Bench, label: &str, place: usize) {
        bench.get_all_by_label(label).nth(place).unwrap().focus();
        bench.run_steps(2);
        bench.key_press(egui::Key::Enter);
        bench.run_steps(4);
    }

    #[test]
    fn sound_and_motion_are_set() {
        let mut state = State { cadence: Cadence::Blended(59.95), ..State::default() };
        state.hear_of_sound(SoundNews::Listed(vec!["HDA Intel PCH, ALC892 Analog".into(), "USB headset".into()]));
        let mut bench = bench(Panel::Settings, state);
        for (label, place) in [("70%", 0), ("Mute", 1), ("Short, 13 ms", 0), ("USB headset", 0), ("Crisp", 0)] {
            press(&mut bench, label, place);
        }
        press(&mut bench, "Bright", 0);
        press(&mut bench, "Boosted", 0);
        let sid = SidTone { filter_curve: 100, digi_boost: true };
        let preferences = &bench.state().0.preferences;
        let sound =
            SoundSettings { device: "USB headset".into(), latency: Latency::Short, volume: 70, drive_volume: 0, sid };
        assert_eq!((&preferences.sound, preferences.motion.mode), (&sound, Motion::Crisp));
        look(&mut bench, "sound-and-motion");
    }

    #[test]
    fn a_device_that_has_gone_stays_chosen_and_is_explained() {
        let mut state = State::default();
        state.preferences.sound.device = "USB headset".into();
        state.hear_of_sound(SoundNews::Opened(Outlet::StandIn));
        let mut bench = bench(Panel::Settings, state);
        bench.get_by_label("USB headset (not connected)");
        bench.get_by_label("USB headset cannot be opened: using the default device");
        bench.state_mut().0.hear_of_sound(SoundNews::Opened(Outlet::Chosen));
        bench.run_steps(2);
        bench.get_by_label("Sound is on USB headset");
    }
}
