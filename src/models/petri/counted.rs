//! A plain net in which each place is one token that holds its count (Esparza, Römer and Vogler's execution
//! semantics). It has the same markings and is safe, so its prefix never has more events than the net has edges. The
//! price is that two transitions that touch one place are never concurrent.

use super::{Arcs, MAX_COUNT, PtNet};
use crate::base::name::{Fresh, Name, Namer, Symbol, Symbols};
use crate::semantics::{Describe, Firing, Net, Port, Rule};

pub struct Counted<'a> {
    pub net: &'a PtNet,
    /// For each transition: the places it touches, with the tokens taken and given.
    touched: Vec<Vec<(u32, u64, u64)>>,
    /// A port is a place and a least count. This has them in ascending order, with the transitions that need each.
    ports: Vec<((u32, u64), Vec<Rule>)>,
    unconditional: Vec<Rule>,
}

impl<'a> Counted<'a> {
    pub fn new(net: &'a PtNet) -> Self {
        let touched: Vec<_> =
            net.transitions.iter().map(|transition| transition.touched()).collect();
        let mut ports = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (places, rule) in touched.iter().zip(0..) {
            places.iter().for_each(|&(place, taken, _)| {
                ports.entry((place, taken)).or_default().push(Rule(rule))
            });
        }
        let unconditional = (0..)
            .zip(&touched)
            .filter(|(_, places)| places.is_empty())
            .map(|(rule, _)| Rule(rule))
            .collect();
        Counted { net, touched, ports: ports.into_iter().collect(), unconditional }
    }

    fn port(&self, place: u32, least: u64) -> usize {
        self.ports.partition_point(|(port, _)| *port < (place, least))
    }

    /// The marking that some tokens stand for.
    pub fn marking(tokens: &[&(u32, u64)]) -> Arcs {
        let mut marking: Arcs =
            tokens.iter().map(|&&token| token).filter(|&(_, count)| count > 0).collect();
        marking.sort_unstable();
        marking
    }
}

impl Net for Counted<'_> {
    type Token = (u32, u64);

    fn initial(&self, _: &mut Fresh) -> Option<Vec<(u32, u64)>> {
        Some((0..).zip(&self.net.places).map(|(index, place)| (index, place.initial)).collect())
    }

    fn offers(&self, &(place, count): &(u32, u64), mut each: impl FnMut(Port, u32)) {
        (self.port(place, 0)..self.port(place, count + 1))
            .for_each(|port| each(Port(port as u64), 1));
    }

    fn rules(&self, port: Port, each: impl FnMut(Rule)) {
        self.ports[port.0 as usize].1.iter().copied().for_each(each);
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        self.touched[rule.0 as usize]
            .iter()
            .map(|&(place, taken, _)| (Port(self.port(place, taken) as u64), 1))
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    fn dense(&self) -> usize {
        self.ports.len().max(self.touched.len())
    }

    fn fire(
        &self,
        rule: Rule,
        inputs: &[(&(u32, u64), u32)],
        _: &mut Fresh,
        out: &mut Firing<(u32, u64)>,
    ) -> bool {
        self.net.label(rule, &mut out.label);
        let after = inputs
            .iter()
            .zip(&self.touched[rule.0 as usize])
            .map(|(&(&(place, count), _), &(_, taken, given))| (place, count - taken + given));
        out.made.extend(after);
        out.made.iter().all(|&(_, count)| count <= MAX_COUNT)
    }
}

impl Describe for Counted<'_> {
    const PLAIN: bool = true;

    fn symbols(&self) -> &Symbols {
        &self.net.symbols
    }

    fn title(&self, symbol: Symbol) -> Option<&str> {
        self.net.title(symbol)
    }

    fn show(&self, &(place, count): &(u32, u64), _: &Namer, _: usize) -> String {
        format!("{} = {count}", self.net.place_title(place))
    }

    fn show_open(&self, tokens: &[&(u32, u64)], _: &Namer, _: fn(Name) -> bool) -> String {
        self.net.marking_text(&Counted::marking(tokens))
    }

    fn is_finished(&self, tokens: &[&(u32, u64)]) -> bool {
        self.net.is_final(&Counted::marking(tokens))
    }
}
