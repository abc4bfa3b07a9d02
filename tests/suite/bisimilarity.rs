//! The verdicts of `equiv`.

use crate::reference::bisimulation::{self, Relation, moves};
use crate::reference::parse::parse;
use crate::reference::term::Term;
use crate::support::model::Model;
use crate::support::pairs::{close_pair, free_names};
use crate::support::random::{AGENT, Constructs, cases};
use crate::support::*;

/// `P`, `Q` and `R` are any agents.
const AXIOMS: [[&str; 2]; 13] = [
    ["P + 0", "P"],
    ["P + P", "P"],
    ["P + Q", "Q + P"],
    ["P + (Q + R)", "(P + Q) + R"],
    ["new z. P", "P"],
    ["new a. new b. P", "new b. new a. P"],
    ["new a. (P + Q)", "new a. P + new a. Q"],
    ["new a. b<b>.P", "b<b>.new a. P"],
    ["new a. a(z).P", "0"],
    ["[a=a]P", "P"],
    ["[a=b]P", "0"],
    ["(P | Q) | R", "P | (Q | R)"],
    ["a<b>.P | a(z).Q", "a<b>.(P | a(z).Q) + a(z).(a<b>.P | Q) + tau.(P | Q)"],
];

fn related(p: &Term, q: &Term, relation: &str, flags: &[&str]) -> bool {
    bisimilar(&p.to_string(), &q.to_string(), &[&["--relation", relation], flags].concat())
}

fn count_holding(verdicts: &[bool]) -> usize {
    verdicts.iter().filter(|&&holds| holds).count()
}

#[test]
fn instances_of_the_axioms_are_bisimilar() {
    for mut random in cases(25) {
        let p = format!("({})", random.agent(2, AGENT));
        let q = format!("({})", random.agent(2, AGENT));
        let r = format!("({})", random.agent(2, AGENT));
        let instance = |side: &str| side.replace('P', &p).replace('Q', &q).replace('R', &r);

        for axiom in AXIOMS {
            let [left, right] = axiom.map(instance);
            assert!(bisimilar(&left, &right, &[]), "{left} and {right}");
        }
    }
}

#[test]
fn a_finite_agent_is_bisimilar_to_its_head_normal_form() {
    for mut random in cases(200) {
        let agent = Term::Par(vec![random.agent(2, AGENT), random.agent(2, AGENT)]).to_string();
        let head = parse(&canonical(&agent, &["--head"]));
        assert!(bisimilar(&agent, &head.to_string(), &[]), "{agent}");

        // The form is `0`, or a sum whose summands have one move each.
        let summands = match &head {
            Term::Sum(parts) => parts.clone(),
            single => vec![single.clone()],
        };
        let is_sum_of_moves = summands.iter().all(|summand| moves(summand).len() == 1);
        assert!(is_sum_of_moves || head == Term::nil(), "{head}");
    }
}

#[test]
fn late_and_early_agree_with_their_definitions() {
    // How many pairs neither relation holds of, one only, and both.
    let mut outcomes = [0; 3];
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, AGENT);
        let late = related(&p, &q, "late", &[]);
        let early = related(&p, &q, "early", &[]);

        assert_eq!(late, bisimulation::bisimilar(&p, &q, Relation::Late), "{p} and {q}");
        assert_eq!(early, bisimulation::bisimilar(&p, &q, Relation::Early), "{p} and {q}");
        outcomes[count_holding(&[late, early])] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn open_implies_full_implies_late_implies_early() {
    let finest_first = ["open", "full", "late", "early"];
    // Pairs by how many of the strong relations hold, to show that each inclusion is strict.
    let mut outcomes = [0; 5];
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, Constructs { mismatch: false, ..AGENT });
        let strong = finest_first.map(|relation| related(&p, &q, relation, &[]));
        let weak = finest_first.map(|relation| related(&p, &q, relation, &["--weak"]));

        // `false` sorts first, so each relation implies the next.
        assert!(strong.is_sorted(), "{p} and {q}");
        assert!(weak.is_sorted(), "{p} and {q}");
        for (holds_strongly, holds_weakly) in strong.into_iter().zip(weak) {
            assert!(!holds_strongly || holds_weakly, "{p} and {q}");
        }
        outcomes[count_holding(&strong)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}

