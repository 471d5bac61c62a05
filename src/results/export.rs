//! The tidy table as CSV or JSON, for people without Parquet tools.

use super::rows::Results;
use crate::algorithms::metric::Index;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// A spreadsheet would run text that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A name, with a leading apostrophe if it could be taken for a formula.
pub fn inert(name: &str) -> String {
    let is_formula = name.trim_start_matches(' ').starts_with(FORMULA_STARTS);
    if is_formula { format!("'{name}") } else { name.to_owned() }
}

/// Writes any rows as CSV.
pub fn records(rows: impl IntoIterator<Item = Vec<String>>, out: impl Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in rows {
        writer.write_record(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
    }
    writer.flush()
}

/// Writes the table as CSV.
pub fn csv(results: &Results, out: impl Write) -> io::Result<()> {
    let header =
        ["case", "method", "metric", "run", "value"].into_iter().chain(Index::NAMES).map(str::to_owned).collect();
    let rows = results.all().map(|(case, method, row)| {
        let index = row.index.to_array().map(|number| if number == 0 { String::new() } else { number.to_string() });
        let fields = [inert(case), inert(method), inert(row.metric.0), row.run.to_string(), format!("{:?}", row.value)];
        fields.into_iter().chain(index).collect()
    });
    records(std::iter::once(header).chain(rows), out)
}

/// Writes a JSON array with one object a row. JSON has no infinity or NaN, so those become text.
pub fn json(results: &Results, mut out: impl Write) -> io::Result<()> {
    write!(out, "[")?;
    for (position, (case, method, row)) in results.all().enumerate() {
        let value = if row.value.is_finite() { json!(row.value) } else { json!(row.value.to_string()) };
        let fields = [
            ("case", json!(case)),
            ("method", json!(method)),
            ("metric", json!(row.metric.0)),
            ("run", json!(row.run)),
            ("value", value),
        ];
        let index =
            Index::NAMES.into_iter().zip(row.index.to_array().map(|number| json!((number > 0).then_some(number))));
        let object: Map<String, Value> =
            fields.into_iter().chain(index).map(|(key, value)| (key.to_owned(), value)).collect();
        write!(out, "{}\n{}", if position == 0 { "" } else { "," }, Value::Object(object))?;
    }
    writeln!(out, "\n]")?;
    out.flush()
}
