//! Other tools' syntax.

use crate::support::*;

fn converted(dialect: &str, text: &str) -> String {
    string(&on("convert", text, &["--dialect", dialect])["term"]).into()
}

#[test]
fn each_dialect_keeps_its_own_precedence() {
    let models = [
        ("mwb", "agent Main = (^x)'a<x>.0 | a(y).0 + t.0", "(new x. a<x> | a(y)) + tau"),
        ("mwb", "agent P(a) = \\\n 'a.0\nagent Main = P b", "b<>"),
        ("pifra", "$x.a'<x>.0 | a(y).[y=a] y<y>.0", "new x. a<x> | a(y).[y=a]y<y>"),
        ("stargazer", "new x.(x<a> | x(y).y<>)", "tau.a<>"),
    ];
    for (dialect, text, expected) in models {
        assert!(bisimilar(&converted(dialect, text), expected, &[]), "{text}");
    }
}

#[test]
fn a_workbench_files_queries_are_answered() {
    let agents = "agent P(a,b) = 'a.0 | b.0\nagent Q(a,b) = 'a.b.0 + b.'a.0\n";
    let answer = |query: &str| {
        on("equiv", &format!("{agents}{query}"), &["--dialect", "mwb"])["equivalent"].clone()
    };
    assert_eq!(
        [
            answer("eq P(a,b) Q(a,b)"),
            answer("eqd (a,b) P(a,b) Q(a,b)"),
            answer("weq t.P(a,b) P(a,b)")
        ],
        [false, true, true]
    );
}

#[test]
fn a_command_that_is_not_run_is_reported() {
    let output = command(&["check", "--dialect", "mwb", "-e", "agent Main = t.0\nstep Main"]);
    assert!(output.status == 0 && output.messages.contains("`step`"), "{}", output.messages);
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
