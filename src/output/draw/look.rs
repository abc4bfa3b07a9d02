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
    /// A low pill, with its detail and its label on one line.
    Chip,
    /// A still lower one, in small type.
    Note,
    /// A place and a transition of a Petri net. Their names stand beside them.
    Circle,
    Square,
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
    /// A token that a witness is about.
    Goal,
    /// An event that repeats for ever.
    Loop,
    /// An edge from a token to the one that it waits for.
    Waits,
    /// In lanes: the life of a token, its end at an event, and the line that they lie on.
    Strand,
    Foot,
    Lifeline,
    /// The line of a lane whose tokens are not drawn.
    Folded,
    /// What an actor is at.
    State,
    Cut,
    /// The ground of events that are concurrent.
    Shade,
    /// A silent transition.
    Silent,
    /// The arcs that test a place.
    Read,
    Inhibitor,
    Reset,
    /// An edge between events that a test puts in order.
    Before,
}

/// One of the fills that tell actors apart. The name is written beside it, so it need not do so
/// alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tint(usize);

impl Tint {
    const FILLS: [&str; 8] =
        ["#cfe6fa", "#fcdfb8", "#cdeedd", "#f8d3e3", "#f7f0b5", "#ded6f5", "#c9eef2", "#e6dccf"];
    /// The same hues, strong enough for a line on light paper or on dark.
    const INKS: [&str; 8] =
        ["#3d8fd1", "#dd8a1c", "#1fa17a", "#d4699f", "#b0a112", "#8a70d6", "#24a7b8", "#9a7b52"];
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

    pub(super) fn ink(self) -> &'static str {
        Tint::INKS[self.0]
    }
}

/// The colours and line of a [`Look`]. An edge has the colour of the outline.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub fill: &'static str,
    pub outline: &'static str,
    pub is_dashed: bool,
    /// The width of the outline, or of the edge.
    pub width: f32,
}

impl Paint {
    const USUAL_WIDTH: f32 = 1.2;

    fn solid(fill: &'static str, outline: &'static str) -> Paint {
        Paint { fill, outline, is_dashed: false, width: Paint::USUAL_WIDTH }
    }

    fn dashed(fill: &'static str, outline: &'static str) -> Paint {
        Paint { is_dashed: true, ..Paint::solid(fill, outline) }
    }

    fn wide(self, width: f32) -> Paint {
        Paint { width, ..self }
    }
}

impl Look {
    pub(super) const ALL: [Look; 29] = [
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
        Look::Goal,
        Look::Loop,
        Look::Waits,
        Look::Strand,
        Look::Foot,
        Look::Lifeline,
        Look::Folded,
        Look::State,
        Look::Cut,
        Look::Shade,
        Look::Silent,
        Look::Read,
        Look::Inhibitor,
        Look::Reset,
        Look::Before,
    ];

    /// The looks whose arrowheads have their own colour.
    pub(super) const WITH_OWN_ARROW: [Look; 4] =
        [Look::Event, Look::Private, Look::Loop, Look::Waits];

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
            Look::Goal => "goal",
            Look::Loop => "loop",
            Look::Waits => "waits",
            Look::Strand => "strand",
            Look::Foot => "foot",
            Look::Lifeline => "lifeline",
            Look::Folded => "folded",
            Look::State => "state",
            Look::Cut => "cut",
            Look::Shade => "shade",
            Look::Silent => "silent",
            Look::Read => "read",
            Look::Inhibitor => "inhibitor",
            Look::Reset => "reset",
            Look::Before => "before",
        }
    }

    /// Blue against orange, and dashes, carry the differences, so they hold for colour-blind
    /// readers.
    pub(super) fn paint(self) -> Paint {
        match self {
            Look::Plain | Look::Link | Look::Read | Look::Inhibitor | Look::Reset => {
                Paint::solid("#ffffff", "#7b8794")
            }
            Look::Silent => Paint::solid("#1f2933", "#1f2933"),
            Look::Initial => Paint::solid("#eef1f5", "#52606d"),
            Look::Left => Paint::solid("#fff8dc", "#a08a2c"),
            Look::Source => Paint::solid("#e3f5ee", "#00795a"),
            Look::Copy => Paint::dashed("#f3fbf8", "#00795a"),
            Look::Event => Paint::solid("#d6eafb", "#0b67a8"),
            Look::Private => Paint::solid("#fde4c3", "#b36200"),
            Look::Cutoff => Paint::dashed("#efe4f7", "#7a3fa0"),
            Look::Stuck => Paint::solid("#fbd9cc", "#c2410c").wide(2.4),
            Look::Finished => Paint::solid("#d5f1e5", "#00795a"),
            Look::Open | Look::Before => Paint::dashed("#ffffff", "#7b8794"),
            Look::Conflict => Paint::dashed("#ffffff", "#c2410c"),
            Look::Companion => Paint::dashed("#ffffff", "#7a3fa0"),
            Look::Goal => Paint::solid("#efe4f7", "#7a3fa0").wide(3.5),
            Look::Loop => Paint::solid("#efe4f7", "#7a3fa0").wide(2.4),
            Look::Waits => Paint::solid("#ffffff", "#c2410c").wide(2.0),
            Look::Strand => Paint::solid("#ffffff", "#7b8794").wide(3.0),
            Look::Foot => Paint::solid("#ffffff", "#7b8794").wide(9.0),
            Look::Lifeline => Paint::dashed("#ffffff", "#c9d1da").wide(1.0),
            Look::Folded => Paint::dashed("#ffffff", "#7b8794").wide(7.0),
            Look::State => Paint::solid("#ffffff", "#c9d1da").wide(1.0),
            Look::Cut => Paint::dashed("#ffffff", "#1f2933").wide(2.0),
            Look::Shade => Paint::solid("#eef1f5", "#eef1f5"),
        }
    }

    /// Whether an edge of this look is a remark that the layout ignores.
    pub(super) fn is_aside(self) -> bool {
        matches!(self, Look::Conflict | Look::Companion | Look::Waits)
    }

    /// Whether only lines have this look.
    pub(super) fn is_line(self) -> bool {
        self.is_aside()
            || matches!(self, Look::Strand | Look::Folded | Look::Cut | Look::Before)
            || matches!(self, Look::Read | Look::Inhibitor | Look::Reset)
    }

    pub(super) fn has_arrow(self) -> bool {
        !matches!(self, Look::Conflict | Look::Link | Look::Read | Look::Inhibitor)
    }
}
