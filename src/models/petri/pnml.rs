//! Reading PNML, as the standard has it and as editors save it. What would change the net's behaviour is honoured or
//! refused; what is merely unknown gets a warning.

use super::xml::{self, elements, label, span, tag, value};
use super::{Builder, Node as Id, Read, count};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::Source;
use crate::base::text::listed;
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

type Checked<T = ()> = Result<T, Diagnostic>;

/// Elements that say nothing about behaviour.
const COSMETIC: &[&str] = &[
    "name",
    "graphics",
    "toolspecific",
    "orientation",
    "arcpath",
    "tagged",
    "rate",
    "infiniteServer",
    "labels",
    "label",
    "token",
    "tokenclass",
    "definition",
    "stateGroup",
    "description",
    "text",
    "offset",
    "position",
    "variables",
];
const HIGH_LEVEL: &[&str] =
    &["hlinitialMarking", "hlinscription", "declaration", "condition", "guard"];

/// Reads the only net of a document, or the one whose id or name is `wanted`.
pub fn read(source: &Source, wanted: Option<&str>) -> Read {
    let document = xml::parse(source).map_err(|error| vec![error])?;
    let net = choose(document.root_element(), wanted).map_err(|error| vec![error])?;
    let mut reader = Reader::default();
    reader.net(net);
    if reader.errors.is_empty() {
        reader.builder.finish().map(|net| (net, reader.warnings)).map_err(|error| vec![error])
    } else {
        Err(reader.errors)
    }
}

fn choose<'a, 'i>(root: Node<'a, 'i>, wanted: Option<&str>) -> Checked<Node<'a, 'i>> {
    let nets: Vec<_> = if tag(root) == "net" {
        vec![root]
    } else {
        elements(root).filter(|child| tag(*child) == "net").collect()
    };
    let describe = |net: &Node| match (net.attribute("id").unwrap_or("?"), label(*net, "name")) {
        (id, Some(name)) if name != id && !name.is_empty() => format!("{id} ({name})"),
        (id, _) => id.to_owned(),
    };
    let is_wanted = |net: &&Node| {
        wanted.is_none()
            || net.attribute("id") == wanted
            || label(**net, "name").as_deref() == wanted
    };
    let message = match (&nets.iter().filter(is_wanted).collect::<Vec<_>>()[..], wanted) {
        _ if !matches!(tag(root), "pnml" | "net") => {
            format!("this is not PNML: its root is <{}>, not <pnml>", tag(root))
        }
        _ if nets.is_empty() => "this file holds no <net>".to_owned(),
        (&[&only], _) => return Ok(only),
        ([], Some(wanted)) => {
            format!(
                "there is no net `{wanted}` here; the nets are {}",
                listed(nets.iter().map(describe), 12)
            )
        }
        (several, _) => format!(
            "this file holds {} nets: {}; choose one with `--net ID`",
            several.len(),
            listed(several.iter().copied().map(describe), 12)
        ),
    };
    Err(Diagnostic::new(span(root), message))
}

/// What an id stands for.
#[derive(Clone, Copy)]
enum Target<'a> {
    Node(Id),
    Reference(&'a str),
    /// A WoPeD transition whose page takes its place.
    Subprocess,
}

#[derive(Default)]
struct Reader<'a, 'i> {
    builder: Builder,
    targets: FxHashMap<&'a str, Target<'a>>,
    /// What is read once all the nodes are known: arcs, references and final markings.
    later: Vec<Node<'a, 'i>>,
    arcs: FxHashSet<(u32, u32, bool)>,
    colour: Option<String>,
    priority: Option<String>,
    warned: FxHashSet<String>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Checked<&'a str> {
    node.attribute(name)
        .map(str::trim)
        .ok_or_else(|| Diagnostic::new(span(node), format!("this <{}> has no `{name}`", tag(node))))
}

fn unsupported(node: Node, owner: Node, what: &str) -> Diagnostic {
    let owner = owner
        .attribute("id")
        .map_or(format!("this {}", tag(owner)), |id| format!("{} `{id}`", tag(owner)));
    Diagnostic::new(span(node), format!("{owner} {what}")).help(
        "mpi-sim models place/transition nets with weighted arcs, and reading this as one would change its behaviour",
    )
}

