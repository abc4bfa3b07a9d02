//! Users' text stays text.

use crate::support::net::{marked_place, pnml};
use crate::support::random::{Random, cases};
use crate::support::*;
use std::collections::BTreeSet;
use std::slice;

/// A name that would be markup if it were not escaped.
const MARKUP: &str = r#"</script><b x="1">&amp;\n"#;

/// What some format treats specially.
const AWKWARD_PIECES: [&str; 29] = [
    "tau", "i", "τ", "_1", "\"", "'", "\\", "\\N", "\\G", "\\n", "&", "µ", "º", "ª", "×", "é",
    "名", "\u{345}", "7", ":", "-", "_", "\u{7f}", "\u{85}", "\u{9b}", "\u{2028}", "\u{202e}",
    "_u00B5_", "😀",
];

/// Graphviz reads no quoted string of this many bytes.
const DOT_STRING_LIMIT: usize = 16_384;

/// A net whose place and transition have [`MARKUP`] in their ids.
fn markup_net() -> String {
    let id = MARKUP.replace('&', "&amp;").replace('<', "&lt;");
    let place = marked_place(&id, 1);
    pnml(&format!("{place}<transition id='t{id}'/><arc id='a' source='{id}' target='t{id}'/>"))
}

/// A net in which one token passes through transitions with these ids, and places with these names.
fn chain(ids: &[String]) -> String {
    let mut body = marked_place("p0", 1);
    for (at, id) in ids.iter().enumerate() {
        let id: String = id.chars().map(|sign| format!("&#{};", u32::from(sign))).collect();
        let next = at + 1;
        body += &format!("<place id='p{next}'><name><text>{id}</text></name></place>");
        body += &format!("<transition id='{id}'/>");
        body += &format!("<arc id='i{at}' source='p{at}' target='{id}'/>");
        body += &format!("<arc id='o{at}' source='{id}' target='p{next}'/>");
    }
    pnml(&body)
}

/// Different words made of [`AWKWARD_PIECES`], with no white space at their ends.
fn awkward_words(random: &mut Random) -> Vec<String> {
    let mut words = BTreeSet::new();
    for _ in 0..12 {
        let mut word = String::new();
        for _ in 0..1 + random.below(3) {
            word += random.pick(&AWKWARD_PIECES);
        }
        if word.trim() == word {
            words.insert(word);
        }
    }
    words.into_iter().collect()
}

fn assert_markup_is_text(name: &str, format: &str) {
    let written = text(&[name, "-e", &markup_net(), "--format", format]);
    let document = roxmltree::Document::parse(&written).unwrap();
    for node in document.descendants() {
        assert!(!node.has_tag_name("b"), "{name} {format}");
        assert!(!node.has_tag_name("script"), "{name} {format}");
    }

    let mut texts = document.descendants().filter_map(|node| node.text());
    assert!(texts.any(|text| text.contains(MARKUP)), "{name} {format}");
}

#[test]
fn svg_and_pnml_keep_names_as_text() {
    for name in ["run", "unfold", "net"] {
        assert_markup_is_text(name, "svg");
        assert_markup_is_text(name, "pnml");
    }
    for name in ["explore", "compare"] {
        assert_markup_is_text(name, "svg");
    }
}

