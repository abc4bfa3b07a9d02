//! Which net of a document is read.

use super::xml::{Element, children_named, label, span, tag};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::listed;
use crate::models::foreign;

/// How many nets a message names.
const LISTED_NETS: usize = 12;

/// The only net under `root`, or the only one whose id or name is `wanted`, or else the one with
/// that number, from 1.
pub fn choose_net<'a>(root: Element<'a>, wanted: Option<&str>) -> Result<Element<'a>, Diagnostic> {
    let error = |message: String| Err(Diagnostic::new(span(root), message));

    let nets: Vec<Element> = match tag(root) {
        "net" => vec![root],
        "pnml" | "module" => {
            // A file with a net of its own keeps modules only for that to use.
            let own: Vec<Element> = children_named(root, "net").collect();
            let modules = children_named(root, "module").filter(|_| own.is_empty());
            let inner = modules.flat_map(|module| children_named(module, "net"));
            own.iter().copied().chain(inner).collect()
        }
        other => {
            let Some(name) = foreign::by_root(other) else {
                return error(format!("this is not PNML: its root is <{other}>, not <pnml>"));
            };
            let message = format!("this is not PNML but {name}, which mpi-sim does not read");
            return Err(Diagnostic::new(span(root), message).help(foreign::ADVICE));
        }
    };
    if nets.is_empty() {
        return error("this file holds no <net>".into());
    }

    let mut candidates = nets.clone();
    if let Some(wanted) = wanted {
        candidates.retain(|&net| is_called(net, wanted));
        if candidates.is_empty() {
            let position = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            candidates.extend(position.and_then(|position| nets.get(position)));
        }
        if candidates.is_empty() {
            return error(format!(
                "there is no net `{wanted}` here; the nets are {}",
                list(&nets, &nets)
            ));
        }
    }
    match candidates[..] {
        [only] => Ok(only),
        _ => error(format!(
            "this file holds {} nets: {}; choose one with `--net ID`",
            candidates.len(),
            list(&candidates, &nets)
        )),
    }
}

fn is_called(net: Element, wanted: &str) -> bool {
    net.attribute("id") == Some(wanted) || label(net, "name").as_deref() == Some(wanted)
}

/// A net with no id goes by its number among `all`.
fn list(nets: &[Element], all: &[Element]) -> String {
    let numbered =
        all.iter().zip(1..).filter(|(net, _)| nets.len() == all.len() || nets.contains(net));
    listed(numbered.map(|(&net, number)| id_and_name(net, number)), LISTED_NETS)
}

fn id_and_name(net: Element, number: usize) -> String {
    let id = net.attribute("id").map_or(number.to_string(), String::from);
    match label(net, "name") {
        Some(name) if name != id && !name.is_empty() => format!("{id} ({name})"),
        _ => id,
    }
}
