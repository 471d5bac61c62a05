//! How good a learnt policy is, computed exactly.
//!
//! Its **loss** is the most that it gives up against the optimum, from any state. Its **score** is
//! (its value − that of acting at random) / (the optimum − that of acting at random), each from the start.

use super::policy_evaluation;
use super::traps::Safe;
use super::value_iteration::{Settings, measure_policy, solve};
use crate::algorithms::case::{AlgorithmError, Benchmarks, Case, Solution};
use crate::algorithms::learnt::Learnt;
use crate::algorithms::metric::{Measure, Metric};
use crate::numerics::math::{larger, max_abs, smaller};
use crate::problems::mdp::{Criterion, Mdp};

/// The value or gain of a policy from each state, and how far that can be from the truth.
fn objective(mdp: &Mdp, policy: &[usize]) -> Result<(Vec<f64>, f64), AlgorithmError> {
    if mdp.criterion == Criterion::Total {
        return Ok((policy_evaluation::values(mdp, policy, 1.0), 0.0));
    }
    solve(&mdp.following(policy), Settings::default()).map(|own| (own.objective().to_vec(), own.error))
}

/// What a policy gives up from each state. A difference that the solvers cannot tell from 0 is 0.
fn gaps(mdp: &Mdp, optimum: &Solution, policy: &[usize]) -> Result<Vec<f64>, AlgorithmError> {
    if policy == optimum.policy {
        return Ok(vec![0.0; policy.len()]);
    }
    let (objective, error) = objective(mdp, policy)?;
    // The error bounds speak for the largest values, and must not hide a loss among small ones.
    let rounding = smaller(optimum.error + error, 2.0 * Settings::default().tolerance.get());
    let gap = |(best, own): (&f64, f64)| if best - own > rounding + 1e-12 * best.abs() { best - own } else { 0.0 };
    Ok(optimum.objective().iter().zip(objective).map(gap).collect())
}

/// The loss of a policy.
#[cfg(test)]
pub fn loss(mdp: &Mdp, optimum: &Solution, policy: &[usize]) -> Result<f64, AlgorithmError> {
    Ok(gaps(mdp, optimum, policy)?.into_iter().fold(0.0, larger))
}

/// The process in which each state takes any of its choices alike.
fn at_random(mdp: &Mdp) -> Mdp {
    mdp.mixed(|state, _, p| p / mdp.choices.count(state) as f64)
}

fn from_start(mdp: &Mdp, by_state: &[f64]) -> f64 {
    mdp.weights().into_iter().map(|(state, weight)| weight * by_state[state]).sum()
}

fn benchmarks(mdp: &Mdp) -> Result<Benchmarks, AlgorithmError> {
    let optimum = solve(mdp, Settings::default())?;
    // Acting at random would fall into any trap, and so have the value −∞. It is spared the choices that risk one.
    let safe = (mdp.criterion == Criterion::Total).then(|| Safe::new(mdp, &mdp.ways_to_settle())).flatten();
    let (random, error) = objective(&at_random(safe.as_ref().map_or(mdp, |safe| &safe.mdp)), &vec![0; mdp.states()])?;
    let leads: Vec<f64> = optimum
        .objective()
        .iter()
        .zip(random)
        .map(|(best, own)| if best.is_finite() { best - own } else { 0.0 })
        .collect();
    let lead = from_start(mdp, &leads);
    let size = max_abs(optimum.objective().iter().copied().filter(|best| best.is_finite()));
    let lead = if lead > smaller(optimum.error + error, 1e-6 * size + 1e-9) + 1e-12 * size { lead } else { 0.0 };
    Ok(Benchmarks { optimum, lead })
}

/// What a run that diverged is given in place of an assessment.
pub fn worst() -> Vec<Measure> {
    vec![Metric::LOSS.of(f64::INFINITY), Metric::SCORE.of(f64::NEG_INFINITY)]
}

fn benchmarks_of<'a>(case: &'a Case) -> Result<&'a Benchmarks, AlgorithmError> {
    let mdp = case.mdp()?;
    case.benchmarks.get_or_init(|| benchmarks(mdp)).as_ref().map_err(Clone::clone)
}

/// How good a policy is.
pub struct Quality {
    pub loss: f64,
    pub score: f64,
}

impl Quality {
    /// The two as measures.
    pub fn measures(&self) -> [Measure; 2] {
        [Metric::LOSS.of(self.loss), Metric::SCORE.of(self.score)]
    }
}

/// The loss and the score of a policy.
pub fn judge(case: &Case, policy: &[usize]) -> Result<Quality, AlgorithmError> {
    let (mdp, Benchmarks { optimum, lead }) = (case.mdp()?, benchmarks_of(case)?);
    let gaps = gaps(mdp, optimum, policy)?;
    let given_up = from_start(mdp, &gaps);
    let score = if given_up.is_infinite() {
        f64::NEG_INFINITY
    } else if *lead > 0.0 {
        1.0 - given_up / lead
    } else {
        1.0
    };
    Ok(Quality { loss: gaps.into_iter().fold(0.0, larger), score })
}

/// Every measure of what was learnt, whose entries are of the metric `entries`. Those by state only if `by_state`.
pub fn assess(case: &Case, learnt: &Learnt, entries: Metric, by_state: bool) -> Result<Vec<Measure>, AlgorithmError> {
    let (mdp, mut measures) = (case.mdp()?, Vec::new());
    if by_state {
        measures = measure_policy(mdp, &learnt.policy, &learnt.values);
        for state in 0..mdp.states() {
            for ((choice, &entry), &visits) in
                mdp.choices.of(state).zip(&learnt.entries[state]).zip(&learnt.visits[state])
            {
                measures.extend(
                    [entries.of(entry), Metric::VISITS.of(visits)].map(|m| m.state(state).action(choice.action())),
                );
            }
        }
    }
    measures.push(Metric::MIN_VISITS.of(learnt.visits.iter().flatten().copied().fold(f64::INFINITY, smaller)));
    measures.extend(judge(case, &learnt.policy)?.measures());
    let optimum = &benchmarks_of(case)?.optimum;
    let known = || learnt.values.iter().zip(&optimum.values).filter(|(_, best)| best.is_finite());
    let scale = max_abs(known().map(|(_, best)| *best));
    if mdp.criterion == Criterion::Average {
        measures.push(Metric::GAIN.of(learnt.gain));
    } else if scale > 0.0 {
        measures.push(Metric::VALUE_ERROR.of(max_abs(known().map(|(value, best)| value - best)) / scale));
    }
    Ok(measures)
}
