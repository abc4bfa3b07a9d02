//! Lanes, ShiViz's log and Mermaid's diagram have the order of the run, and invent none.

use crate::support::model::Model;
use crate::support::net::Net;
use crate::support::random::{ANY, Random, cases};
use crate::support::spawn::SpawnModel;
use crate::support::*;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// Pairs of events, of which the first causes the second.
type Order = BTreeSet<(usize, usize)>;

/// The words of `run` on a model of each kind.
fn random_runs(random: &mut Random) -> Vec<Vec<String>> {
    let chains = ["a(x).x<b>", "a<b>.b(y)", "a<a>", "a(x).b<x>.x(y)", "b(z).z<z>", "b<a>"];
    let chains: Vec<_> = (0..4).map(|_| random.pick(&chains)).collect();
    let models = [
        (random.system(ANY).to_string(), "pi"),
        (Model::random(random).text(), "pi"),
        (SpawnModel::random(random).text(), "spawn"),
        (chains.join(" | "), "epsilon"),
        (Net::random(random).pnml(), "pi"),
    ];
    let seed = random.seed.to_string();
    let words = |(model, calculus): &(String, &str)| {
        let words = ["run", "-e", model, "--calculus", calculus, "--steps", "14", "--seed", &seed];
        words.map(String::from).to_vec()
    };
    models.iter().map(words).collect()
}

fn written(run: &[String], flags: &[&str]) -> String {
    text(&Vec::from_iter(run.iter().map(String::as_str).chain(flags.iter().copied())))
}

fn closure(mut order: Order) -> Order {
    loop {
        let pairs = order.iter().flat_map(|first| order.iter().map(move |second| (first, second)));
        let joined = pairs.filter(|(first, second)| first.1 == second.0);
        let new: Vec<_> =
            joined.map(|(a, b)| (a.0, b.1)).filter(|pair| !order.contains(pair)).collect();
        if new.is_empty() {
            return order;
        }
        order.extend(new);
    }
}

fn order_of(trace: &Value) -> Order {
    let mut order = Order::new();
    for (event, row) in list(&trace["events"]).iter().enumerate() {
        let causes = list(&row["causes"]).iter();
        order.extend(causes.map(|cause| (cause.as_u64().unwrap() as usize, event)));
    }
    closure(order)
}

type Point = [f64; 2];

fn points(code: &str) -> Vec<Point> {
    let words = code.split(|sign: char| !sign.is_ascii_digit() && sign != '.' && sign != '-');
    let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
    numbers.as_chunks().0.to_vec()
}

/// What a reader sees in lanes. No id of a line is read: only where it starts and ends.
#[derive(Default)]
struct Seen {
    /// Each disc, with the event that it is on the bar of.
    feet: Vec<(Point, usize)>,
    lines: Vec<Vec<Point>>,
    /// The two corners of each node.
    boxes: Vec<[Point; 2]>,
}

impl Seen {
    fn new(svg: &str) -> Seen {
        let mut seen = Seen::default();
        for element in roxmltree::Document::parse(svg).unwrap().descendants() {
            let class = element.attribute("class").unwrap_or("");
            if class.starts_with("edge foot") {
                let event = element.attribute("data-from").unwrap()[1..].parse().unwrap();
                seen.feet.push((points(element.attribute("d").unwrap())[1], event));
            } else if class.starts_with("edge") && element.has_attribute("data-id") {
                seen.lines.push(points(element.attribute("d").unwrap()));
            } else if class.starts_with("node") {
                let [x, y] = points(element.attribute("transform").unwrap())[0];
                let outline = element.children().find(|child| child.has_tag_name("rect")).unwrap();
                let [left, top] =
                    ["x", "y"].map(|axis| outline.attribute(axis).unwrap().parse::<f64>().unwrap());
                seen.boxes.push([[x + left, y + top], [x - left, y - top]]);
            }
        }
        seen
    }

