//! Saved runs: `step`, `replay`, and the files in `traces/`.

use crate::support::net::Net;
use crate::support::random::{ANY, cases};
use crate::support::*;
use serde_json::{Value, json};

/// Each file of `traces/`, and the command that writes it.
const KEPT: [(&str, &str); 8] = [
    ("fishing.json", "run fishing.pi --seed 1"),
    ("fishing.svg", "run fishing.pi --seed 1"),
    ("handover.json", "run handover.pi --seed 1 --steps 20"),
    ("handover.svg", "run handover.pi --seed 1 --steps 20 --view hasse"),
    ("philosophers-prefix.svg", "unfold philosophers.pi"),
    ("enabling-pi.svg", "run enabling.pi --seed 1"),
    ("enabling-epsilon.svg", "run enabling.pi --seed 1 --calculus epsilon"),
    ("fishing-compared.svg", "compare fishing.pi"),
];

/// This also pins what a seed means. `UPDATE_TRACES=1 cargo test` writes the files anew.
#[test]
fn the_kept_traces_are_current() {
    for (name, words) in KEPT {
        let (path, format) = (root().join("traces").join(name), name.rsplit('.').next().unwrap());
        let written = text(&Vec::from_iter(words.split(' ').chain(["--format", format])));
        if std::env::var_os("UPDATE_TRACES").is_some() {
            std::fs::write(&path, &written).unwrap();
        }
        assert!(std::fs::read_to_string(path).unwrap() == written, "{name} is out of date");
    }
    assert_eq!(std::fs::read_dir(root().join("traces")).unwrap().count(), KEPT.len());
}

/// The files in `tests/stored` were saved by earlier releases, and are never written anew.
#[test]
fn stored_traces_still_open() {
    for entry in std::fs::read_dir(root().join("tests/stored")).unwrap() {
        let saved = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let (before, after) = (
            serde_json::from_str::<Value>(&saved).unwrap(),
            json_with_input(&["replay", "-"], &saved),
        );
        for key in ["seed", "steps", "events", "height", "interleavings", "model"] {
            assert_eq!(after[key], before[key]);
        }
        // These two were saved with a `final` that means something else, and open with the right one.
        let corrected = match string(&before["model"]["text"]) {
            text if text.starts_with("{a <- b") => "{a <- b, b <- a}; a!c",
            text if text.contains("(a : tau; N)") => {
                "(a_2, a_1 : spawn(a_2!; N[a_2/a]); spawn(a_1!; N[a_1/a]))"
            }
            _ => string(&before["final"]),
        };
        assert_eq!(after["final"], corrected);
    }
}

#[test]
fn a_saved_run_replays_to_the_same_bytes() {
    let examples =
        [("enabling.pi", "epsilon"), ("threads.spawn", "spawn"), ("two-locks.ll_net", "pi")];
    let mut models =
        Vec::from(examples.map(|(name, calculus)| (text(&["examples", name]), calculus)));
    for mut random in cases(80) {
        models.extend([
            (random.system(ANY).to_string(), "pi"),
            (Net::random(&mut random).pnml(), "pi"),
        ]);
    }
    for (model, calculus) in &models {
        for scheduler in ["random", "maximal"] {
            let flags = [
                "--steps",
                "15",
                "--seed",
                "3",
                "--format",
                "json",
                "--scheduler",
                scheduler,
                "--calculus",
                calculus,
            ];
            let saved = text(&[&["run", "-e", model][..], &flags].concat());
            let again = with_input(&["replay", "-", "--format", "json"], saved.as_bytes());
            assert_eq!(again.out, saved, "{}", again.messages);
        }
    }
}

#[test]
fn an_edited_trace_is_refused() {
    let saved = json(&["run", "fishing.pi", "--seed", "1"]);
    let edits = [
        ("/version", json!(2), "version 2"),
        ("/height", json!(3), "`height`"),
        ("/interleavings", json!(null), "`interleavings`"),
        ("/complete", json!(false), "`complete`"),
        ("/final", json!("0"), "`final`"),
        ("/events/1/channel", json!("c"), "events[1].channel"),
        ("/events/1/takes/0/condition", json!(0), "consumed"),
        ("/conditions/2/molecule", json!("0"), "conditions[2].molecule"),
        ("/model/text", json!("a<"), "kept inside <stdin>"),
    ];
    for (pointer, value, cause) in edits {
        let mut edited = saved.clone();
        *edited.pointer_mut(pointer).unwrap() = value;
        assert_refused(&["replay", "-"], edited.to_string().as_bytes(), &[cause]);
    }
    assert_refused(&["replay", "-"], &saved.to_string().as_bytes()[..300], &["cut short"]);
}

#[test]
fn a_wrong_seed_is_left_out() {
    let mut saved = json(&["run", "server.pi", "--seed", "1"]);
    saved["seed"] = json!(2);
    assert!(json_with_input(&["replay", "-"], &saved.to_string())["seed"].is_null());
}

#[test]
fn step_fires_undoes_and_saves() {
    let folder = Folder::new();
    let dialogue = format!("1\n1\nu\n2\n9\ns {}\n1\nq\n", folder.path("mine.json"));
    assert_eq!(json_with_input(&["step", "fishing.pi"], &dialogue)["steps"], 3);
    let saved = json(&["replay", &folder.path("mine.json")]);
    assert_eq!(
        Vec::from_iter(list(&saved["events"]).iter().map(|event| string(&event["channel"]))),
        ["s", "x"]
    );
}

#[test]
fn witnesses_are_ordinary_runs() {
    let folder = Folder::new();
    for name in ["explore", "unfold"] {
        text(&[name, "philosophers.pi", "--witness", &folder.path("stuck.json")]);
        assert_eq!(json(&["replay", &folder.path("stuck.json")])["finished"], false);
    }
    let same = folder.path("same.json");
    assert_refused(&["explore", "fishing.pi", "-o", &same, "--witness", &same], b"", &["both"]);
}

#[test]
fn a_trace_lists_or_samples_its_interleavings() {
    let saved = text(&["run", "fishing.pi", "--seed", "1", "--format", "json"]);
    let all = json_with_input(&["compare", "-"], &saved);
    assert_eq!(all["orders"], json!([[0, 1, 2, 3, 4], [0, 2, 1, 3, 4], [0, 2, 3, 1, 4]]));
    assert_eq!(all["parallel_steps"], json!([[0], [1, 2], [3], [4]]));
    assert_eq!(
        list(&json_with_input(&["compare", "-", "--samples", "2"], &saved)["orders"]).len(),
        2
    );
}
