//! Local configurations: the events before an event.

use super::NONE;
use std::ops::Range;

/// What the unfolder keeps of an event.
pub struct Node {
    pub added: Range<u32>,
    pub key: u64,
    pub depth: u32,
}

#[derive(Default)]
pub struct Past {
    pub nodes: Vec<Node>,
    /// For each event, where its direct causes stand in `gates`.
    spans: Vec<(u32, u32)>,
    gates: Vec<u32>,
    /// For each event, the last search that reached it.
    visits: Vec<u32>,
    pub visit: u32,
    /// The events found are the first `count`. There is room for one more than all, so adding one needs no branch.
    found: Vec<u32>,
    count: usize,
}

impl Past {
    pub fn push(&mut self, node: Node, gates: &[u32]) {
        self.spans.push((self.gates.len() as u32, (self.gates.len() + gates.len()) as u32));
        self.gates.extend(gates);
        self.nodes.push(node);
        self.visits.push(0);
        self.found.resize(self.nodes.len() + 1, 0);
    }

    /// What the last search found.
    pub fn events(&self) -> &[u32] {
        &self.found[..self.count]
    }

    /// Finds an event and all before it.
    pub fn find(&mut self, event: u32) {
        self.visit += 1;
        self.count = self.search(0, [event].into_iter());
    }

    /// How many events the last search would have found with these too.
    pub fn size_with(&mut self, others: impl Iterator<Item = u32>) -> usize {
        let size = self.search(self.count, others);
        self.found[self.count..size].iter().for_each(|&event| self.visits[event as usize] = 0);
        size
    }

    /// Adds to the first `known` events found, and returns how many there are then.
    #[inline]
    fn search(&mut self, known: usize, last: impl Iterator<Item = u32>) -> usize {
        let (found, visits, visit) = (&mut self.found[..], &mut self.visits[..], self.visit);
        let mut reach = |event: u32, found: &mut [u32], count: usize| {
            found[count] = event;
            count + usize::from(std::mem::replace(&mut visits[event as usize], visit) != visit)
        };
        let mut count = last
            .filter(|&event| event != NONE)
            .fold(known, |count, event| reach(event, found, count));
        let mut next = known;
        while next < count {
            let (start, end) = self.spans[found[next] as usize];
            for &gate in &self.gates[start as usize..end as usize] {
                count = reach(gate, found, count);
            }
            next += 1;
        }
        count
    }

    /// What decides first between local configurations of one size: the smaller one stays.
    pub fn parikh(&mut self, event: u32) -> Vec<u64> {
        self.find(event);
        let mut keys: Vec<_> =
            self.events().iter().map(|&event| self.nodes[event as usize].key).collect();
        keys.sort_unstable();
        keys
    }

    /// What decides next. Levels compare by their size first, so that adding one event to both keeps their order, as
    /// an adequate order must.
    pub fn foata(&mut self, event: u32) -> Vec<u64> {
        self.find(event);
        let nodes = self.events().iter().map(|&event| &self.nodes[event as usize]);
        let (mut levels, mut form) =
            (Vec::from_iter(nodes.map(|node| (node.depth, node.key))), Vec::new());
        levels.sort_unstable();
        for level in levels.chunk_by(|a, b| a.0 == b.0) {
            form.push(level.len() as u64);
            form.extend(level.iter().map(|entry| entry.1));
        }
        form
    }
}
