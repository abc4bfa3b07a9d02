//! From a formula as it is written to its meaning in one model.

mod operands;

use super::model::Model;
use super::names::Globals;
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::Interner;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::base::text::grouped;
use crate::engines::verify::Automaton;
use crate::models::syntax::formula::ast::{Expression, Function, Infix, Kind, Prefix, Ranged};
use crate::models::syntax::formula::parser;
use crate::models::syntax::operators::Operator;
use crate::semantics::logic::formula::{Atoms, Formula, OfferId, Predicate, Sum};
use crate::semantics::logic::shape::Shape;
use crate::semantics::logic::steps::{Messages, Offer, Pattern, Steps};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// How many operators and names a formula may have, with its ranges written out.
const MAX_SIZE: usize = 1_000_000;

/// How many premises of one formula are checked for whether they ever hold.
const MAX_PREMISES: usize = 32;

const FACTS: [&str; 5] = ["dead", "finished", "stuck", "true", "false"];

type Meant<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Debug)]
pub enum Meaning {
    Formula(Shape),
    Bound(Sum),
}

/// What stands before a `->`.
pub struct Premise {
    pub span: Span,
    /// The values of the ranges around it, as `i = 2`.
    pub bindings: Vec<String>,
    /// That it never holds.
    pub denial: Shape,
}

#[derive(Clone, Copy)]
struct Context {
    /// Whether more truth here means more truth of the whole.
    is_positive: bool,
    /// Whether it may be about another state than the first.
    is_later: bool,
}

/// Gives their meanings to the formulas of one search.
pub struct Interpreter<'a> {
    model: &'a Model,
    globals: Globals<'a>,
    offers: Interner<OfferId, Offer>,
    /// The channels on which steps are told apart by what they send.
    watched: FxHashSet<Symbol>,
    /// The model's constants, and then the variables of ranges.
    numbers: Vec<(String, i64)>,
    constant_count: usize,
    size: usize,
    pub premises: Vec<Premise>,
    /// Each mention of a channel.
    pub patterns: Vec<(Span, Pattern)>,
}

fn error<T>(span: Span, message: impl Into<String>, help: &str) -> Meant<T> {
    Err(Diagnostic::new(span, message).help(help).into())
}

