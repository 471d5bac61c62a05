//! Whether one quantity changed by more than noise.

use super::{Difference, Status};
use crate::analysis::noise::Noise;
use crate::analysis::statistics::mean;
use crate::registry::experiment::Description;

/// By run, and then by replication or iteration.
pub type Values = Vec<Vec<f64>>;

/// Estimates one source of noise from the values of a side: 0 for the old, 1 for the new.
type Source<'a> = &'a dyn Fn(&[Vec<f64>], usize) -> Option<Noise>;

/// One quantity, old and new.
pub struct Pair<'a> {
    pub values: [&'a Values; 2],
    pub descriptions: [&'a Description; 2],
    /// Whether the training seed affects it.
    pub learns: bool,
    /// Whether the test flights affect it.
    pub scored: bool,
    /// For a score on validation flights: the scores on test flights, which show how noisy flights are.
    pub validated_by: Option<[&'a Values; 2]>,
}

/// A difference, and its test if it has one. The test waits until all of them are counted.
pub struct Comparison {
    pub difference: Difference,
    pub test: Option<Test>,
}

/// The noise in a difference.
pub struct Test {
    noise: Noise,
    /// The smallest p-value that so few runs can support.
    floor: f64,
}

fn same(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

/// New less old, on the runs and replications that both have.
fn differences([old, new]: [&Values; 2]) -> Values {
    let subtract = |(&a, &b): (&f64, &f64)| if same(a, b) { 0.0 } else { b - a };
    old.iter().zip(new).map(|(old, new)| old.iter().zip(new).map(subtract).collect()).collect()
}

fn grand_mean(values: &Values) -> f64 {
    mean(&values.iter().map(|run| mean(run)).collect::<Vec<_>>())
}

impl Pair<'_> {
    /// Fills in `difference`, which so far only names the quantity.
    pub fn compare(&self, mut difference: Difference, tolerance: f64) -> Comparison {
        let [old, new] = self.values.map(grand_mean);
        let [before, after] = self.descriptions;
        let random = self.learns || self.scored || self.validated_by.is_some();
        let validation = |side: &Description| side.evaluation.map(|evaluation| evaluation.validation_flights);
        let paired = random
            && before.seed == after.seed
            && (self.validated_by.is_none() || validation(before) == validation(after));
        let steps = differences(self.values);
        let change = if paired { grand_mean(&steps) } else { new - old };
        (difference.old, difference.new, difference.change) = (Some(old), Some(new), Some(change));
        (difference.relative, difference.paired) = (Some(change / old.abs()).filter(|share| share.is_finite()), paired);

        let unchanged = steps.iter().flatten().all(|&step| step == 0.0);
        let [had, has] = self.values.map(|values| values.iter().map(Vec::len).sum::<usize>());
        let mut test = None;
        difference.status = if unchanged && had != has {
            (difference.change, difference.relative) = (None, None);
            difference.note = Some(format!("{had} → {has} values; those that both have are identical"));
            if has > had { Status::Added } else { Status::Removed }
        } else if unchanged || (!random && change.abs() <= tolerance * old.abs().max(1.0) && change.is_finite()) {
            Status::Identical
        } else if !random || (!change.is_finite() && old.is_finite() != new.is_finite()) {
            Status::Significant
        } else {
            test = self.test(paired).filter(|test| change.is_finite() && test.noise.error().is_finite());
            if test.is_none() {
                let few = if self.learns && steps.len() < 2 {
                    "run; raise `runs`"
                } else {
                    "replication; raise `replications`"
                };
                difference.note = Some(if change.is_finite() {
                    format!("noise cannot be judged from one {few}")
                } else {
                    "not finite".into()
                });
            }
            Status::NoiseUnknown
        };
        Comparison { difference, test }
    }

    fn test(&self, paired: bool) -> Option<Test> {
        let estimate = |values: [&Values; 2], part: Source| {
            if paired { part(&differences(values), 1) } else { Some(part(values[0], 0)?.and(part(values[1], 1)?)) }
        };
        let mut noise = Noise::default();
        if self.learns {
            noise = estimate(self.values, &|values, _| Noise::of_runs(values))?;
        }
        if self.scored {
            noise = noise.and(estimate(self.values, &|values, _| Noise::of_flights(values))?);
        }
        if let Some(scores) = self.validated_by {
            let rescaled = |values: &[Vec<f64>], side: usize| {
                let evaluation = self.descriptions[side].evaluation?;
                let tested = values[0].len() * evaluation.flights.get();
                Some(Noise::of_flights(values)?.times(tested as f64 / evaluation.validation_flights.get() as f64))
            };
            noise = noise.and(estimate(scores, &rescaled)?);
        }
        // Learners often end in one of a few clusters, and a t-test then trusts a few runs too much.
        // No test of signs or of permutations could go below these floors.
        let [old, new] = self.values.map(Vec::len);
        let floor = match (self.learns && !self.scored && self.validated_by.is_none(), paired) {
            (true, true) if noise.error() == 0.0 => libm::exp2(1.0 - old.min(new) as f64),
            (true, false) => (1..=old).fold(2.0, |p, n| p * n as f64 / (new + n) as f64),
            _ => 0.0,
        };
        Some(Test { noise, floor })
    }
}

impl Comparison {
    /// Makes the test, at this corrected level.
    pub fn conclude(self, level: f64) -> Difference {
        let Self { mut difference, test: Some(test) } = self else { return self.difference };
        let (change, half) = (difference.change.unwrap_or(0.0), test.noise.half_width(level));
        if change.abs() > half && test.floor > level {
            difference.note = Some("too few runs to judge the noise; raise `runs`".into());
        } else {
            difference.interval = Some([change - half, change + half]);
            difference.status = if change.abs() > half { Status::Significant } else { Status::WithinNoise };
        }
        difference
    }
}
