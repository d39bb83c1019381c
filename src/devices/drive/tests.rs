use super::*;
use crate::asm;
use crate::formats::disk_image::{DiskImage, Geometry, NO_ERROR, Sector};
use crate::formats::gcr::fault;

const JOB_READ: u8 = 0x80;
const JOB_WRITE: u8 = 0x90;
const JOB_VERIFY: u8 = 0xA0;
const JOB_SEEK: u8 = 0xB0;
const JOB_EXECUTE: u8 = 0xE0;
const JOB_FORMAT: u8 = 0xF0;

fn pattern(block: Block) -> Sector {
    std::array::from_fn(|place| (place as u8).wrapping_mul(block.track | 1).wrapping_add(block.sector))
}

fn image() -> DiskImage {
    let mut image = DiskImage::zeroed(Geometry::D64 { tracks: 35 });
    image.geometry().blocks().for_each(|block| image.set_sector(block, &pattern(block)));
    image
}

/// A drive that has learnt its disk's ID.
fn drive_with(image: DiskImage) -> Drive1541 {
    let mut drive = Drive1541::new(8, firmware::ROM.clone(), Some(Disk::of_image(image)), Cycle(0));
    drive.run_for(50_000);
    assert_eq!(drive.job(JOB_SEEK, Block::new(18, 0)), NO_ERROR);
    drive
}

impl Drive1541 {
    fn run_for(&mut self, cycles: u64) {
        self.run_until(self.due + cycles);
    }

    fn ram(&mut self) -> &mut [u8] {
        self.wake();
        self.board.disturbed_at = self.board.now;
        &mut self.board.ram
    }

    fn buffer(&mut self) -> &mut [u8] {
        &mut self.ram()[0x300..0x400]
    }

    fn job(&mut self, code: u8, block: Block) -> u8 {
        let ram = self.ram();
        [ram[0], ram[6], ram[7]] = [code, block.track, block.sector];
        while self.ram()[0] >= 0x80 {
            assert!(self.due.0 < 60_000_000, "the job never ends");
            self.run_for(10_000);
        }
        // The result is there before the controller has tidied up and returned.
        self.run_for(30_000);
        self.ram()[0]
    }

    fn saved(&self) -> (&'static str, Vec<u8>) {
        self.disk().unwrap().to_file()
    }
}

#[test]
fn the_job_queue_reads_in_every_speed_zone() {
    let mut drive = drive_with(image());
    for block in [Block::new(1, 20), Block::new(24, 18), Block::new(25, 0), Block::new(35, 16)] {
        assert_eq!(drive.job(JOB_READ, block), NO_ERROR);
        assert_eq!(drive.buffer(), pattern(block));
        assert_eq!(drive.status().half_track, Some(usize::from(block.track - 1) * 2));
    }
    assert_eq!(drive.job(JOB_READ, Block::new(36, 0)), fault::NO_SYNC);
    assert_eq!(drive.job(JOB_READ, Block::new(0, 0)), fault::NO_HEADER);
}

#[test]
fn error_bytes_are_met_as_faults_of_the_surface() {
    let faults = [fault::NO_HEADER, fault::NO_SYNC, fault::NO_DATA, fault::DATA_CHECKSUM, fault::HEADER_CHECKSUM, 11];
    let mut image = image();
    for (track, fault) in (19..).zip(faults) {
        (0..19).for_each(|sector| image.set_error_byte(Block::new(track, sector), fault));
    }
    let mut drive = drive_with(image);
    assert_eq!(std::array::from_fn(|place| drive.job(JOB_READ, Block::new(19 + place as u8, 3))), faults);
}

#[test]
fn a_write_changes_one_sector_and_leaves_the_buffer() {
    let (mut drive, mut expected, data) = (drive_with(image()), image(), pattern(Block::new(7, 99)));
    drive.buffer().copy_from_slice(&data);
    assert_eq!(drive.job(JOB_VERIFY, Block::new(17, 0)), 7);
    // One of them lies across the start of the turn.
    for block in (0..21).map(|sector| Block::new(17, sector * 4 % 21)) {
        assert_eq!(drive.job(JOB_WRITE, block), NO_ERROR);
        expected.set_sector(block, &data);
    }
    assert_eq!(drive.job(JOB_VERIFY, Block::new(17, 0)), NO_ERROR);
    assert_eq!(drive.buffer(), data);
    assert!(drive.saved() == ("d64", expected.to_bytes()));

    drive.set_write_protected(true);
    assert_eq!(drive.job(JOB_WRITE, Block::new(18, 5)), fault::WRITE_PROTECTED);
}

