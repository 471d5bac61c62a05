//! Tests that drive the `bac` program, a module a feature.

mod browser;
mod cache;
mod diff;
mod ecosystem;
mod library;
mod names;
mod released;
mod slurm;
mod study;
mod support;
mod tutorials;
mod verification;
