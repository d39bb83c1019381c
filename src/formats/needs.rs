//! Which computer a file is plainly for, and how much memory it wants of a VIC-20.

use super::computer::{Computer, RamBlocks};
use super::prg::{self, C64_BASIC_START, Program};

/// Where BASIC starts: in a VIC-20 with 3 KB more (and in a PET), in a bare VIC-20 and in a C16 or Plus/4, in a VIC-20
/// with 8 KB or more, and in a Plus/4 that has made room for graphics.
const WITH_3K: u16 = 0x0401;
const USUAL: u16 = 0x1001;
const WITH_8K: u16 = 0x1201;
const ABOVE_GRAPHICS: u16 = 0x4001;
/// The end of a VIC-20's own RAM.
const BARE_END: usize = 0x2000;
const BARE_BASIC_BYTES: usize = 3583;

/// `None` where a file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    pub computer: Option<Computer>,
    pub ram: Option<RamBlocks>,
}

impl Needs {
    pub fn of_computer(computer: Computer) -> Self {
        Self { computer: Some(computer), ram: None }
    }

    /// By the words of a path. The file's own name counts first, and then each folder's from there up.
    pub fn of_path(path: &str) -> Self {
        let mut names = path.rsplit(['/', '\\', '#']).map(words_of);
        let own = names.next().unwrap_or_default();
        let ram =
            own.iter().enumerate().find_map(|(at, word)| match (word.as_str(), own.get(at + 1).map(String::as_str)) {
                ("unexpanded" | "unexp", _) => Some(RamBlocks::NONE),
                ("27", Some("k" | "kb")) => Some(RamBlocks(0b1111)),
                ("35", Some("k" | "kb")) => Some(RamBlocks::ALL),
                (size, Some("k" | "kb")) => RamBlocks::parse(&format!("{size}k")),
                _ => None,
            });
        Self { computer: [own].into_iter().chain(names).find_map(|words| computer_named(&words)), ram }
    }

    /// By the address that a program loads at, the address after it, and what is known of its bytes.
    pub fn of_program(start: u16, end: usize, data: &[u8]) -> Self {
        let ram = match start {
            // Text that was made for a C64 moves to wherever BASIC starts.
            C64_BASIC_START if end < usize::from(start) + BARE_BASIC_BYTES => RamBlocks::NONE,
            C64_BASIC_START | WITH_8K => RamBlocks::ALL,
            _ if end > BARE_END => RamBlocks::ALL,
            0x0400..0x1000 => RamBlocks::LOW,
            _ => RamBlocks::NONE,
        };
        // A tape's header comes without the bytes.
        let link = data.first_chunk().map_or(start.wrapping_add(1), |&link| u16::from_le_bytes(link));
        let used = Self::by_addresses_used(data).computer;
        let computer = match start {
            C64_BASIC_START => Some(Computer::C64),
            _ if !(1..0x100).contains(&link.wrapping_sub(start)) => None,
            // A C64 can have its BASIC anywhere. Packed machine code seems to use all kinds of addresses.
            _ if used == Some(Computer::C64) && !prg::calls_machine_code(data) => used,
            WITH_8K => Some(Computer::Vic20),
            WITH_3K => used.filter(|&computer| computer == Computer::Vic20),
            ABOVE_GRAPHICS => Some(Computer::Plus4),
            USUAL if end > BARE_END || used == Some(Computer::Plus4) => Some(Computer::Plus4),
            USUAL => Some(Computer::Vic20),
            _ => None,
        };
        Self { computer, ram: Some(ram) }
    }

    pub fn of(program: &Program) -> Self {
        Self::of_program(program.load_address, program.end(), &program.data)
    }

    /// By whose chips and screen a program names more often, in BASIC and in machine code.
    pub fn by_addresses_used(data: &[u8]) -> Self {
        const FIRST_TOKEN_OF_3_5: u8 = 0xCC;
        const PI: u8 = 0xFF;
        // LDA, LDX, LDY, STA, STX and STY, absolute, and STA with an index.
        const ACCESSES: [u8; 8] = [0xAD, 0xAE, 0xAC, 0x8D, 0x8E, 0x8C, 0x9D, 0x99];
        let mut addresses = Vec::new();
        let [mut c64, mut vic20, mut plus4] = [0; 3];
        for (_, line) in prg::basic_lines(data).take_while(|&(number, _)| number < 64000) {
            let code = line.split(|&byte| byte == b'"').step_by(2);
            let code: Vec<u8> = code.flatten().copied().take_while(|&token| !matches!(token, 0x83 | 0x8F)).collect();
            plus4 += code.iter().filter(|&&token| (FIRST_TOKEN_OF_3_5..PI).contains(&token)).count();
            let numbers = code.split(|byte| !byte.is_ascii_digit());
            addresses.extend(numbers.filter_map(|digits| str::from_utf8(digits).ok()?.parse::<u16>().ok()));
        }
        let accesses = data.array_windows::<3>().filter(|[opcode, ..]| ACCESSES.contains(opcode));
        for address in addresses.into_iter().chain(accesses.map(|&[_, low, high]| u16::from_le_bytes([low, high]))) {
            match address {
                0x9000..=0x900F | 0x9110..=0x912F | 0x1E00 | 0x9400 | 0x9600 => vic20 += 1,
                0xFF00..=0xFF1F | 0xFF3E | 0xFF3F | 0xFD30 | 0x0C00 => plus4 += 1,
                0xD000..=0xD02E | 0xD400..=0xD418 | 0xDC00..=0xDC0F => c64 += 1,
                _ => {}
            }
        }
        let counts = [(Computer::C64, c64), (Computer::Vic20, vic20), (Computer::Plus4, plus4)];
        let is_ahead = |&(_, count): &(_, usize)| counts.iter().filter(|other| other.1 >= count).count() == 1;
        Self { computer: counts.into_iter().find(is_ahead).map(|(computer, _)| computer), ram: None }
    }
}

