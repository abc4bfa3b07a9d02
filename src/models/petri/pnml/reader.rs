//! The walk over a `<net>`, in two passes: first the places and transitions of all its pages, and
//! then the arcs, references and final markings, which may name a node of any page.
//!
//! WoPeD saves a sub-process as a transition, and a page with the same id that holds a net. That
//! net repeats the places around the transition. It is read in place of the transition, whose own
//! arcs are dropped.

use super::counts::{CAPACITY, CountReader, MARKING, WEIGHT};
use super::extensions::{
    Warnings, check_arc_type, check_unknown_object, check_unused_labels, is_type_key, unsupported,
};
use super::targets::{Target, Targets};
use super::xml::{Element, children, children_named, label, required_attribute, span, tag, value};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::models::petri::builder::Builder;
use crate::models::petri::net::{ArcDirection, ArcEnds, Node, Tokens};
use crate::models::petri::reading::{ReadNet, parse_count};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Reads a `<net>`, and goes on after an error to find more.
pub fn read_net(net: Element) -> Result<ReadNet, Vec<Diagnostic>> {
    let mut reader = Reader::default();
    reader.pages.push_back(Page { element: net, level: Level::Main });
    while let Some(page) = reader.pages.pop_front() {
        reader.read_page(page);
    }

    if reader.errors.is_empty() {
        reader.read_links();
    } else {
        // A node may be missing, and then every link to it would be an error too.
        reader.check_arcs();
    }

    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    ReadNet::build(reader.builder, reader.warnings.into_vec())
}

/// A `<page>` or a `<net>`.
#[derive(Clone, Copy)]
struct Page<'a> {
    element: Element<'a>,
    level: Level,
}

/// What a page belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Main,
    Subprocess,
}

#[derive(Default)]
struct Reader<'a> {
    builder: Builder,
    /// The pages still to read. Outer ones come first, so that a sub-process finds the places that
    /// it shares with them.
    pages: VecDeque<Page<'a>>,
    /// What is read once all the nodes are known: arcs, references and final markings.
    links: Vec<Element<'a>>,
    targets: Targets<'a>,
    counts: CountReader,
    arcs: FxHashSet<ArcEnds>,
    /// The first priority given. One that all transitions share changes nothing.
    priority: Option<String>,
    /// Whether some transition has none.
    lacks_priority: bool,
    errors: Vec<Diagnostic>,
    warnings: Warnings,
}

/// The ids of the pages directly in `page` that hold a net.
fn subprocess_ids(page: Element<'_>) -> FxHashSet<&str> {
    let mut ids = FxHashSet::default();
    for inner in children_named(page, "page") {
        if children_named(inner, "net").next().is_some()
            && let Some(id) = inner.attribute("id")
        {
            ids.insert(id);
        }
    }
    ids
}

impl<'a> Reader<'a> {
    fn keep_error(&mut self, result: Result<(), Diagnostic>) {
        if let Err(error) = result
            && self.errors.len() <= MAX_MESSAGES
        {
            self.errors.push(error);
        }
    }

    fn read_page(&mut self, page: Page<'a>) {
        let subprocesses = subprocess_ids(page.element);
        for element in children(page.element) {
            let is_subprocess = tag(element) == "transition"
                && element.attribute("id").is_some_and(|id| subprocesses.contains(id));
            let result = if is_subprocess {
                self.targets.define(element, Target::Subprocess)
            } else {
                self.read_object(element, page)
            };
            self.keep_error(result);
        }
    }

    fn read_object(&mut self, element: Element<'a>, page: Page) -> Result<(), Diagnostic> {
        match tag(element) {
            "page" => self.pages.push_back(Page { element, level: page.level }),
            "net" => {
                if !self.targets.is_subprocess(page.element) {
                    let predicate = "holds a net that is the sub-process of no transition";
                    return Err(unsupported(element, page.element, predicate));
                }
                self.pages.push_back(Page { element, level: Level::Subprocess });
            }
            "place" => {
                let is_shared = page.level == Level::Subprocess && self.targets.is_place(element);
                if !is_shared {
                    self.read_place(element)?;
                }
            }
            "transition" => self.read_transition(element)?,
            "referencePlace" | "referenceTransition" => {
                let target = Target::Reference(required_attribute(element, "ref")?);
                self.targets.define(element, target)?;
                self.links.push(element);
            }
            "arc" | "finalmarkings" => self.links.push(element),
            _ => check_unknown_object(element, page.element, &mut self.warnings)?,
        }
        Ok(())
    }

