//! `breadbin roms`: which system ROMs are in use, and the built-in ones as files.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Subcommand;

use crate::emulator::machine_settings::MachineSettings;
use crate::store::host_file;
use crate::store::places::Places;
use crate::{Error, Roms};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Show the images that the window finds
    List {
        /// As for the window: `builtin`, or a folder
        #[arg(long, value_name = "DIR")]
        roms: Option<PathBuf>,
    },
    /// Write the built-in images into a folder, one file each
    Export {
        /// It is made if it is not there
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

pub(super) fn run(command: &Command) -> Result<(), Error> {
    match command {
        Command::List { roms } => {
            let settings = MachineSettings { roms: roms.clone().unwrap_or_default(), ..MachineSettings::default() };
            let roms = settings.roms_or_found(&Places::of_user()?.data)?;
            let line = |image: crate::firmware::Image| {
                format!("{:<21}{:08x}  {}\n", image.socket.file_name(), crc32fast::hash(image.bytes), image.origin())
            };
            super::print(&roms.images().map(line).collect::<String>())
        }
        Command::Export { folder } => export(folder),
    }
}

/// Other ROMs are often kept under the same names, so a file that differs is never replaced.
fn export(folder: &Path) -> Result<(), Error> {
    let roms = Roms::default();
    let files: Vec<_> =
        roms.images().map(|image| (folder.join(image.socket.file_name()).with_extension("bin"), image.bytes)).collect();
    if let Some((path, _)) =
        files.iter().find(|(path, bytes)| path.exists() && !host_file::read(path).is_ok_and(|there| there == *bytes))
    {
        return Err(Error::in_file(path, "another image is there already; remove it or choose another folder"));
    }
    fs::create_dir_all(folder).map_err(|cause| Error::in_file(folder, cause))?;
    files.iter().try_for_each(|(path, bytes)| fs::write(path, bytes).map_err(|cause| Error::in_file(path, cause)))
}
