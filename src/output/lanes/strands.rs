//! The tokens of a run as the strands of its lanes.

use super::cast::Cast;
use super::grouping::{Fate, Grouping};
use super::states::states;
use crate::analysis::shared::actors::ActorId;
use crate::analysis::shared::summary::RunSummary;
use crate::base::id::{ConditionId, EventId, IndexVec};
use crate::base::text::{printable, shorten};
use crate::output::draw::chart::{Chart, Course, End, LaneId, Start, StepId, Strand, StrandId};
use crate::output::draw::{Look, Node, Shape};
use crate::output::pictures::actors::{short_label, tint};
use crate::output::pictures::ending::last_looks;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many characters are shown: of a token that is left, and of a state.
const LEFT_LENGTH: usize = 30;
const STATE_LENGTH: usize = 26;
/// How many characters of a token its tooltip has.
const TOOLTIP_LENGTH: usize = 200;

/// Adds strands to a chart that has its lanes and steps.
pub struct Weaver<'a> {
    grouping: &'a Grouping<'a>,
    cast: &'a Cast<'a>,
    chart: &'a mut Chart,
    steps: &'a IndexVec<EventId, StepId>,
    states: FxHashMap<ConditionId, String>,
    last_looks: FxHashMap<ConditionId, Look>,
    /// The actors that have had a strand.
    introduced: FxHashSet<ActorId>,
    touches: FxHashMap<(StepId, LaneId), StrandId>,
    pub strands: FxHashMap<ConditionId, StrandId>,
    /// The tokens that are left, and that no strand leads to a node for.
    pub unlisted: Vec<ConditionId>,
}

impl<'a> Weaver<'a> {
    pub fn new(
        run: &RunSummary,
        grouping: &'a Grouping<'a>,
        chart: &'a mut Chart,
        steps: &'a IndexVec<EventId, StepId>,
    ) -> Self {
        Weaver {
            grouping,
            cast: grouping.cast,
            chart,
            steps,
            states: states(grouping.cast),
            last_looks: last_looks(run, steps.len()),
            introduced: FxHashSet::default(),
            touches: FxHashMap::default(),
            strands: FxHashMap::default(),
            unlisted: Vec::new(),
        }
    }

    pub fn weave(&mut self) {
        let cast = self.cast;
        for id in cast.conditions().take_while(|&id| cast.is_initial(id)) {
            self.add(id, Start::Top);
        }
        for event in cast.events() {
            self.event(event);
        }
    }

    fn event(&mut self, event: EventId) {
        let cast = self.cast;
        let step = self.steps[event];
        for id in cast.net.batch(event).iter() {
            let Some(source) = cast.net.conditions[id].source else { continue };
            let start = match (self.grouping.fate(id), cast.net.conditions[id].producer) {
                (Fate::Read, Some(binder)) => Start::Step { step: self.steps[binder], from: None },
                _ => Start::Lent {
                    source: self.strands.get(&source).copied(),
                    before: self.steps[cast.consumer(id).unwrap_or(event)],
                },
            };
            self.add(id, start);
        }

        let preset = &cast.net.events[event].preset;
        for &id in preset {
            match self.strands.get(&id) {
                Some(&strand) => self.chart.steps[step].takes.push(strand),
                None => drop(self.foot(step, id)),
            }
        }
        if let Some(ends) = cast.ends(event) {
            self.chart.steps[step].arrow = Some(ends.map(|id| self.foot(step, id)));
        }

        // A process goes on down its parent's track before a message can take that.
        let mut made: Vec<ConditionId> = cast.made(event).collect();
        made.sort_by_key(|&id| cast.natures[id] as usize);
        for id in made {
            let from = self.parent(id, preset).map(|parent| self.foot(step, parent));
            match self.add(id, Start::Step { step, from }) {
                Some(strand) => self.chart.steps[step].gives.push(strand),
                None if cast.is_plain => drop(self.foot(step, id)),
                None => {}
            }
        }
        if self.chart.feet(step).next().is_none() {
            self.touch(step, self.grouping.lane_of(cast.actors.parties[event][0]));
        }
    }

    /// The token among those that an event takes from which one that it makes has come.
    fn parent(&self, made: ConditionId, preset: &[ConditionId]) -> Option<ConditionId> {
        let cast = self.cast;
        let acting = preset.iter().copied().filter(|&id| self.grouping.fate(id) == Fate::Runs);
        let line =
            std::iter::successors(Some(cast.holder(made)), |&actor| cast.actors.all[actor].parent);
        // A message has nothing after it, so of an actor that talks to itself it is the other end.
        let own = |actor| acting.clone().filter(move |&id| cast.holder(id) == actor);
        line.into_iter().find_map(|actor| own(actor).min_by_key(|&id| cast.natures[id] as usize))
    }

