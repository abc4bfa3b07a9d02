//! The shapes and colours of pictures, which all formats share.

/// The outline of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Oval,
    Box,
    /// A box with round corners.
    Pill,
    /// A small disc with no label.
    Dot,
}

/// What a node or an edge stands for, which decides its look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Plain,
    /// A condition of the first cut, a marked place, the first state.
    Initial,
    /// A condition that is left at the end.
    Left,
    /// ω copies. It has a double outline.
    Source,
    /// A token that a source lent.
    Copy,
    Event,
    /// An event on a private channel, or a silent one.
    Private,
    Cutoff,
    Stuck,
    Finished,
    /// Something that was not followed further.
    Open,
    /// An edge between events in conflict. It has no arrow.
    Conflict,
    /// An edge from a cut-off to its companion.
    Companion,
    /// An edge with no arrow.
    Link,
}

/// One of the fills that tell actors apart. The name is written beside it, so it need not do so
/// alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tint(usize);

impl Tint {
    const FILLS: [&str; 8] =
        ["#cfe6fa", "#fcdfb8", "#cdeedd", "#f8d3e3", "#f7f0b5", "#ded6f5", "#c9eef2", "#e6dccf"];
    pub const COUNT: usize = Tint::FILLS.len();

    /// The first two are the colours of events too, so they are given out last.
    const LIKE_EVENTS: usize = 2;

    /// They come round again after the last.
    pub fn nth(number: usize) -> Tint {
        Tint((number + Tint::LIKE_EVENTS) % Tint::COUNT)
    }

    pub fn number(self) -> usize {
        self.0
    }

    /// Its class in SVG.
    pub fn class(self) -> String {
        format!("tint{}", self.0)
    }

    pub(super) fn fill(self) -> &'static str {
        Tint::FILLS[self.0]
    }
}

/// The colours and line of a [`Look`]. An edge has the colour of the outline.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub fill: &'static str,
    pub outline: &'static str,
    pub is_dashed: bool,
}

impl Paint {
    fn solid(fill: &'static str, outline: &'static str) -> Paint {
        Paint { fill, outline, is_dashed: false }
    }

    fn dashed(fill: &'static str, outline: &'static str) -> Paint {
        Paint { fill, outline, is_dashed: true }
    }
}

impl Look {
    pub(super) const ALL: [Look; 14] = [
        Look::Plain,
        Look::Initial,
        Look::Left,
        Look::Source,
        Look::Copy,
        Look::Event,
        Look::Private,
        Look::Cutoff,
        Look::Stuck,
        Look::Finished,
        Look::Open,
        Look::Conflict,
        Look::Companion,
        Look::Link,
    ];

    /// Its class in SVG.
    pub fn class(self) -> &'static str {
        match self {
            Look::Plain => "plain",
            Look::Initial => "initial",
            Look::Left => "left",
            Look::Source => "source",
            Look::Copy => "copy",
            Look::Event => "event",
            Look::Private => "private",
            Look::Cutoff => "cutoff",
            Look::Stuck => "stuck",
            Look::Finished => "finished",
            Look::Open => "open",
            Look::Conflict => "conflict",
            Look::Companion => "companion",
            Look::Link => "link",
        }
    }

    /// Blue against orange, and dashes, carry the differences, so they hold for colour-blind
    /// readers.
    pub(super) fn paint(self) -> Paint {
        match self {
            Look::Plain | Look::Link => Paint::solid("#ffffff", "#7b8794"),
            Look::Initial => Paint::solid("#eef1f5", "#52606d"),
            Look::Left => Paint::solid("#fff8dc", "#a08a2c"),
            Look::Source => Paint::solid("#e3f5ee", "#00795a"),
            Look::Copy => Paint::dashed("#f3fbf8", "#00795a"),
            Look::Event => Paint::solid("#d6eafb", "#0b67a8"),
            Look::Private => Paint::solid("#fde4c3", "#b36200"),
            Look::Cutoff => Paint::dashed("#efe4f7", "#7a3fa0"),
            Look::Stuck => Paint::solid("#fbd9cc", "#c2410c"),
            Look::Finished => Paint::solid("#d5f1e5", "#00795a"),
            Look::Open => Paint::dashed("#ffffff", "#7b8794"),
            Look::Conflict => Paint::dashed("#ffffff", "#c2410c"),
            Look::Companion => Paint::dashed("#ffffff", "#7a3fa0"),
        }
    }

    /// Whether an edge of this look is a remark that the layout ignores.
    pub(super) fn is_aside(self) -> bool {
        matches!(self, Look::Conflict | Look::Companion)
    }

    pub(super) fn has_arrow(self) -> bool {
        !matches!(self, Look::Conflict | Look::Link)
    }
}
