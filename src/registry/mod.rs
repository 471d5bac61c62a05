//! YAML and CSV in, validated experiments out.

pub mod bookings_csv;
mod cases_csv;
pub mod catalogue;
mod columns;
mod csv_number;
pub mod dates;
mod documents;
mod error;
pub mod experiment;
pub mod fingerprints;
pub mod folder;
mod history;
mod layers;
mod methods;
mod names;
mod node;
pub mod overrides;
mod read;
pub mod resolve;
pub mod schema;
mod sheet;
mod size;
mod text;
mod transitions_csv;
mod yaml;

#[cfg(test)]
mod tests;

pub use crate::problems::suggest;
pub use documents::read_yaml;
pub use error::InputError;
pub use methods::reference;
pub use sheet::rows as csv_rows;
pub use text::Text;