impl<'a, 'i> Reader<'a, 'i> {
    fn warn(&mut self, node: Node, message: String) {
        if self.warnings.len() <= MAX_MESSAGES && self.warned.insert(message.clone()) {
            self.warnings.push(Diagnostic::new(span(node), message));
        }
    }

    fn net(&mut self, net: Node<'a, 'i>) {
        let kind = net.attribute("type").unwrap_or("").to_lowercase();
        if ["highlevel", "high-level", "symmetric", "hlpn", "hlcore", "color", "colour"]
            .iter()
            .any(|word| kind.contains(word))
        {
            return self.errors.push(unsupported(
                net,
                net,
                &format!("is a high-level (coloured) net, of type {kind}"),
            ));
        }
        // Outer pages come first, so that a sub-process finds the places that it shares with them.
        let mut pages = std::collections::VecDeque::from([(net, false)]);
        while let Some((page, is_inner)) = pages.pop_front() {
            let is_subprocess = |child: &Node| {
                tag(*child) == "page" && elements(*child).any(|inner| tag(inner) == "net")
            };
            let subprocesses: FxHashSet<_> = elements(page)
                .filter(is_subprocess)
                .filter_map(|child| child.attribute("id"))
                .collect();
            for child in elements(page) {
                let result = match tag(child) {
                    "page" => {
                        pages.push_back((child, is_inner));
                        Ok(())
                    }
                    "net"
                        if page.attribute("id").is_some_and(|id| {
                            matches!(self.targets.get(id), Some(Target::Subprocess))
                        }) =>
                    {
                        pages.push_back((child, true));
                        Ok(())
                    }
                    "net" => Err(unsupported(
                        child,
                        page,
                        "holds a net that is the sub-process of no transition",
                    )),
                    "transition"
                        if child.attribute("id").is_some_and(|id| subprocesses.contains(id)) =>
                    {
                        self.define(child, Target::Subprocess)
                    }
                    "place"
                        if is_inner
                            && child.attribute("id").is_some_and(|id| {
                                matches!(self.targets.get(id), Some(Target::Node(Id::Place(_))))
                            }) =>
                    {
                        Ok(())
                    }
                    _ => self.object(child, page),
                };
                self.errors.extend(result.err().filter(|_| self.errors.len() <= MAX_MESSAGES));
            }
        }
        let is_sound = self.errors.is_empty();
        for node in std::mem::take(&mut self.later) {
            let result = match tag(node) {
                "arc" => self
                    .arc_kind(node)
                    .and_then(|()| if is_sound { self.arc(node) } else { Ok(()) }),
                _ if !is_sound => Ok(()),
                "finalmarkings" => self.finals(node),
                _ => self.reference(node),
            };
            self.errors.extend(result.err().filter(|_| self.errors.len() <= MAX_MESSAGES));
        }
    }

    fn object(&mut self, node: Node<'a, 'i>, page: Node) -> Checked {
        match tag(node) {
            "place" => return self.place(node),
            "transition" => return self.transition(node),
            "referencePlace" | "referenceTransition" => {
                self.define(node, Target::Reference(attribute(node, "ref")?))?
            }
            "arc" | "finalmarkings" => {}
            name if name.to_lowercase().ends_with("arc")
                || matches!(name, "module" | "instance" | "interface") =>
            {
                return Err(unsupported(node, page, &format!("has an element <{name}>")));
            }
            _ => return self.other(node, page),
        }
        self.later.push(node);
        Ok(())
    }

    /// An element that its owner has no use for.
    fn other(&mut self, node: Node, owner: Node) -> Checked {
        match tag(node) {
            name if HIGH_LEVEL.contains(&name) || name == "type" && tag(owner) == "place" => {
                return Err(unsupported(
                    node,
                    owner,
                    &format!("has the high-level (coloured) label <{name}>"),
                ));
            }
            name if COSMETIC.contains(&name) => {}
            "timed" if value(node) != "true" => {}
            "timed" | "delay" => {
                self.warn(node, "time is ignored: every enabled transition may fire".into())
            }
            name => self
                .warn(node, format!("<{name}> in a <{}> is not known, and is ignored", tag(owner))),
        }
        Ok(())
    }

