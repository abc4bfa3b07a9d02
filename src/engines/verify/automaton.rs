//! The automaton of an LTL formula, built only for the letters that it is given.
//!
//! Its state is a set of formulas that must hold from here on. For a letter, which says what atoms
//! are true, each formula unfolds to some *choices*: what is left for the next position, and which
//! untils have been put off. A run is accepted if no until is put off for ever. A choice that asks
//! for no less than another is dropped, so `G F a & G F b & …` has one state however long it is.

use crate::base::collections::sorted_unique;
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::semantics::logic::formula::{Formula, Predicate};
use crate::semantics::logic::steps::Steps;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many choices a state may have for one letter.
const MAX_CHOICES: usize = 2_000;

/// A bit for each atom that is true.
pub type Letter = u128;

/// A bit for each until that is put off. The highest is never set by a choice.
pub type Pending = u64;

id_type! {
    struct NodeId;
}

id_type! {
    /// A state of the automaton.
    pub struct DemandsId;
}

id_type! {
    /// What one state can do with one letter.
    pub struct MenuId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Now(Predicate),
    Fired(Steps),
}

/// Negation stands only on atoms.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Constant(bool),
    Literal {
        bit: usize,
        is_positive: bool,
    },
    All(Vec<NodeId>),
    Any(Vec<NodeId>),
    Next(NodeId),
    Until([NodeId; 2]),
    /// The second holds up to and at the first position where the first does, or for ever.
    Release([NodeId; 2]),
}

#[derive(Clone, Default)]
struct Rest {
    /// In ascending order.
    demands: Vec<NodeId>,
    pending: Pending,
}

impl Rest {
    fn is_within(&self, other: &Rest) -> bool {
        self.pending & !other.pending == 0
            && self.demands.iter().all(|demand| other.demands.binary_search(demand).is_ok())
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub next: DemandsId,
    pub pending: Pending,
}

#[derive(Default)]
pub struct Automaton {
    pub atoms: Vec<Atom>,
    nodes: Interner<NodeId, Node>,
    untils: Vec<NodeId>,
    states: Interner<DemandsId, Vec<NodeId>>,
    menus: IndexVec<MenuId, Box<[Choice]>>,
    known: FxHashMap<(DemandsId, Letter), MenuId>,
    /// A measure of the time that unfolding has taken.
    pub work: usize,
}

impl Automaton {
    pub const MAX_ATOMS: usize = Letter::BITS as usize;
    pub const MAX_UNTILS: usize = Pending::BITS as usize - 1;

    /// The state that asks for nothing more.
    pub const SATISFIED: DemandsId = DemandsId::from_raw_unchecked(0);
    pub const START: DemandsId = DemandsId::from_raw_unchecked(1);

    /// `None` past the limits. The formula has no quantifier.
    pub fn new(formula: &Formula) -> Option<Automaton> {
        let mut automaton = Automaton::default();
        let root = automaton.add(formula, true)?;
        automaton.states.intern(Vec::new());
        automaton.states.intern(vec![root]);
        Some(automaton)
    }

    fn add(&mut self, formula: &Formula, is_positive: bool) -> Option<NodeId> {
        let mut parts = Vec::new();
        for part in formula.parts() {
            parts.push(self.add(part, is_positive != matches!(formula, Formula::Not(_)))?);
        }
        let node = match formula {
            Formula::Now(Predicate::Constant(value)) => Node::Constant(*value == is_positive),
            Formula::Now(Predicate::Not(inner)) => {
                self.literal(Atom::Now((**inner).clone()), !is_positive)?
            }
            Formula::Now(predicate) => self.literal(Atom::Now(predicate.clone()), is_positive)?,
            Formula::Fired(steps) => self.literal(Atom::Fired(steps.clone()), is_positive)?,
            Formula::Not(_) => return Some(parts[0]),
            Formula::All(_) if is_positive => Node::All(parts),
            Formula::Any(_) if !is_positive => Node::All(parts),
            Formula::All(_) | Formula::Any(_) => Node::Any(parts),
            Formula::Next(_) => Node::Next(parts[0]),
            Formula::Until(_) if is_positive => Node::Until([parts[0], parts[1]]),
            Formula::Until(_) => Node::Release([parts[0], parts[1]]),
            Formula::Exists(_) => return None,
        };

        let is_until = matches!(node, Node::Until(_));
        let id = self.nodes.intern(node);
        if is_until && !self.untils.contains(&id) {
            self.untils.push(id);
        }
        (self.untils.len() <= Self::MAX_UNTILS).then_some(id)
    }

    fn literal(&mut self, atom: Atom, is_positive: bool) -> Option<Node> {
        let bit = self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        });
        (bit < Self::MAX_ATOMS).then_some(Node::Literal { bit, is_positive })
    }

    #[inline]
    pub fn choices(&self, menu: MenuId) -> &[Choice] {
        &self.menus[menu]
    }

    pub fn menu(&mut self, state: DemandsId, letter: Letter) -> Result<MenuId, Limit> {
        if let Some(&menu) = self.known.get(&(state, letter)) {
            return Ok(menu);
        }
        let mut unfolder =
            Unfolder { automaton: self, letter, known: FxHashMap::default(), work: 0 };
        let rests = unfolder.all(&self.states[state])?;
        self.work += unfolder.work;

        let choice =
            |rest: Rest| Choice { pending: rest.pending, next: self.states.intern(rest.demands) };
        let mut choices = Vec::from_iter(rests.into_iter().map(choice));
        // A search that follows the first choice then makes for acceptance.
        choices.sort_by_key(|choice| (choice.pending.count_ones(), self.states[choice.next].len()));
        let menu = self.menus.push(choices.into());
        self.known.insert((state, letter), menu);
        Ok(menu)
    }
}

