//! The language of formulas, and what `verify` says.

use crate::support::net::pnml;
use crate::support::*;
use serde_json::{Value, json};

const BUSY: &str = "Busy = tau.Busy; Main = Busy | go<> | go().done<>;";
const LOCK: &str = "Client = lock().(inside<> + tau.lock<>); Main = lock<> | !tau.Client;";

fn verdicts(model: &str, formulas: &[&str], flags: &[&str]) -> Value {
    let formulas = formulas.iter().flat_map(|&formula| ["-p", formula]);
    on("verify", model, &Vec::from_iter(formulas.chain(flags.iter().copied())))["verdicts"].clone()
}

fn net(arcs: &str) -> String {
    let mut nodes = std::collections::BTreeSet::new();
    let mut body = String::new();
    for arc in arcs.split(' ') {
        let (from, to) = arc.split_once('>').unwrap();
        nodes.extend([from, to]);
        body += &format!("<arc id='{from}{to}' source='{from}' target='{to}'/>");
    }
    for node in nodes {
        body += &match node {
            "i" => "<place id='i'><initialMarking><text>1</text></initialMarking></place>".into(),
            _ if node.starts_with('t') => format!("<transition id='{node}'/>"),
            _ => format!("<place id='{node}'/>"),
        };
    }
    pnml(&body)
}

#[test]
fn operators_bind_as_the_manual_says() {
    let formulas = [
        "true | false & false",
        "false -> false -> false",
        "!false U true & false",
        "!sends(go) >= 2",
        "(sends(go) + 1) + 2 * 2 - 1 = 5",
        "[] <> true && AGEF sends(done) || false",
        "A[sends(go) U sends(done)]",
        "sends(go) W sends(done)",
        "always possibly sends(done)",
        "exists i in 1..3. i * i = 4 & forall j in 1..0. false",
    ];
    assert_eq!(
        verdicts(BUSY, &formulas, &[]),
        json!([true, true, false, true, true, true, false, true, true, true])
    );
}

#[test]
fn a_molecule_counts_once_however_many_offers_it_makes() {
    let formulas =
        ["bound(sends(a, b))", "bound(sends(a) + sends(b))", "bound(sends(c<x, _>, c<_, y>))"];
    assert_eq!(verdicts("a<> + b<> | c<x, y>", &formulas, &[]), json!([1, 2, 1]));
}

#[test]
fn the_logics_differ_on_what_follows_a_dead_state() {
    let formulas =
        ["X dead", "X false", "AX false", "EX true", "EG dead", "A G X dead", "finished"];
    assert_eq!(verdicts("0", &formulas, &[]), json!([true, false, true, false, true, true, true]));
}

#[test]
fn faults_in_formulas_are_shown_at_their_place() {
    let deep = format!("{}dead", "!".repeat(600));
    let cases = [
        ("AG sends(go", "expected `)`"),
        ("AG send(go)", "did you mean `sends`"),
        ("alwys dead", "expected an operator"),
        ("never deadlock", "`stuck`"),
        ("G (dead <-> stuck)", "(f -> g) & (g -> f)"),
        ("F fired(tau)", "silent step"),
        ("G done", "sends(done)"),
        ("G tokens(go)", "only a Petri net"),
        ("G (dead + 1 > 2)", "expected a number"),
        ("sends(go) - sends(done) > 0", "constant"),
        ("F G EF X dead & X EF dead", "mixes CTL and LTL"),
        ("G receives(go<_>)", "takes whatever"),
        ("bound(sends(go)) < 2", "whole property"),
        ("forall i in 1..1000000000. dead", "limit of 1,000,000"),
        ("exists i in 1..200. G F sends(go) = i", "limit of 128"),
        ("sends(go) < 99999999999999999999", "64 bits"),
        (&deep, "limit is 500"),
    ];
    for (formula, part) in cases {
        assert_refused(&["verify", "-e", BUSY, "-p", formula], b"", &["<formula>:1:", part]);
    }
    assert_refused(
        &["verify", "-e", "new x. x<>", "-p", "G sends(x)"],
        b"",
        &["only global names"],
    );
    for family in ["W(i) = c[i]<>; Main = W(1)", "W(f, i) = tau.f[i]<>; Main = W(c, 1)", "c[1]<>"] {
        assert_refused(&["verify", "-e", family, "-p", "never sends(c)"], b"", &["family"]);
    }
    assert_refused(&["run", "-e", "a<>; assert safe: G (dead;"], b"", &["<term>:1:26"]);
}