    /// An arrow stops at the edge of a disc, and a double line is a little off its middle.
    fn event_at(&self, [x, y]: Point) -> Option<usize> {
        let near = self.feet.iter().find(|(foot, _)| (foot[0] - x).hypot(foot[1] - y) < 5.5);
        near.map(|&(_, event)| event)
    }

    /// The event that a line starts at, or that the line starts at which it branches from.
    fn cause(&self, line: &[Point]) -> Option<usize> {
        let [x, y] = line[0];
        self.event_at(line[0]).or_else(|| {
            let trunk = self.lines.iter().find(|other| {
                let [end_x, end_y] = other[other.len() - 1];
                let straight_from = other[other.len() - 4];
                let is_upright = straight_from[0] == end_x;
                is_upright && (end_x - x).abs() < 4.5 && other[0][1] < y && y < end_y
            })?;
            self.cause(trunk)
        })
    }

    fn order(&self) -> Order {
        let pair =
            |line: &Vec<Point>| Some((self.cause(line)?, self.event_at(line[line.len() - 1])?));
        closure(self.lines.iter().filter_map(pair).collect())
    }

    fn has_overlap(&self) -> bool {
        let meet = |[a, b]: [[Point; 2]; 2], axis: usize| {
            a[0][axis] < b[1][axis] - 0.5 && b[0][axis] < a[1][axis] - 0.5
        };
        let mut boxes = self.boxes.iter().enumerate();
        boxes.any(|(at, &a)| self.boxes[..at].iter().any(|&b| meet([a, b], 0) && meet([a, b], 1)))
    }
}

#[test]
fn the_lines_of_lanes_give_exactly_the_order_of_the_run() {
    let mut pairs = 0;
    for mut random in cases(120) {
        for run in random_runs(&mut random) {
            let order = order_of(&written(&run, &["--format", "json"]).parse().unwrap());
            let svg = written(&run, &["--format", "svg", "--view", "lanes", "--at", "3"]);
            let seen = Seen::new(&svg);
            assert!(!seen.has_overlap(), "{run:?}");
            if !svg.contains("edge folded") {
                assert_eq!(seen.order(), order, "{run:?}");
                pairs += order.len();
            }

            let turned =
                written(&run, &["--format", "svg", "--view", "lanes", "--direction", "right"]);
            assert!(!Seen::new(&turned).has_overlap(), "{run:?}");
        }
    }
    assert!(pairs > 3_000, "only {pairs} pairs were checked");
}

type Clock = BTreeMap<String, u64>;

/// The clock of each event's last entry. Each host must count its own entries from 1.
fn last_clocks(log: &str) -> BTreeMap<usize, Clock> {
    let lines: Vec<&str> = log.lines().skip(2).collect();
    let mut own_clocks = BTreeMap::<&str, Clock>::new();
    let mut clocks = BTreeMap::new();
    for [head, entry] in lines.as_chunks().0 {
        let (host, clock) = head.split_once(' ').unwrap();
        let clock: Clock = serde_json::from_str(clock).unwrap();
        let before = own_clocks.insert(host, clock.clone()).unwrap_or_default();
        assert_eq!(clock[host], before.get(host).unwrap_or(&0) + 1, "{log}");
        assert!(has_seen(&clock, &before), "{log}");
        clocks.insert(entry[1..].split(' ').next().unwrap().parse().unwrap(), clock);
    }
    clocks
}

fn has_seen(late: &Clock, early: &Clock) -> bool {
    early.iter().all(|(host, time)| late.get(host) >= Some(time))
}

#[test]
fn the_vector_clocks_give_exactly_the_order_of_the_run() {
    for mut random in cases(120) {
        for run in random_runs(&mut random) {
            let clocks = last_clocks(&written(&run, &["--format", "shiviz"]));
            let mut order = Order::new();
            for (&early, first) in &clocks {
                let later = clocks
                    .iter()
                    .filter(|&(&late, second)| late != early && has_seen(second, first));
                order.extend(later.map(|(&late, _)| (early, late)));
            }

            let trace: Value = written(&run, &["--format", "json"]).parse().unwrap();
            assert_eq!(trace["steps"], clocks.len(), "{run:?}");
            assert_eq!(order, order_of(&trace), "{run:?}");
        }
    }
}

