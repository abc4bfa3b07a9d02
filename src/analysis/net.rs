//! `net`: a model as a P/T net. That is a Petri net itself, or the reachable part of Mπ.

use super::shared::model::Model;
use super::shared::molecules::{self, Words};
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::id::IndexVec;
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::Symbol;
use crate::models::kind::NetForm;
use crate::models::petri::write::Naming;
use crate::models::petri::{PetriNet, PlaceId, Tokens};
use crate::models::pi::Pi;
use crate::models::pi::reachable::{Count, Marking, Purpose, Reachable, reachable};
use std::borrow::Cow;

/// How far the net of a π model is followed.
#[derive(Clone, Debug, Default)]
pub struct NetOptions {
    max_places: Option<u32>,
    is_for_export: bool,
}

impl NetOptions {
    /// Cuts the net off at about this many places. The default is 100, or 10,000 for an export in
    /// which no step makes a name.
    #[must_use]
    pub fn max_places(self, places: u32) -> Self {
        NetOptions { max_places: Some(places), ..self }
    }

    /// Also makes an ordinary net with the same states, which can be written as PNML or `.ll_net`.
    #[must_use]
    pub fn for_export(self) -> Self {
        NetOptions { is_for_export: true, ..self }
    }
}

/// A place or a transition, as it is called.
#[derive(Clone, Debug)]
pub struct NodeName<'a> {
    pub id: Cow<'a, str>,
    pub name: Option<&'a str>,
}

impl NodeName<'_> {
    pub fn title(&self) -> &str {
        self.name.unwrap_or(&self.id)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ShownArc {
    pub place: PlaceId,
    pub weight: Multiplicity,
}

pub struct ShownTransition<'a> {
    pub name: NodeName<'a>,
    pub pre: Vec<ShownArc>,
    pub post: Vec<ShownArc>,
}

/// The net of molecules as the paper has it, in which counts may be ω.
#[derive(Clone, Debug)]
struct MoleculeNet {
    words: Words,
    initial: IndexVec<PlaceId, Multiplicity>,
    /// By transition: the arcs into it, and those out of it.
    arcs: Vec<[Vec<ShownArc>; 2]>,
    exported: Option<PetriNet>,
    has_replicated_place: bool,
}

/// The places and transitions of a model.
#[derive(Clone, Debug)]
pub struct NetSummary {
    pub(crate) model: Model,
    /// `None` if the model is a plain net, which is shown as it is.
    molecules: Option<Box<MoleculeNet>>,
    limit: Option<Limit>,
}

/// One of the two things that a [`NetSummary`] can show.
enum Shown<'a> {
    Plain(&'a PetriNet),
    Molecules(&'a MoleculeNet),
}

impl NetSummary {
    /// The number of places.
    pub fn place_count(&self) -> usize {
        match self.shown() {
            Shown::Plain(net) => net.places.len(),
            Shown::Molecules(net) => net.initial.len(),
        }
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        match self.shown() {
            Shown::Plain(net) => net.transitions.len(),
            Shown::Molecules(net) => net.arcs.len(),
        }
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        match self.shown() {
            Shown::Plain(net) => net.arc_count(),
            Shown::Molecules(net) => net.arcs.iter().flatten().map(Vec::len).sum(),
        }
    }

    /// The limit at which the net was cut off.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// The model must be a plain net.
    pub(crate) fn of_plain(model: &Model) -> NetSummary {
        NetSummary { model: model.clone(), molecules: None, limit: None }
    }

    fn shown(&self) -> Shown<'_> {
        match (&self.molecules, self.model.kind().net_form()) {
            (Some(molecules), _) => Shown::Molecules(molecules),
            (None, Some(NetForm::Plain(net))) => Shown::Plain(net),
            (None, _) => unreachable!("only a plain net is shown without its molecules"),
        }
    }

    /// The headings for the names of places, and of transitions.
    pub(crate) fn name_headings(&self) -> [&'static str; 2] {
        match self.shown() {
            Shown::Plain(_) => ["name", "name"],
            Shown::Molecules(_) => ["molecule", "step"],
        }
    }

    pub(crate) fn place(&self, place: PlaceId) -> NodeName<'_> {
        match self.shown() {
            Shown::Plain(net) => plain_name(net, net.places[place].id, &net.places[place].name),
            Shown::Molecules(net) => {
                numbered_name('p', place.index(), &net.words.molecules[place.index()])
            }
        }
    }

    pub(crate) fn initial(&self, place: PlaceId) -> Multiplicity {
        match self.shown() {
            Shown::Plain(net) => Multiplicity::of(net.places[place].initial),
            Shown::Molecules(net) => net.initial[place],
        }
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = ShownTransition<'_>> + Clone {
        (0..self.transition_count()).map(|index| match self.shown() {
            Shown::Plain(net) => {
                let transition = &net.transitions.raw[index];
                let [pre, post] = [&transition.pre, &transition.post].map(|arcs| plain_arcs(arcs));
                ShownTransition {
                    name: plain_name(net, transition.id, &transition.name),
                    pre,
                    post,
                }
            }
            Shown::Molecules(net) => {
                let [pre, post] = net.arcs[index].clone();
                ShownTransition {
                    name: numbered_name('t', index, &net.words.captions[index]),
                    pre,
                    post,
                }
            }
        })
    }

    /// The ordinary net that is written as PNML or `.ll_net`, and which names the latter gets.
    pub(crate) fn exported(&self) -> Option<(&PetriNet, Naming)> {
        match self.shown() {
            Shown::Plain(net) => Some((net, Naming::Ids)),
            Shown::Molecules(net) => Some((net.exported.as_ref()?, Naming::Titles)),
        }
    }

    pub(crate) fn has_replicated_place(&self) -> bool {
        self.molecules.as_ref().is_some_and(|net| net.has_replicated_place)
    }
}

