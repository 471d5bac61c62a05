//! How tabular learners are made fast: lanes, tables and blocks. No equation lives here, and no learner is named.

mod binary;
mod blocks;
mod buffers;
mod cells;
mod lockstep;
mod memory;
mod peaks;
mod plan;
mod range;
mod state;

pub use buffers::{LaneLearner, StepBuffers};
pub use cells::StateRow;
pub use lockstep::{Trained, train};
pub use memory::{Table, Taken};
pub use plan::{Clock, Initial, Plan, Schedules};
pub use range::EntryRange;
