//! The states of one thread, in the order they were found. The store is also that thread's queue.

use crate::base::limit::{Budget, Limit};
use crate::base::varint;

/// Where a state is stored: the thread in the low bits, and above them its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(u64);

pub const MAX_THREADS: usize = 64;

impl Handle {
    pub const NONE: Handle = Handle((1 << (8 * HANDLE_BYTES)) - 1);

    pub fn shard(self) -> usize {
        self.0 as usize % MAX_THREADS
    }

    fn offset(self) -> usize {
        self.0 as usize / MAX_THREADS
    }
}

const HANDLE_BYTES: usize = 6;
/// A slot of the table has a state's offset plus one in these bits, and part of its hash above them.
const OFFSET: u64 = (1 << 40) - 1;

#[inline]
pub fn hash(state: &[u8]) -> u64 {
    use std::hash::Hasher;
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(state);
    let hash = hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 32
}

pub struct Store {
    shard: usize,
    /// For each state: its length, its bytes, and the handle of the state that it was found from.
    arena: Vec<u8>,
    table: Vec<u64>,
    pub len: usize,
}

impl Store {
    pub fn new(shard: usize) -> Store {
        Store { shard, arena: Vec::new(), table: vec![0; 64], len: 0 }
    }

    pub fn end(&self) -> usize {
        self.arena.len()
    }

    pub fn handle(&self, offset: usize) -> Handle {
        Handle((offset * MAX_THREADS + self.shard) as u64)
    }

    /// The state at an offset, and the offset of the next.
    #[inline]
    pub fn at(&self, offset: usize) -> (&[u8], usize) {
        let mut rest = &self.arena[offset..];
        let length = varint::take(&mut rest).unwrap_or(0) as usize;
        (&rest[..length], self.arena.len() - rest.len() + length + HANDLE_BYTES)
    }

    pub fn state(&self, handle: Handle) -> &[u8] {
        self.at(handle.offset()).0
    }

    pub fn parent(&self, handle: Handle) -> Option<Handle> {
        let (end, mut bytes) = (self.at(handle.offset()).1, [0; 8]);
        bytes[..HANDLE_BYTES].copy_from_slice(&self.arena[end - HANDLE_BYTES..end]);
        Some(Handle(u64::from_le_bytes(bytes))).filter(|&parent| parent != Handle::NONE)
    }

    /// Reads the slot of a hash, so that it is in the cache when it is needed.
    #[inline]
    pub fn touch(&self, hash: u64) -> u64 {
        self.table[hash as usize & (self.table.len() - 1)]
    }

    /// The handle of a state. If it is new it is added, unless the store has `room` states already.
    #[inline]
    pub fn insert(
        &mut self,
        state: &[u8],
        hash: u64,
        parent: Handle,
        room: usize,
    ) -> Option<Handle> {
        let mask = self.table.len() - 1;
        let mut index = hash as usize & mask;
        while self.table[index] != 0 {
            let offset = (self.table[index] & OFFSET) as usize - 1;
            if (self.table[index] ^ hash) & !OFFSET == 0 && self.at(offset).0 == state {
                return Some(self.handle(offset));
            }
            index = (index + 1) & mask;
        }
        if self.len >= room {
            return None;
        }
        let offset = self.arena.len();
        self.table[index] = hash & !OFFSET | (offset as u64 + 1);
        varint::put(state.len() as u64, &mut self.arena);
        self.arena.extend_from_slice(state);
        self.arena.extend_from_slice(&parent.0.to_le_bytes()[..HANDLE_BYTES]);
        self.len += 1;
        Some(self.handle(offset))
    }

    /// Makes sure that `more` states fit in the table.
    pub fn reserve(&mut self, more: usize, budget: &Budget) -> Result<(), Limit> {
        let size = ((self.len + more) * 4 / 3 + 1).next_power_of_two();
        if size <= self.table.len() {
            return Ok(());
        }
        budget.reserve(8 * (size - self.table.len()))?;
        // The table is rebuilt from the arena, so the old one can go first.
        self.table = Vec::new();
        self.table = vec![0; size];
        let (mut offset, mut batch) = (0, Vec::with_capacity(64));
        while offset < self.arena.len() {
            while offset < self.arena.len() && batch.len() < 64 {
                let (state, next) = self.at(offset);
                batch.push((hash(state), offset));
                offset = next;
            }
            std::hint::black_box(batch.iter().fold(0, |all, &(hash, _)| all | self.touch(hash)));
            for (hash, offset) in batch.drain(..) {
                let mut index = hash as usize & (size - 1);
                while self.table[index] != 0 {
                    index = (index + 1) & (size - 1);
                }
                self.table[index] = hash & !OFFSET | (offset as u64 + 1);
            }
        }
        Ok(())
    }
}
