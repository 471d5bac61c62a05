//! Any experiment's results, in the user's own names, beside the optimum or the bound.

use super::diff::{Contrast, contrasts};
use super::sample::{Sample, Summary};
use super::shapes::{Curves, commonest, curves, policies};
use crate::algorithms::metric::{Index, Metric};
use crate::registry::experiment::{CaseDescription, Kind, MethodDescription};
use crate::results::{Results, Row};
use indexmap::IndexMap;
use serde::Serialize;

/// One experiment.
#[derive(Debug, Serialize)]
pub struct Overview {
    pub name: String,
    pub title: Option<String>,
    pub kind: Kind,
    pub seed: u64,
    /// Replications, and the flights in each.
    pub test_flights: Option<(usize, usize)>,
    pub cases: Vec<CaseOverview>,
}

/// One case.
#[derive(Debug, Serialize)]
pub struct CaseOverview {
    pub name: String,
    /// Names of the states or classes.
    pub labels: Vec<String>,
    pub fares: Vec<f64>,
    pub discount: Option<f64>,
    /// Whether the forecast has a spread that the simulation does not use.
    pub has_demand_sd: bool,
    /// The optimum of an MDP, or the bound of a flight, if it could be computed.
    pub reference: Option<MethodOverview>,
    pub methods: Vec<MethodOverview>,
    pub sweeps: Vec<Sweep>,
    /// Between its reported learners.
    pub comparisons: Vec<Contrast>,
}

impl CaseOverview {
    /// The methods to report: of a ranked sweep, only its winner.
    pub fn reported(&self) -> impl Iterator<Item = &MethodOverview> {
        self.methods.iter().filter(|method| !self.sweeps.iter().any(|sweep| sweep.beaten.contains(&method.name)))
    }
}

/// What one method gave. Lists are by state or by class, and empty where they do not apply.
#[derive(Debug, Serialize)]
pub struct MethodOverview {
    pub name: String,
    pub algorithm: String,
    pub learns: bool,
    /// The commonest action, and the share of runs that take it.
    pub policy: Vec<(String, f64)>,
    pub values: Vec<f64>,
    /// One gain, or one for each state where they differ.
    pub gains: Vec<f64>,
    pub error_bound: Option<f64>,
    /// Whether rounding kept the error bound above the tolerance.
    pub limited_by_rounding: bool,
    pub loss: Option<Summary>,
    pub limits: Vec<f64>,
    pub protections: Vec<f64>,
    pub upper_bound: Option<f64>,
    pub revenue: Option<Summary>,
    pub share_of_bound: Option<f64>,
    pub validation: Option<f64>,
    pub load_factor: Option<f64>,
    pub bumped: Option<f64>,
    /// How many runs reached NaN or infinity.
    pub diverged: usize,
    #[serde(skip)]
    pub curves: Curves,
}

/// The settings of one swept method.
#[derive(Debug, Serialize)]
pub struct Sweep {
    pub name: String,
    /// Each setting and its mean revenue on validation flights, or its mean loss on an MDP; the best
    /// first. Empty where there is nothing to rank on.
    pub ranking: Vec<(String, f64)>,
    /// The settings that did not win.
    #[serde(skip)]
    pub beaten: Vec<String>,
}

/// The mean over runs of a metric with at most one index, in the order of that index.
fn means(rows: &[Row], metric: Metric) -> Vec<f64> {
    let mut sums = IndexMap::<Index, (f64, f64)>::new();
    for row in rows.iter().filter(|row| row.metric == metric) {
        let (sum, count) = sums.entry(Index { replication: 0, ..row.index }).or_default();
        (*sum, *count) = (*sum + row.value, *count + 1.0);
    }
    sums.values().map(|(sum, count)| sum / count).collect()
}

