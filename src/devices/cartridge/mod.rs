//! Cartridges for the C64's expansion port.
//!
//! Pins: ROML and ROMH select a window of 8 KB each, IO1 and IO2 a page each, and EXROM and GAME arrange the computer's
//! memory map. A cartridge is memory and some [`logic`], whose registers come to a [`Map`]. That is worked out when
//! they change, so reading a ROM takes no decision.
//!
//! Known gaps: the Retro Replay's flash jumper and clock port, and the EasyFlash's boot jumper.

mod action_replay;
mod easy_api;
mod eeprom;
mod flash;
mod hardware;
mod image;
mod inspect;
mod logic;
mod map;
#[cfg(test)]
pub(crate) mod tests;

use serde::{Deserialize, Serialize};

use super::paged_memory::{PAGE_SIZE, PagedMemory};
use crate::chips::Cycle;
use crate::chips::mos6502::InterruptLines;
use crate::chips::stored::SharedBlocks;
use crate::formats::crt::Title;
use eeprom::Eeprom;
use flash::Flash;
use hardware::Hardware;
use image::Layout;
use logic::Logic;
use map::Map;
pub(crate) use map::{CartridgeMode, Decoding, RamAccess, Window};

/// What erased flash, an empty EPROM and, here, fresh static RAM hold.
const BLANK: u8 = 0xFF;
/// How long a finger stays on the freeze button if nothing happens: a tenth of a second.
const BUTTON_CYCLES: u64 = 100_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cartridge {
    /// `None` for the empty port.
    hardware: Option<Hardware>,
    title: Title,
    layout: Layout,
    /// ROM or flash, and then RAM, as `layout` says.
    memory: PagedMemory,
    /// The command logic of the chips behind ROML and ROMH, if they are flash.
    flash: [Option<Flash>; 2],
    eeprom: Option<Eeprom>,
    #[serde(skip)]
    revision: u64,
    logic: Logic,
    /// When the freeze button will be let go, if it is down.
    button_release: Option<Cycle>,

    /// Both follow from the above.
    #[serde(skip, default = "Map::off")]
    map: Map,
    /// The page of `memory` in each window. It is out of range if there is none, or if reading it has an effect.
    #[serde(skip)]
    plain_pages: [usize; 2],
}

impl Cartridge {
    pub const NONE: Self = Self {
        hardware: None,
        title: [0; _],
        layout: Layout::EMPTY,
        memory: PagedMemory::EMPTY,
        flash: [None; 2],
        eeprom: None,
        revision: 0,
        logic: Logic::Plain(CartridgeMode::Off),
        button_release: None,
        map: Map::OFF,
        plain_pages: [usize::MAX; 2],
    };

    /// The same flash and EEPROM, with registers and RAM as at power-on.
    pub fn powered_on(&self) -> Self {
        let Some(hardware) = self.hardware else { return Self::NONE };
        let mut cartridge = self.clone();
        cartridge.memory.truncate(self.layout.rom_pages());
        cartridge.memory.append(hardware.ram_pages(), [BLANK; _]);
        cartridge.flash = std::array::from_fn(|chip| (chip < hardware.flash_chips()).then(|| Flash::new(chip)));
        cartridge.eeprom = self.eeprom.as_ref().map(Eeprom::powered_on);
        cartridge.reset(Cycle(0));
        cartridge
    }

    /// The reset line clears the registers. RAM keeps its contents, and flash, which has no such pin, works on.
    pub fn reset(&mut self, now: Cycle) {
        if let Some(hardware) = self.hardware {
            self.logic = Logic::at_reset(hardware, now);
            self.button_release = None;
            self.follow_eeprom_lines(now);
            self.remap();
        }
    }

    pub fn is_plugged_in(&self) -> bool {
        self.hardware.is_some()
    }

