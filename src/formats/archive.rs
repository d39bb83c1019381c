//! Zip and gzip archives, and archives inside them.

use std::io::{Cursor, Read};

use flate2::bufread::GzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

/// Larger than any image of a Commodore's media.
pub(crate) const LARGEST_FILE: u64 = 32 << 20;
/// For all the members together, at every depth.
pub(crate) const LARGEST_TOTAL: u64 = 256 << 20;
pub(crate) const MOST_MEMBERS: usize = 10_000;
/// A gzipped disk in a zip in a zip has a depth of three.
const GREATEST_DEPTH: usize = 4;

/// In bytes, with those of the archives that it is in.
const LONGEST_PATH: usize = 1024;
const ZIP_SIGNATURES: [&[u8]; 3] = [b"PK\x03\x04", b"PK\x05\x06", b"PK00PK\x03\x04"];
const GZIP_SIGNATURE: &[u8] = b"\x1F\x8B\x08";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Member {
    /// With `/` after each folder. A zip inside the archive counts as a folder, and a gzipped file loses its `.gz`.
    pub path: String,
    /// One member that cannot be read does not spoil the others.
    pub bytes: Result<Vec<u8>, ArchiveError>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArchiveError {
    #[error("it is damaged or cut short ({0})")]
    Damaged(String),
    #[error("it is encrypted; unpack it with its password first")]
    Encrypted,
    #[error("it is packed in a way that breadbin does not support ({0}); unpack it first")]
    Unsupported(String),
    #[error("it unpacks to more than {} MB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("it is an archive inside {GREATEST_DEPTH} others")]
    TooDeep,
    #[error("its files unpack to more than {} MB in all", LARGEST_TOTAL >> 20)]
    TooLargeInAll,
    #[error("it holds more than {MOST_MEMBERS} files")]
    TooManyMembers,
    #[error("it holds a file whose path is longer than {LONGEST_PATH} bytes")]
    LongPath,
}

impl From<ZipError> for ArchiveError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::CompressionMethodNotSupported(method) => Self::Unsupported(format!("method {method}")),
            ZipError::UnsupportedArchive(feature) => Self::Unsupported(feature.into()),
            ZipError::Io(cause) => cause.downcast::<ZipError>().map_or_else(damaged, Self::from),
            other => Self::Damaged(other.to_string()),
        }
    }
}

pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    is_gzip(bytes) || ZIP_SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

pub(crate) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_SIGNATURE)
}

/// What follows the last `/`.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(crate) fn without_gz(name: &str) -> &str {
    name.rsplit_once('.').filter(|(_, extension)| extension.eq_ignore_ascii_case("gz")).map_or(name, |(stem, _)| stem)
}

/// What macOS adds to archives and to foreign disks.
pub(crate) fn is_clutter(path: &str) -> bool {
    path.split('/').any(|part| part.starts_with("._") || ["__MACOSX", ".DS_Store"].contains(&part))
}

/// Every file in the archive. The content of a gzip file is named after `name`.
pub(crate) fn unpack(name: &str, bytes: &[u8]) -> Result<Vec<Member>, ArchiveError> {
    let mut unpacker = Unpacker { members: Vec::new(), bytes_left: LARGEST_TOTAL, members_left: MOST_MEMBERS };
    unpacker.open("", name, bytes, 1)?;
    Ok(unpacker.members)
}

struct Unpacker {
    members: Vec<Member>,
    bytes_left: u64,
    members_left: usize,
}

impl Unpacker {
    /// `folder` is put before the names in a zip.
    fn open(&mut self, folder: &str, path: &str, bytes: &[u8], depth: usize) -> Result<(), ArchiveError> {
        if depth > GREATEST_DEPTH {
            return Err(ArchiveError::TooDeep);
        }
        if !is_gzip(bytes) {
            return self.open_zip(folder, bytes, depth);
        }
        let (content, outcome) = gunzip(bytes);
        self.spend(content.len() as u64)?;
        outcome?;
        match has_signature(&content) {
            true => self.open(folder, without_gz(path), &content, depth + 1),
            false => self.add(without_gz(path).into(), Ok(content), depth),
        }
    }

