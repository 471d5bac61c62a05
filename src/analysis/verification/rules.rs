//! One rule for each kind of number, as `docs/verification.md` states them.

use super::printed::{Figure, six_decimals};
use crate::analysis::noise::Noise;
use crate::analysis::sample::{self, Query, Sample};
use crate::analysis::shapes::{commonest, policies};
use crate::analysis::statistics::{LEVEL, mean, quantile, share, sorted};
use crate::results::Store;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

/// A central range wider than this share of the printed value makes a match weak evidence.
const WIDE: f64 = 0.1;
/// Bars in the picture of where a value lies among our seeds.
const BARS: usize = 24;

/// The kinds of printed number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// An optimal value or policy, or a booking limit.
    Exact,
    /// The simulated score of a fixed policy.
    Score,
    /// A number from one run of a learner.
    OneRun,
    /// The policy from one run of a learner.
    LearntPolicy,
}

/// What we say of a printed number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Match,
    Erratum,
    Atypical,
    Mismatch,
}

/// What a rule finds.
#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    /// For a learner: the median over seeds, or the commonest policy.
    pub ours: Figure,
    pub verdict: Verdict,
    /// Whether a match says little, because our seeds spread so widely.
    pub weak: bool,
    #[serde(flatten)]
    pub evidence: Evidence,
}

/// The figures behind a verdict.
#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub enum Evidence {
    Exact {
        /// Whether it agrees only when ours is truncated rather than rounded.
        truncated: bool,
    },
    Score {
        /// The range in which a printed score matches.
        low: f64,
        high: f64,
        flights: usize,
    },
    OneRun(Place),
    LearntPolicy {
        runs: usize,
        /// The share of seeds that end with the printed policy.
        share: f64,
    },
}

/// Where a printed value lies among our seeds.
#[derive(Debug, Clone, Serialize)]
pub struct Place {
    pub runs: usize,
    pub percentile: f64,
    /// The central 95%.
    pub low: f64,
    pub high: f64,
    pub min: f64,
    pub max: f64,
    /// What scoring noise adds on each side of that.
    pub allowance: f64,
    /// For a score: our run that is best on validation flights, and how many runs reach the printed figure.
    pub chosen: Option<f64>,
    pub reached: Option<usize>,
    /// Runs for each one that reaches it.
    pub tries: Option<f64>,
    /// A histogram of the seeds, a digit a bar, and the printed value's position along it from 0 to 1.
    pub bars: String,
    pub position: f64,
}

/// Applies one rule.
pub struct Judge<'a> {
    pub store: &'a Store,
    pub rule: Rule,
    /// For a score: the flights behind the printed figure.
    pub printed_flights: Option<u64>,
    /// How many scores are tested in all.
    pub scores: usize,
}

fn agrees(matches: bool) -> Verdict {
    if matches { Verdict::Match } else { Verdict::Mismatch }
}