    fn define(&mut self, node: Node<'a, 'i>, target: Target<'a>) -> Checked {
        let id = attribute(node, "id")?;
        self.targets.insert(id, target).map_or(Ok(()), |_| {
            Err(Diagnostic::new(span(node), format!("the id `{id}` is used twice")))
        })
    }

    /// A count as `2`, or as PIPE's `Default,2`, which may go on with other colours.
    fn tokens(&mut self, text: &str, node: Node, owner: Node) -> Checked<u64> {
        let parts: Vec<_> = text.split(',').map(str::trim).collect();
        if parts.len() % 2 == 1 || parts[0].starts_with(|c: char| c.is_ascii_digit()) {
            return count(text, span(node));
        }
        let mut total = 0;
        for pair in parts.chunks(2) {
            let number = count(pair[1], span(node))?;
            if number > 0 && self.colour.get_or_insert_with(|| pair[0].to_owned()) != pair[0] {
                let first = self.colour.as_deref().unwrap_or("");
                return Err(unsupported(
                    node,
                    owner,
                    &format!("has coloured tokens: the net uses both `{first}` and `{}`", pair[0]),
                ));
            }
            total = number.max(total);
        }
        Ok(total)
    }

    /// The count in the label or attribute with one of these names. Several must agree.
    fn count_of(&mut self, owner: Node, names: &[&str]) -> Checked<Option<u64>> {
        let labels = elements(owner)
            .filter(|child| names.contains(&tag(*child)))
            .map(|child| (value(child), child));
        let attributes =
            names.iter().filter_map(|name| Some((owner.attribute(*name)?.to_owned(), owner)));
        let mut found = None;
        for (text, node) in labels.chain(attributes) {
            if text.is_empty()
                && elements(node).all(|child| matches!(tag(child), "text" | "value" | "graphics"))
            {
                self.warn(node, format!("an empty `{}` is read as if it were not there", names[0]));
                continue;
            }
            let number = self.tokens(&text, node, owner)?;
            if *found.get_or_insert(number) != number {
                return Err(Diagnostic::new(
                    span(node),
                    format!("this {} has two different values for `{}`", tag(owner), names[0]),
                ));
            }
        }
        Ok(found)
    }

    fn place(&mut self, node: Node<'a, 'i>) -> Checked {
        const MARKING: &[&str] = &["initialMarking", "marking"];
        const CAPACITY: &[&str] = &["capacity", "placeCapacity"];
        elements(node)
            .filter(|child| !MARKING.contains(&tag(*child)) && !CAPACITY.contains(&tag(*child)))
            .try_for_each(|child| self.other(child, node))?;
        let initial = self.count_of(node, MARKING)?.unwrap_or(0);
        let place =
            self.builder.place(attribute(node, "id")?, label(node, "name").as_deref(), initial);
        self.define(node, Target::Node(Id::Place(place)))?;
        let mut capacity = None;
        for holder in
            [node].into_iter().chain(elements(node).filter(|child| tag(*child) == "toolspecific"))
        {
            capacity = capacity.or(self.count_of(holder, CAPACITY)?);
        }
        // Editors write 0 for no capacity.
        capacity
            .filter(|&capacity| capacity > 0)
            .map_or(Ok(()), |capacity| self.builder.limit(place, capacity, span(node)))
    }

    fn transition(&mut self, node: Node<'a, 'i>) -> Checked {
        elements(node)
            .filter(|child| tag(*child) != "priority")
            .try_for_each(|child| self.other(child, node))?;
        if let Some(priority) =
            label(node, "priority").or(node.attribute("priority").map(Into::into))
            && *self.priority.get_or_insert_with(|| priority.clone()) != priority
        {
            return Err(unsupported(
                node,
                node,
                "has a priority that differs from the other transitions'",
            ));
        }
        let transition = self.builder.transition(
            attribute(node, "id")?,
            label(node, "name").as_deref(),
            span(node).start,
        );
        self.define(node, Target::Node(Id::Transition(transition)))
    }