    /// The strand of a token, or the touch that stands for it in a folded lane.
    fn foot(&mut self, step: StepId, id: ConditionId) -> StrandId {
        match self.strands.get(&id) {
            Some(&strand) => strand,
            None => self.touch(step, self.grouping.lane(id)),
        }
    }

    fn touch(&mut self, step: StepId, lane: LaneId) -> StrandId {
        *self.touches.entry((step, lane)).or_insert_with(|| {
            let strand = self.chart.strands.push(Strand {
                id: String::new(),
                tooltip: String::new(),
                lane,
                tint: self.chart.lanes[lane].heading.tint,
                course: Course::Touch,
                start: Start::Step { step, from: None },
                end: End::Step(step),
                state: None,
                badge: None,
            });
            self.chart.steps[step].takes.push(strand);
            strand
        })
    }

    /// Gives a token its strand, unless it is hidden or its lane is folded.
    fn add(&mut self, id: ConditionId, start: Start) -> Option<StrandId> {
        let cast = self.cast;
        let molecule = cast.net.molecule(id);
        let fate = self.grouping.fate(id);
        let course = match fate {
            Fate::Hidden => return None,
            Fate::Runs if molecule.is_replicated => Course::Source,
            Fate::Runs => Course::Token,
            Fate::Flies | Fate::Lost => Course::Message,
            Fate::Read => Course::Reading,
        };
        let lane = self.grouping.lane(id);
        let is_folded = self.chart.lanes[lane].is_folded;
        if cast.consumer(id).is_none() && (is_folded || fate == Fate::Lost) {
            self.unlisted.push(id);
        }
        if is_folded {
            return None;
        }

        let end = match cast.consumer(id) {
            Some(event) => End::Step(self.steps[event]),
            None if fate == Fate::Lost => End::Stub,
            None => End::Bottom(self.left_node(id)),
        };
        // In a plain net the node at the bottom says the same as the state.
        let is_told = !(cast.is_plain && matches!(end, End::Bottom(_)));
        let state = self.states.get(&id).filter(|_| fate == Fate::Runs && is_told);
        let holder = &cast.actors.all[cast.holder(id)];
        let tooltip = shorten(&molecule.text, TOOLTIP_LENGTH);
        let strand = Strand {
            id: format!("c{id}"),
            tooltip: printable(&format!("{}: {tooltip}", holder.name)).into_owned(),
            lane,
            tint: Some(tint(holder)),
            course,
            start,
            end,
            state: state.map(|state| self.state_node(id, state)),
            badge: if fate == Fate::Runs { self.badge(id) } else { None },
        };
        let strand = self.chart.strands.push(strand);
        self.strands.insert(id, strand);
        Some(strand)
    }

    pub fn left_node(&self, id: ConditionId) -> Node {
        let net = self.cast.net;
        let molecule = net.molecule(id);
        let usual = if molecule.is_replicated { Look::Source } else { Look::Plain };
        let look = self.last_looks.get(&id).copied().unwrap_or(usual);
        let node = Node::new(format!("c{id}"), Shape::Chip, look, &molecule.text);
        let label = short_label(net, id).unwrap_or_else(|| node.label.clone());
        let tint = Some(tint(&self.cast.actors.all[self.cast.holder(id)]));
        Node { tint, ..node.label(&shorten(&label, LEFT_LENGTH)) }
    }

    fn state_node(&self, id: ConditionId, state: &str) -> Node {
        let call = self.cast.actors.calls.get(&id).map(ToString::to_string);
        let node =
            Node::new(format!("c{id}"), Shape::Note, Look::State, call.as_deref().unwrap_or(state));
        node.label(&shorten(state, STATE_LENGTH))
    }

    /// The number of an actor whose first token this is, if it shares its lane.
    fn badge(&mut self, id: ConditionId) -> Option<Node> {
        let holder = self.cast.holder(id);
        let actor = &self.cast.actors.all[holder];
        let number = actor.name[actor.stem_length..].trim_start_matches([' ', '.']);
        let group = &self.grouping.groups[self.grouping.lane(id)];
        let is_new = *actor.name != group.name && self.introduced.insert(holder);
        if !is_new || number.parse::<u64>().is_err() {
            return None;
        }
        let node = Node::new(format!("a{holder}"), Shape::Note, Look::Plain, &actor.name);
        Some(Node { tint: Some(tint(actor)), ..node.label(number) })
    }
}
