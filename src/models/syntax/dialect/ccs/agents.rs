//! The grammar of CCS agents.
//!
//! An agent with parameters is read once for each list of actions that it is called with.

use crate::base::collections::OrderedMap;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IndexVec, id_type};
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::models::syntax::ast::Ident;
use crate::models::syntax::bars::is_barred;
use crate::models::syntax::cursor::{Brackets, Cursor, Parsed, ROUND, SQUARE};
use crate::models::syntax::dialect::common::{channel_name, process_name};
use crate::models::syntax::words::is_process_name;
use rustc_hash::FxHashMap;

const CURLY: Brackets = Brackets { open: '{', close: '}' };

id_type! {
    pub struct AgentId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Act {
    Tau,
    Input(Symbol),
    Output(Symbol),
}

impl Act {
    fn name(self) -> Option<Symbol> {
        match self {
            Act::Tau => None,
            Act::Input(name) | Act::Output(name) => Some(name),
        }
    }
}

/// `new/old`
#[derive(Clone, Copy)]
pub struct Relabel {
    pub new: Symbol,
    pub old: Symbol,
}

pub enum Agent {
    Nil,
    Prefix(Act, AgentId),
    Sum(Vec<AgentId>),
    Par(Vec<AgentId>),
    Restrict(AgentId, Vec<Symbol>),
    Relabel(AgentId, Vec<Relabel>),
    Call(Ident),
}

#[derive(Default)]
pub struct Reader {
    pub agents: IndexVec<AgentId, (Agent, Span)>,
    pub sets: FxHashMap<Symbol, Vec<Symbol>>,
    pub relabellings: FxHashMap<Symbol, Vec<Relabel>>,
    /// The name of each agent with its actions, and where that is first called.
    pub instances: OrderedMap<(Symbol, Vec<Act>), Ident>,
    /// What the parameters of the agent at hand stand for.
    pub actuals: FxHashMap<Symbol, Act>,
    /// In the files of the Workbench of the New Century, which say `proc`, `t` is silent.
    pub is_t_silent: bool,
}

fn unsupported<T>(span: Span, what: &str) -> Parsed<T> {
    Err(Diagnostic::new(span, format!("{what}, which mpi-sim does not model")).into())
}

impl Reader {
    fn add(&mut self, cursor: &Cursor, agent: Agent, start: Span) -> AgentId {
        self.agents.push((agent, cursor.since(start)))
    }

    pub fn agent(&mut self, cursor: &mut Cursor) -> Parsed<AgentId> {
        let start = cursor.span();
        let summands = cursor.separated('+', |cursor| self.parallel(cursor))?;
        Ok(if let [only] = summands[..] {
            only
        } else {
            self.add(cursor, Agent::Sum(summands), start)
        })
    }

    fn parallel(&mut self, cursor: &mut Cursor) -> Parsed<AgentId> {
        let start = cursor.span();
        let parts = cursor.separated('|', |cursor| self.prefixed(cursor))?;
        Ok(if let [only] = parts[..] { only } else { self.add(cursor, Agent::Par(parts), start) })
    }

    fn prefixed(&mut self, cursor: &mut Cursor) -> Parsed<AgentId> {
        let start = cursor.span();
        let is_action = |word: &str| {
            word.starts_with(char::is_lowercase) && (word != "nil" || cursor.sign_at(1, '.'))
        };
        if !cursor.sign_at(0, '\'') && !cursor.word_at(0).is_some_and(is_action) {
            return cursor.nested(|cursor| self.restricted(cursor));
        }
        let action = self.action(cursor)?;
        cursor
            .expect('.')
            .map_err(|error| error.help("an action needs an agent after it, as in `a.0`"))?;
        let next = cursor.nested(|cursor| self.prefixed(cursor))?;
        Ok(self.add(cursor, Agent::Prefix(action, next), start))
    }

    fn restricted(&mut self, cursor: &mut Cursor) -> Parsed<AgentId> {
        let start = cursor.span();
        let mut agent = self.simple(cursor)?;
        loop {
            let outer = if cursor.eat('\\') {
                Agent::Restrict(agent, self.set(cursor)?)
            } else if cursor.sign_at(0, '[') {
                Agent::Relabel(agent, self.relabelling(cursor)?)
            } else {
                return Ok(agent);
            };
            agent = self.add(cursor, outer, start);
        }
    }

    fn simple(&mut self, cursor: &mut Cursor) -> Parsed<AgentId> {
        let start = cursor.span();
        let is_delay = cursor.word_at(0).is_some_and(|word| word.parse::<u64>().is_ok())
            && cursor.sign_at(1, '.');
        let agent = if cursor.sign_at(0, '(') {
            return cursor.bracketed(|cursor| self.agent(cursor));
        } else if is_delay || cursor.sign_at(0, '$') {
            return unsupported(start, "this is a delay of timed CCS");
        } else if cursor.sign_at(0, '@') {
            return unsupported(start, "this is the divergent agent");
        } else if cursor.eat_word("0") || cursor.eat_word("nil") {
            Agent::Nil
        } else if cursor.word_at(0).is_some_and(is_process_name) {
            Agent::Call(self.callee(cursor)?)
        } else {
            return Err(cursor.expected("an agent").into());
        };
        Ok(self.add(cursor, agent, start))
    }

    fn callee(&mut self, cursor: &mut Cursor) -> Parsed<Ident> {
        let name = process_name(cursor)?;
        let actions = cursor.list(ROUND, |cursor| self.action(cursor))?;
        if actions.is_empty() {
            return Ok(name);
        }
        let mut wanted = cursor.module.text(name).to_owned();
        for action in &actions {
            let mark = if matches!(action, Act::Output(_)) { "'" } else { "" };
            wanted += &format!(
                "_{mark}{}",
                action.name().map_or("tau", |name| &cursor.module.symbols[name])
            );
        }
        let instance = self.instances.entry((name.symbol, actions));
        let first =
            instance.or_insert_with(|| Ident { symbol: cursor.module.new_symbol(&wanted), ..name });
        Ok(Ident { symbol: first.symbol, ..name })
    }

    fn action(&self, cursor: &mut Cursor) -> Parsed<Act> {
        let start = cursor.span();
        let is_output = cursor.eat('\'');
        let is_silent = cursor.eat_word("tau")
            || cursor.eat_word("τ")
            || (self.is_t_silent && cursor.eat_word("t"));
        let action = if is_silent {
            Act::Tau
        } else {
            let name = label(cursor)?.symbol;
            self.actuals.get(&name).copied().unwrap_or(Act::Input(name))
        };
        match (action, is_output) {
            (_, false) => Ok(action),
            (Act::Input(name), true) => Ok(Act::Output(name)),
            (Act::Output(name), true) => Ok(Act::Input(name)),
            (Act::Tau, true) => Err(Diagnostic::new(start, "`tau` has no complement").into()),
        }
    }

    pub fn set(&self, cursor: &mut Cursor) -> Parsed<Vec<Symbol>> {
        if cursor.word_at(0).is_some_and(is_process_name) {
            let name = cursor.word("a set")?;
            return declared(cursor, &self.sets, name, "set");
        }
        let name = |cursor: &mut Cursor| {
            let span = cursor.span();
            Ok(self
                .action(cursor)?
                .name()
                .ok_or(Diagnostic::new(span, "`tau` cannot be restricted"))?)
        };
        if cursor.sign_at(0, '{') { cursor.list(CURLY, name) } else { Ok(vec![name(cursor)?]) }
    }

    pub fn relabelling(&self, cursor: &mut Cursor) -> Parsed<Vec<Relabel>> {
        if cursor.word_at(1).is_some_and(is_process_name) {
            cursor.expect('[')?;
            let name = cursor.word("a relabelling")?;
            cursor.expect(']')?;
            return declared(cursor, &self.relabellings, name, "relabelling");
        }
        let mut olds = Vec::new();
        cursor.list(SQUARE, |cursor| {
            let start = cursor.span();
            let new = self.action(cursor)?;
            cursor.expect('/')?;
            let pair = (new, self.action(cursor)?);
            let ((Act::Input(new), Act::Input(old)) | (Act::Output(new), Act::Output(old))) = pair
            else {
                return unsupported(
                    cursor.since(start),
                    "this relabels to `tau` or to a complement",
                );
            };
            if olds.contains(&old) {
                return Err(
                    Diagnostic::new(cursor.since(start), "this name is relabelled twice").into()
                );
            }
            olds.push(old);
            Ok(Relabel { new, old })
        })
    }
}

pub fn label(cursor: &mut Cursor) -> Parsed<Ident> {
    if cursor.word_at(0).is_some_and(is_process_name) {
        let error = cursor.expected("an action");
        return Err(error
            .help("mpi-sim takes actions for parameters, but no agents or sets")
            .into());
    }
    if cursor.word_at(0).is_some_and(is_barred) {
        let help = "an output is written with a quote before it, as in `'a`";
        return Err(cursor.expected("an action with no bar").help(help).into());
    }
    channel_name(cursor)
}

fn declared<T: Clone>(
    cursor: &Cursor,
    table: &FxHashMap<Symbol, T>,
    name: Ident,
    kind: &str,
) -> Parsed<T> {
    let message = || format!("there is no {kind} `{}`", cursor.module.text(name));
    table.get(&name.symbol).cloned().ok_or_else(|| Diagnostic::new(name.span, message()).into())
}
