//! The grammar of formulas. Each function reads the rule that it is named after.
//!
//! ```text
//! property    = [["assert"] word ":"] implication
//! implication = any ["->" implication]
//! any         = all ("|" all)*
//! all         = until ("&" until)*
//! until       = unary [("U" | "W") until]
//! unary       = prefix unary | ("forall" | "exists") word "in" sum ".." sum "." implication
//!             | sum [comparison sum]
//! sum         = product (("+" | "-") product)*
//! product     = operand (("*" | "/" | "%") operand)*
//! operand     = "(" implication ")" | function "(" mentions ")" | "bound" "(" sum ")"
//!             | word ("[" sum "]")*
//! mention     = name ["<" sums ">"]
//! ```

use super::ast::{Expression, Function, Infix, Kind, Mention, Prefix, Property, Ranged};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::text::suggestion;
use crate::models::syntax::cursor::{ANGLED, Cursor, Parsed};
use crate::models::syntax::expression::infix_at;
use crate::models::syntax::lexer::{Lexicon, TokenKind};
use crate::models::syntax::operators::{Level, Operator};

/// How deep a formula may nest.
pub const MAX_NESTING: usize = 500;

/// Reads a text of properties, each ended by `;` or by its line.
pub fn properties(text: &str) -> Result<Vec<Property>, Vec<Diagnostic>> {
    let mut cursor = Cursor::new(text, &Lexicon::PI);
    let mut all = Vec::new();
    let follows_semicolon =
        |cursor: &Cursor| cursor.tokens[cursor.at - 1].kind == TokenKind::Sign(';');
    cursor.entries(follows_semicolon, |cursor| {
        all.push(property(cursor)?);
        Ok(())
    });
    if cursor.errors.is_empty() { Ok(all) } else { Err(cursor.errors) }
}

pub fn starts_assertion(cursor: &Cursor) -> bool {
    cursor.word_at(0) == Some("assert") && cursor.word_at(1).is_some()
}

pub fn property(cursor: &mut Cursor) -> Parsed<Property> {
    if starts_assertion(cursor) {
        cursor.bump();
        if !cursor.sign_at(1, ':') {
            let error = Diagnostic::new(cursor.span(), "an assertion starts with its name");
            return Err(error.help("write `assert safe: never sends(alarm);`").into());
        }
    }
    let mut name = None;
    if let Some(word) = cursor.word_at(0).filter(|_| cursor.sign_at(1, ':')) {
        name = Some(word.trim_matches('"').to_owned());
        cursor.skip(2);
    }

    let first = cursor.at;
    let formula = Parser { cursor, depth: 0 }.implication()?;
    let text = cursor.text_since(first);
    if !cursor.sign_at(0, ';') && !cursor.at_line_start() {
        let help = if cursor.sign_at(0, ')') {
            "this bracket closes nothing"
        } else {
            "the operators are `!`, `U`, `&`, `|` and `->`"
        };
        return Err(cursor.expected("an operator or the end of the formula").help(help).into());
    }
    while cursor.eat(';') {}
    Ok(Property { name, text, formula })
}

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    depth: usize,
}

