//! The tidy table as CSV or JSON, for people without Parquet tools.

use super::rows::Results;
use crate::algorithms::metric::Index;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// A spreadsheet would run text that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Writes CSV. A name that could be taken for a formula gets a leading apostrophe.
pub fn csv(results: &Results, out: impl Write) -> io::Result<()> {
    let inert = |name: &str| {
        if name.trim_start_matches(' ').starts_with(FORMULA_STARTS) { format!("'{name}") } else { name.to_owned() }
    };
    let mut writer = csv::Writer::from_writer(out);
    let mut write = |record: Vec<String>| {
        writer.write_record(record).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write(["case", "method", "metric", "run", "value"].into_iter().chain(Index::NAMES).map(str::to_owned).collect())?;
    for (case, method, row) in results.all() {
        let index = row.index.to_array().map(|number| if number == 0 { String::new() } else { number.to_string() });
        let fields = [inert(case), inert(method), inert(row.metric.0), row.run.to_string(), format!("{:?}", row.value)];
        write(fields.into_iter().chain(index).collect())?;
    }
    writer.flush()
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
