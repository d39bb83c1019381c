use std::fs;

use tempfile::TempDir;

use super::*;
use crate::formats::archive::tests::{FLAGS_FIELD, SIZE_FIELD, gzip, with_field, zip};
use crate::formats::mutation::mutations;

const DISK: &[u8] = b"\x01disk";
const TAPE: &[u8] = b"\x01tape";
const PROGRAM: &[u8] = b"\x01program";

fn rank(_: &str, bytes: &[u8]) -> Option<Kind> {
    [(DISK, Kind::Disk), (TAPE, Kind::Tape), (PROGRAM, Kind::Program)].iter().find(|it| it.0 == bytes).map(|it| it.1)
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// The names, with `>` before the start and `+` before those beyond the title. Or else the error.
fn open(folder: &TempDir, name: &str) -> String {
    match gather(&folder.path().join(name), &rank) {
        Ok(Gathered { items, start, title_length }) => {
            let mark = |index| {
                if index == start {
                    ">"
                } else if index >= title_length {
                    "+"
                } else {
                    ""
                }
            };
            items.iter().zip(0..).map(|(item, index)| [mark(index), &item.name].concat()).collect::<Vec<_>>().join(" ")
        }
        Err(error) => error.to_string().replace(&folder.path().join("").display().to_string(), ""),
    }
}

fn open_zip(members: &[(&str, &[u8])]) -> String {
    open(&folder(&[("x.zip", &zip(members))]), "x.zip")
}

#[test]
fn a_disk_brings_its_sides_however_they_are_packed() {
    let folder = folder(&[
        ("g1.d64", DISK),
        ("g2.d64.gz", &gzip(DISK)),
        ("g3.d64", b"broken"),
        ("g4.zip", &zip(&[("four.d64", DISK), ("intro.prg", PROGRAM)])),
        ("g5.tap", TAPE),
        ("._g5.d64", DISK),
        ("p1.prg", PROGRAM),
        ("p2.prg", PROGRAM),
    ]);
    assert_eq!(open(&folder, "g2.d64.gz"), "g1.d64 >g2.d64 four.d64");
    assert_eq!(open(&folder, "g4.zip"), "g1.d64 g2.d64 >four.d64 +intro.prg");
    assert_eq!(open(&folder, "g3.d64"), ">g3.d64");
    assert_eq!(open(&folder, "p1.prg"), ">p1.prg");
    let items = gather(&folder.path().join("g1.d64"), &rank).unwrap().items;
    assert_eq!(items.iter().map(|item| item.origin.is_plain_file).collect::<Vec<_>>(), [true, false, false]);
    assert!(items[2].origin.to_string().ends_with("g4.zip#four.d64") && items[2].bytes == DISK);
}

#[test]
fn an_archive_starts_with_its_best_title() {
    let members =
        [("a.prg", PROGRAM), ("readme.txt", PROGRAM), ("docs.d64", DISK), ("g-b.d64", DISK), ("g-a.d64", DISK)];
    assert_eq!(open_zip(&members), ">g-a.d64 g-b.d64 +a.prg +docs.d64");
    assert_eq!(open_zip(&[("Side 2/g.d64", DISK), ("Side 1/g.d64", DISK)]), ">g.d64 g.d64");
    assert_eq!(open_zip(&[("a.prg", PROGRAM), ("x.prg", PROGRAM)]), ">x.prg +a.prg");
    assert_eq!(open_zip(&[("listing.txt", PROGRAM), ("README.TXT", PROGRAM)]), ">listing.txt");
}

#[test]
fn a_playlist_in_an_archive_wins_unless_it_is_broken() {
    let with_list = |list| open_zip(&[("a.d64", DISK), ("t/b.tap", TAPE), ("c.prg", PROGRAM), ("l/l.m3u", list)]);
    assert_eq!(with_list(b"..\\T\\B.TAP|Tape\nl.m3u\nc.prg"), ">Tape c.prg +a.d64");
    assert_eq!(with_list(b"gone.d64"), ">a.d64 +b.tap +c.prg");
}

#[test]
fn a_member_can_be_named() {
    let inner = zip(&[("c.prg", PROGRAM)]);
    let outer = zip(&[("d/g1.d64", DISK), ("d/g2.d64", DISK), ("in.zip", &inner)]);
    let folder = folder(&[("#1.zip", &outer), ("a#b.prg", PROGRAM)]);
    assert_eq!(open(&folder, "#1.zip#G2.D64"), "g1.d64 >g2.d64 +c.prg");
    assert_eq!(open(&folder, "#1.zip#in.zip#c.prg"), ">c.prg +g1.d64 +g2.d64");
    assert_eq!(open(&folder, "#1.zip#z"), "#1.zip: the archive has no file named z");
    assert_eq!(open(&folder, "a#b.prg"), ">a#b.prg");
}

#[test]
fn a_playlist_finds_what_it_means() {
    let list = b"DISKS\\A1.D64|First\nZ.ZIP#two.d64\nC:\\Games\\caf\xE9.tap\nlist.m3u\nother.vfl\n";
    let folder = folder(&[
        ("disks/a1.d64", DISK),
        ("disks/a2.d64", DISK),
        ("z.zip", &zip(&[("one.d64", DISK), ("two.d64", DISK)])),
        ("café.tap", TAPE),
        ("list.m3u", list),
        ("other.vfl", b"UNIT 8\n./list.m3u\nz.zip"),
        ("no extension", b"disks/a2.d64"),
    ]);
    assert_eq!(open(&folder, "list.m3u"), ">First two.d64 café.tap one.d64");
    assert_eq!(open(&folder, "no extension"), ">a2.d64");
}

#[test]
fn errors_name_the_file_and_the_cause() {
    let folder = folder(&[
        ("gap.m3u", b"# list\n\ngone.d64"),
        ("self.m3u", b"self.m3u"),
        ("text.zip", &zip(&[("readme.txt", b"hello")])),
        ("secret.zip", &with_field(zip(&[("a.d64", DISK)]), FLAGS_FIELD, &[1])),
        ("sub/a", b""),
    ]);
    fs::File::create(folder.path().join("huge")).unwrap().set_len(LARGEST_FILE + 1).unwrap();
    for (name, cause) in [
        ("gap.m3u", ": line 3: gone.d64: there is no such file"),
        ("self.m3u", ": the playlist leads only back to itself"),
        ("text.zip", ": the archive holds nothing that breadbin can open, only readme.txt"),
        ("secret.zip", "#a.d64: it is encrypted; unpack it with its password first"),
        ("huge", ": it is larger than 32 MB"),
        ("sub", ": it is a folder"),
    ] {
        assert_eq!(open(&folder, name), [name, cause].concat());
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_never_opened() {
    let folder = folder(&[("g1.d64", DISK)]);
    assert!(std::process::Command::new("mkfifo").arg(folder.path().join("g2.d64")).status().unwrap().success());
    assert_eq!(open(&folder, "g1.d64"), ">g1.d64");
    assert_eq!(open(&folder, "g2.d64"), "g2.d64: it is a pipe or a device, not a regular file");
}

#[test]
fn bytes_alone_reach_no_file() {
    let folder = folder(&[("g1.d64", DISK), ("g2.d64", DISK)]);
    let items = gather_bytes(folder.path().join("g1.d64"), DISK, &rank).unwrap().items;
    assert!(items.len() == 1 && !items[0].origin.is_plain_file);
    assert!(gather_bytes(folder.path().join("list.m3u"), b"g1.d64", &rank).is_err());
}

#[test]
fn a_damaged_archive_gives_an_error_or_a_start() {
    let archive = zip(&[("g1.d64", DISK), ("g2.d64", DISK), ("g.m3u", b"g2.d64\ng.m3u")]);
    for gathered in mutations(&archive, 1500).filter_map(|bytes| gather_bytes("g.zip", &bytes, &rank).ok()) {
        assert!(gathered.start < gathered.title_length && gathered.title_length <= gathered.items.len());
    }
}

#[test]
fn a_playlist_cannot_have_archives_unpacked_without_end() {
    let damaged = with_field(zip(&[("a.d64", DISK)]), SIZE_FIELD, &[1]);
    let archive = zip(&[("a.prg", PROGRAM), ("in.zip", &damaged)]);
    let list = "a.zip#a.prg\nb.zip#a.prg\n".repeat(100);
    let folder = folder(&[("a.zip", &archive), ("b.zip", &archive), ("list.m3u", list.as_bytes())]);
    let refusal = "list.m3u: line 16: b.zip: with it there is too much to unpack and search; unpack it first";
    assert_eq!(open(&folder, "list.m3u"), refusal);
}
