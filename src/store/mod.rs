//! The user's files: finding what to open, and keeping what programs write.

pub(crate) mod folder;
pub(crate) mod host_file;
#[cfg(feature = "desktop")]
pub(crate) mod labels;
pub(crate) mod places;
pub(crate) mod printouts;
pub(crate) mod saves;
#[cfg(feature = "desktop")]
pub(crate) mod settings;
pub(crate) mod snapshots;
pub(crate) mod source;
pub(crate) mod telephone;
pub(crate) mod temporary;
#[cfg(feature = "desktop")]
pub(crate) mod watch;

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use temporary::temporary_file;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes a file so that a crash or a full disk leaves either the old one or the new one, whole.
///
/// A file that is there already keeps its permissions, and a symbolic link keeps pointing to it. A read-only file is
/// refused, although the folder might allow replacing it.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = follow_links(path)?;
    let permissions = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file")),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(old) => {
            // The file may be writable for its owner alone.
            fs::OpenOptions::new().write(true).open(&path)?;
            Some(old.permissions())
        }
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let folder = folder_of(&path);
    let file = temporary_file(folder, bytes)?;
    if let Some(permissions) = permissions {
        // FAT and some network file systems have no permissions to keep.
        let _ = file.as_file().set_permissions(permissions);
    }
    file.persist(&path)?;
    // This makes the new name durable. Not every system can do it, and the data is safe without.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Keeps other running copies from changing a file, until the result is dropped. It makes the file's folder.
#[cfg(feature = "desktop")]
pub(crate) fn lock(path: &Path) -> io::Result<fs::File> {
    fs::create_dir_all(folder_of(path))?;
    let lock = fs::File::create(path.with_extension("lock"))?;
    lock.lock().map(|()| lock)
}

/// The text of a TOML file, if there is one. A legacy code page is refused outside comments,
/// since its letters would be lost.
#[cfg(feature = "desktop")]
pub(crate) fn read_toml(path: &Path) -> Result<Option<String>, crate::Error> {
    let bytes = match host_file::read_plainly(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        outcome => outcome.map_err(|cause| crate::Error::in_file(path, cause))?,
    };
    let text = crate::formats::text::decode(&bytes);
    let is_lost = |text: &str| text.contains(char::REPLACEMENT_CHARACTER);
    let has_lost_value = |table: toml::Table| is_lost(&table.to_string());
    if str::from_utf8(&bytes).is_err() && is_lost(&text) && text.parse().is_ok_and(has_lost_value) {
        let is_guilty = |line: &str| is_lost(line) && !line.trim_start().starts_with('#');
        let line = 1 + text.lines().position(is_guilty).unwrap_or(0);
        return Err(crate::Error::in_file(path, format_args!("line {line} is not UTF-8; save the file as UTF-8")));
    }
    Ok(Some(text))
}

/// Renames a TOML file that cannot be read, so that nothing overwrites it. The error names the line and the new name.
#[cfg(feature = "desktop")]
pub(crate) fn set_aside(path: &Path, text: &str, cause: &toml::de::Error) -> crate::Error {
    let line_at = |offset| 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
    let line = cause.span().map(|span| format!("line {}: ", line_at(span.start))).unwrap_or_default();
    let mut names = (1..).map(|count| path.with_extension(format!("damaged-{count}.toml")));
    let aside = names.find(|name| !name.exists()).unwrap_or_default();
    let fate = match fs::rename(path, &aside) {
        Ok(()) => format!("it has been set aside as {}", aside.file_name().unwrap_or_default().display()),
        Err(_) => "it is not used".into(),
    };
    crate::Error::in_file(path, format_args!("{line}{}; {fate}", cause.message().trim_end()))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_unless_it_is_read_only() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("game.d64");
        write_atomically(&path, b"the first").unwrap();
        write_atomically(&path, b"second").unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert_eq!(write_atomically(&path, b"third").unwrap_err().to_string(), "the file is read-only");
        assert_eq!(fs::read(&path).unwrap(), b"second");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [file, link, circle] = ["file", "link", "circle"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_atomically(&link, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
        symlink("circle", &circle).unwrap();
        assert!(write_atomically(&circle, b"").is_err());
    }
}
