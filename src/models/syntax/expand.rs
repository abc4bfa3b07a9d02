//! Writes out constants, ranges and private families, so that a model is what a person would have
//! written by hand.
//!
//! An expression is replaced by its value if that is known and depends on a constant or on the
//! variable of a range. A condition of that kind is decided. One of numerals alone stays, since a
//! printed state must read back as it is. So does one that has a fault, since no run may come to
//! it.
//!
//! A private family becomes one name for each member. Where the index is not known, the members
//! are listed in a table.

use super::ast::{Computation, Constant, Definition, Ident, Module, Range, Scope, Spread};
use super::ast::{Term, TermId, Test};
use super::operators::{Operation, Operator, is_value, member_name, number};
use super::size::MAX_SIZE;
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IndexVec, id_type};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Span;
use crate::base::text::grouped;
use rustc_hash::FxHashMap;

/// How many numbers a range may have.
const MAX_RANGE: i128 = 1_000_000;

id_type! {
    struct PendingId;
}

id_type! {
    struct FamilyId;
}

/// What a name stands for.
#[derive(Clone, Copy)]
enum Meaning {
    /// A global name as it is written.
    Written(Symbol),
    /// One that depends on a constant or a range.
    Fixed(Symbol),
    Bound(Symbol),
    Family(FamilyId),
    Pending(PendingId),
}

/// A step that is written only if the term after it turns out to need it.
struct Pending {
    step: Computation,
    operands: Vec<Meaning>,
    value: Option<Symbol>,
    is_fixed: bool,
}

struct Family {
    first: i64,
    members: Vec<Symbol>,
}

type Expanded<T> = Result<T, Box<Diagnostic>>;

pub fn expand(written: &Module) -> Result<Module, Diagnostic> {
    let mut expander = Expander {
        written,
        out: written.emptied(),
        scope: Scope::default(),
        pending: IndexVec::new(),
        families: IndexVec::new(),
        members: FxHashMap::default(),
        size: 0,
    };
    expander.out.constants.clear();
    expander.all().map_err(|error| *error)?;
    Ok(expander.out)
}

struct Expander<'a> {
    written: &'a Module,
    out: Module,
    scope: Scope<Meaning>,
    pending: IndexVec<PendingId, Pending>,
    families: IndexVec<FamilyId, Family>,
    /// The spelling of each member of a private family.
    members: FxHashMap<(Symbol, i64), Symbol>,
    size: u64,
}

fn error<T>(span: Span, message: impl Into<String>, help: &str) -> Expanded<T> {
    Err(Diagnostic::new(span, message).help(help).into())
}

