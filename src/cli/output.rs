//! Where reports go, and in which format.

use super::{Console, files};
use crate::analysis::Loaded;
use crate::analysis::view::run::Story;
use crate::base::diagnostic::Error;
use crate::base::text::{joined, listed, printable};
use crate::output::draw::{dot, svg};
use crate::output::run::RunReport;
use crate::output::views::View;
use crate::output::{Report, aut};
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
    Html,
    Aut,
    Pnml,
    #[value(name = "ll_net")]
    LlNet,
    #[value(hide = true)]
    Pi,
    #[value(hide = true)]
    Spawn,
}

impl Format {
    pub const WORDS: &[Format] = &[Format::Text, Format::Json];
    pub const RUN: &[Format] =
        &[Format::Text, Format::Json, Format::Dot, Format::Svg, Format::Html, Format::Pnml];

    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Format::Text),
            "gv" => Some(Format::Dot),
            "htm" => Some(Format::Html),
            ending => Format::from_str(ending, false).ok(),
        }
    }

    fn check(self, what: &str, formats: &[Format]) -> Result<(), Error> {
        let help = || {
            format!("its formats are {}", joined(formats.iter().map(|format| format.name()), ", "))
        };
        if formats.contains(&self) {
            Ok(())
        } else {
            Err(Error::plain(format!("{what} has no {} form", self.name())).help(help()))
        }
    }
}

