//! Where an answer goes: standard output, files and the browser.

use super::console::Console;
use super::files;
use super::formats::{FIGURES, FormatName, Forms, WORDS};
use super::host::Host;
use super::picture::Picture;
use crate::{AutReader, Detail, Error, Format, Report, WriteOptions};
use clap::ValueEnum;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    Builtin,
    Dot,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReaderName {
    Mcrl2,
    Cadp,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// What to write to standard output [default: text]
    #[arg(long, value_name = "FORMAT")]
    format: Option<FormatName>,
    /// Write a file, in the format that its ending names; may be repeated
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Open the page in a browser; with no `-o PAGE.html`, a temporary one
    #[arg(long)]
    open: bool,
    /// What lays out SVG, PDF and PNG: our own layout, or Graphviz
    #[arg(long, default_value = "builtin")]
    engine: Engine,
    /// The tool that will read .aut: its silent label is `tau` for mCRL2, and `i` for CADP, which
    /// also needs ASCII
    #[arg(long, value_name = "TOOL", default_value = "mcrl2")]
    aut_for: ReaderName,
    #[command(flatten)]
    pub picture: Picture,
}

impl Output {
    /// Refuses, before any work is done, what could not be written after it.
    pub fn check(&self, forms: Forms, inputs: &[PathBuf]) -> Result<(), Error> {
        self.picture.check(&self.named_formats())?;
        if let Some(format) = self.format {
            forms.check(format)?;
        }
        if self.open {
            forms.check(FormatName::Html)?;
        }
        for path in &self.files {
            forms.check_file(path, inputs)?;
        }
        Ok(())
    }

    /// Whether one of these formats was asked for by name or by a file's ending.
    pub fn wants(&self, formats: &[FormatName]) -> bool {
        self.named_formats().iter().any(|format| formats.contains(format))
    }

    /// Whether standard output gets text or JSON, which say all that the answer knows.
    pub fn prints_words(&self) -> bool {
        self.format.is_none_or(|format| WORDS.contains(&format))
    }

    /// Writes the files, and standard output. That comes last, so that a closed pipe costs no file.
    pub fn emit(&self, answer: &dyn Report, console: &mut Console) -> Result<(), Error> {
        self.note_idle_flags(answer, console);
        self.emit_beside_witness(answer, console)
    }

    /// The same where a witness is saved too, which the flags for pictures may be meant for.
    pub fn emit_beside_witness(
        &self,
        answer: &dyn Report,
        console: &mut Console,
    ) -> Result<(), Error> {
        if matches!(self.format, Some(FormatName::Pdf | FormatName::Png))
            && console.host == Host::OwnProcess
            && io::stdout().is_terminal()
        {
            let error = Error::new("PDF and PNG are not written to a terminal");
            return Err(error.help("name a file with -o"));
        }
        self.warn(answer, &self.named_formats(), console);
        for path in &self.files {
            self.save(path, answer, console)?;
        }

        if let Some(format) = self.format {
            let engine = self.engine_for(format, console);
            console.print(|out| self.write(answer, format, engine, out))?;
        } else {
            let goes_elsewhere = self.open || !self.files.is_empty();
            let detail = if goes_elsewhere { Detail::Brief } else { Detail::Usual };
            let options = self.options().detail(detail);
            console.print(|out| answer.write(Format::Text, &options, out))?;
        }

        if self.open {
            self.open_page(answer, console)?;
        }
        Ok(())
    }

    /// Writes one file, whose path has been checked.
    pub fn save(
        &self,
        path: &Path,
        answer: &dyn Report,
        console: &mut Console,
    ) -> Result<(), Error> {
        let format = FormatName::of(path).unwrap_or(FormatName::Text);
        let engine = self.engine_for(format, console);
        files::write_whole(path, console.host, |out| self.write(answer, format, engine, out))?;
        console.say_printable(&format!("wrote {}", path.display()));
        Ok(())
    }