/// The runs of letters and of digits, in lower case.
fn words_of(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() || a.is_numeric() && b.is_numeric());
    runs.filter(|run| run[0].is_alphanumeric()).map(|run| run.iter().collect()).collect()
}

/// A name with two computers says nothing, unless they are the C16 and the Plus/4. "+4" is left out: it counts trainers.
fn computer_named(words: &[String]) -> Option<Computer> {
    let named = words.array_windows().filter_map(|[first, second]| match (first.as_str(), second.as_str()) {
        ("c" | "commodore" | "cbm", "64") => Some(Computer::C64),
        ("vic" | "vc", "20") => Some(Computer::Vic20),
        ("c" | "commodore", "16" | "116") => Some(Computer::C16),
        ("plus", "4") => Some(Computer::Plus4),
        _ => None,
    });
    let named: Vec<_> = named.collect();
    let has_plus4 = named.contains(&Computer::Plus4);
    let mut named = named.into_iter().filter(|&computer| !(has_plus4 && computer == Computer::C16));
    named.next().filter(|&first| named.all(|other| other == first))
}

#[cfg(test)]
mod tests {
    use super::Computer::*;
    use super::*;

    #[test]
    fn a_path_names_the_computer_and_its_memory() {
        for (path, computer, ram) in [
            ("Commodore VIC20 - Games/Blitz (1981)[+8K].prg", Some(Vic20), Some("8k")),
            ("vic-20/3k/chase_16KB.d64", Some(Vic20), Some("16k")),
            ("C64/conversions/snake-vic20 (3.5K).prg", Some(Vic20), None),
            ("Commodore C16, C116 & Plus-4/all.zip#Tom.prg", Some(Plus4), None),
            ("c16/Tom.tap", Some(C16), None),
            ("c64 and vic20/Victory +4 (2016).prg", None, None),
        ] {
            assert_eq!(Needs::of_path(path), Needs { computer, ram: ram.and_then(RamBlocks::parse) }, "{path}");
        }
    }

    #[test]
    fn the_load_address_decides_and_the_chips_used_settle_a_doubt() {
        let line = |tokens: &[u8]| [b"\x20\x10\x0A\x00", tokens, b"\0\0\0"].concat();
        for (start, end, data, computer, ram) in [
            (0x1201, 0x1300, vec![], Some(Vic20), "all"),
            (0x1001, 0x1300, line(b"\x99\"\xDE\""), Some(Vic20), "none"),
            (0x1001, 0x1300, line(b"\xDE1,1"), Some(Plus4), "none"),
            (0x1001, 0x1300, line(b"\x9765301,0"), Some(Plus4), "none"),
            (0x1001, 0x1300, [line(b"\x9E4109"), vec![0x8D, 0x19, 0xFF]].concat(), Some(Plus4), "none"),
            (0x1001, 0x3000, vec![], Some(Plus4), "all"),
            (0x0401, 0x1300, [b"\x20\x04", &line(b"\x9736879,8")[2..]].concat(), Some(Vic20), "3k"),
            (0x0401, 0x1300, vec![], None, "3k"),
            (0x1001, 0x1300, line(b"\x9753280,0"), Some(C64), "none"),
            (0x1001, 0x1300, vec![0x4C, 0x00, 0x11], None, "none"),
            (0xC000, 0xC100, vec![], None, "all"),
        ] {
            assert_eq!(
                Needs::of_program(start, end, &data),
                Needs { computer, ram: RamBlocks::parse(ram) },
                "{data:x?}"
            );
        }
    }

    #[test]
    fn every_set_of_blocks_has_words_that_give_it_back() {
        for blocks in (0..64).filter(|bits| bits & 0x10 == 0).map(RamBlocks) {
            assert_eq!(RamBlocks::parse(&blocks.to_string()), Some(blocks));
        }
        assert_eq!(["4", "9", "1+", "", "5k"].map(RamBlocks::parse), [None; 5]);
    }
}