    fn read_place(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        let is_used = |name: &str| MARKING.contains(&name) || CAPACITY.contains(&name);
        check_unused_labels(element, is_used, &mut self.warnings)?;

        let initial = self.counts.read(element, MARKING, &mut self.warnings)?.unwrap_or(0);
        let id = required_attribute(element, "id")?;
        let place = self.builder.place(id, label(element, "name").as_deref(), initial);
        self.targets.define(element, Target::Node(Node::Place(place)))?;

        match self.read_capacity(element)? {
            // Editors write 0 for no capacity.
            None | Some(0) => Ok(()),
            Some(capacity) => self.builder.capacity(place, capacity, span(element)),
        }
    }

    /// The place's own capacity, or else the first that a tool gives it. All must be sound.
    fn read_capacity(&mut self, place: Element) -> Result<Option<u64>, Diagnostic> {
        let mut capacity = self.counts.read(place, CAPACITY, &mut self.warnings)?;
        for tool in children_named(place, "toolspecific") {
            let given = self.counts.read(tool, CAPACITY, &mut self.warnings)?;
            capacity = capacity.or(given);
        }
        Ok(capacity)
    }

    fn read_transition(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        check_unused_labels(element, |name| name == "priority", &mut self.warnings)?;
        self.check_priority(element)?;

        let id = required_attribute(element, "id")?;
        let name = label(element, "name");
        let transition = self.builder.transition(id, name.as_deref(), span(element).start);
        self.targets.define(element, Target::Node(Node::Transition(transition)))
    }

    fn check_priority(&mut self, transition: Element) -> Result<(), Diagnostic> {
        let labelled = label(transition, "priority");
        match labelled.as_deref().or(transition.attribute("priority")) {
            Some(priority) if self.priority.get_or_insert_with(|| priority.into()) != priority => {
                let predicate = "has a priority that differs from the other transitions'";
                return Err(unsupported(transition, transition, predicate));
            }
            Some(_) => {}
            None => self.lacks_priority = true,
        }

        // Editors differ on the default, so the one priority may or may not set anything apart.
        if self.lacks_priority && self.priority.is_some() {
            let message = "only some transitions have a priority; all are read as having the same";
            self.warnings.add(transition, message);
        }
        Ok(())
    }

    fn read_links(&mut self) {
        for element in std::mem::take(&mut self.links) {
            let result = match tag(element) {
                "arc" => self.read_arc(element),
                "finalmarkings" => self.read_final_markings(element),
                _ => self.check_reference(element),
            };
            self.keep_error(result);
        }
    }

    /// Finds the errors in arcs that do not depend on their ends.
    fn check_arcs(&mut self) {
        for element in std::mem::take(&mut self.links) {
            if tag(element) == "arc" {
                let result = self.check_arc(element);
                self.keep_error(result);
            }
        }
    }

    fn check_arc(&mut self, arc: Element) -> Result<(), Diagnostic> {
        check_arc_type(arc)?;
        let is_used = |name: &str| is_type_key(name) || WEIGHT.contains(&name);
        check_unused_labels(arc, is_used, &mut self.warnings)
    }

    fn read_arc(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        self.check_arc(element)?;
        let weight = self.counts.read(element, WEIGHT, &mut self.warnings)?.unwrap_or(1);
        let Some(ends) = self.read_ends(element)? else { return Ok(()) };

        if weight == 0 {
            self.warnings.add(element, "an arc of weight 0 moves no token");
            return Ok(());
        }
        let is_new = self.arcs.insert(ends);
        if !is_new {
            self.warnings.add(element, "two arcs join the same nodes; their weights are added");
        }
        self.builder.arc(ends, weight);
        Ok(())
    }

