//! The `.pi` reader and printer, and what they refuse.

use crate::reference::parse::parse;
use crate::support::random::{ANY, Kind, cases};
use crate::support::*;

#[test]
fn printing_then_parsing_changes_nothing() {
    for mut random in cases(300) {
        let term = random.system(Kind { open_sums: true, ..ANY }).to_string();
        let printed = text(&["convert", "-e", &term]);
        assert_eq!(text(&["convert", "-e", &printed]), printed);
        // The reference parser renames bound names, so the trees are compared with their numbers left out.
        let shape = |text: &str| parse(text).to_string().replace(|c: char| c.is_ascii_digit(), "");
        assert_eq!(
            shape(printed.trim().trim_start_matches("Main = ").trim_end_matches(';')),
            shape(&term)
        );
    }
}

#[test]
fn every_accepted_spelling_means_the_same() {
    let plain = "new x. (x<a, b>.tau | x(y, z).[y!=z]c<>) | c()";
    for other in [
        "(νx)('x<a, b>.τ.0 | x(y, z).[y≠z]'c) | c",
        "/* */ νx.(x⟨a, b⟩.tau | x(y,z).[y!=z]c<>) | c // end",
    ] {
        assert!(congruent(plain, other, &[]), "{other}");
    }
}

#[test]
fn every_encoding_reads_the_same() {
    let model = "# café\r\né<> | é()\r";
    let wide = |bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{model}").encode_utf16().flat_map(bytes))
    };
    let latin = model.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{model}").into_bytes(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        latin,
    ] {
        assert!(
            with_input(&["run", "-", "--format", "json"], &bytes).out.contains(r#""channel":"é""#)
        );
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases: [(&str, &[&str]); 9] = [
        ("a<b", &[":1:4", "^"]),
        ("Server = a();\nMain = Servr", &[":2:8", "`Server`"]),
        ("A = B; B = A | a<>; Main = A", &["A -> B -> A"]),
        ("A(x) = x<>; Main = A", &["takes 1 name"]),
        ("a<> + (b<> | c<>)", &["summand"]),
        ("A = a<; B = b(;\nMain = C", &[":1:7", ":1:15"]),
        ("a(x, x)", &["twice"]),
        ("/* open", &["comment"]),
        ("", &["empty"]),
    ];
    cases.iter().for_each(|(text, parts)| assert_refused(&["run", "-"], text.as_bytes(), parts));
    assert_refused(&["run", "fishng.pi"], b"", &["fishing.pi"]);
}

#[test]
fn likely_slips_are_warned_of() {
    let slips = [
        ("a<b> | a()", "carries 0 names"),
        ("A = x<>; Main = new x. (A | x())", "global"),
        ("A = 0; Main = 0", "`A`"),
    ];
    for (text, part) in slips {
        let output = command(&["check", "-e", text]);
        assert!(
            output.status == 0
                && output.messages.starts_with("warning")
                && output.messages.contains(part),
            "{}",
            output.messages
        );
    }
}

#[test]
fn large_terms_work_or_meet_a_stated_limit() {
    let chain = |length| format!("{}0 | !a()", "a<>.".repeat(length));
    assert_eq!(on("run", &chain(10_000), &["--steps", "20000", "--no-trace"])["steps"], 10_000);
    assert!(congruent(&chain(10_000), &chain(10_000), &[]));
    let nested = |depth| format!("{}0{}", "(".repeat(depth), ")".repeat(depth));
    let doubling = String::from_iter((0..40).map(|n| format!("A{n} = A{0} | A{0};", n + 1)))
        + "A40 = a<>; Main = A0";
    let refused = [
        (chain(60_000), "50,000"),
        (nested(60_000), "50,000"),
        (doubling, "2,000,000"),
        ("!new x. ".repeat(200) + "a<>", "100"),
    ];
    refused
        .iter()
        .for_each(|(text, limit)| assert_refused(&["run", "-"], text.as_bytes(), &[limit]));
    assert_refused(&["run", "--calculus", "spawn", "-e", &nested(300)], b"", &["200"]);
}

#[test]
fn every_example_runs_without_a_warning() {
    let files = std::fs::read_dir(root().join("nets")).unwrap().map(|entry| entry.unwrap().path());
    let listed = text(&["examples"]);
    for file in files {
        let output = command(&["run", file.to_str().unwrap(), "--format", "svg", "--seed", "1"]);
        assert_eq!((output.status, output.messages.as_str()), (0, ""), "{file:?}");
        assert!(listed.contains(file.file_name().unwrap().to_str().unwrap()), "{file:?}");
    }
}
