//! One problem, with everything that the methods run on it share.

use super::metric::{Measure, Metric};
use crate::numerics::random::{Purpose, Streams};
use crate::problems::Problem;
use crate::problems::flight::Airline;
use crate::problems::flight::policy::PolicyBatch;
use crate::problems::flight::scoring::{Evaluation, Sample};
use crate::problems::flight::simulation::Totals;
use crate::problems::flight::training::{EpisodeCache, Episodes};
use crate::problems::mdp::Mdp;
use crate::problems::stop::Stop;
use std::sync::{Arc, OnceLock};

/// Why an algorithm has no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum AlgorithmError {
    #[error("no answer within {limit} iterations; raise `max_iterations`, or loosen `tolerance`")]
    NotConverged { limit: usize },
    #[error(
        "with discount 1 the total reward from state {} never settles, as a policy can cycle for ever; \
         remove `discount` for average reward, or lower it", state + 1
    )]
    Unsettled { state: usize },
    #[error("the learner's values overflowed; keep its step sizes between 0 and 1")]
    Diverged,
    #[error("this method is no policy that could be followed; name another with --method")]
    NoPolicy,
    #[cfg(feature = "python")]
    #[error("`{0}` needs the MDP's transitions, which an environment does not show; remove it")]
    NeedsModel(&'static str),
    #[error("the work was stopped")]
    Stopped,
    #[error("this algorithm does not apply to this kind of problem")]
    WrongProblem,
}

/// The optimum of an MDP.
#[derive(Debug, Clone)]
pub struct Solution {
    /// For each state, the position of the best among its choices.
    pub policy: Vec<usize>,
    /// V*; under average reward, the relative values.
    pub values: Vec<f64>,
    /// The gain from each state, under average reward.
    pub gains: Option<Vec<f64>>,
    /// How far the gains, or else the values, can be from the truth.
    pub error: f64,
}

impl Solution {
    /// What the criterion maximises, by state.
    pub fn objective(&self) -> &[f64] {
        self.gains.as_ref().unwrap_or(&self.values)
    }
}

/// What the policies of an MDP are held against.
#[derive(Debug)]
pub struct Benchmarks {
    pub optimum: Solution,
    /// How far that is ahead of acting at random, from the start.
    pub lead: f64,
}

/// A problem, its random streams, and the work that is done once for all its methods.
pub struct Case<'a> {
    pub problem: &'a Problem,
    pub streams: Streams,
    /// Filled by the first learner that measures its loss.
    pub benchmarks: Arc<OnceLock<Result<Benchmarks, AlgorithmError>>>,
    pub stop: Stop,
    samples: Option<Arc<[Sample<'a>; 2]>>,
    episode_cache: Arc<EpisodeCache>,
}

impl<'a> Case<'a> {
    /// Nothing is drawn or solved until it is needed.
    pub fn new(problem: &'a Problem, streams: Streams, evaluation: Evaluation) -> Self {
        let samples = match problem {
            Problem::Mdp(_) => None,
            Problem::Airline(airline) => {
                let sample = |purpose, groups, flights| Sample::new(airline, streams.clone(), purpose, groups, flights);
                let validation = evaluation.validation_flights.get();
                Some(Arc::new([
                    sample(Purpose::Test, evaluation.replications.get(), evaluation.flights.get()),
                    sample(Purpose::Validation, validation.min(1), validation),
                ]))
            }
        };
        Self {
            problem,
            streams,
            benchmarks: Arc::default(),
            stop: Stop::default(),
            samples,
            episode_cache: Arc::default(),
        }
    }

    /// The same, with its work ending once `stop` is set.
    pub fn until(mut self, stop: &Stop) -> Self {
        for sample in self.samples.iter_mut().filter_map(Arc::get_mut).flatten() {
            sample.stop = stop.clone();
        }
        Self { stop: stop.clone(), ..self }
    }

    /// The same case, taking its training flights from a cache for this demand and these streams. That changes only how
    /// soon its methods are done.
    pub fn sharing(&self, episode_cache: &Arc<EpisodeCache>) -> Self {
        Self {
            problem: self.problem,
            streams: self.streams.clone(),
            benchmarks: self.benchmarks.clone(),
            stop: self.stop.clone(),
            samples: self.samples.clone(),
            episode_cache: episode_cache.clone(),
        }
    }

    /// What these runs train on, if the problem is a flight: at least so many flights each.
    pub fn episodes(&self, runs: &[u32], flights: usize) -> Result<Episodes, AlgorithmError> {
        Ok(self.episode_cache.get(&self.airline()?.demand, &self.streams, runs, flights))
    }

    /// Fails if the work has been called off.
    pub fn check_cancelled(&self) -> Result<(), AlgorithmError> {
        if self.stop.is_set() { Err(AlgorithmError::Stopped) } else { Ok(()) }
    }

    /// The problem, if it is an MDP.
    pub fn mdp(&self) -> Result<&'a Mdp, AlgorithmError> {
        if let Problem::Mdp(mdp) = self.problem { Ok(mdp) } else { Err(AlgorithmError::WrongProblem) }
    }

    /// The problem, if it is a flight.
    pub fn airline(&self) -> Result<&'a Airline, AlgorithmError> {
        if let Problem::Airline(airline) = self.problem { Ok(airline) } else { Err(AlgorithmError::WrongProblem) }
    }

    /// Each policy's scores on the test flights and on the validation flights.
    pub fn score(&self, policies: &mut (impl PolicyBatch + ?Sized)) -> Result<Vec<Vec<Measure>>, AlgorithmError> {
        self.measure(policies.size(), &mut |sample| sample.score(policies))
    }

    /// The same of `size` policies whose totals `simulate` gives.
    pub fn measure(
        &self,
        size: usize,
        simulate: &mut dyn FnMut(&Sample) -> Vec<Vec<Totals>>,
    ) -> Result<Vec<Vec<Measure>>, AlgorithmError> {
        let terms = &self.airline()?.terms;
        let [test, validation] = self.samples.as_deref().ok_or(AlgorithmError::WrongProblem)?;
        let per_day = |totals: Totals, sample: &Sample| totals.cash / sample.flights() as f64 / terms.horizon;
        let flights = test.flights() as f64;
        let mut measures = vec![Vec::new(); size];
        for (replication, by_policy) in simulate(test).into_iter().enumerate() {
            for (measures, totals) in measures.iter_mut().zip(by_policy) {
                let scores = [
                    Metric::REVENUE.of(per_day(totals, test)),
                    Metric::LOAD_FACTOR.of(totals.boarded as f64 / flights / terms.capacity as f64),
                    Metric::BUMPED.of(totals.bumped as f64 / flights),
                ];
                measures.extend(scores.map(|score| score.replication(replication)));
            }
        }
        for (measures, totals) in measures.iter_mut().zip(simulate(validation).into_iter().flatten()) {
            measures.push(Metric::VALIDATION_REVENUE.of(per_day(totals, validation)));
        }
        Ok(measures)
    }
}
