//! Formulas that are sound, but are unlikely to say what was meant.

use crate::analysis::shared::meaning::Meaning;
use crate::analysis::shared::model::Model;
use crate::base::collections::OrderedMap;
use crate::base::diagnostic::{Diagnostic, Error};
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::source::{Source, Span};
use crate::base::text::counted;
use crate::models::any::with_net;
use crate::models::syntax::formula::ast::{Expression, Function, Infix, Kind, Prefix, Property};
use crate::semantics::describe::{Describe, Prospect};
use crate::semantics::logic::shape::{CtlNode, Shape};
use crate::semantics::logic::steps::Pattern;
use crate::semantics::net::Direction;
use rustc_hash::FxHashSet;

/// A name that a formula takes for a channel, and that the model is not seen to use as one. Only a
/// search can tell whether it has members.
pub struct PossibleFamily {
    pub name: Symbol,
    pub refusal: Error,
}

/// What the model's text says that it may ever do.
#[derive(Default)]
struct Outlook {
    /// For each channel that is used by name, how many names are sent on it.
    arities: OrderedMap<Name, Vec<usize>>,
    /// The same for channels that are received.
    other_arities: FxHashSet<usize>,
    is_open: bool,
}

fn outlook<N: Describe>(net: &N) -> Outlook {
    let mut outlook = Outlook::default();
    for token in net.initial(&mut Fresh::default()).unwrap_or_default() {
        net.prospects(&token, &mut |prospect| match prospect {
            Prospect::Offers(wait) => {
                let arities = outlook.arities.entry(wait.channel).or_default();
                if wait.direction == Direction::Send && !arities.contains(&wait.arity) {
                    arities.push(wait.arity);
                }
            }
            Prospect::OffersOnReceived { direction: Direction::Send, arity } => {
                outlook.other_arities.insert(arity);
            }
            other => outlook.is_open |= other == Prospect::Anything,
        });
    }
    outlook
}

impl Outlook {
    /// How many names are sent on the pattern's channel, if that is never as many as it has.
    fn other_arity(&self, pattern: &Pattern) -> Option<usize> {
        let wanted = pattern.sent.as_ref()?.len();
        let arities = self.arities.get(&Name::global(pattern.channel))?;
        let may_match =
            self.is_open || arities.contains(&wanted) || self.other_arities.contains(&wanted);
        arities.first().copied().filter(|_| !may_match)
    }
}

pub struct Critic<'a> {
    model: &'a Model,
    /// Worked out when first needed.
    outlook: Option<Outlook>,
    pub families: Vec<PossibleFamily>,
    mentioned: FxHashSet<Symbol>,
}

impl<'a> Critic<'a> {
    pub fn new(model: &'a Model) -> Self {
        Critic { model, outlook: None, families: Vec::new(), mentioned: FxHashSet::default() }
    }

    /// `patterns` are the formula's mentions of channels.
    pub fn slips(
        &mut self,
        source: &Source,
        property: &Property,
        meaning: &Meaning,
        patterns: &[(Span, Pattern)],
    ) -> Vec<Diagnostic> {
        let mut slips = Vec::from_iter(outside_prefix(&property.formula, source));
        if let Meaning::Formula(Shape::Branching(ctl)) = meaning
            && matches!(ctl.nodes.raw[..], [CtlNode::Now(_)])
        {
            let slip =
                Diagnostic::new(property.formula.span, "this speaks of the first state only");
            slips.push(slip.help("put `always` before it for every state, or `possibly` for some"));
        }

        for (span, pattern) in patterns {
            let outlook =
                self.outlook.get_or_insert_with(|| with_net!(self.model.any_net(), outlook()));
            if let Some(arity) = outlook.other_arity(pattern) {
                let message =
                    format!("this never matches: the model sends {} there", counted(arity, "name"));
                slips.push(Diagnostic::new(*span, message).help("`_` stands for any one name"));
            }
            let name = pattern.channel;
            let is_member = source.text()[span.range()].ends_with(']');
            if !is_member
                && !outlook.arities.contains_key(&Name::global(name))
                && self.mentioned.insert(name)
            {
                let error =
                    Diagnostic::new(*span, "this is a family of channels, and no channel itself");
                let help = "name its members, as in `sends(c[1], c[2])` or `forall i in 1..N. sends(c[i])`";
                self.families.push(PossibleFamily {
                    name,
                    refusal: Error::at(source, vec![error.help(help)]),
                });
            }
        }
        slips
    }
}

/// In `always p | q`, the prefix does not reach `q`.
fn outside_prefix(whole: &Expression, source: &Source) -> Option<Diagnostic> {
    let parts = match &whole.kind {
        Kind::All(parts) | Kind::Any(parts) => &parts[..],
        Kind::Infix(Infix::Implies, parts) => &parts[..],
        _ => return None,
    };
    let is_bracketed = |part: &Expression| source.text()[part.span.range()].starts_with('(');
    let is_bare_prefix = |part: &Expression| {
        matches!(part.kind, Kind::Prefix(..)) && is_temporal(part) && !is_bracketed(part)
    };
    let mut rest = parts.iter().skip_while(|part| !is_bare_prefix(part));
    let Some(outside) = rest.find(|part| !is_temporal(part)) else {
        return parts.iter().find_map(|part| outside_prefix(part, source));
    };
    let slip = Diagnostic::new(outside.span, "this part speaks of the first state only");
    Some(slip.help("a prefix binds as tightly as `!`; to take this in, write `always (p | q)`"))
}

fn is_temporal(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Prefix(Prefix::Not, inner) => is_temporal(inner),
        Kind::Prefix(..) | Kind::Infix(Infix::Until | Infix::Unless, _) => true,
        Kind::Call(function, _) => matches!(function, Function::Fair | Function::StronglyFair),
        Kind::Infix(Infix::Implies, parts) => parts.iter().any(is_temporal),
        Kind::All(parts) | Kind::Any(parts) => parts.iter().any(is_temporal),
        Kind::Ranged(ranged) => is_temporal(&ranged.body),
        Kind::Word(_) | Kind::Member(_) | Kind::Arithmetic(..) | Kind::Comparison(..) => false,
    }
}
