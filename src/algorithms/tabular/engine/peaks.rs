//! The extremes that each run has reached, at any step.

use crate::problems::numerics::lanes::{LANES, Lanes};
use crate::problems::numerics::math::larger;

/// The largest of each of these: at one step, over one run, or for every lane.
#[derive(Debug, Clone, Copy, Default)]
pub struct Peaks<T = f64> {
    /// |P| or |Q|.
    pub entry: T,
    /// |V|.
    pub value: T,
    /// |ρ|.
    pub rho: T,
    /// |r|.
    pub reward: T,
    pub time: T,
    pub negated_time: T,
}

impl Peaks {
    /// Before the first step.
    pub const START: Self = Self { negated_time: f64::NEG_INFINITY, ..Self::all(0.0) };
    /// For a lane without a run, which must never set a record.
    pub const UNBEATABLE: Self = Self::all(f64::INFINITY);

    const fn all(size: f64) -> Self {
        Self { entry: size, value: size, rho: size, reward: size, time: size, negated_time: size }
    }
}

impl Peaks<Lanes<f64>> {
    /// Calls `visit` with each peak of a lane, and the size of the same name.
    #[inline(always)]
    fn beside(&mut self, lane: usize, sizes: Peaks, mut visit: impl FnMut(&mut f64, f64)) {
        visit(&mut self.entry[lane], sizes.entry);
        visit(&mut self.value[lane], sizes.value);
        visit(&mut self.rho[lane], sizes.rho);
        visit(&mut self.reward[lane], sizes.reward);
        visit(&mut self.time[lane], sizes.time);
        visit(&mut self.negated_time[lane], sizes.negated_time);
    }

    /// The peaks of one lane.
    pub fn get(&self, lane: usize) -> Peaks {
        Peaks {
            entry: self.entry[lane],
            value: self.value[lane],
            rho: self.rho[lane],
            reward: self.reward[lane],
            time: self.time[lane],
            negated_time: self.negated_time[lane],
        }
    }

    /// Replaces the peaks of one lane.
    pub fn set(&mut self, lane: usize, peaks: Peaks) {
        self.beside(lane, peaks, |peak, size| *peak = size);
    }

    /// Takes in a step, of which `sizes` gives each lane's.
    #[inline(always)]
    pub fn include(&mut self, sizes: impl Fn(usize) -> Peaks) {
        // A new peak leaves a sign bit here. They soon become rare.
        let mut records = 0;
        for lane in 0..LANES {
            self.beside(lane, sizes(lane), |peak, size| records |= (*peak - size).to_bits());
        }
        if records >> 63 != 0 {
            self.raise(sizes);
        }
    }

    #[cold]
    fn raise(&mut self, sizes: impl Fn(usize) -> Peaks) {
        for lane in 0..LANES {
            self.beside(lane, sizes(lane), |peak, size| *peak = larger(size, *peak));
        }
    }
}
