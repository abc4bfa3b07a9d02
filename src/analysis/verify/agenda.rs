//! The questions of one call, gathered from the options and the model.

use super::answer::Topic;
use super::checks::{self, Check, How};
use super::critic::{Critic, PossibleFamily};
use super::options::VerifyOptions;
use crate::analysis::shared::meaning::{Interpreter, Meaning};
use crate::analysis::shared::model::Model;
use crate::base::diagnostic::{Diagnostic, Error, render_warnings};
use crate::base::source::Source;
use crate::base::text::{counted, suggestion};
use crate::engines::verify::Question;
use crate::models::petri::contest;
use crate::models::syntax::formula::ast::Property;
use crate::models::syntax::formula::parser;
use crate::semantics::logic::formula::Atoms;
use crate::semantics::logic::shape::Shape;

/// How many properties one call may have.
const MAX_PROPERTIES: usize = 10_000;

/// A premise that may never hold.
pub struct Doubt {
    pub denial: Shape,
    pub warning: String,
}

pub struct Item {
    pub name: Option<String>,
    /// What people are shown.
    pub text: String,
    pub question: Question,
    /// Its value if the answer to the question is yes.
    pub if_found: bool,
    /// Its text and its meaning, if it is a formula.
    pub formula: Option<(String, Shape)>,
    pub doubts: Vec<Doubt>,
    pub is_part_of_soundness: bool,
}

impl Item {
    fn asking(question: Question, text: &str) -> Item {
        let text = text.into();
        Item {
            name: None,
            text,
            question,
            if_found: true,
            formula: None,
            doubts: Vec::new(),
            is_part_of_soundness: false,
        }
    }
}

/// The question that decides a formula, and the formula's value if the answer is yes.
pub fn question_for(shape: &Shape) -> (Question, bool) {
    match shape.clone() {
        Shape::Reach { target, if_found } => (Question::Reach(target), if_found),
        Shape::Linear { sought, if_found } => (Question::Linear(sought), if_found),
        Shape::Branching(ctl) => (Question::Branching(ctl), true),
    }
}

pub struct Agenda {
    pub topic: Topic,
    pub items: Vec<Item>,
    pub atoms: Atoms,
    pub warnings: Vec<String>,
    pub families: Vec<PossibleFamily>,
}

impl Agenda {
    pub fn of(model: &Model, options: &VerifyOptions) -> Result<Agenda, Error> {
        let mut clerk = Clerk {
            model,
            interpreter: Interpreter::new(model),
            items: Vec::new(),
            warnings: Vec::new(),
            critic: Critic::new(model),
        };
        for file in &options.files {
            clerk.file(file)?;
        }
        for (text, number) in options.formulas.iter().zip(1..) {
            let name = if options.formulas.len() > 1 {
                &format!("<formula {number}>")
            } else {
                "<formula>"
            };
            clerk.text(&Source::new(name, text))?;
        }
        if clerk.items.is_empty()
            && !options.asks_soundness
            && let Some(terms) = model.terms()
        {
            clerk.properties(model.source(), &terms.module.assertions)?;
        }

        let topic = match (clerk.items.is_empty(), options.asks_soundness) {
            (false, _) => Topic::Formulas,
            (true, true) => Topic::Soundness,
            (true, false) => Topic::Health,
        };
        if options.asks_soundness {
            clerk.checks(checks::soundness(model)?)?;
        } else if topic == Topic::Health {
            clerk.checks(checks::health(model))?;
        }

        let Clerk { interpreter, mut items, warnings, critic, .. } = clerk;
        if !options.names.is_empty() {
            keep_named(&mut items, &options.names)?;
        }
        Ok(Agenda {
            topic,
            items,
            atoms: interpreter.into_atoms(),
            warnings,
            families: critic.families,
        })
    }
}

fn keep_named(items: &mut Vec<Item>, wanted: &[String]) -> Result<(), Error> {
    let names =
        items.iter().filter(|item| !item.text.is_empty()).filter_map(|item| item.name.as_deref());
    if let Some(missing) = wanted.iter().find(|&name| names.clone().all(|other| other != name)) {
        let error = Error::new(format!("--only: no property is called `{missing}`"));
        return Err(error.maybe_help(suggestion(missing, names)));
    }
    items.retain(|item| item.name.as_ref().is_some_and(|name| wanted.contains(name)));
    for item in items {
        item.is_part_of_soundness = false;
    }
    Ok(())
}

