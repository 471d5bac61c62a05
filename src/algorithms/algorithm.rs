//! What every algorithm provides. A new one implements both traits, and joins `config::catalogue`.

use super::case::{AlgorithmError, Case};
use super::metric::Measure;
use super::policy_table::PolicyTable;
use crate::problems::Problem;
use crate::problems::validation::ValidationError;
#[cfg(feature = "python")]
use crate::{algorithms::learnt::Learnt, problems::external::ExternalEnvironment};
use schemars::JsonSchema;
use serde::{Deserializer, Serialize};
use std::fmt::Debug;

/// The measures of each run that was asked for, in order.
pub type RunResults = Result<Vec<Vec<Measure>>, AlgorithmError>;

/// An algorithm with its parameters set. Derive `Debug`: the cache key takes the parameters from it, so that none is missed.
pub trait Algorithm: Debug + Send + Sync {
    /// About how many steps one training run takes, or `None` if there is no training, and so only one run.
    fn training_steps(&self, _problem: &Problem) -> Option<f64> {
        None
    }

    /// How many flights each run of a batch takes from [`Case::episodes`], so that the methods of a case can share them.
    fn training_flights(&self) -> usize {
        0
    }

    /// Refuses parameters that do not suit the problem.
    fn check(&self, _problem: &Problem) -> Result<(), ValidationError> {
        Ok(())
    }

    /// Computes the runs with these numbers, at most a batch of them. A run's result must not depend on which others come with it.
    fn run(&self, case: &Case, runs: &[u32]) -> RunResults;

    /// The policy that one run follows, written out.
    fn policy_table(&self, _case: &Case, _run: u32) -> Result<PolicyTable, AlgorithmError> {
        Err(AlgorithmError::NoPolicy)
    }

    /// Whether a cache key can cover all that decides its results.
    fn is_keyed(&self) -> bool {
        true
    }

    /// Trains one run on an environment. `case` gives only the criterion and the random streams.
    #[cfg(feature = "python")]
    fn learn_on(&self, _case: &Case, _environment: ExternalEnvironment) -> Result<Learnt, AlgorithmError> {
        Err(AlgorithmError::WrongProblem)
    }
}

/// What an algorithm's results are, and so how they may be compared.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// A policy that is trained, and so depends on the seed.
    Learner,
    /// A policy that is computed or given.
    FixedPolicy,
    /// The best policy there is.
    Optimum,
    /// A value that no policy can pass, and no policy to follow.
    Bound,
}

/// How an algorithm appears in experiment files.
pub trait Definition: Algorithm + Serialize + JsonSchema + Sized + 'static {
    /// The value of `algorithm:`.
    const NAME: &'static str;
    /// What its results are.
    const ROLE: Role;
    /// Whether airlines use it today, which makes it the baseline of a summary.
    const IS_STANDARD_PRACTICE: bool = false;
    /// The keys that a method of another algorithm does not inherit from it by `like`.
    const OWN_KEYS: &'static [&'static str] = &[];

    /// Every parameter that it takes on this problem, with its default (null for none), or `None`
    /// if it does not apply to the problem.
    fn defaults(problem: &Problem) -> Option<serde_json::Value>;

    /// Reads the parameters. The source is `Copy` so that each group of them can read it in turn.
    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error>;
}
