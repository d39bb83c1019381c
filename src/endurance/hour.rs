//! An hour of play on the emulation thread, in rounds that are alike, so that each should end with the same memory.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::dos::tools::blank_image;
use crate::emulator::handling::Handling;
use crate::emulator::keeper::Keeper;
use crate::emulator::shelf::Slot;
use crate::emulator::sound_queue::sound_queue;
use crate::emulator::thread::{Command, EmulationThread, Report, Speed};
use crate::emulator::time::Request;
use crate::emulator::time::archive::{Archive, News};
use crate::formats::disk_image::Geometry;
use crate::store::saves::Saves;
use crate::store::snapshots::Place;
use crate::{Computer, Config, Emulator, Key, Media, Roms};

const ROUNDS: usize = 6;
/// With their expansions, and their minutes in a round. The first has time to fill the rewind history.
const MACHINES: [(Computer, &str, u32); 5] = [
    (Computer::C64, "", 4),
    (Computer::Vic20, "ram:8k", 2),
    (Computer::C64, "reu:512", 1),
    (Computer::Plus4, "", 2),
    (Computer::C16, "", 1),
];
const FRAMES_A_MINUTE: u64 = 3008;
const GAME: &str = r#"1 fori=1to400:get a$:print ti;a$;:next:open2,8,2,"@:score,s,w":print#2,ti:close2:goto1"#;
const PATIENCE: Duration = Duration::from_secs(120);

struct Player {
    thread: EmulationThread,
    news: Receiver<News>,
    frames: u64,
}

impl Player {
    fn play(&mut self, speed: Speed, frames: u64) {
        let (start, first) = (Instant::now(), self.thread.view().frame.number());
        self.thread.send(Command::SetSpeed(speed));
        while self.thread.view().frame.number() < first + frames {
            assert!(start.elapsed() < PATIENCE, "the machine stands still");
            thread::sleep(Duration::from_millis(5));
        }
        self.frames += frames;
    }

    fn wait_for<T>(&self, wanted: impl Fn(News) -> Option<T>) -> T {
        let next = || match self.news.recv_timeout(PATIENCE).unwrap() {
            News::Failed(error) => panic!("{error}"),
            news => news,
        };
        std::iter::repeat_with(next).find_map(wanted).unwrap()
    }

    fn travel(&mut self, request: Request) {
        self.thread.send(Command::Time(request));
        self.wait_for(|news| matches!(news, News::Arrived(_)).then_some(()));
        // The view of the arrival comes just after the news.
        thread::sleep(Duration::from_millis(50));
    }

    /// A disk swap, a key, a snapshot that is saved and loaded, a rewind, and a moment with sound.
    fn play_a_minute(&mut self) {
        self.play(Speed::Warp, FRAMES_A_MINUTE / 2);
        self.thread.send(Command::Handle(Handling::Step(1)));
        [true, false].into_iter().for_each(|is_down| self.thread.send(Command::Key(Key::Space, is_down)));
        self.thread.send(Command::Time(Request::Save(1)));
        self.play(Speed::Warp, FRAMES_A_MINUTE / 2 - 10);
        self.play(Speed::Normal, 10);
        self.thread.send(Command::Time(Request::Rewind(true)));
        thread::sleep(Duration::from_millis(200));
        self.thread.send(Command::Time(Request::Rewind(false)));
        self.thread.send(Command::Time(Request::Fetch(Place::Slot(1))));
        let snapshot = self.wait_for(|news| if let News::Read(_, snapshot) = news { Some(snapshot) } else { None });
        self.travel(Request::Load(snapshot));
    }
}

fn resident_megabytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let kilobytes = status.split("VmRSS:").nth(1).and_then(|rest| rest.split_whitespace().next());
    kilobytes.unwrap().parse::<f64>().unwrap() / 1024.0
}

#[test]
#[ignore = "it takes minutes"]
fn memory_stays_flat() {
    let folder = tempfile::tempdir().unwrap();
    let sides = ["a", "b"].map(|side| folder.path().join(format!("game side {side}.d64")));
    for (path, id) in sides.iter().zip([*b"AA", *b"BB"]) {
        fs::write(path, blank_image(Geometry::D64 { tracks: 35 }, b"GAME", id).to_bytes()).unwrap();
    }
    let (emulator, keeper) =
        (Emulator::new(&Config::default(), &Roms::default()), Keeper::new(Saves::in_folder(&folder), false));
    let thread = EmulationThread::spawn(emulator, keeper, |report| {
        if let Report::Failed(error) = report {
            panic!("{error}");
        }
    });
    let (outbox, news) = mpsc::channel();
    let archive = Archive::spawn(folder.path().into(), move |news| outbox.send(news).is_ok()).unwrap();
    let (sound, _listener) = sound_queue(48_000, Duration::from_millis(20), Duration::ZERO);
    let mut player = Player { thread: thread.unwrap(), news, frames: 0 };
    player.thread.send(Command::Time(Request::Connect(archive)));
    player.thread.send(Command::ConnectSound(sound));

    let mut peaks = Vec::new();
    for round in 1..=ROUNDS {
        let mut peak = 0_f64;
        for (machine, expansion, minutes) in MACHINES {
            let config = Config { machine, expansions: expansion.parse().into_iter().collect(), ..Config::default() };
            let game = Media::from_bytes("game.bas", GAME.as_bytes()).unwrap();
            player.thread.send(Command::Rebuild(config, Box::default(), Some(game)));
            player.thread.send(Command::Insert(Slot::Drive(8), Media::read(&sides[0]).unwrap()));
            for _ in 0..minutes {
                player.play_a_minute();
                peak = peak.max(resident_megabytes());
            }
        }
        let (minutes, now) = (player.frames / FRAMES_A_MINUTE, resident_megabytes());
        println!("round {round}, {minutes} minutes: {now:.1} MB resident, {peak:.1} MB at most");
        peaks.push(peak);
    }
    assert_eq!(fs::read_dir(folder.path().join("saves")).unwrap().count(), sides.len(), "both sides were written to");
    // The allocator takes a round or two to find its size.
    assert!(peaks[ROUNDS - 1] <= peaks[1].max(peaks[2]) * 1.05, "{peaks:?}");
}
