//! Tables, figures and reports. This layer formats numbers, and never computes them.

pub mod article;
mod axis;
pub mod chart;
pub mod diff;
pub mod escape;
mod figure;
pub mod number;
mod pdf;
pub mod policy;
mod queries;
pub mod run;
pub mod study;
pub mod table;
pub mod templates;

#[cfg(test)]
mod tests;
