//! Everything on the processor's bus, and the wires between the chips.

use super::control_ports::{Analogue, ControlPorts};
use super::entry_watch::EntryWatch;
use super::expansion::{AddedMemory, CpmCard, ExpansionPort};
use super::memory::Memory;
use super::pla::Region;
use super::port_watch::PortWatch;
use super::sound::Sids;
use super::standard::Standard;
use super::stretch::Stretch;
use crate::chips::Cycle;
use crate::chips::cia::Cia;
use crate::chips::mos6502::port::ProcessorPort;
use crate::chips::mos6502::{Bus, InterruptLines};
use crate::chips::vicii::{Vicii, VideoBus};
use crate::devices::cartridge::{Cartridge, Window};
use crate::devices::keyboard::{Keyboard, Layout};
use crate::devices::ram_banks::RamBanks;
use crate::firmware::Roms;
use crate::machines::config::{Config, Expansion};
use crate::machines::controls::Controls;
use crate::machines::peripherals::Peripherals;

pub(super) const LAST_PORT_ADDRESS: u16 = 1;
/// Where the test programs' debug cartridge listens, in one of the SID's mirrors.
const DEBUG_REGISTER: u16 = 0xD7FF;
/// The CIA registers that change what its ports drive.
const LAST_PORT_REGISTER: u8 = 3;
/// The light pen shares CIA 1's PB4 with the fire button of control port 1.
const LIGHT_PEN_LINE: u8 = 0x10;
/// RESTORE goes through a one-shot, so that holding the key does not hold NMI low.
const RESTORE_PULSE_CYCLES: u64 = 20;

/// What answers at an address from `$D000` to `$DFFF`, and with which register.
enum IoChip {
    Vicii(u8),
    Sid,
    /// The SID's POTX or POTY.
    Pot(usize),
    ColourRam,
    Cia1(u8),
    Cia2(u8),
    SwiftLink(u8),
    Expansion,
    /// The +60K or the +256K.
    RamBanks,
}

impl IoChip {
    fn at(address: u16) -> Self {
        let [low, high] = address.to_le_bytes();
        match high & 0x0F {
            0x0..=0x3 => Self::Vicii(low & 0x3F),
            0x4..=0x7 => Self::Sid,
            0x8..=0xB => Self::ColourRam,
            0xC => Self::Cia1(low & 0x0F),
            0xD => Self::Cia2(low & 0x0F),
            _ => Self::Expansion,
        }
    }
}

#[derive(Clone)]
pub(super) struct Board {
    /// The cycle that is running, or that ran last.
    pub now: Cycle,
    /// The last cycle of the present run.
    pub run_until: Cycle,
    /// The next cycle in which `timed_interrupts` may change by itself.
    pub next_event: Cycle,
    pub stretch: Stretch,
    /// The lines as the CIAs, RESTORE and the expansion port drive them.
    timed_interrupts: InterruptLines,
    pub restore_pulse_end: Cycle,
    /// What the VIC-II sees in the next cycle, on the way to another bank.
    pub passing_video_bank: Option<u8>,

    pub vicii: Vicii,
    pub sids: Sids,
    pub cia1: Cia,
    pub cia2: Cia,
    pub port: ProcessorPort,
    pub peripherals: Peripherals,
    pub expansion: ExpansionPort,
    pub cpm_card: Option<CpmCard>,
    pub controls: Controls,
    pub control_ports: ControlPorts,
    pub analogue: Analogue,
    /// Follows from `controls`.
    pub keyboard: Keyboard,
    pub memory: Memory,
    pub entry_watch: EntryWatch,
    pub port_watch: PortWatch,

    pub has_debug_cartridge: bool,
    pub debug_exit_code: Option<u8>,
}

