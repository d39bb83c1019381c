//! The computers that there are, and the memory that a VIC-20 can have.

/// A model of computer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Computer {
    /// The Commodore 64.
    #[default]
    C64,
    /// The VIC-20.
    Vic20,
    /// The Commodore 16, with 16 KB.
    C16,
    /// The Plus/4, with 64 KB.
    Plus4,
}

impl std::fmt::Display for Computer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(match self {
            Self::C64 => "C64",
            Self::Vic20 => "VIC-20",
            Self::C16 => "C16",
            Self::Plus4 => "Plus/4",
        })
    }
}

/// The places at which a VIC-20 has added RAM: a bit for each 8 KB, of which the first stands for the 3 KB at `$0400`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RamBlocks(pub u8);

impl RamBlocks {
    pub const NONE: Self = Self(0);
    pub const LOW: Self = Self(0b1);
    pub const ALL: Self = Self(0b10_1111);
    /// The sets that were sold, by their words.
    pub const NAMED: [(Self, &str); 7] = [
        (Self::NONE, "none"),
        (Self::LOW, "3k"),
        (Self(0b10), "8k"),
        (Self(0b110), "16k"),
        (Self(0b1110), "24k"),
        (Self(0b10_1110), "32k"),
        (Self::ALL, "all"),
    ];

    pub fn covers(self, address: u16) -> bool {
        self.0 >> (address >> 13) & 1 != 0 && !matches!(address, ..0x0400 | 0x1000..0x2000)
    }

    /// One of the words, or the blocks' numbers, as in `0+1+5`.
    pub fn parse(words: &str) -> Option<Self> {
        let named = Self::NAMED.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(words));
        let bit = |number: &str| 1u8.checked_shl(number.parse().ok()?).filter(|bit| Self::ALL.0 & bit != 0);
        let listed = || words.split(['+', ',']).try_fold(0, |bits, number| Some(bits | bit(number)?));
        named.map(|(blocks, _)| blocks).or_else(|| listed().map(Self))
    }
}

impl std::fmt::Display for RamBlocks {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let numbers = (0..8).filter(|number| self.0 >> number & 1 != 0).map(|number| number.to_string());
        match Self::NAMED.into_iter().find(|(blocks, _)| blocks == self) {
            Some((_, name)) => formatter.write_str(name),
            None => formatter.write_str(&numbers.collect::<Vec<_>>().join("+")),
        }
    }
}