    /// What an arc joins. `None` if one end is a sub-process.
    fn read_ends(&mut self, arc: Element<'a>) -> Result<Option<ArcEnds>, Diagnostic> {
        let source = self.targets.resolve(arc, "source")?;
        let target = self.targets.resolve(arc, "target")?;
        match (source, target) {
            (None, _) | (_, None) => Ok(None),
            (Some(Node::Place(place)), Some(Node::Transition(transition))) => {
                Ok(Some(ArcEnds { place, transition, direction: ArcDirection::Input }))
            }
            (Some(Node::Transition(transition)), Some(Node::Place(place))) => {
                Ok(Some(ArcEnds { place, transition, direction: ArcDirection::Output }))
            }
            _ => Err(Diagnostic::new(span(arc), "an arc must join a place and a transition")),
        }
    }

    fn check_reference(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        let finds_place = matches!(self.targets.resolve(element, "ref")?, Some(Node::Place(_)));
        let wants_place = tag(element) == "referencePlace";
        if finds_place != wants_place {
            let message = format!("this <{}> refers to a node of the other kind", tag(element));
            return Err(Diagnostic::new(span(element), message));
        }
        check_unused_labels(element, |_| false, &mut self.warnings)
    }

    /// Reads ProM's `<finalmarkings>`.
    fn read_final_markings(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        for written in children_named(element, "marking") {
            let mut marking = Vec::new();
            for entry in children_named(written, "place") {
                let Some(Node::Place(place)) = self.targets.resolve(entry, "idref")? else {
                    return Err(Diagnostic::new(span(entry), "a final marking must name places"));
                };
                marking.push(Tokens { place, count: parse_count(&value(entry), span(entry))? });
            }
            self.builder.final_marking(marking);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::petri::net::PetriNet;

    fn read_body(body: &str) -> Result<ReadNet, Vec<Diagnostic>> {
        let text = format!("<net>{body}</net>");
        read_net(roxmltree::Document::parse(&text).unwrap().root_element())
    }

    fn errors_of(body: &str) -> Vec<String> {
        read_body(body).unwrap_err().into_iter().map(|error| error.message).collect()
    }

    fn transitions_of(net: &PetriNet) -> Vec<String> {
        let mut texts = Vec::new();
        for transition in &net.transitions {
            let pre = net.marking_text(&transition.pre);
            let post = net.marking_text(&transition.post);
            texts.push(format!("{}: {pre} -> {post}", &net.symbols[transition.id]));
        }
        texts
    }

    #[test]
    fn an_arc_finds_a_later_place_through_references() {
        let body = "<arc source='far' target='t' weight='Default,2,Red,0'/><transition id='t'/>
            <referencePlace id='far' ref='near'/><referencePlace id='near' ref='p'/>
            <page><place id='p'/></page>";
        assert_eq!(transitions_of(&read_body(body).unwrap().net), ["t: 2*p -> 0"]);
    }

    #[test]
    fn a_subprocess_takes_the_place_of_its_transition() {
        let body = "<place id='p'/><transition id='sub'/><arc source='p' target='sub'/>
            <page id='sub'><net><place id='p'/><transition id='t'/><place id='q'/>
            <arc source='p' target='t'/><arc source='t' target='q'/></net></page>";
        assert_eq!(transitions_of(&read_body(body).unwrap().net), ["t: p -> q"]);
    }

    #[test]
    fn a_priority_that_only_some_have_is_warned_of() {
        let read = read_body("<transition id='t' priority='5'/><transition id='u'/>").unwrap();
        assert!(read.warnings[0].message.starts_with("only some transitions have a priority"));
    }

    #[test]
    fn a_circle_of_references_is_refused() {
        assert_eq!(
            errors_of("<referencePlace id='r' ref='r'/>"),
            ["the `ref` of this <referencePlace> leads round a circle of references"]
        );
    }

    #[test]
    fn arcs_to_a_refused_place_are_judged_only_by_their_types() {
        let body = "<place id='p' marking='x'/><transition id='t'/><arc source='p' target='t'/>
            <arc id='a' source='p' target='t'><type value='inhibitor'/></arc>";
        assert_eq!(
            errors_of(body),
            ["expected a whole number of tokens, found `x`", "arc `a` is an inhibitor arc"]
        );
    }
}