#[test]
fn properties_come_from_the_flags_a_file_or_else_the_model() {
    let model = "const N = 2; Main = par i in 1..N. c[i]<i>; assert \"the last\": sends(c[N]<N>) = 1\nassert no: false";
    assert_eq!(verdicts(model, &[], &["--set", "N=3"]), json!([true, false]));
    assert_eq!(verdicts(model, &[], &["--only", "no"]), json!([false]));
    let file =
        "# Both.\nfirst: G dead\nsends(c[1]) &\n  true; assert last: bound(sends(c[1], c[2]));";
    let found = json_with_input(&["verify", "-e", model, "-", "-p", "false"], file);
    assert_eq!(found["verdicts"], json!([true, true, 2, false]));

    let converted = text(&["convert", "-e", model]);
    assert_eq!(on("verify", &converted, &[])["properties"], on("verify", model, &[])["properties"]);
    assert_eq!(on("run", "assert<> | assert()", &[])["steps"], 1);
}

#[test]
fn the_contests_xml_is_read_and_its_faults_have_a_place() {
    let folder = Folder::new();
    folder.write("n.pnml", &net("i>t-1 t-1>o"));
    let set = |formulas: &[&str]| {
        let property =
            |formula| format!("<property><id>x</id><formula>{formula}</formula></property>");
        format!("<property-set>{}</property-set>", String::from_iter(formulas.iter().map(property)))
    };
    let fireable = "<is-fireable><transition>t-1</transition></is-fireable>";
    let until = format!(
        "<all-paths><until><reach><deadlock/></reach><before>{fireable}</before></until></all-paths>"
    );
    let words = ["verify", &folder.path("n.pnml"), "-"];
    let found = json_with_input(
        &words,
        &set(&[&until, "<place-bound><place>i</place><place>o</place></place-bound>"]),
    );
    assert_eq!(found["verdicts"], json!([true, 1]));

    for (formula, part) in [
        (&*fireable.replace("t-1", "t-2"), "no transition `t-2`"),
        ("<next/>", "exactly 1"),
        ("<release/>", "no operator"),
    ] {
        assert_refused(&words, set(&[formula]).as_bytes(), &["<stdin>:1:", part]);
    }
}

#[test]
fn an_unjust_counterexample_says_so() {
    let output = command(&["verify", "-e", BUSY, "-p", "F sends(done)"]);
    assert_eq!(output.status, ANSWER_IS_NO);
    for part in ["e0 repeats for ever", "is possible all along", "`--just`"] {
        assert_contains(&output.out, part);
    }
    // Here a just one exists, and is preferred.
    let found =
        on("verify", "A = a<>.A; B = b<>.B; Main = A | !a() | B | !b() | c()", &["-p", "F dead"]);
    assert_eq!(found["properties"][0]["unjust"], Value::Null);
    assert_eq!(found["witness"]["steps"], 2);
}

#[test]
fn justness_follows_each_token_though_like_ones_make_one_state() {
    // Either pair may be the one that loops, and the state is the same.
    let pairs =
        "P(x) = x<>.P(x); Q(x) = x().Q(x); Pair = new x. (P(x) | Q(x)); Main = Pair | Pair | c();";
    assert_eq!(on("verify", pairs, &["--just", "-p", "F dead"])["witness"]["steps"], 2);
    let twins = "P = tau.P + a<>; Main = P | P | P | a().d<>;";
    assert_eq!(on("verify", twins, &["--just", "-p", "F sends(d)"])["witness"]["width"], 3);
    // A server is never used up, so serving one client does not excuse ignoring another.
    let served = "Eager = ask<>.Eager; Main = !ask() | Eager | ask<>.done<>;";
    assert_eq!(verdicts(served, &["F sends(done)"], &["--just"]), json!([true]));
}

