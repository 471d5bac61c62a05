//! Howard's policy iteration, for the problems that value iteration cannot finish.
//!
//! A policy is evaluated exactly, and each state moves to a choice that is strictly better, until none
//! does. Under average reward the gain comes first, and the relative value decides among equal gains.

use super::policy_evaluation;
use crate::algorithms::case::{Failure, Solution};
use crate::problems::mdp::{Choice, Criterion, Mdp};
use crate::problems::numerics::math::{argmax, larger, max_abs};
use std::collections::HashSet;

/// A difference below this share of the numbers that went into it is rounding, and no improvement.
const ROUNDING: f64 = 1e-13;

/// The optimum, starting from `policy`, or `None` if `limit` rounds do not reach it.
pub fn solve(mdp: &Mdp, mut policy: Vec<usize>, limit: usize) -> Result<Option<Solution>, Failure> {
    if mdp.criterion == Criterion::Total {
        policy = settling_policy(mdp);
    }
    // The optimum improves into itself. If rounding makes equals take turns, they repeat too.
    let mut tried = HashSet::new();
    for _ in 0..limit {
        tried.insert(policy.clone());
        let solution = match mdp.criterion.discount() {
            Some(lambda) => discounted_round(mdp, &mut policy, lambda)?,
            None => average_round(mdp, &mut policy),
        };
        if tried.contains(&policy) {
            return refuse_swinging_totals(mdp, &solution.values).map(|()| Some(solution));
        }
    }
    Ok(None)
}

/// A policy that ends up earning nothing for ever. It rests wherever it can, so that improving on
/// it also covers the option of never reaching an absorbing state.
fn settling_policy(mdp: &Mdp) -> Vec<usize> {
    let rests = mdp.ways_to_stay(|_, choice| choice.reward == 0.0);
    let ways = mdp.ways_to(&rests.iter().map(Option::is_some).collect::<Vec<_>>());
    rests.into_iter().zip(ways).map(|(rest, way)| rest.or(way).unwrap_or(0)).collect()
}

/// Moves each state to its best choice, unless its lead is within the rounding of numbers of that `size`.
/// Each state is judged at its own scale, so a huge penalty elsewhere blurs nothing. Returns the largest lead.
fn improve(
    mdp: &Mdp,
    policy: &mut [usize],
    merit: impl Fn(usize, &Choice) -> f64,
    size: impl Fn(&Choice) -> f64,
) -> f64 {
    let mut largest = 0.0;
    for (state, (current, choices)) in policy.iter_mut().zip(&mdp.choices).enumerate() {
        let best = argmax(choices.iter().map(|choice| merit(state, choice)));
        let lead = merit(state, &choices[best]) - merit(state, &choices[*current]);
        if lead > ROUNDING * (size(&choices[best]) + size(&choices[*current])) {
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
fn discounted_round(mdp: &Mdp, policy: &mut [usize], lambda: f64) -> Result<Solution, Failure> {
    let (values, evaluated) = (policy_evaluation::values(mdp, policy, lambda), policy.to_vec());
    // An improvement leads into an endless cycle only if that cycle pays.
    if let Some(state) = values.iter().position(|value| !value.is_finite()) {
        return Err(Failure::Unsettled { state });
    }
    let sizes = sizes(&values);
    let q = |_, choice: &Choice| choice.reward + lambda * choice.expect(&values);
    let lead = improve(mdp, policy, q, |choice| choice.reward.abs() + choice.expect(&sizes));
    let error =
        if lambda < 1.0 { (lead + f64::EPSILON * max_abs(sizes)) / (1.0 - lambda) } else { ROUNDING * max_abs(sizes) };
    Ok(Solution { policy: evaluated, values, gains: None, error })
}

/// A cycle that is as good as leaving, through a state worth less than 0, has a total that swings.
fn refuse_swinging_totals(mdp: &Mdp, values: &[f64]) -> Result<(), Failure> {
    if mdp.criterion != Criterion::Total {
        return Ok(());
    }
    let as_good = |state: usize, choice: &Choice| {
        choice.reward + choice.expect(values) >= values[state] - ROUNDING * values[state].abs()
    };
    let cycles = mdp.ways_to_stay(|state, choice| choice.reward != 0.0 && as_good(state, choice));
    (0..mdp.states())
        .find(|&state| cycles[state].is_some() && values[state] < 0.0)
        .map_or(Ok(()), |state| Err(Failure::Unsettled { state }))
}

/// The same under average reward.
fn average_round(mdp: &Mdp, policy: &mut [usize]) -> Solution {
    let ((gains, values), evaluated) =
        (policy_evaluation::gains_and_values(mdp, policy, |choice| choice.reward), policy.to_vec());
    // A gain near 0 may be the difference of large rewards, and is only as exact as they are.
    let (rates, _) = policy_evaluation::gains_and_values(mdp, policy, |choice| 10.0 * choice.reward.abs());
    let mut error = improve(mdp, policy, |_, choice| choice.expect(&gains), |choice| choice.expect(&rates));
    if policy == evaluated {
        let merit = |state: usize, choice: &Choice| {
            let keeps_gain = choice.expect(&gains) >= gains[state] - ROUNDING * (rates[state] + choice.expect(&rates));
            if keeps_gain {
                choice.reward - gains[state] * choice.time + choice.expect(&values)
            } else {
                f64::NEG_INFINITY
            }
        };
        let sizes = sizes(&values);
        let size = |choice: &Choice| choice.reward.abs() + choice.expect(&rates) * choice.time + choice.expect(&sizes);
        error += improve(mdp, policy, merit, size) / mdp.extremes().shortest;
    }
    Solution { policy: evaluated, values, gains: Some(gains), error: error + ROUNDING * max_abs(rates) }
}
