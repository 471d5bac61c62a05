//! The randomness behind choices of action, drawn a block at a time.

use super::math::ln_ratio;
use super::random::{Stream, uniform};
use super::tape::{Series, Tape};
use super::vector::vectorised;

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

    /// With probability `chance`, any of `count` positions alike; otherwise `usual`.
    #[inline(always)]
    pub fn with_chance(self, chance: f64, count: usize, usual: usize) -> usize {
        let u = self.uniform();
        // Below the chance, u over it is uniform again.
        let any = ((u / chance * count as f64) as u32 as usize).min(count - 1);
        std::hint::select_unpredictable(u < chance, any, usual)
    }

    /// Given that u is below `chance`: any of `count` positions alike, and a draw that is uniform again.
    pub fn below(self, chance: f64, count: usize) -> (usize, Self) {
        let scaled = self.uniform() / chance * count as f64;
        ((scaled as usize).min(count - 1), Self::of(scaled.fract()))
    }

    /// For the usual choice in [`Draw::with_chance`]: given that u is past `chance`, this draw is uniform again.
    pub fn past(self, chance: f64) -> Self {
        Self::of((self.uniform() - chance) / (1.0 - chance))
    }

    fn of(uniform: f64) -> Self {
        Self::new((uniform * (f64::from(u32::MAX) + 1.0)) as u32)
    }

    /// ln(u/(1 − u)). It is taken in advance, for a whole block, which keeps exp and ln out of the loop.
    #[inline(always)]
    pub fn logit(self) -> f64 {
        f64::from(self.logit)
    }
}

/// The draws of one block, by iteration and then by run.
#[derive(Clone)]
#[repr(align(32))]
struct Block<const RUNS: usize> {
    words: [[u32; RUNS]; BLOCK],
    logits: [[f32; RUNS]; BLOCK],
}

impl<const RUNS: usize> Default for Block<RUNS> {
    fn default() -> Self {
        Self { words: [[0; RUNS]; BLOCK], logits: [[0.0; RUNS]; BLOCK] }
    }
}

/// A stream for each of up to `RUNS` runs.
#[derive(Clone)]
struct Sources<const RUNS: usize>(Vec<Stream>);

impl<const RUNS: usize> Series for Sources<RUNS> {
    type Item = Block<RUNS>;

    fn draw(&mut self, block: &mut Block<RUNS>) {
        vectorised!({
            let mut words = [[0; BLOCK]; RUNS];
            for (stream, words) in self.0.iter_mut().zip(&mut words) {
                stream.fill(words);
            }
            interleave(&words, &mut block.words);
            for (logit, &word) in block.logits.as_flattened_mut().iter_mut().zip(block.words.as_flattened()) {
                *logit = Draw::new(word).logit;
            }
        });
    }
}

/// Turns a block by run into one by iteration.
#[inline(always)]
pub fn interleave<const RUNS: usize>(by_run: &[[u32; BLOCK]; RUNS], by_iteration: &mut [[u32; RUNS]; BLOCK]) {
    for (n, words) in by_iteration.iter_mut().enumerate() {
        for (word, run) in words.iter_mut().zip(by_run) {
            *word = run[n];
        }
    }
}

/// A block of draws at a time, for up to `RUNS` runs. Nothing is drawn until the first [`Draws::refill`].
#[derive(Clone)]
pub struct Draws<const RUNS: usize = 1>(Tape<Sources<RUNS>>);

impl Draws {
    /// For one run.
    pub fn new(stream: Stream) -> Self {
        Self::recorded(vec![stream], 0)
    }
}

impl<const RUNS: usize> Draws<RUNS> {
    /// A run for each stream. So many blocks are drawn now, for every clone.
    pub fn recorded(streams: Vec<Stream>, blocks: usize) -> Self {
        Self(Tape::new(Sources(streams), blocks))
    }

    /// Moves on to the next block.
    pub fn refill(&mut self) {
        self.0.advance();
    }

    /// A run's draw at this position in the block.
    #[inline(always)]
    pub fn get(&self, n: usize, lane: usize) -> Draw {
        let Block { words, logits } = self.0.current();
        Draw { word: words[n % BLOCK][lane], logit: logits[n % BLOCK][lane] }
    }
}
