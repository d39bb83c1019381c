//! The frame of a snapshot file: a signature, and named sections that each have a version. `docs/time.md` has the layout.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) const SIGNATURE: &[u8; 16] = b"breadbin state\r\n";
const FILE_VERSION: u16 = 1;
/// No section has needed a second version yet.
const SECTION_VERSION: u16 = 1;
/// The name of the empty section that comes last.
const END: &str = "end";
/// Unpacked. An REU of 16 MB and four full folders of 16 MB fit.
pub(crate) const MOST_BYTES: usize = 128 << 20;
const MOST_SECTIONS: usize = 255;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SnapshotError {
    #[error("it is not a breadbin snapshot")]
    NoSignature,
    #[error("the snapshot is cut short")]
    CutShort,
    #[error("the snapshot is damaged: {0}")]
    Damaged(&'static str),
    #[error("the snapshot would unpack to more than {} MB", MOST_BYTES >> 20)]
    TooLarge,
    #[error("the snapshot needs a newer breadbin: it has version {0} of the format")]
    NewerFile(u16),
    #[error("the snapshot needs a newer breadbin: it has version {1} of the section \"{0}\"")]
    NewerSection(String, u16),
    #[error("the snapshot is damaged: it lacks the section \"{0}\"")]
    Missing(&'static str),
    #[error("the snapshot's section \"{0}\" is damaged: {1}")]
    Unreadable(&'static str, String),
    #[error("the snapshot's section \"{0}\" holds a state that no machine can be in")]
    Impossible(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    pub name: String,
    pub version: u16,
    /// MessagePack, with the fields by name.
    pub contents: Vec<u8>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sections(pub Vec<Section>);

impl Sections {
    pub fn put(&mut self, name: &str, value: &impl Serialize) {
        let contents = rmp_serde::to_vec_named(value).expect("plain data can always be written to memory");
        self.0.push(Section { name: name.into(), version: SECTION_VERSION, contents });
    }

    /// For a section that a file need not have.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|section| section.name == name)
    }

    pub fn take<T: DeserializeOwned>(&mut self, name: &'static str) -> Result<T, SnapshotError> {
        let place = self.0.iter().position(|section| section.name == name).ok_or(SnapshotError::Missing(name))?;
        let section = self.0.remove(place);
        if section.version != SECTION_VERSION {
            return Err(SnapshotError::NewerSection(section.name, section.version));
        }
        super::message_pack::read(&section.contents)
            .map_err(|cause| SnapshotError::Unreadable(name, cause.to_string().chars().take(120).collect()))
    }

    /// As [`Self::take`]. `resume` completes the value, and tells whether it is possible.
    pub fn resume<T: DeserializeOwned>(
        &mut self,
        name: &'static str,
        resume: impl FnOnce(&mut T) -> bool,
    ) -> Result<T, SnapshotError> {
        let mut value = self.take(name)?;
        if resume(&mut value) { Ok(value) } else { Err(SnapshotError::Impossible(name)) }
    }

    /// A section that nobody has taken is hardware that this release lacks.
    pub fn finish(mut self) -> Result<(), SnapshotError> {
        self.0.pop().map_or(Ok(()), |unknown| Err(SnapshotError::NewerSection(unknown.name, unknown.version)))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut file = [&SIGNATURE[..], &FILE_VERSION.to_le_bytes()].concat();
        let end = Section { name: END.into(), version: SECTION_VERSION, contents: Vec::new() };
        for Section { name, version, contents } in self.0.iter().chain([&end]) {
            let mut packer = DeflateEncoder::new(Vec::new(), Compression::new(3));
            let packed = packer.write_all(contents).and_then(|()| packer.finish()).expect("it writes to memory");
            let start = file.len();
            file.push(name.len() as u8);
            file.extend(name.bytes().chain(version.to_le_bytes()));
            file.extend([contents.len(), packed.len()].into_iter().flat_map(|size| (size as u32).to_le_bytes()));
            file.extend(packed);
            file.extend(crc32fast::hash(&file[start..]).to_le_bytes());
        }
        file
    }

    /// Checks the whole file, and unpacks the sections that are wanted.
    pub fn parse(file: &[u8], is_wanted: impl Fn(&str) -> bool) -> Result<Self, SnapshotError> {
        let is_start_of_signature = !file.is_empty() && SIGNATURE.starts_with(file);
        let unsigned = if is_start_of_signature { SnapshotError::CutShort } else { SnapshotError::NoSignature };
        let mut rest = file.strip_prefix(SIGNATURE).ok_or(unsigned)?;
        match u16::from_le_bytes(next(&mut rest)?) {
            FILE_VERSION => {}
            version => return Err(SnapshotError::NewerFile(version)),
        }
        let (mut sections, mut room) = (Vec::new(), MOST_BYTES);
        for _ in 0..MOST_SECTIONS {
            let start = rest;
            let [name_length] = next(&mut rest)?;
            let name = String::from_utf8_lossy(next_slice(&mut rest, name_length.into())?).into_owned();
            let version = u16::from_le_bytes(next(&mut rest)?);
            let [size, packed_size] =
                [next(&mut rest)?, next(&mut rest)?].map(|size| u32::from_le_bytes(size) as usize);
            let packed = next_slice(&mut rest, packed_size)?;
            if crc32fast::hash(&start[..start.len() - rest.len()]) != u32::from_le_bytes(next(&mut rest)?) {
                return Err(SnapshotError::Damaged("a checksum is wrong"));
            }
            room = room.checked_sub(size).ok_or(SnapshotError::TooLarge)?;
            if name == END {
                return if rest.is_empty() {
                    Ok(Self(sections))
                } else {
                    Err(SnapshotError::Damaged("it goes on after its end"))
                };
            } else if is_wanted(&name) {
                sections.push(Section { name, version, contents: unpack(packed, size)? });
            }
        }
        Err(SnapshotError::Damaged("it has too many sections"))
    }
}

fn next<const LENGTH: usize>(rest: &mut &[u8]) -> Result<[u8; LENGTH], SnapshotError> {
    next_slice(rest, LENGTH).map(|bytes| std::array::from_fn(|place| bytes[place]))
}

fn next_slice<'a>(rest: &mut &'a [u8], length: usize) -> Result<&'a [u8], SnapshotError> {
    rest.split_off(..length).ok_or(SnapshotError::CutShort)
}

fn unpack(packed: &[u8], size: usize) -> Result<Vec<u8>, SnapshotError> {
    let mut contents = Vec::new();
    match DeflateDecoder::new(packed).take(size as u64 + 1).read_to_end(&mut contents) {
        Ok(found) if found == size => Ok(contents),
        _ => Err(SnapshotError::Damaged("a section does not unpack")),
    }
}