    fn open_zip(&mut self, folder: &str, bytes: &[u8], depth: usize) -> Result<(), ArchiveError> {
        let mut zip = ZipArchive::new(Cursor::new(bytes))?;
        self.members_left = self.members_left.checked_sub(zip.len()).ok_or(ArchiveError::TooManyMembers)?;
        // The directory tells the sizes, so too much is refused before any of it is unpacked.
        let mut wanted = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index)?;
            let name = entry.name().unwrap_or_else(|_| String::from_utf8_lossy(entry.name_raw())).replace('\\', "/");
            if name.ends_with('/') || entry.is_symlink() || is_clutter(&name) {
                continue;
            }
            if folder.len() + name.len() > LONGEST_PATH {
                return Err(ArchiveError::LongPath);
            }
            let size = match entry.size() {
                _ if entry.encrypted() => Err(ArchiveError::Encrypted),
                size if size > LARGEST_FILE => Err(ArchiveError::TooLarge),
                size => Ok(size),
            };
            self.spend(*size.as_ref().unwrap_or(&0))?;
            wanted.push((index, format!("{folder}{}", name.trim_start_matches("./").trim_start_matches('/')), size));
        }
        for (index, path, size) in wanted {
            let content = size.and_then(|size| {
                let mut content = Vec::new();
                zip.by_index(index)?.take(size + 1).read_to_end(&mut content).map_err(ZipError::Io)?;
                if content.len() as u64 == size { Ok(content) } else { Err(damaged("its size is not as stated")) }
            });
            self.add(path, content, depth)?;
        }
        Ok(())
    }

    fn add(&mut self, path: String, content: Result<Vec<u8>, ArchiveError>, depth: usize) -> Result<(), ArchiveError> {
        let bytes = match content {
            Ok(inner) if has_signature(&inner) => match self.open(&format!("{path}/"), &path, &inner, depth + 1) {
                outcome @ (Ok(()) | Err(ArchiveError::TooLargeInAll | ArchiveError::TooManyMembers)) => return outcome,
                Err(cause) => Err(cause),
            },
            other => other,
        };
        self.members.push(Member { path, bytes });
        Ok(())
    }

    fn spend(&mut self, size: u64) -> Result<(), ArchiveError> {
        self.bytes_left = self.bytes_left.checked_sub(size).ok_or(ArchiveError::TooLargeInAll)?;
        Ok(())
    }
}

/// Also gives what came out before a failure, since that work counts towards the limit.
fn gunzip(bytes: &[u8]) -> (Vec<u8>, Result<(), ArchiveError>) {
    let mut content = Vec::new();
    let mut rest = bytes;
    // Streams may be joined, and old transfers padded the last one.
    while is_gzip(rest) {
        let room = LARGEST_FILE + 1 - content.len() as u64;
        if let Err(cause) = GzDecoder::new(&mut rest).take(room).read_to_end(&mut content) {
            return (content, Err(damaged(cause)));
        }
        if content.len() as u64 > LARGEST_FILE {
            return (content, Err(ArchiveError::TooLarge));
        }
    }
    (content, Ok(()))
}

fn damaged(cause: impl ToString) -> ArchiveError {
    ArchiveError::Damaged(cause.to_string())
}

#[cfg(test)]
pub(crate) mod tests {
    use std::io::Write;

    use super::*;
    use crate::formats::mutation::mutations;

    pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in members {
            writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            writer.write_all(bytes).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }

    pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    pub(crate) const FLAGS_FIELD: usize = 8;
    const METHOD_FIELD: usize = 10;
    pub(crate) const SIZE_FIELD: usize = 24;

