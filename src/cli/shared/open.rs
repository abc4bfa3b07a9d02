//! Reading files and streams.

use crate::{Error, Model, ReadOptions, Source};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path};

impl Source {
    /// The text of a file in any of the supported encodings.
    pub fn open(path: impl AsRef<Path>) -> Result<Source, Error> {
        let name = path.as_ref().to_string_lossy();
        let bytes = read_file(path.as_ref());
        let bytes = bytes.map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
        Source::decode(&name, &bytes)
    }

    /// The text of the file at `path`, with each `input` or `load` of a file in or below its folder
    /// replaced by that file.
    #[must_use]
    pub fn with_files_beside(self, path: &Path) -> Source {
        self.with_inputs(&|name| {
            let is_below = Path::new(name)
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
            let file = path.with_file_name(name);
            (is_below && file.is_file()).then(|| Source::open(file).ok()).flatten()
        })
    }
}

impl Model {
    /// Reads a model from a file in any of the supported encodings.
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        Model::read(Source::open(path)?, &ReadOptions::default())
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > Source::MAX_BYTES as u64 {
        let limit = Source::MAX_BYTES >> 20;
        return Err(io::Error::other(format!("the file is larger than the limit of {limit} MiB")));
    }
    read_stream(file)
}

/// Stops one byte past the limit, which is enough for [`Source::decode`] to refuse it.
pub fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
