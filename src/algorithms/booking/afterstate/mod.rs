//! The afterstate actor-critic. It may not use the bound or any other method that knows the demand.

mod actor;
mod critic;
mod learner;

pub use learner::Settings;