    /// Changes a field of every entry in a zip's directory.
    pub(crate) fn with_field(mut zip: Vec<u8>, field: usize, value: &[u8]) -> Vec<u8> {
        for start in 0..zip.len() {
            if zip[start..].starts_with(b"PK\x01\x02") {
                zip[start + field..][..value.len()].copy_from_slice(value);
            }
        }
        zip
    }

    fn member(path: &str, bytes: &[u8]) -> Member {
        Member { path: path.into(), bytes: Ok(bytes.into()) }
    }

    #[test]
    fn inner_archives_are_opened_and_clutter_is_left_out() {
        let inner = zip(&[("b.d64.GZ", &gzip(b"two"))]);
        let outer = zip(&[("x/", b""), ("x\\a", b"one"), ("__MACOSX/a", b"-"), ("x/._a", b"-"), ("in.zip", &inner)]);
        let members = vec![member("x/a", b"one"), member("in.zip/b.d64", b"two")];
        assert_eq!(unpack("outer.zip.gz", &gzip(&outer)), Ok(members));
    }

    #[test]
    fn gzip_streams_may_be_joined_and_padded() {
        let joined = [gzip(b"one "), gzip(b"two"), vec![0x1A; 50]].concat();
        assert_eq!(unpack("a.tap.gz", &joined), Ok(vec![member("a.tap", b"one two")]));
        assert!(matches!(unpack("a.gz", &joined[..15]), Err(ArchiveError::Damaged(_))));
    }

    #[test]
    fn a_member_that_cannot_be_read_tells_why() {
        let cause = |field, value: &[u8]| {
            unpack("", &with_field(zip(&[("a", b"text")]), field, value)).unwrap().remove(0).bytes.unwrap_err()
        };
        assert_eq!(cause(FLAGS_FIELD, &[1]), ArchiveError::Encrypted);
        assert_eq!(cause(METHOD_FIELD, &[14]), ArchiveError::Unsupported("method 14".into()));
        assert_eq!(cause(SIZE_FIELD, &[0, 0, 0, 3]), ArchiveError::TooLarge);
        assert!(matches!(cause(SIZE_FIELD, &[1]), ArchiveError::Damaged(_)));
    }

    #[test]
    fn the_limits_hold() {
        let names: Vec<_> = (0..101).map(|number| number.to_string()).collect();
        let many = |bytes: &[u8]| zip(&names.iter().map(|name| (name.as_str(), bytes)).collect::<Vec<_>>());
        assert_eq!(unpack("", &with_field(many(b""), SIZE_FIELD, &[0, 0, 0, 1])), Err(ArchiveError::TooLargeInAll));
        let folders: Vec<_> = names.iter().map(|name| format!("{name}/")).collect();
        let folders = zip(&folders.iter().map(|name| (name.as_str(), &b""[..])).collect::<Vec<_>>());
        assert_eq!(unpack("", &many(&folders)), Err(ArchiveError::TooManyMembers));
        assert_eq!(unpack("", &gzip(&[0; 1 << 20]).repeat(33)), Err(ArchiveError::TooLarge));
        assert_eq!(unpack("", &zip(&[(&"a".repeat(LONGEST_PATH + 1), b"")])), Err(ArchiveError::LongPath));
        let nested = |depth| (0..depth).fold(b"core".to_vec(), |inner, _| gzip(&inner));
        assert_eq!(unpack("a", &nested(GREATEST_DEPTH)), Ok(vec![member("a", b"core")]));
        assert_eq!(unpack("a", &nested(GREATEST_DEPTH + 1)), Err(ArchiveError::TooDeep));
    }

    #[test]
    fn a_damaged_archive_never_gives_wrong_content() {
        let content = b"the same line again\n".repeat(20);
        for archive in [zip(&[("a", &content), ("b.gz", &gzip(&content))]), gzip(&content)] {
            for member in mutations(&archive, 1500).flat_map(|bytes| unpack("a", &bytes).unwrap_or_default()) {
                assert!(member.bytes.iter().all(|bytes| *bytes == content || bytes.is_empty()));
            }
        }
    }
}