#[test]
fn formatting_makes_every_sector_and_an_erased_track_makes_a_g64() {
    let mut drive = drive_with(image());
    assert_eq!(drive.job(JOB_FORMAT, Block::new(18, 0)), NO_ERROR);
    let fresh = [&[0x4B][..], &[1; 255]].concat();
    assert!(drive.saved() == ("d64", fresh.repeat(683)));

    let erase = asm::bytes("jsr $fe0e : jsr $fe00 : lda #1 : jmp $f969");
    drive.buffer()[..erase.len()].copy_from_slice(&erase);
    assert_eq!(drive.job(JOB_EXECUTE, Block::new(33, 0)), NO_ERROR);
    let (extension, file) = drive.saved();
    let surface = crate::formats::g64::parse(&file).unwrap();
    assert_eq!((extension, surface.scan(33).id(), surface.scan(34).id().is_ok()), ("g64", Err(fault::NO_SYNC), true));
}

#[test]
fn a_change_of_disks_darkens_the_barrier_twice() {
    let mut drive = drive_with(image());
    drive.exchange_disk(Some(Disk::of_image(image())));
    let mut states = Vec::new();
    for _ in 0..20 {
        drive.run_for(100_000);
        states.push(drive.board.mechanism.slot.is_barrier_dark());
    }
    states.dedup();
    assert_eq!(states, [true, false, true, false]);
    assert_eq!((drive.ram()[0x1C], drive.job(JOB_READ, Block::new(18, 1))), (1, NO_ERROR));
}

#[test]
fn the_disk_coasts_when_the_motor_goes_off() {
    let mut drive = drive_with(image());
    let count_bytes = asm::bytes(
        "* = $0300
        sei : lda $1c00 : and #$fb : sta $1c00 : lda #0 : tax : sta $0400
        - clv
        bvc * : inx : bne - : inc $0400 : bne -",
    );
    drive.buffer()[..count_bytes.len()].copy_from_slice(&count_bytes);
    let ram = drive.ram();
    [ram[0], ram[6], ram[7]] = [JOB_EXECUTE, 18, 0];
    drive.run_for(1_000_000);
    // Track 18 gives a byte every 28 µs, but for its sync marks.
    assert_eq!((drive.ram()[0x400], drive.status().is_turning), ((50_000 / 28 / 256) as u8, false));
}

#[test]
fn a_jump_to_what_the_firmware_lacks_is_noticed() {
    let mut drive = drive_with(image());
    drive.buffer()[..3].copy_from_slice(&asm::bytes("jmp $d7b4"));
    drive.ram()[0] = 0xD0;
    drive.run_for(30_000);
    assert_eq!(drive.missed_entry(), Some(0xD7B4));
}

#[test]
fn sleeping_equals_stepping() {
    let mut sleeper = drive_with(image());
    let mut stepper = sleeper.clone();
    let (mut random, mut naps) = (fastrand::Rng::with_seed(1541), 0);
    for round in 0..400 {
        let now = sleeper.due + random.u64(1..40_000);
        sleeper.run_until(now);
        naps += usize::from(sleeper.sleep_period.is_some());
        stepper.due = now;
        stepper.wake();
        assert_eq!((sleeper.lines(), sleeper.status()), (stepper.lines(), stepper.status()));
        if round % 8 == 0 {
            assert!(sleeper.ram() == stepper.ram() && sleeper.processor == stepper.processor);
            let lines = Lines { attention: random.u8(..4) == 0, clock: random.bool(), data: random.bool() };
            [&mut sleeper, &mut stepper].into_iter().for_each(|drive| drive.set_other_lines(lines));
        }
    }
    assert!(naps > 200, "{naps}");
}

#[test]
fn no_byte_is_ready_before_it_was_foreseen_and_few_after() {
    use super::mechanism::{Controls, Mechanism};
    let mut mechanism = Mechanism::new(Some(Disk::of_image(image())));
    let (mut random, mut controls) = (fastrand::Rng::with_seed(6522), Controls { motor: true, ..Controls::default() });
    let (mut bytes, mut punctual) = (0, 0);
    for cycle in (1..400_000).map(Cycle) {
        let earliest = mechanism.earliest_byte();
        if mechanism.run_until(cycle).is_some() {
            assert!(earliest <= cycle, "{earliest:?} was foreseen for {cycle:?}");
            (bytes, punctual) = (bytes + 1, punctual + u32::from(mechanism.earliest_byte() > cycle + 20));
        }
        if cycle.0 % 10_007 == 1 {
            (controls.zone, controls.phase) = (random.u8(..4), (controls.phase + random.u8(..2)) % 4);
            mechanism.control(controls);
        }
    }
    assert!(bytes > 5000 && punctual > bytes / 4, "{punctual} of {bytes}");
}