struct Clerk<'a> {
    model: &'a Model,
    interpreter: Interpreter<'a>,
    items: Vec<Item>,
    warnings: Vec<String>,
    critic: Critic<'a>,
}

impl Clerk<'_> {
    fn file(&mut self, file: &Source) -> Result<(), Error> {
        let start = file.text().trim_start();
        if start.starts_with("Property ") {
            let error = Error::new(format!(
                "{} is the Contest's text form, which is not read",
                file.name()
            ));
            return Err(error.help("give the .xml file of the same name"));
        }
        if !start.starts_with('<') || start.starts_with("<>") {
            return self.text(file);
        }

        let Some(net) = self.model.petri_net() else {
            return Err(self.model.lacks("places or transitions for the Contest's properties"));
        };
        let properties = contest::read(file, net).map_err(|error| Error::at(file, vec![error]))?;
        if properties.is_empty() {
            return Err(Error::new(format!("{} has no property", file.name())));
        }
        for property in properties {
            let item =
                self.translated(&format!("{}, {}", file.name(), property.id), &property.formula)?;
            item.name = Some(property.id);
        }
        Ok(())
    }

    /// Adds a formula that no person wrote, and so gets no advice.
    fn translated(&mut self, origin: &str, formula: &str) -> Result<&mut Item, Error> {
        let known = self.warnings.len();
        self.text(&Source::new(origin, formula))?;
        self.warnings.truncate(known);
        let last = self.items.len() - 1;
        Ok(&mut self.items[last])
    }

    fn checks(&mut self, checks: Vec<Check>) -> Result<(), Error> {
        for Check { name, words, how, is_part_of_soundness } in checks {
            let item = match how {
                How::Formula(formula) => self.translated(name, &formula)?,
                How::Directly(question) => self.items.push_mut(Item::asking(question, words)),
            };
            item.name = Some(name.into());
            item.text = words.into();
            item.is_part_of_soundness = is_part_of_soundness;
        }
        Ok(())
    }

    fn text(&mut self, source: &Source) -> Result<(), Error> {
        let properties =
            parser::properties(source.text()).map_err(|errors| Error::at(source, errors))?;
        if properties.is_empty() {
            return Err(Error::new(format!("{} has no formula", source.name())));
        }
        self.properties(source, &properties)
    }

    fn properties(&mut self, source: &Source, properties: &[Property]) -> Result<(), Error> {
        if self.items.len() + properties.len() > MAX_PROPERTIES {
            let limit = counted(MAX_PROPERTIES, "formula");
            return Err(Error::new(format!(
                "with {}, the limit of {limit} is passed",
                source.name()
            )));
        }
        let mut errors = Vec::new();
        let mut slips = Vec::new();
        for property in properties {
            match self.interpreter.meaning(&property.formula) {
                Ok(meaning) => {
                    let patterns = &self.interpreter.patterns;
                    slips.extend(self.critic.slips(source, property, &meaning, patterns));
                    let item = self.item(source, property, meaning);
                    self.items.push(item);
                }
                Err(error) => errors.push(*error),
            }
        }
        self.warnings.extend(render_warnings(source, slips));
        if errors.is_empty() { Ok(()) } else { Err(Error::at(source, errors)) }
    }

    fn item(&mut self, source: &Source, property: &Property, meaning: Meaning) -> Item {
        let mut item = match meaning {
            Meaning::Bound(sum) => Item::asking(Question::Bound(sum), &property.text),
            Meaning::Formula(shape) => {
                let (question, if_found) = question_for(&shape);
                let formula = Some((property.text.clone(), shape));
                Item { if_found, formula, ..Item::asking(question, &property.text) }
            }
        };
        item.name.clone_from(&property.name);
        for premise in self.interpreter.premises.drain(..) {
            let case = if premise.bindings.is_empty() {
                String::new()
            } else {
                format!(" for {}", premise.bindings.join(", "))
            };
            let message = format!(
                "this premise never holds{case}, so what follows it is never put to the test"
            );
            let warning =
                render_warnings(source, vec![Diagnostic::new(premise.span, message)]).concat();
            item.doubts.push(Doubt { denial: premise.denial, warning });
        }
        item
    }
}
