//! Writing a file whole or not at all.

use crate::base::diagnostic::Error;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::plain(format!("cannot write {}: {cause}", path.display()))
}

/// Refuses a path that cannot be written, or that would replace one of the `inputs`.
pub fn check(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let is_input = |real: PathBuf| inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real));
    match () {
        () if path.canonicalize().is_ok_and(is_input) => Err(cannot_write(path, "it is the file being read")),
        () if path.is_dir() => Err(cannot_write(path, "it is a folder")),
        () if !folder(path).is_dir() => Err(cannot_write(path, "its folder does not exist")),
        () => Ok(()),
    }
}

/// Writes beside the file and then renames, so that a failure leaves what was there.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe is written to, not replaced.
            return buffered(&mut std::fs::OpenOptions::new().write(true).open(&target)?, write);
        }
        let open = |path: &Path| std::fs::OpenOptions::new().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new().prefix(".mpi-sim-").make_in(folder(&target), open)?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        buffered(file.as_file_mut(), write)?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause: io::Error| cannot_write(path, cause))
}

pub fn buffered(to: &mut dyn Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, to);
    write(&mut out).and_then(|()| out.flush())
}
