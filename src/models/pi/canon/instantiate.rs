//! From a form back to items.
//!
//! The shape of a branch keeps one instance of a template, which only has to be renamed. The other
//! shapes are put together from their children. Every name of a shape that is not a slot is
//! restricted in it, and is replaced by a fresh one.

use super::cache::Canon;
use super::shapes::{Form, Operator};
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::name::{Fresh, Name};
use crate::models::pi::item::{Generator, Item, collect_names};
use crate::models::pi::molecule::Molecule;

impl Canon<'_> {
    /// Adds items with the given form to `out`. `fresh` must not give names that the form has.
    pub fn instantiate(&self, form: &Form, fresh: &mut Fresh, out: &mut Vec<Item>) {
        let shape = &self.shapes[form.shape];
        let mut locals = OrderedMap::default();
        let mut rename = |name: Name| match name.serial() as usize {
            0 => name,
            slot if slot <= form.args.len() => form.args[slot - 1],
            _ => *locals.entry(name).or_insert_with(|| fresh.name(name.symbol())),
        };
        if let Some(origin) = &shape.origin {
            out.push(Item::Molecule(origin.renamed(&mut rename)));
            return;
        }

        let children: Vec<Form> =
            shape.children.iter().map(|child| child.renamed(&mut rename)).collect();
        let start = out.len();
        let older = fresh.mark();
        for child in &children {
            self.instantiate(child, fresh, out);
        }

        match shape.operator {
            Operator::Guard(_) | Operator::Whole => {}
            Operator::Sum => {
                let mut choice = Molecule::default();
                for item in out.drain(start..) {
                    if let Item::Molecule(branch) = item {
                        choice.join(&branch);
                    }
                }
                out.push(Item::Molecule(choice));
            }
            Operator::Replication => {
                // Names that were moved under guards have come back, and belong to each copy too.
                let items = out.split_off(start);
                let mut locals: Numbered<Name> = locals.into_values().collect();
                collect_names(&items, |name| name.serial() > older, &mut locals);
                out.push(Generator::item(locals.into_iter().collect(), items));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::shapes::Shapes;
    use super::*;
    use crate::models::pi::testing::{program, solution};

    #[test]
    fn an_instance_has_the_form_that_it_was_made_from() {
        let program = program("Main = new z. (z<> + a<z> | !new x, y. (z<x> | x().y<> | !x<>));");
        let shapes = Shapes::default();
        let mut canon = Canon::new(&program, &shapes);
        let form = canon.whole(&solution(&program, "Main"), &Name::is_private);

        let mut items = Vec::new();
        canon.instantiate(&form, &mut Fresh::default(), &mut items);
        assert_eq!(items.len(), 2);
        assert_eq!(canon.whole(&items, &Name::is_private), form);
    }
}