    fn named_formats(&self) -> Vec<FormatName> {
        let mut formats: Vec<_> =
            self.files.iter().filter_map(|path| FormatName::of(path)).collect();
        formats.extend(self.format);
        if self.open {
            formats.push(FormatName::Html);
        }
        formats
    }

    fn options(&self) -> WriteOptions {
        self.picture.options().aut_reader(match self.aut_for {
            ReaderName::Mcrl2 => AutReader::Mcrl2,
            ReaderName::Cadp => AutReader::Cadp,
        })
    }

    fn note_idle_flags(&self, answer: &dyn Report, console: &mut Console) {
        if self.picture.is_for_figures() && !self.wants(FIGURES) {
            console
                .say("note: --direction and --no-legend change only figures, such as SVG or PDF");
        }
        let uses_view =
            answer.has_diagrams() && self.wants(FIGURES) || self.wants(&[FormatName::Html]);
        if self.picture.has_view() && !uses_view {
            console.say("note: --view changes only the pictures of runs and unfoldings");
        }
    }

    /// Says what these formats lose of the answer.
    pub fn warn(&self, answer: &dyn Report, formats: &[FormatName], console: &mut Console) {
        let mut said = Vec::new();
        for format in formats {
            for warning in answer.format_warnings(format.format(), &self.options()) {
                if !said.contains(&warning) {
                    console.say(&warning);
                    said.push(warning);
                }
            }
        }
    }

    fn open_page(&self, answer: &dyn Report, console: &mut Console) -> Result<(), Error> {
        let named = self.files.iter().find(|path| FormatName::of(path) == Some(FormatName::Html));
        let path = if let Some(path) = named {
            path.clone()
        } else {
            let path = temporary_page()
                .map_err(|cause| files::cannot_write(&std::env::temp_dir(), cause))?;
            self.save(&path, answer, console)?;
            path
        };

        if open::that(&path).is_err() {
            let advice = format!("open {} yourself", path.display());
            console.say_printable(&format!("warning: no browser could be started; {advice}"));
        }
        Ok(())
    }

    fn engine_for(&self, format: FormatName, console: &mut Console) -> Engine {
        if graphviz_format(format).is_none() || self.engine == Engine::Builtin {
            return Engine::Builtin;
        }
        if self.picture.is_lanes() {
            console.say("note: lanes have their own layout, so Graphviz is not used");
            return Engine::Builtin;
        }
        if Command::new("dot").arg("-V").stdin(Stdio::null()).output().is_err() {
            console.say("warning: Graphviz's `dot` was not found, so the built-in layout is used");
            return Engine::Builtin;
        }
        Engine::Dot
    }

    fn write(
        &self,
        answer: &dyn Report,
        format: FormatName,
        engine: Engine,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let options = self.options().detail(Detail::Full);
        let Some(target) = graphviz_format(format).filter(|_| engine == Engine::Dot) else {
            return answer.write(format.format(), &options, out);
        };

        let mut dot = Vec::new();
        answer.write(Format::Dot, &options, &mut dot)?;
        let dot = String::from_utf8(dot).map_err(io::Error::other)?;
        out.write_all(&graphviz_rust::exec_dot(dot, vec![target.into()])?)
    }
}

fn graphviz_format(format: FormatName) -> Option<graphviz_rust::cmd::Format> {
    match format {
        FormatName::Svg => Some(graphviz_rust::cmd::Format::Svg),
        FormatName::Pdf => Some(graphviz_rust::cmd::Format::Pdf),
        FormatName::Png => Some(graphviz_rust::cmd::Format::Png),
        _ => None,
    }
}

/// An empty file that outlasts the program, so that the browser still finds it.
fn temporary_page() -> io::Result<PathBuf> {
    let file = tempfile::Builder::new().prefix("mpi-sim-").suffix(".html").tempfile()?;
    let (_, path) = file.keep().map_err(|failure| failure.error)?;
    Ok(path)
}
