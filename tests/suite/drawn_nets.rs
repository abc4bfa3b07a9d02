//! A net's own picture, words and endings.

use crate::support::net::{marked_place, pnml};
use crate::support::*;

fn node(tag: &str, id: &str, name: &str, [x, y]: [usize; 2], more: &str) -> String {
    let labels = format!("<name><text>{name}</text></name>{more}");
    format!("<{tag} id='{id}'>{labels}<graphics><position x='{x}' y='{y}'/></graphics></{tag}>")
}

/// `start`, then `pay` twice with a silent step between, then `end`. It is drawn from right to
/// left.
fn workflow() -> String {
    let token = "<initialMarking><text>1</text></initialMarking>";
    let silent = "<toolspecific tool='ProM' version='6.4' activity='$invisible$'/>";
    let mut body = String::new();
    for (at, name) in ["start", "pay", "paid", "skip", "due", "pay", "end"].iter().enumerate() {
        let tag = if at % 2 == 0 { "place" } else { "transition" };
        let more = [token, "", "", silent, "", "", ""][at];
        body += &node(tag, &format!("n{at}"), name, [700 - 70 * at, 40], more);
    }
    for at in 0..6 {
        let bend = if at == 0 { "<graphics><position x='660' y='140'/></graphics>" } else { "" };
        body += &format!("<arc id='a{at}' source='n{at}' target='n{}'>{bend}</arc>", at + 1);
    }
    pnml(&body)
}

/// Where a written PNML file puts its places, and then its transitions.
fn positions(net: &str, flags: &[&str]) -> Vec<[f64; 2]> {
    let written = text(&[&["net", "-e", net, "--format", "pnml"], flags].concat());
    let mut positions = Vec::new();
    for line in written.lines().filter(|line| !line.contains("<arc ")) {
        if let Some((_, rest)) = line.split_once("<position ") {
            let parts: Vec<_> = rest.split('"').collect();
            positions.push([parts[1].parse().unwrap(), parts[3].parse().unwrap()]);
        }
    }
    positions
}

#[test]
fn written_pnml_keeps_positions_bends_names_and_silent_marks() {
    let xs: Vec<_> = positions(&workflow(), &[]).iter().map(|[x, _]| *x as usize).collect();
    assert_eq!(xs, [700, 560, 420, 280, 630, 490, 350]);

    let written = text(&["net", "-e", &workflow(), "--format", "pnml"]);
    assert_contains(&written, r#"<position x="660" y="140"/>"#);
    assert_eq!(on("net", &written, &[]), on("net", &workflow(), &[]));
}

#[test]
fn a_workflow_is_laid_out_anew_from_left_to_right() {
    let places = &positions(&workflow(), &["--new-layout"])[..4];
    assert!(places.is_sorted_by(|one, next| one[0] < next[0]), "{places:?}");
}

#[test]
fn a_ring_is_no_ladder_and_its_nodes_keep_apart() {
    let ring = numbered(20, " ", |at| format!("tr t{at} p{at} -> p{}", (at + 1) % 20));
    let points = positions(&format!("{ring} pl p0 (1)"), &[]);
    let [width, height] = [0, 1].map(|axis| points.iter().map(|at| at[axis]).fold(0.0, f64::max));
    assert!((0.7..1.4).contains(&(width / height)), "{width} by {height}");
    for (at, [x, y]) in points.iter().enumerate() {
        assert!(points[..at].iter().all(|other| (other[0] - x).hypot(other[1] - y) > 40.0));
    }
}

#[test]
fn text_has_names_and_json_has_ids() {
    let run = text(&["run", "-e", &workflow()]);
    for title in ["pay (n1)", "pay (n5)", "skip", "end"] {
        assert_contains(&run, title);
    }
    for words in ["run", "run --runs 3", "explore --reach end", "unfold --deadlock", "step"] {
        let shown = text(&words.split(' ').chain(["-e", &workflow()]).collect::<Vec<_>>());
        assert!(["n0", "n3", "n6"].iter().all(|id| !shown.contains(id)), "{shown}");
    }
    assert_eq!(column(&on("run", &workflow(), &[])["events"], "channel"), ["n1", "n3", "n5"]);

    let aut = text(&["explore", "-e", &workflow(), "--format", "aut"]);
    assert_eq!([aut.matches("pay").count(), aut.matches("tau").count()], [2, 1], "{aut}");
}

#[test]
fn a_workflow_finishes_only_with_one_token_on_its_sink() {
    assert_eq!(on("run", &workflow(), &[])["finished"], true);
    assert_eq!(on("unfold", &workflow(), &["--deadlock"])["deadlock"], true);
    let graph = on("explore", "pl i (1) tr t i -> o tr u i -> o*2", &[]);
    assert_eq!([&graph["finished_states"], &graph["stuck_states"]], [1, 1]);
}

#[test]
fn a_named_ending_is_kept_in_a_trace() {
    let net = "pl i (2) tr t i -> a b pl a : left";
    assert_eq!(on("run", net, &[])["finished"], false);
    let run = on("run", net, &["--final", "2*left,b,b"]);
    assert_eq!(run["finished"], true);
    assert_eq!(json_with_input(&["replay", "-"], &run.to_string()), run);

    assert_refused(&["run", "-e", net, "--final", "lefft"], b"", &["no place `lefft`", "left"]);
    assert_refused(&["run", "fishing.pi", "--final", "p"], b"", &["Petri net"]);
}

#[test]
fn likely_slips_are_warned_of() {
    let messages = |net: &str| command(&["check", "-e", net]).messages;
    assert_contains(&messages("tr t p -> q"), "no place of this net starts with a token");
    assert_contains(&messages("pl p (1) tr idle"), "`idle` has no arcs");

    let arc = "<arc id='a' source='p' target='t'/>";
    let guarded = format!("{}<transition id='t' guard='x &gt; 1'/>{arc}", marked_place("p", 1));
    assert_contains(&messages(&pnml(&guarded)), "guard");
}
