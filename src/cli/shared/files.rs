//! Writing a file whole or not at all.
//!
//! The text goes to a draft beside the file, which then takes the file's name. Where the folder
//! does not allow that, the text is made in the temporary folder and copied over the file.

use super::host::Host;
use crate::Error;
use same_file::Handle;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// How many symbolic links may follow each other. Linux allows as many.
const MAX_LINKS: usize = 40;
const BUFFER_BYTES: usize = 64 << 10;

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// The path that symbolic links lead to, which need not exist yet.
fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match path.read_link() {
            Ok(target) => path = folder(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Whether two paths name one file, now or once it is written.
pub fn is_same(first: &Path, second: &Path) -> bool {
    let resolved = |path: &Path| {
        let target = destination(path).ok()?;
        Some(folder(&target).canonicalize().ok()?.join(target.file_name()?))
    };
    resolved(first).is_some_and(|first| Some(first) == resolved(second))
}

/// Whether an existing file is the input, by any name. `-` is the file behind standard input.
fn is_input(path: &Path, input: &Path) -> bool {
    let read = if input.as_os_str() == "-" {
        Handle::stdin()
    } else if input.is_file() {
        Handle::from_path(input)
    } else {
        // Merely opening a pipe can block.
        return false;
    };
    matches!((Handle::from_path(path), read), (Ok(written), Ok(read)) if written == read)
}

/// Refuses a path that cannot be written, or that would replace one of the `inputs`.
pub fn check(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let Ok(existing) = path.metadata() else { return check_new(path) };
    if existing.is_dir() {
        return Err(cannot_write(path, "it is a folder"));
    }
    if !existing.is_file() {
        return Ok(());
    }

    if inputs.iter().any(|input| is_input(path, input)) {
        return Err(cannot_write(path, "it is the file being read"));
    }
    // Renaming would replace the file whatever its permissions say, and the superuser may open any
    // file.
    if existing.permissions().readonly() {
        return Err(cannot_write(path, "it is read-only"));
    }
    OpenOptions::new().write(true).open(path).map(drop).map_err(|cause| cannot_write(path, cause))
}

fn check_new(path: &Path) -> Result<(), Error> {
    let target = destination(path).map_err(|cause| cannot_write(path, cause))?;
    if folder(&target).is_dir() {
        Ok(())
    } else if target == path {
        Err(cannot_write(path, "its folder does not exist"))
    } else {
        let cause = format!("it is a link to {}, whose folder does not exist", target.display());
        Err(cannot_write(path, cause))
    }
}

/// Writes a file that has passed [`check`]. A failure leaves what was there.
pub fn write_whole(
    path: &Path,
    host: Host,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    replace(path, host, write).map_err(|cause| cannot_write(path, cause))
}

fn replace(
    path: &Path,
    host: Host,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe is written to, not replaced.
        return buffered(&mut OpenOptions::new().write(true).open(path)?, write);
    }
    let target = destination(path)?;
    let may_overwrite = |cause: &io::Error| existing.is_some() && is_refusal(cause);

    let (mut draft, _removal) = match host.draft(|| draft_beside(&target)) {
        Ok(draft) => draft,
        Err(cause) if may_overwrite(&cause) => {
            let mut text = tempfile::tempfile()?;
            buffered(&mut text, write)?;
            return host.uninterrupted(|| overwrite(&target, &mut text));
        }
        Err(cause) => return Err(cause),
    };
    if let Some(existing) = &existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    buffered(draft.as_file_mut(), write)?;

    match draft.persist(&target) {
        Ok(_) => Ok(()),
        // Another user's file in a shared folder, or a file that is mounted by itself, cannot be
        // renamed over.
        Err(mut failure) if may_overwrite(&failure.error) => {
            host.uninterrupted(|| overwrite(&target, failure.file.as_file_mut()))
        }
        Err(failure) => Err(failure.error),
    }
}

/// Whether the folder forbids what was tried, though the file itself may be writable.
fn is_refusal(cause: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(cause.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let create =
        |path: &Path| OpenOptions::new().read(true).write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".mpi-sim-").make_in(folder(target), create)
}

/// Copies a finished text over a file. The part that makes the file longer goes first, so that a
/// full disk shows before any old byte is lost.
fn overwrite(target: &Path, text: &mut File) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(target)?;
    let old_length = file.metadata()?.len();
    let new_length = text.metadata()?.len();

    text.seek(SeekFrom::Start(old_length))?;
    file.seek(SeekFrom::Start(old_length))?;
    if let Err(cause) = io::copy(text, &mut file) {
        file.set_len(old_length)?;
        return Err(cause);
    }

    text.rewind()?;
    file.rewind()?;
    io::copy(&mut text.take(old_length), &mut file)?;
    file.set_len(new_length)
}

pub fn buffered(
    to: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(BUFFER_BYTES, to);
    write(&mut out)?;
    out.flush()
}
