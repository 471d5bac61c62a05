//! The paper's statements, each as checks that are made on every case.

use super::printed::six_decimals;
use crate::analysis::sample::{self, Query};
use crate::results::Store;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

/// One item of `claims.yaml`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    id: String,
    statement: String,
    note: Option<String>,
    checks: Vec<Check>,
}

/// A comparison of a statistic with a number, or with the same statistic of another result.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Check {
    label: String,
    experiments: Vec<String>,
    statistic: Statistic,
    of: Query,
    is: Relation,
    limit: Option<f64>,
    /// The upper limit, for `between`.
    and: Option<f64>,
    /// Its method and metric default to those of `of`.
    against: Option<Query>,
    against_statistic: Option<Statistic>,
    /// A factor on `against`.
    times: Option<f64>,
}

/// A number that stands for all the runs.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Statistic {
    Min,
    Median,
    Max,
    /// The percentage of runs in which the value is 0.
    PercentZero,
    /// The run that is best on validation flights.
    Chosen,
    /// The lower end of that run's 95% interval.
    ChosenLow,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Relation {
    Above,
    AtLeast,
    AtMost,
    Between,
}

/// What we say of a claim.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    /// Every check passes on every case.
    Holds,
    Partly,
    /// No check passes on any case.
    Fails,
}

/// A claim with its verdict.
#[derive(Debug, Serialize)]
pub struct JudgedClaim {
    pub id: String,
    statement: String,
    pub verdict: Standing,
    note: Option<String>,
    evidence: Vec<JudgedCheck>,
}

#[derive(Debug, Serialize)]
struct JudgedCheck {
    label: String,
    is: Relation,
    and: Option<f64>,
    passed: usize,
    cases: Vec<JudgedCase>,
}

#[derive(Debug, Serialize)]
struct JudgedCase {
    experiment: String,
    case: String,
    value: f64,
    limit: f64,
    passed: bool,
}

impl Statistic {
    fn of(self, query: &Query, store: &Store) -> Result<f64> {
        let summary = query.sample(store)?.summary();
        Ok(match self {
            Self::Min => summary.min,
            Self::Median => summary.median,
            Self::Max => summary.max,
            Self::PercentZero => 100.0 * summary.share_zero,
            Self::Chosen => summary.chosen.mean,
            Self::ChosenLow => summary.chosen.low,
        })
    }
}

impl Check {
    fn on_case(&self, experiment: &str, case: &str, store: &Store) -> Result<JudgedCase> {
        let own = Query { experiment: experiment.into(), case: case.into(), ..self.of.clone() };
        let value = self.statistic.of(&own, store)?;
        let limit = match (self.limit, &self.against) {
            (Some(limit), None) => limit,
            (None, Some(against)) => {
                let other = own.of_other(store, if against.method.is_empty() { &own.method } else { &against.method });
                let other = Query { metric: against.metric.clone().or(other.metric.clone()), ..other };
                self.times.unwrap_or(1.0) * self.against_statistic.unwrap_or(self.statistic).of(&other, store)?
            }
            _ => bail!("give either `limit` or `against`"),
        };
        let passed = match self.is {
            Relation::Above => value > limit,
            Relation::AtLeast => value >= limit,
            Relation::AtMost => value <= limit,
            Relation::Between => (limit..=self.and.context("`between` needs `and`; add it")?).contains(&value),
        };
        let (value, limit) = (six_decimals(value), six_decimals(limit));
        Ok(JudgedCase { experiment: experiment.into(), case: case.into(), value, limit, passed })
    }

    fn judge(&self, store: &Store) -> Result<JudgedCheck> {
        let mut cases = Vec::new();
        for experiment in &self.experiments {
            for case in &sample::experiment(store, experiment)?.description.cases {
                cases.push(self.on_case(experiment, &case.name, store)?);
            }
        }
        let passed = cases.iter().filter(|case| case.passed).count();
        Ok(JudgedCheck { label: self.label.clone(), is: self.is, and: self.and, passed, cases })
    }
}

impl Claim {
    /// Makes every check.
    pub fn judge(&self, store: &Store) -> Result<JudgedClaim> {
        let failed = || format!("paper/claims.yaml: cannot judge `{}`", self.id);
        let evidence =
            self.checks.iter().map(|check| check.judge(store)).collect::<Result<Vec<_>>>().with_context(failed)?;
        if evidence.is_empty() || evidence.iter().any(|check| check.cases.is_empty()) {
            bail!("{}: nothing would be checked; give it a check, with an experiment", failed());
        }
        let verdict = if evidence.iter().all(|check| check.passed == check.cases.len()) {
            Standing::Holds
        } else if evidence.iter().any(|check| check.passed > 0) {
            Standing::Partly
        } else {
            Standing::Fails
        };
        Ok(JudgedClaim {
            id: self.id.clone(),
            statement: self.statement.clone(),
            verdict,
            note: self.note.clone(),
            evidence,
        })
    }
}
