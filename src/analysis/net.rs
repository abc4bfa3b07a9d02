//! `net`: a model as a P/T net. That is a Petri net itself, or the reachable part of Mπ.

use super::shared::model::Model;
use super::shared::molecules::{self, Words};
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::Symbol;
use crate::models::kind::NetForm;
use crate::models::petri::write::Naming;
use crate::models::petri::{ArcKind, PetriNet, PlaceId};
use crate::models::pi::Pi;
use crate::models::pi::reachable::{Count, Marking, Purpose, Reachable, reachable};
use std::borrow::Cow;
use std::sync::Arc;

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

    /// Also makes an ordinary net with the same states, which can be written as a net file.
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
    /// What people call it.
    pub title: &'a str,
}

#[derive(Clone, Copy, Debug)]
pub struct ShownArc {
    pub kind: ArcKind,
    pub place: PlaceId,
    pub weight: Multiplicity,
}

pub struct ShownTransition<'a> {
    pub name: NodeName<'a>,
    pub is_silent: bool,
    pub arcs: Vec<ShownArc>,
}

/// The net of molecules as the paper has it, in which counts may be ω.
#[derive(Debug)]
pub struct MoleculeNet {
    pub found: Reachable,
    words: Words,
    exported: Option<PetriNet>,
}

/// The places and transitions of a model.
#[derive(Clone, Debug)]
pub struct NetSummary {
    pub(crate) model: Model,
    /// `None` if the model is a plain net, which is shown as it is.
    pub(crate) molecules: Option<Arc<MoleculeNet>>,
    limit: Option<Limit>,
}

/// A net of either kind, as it is shown.
#[derive(Clone, Copy)]
pub enum NetView<'a> {
    Plain(&'a PetriNet),
    Molecules(&'a MoleculeNet),
}

impl NetSummary {
    /// The number of places.
    pub fn place_count(&self) -> usize {
        self.view().place_count()
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.view().transition_count()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        match self.view() {
            NetView::Plain(net) => net.arc_count(),
            view @ NetView::Molecules(_) => view.transitions().map(|step| step.arcs.len()).sum(),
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

    pub(crate) fn view(&self) -> NetView<'_> {
        match (&self.molecules, self.model.petri_net()) {
            (Some(molecules), _) => NetView::Molecules(molecules),
            (None, Some(net)) => NetView::Plain(net),
            (None, None) => unreachable!("only a plain net is shown without its molecules"),
        }
    }

    /// Whether its token game is that of the model.
    pub(crate) fn is_whole(&self) -> bool {
        let lacks_names = self.molecules.as_ref().is_some_and(|net| net.found.needs_more_names);
        self.limit.is_none() && !lacks_names
    }

    /// The ordinary net that is written to a file, and its names where a format has only one.
    pub(crate) fn exported(&self) -> Option<(&PetriNet, Naming)> {
        match self.view() {
            NetView::Plain(net) => Some((net, Naming::Ids)),
            NetView::Molecules(net) => Some((net.exported.as_ref()?, Naming::Titles)),
        }
    }

    pub(crate) fn has_replicated_place(&self) -> bool {
        self.molecules.iter().any(|net| !molecules::replicated_places(&net.found).is_empty())
    }
}

impl<'a> NetView<'a> {
    pub fn place_count(self) -> usize {
        match self {
            NetView::Plain(net) => net.places.len(),
            NetView::Molecules(net) => net.found.places.len(),
        }
    }

    pub fn transition_count(self) -> usize {
        match self {
            NetView::Plain(net) => net.transitions.len(),
            NetView::Molecules(net) => net.found.transitions.len(),
        }
    }

    pub fn place(self, place: PlaceId) -> NodeName<'a> {
        match self {
            NetView::Plain(net) => plain_name(net, net.places[place].id, &net.places[place].name),
            NetView::Molecules(net) => {
                numbered_name('p', place.index(), &net.words.molecules[place.index()])
            }
        }
    }

    pub fn initial(self, place: PlaceId) -> Multiplicity {
        match self {
            NetView::Plain(net) => Multiplicity::of(net.places[place].initial),
            NetView::Molecules(net) => {
                multiplicity(net.found.markings[0].tokens_on(place.index().into()))
            }
        }
    }

    pub fn transitions(self) -> impl Iterator<Item = ShownTransition<'a>> + Clone {
        (0..self.transition_count()).map(move |index| match self {
            NetView::Plain(net) => {
                let transition = &net.transitions.raw[index];
                let arcs = transition.arcs().map(|(kind, arc)| ShownArc {
                    kind,
                    place: arc.place,
                    weight: Multiplicity::of(arc.count),
                });
                let name = plain_name(net, transition.id, &transition.name);
                ShownTransition { name, is_silent: transition.is_silent, arcs: arcs.collect() }
            }
            NetView::Molecules(net) => {
                let transition = &net.found.transitions[index];
                let inputs = molecule_arcs(&transition.pre, ArcKind::Input);
                ShownTransition {
                    name: numbered_name('t', index, &net.words.captions[index]),
                    is_silent: transition.label.channel.is_none(),
                    arcs: inputs.chain(molecule_arcs(&transition.post, ArcKind::Output)).collect(),
                }
            }
        })
    }
}

fn plain_name<'a>(net: &'a PetriNet, id: Symbol, name: &'a Option<Box<str>>) -> NodeName<'a> {
    NodeName { id: net.symbols[id].into(), name: name.as_deref(), title: net.title_of(id) }
}

fn numbered_name(letter: char, number: usize, name: &str) -> NodeName<'_> {
    let id = format!("{letter}{number}");
    NodeName { name: Some(name).filter(|&name| name != id), id: id.into(), title: name }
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

    /// The whole net, to stand beside a run. That of a π model must be found with little work.
    pub(crate) fn net_beside(&self) -> Option<NetSummary> {
        self.net(&NetOptions::default(), &Budget::brief()).ok().filter(NetSummary::is_whole)
    }

    fn net_of_molecules(
        &self,
        pi: &Pi,
        options: &NetOptions,
        budget: &Budget,
    ) -> Result<NetSummary, Error> {
        let purpose = if options.is_for_export { Purpose::Export } else { Purpose::Show };
        let found = reachable(pi, options.max_places, purpose, budget);
        let words = Words::new(pi, &found);
        let limit = found.limit;
        self.refuse_fault(limit, budget)?;

        let exported = options.is_for_export.then(|| molecules::export(&found, &words));
        let exported = exported.transpose().map_err(|reason| {
            let message = format!("{} cannot be written as a plain net: {reason}", self.name());
            Error::new(message).because_of(limit.unwrap_or(Limit::Infinite))
        })?;
        let molecules = Some(Arc::new(MoleculeNet { found, words, exported }));
        Ok(NetSummary { model: self.clone(), molecules, limit })
    }
}

/// Only a search makes a count [`Count::Many`]: no arc and no first marking has one.
pub fn multiplicity(count: Count) -> Multiplicity {
    match count {
        Count::Finite(count) => Multiplicity::of(count),
        Count::Many | Count::Omega => Multiplicity::OMEGA,
    }
}

fn molecule_arcs(arcs: &Marking, kind: ArcKind) -> impl Iterator<Item = ShownArc> {
    arcs.iter().map(move |(place, count)| ShownArc {
        kind,
        place: PlaceId::new(place.index()),
        weight: multiplicity(count),
    })
}
