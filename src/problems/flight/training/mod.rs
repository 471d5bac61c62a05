//! Flights as a tabular learner meets them: a batch of runs, one request of each at a time.

mod booking_process;
mod episode_cache;
mod interleaving;

pub use booking_process::BookingProcesses;
pub use episode_cache::{EpisodeCache, Episodes};
pub use interleaving::Interleaver;
