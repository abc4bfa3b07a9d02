//! Users' text stays text.

use crate::support::net::pnml;
use crate::support::*;

const TEXT: &str = r#"</script><b x="1">&amp;\n"#;

fn net() -> String {
    let id = TEXT.replace('&', "&amp;").replace('<', "&lt;");
    let place = format!("<place id='{id}'><initialMarking><text>1</text></initialMarking></place>");
    pnml(&format!("{place}<transition id='t{id}'/><arc id='a' source='{id}' target='t{id}'/>"))
}

#[test]
fn svg_and_pnml_keep_names_as_text() {
    for name in ["run", "unfold", "net", "explore", "compare"] {
        for format in
            ["svg", "pnml"].into_iter().filter(|&format| format == "svg" || !["explore", "compare"].contains(&name))
        {
            let written = text(&[name, "-e", &net(), "--format", format]);
            let document = roxmltree::Document::parse(&written).unwrap();
            assert!(document.descendants().all(|node| !node.has_tag_name("b") && !node.has_tag_name("script")));
            assert!(
                document.descendants().any(|node| node.text().is_some_and(|text| text.contains(TEXT))),
                "{name} {format}"
            );
        }
    }
}

#[test]
fn dot_keeps_names_in_their_quotes() {
    let written = text(&["run", "-e", &net(), "--format", "dot"]);
    assert!(graphviz_rust::parse(&written).is_ok());
    assert!(written.contains(r#"x=\"1\">&amp;amp;\\n"#), "{written}");
}

#[test]
fn a_page_has_only_its_own_scripts() {
    for model in [net(), format!("a<> | a() # {TEXT} <!--")] {
        let page = text(&["run", "-e", &model, "--format", "html"]);
        assert_eq!(
            [page.matches("</script>").count(), page.matches("<b ").count(), page.matches("<!--").count()],
            [2, 0, 0]
        );
    }
}

#[test]
fn the_terminal_gets_no_control_characters() {
    let net = pnml("<transition id='t&#x9b;2J&#x202e;'/>");
    for model in [&net, "a<> | \u{1b}[2J", "a<b> | a() # \u{1b}]0;title\u{7}"] {
        let (mut out, mut messages) = (Vec::new(), Vec::new());
        mpi_sim::run_command(["mpi-sim", "run", "-e", model], &mut std::io::empty(), &mut out, &mut messages);
        let shown = String::from_utf8([out, messages].concat()).unwrap();
        assert!(
            !["\u{1b}[2J", "\u{1b}]", "\u{7}", "\u{9b}", "\u{202e}"].iter().any(|code| shown.contains(code)),
            "{shown:?}"
        );
    }
}
