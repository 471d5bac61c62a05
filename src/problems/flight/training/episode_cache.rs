//! What a batch of runs trains on. That depends only on the problem and its streams, so methods may share the drawing.

use super::interleaving::Interleaver;
use crate::numerics::draws::{BLOCK, Draws};
use crate::numerics::lanes::LANES;
use crate::numerics::random::{Purpose, Streams};
use crate::numerics::tape::Tape;
use crate::problems::flight::Demand;
use crate::problems::flight::drawing::FlightSource;
use std::sync::OnceLock;

/// The most steps that are recorded, at 128 bytes each. Each method draws any later ones itself.
const STEPS: f64 = 3e5;

/// The training flights of a batch of runs, and the randomness of their choices.
#[derive(Clone)]
pub struct Episodes {
    pub runs: Vec<u32>,
    pub flights: Tape<Interleaver>,
    pub draws: Draws<LANES>,
}

/// Hands out episodes, and records the first batch's for the methods that follow.
#[derive(Default)]
pub struct EpisodeCache {
    /// The most flights that any method trains on, and that at least two do.
    most: usize,
    shared: usize,
    recorded: OnceLock<Episodes>,
}

impl EpisodeCache {
    /// For methods that train on so many flights each.
    pub fn among(mut flights: Vec<usize>) -> Self {
        flights.sort_unstable();
        let (most, shared) = (flights.pop().unwrap_or(0), flights.pop().unwrap_or(0));
        Self { most, shared, recorded: OnceLock::new() }
    }

    /// The episodes of these runs, with at least so many flights each.
    pub fn get(&self, demand: &Demand, streams: &Streams, runs: &[u32], flights: usize) -> Episodes {
        let draw = |flights: usize, recorded: usize| {
            let of = |purpose| runs.iter().map(move |&run| streams.get(purpose, run));
            let sources = of(Purpose::Training).map(|stream| FlightSource::new(demand, stream));
            let blocks = (recorded as f64 * demand.total()).min(STEPS) as usize / BLOCK;
            Episodes {
                runs: runs.to_vec(),
                flights: Tape::new(Interleaver::new(sources, flights), blocks),
                draws: Draws::recorded(of(Purpose::Exploration).collect(), blocks),
            }
        };
        let recorded = (flights <= self.most).then(|| self.recorded.get_or_init(|| draw(self.most, self.shared)));
        recorded.filter(|episodes| episodes.runs == runs).cloned().unwrap_or_else(|| draw(flights, 0))
    }
}
