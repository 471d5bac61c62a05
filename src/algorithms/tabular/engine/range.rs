//! The entries that a run has chosen among, for the few experiments that ask.

use crate::numerics::lanes::Lanes;
use crate::numerics::math::{larger, smaller};
use crate::numerics::simd::Simd;

/// The signed extremes of the entries, over the states in which a run chose an action: of one run, or for every lane.
#[derive(Debug, Clone, Copy, Default)]
pub struct EntryRange<T = f64> {
    pub lowest: T,
    pub highest: T,
    /// The lowest that the best entry of a state has been.
    pub lowest_best: T,
}

impl EntryRange<Lanes<f64>> {
    /// The range of one lane.
    pub fn get(&self, lane: usize) -> EntryRange {
        EntryRange { lowest: self.lowest[lane], highest: self.highest[lane], lowest_best: self.lowest_best[lane] }
    }

    /// Takes in the entries of a state of one lane.
    pub fn include(&mut self, lane: usize, entries: &[f64]) {
        let best = entries.iter().copied().fold(f64::NEG_INFINITY, larger);
        self.lowest[lane] = entries.iter().copied().fold(self.lowest[lane], smaller);
        self.highest[lane] = larger(best, self.highest[lane]);
        self.lowest_best[lane] = smaller(best, self.lowest_best[lane]);
    }

    /// Takes in the two entries of a state of each lane.
    #[inline(always)]
    pub fn include_all<V: Simd>(&mut self, first: V, second: V) {
        let best = first.larger(second);
        self.lowest = V::from_floats(self.lowest).smaller(first).smaller(second).floats();
        self.highest = best.larger(V::from_floats(self.highest)).floats();
        self.lowest_best = best.smaller(V::from_floats(self.lowest_best)).floats();
    }
}