fn method_overview(
    case: &CaseDescription,
    method: &MethodDescription,
    rows: &[Row],
    bound: Option<f64>,
) -> MethodOverview {
    let summary = |metric: Metric| Sample::of(rows, metric.0, Index::default()).map(|sample| sample.summary());
    let one = |metric| means(rows, metric).first().copied();
    let runs = policies(rows);
    let actions =
        (0..runs.first().map_or(0, Vec::len)).filter_map(|state| commonest(runs.iter().map(|policy| policy[state])));
    MethodOverview {
        name: method.name.clone(),
        algorithm: method.algorithm.clone(),
        learns: method.learns,
        policy: actions.map(|(action, share)| (case.name_of("action", action), share)).collect(),
        values: means(rows, Metric::VALUE),
        gains: means(rows, Metric::GAIN),
        error_bound: one(Metric::ERROR_BOUND),
        limited_by_rounding: one(Metric::ERROR_BOUND) > method.parameters["tolerance"].as_f64(),
        loss: summary(Metric::LOSS),
        limits: means(rows, Metric::BOOKING_LIMIT),
        protections: means(rows, Metric::PROTECTION),
        upper_bound: one(Metric::UPPER_BOUND),
        revenue: summary(Metric::REVENUE),
        share_of_bound: one(Metric::REVENUE)
            .zip(bound.filter(|&bound| bound > 0.0))
            .map(|(revenue, bound)| revenue / bound),
        validation: one(Metric::VALIDATION_REVENUE),
        load_factor: one(Metric::LOAD_FACTOR),
        bumped: one(Metric::BUMPED),
        diverged: rows.iter().filter(|row| row.metric == Metric::DIVERGED_AT).count(),
        curves: curves(rows),
    }
}

fn sweeps(case: &CaseDescription, methods: &[MethodOverview]) -> Vec<Sweep> {
    let mut settings = IndexMap::<&String, Vec<&MethodOverview>>::new();
    for (description, method) in case.methods.iter().zip(methods) {
        if let Some(sweep) = &description.sweep {
            settings.entry(sweep).or_default().push(method);
        }
    }
    let rank = |(name, mut methods): (&String, Vec<&MethodOverview>)| {
        let loss = |method: &MethodOverview| method.loss.as_ref().map(|loss| loss.mean);
        let cost = |method: &MethodOverview| loss(method).or(method.validation.map(|revenue| -revenue)).unwrap_or(0.0);
        methods.sort_by(|a, b| cost(a).total_cmp(&cost(b)).then(a.diverged.cmp(&b.diverged)));
        let ranking: Vec<_> =
            methods.iter().filter_map(|m| Some((m.name.clone(), loss(m).or(m.validation)?))).collect();
        // If even the first setting diverged, there is no winner to leave the others out for.
        let has_winner = methods.first().is_some_and(|method| method.diverged == 0);
        let beaten = ranking.iter().skip(1).filter(|_| has_winner).map(|(name, _)| name.clone()).collect();
        Sweep { name: name.clone(), ranking, beaten }
    };
    settings.into_iter().map(rank).collect()
}

/// The overview of `results`. `references` has the same cases, each with its optimum or bound.
pub fn overview(name: &str, results: &Results, references: Option<&Results>) -> Overview {
    let description = &results.description;
    let case_overview = |(position, case): (usize, &CaseDescription)| {
        let reference = references.and_then(|references| {
            let method = references.description.cases.get(position)?.methods.first()?;
            Some(method_overview(case, method, references.rows(&case.name, &method.name), None))
        });
        let bound = reference.as_ref().and_then(|reference| reference.upper_bound);
        let methods = case
            .methods
            .iter()
            .map(|method| method_overview(case, method, results.rows(&case.name, &method.name), bound));
        let methods: Vec<_> = methods.collect();
        let fares: Vec<f64> =
            case.problem["fares"].as_array().into_iter().flatten().filter_map(serde_json::Value::as_f64).collect();
        let (index, count) = match description.kind {
            Kind::Mdp => ("state", methods.iter().map(|method| method.policy.len()).max().unwrap_or(0)),
            Kind::Airline => ("class", fares.len()),
        };
        let mut overview = CaseOverview {
            name: case.name.clone(),
            labels: (1..=count as u64).map(|number| case.name_of(index, number)).collect(),
            fares,
            discount: case.problem["discount"].as_f64(),
            has_demand_sd: !case.problem["demand_sd"].is_null(),
            reference,
            sweeps: sweeps(case, &methods),
            methods,
            comparisons: Vec::new(),
        };
        let learners: Vec<&str> =
            overview.reported().filter(|method| method.learns).map(|method| &*method.name).collect();
        overview.comparisons = contrasts(name, results, case, &learners);
        overview
    };
    Overview {
        name: name.to_owned(),
        title: description.title.clone(),
        kind: description.kind,
        seed: description.seed,
        test_flights: description
            .evaluation
            .map(|evaluation| (evaluation.replications.get(), evaluation.flights.get())),
        cases: description.cases.iter().enumerate().map(case_overview).collect(),
    }
}