impl Parser<'_, '_> {
    fn since(&self, start: Span, kind: Kind) -> Expression {
        Expression { span: self.cursor.since(start), kind }
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            let message =
                format!("this formula is nested too deeply: the limit is {MAX_NESTING} levels");
            return Err(Diagnostic::new(self.cursor.span(), message).into());
        }
        self.depth += 1;
        let result = deep(|| inner(self));
        self.depth -= 1;
        result
    }

    /// Takes the first of some spellings that is next: a word, or signs.
    fn eat_any(&mut self, spellings: &[&str]) -> bool {
        let length = |spelling: &&str| {
            let are_signs =
                spelling.chars().zip(0..).all(|(sign, at)| self.cursor.sign_at(at, sign));
            let is_word = self.cursor.word_at(0) == Some(spelling);
            if is_word { Some(1) } else { are_signs.then(|| spelling.chars().count()) }
        };
        let found = spellings.iter().find_map(length);
        self.cursor.skip(found.unwrap_or(0));
        found.is_some()
    }

    fn infix(
        &mut self,
        infix: Infix,
        left: Expression,
        rest: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let right = self.nested(rest)?;
        Ok(Expression {
            span: left.span.to(right.span),
            kind: Kind::Infix(infix, Box::new([left, right])),
        })
    }

    fn implication(&mut self) -> Parsed<Expression> {
        let left = self.any()?;
        let sign = self.cursor.span();
        if self.eat_any(&["<->", "<=>", "↔", "⇔"]) {
            let error = Diagnostic::new(self.cursor.since(sign), "formulas have no such operator");
            return Err(error.help("write `(f -> g) & (g -> f)`").into());
        }
        if self.eat_any(&["->", "=>", "→", "⇒", "implies"]) {
            return self.infix(Infix::Implies, left, Self::implication);
        }
        Ok(left)
    }

    fn list(
        &mut self,
        spellings: &[&str],
        operand: fn(&mut Self) -> Parsed<Expression>,
        join: fn(Vec<Expression>) -> Kind,
    ) -> Parsed<Expression> {
        let start = self.cursor.span();
        let mut parts = vec![operand(self)?];
        while self.eat_any(spellings) {
            parts.push(operand(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.since(start, join(parts)) })
    }

    fn any(&mut self) -> Parsed<Expression> {
        self.list(&["||", "|", "∨", "or"], Self::all, Kind::Any)
    }

    fn all(&mut self) -> Parsed<Expression> {
        self.list(&["&&", "&", "∧", "and"], Self::until, Kind::All)
    }

    fn until(&mut self) -> Parsed<Expression> {
        let left = self.unary()?;
        if self.eat_any(&["U", "until"]) {
            self.infix(Infix::Until, left, Self::until)
        } else if self.eat_any(&["W", "unless"]) {
            self.infix(Infix::Unless, left, Self::until)
        } else {
            Ok(left)
        }
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let start = self.cursor.span();
        if let Some(prefixes) = self.prefixes() {
            let is_quantifier =
                matches!(prefixes.last(), Some(Prefix::OnAllPaths | Prefix::OnSomePath));
            let open = self.cursor.span();
            let mut inner = if is_quantifier && self.cursor.eat('[') {
                let inside = self.nested(Self::implication)?;
                self.cursor.close(']', open)?;
                inside
            } else {
                self.nested(Self::unary)?
            };
            for prefix in prefixes.into_iter().rev() {
                inner = self.since(start, Kind::Prefix(prefix, Box::new(inner)));
            }
            return Ok(inner);
        }
        if let Some(word @ ("forall" | "exists")) = self.cursor.word_at(0) {
            let needs_all = word == "forall";
            return self.ranged(needs_all);
        }

        let left = self.sum()?;
        let Some(operator) = self.operator(Level::Comparison) else { return Ok(left) };
        let right = self.sum()?;
        Ok(self.since(start, Kind::Comparison(operator, Box::new([left, right]))))
    }

    /// Takes a sign or a word that stands for some prefixes.
    fn prefixes(&mut self) -> Option<Vec<Prefix>> {
        use Prefix::{Always, Eventually, Next, Not, OnAllPaths, OnSomePath};
        const SPELLINGS: [(&[&str], &[Prefix]); 6] = [
            (&["!", "¬", "not"], &[Not]),
            (&["[]", "□", "always"], &[Always]),
            (&["<>", "◇", "◊", "eventually"], &[Eventually]),
            (&["next"], &[Next]),
            (&["never"], &[Always, Not]),
            (&["possibly"], &[OnSomePath, Eventually]),
        ];
        /// As in `AGEF`. A longer word is a constant.
        const MOST_LETTERS: usize = 4;

        if let Some((_, prefixes)) = SPELLINGS.iter().find(|(spellings, _)| self.eat_any(spellings))
        {
            return Some(prefixes.to_vec());
        }
        let letter = |letter| match letter {
            'A' => Some(OnAllPaths),
            'E' => Some(OnSomePath),
            'G' => Some(Always),
            'F' => Some(Eventually),
            'X' => Some(Next),
            _ => None,
        };
        let word = self.cursor.word_at(0).filter(|word| word.len() <= MOST_LETTERS)?;
        let prefixes = word.chars().map(letter).collect::<Option<_>>()?;
        // A constant may have such a name, and then an operator follows.
        let is_diamond = self.cursor.sign_at(1, '<') && self.cursor.sign_at(2, '>');
        if infix_at(self.cursor, 1).is_some() && !is_diamond {
            return None;
        }
        self.cursor.bump();
        Some(prefixes)
    }

    fn ranged(&mut self, needs_all: bool) -> Parsed<Expression> {
        let start = self.cursor.span();
        let expected = |parser: &Self, what: &str| {
            Box::new(parser.cursor.expected(what).help("a range is written `forall i in 1..N. f`"))
        };
        self.cursor.bump();
        let variable =
            self.cursor.word_at(0).ok_or_else(|| expected(self, "a variable"))?.to_owned();
        self.cursor.bump();
        if !self.eat_any(&["in", "∈"]) {
            return Err(expected(self, "`in`"));
        }
        let first = self.sum()?;
        if !self.eat_any(&[".."]) {
            return Err(expected(self, "`..`"));
        }
        let last = self.sum()?;
        if !self.cursor.eat('.') {
            return Err(expected(self, "`.`"));
        }
        let body = self.nested(Self::implication)?;
        let ranged = Ranged { needs_all, variable, ends: [first, last], body };
        Ok(self.since(start, Kind::Ranged(Box::new(ranged))))
    }

    /// Takes an operator of this level. It is not the start of an arrow, or of the next formula.
    fn operator(&mut self, level: Level) -> Option<Operator> {
        let (operator, length) =
            infix_at(self.cursor, 0).filter(|(own, _)| own.level() == level)?;
        let may_be_other =
            matches!(operator, Operator::Subtract | Operator::Equal | Operator::Less);
        let is_both_ways = operator == Operator::Less
            && self.cursor.sign_at(1, '-')
            && self.cursor.sign_at(2, '>');
        if (may_be_other || operator == Operator::AtMost) && self.cursor.sign_at(length, '>')
            || is_both_ways
        {
            return None;
        }
        self.cursor.skip(length);
        Some(operator)
    }

    fn chain(
        &mut self,
        level: Level,
        operand: fn(&mut Self) -> Parsed<Expression>,
    ) -> Parsed<Expression> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.operator(level) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.since(first.span, Kind::Arithmetic(Box::new(first), rest))
        })
    }

    fn sum(&mut self) -> Parsed<Expression> {
        self.chain(Level::Sum, |parser| parser.chain(Level::Product, Self::operand))
    }

    fn bracketed<T>(
        &mut self,
        [open, close]: [char; 2],
        inner: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let start = self.cursor.span();
        self.cursor.expect(open)?;
        let inside = self.nested(inner)?;
        self.cursor.close(close, start)?;
        Ok(inside)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let start = self.cursor.span();
        if self.cursor.sign_at(0, '(') {
            let inside = self.bracketed(['(', ')'], Self::implication)?;
            return Ok(self.since(start, inside.kind));
        }
        let sign = if self.cursor.word_at(1).is_some() && self.cursor.eat('-') { "-" } else { "" };
        let Some(word) = self.cursor.word_at(0).map(|word| format!("{sign}{word}")) else {
            return Err(self
                .cursor
                .expected("a formula, such as `sends(a) <= 1` or `dead`")
                .into());
        };
        self.cursor.bump();
        if self.cursor.sign_at(0, '(') && !self.cursor.at_line_start() {
            return self.call(&word, start);
        }
        self.members(Expression { span: self.cursor.since(start), kind: Kind::Word(word) })
    }

    fn members(&mut self, family: Expression) -> Parsed<Expression> {
        if !self.cursor.sign_at(0, '[') || self.cursor.sign_at(1, ']') {
            return Ok(family);
        }
        let index = self.bracketed(['[', ']'], Self::sum)?;
        let member = self.since(family.span, Kind::Member(Box::new([family, index])));
        self.nested(|parser| parser.members(member))
    }

    fn call(&mut self, word: &str, start: Span) -> Parsed<Expression> {
        if word == "bound" {
            let inside = self.bracketed(['(', ')'], Self::sum)?;
            return Ok(self.since(start, Kind::Prefix(Prefix::Bound, Box::new(inside))));
        }
        let names = Function::ALL.map(|(name, _)| name);
        let Some(&(_, function)) = Function::ALL.iter().find(|(name, _)| *name == word) else {
            let help = suggestion(word, names)
                .unwrap_or_else(|| format!("there are {}", names.join(", ")));
            return Err(Diagnostic::new(start, format!("formulas have no `{word}(…)`"))
                .help(help)
                .into());
        };
        let mentions = self.bracketed(['(', ')'], |parser| {
            let mut mentions = vec![parser.mention()?];
            while parser.cursor.eat(',') {
                mentions.push(parser.mention()?);
            }
            Ok(mentions)
        })?;
        Ok(self.since(start, Kind::Call(function, mentions)))
    }

    fn is_after_name(&self) -> bool {
        self.cursor.peek(0).kind == TokenKind::End
            || ",()<;".chars().any(|sign| self.cursor.sign_at(0, sign))
    }

    fn mention(&mut self) -> Parsed<Mention> {
        let start = self.cursor.span();
        let first = self.cursor.at;
        if self.is_after_name() {
            return Err(self.cursor.expected("a name").into());
        }
        let word = self
            .cursor
            .word_at(0)
            .map(|word| Expression { span: start, kind: Kind::Word(word.into()) });
        self.cursor.bump();
        let mut name = word.map(|word| self.members(word)).transpose()?;
        while !self.is_after_name() {
            name = None;
            self.cursor.bump();
        }

        let span = self.cursor.since(start);
        let text = self.cursor.text_since(first);
        let mut sent = None;
        if self.cursor.sign_at(0, '<') {
            let depth = self.depth;
            sent = Some(self.cursor.list(ANGLED, |cursor| Parser { cursor, depth }.sum())?);
        }
        Ok(Mention { span, text, name, sent })
    }
}
