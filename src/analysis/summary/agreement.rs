//! An MDP's optimum in full, and where learners depart from it.

use crate::algorithms::metric::{Index, Metric};
use crate::analysis::stats::sample::Sample;
use crate::analysis::stats::shapes::policies;
use crate::config::experiment::CaseDescription;
use crate::problems::mdp::{Choice, Criterion, Mdp};
use crate::results::Row;
use serde::Serialize;
use std::collections::BTreeMap;

/// A picture cannot show more states than this.
const MOST_POINTS: usize = 2000;

/// What there is to say of the optimum beyond one policy and its values.
#[derive(Debug, Serialize)]
pub struct Optimum {
    /// The value from the start, or under average reward the gain, if the problem has a start.
    pub from_start: Option<f64>,
    /// By state, counted from 1: its optimal actions, where there are several.
    pub ties: BTreeMap<usize, Vec<String>>,
    /// The states, from 1, that are absorbing and pay nothing.
    pub terminal: Vec<usize>,
    /// Whether the gain is 0 only because every episode ends, so that it cannot tell a good policy from a bad one.
    pub gain_is_vacuous: bool,
    /// For each state, the numbers of its optimal actions.
    #[serde(skip)]
    actions: Vec<Vec<u64>>,
    /// Some of the states, from 1, with their values.
    #[serde(skip)]
    pub points: Vec<[f64; 2]>,
}

/// A learner beside the optimum, as points for pictures.
#[derive(Debug, Default, Serialize)]
pub struct Agreement {
    /// Of each run.
    pub scores: Vec<f64>,
    /// Optimal, and its mean estimate.
    pub values: Vec<[f64; 2]>,
    /// A state from 1, and the percentage of runs whose action there is not optimal, where any is not.
    pub departures: Vec<[f64; 2]>,
}

fn thinned(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let stride = points.len().div_ceil(MOST_POINTS).max(1);
    points.into_iter().step_by(stride).filter(|point| point.iter().all(|value| value.is_finite())).collect()
}

impl Optimum {
    /// From the optimal values, the gain or gains if any, and the bound on their error.
    pub fn new(mdp: &Mdp, case: &CaseDescription, values: &[f64], gains: &[f64], error: f64) -> Self {
        let discount = mdp.criterion.discount();
        let gain = |state: usize| gains.get(state).or(gains.first()).copied().unwrap_or(0.0);
        let gains: Vec<f64> = (0..mdp.states()).map(gain).collect();
        let optimal = |state: usize| {
            // Staying put at no reward has the Q-value of the best action, yet never collects it.
            let idles =
                |choice: Choice| mdp.criterion == Criterion::Total && choice.stays_in(state) && values[state] != 0.0;
            let keeps_gain = |choice: Choice| {
                discount.is_some() || choice.expect(&gains) >= gains[state] - 2.0 * error - 1e-12 * gains[state].abs()
            };
            let q = |choice: Choice| {
                choice.reward() - gains[state] * choice.time() + choice.expect_discounted(mdp.criterion, values)
            };
            let candidates = mdp.choices.of(state).filter(|&choice| !idles(choice) && keeps_gain(choice));
            let best = candidates.clone().map(q).fold(f64::NEG_INFINITY, f64::max);
            let rounding = (2.0 * error).min(1e-8 * best.abs().max(1.0)) + 1e-12 * best.abs();
            candidates
                .filter(|&choice| q(choice) >= best - rounding)
                .map(|choice| choice.action() as u64 + 1)
                .collect::<Vec<_>>()
        };
        let actions: Vec<Vec<u64>> = (0..mdp.states()).map(optimal).collect();
        let tied = (1..).zip(&actions).filter(|(_, all)| all.len() > 1);
        let terminal: Vec<usize> = (1..=mdp.states()).filter(|state| mdp.is_terminal(state - 1)).collect();
        let objective = if discount.is_some() { values } else { &gains };
        let pays = mdp.choices.all().any(|choice| choice.reward() != 0.0);
        Self {
            from_start: mdp.start().map(|start| start.expect(objective)),
            ties: tied
                .map(|(state, all)| (state, all.iter().map(|&action| case.name_of("action", action)).collect()))
                .collect(),
            gain_is_vacuous: discount.is_none()
                && pays
                && !terminal.is_empty()
                && gains.iter().all(|gain| gain.abs() <= 2.0 * error),
            terminal,
            actions,
            points: thinned((1..).zip(values).map(|(state, &value)| [f64::from(state), value]).collect()),
        }
    }

    /// How a learner with these rows and mean values compares.
    pub fn agreement(&self, optimal: &[f64], rows: &[Row], values: &[f64]) -> Agreement {
        let runs = policies(rows);
        let departure = |(state, best): (usize, &Vec<u64>)| {
            let wrong = runs.iter().filter(|policy| !best.is_empty() && !best.contains(&policy[state])).count();
            (wrong > 0).then(|| [state as f64 + 1.0, 100.0 * wrong as f64 / runs.len() as f64])
        };
        Agreement {
            scores: Sample::of(rows, Metric::SCORE.0, Index::default())
                .map(|sample| sample.means())
                .unwrap_or_default(),
            values: thinned(optimal.iter().zip(values).map(|(&best, &own)| [best, own]).collect()),
            departures: thinned(self.actions.iter().enumerate().filter_map(departure).collect()),
        }
    }
}
