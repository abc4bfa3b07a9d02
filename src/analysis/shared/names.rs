//! The places, transitions and channels that a formula may name.

use super::model::Model;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::base::text::suggestion;
use crate::models::petri::{Node, PetriNet};
use crate::models::syntax::operators::number;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Place,
    Transition,
}

impl NodeKind {
    fn word(self) -> &'static str {
        match self {
            NodeKind::Place => "place",
            NodeKind::Transition => "transition",
        }
    }
}

/// A place that only counts the room of another has no name.
fn kind_of(net: &PetriNet, id: &str) -> Option<NodeKind> {
    match net.node_with(id)? {
        Node::Place(place) => (!net.places[place].is_room).then_some(NodeKind::Place),
        Node::Transition(_) => Some(NodeKind::Transition),
    }
}

/// The id of the node that has this id, or else this name.
pub fn node(net: &PetriNet, kind: NodeKind, text: &str, span: Span) -> Result<Symbol, Diagnostic> {
    let wanted = text
        .strip_prefix(['"', '“'])
        .and_then(|rest| rest.strip_suffix(['"', '”']))
        .unwrap_or(text);
    if let Some(id) = net.symbols.find(wanted).filter(|_| kind_of(net, wanted) == Some(kind)) {
        return Ok(id);
    }

    let of_kind = net.symbols.symbols().filter(|&id| kind_of(net, &net.symbols[id]) == Some(kind));
    let of_kind = Vec::from_iter(of_kind);
    let word = kind.word();
    match Vec::from_iter(of_kind.iter().filter(|&&id| net.name_of(id) == wanted))[..] {
        [&only] => Ok(only),
        [] => {
            let is_other = net.symbols.symbols().any(|id| net.name_of(id) == wanted);
            let help = if is_other || kind_of(net, wanted).is_some() {
                Some("`tokens` takes places, and `enabled` and `fired` take transitions".into())
            } else {
                suggestion(
                    wanted,
                    of_kind.iter().flat_map(|&id| [net.name_of(id), &net.symbols[id]]),
                )
            };
            Err(Diagnostic {
                help,
                ..Diagnostic::new(span, format!("the net has no {word} `{wanted}`"))
            })
        }
        _ => Err(Diagnostic::new(span, format!("several {word}s are called `{wanted}`"))
            .help("give the id of one; `mpi-sim net` lists them")),
    }
}

/// The global names of a calculus.
pub struct Globals<'a> {
    model: &'a Model,
    written: FxHashMap<&'a str, Symbol>,
}

impl<'a> Globals<'a> {
    pub fn of(model: &'a Model) -> Self {
        let goals = if model.petri_net().is_some() { Vec::new() } else { model.kind().goals("") };
        Globals { model, written: goals.into_iter().map(|goal| (goal.name, goal.symbol)).collect() }
    }

    pub fn find(&self, wanted: &str, span: Span) -> Result<Symbol, Diagnostic> {
        let program = self.model.kind().program();
        let made = || program.and_then(|program| program.value(wanted));
        if let Some(symbol) = self.written.get(wanted).copied().or_else(made) {
            return Ok(symbol);
        }
        // Which numbers a model has may depend on its constants. A process's name stands in for
        // one that it lacks, since no token has that either.
        if let Some(terms) = self.model.terms().filter(|terms| terms.written().has_numbers)
            && number(wanted).is_some()
        {
            return Ok(terms.module.definitions[terms.main].name.symbol);
        }

        let member = format!("{wanted}[");
        let help = if let Some(first) =
            self.written.keys().filter(|name| name.starts_with(&member)).min()
        {
            Some(format!("it is a family; name a member, such as `{first}`"))
        } else if matches!(wanted, "tau" | "τ") {
            Some("a formula cannot name a silent step; send on a global channel to show it".into())
        } else if self.model.terms().is_some_and(|terms| terms.written().binds(wanted)) {
            Some("it is bound in the model, and a formula sees only global names".into())
        } else {
            let mut names = Vec::from_iter(self.written.keys().copied());
            names.sort_unstable();
            suggestion(wanted, names)
        };
        let message = format!("{} has no global name `{wanted}`", self.model.name());
        Err(Diagnostic { help, ..Diagnostic::new(span, message) })
    }
}