impl Board {
    pub fn new(config: &Config, roms: &Roms, cartridge: Cartridge) -> Self {
        let Standard { clock_hz, mains_hz, .. } = Standard::of(config.video);
        Self {
            now: Cycle(0),
            run_until: Cycle(0),
            next_event: Cycle(0),
            stretch: Stretch::NONE,
            timed_interrupts: InterruptLines::default(),
            restore_pulse_end: Cycle(0),
            passing_video_bank: None,
            vicii: Vicii::new(config.video, config.vicii),
            sids: Sids::new(config.sid, &config.extra_sids, clock_hz),
            cia1: Cia::new(config.cia, clock_hz, mains_hz),
            cia2: Cia::new(config.cia, clock_hz, mains_hz),
            port: ProcessorPort::default(),
            peripherals: Peripherals::new(roms, clock_hz),
            expansion: ExpansionPort::new(config),
            cpm_card: config.fitted_expansions().contains(&Expansion::Z80).then(CpmCard::new),
            controls: Controls::default(),
            control_ports: ControlPorts::default(),
            analogue: Analogue::default(),
            keyboard: Keyboard::default(),
            memory: Memory::new(roms, cartridge.powered_on(), AddedMemory::new(config)),
            entry_watch: EntryWatch::new(roms),
            port_watch: PortWatch::default(),
            has_debug_cartridge: false,
            debug_exit_code: None,
        }
    }

    /// The reset line. It does not reach the VIC-II or the memory.
    pub fn reset(&mut self) {
        self.port = ProcessorPort::default();
        self.entry_watch.missed = None;
        self.sids.reset(self.now);
        self.cia1.reset(self.now);
        self.cia2.reset(self.now);
        self.reset_peripherals();
        self.reset_expansion();
        self.follow_processor_port();
        self.follow_video_bank();
        self.follow_pot_selection();
        self.follow_light_pen();
        self.follow_timed_interrupts();
    }

    pub fn set_controls(&mut self, controls: &Controls) {
        if controls.restore_is_down && !self.controls.restore_is_down {
            self.pulse_nmi();
        }
        self.controls.clone_from(controls);
        self.keyboard = Keyboard::of(&Layout::C64, &controls.keyboard);
        self.follow_control_ports();
        self.follow_light_pen();
    }

    pub fn pulse_nmi(&mut self) {
        self.restore_pulse_end = self.now + RESTORE_PULSE_CYCLES;
        self.follow_timed_interrupts();
    }

    /// All of a cycle that comes before the access by the processor, or by whatever has taken its place.
    #[inline(always)]
    pub fn begin_cycle(&mut self) {
        self.now += 1;
        self.vicii.tick(&self.memory);
        if self.now >= self.next_event {
            self.run_events();
        }
    }

    /// Wakes the timers whose event has come.
    #[inline(never)]
    pub fn run_events(&mut self) {
        self.run_peripheral_events();
        self.run_expansion_events();
        self.settle_video_bank();
        self.run_light_pen();
        for cia in [&mut self.cia1, &mut self.cia2] {
            if self.now >= cia.next_event() {
                cia.run_until(self.now);
            }
        }
        self.follow_timed_interrupts();
    }

    /// What the processor would read, without the effects of reading.
    pub fn peek(&self, address: u16) -> u8 {
        if address <= LAST_PORT_ADDRESS {
            return self.port.read(self.now, address, self.port_pulls());
        }
        match self.memory.read_region(address) {
            Region::Io => self.peek_io(address),
            region => self.memory.peek(region, address).unwrap_or_else(|| self.floating_data()),
        }
    }

    /// The same for I/O, whether or not it is banked in.
    pub fn peek_io(&self, address: u16) -> u8 {
        match self.io_chip_at(address) {
            IoChip::Vicii(register) => self.vicii.peek(register),
            IoChip::Sid => self.sids.peek(self.now, address),
            IoChip::Pot(axis) => self.pots()[axis],
            IoChip::SwiftLink(register) => self.peripherals.accessories.swiftlink().peek(register),
            IoChip::Cia1(register) => {
                self.cia1.peek(self.now, register, |ports| self.keyboard.pins(ports, self.control_ports.grounded_lines))
            }
            IoChip::Cia2(register) => self.peek_cia2(register),
            IoChip::ColourRam => self.floating_data() & 0xF0 | self.memory.fetch_colour(address),
            IoChip::Expansion => self.peek_expansion(address),
            IoChip::RamBanks => RamBanks::UNDRIVEN,
        }
    }

