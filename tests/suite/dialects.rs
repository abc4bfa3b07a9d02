//! Other tools' syntax.

use crate::support::*;

#[track_caller]
fn assert_means(dialect: &str, text: &str, expected: &str) {
    let converted = on("convert", text, &["--dialect", dialect]);
    assert!(bisimilar(string(&converted["term"]), expected, &[]), "{text}");
}

#[test]
fn each_dialect_keeps_its_own_precedence() {
    assert_means("mwb", "agent Main = (^x)'a<x>.0 | a(y).0 + t.0", "(new x. a<x> | a(y)) + tau");
    assert_means("mwb", "agent P(a) = \\\n 'a.0\nagent Main = P b", "b<>");
    assert_means("pifra", "$x.a'<x>.0 | a(y).[y=a] y<y>.0", "new x. a<x> | a(y).[y=a]y<y>");
    assert_means("stargazer", "new x.(x<a> | x(y).y<>)", "tau.a<>");
}

#[test]
fn a_workbench_files_queries_are_answered() {
    let agents = "agent P(a,b) = 'a.0 | b.0\nagent Q(a,b) = 'a.b.0 + b.'a.0\n";
    let queries = [
        ("eq P(a,b) Q(a,b)", false),
        ("eqd (a,b) P(a,b) Q(a,b)", true),
        ("weq t.P(a,b) P(a,b)", true),
    ];
    for (query, holds) in queries {
        let answer = on("equiv", &format!("{agents}{query}"), &["--dialect", "mwb"]);
        assert_eq!(answer["equivalent"], holds, "{query}");
    }
}

#[test]
fn a_command_that_is_not_run_is_reported() {
    let output = command(&["check", "--dialect", "mwb", "-e", "agent Main = t.0\nstep Main"]);
    assert_eq!(output.status, SUCCESS, "{}", output.messages);
    assert_contains(&output.messages, "`step`");
}

#[test]
fn a_foreign_file_gets_a_hint() {
    assert_refused(&["run", "-e", "agent P(a) = (^x)'a<x>.0"], b"", &["--dialect mwb"]);
}

#[test]
fn convert_keeps_the_chosen_main() {
    assert!(text(&["convert", "-e", "A = a<>; B = b<>", "--main", "A"]).ends_with("Main = A;\n"));
    assert_refused(&["convert", "buffer.pi", "--main", "Buffer"], b"", &["cannot become `Main`"]);
}
