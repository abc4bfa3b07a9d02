//! How the compound terms are written, for all that prints terms.

use crate::base::text::joined;
use std::fmt::Display;

/// `(a, b : body)`, or just the body if there are no names.
pub fn restriction(names: impl IntoIterator<Item: Display>, body: String) -> String {
    let names = joined(names, ", ");
    if names.is_empty() { body } else { format!("({names} : {body})") }
}

/// `{x <- a, y <- b}`, from pairs of a variable and its value.
pub fn substitution(pairs: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    let bindings = pairs.into_iter().map(|(variable, value)| format!("{variable} <- {value}"));
    format!("{{{}}}", joined(bindings, ", "))
}

/// `t; u`, or `1` if there are no parts.
pub fn sequence(parts: &[String]) -> String {
    if parts.is_empty() { "1".into() } else { parts.join("; ") }
}

/// `(t + u)`.
pub fn sum(summands: &[String]) -> String {
    format!("({})", summands.join(" + "))
}

/// `N(a, b)`, or just `N` if there are no names.
pub fn application(process: &str, names: impl IntoIterator<Item: Display>) -> String {
    let names = joined(names, ", ");
    if names.is_empty() { process.to_owned() } else { format!("{process}({names})") }
}
