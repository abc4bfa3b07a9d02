//! The `.pi` reader and printer, and what they refuse.

use crate::reference::parse::parse;
use crate::support::random::{ANY, Constructs, cases};
use crate::support::*;

/// The reference parser renames bound names, so trees are compared with their numbers left out.
fn shape(term: &str) -> String {
    parse(term).to_string().replace(|sign: char| sign.is_ascii_digit(), "")
}

#[test]
fn printing_then_parsing_changes_nothing() {
    for mut random in cases(300) {
        let term = random.system(Constructs { open_sums: true, ..ANY }).to_string();
        let printed = text(&["convert", "-e", &term]);
        assert_eq!(text(&["convert", "-e", &printed]), printed);

        let body = printed.trim().trim_start_matches("Main = ").trim_end_matches(';');
        assert_eq!(shape(body), shape(&term));
    }
}

#[test]
fn every_accepted_spelling_means_the_same() {
    let plain = "new x. (x<a, b>.tau | x(y, z).[y!=z]c<>) | c()";
    let others = [
        "(νx)('x<a, b>.τ.0 | x(y, z).[y≠z]'c) | c",
        "/* */ νx.(x⟨a, b⟩.tau | x(y,z).[y!=z]c<>) | c // end",
    ];
    for other in others {
        assert!(congruent(plain, other, &[]), "{other}");
    }
}

#[test]
fn every_encoding_reads_the_same() {
    let model = "# café\r\né<> | é()\r";
    let with_mark = format!("\u{feff}{model}");
    let utf8 = with_mark.as_bytes().to_vec();
    let utf16_little = with_mark.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf16_big = with_mark.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin1 = model.chars().map(|sign| sign as u8).collect();

    for bytes in [utf8, utf16_little, utf16_big, latin1] {
        let output = with_input(&["run", "-", "--format", "json"], &bytes);
        assert_contains(&output.out, r#""channel":"é""#);
    }
}

#[track_caller]
fn assert_model_refused(model: &str, parts: &[&str]) {
    assert_refused(&["run", "-"], model.as_bytes(), parts);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    assert_model_refused("a<b", &[":1:4", "^"]);
    assert_model_refused("Server = a();\nMain = Servr", &[":2:8", "`Server`"]);
    assert_model_refused("A = B; B = A | a<>; Main = A", &["A -> B -> A"]);
    assert_model_refused("A(x) = x<>; Main = A", &["takes 1 name"]);
    assert_model_refused("a<> + (b<> | c<>)", &["summand"]);
    assert_model_refused("A = a<; B = b(;\nMain = C", &[":1:7", ":1:15"]);
    assert_model_refused("a(x, x)", &["twice"]);
    assert_model_refused("/* open", &["comment"]);
    assert_model_refused("", &["empty"]);
    assert_refused(&["run", "fishng.pi"], b"", &["fishing.pi"]);
}

#[test]
fn likely_slips_are_warned_of() {
    let slips = [
        ("a<b> | a()", "carries 0 names"),
        ("A = x<>; Main = new x. (A | x())", "global"),
        ("A = 0; Main = 0", "`A`"),
    ];
    for (model, warning) in slips {
        let output = command(&["check", "-e", model]);
        assert_eq!(output.status, SUCCESS, "{}", output.messages);
        assert!(output.messages.starts_with("warning"), "{}", output.messages);
        assert_contains(&output.messages, warning);
    }
}

fn chain(length: usize) -> String {
    format!("{}0 | !a()", "a<>.".repeat(length))
}

fn nested(depth: usize) -> String {
    format!("{}0{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn large_terms_work_or_meet_a_stated_limit() {
    let long = chain(10_000);
    assert_eq!(on("run", &long, &["--steps", "20000", "--no-trace"])["steps"], 10_000);
    assert!(congruent(&long, &long, &[]));

    assert_model_refused(&chain(60_000), &["50,000"]);
    assert_model_refused(&nested(60_000), &["50,000"]);

    let doubling = numbered(40, "", |at| format!("A{at} = A{next} | A{next};", next = at + 1));
    assert_model_refused(&format!("{doubling}A40 = a<>; Main = A0"), &["2,000,000"]);

    let replications = "!new x. ".repeat(200);
    assert_model_refused(&format!("{replications}a<>"), &["100"]);
    assert_refused(&["run", "--calculus", "spawn", "-e", &nested(300)], b"", &["200"]);
}

#[test]
fn every_example_runs_without_a_warning() {
    let listed = text(&["examples"]);
    for file in files_in("nets") {
        let output = command(&["run", file.to_str().unwrap(), "--format", "svg", "--seed", "1"]);
        assert_eq!(output.messages, "", "{file:?}");
        assert_eq!(output.status, SUCCESS, "{file:?}");
        assert_contains(&listed, file.file_name().unwrap().to_str().unwrap());
    }
}
