//! Two models number their labels differently, so labels are compared as text.

use crate::semantics::describe::Describe;
use crate::semantics::net::Observed;

/// What people see of a label. Transitions of a plain net that share a name are alike.
pub fn label_text<N: Describe>(net: &N, label: Observed) -> &str {
    let title = label.symbol().and_then(|symbol| net.title(symbol));
    title.unwrap_or(label.text(net.symbols()))
}
