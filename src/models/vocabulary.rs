//! What each kind of model calls things.

/// The words that reports use for one kind of model.
pub struct Vocabulary {
    /// The kind itself, after "is".
    pub kind: &'static str,
    /// What an event is named after.
    pub label: &'static str,
    /// What tokens are joined to in a link graph, unless it is private.
    pub link: &'static str,
    /// The label of a silent step, if there can be one.
    pub silent: Option<&'static str>,
    /// What a token is one of, as a heading.
    pub token: &'static str,
    /// The heading of a marking: at a cut of the page, in a dead state, and in a live one.
    pub marking_at_cut: &'static str,
    pub dead_marking: &'static str,
    pub live_marking: &'static str,
    /// Why a dead state that still has tokens is finished, and why if none of them waits.
    pub finished: &'static str,
    pub finished_idle: &'static str,
    /// The heading of the marking of such a state.
    pub idle_marking: &'static str,
    /// What `explore --reach` asks for, and the words before and after it when it is reached.
    pub goal: &'static str,
    pub goal_reached: [&'static str; 2],
    /// In a legend: a source, and a token that it lent.
    pub source: &'static str,
    pub lent: &'static str,
}

pub const PI: Vocabulary = Vocabulary {
    kind: "a π-calculus model",
    label: "channel",
    link: "global channel",
    silent: Some("τ"),
    token: "Molecule",
    marking_at_cut: "Solution at this cut",
    dead_marking: "Still waiting:",
    live_marking: "In the solution:",
    finished: "only replicated inputs are left",
    finished_idle: "what is left waits for nothing",
    idle_marking: "Left:",
    goal: "global channel",
    goal_reached: ["a send on ", " is offered"],
    source: "replicated: ω copies",
    lent: "from one of those copies",
};

pub const EPSILON: Vocabulary = Vocabulary {
    kind: "a πε model",
    source: "a binding, never used up",
    lent: "one reading of it",
    ..PI
};

pub const SPAWN: Vocabulary = Vocabulary { kind: "a model in the spawn calculus", ..PI };

pub const PETRI: Vocabulary = Vocabulary {
    kind: "a plain Petri net",
    label: "transition",
    link: "transition",
    silent: None,
    token: "Place",
    marking_at_cut: "Marking",
    dead_marking: "Marked places:",
    live_marking: "Marked places:",
    finished: "this is a final marking",
    finished_idle: "this is a final marking",
    idle_marking: "Marked places:",
    goal: "place",
    goal_reached: ["", " is marked"],
    ..PI
};
