//! Which net of a document is read.

use super::xml::{Element, children_named, label, span, tag};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::listed;

/// How many nets a message names.
const LISTED_NETS: usize = 12;

/// The only net under `root`, or the only one whose id or name is `wanted`.
pub fn choose_net<'a>(root: Element<'a>, wanted: Option<&str>) -> Result<Element<'a>, Diagnostic> {
    let error = |message: String| Err(Diagnostic::new(span(root), message));

    let nets: Vec<Element> = match tag(root) {
        "net" => vec![root],
        "pnml" => children_named(root, "net").collect(),
        other => return error(format!("this is not PNML: its root is <{other}>, not <pnml>")),
    };
    if nets.is_empty() {
        return error("this file holds no <net>".into());
    }

    let mut candidates = nets.clone();
    if let Some(wanted) = wanted {
        candidates.retain(|&net| is_called(net, wanted));
        if candidates.is_empty() {
            return error(format!("there is no net `{wanted}` here; the nets are {}", list(&nets)));
        }
    }
    match candidates[..] {
        [only] => Ok(only),
        _ => error(format!(
            "this file holds {} nets: {}; choose one with `--net ID`",
            candidates.len(),
            list(&candidates)
        )),
    }
}

fn is_called(net: Element, wanted: &str) -> bool {
    net.attribute("id") == Some(wanted) || label(net, "name").as_deref() == Some(wanted)
}

fn list(nets: &[Element]) -> String {
    listed(nets.iter().map(|&net| id_and_name(net)), LISTED_NETS)
}

fn id_and_name(net: Element) -> String {
    let id = net.attribute("id").unwrap_or("?");
    match label(net, "name") {
        Some(name) if name != id && !name.is_empty() => format!("{id} ({name})"),
        _ => id.to_owned(),
    }
}