#[test]
fn fairness_asks_for_more_than_justness() {
    let waver = "A = tau.B + win<>; B = tau.A; Main = A | win().done<>;";
    let formulas =
        ["F sends(done)", "fair(win) -> F sends(done)", "strongly_fair(win) -> F sends(done)"];
    assert_eq!(verdicts(waver, &formulas, &["--just"]), json!([false, false, true]));
}

#[test]
fn slips_in_formulas_get_warnings() {
    let warnings = |formula| command(&["verify", "-e", BUSY, "-p", formula]).messages;
    assert_contains(&warnings("G (sends(go) > 1 -> F dead)"), "premise never holds");
    assert_contains(
        &warnings("forall i in 1..2. AG (sends(go) = i -> EF true)"),
        "never holds for i = 2",
    );
    assert_contains(&warnings("sends(go)"), "first state only");
    assert_contains(&warnings("G !sends(go<_>)"), "never matches");
    for formula in ["G !sends(go) | !sends(done)", "EF sends(go) & sends(done) -> G true"] {
        assert_contains(&warnings(formula), "this part speaks of the first state");
    }
    assert_eq!(warnings("(G sends(go)) | sends(go)"), "");
    assert_eq!(warnings("G (fired(go) -> sends(done))"), "");
}

#[test]
fn any_number_of_clients_share_one_lock() {
    let formulas = [
        "AG sends(inside) <= 1",
        "bound(sends(inside))",
        "bound(receives(lock))",
        "AG EF sends(lock)",
    ];
    assert_eq!(
        verdicts(LOCK, &formulas, &["--max-states", "3000"]),
        json!([true, 1, "omega", null])
    );

    let alarmed = LOCK.replace("Main = ", "Main = gate().alarm<> | ");
    let output = command(&["explore", "-e", &alarmed, "--reach", "alarm"]);
    assert_eq!(output.status, SUCCESS);
    assert_contains(&output.out, "No: coverability");
}

#[test]
fn states_that_hide_below_a_replication_are_not_called_finite() {
    for main in ["tau.(!p<> | Loop) + tau.Loop", "tau.Loop + tau.(!p<> | Loop)"] {
        let model = format!("Loop = tau.(p<> | Loop); Main = {main};");
        assert_eq!(verdicts(&model, &[], &["--only", "bounded"]), json!([false]));
    }
}

#[test]
fn a_run_from_coverability_has_only_the_events_that_it_needs() {
    let model = "!tau.a<> | !tau.b<> | !tau.c<> | !tau.new r. (d<r> | r())";
    let found = on("verify", model, &["-p", "EF (sends(a) >= 300 & sends(d<_>) >= 200)"]);
    assert_eq!(found["properties"][0]["method"], "coverability");
    assert_eq!(found["witness"]["steps"], 500);
}

#[test]
fn a_hard_formula_does_not_starve_the_others() {
    let counter = "Count(n) = tick<n>.Count(n + 1); Main = Count(0) | !tick(n);";
    let formulas = [
        "G F fired(tick)",
        "AG EF sends(tick)",
        "EF sends(tick<900>)",
        "G !fired(tick<900>)",
        "AF sends(tick<900>)",
    ];
    assert_eq!(
        verdicts(counter, &formulas, &["--max-states", "5000"]),
        json!([null, null, true, false, true])
    );
}

