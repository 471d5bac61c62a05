//! Howard's policy iteration, for the problems that value iteration cannot finish.
//!
//! A policy is evaluated exactly, and each state moves to a choice that is strictly better, until none
//! does. Under average reward the gain comes first, and the relative value decides among equal gains.

use super::case::{Failure, Solution};
use super::policy_evaluation;
use crate::problems::math::{argmax, larger, max_abs};
use crate::problems::mdp::{Choice, Criterion, Mdp};

/// A difference below this share of the values' size is rounding, and no improvement.
const ROUNDING: f64 = 1e-13;

/// The optimum, starting from `policy`, or `None` if `limit` rounds do not reach it.
pub fn solve(mdp: &Mdp, mut policy: Vec<usize>, limit: usize) -> Result<Option<Solution>, Failure> {
    if mdp.criterion == Criterion::Total {
        policy = settling_policy(mdp);
    }
    for _ in 0..limit {
        let solution = match mdp.criterion.discount() {
            Some(lambda) => discounted_round(mdp, &mut policy, lambda)?,
            None => average_round(mdp, &mut policy),
        };
        if solution.is_some() {
            return Ok(solution);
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

/// Moves each state to its best choice, if that wins by over `slack`. Returns the largest such lead.
fn improve(mdp: &Mdp, policy: &mut [usize], slack: f64, merit: impl Fn(usize, &Choice) -> f64) -> f64 {
    let mut largest = 0.0;
    for (state, (current, choices)) in policy.iter_mut().zip(&mdp.choices).enumerate() {
        let best = argmax(choices.iter().map(|choice| merit(state, choice)));
        let lead = merit(state, &choices[best]) - merit(state, &choices[*current]);
        if lead > slack {
            *current = best;
        }
        largest = larger(largest, lead);
    }
    largest
}

fn discounted_round(mdp: &Mdp, policy: &mut [usize], lambda: f64) -> Result<Option<Solution>, Failure> {
    let values = policy_evaluation::values(mdp, policy, lambda);
    // An improvement leads into an endless cycle only if that cycle pays.
    if let Some(state) = values.iter().position(|value| !value.is_finite()) {
        return Err(Failure::Unsettled { state });
    }
    let size = max_abs(values.iter().copied());
    let slack = ROUNDING * size;
    let q = |_, choice: &Choice| choice.reward + lambda * choice.expect(&values);
    let lead = improve(mdp, policy, slack, q);
    if lead > slack {
        return Ok(None);
    }
    if lambda == 1.0 {
        // A cycle that is as good as leaving, through a state worth less than 0, has a total that swings.
        let cycles =
            mdp.ways_to_stay(|state, choice| choice.reward != 0.0 && q(state, choice) >= values[state] - slack);
        if let Some(state) = (0..mdp.states()).find(|&state| cycles[state].is_some() && values[state] < -slack) {
            return Err(Failure::Unsettled { state });
        }
    }
    let error = if lambda < 1.0 { (lead + f64::EPSILON * size) / (1.0 - lambda) } else { slack };
    Ok(Some(Solution { policy: policy.to_vec(), values, gains: None, error }))
}

fn average_round(mdp: &Mdp, policy: &mut [usize]) -> Option<Solution> {
    let (gains, values) = policy_evaluation::gains_and_values(mdp, policy);
    let rates =
        mdp.choices.iter().zip(&*policy).map(|(choices, &choice)| choices[choice].reward / choices[choice].time);
    let gain_slack = 100.0 * ROUNDING * max_abs(rates);
    if improve(mdp, policy, gain_slack, |_, choice| choice.expect(&gains)) > gain_slack {
        return None;
    }
    let slack = 100.0 * ROUNDING * max_abs(values.iter().copied()) + gain_slack * mdp.extremes().longest;
    let merit = |state: usize, choice: &Choice| {
        let keeps_gain = choice.expect(&gains) >= gains[state] - gain_slack;
        if keeps_gain { choice.reward - gains[state] * choice.time + choice.expect(&values) } else { f64::NEG_INFINITY }
    };
    let lead = improve(mdp, policy, slack, merit);
    let error = gain_slack + lead / mdp.extremes().shortest;
    (lead <= slack).then(|| Solution { policy: policy.to_vec(), values, gains: Some(gains), error })
}
