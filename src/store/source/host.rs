//! Finding and reading files on the host.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::meant_name;
use crate::Error;
use crate::formats::archive::{self, LARGEST_FILE};
use crate::formats::rom_dump::{self, Part};

pub(in crate::store) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_up_to(path, LARGEST_FILE).map_err(|cause| Error::in_file(path, cause))
}

/// Reads a regular file, unless it is larger. A pipe or a device is not even opened, as that could wait for ever.
pub(in crate::store) fn read_up_to(path: &Path, largest: u64) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder"));
    } else if !metadata.is_file() {
        return Err(io::Error::other("it is a pipe or a device, not a regular file"));
    }
    let mut bytes = Vec::new();
    if metadata.len() <= largest {
        File::open(path)?.take(largest + 1).read_to_end(&mut bytes)?;
    }
    if metadata.len().max(bytes.len() as u64) > largest { Err(larger_than(largest)) } else { Ok(bytes) }
}

pub(super) fn larger_than(largest: u64) -> io::Error {
    io::Error::other(format!("it is larger than {} MB", largest >> 20))
}

/// Sorted, and empty if the folder cannot be listed.
pub(super) fn names_in(folder: &Path) -> Vec<OsString> {
    let mut names: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.file_name()).collect();
    names.sort();
    names
}

/// The CRT file of the cartridge that a file is one part of, with the others that lie beside it.
pub(super) fn whole_cartridge(path: &Path) -> Option<Vec<u8>> {
    let own = Part::named(path.file_name()?.to_str()?)?;
    let parts: Vec<_> = (names_in(crate::store::folder_of(path)).iter())
        .filter_map(|name| Some((Part::named(name.to_str()?).filter(|part| part.title == own.title)?.address, name)))
        .filter_map(|(address, name)| Some((address, read(&path.with_file_name(name)).ok()?)))
        .collect();
    rom_dump::join(&parts.iter().map(|(address, bytes)| (*address, &bytes[..])).collect::<Vec<_>>())
}

/// Splits `archive#member`, unless there is a file with all of that as its name.
pub(super) fn split_member(path: &Path) -> (&Path, Option<&str>) {
    let mut splits = path.to_str().filter(|_| !path.exists()).into_iter().flat_map(readings);
    splits.find(|(file, _)| Path::new(file).is_file()).map_or((path, None), |(file, member)| (Path::new(file), member))
}

/// The file that a playlist's entry means, and the member of it. A list that was made on another computer has folders
/// that are not here, so the file is also sought beside the list.
pub(super) fn find<'a>(folder: &Path, entry: &'a str) -> Option<(PathBuf, Option<&'a str>)> {
    let search = |part: fn(&str) -> &str| {
        readings(entry).find_map(|(file, member)| Some((find_in_any_case(folder, part(file))?, member)))
    };
    search(|file| file).or_else(|| search(archive::file_name))
}

/// The whole text as a file, and then each way to split it at a `#`.
fn readings(text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    const MOST_SPLITS: usize = 8;
    let splits = text.match_indices('#').take(MOST_SPLITS).map(|(at, _)| (&text[..at], Some(&text[at + 1..])));
    [(text, None)].into_iter().chain(splits)
}

fn find_in_any_case(folder: &Path, relative: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for component in Path::new(relative).components() {
        let exact = path.join(component);
        path = match component {
            Component::Normal(written) if !exact.exists() => {
                let names = names_in(crate::store::folder_of(&exact));
                let texts: Vec<_> = names.iter().map(|name| name.to_string_lossy()).collect();
                path.join(&names[meant_name(written.to_str()?, texts.iter().map(|text| &**text))?])
            }
            _ => exact,
        };
    }
    (path.exists() && !path.is_dir()).then_some(path)
}
