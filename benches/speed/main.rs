//! Every figure of `docs/performance.md`. `cargo bench` measures all; `cargo bench -- spin scale` only those parts.
//!
//! A part whose peer or models are missing says so and is passed over.

mod measure;
mod models;
mod own;
mod peers;

use measure::Bench;

type Part = fn(&Bench);

const PARTS: [(&str, Part); 7] = [
    ("spin", peers::spin),
    ("lola", peers::lola),
    ("cunf", peers::cunf),
    ("abc", peers::abc),
    ("threads", own::threads),
    ("scale", own::scale),
    ("symmetry", own::symmetry),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let bench = Bench::new();
    for (name, part) in PARTS
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.contains(&name.to_string()))
    {
        println!("\n{name}");
        part(&bench);
    }
}
