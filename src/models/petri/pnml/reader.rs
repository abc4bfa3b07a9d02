//! The walk over a `<net>`, in two passes: first the places and transitions of all its pages, and
//! then the arcs, references and final markings, which may name a node of any page.
//!
//! WoPeD saves a sub-process as a transition, and a page with the same id that holds a net. That
//! net repeats the places around the transition. It is read in place of the transition, whose own
//! arcs are dropped.

use super::arcs::{is_kind_label, test_of};
use super::counts::{CAPACITY, CountReader, MARKING, WEIGHT, token_count};
use super::extensions::{
    HIGH_LEVEL_LABELS, Warnings, check_guard, check_unknown_object, check_unused_labels, is_silent,
    tool_property, unsupported,
};
use super::graphics;
use super::tapaal::{self, Globals};
use super::targets::{Target, Targets};
use super::xml::{Element, children, children_named, label, required_attribute, span, tag, value};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::models::petri::builder::Builder;
use crate::models::petri::net::{ArcEnds, ArcKind, MAX_COUNT, Node, Tokens};
use crate::models::petri::reading::{Edition, ReadNet, parse_count};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Reads the `<net>` elements that make up one net, and goes on after an error to find more.
pub fn read_nets<'a>(
    root: Element<'a>,
    nets: &[Element<'a>],
    edition: Edition,
) -> Result<ReadNet, Vec<Diagnostic>> {
    let mut reader = Reader { edition, globals: Globals::new(root), ..Reader::default() };
    for &net in nets {
        reader.targets = Targets::default();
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
    }

    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    ReadNet::build(reader.builder, reader.warnings.into_vec(), edition)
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
    edition: Edition,
    globals: Globals<'a>,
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
    /// The first priority that a tool's own label gives.
    tool_priority: Option<String>,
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
        self.builder.start_sheet();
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
                    self.read_node(element)?;
                }
            }
            "transition" => self.read_node(element)?,
            "referencePlace" | "referenceTransition" => {
                let target = Target::Reference(required_attribute(element, "ref")?);
                self.targets.define(element, target)?;
                self.links.push(element);
            }
            "arc" | "finalmarkings" => self.links.push(element),
            name if tapaal::ARC_TAGS.contains(&name) => self.links.push(element),
            _ => check_unknown_object(element, page.element, &mut self.warnings)?,
        }
        Ok(())
    }

    fn read_node(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        if let Some(&mut Some(node)) = self.globals.shared(element) {
            return self.targets.define(element, Target::Node(node));
        }
        tapaal::check_urgency(element, &mut self.warnings);
        let is_place = tag(element) == "place";
        let node =
            if is_place { self.read_place(element)? } else { self.read_transition(element)? };

        if let Some(shared) = self.globals.shared(element) {
            *shared = Some(node);
        }
        self.builder.position(node, graphics::position(element));
        self.targets.define(element, Target::Node(node))
    }

    /// Judges the labels of `owner`, but for those whose names `is_used` accepts.
    fn check_labels(
        &mut self,
        owner: Element,
        is_used: fn(&str) -> bool,
    ) -> Result<(), Diagnostic> {
        let is_uncoloured = self.globals.is_uncoloured;
        let is_idle =
            |name: &str| is_uncoloured && (HIGH_LEVEL_LABELS.contains(&name) || name == "type");
        check_unused_labels(owner, |name| is_used(name) || is_idle(name), &mut self.warnings)
    }

    fn name(&self, node: Element) -> Option<String> {
        let attribute = node.attribute("name").filter(|_| self.edition == Edition::Current);
        label(node, "name").or(attribute.map(String::from))
    }

    fn read_place(&mut self, element: Element<'a>) -> Result<Node, Diagnostic> {
        self.check_labels(element, |name| MARKING.contains(&name) || CAPACITY.contains(&name))?;

        let marking = self.counts.read(element, MARKING, &mut self.warnings)?;
        let loose = || token_count(element).filter(|&count| count <= MAX_COUNT);
        let initial =
            if self.edition == Edition::Current { marking.or_else(loose) } else { marking };
        let id = required_attribute(element, "id")?;
        let place = self.builder.place(id, self.name(element).as_deref(), initial.unwrap_or(0));

        // Editors write 0 for no capacity.
        if let Some(capacity @ 1..) = self.read_capacity(element)? {
            self.builder.capacity(place, capacity, span(element))?;
        }
        Ok(Node::Place(place))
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

    fn read_transition(&mut self, element: Element<'a>) -> Result<Node, Diagnostic> {
        self.check_labels(element, |name| name == "priority")?;
        self.check_priority(element)?;
        check_guard(element, &mut self.warnings);

        let id = required_attribute(element, "id")?;
        let name = self.name(element);
        let transition = self.builder.transition(id, name.as_deref(), span(element).start);
        if is_silent(element) {
            self.builder.silence(transition);
        }
        Ok(Node::Transition(transition))
    }

    fn check_priority(&mut self, transition: Element) -> Result<(), Diagnostic> {
        if let Some(priority) = tool_property(transition, "priority")
            && *self.tool_priority.get_or_insert_with(|| priority.clone()) != priority
        {
            let message = "priorities that differ are ignored: every enabled transition may fire";
            self.warnings.add(transition, message);
        }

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
                "finalmarkings" => self.read_final_markings(element),
                "referencePlace" | "referenceTransition" => self.check_reference(element),
                _ => self.read_arc(element),
            };
            self.keep_error(result);
        }
    }

    /// Finds the errors in arcs that do not depend on their ends.
    fn check_arcs(&mut self) {
        for element in std::mem::take(&mut self.links) {
            if tag(element) == "arc" {
                let result = self.read_test(element).map(drop);
                self.keep_error(result);
            }
        }
    }

    /// The kind of test that an arc is. `None` for an ordinary one.
    fn read_test(&mut self, arc: Element) -> Result<Option<ArcKind>, Diagnostic> {
        let test = test_of(arc, self.edition)?;
        self.check_labels(arc, |name| WEIGHT.contains(&name) || is_kind_label(name))?;
        Ok(test)
    }

    fn read_weight(&mut self, arc: Element, test: Option<ArcKind>) -> Result<u64, Diagnostic> {
        if test == Some(ArcKind::Reset) {
            return Ok(1);
        }
        let weight = match self.globals.weight(arc)? {
            Some(weight) => weight,
            None => self.counts.read(arc, WEIGHT, &mut self.warnings)?.unwrap_or(1),
        };
        if weight == 0 && test == Some(ArcKind::Inhibitor) {
            self.warnings.add(arc, "an inhibitor arc of weight 0 is read as one of weight 1");
            return Ok(1);
        }
        Ok(weight)
    }

    fn read_arc(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        let test = self.read_test(element)?;
        let weight = self.read_weight(element, test)?;
        let Some(written) = self.read_ends(element)? else { return Ok(()) };
        let ends = ArcEnds { kind: test.unwrap_or(written.kind), ..written };

        if weight == 0 {
            self.warnings.add(element, "an arc of weight 0 moves no token");
            return Ok(());
        }
        let is_new = self.arcs.insert(ends);
        if !is_new && test.is_none() {
            self.warnings.add(element, "two arcs join the same nodes; their weights are added");
        }
        self.builder.arc(ends, weight);

        let mut bends = graphics::bends(element);
        // Some editors let a test start at its transition.
        if test.is_some() && written.kind == ArcKind::Output {
            bends.reverse();
        }
        self.builder.bends(ends, bends);
        Ok(())
    }

    /// What an arc joins. `None` if one end is a sub-process.
    fn read_ends(&mut self, arc: Element<'a>) -> Result<Option<ArcEnds>, Diagnostic> {
        let source = self.targets.resolve(arc, "source")?;
        let target = self.targets.resolve(arc, "target")?;
        match (source, target) {
            (None, _) | (_, None) => Ok(None),
            (Some(Node::Place(place)), Some(Node::Transition(transition))) => {
                Ok(Some(ArcEnds { place, transition, kind: ArcKind::Input }))
            }
            (Some(Node::Transition(transition)), Some(Node::Place(place))) => {
                Ok(Some(ArcEnds { place, transition, kind: ArcKind::Output }))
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
        let document = roxmltree::Document::parse(&text).unwrap();
        read_nets(document.root_element(), &[document.root_element()], Edition::Current)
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
            <arc id='a' source='p' target='t'><type value='fuzzy'/></arc>";
        assert_eq!(
            errors_of(body),
            ["expected a whole number of tokens, found `x`", "arc `a` is a fuzzy arc"]
        );
    }
}
