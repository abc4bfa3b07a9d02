//! The forms that an answer can be written in.

/// A format. Each answer has text and JSON, and those of the others that suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people.
    Text,
    /// For programs. That of a run is a trace, which can be replayed.
    Json,
    /// A picture in Graphviz's language.
    Dot,
    /// A picture, laid out.
    Svg,
    /// The viewer: a page that needs nothing else.
    Html,
    /// A state graph in Aldebaran's format.
    Aut,
    /// A P/T net, or an occurrence net, as PNML.
    Pnml,
    /// A P/T net in PEP's low-level format.
    LlNet,
}

/// Which picture of a run or a prefix is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Diagram {
    /// The occurrence net.
    Net,
    /// Its events alone.
    Hasse,
    /// The molecules of a run and their channels, after this many events or at the end.
    Links(Option<usize>),
}

/// How much of a long listing a text has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Only its start.
    Brief,
    /// All the events of a run, and the start of any other listing.
    #[default]
    Usual,
    /// All of it.
    Full,
}

/// The tool that will read a `.aut` file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AutReader {
    /// The silent label is `tau`.
    #[default]
    Mcrl2,
    /// The silent label is `i`, and labels are ASCII.
    Cadp,
}

/// The choices within a format.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    pub(crate) diagram: Option<Diagram>,
    pub(crate) detail: Detail,
    pub(crate) aut_reader: AutReader,
}

impl WriteOptions {
    /// Draws this picture in DOT and SVG, in place of the one that suits the answer best.
    #[must_use]
    pub fn diagram(self, diagram: Diagram) -> Self {
        WriteOptions { diagram: Some(diagram), ..self }
    }

    /// How much of a long listing the text has.
    #[must_use]
    pub fn detail(self, detail: Detail) -> Self {
        WriteOptions { detail, ..self }
    }

    /// Writes `.aut` for this tool.
    #[must_use]
    pub fn aut_reader(self, aut_reader: AutReader) -> Self {
        WriteOptions { aut_reader, ..self }
    }
}
