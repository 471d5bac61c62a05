//! Howard's policy iteration, for the problems that value iteration cannot finish.
//!
//! A policy is evaluated exactly, and each state moves to a choice that is strictly better, until none
//! does. Under average reward the gain comes first, and the relative value decides among equal gains.

use super::gauss_seidel::Sweeper;
use super::policy_evaluation;
use super::traps::Safe;
use crate::algorithms::case::{AlgorithmError, Solution};
use crate::numerics::math::{argmax, larger, max_abs};
use crate::problems::mdp::{Choice, Criterion, Mdp};
use std::collections::HashSet;

/// A difference below this share of the numbers that went into it is rounding, and no improvement.
const ROUNDING: f64 = 1e-13;

/// In a large process: the most sweeps between two evaluations, and how many iterations such a round counts as.
const SWEEPS: usize = 300;
const ROUND: usize = 500;
/// A discount whose best policy is all but that of average reward.
const PATIENT: f64 = 1.0 - 1e-6;

/// The optimum, starting from `policy`, or `None` if `limit` iterations do not reach it. A large process stops once its
/// error is within `tolerance`, or no longer shrinks.
pub fn solve(
    mdp: &Mdp,
    mut policy: Vec<usize>,
    limit: usize,
    tolerance: f64,
) -> Result<Option<Solution>, AlgorithmError> {
    if mdp.criterion == Criterion::Total {
        // Resting wherever it can, this start also covers the option of never reaching an absorbing state.
        let ways = mdp.ways_to_settle();
        if let Some(safe) = Safe::new(mdp, &ways) {
            let mut solution = solve(&safe.mdp, policy, limit, tolerance)?;
            if let Some(Solution { policy, values, .. }) = &mut solution {
                safe.restore(policy, values);
            }
            return Ok(solution);
        }
        policy = ways.into_iter().flatten().collect();
    }
    if mdp.is_large && mdp.criterion == Criterion::Average {
        policy = patient_policy(mdp, policy, limit)?;
    }
    let sweeper = mdp.criterion.discount().filter(|_| mdp.is_large).map(|lambda| Sweeper::new(mdp, lambda));
    // The optimum improves into itself. If rounding makes equals take turns, they repeat too.
    let (mut tried, mut least) = (HashSet::new(), f64::INFINITY);
    for _ in 0..if mdp.is_large { limit.div_ceil(ROUND) } else { limit } {
        tried.insert(policy.clone());
        let solution = match mdp.criterion.discount() {
            Some(lambda) => discounted_round(mdp, &mut policy, lambda)?,
            None => average_round(mdp, &mut policy),
        };
        let has_stalled =
            solution.error < 1e-7 * max_abs(solution.objective().iter().copied()) && solution.error > least / 2.0;
        if tried.contains(&policy) || (mdp.is_large && (solution.error <= tolerance || has_stalled)) {
            return refuse_swinging_totals(mdp, &solution.values).map(|()| Some(solution));
        }
        least = least.min(solution.error);
        // A round carries news only one step. Sweeps carry it across the process, for less than an evaluation costs.
        if let Some(sweeper) = &sweeper {
            let Solution { mut values, policy: evaluated, .. } = solution;
            policy = evaluated;
            sweeper.sweep(&mut values, &mut policy, tolerance / 1e4, SWEEPS);
        }
    }
    Ok(None)
}

/// A start for average reward, whose rounds carry news only one step: the best policy under a discount near 1, once
/// each step is charged the gain for its time. Where times differ, that is repeated while the gain rises.
fn patient_policy(mdp: &Mdp, mut policy: Vec<usize>, limit: usize) -> Result<Vec<usize>, AlgorithmError> {
    let (extremes, mut charged) = (mdp.extremes(), f64::NEG_INFINITY);
    let size = max_abs(mdp.choices.rewards().iter().copied());
    let mut patient = Mdp { criterion: Criterion::Discounted(PATIENT), ..mdp.clone() };
    let is_timed = mdp.choices.all().any(|choice| choice.time() > 1.000_001 * extremes.shortest);
    for _ in 0..if is_timed { 8 } else { 1 } {
        let (gains, _) = policy_evaluation::gains_and_values(mdp, &policy, Choice::reward);
        let gain = gains.into_iter().fold(f64::NEG_INFINITY, larger);
        if gain <= charged + 1e-6 * gain.abs() {
            break;
        }
        charged = gain;
        for (reward, own) in patient.choices.rewards_mut().iter_mut().zip(mdp.choices.all()) {
            *reward = own.reward() - gain * own.time();
        }
        policy = solve(&patient, policy.clone(), limit, 1e-3 * size)?.map_or(policy, |solution| solution.policy);
    }
    Ok(policy)
}