/// Works out the choices for one letter.
struct Unfolder<'a> {
    automaton: &'a Automaton,
    letter: Letter,
    known: FxHashMap<NodeId, Rc<[Rest]>>,
    work: usize,
}

impl Unfolder<'_> {
    fn all(&mut self, parts: &[NodeId]) -> Result<Vec<Rest>, Limit> {
        let mut rests = vec![Rest::default()];
        for &part in parts {
            let own = self.rests(part)?;
            rests = self.both(&rests, &own)?;
        }
        Ok(rests)
    }

    fn rests(&mut self, id: NodeId) -> Result<Rc<[Rest]>, Limit> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let done_if = |holds: bool| Vec::from_iter(holds.then(Rest::default));
        let again = |pending| Rest { demands: vec![id], pending };
        let rests = match &self.automaton.nodes[id] {
            Node::Constant(value) => done_if(*value),
            Node::Literal { bit, is_positive } => {
                done_if((self.letter >> bit & 1 == 1) == *is_positive)
            }
            Node::All(parts) => self.all(parts)?,
            Node::Any(parts) => {
                let mut rests = Vec::new();
                for &part in parts {
                    let own = self.rests(part)?;
                    rests = self.either(rests, &own)?;
                }
                rests
            }
            Node::Next(inner) => vec![Rest { demands: vec![*inner], pending: 0 }],
            Node::Until([before, goal]) => {
                let bit = self.automaton.untils.iter().position(|&until| until == id).unwrap_or(0);
                let [before, goal] = [self.rests(*before)?, self.rests(*goal)?];
                let later = self.both(&before, &[again(1 << bit)])?;
                self.either(later, &goal)?
            }
            Node::Release([end, kept]) => {
                let [end, kept] = [self.rests(*end)?, self.rests(*kept)?];
                let ended_or_not = self.either(vec![again(0)], &end)?;
                self.both(&kept, &ended_or_not)?
            }
        };
        Ok(self.known.entry(id).or_insert(rests.into()).clone())
    }

    fn either(&mut self, mut rests: Vec<Rest>, others: &[Rest]) -> Result<Vec<Rest>, Limit> {
        for other in others {
            self.add(&mut rests, other.clone())?;
        }
        Ok(rests)
    }

    fn both(&mut self, first: &[Rest], second: &[Rest]) -> Result<Vec<Rest>, Limit> {
        if first.len() * second.len() > MAX_CHOICES {
            return Err(Limit::Cases(MAX_CHOICES as u64));
        }
        let mut rests = Vec::new();
        for one in first {
            for other in second {
                let all = sorted_unique([&one.demands[..], &other.demands[..]].concat());
                // A release unfolds what it keeps anyway, and puts that off again if need be.
                let is_kept = |id: NodeId| {
                    let mut nodes = all.iter().map(|&other| &self.automaton.nodes[other]);
                    nodes.any(|node| matches!(node, Node::Release([_, kept]) if *kept == id))
                };
                let demands = all.iter().copied().filter(|&id| !is_kept(id)).collect();
                self.add(&mut rests, Rest { demands, pending: one.pending | other.pending })?;
            }
        }
        Ok(rests)
    }

    fn add(&mut self, rests: &mut Vec<Rest>, new: Rest) -> Result<(), Limit> {
        self.work += 1 + rests.len() / 8;
        if !rests.iter().any(|old| old.is_within(&new)) {
            rests.retain(|old| !new.is_within(old));
            rests.push(new);
        }
        if rests.len() > MAX_CHOICES { Err(Limit::Cases(MAX_CHOICES as u64)) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::semantics::logic::formula::Counter;
    use crate::semantics::net::Port;

    fn marked(place: u64) -> Formula {
        Formula::Now(Predicate::at_least(1, Counter::Tokens(Port(place))))
    }

    #[test]
    fn many_fairness_conditions_take_one_state() {
        let formula =
            Formula::all((0..40).map(|place| marked(place).eventually().always()).collect());
        let mut automaton = Automaton::new(&formula).unwrap();
        let mut reached = Vec::new();
        for letter in [0, 0b101, Letter::MAX] {
            let menu = automaton.menu(Automaton::START, letter).unwrap();
            let &[only] = automaton.choices(menu) else { panic!("one choice is enough") };
            assert_eq!(only.pending, !letter as Pending & ((1 << 40) - 1));
            reached.push(only.next);
        }
        assert_eq!(reached, [reached[0]; 3]);
    }

    #[test]
    fn a_formula_past_the_limit_has_no_automaton() {
        let goals =
            |count| Formula::all((0..count).map(|place| marked(place).eventually()).collect());
        assert!(Automaton::new(&goals(63)).is_some());
        assert!(Automaton::new(&goals(64)).is_none());
    }
}
