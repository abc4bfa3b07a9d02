//! Terms as books print them, and the slips of those who copy them.

use crate::support::*;

#[test]
fn each_printed_form_is_one_of_ours() {
    let forms = [
        ("(νp)(p\u{304}⟨m⟩.0 | p(k).0)", "new p. (p<m> | p(k))"),
        ("x\u{305}⟨m⟩ ∥ x(k) || ā⟨m⟩", "x<m> | x(k) | a<m>"),
        ("a\u{304}.0 | a.0", "a<> | a()"),
        ("𝑥⟨𝑦⟩ | 𝑥(𝑧).ﬁle⟨𝑧⟩", "x<y> | x(z).file<z>"),
        ("A(x) ≝ x<>; B := A⟨b⟩; Main = B", "b<>"),
        ("new x (x<a> | x(y))", "new x. (x<a> | x(y))"),
        ("νx(x̄⟨y⟩ | x(z))", "new x. (x<y> | x(z))"),
        ("new a, b (ā.b̄ | a.b)", "new a, b. (a<>.b<> | a().b())"),
        ("(nu x)(x!a | x?y.y<>)", "new x. (x<a> | x(y).y<>)"),
        ("P' = a(x').x'<>; Main = P'", "a(x).x<>"),
    ];
    for (printed, ours) in forms {
        assert!(congruent(printed, ours, &[]), "{printed}");
    }
}

#[test]
fn a_word_keeps_its_macron_and_a_string_is_a_name() {
    assert_eq!(on("run", "māori<> | māori()", &[])["events"][0]["channel"], "māori");
    let run = on("run", "say<\"good day\"> | say(x).[x = \"good day\"]heard<x>", &[]);
    assert_eq!(run["final"], "heard<\"good day\">");
}

#[test]
fn what_is_ambiguous_gets_our_spelling() {
    assert_refused(&["run", "-e", "x[y].0 | x(z)"], b"", &["x<y>"]);
    assert_refused(&["run", "-e", "server = a(x).server; Main = server"], b"", &["upper-case"]);
    assert_refused(&["run", "--dialect", "ccs", "-e", "Main = ā.0 | a.0;"], b"", &["`'a`"]);
}

fn warnings(term: &str) -> String {
    let output = command(&["check", "-e", term]);
    assert_eq!(output.status, SUCCESS, "{}", output.messages);
    output.messages
}

#[test]
fn likely_slips_get_warnings() {
    for word in ["nil", "stop", "zero", "end"] {
        assert_contains(&warnings(&format!("a<>.{word} | a()")), "`0`");
    }
    assert_contains(&warnings("(νpq)(p<q> | p(x))"), "`pq`");
    assert_contains(&warnings("a<yes> | a(x).[x=yse]b<>"), "`yse`");
}

#[test]
fn what_only_looks_like_a_slip_gets_none() {
    for term in
        ["a<>.stop | a().stop<>", "a<yes> | b<no> | a(x).[x=yes]c<>", "a<1 + 1> | a(x).[x=2]b<>"]
    {
        assert_eq!(warnings(term), "", "{term}");
    }
}

#[test]
fn compare_says_when_nothing_happens() {
    let output = command(&["compare", "-e", "a | b", "-e", "a.b + b.a"]);
    assert_contains(&(output.out + &output.messages), "equiv");
}

#[test]
fn an_index_outside_its_range_gets_a_warning() {
    assert_contains(&warnings("par i in 1..2. a<i> | b<i>"), "outside its range");
    assert_eq!(warnings("par i in 1..2. (a<i> | b<i>)"), "");
}
