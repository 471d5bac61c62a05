//! Boltzmann action selection (Eq. 9): q(i, a) is proportional to exp(U·P(i, a)).

use crate::problems::math::{larger, ln_ratio};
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
        // Taking both u and 1 − u from the word keeps both tails precise.
        let float = |word: u32| (word >> 1) as i32 as f32 + 0.5;
        Self { word, logit: ln_ratio(float(word), float(!word)) }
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

/// A block of draws at a time, from one stream.
pub struct Draws {
    stream: Stream,
    words: [u32; BLOCK],
    logits: [f32; BLOCK],
}

impl Draws {
    /// Nothing is drawn until the first [`Draws::refill`].
    pub fn new(stream: Stream) -> Self {
        Self { stream, words: [0; BLOCK], logits: [0.0; BLOCK] }
    }

    /// Moves on to the next block.
    pub fn refill(&mut self) {
        vectorised!({
            self.stream.fill(&mut self.words);
            for (logit, &word) in self.logits.iter_mut().zip(&self.words) {
                *logit = Draw::new(word).logit;
            }
        });
    }

    /// The draw at this position in the block.
    #[inline(always)]
    pub fn get(&self, n: usize) -> Draw {
        Draw { word: self.words[n % BLOCK], logit: self.logits[n % BLOCK] }
    }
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