/// Moves each state to its best choice, unless its lead is within the rounding of numbers of that `size`.
/// Each state is judged at its own scale, so a huge penalty elsewhere blurs nothing. Returns the largest lead.
fn improve(
    mdp: &Mdp,
    policy: &mut [usize],
    q_value: impl Fn(usize, Choice) -> f64,
    size: impl Fn(Choice) -> f64,
) -> f64 {
    let mut largest = 0.0;
    for (state, current) in policy.iter_mut().enumerate() {
        let best = argmax(mdp.choices.of(state).map(|choice| q_value(state, choice)));
        let (leader, taken) = (mdp.choices.get(state, best), mdp.choices.get(state, *current));
        let lead = q_value(state, leader) - q_value(state, taken);
        if lead > ROUNDING * (size(leader) + size(taken)) {
            *current = best;
        }
        largest = larger(lead, largest);
    }
    largest
}

fn sizes(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| value.abs()).collect()
}

/// Evaluates `policy`, and then improves it.
fn discounted_round(mdp: &Mdp, policy: &mut [usize], lambda: f64) -> Result<Solution, AlgorithmError> {
    let (values, evaluated) = (policy_evaluation::values(mdp, policy, lambda), policy.to_vec());
    // An improvement leads into an endless cycle only if that cycle pays.
    if let Some(state) = values.iter().position(|value| !value.is_finite()) {
        return Err(AlgorithmError::Unsettled { state });
    }
    let sizes = sizes(&values);
    let q = |_, choice: Choice| choice.reward() + lambda * choice.expect(&values);
    let lead = improve(mdp, policy, q, |choice| choice.reward().abs() + choice.expect(&sizes));
    // What an iterative evaluation has left unsolved.
    let unsolved = |state: usize| q(state, mdp.choices.get(state, evaluated[state])) - values[state];
    let residual = if mdp.is_large { max_abs((0..mdp.states()).map(unsolved)) } else { 0.0 };
    let error = if lambda < 1.0 {
        (lead + residual + f64::EPSILON * max_abs(sizes)) / (1.0 - lambda)
    } else if mdp.is_large {
        (lead + residual + f64::EPSILON * max_abs(sizes)) * policy_evaluation::longest_wait(mdp, &evaluated)
    } else {
        ROUNDING * max_abs(sizes)
    };
    Ok(Solution { policy: evaluated, values, gains: None, error })
}

/// A cycle that is as good as leaving, through a state whose value is below 0, has a total that swings.
fn refuse_swinging_totals(mdp: &Mdp, values: &[f64]) -> Result<(), AlgorithmError> {
    if mdp.criterion != Criterion::Total {
        return Ok(());
    }
    let as_good = |state: usize, choice: Choice| {
        choice.reward() + choice.expect(values) >= values[state] - ROUNDING * values[state].abs()
    };
    let cycles = mdp.ways_to_stay(|state, choice| choice.reward() != 0.0 && as_good(state, choice));
    (0..mdp.states())
        .find(|&state| cycles[state].is_some() && values[state] < 0.0)
        .map_or(Ok(()), |state| Err(AlgorithmError::Unsettled { state }))
}

/// The same under average reward.
fn average_round(mdp: &Mdp, policy: &mut [usize]) -> Solution {
    let ((gains, values), evaluated) =
        (policy_evaluation::gains_and_values(mdp, policy, Choice::reward), policy.to_vec());
    // A gain near 0 may be the difference of large rewards, and is only as exact as they are.
    let (rates, _) = policy_evaluation::gains_and_values(mdp, policy, |choice| 10.0 * choice.reward().abs());
    let mut error = improve(mdp, policy, |_, choice| choice.expect(&gains), |choice| choice.expect(&rates));
    if policy == evaluated {
        let q_value = |state: usize, choice: Choice| {
            let keeps_gain = choice.expect(&gains) >= gains[state] - ROUNDING * (rates[state] + choice.expect(&rates));
            if keeps_gain {
                choice.reward() - gains[state] * choice.time() + choice.expect(&values)
            } else {
                f64::NEG_INFINITY
            }
        };
        let sizes = sizes(&values);
        let size =
            |choice: Choice| choice.reward().abs() + choice.expect(&rates) * choice.time() + choice.expect(&sizes);
        error += improve(mdp, policy, q_value, size) / mdp.extremes().shortest;
        let unsolved = |state: usize| q_value(state, mdp.choices.get(state, evaluated[state])) - values[state];
        error += if mdp.is_large {
            max_abs((0..mdp.states()).map(unsolved).filter(|left| left.is_finite())) / mdp.extremes().shortest
        } else {
            0.0
        };
    } else if mdp.is_large {
        error = f64::INFINITY;
    }
    Solution { policy: evaluated, values, gains: Some(gains), error: error + ROUNDING * max_abs(rates) }
}
