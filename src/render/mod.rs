//! Tables, figures and reports. This layer formats numbers, and never computes them.

pub mod article;
mod axis;
pub mod chart;
pub mod diff;
pub mod escape;
mod figure;
pub mod number;
pub mod overview;
mod overview_charts;
mod pdf;
mod queries;
pub mod study;
pub mod table;
pub mod templates;

#[cfg(test)]
mod tests;
