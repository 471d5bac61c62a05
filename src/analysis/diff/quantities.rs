//! Lines up the results of two sides, one quantity at a time.

use super::significance::{Comparison, Pair, Values};
use super::{Difference, Status};
use crate::algorithms::metric::{Index, Metric};
use crate::analysis::shapes::commonest;
use crate::analysis::statistics::mean;
use crate::registry::experiment::CaseDescription;
use crate::results::{Results, Row};
use indexmap::IndexMap;
use std::collections::HashMap;

/// By metric, state, action and class: the values by run, and then by replication or iteration.
type Quantities = IndexMap<(Metric, Index), Values>;

fn quantities(rows: &[Row]) -> Quantities {
    let mut by_run = IndexMap::<(Metric, Index), (u32, Values)>::new();
    for row in rows {
        let (run, values) =
            by_run.entry((row.metric, Index { replication: 0, iteration: 0, ..row.index })).or_default();
        if values.is_empty() || *run != row.run {
            *run = row.run;
            values.push(Vec::new());
        }
        values.last_mut().into_iter().for_each(|values| values.push(row.value));
    }
    by_run.into_iter().map(|(key, (_, values))| (key, values)).collect()
}

/// The old rows, numbered as the new case lists its states, actions and classes, if it only reorders them.
fn renumbered(rows: &[Row], old: &CaseDescription, new: &CaseDescription) -> Vec<Row> {
    let numbers = Index::NAMES.map(|index| {
        let now: HashMap<&str, u64> = new.names(index).zip(1..).collect();
        old.names(index)
            .map(|name| now.get(name).copied())
            .collect::<Option<Vec<u64>>>()
            .filter(|all| all.len() == now.len())
            .unwrap_or_default()
    });
    let moved =
        |index: usize, number: u64| numbers[index].get((number as usize).wrapping_sub(1)).copied().unwrap_or(number);
    let renumber = |row: &Row| Row {
        index: Index::from_array(std::array::from_fn(|index| moved(index, row.index.to_array()[index]))),
        value: if row.metric == Metric::POLICY && row.value >= 1.0 {
            moved(1, row.value as u64) as f64
        } else {
            row.value
        },
        ..*row
    };
    rows.iter().map(renumber).collect()
}

/// Every quantity of one experiment, which either side may lack.
pub fn compare(experiment: &str, old: Option<&Results>, new: Option<&Results>, tolerance: f64) -> Vec<Comparison> {
    let sides = || new.into_iter().chain(old);
    let [old_cases, new_cases] = [old, new].map(|side| {
        let cases = side.into_iter().flat_map(|side| &side.description.cases);
        cases.map(|case| (case.name.as_str(), case)).collect::<HashMap<_, _>>()
    });
    let series: indexmap::IndexSet<_> = sides().flat_map(|side| side.series.keys()).collect();
    let mut all = Vec::new();
    for (case, method) in series {
        let rows = [old, new].map(|side| side.map_or(&[][..], |side| side.rows(case, method)));
        let (earlier, later) = (old_cases.get(case.as_str()), new_cases.get(case.as_str()));
        let described = later.or(earlier);
        let before = match earlier.zip(later) {
            Some((earlier, later)) => quantities(&renumbered(rows[0], earlier, later)),
            None => quantities(rows[0]),
        };
        let after = quantities(rows[1]);
        let name =
            |index: &str, number: u64| described.map_or_else(|| number.to_string(), |case| case.name_of(index, number));
        let scored: std::collections::HashSet<Metric> = rows
            .iter()
            .flat_map(|rows| rows.iter())
            .filter(|row| row.index.replication > 0)
            .map(|row| row.metric)
            .collect();
        for key @ &(metric, index) in after.keys().chain(before.keys().filter(|key| !after.contains_key(*key))) {
            let indices = Index::NAMES.into_iter().zip(index.to_array()).filter(|(_, number)| *number > 0);
            let mut difference = Difference {
                experiment: experiment.to_owned(),
                case: case.clone(),
                method: method.clone(),
                metric: metric.0,
                index: indices
                    .map(|(index, number)| format!("{index} {}", name(index, number)))
                    .collect::<Vec<_>>()
                    .join(", "),
                status: if after.contains_key(key) { Status::Added } else { Status::Removed },
                old: before.get(key).map(|values| mean(&values.concat())),
                new: after.get(key).map(|values| mean(&values.concat())),
                change: None,
                relative: None,
                interval: None,
                paired: false,
                note: None,
            };
            let (Some(a), Some(b), Some(old), Some(new)) = (before.get(key), after.get(key), old, new) else {
                all.push(Comparison { difference, test: None });
                continue;
            };
            let learns = described.and_then(|case| case.method(method)).is_some_and(|method| method.learns);
            let revenue = (Metric::REVENUE, Index::default());
            let pair = Pair {
                values: [a, b],
                descriptions: [&old.description, &new.description],
                learns,
                scored: scored.contains(&metric),
                validated_by: before
                    .get(&revenue)
                    .zip(after.get(&revenue))
                    .filter(|_| metric == Metric::VALIDATION_REVENUE)
                    .map(Into::into),
            };
            // Actions are labels, and have no mean: what is compared is how often the usual one is taken.
            let usual =
                commonest(a.iter().map(|run| run[0] as u64)).filter(|_| learns && metric == Metric::POLICY && a != b);
            all.push(if let Some((usual, _)) = usual {
                difference.note = Some(format!("share of runs with action {}", name("action", usual)));
                let [a, b] =
                    [a, b].map(|side| side.iter().map(|run| vec![f64::from(run[0] as u64 == usual)]).collect());
                Pair { values: [&a, &b], ..pair }.compare(difference, tolerance)
            } else {
                pair.compare(difference, tolerance)
            });
        }
    }
    all
}