impl<'a> Interpreter<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut numbers = Vec::new();
        if let Some(terms) = model.terms() {
            let module = &terms.module;
            numbers.extend(
                module.values.iter().map(|&(name, value)| (module.symbols[name].to_owned(), value)),
            );
        }
        Interpreter {
            model,
            globals: Globals::of(model),
            offers: Interner::default(),
            watched: FxHashSet::default(),
            constant_count: numbers.len(),
            numbers,
            size: 0,
            premises: Vec::new(),
            patterns: Vec::new(),
        }
    }

    /// The meaning of a text that is one formula.
    pub fn shape_of(model: &Model, text: &str) -> Option<(Shape, Atoms)> {
        let [property] = &parser::properties(text).ok()?[..] else { return None };
        let mut interpreter = Interpreter::new(model);
        let Meaning::Formula(shape) = interpreter.meaning(&property.formula).ok()? else {
            return None;
        };
        Some((shape, interpreter.into_atoms()))
    }

    pub fn into_atoms(self) -> Atoms {
        Atoms {
            offers: self.offers.into_values().collect(),
            messages: Arc::new(Messages::on(self.watched)),
        }
    }

    /// Afterwards `premises` and `patterns` are those of this formula.
    pub fn meaning(&mut self, whole: &Expression) -> Meant<Meaning> {
        self.size = 0;
        self.numbers.truncate(self.constant_count);
        self.premises.clear();
        self.patterns.clear();
        if let Kind::Prefix(Prefix::Bound, inner) = &whole.kind {
            return Ok(Meaning::Bound(self.sum(inner)?));
        }

        let formula = self.formula(whole, Context { is_positive: true, is_later: false })?;
        let Some(shape) = Shape::of(formula) else {
            let help = "in CTL, put `A` or `E` before each of `G`, `F`, `X` and `(… U …)`, and use `enabled` \
                        for `fired`; in LTL, leave out every `A`, `E` and `possibly`";
            return error(whole.span, "this formula mixes CTL and LTL", help);
        };
        if !fits(&shape) {
            let message = format!(
                "this LTL formula passes the limit of {} different facts, or of {} goals to be waited for",
                Automaton::MAX_ATOMS,
                Automaton::MAX_UNTILS
            );
            return error(whole.span, message, "split it into several formulas");
        }
        Ok(Meaning::Formula(shape))
    }

    fn spend(&mut self, size: usize, span: Span) -> Meant<()> {
        self.size = self.size.saturating_add(size);
        if self.size <= MAX_SIZE {
            return Ok(());
        }
        let message =
            format!("this formula passes the limit of {} operators and names", grouped(MAX_SIZE));
        error(span, message, "ranges are written out, and `W` has its second part twice")
    }

    fn formula(&mut self, expression: &Expression, context: Context) -> Meant<Formula> {
        self.spend(1, expression.span)?;
        deep(|| match &expression.kind {
            Kind::All(parts) => self.each(parts, context).map(Formula::all),
            Kind::Any(parts) => self.each(parts, context).map(Formula::any),
            Kind::Prefix(prefix, inner) => self.prefixed(*prefix, inner, expression.span, context),
            Kind::Infix(infix, parts) => self.infixed(*infix, parts, context),
            Kind::Ranged(ranged) => self.ranged(ranged, context),
            Kind::Comparison(operator, sides) => {
                Ok(Formula::Now(compared(*operator, self.sum(&sides[0])?, self.sum(&sides[1])?)))
            }
            Kind::Call(function, mentions) if !is_count(*function) => {
                Ok(about_steps(*function, self.steps(mentions)?))
            }
            Kind::Word(word) if let Some(fact) = fact(word) => Ok(Formula::Now(fact)),
            _ => {
                let sum = self.sum(expression)?;
                Ok(Formula::Now(match sum.as_constant() {
                    None if sum.constant >= 0 => Predicate::AtMost(Sum::of(1), sum),
                    _ => compared(Operator::Different, sum, Sum::of(0)),
                }))
            }
        })
    }

    fn each(&mut self, parts: &[Expression], context: Context) -> Meant<Vec<Formula>> {
        parts.iter().map(|part| self.formula(part, context)).collect()
    }

    fn prefixed(
        &mut self,
        prefix: Prefix,
        inner: &Expression,
        span: Span,
        context: Context,
    ) -> Meant<Formula> {
        let later = Context { is_later: true, ..context };
        Ok(match prefix {
            Prefix::Not => self
                .formula(inner, Context { is_positive: !context.is_positive, ..context })?
                .negated(),
            Prefix::Next => Formula::Next(Box::new(self.formula(inner, later)?)),
            Prefix::Eventually => self.formula(inner, later)?.eventually(),
            Prefix::Always => self.formula(inner, later)?.always(),
            Prefix::OnAllPaths => self.formula(inner, context)?.on_all_paths(),
            Prefix::OnSomePath => self.formula(inner, context)?.on_some_path(),
            Prefix::Bound => return misplaced_bound(span),
        })
    }

    fn infixed(
        &mut self,
        infix: Infix,
        [left, right]: &[Expression; 2],
        context: Context,
    ) -> Meant<Formula> {
        let later = Context { is_later: true, ..context };
        match infix {
            Infix::Until => Ok(self.formula(left, later)?.until(self.formula(right, later)?)),
            Infix::Unless => {
                let ended = self.formula(left, later)?.negated();
                let before = self.size;
                let waiting = self.formula(right, later)?.negated();
                self.spend(self.size - before, right.span)?;
                Ok(waiting.clone().until(Formula::all(vec![ended, waiting])).negated())
            }
            Infix::Implies => {
                let denied = self
                    .formula(left, Context { is_positive: !context.is_positive, ..context })?
                    .negated();
                if context.is_positive && self.premises.len() < MAX_PREMISES {
                    self.note_premise(left.span, denied.clone(), context);
                }
                Ok(Formula::any(vec![denied, self.formula(right, context)?]))
            }
        }
    }

    fn note_premise(&mut self, span: Span, denied: Formula, context: Context) {
        let denial = Shape::of(if context.is_later { denied.always() } else { denied });
        let variables = self.numbers[self.constant_count..].iter();
        let bindings = variables.map(|(name, value)| format!("{name} = {value}")).collect();
        self.premises.extend(denial.filter(fits).map(|denial| Premise { span, bindings, denial }));
    }

    fn ranged(&mut self, ranged: &Ranged, context: Context) -> Meant<Formula> {
        let [first, last] = [self.constant(&ranged.ends[0])?, self.constant(&ranged.ends[1])?];
        let length = usize::try_from((i128::from(last) - i128::from(first) + 1).max(0));
        self.spend(length.unwrap_or(usize::MAX), ranged.ends[0].span.to(ranged.ends[1].span))?;

        let mut parts = Vec::new();
        for value in first..=last {
            self.numbers.push((ranged.variable.clone(), value));
            parts.push(self.formula(&ranged.body, context)?);
            self.numbers.pop();
        }
        Ok(if ranged.needs_all { Formula::all(parts) } else { Formula::any(parts) })
    }
}

fn fits(shape: &Shape) -> bool {
    !matches!(shape, Shape::Linear { sought, .. } if Automaton::new(sought).is_none())
}

fn misplaced_bound<T>(span: Span) -> Meant<T> {
    error(
        span,
        "`bound(…)` must be a whole property",
        "to compare it, write `always tokens(p) <= 3`",
    )
}

fn is_count(function: Function) -> bool {
    matches!(function, Function::Tokens | Function::Sends | Function::Receives)
}

fn fact(word: &str) -> Option<Predicate> {
    Some(match word {
        "true" | "false" => Predicate::Constant(word == "true"),
        "dead" => Predicate::Dead,
        "finished" => Predicate::Finished,
        "stuck" => Predicate::All(vec![Predicate::Dead, Predicate::Finished.negated()]),
        _ => return None,
    })
}

fn compared(operator: Operator, left: Sum, right: Sum) -> Predicate {
    match operator {
        Operator::AtMost => Predicate::AtMost(left, right),
        Operator::AtLeast => Predicate::AtMost(right, left),
        Operator::Greater => Predicate::AtMost(left, right).negated(),
        Operator::Less => Predicate::AtMost(right, left).negated(),
        Operator::Different => compared(Operator::Equal, left, right).negated(),
        _ => Predicate::All(vec![
            Predicate::AtMost(left.clone(), right.clone()),
            Predicate::AtMost(right, left),
        ]),
    }
}

fn about_steps(function: Function, steps: Steps) -> Formula {
    let enabled = Formula::Now(Predicate::Enabled(steps.clone()));
    let fired = Formula::Fired(steps);
    match function {
        Function::Fired => fired,
        // This is `F G enabled -> G F fired`, in the form that costs the least.
        Function::Fair => Formula::any(vec![enabled.negated(), fired]).eventually().always(),
        Function::StronglyFair => {
            Formula::any(vec![enabled.eventually().always().negated(), fired.eventually().always()])
        }
        _ => enabled,
    }
}
