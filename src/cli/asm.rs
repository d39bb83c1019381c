//! `breadbin asm`: the assembler and disassembler on files.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::Error;
use crate::asm::{self, Assembly};
use crate::error::printable;
use crate::store::host_file;

/// The name that stands for standard output.
const STANDARD_OUTPUT: &str = "-";

#[derive(Args)]
pub(super) struct Options {
    /// The source file; with --disassemble, a PRG file
    source: PathBuf,
    /// Where to write the program; with --disassemble, the source
    #[arg(short, long, value_name = "FILE", required_unless_present_any = ["disassemble", "map", "listing", "labels"])]
    output: Option<PathBuf>,
    /// Write the bytes alone, without a load address
    #[arg(long)]
    raw: bool,
    /// Write the layout and the free bytes (- or no FILE: standard output)
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    map: Option<PathBuf>,
    /// Write each line with its address and bytes
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    listing: Option<PathBuf>,
    /// Write the symbols as labels for VICE's monitor
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    labels: Option<PathBuf>,
    /// Turn a PRG file into source that assembles to the same bytes
    #[arg(long, conflicts_with_all = ["raw", "map", "listing", "labels"])]
    disassemble: bool,
}

pub(super) fn run(options: &Options) -> Result<(), Error> {
    let source = options.source.as_path();
    if options.disassemble {
        let prg = host_file::read(source)?;
        let text = disassemble(&prg).map_err(|cause| Error::in_file(source, cause))?;
        let output = options.output.as_deref().unwrap_or(STANDARD_OUTPUT.as_ref());
        return write_all(&[(output, text.into_bytes())], &[source.to_owned()]);
    }

    let mut inputs = Vec::new();
    let mut read_input = |path: &Path| {
        inputs.push(path.to_owned());
        host_file::read_plainly(path)
    };
    let assembly = asm::assemble(source, &mut read_input).map_err(Error::new)?;
    let mut outputs = Vec::new();
    if let Some(path) = options.output.as_deref() {
        if assembly.bytes.is_empty() {
            return Err(Error::in_file(source, "there is no code or data in it"));
        }
        outputs.push((path, if options.raw { assembly.bytes.clone() } else { program_file(&assembly, path) }));
    }
    outputs.extend(options.map.as_deref().map(|path| (path, report(assembly.map()))));
    outputs.extend(options.listing.as_deref().map(|path| (path, report(assembly.listing()))));
    outputs.extend(options.labels.as_deref().map(|path| (path, assembly.vice_labels().into_bytes())));
    write_all(&outputs, &inputs)
}

/// A report quotes names and lines from the sources, and may be shown on a terminal.
fn report(text: String) -> Vec<u8> {
    let lines = text.lines().map(|line| line.split('\t').map(printable).collect::<Vec<_>>().join("\t") + "\n");
    lines.collect::<String>().into_bytes()
}

/// A PRG file, behind a P00 header if the source asks for one.
fn program_file(assembly: &Assembly, path: &Path) -> Vec<u8> {
    const P00_HEADER_SIZE: usize = 26;
    const P00_NAME_SIZE: usize = 16;
    let mut file = Vec::new();
    if assembly.wants_p00 {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_uppercase();
        file.extend(b"C64File\0");
        file.extend(name.bytes().filter(|byte| (b' '..=b'Z').contains(byte)).take(P00_NAME_SIZE));
        file.resize(P00_HEADER_SIZE, 0);
    }
    file.extend(assembly.origin.to_le_bytes());
    file.extend(&assembly.bytes);
    file
}

fn disassemble(prg: &[u8]) -> Result<String, &'static str> {
    let (origin, mut code) = prg.split_first_chunk().ok_or("too short for a PRG file")?;
    let mut address = u16::from_le_bytes(*origin);
    if usize::from(address) + code.len() > 0x1_0000 {
        return Err("not a PRG file: it runs over the end of memory");
    }
    let mut text = format!("        * = ${address:04x}\n");
    while let Some((instruction, length)) = asm::disassemble(code, address) {
        let bytes: String = code[..length].iter().map(|byte| format!(" {byte:02x}")).collect();
        text += &format!("        {instruction:24}; {address:04x} {bytes}\n");
        (code, address) = (&code[length..], address.wrapping_add(length as u16));
    }
    Ok(text)
}

/// Writes nothing if an output would replace an input or another output.
fn write_all(outputs: &[(&Path, Vec<u8>)], inputs: &[PathBuf]) -> Result<(), Error> {
    let identity = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    let mut in_use: Vec<PathBuf> = inputs.iter().filter_map(|path| identity(path)).collect();
    for &(path, _) in outputs.iter().filter(|(path, _)| *path != Path::new(STANDARD_OUTPUT)) {
        let file = identity(path).filter(|file| file.is_file() || !file.exists());
        if file.as_ref().is_some_and(|file| in_use.contains(file)) {
            return Err(Error::in_file(path, "writing it would replace an input or another output"));
        }
        in_use.extend(file);
    }
    for &(path, ref bytes) in outputs {
        let written =
            if path == Path::new(STANDARD_OUTPUT) { io::stdout().write_all(bytes) } else { fs::write(path, bytes) };
        match written {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => return Err(Error::in_file(path, cause)),
            _ => {}
        }
    }
    Ok(())
}
