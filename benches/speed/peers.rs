//! The same work by other tools, side by side. Spin is looked for on the path. The variables `LOLA`, `CUNF` and `ABC`
//! name those programs, and `MODELS` a folder with the public models in `mcc`, `llnet` and `mwb`.

use crate::measure::{Bench, beside};
use crate::models;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A peer's program, and the folder of its models.
fn located(variable: &str, folder: &str) -> Option<(String, PathBuf)> {
    let path = |name| std::fs::canonicalize(std::env::var_os(name)?).ok();
    let found = path(variable).zip(path("MODELS"));
    if found.is_none() {
        println!("  passed over: set {variable} and MODELS");
    }
    found.map(|(program, models)| (program.to_string_lossy().into(), models.join(folder)))
}

fn with(mut command: Command, file: &Path) -> Command {
    command.arg(file);
    command
}

pub fn spin(bench: &Bench) {
    if bench.command("spin", "-V").output().is_err() {
        return println!("  passed over: `spin` is not on the path");
    }
    bench.save("ring.pi", [models::ring(64)]);
    bench.save("ring.pml", [models::ring_promela(64)]);
    let [ours, theirs] = bench.best([
        (&|| bench.ours("run ring.pi --no-trace --steps 20000000 --seed 1"), "20,000,000"),
        (&|| bench.command("spin", "-n1 -u500000 ring.pml"), "500000 steps"),
    ]);
    let (ours, theirs) = (20_000_000.0 / ours.cpu, 500_000.0 / theirs.cpu);
    println!(
        "  run, ring of 64: ours {ours:.0} steps a second, Spin {theirs:.0}: {:.1} times as fast",
        ours / theirs
    );

    bench.save("diners.pi", [models::philosophers(16, false)]);
    bench.save("diners.pnml", models::philosophers_pnml(16));
    build_verifier(bench, models::philosophers_promela(16));
    let [terms, net, pan] = bench.best([
        (&|| bench.ours("explore diners.pi"), "1,331,714 states and 13,774,112 edges"),
        (&|| bench.ours("explore diners.pnml"), "1,331,714 states and 13,774,112 edges"),
        (&|| bench.command("./pan", "-E -w24"), "1331714 states, stored"),
    ]);
    beside("16 philosophers as .pi", [terms, pan]);
    beside("16 philosophers as PNML", [net, pan]);

    bench.save("pipeline.pi", [models::pipeline(18)]);
    build_verifier(bench, models::pipeline_promela(18));
    let costs = bench.best([
        (&|| bench.ours("explore pipeline.pi"), "262,144 states"),
        (&|| bench.command("./pan", "-E -w20"), "262144 states, stored"),
    ]);
    beside("a pipeline of 18 cells", costs);
}

/// Makes Spin's verifier for a model, as `pan`.
fn build_verifier(bench: &Bench, promela: String) {
    bench.save("model.pml", [promela]);
    for (program, words) in
        [("spin", "-a model.pml"), ("cc", "-O2 -DSAFETY -DNOREDUCE -DBFS -o pan pan.c")]
    {
        assert!(
            bench.command(program, words).output().is_ok_and(|output| output.status.success()),
            "{program} failed"
        );
    }
}

/// A net in LoLA's language, from the JSON of `mpi-sim net`.
fn lola_net(net: &Value) -> String {
    let rows = |key: &str| net[key].as_array().into_iter().flatten();
    let id = |row: &Value| row["id"].as_str().unwrap_or_default().to_owned();
    let arcs = |arcs: &Value| {
        Vec::from_iter(
            arcs.as_object()
                .into_iter()
                .flatten()
                .map(|(place, weight)| format!("{place}: {weight}")),
        )
        .join(", ")
    };
    let marked = rows("places")
        .filter(|place| place["tokens"] != 0)
        .map(|place| format!("{}: {}", id(place), place["tokens"]));
    let transitions = rows("transitions").map(|each| {
        format!(
            "TRANSITION {} CONSUME {}; PRODUCE {};\n",
            id(each),
            arcs(&each["takes"]),
            arcs(&each["gives"])
        )
    });
    let [places, marked] = [Vec::from_iter(rows("places").map(id)), Vec::from_iter(marked)]
        .map(|list| list.join(", "));
    format!("PLACE {places};\nMARKING {marked};\n{}", String::from_iter(transitions))
}

pub fn lola(bench: &Bench) {
    let Some((lola, folder)) = located("LOLA", "mcc") else { return };
    for (name, states) in [("Kanban-PT-00005", "2,546,432"), ("Peterson-PT-3", "3,407,946")] {
        let file = folder.join(format!("{name}.pnml"));
        let net =
            with(bench.ours("net --format json"), &file).output().expect("mpi-sim starts").stdout;
        bench.save("net.lola", [lola_net(&serde_json::from_slice(&net).expect("a net"))]);
        // Without --nolog, LoLA reports over the network.
        let costs = bench.best([
            (&|| with(bench.ours("explore"), &file), states),
            (
                &|| bench.command(&lola, "--nolog --check=full --stubborn=off net.lola"),
                &format!("{} markings", states.replace(',', "")),
            ),
        ]);
        beside(name, costs);
    }
}

pub fn cunf(bench: &Bench) {
    let Some((cunf, folder)) = located("CUNF", "llnet") else { return };
    let mut files = Vec::from_iter(
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()),
    );
    files.retain(|file| file.extension().is_some_and(|ending| ending == "ll_net"));
    files.sort();
    let mut ratios = Vec::new();
    for file in files {
        let costs = bench.best([
            (&|| with(bench.ours("unfold"), &file), "events"),
            (&|| with(bench.command(&cunf, "-c erv --stats"), &file), "events"),
        ]);
        beside(&file.file_stem().unwrap_or_default().to_string_lossy(), costs);
        ratios.push(costs[1].cpu / costs[0].cpu);
    }
    // A ratio of total times would speak only of the largest nets.
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("  the geometric mean is {mean:.1} times as fast");
}

pub fn abc(bench: &Bench) {
    let Some((abc, folder)) = located("ABC", "mwb") else { return };
    for name in ["protocol.abc", "msch7.abc", "msch8.abc"] {
        let file = folder.join(name);
        let theirs = || {
            let mut command = bench.command(&abc, "");
            command.stdin(std::fs::File::open(&file).expect("the model"));
            command
        };
        beside(
            name,
            bench.best([
                (&|| with(bench.ours("equiv"), &file), "Yes"),
                (&theirs, "are weakly related"),
            ]),
        );
    }
}
