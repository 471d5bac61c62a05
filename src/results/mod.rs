//! The tidy table of results, and its Parquet form: the only place that names polars.

pub mod changes;
pub mod export;
pub mod parquet;
mod seal;
pub mod stored;
mod table;

pub use table::{Results, Row, Store};
