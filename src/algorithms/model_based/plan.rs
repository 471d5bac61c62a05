//! The optimum of the model that the counts make.

use super::counts::{Counts, Pair, Tally};
use crate::algorithms::case::{AlgorithmError, Solution};
use crate::algorithms::exact::value_iteration::{Settings, solve};
use crate::problems::limits::DENSE_STATES;
use crate::problems::mdp::{Choices, Criterion, Mdp, Outcome};

/// Stands in for a discount of 1 where the counts have a cycle that pays, or a trap, and so no finite total.
const NEARLY_ONE: f64 = 0.9999;

/// The solved model. Rewards in it are (r − `offset`)/`scale`, so their size and origin play no part.
pub struct Plan {
    /// By state: the action, its value, and the gain (0 under a discount).
    pub policy: Vec<usize>,
    pub values: Vec<f64>,
    pub gains: Vec<f64>,
    pub lambda: f64,
    criterion: Criterion,
    pub offset: f64,
    pub scale: f64,
}

/// Only tried pairs are in it. A state with none has the value 0 if it ends an episode, and otherwise the least.
fn model(counts: &Counts, criterion: Criterion, offset: f64, scale: f64) -> Mdp {
    let mut outcomes = Vec::new();
    let choices = Choices::build(counts.states.len(), |place, choices| {
        let state = &counts.states[place];
        for (action, pair) in counts.pairs[state.pairs.clone()].iter().enumerate().filter(|(_, pair)| pair.visits > 0.0)
        {
            outcomes.clear();
            outcomes.extend(pair.successors.iter().map(|next| Outcome {
                next: next.state as usize,
                probability: next.rewards.count / pair.visits,
                reward: (next.rewards.mean - offset) / scale,
                time: next.total_time / next.rewards.count,
            }));
            choices.push(action, &outcomes);
        }
        if !choices.has_pushed() {
            let unknown = if state.ends || criterion == Criterion::Total { 0.0 } else { counts.lowest };
            choices.push_staying((unknown - offset) / scale);
        }
    });
    Mdp { is_large: counts.states.len() > DENSE_STATES, ..Mdp::new(criterion, choices) }
}

impl Plan {
    /// Solves it, to within `tolerance` of the range of the rewards.
    pub fn new(counts: &Counts, criterion: Criterion, tolerance: f64) -> Result<Self, AlgorithmError> {
        // Only under a discount for each step does a constant added to every reward leave the best policy alone.
        let offset = if matches!(criterion, Criterion::Discounted(_)) && counts.lowest.is_finite() {
            counts.lowest
        } else {
            0.0
        };
        let scale =
            Some((counts.highest - offset).max(offset - counts.lowest)).filter(|&scale| scale > 0.0).unwrap_or(1.0);
        Self::solved(&mut model(counts, criterion, offset, scale), tolerance, offset, scale)
    }

    fn solved(mdp: &mut Mdp, tolerance: f64, offset: f64, scale: f64) -> Result<Self, AlgorithmError> {
        let settings = Settings {
            tolerance: tolerance.try_into().unwrap_or(Settings::default().tolerance),
            ..Settings::default()
        };
        let mut solution = solve(mdp, settings);
        if mdp.criterion == Criterion::Total
            && !solution.as_ref().is_ok_and(|found| found.values.iter().all(|value| value.is_finite()))
        {
            mdp.criterion = Criterion::Discounted(NEARLY_ONE);
            solution = solve(mdp, settings);
        }
        let Solution { policy, values, gains, .. } = solution?;
        Ok(Self {
            policy: mdp.actions_of(&policy),
            gains: gains.unwrap_or(vec![0.0; values.len()]),
            values,
            lambda: mdp.criterion.discount().unwrap_or(1.0),
            criterion: mdp.criterion,
            offset,
            scale,
        })
    }

    /// The best policy once each reward has lost what may be luck. That is done twice, as luck inflates the first values too.
    pub fn cautious_policy(&self, counts: &Counts, criterion: Criterion) -> Result<Vec<usize>, AlgorithmError> {
        let corrected = |plan: &Self| {
            let mut mdp = model(counts, criterion, self.offset, self.scale);
            for place in 0..mdp.states() {
                let tried = counts.pairs[counts.states[place].pairs.clone()].iter().filter(|pair| pair.visits > 0.0);
                let samples: Vec<Tally> = tried.map(|pair| plan.targets(place, pair)).collect();
                for (pair, luck) in mdp.choices.pairs_of(place).zip(luck(&samples)) {
                    mdp.choices.rewards_mut()[pair] -= luck;
                }
            }
            Self::solved(&mut mdp, 1e-9, self.offset, self.scale)
        };
        Ok(corrected(&corrected(self)?)?.policy)
    }

    /// One sample of a Q-value: r − g·t + λV(j). `None` if either state is newer than the plan.
    #[inline(always)]
    pub fn target(&self, state: usize, next: usize, reward: f64, time: f64) -> Option<f64> {
        Some(
            (reward - self.offset) / self.scale - self.gains.get(state)? * time
                + self.criterion.discount_after(time) * self.values.get(next)?,
        )
    }

    /// Those samples, over all the visits of a pair of `state`.
    pub fn targets(&self, state: usize, pair: &Pair) -> Tally {
        let targets = pair.successors.iter().map(|next| {
            let target =
                self.target(state, next.state as usize, next.rewards.mean, next.total_time / next.rewards.count);
            (next.rewards, target.unwrap_or(0.0))
        });
        let mean = targets.clone().map(|(rewards, target)| rewards.count * target).sum::<f64>() / pair.visits.max(1.0);
        let squares = targets.map(|(rewards, target)| {
            rewards.count * (target - mean) * (target - mean) + rewards.squares / self.scale / self.scale
        });
        Tally { count: pair.visits, mean, squares: squares.sum() }
    }
}

/// What luck may have added to each of a state's Q-values. The best of m estimates that are alike is too high by
/// about √(2 ln m) standard errors; m counts each rival by how near it is to the leader.
fn luck(samples: &[Tally]) -> impl Iterator<Item = f64> {
    let variance = |q: &Tally| q.squares / q.count / q.count;
    let leader = samples.iter().copied().max_by(|a, b| a.mean.total_cmp(&b.mean)).unwrap_or_default();
    let nearness = |q: &Tally| {
        let gap = leader.mean - q.mean;
        libm::exp(-0.5 * gap * gap / (variance(q) + variance(&leader) + f64::MIN_POSITIVE))
    };
    let rivals = samples.iter().map(nearness).sum::<f64>().max(1.0);
    samples.iter().map(move |q| (2.0 * libm::log(rivals) * variance(q)).sqrt())
}
