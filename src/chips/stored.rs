//! The forms in which snapshots store what serde has no good form for. Each module is for `#[serde(with)]`.
//!
//! A type that derives `Serialize` here is part of the snapshot format, and so are its fields' names: see
//! `docs/time.md` before changing one. Whatever follows from other fields is skipped, and rebuilt by the type's `resume`.
//! That, or `is_possible`, also refuses values that the hardware cannot hold, since a file may hold any.

use std::sync::Arc;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// No counter of cycles or frames gets this far: it is nine years of cycles. Sums of such counts cannot overflow.
pub(crate) const LONGEST_RUN: u64 = 1 << 48;

const WRONG_LENGTH: &str = "a list has the wrong length";

/// Anything that is a row of items.
pub(crate) trait Row<T>: Sized {
    fn items(&self) -> &[T];
    fn of(items: Vec<T>) -> Option<Self>;
}

impl<T> Row<T> for Vec<T> {
    fn items(&self) -> &[T] {
        self
    }

    fn of(items: Vec<T>) -> Option<Self> {
        Some(items)
    }
}

impl<T> Row<T> for Arc<[T]> {
    fn items(&self) -> &[T] {
        self
    }

    fn of(items: Vec<T>) -> Option<Self> {
        Some(items.into())
    }
}

impl<T, const LENGTH: usize> Row<T> for [T; LENGTH] {
    fn items(&self) -> &[T] {
        self
    }

    fn of(items: Vec<T>) -> Option<Self> {
        items.try_into().ok()
    }
}

impl<T, const LENGTH: usize> Row<T> for Arc<[T; LENGTH]> {
    fn items(&self) -> &[T] {
        &self[..]
    }

    fn of(items: Vec<T>) -> Option<Self> {
        Arc::<[T]>::from(items).try_into().ok()
    }
}

impl<const LENGTH: usize> Row<u8> for Box<[u8; LENGTH]> {
    fn items(&self) -> &[u8] {
        &self[..]
    }

    fn of(items: Vec<u8>) -> Option<Self> {
        items.try_into().ok()
    }
}

impl<const LENGTH: usize> Row<u8> for Vec<[u8; LENGTH]> {
    fn items(&self) -> &[u8] {
        self.as_flattened()
    }

    fn of(items: Vec<u8>) -> Option<Self> {
        let (whole, rest) = items.as_chunks();
        rest.is_empty().then(|| whole.to_vec())
    }
}

/// Bytes as one string, and not as a list of numbers.
pub(crate) mod bytes {
    use super::*;

    struct Bytes;

    impl Visitor<'_> for Bytes {
        type Value = Vec<u8>;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("bytes")
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }
    }

    pub fn serialize<S: Serializer>(row: &impl Row<u8>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(row.items())
    }

    pub fn deserialize<'a, R: Row<u8>, D: Deserializer<'a>>(deserializer: D) -> Result<R, D::Error> {
        R::of(deserializer.deserialize_bytes(Bytes)?).ok_or_else(|| Error::custom(WRONG_LENGTH))
    }
}

/// An array of more than 32 items.
pub(crate) mod list {
    use super::*;

    pub fn serialize<T: Serialize, S: Serializer>(row: &impl Row<T>, serializer: S) -> Result<S::Ok, S::Error> {
        row.items().serialize(serializer)
    }

    pub fn deserialize<'a, T: Deserialize<'a>, R: Row<T>, D: Deserializer<'a>>(deserializer: D) -> Result<R, D::Error> {
        R::of(Vec::deserialize(deserializer)?).ok_or_else(|| Error::custom(WRONG_LENGTH))
    }
}

/// Large items that often repeat, such as untouched pages. One that is like the one before it is stored as nil.
pub(crate) mod runs {
    use super::*;

    pub fn serialize<T: Serialize + Eq, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        let is_new = |place: usize| place == 0 || items[place - 1] != items[place];
        serializer.collect_seq((0..items.len()).map(|place| is_new(place).then_some(&items[place])))
    }

    pub fn deserialize<'a, T, R, D>(deserializer: D) -> Result<R, D::Error>
    where
        T: Deserialize<'a> + Clone,
        R: From<Vec<T>>,
        D: Deserializer<'a>,
    {
        let mut items: Vec<T> = Vec::new();
        for item in Vec::<Option<T>>::deserialize(deserializer)? {
            items.push(item.or_else(|| items.last().cloned()).ok_or_else(|| Error::custom("a repeat comes first"))?);
        }
        Ok(items.into())
    }
}

/// The large allocations that a machine shares with its clones, as their addresses and sizes.
#[derive(Default)]
pub(crate) struct SharedBlocks(std::collections::HashMap<usize, usize>);

impl SharedBlocks {
    pub fn add<T>(&mut self, block: &[T]) {
        self.0.insert(block.as_ptr().addr(), size_of_val(block));
    }

    /// The bytes in the blocks that `other` lacks.
    pub fn size_without(&self, other: &Self) -> usize {
        self.0.iter().filter(|(address, _)| !other.0.contains_key(address)).map(|(_, size)| size).sum()
    }
}