#[test]
fn dot_keeps_names_in_their_quotes() {
    let written = text(&["run", "-e", &markup_net(), "--format", "dot"]);
    assert!(graphviz_rust::parse(&written).is_ok());
    assert_contains(&written, r#"x=\"1\">&amp;amp;\\n"#);
}

#[test]
fn a_page_has_only_its_own_scripts() {
    for model in [markup_net(), format!("a<> | a() # {MARKUP} <!--")] {
        let page = text(&["run", "-e", &model, "--format", "html"]);
        assert_eq!(page.matches("</script>").count(), 2);
        assert_eq!(page.matches("<b ").count(), 0);
        assert_eq!(page.matches("<!--").count(), 0);
    }
}

#[test]
fn the_terminal_gets_no_control_characters() {
    let net = pnml("<transition id='t&#x9b;2J&#x202e;'/>");
    for model in [&net, "a<> | \u{1b}[2J", "a<b> | a() # \u{1b}]0;title\u{7}"] {
        // `command` strips escape sequences from the messages, which would hide a fault.
        let mut out = Vec::new();
        let mut messages = Vec::new();
        let words = ["mpi-sim", "run", "-e", model];
        mpi_sim::run_command(words, &mut std::io::empty(), &mut out, &mut messages);

        let shown = String::from_utf8([out, messages].concat()).unwrap();
        for code in ["\u{1b}[2J", "\u{1b}]", "\u{7}", "\u{9b}", "\u{202e}"] {
            assert!(!shown.contains(code), "{shown:?}");
        }
    }
}

#[test]
fn aut_labels_stay_visible_and_apart() {
    for mut random in cases(60) {
        let ids = awkward_words(&mut random);
        let net = chain(&ids);
        for (tool, silent) in [("mcrl2", "tau"), ("cadp", "i")] {
            let written = text(&["explore", "-e", &net, "--format", "aut", "--aut-for", tool]);
            let edges = written.lines().skip(1);
            let labels: BTreeSet<_> = edges.map(|edge| edge.split('"').nth(1).unwrap()).collect();

            assert_eq!(labels.len(), ids.len(), "{written}");
            assert_eq!(written.matches('"').count(), 2 * ids.len(), "{written}");
            assert!(!labels.contains(silent), "{written}");
            if tool == "cadp" {
                assert!(written.is_ascii(), "{written}");
            }
        }
    }
}

#[test]
fn aut_has_the_silent_label_of_its_reader() {
    let written_for =
        |tool| command(&["explore", "-e", "tau.i<> | i()", "--format", "aut", "--aut-for", tool]);
    assert_eq!(written_for("mcrl2").out, "des (0, 2, 3)\n(0, \"tau\", 1)\n(1, \"i\", 2)\n");
    assert_eq!(written_for("cadp").out, "des (0, 2, 3)\n(0, \"i\", 1)\n(1, \"i_1\", 2)\n");
    assert_contains(&written_for("cadp").messages, "`i` as `i_1`");
}

#[test]
fn pnml_ids_are_xml_names() {
    for mut random in cases(60) {
        let net = chain(&awkward_words(&mut random));
        let written = text(&["net", "-e", &net, "--format", "pnml"]);
        let document = roxmltree::Document::parse(&written).unwrap();

        let mut seen = BTreeSet::new();
        for id in document.descendants().filter_map(|node| node.attribute("id")) {
            // The XML reader knows what a name is, and asks it of elements.
            assert!(roxmltree::Document::parse(&format!("<{id}/>")).is_ok(), "{id}");
            let is_new = seen.insert(id);
            assert!(is_new, "{id} stands twice");
        }
    }
}

/// Control characters but the line feed, the line separator, and the right-to-left override.
fn needs_escape(sign: char) -> bool {
    (sign.is_control() && sign != '\n') || sign == '\u{2028}' || sign == '\u{202e}'
}

#[test]
fn json_has_no_raw_control_characters() {
    for mut random in cases(30) {
        let ids = awkward_words(&mut random);
        let net = chain(&ids);
        for name in ["run", "net", "explore", "unfold", "compare"] {
            let written = text(&[name, "-e", &net, "--format", "json"]);
            assert!(!written.contains(needs_escape), "{name}");
        }

        // The escapes lose nothing.
        assert_eq!(column(&on("run", &net, &[])["events"], "channel"), ids);
    }
}

/// The values of an attribute, each as its quoted strings with their escapes still in them.
fn dot_values<'a>(written: &'a str, key: &str) -> Vec<Vec<&'a str>> {
    let mut values = Vec::new();
    for mut rest in written.split(&format!("{key}=\"")).skip(1) {
        let mut strings = Vec::new();
        loop {
            let end = closing_quote(rest);
            strings.push(&rest[..end]);
            let Some(next) = rest[end..].strip_prefix("\" + \"") else { break };
            rest = next;
        }
        values.push(strings);
    }
    values
}

/// Where the first quote stands that is not escaped.
fn closing_quote(text: &str) -> usize {
    let mut at = 0;
    loop {
        match text.as_bytes()[at] {
            b'"' => return at,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// One pass of Graphviz over a text. An escape that it would give a meaning to must not be there.
fn unescaped(text: &str) -> String {
    let parts: Vec<_> = text.split(r"\\").collect();
    assert!(parts.iter().all(|part| !part.contains('\\')), "{text}");
    parts.join("\\")
}

#[test]
fn dot_tooltips_survive_both_unescapings_at_any_length() {
    for name in [r"C:\New\Go\".to_owned(), r#"名\N"&"#.repeat(3_000)] {
        let written = text(&["net", "-e", &chain(slice::from_ref(&name)), "--format", "dot"]);

        let mut tooltips = Vec::new();
        for strings in dot_values(&written, "tooltip") {
            assert!(strings.iter().all(|string| string.len() < DOT_STRING_LIMIT));
            let value = strings.concat().replace("\\\"", "\"").replace("&amp;", "&");
            tooltips.push(unescaped(&unescaped(&value)));
        }
        assert!(tooltips.contains(&name));
    }
}
