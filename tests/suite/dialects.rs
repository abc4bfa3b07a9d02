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

#[test]
fn stargazers_lists_and_positions_are_read() {
    assert_means(
        "stargazer",
        "new x,y.(A[x,y]@(1,-2) | x<>)\nA[x,y] := x().b<y>",
        "tau.new y. b<y>",
    );
}

#[test]
fn pifras_unguarded_recursion_is_a_replication() {
    let converted = on("convert", "P = a(x).0 | P\nP", &["--dialect", "pifra"]);
    assert!(congruent(string(&converted["term"]), "!a(x)", &[]));
    assert_means("pifra", "P = a'<b>.0 Q = c(x).0 P | Q", "a<b> | c(x)");
}

#[test]
fn abcs_commands_and_agents_mean_what_they_do_there() {
    let forms = [
        ("agent P a b = 'a<b>.0\nagent Main = P c d", "c<d>"),
        ("agent P = 'a.0\nagent P = 'b.0\nagent Main = P", "b<>"),
        ("push a\nagent P = 'a.0\npop\nagent Main = P c", "c<>"),
        ("agent F = (\\x)'x.0\nagent Main = a.F", "a(x).x<>"),
        ("agent F(x) = (\\x)'x.0\nagent Main = F b c", "c<>"),
        ("agent Main = 'a.(^x)[x]x.0", "new x. a<x>.x()"),
        ("agent Main = 'a.0\nexit\nagent Main = 'b.0", "a<>"),
    ];
    for (theirs, ours) in forms {
        assert_means("mwb", theirs, ours);
    }
}

#[test]
fn a_listed_name_may_equal_an_argument_that_is_yet_to_come() {
    let agents = "agent P(a,b) = 'a.0 | b.0\nagent Q(a,b) = 'a.b.0 + b.'a.0\n";
    let file = format!("{agents}time eqd (a) P(a) Q(a)");
    assert_eq!(on("equiv", &file, &["--dialect", "mwb"])["equivalent"], false);
}

#[test]
fn a_file_beside_the_model_is_read_and_kept_in_a_trace() {
    let folder = Folder::new();
    folder.write("agents.mwb", "agent P(a) = 'a.0 | a.0\n");
    folder.write("main.mwb", "input \"agents.mwb\"\nagent Main = P(b)\n");
    let saved = text(&["run", &folder.path("main.mwb"), "--format", "json"]);
    assert_eq!(json_with_input(&["replay", "-"], &saved)["steps"], 1);

    folder.write("agents.mwb", "input \"main.mwb\"\n");
    assert_refused(&["run", &folder.path("main.mwb")], b"", &["main.mwb"]);
}
