//! Reads what `rmp_serde::to_vec_named` writes.
//!
//! That crate's own reader has a copy of its whole decoder for each type that is read. For the hundreds of types in a
//! snapshot, that is a third of the program and minutes of every build. This one asks only for what a type expects.

use rmp::Marker;
use serde::de::value::{BorrowedStrDeserializer, Error};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Error as _, Visitor};

/// A byte can stand for an item of any size, so the items' memory is counted.
const MOST_MEMORY: usize = 256 << 20;
/// Some types can nest without end, and each level takes stack.
const GREATEST_DEPTH: usize = 64;

pub(super) fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    T::deserialize(&mut Reader { bytes, depth: 0, room: MOST_MEMORY })
}

/// A value, or the head of an array or a map.
enum Item<'a> {
    Nil,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(&'a str),
    Bytes(&'a [u8]),
    Array(usize),
    Map(usize),
}

struct Reader<'a> {
    bytes: &'a [u8],
    depth: usize,
    /// What is left of [`MOST_MEMORY`].
    room: usize,
}

#[inline(never)]
fn expected(kind: &str) -> Error {
    Error::custom(format_args!("expected {kind}"))
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: u32) -> Option<&'a [u8]> {
        self.bytes.split_off(..length as usize)
    }

    #[inline(never)]
    fn item(&mut self) -> Option<Item<'a>> {
        use Marker::*;
        use rmp::decode::*;
        let input = &mut self.bytes;
        Some(match Marker::from_u8(*input.first()?) {
            Null => read_nil(input).map(|()| Item::Nil).ok()?,
            True | False => Item::Bool(read_bool(input).ok()?),
            F32 => Item::Float(read_f32(input).ok()?.into()),
            F64 => Item::Float(read_f64(input).ok()?),
            FixStr(_) | Str8 | Str16 | Str32 => {
                let length = read_str_len(input).ok()?;
                Item::Text(str::from_utf8(self.take(length)?).ok()?)
            }
            Bin8 | Bin16 | Bin32 => {
                let length = read_bin_len(input).ok()?;
                Item::Bytes(self.take(length)?)
            }
            FixArray(_) | Array16 | Array32 => Item::Array(read_array_len(input).ok()? as usize),
            FixMap(_) | Map16 | Map32 => Item::Map(read_map_len(input).ok()? as usize),
            _ => Item::Integer(read_int(input).ok()?),
        })
    }

    #[inline(never)]
    fn enter(&mut self, size: usize) -> Result<(), Error> {
        self.room = self.room.checked_sub(size).ok_or_else(|| expected("less data"))?;
        self.depth += 1;
        if self.depth > GREATEST_DEPTH { Err(expected("less nesting")) } else { Ok(()) }
    }

    fn skip(&mut self) -> Result<(), Error> {
        let mut left = 1_usize;
        while left > 0 {
            let inner = match self.item().ok_or_else(|| expected("a value"))? {
                Item::Array(length) => length,
                Item::Map(length) => length.saturating_mul(2),
                _ => 0,
            };
            left = (left - 1).saturating_add(inner);
        }
        Ok(())
    }

    fn text(&mut self) -> Result<&'a str, Error> {
        if let Some(Item::Text(text)) = self.item() { Ok(text) } else { Err(expected("text")) }
    }

    fn bytes(&mut self) -> Result<&'a [u8], Error> {
        if let Some(Item::Bytes(bytes)) = self.item() { Ok(bytes) } else { Err(expected("bytes")) }
    }

    fn flag(&mut self) -> Result<bool, Error> {
        if let Some(Item::Bool(flag)) = self.item() { Ok(flag) } else { Err(expected("true or false")) }
    }

    fn float(&mut self) -> Result<f64, Error> {
        if let Some(Item::Float(number)) = self.item() { Ok(number) } else { Err(expected("a fraction")) }
    }

    fn integer<T: TryFrom<i128>>(&mut self) -> Result<T, Error> {
        let number = if let Some(Item::Integer(number)) = self.item() { T::try_from(number).ok() } else { None };
        number.ok_or_else(|| expected("a whole number in range"))
    }

    /// MessagePack has no integers this wide, so they are stored as bytes.
    fn wide(&mut self) -> Result<u128, Error> {
        self.bytes()?.try_into().map(u128::from_be_bytes).map_err(|_| expected("16 bytes"))
    }

    fn array(&mut self) -> Result<Entries<'_, 'a>, Error> {
        let Some(Item::Array(left)) = self.item() else { return Err(expected("an array")) };
        Ok(Entries { reader: self, left })
    }

    fn map(&mut self) -> Result<Entries<'_, 'a>, Error> {
        let Some(Item::Map(left)) = self.item() else { return Err(expected("a map")) };
        Ok(Entries { reader: self, left })
    }

    /// A variant with contents is a map from its name to them. One without is its name.
    fn variant(&mut self) -> Result<Variant<'_, 'a>, Error> {
        match self.item() {
            Some(Item::Text(name)) => Ok(Variant { name, contents: None }),
            Some(Item::Map(1)) => Ok(Variant { name: self.text()?, contents: Some(self) }),
            _ => Err(expected("a variant")),
        }
    }
}

macro_rules! plain_values {
    ($($method:ident: $read:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
            visitor.$visit(self.$read()?)
        }
    )*};
}

