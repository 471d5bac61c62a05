//! The afterstate actor-critic. It may not use the bound or any other method that knows the demand.

mod actor;
mod clock;
mod critic;
mod habits;
mod holdings;
mod learner;
mod policy;
mod training;

pub use learner::Settings;
