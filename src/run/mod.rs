//! Jobs, seeds, threads, the cache, shards and Slurm.

pub mod cache;
mod entry;
pub mod execute;
mod key;
pub mod outputs;
pub mod plan;
pub mod sbatch_options;
pub mod slurm;
pub mod snapshot;
pub mod status;

#[cfg(test)]
mod tests;
