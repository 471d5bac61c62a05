//! The paper's actor-critics, step by step: Algorithm 1 (sections 3.1 and 3.2), Algorithm 2 (section 3.3),
//! and the two older actors that it compares them with.
//!
//! This is the code that runs. `engine::train` keeps the tables, and for k = 1, 2, … up to the last iteration:
//!
//! 1. in state i, it calls `choose` with P(i, ·), for an action a;
//! 2. it simulates a, which gives the next state j, the reward r and the time t;
//! 3. it reads V(j) through `state_value`, before anything has changed;
//! 4. it calls `learn` with P(i, a), V(i), R, T, ρ and the step sizes at k, stores what that returns, and sets i ← j.
//!
//! Afterwards, `policy` gives the action for each state. `algorithms/tests/plain_loop.rs` spells those four steps out, and
//! holds the engine to the same bits.
//!
//! λ, η, the step sizes and the last iteration are inputs: see `experiments/`. The paper sets k to 0 before its loop.
//! Here the first step has k = 1 in every step size, since at 0 the α of section 4.1, log(k + 1)/(k + 1), would be 0.

use super::learner::{Average, Iterates, Learner, Objective, Observation, Pick, StepSizes};
use super::selection::{CriticUpdates, Selection, Ties, Variant};
use crate::numerics::draws::Draw;
use crate::numerics::math::{argmax, larger};
use smallvec::SmallVec;

/// An actor-critic. With [`Eq6`] and U = 1, it is Algorithm 1 for [`Objective::Discounted`], and Algorithm 2
/// for [`Objective::Average`]. The paper has Eqs. 3 and 5 only under a discount; their average form is ours.
#[derive(Debug, Clone, Copy)]
pub struct Agent<A> {
    pub actor: A,
    /// The U of section 3.1. Algorithms 1 and 2 have none, which is U = 1.
    pub temperature: f64,
    /// `None` is the algorithm that the text describes.
    pub variant: Option<Variant>,
}

impl<A> Agent<A> {
    /// Whether V and ρ learn from this step. In the text they always do.
    #[inline(always)]
    pub fn updates_critic(&self, seen: Observation) -> bool {
        self.variant.is_none_or(|variant| variant.critic_updates == CriticUpdates::Always) | seen.on_policy
    }
}

impl<A: Actor> Learner for Agent<A> {
    /// Inputs: every P and V starts at zero, and so do R, T and ρ.
    const START: f64 = 0.0;

    /// Selects an action, given P(i, ·) for the actions that state i permits.
    #[inline(always)]
    fn choose(&self, p: &[f64], step: StepSizes, draw: Draw) -> Pick {
        match self.variant {
            None => Pick::of(boltzmann(p, self.temperature, draw)),
            Some(variant) => with_epsilon(variant, step.epsilon, p, self.temperature, draw),
        }
    }

    fn policy(&self, p: &[f64]) -> usize {
        greedy(p, self.variant.unwrap_or_default().ties)
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.variant.is_none()
    }

    /// What is observed of the next state: the critic's V(j).
    #[inline(always)]
    fn state_value(&self, v_j: f64, _p_j: &[f64]) -> f64 {
        v_j
    }

    /// The updates, in the paper's order. Each reads P(i, a), V(i), V(j) and ρ as they were before the step.
    #[inline(always)]
    fn learn(&self, objective: Objective, old: Iterates, seen: Observation, step: StepSizes) -> Iterates {
        let Iterates { entry: p, value: v_i, average } = old;
        let target = target(objective, seen, average.rho);
        let new = Iterates {
            entry: self.actor.update(p, step.alpha, target, v_i),
            value: critic(v_i, step.beta, target),
            average: match objective {
                Objective::Discounted(_) => average,
                Objective::Average(_) => average_reward(average, seen, step.gamma),
            },
        };
        if self.updates_critic(seen) { new } else { Iterates { entry: new.entry, ..old } }
    }
}

/// Action a has the probability q(i, a) = exp(U·P(i, a)) / Σ exp(U·P(i, b)), summed over the actions b of
/// state i. Eq. 9 is U = 1; other U are the temperature of section 3.1. `draw` holds one uniform u.
#[inline(always)]
pub fn boltzmann(p: &[f64], temperature: f64, draw: Draw) -> usize {
    match p {
        // With x = U·(second − first), the second action has q = 1/(1 + exp(−x)).
        // And u < q just when ln(u/(1 − u)) < x. `draw.logit()` is that logarithm, in single precision.
        [first, second] => usize::from(draw.logit() < temperature * (second - first)),
        _ => boltzmann_among_many(p, temperature, draw.uniform()),
    }
}

