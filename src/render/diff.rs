//! A diff in words and tables. The wording is in `templates/diff/`.

use super::table::Table;
use super::templates::BUILT_IN;
use crate::analysis::diff::Diff;
use crate::results::changes::brief;
use anyhow::Result;
use minijinja::{Value, context};

fn values(diff: &Diff, all: bool) -> Value {
    let inputs = diff.inputs.iter().map(|input| {
        context! { old => brief(&input.change.old), new => brief(&input.change.new), ..Value::from_serialize(input) }
    });
    // JSON spells infinity and NaN as text; templates need the numbers.
    let results = diff.results.iter().map(|result| {
        context! { old => result.old, new => result.new, change => result.change, ..Value::from_serialize(result) }
    });
    let (inputs, results) = (inputs.collect::<Vec<_>>(), results.collect::<Vec<_>>());
    context! { all, inputs, results, is_empty => diff.is_empty(), ..Value::from_serialize(diff) }
}

/// The tables that have anything in them, each cut short unless `all`.
pub fn tables(diff: &Diff, all: bool) -> Result<Vec<Table>> {
    let tables: Vec<Table> = BUILT_IN.data("diff/tables.yaml", values(diff, all))?;
    Ok(tables.into_iter().map(Table::without_empty_columns).collect())
}

/// The closing sentences.
pub fn conclusion(diff: &Diff) -> Result<String> {
    Ok(BUILT_IN.render("diff/conclusion.txt", values(diff, false))?.trim_end().into())
}