impl Judge<'_> {
    /// Holds `printed` against the result that `query` names.
    pub fn find(&self, printed: &Figure, query: &Query) -> Result<Finding> {
        let (value, decimals) = match (printed, self.rule) {
            (Figure::Policy(policy), Rule::Exact | Rule::LearntPolicy) => return self.policy(policy, query),
            (Figure::Number { value, decimals }, rule) if rule != Rule::LearntPolicy => (*value, *decimals),
            _ => bail!("its rule is for another kind of figure; a policy is written like `2 1`"),
        };
        let (sample, unit) = (query.sample(self.store)?, 1.0 / 10u64.pow(decimals as u32) as f64);
        match self.rule {
            Rule::Score => self.score(value, unit, &sample, query),
            Rule::OneRun => Ok(one_run(value, unit, &sample, self.allowance(&sample, query)?)),
            Rule::Exact | Rule::LearntPolicy => Ok(exact(value, unit, sample.mean())),
        }
    }

    fn policy(&self, printed: &[u64], query: &Query) -> Result<Finding> {
        let runs = policies(query.rows(self.store)?);
        let share = runs.iter().filter(|policy| *policy == printed).count() as f64 / runs.len() as f64;
        let ours = Figure::Policy(commonest(&runs).context("the method gives no policy")?.0.clone());
        if self.rule == Rule::Exact {
            return Ok(Finding {
                ours,
                verdict: agrees(share == 1.0),
                weak: false,
                evidence: Evidence::Exact { truncated: false },
            });
        }
        let verdict = if share > 0.0 && share < LEVEL { Verdict::Atypical } else { agrees(share > 0.0) };
        let evidence = Evidence::LearntPolicy { runs: runs.len(), share: six_decimals(share) };
        Ok(Finding { ours, verdict, weak: verdict == Verdict::Match && share < 0.5, evidence })
    }

    fn score(&self, printed: f64, unit: f64, sample: &Sample, query: &Query) -> Result<Finding> {
        let evaluation = sample::experiment(self.store, &query.experiment)?.description.evaluation;
        let flights = evaluation.context("a score comes from flights")?.flights.get() * sample.values[0].len();
        let theirs = self.printed_flights.filter(|&flights| flights > 0).context("a score needs `flights`; add it")?;
        let own = sample
            .scoring_noise(0)
            .context("a score needs two replications or more; raise `evaluation.replications`")?;
        // Both errors are estimated from our replications, so they share their degrees of freedom.
        let reach =
            own.times(1.0 + flights as f64 / theirs as f64).half_width(LEVEL / self.scores.max(1) as f64) + unit / 2.0;
        let ours = sample.mean();
        let evidence = Evidence::Score { low: six_decimals(ours - reach), high: six_decimals(ours + reach), flights };
        Ok(Finding {
            ours: Figure::ours(ours),
            verdict: agrees((printed - ours).abs() <= reach),
            weak: false,
            evidence,
        })
    }

    /// How far two scores of one policy, on different flights, may lie apart. `None` if nothing is scored.
    fn allowance(&self, sample: &Sample, query: &Query) -> Result<Option<f64>> {
        let typical = |sample: &Sample| {
            let halves = (0..sample.values.len()).filter_map(|run| Noise::of_mean(&sample.values[run]));
            Some(sorted(halves.map(|noise| noise.half_width(LEVEL)).collect()))
                .filter(|all| !all.is_empty())
                .map(|all| quantile(&all, 0.5))
        };
        let Some(ours) = typical(sample) else { return Ok(None) };
        let Some(baseline) = &query.over else { return Ok(Some(ours * std::f64::consts::SQRT_2)) };
        // The paper does not say that its two scores shared their flights, so each has its own error.
        let (own, base) = (query.of_other(self.store, &query.method), query.of_other(self.store, baseline));
        let (own, base) = (own.sample(self.store)?, base.sample(self.store)?);
        let [a, b] = [&own, &base].map(|sample| 100.0 * typical(sample).unwrap_or(0.0) / base.mean());
        Ok(Some((ours * ours + a * a + b * b).sqrt()))
    }
}

fn exact(printed: f64, unit: f64, ours: f64) -> Finding {
    // Snapped first, so that a solver's 49.359999999 is not truncated to 49.35.
    let (units, wanted) = (six_decimals(ours / unit), (printed / unit).round());
    let (rounded, truncated) = (units.round() == wanted, units.trunc() == wanted);
    let evidence = Evidence::Exact { truncated: truncated && !rounded };
    Finding { ours: Figure::ours(ours), verdict: agrees(rounded || truncated), weak: false, evidence }
}

fn one_run(printed: f64, unit: f64, sample: &Sample, allowance: Option<f64>) -> Finding {
    let ranked = sample.ranked();
    let [min, low, median, high, max] = [0.0, LEVEL / 2.0, 0.5, 1.0 - LEVEL / 2.0, 1.0].map(|p| quantile(&ranked, p));
    let within = |from: f64, to: f64| (from - unit / 2.0..=to + unit / 2.0).contains(&printed);
    let extra = allowance.unwrap_or(0.0);
    let verdict = if !within(low, high) && within(min - extra, max + extra) {
        Verdict::Atypical
    } else {
        agrees(within(low, high))
    };
    let reached = allowance.map(|_| ranked.iter().filter(|&&value| value >= printed).count());

    let (from, span) = (min.min(printed), (max.max(printed) - min.min(printed)).max(unit));
    let mut counts = [0usize; BARS];
    for value in &ranked {
        counts[(((value - from) / span * BARS as f64) as usize).min(BARS - 1)] += 1;
    }
    let tallest = counts.into_iter().max().unwrap_or(1);
    let place = Place {
        runs: ranked.len(),
        percentile: six_decimals(
            50.0 * (share(&ranked, |value| value < printed) + share(&ranked, |value| value <= printed)),
        ),
        low: six_decimals(low),
        high: six_decimals(high),
        min: six_decimals(min),
        max: six_decimals(max),
        allowance: six_decimals(extra),
        chosen: allowance.map(|_| six_decimals(mean(&sample.values[sample.chosen]))),
        reached,
        tries: reached.filter(|&reached| reached > 0).map(|reached| six_decimals(ranked.len() as f64 / reached as f64)),
        bars: counts.iter().map(|count| char::from(b'0' + (9 * count).div_ceil(tallest) as u8)).collect(),
        position: six_decimals((printed - from) / span),
    };
    let weak = verdict == Verdict::Match && high - low > WIDE * printed.abs();
    Finding { ours: Figure::ours(median), verdict, weak, evidence: Evidence::OneRun(place) }
}