fn is_late_under_every_substitution(p: &Term, q: &Term) -> bool {
    let free = free_names();
    bisimulation::tuples(&free, free.len()).iter().all(|names| {
        let p = p.replaced(&free, names);
        let q = q.replaced(&free, names);
        bisimulation::bisimilar(&p, &q, Relation::Late)
    })
}

#[test]
fn full_is_late_under_every_substitution_and_open_implies_it() {
    let mut open_pairs = 0;
    for mut random in cases(150) {
        let [p, q] = close_pair(&mut random, AGENT);
        let is_full = is_late_under_every_substitution(&p, &q);

        if related(&p, &q, "open", &[]) {
            assert!(is_full, "{p} and {q}");
            open_pairs += 1;
        }
        assert_eq!(related(&p, &q, "full", &[]), is_full, "{p} and {q}");
    }
    assert!(open_pairs > 20);
}

/// Twenty names have far too many substitutions to try within the limit.
#[test]
fn full_is_settled_by_open_however_many_names_there_are() {
    let chain = numbered(20, ".", |at| format!("a{at}<>"));
    let twice = format!("{chain} + {chain}");
    assert!(bisimilar(&chain, &twice, &["--relation", "full", "--max-states", "2000"]));
}

#[test]
fn a_distinction_keeps_names_apart() {
    // Only the first can communicate once `a` and `b` are one name.
    let parallel = "a<> | b()";
    let expanded = "a<>.b() + b().a<>";
    assert!(bisimilar(parallel, expanded, &[]));
    assert!(!bisimilar(parallel, expanded, &["--relation", "full"]));
    assert!(bisimilar(parallel, expanded, &["--relation", "full", "--distinct", "a,b"]));
}

#[test]
fn a_silent_step_is_weakly_seen_only_if_it_makes_a_choice() {
    assert!(bisimilar("tau.a<>", "a<>", &["--weak"]));
    assert!(!bisimilar("tau.a<> + b<>", "a<> + b<>", &["--weak"]));
}

#[test]
fn infinite_systems_get_an_answer_or_none() {
    assert!(bisimilar("!a().b<>", "a().b<> | !a().b<>", &[]));
    assert!(!bisimilar("!a().b<>", "!a().c<>", &[]));

    let words = ["equiv", "-e", "!a().b<>", "-e", "!a().(b<> + b<>)", "--max-states", "50"];
    assert_eq!(command(&words).status, LIMIT_REACHED);
    assert!(json(&words)["equivalent"].is_null());
}

#[test]
fn the_sides_keep_their_order_on_the_command_line() {
    assert_eq!(json(&["equiv", "-e", "a<>", "fishing.pi"])["queries"][0]["left"], "<term>");
    assert_eq!(json(&["equiv", "fishing.pi", "-e", "a<>"])["queries"][0]["left"], "fishing.pi");
}

#[test]
fn a_definitions_name_makes_no_difference() {
    // The two sides are one state, so the first pair settles it.
    for mut random in cases(150) {
        let model = Model::random(&mut random).text();
        let renamed = model.replace("Loop", "Ring").replace("Back", "Again").replace('S', "T");
        let relation = random.pick(&["late", "early", "open", "full"]);
        let answer = on("equiv", &model, &["-e", &renamed, "--relation", relation]);
        assert_eq!(answer["queries"][0]["pairs"], 1, "{model}");
    }

    // These have infinitely many states. A play still calls each side's definitions by their names.
    let heap = "Heap = put.(get | Heap); Main = Heap";
    let two_step = "Odd = put.(Even | get); Even = put.(Odd | get); Main = Odd";
    assert!(bisimilar(heap, two_step, &[]));
    let answer = on("equiv", &format!("{heap} | c.d"), &["-e", &format!("{two_step} | c.e")]);
    assert_contains(string(&answer["queries"][0]["play"]["agents"][1]), "Even");

    // The order of the arguments does make one.
    let steady = "A(x, y) = x<>.A(x, y); Main = A(a, b)";
    let swapping = "B(x, y) = x<>.B(y, x); Main = B(a, b)";
    assert!(!bisimilar(steady, swapping, &[]));

    let heap = "def Heap = put?; spawn(get!); Heap\nmain Heap";
    let pile = heap.replace("Heap", "Pile");
    assert!(bisimilar(heap, &pile, SPAWN));
    assert!(!bisimilar(heap, &pile.replace("get", "got"), SPAWN));
}
