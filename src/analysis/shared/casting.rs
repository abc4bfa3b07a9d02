//! Giving each token of a run to an actor, by the rules in `docs/semantics.md`.
//!
//! The model says which calls each token was released from. Those calls form a tree, which is read
//! from its root: a call stays with the actor above it, unless it stands in `Main`, at the top of a
//! copy, or beside another call.

use super::actors::{ActorId, Actors, Call};
use super::roles::{Role, name_actors};
use crate::base::id::{ConditionId, EventId, IndexVec};
use crate::base::name::{Name, Symbol};
use crate::base::spelling::Namer;
use crate::base::text::shorten;
use crate::semantics::describe::Describe;
use crate::semantics::lineage::{Fired, Member, Offspring, Origin, Scope, ScopeId, ScopeKind};
use crate::semantics::net::Input;
use crate::semantics::record::Record;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::rc::Rc;

/// How many characters of its molecule an actor with no definition is called by.
const MOLECULE_NAME_LENGTH: usize = 20;
/// For how many conditions the call is kept: as many as a page has, in a usual run.
const CONDITIONS_WITH_CALLS: usize = 10_000;

type Scopes<'a> = IndexVec<ScopeId, Scope<'a>>;
type Conditions = SmallVec<[ConditionId; 4]>;

/// `None` if this kind of model has no actors.
pub fn cast<N: Describe>(net: &N, record: &Record<N::Token>, namer: &Namer) -> Option<Actors> {
    let is_initial = |&id: &ConditionId| {
        record.conditions[id].producer.is_none() && record.conditions[id].source.is_none()
    };
    let initial: Vec<_> = record.conditions.indices().take_while(is_initial).collect();
    let offspring =
        net.first_offspring(&Vec::from_iter(initial.iter().map(|&id| record.token(id))))?;

    let mut casting = Casting {
        net,
        record,
        namer,
        roles: IndexVec::new(),
        holders: IndexVec::from_vec(vec![None; record.conditions.len()]),
        replications: FxHashMap::default(),
        calls: FxHashMap::default(),
    };
    casting.release(offspring, &initial, Releaser::Start);
    let mut actors = Actors::default();
    for event in record.events.indices() {
        actors.parties.push(casting.event(event)?);
    }

    actors.holders =
        record.conditions.indices().map(|id| casting.holder(id)).collect::<Option<_>>()?;
    actors.calls = casting.calls;
    name_actors(&casting.roles, namer, &mut actors);
    Some(actors)
}

/// What releases some tokens.
#[derive(Clone, Copy)]
enum Releaser<'a> {
    Start,
    /// A replication of this actor, which lends a copy.
    Replication(ActorId),
    /// A prefix of an actor, which is written in this definition.
    Prefix(ActorId, Option<&'a str>),
}

/// What is kept of a replication, for its copies.
struct Replication<'a> {
    scopes: Rc<Scopes<'a>>,
    origin: Origin,
}

struct Casting<'a, N: Describe> {
    net: &'a N,
    record: &'a Record<N::Token>,
    namer: &'a Namer<'a>,
    roles: IndexVec<ActorId, Role<'a>>,
    holders: IndexVec<ConditionId, Option<ActorId>>,
    replications: FxHashMap<ConditionId, Rc<Replication<'a>>>,
    calls: FxHashMap<ConditionId, Call>,
}

/// The tree of scopes of one release, as far as it has been given to actors.
struct Tree<'t, 'a> {
    scopes: &'t Scopes<'a>,
    /// What stands above the tree.
    root: Option<ScopeId>,
    releaser: Releaser<'a>,
    /// How many calls with tokens stand directly in each scope.
    calls_in: FxHashMap<Option<ScopeId>, usize>,
    actors: FxHashMap<ScopeId, ActorId>,
    /// The actor of a copy.
    copy: Option<ActorId>,
    /// The actors that go on as one of several calls.
    continued: SmallVec<[ActorId; 2]>,
}

impl<'t, 'a> Tree<'t, 'a> {
    fn new(
        scopes: &'t Scopes<'a>,
        root: Option<ScopeId>,
        origins: &[Origin],
        releaser: Releaser<'a>,
    ) -> Self {
        let mut tree = Tree {
            scopes,
            root,
            releaser,
            calls_in: FxHashMap::default(),
            actors: FxHashMap::default(),
            copy: None,
            continued: SmallVec::new(),
        };
        for origin in origins {
            tree.count_calls_around(origin);
        }
        tree
    }

    /// A scope has an entry once it has been counted in its parent.
    fn count_calls_around(&mut self, origin: &Origin) {
        let mut calls = 0;
        let mut scope = origin.scope;
        loop {
            let is_counted = self.calls_in.contains_key(&scope);
            *self.calls_in.entry(scope).or_default() += calls;
            let Some(inner) = self.below_root(scope).filter(|_| !is_counted) else { return };
            calls = usize::from(self.scopes[inner].kind == ScopeKind::Call);
            scope = self.scopes[inner].parent;
        }
    }

