//! A diff as tables: causes first, then results, then verdicts.

use super::number::{counted, percent, signed, significant};
use super::table::Table;
use crate::analysis::diff::{Diff, Difference, InputChange, Status};
use crate::results::changes::brief;

const HEADINGS: [(Status, &str); 5] = [
    (Status::Significant, "Changed significantly"),
    (Status::NoiseUnknown, "Changed, but noise cannot be judged"),
    (Status::WithinNoise, "Changed within noise"),
    (Status::Added, "Added"),
    (Status::Removed, "Removed"),
];

/// A table of the first `most` rows, which says how many it leaves out.
fn listing(title: &str, columns: &[&str], align: &str, rows: impl Iterator<Item = Vec<String>>, most: usize) -> Table {
    let mut table = Table { align: align.into(), rows: rows.collect(), ..Table::new(title, columns) };
    if table.rows.len() > most {
        table.caption = format!("And {} more; --all lists them.", table.rows.len() - most);
        table.rows.truncate(most);
    }
    table.without_empty_columns()
}

fn input_row(InputChange { experiment, cases, change }: &InputChange) -> Vec<String> {
    let cases = if cases.len() > 3 { counted(cases.len(), "case") } else { cases.join(", ") };
    vec![experiment.clone(), cases, change.key.clone(), brief(&change.old), brief(&change.new)]
}

fn result_row(result: &Difference) -> Vec<String> {
    let index = if result.index.is_empty() { String::new() } else { format!(" ({})", result.index) };
    // Enough digits to tell the two apart.
    let differ = |&digits: &usize| {
        result.old.map(|old| significant(old, digits)) != result.new.map(|new| significant(new, digits))
    };
    let digits = (5..=17).find(differ).unwrap_or(5);
    let [old, new] =
        [result.old, result.new].map(|value| value.map(|value| significant(value, digits)).unwrap_or_default());
    let change = match (result.change, result.relative) {
        (Some(0.0), _) => "same mean".to_owned(),
        (Some(change), Some(relative)) => format!("{} ({}%)", signed(change, 3), signed(100.0 * relative, 2)),
        (change, _) => change.map(|change| signed(change, 3)).unwrap_or_default(),
    };
    let pairing = if result.paired { "paired" } else { "unpaired" };
    let interval = result.interval.map(|[low, high]| format!("{} to {}, {pairing}", signed(low, 3), signed(high, 3)));
    let name = format!("{}/{}/{}", result.experiment, result.case, result.method);
    vec![
        name,
        format!("{}{index}", result.metric),
        old,
        new,
        change,
        interval.unwrap_or_default(),
        result.note.clone().unwrap_or_default(),
    ]
}

/// The tables that have anything in them, each cut short unless `all`.
pub fn tables(diff: &Diff, all: bool) -> Vec<Table> {
    let most = |usual: usize| if all { usize::MAX } else { usual };
    let mut tables = vec![
        listing(
            "Inputs that changed",
            &["Experiment", "Cases", "Key", "Old", "New"],
            "lllll",
            diff.inputs.iter().map(input_row),
            most(30),
        ),
        listing("Code that changed", &["File"], "l", diff.code.iter().map(|file| vec![file.clone()]), most(30)),
    ];
    for (status, title) in HEADINGS {
        let rows = diff.results.iter().filter(|result| result.status == status).map(result_row);
        let columns = ["Experiment/case/method", "Result", "Old", "New", "Change", "Interval", "Note"];
        tables.push(listing(
            title,
            &columns,
            "llrrrll",
            rows,
            most(if status == Status::Significant { 25 } else { 10 }),
        ));
    }
    let flips = diff.verdicts.iter().map(|flip| vec![flip.id.clone(), flip.old.clone(), flip.new.clone()]);
    tables.push(listing("Verdicts that flipped", &["Id", "Old", "New"], "lll", flips, most(30)));
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// The closing sentences.
pub fn conclusion(diff: &Diff) -> String {
    if diff.is_empty() {
        return format!("No differences in {}.", counted(diff.identical, "result"));
    }
    let counts = HEADINGS
        .iter()
        .map(|&(status, title)| (diff.count(status), title.to_lowercase()))
        .filter(|(count, _)| *count > 0);
    let counts: Vec<String> = counts
        .map(|(count, title)| format!("{count} {title}"))
        .chain([format!("{} identical", diff.identical)])
        .collect();
    let method = (diff.comparisons > 0).then(|| {
        let (level, tests) = (percent(1.0 - diff.level, 0), counted(diff.comparisons, "comparison"));
        format!(" The intervals hold together at {level}, over {tests}.")
    });
    format!("Results: {}.{}", counts.join("; "), method.unwrap_or_default())
}
