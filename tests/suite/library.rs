//! The public library: what was released of it, how it is stopped, and that it leaves its host
//! alone. The command line uses nothing else, so the other tests cover the answers.

use crate::support::*;
use mpi_sim::{
    Budget, CompareOptions, EquivOptions, Error, Example, ExploreOptions, Format, GraphSize, Limit,
    LtsOptions, Model, NetOptions, Notation, OpenModel, ReadOptions, Report, Run, RunOptions,
    Scheduler, Source, Stop, UnfoldOptions, Verdict,
};
use std::io::{BufRead, ErrorKind, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// It has no end of states, events, runs or pairs.
const ENDLESS: &str = "!tau.new x. (a<x> | x<>) | !tau.b<>";

fn example(name: &str) -> Model {
    Model::read(Example::find(name).unwrap().source(), &ReadOptions::default()).unwrap()
}

fn agent(text: &str) -> OpenModel {
    OpenModel::read(Source::new("agent.pi", text), &ReadOptions::default()).unwrap()
}

/// It is enough that this compiles.
#[expect(dead_code)]
fn the_released_signatures_stand() {
    type Command = fn([&'static str; 1], &mut dyn BufRead, &mut dyn Write, &mut dyn Write) -> u8;
    fn is_shared<T: Clone + std::fmt::Debug + Send + Sync + Unpin + 'static>() {}
    fn survives_a_panic<T: UnwindSafe + RefUnwindSafe>() {}
    fn is_plain<T: Copy + Eq>() {}
    fn is_error<T: std::error::Error>() {}

    let _: Command = mpi_sim::run_command;
    let _: fn(&str, &str) -> Result<Model, Error> = Model::parse;
    let _: fn(&'static str) -> Result<Model, Error> = Model::open;
    let _: fn(&Model) -> &[String] = Model::warnings;
    let _: fn(&Model, &RunOptions) -> Result<Run, Error> = Model::run;
    let _: [fn(RunOptions, u64) -> RunOptions; 2] = [RunOptions::steps, RunOptions::seed];
    let _: fn(RunOptions, Scheduler) -> RunOptions = RunOptions::scheduler;

    let _: [fn(&Run) -> usize; 2] = [Run::steps, Run::height];
    let _: fn(&Run) -> Stop = Run::stop;
    let _: fn(&Run, usize) -> Option<&str> = Run::channel;
    let _: [fn(&Run, usize, usize) -> bool; 2] = [Run::precedes, Run::concurrent];
    let _: fn(&Run) -> Option<usize> = Run::width;
    let _: fn(&Run) -> Option<String> = Run::interleavings;
    let _: fn(&Run) -> &str = Run::last_solution;
    let _: [fn(&Run) -> String; 4] = [Run::to_svg, Run::to_dot, Run::to_json, Run::to_html];

    is_shared::<(Model, Run, RunOptions, Error, Limit, Scheduler, Stop)>();
    survives_a_panic::<(RunOptions, Error, Limit, Scheduler, Stop)>();
    is_plain::<(Limit, Scheduler, Stop)>();
    is_error::<Error>();
}

/// The limit that each kind of long work on the endless model ends with.
fn limits_reached(budget: impl Fn() -> Budget) -> Vec<Option<Limit>> {
    let model = Model::parse("endless.pi", ENDLESS).unwrap();
    let run = RunOptions::default().steps(u64::MAX);
    let runs = CompareOptions::default().steps(50).max_runs(u64::MAX);
    let [left, right] = [ENDLESS, &format!("{ENDLESS} | new y. y().c<>")].map(agent);
    let stopped_by = |stop| if let Stop::Limit(limit) = stop { Some(limit) } else { None };

    let limits = [
        model.play(&run, &budget()).map(|summary| stopped_by(summary.stop())),
        model.play_many(&run, 10, &budget()).map(|statistics| statistics.limit()),
        model.explore(&ExploreOptions::default(), &budget()).map(|found| found.limit()),
        model.unfold(&UnfoldOptions::default(), &budget()).map(|prefix| prefix.limit()),
        model.compare(&runs, &budget()).map(|both| both.limit()),
        model.contrast(&model, &runs, &budget()).map(|contrast| contrast.limit()),
        left.lts(&LtsOptions::default(), &budget()).map(|system| system.limit()),
        left.equiv(&right, &EquivOptions::default(), &budget()).map(|answer| answer.limit()),
    ];
    limits.into_iter().map(|limit| limit.unwrap_or_else(|error| error.limit())).collect()
}

#[test]
fn all_long_work_can_be_cancelled() {
    let limits = limits_reached(|| {
        let budget = Budget::unlimited();
        budget.monitor().cancel();
        budget
    });
    assert_eq!(limits, [Some(Limit::Interrupt); 8]);
}

#[test]
fn all_long_work_goes_by_the_clock_that_it_is_given() {
    let allowed = Duration::from_secs(3);
    let limits = limits_reached(|| {
        let readings = AtomicU64::new(0);
        let clock = move || Duration::from_secs(readings.fetch_add(1, Relaxed));
        Budget::unlimited().time_by(allowed, clock)
    });
    assert_eq!(limits, [Some(Limit::Time(allowed)); 8]);
}

#[test]
fn a_limit_gives_no_verdict() {
    let model = Model::parse("endless.pi", &format!("{ENDLESS} | c()")).unwrap();
    let budget = Budget::unlimited();
    let found = model.explore(&ExploreOptions::default().max_states(50).reach("c"), &budget);
    let found = found.unwrap();

    assert_eq!(found.limit(), Some(Limit::States(50)));
    assert_eq!((found.deadlock(), found.reachable()), (Verdict::Unknown, Some(Verdict::Unknown)));
    assert!(budget.monitor().progress().known > 0);
}

#[test]
fn a_comparison_that_was_cut_short_has_no_count() {
    let options = CompareOptions::default().max_runs(1);
    let both = example("either-order").compare(&options, &Budget::unlimited()).unwrap();
    assert_eq!((both.limit(), both.interleavings()), (Some(Limit::Runs(1)), None));
}

#[test]
fn listing_orders_can_be_cancelled() {
    let run = example("fishing").run(&RunOptions::default()).unwrap();
    let budget = Budget::unlimited();
    assert_eq!(run.orders(usize::MAX, 0, &budget).unwrap().iter().count(), 3);
    budget.monitor().cancel();
    assert_eq!(run.orders(2, 0, &budget).unwrap_err().limit(), Some(Limit::Interrupt));
}

#[test]
fn a_cancelled_replay_is_no_fault_of_the_trace() {
    let saved = example("fishing").run(&RunOptions::default()).unwrap().to_json();
    let budget = Budget::unlimited();
    budget.monitor().cancel();
    let error = Run::replay(&Source::new("run.json", &saved), &budget).unwrap_err();
    assert_contains(&error.to_string(), "interrupt");
}

#[test]
fn an_answer_is_written_as_the_command_writes_it() {
    let model = example("philosophers");
    let budget = Budget::unlimited();
    let answers: [(&str, Box<dyn Report>); 5] = [
        ("check", Box::new(model.check(Notation::Terms).unwrap())),
        ("explore", Box::new(model.explore(&ExploreOptions::default(), &budget).unwrap())),
        ("unfold", Box::new(model.unfold(&UnfoldOptions::default(), &budget).unwrap())),
        ("net", Box::new(model.net(&NetOptions::default(), &budget).unwrap())),
        ("compare", Box::new(model.compare(&CompareOptions::default(), &budget).unwrap())),
    ];
    for (name, answer) in answers {
        let printed = text(&[name, "philosophers.pi", "--format", "json"]);
        assert_eq!(answer.render(Format::Json).unwrap(), printed, "{name}");
    }
}

#[test]
fn a_format_that_an_answer_lacks_is_refused() {
    let model = example("fishing");
    let budget = Budget::unlimited();
    let unrecorded = model.play_unrecorded(&RunOptions::default(), &budget).unwrap();
    let not_exported = model.net(&NetOptions::default(), &budget).unwrap();

    let no_graph =
        model.explore(&ExploreOptions::default().graph(GraphSize::None), &budget).unwrap();

    let failures = [
        no_graph.render(Format::Dot),
        unrecorded.render(Format::Svg),
        unrecorded.render(Format::Html),
        not_exported.render(Format::Pnml),
        model.check(Notation::Terms).unwrap().render(Format::Aut),
    ];
    assert_eq!(failures.map(|failure| failure.unwrap_err().kind()), [ErrorKind::Unsupported; 5]);
}

#[test]
fn the_memory_of_the_host_does_not_count() {
    let ballast = std::hint::black_box(vec![1_u8; 400 << 20]);
    let answer = json(&["explore", "philosophers.pi", "--max-memory", "350"]);
    assert_eq!(answer["complete"], true);
    drop(ballast);
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_installs_no_handler_for_ctrl_c() {
    const SIGINT_BIT: u64 = 1 << 1;
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("states.html");
    text(&["explore", "philosophers.pi", "-o", page.to_str().unwrap()]);

    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    assert_eq!(u64::from_str_radix(caught.trim(), 16).unwrap() & SIGINT_BIT, 0);
}