#[test]
fn a_loop_far_from_the_start_still_has_a_run() {
    let far = "Count(n) = if n < 30000 then (tau.Count(n + 1) + tau.Count(n + 2)) else Spin; Spin = tau.Spin; Main = Count(0);";
    for flags in [&[][..], &["--just"]] {
        let found = on("verify", far, &[&["-p", "F dead", "-p", "AF dead"], flags].concat());
        for property in list(&found["properties"]) {
            assert_eq!(number(&property["loop_from"]) + 1, list(&property["run"]).len());
        }
    }
}

#[test]
fn a_fault_of_the_model_is_no_verdict() {
    for formula in ["G !dead", "G F dead", "AG EF dead"] {
        assert_refused(
            &["verify", "-e", "A(n) = tau.A(n - 1 + 0 / n); Main = A(2);", "-p", formula],
            b"",
            &["zero"],
        );
    }
}

#[test]
fn with_no_formula_it_reports_what_is_usually_asked() {
    let report = |words: &[&str], model: &str| {
        let found = json_with_input(&[&["verify", "-"], words].concat(), model);
        let failing = list(&found["properties"]).iter().filter(|row| row["verdict"] == false);
        Vec::from_iter(failing.map(|row| string(&row["name"]))).join(", ")
    };
    assert_eq!(report(&[], &net("i>t1 t1>p p>t2 t2>i")), "");
    assert_eq!(report(&[], &net("i>t1 t1>p p>t2 t2>i p>t3 t3>q q>t4 t4>q")), "live");
    assert_eq!(report(&[], "a<>.b<> | a() | b()"), "");
    assert_eq!(report(&[], "Spin = tau.Spin; Main = tau + tau.Spin"), "can finish");
    assert_eq!(report(&[], "new x. x()"), "not stuck, live");

    assert_eq!(report(&["--sound"], &net("i>t1 t1>p t1>q p>t2 q>t2 t2>o")), "");
    assert_eq!(
        report(&["--sound"], &net("i>t1 t1>p t1>q p>t2 q>t3 t2>o t3>o")),
        "can finish, ends cleanly"
    );
    assert_eq!(
        report(&["--sound"], &net("i>t1 i>t2 t1>p t2>q p>t3 q>t3 t3>o")),
        "all fire, can finish"
    );
    assert_contains(
        &report(&["--sound"], &net("i>t1 t1>p p>t2 t2>p t2>q q>t4 p>t3 t3>o")),
        "bounded",
    );
    assert_refused(&["verify", "--sound", "-e", "a<>"], b"", &["no workflow net"]);
}

#[test]
fn a_trace_keeps_its_loop_only_if_that_bears_the_formula_out() {
    let saved = on("verify", BUSY, &["-p", "F sends(done)"])["witness"].to_string();
    let replayed = |trace: &str| with_input(&["replay", "-"], trace.as_bytes());
    assert_contains(&replayed(&saved).out, "e0 repeats for ever");
    for (from, to) in [("F sends(done)", "F sends(go)"), ("\"loop_from\":0", "\"loop_from\":7")] {
        assert_contains(&replayed(&saved.replace(from, to)).messages, "does not show");
    }
    for (format, part) in [
        ("svg", "repeats for ever"),
        ("dot", "#7a3fa0"),
        ("mermaid", "loop for ever"),
        ("html", "never taken"),
    ] {
        assert_contains(
            &with_input(&["replay", "-", "--format", format], saved.as_bytes()).out,
            part,
        );
    }
}

#[test]
fn each_protocol_keeps_its_assertions_until_its_fault_is_turned_on() {
    for name in ["peterson-n", "two-phase-commit", "alternating-bit", "ring-election"] {
        let path = format!("{}/nets/{name}.pi", root().display());
        let sound = command(&["verify", &path, "--threads", "2"]);
        assert_eq!((sound.status, &*sound.messages), (SUCCESS, ""), "{}", sound.out);
        assert_eq!(command(&["verify", &path, "--set", "FAULT=1"]).status, ANSWER_IS_NO, "{name}");
    }
}