    /// The data bus during a read that BA holds up. The PLA keeps the I/O chips out of such reads.
    pub fn stalled_read(&self, address: u16) -> u8 {
        let region = self.memory.read_region(address);
        self.memory.peek(region, address).unwrap_or_else(|| self.memory.banked_ram(address))
    }

    fn io_chip_at(&self, address: u16) -> IoChip {
        match IoChip::at(address) {
            IoChip::Expansion if self.sids.is_added_at(address) => IoChip::Sid,
            IoChip::Vicii(_) if address >= RamBanks::FIRST_ADDRESS && self.memory.added.banks.is_some() => {
                IoChip::RamBanks
            }
            IoChip::Expansion if self.is_swiftlink_at(address) => IoChip::SwiftLink(address as u8),
            IoChip::Sid if let Some(axis) = self.sids.pot_at(address) => IoChip::Pot(axis),
            chip => chip,
        }
    }

    pub fn floating_data(&self) -> u8 {
        self.vicii.floating_data(&self.memory)
    }

    #[inline(never)]
    fn read_outside_ram(&mut self, address: u16) -> u8 {
        let region = self.memory.watched_read_region(address);
        match self.memory.read(region, address) {
            Some(value) if region != Region::Ram => value,
            _ => self.read_outside_memory(address),
        }
    }

    #[inline(never)]
    fn read_outside_memory(&mut self, address: u16) -> u8 {
        let is_cia = matches!(IoChip::at(address), IoChip::Cia1(_) | IoChip::Cia2(_));
        if !is_cia || self.memory.read_region(address) != Region::Io {
            self.catch_up_video();
        }
        self.access_chip(|board| board.read_chip(address))
    }

    #[inline(always)]
    fn read_chip(&mut self, address: u16) -> u8 {
        match self.memory.read_region(address) {
            Region::Io => {}
            Region::CartridgeLow => return self.read_cartridge(Window::Low, address),
            Region::CartridgeHigh => return self.read_cartridge(Window::High, address),
            _ => return self.peek(address),
        }
        let value = match self.io_chip_at(address) {
            IoChip::Vicii(register) => return self.vicii.read(register),
            IoChip::Sid => return self.sids.read(self.now, address),
            IoChip::ColourRam | IoChip::RamBanks => return self.peek(address),
            IoChip::Pot(axis) => return self.sids.read_pot(self.now, self.pots()[axis]),
            IoChip::SwiftLink(register) => return self.read_swiftlink(register),
            IoChip::Expansion => return self.read_expansion(address),
            IoChip::Cia1(register) => {
                self.watch_port_read(register);
                self.cia1.read(self.now, register, |ports| self.keyboard.pins(ports, self.control_ports.grounded_lines))
            }
            IoChip::Cia2(register) => self.read_cia2(register),
        };
        self.follow_timed_interrupts();
        value
    }

    #[inline(never)]
    fn write_outside_ram(&mut self, address: u16, value: u8) {
        self.catch_up_video();
        self.access_chip(|board| board.write_chip(address, value));
        self.plan_stretch_again();
    }

    #[inline(always)]
    fn write_chip(&mut self, address: u16, value: u8) {
        if address <= LAST_PORT_ADDRESS {
            // The processor keeps the value to itself, and the RAM takes what is left on the bus.
            self.memory.set_banked_ram(address, self.floating_data());
            self.port.write(self.now, address, value);
            self.follow_processor_port();
        } else if self.memory.write_region(address) == Region::Io {
            self.write_io(address, value);
        } else {
            self.write_beside_expansion(address, value);
        }
    }

