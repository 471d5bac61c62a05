//! The paper's state on a flight, (class, φ) with φ = ⌊Σ fare × live bookings / θ⌋, and policies over it.

use super::policy::{Answers, PolicyBatch, Request};
use crate::numerics::lanes::LANES;
use crate::numerics::simd::Simd;
use crate::problems::limits::CLASSES;

/// The action that accepts a request; the other rejects it. It comes first, and so wins a tie.
pub const ACCEPT: usize = 0;
/// That other.
pub const REJECT: usize = 1;

/// Some bookings, as one whole number that adds and subtracts exactly: from the top, φ, its
/// fraction, and their count.
pub type Load = u64;

const COUNT_BITS: u32 = 16;
const FRACTION_BITS: u32 = 26;

/// The number of bookings in a load.
pub fn bookings(load: Load) -> usize {
    (load % (1 << COUNT_BITS)) as usize
}

/// Numbers the states (class, time bucket, φ), as φ × stride + offset. The paper's has one time bucket.
#[derive(Debug, Clone)]
pub struct Features {
    /// What one booking of each class adds to φ.
    weights: Vec<f64>,
    time_buckets: usize,
    /// States for each value of φ. φ varies slowest, so that it needs no cap.
    pub stride: usize,
}

impl Features {
    /// Features with one weight for each class: in the paper, its fare over θ.
    pub fn new(weights: Vec<f64>, time_buckets: usize) -> Self {
        Self { stride: weights.len() * time_buckets, weights, time_buckets }
    }

    /// About how many states a flight with this mean demand reaches if all are accepted.
    pub fn reach(&self, mean_demand: &[f64]) -> f64 {
        let load: f64 = self.weights.iter().zip(mean_demand).map(|(weight, mean)| weight * (mean + 1.0)).sum();
        (load + 1.0) * self.stride as f64
    }

    /// One booking of each class. Weights are rounded up, so that an exact multiple of θ never
    /// falls into the bucket below.
    pub fn loads(&self) -> [Load; CLASSES] {
        let load = |weight: &f64| ((weight * f64::from(1 << FRACTION_BITS)).ceil() as u64) << COUNT_BITS | 1;
        std::array::from_fn(|class| self.weights.get(class).map_or(0, load))
    }

    /// The class, time bucket and φ of a state. Bucket 0 is the last before departure.
    pub fn parts(&self, state: usize) -> (usize, usize, usize) {
        (state % self.weights.len(), state % self.stride / self.weights.len(), state / self.stride)
    }

    /// The part of the state that the request alone decides.
    #[inline(always)]
    pub fn offset(&self, class: usize, remaining: f32) -> usize {
        if self.time_buckets == 1 {
            return class;
        }
        let bucket = ((remaining * self.time_buckets as i32 as f32) as i32 as usize).min(self.time_buckets - 1);
        bucket * self.weights.len() + class
    }

    /// Whether the state tells parts of the horizon apart.
    #[inline(always)]
    pub fn has_time(&self) -> bool {
        self.time_buckets > 1
    }
}

/// The φ of a load.
#[inline(always)]
pub fn phi(load: Load) -> usize {
    (load >> (COUNT_BITS + FRACTION_BITS)) as usize
}

/// The same of each lane.
#[inline(always)]
pub fn phis<V: Simd>(loads: V) -> V {
    loads.shift_right(V::splat((COUNT_BITS + FRACTION_BITS).into()))
}

/// Up to so many words of [`TablePolicies`] are all tried.
const FEW_WORDS: usize = 4;

/// Frozen policies over [`Features`].
pub struct TablePolicies<'a> {
    features: &'a Features,
    size: usize,
    class_loads: [Load; CLASSES],
    /// By offset, then 64 values of φ at a time, then policy: a bit for each φ whose action is not that of unlisted states.
    exceptions: Vec<[u64; LANES]>,
    /// Words for each offset, and the bit that stands for accepting.
    words: usize,
    accepting: u64,
    loads: [Load; LANES],
}

impl<'a> TablePolicies<'a> {
    /// The policies that take these actions, by policy and state, and `unlisted` in any further state.
    pub fn new(features: &'a Features, actions: &[Vec<usize>], unlisted: usize) -> Self {
        let words = actions.iter().map(Vec::len).max().unwrap_or(0).div_ceil(features.stride).div_ceil(64);
        let mut exceptions = vec![[0; LANES]; features.stride * words];
        for (lane, actions) in actions.iter().enumerate() {
            for (state, _) in actions.iter().enumerate().filter(|(_, action)| **action != unlisted) {
                let (phi, offset) = (state / features.stride, state % features.stride);
                exceptions[offset * words + phi / 64][lane] |= 1 << (phi % 64);
            }
        }
        let accepting = u64::from(unlisted != ACCEPT);
        Self {
            features,
            size: actions.len(),
            class_loads: features.loads(),
            exceptions,
            words,
            accepting,
            loads: [0; LANES],
        }
    }
}

impl PolicyBatch for TablePolicies<'_> {
    fn size(&self) -> usize {
        self.size
    }

    fn open(&mut self) {
        self.loads = [0; LANES];
    }

    #[inline(always)]
    fn decide<V: Simd>(&mut self, request: Request, answers: &mut Answers) {
        let first = self.features.offset(request.class, request.remaining) * self.words;
        let (loads, exceptions) = (V::from_words(self.loads), &self.exceptions[first..][..self.words]);
        // A shift past the end of a word leaves nothing. With the paper's θ there is one word, and with a few it is
        // still quicker to try each than to look one up for each policy.
        let mut bits = V::splat(0);
        if self.words <= FEW_WORDS {
            for (word, of_word) in (0..).zip(exceptions) {
                bits = bits.xor(V::from_words(*of_word).shift_right(phis(loads).subtract_words(V::splat(64 * word))));
            }
        } else {
            let phis = phis(loads).words();
            bits = V::of_words(|lane| {
                exceptions.get(phis[lane] as usize / 64).map_or(0, |word| word[lane] >> (phis[lane] % 64))
            });
        }
        let accepts = bits.and(V::splat(1)).equals(V::splat(self.accepting));
        self.loads = loads.add_words(accepts.and(V::splat(self.class_loads[request.class]))).words();
        *answers = accepts.words();
    }

    #[inline(always)]
    fn cancelled<V: Simd>(&mut self, booking: Request, held: &Answers) {
        let released = V::from_words(*held).and(V::splat(self.class_loads[booking.class]));
        self.loads = V::from_words(self.loads).subtract_words(released).words();
    }
}
