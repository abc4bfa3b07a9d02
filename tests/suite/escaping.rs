//! Users' text stays text.

use crate::support::net::pnml;
use crate::support::random::{Random, cases};
use crate::support::*;
use std::collections::BTreeSet;

const TEXT: &str = r#"</script><b x="1">&amp;\n"#;

fn net() -> String {
    let id = TEXT.replace('&', "&amp;").replace('<', "&lt;");
    let place = format!("<place id='{id}'><initialMarking><text>1</text></initialMarking></place>");
    pnml(&format!("{place}<transition id='t{id}'/><arc id='a' source='{id}' target='t{id}'/>"))
}

#[test]
fn svg_and_pnml_keep_names_as_text() {
    for name in ["run", "unfold", "net", "explore", "compare"] {
        for format in ["svg", "pnml"]
            .into_iter()
            .filter(|&format| format == "svg" || !["explore", "compare"].contains(&name))
        {
            let written = text(&[name, "-e", &net(), "--format", format]);
            let document = roxmltree::Document::parse(&written).unwrap();
            assert!(
                document
                    .descendants()
                    .all(|node| !node.has_tag_name("b") && !node.has_tag_name("script"))
            );
            assert!(
                document
                    .descendants()
                    .any(|node| node.text().is_some_and(|text| text.contains(TEXT))),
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
            [
                page.matches("</script>").count(),
                page.matches("<b ").count(),
                page.matches("<!--").count()
            ],
            [2, 0, 0]
        );
    }
}

#[test]
fn the_terminal_gets_no_control_characters() {
    let net = pnml("<transition id='t&#x9b;2J&#x202e;'/>");
    for model in [&net, "a<> | \u{1b}[2J", "a<b> | a() # \u{1b}]0;title\u{7}"] {
        let (mut out, mut messages) = (Vec::new(), Vec::new());
        mpi_sim::run_command(
            ["mpi-sim", "run", "-e", model],
            &mut std::io::empty(),
            &mut out,
            &mut messages,
        );
        let shown = String::from_utf8([out, messages].concat()).unwrap();
        assert!(
            !["\u{1b}[2J", "\u{1b}]", "\u{7}", "\u{9b}", "\u{202e}"]
                .iter()
                .any(|code| shown.contains(code)),
            "{shown:?}"
        );
    }
}

/// A net in which one token passes through transitions with these ids, and places with these names.
fn chain(ids: &[String]) -> String {
    let mut body =
        String::from("<place id='p0'><initialMarking><text>1</text></initialMarking></place>");
    for (at, id) in ids.iter().enumerate() {
        let id: String =
            id.chars().map(|character| format!("&#{};", u32::from(character))).collect();
        let next = at + 1;
        body += &format!(
            "<place id='p{next}'><name><text>{id}</text></name></place><transition id='{id}'/>"
        );
        body += &format!(
            "<arc id='i{at}' source='p{at}' target='{id}'/><arc id='o{at}' source='{id}' target='p{next}'/>"
        );
    }
    pnml(&body)
}

/// Different words made of what some format treats specially.
fn awkward_words(random: &mut Random) -> Vec<String> {
    let pieces = [
        "tau", "i", "τ", "_1", "\"", "'", "\\", "\\N", "\\G", "\\n", "&", "µ", "º", "ª", "×", "é",
        "名", "\u{345}", "7", ":", "-", "_", "\u{7f}", "\u{85}", "\u{9b}", "\u{2028}", "\u{202e}",
        "_u00B5_", "😀",
    ];
    let word = |_| String::from_iter((0..1 + random.below(3)).map(|_| random.pick(&pieces)));
    let words: BTreeSet<String> = (0..12).map(word).filter(|word| word.trim() == word).collect();
    words.into_iter().collect()
}

#[test]
fn aut_labels_stay_visible_and_apart() {
    for mut random in cases(60) {
        let ids = awkward_words(&mut random);
        for (tool, silent) in [("mcrl2", "tau"), ("cadp", "i")] {
            let written =
                text(&["explore", "-e", &chain(&ids), "--format", "aut", "--aut-for", tool]);
            let labels: BTreeSet<&str> =
                written.lines().skip(1).map(|line| line.split('"').nth(1).unwrap()).collect();
            assert_eq!(labels.len(), ids.len(), "{written}");
            assert_eq!(written.matches('"').count(), 2 * ids.len(), "{written}");
            assert!(!labels.contains(silent), "{written}");
            assert!(tool != "cadp" || written.is_ascii(), "{written}");
        }
    }
}

#[test]
fn aut_has_the_silent_label_of_its_reader() {
    let written =
        |tool| command(&["explore", "-e", "tau.i<> | i()", "--format", "aut", "--aut-for", tool]);
    assert_eq!(written("mcrl2").out, "des (0, 2, 3)\n(0, \"tau\", 1)\n(1, \"i\", 2)\n");
    assert_eq!(written("cadp").out, "des (0, 2, 3)\n(0, \"i\", 1)\n(1, \"i_1\", 2)\n");
    assert!(written("cadp").messages.contains("`i` as `i_1`"));
}

#[test]
fn pnml_ids_are_xml_names() {
    for mut random in cases(60) {
        let written = text(&["net", "-e", &chain(&awkward_words(&mut random)), "--format", "pnml"]);
        let document = roxmltree::Document::parse(&written).unwrap();
        let mut seen = BTreeSet::new();
        for id in document.descendants().filter_map(|node| node.attribute("id")) {
            // The XML reader knows what a name is, and asks it of elements.
            assert!(roxmltree::Document::parse(&format!("<{id}/>")).is_ok(), "{id}");
            assert!(seen.insert(id), "{id} stands twice");
        }
    }
}

#[test]
fn json_has_no_raw_control_characters() {
    for mut random in cases(30) {
        let ids = awkward_words(&mut random);
        for name in ["run", "net", "explore", "unfold", "compare"] {
            let written = text(&[name, "-e", &chain(&ids), "--format", "json"]);
            assert!(
                !written.contains(
                    |c: char| c != '\n' && c.is_control() || "\u{2028}\u{202e}".contains(c)
                ),
                "{name}"
            );
        }
        let run = on("run", &chain(&ids), &[]);
        assert_eq!(
            Vec::from_iter(list(&run["events"]).iter().map(|event| string(&event["channel"]))),
            ids
        );
    }
}

/// The values of an attribute, each as its quoted strings with their escapes still in them.
fn dot_values(written: &str, key: &str) -> Vec<Vec<String>> {
    let mut values = Vec::new();
    for mut rest in written.split(&format!("{key}=\"")).skip(1) {
        let mut strings = Vec::new();
        loop {
            let mut end = 0;
            while rest.as_bytes()[end] != b'"' {
                end += if rest.as_bytes()[end] == b'\\' { 2 } else { 1 };
            }
            strings.push(rest[..end].to_owned());
            let Some(next) = rest[end..].strip_prefix("\" + \"") else { break };
            rest = next;
        }
        values.push(strings);
    }
    values
}

/// One pass of Graphviz over a text. An escape that it would give a meaning to must not be there.
fn unescaped(text: &str) -> String {
    let parts = Vec::from_iter(text.split(r"\\"));
    assert!(parts.iter().all(|part| !part.contains('\\')), "{text}");
    parts.join("\\")
}

#[test]
fn dot_tooltips_survive_both_unescapings_at_any_length() {
    for name in [r"C:\New\Go\".to_owned(), r#"名\N"&"#.repeat(3_000)] {
        let written = text(&["net", "-e", &chain(std::slice::from_ref(&name)), "--format", "dot"]);
        let mut tooltips = Vec::new();
        for strings in dot_values(&written, "tooltip") {
            assert!(strings.iter().all(|string| string.len() < 16_384));
            let value = strings.concat().replace("\\\"", "\"").replace("&amp;", "&");
            tooltips.push(unescaped(&unescaped(&value)));
        }
        assert!(tooltips.contains(&name));
    }
}
