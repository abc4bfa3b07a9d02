//! `congruent`: structural congruence. Two solutions are congruent exactly when each connected
//! component has the same multiplicity in both (Engelfriet and Gelsema, lemma 10).

use super::shared::model::Model;
use crate::base::diagnostic::{Diagnostic, Error, render_warnings};
use crate::base::multiplicity::Multiplicity;
use crate::models::kind::Component;
use crate::models::pi::{ComponentForm, alike};
use std::collections::BTreeMap;

/// A component that two solutions have in different numbers.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Difference {
    pub component: String,
    pub multiplicities: [Multiplicity; 2],
}

/// Whether two models are structurally congruent.
#[derive(Clone, Debug)]
pub struct Congruence {
    pub(crate) models: [Model; 2],
    pub(crate) differences: Vec<Difference>,
    warnings: Vec<String>,
}

impl Congruence {
    /// Whether they are congruent.
    pub fn holds(&self) -> bool {
        self.differences.is_empty()
    }

    /// The connected components, as canonical terms, that the two have in different numbers.
    pub fn differences(&self) -> impl Iterator<Item = &str> {
        self.differences.iter().map(|difference| difference.component.as_str())
    }

    /// Warnings of recursive names that the two define differently, which congruence cannot see.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Model {
    /// Decides structural congruence. Petri nets and the spawn calculus are refused.
    ///
    /// ```
    /// use mpi_sim::Model;
    ///
    /// let together = Model::parse("together.pi", "!(a<> | b<>)")?;
    /// let apart = Model::parse("apart.pi", "!a<> | !b<> | a<>")?;
    /// assert!(together.congruent(&apart)?.holds());
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn congruent(&self, other: &Model) -> Result<Congruence, Error> {
        let mut counts = BTreeMap::new();
        for (side, model) in [self, other].into_iter().enumerate() {
            for (component, count) in model.components(ComponentForm::Canonical)? {
                counts.entry(component).or_insert([Multiplicity::ZERO; 2])[side] = count;
            }
        }
        // The same text means different things in π and in πε.
        if self.calculus() != other.calculus() {
            return Err(Error::new(format!(
                "{} and {} are in different calculi",
                self.name(),
                other.name()
            )));
        }

        if let Some(ours) = self.terms()
            && let Some(theirs) = other.terms()
        {
            ours.check_ports(theirs)?;
        }

        let mut differences = Vec::new();
        for (component, multiplicities) in counts {
            if multiplicities[0] != multiplicities[1] {
                differences.push(Difference { component, multiplicities });
            }
        }
        let warnings = namesake_warnings(self, other);
        Ok(Congruence { models: [self.clone(), other.clone()], differences, warnings })
    }

    /// The connected components of the first solution.
    pub(crate) fn components(&self, form: ComponentForm) -> Result<Vec<Component>, Error> {
        self.kind().components(form).ok_or_else(|| match form {
            ComponentForm::Canonical => self.lacks("structural congruence to decide"),
            ComponentForm::Subconnected => self.lacks("subconnected form"),
        })
    }
}

fn namesake_warnings(first: &Model, second: &Model) -> Vec<String> {
    let (Some(ours), Some(theirs)) = (first.kind().program(), second.kind().program()) else {
        return Vec::new();
    };
    let help = "a guarded call of a recursive definition is compared by its name and arguments \
                alone; `equiv` compares what the two do";

    let mut warnings = Vec::new();
    for definition in alike::namesakes(ours, theirs) {
        let name = &theirs.symbols[definition.name];
        let message = format!("`{name}` is defined differently in {}", first.name());
        warnings.push(Diagnostic::new(definition.span, message).help(help));
    }
    render_warnings(second.source(), warnings)
}
