//! Labelled causal orders up to isomorphism.
//!
//! Two orders are isomorphic exactly when their Hasse diagrams are. So the diagram is labelled
//! canonically, with a vertex for each event, coloured by its label, and an atom for each edge.

use crate::algo::label::Structure;
use crate::base::collections::Numbered;
use crate::semantics::describe::Describe;
use crate::semantics::record::Record;
use crate::semantics::space::event_word;

/// Equal for two runs exactly when their labelled causal orders are isomorphic. `labels` numbers
/// the labels of both models.
pub fn order_certificate<N: Describe>(
    net: &N,
    record: &Record<N::Token>,
    labels: &mut Numbered<String>,
) -> Vec<u64> {
    let mut structure = Structure::default();
    for event in &record.events {
        let (colour, _) = labels.insert_full(net.action(event.label.observed()).into());
        structure.colours.push(colour as u64);
    }

    for (event, causes) in record.order(net).reduced().causes.iter_enumerated() {
        for &cause in causes {
            structure.add_atom([event_word(Some(cause)), event_word(Some(event))]);
        }
    }
    structure.canonical()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::Budget;
    use crate::engines::simulate::test_net::TestNet;
    use crate::engines::simulate::{Plan, Recording, Scheduler, play};

    fn certificate(net: &TestNet, labels: &mut Numbered<String>) -> Vec<u64> {
        let plan =
            Plan { steps: 9, seed: 0, scheduler: Scheduler::Random, recording: Recording::On };
        let record = play(net, plan, &Budget::unlimited()).unwrap().record.unwrap();
        order_certificate(net, &record, labels)
    }

    #[test]
    fn only_the_order_and_the_labels_count() {
        let chain = TestNet::new("a", &["s: a -> b", "t: b -> c", "u: c ->"]);
        let with_shortcut = TestNet::new("a", &["u: c d ->", "t: b -> c", "s: a -> b d"]);
        let fork = TestNet::new("a", &["s: a -> b c", "t: b ->", "u: c ->"]);

        let labels = &mut Numbered::default();
        assert_eq!(certificate(&chain, labels), certificate(&with_shortcut, labels));
        assert_ne!(certificate(&chain, labels), certificate(&fork, labels));
    }
}