impl<'a> de::Deserializer<'a> for &mut Reader<'a> {
    type Error = Error;

    plain_values! {
        deserialize_bool: flag => visit_bool,
        deserialize_u8: integer => visit_u8,
        deserialize_u16: integer => visit_u16,
        deserialize_u32: integer => visit_u32,
        deserialize_u64: integer => visit_u64,
        deserialize_u128: wide => visit_u128,
        deserialize_i8: integer => visit_i8,
        deserialize_i16: integer => visit_i16,
        deserialize_i32: integer => visit_i32,
        deserialize_i64: integer => visit_i64,
        deserialize_f32: float => visit_f64,
        deserialize_f64: float => visit_f64,
        deserialize_char: text => visit_str,
        deserialize_str: text => visit_str,
        deserialize_string: text => visit_str,
        deserialize_identifier: text => visit_str,
        deserialize_bytes: bytes => visit_borrowed_bytes,
        deserialize_byte_buf: bytes => visit_borrowed_bytes,
        deserialize_map: map => visit_map,
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.item().ok_or_else(|| expected("a value"))? {
            Item::Nil => visitor.visit_unit(),
            Item::Bool(flag) => visitor.visit_bool(flag),
            Item::Integer(number @ ..0) => visitor.visit_i64(number as i64),
            Item::Integer(number) => visitor.visit_u64(number as u64),
            Item::Float(number) => visitor.visit_f64(number),
            Item::Text(text) => visitor.visit_borrowed_str(text),
            Item::Bytes(bytes) => visitor.visit_borrowed_bytes(bytes),
            Item::Array(left) => visitor.visit_seq(Entries { reader: self, left }),
            Item::Map(left) => visitor.visit_map(Entries { reader: self, left }),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_unit<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_ignored_any(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_ignored_any(visitor)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.bytes.first() != Some(&Marker::Null.to_u8()) {
            return visitor.visit_some(self);
        }
        self.skip()?;
        visitor.visit_none()
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut elements = self.array()?;
        let value = visitor.visit_seq(&mut elements)?;
        if elements.left == 0 { Ok(value) } else { Err(expected("a shorter array")) }
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(self, _: &str, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        visitor.visit_enum(self.variant()?)
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

struct Entries<'r, 'a> {
    reader: &'r mut Reader<'a>,
    left: usize,
}

impl Entries<'_, '_> {
    /// Goes into the next item, if there is one.
    #[inline(never)]
    fn enter(&mut self, size: usize) -> Result<bool, Error> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(false) };
        self.left = left;
        self.reader.enter(size).map(|()| true)
    }
}

impl<'a> de::SeqAccess<'a> for Entries<'_, 'a> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        if !self.enter(size_of::<S::Value>())? {
            return Ok(None);
        }
        let item = seed.deserialize(&mut *self.reader);
        self.reader.depth -= 1;
        item.map(Some)
    }
}

impl<'a> de::MapAccess<'a> for Entries<'_, 'a> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.reader.enter(0)?;
        let value = seed.deserialize(&mut *self.reader);
        self.reader.depth -= 1;
        value
    }
}

struct Variant<'r, 'a> {
    name: &'a str,
    contents: Option<&'r mut Reader<'a>>,
}

impl<'r, 'a> Variant<'r, 'a> {
    fn contents(self) -> Result<&'r mut Reader<'a>, Error> {
        self.contents.ok_or_else(|| expected("a variant with contents"))
    }
}

impl<'a> de::EnumAccess<'a> for Variant<'_, 'a> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        Ok((seed.deserialize(BorrowedStrDeserializer::<Error>::new(self.name))?, self))
    }
}

impl<'a> de::VariantAccess<'a> for Variant<'_, 'a> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.contents.map_or(Ok(()), Reader::skip)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self.contents()?)
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        de::Deserializer::deserialize_seq(self.contents()?, visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        de::Deserializer::deserialize_map(self.contents()?, visitor)
    }
}

#[cfg(test)]
mod tests {
    use serde::{Deserialize, Serialize};

    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Shape {
        Plain,
        Wrapped(Option<i16>),
        Pair(f32, char),
        Named { wide: u128, long: u64, text: String },
    }

    #[test]
    fn every_shape_is_read_back_and_no_part_of_it_is() {
        let named = Shape::Named { wide: u128::MAX - 1, long: u64::MAX, text: "é".repeat(200) };
        let shapes = vec![Shape::Plain, Shape::Wrapped(None), Shape::Wrapped(Some(-300)), Shape::Pair(0.1, 'ß'), named];
        let bytes = rmp_serde::to_vec_named(&shapes).unwrap();
        assert_eq!(read::<Vec<Shape>>(&bytes).unwrap(), shapes);
        assert!((0..bytes.len()).all(|length| read::<Vec<Shape>>(&bytes[..length]).is_err()));

        let followed = rmp_serde::to_vec_named(&(&shapes, 7)).unwrap();
        assert_eq!(read::<(de::IgnoredAny, u8)>(&followed).unwrap().1, 7);
    }

    #[test]
    fn a_few_bytes_cannot_use_up_the_stack_or_the_memory() {
        for level in [&b"\x91"[..], b"\x81\xA1a"] {
            assert_eq!(read::<toml::Value>(&level.repeat(1 << 20)).unwrap_err(), expected("less nesting"));
        }
        let mut reader = Reader { bytes: &[0x93, 0xC0, 0xC0, 0xC0], depth: 0, room: 600 };
        assert_eq!(Vec::<Option<[u64; 32]>>::deserialize(&mut reader).unwrap_err(), expected("less data"));
    }

    #[test]
    fn values_that_do_not_fit_are_refused() {
        assert!(read::<u8>(&rmp_serde::to_vec(&256).unwrap()).is_err());
        assert!(read::<u64>(&rmp_serde::to_vec(&-1).unwrap()).is_err());
        assert!(read::<[u8; 2]>(&rmp_serde::to_vec(&[1, 2, 3]).unwrap()).is_err());
        assert!(read::<Vec<u8>>(&[0xDD, 0xFF, 0xFF, 0xFF, 0xFF, 1]).is_err());
    }
}
