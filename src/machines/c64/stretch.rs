//! Lets the processor run ahead of the VIC-II, through cycles in which nothing else is due.
//!
//! The VIC-II catches up at the end, and before any access that it could notice.

use super::board::Board;
use crate::chips::Cycle;
use crate::chips::mos6502::{self, Bus};

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    last_cycle: Cycle,
    /// The last cycle that the VIC-II has run. Outside a stretch it keeps up, and this is never.
    video_time: Cycle,
    /// A bit for each kilobyte of RAM that the VIC-II has yet to fetch from.
    awaited_pages: u64,
}

impl Stretch {
    pub const NONE: Self = Self { last_cycle: Cycle(0), video_time: Cycle::NEVER, awaited_pages: 0 };

    #[inline(always)]
    pub fn is_awaited(&self, address: u16) -> bool {
        self.awaited_pages >> (address >> 10) & 1 != 0
    }
}

impl Board {
    /// Begins a stretch, if the next cycle can be part of one.
    #[inline(always)]
    pub(super) fn begin_stretch(&mut self) -> bool {
        let last_cycle = self.last_undisturbed_cycle().min(self.now + self.vicii.quiet_cycles().into());
        if last_cycle <= self.now {
            return false;
        }
        let awaited_pages = u64::from(self.vicii.quietly_fetched_pages()) << (self.memory.video_bank_start() >> 10);
        self.stretch = Stretch { last_cycle, video_time: self.now, awaited_pages };
        true
    }

    #[inline(always)]
    pub(super) fn end_stretch(&mut self) {
        self.catch_up_video();
        self.stretch = Stretch::NONE;
    }

    #[inline(never)]
    pub(super) fn catch_up_video(&mut self) {
        if self.stretch.video_time < self.now {
            self.vicii.run_quietly((self.now - self.stretch.video_time) as u8, &self.memory);
            self.stretch.video_time = self.now;
        }
    }

    /// Makes an access to a chip, which may bring the end of the stretch nearer.
    #[inline(always)]
    pub(super) fn access_chip<T>(&mut self, access: impl FnOnce(&mut Self) -> T) -> T {
        let interrupts = self.interrupts();
        let result = access(self);
        let latest = if self.interrupts() == interrupts { self.last_undisturbed_cycle() } else { self.now };
        self.stretch.last_cycle = self.stretch.last_cycle.min(latest);
        result
    }

    /// After a write that the VIC-II has caught up with, and that may have changed its plans.
    #[inline(always)]
    pub(super) fn plan_stretch_again(&mut self) {
        if self.stretch.last_cycle > self.now && !self.begin_stretch() {
            self.stretch.last_cycle = self.now;
        }
    }

    /// Makes the present cycle the last of the run.
    pub(super) fn break_off(&mut self) {
        (self.run_until, self.stretch.last_cycle) = (self.now, self.now);
    }

    #[inline(always)]
    fn last_undisturbed_cycle(&self) -> Cycle {
        self.run_until.min(Cycle(self.next_event.0.saturating_sub(1)))
    }
}

impl mos6502::Stretch for Board {
    #[inline(always)]
    fn next_cycle(&mut self) -> Option<()> {
        (self.now < self.stretch.last_cycle).then(|| self.now += 1)
    }
}

#[cfg(test)]
mod tests {
    use super::super::C64;
    use super::super::tests::roms_running;
    use super::*;
    use crate::chips::mos6502::opcodes::{Operation, decode};
    use crate::devices::cartridge::Cartridge;
    use crate::formats::snapshot::Sections;
    use crate::machines::Machine;
    use crate::{Config, ViciiRevision, VideoStandard};

    /// Random instructions, of which one in `rarity` has a register of the VIC-II or a CIA as its operand.
    fn scramble(ram: &mut [u8], rarity: u32, random: &mut fastrand::Rng) {
        const ABSOLUTE: [u8; 4] = [0x8D, 0x8E, 0xAD, 0xEE];
        let never_jams = |byte: &u8| decode(*byte).0 != Operation::Jam;
        ram.fill_with(|| std::iter::repeat_with(|| random.u8(..)).find(never_jams).unwrap());
        for instruction in ram.as_chunks_mut::<3>().0.iter_mut() {
            if random.u32(..rarity) == 0 {
                let page = random.choice([0xD0, 0xD0, 0xD0, 0xDC, 0xDD]).unwrap();
                *instruction = [random.choice(ABSOLUTE).unwrap(), random.u8(..0x30), page];
            }
        }
    }

    #[test]
    fn stretches_equal_single_cycles() {
        use VideoStandard::*;
        let roms = roms_running("irq:\nnmi: inc $d019 : bit $dc0d : bit $dd0d : rti");
        for (seed, video) in (0..16).zip([Pal, Ntsc, NtscOld, Drean].into_iter().cycle()) {
            let random = &mut fastrand::Rng::with_seed(seed);
            let vicii = if seed & 4 == 0 { ViciiRevision::New } else { ViciiRevision::Old };
            let mut quick = C64::new(&Config { video, vicii, ..Config::default() }, &roms, Cartridge::NONE);
            scramble(&mut quick.board.memory.ram, if seed < 8 { 3 } else { 40 }, random);
            let mut plain = quick.clone();
            for _ in 0..600 {
                let (end, address) = (quick.board.now + random.u64(1..300), random.u16(0x200..0xA000));
                for machine in [&mut quick, &mut plain] {
                    (machine as &mut dyn Machine).jump_to(address);
                    machine.board.run_until = end;
                }
                quick.run_processor();
                while plain.board.now < quick.board.now {
                    plain.tick();
                }
                assert_eq!(quick.processor, plain.processor, "seed {seed}, {:?}", quick.board.now);
            }
            let [quick, plain] = [quick, plain].map(|machine| {
                let mut sections = Sections::default();
                machine.store(&mut sections);
                sections.0
            });
            for (quick, plain) in quick.iter().zip(&plain) {
                assert!(quick.contents == plain.contents, "seed {seed}, section {}", quick.name);
            }
        }
    }

    #[test]
    fn a_write_to_the_bitmap_is_not_seen_by_fetches_before_it() {
        let mut c64 = C64::new(&Config::default(), &roms_running("lda #$3b : sta $d011"), Cartridge::NONE);
        c64.run(Cycle(63 * 100 + 20));
        c64.board.run_until = Cycle::NEVER;
        assert!(c64.board.begin_stretch());
        let awaited = [0x0002, 0x1FFF, 0x2000, 0x39FF, 0x3FFF, 0x4000].map(|at| c64.board.stretch.is_awaited(at));
        assert_eq!(awaited, [true, true, false, true, true, false]);
    }
}
