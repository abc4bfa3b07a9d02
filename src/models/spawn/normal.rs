//! The basic normal form of a finite basic term (definition 6), and the structural normal form of a full one
//! (definition 9).

use super::Spawn;
use super::net::TERMINATED;
use super::show::{restricted, sequence, substitution};
use super::syntax::{Form, Node};
use crate::base::deep;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Numbered, OrderedMap, Symbol};
use crate::base::text::joined;
use crate::models::syntax::ast::Ident;
use crate::semantics::lts::flat::FlatCalculus;
use crate::semantics::lts::{Agent, Kind, System};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The basic normal form spells out every interleaving, so it grows exponentially.
const MAX_LENGTH: usize = 10_000_000;

impl Spawn {
    pub fn is_basic(&self) -> bool {
        self.mains[0].1
    }

    /// Whether the main term can come to a definition that calls itself.
    pub fn is_recursive(&self) -> bool {
        let mut graph = petgraph::Graph::<(), ()>::new();
        let mut reached = Numbered::from_iter([self.mains[0].0]);
        for caller in 0.. {
            let Some(definition) = reached.get_index(caller).map(|&index| &self.definitions[index])
            else {
                break;
            };
            definition.body.walk(&mut |node| {
                if let Form::Call(name, ..) = &node.form {
                    graph.extend_with_edges([(
                        caller as u32,
                        reached.insert_full(definition.callees[&name.symbol]).0 as u32,
                    )]);
                }
            });
        }
        petgraph::algo::toposort(&graph, None).is_err()
    }

    /// The term must be basic and not recursive. Summands are sorted and stand once, so bisimilar terms get one text.
    pub fn basic_normal_form(&self, budget: &Budget) -> Result<String, Limit> {
        let start =
            FlatCalculus(self).agent(&self.start(0, &mut Fresh::after(Name::LAST_VARIABLE)));
        let mut expander = Expander {
            system: System::new(Box::new(FlatCalculus(self)), u64::MAX, budget),
            known: FxHashMap::default(),
        };
        Ok(expander.form(&start, false)?.0.to_string())
    }

    /// The main term with its restrictions at the front and its substitutions at the end.
    pub fn structural_normal_form(&self) -> String {
        self.structural(&self.definitions[self.mains[0].0].body, Pending::default())
    }

    /// A file whose main term is `term`, with the definitions in structural normal form.
    pub fn with_definitions(&self, term: &str) -> String {
        let definition = |each: &super::Definition| {
            let params = joined(
                each.params[..each.written_params].iter().map(|&param| &self.symbols[param]),
                ", ",
            );
            let params = if params.is_empty() { params } else { format!("({params})") };
            format!(
                "def {}{params} = {}\n",
                &self.symbols[each.name],
                self.structural(&each.body, Pending::default())
            )
        };
        match &self.definitions[..self.mains[0].0] {
            [] => term.into(),
            definitions => {
                format!("{}main {term}", String::from_iter(definitions.iter().map(definition)))
            }
        }
    }

    fn structural(&self, node: &Node, pending: Pending) -> String {
        let mut normal = Normal {
            net: self,
            scope: Vec::new(),
            parts: Vec::new(),
            used: Numbered::default(),
            pending,
        };
        normal.term(node);
        let Normal { mut scope, mut parts, used, mut pending, .. } = normal;
        // Law 33: a substitution for a restricted variable ends with its scope.
        let is_local = |name: &Symbol| scope.contains(name);
        let spent: Vec<_> = pending
            .extract_if(.., |variable, _| is_local(variable))
            .map(|(variable, _)| variable)
            .collect();
        scope.retain(|name| {
            !spent.contains(name)
                || used.contains(name)
                || pending.values().any(|value| value == name)
        });
        let mut pairs: Vec<_> = pending
            .iter()
            .map(|(&variable, &value)| (&self.symbols[variable], &self.symbols[value]))
            .collect();
        pairs.sort_unstable();
        parts.extend((!pairs.is_empty()).then(|| substitution(pairs.into_iter())));
        restricted(
            BTreeSet::from_iter(scope.into_iter().map(|name| &self.symbols[name])),
            sequence(parts),
        )
    }
}

struct Expander<'a> {
    system: System<'a>,
    /// By state, and by whether it is inside the spawn: the text, and whether that is a sum of several.
    known: FxHashMap<(u32, bool), (Rc<str>, bool)>,
}

