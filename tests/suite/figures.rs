//! Figures for papers and slides.

use crate::support::net::{marked_place, pnml};
use crate::support::*;
use std::fs;

const FISHING: [&str; 4] = ["run", "fishing.pi", "--seed", "1"];

fn fishing(flags: &[&str]) -> String {
    text(&[&FISHING, flags].concat())
}

fn svg_size(svg: &str) -> [u32; 2] {
    let document = roxmltree::Document::parse(svg).unwrap();
    ["width", "height"]
        .map(|side| document.root_element().attribute(side).unwrap().parse().unwrap())
}

#[test]
fn every_picture_has_a_pdf_a_png_and_a_tikz_form() {
    let folder = Folder::new();
    let [svg, pdf, png, tikz] = ["f.svg", "f.pdf", "f.png", "f.tikz"].map(|name| folder.path(name));
    for name in ["run", "explore", "net", "unfold", "compare", "lts"] {
        text(&[name, "-e", "a<> | a()", "-o", &svg, "-o", &pdf, "-o", &png, "-o", &tikz]);

        let image = fs::read(&png).unwrap();
        let png_size = [16, 20].map(|at| u32::from_be_bytes(image[at..at + 4].try_into().unwrap()));
        assert_eq!(png_size, svg_size(&fs::read_to_string(&svg).unwrap()).map(|side| 2 * side));

        let document = String::from_utf8_lossy(&fs::read(&pdf).unwrap()).into_owned();
        assert!(document.starts_with("%PDF") && document.contains("DejaVuSansMono"), "{name}");

        let code = fs::read_to_string(&tikz).unwrap();
        assert_eq!(code.matches('{').count(), code.matches('}').count(), "{code}");
        assert_contains(&code, r"\node[text node]");
    }
}

#[test]
fn time_can_run_to_the_right() {
    let chain =
        ["run", "-e", "tau.tau.tau.tau.tau", "--no-title", "--no-legend", "--format", "svg"];
    for view in ["lanes", "net", "hasse"] {
        let [down, right] = ["down", "right"].map(|way| {
            svg_size(&text(&[&chain[..], &["--view", view, "--direction", way]].concat()))
        });
        assert!(down[0] < down[1] && right[0] > right[1], "{view}: {down:?} {right:?}");
    }
    assert_contains(&fishing(&["--direction", "right", "--format", "dot"]), "rankdir");
}

#[test]
fn a_title_can_be_given_or_left_out() {
    for format in ["svg", "dot", "tikz", "mermaid", "html"] {
        assert_contains(&fishing(&["--format", format, "--title", "Gone out"]), "Gone out");
    }
    for format in ["svg", "dot", "tikz", "mermaid"] {
        assert_contains(&fishing(&["--format", format]), "fishing.pi");
        let bare = fishing(&["--format", format, "--no-title"]);
        assert!(!bare.contains("fishing.pi") && !bare.contains("interleavings"), "{bare}");
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_and_leaves_no_file() {
    let folder = Folder::new();
    let long = ["run", "-e", "T = tau.T; Main = T", "--steps", "2000", "-o"];
    for (name, cause) in [("f.png", "too large for a PNG"), ("f.tikz", "too long for TeX")] {
        let path = folder.path(name);
        assert_refused(&[&long[..], &[&path]].concat(), b"", &[cause]);
        assert!(fs::metadata(path).is_err());
    }

    assert_refused(&["run", "fishing.pi", "--view", "lanes", "--format", "dot"], b"", &["no DOT"]);
    assert_refused(
        &["unfold", "fishing.pi", "--view", "lanes", "--format", "svg"],
        b"",
        &["actors"],
    );
    assert_refused(&["explore", "fishing.pi", "--format", "mermaid"], b"", &["no mermaid form"]);
}

#[test]
fn a_run_that_is_too_long_for_a_format_says_so() {
    let output = command(&["run", "server.pi", "--steps", "301", "--format", "mermaid"]);
    assert_contains(&output.messages, "only the first 300 events");
    assert_eq!(output.out.matches(": e").count(), 300);
}

#[test]
fn names_stay_text() {
    let id = r"\input{x};%%#1&lt;b&gt; {y}";
    let net = pnml(&format!(
        "{}<transition id='t{id}'/><arc id='a' source='{id}' target='t{id}'/>",
        marked_place(id, 1)
    ));
    let written = |format| text(&["run", "-e", &net, "--view", "lanes", "--format", format]);

    assert!(!written("tikz").contains(r"\input{x}"));
    assert_contains(&written("mermaid"), "t#92;input#123;x#125;#59;#37;#37;#35;1#60;b#62; ");
    assert_eq!(written("shiviz").lines().last(), Some(r"e0 t\input(x);%%#1⟨b⟩ (y)"));
    assert!(roxmltree::Document::parse(&written("svg")).is_ok());
}