fn plain_name<'a>(net: &'a PetriNet, id: Symbol, name: &'a Option<Box<str>>) -> NodeName<'a> {
    NodeName { id: net.symbols[id].into(), name: name.as_deref() }
}

fn numbered_name(letter: char, number: usize, name: &str) -> NodeName<'_> {
    let id = format!("{letter}{number}");
    NodeName { name: Some(name).filter(|&name| name != id), id: id.into() }
}

fn plain_arcs(arcs: &[Tokens]) -> Vec<ShownArc> {
    arcs.iter()
        .map(|arc| ShownArc { place: arc.place, weight: Multiplicity::of(arc.count) })
        .collect()
}

impl Model {
    /// The model as a P/T net. πε and the spawn calculus are refused, and so is the export of a net
    /// that has no end.
    ///
    /// ```
    /// use mpi_sim::{Budget, Format, Model, NetOptions, Report};
    ///
    /// let model = Model::parse("relay.pi", "a<> | a().b<> | b()")?;
    /// let net = model.net(&NetOptions::default().for_export(), &Budget::unlimited())?;
    /// assert_eq!((net.place_count(), net.transition_count()), (4, 2));
    /// assert!(net.render(Format::Pnml)?.contains("<transition"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn net(&self, options: &NetOptions, budget: &Budget) -> Result<NetSummary, Error> {
        match self.kind().net_form() {
            Some(NetForm::Plain(_)) => Ok(NetSummary::of_plain(self)),
            Some(NetForm::Molecules(pi)) => self.net_of_molecules(pi, options, budget),
            None => Err(self.lacks("net Mπ")),
        }
    }

    fn net_of_molecules(
        &self,
        pi: &Pi,
        options: &NetOptions,
        budget: &Budget,
    ) -> Result<NetSummary, Error> {
        let purpose = if options.is_for_export { Purpose::Export } else { Purpose::Show };
        let found = reachable(pi, options.max_places, purpose, budget);
        let mut net = MoleculeNet::new(Words::new(pi, &found), &found);

        if options.is_for_export {
            let exported = molecules::export(&found, &net.words).map_err(|reason| {
                let message = format!("{} cannot be written as a plain net: {reason}", self.name());
                Error::new(message).because_of(found.limit.unwrap_or(Limit::Infinite))
            })?;
            net.exported = Some(exported);
        }
        Ok(NetSummary { model: self.clone(), molecules: Some(Box::new(net)), limit: found.limit })
    }
}

impl MoleculeNet {
    fn new(words: Words, found: &Reachable) -> MoleculeNet {
        let first = &found.markings[0];
        let transitions = found.transitions.iter();
        MoleculeNet {
            words,
            initial: found
                .places
                .indices()
                .map(|place| multiplicity(first.tokens_on(place)))
                .collect(),
            arcs: transitions.map(|step| [&step.pre, &step.post].map(molecule_arcs)).collect(),
            exported: None,
            has_replicated_place: !molecules::replicated_places(found).is_empty(),
        }
    }
}

/// Only a search makes a count [`Count::Many`]: no arc and no first marking has one.
fn multiplicity(count: Count) -> Multiplicity {
    match count {
        Count::Finite(count) => Multiplicity::of(count),
        Count::Many | Count::Omega => Multiplicity::OMEGA,
    }
}

fn molecule_arcs(arcs: &Marking) -> Vec<ShownArc> {
    let arcs = arcs.iter();
    arcs.map(|(place, count)| ShownArc {
        place: PlaceId::new(place.index()),
        weight: multiplicity(count),
    })
    .collect()
}
