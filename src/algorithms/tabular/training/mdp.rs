//! A tabular learner on an MDP, or on another program's environment.

use super::runs::{Tabular, diverged, finite, lock_in, plan};
use super::source::Source;
use crate::algorithms::algorithm::RunResults;
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::exact::assessment;
use crate::algorithms::learnt::Learnt;
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::tabular::engine::{Plan, StateRow, Trained};
#[cfg(feature = "python")]
use crate::problems::external::ExternalEnvironment;
use std::collections::HashMap;

/// Trains and measures these runs.
pub fn run(learner: &dyn Tabular, case: &Case, runs: &[u32]) -> RunResults {
    let (mdp, plan) = (case.mdp()?, plan(learner, case));
    let trained = finite(case, learner.train(Source::Mdp { mdp, streams: &case.streams, runs }, plan))?;
    let measure = |run: Trained| {
        if let Some(k) = run.diverged {
            return Ok(diverged(k, assessment::worst()));
        }
        let own = [learner.measures(&run, &plan, mdp.extremes()), lock_in(&run, &plan, 0)].concat();
        let scores = score_curve(learner, case, run.policies)?;
        let learnt = learnt(learner, &plan, mdp.counts(), run.rows, run.rho);
        let by_state = learner.training().record_states != Some(false);
        Ok([assessment::assess(case, &learnt, learner.entries(), by_state)?, own, run.curve, scores].concat())
    };
    trained.into_iter().map(measure).collect()
}

/// The score of each policy that a run had on the way.
fn score_curve(
    learner: &dyn Tabular,
    case: &Case,
    policies: Vec<(usize, Vec<usize>)>,
) -> Result<Vec<Measure>, AlgorithmError> {
    let (mdp, mut known) = (case.mdp()?, HashMap::new());
    let point = |(k, mut policy): (usize, Vec<usize>)| {
        case.check_cancelled()?;
        // In a state that it had not reached, all actions tie.
        policy.extend(mdp.counts().skip(policy.len()).map(|count| learner.policy(&vec![0.0; count])));
        let score = known
            .get(&policy)
            .map_or_else(|| assessment::judge(case, &policy).map(|own| own.score), |&score| Ok(score))?;
        known.insert(policy, score);
        Ok(Metric::TRAINING_SCORE.of(score).after(k))
    };
    policies.into_iter().map(point).collect()
}

/// Trains one run on an environment.
#[cfg(feature = "python")]
pub fn learn_on(
    learner: &dyn Tabular,
    case: &Case,
    environment: ExternalEnvironment,
) -> Result<Learnt, AlgorithmError> {
    let (mut plan, actions) = (plan(learner, case), vec![environment.actions; environment.states]);
    plan.initial.end = Some(environment.states);
    let run = finite(case, learner.train(Source::External { environment, streams: &case.streams }, plan))?.remove(0);
    if run.diverged.is_some() {
        Err(AlgorithmError::Diverged)
    } else {
        Ok(learnt(learner, &plan, actions, run.rows, run.rho))
    }
}

/// A run's table as what it says of every state, given how many actions each has.
fn learnt(
    learner: &dyn Tabular,
    plan: &Plan,
    actions: impl IntoIterator<Item = usize>,
    mut rows: Vec<StateRow>,
    gain: f64,
) -> Learnt {
    rows.extend(actions.into_iter().skip(rows.len()).map(|actions| StateRow::untouched(actions, plan.initial)));
    let policy = rows.iter().map(|row| learner.policy(&row.entries)).collect();
    let values = rows.iter().map(|row| learner.state_value(row.value, &row.entries)).collect();
    let (entries, visits) = rows.into_iter().map(|row| (row.entries, row.visits)).unzip();
    Learnt { policy, values, entries, visits, gain }
}
