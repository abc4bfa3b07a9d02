//! Who holds each token, and who takes part in each event.

use crate::support::model::Model;
use crate::support::random::{ANY, Random, cases};
use crate::support::spawn::SpawnModel;
use crate::support::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

fn run(model: &str, seed: u64, flags: &[&str]) -> Value {
    on("run", model, &[&["--steps", "20", "--seed", &seed.to_string()], flags].concat())
}

/// Each event as `channel: P → Q`.
fn doings(model: &str, flags: &[&str]) -> BTreeSet<String> {
    let doing = |event: &Value| {
        let by: Vec<_> = list(&event["by"]).iter().map(string).collect();
        format!("{}: {}", event["channel"].as_str().unwrap_or("tau"), by.join(" → "))
    };
    list(&run(model, 1, flags)["events"]).iter().map(doing).collect()
}

fn assert_doings(model: &str, flags: &[&str], expected: &[&str]) {
    assert_eq!(Vec::from_iter(doings(model, flags)), expected, "{model}");
}

#[test]
fn calls_in_main_and_calls_side_by_side_start_actors() {
    let wrapper = "S = a<>; R = a().b<>; Link = S | R; Main = Link | b()";
    assert_doings(wrapper, &[], &["a: S → R", "b: R → b()"]);

    let forks = "Boss = tau.(Left | Right | c<>); Left = a<>; Right = a().c(); Main = Boss";
    assert_doings(forks, &[], &["a: Left → Right", "c: Boss → Right", "tau: Boss"]);
}

#[test]
fn an_actor_goes_on_as_a_lone_call_or_as_its_own_definition() {
    let tail = "Mast = a().Idle; Idle = b(); Main = Mast | a<> | b<>";
    assert_doings(tail, &[], &["a: a<> → Mast", "b: b<> → Mast"]);

    let server =
        "S = a().(Work | S); Work = w<>; Two = a<>.a<>; Sink = w().w(); Main = S | Two | Sink";
    assert_doings(server, &[], &["a: Two → S", "w: Work 1 → Sink", "w: Work 2 → Sink"]);
}

#[test]
fn like_actors_are_told_apart_by_an_argument_or_a_number() {
    let by_argument = "P(s, x) = x<s>; Main = new a, b. (P(k, a) | P(k, b) | a(y) | b(y))";
    assert_doings(by_argument, &[], &["a: P a → a(y)", "b: P b → b(y)"]);

    let unused = "P(x) = tau; Main = new a. (P(a) | P(a))";
    assert_doings(unused, &[], &["tau: P 1", "tau: P 2"]);
}

#[test]
fn a_copy_is_a_child_of_its_replication() {
    let model = "Server = !a().b<>; Main = Server | a<>.a<> | b().b()";
    let parents = parents(&run(model, 1, &[]));
    assert_eq!(parents["Server 1"].as_deref(), Some("Server"));
    assert_eq!(parents["Server 2"].as_deref(), Some("Server"));

    let called = "Ask(r) = a<r>; Wait(r) = r(); Main = !new r. (Ask(r) | Wait(r)) | a(x).x<>";
    assert_doings(called, &[], &["a: Ask 1 → a(x).x<>", "r: a(x).x<> → Wait 1"]);
}

#[test]
fn the_other_calculi_have_actors_and_petri_nets_none() {
    let clerk = "Clerk = a(x).x<y>; Guest = a<h>.h(z); Main = Clerk | Guest";
    assert_doings(clerk, EPSILON, &["a: Guest → Clerk", "h: Clerk → Guest"]);

    let threads = "def W(a, b) = a?; spawn(b!)\nmain spawn(W(a, b)); a!; b?";
    assert_doings(threads, SPAWN, &["a: main → W", "b: thread → main", "tau: W"]);

    let net = json(&["run", "readers-writer.pnml", "--steps", "1"]);
    assert!(net["actors"].is_null() && net["events"][0]["by"].is_null());
}

#[test]
fn a_stored_trace_gains_its_actors() {
    let path = root().join("tests/stored/v1-fishing.json");
    let run = json(&["replay", path.to_str().unwrap()]);
    assert_eq!(run["events"][0]["by"], serde_json::json!(["P", "P"]));
}

#[test]
fn a_picture_names_the_actors_and_marks_the_branch_that_fired() {
    let model = "Guest = tea<>.Guest + coffee<>; Bar = coffee(); Main = Guest | Bar";
    let picture = text(&["run", "-e", model, "--format", "svg"]);
    for part in [">tea&lt;&gt; + ▸coffee&lt;&gt;<", ">e0 Guest → Bar<", "<title>tea&lt;&gt;.Guest"]
    {
        assert_contains(&picture, part);
    }
}