#[test]
fn mermaid_has_every_event_after_its_causes_and_none_beside_one() {
    for mut random in cases(60) {
        for run in random_runs(&mut random) {
            let mut blocks = BTreeMap::new();
            let mut block = 0;
            let diagram = written(&run, &["--format", "mermaid"]);
            for line in diagram.lines() {
                block += usize::from(!line.starts_with("        ") && line.trim() != "and");
                if let Some((_, event)) = line.split_once(": e") {
                    blocks
                        .insert(event.split(' ').next().unwrap().parse::<usize>().unwrap(), block);
                }
            }

            let trace: Value = written(&run, &["--format", "json"]).parse().unwrap();
            assert_eq!(trace["steps"], blocks.len(), "{run:?}");
            let order = order_of(&trace);
            assert!(order.iter().all(|(a, b)| blocks[a] < blocks[b]), "{run:?}");

            let later = |block| blocks.values().filter(|&other| other > block).count();
            let adds_order = blocks.values().map(later).sum::<usize>() > order.len();
            assert_eq!(diagram.contains("concurrent too"), adds_order, "{run:?}");
        }
    }
}

/// The texts of the nodes whose ids start with one of these letters.
fn labels(model: &str, steps: &str, letters: &[char]) -> Vec<String> {
    let words = ["run", "-e", model, "--steps", steps, "--seed", "1"];
    let svg = text(&[&words[..], &["--view", "lanes", "--format", "svg"]].concat());
    let document = roxmltree::Document::parse(&svg).unwrap();
    let nodes = document.descendants().filter(|element| {
        element.has_tag_name("g")
            && element.attribute("data-id").is_some_and(|id| id.starts_with(letters))
    });
    let texts = nodes.filter_map(|node| node.children().find(|child| child.has_tag_name("text")));
    let labels: BTreeSet<_> = texts.filter_map(|text| text.text()).map(String::from).collect();
    labels.into_iter().collect()
}

#[test]
fn a_nets_lanes_are_its_sequential_components() {
    let net = text(&["examples", "two-locks.ll_net"]);
    assert_eq!(labels(&net, "8", &['l']), ["lock_a", "lock_b", "p_idle", "q_idle"]);

    // The shelf is a buffer, whose tokens are messages.
    let producer = text(&["examples", "producer.pnml"]);
    assert_eq!(labels(&producer, "8", &['l']), ["hungry", "ready"]);
}

#[test]
fn copies_have_lanes_while_they_are_few_and_then_share_their_lenders() {
    let model = "S = !a(); C = a<>.C; Main = S | C";
    assert_eq!(labels(model, "2", &['a', 'l']), ["C", "S", "S 1", "S 2"]);
    let numbers = (1..=9).map(|number| number.to_string());
    assert_eq!(
        labels(model, "9", &['a', 'l']),
        Vec::from_iter(numbers.chain(["C".into(), "S".into()]))
    );
}

#[test]
fn many_actors_are_folded_by_definition() {
    let pairs = (0..250).map(|at| format!("Ping(c{at}) | Pong(c{at})"));
    let main = Vec::from_iter(pairs).join(" | ");
    let model = format!("Ping(c) = c<>.tau; Pong(c) = c(); Lone = tau; Main = Lone | {main}");
    assert_eq!(labels(&model, "1000", &['a', 'l']), ["Lone", "Ping × 250", "Pong × 250"]);
    assert_eq!(labels(&model, "1000", &['e']), ["c", "τ"]);
}

#[test]
fn a_lane_says_what_its_actor_is_at() {
    let model = "On(n) = a<>.Off(n); Off(n) = b<n>.On(n); V(v) = a().V(v) + b(w).V(w);
                 Main = On(one) | V(nought) | b<two>";
    let labels = labels(model, "6", &['c']);
    for state in ["Off", "On", "nought", "one"] {
        assert!(labels.contains(&state.into()), "{labels:?}");
    }
}