impl Expander<'_> {
    fn all(&mut self) -> Expanded<()> {
        for constant in &self.written.constants {
            self.constant(constant)?;
        }
        for (id, Definition { params, body, .. }) in self.written.definitions.iter_enumerated() {
            self.out.definitions[id].body = self.under(params, *body)?;
        }
        Ok(())
    }

    fn constant(&mut self, Constant { name, steps, value }: &Constant) -> Expanded<()> {
        if self.scope.get(name.symbol).is_some() || is_value(self.written.text(*name)) {
            let message = format!("`{}` has a value already", self.written.text(*name));
            return error(name.span, message, "give this constant another name");
        }
        for step in steps {
            let result = self.step(step)?;
            self.scope.bind(step.result.symbol, result);
        }
        let value = self.known_number(*value)?;
        self.out.values.push((name.symbol, value));
        let numeral = self.out.symbols.intern(&value.to_string());
        self.scope.bind(name.symbol, Meaning::Fixed(numeral));
        Ok(())
    }

    fn meaning(&self, name: Ident) -> Meaning {
        self.scope.get(name.symbol).unwrap_or(Meaning::Written(name.symbol))
    }

    fn value(&self, meaning: Meaning) -> Option<Symbol> {
        match meaning {
            Meaning::Written(symbol) | Meaning::Fixed(symbol) => Some(symbol),
            Meaning::Pending(id) => self.pending[id].value,
            Meaning::Bound(_) | Meaning::Family(_) => None,
        }
    }

    fn number(&self, meaning: Meaning) -> Option<i64> {
        number(&self.out.symbols[self.value(meaning)?])
    }

    fn is_fixed(&self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Pending(id) => self.pending[id].is_fixed,
            other => matches!(other, Meaning::Fixed(_)),
        }
    }

    fn known_number(&self, name: Ident) -> Expanded<i64> {
        let Some(number) = self.number(self.meaning(name)) else {
            let help = "it may have numerals, earlier constants and the variables of ranges, and \
                        must not overflow or divide by zero";
            return error(name.span, "this must be a constant number", help);
        };
        Ok(number)
    }

    fn spend(&mut self, size: usize, span: Span) -> Expanded<()> {
        self.size += size as u64;
        if self.size > MAX_SIZE || self.out.symbols.len() > Symbols::MAX {
            let message = format!(
                "with its ranges written out, the model passes the limit of {} operators",
                grouped(MAX_SIZE)
            );
            return error(span, message, "make a range or a constant smaller");
        }
        Ok(())
    }

    fn step(&mut self, step: &Computation) -> Expanded<Meaning> {
        let mut step = step.clone();
        let mut operands: Vec<Meaning> =
            step.operands.iter().map(|&name| self.meaning(name)).collect();
        let operator = step.operation.operator;
        if let (Operator::Member, &[Meaning::Family(family), index]) = (operator, &operands[..]) {
            let Family { first, members } = &self.families[family];
            let position = self.number(index).map(|index| i128::from(index) - i128::from(*first));
            let at = |position: i128| members.get(usize::try_from(position).ok()?);
            if let Some(&member) = position.and_then(at) {
                return Ok(Meaning::Bound(member));
            }
            operands = vec![index, Meaning::Written(self.out.symbols.intern(&first.to_string()))];
            operands.extend(members.iter().map(|&member| Meaning::Bound(member)));
            step.operation = Operation { operator: Operator::Table, ..step.operation };
            self.spend(operands.len(), step.span)?;
            return Ok(Meaning::Pending(self.pending.push(Pending {
                step,
                operands,
                value: None,
                is_fixed: false,
            })));
        }

        let value = self.work_out(operator, &operands).map(|text| self.out.symbols.intern(&text));
        let is_fixed = operands.iter().any(|&operand| self.is_fixed(operand));
        let is_spelled_out = operands.iter().all(|operand| matches!(operand, Meaning::Written(_)));
        Ok(match value {
            Some(value) if is_fixed && !operator.is_condition() => Meaning::Fixed(value),
            Some(value) if is_spelled_out && operator == Operator::Member => {
                Meaning::Written(value)
            }
            _ => Meaning::Pending(self.pending.push(Pending { step, operands, value, is_fixed })),
        })
    }

    fn work_out(&self, operator: Operator, operands: &[Meaning]) -> Option<String> {
        let last = self.number(*operands.last()?)?;
        match operator {
            Operator::Table => None,
            Operator::Member => {
                Some(member_name(&self.out.symbols[self.value(operands[0])?], last))
            }
            _ => Some(operator.on_numbers(self.number(operands[0])?, last).ok()?.to_string()),
        }
    }

    /// A name for what is meant, with the steps that it needs added to `steps`.
    fn written_out(
        &self,
        meaning: Meaning,
        span: Span,
        steps: &mut Vec<Computation>,
    ) -> Expanded<Ident> {
        match meaning {
            Meaning::Written(symbol) | Meaning::Fixed(symbol) | Meaning::Bound(symbol) => {
                Ok(Ident { symbol, span })
            }
            Meaning::Family(_) => {
                let help = "give it an index; a definition can be passed its members, as in \
                            `A(fork[i], fork[i + 1])`";
                error(span, "a private family is no name", help)
            }
            Meaning::Pending(id) => {
                let Pending { step, operands, .. } = &self.pending[id];
                let mut names = Vec::new();
                for &operand in operands {
                    names.push(deep(|| self.written_out(operand, step.span, steps))?);
                }
                steps.push(Computation { operands: names, ..step.clone() });
                Ok(step.result)
            }
        }
    }

    fn bound_as(&mut self, name: Ident, meaning: Meaning, body: TermId) -> Expanded<TermId> {
        self.scope.bind(name.symbol, meaning);
        let body = self.term(body);
        self.scope.unbind(&[name]);
        body
    }

    fn under(&mut self, binders: &[Ident], body: TermId) -> Expanded<TermId> {
        for &binder in binders {
            if is_value(self.written.text(binder)) {
                let message = "a numeral cannot be bound in a model that works with numbers";
                return error(binder.span, message, "to ask for a value, write `c(x).[x=1]P`");
            }
            self.scope.bind(binder.symbol, Meaning::Bound(binder.symbol));
        }
        let body = self.term(body);
        self.scope.unbind(binders);
        body
    }

    fn term(&mut self, id: TermId) -> Expanded<TermId> {
        let written = self.written;
        let span = written.span(id);
        self.spend(1, span)?;
        deep(|| match &written[id] {
            Term::Let(step, next) => {
                let result = self.step(step)?;
                self.bound_as(step.result, result, *next)
            }
            Term::Ranged(spread, range, body) => self.ranged(*spread, range, *body, span),
            Term::Match { left, right, test, then } => {
                self.guarded(id, [*left, *right], *test, *then)
            }
            other => self.plain(other.clone(), span),
        })
    }

    fn plain(&mut self, mut term: Term, span: Span) -> Expanded<TermId> {
        let mut steps = Vec::new();
        for name in term.uses_mut() {
            *name = self.written_out(self.meaning(*name), name.span, &mut steps)?;
        }
        let binders = term.binders().to_vec();
        for child in term.children_mut() {
            *child = self.under(&binders, *child)?;
        }
        let term = self.out.add(term, span);
        Ok(self.out.after_steps(steps, term))
    }

    fn guarded(
        &mut self,
        id: TermId,
        names: [Ident; 2],
        test: Test,
        then: TermId,
    ) -> Expanded<TermId> {
        let span = self.written.span(id);
        let branches = self.written.branches_of(id);
        let [left, right] = names.map(|name| self.meaning(name));
        if let (Some(one), Some(other)) = (self.number(left), self.number(right))
            && (self.is_fixed(left) || self.is_fixed(right))
        {
            let holds = match test {
                Test::Equal => one == other,
                Test::Different => one != other,
                Test::Holds | Test::Fails | Test::Either => one == 1,
            };
            return match (branches, holds) {
                (Some([yes, no]), _) => self.term(if holds { yes } else { no }),
                (None, true) => self.term(then),
                (None, false) => Ok(self.out.add(Term::Nil, span)),
            };
        }
        if matches!(test, Test::Equal | Test::Different) {
            return self.plain(self.written[id].clone(), span);
        }

        let mut steps = Vec::new();
        let condition = self.written_out(left, span, &mut steps)?;
        let term = if let Some([yes, no]) = branches {
            let branches = [self.term(yes)?, self.term(no)?];
            self.out.add_if(condition, branches, span)
        } else {
            let then = self.term(then)?;
            self.out.add(Term::Match { left: condition, right: condition, test, then }, span)
        };
        Ok(self.out.after_steps(steps, term))
    }

    fn ranged(
        &mut self,
        spread: Spread,
        range: &Range,
        body: TermId,
        span: Span,
    ) -> Expanded<TermId> {
        let [first, last] = [self.known_number(range.ends[0])?, self.known_number(range.ends[1])?];
        let length = i128::from(last) - i128::from(first) + 1;
        if length > MAX_RANGE {
            let message = format!(
                "the range {first}..{last} has more than the limit of {} numbers",
                grouped(MAX_RANGE as u64)
            );
            return error(
                range.ends[0].span.to(range.ends[1].span),
                message,
                "each is written out",
            );
        }
        if spread == Spread::New {
            return self.family(range.binder, first..=last, body, span);
        }

        let mut parts = Vec::new();
        for index in first..=last {
            let numeral = self.out.symbols.intern(&index.to_string());
            parts.push(self.bound_as(range.binder, Meaning::Fixed(numeral), body)?);
        }
        Ok(match parts[..] {
            [] => self.out.add(Term::Nil, span),
            [only] => only,
            _ if spread == Spread::Par => self.out.add(Term::Par(parts), span),
            _ => self.out.add(Term::Sum(parts), span),
        })
    }

    fn family(
        &mut self,
        name: Ident,
        indices: std::ops::RangeInclusive<i64>,
        body: TermId,
        span: Span,
    ) -> Expanded<TermId> {
        let first = *indices.start();
        let mut members = Vec::new();
        for index in indices {
            let wanted = format!("{}_{index}", self.written.text(name)).replace('-', "_");
            let member = self.members.entry((name.symbol, index));
            members.push(*member.or_insert_with(|| self.out.new_symbol(&wanted)));
        }
        self.spend(members.len(), span)?;

        let binders = Vec::from_iter(members.iter().map(|&symbol| Ident { symbol, ..name }));
        let family = self.families.push(Family { first, members });
        let body = self.bound_as(name, Meaning::Family(family), body)?;
        Ok(if binders.is_empty() { body } else { self.out.add(Term::New(binders, body), span) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed;
    use crate::models::syntax::print;

    fn expanded(text: &str) -> String {
        print::module(&expand(&parsed(text).module).unwrap()).trim_end().into()
    }

    #[test]
    fn only_what_depends_on_a_constant_is_worked_out() {
        assert_eq!(
            expanded("const N = 2; a(x).c<N * (1 + 1), 1 + 1, x + N, N / 0>"),
            "Main = a(x).c<4, 1 + 1, x + 2, 2 / 0>;"
        );
    }

    #[test]
    fn a_private_family_is_its_members() {
        assert_eq!(
            expanded("new f[1..2]. par i in 1..2. if i < 2 then f[i + 1]<> else a(x).f[x]()"),
            "Main = new f_1, f_2. (f_2<> | a(x).{1: f_1, f_2}[x]());"
        );
    }
}