fn parents(run: &Value) -> BTreeMap<String, Option<String>> {
    let actors = list(&run["actors"]);
    let entry =
        |actor: &Value| (string(&actor["name"]).into(), actor["parent"].as_str().map(Into::into));
    let parents: BTreeMap<_, _> = actors.iter().map(entry).collect();
    assert_eq!(parents.len(), actors.len(), "two actors have one name: {run}");
    parents
}

/// An actor, its parent, and so on.
fn ancestry(parents: &BTreeMap<String, Option<String>>, actor: &Value) -> Vec<String> {
    std::iter::successors(Some(string(actor).to_owned()), |name| parents[name].clone()).collect()
}

/// An event's actors are those that hold what it takes, and what it makes goes to them or to actors
/// that they start.
fn assert_handed_on(run: &Value) {
    let parents = parents(run);
    let events = list(&run["events"]);
    let conditions = list(&run["conditions"]);
    for condition in conditions {
        let line = ancestry(&parents, &condition["actor"]);
        let is_in_line = |actor: &Value| line.iter().any(|name| actor == name.as_str());
        if let Some(source) = condition["copy_of"].as_u64() {
            assert!(is_in_line(&conditions[source as usize]["actor"]), "{run}");
        } else if let Some(producer) = condition["producer"].as_u64() {
            assert!(list(&events[producer as usize]["by"]).iter().any(is_in_line), "{run}");
        }
        if let Some(consumer) = condition["consumer"].as_u64() {
            assert!(list(&events[consumer as usize]["by"]).contains(&condition["actor"]), "{run}");
        }
    }
}

#[test]
fn tokens_pass_only_from_an_actor_to_itself_and_its_children() {
    for mut random in cases(150) {
        let seed = random.seed;
        assert_handed_on(&run(&random.system(ANY).to_string(), seed, &[]));
        assert_handed_on(&run(&Model::random(&mut random).text(), seed, &[]));
        assert_handed_on(&run(&SpawnModel::random(&mut random).text(), seed, SPAWN));
    }
}

/// A term in which each prefix leaves the message `mark<>`.
fn marking_term(random: &mut Random, depth: usize) -> String {
    if depth == 0 {
        return random.pick(&["0", "Give(mark)", "Take(mark)"]).into();
    }
    let mut part = || marking_term(random, depth - 1);
    let [first, second] = [part(), part()];
    let mut guarded = |rest: &str| {
        let prefix = random.pick(&["a<>", "a()", "b<c>", "b(c)", "c<>", "c()", "tau"]);
        format!("{prefix}.(mark<> | {rest})")
    };
    let [left, right] = [guarded(&first), guarded(&second)];
    match random.below(6) {
        0 => format!("({left} + {right})"),
        1 => format!("({first} | {second})"),
        2 => format!("!{first}"),
        3 => format!("!new c. ({left} | {second})"),
        4 => format!("new c. ({first} | {right})"),
        _ => left,
    }
}

/// The messages say whose they are, whatever the tool makes of the calls.
#[test]
fn every_token_descends_from_the_call_in_main_that_it_was_written_under() {
    let mut marks = 0;
    for mut random in cases(200) {
        let [p, q] = [(); 2].map(|()| marking_term(&mut random, 3));
        let model = format!(
            "Give(mark) = a<>.(mark<> | Take(mark) | Give(mark)); Take(mark) = a().mark<>;
             P(mark) = {p}; Q(mark) = {q}; Main = P(p) | Q(q)"
        );
        let run = run(&model, random.seed, &[]);
        assert_handed_on(&run);

        let parents = parents(&run);
        for condition in list(&run["conditions"]) {
            if let Some(mark @ ("p" | "q")) = string(&condition["molecule"]).strip_suffix("<>") {
                let root = ancestry(&parents, &condition["actor"]).pop();
                assert_eq!(root, Some(mark.to_uppercase()), "{model}");
                marks += 1;
            }
        }
    }
    assert!(marks > 2_000, "only {marks} messages were checked");
}

#[test]
fn step_names_the_actors_and_repeats_its_commands() {
    let output = with_input(&["step", "handover.pi", "--format", "json"], b"r 5\nu 2\nr x\n");
    let run: Value = serde_json::from_str(&output.out).unwrap();
    assert_eq!(run["steps"], 3);

    assert_contains(&output.messages, "Centre: dropA<");
    assert_contains(&output.messages, "The count must be a number");
    let mut dialogue = output.messages.lines().skip_while(|line| !line.starts_with("Type"));
    assert!(dialogue.all(|line| line.chars().count() <= 80), "{}", output.messages);
}
