//! Where the expected updates of Eqs. 5 and 6 vanish on a discounted MDP: at a policy π with
//!
//! π(a | i) ∝ exp(U·Q^π(i, a)).
//!
//! `docs/model.md` derives that. It is found by damped iteration on the actor P: evaluate the softmax of P exactly, and
//! move P part of the way to Q^π − V^π. The part shrinks whenever the moves reverse, and grows while they agree.
//! There may be several fixed points. The one reported is reached from the uniform policy.

use super::assessment::judge;
use super::policy_evaluation;
use super::value_iteration::{self, measure_policy};
use crate::algorithms::algorithm::{Algorithm, Definition, Role, RunResults};
use crate::algorithms::case::{AlgorithmError, Case};
use crate::algorithms::metric::Metric;
use crate::numerics::math::{larger, max_abs};
use crate::problems::Problem;
use crate::problems::mdp::{Choice, Criterion, Mdp};
use crate::problems::values::{Count, Positive};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};

/// The part of the way that the first iteration moves, and the factors by which that grows and shrinks.
const FIRST_STEP: f64 = 0.1;
const GROWTH: f64 = 1.2;
const SHRINKAGE: f64 = 0.5;
/// Two fixed points are distinct if a probability differs by more than this.
const DISTINCT: f64 = 1e-3;
/// U·P of the favoured action in a start that is all but deterministic.
const DECIDED: f64 = 30.0;
/// Beyond so many states, the many evaluations are quicker without dense matrices.
const DENSE_STATES: usize = 200;

/// By state and choice.
type Table = Vec<Vec<f64>>;

/// The fixed point of a softmax actor-critic.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct SoftmaxLimit {
    /// The factor U on the actor's values inside the softmax.
    temperature: Positive,
    /// The largest residual allowed, as a share of the largest value.
    tolerance: Positive,
    /// Reaching this many iterations is an error.
    max_iterations: Count<1, 10_000_000_000>,
    /// Whether to record the policy and the values of each state; by default true.
    record_states: Option<bool>,
}

/// A policy π, and its values.
struct Point {
    probabilities: Table,
    values: Vec<f64>,
    /// Q^π − V^π.
    advantages: Table,
    /// The largest difference between those and the P whose softmax π is.
    residual: f64,
}

fn differences(a: &Table, b: &Table) -> impl Iterator<Item = f64> {
    a.iter().flatten().zip(b.iter().flatten()).map(|(a, b)| a - b)
}

/// Whether a policy cannot be told from one of these.
fn is_among(known: &[Table], probabilities: &Table) -> bool {
    known.iter().any(|other| max_abs(differences(other, probabilities)) <= DISTINCT)
}