    fn below_root(&self, scope: Option<ScopeId>) -> Option<ScopeId> {
        scope.filter(|_| scope != self.root)
    }

    fn has_sibling(&self, scope: &Scope) -> bool {
        self.calls_in.get(&scope.parent).is_some_and(|&calls| calls > 1)
    }
}

impl<'a, N: Describe> Casting<'a, N> {
    /// A token that was lent and belongs to no copy, such as a reading in πε, is its source's.
    fn holder(&self, mut condition: ConditionId) -> Option<ActorId> {
        while self.holders[condition].is_none() {
            condition = self.record.conditions[condition].source?;
        }
        self.holders[condition]
    }

    /// Gives away the tokens that came to light with an event, and returns who took part in it.
    fn event(&mut self, id: EventId) -> Option<SmallVec<[ActorId; 2]>> {
        let Record { events, conditions } = self.record;
        let event = &events[id];
        let batch: Conditions = self.record.batch(id).iter().collect();
        let is_drawn = |&&lent: &&ConditionId| conditions[lent].consumer == Some(id);
        let made: Conditions =
            batch.iter().copied().filter(|&new| conditions[new].source.is_none()).collect();

        let token = |&condition: &ConditionId| &conditions[condition].token;
        let inputs: SmallVec<[_; 2]> = event
            .cause
            .inputs
            .iter()
            .map(|input| Input { token: token(&input.token), way: input.way })
            .collect();
        let drawn: SmallVec<[_; 2]> = batch.iter().take_while(is_drawn).map(token).collect();
        let made_tokens: SmallVec<[_; 4]> = made.iter().map(token).collect();
        let fired = Fired {
            rule: event.cause.rule,
            inputs: &inputs,
            label: &event.label,
            drawn: &drawn,
            made: &made_tokens,
            wants_all_calls: event.first.index() < CONDITIONS_WITH_CALLS,
        };
        let lineage = self.net.lineage(&fired)?;

        let condition_of = |member| match member {
            Member::Input(position) => Some(event.cause.inputs[position].token),
            Member::Lent(position) => batch.get(position).copied(),
        };
        for copy in lineage.copies {
            let lent: Option<Conditions> =
                copy.lent.into_iter().map(Member::Lent).map(condition_of).collect();
            self.lend(condition_of(copy.source)?, &lent?)?;
        }

        let mut actors = SmallVec::new();
        let mut rest = &made[..];
        for party in lineage.parties {
            let actor = self.holder(condition_of(party.token)?)?;
            let (own, others) = rest.split_at_checked(party.offspring.origins.len())?;
            self.release(party.offspring, own, Releaser::Prefix(actor, party.definition));
            actors.push(actor);
            rest = others;
        }
        Some(actors)
    }

    fn lend(&mut self, source: ConditionId, lent: &[ConditionId]) -> Option<()> {
        let releaser = Releaser::Replication(self.holder(source)?);
        let Some(replication) = self.replications.get(&source).cloned() else {
            // The witness of a prefix can hold a copy without the event that opened it.
            return Some(());
        };
        let Replication { scopes, origin } = &*replication;
        self.give(
            scopes,
            Tree::new(scopes, origin.scope, &origin.parts, releaser),
            &origin.parts,
            lent,
        );
        Some(())
    }

    fn release(
        &mut self,
        offspring: Offspring<'a>,
        conditions: &[ConditionId],
        releaser: Releaser<'a>,
    ) {
        let Offspring { scopes, origins } = offspring;
        if conditions.first().is_some_and(|first| first.index() < CONDITIONS_WITH_CALLS) {
            self.note_calls(&scopes, &origins, conditions);
        }
        // Most prefixes release no replication, and no more than one call.
        if let Releaser::Prefix(actor, _) = releaser
            && matches!(&scopes.raw[..], [] | [Scope { kind: ScopeKind::Call, .. }])
            && origins.iter().all(|origin| origin.parts.is_empty())
        {
            for &condition in conditions {
                self.holders[condition] = Some(actor);
            }
            return;
        }
        let scopes = Rc::new(scopes);
        self.give(&scopes, Tree::new(&scopes, None, &origins, releaser), &origins, conditions);
    }

    fn note_calls(&mut self, scopes: &Scopes, origins: &[Origin], conditions: &[ConditionId]) {
        let spelled = |name: &Name| {
            if name.symbol() == Symbol::NONE { "_" } else { self.namer.spell(*name) }.into()
        };
        for (origin, &condition) in origins.iter().zip(conditions) {
            if let Some(Scope { kind: ScopeKind::Call, name: Some(name), args, .. }) =
                origin.scope.map(|scope| &scopes[scope])
            {
                let args = args.iter().map(spelled).collect();
                self.calls.insert(condition, Call { definition: (*name).into(), args });
            }
        }
    }

