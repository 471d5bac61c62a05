//! Random streams, keyed by names and never by position or thread.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// What a stream is for. Streams of different purposes are independent.
#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    /// The transitions or flights that a learner meets; one stream a run.
    Training,
    /// A learner's own choice of actions; one stream a run.
    Exploration,
    /// Flights on which runs and settings are chosen; one stream a block of flights.
    Validation,
    /// Flights on which results are reported; one stream a replication.
    Test,
}

/// All the streams of one case.
#[derive(Debug, Clone)]
pub struct Streams {
    seed: u64,
    case: String,
}

impl Streams {
    /// The streams of the case with this name.
    pub fn new(seed: u64, case: &str) -> Self {
        Self { seed, case: case.to_owned() }
    }

    /// The stream for `purpose` in the run or replication `number`.
    pub fn get(&self, purpose: Purpose, number: u32) -> Stream {
        let purpose = match purpose {
            Purpose::Training => "training",
            Purpose::Exploration => "exploration",
            Purpose::Validation => "validation",
            Purpose::Test => "test",
        };
        // The case comes last, so that no name can imitate the fields before it.
        let key = format!("{}/{purpose}/{number}/{}", self.seed, self.case);
        Stream(ChaCha8Rng::from_seed(*blake3::hash(key.as_bytes()).as_bytes()))
    }
}

/// One stream of random words.
#[derive(Debug, Clone)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// Fills a block, which is much cheaper than drawing its words one by one.
    #[inline]
    pub fn fill(&mut self, words: &mut [u32]) {
        self.0.fill(words);
    }

    /// A uniform number in (0, 1).
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        uniform(self.0.random())
    }
}

/// A word as a uniform number in (0, 1).
#[inline(always)]
pub fn uniform(word: u32) -> f64 {
    (f64::from(word) + 0.5) / 4_294_967_296.0
}