impl SoftmaxLimit {
    fn softmax(&self, p: &[f64]) -> Vec<f64> {
        let largest = p.iter().copied().fold(f64::NEG_INFINITY, larger);
        let weights: Vec<f64> = p.iter().map(|p| libm::exp(self.temperature.get() * (p - largest))).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    fn evaluate(&self, mdp: &Mdp, actor: &Table) -> Point {
        let probabilities: Table = actor.iter().map(|p| self.softmax(p)).collect();
        let chain = mdp.mixed(|state, choice, p| p * probabilities[state][choice]);
        let chain = Mdp { is_large: mdp.states() > DENSE_STATES, ..chain };
        let values = policy_evaluation::values(&chain, &vec![0; mdp.states()], mdp.criterion.discount_after(1.0));
        let q = |choice: Choice| choice.reward() + choice.expect_discounted(mdp.criterion, &values);
        let advantages = |state| mdp.choices.of(state).map(|choice| q(choice) - values[state]).collect();
        let advantages = (0..mdp.states()).map(advantages).collect();
        Point { residual: max_abs(differences(&advantages, actor)), probabilities, values, advantages }
    }

    /// Iterates from this P, until it settles or its policy is one of those that are `known`.
    fn settle(&self, case: &Case, mdp: &Mdp, mut actor: Table, known: &[Table]) -> Result<Point, AlgorithmError> {
        let (mut step, mut last, limit) = (FIRST_STEP, Vec::new(), self.max_iterations.get());
        for _ in 0..limit {
            case.check_cancelled()?;
            let point = self.evaluate(mdp, &actor);
            if point.residual
                <= self.tolerance.get() * max_abs(point.values.iter().chain(actor.iter().flatten()).copied())
            {
                return Ok(point);
            }
            if is_among(known, &point.probabilities) {
                return Ok(point);
            }
            let moves: Vec<f64> = differences(&point.advantages, &actor).collect();
            let reverses = moves.iter().zip(&last).map(|(now, before)| now * before).sum::<f64>() < 0.0;
            step = f64::min(step * if reverses { SHRINKAGE } else { GROWTH }, 1.0);
            actor.iter_mut().flatten().zip(&moves).for_each(|(p, change)| *p += step * change);
            last = moves;
        }
        Err(AlgorithmError::NotConverged { limit })
    }

    /// How many other fixed points are reached from the optimal policy, and from always the first or the last action.
    fn others(&self, case: &Case, mdp: &Mdp, own: &Point) -> Result<usize, AlgorithmError> {
        let optimal = value_iteration::solve(mdp, value_iteration::Settings::default())?.policy;
        let last = mdp.counts().map(|count| count - 1).collect();
        let mut found = vec![own.probabilities.clone()];
        for policy in [optimal, vec![0; mdp.states()], last] {
            let row = |(count, favoured): (usize, usize)| {
                (0..count).map(|choice| -f64::from(choice != favoured) * DECIDED / self.temperature.get()).collect()
            };
            match self.settle(case, mdp, mdp.counts().zip(policy).map(row).collect(), &found) {
                Ok(Point { probabilities, .. }) => {
                    if !is_among(&found, &probabilities) {
                        found.push(probabilities);
                    }
                }
                Err(AlgorithmError::NotConverged { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(found.len() - 1)
    }
}

impl Algorithm for SoftmaxLimit {
    fn run(&self, case: &Case, _: &[u32]) -> RunResults {
        let (mdp, untimed) = (case.mdp()?, case.mdp()?.without_times());
        let solved = untimed.as_ref().unwrap_or(mdp);
        let point = self.settle(case, solved, solved.counts().map(|count| vec![0.0; count]).collect(), &[])?;
        // The first action that rounding cannot tell from the best.
        let greedy = |(p, value): (&Vec<f64>, &f64)| {
            let best = p.iter().copied().fold(f64::NEG_INFINITY, larger);
            p.iter().position(|&p| p >= best - 1e-13 * value.abs()).unwrap_or(0)
        };
        let policy: Vec<usize> = point.advantages.iter().zip(&point.values).take(mdp.states()).map(greedy).collect();
        let mut measures = Vec::new();
        if self.record_states != Some(false) {
            measures = measure_policy(mdp, &policy, &point.values);
            for state in 0..mdp.states() {
                for (choice, &p) in mdp.choices.of(state).zip(&point.advantages[state]) {
                    let both = [Metric::Q.of(point.values[state] + p), Metric::ACTOR.of(p)];
                    measures.extend(both.map(|one| one.state(state).action(choice.action())));
                }
            }
        }
        measures.extend(judge(case, &policy)?.measures());
        let others = self.others(case, solved, &point)?;
        measures.extend([Metric::RESIDUAL.of(point.residual), Metric::OTHER_FIXED_POINTS.of(others as f64)]);
        Ok(vec![measures])
    }
}

impl Definition for SoftmaxLimit {
    const NAME: &'static str = "softmax-limit";
    const ROLE: Role = Role::FixedPolicy;

    fn defaults(problem: &Problem) -> Option<Value> {
        let Problem::Mdp(mdp) = problem else { return None };
        matches!(mdp.criterion, Criterion::Discounted(_) | Criterion::DiscountedInTime(_))
            .then(|| json!({"temperature": 1, "tolerance": 1e-10, "max_iterations": 2000, "record_states": null}))
    }

    fn read<'de, D: Deserializer<'de> + Copy>(parameters: D) -> Result<Self, D::Error> {
        Self::deserialize(parameters)
    }
}
