//! The statistics against published values, and the two judges against their stated rates.

use super::diff::{Diff, Side, Status};
use super::sample::Query;
use super::statistics::{critical_t, quantile};
use super::verification::printed::Figure;
use super::verification::rules::{Judge, Rule, Verdict};
use crate::algorithms::metric::Metric;
use crate::problems::tests::assert_near;
use crate::registry::folder::Folder;
use crate::registry::resolve;
use crate::results::Store;
use crate::run::cache::Cache;
use crate::run::execute::execute;
use crate::run::plan::plan;

/// The results of a built-in experiment on its first case, with these overrides.
fn results(experiment: &str, flags: &[&str]) -> Store {
    let flags: Vec<_> = ["only_cases=[case-1]"].iter().chain(flags).map(|flag| flag.parse().unwrap()).collect();
    let experiments =
        resolve::load(&Folder::BuiltIn, &[format!("experiments/{experiment}.yaml").into()], &flags).unwrap();
    let folder = tempfile::tempdir().unwrap();
    execute(&plan(&experiments), &Cache::new(folder.path(), false), None, &indicatif::ProgressBar::hidden())
        .unwrap()
        .store
}

fn query(experiment: &str, method: &str) -> Query {
    Query { experiment: experiment.into(), case: "case-1".into(), method: method.into(), ..Query::default() }
}

fn share(verdicts: &[Verdict], wanted: Verdict) -> f64 {
    verdicts.iter().filter(|&&verdict| verdict == wanted).count() as f64 / verdicts.len() as f64
}

#[test]
fn quantiles_and_critical_values_are_the_tabulated_ones() {
    assert_eq!([0.0, 0.25, 0.5, 1.0].map(|p| quantile(&[1.0, 2.0, 4.0, 8.0], p)), [1.0, 1.75, 3.0, 8.0]);
    for (probability, freedom, t) in [(0.05, 1.0, 12.706), (0.05, 7.0, 2.365), (0.001, 30.0, 3.646), (0.05, 1e5, 1.960)]
    {
        assert_near(critical_t(probability, freedom), t, 1e-3);
    }
}

#[test]
fn our_own_runs_from_other_seeds_are_atypical_about_one_time_in_twenty() {
    let (ours, others) = (results("small-mdps", &[]), results("small-mdps", &["seed=77"]));
    let judge = Judge { store: &ours, rule: Rule::OneRun, printed_flights: None, scores: 1 };
    let mut verdicts = Vec::new();
    for (metric, state, action) in
        [("value", 1, None), ("value", 2, None), ("actor", 1, Some(1)), ("actor", 2, Some(2))]
    {
        let query = Query { metric: Some(metric.into()), state: Some(state), action, ..query("small-mdps", "bounded") };
        verdicts.extend(
            query
                .sample(&others)
                .unwrap()
                .ranked()
                .iter()
                .map(|&value| judge.find(&Figure::ours(value), &query).unwrap().verdict),
        );
    }
    assert_near(1.0 - share(&verdicts, Verdict::Match), 0.055, 0.03);
    assert!(share(&verdicts, Verdict::Mismatch) < 0.02);
}

#[test]
fn revenues_of_runs_from_other_seeds_raise_false_alarms_at_about_the_stated_rate() {
    let all = [1, 2, 3, 4].map(|seed| results("four-fare", &[&format!("seed={seed}")]));
    let mut verdicts = Vec::new();
    for over in [None, Some("emsr-b".to_owned())] {
        let query = Query { over, ..query("four-fare", "learner") };
        for (n, store) in all.iter().enumerate() {
            let judge = Judge { store, rule: Rule::OneRun, printed_flights: None, scores: 1 };
            let printed = query.sample(&all[(n + 1) % 4]).unwrap().ranked();
            verdicts.extend(printed.iter().map(|&value| judge.find(&Figure::ours(value), &query).unwrap().verdict));
        }
    }
    // The central range of 100 seeds, as estimated, leaves out 7% of new ones.
    assert_near(1.0 - share(&verdicts, Verdict::Match), 0.07, 0.04);
    assert!(share(&verdicts, Verdict::Mismatch) < 0.03);
}

#[test]
fn scores_on_other_flights_mismatch_at_the_stated_rate() {
    let cheap =
        |flags: &[&str]| results("four-fare-long", &[&["methods.bid-price.algorithm=accept-all"], flags].concat());
    let ours = cheap(&["evaluation={replications: 800, flights: 10}"]);
    let others = cheap(&["seed=9", "evaluation={replications: 1000, flights: 40}"]);
    let query = query("four-fare-long", "emsr-b");
    let rate = |scores| {
        let judge = Judge { store: &ours, rule: Rule::Score, printed_flights: Some(40), scores };
        let printed = query.sample(&others).unwrap().values.remove(0);
        share(
            &printed.iter().map(|&value| judge.find(&Figure::ours(value), &query).unwrap().verdict).collect::<Vec<_>>(),
            Verdict::Mismatch,
        )
    };
    assert_near(rate(1), 0.05, 0.025);
    assert!(rate(20) < 0.01);
}

fn diff(old: &Store, new: &Store, tolerance: f64) -> Diff {
    let side = |store: &Store| Side { store: store.clone(), verdicts: None };
    Diff::new(&side(old), &side(new), tolerance)
}

#[test]
fn a_changed_seed_alone_is_called_significant_no_more_often_than_the_stated_rate() {
    let flights = ["methods.learner.training_flights=30", "evaluation={flights: 20, validation_flights: 20}"];
    for (experiment, runs, flags) in [("four-fare", 16, &flights[..]), ("small-mdps", 3, &[]), ("small-mdps", 16, &[])]
    {
        let seeded = |seed: u32| {
            results(experiment, &[&[format!("seed={seed}").as_str(), &format!("runs={runs}")], flags].concat())
        };
        let diffs: Vec<Diff> = (0..100).map(|pair| diff(&seeded(2 * pair), &seeded(2 * pair + 1), 0.0)).collect();
        assert!(diffs.iter().all(|diff| diff.comparisons > 10));
        let alarms = diffs.iter().filter(|diff| diff.count(Status::Significant) > 0).count();
        // At a true rate of 5%, ten or more of 100 has a chance under 3%.
        assert!(alarms < 10, "{experiment} with {runs} runs: {alarms} false alarms in 100 diffs");
    }
}

#[test]
fn exact_results_are_compared_exactly_and_nan_equals_only_nan() {
    let base = results("small-mdps", &["runs=1"]);
    let with_value = |value: f64| {
        let mut store = base.clone();
        let mut rows = store.get_mut("small-mdps").unwrap().series.values_mut().flatten();
        rows.find(|row| row.metric == Metric::VALUE).unwrap().value = value;
        store
    };
    let changed = |old, new, tolerance| diff(&with_value(old), &with_value(new), tolerance).count(Status::Significant);
    assert_eq!([changed(1.0, 1.0 + 1e-15, 0.0), changed(1.0, 1.0 + 1e-15, 1e-12), changed(1.0, 1.1, 1e-12)], [1, 0, 1]);
    assert_eq!([changed(f64::NAN, f64::NAN, 0.0), changed(f64::NAN, 1.0, 1e9), changed(1.0, f64::NAN, 1e9)], [0, 1, 1]);
    let shown =
        crate::render::diff::tables(&diff(&with_value(1.0), &with_value(1.0 + 1e-15), 0.0), false).unwrap()[0].text();
    assert!(shown.contains("1.000000000000001") && shown.contains("+1.11e-15"), "{shown}");
}
