//! Rows as the cache stores them: exactly, and fast to read back.
//!
//! A line of JSON lists the metrics. Each row then has its run, its metric's position in that list,
//! its five indices and its value, as eight little-endian words.

use crate::algorithms::metric::{Index, Metric};
use crate::results::Row;
use indexmap::IndexSet;

/// The bytes of these rows.
pub fn encode(rows: &[Row]) -> Vec<u8> {
    let mut metrics = IndexSet::new();
    let mut body = Vec::with_capacity(64 * rows.len());
    for row in rows {
        let head = [u64::from(row.run), metrics.insert_full(row.metric.0).0 as u64];
        let words = head.into_iter().chain(row.index.to_array()).chain([row.value.to_bits()]);
        words.for_each(|word| body.extend(word.to_le_bytes()));
    }
    [serde_json::json!(metrics).to_string().as_bytes(), b"\n", &body].concat()
}

/// The rows in these bytes.
pub fn decode(bytes: &[u8]) -> Option<Vec<Row>> {
    let (head, body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
    let metrics: Vec<Metric> =
        serde_json::from_slice::<Vec<String>>(head).ok()?.iter().map(|name| Metric::named(name)).collect();
    let row = |words: &[[u8; 8]; 8]| {
        let [run, metric, index @ .., value] = words.map(u64::from_le_bytes);
        let (index, value) = (Index::from_array(index), f64::from_bits(value));
        Some(Row { run: run as u32, metric: *metrics.get(metric as usize)?, index, value })
    };
    body.as_chunks::<8>().0.as_chunks::<8>().0.iter().map(row).collect()
}
