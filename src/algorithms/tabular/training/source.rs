//! What a batch of runs trains on. The engine's loop is compiled here, for each learner and each kind of batch.

use crate::algorithms::tabular::engine::{LaneLearner, Plan, Trained, train};
use crate::numerics::draws::Draws;
use crate::numerics::lanes::LANES;
use crate::numerics::random::{Purpose, Streams};
use crate::problems::batch::Together;
use crate::problems::flight::Terms;
use crate::problems::flight::features::Features;
use crate::problems::flight::training::{BookingProcesses, Episodes};
use crate::problems::mdp::Mdp;
use crate::problems::mdp::simulator::MdpSimulator;
#[cfg(feature = "python")]
use crate::problems::{batch::alone, external::ExternalEnvironment};

/// The problem, and the randomness of each run.
pub enum Source<'a> {
    Mdp {
        mdp: &'a Mdp,
        streams: &'a Streams,
        runs: &'a [u32],
    },
    Flights {
        terms: &'a Terms,
        features: &'a Features,
        flights: usize,
        episodes: Box<Episodes>,
    },
    /// One run.
    #[cfg(feature = "python")]
    External {
        environment: ExternalEnvironment<'a>,
        streams: &'a Streams,
    },
}

fn draws<const RUNS: usize>(streams: &Streams, runs: &[u32]) -> Draws<RUNS> {
    Draws::recorded(runs.iter().map(|&run| streams.get(Purpose::Exploration, run)).collect(), 0)
}

impl Source<'_> {
    /// Trains each run, in a loop that is compiled with the module of the type `Home`.
    pub fn train<Home>(self, learner: impl LaneLearner, plan: Plan) -> Vec<Trained> {
        match self {
            Self::Mdp { mdp, streams, runs } => {
                let simulators = runs.iter().map(|&run| MdpSimulator::new(mdp, streams.get(Purpose::Training, run)));
                let simulators = simulators.collect();
                match runs {
                    [_] => train::<Home, _, _, _>(
                        learner,
                        &mut Together::<_, 1>(simulators),
                        draws::<1>(streams, runs),
                        plan,
                    ),
                    _ => train::<Home, _, _, _>(
                        learner,
                        &mut Together::<_, LANES>(simulators),
                        draws::<LANES>(streams, runs),
                        plan,
                    ),
                }
            }
            Self::Flights { terms, features, flights, episodes } => {
                let mut batch = BookingProcesses::new(terms, features, flights, episodes.runs.len(), episodes.flights);
                train::<Home, _, _, _>(learner, &mut batch, episodes.draws, plan)
            }
            #[cfg(feature = "python")]
            Self::External { environment, streams } => {
                train::<Home, _, _, _>(learner, &mut alone(environment), draws::<1>(streams, &[1]), plan)
            }
        }
    }
}
