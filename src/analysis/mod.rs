//! Statistics, verification and diffs. This layer reads results, and never simulates.

pub mod advice;
pub mod agreement;
pub mod arrivals;
pub mod choice;
pub mod diff;
pub mod fit;
pub mod noise;
pub mod overview;
pub mod sample;
pub mod shapes;
pub mod standings;
pub mod statistics;
pub mod verification;

#[cfg(test)]
mod tests;
