//! The diff against its stated rate of false alarms.

use super::results;
use crate::algorithms::metric::Metric;
use crate::analysis::diff::{Diff, Side, Status};
use crate::results::Store;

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