    fn give(
        &mut self,
        scopes: &Rc<Scopes<'a>>,
        mut tree: Tree<'_, 'a>,
        origins: &[Origin],
        conditions: &[ConditionId],
    ) {
        // Tokens in calls go first, since a copy that is one call is named after it.
        let (called, loose): (Vec<_>, Vec<_>) = origins
            .iter()
            .zip(conditions)
            .partition(|(origin, _)| tree.below_root(origin.scope).is_some());
        for (origin, &condition) in called.into_iter().chain(loose) {
            self.holders[condition] = Some(self.actor_of(&mut tree, origin, condition));
            if !origin.parts.is_empty() {
                let replication = Replication { scopes: scopes.clone(), origin: origin.clone() };
                self.replications.insert(condition, Rc::new(replication));
            }
        }
    }

    fn actor_of(
        &mut self,
        tree: &mut Tree<'_, 'a>,
        origin: &Origin,
        condition: ConditionId,
    ) -> ActorId {
        // Up to the first scope that has an actor already, and then down again.
        let mut path = Vec::new();
        let mut above = None;
        let mut next = tree.below_root(origin.scope);
        while let Some(scope) = next {
            above = tree.actors.get(&scope).copied();
            if above.is_some() {
                break;
            }
            path.push(scope);
            next = tree.below_root(tree.scopes[scope].parent);
        }
        for scope in path.into_iter().rev() {
            let actor = self.actor_of_scope(tree, scope, above, condition);
            tree.actors.insert(scope, actor);
            above = Some(actor);
        }
        above.unwrap_or_else(|| self.actor_of_loose_token(tree, origin, condition))
    }

    /// `above` is the actor of the parent scope, unless that is the root.
    fn actor_of_scope(
        &mut self,
        tree: &mut Tree<'_, 'a>,
        id: ScopeId,
        above: Option<ActorId>,
        first_token: ConditionId,
    ) -> ActorId {
        let scope = &tree.scopes[id];
        let (above, at) = match (above, tree.releaser) {
            (None, Releaser::Start) => return self.start(scope, None, first_token),
            (None, Releaser::Replication(lender)) => {
                let copy = self.start_copy(scope.name.map(Cow::from), lender);
                if !tree.has_sibling(scope) {
                    tree.copy = Some(copy);
                }
                return copy;
            }
            (_, Releaser::Prefix(actor, at)) if above.is_none_or(|above| above == actor) => {
                (actor, at)
            }
            (above, _) => (above.expect("the arms before take all that have no actor above"), None),
        };

        let is_own = scope.name == at || scope.name == self.roles[above].stem.as_deref();
        match scope.kind {
            ScopeKind::Prefix => above,
            ScopeKind::Call if !tree.has_sibling(scope) => above,
            ScopeKind::Call if is_own && !tree.continued.contains(&above) => {
                tree.continued.push(above);
                above
            }
            ScopeKind::Call | ScopeKind::Thread => self.start(scope, Some(above), first_token),
        }
    }

    /// The actor of a token that stands in no scope of the tree.
    fn actor_of_loose_token(
        &mut self,
        tree: &mut Tree<'_, 'a>,
        origin: &Origin,
        condition: ConditionId,
    ) -> ActorId {
        match tree.releaser {
            Releaser::Prefix(actor, _) => actor,
            Releaser::Replication(lender) => {
                *tree.copy.get_or_insert_with(|| self.start_copy(None, lender))
            }
            Releaser::Start => {
                let stem = match replicated_call(tree.scopes, origin) {
                    Some(callee) => format!("!{callee}").into(),
                    None => self.molecule_name(condition),
                };
                self.roles.push(Role {
                    stem: Some(stem),
                    args: SmallVec::new(),
                    parent: None,
                    lender: None,
                })
            }
        }
    }

    fn start(
        &mut self,
        scope: &Scope<'a>,
        parent: Option<ActorId>,
        first_token: ConditionId,
    ) -> ActorId {
        let stem = scope.name.map_or_else(|| self.molecule_name(first_token), Cow::from);
        self.roles.push(Role { stem: Some(stem), args: scope.args.clone(), parent, lender: None })
    }

    fn start_copy(&mut self, stem: Option<Cow<'a, str>>, parent: ActorId) -> ActorId {
        let lender = self.roles[parent].lender.unwrap_or(parent);
        self.roles.push(Role {
            stem,
            args: SmallVec::new(),
            parent: Some(parent),
            lender: Some(lender),
        })
    }

    fn molecule_name(&self, condition: ConditionId) -> Cow<'a, str> {
        let bytes = char::MAX_LEN_UTF8 * MOLECULE_NAME_LENGTH;
        let text = self.net.show(self.record.token(condition), self.namer, bytes);
        shorten(&text, MOLECULE_NAME_LENGTH).into_owned().into()
    }
}

/// The definition that a replication in `Main` calls first.
fn replicated_call<'a>(scopes: &Scopes<'a>, origin: &Origin) -> Option<&'a str> {
    let mut scope = &scopes[origin.parts.first()?.scope?];
    while let Some(parent) = scope.parent {
        scope = &scopes[parent];
    }
    scope.name
}
