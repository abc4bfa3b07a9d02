//! Where reports go. A file is written whole or not at all.

use super::Console;
use crate::base::diagnostic::Error;
use crate::base::text::joined;
use crate::draw::{dot, svg};
use crate::report::Report;
use clap::ValueEnum;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

impl Format {
    pub const WORDS: &[Format] = &[Format::Text, Format::Json];
    pub const RUN: &[Format] = &[Format::Text, Format::Json, Format::Dot, Format::Svg];

    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn ending(self) -> String {
        if self == Format::Text { "txt".into() } else { self.name() }
    }

    fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "pi" => Some(Format::Text),
            "gv" => Some(Format::Dot),
            ending => Format::from_str(ending, false).ok(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    /// Our own layout
    Builtin,
    /// Graphviz's `dot` program
    Dot,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// What to write to standard output [default: text]
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,
    /// Write a file, in the format that its ending names; may be repeated
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    files: Vec<PathBuf>,
    /// What lays out an SVG picture
    #[arg(long, value_name = "ENGINE", default_value = "builtin", hide_possible_values = true)]
    #[arg(help = "What lays out an SVG picture: builtin, or dot for Graphviz")]
    engine: Engine,
}

impl Output {
    /// Refuses, before any work is done, what could not be written after it.
    pub fn check(&self, what: &str, formats: &[Format], inputs: &[PathBuf]) -> Result<(), Error> {
        let refuse = |format: Format| {
            Error::plain(format!("{what} has no {} form", format.name()))
                .help(format!("its formats are {}", joined(formats.iter().map(|f| f.name()), ", ")))
        };
        if let Some(format) = self.format.filter(|format| !formats.contains(format)) {
            return Err(refuse(format));
        }
        for path in &self.files {
            let cannot = |cause: &str| Error::plain(format!("cannot write {}: {cause}", path.display()));
            let endings = || joined(formats.iter().map(|format| format!(".{}", format.ending())), ", ");
            let format = Format::of(path)
                .ok_or_else(|| cannot("its ending names no format").help(format!("use one of {}", endings())))?;
            let is_input =
                |real: PathBuf| inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real));
            if !formats.contains(&format) {
                return Err(refuse(format));
            } else if path.canonicalize().is_ok_and(is_input) {
                return Err(cannot("it is the file being read"));
            } else if !folder(path).is_dir() || path.is_dir() {
                return Err(cannot(if path.is_dir() { "it is a folder" } else { "its folder does not exist" }));
            }
        }
        Ok(())
    }

    /// Whether standard output gets text or JSON, which say all that the report knows.
    pub fn prints_words(&self) -> bool {
        self.format.is_none_or(|format| Format::WORDS.contains(&format))
    }

    /// Writes the files, then standard output.
    pub fn emit(&self, report: &dyn Report, console: &mut Console) -> Result<(), Error> {
        for (path, format) in self.files.iter().filter_map(|path| Some((path, Format::of(path)?))) {
            let engine = self.engine_for(format, console);
            write_whole(path, |out| render(report, format, engine, out))?;
        }
        match self.format {
            Some(format) => {
                let engine = self.engine_for(format, console);
                console.print(|out| render(report, format, engine, out))?;
            }
            None => console.print(|out| report.text(out, !self.files.is_empty()))?,
        }
        self.files.iter().for_each(|path| console.say(&format!("wrote {}", path.display())));
        Ok(())
    }

    fn engine_for(&self, format: Format, console: &mut Console) -> Engine {
        let has_graphviz = || Command::new("dot").arg("-V").stdin(Stdio::null()).output().is_ok();
        if format == Format::Svg && self.engine == Engine::Dot && !has_graphviz() {
            console.say("warning: Graphviz's `dot` was not found, so the built-in layout is used");
            return Engine::Builtin;
        }
        self.engine
    }
}

fn render(report: &dyn Report, format: Format, engine: Engine, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Text => report.text(out, false),
        Format::Json => report.json(out),
        Format::Dot => out.write_all(dot::write(&report.pictures()).as_bytes()),
        Format::Svg if engine == Engine::Builtin => out.write_all(svg::write(&report.pictures()).as_bytes()),
        Format::Svg => out.write_all(&graphviz_rust::exec_dot(
            dot::write(&report.pictures()),
            vec![graphviz_rust::cmd::Format::Svg.into()],
        )?),
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside the file and then renames, so that a failure leaves what was there.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let open = |path: &Path| std::fs::OpenOptions::new().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new().prefix(".mpi-sim-").make_in(folder(&target), open)?;
        if let Ok(old) = target.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        let mut out = io::BufWriter::with_capacity(1 << 16, file.as_file_mut());
        write(&mut out).and_then(|()| out.flush())?;
        drop(out);
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause: io::Error| Error::plain(format!("cannot write {}: {cause}", path.display())))
}