    pub fn write_io(&mut self, address: u16, value: u8) {
        match self.io_chip_at(address) {
            IoChip::Vicii(register) => self.vicii.write(register, value),
            IoChip::Sid | IoChip::Pot(_) => {
                self.sids.write(self.now, address, value);
                if address == DEBUG_REGISTER && self.has_debug_cartridge {
                    self.debug_exit_code = Some(value);
                    self.break_off();
                }
            }
            IoChip::ColourRam => self.memory.write_colour(address, value),
            IoChip::Cia1(register) => {
                self.cia1.write(self.now, register, value);
                self.follow_timed_interrupts();
                if register <= LAST_PORT_REGISTER {
                    self.port_watch.note_write(self.now, register, self.cia1.ports());
                    self.follow_pot_selection();
                    self.follow_light_pen();
                }
            }
            IoChip::Cia2(register) => {
                let video_bank = self.video_bank();
                self.cia2.write(self.now, register, value);
                if register <= LAST_PORT_REGISTER {
                    self.switch_video_bank(register, video_bank);
                }
                self.follow_timed_interrupts();
                if register <= LAST_PORT_REGISTER {
                    self.follow_serial_lines();
                    if self.peripherals.accessories.listens_to_user_port() {
                        self.follow_accessories();
                    }
                }
            }
            IoChip::SwiftLink(register) => self.write_swiftlink(register, value),
            IoChip::Expansion => self.write_expansion(address, value),
            IoChip::RamBanks => {
                self.memory.added.banks.iter_mut().for_each(|banks| banks.write_io(address, value));
                self.follow_expansion();
            }
        }
    }

    fn follow_processor_port(&mut self) {
        self.memory.set_banking_lines(self.port.levels(self.port_pulls().up));
        self.follow_cassette_lines();
    }

    pub fn follow_light_pen(&mut self) {
        let [_, port_b] = self.keyboard.pins(self.cia1.ports(), self.control_ports.grounded_lines);
        self.vicii.set_light_pen(port_b & LIGHT_PEN_LINE == 0);
    }

    pub fn follow_timed_interrupts(&mut self) {
        let restoring = self.now < self.restore_pulse_end;
        let nmi = self.cia2.interrupt() || restoring || self.peripherals.accessories.swiftlink().interrupt();
        self.timed_interrupts = InterruptLines::new(self.cia1.interrupt(), nmi) | self.expansion.interrupts;
        let restore_event = if restoring { self.restore_pulse_end } else { Cycle::NEVER };
        let cia_event = self.cia1.next_event().min(self.cia2.next_event()).min(self.control_ports.next_flash);
        self.next_event =
            cia_event.min(restore_event).min(self.peripherals.next_event()).min(self.expansion.next_event);
        if self.passing_video_bank.is_some() {
            self.next_event = self.now;
        }
    }
}

impl Bus for Board {
    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        if self.memory.watched_read_region(address) == Region::Ram && address > LAST_PORT_ADDRESS {
            self.memory.ram[usize::from(address)]
        } else {
            self.read_outside_ram(address)
        }
    }

    #[inline(always)]
    fn write(&mut self, address: u16, value: u8) {
        if self.memory.write_region(address) == Region::Ram && address > LAST_PORT_ADDRESS {
            if self.stretch.is_awaited(address) {
                self.catch_up_video();
            }
            self.memory.ram[usize::from(address)] = value;
        } else {
            self.write_outside_ram(address, value);
        }
    }

    #[inline(always)]
    fn interrupts(&self) -> InterruptLines {
        self.timed_interrupts | InterruptLines::new(self.vicii.interrupt(), false)
    }

    #[inline(always)]
    fn jumped(&mut self, from: u16, source: u16, to: u16) {
        self.watch_jump(from, source, to);
    }

    fn jammed(&mut self) {
        self.break_off();
    }
}
