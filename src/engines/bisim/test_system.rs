//! A transition system for tests, given as a table. Its global names are `a`, `b` and `c`.

use crate::base::budget::Budget;
use crate::base::limit::Limit;
use crate::base::name::{Name, Symbols};
use crate::semantics::lts::{
    Action, ActionKind, Agent, Names, StateId, Step, System, TransitionRules, variable,
};

/// Every table has the states `0`, `τ` and `[x=b]τ`. Only the last has a variable.
pub const NIL: usize = 0;
pub const TAU: usize = 1;
pub const GUARD: usize = 2;

pub fn agent(state: usize) -> Agent {
    Agent::of_state(StateId::new(state), usize::from(state == GUARD))
}

/// `transitions` are like `10 tau 11, 11 a 12, 12 b? 2`, where `a` is an output of nothing and `b?`
/// an input of one name.
pub fn system<'a>(transitions: &str, budget: &'a Budget) -> System<'a> {
    let mut table = TableRules { symbols: Symbols::default(), rows: Vec::new() };
    for spelling in ["a", "b", "c"] {
        table.symbols.intern(spelling);
    }

    table.add(TAU, "tau", NIL);
    for row in transitions.split_terminator(',') {
        let words: Vec<&str> = row.split_whitespace().collect();
        table.add(words[0].parse().unwrap(), words[1], words[2].parse().unwrap());
    }
    System::new(Box::new(table), u64::MAX, budget)
}

struct Row {
    from: usize,
    step: Step,
}

struct TableRules {
    symbols: Symbols,
    rows: Vec<Row>,
}

impl TableRules {
    fn name(&self, spelling: &str) -> Name {
        Name::global(self.symbols.find(spelling).unwrap())
    }

    fn add(&mut self, from: usize, label: &str, to: usize) {
        let action = if label == "tau" {
            Action::SILENT
        } else if let Some(channel) = label.strip_suffix('?') {
            let names = Names::from_iter([self.name(channel), variable(1)]);
            Action { kind: ActionKind::Input, names, binds: 1 }
        } else {
            let names = Names::from_iter([self.name(label)]);
            Action { kind: ActionKind::Output, names, binds: 0 }
        };
        self.rows.push(Row { from, step: Step { action, target: agent(to) } });
    }
}

impl TransitionRules for TableRules {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn steps(&mut self, state: StateId, _: usize, _: &Budget) -> Result<Vec<Step>, Limit> {
        Ok(self.rows.iter().filter(|row| row.from == state).map(|row| row.step.clone()).collect())
    }

    fn substitute(&mut self, state: StateId, names: &[Name]) -> Agent {
        match names {
            [name] if *name == self.name("b") => agent(TAU),
            [name] if !name.is_private() => agent(NIL),
            _ => Agent::with_variables(state, names),
        }
    }

    fn globals(&mut self, _: StateId) -> Vec<Name> {
        self.symbols.symbols().map(Name::global).collect()
    }

    fn has_distinctions(&self) -> bool {
        true
    }

    fn text(&mut self, state: StateId, slots: &[String]) -> String {
        match slots {
            [name] => format!("[{name}=b]tau"),
            _ => format!("S{state}"),
        }
    }
}
