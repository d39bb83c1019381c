//! What frames, snapshots and running ahead cost: `cargo bench --bench core -- [FILE [SECONDS]]`.
//!
//! The file, or else the welcome program, first runs for that many of its own seconds.

use std::hint::black_box;
use std::time::{Duration, Instant};

use breadbin::{Config, ControlPort, Emulator, Error, Joystick, Media, Roms, SidModel};

const ROUNDS: usize = 1001;
const FRAMES_AHEAD: usize = 2;

fn median(mut work: impl FnMut()) -> Duration {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    *(0..ROUNDS).map(time).collect::<Vec<_>>().select_nth_unstable(ROUNDS / 2).1
}

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let media = arguments.next().map_or(Ok(Media::welcome()), Media::read)?;
    let seconds: u64 = arguments.next().and_then(|seconds| seconds.parse().ok()).unwrap_or(10);
    let mut config = Config::default();
    config.sid = SidModel::Mos6581;
    let mut start = Emulator::new(&config, &Roms::default());
    start.open(&media)?;
    start.set_sample_rate(Some(48_000.0));
    let mut samples = Vec::new();
    let mut play = |emulator: &mut Emulator| {
        emulator.run_frame();
        samples.clear();
        emulator.take_samples(&mut samples);
    };
    (0..(seconds as f64 * start.frame_rate()) as u64).for_each(|_| play(&mut start));

    let mut emulator = start.clone();
    let frame = median(|| play(&mut emulator));
    let snapshot = median(|| drop(black_box(emulator.clone())));
    let restore = median(|| black_box(&mut emulator).clone_from(&start));
    // The worst case: with new input in every frame, the copy that runs ahead is always made anew.
    let mut presses = [Joystick::IDLE, Joystick::UP].into_iter().cycle();
    let ahead = median(|| {
        emulator.set_joystick(ControlPort::Two, presses.next().unwrap_or_default());
        play(&mut emulator);
        let mut copy = emulator.clone();
        copy.set_sample_rate(None);
        (0..FRAMES_AHEAD).for_each(|_| copy.run_frame());
        black_box(copy.frame());
    });

    println!("{:28}{:>10}{:>10}{:>12}", media.name(), "µs", "frames", "of a core");
    let rows = [
        ("a frame with sound", frame),
        ("a snapshot", snapshot),
        ("its restore", restore),
        ("a frame, and two ahead", ahead),
    ];
    for (name, time) in rows {
        let (micros, share) = (1e6 * time.as_secs_f64(), 100.0 * time.as_secs_f64() * start.frame_rate());
        println!("{name:28}{micros:10.0}{:10.2}{share:11.1}%", time.div_duration_f64(frame));
    }
    Ok(())
}