fn boltzmann_among_many(p: &[f64], temperature: f64, u: f64) -> usize {
    // Subtracting the largest P changes no probability, and keeps exp from overflowing.
    let largest = p.iter().copied().fold(f64::NEG_INFINITY, larger);
    let weights: SmallVec<[f64; 32]> = (0..p.len()).map(|a| libm::exp(temperature * (p[a] - largest))).collect();
    // The action is the first whose weight takes `left` below zero. Counting back to it needs no branch.
    let (mut left, mut action) = (u * weights.iter().sum::<f64>(), p.len() - 1);
    for weight in &weights[..p.len() - 1] {
        left -= weight;
        action -= usize::from(left < 0.0);
    }
    action
}

/// Not in the text: with probability ε a uniformly random action, and otherwise the one that is selected.
#[inline(never)]
fn with_epsilon(variant: Variant, epsilon: f64, p: &[f64], temperature: f64, draw: Draw) -> Pick {
    let select = |draw: Draw| match variant.selection {
        Selection::Softmax => boltzmann(p, temperature, draw),
        Selection::Greedy => greedy(p, variant.ties),
    };
    let candidates = variant.explore.candidates(p.len());
    if draw.uniform() < epsilon && candidates > 0 {
        let (position, draw) = draw.below(epsilon, candidates);
        Pick { action: variant.explore.candidate(position, select(draw)), on_policy: false }
    } else {
        Pick::of(select(draw.past(epsilon)))
    }
}

/// The critic's square bracket. Eq. 5 has the same one, and Eqs. 3, 6 and 10 subtract V(i) from it.
#[inline(always)]
pub fn target(objective: Objective, seen: Observation, rho: f64) -> f64 {
    let Observation { reward: r, time: t, next_value: v_j, .. } = seen;
    match objective {
        // Eqs. 3 to 6: r(i, a, j) + λV(j).
        Objective::Discounted(lambda) => r + lambda * v_j,
        // Eqs. 10 and 11: r(i, a, j) − ρt(i, a, j) + ηV(j).
        Objective::Average(eta) => r - rho * t + eta * v_j,
    }
}

/// An update of the actor.
pub trait Actor: Copy {
    /// The new P(i, a).
    fn update(&self, p: f64, alpha: f64, target: f64, v_i: f64) -> f64;
}

/// The paper's own actor. Eqs. 6 and 10: P(i, a) ← (1 − α)P(i, a) + α[target − V(i)].
#[derive(Debug, Clone, Copy)]
pub struct Eq6;

impl Actor for Eq6 {
    #[inline(always)]
    fn update(&self, p: f64, alpha: f64, target: f64, v_i: f64) -> f64 {
        (1.0 - alpha) * p + alpha * (target - v_i)
    }
}

/// The earlier bounded actor (Gosavi 2014). Eq. 5: P(i, a) ← (1 − α)P(i, a) + α[target].
#[derive(Debug, Clone, Copy)]
pub struct Eq5;

impl Actor for Eq5 {
    #[inline(always)]
    fn update(&self, p: f64, alpha: f64, target: f64, _v_i: f64) -> f64 {
        (1.0 - alpha) * p + alpha * target
    }
}

/// The classical actor. Eq. 3: P(i, a) ← P(i, a) + α[target − V(i)], and then the projection onto ±P̄.
#[derive(Debug, Clone, Copy)]
pub struct Eq3 {
    /// P̄.
    pub bound: f64,
}

impl Actor for Eq3 {
    #[inline(always)]
    fn update(&self, p: f64, alpha: f64, target: f64, v_i: f64) -> f64 {
        (p + alpha * (target - v_i)).clamp(-self.bound, self.bound)
    }
}

/// The critic. Eqs. 4 and 11: V(i) ← (1 − β)V(i) + β[target].
#[inline(always)]
pub fn critic(v_i: f64, beta: f64, target: f64) -> f64 {
    (1.0 - beta) * v_i + beta * target
}

/// The average reward. Eq. 12: R ← R + r, T ← T + t, and then ρ ← (1 − γ)ρ + γ[R/T].
#[inline(always)]
pub fn average_reward(old: Average, seen: Observation, gamma: f64) -> Average {
    let total_reward = old.total_reward + seen.reward;
    let total_time = old.total_time + seen.time;
    let rho = (1.0 - gamma) * old.rho + gamma * (total_reward / total_time);
    Average { total_reward, total_time, rho }
}

/// Outputs: d(i) is the action b with the largest P(i, b). The text is silent on ties.
#[inline(always)]
pub fn greedy(p: &[f64], ties: Ties) -> usize {
    match ties {
        Ties::First => argmax(p.iter().copied()),
        Ties::Last => p.len() - 1 - argmax(p.iter().rev().copied()),
    }
}