    /// Follows references to a place or transition. `None` for a sub-process.
    fn resolve(&mut self, node: Node<'a, 'i>, role: &str) -> Checked<Option<Id>> {
        let (first, mut path) = (attribute(node, role)?, Vec::new());
        let mut id = first;
        while let Some(&target) = self.targets.get(id).filter(|_| path.len() <= self.targets.len())
        {
            let Target::Reference(next) = target else {
                path.into_iter().for_each(|step| _ = self.targets.insert(step, target));
                return Ok(if let Target::Node(found) = target { Some(found) } else { None });
            };
            path.push(std::mem::replace(&mut id, next));
        }
        let cause = if self.targets.contains_key(id) {
            "leads round a circle of references".into()
        } else {
            format!("leads to `{id}`, which is no place or transition")
        };
        Err(Diagnostic::new(span(node), format!("the `{role}` of this <{}> {cause}", tag(node))))
    }

    fn reference(&mut self, node: Node<'a, 'i>) -> Checked {
        if matches!(self.resolve(node, "ref")?, Some(Id::Place(_)))
            != (tag(node) == "referencePlace")
        {
            return Err(Diagnostic::new(
                span(node),
                format!("this <{}> refers to a node of the other kind", tag(node)),
            ));
        }
        elements(node).try_for_each(|child| self.other(child, node))
    }

    fn arc_kind(&mut self, arc: Node) -> Checked {
        let is_kind =
            |name: &str| matches!(name.to_lowercase().as_str(), "type" | "arctype" | "kind");
        for node in arc.descendants().filter(Node::is_element) {
            let is_own = node == arc || node.parent() == Some(arc);
            let attributes = node
                .attributes()
                .filter(|attribute| is_kind(attribute.name()))
                .map(|attribute| attribute.value().to_owned());
            let named = (node != arc && !is_kind(tag(node)) && value(node) != "false")
                .then(|| (tag(node).to_owned(), false));
            for (kind, is_declared) in attributes
                .chain(is_kind(tag(node)).then(|| value(node)))
                .map(|kind| (kind, is_own))
                .chain(named)
            {
                let lower = kind.to_lowercase();
                let is_plain = matches!(
                    lower.as_str(),
                    "" | "normal" | "regular" | "ordinary" | "standard" | "default"
                );
                if lower.contains("inhibit") {
                    return Err(unsupported(arc, arc, "is an inhibitor arc"));
                } else if lower.contains("reset") || is_declared && !is_plain {
                    return Err(unsupported(arc, arc, &format!("is a {kind} arc")));
                }
            }
        }
        elements(arc)
            .filter(|child| {
                !is_kind(tag(*child)) && !matches!(tag(*child), "inscription" | "weight")
            })
            .try_for_each(|child| self.other(child, arc))
    }

    fn arc(&mut self, node: Node<'a, 'i>) -> Checked {
        let weight = self.count_of(node, &["inscription", "weight"])?.unwrap_or(1);
        let ends = match (self.resolve(node, "source")?, self.resolve(node, "target")?) {
            (None, _) | (_, None) => return Ok(()),
            (Some(Id::Place(place)), Some(Id::Transition(transition))) => (place, transition, true),
            (Some(Id::Transition(transition)), Some(Id::Place(place))) => {
                (place, transition, false)
            }
            _ => {
                return Err(Diagnostic::new(
                    span(node),
                    "an arc must join a place and a transition",
                ));
            }
        };
        if weight == 0 {
            self.warn(node, "an arc of weight 0 moves no token".into());
        } else if !self.arcs.insert(ends) {
            self.warn(node, "two arcs join the same nodes; their weights are added".into());
        }
        self.builder.arc(ends.0, ends.1, ends.2, weight);
        Ok(())
    }

    fn finals(&mut self, node: Node<'a, 'i>) -> Checked {
        for marking in elements(node).filter(|child| tag(*child) == "marking") {
            let mut arcs = Vec::new();
            for entry in elements(marking).filter(|child| tag(*child) == "place") {
                let Some(Id::Place(place)) = self.resolve(entry, "idref")? else {
                    return Err(Diagnostic::new(span(entry), "a final marking must name places"));
                };
                arcs.extend(
                    Some((place, count(&value(entry), span(entry))?))
                        .filter(|&(_, count)| count > 0),
                );
            }
            arcs.sort_unstable();
            self.builder.net.finals.push(arcs);
        }
        Ok(())
    }
}