pub fn check_file(
    path: &Path,
    what: &str,
    formats: &[Format],
    inputs: &[PathBuf],
) -> Result<(), Error> {
    let endings = || {
        joined(
            formats.iter().map(|format| format!(".{}", format.name().replace("text", "txt"))),
            ", ",
        )
    };
    let format = Format::of(path).ok_or_else(|| {
        files::cannot_write(path, "its ending names no format")
            .help(format!("use one of {}", endings()))
    })?;
    format.check(what, formats).and_then(|()| files::check(path, inputs))
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Engine {
    Builtin,
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ViewName {
    Net,
    Hasse,
    Links,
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
    format: Option<Format>,
    /// Write a file, in the format that its ending names; may be repeated
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    files: Vec<PathBuf>,
    /// Open the page in a browser; with no `-o PAGE.html`, a temporary one
    #[arg(long)]
    open: bool,
    /// Which picture of a run: the occurrence net, its events alone, or molecules and their channels
    #[arg(long)]
    view: Option<ViewName>,
    /// With `--view links`: draw the solution after this many events [default: all]
    #[arg(long, value_name = "N", requires = "view")]
    at: Option<usize>,
    /// What lays out an SVG picture: our own layout, or Graphviz
    #[arg(long, default_value = "builtin")]
    engine: Engine,
    /// The tool that will read .aut: its silent label is `tau` for mCRL2, and `i` for CADP, which also needs ASCII
    #[arg(long, value_name = "TOOL", default_value = "mcrl2")]
    aut_for: ReaderName,
}

impl Output {
    /// Refuses, before any work is done, what could not be written after it.
    pub fn check(&self, what: &str, formats: &[Format], inputs: &[PathBuf]) -> Result<(), Error> {
        if self.at.is_some() && self.view != Some(ViewName::Links) {
            return Err(Error::plain(
                "--at chooses the cut of `--view links`, and of no other view",
            ));
        }
        self.format
            .into_iter()
            .chain(self.open.then_some(Format::Html))
            .try_for_each(|format| format.check(what, formats))?;
        self.files.iter().try_for_each(|path| check_file(path, what, formats, inputs))
    }

    pub fn refuse_links(&self, what: &str) -> Result<(), Error> {
        if self.view == Some(ViewName::Links) {
            Err(Error::plain(format!("{what} has no one cut to draw the links of"))
                .help("its page shows them at any cut"))
        } else {
            Ok(())
        }
    }

    /// Whether one of these formats will be written.
    pub fn wants(&self, formats: &[Format]) -> bool {
        let written = self
            .files
            .iter()
            .filter_map(|path| Format::of(path))
            .chain(self.format)
            .chain(self.open.then_some(Format::Html));
        written.into_iter().any(|format| formats.contains(&format))
    }

    /// Whether standard output gets text or JSON, which say all that the report knows.
    pub fn prints_words(&self) -> bool {
        self.format.is_none_or(|format| Format::WORDS.contains(&format))
    }

    /// Writes the files, and standard output. That comes last, so that a closed pipe costs no file.
    pub fn emit(&self, report: &dyn Report, console: &mut Console) -> Result<(), Error> {
        if self.view.is_some() && !(report.has_views() && self.wants(&[Format::Dot, Format::Svg])) {
            console
                .say("note: --view changes only the SVG and DOT pictures of runs and unfoldings");
        }
        self.warn_of_labels(report, console);
        self.files.iter().try_for_each(|path| self.save(path, report, console))?;
        match self.format {
            Some(format) => {
                let engine = self.engine_for(format, console);
                console.print(|out| self.render(report, format, engine, out))?;
            }
            None => console.print(|out| {
                report
                    .text(out, report.is_brief_by_default() || !self.files.is_empty() || self.open)
            })?,
        }
        if self.open { self.open_page(report, console) } else { Ok(()) }
    }

    fn aut_reader(&self) -> aut::Reader {
        match self.aut_for {
            ReaderName::Mcrl2 => aut::Reader::Mcrl2,
            ReaderName::Cadp => aut::Reader::Cadp,
        }
    }

    fn warn_of_labels(&self, report: &dyn Report, console: &mut Console) {
        const SHOWN: usize = 5;
        let Some(automaton) = report.automaton().filter(|_| self.wants(&[Format::Aut])) else {
            return;
        };
        let respelled = automaton.respelled(self.aut_reader());
        if !respelled.is_empty() {
            let changes = listed(
                respelled.iter().map(|(label, written)| format!("`{label}` as `{written}`")),
                SHOWN,
            );
            console.say(&printable(&format!(
                "warning: so that it is not misread, the .aut graph writes {changes}"
            )));
        }
    }

    /// Writes one file, whose path has been checked.
    pub fn save(
        &self,
        path: &Path,
        report: &dyn Report,
        console: &mut Console,
    ) -> Result<(), Error> {
        let format = Format::of(path).unwrap_or(Format::Text);
        let engine = self.engine_for(format, console);
        files::write_whole(path, |out| self.render(report, format, engine, out))?;
        console.say(&printable(&format!("wrote {}", path.display())));
        Ok(())
    }

    fn open_page(&self, report: &dyn Report, console: &mut Console) -> Result<(), Error> {
        let path = match self.files.iter().find(|path| Format::of(path) == Some(Format::Html)) {
            Some(path) => path.clone(),
            None => {
                let kept = tempfile::Builder::new()
                    .prefix("mpi-sim-")
                    .suffix(".html")
                    .tempfile()
                    .and_then(|file| file.keep().map_err(|failure| failure.error));
                let (_, path) =
                    kept.map_err(|cause| files::cannot_write(&std::env::temp_dir(), cause))?;
                self.save(&path, report, console).map(|()| path)?
            }
        };
        if open::that(&path).is_err() {
            console.say(&printable(&format!(
                "warning: no browser could be started; open {} yourself",
                path.display()
            )));
        }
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

    fn render(
        &self,
        report: &dyn Report,
        format: Format,
        engine: Engine,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let pictures = || {
            report.pictures(match self.view {
                None => report.default_view(),
                Some(ViewName::Net) => View::Net,
                Some(ViewName::Hasse) => View::Hasse,
                Some(ViewName::Links) => View::Links(self.at),
            })
        };
        match format {
            Format::Text | Format::Pi | Format::Spawn => report.text(out, false),
            Format::Json => report.json(out),
            Format::Html => report.page(out),
            Format::Aut => {
                report.automaton().ok_or(io::ErrorKind::Unsupported)?.write(self.aut_reader(), out)
            }
            Format::Pnml => report.pnml(out),
            Format::LlNet => report.ll_net(out),
            Format::Dot => out.write_all(dot::write(&pictures()).as_bytes()),
            Format::Svg if engine == Engine::Builtin => {
                out.write_all(svg::write(&pictures()).as_bytes())
            }
            Format::Svg => out.write_all(&graphviz_rust::exec_dot(
                dot::write(&pictures()),
                vec![graphviz_rust::cmd::Format::Svg.into()],
            )?),
        }
    }
}

#[derive(clap::Args)]
pub struct Witness {
    /// Save the witness as a run, in the format that the ending names; may be repeated
    #[arg(long = "witness", value_name = "PATH", help_heading = "Output")]
    witnesses: Vec<PathBuf>,
}

impl Witness {
    pub fn is_wanted(&self) -> bool {
        !self.witnesses.is_empty()
    }

    pub fn check(&self, output: &Output, inputs: &[PathBuf]) -> Result<(), Error> {
        if let Some(path) = self
            .witnesses
            .iter()
            .find(|path| output.files.iter().any(|other| files::is_same(path, other)))
        {
            return Err(files::cannot_write(path, "both -o and --witness name it"));
        }

        self.witnesses.iter().try_for_each(|path| check_file(path, "a run", Format::RUN, inputs))
    }

    pub fn emit(
        &self,
        model: &Loaded,
        story: Option<&Story>,
        output: &Output,
        console: &mut Console,
    ) -> Result<(), Error> {
        for path in &self.witnesses {
            match story {
                Some(story) => output.save(path, &RunReport { model, story }, console)?,
                None => console.say(&printable(&format!(
                    "note: no state of the kind sought was found, so {} was not written",
                    path.display()
                ))),
            }
        }
        Ok(())
    }
}
