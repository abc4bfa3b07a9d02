//! The properties of the Model Checking Contest, from its XML to our own formulas.

use super::net::{Node, PetriNet};
use super::pnml::xml::{self, Element, children, children_named, tag};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::base::text::suggestion;

pub struct ContestProperty {
    pub id: String,
    pub formula: String,
}

type Read<T> = Result<T, Diagnostic>;

pub fn read(source: &Source, net: &PetriNet) -> Read<Vec<ContestProperty>> {
    let document = xml::parse(source)?;
    let root = document.root_element();
    if tag(root) != "property-set" {
        let message = format!("expected the Contest's <property-set>, found <{}>", tag(root));
        return Err(Diagnostic::new(xml::span(root), message));
    }

    let mut properties = Vec::new();
    for property in children(root) {
        let id = text(named_child(property, "id")?);
        let [mut formula] = operands(named_child(property, "formula")?)?;
        // `X` in a dead state differs between the logics, and only the id tells which is meant.
        if id.contains("-LTL") && tag(formula) == "all-paths" {
            [formula] = operands(formula)?;
        }
        properties.push(ContestProperty { id, formula: translate(formula, net)? });
    }
    Ok(properties)
}

/// An id as a formula has it.
pub fn quoted(id: &str) -> String {
    let is_word = id.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_word { id.into() } else { format!("\"{id}\"") }
}

fn fault<T>(element: Element, message: &str) -> Read<T> {
    Err(Diagnostic::new(xml::span(element), format!("this <{}> {message}", tag(element))))
}

fn text(element: Element) -> String {
    let pieces = element.children().filter(Element::is_text).filter_map(|piece| piece.text());
    String::from_iter(pieces).trim().into()
}

fn named_child<'a>(parent: Element<'a>, name: &str) -> Read<Element<'a>> {
    match Vec::from_iter(children_named(parent, name))[..] {
        [only] => Ok(only),
        _ => fault(parent, &format!("must have one <{name}>")),
    }
}

fn operands<const COUNT: usize>(parent: Element) -> Read<[Element; COUNT]> {
    let all = Vec::from_iter(children(parent));
    all.try_into().or_else(|_| fault(parent, &format!("must have exactly {COUNT} inside it")))
}

/// What it gives can stand as an operand of any operator.
fn translate(element: Element, net: &PetriNet) -> Read<String> {
    let only = |parent| translate(operands::<1>(parent)?[0], net);
    let prefix = |word: &str| Ok(format!("{word}{}", only(element)?));
    let joined = |sign: &str| {
        let parts = children(element).map(|part| translate(part, net)).collect::<Read<Vec<_>>>()?;
        if parts.is_empty() {
            fault(element, "is empty")
        } else {
            Ok(format!("({})", parts.join(sign)))
        }
    };
    let compared = |sign: &str| operands::<2>(element).and_then(|_| joined(sign));

    match tag(element) {
        "all-paths" => prefix("A "),
        "exists-path" => prefix("E "),
        "globally" => prefix("G "),
        "finally" => prefix("F "),
        "next" => prefix("X "),
        "negation" => prefix("!"),
        "until" => {
            operands::<2>(element)?;
            let before = only(named_child(element, "before")?)?;
            Ok(format!("({before} U {})", only(named_child(element, "reach")?)?))
        }
        "conjunction" => joined(" & "),
        "disjunction" => joined(" | "),
        "integer-sum" => joined(" + "),
        "integer-le" => compared(" <= "),
        "integer-lt" => compared(" < "),
        "integer-ge" => compared(" >= "),
        "integer-gt" => compared(" > "),
        "integer-eq" => compared(" = "),
        "integer-ne" => compared(" != "),
        "integer-constant" => match text(element).parse::<i64>() {
            Ok(number) => Ok(number.to_string()),
            Err(_) => fault(element, "is no whole number of 64 bits"),
        },
        "tokens-count" => Ok(format!("tokens({})", nodes(element, "place", net)?)),
        "place-bound" => Ok(format!("bound(tokens({}))", nodes(element, "place", net)?)),
        "is-fireable" => Ok(format!("enabled({})", nodes(element, "transition", net)?)),
        "deadlock" => Ok("dead".into()),
        word @ ("true" | "false") => Ok(word.into()),
        _ => fault(element, "is no operator of the Contest's reachability, bounds, CTL or LTL"),
    }
}

/// `kind` is the tag of each.
fn nodes(parent: Element, kind: &str, net: &PetriNet) -> Read<String> {
    let is_of_kind = |id: &str| {
        net.node_with(id).is_some_and(|node| matches!(node, Node::Place(_)) == (kind == "place"))
    };
    let mut ids = Vec::new();
    for element in children(parent) {
        let id = text(element);
        if tag(element) != kind {
            return fault(element, &format!("stands where a <{kind}> should"));
        }
        if !is_of_kind(&id) {
            let error =
                Diagnostic::new(xml::span(element), format!("the net has no {kind} `{id}`"));
            let help = suggestion(&id, net.symbols.iter().filter(|other| is_of_kind(other)));
            return Err(Diagnostic { help, ..error });
        }
        ids.push(quoted(&id));
    }
    if ids.is_empty() { fault(parent, "is empty") } else { Ok(ids.join(", ")) }
}
