//! A tabular learner on a flight.

use super::runs::{Tabular, diverged, finite, lock_in, plan};
use super::source::Source;
use crate::algorithms::algorithm::RunResults;
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::metric::{Measure, Metric};
use crate::algorithms::policy_table::{Answer, PolicyTable};
use crate::algorithms::tabular::engine::Trained;
use crate::problems::flight::features::{ACCEPT, Features, TablePolicies};

/// The learner's states, and these runs.
fn train(learner: &dyn Tabular, case: &Case, runs: &[u32]) -> Result<(Features, Vec<Trained>), AlgorithmError> {
    let (airline, training) = (case.airline()?, learner.training());
    let features = training.features(airline).map_err(|_| AlgorithmError::WrongProblem)?;
    let (terms, flights) = (&airline.terms, training.flights());
    let episodes = Box::new(case.episodes(runs, flights)?);
    let trained = learner.train(Source::Flights { terms, features: &features, flights, episodes }, plan(learner, case));
    Ok((features, finite(case, trained)?))
}

/// A run's action in each state, up to the highest that its batch reached.
fn policy(learner: &dyn Tabular, run: &Trained) -> Vec<usize> {
    run.rows.iter().map(|row| learner.policy(&row.entries)).collect()
}

/// Trains and scores these runs.
pub fn run(learner: &dyn Tabular, case: &Case, runs: &[u32]) -> RunResults {
    let ((features, trained), plan) = (train(learner, case, runs)?, plan(learner, case));
    let actions: Vec<_> = trained.iter().map(|run| policy(learner, run)).collect();
    // In a state that training never reached, both actions tie.
    let scores = case.score(&mut TablePolicies::new(&features, &actions, learner.policy(&[0.0; 2])))?;
    let measure = |(mut scores, run): (Vec<Measure>, Trained)| {
        if let Some(k) = run.diverged {
            scores.retain(|score| [Metric::REVENUE, Metric::VALIDATION_REVENUE].contains(&score.metric));
            return diverged(
                k,
                scores.into_iter().map(|score| Measure { value: f64::NEG_INFINITY, ..score }).collect(),
            );
        }
        let (own, states) = (learner.measures(&run, &plan, run.extremes()), by_state(learner, &features, &run));
        [scores, own, lock_in(&run, &plan, 2), states, run.curve].concat()
    };
    Ok(scores.into_iter().zip(trained).map(measure).collect())
}

/// With `record_policy`: the answer and the visits in each state that the run reached.
fn by_state(learner: &dyn Tabular, features: &Features, run: &Trained) -> Vec<Measure> {
    let (training, mut measures) = (learner.training(), Vec::new());
    for (state, row) in run.rows.iter().enumerate().filter(|_| training.record_policy == Some(true)) {
        let ((class, bucket, phi), visits) = (features.parts(state), row.visits.iter().sum::<f64>());
        let part = if training.buckets() == 1 { 0 } else { training.buckets() - bucket };
        let both = [Metric::ACCEPTS.of(f64::from(learner.policy(&row.entries) == ACCEPT)), Metric::VISITS.of(visits)];
        measures.extend(both.map(|one| one.class(class).state(phi).after(part)).iter().filter(|_| visits > 0.0));
    }
    measures
}

/// Trains one run, and lists its answer in every state up to the highest that it reached.
pub fn policy_table(learner: &dyn Tabular, case: &Case, run: u32) -> Result<PolicyTable, AlgorithmError> {
    let ((features, trained), training) = (train(learner, case, &[run])?, learner.training());
    let horizon = case.airline()?.terms.horizon;
    let answer = |(state, action): (usize, usize)| {
        let (class, bucket, phi) = features.parts(state);
        Answer {
            days: horizon * (bucket + 1) as f64 / training.buckets() as f64,
            class,
            load: [0, 1].map(|above| training.theta() * (phi + above) as f64),
            accepts: action == ACCEPT,
        }
    };
    let mut answers: Vec<Answer> = policy(learner, &trained[0]).into_iter().enumerate().map(answer).collect();
    answers.sort_by(|a, b| b.days.total_cmp(&a.days).then(a.class.cmp(&b.class)));
    if trained[0].diverged.is_some() { Err(AlgorithmError::Diverged) } else { Ok(PolicyTable::Answers(answers)) }
}
