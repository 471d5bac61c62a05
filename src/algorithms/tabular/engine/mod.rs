//! How tabular learners are made fast: lanes, tables and blocks. No equation lives here, and no learner is named.

mod blocks;
mod cells;
mod lockstep;
mod peaks;
mod plan;

pub use cells::Row;
pub use lockstep::{Trained, train};
pub use peaks::Peaks;
pub use plan::{Clock, Plan, Schedules};
