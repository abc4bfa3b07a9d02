//! A set of conditions as a sorted list of 32-bit blocks. Concurrent conditions come in clusters, so this is far
//! smaller than a list of them, and far smaller than a bit for every condition.

#[derive(Clone, Debug, Default)]
pub struct Sparse(Vec<(u32, u32)>);

impl Sparse {
    /// Adds a member that is no smaller than any other.
    #[inline]
    pub fn push(&mut self, member: u32) {
        self.push_block((member / 32, 1 << (member % 32)));
    }

    #[inline]
    fn push_block(&mut self, block: (u32, u32)) {
        match self.0.last_mut() {
            Some(last) if last.0 == block.0 => last.1 |= block.1,
            _ => {
                // Growing by a quarter wastes less than doubling, and these lists are most of the unfolder's memory.
                if self.0.len() == self.0.capacity() {
                    self.0.reserve_exact(self.0.len() / 4 + 2);
                }
                self.0.push(block);
            }
        }
    }

    /// Adds members that are no smaller than any of its own.
    #[inline]
    pub fn append(&mut self, later: &Sparse) {
        later.0.iter().for_each(|&block| self.push_block(block));
    }

    pub fn followed_by(&self, later: &Sparse) -> Sparse {
        let mut both = Sparse(Vec::with_capacity(self.0.len() + later.0.len() + 1));
        both.0.extend_from_slice(&self.0);
        both.append(later);
        both
    }

    pub fn remove(&mut self, member: u32) {
        if let Ok(at) = self.0.binary_search_by_key(&(member / 32), |block| block.0) {
            self.0[at].1 &= !(1 << (member % 32));
        }
    }

    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.0
            .binary_search_by_key(&(member / 32), |block| block.0)
            .is_ok_and(|at| self.0[at].1 >> (member % 32) & 1 == 1)
    }

    pub fn blocks(&self) -> usize {
        self.0.len()
    }

    pub fn intersect(&mut self, other: &Sparse) {
        let mut rest = &other.0[..];
        self.0.retain_mut(|block| {
            // Galloping, since an old condition's set may be much longer than this one.
            if rest.first().is_some_and(|first| first.0 < block.0) {
                let mut reach = 2;
                while reach < rest.len() && rest[reach - 1].0 < block.0 {
                    reach *= 4;
                }
                rest = &rest
                    [rest[..reach.min(rest.len())].partition_point(|other| other.0 < block.0)..];
            }
            let Some((first, tail)) = rest.split_first().filter(|(first, _)| first.0 == block.0)
            else {
                return false;
            };
            (block.1, rest) = (block.1 & first.1, tail);
            block.1 != 0
        });
    }

    #[inline]
    pub fn each(&self, mut visit: impl FnMut(u32)) {
        for &(index, mut bits) in &self.0 {
            while bits != 0 {
                visit(index * 32 + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
    }
}
