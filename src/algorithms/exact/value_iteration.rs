//! Q-value iteration, with a stopping rule that guarantees the tolerance.
//!
//! **Discounted.** A sweep sets Q(i, a) = r̄(i, a) + λ·Σⱼ p(i, a, j)V(j), and TV(i) = maxₐ Q(i, a).
//! With Δ = TV − V, the optimum lies between TV + λ/(1 − λ)·min Δ and TV + λ/(1 − λ)·max Δ. We stop
//! when half of that interval is within the tolerance, and report its middle.
//!
//! That holds for any V. So in a process with many states, each such sweep is followed by a few that only evaluate
//! the policy that it found, and cost far less: modified policy iteration.
//!
//! **Average reward.** With Δ(i) = maxₐ [r̄(i, a) + Σⱼ p(i, a, j)V(j) − V(i)] / t̄(i, a), the gain from
//! every state lies between min Δ and max Δ. A sweep adds τΔ to V, where τ is half the shortest t̄:
//! that leaves each state a chance of staying put, which periodic chains need in order to converge.
//!
//! Where the interval closes slowly or never (a discount near 1 on a chain that hardly mixes, or a
//! gain that differs by state), where rounding keeps it wider than the tolerance, and with discount 1,
//! policy iteration finishes the job. A large process goes there much sooner, and is solved iteratively.

use super::elimination::{ActionElimination, q_value};
use super::policy_iteration;
use crate::algorithms::algorithm::{Algorithm, Definition, Role, RunResults};
use crate::algorithms::case::{AlgorithmError, Case, Solution};
use crate::algorithms::metric::{Measure, Metric};
use crate::numerics::math::{larger, smaller};
use crate::numerics::simd::{Kernel, Simd};
use crate::numerics::vector::vectorised_beside;
use crate::problems::Problem;
use crate::problems::mdp::{Choice, Criterion, Mdp};
use crate::problems::values::{Count, Positive};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

/// Sweeps after which exact linear solves are the better bet.
const PATIENCE: usize = 2000;
const PATIENCE_IF_LARGE: usize = 40;
/// From so many states on, a large process has sweeps of evaluation in between. It goes to policy iteration as soon as a
/// round leaves more than this share of the interval: its chain mixes slowly, and tied choices make every sweep a full one.
const MANY_STATES: usize = 1000;
const SLOW: f64 = 0.9;

/// Q-value iteration.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "ValueIteration")]
pub struct Settings {
    /// The largest error allowed in a value, or in the gain.
    pub tolerance: Positive,
    /// Reaching this many iterations is an error.
    pub max_iterations: Count<1, 10_000_000_000>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { tolerance: Positive::try_from(1e-9).expect("it is positive"), max_iterations: Count::of(100_000) }
    }
}

/// The optimal policy and values.
pub fn solve(mdp: &Mdp, settings: Settings) -> Result<Solution, AlgorithmError> {
    if let Some(untimed) = mdp.without_times() {
        let mut solution = solve(&untimed, settings)?;
        solution.policy.pop();
        solution.values.pop();
        return Ok(solution);
    }
    let limit = settings.max_iterations.get();
    // Where all rewards are tiny, any policy would be within an absolute tolerance.
    let tolerance = settings.tolerance.get() * reward_scale(mdp);
    let patience = if mdp.is_large { PATIENCE_IF_LARGE } else { PATIENCE };
    let (mut values, mut sweeps) = (vec![0.0; mdp.states()], 0);
    if mdp.criterion != Criterion::Total
        && let Some(solution) = vectorised_beside::<Settings, _>(Sweeps {
            mdp,
            values: &mut values,
            tolerance,
            done: &mut sweeps,
            most: limit.min(patience),
        })
    {
        return Ok(solution);
    }
    let policy = (0..mdp.states()).map(|state| greedy(mdp, &values, state, 0.0)).collect();
    policy_iteration::solve(mdp, policy, limit - sweeps, tolerance)?.ok_or(AlgorithmError::NotConverged { limit })
}

/// The largest |r̄(i, a)|, or 1 if that is less.
fn reward_scale(mdp: &Mdp) -> f64 {
    let mut sizes = mdp.choices.all().map(|choice| choice.reward().abs());
    sizes.try_fold(0.0, |most, size| (size < 1.0).then_some(larger(size, most))).unwrap_or(1.0)
}

/// The sweeps of value iteration, from values of 0. They give the optimum, unless policy iteration is to go on.
struct Sweeps<'a> {
    mdp: &'a Mdp,
    values: &'a mut [f64],
    tolerance: f64,
    done: &'a mut usize,
    most: usize,
}

