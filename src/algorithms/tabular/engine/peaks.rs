//! The extremes that each run has reached, at any step.

use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::math::{larger, smaller};
use crate::numerics::simd::Simd;
use crate::problems::batch::Transitions;

/// The largest of each of these: over one run, or for every lane.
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
    /// The largest t, and the smallest.
    pub longest: T,
    pub shortest: T,
}

impl Peaks<Lanes<f64>> {
    /// Before the first step.
    pub fn new() -> Self {
        Self { shortest: [f64::INFINITY; LANES], ..Self::default() }
    }

    /// The peaks of one lane.
    pub fn get(&self, lane: usize) -> Peaks {
        Peaks {
            entry: self.entry[lane],
            value: self.value[lane],
            rho: self.rho[lane],
            reward: self.reward[lane],
            longest: self.longest[lane],
            shortest: self.shortest[lane],
        }
    }

    /// Takes in a step: the new entries, values and ρ, and the transitions.
    #[inline(always)]
    pub fn include<V: Simd>(&mut self, width: usize, [entry, value, rho]: [&Lanes<f64>; 3], transitions: &Transitions) {
        let Transitions { reward, time, .. } = transitions;
        raise::<V>(width, &mut self.entry, entry);
        raise::<V>(width, &mut self.value, value);
        raise::<V>(width, &mut self.rho, rho);
        raise::<V>(width, &mut self.reward, reward);
        raise::<V>(width, &mut self.longest, time);
        if width == 1 {
            self.shortest[0] = smaller(time[0], self.shortest[0]);
        } else {
            self.shortest = V::from_floats(*time).smaller(V::from_floats(self.shortest)).floats();
        }
    }
}

/// Raises the peak of the first lane, or of all, to these absolute values.
#[inline(always)]
fn raise<V: Simd>(width: usize, peaks: &mut Lanes<f64>, values: &Lanes<f64>) {
    if width == 1 {
        peaks[0] = larger(values[0].abs(), peaks[0]);
    } else {
        *peaks = V::from_floats(*values).abs().larger(V::from_floats(*peaks)).floats();
    }
}