impl Expander<'_> {
    fn form(&mut self, agent: &Agent, is_inside: bool) -> Result<(Rc<str>, bool), Limit> {
        if let Some(known) = self.known.get(&(agent.state, is_inside)) {
            return Ok(known.clone());
        }
        let steps = self.system.steps(agent)?;
        let is_mark =
            |kind: &Kind| matches!(kind, Kind::Written(text) if text.starts_with(TERMINATED));
        let form = if !is_inside && steps.iter().any(|step| is_mark(&step.action.kind)) {
            (format!("spawn({})", self.form(agent, true)?.0).into(), false)
        } else {
            let (mut summands, mut length) = (BTreeSet::new(), 0);
            for step in steps.iter().filter(|step| !is_mark(&step.action.kind)) {
                let (rest, is_sum) = deep(|| self.form(&step.target, is_inside))?;
                let action = if step.action.kind == Kind::Silent {
                    "tau".into()
                } else {
                    step.action.text(&|name| self.system.spell(name), |_| false)
                };
                summands.insert(if is_sum {
                    format!("{action}; ({rest})")
                } else {
                    format!("{action}; {rest}")
                });
                length += rest.len();
                if length > MAX_LENGTH {
                    return Err(Limit::Length(MAX_LENGTH as u64));
                }
            }
            (
                if summands.is_empty() { "0".into() } else { joined(&summands, " + ").into() },
                summands.len() > 1,
            )
        };
        Ok(self.known.entry((agent.state, is_inside)).or_insert(form).clone())
    }
}

/// The substitution that is being pushed to the right.
type Pending = OrderedMap<Symbol, Symbol>;

struct Normal<'a> {
    net: &'a Spawn,
    scope: Vec<Symbol>,
    parts: Vec<String>,
    /// The names that may stand in the parts.
    used: Numbered<Symbol>,
    pending: Pending,
}

impl<'a> Normal<'a> {
    fn value(&self, name: Symbol) -> Symbol {
        self.pending.get(&name).copied().unwrap_or(name)
    }

    fn name(&mut self, name: &Ident) -> &'a str {
        self.used.insert(self.value(name.symbol));
        &self.net.symbols[self.value(name.symbol)]
    }

    /// A part in a normal form of its own, which starts with the pending substitution.
    fn inner(&mut self, node: &Node) -> String {
        let text = self.net.structural(node, self.pending.clone());
        self.used.extend(
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter_map(|word| self.net.symbols.find(word)),
        );
        text
    }

    fn term(&mut self, node: &Node) {
        let part = match &node.form {
            Form::One | Form::Sequence => {
                return node.children.iter().for_each(|child| self.term(child));
            }
            Form::Scope(names) => {
                self.scope.extend(names.iter().map(|name| name.symbol));
                return self.term(&node.children[0]);
            }
            Form::Substitution(pairs) => {
                let composed: Vec<_> = pairs
                    .iter()
                    .map(|(variable, value)| (variable.symbol, self.value(value.symbol)))
                    .collect();
                self.pending.extend(composed);
                return self.pending.retain(|variable, value| variable != value);
            }
            Form::Zero => "0".into(),
            Form::Tau => "tau".into(),
            Form::Send(channel, name) => {
                format!(
                    "{}!{}",
                    self.name(channel),
                    name.as_ref().map_or("", |name| self.name(name))
                )
            }
            Form::Receive(channel, name) => {
                format!(
                    "{}?{}",
                    self.name(channel),
                    name.as_ref().map_or("", |name| self.name(name))
                )
            }
            Form::Match(left, right) => format!("[{}={}]", self.name(left), self.name(right)),
            Form::Call(name, args, _) if args.is_empty() => self.net.symbols[name.symbol].into(),
            Form::Call(name, args, _) => {
                format!(
                    "{}({})",
                    &self.net.symbols[name.symbol],
                    joined(args.iter().map(|arg| self.name(arg)), ", ")
                )
            }
            Form::Spawn => format!("spawn({})", self.inner(&node.children[0])),
            Form::Sum => {
                // Law 40: the substitution goes into the summands, and each hands it on by itself.
                let summands = joined(node.children.iter().map(|child| self.inner(child)), " + ");
                self.pending.clear();
                format!("({summands})")
            }
        };
        self.parts.push(part);
    }
}
