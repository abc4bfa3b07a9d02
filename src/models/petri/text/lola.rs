//! LoLA's nets: `PLACE p, q; MARKING p: 2; TRANSITION t CONSUME p; PRODUCE q: 3;`.
//!
//! `SAFE` promises a bound and enforces none, and fairness says nothing of which steps there are.
//! So both are passed over.

use super::draft::{Draft, not_modelled};
use super::scanner::{Scanner, Word};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::builder::add_up_by_place;
use crate::models::petri::net::{MAX_COUNT, Tokens};
use crate::models::petri::reading::parse_count;

pub const KEYWORDS: [&str; 9] =
    ["PLACE", "SAFE", "MARKING", "TRANSITION", "STRONG", "WEAK", "FAIR", "CONSUME", "PRODUCE"];
/// These start the parts of LoLA 1's high-level nets.
const HIGH_LEVEL: [&str; 4] = ["SORT", "FUNCTION", "VAR", "GUARD"];
/// These start a question after the net.
const TASKS: [&str; 3] = ["FORMULA", "ANALYSE", "AUTOMATON"];
const COMMENTS: [[&str; 2]; 2] = [["{", "}"], ["/*", "*/"]];

pub fn is_in_name(character: char) -> bool {
    !character.is_whitespace() && !",;:(){}".contains(character)
}

/// Whether a text starts as a net of LoLA does.
pub fn is_at_start(text: &str) -> bool {
    let mut reader = Reader { scanner: Scanner::new(text), draft: Draft::default() };
    reader.peek().is_ok_and(|word| word.text == "PLACE" || word.text == "SORT")
}

pub fn read(text: &str) -> Result<Draft, Diagnostic> {
    let mut reader = Reader { scanner: Scanner::new(text), draft: Draft::default() };
    reader.places()?;

    let start = reader.peek()?;
    for Tokens { place, count } in reader.tokens()? {
        if count > MAX_COUNT {
            return Err(start.diagnostic("this marking is above the limit of 2^60 tokens"));
        }
        reader.draft.builder.mark(place, count);
    }

    loop {
        let next = reader.peek()?;
        if TASKS.contains(&&*next.text) {
            reader.draft.warn(next.diagnostic("the task after the net is passed over"));
            return Ok(reader.draft);
        }
        if reader.scanner.is_at_end() {
            return Ok(reader.draft);
        }
        reader.transition()?;
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
}

impl<'a> Reader<'a> {
    /// Goes past space and comments, and gives the word that is next. It is empty at a sign.
    fn peek(&mut self) -> Result<Word<'a>, Diagnostic> {
        loop {
            self.scanner.take_while(char::is_whitespace);
            let start = self.scanner.clone().take_while(|character| !character.is_whitespace());
            let Some([_, close]) = COMMENTS.into_iter().find(|[open, _]| self.scanner.eat(open))
            else {
                return Ok(self.scanner.clone().take_while(is_in_name));
            };
            if !self.scanner.skip_past(close) {
                return Err(start.diagnostic("this comment is not closed"));
            }
        }
    }

    /// Goes past a keyword or a sign, if it is next.
    fn eat(&mut self, wanted: &str) -> Result<bool, Diagnostic> {
        let next = self.peek()?;
        Ok((next.text.is_empty() || next.text == wanted) && self.scanner.eat(wanted))
    }

    fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        if self.eat(wanted)? {
            return Ok(());
        }
        let next = self.peek()?;
        if HIGH_LEVEL.contains(&&*next.text) {
            return Err(not_modelled(&next, "this is part of a high-level (coloured) net"));
        }
        Err(self.scanner.expected(&format!("`{wanted}`")))
    }

    fn word(&mut self, wanted: &str) -> Result<Word<'a>, Diagnostic> {
        let next = self.peek()?;
        if next.text.is_empty() || KEYWORDS.contains(&&*next.text) {
            return Err(self.scanner.expected(wanted));
        }
        Ok(self.scanner.take_while(is_in_name))
    }

    fn number(&mut self) -> Result<u64, Diagnostic> {
        let word = self.word("a number")?;
        parse_count(&word.text, word.span)
    }

    /// From `PLACE` to `MARKING`.
    fn places(&mut self) -> Result<(), Diagnostic> {
        self.expect("PLACE")?;
        while !self.eat("MARKING")? {
            if self.eat(";")? {
                continue;
            }
            if self.eat("SAFE")? && !self.eat(":")? {
                self.number()?;
                self.expect(":")?;
            }
            self.place()?;
            while self.eat(",")? {
                self.place()?;
            }
            self.expect(";")?;
        }
        Ok(())
    }

    fn place(&mut self) -> Result<(), Diagnostic> {
        let name = self.word("the name of a place")?;
        if self.eat(":")? {
            return Err(not_modelled(&name, "this place has a sort, as in a high-level net"));
        }
        if self.draft.find_place(&name.text).is_some() {
            return Err(name.diagnostic(format!("the name `{}` is used twice", name.text)));
        }
        self.draft.place(&name.text);
        Ok(())
    }

    /// A list such as `p, q: 2;`, which may be empty. A place that comes twice is added up.
    fn tokens(&mut self) -> Result<Vec<Tokens>, Diagnostic> {
        let mut tokens = Vec::new();
        while !self.eat(";")? {
            if !tokens.is_empty() && !self.eat(",")? {
                return Err(self.scanner.expected("`,` or `;`"));
            }
            let name = self.word("the name of a place")?;
            let Some(place) = self.draft.find_place(&name.text) else {
                return Err(name.diagnostic(format!("there is no place `{}`", name.text)));
            };
            tokens.push(Tokens { place, count: if self.eat(":")? { self.number()? } else { 1 } });
        }
        add_up_by_place(&mut tokens);
        Ok(tokens)
    }

    fn transition(&mut self) -> Result<(), Diagnostic> {
        self.expect("TRANSITION")?;
        let name = self.word("the name of a transition")?;
        if self.draft.find_transition(&name.text).is_some() {
            return Err(name.diagnostic(format!("the name `{}` is used twice", name.text)));
        }
        let transition = self.draft.transition(&name);
        if self.eat("STRONG")? || self.eat("WEAK")? {
            self.expect("FAIR")?;
        }

        self.expect("CONSUME")?;
        for Tokens { place, count } in self.tokens()? {
            self.draft.builder.input_arc(place, transition, count);
        }
        self.expect("PRODUCE")?;
        for Tokens { place, count } in self.tokens()? {
            self.draft.builder.output_arc(transition, place, count);
        }
        Ok(())
    }
}