impl Kernel for Sweeps<'_> {
    type Output = Option<Solution>;

    #[inline(always)]
    fn run<V: Simd>(self) -> Option<Solution> {
        let Self { mdp, values, tolerance, done: sweeps, most } = self;
        let discount = mdp.criterion.discount();
        let times = mdp.choices.all().map(Choice::time);
        let shortest = if discount.is_some() { 1.0 } else { times.fold(f64::INFINITY, smaller) };
        let reach = discount.map_or(1.0, |lambda| lambda / (1.0 - lambda));
        let (mut best, mut before) = (vec![0.0; values.len()], vec![0.0; values.len()]);
        let has_many_states = mdp.is_large && mdp.states() >= MANY_STATES;
        let (mut elimination, mut last_half) = (ActionElimination::start(mdp, &mut best), f64::INFINITY);
        loop {
            *sweeps += 1;
            let (mut low, mut high, mut size) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
            for (state, best) in best.iter().enumerate() {
                let (delta, unit) = if discount.is_some() { (*best - values[state], 1.0) } else { (*best, shortest) };
                (low, high) = (smaller(low, delta), larger(high, delta));
                size = larger(size, best.abs() + values[state].abs() / unit);
            }
            // No interval can be narrower than the rounding in Δ.
            let (half, rounding) = (reach * (high - low) / 2.0, reach * 2.0 * f64::EPSILON * size);
            if rounding > tolerance && half <= rounding {
                return None;
            }
            if half + rounding <= tolerance {
                let (middle, error) = (reach * f64::midpoint(low, high), half + rounding);
                let slack = error / larger(reach, 1.0) + 4.0 * f64::EPSILON * size;
                let winner = |state: usize| elimination.winner(state, best[state] - 2.0 * slack);
                let choice = |state| winner(state).unwrap_or_else(|| greedy(mdp, values, state, slack));
                let policy = (0..values.len()).map(choice).collect();
                return Some(match discount {
                    Some(_) => {
                        Solution { policy, values: best.iter().map(|v| v + middle).collect(), gains: None, error }
                    }
                    None => {
                        Solution { policy, values: values.to_vec(), gains: Some(vec![middle; values.len()]), error }
                    }
                });
            }
            // A constant added to V changes neither the policy nor the interval. Removing one keeps V
            // small, and so keeps the digits that a discount near 1 needs.
            let first = best[0];
            before.copy_from_slice(values);
            for (value, best) in values.iter_mut().zip(&best) {
                *value = if discount.is_some() { best - first } else { *value + shortest / 2.0 * (best - first) };
            }
            if *sweeps == most || (has_many_states && half > SLOW * last_half) {
                return None;
            }
            last_half = half;
            if let Some(lambda) = discount.filter(|_| has_many_states) {
                let total_change: f64 = values.iter().zip(&before).map(|(new, old)| new - old).sum();
                // The next full sweep shrinks the changes about threefold again.
                let (drift, enough) = (first + lambda * (total_change / values.len() as f64), 3.0 * tolerance / reach);
                elimination.leaders.evaluate::<V>(lambda, values, drift, enough);
            }
            let rise = match discount {
                Some(lambda) => lambda * highest_change(&before, values),
                None => (highest_change(&before, values) + highest_change(values, &before)) / shortest,
            };
            elimination.sweep::<V>(values, rise + 16.0 * f64::EPSILON * size, &mut best);
        }
    }
}

/// The most by which a value has risen, with room for the rounding in sums of the new ones.
#[inline(always)]
fn highest_change(old: &[f64], new: &[f64]) -> f64 {
    let changes = old.iter().zip(new).map(|(old, new)| new - old + 16.0 * f64::EPSILON * new.abs());
    changes.fold(f64::NEG_INFINITY, larger)
}

/// The first choice of a state that is within `slack` of the best.
fn greedy(mdp: &Mdp, values: &[f64], state: usize, slack: f64) -> usize {
    let q_values: Vec<f64> = mdp.choices.of(state).map(|choice| q_value(mdp, values, state, choice)).collect();
    let best = q_values.iter().copied().fold(f64::NEG_INFINITY, larger);
    q_values.iter().position(|&q_value| q_value >= best - slack).unwrap_or(0)
}

/// A policy and its values, by state.
pub fn measure_policy(mdp: &Mdp, policy: &[usize], values: &[f64]) -> Vec<Measure> {
    let both = |state: usize| {
        let action = mdp.choices.get(state, policy[state]).action();
        [Metric::VALUE.of(values[state]).state(state), Metric::POLICY.of(action as f64 + 1.0).state(state)]
    };
    (0..mdp.states()).flat_map(both).collect()
}

impl Algorithm for Settings {
    fn run(&self, case: &Case, _: &[u32]) -> RunResults {
        let mdp = case.mdp()?;
        let solution = solve(mdp, *self)?;
        let mut measures = measure_policy(mdp, &solution.policy, &solution.values);
        for state in 0..mdp.states() {
            let gain = solution.gains.as_ref().map_or(0.0, |gains| gains[state]);
            let q = |choice: Choice| {
                choice.reward() - gain * choice.time() + choice.expect_discounted(mdp.criterion, &solution.values)
            };
            measures.extend(
                mdp.choices.of(state).map(|choice| Metric::Q.of(q(choice)).state(state).action(choice.action())),
            );
        }
        if let Some(gains) = &solution.gains {
            if gains.iter().all(|gain| (gain - gains[0]).abs() <= solution.error.min(1e-9 + 1e-9 * gain.abs())) {
                measures.push(Metric::GAIN.of(gains[0]));
            } else {
                measures.extend(gains.iter().enumerate().map(|(state, &gain)| Metric::GAIN.of(gain).state(state)));
            }
        }
        measures.push(Metric::ERROR_BOUND.of(solution.error));
        Ok(vec![measures])
    }
}

impl Definition for Settings {
    const NAME: &'static str = "value-iteration";
    const ROLE: Role = Role::Optimum;

    fn defaults(problem: &Problem) -> Option<Value> {
        serde_json::to_value(Self::default()).ok().filter(|_| matches!(problem, Problem::Mdp(_)))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Self::deserialize(parameters)
    }
}
