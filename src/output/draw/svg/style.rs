//! What every picture refers to, and a document or page holds once.

use crate::output::draw::look::{Look, Paint, Tint};
use std::fmt::Write;

/// The arrowhead that edges refer to.
pub const DEFINITIONS: &str = concat!(
    r#"<defs><marker id="arrow" viewBox="0 0 8 8" refX="7.5" refY="4" "#,
    r#"markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto">"#,
    r#"<path class="arrow" d="M0 .5L8 4L0 7.5z"/></marker></defs>"#,
);

/// The rules that do not depend on a look. The layout counts on these sizes of font.
const COMMON_RULES: &str = concat!(
    "svg text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;",
    "fill:#1f2933;text-anchor:middle}\n",
    "svg .detail{font-size:10px;fill:#52606d}\n",
    "svg .heading text{font-family:system-ui,'DejaVu Sans',sans-serif;",
    "text-anchor:start;fill:#52606d}\n",
    "svg .heading .title{font-size:15px;font-weight:600;fill:#1f2933}\n",
    "svg .shape{stroke-width:1.2}\n",
    "svg .edge{fill:none;stroke-width:1.1}\n",
    "svg .far{opacity:.3}\n",
    "svg .paper{fill:#fff}\n",
    "svg .arrow{fill:#7b8794}\n",
    "svg .tag{font-size:11px}\n",
);

/// The CSS rules that give pictures their look.
pub fn style() -> String {
    let mut css = String::from(COMMON_RULES);
    for look in Look::ALL {
        let class = look.class();
        let Paint { fill, outline, is_dashed } = look.paint();
        let dashes = if is_dashed { ";stroke-dasharray:4 3" } else { "" };
        let _ = write!(css, "svg .{class} .shape{{fill:{fill};stroke:{outline}{dashes}}} ");
        let _ = writeln!(css, "svg .edge.{class}{{stroke:{outline}{dashes}}}");
    }
    for tint in (0..Tint::COUNT).map(Tint::nth) {
        let _ = writeln!(css, "svg .{} .shape{{fill:{}}}", tint.class(), tint.fill());
    }
    css
}
