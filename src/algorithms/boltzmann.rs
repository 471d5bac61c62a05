//! Boltzmann action selection (Eq. 9): q(i, a) = exp(U·P(i, a)) / Σ_b exp(U·P(i, b)).

use crate::problems::math::{larger, ln};
use crate::problems::random::{Stream, uniform};
use crate::problems::vector::vectorised;

/// Draws are made this many at a time.
pub const BLOCK: usize = 128;

/// The randomness for one choice of action, in two forms.
#[derive(Debug, Clone, Copy)]
pub struct Draw {
    word: u32,
    logit: f32,
}

impl Draw {
    /// The draw that a random word stands for.
    #[inline(always)]
    pub fn new(word: u32) -> Self {
        // The smaller of u and 1 − u keeps its precision as a float, so both tails are right.
        let flip = (word as i32 >> 31) as u32;
        let tail = ((word ^ flip) as i32 as f32 + 0.5) / 4_294_967_296.0;
        let lower_logit = ln(tail / (1.0 - tail));
        Self { word, logit: f32::from_bits(lower_logit.to_bits() ^ (flip << 31)) }
    }

    /// A uniform number u in (0, 1).
    #[inline(always)]
    pub fn uniform(self) -> f64 {
        uniform(self.word)
    }

    /// Whether an action wins against one other, when its U·P is higher by `lead`.
    ///
    /// It should with probability 1/(1 + e^−lead), and u is below that just when ln(u/(1 − u)) is
    /// below `lead`. That logarithm is drawn in advance, which keeps exp out of the loop.
    #[inline(always)]
    pub fn favours(self, lead: f64) -> bool {
        lead > f64::from(self.logit)
    }
}

/// The next block of draws from `stream`.
pub fn draws(stream: &mut Stream) -> [Draw; BLOCK] {
    let mut words = [0; BLOCK];
    stream.fill(&mut words);
    let mut draws = [Draw { word: 0, logit: 0.0 }; BLOCK];
    vectorised(
        #[inline(always)]
        || {
            for (draw, word) in draws.iter_mut().zip(words) {
                *draw = Draw::new(word);
            }
        },
    );
    draws
}

/// Selects among the available actions, given their P(i, ·) and the temperature U.
#[inline(always)]
pub fn select(preferences: &[f64], temperature: f64, draw: Draw) -> usize {
    match preferences {
        [first, second] => usize::from(draw.favours(temperature * (second - first))),
        _ => select_among_many(preferences, temperature, draw),
    }
}

fn select_among_many(preferences: &[f64], temperature: f64, draw: Draw) -> usize {
    // Subtracting the largest entry keeps exp from overflowing.
    let largest = preferences.iter().copied().fold(f64::NEG_INFINITY, larger);
    let weights = preferences.iter().map(|p| libm::exp(temperature * (p - largest)));
    let mut left = draw.uniform() * weights.clone().sum::<f64>();
    let mut passed = weights.map(|weight| {
        left -= weight;
        left < 0.0
    });
    passed.position(|reached| reached).unwrap_or(preferences.len() - 1)
}
