//! What every picture refers to, and a document or page holds once.

use crate::output::draw::look::{Look, Paint, Tint};
use std::fmt::Write;

/// The rules that do not depend on a look. The layout counts on these sizes of font.
const COMMON_RULES: &str = concat!(
    "svg text{font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:12px;",
    "fill:#1f2933;text-anchor:middle}\n",
    "svg .detail{font-size:10px;fill:#52606d}\n",
    "svg .small{font-size:10px}\n",
    "svg .heading{font-family:system-ui,'DejaVu Sans',sans-serif;",
    "text-anchor:start;fill:#52606d}\n",
    "svg .title{font-size:15px;font-weight:600;fill:#1f2933}\n",
    "svg .edge{fill:none}\n",
    "svg .foot{stroke-linecap:round}\n",
    "svg .far{opacity:.3}\n",
    "svg .paper{fill:#fff}\n",
    "svg .tag{font-size:11px}\n",
    "svg .name{font-size:11px;stroke:#fff;stroke-width:3;stroke-linejoin:round;",
    "paint-order:stroke}\n",
);

/// The arrowheads that edges refer to.
pub fn definitions() -> String {
    let mut markup = String::from("<defs>");
    for look in [Look::Plain].into_iter().chain(Look::WITH_OWN_ARROW) {
        let class = look.class();
        let size = if look == Look::Plain { 7 } else { 9 };
        let fill = look.paint().outline;
        let _ =
            write!(markup, r#"<marker id="arrow-{class}" viewBox="0 0 8 8" refX="7" refY="4" "#);
        let _ = write!(markup, r#"markerWidth="{size}" markerHeight="{size}" "#);
        markup.push_str(r#"markerUnits="userSpaceOnUse" orient="auto">"#);
        let _ =
            write!(markup, r#"<path class="arrow {class}" fill="{fill}" d="M0 .5L8 4L0 7.5z"/>"#);
        markup.push_str("</marker>");
    }
    markup + "</defs>"
}

/// The CSS rules that give pictures their look.
pub fn style() -> String {
    let mut css = String::from(COMMON_RULES);
    for look in Look::ALL {
        let class = look.class();
        let Paint { fill, outline, is_dashed, width } = look.paint();
        let dashes = if is_dashed { ";stroke-dasharray:4 3" } else { "" };
        let stroke = format!("stroke:{outline};stroke-width:{width}{dashes}");
        let _ = writeln!(
            css,
            "svg .{class} .shape{{fill:{fill};{stroke}}} svg .edge.{class}{{{stroke}}}"
        );
    }
    let _ = writeln!(css, "svg rect.shade{{fill:{}}}", Look::Shade.paint().fill);
    for tint in (0..Tint::COUNT).map(Tint::nth) {
        let class = tint.class();
        let _ = write!(css, "svg .{class} .shape{{fill:{}}} ", tint.fill());
        let _ = writeln!(css, "svg .edge.{class}{{stroke:{}}}", tint.ink());
    }
    css
}
