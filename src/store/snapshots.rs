//! Snapshot files on the host.
//!
//! The window keeps each title's in `snapshots/ID/`, as `slot 1.bbstate` and so on, and `continue.bbstate`. What one of
//! them has replaced is beside it, as `slot 1 (before).bbstate`. `snapshots/last` has the ID of the title that was left
//! last. Users have these files, so the names may never change.

use std::fs;
use std::io::Read;
use std::path::Path;

use super::source;
use crate::Error;
use crate::formats::snapshot::{MOST_BYTES, SIGNATURE};

pub(crate) const EXTENSION: &str = "bbstate";

/// By its content, or else by its extension, so that the refusal of a damaged one says what is wrong.
pub(crate) fn is_snapshot(path: &Path) -> bool {
    let mut start = [0; SIGNATURE.len()];
    let is_signed = |mut file: fs::File| file.read_exact(&mut start).is_ok() && start == *SIGNATURE;
    path.is_file() && (path.extension().is_some_and(|it| it == EXTENSION) || fs::File::open(path).is_ok_and(is_signed))
}

/// Refuses pipes, devices and files that are too large.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    // What deflate cannot shorten, it makes a little longer.
    source::read_up_to(path, (MOST_BYTES + (1 << 20)) as u64).map_err(|cause| Error::in_file(path, cause))
}

#[cfg(feature = "desktop")]
pub(crate) use slots::{Place, Slots};

#[cfg(feature = "desktop")]
mod slots {
    use std::path::{Path, PathBuf};
    use std::{fs, io};

    use super::EXTENSION;
    use crate::Error;
    use crate::store::saves::ContentId;
    use crate::store::{lock, temporary_file, write_atomically};

    const FOLDER: &str = "snapshots";
    const LAST_TITLE: &str = "last";
    /// For the machine with no title.
    const UNTITLED: &str = "basic";

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) enum Place {
        /// From 1.
        Slot(u8),
        /// Where the title was left.
        Continue,
    }

    /// One title's snapshots.
    pub(crate) struct Slots {
        root: PathBuf,
        title: String,
    }

    impl Slots {
        pub fn of(data_folder: &Path, title: Option<ContentId>) -> Self {
            Self { root: data_folder.join(FOLDER), title: title.map_or(UNTITLED.into(), |id| id.to_string()) }
        }

        pub fn of_last_title(data_folder: &Path) -> Option<Self> {
            let root = data_folder.join(FOLDER);
            let title = String::from_utf8(super::read(&root.join(LAST_TITLE)).ok()?).ok()?;
            title.bytes().all(|digit| digit.is_ascii_hexdigit()).then_some(Self { root, title })
        }

        pub fn path(&self, place: Place) -> PathBuf {
            self.file(place, "")
        }

        pub fn can_undo(&self, place: Place) -> bool {
            self.replaced(place).exists()
        }

        /// What was there is kept for [`Self::undo`]. A failure or a crash loses neither.
        pub fn write(&self, place: Place, snapshot: &[u8]) -> Result<(), Error> {
            self.replace(place, |incoming| write_atomically(incoming, snapshot))?;
            if place != Place::Continue {
                return Ok(());
            }
            let last = self.root.join(LAST_TITLE);
            write_atomically(&last, self.title.as_bytes()).map_err(|cause| Error::in_file(last, cause))
        }

        /// Exchanges a snapshot for the one that it replaced, so doing it twice changes nothing.
        pub fn undo(&self, place: Place) -> Result<(), Error> {
            // What a crash has left on its way in is the one to take: the other may be a mere copy by now.
            self.replace(
                place,
                |incoming| if incoming.exists() { Ok(()) } else { copy(&self.replaced(place), incoming) },
            )
        }

        fn replace(&self, place: Place, bring: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), Error> {
            let (path, incoming) = (self.path(place), self.file(place, " (new)"));
            let replace = || {
                let _lock = lock(&self.root.join(&self.title).join(FOLDER))?;
                bring(&incoming)?;
                if path.try_exists()? {
                    copy(&path, &self.replaced(place))?;
                }
                fs::rename(&incoming, &path)
            };
            replace().map_err(|cause| Error::in_file(&path, cause))
        }

        fn replaced(&self, place: Place) -> PathBuf {
            self.file(place, " (before)")
        }

        fn file(&self, place: Place, remark: &str) -> PathBuf {
            self.root.join(&self.title).join(match place {
                Place::Slot(number) => format!("slot {number}{remark}.{EXTENSION}"),
                Place::Continue => format!("continue{remark}.{EXTENSION}"),
            })
        }
    }

    /// Renaming would leave a moment with no file under the old name. The copy keeps the time of saving.
    fn copy(from: &Path, to: &Path) -> io::Result<()> {
        let file = temporary_file(crate::store::folder_of(to), &fs::read(from)?)?;
        let _ = fs::metadata(from)?.modified().and_then(|time| file.as_file().set_modified(time));
        Ok(file.persist(to).map(drop)?)
    }

    #[test]
    fn an_undo_that_was_cut_off_loses_neither_snapshot() {
        let folder = tempfile::tempdir().unwrap();
        let (slots, place) = (Slots::of(folder.path(), None), Place::Slot(1));
        let contents = || [slots.path(place), slots.replaced(place)].map(|path| fs::read_to_string(path).unwrap());
        ["old", "new"].iter().for_each(|snapshot| slots.write(place, snapshot.as_bytes()).unwrap());
        copy(&slots.replaced(place), &slots.file(place, " (new)")).unwrap();
        copy(&slots.path(place), &slots.replaced(place)).unwrap();
        slots.undo(place).unwrap();
        assert_eq!(contents(), ["old", "new"]);
        slots.undo(place).unwrap();
        assert_eq!(contents(), ["new", "old"]);
    }
}
