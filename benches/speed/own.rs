//! Measurements that need no peer.

use crate::measure::Bench;
use crate::models;
use std::process::Stdio;

pub fn threads(bench: &Bench) {
    bench.save("diners.pi", [models::philosophers(16, false)]);
    bench.save("diners.pnml", models::philosophers_pnml(18));
    bench.save("sessions.pi", [models::sessions(40)]);
    for (model, states) in
        [("diners.pi", "1,331,714"), ("diners.pnml", "7,761,798"), ("sessions.pi", "12,341")]
    {
        let on = |threads| move || bench.ours(&format!("explore {model} --threads {threads}"));
        let [one, two] = bench.best([(&on(1), states), (&on(2), states)]);
        println!(
            "  {model:<14} {states:>9} states: {:.2} s on one thread, {:.2} s on two, {:.2} times",
            one.wall,
            two.wall,
            one.wall / two.wall
        );
        // What the machine allows: two searches that share nothing, at once.
        let start = std::time::Instant::now();
        let both = [on(1), on(1)]
            .map(|command| command().stdout(Stdio::null()).stderr(Stdio::null()).spawn());
        assert!(both.into_iter().all(|child| {
            child.and_then(|mut child| child.wait()).is_ok_and(|status| status.success())
        }));
        println!(
            "{:>33} two separate searches at once get {:.2} times the work done",
            "",
            2.0 * one.wall / start.elapsed().as_secs_f64()
        );
    }
}

fn row(bench: &Bench, words: &str, expected: &str) {
    println!("  {} {words}", bench.alone(words, expected));
}

/// Each job at two sizes.
pub fn scale(bench: &Bench) {
    bench.save("sessions8.pi", [models::sessions(8)]);
    for size in [64, 6400] {
        bench.save(&format!("ring{size}.pi"), [models::ring(size)]);
        row(
            bench,
            &format!("run ring{size}.pi --no-trace --steps 10000000 --seed 1"),
            "10,000,000",
        );
    }
    for (words, sizes) in [
        ("run sessions8.pi --seed 1 --no-trace", [1_000_000, 10_000_000]),
        ("run sessions8.pi --seed 1", [100_000, 1_000_000]),
        ("run ring64.pi --seed 1", [100_000, 1_000_000]),
        ("run ring64.pi --seed 1 -o run.svg", [500, 5_000]),
    ] {
        sizes
            .iter()
            .for_each(|steps| row(bench, &format!("{words} --steps {steps}"), "Stopped after"));
    }
    for (seats, states) in [(16, "1,331,714"), (19, "18,738,638")] {
        bench.save(&format!("diners{seats}.pnml"), models::philosophers_pnml(seats));
        row(bench, &format!("explore diners{seats}.pnml"), states);
    }
    for (name, seats) in [("5MB", 5_000), ("50MB", 50_000)] {
        bench.save(&format!("{name}.pnml"), models::philosophers_pnml(seats));
        row(bench, &format!("check {name}.pnml"), "places");
    }
    for (count, events) in [(40, "80"), (400, "800")] {
        bench.save(&format!("pairs{count}.pi"), [models::pairs(count)]);
        row(bench, &format!("unfold pairs{count}.pi"), events);
        row(bench, &format!("compare pairs{count}.pi --steps {events}"), "finished");
        row(
            bench,
            &format!("net pairs{count}.pi --max-places 2000"),
            &format!("{events} transitions"),
        );
    }
    for (users, events) in [(10, "55 events"), (100, "5,050 events")] {
        bench.save(&format!("lock{users}.pi"), [models::lock_users(users)]);
        row(bench, &format!("unfold lock{users}.pi --deadlock"), events);
    }
}

/// Models that a careless canonical form would take factorial time on.
pub fn symmetry(bench: &Bench) {
    let graphs = [
        ("sessions40.pi", models::sessions(40), "12,341"),
        ("table14.pi", models::philosophers(14, true), "16,358"),
    ];
    for (name, model, states) in graphs {
        bench.save(name, [model]);
        row(bench, &format!("explore {name}"), states);
    }
    for (name, is_star) in [("ring", false), ("star", true)] {
        for names in [1_000, 10_000] {
            [7, 313].iter().for_each(|&stride| {
                bench.save(
                    &format!("{name}{names}-{stride}.pi"),
                    [models::linked(names, is_star, stride)],
                )
            });
            row(bench, &format!("congruent {name}{names}-7.pi {name}{names}-313.pi"), "Yes");
        }
    }
}