    /// The hardware's name, such as "EasyFlash".
    pub fn name(&self) -> &'static str {
        self.hardware.map_or("no cartridge", Hardware::name)
    }

    /// Counts the changes of flash and EEPROM, so a cartridge needs saving if this has moved.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn mode(&self) -> CartridgeMode {
        self.map.mode
    }

    pub fn decoding(&self) -> Decoding {
        self.map.decoding()
    }

    pub fn interrupts(&self) -> InterruptLines {
        // Programs can block the NMI, so the Action Replay's button pulls IRQ as well.
        let irq = self.is_freezing() && matches!(self.logic, Logic::ActionReplay(_));
        InterruptLines::new(irq, self.map.nmi || self.is_freezing())
    }

    /// The next cycle in which [`Self::run_until`] has something to do.
    pub fn next_event(&self) -> Cycle {
        let flash = self.flash.iter().flatten().map(Flash::next_event);
        flash.chain(self.button_release).fold(self.logic.next_event(), Cycle::min)
    }

    pub fn run_until(&mut self, now: Cycle) {
        for flash in self.flash.iter_mut().flatten() {
            self.revision += u64::from(flash.run_until(now, &mut self.memory));
        }
        self.button_release.take_if(|release| now >= *release);
        self.logic.run_until(now);
        self.remap();
    }

    pub fn has_freeze_button(&self) -> bool {
        matches!(self.logic, Logic::ActionReplay(_) | Logic::FinalCartridge3(_))
    }

    pub fn press_freeze_button(&mut self, now: Cycle) {
        self.button_release = self.has_freeze_button().then_some(now + BUTTON_CYCLES);
    }

    /// Whether the button has interrupted the processor, and the cartridge is waiting for it to follow.
    pub fn is_freezing(&self) -> bool {
        self.button_release.is_some() && self.logic.can_freeze()
    }

    /// The processor is about to fetch the interrupt's vector, which the freezer now supplies.
    pub fn enter_freezer(&mut self) {
        self.button_release = None;
        self.logic.freeze();
        self.remap();
    }

    /// The quick way to read a window. `None` if it takes [`Self::read`].
    #[inline(always)]
    pub fn read_plain(&self, window: Window, address: u16) -> Option<u8> {
        Some(self.memory.page(self.plain_pages[window as usize])?[usize::from(address) % PAGE_SIZE])
    }

    /// A read with ROML or ROMH low, without its effects. `None` if no chip answers.
    pub fn peek(&self, window: Window, address: u16) -> Option<u8> {
        let place = place(self.map.windows[window as usize]?, address);
        match &self.flash[window as usize] {
            Some(flash) => flash.peek(place, &self.memory),
            None => self.memory.read(place),
        }
    }

    /// Also returns whether the read has changed the map. It may put off the next event without saying so.
    pub fn read(&mut self, now: Cycle, window: Window, address: u16) -> (Option<u8>, bool) {
        let value = self.peek(window, address);
        if let (Some(flash), Some(page)) = (&mut self.flash[window as usize], self.map.windows[window as usize]) {
            flash.note_read(place(page, address));
        }
        let is_remapped = window == Window::Low && self.logic.note_low_read(now, address);
        if is_remapped {
            self.remap();
        }
        (value, is_remapped)
    }

    /// The RAM that the cartridge has put at an address from `$8000` to `$BFFF`.
    pub fn peek_ram(&self, address: u16) -> Option<u8> {
        self.memory.read(place(self.map.ram_page_at(address)?, address))
    }

    /// A write that reaches the cartridge, as its [`Decoding`] says.
    pub fn write(&mut self, now: Cycle, address: u16, value: u8) {
        let window = if self.map.takes_flash_writes { Window::Low } else { Window::at(address) } as usize;
        if let Some(page) = self.map.ram_page_at(address) {
            self.memory.write(place(page, address), value);
        } else if let (Some(flash), Some(page)) = (&mut self.flash[window], self.map.windows[window]) {
            self.revision += u64::from(flash.write(now, place(page, address), value, &mut self.memory));
            self.remap();
        }
    }

    /// A read from `$DE00` to `$DFFF`, without its effects. Lines that nothing drives stay as in `floating`.
    pub fn peek_io(&self, now: Cycle, address: u16, floating: u8) -> Option<u8> {
        let eeprom_output = self.eeprom.as_ref().and_then(|eeprom| eeprom.output(now));
        let register = self.logic.peek_io(address, floating, eeprom_output, self.button_release.is_some());
        register.or_else(|| self.memory.read(place(self.map.io_page_at(address)?, address)))
    }

    pub fn read_io(&mut self, now: Cycle, address: u16, floating: u8) -> Option<u8> {
        let value = self.peek_io(now, address, floating);
        if self.logic.note_io_read(now, address, floating) {
            self.remap();
        }
        value
    }

    pub fn write_io(&mut self, now: Cycle, address: u16, value: u8) {
        if self.logic.write_io(address, value) {
            self.follow_eeprom_lines(now);
            self.remap();
        } else if let Some(page) = self.map.io_page_at(address).filter(|&page| page >= self.layout.rom_pages()) {
            self.memory.write(place(page, address), value);
        }
    }

    fn follow_eeprom_lines(&mut self, now: Cycle) {
        if let Some(eeprom) = &mut self.eeprom {
            self.revision += u64::from(eeprom.set_inputs(now, self.logic.eeprom_inputs()));
        }
    }

    fn remap(&mut self) {
        self.map = self.logic.map(self.layout);
        self.plain_pages = [Window::Low, Window::High].map(|window| {
            let is_watched = window == Window::Low && self.logic.watches_low_reads()
                || self.flash[window as usize].as_ref().is_some_and(|flash| !flash.shows_array());
            self.map.windows[window as usize].filter(|_| !is_watched).unwrap_or(usize::MAX)
        });
    }

    /// Completes a cartridge that was stored.
    pub fn resume(&mut self) -> bool {
        let Some(hardware) = self.hardware else {
            *self = Self::NONE;
            return true;
        };
        let is_possible = self.layout.is_possible(hardware)
            && self.memory.page_count() == self.layout.rom_pages() + hardware.ram_pages()
            && std::mem::discriminant(&self.logic) == std::mem::discriminant(&Logic::at_reset(hardware, Cycle(0)))
            && self.eeprom.as_ref().is_none_or(Eeprom::is_possible)
            && self.flash.iter_mut().enumerate().all(|(chip, flash)| match flash {
                Some(flash) => chip < hardware.flash_chips() && flash.resume(chip),
                None => chip >= hardware.flash_chips(),
            });
        if is_possible {
            self.remap();
        }
        is_possible
    }

    pub fn note_blocks(&self, blocks: &mut SharedBlocks) {
        self.memory.note_blocks(blocks);
    }
}

/// The place in a cartridge's memory. The I/O pages show the end of a page, as its chip sees 13 address lines.
fn place(page: usize, address: u16) -> usize {
    page * PAGE_SIZE + usize::from(address) % PAGE_SIZE
}
