//! Cuts experiments into jobs. The cut depends on the inputs alone, so every shard makes the same one.

use super::cache::{Cache, Version};
use super::entry;
use super::key::{self, Key};
use crate::config::experiment::{CaseDescription, Experiment, Implementation, MethodDescription, Setup};
use crate::numerics::lanes::LANES;
use crate::results::Row;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// Longer runs come in smaller jobs, so that a few of them still spread over the cores.
const JOB_STEPS: f64 = 2e7;

/// The most shards: Slurm's default limit on an array.
pub const MAX_SHARDS: usize = 1000;

/// One share of the jobs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shard {
    /// Counted from 1.
    pub number: usize,
    pub count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed =
            text.split_once('/').and_then(|(i, n)| Some(Self { number: i.parse().ok()?, count: n.parse().ok()? }));
        parsed
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("write I/N with I from 1 to N, such as 2/8".into())
    }
}

/// One method on one case.
pub struct Task<'a> {
    pub experiment: &'a Experiment,
    pub case: &'a CaseDescription,
    pub setup: &'a Setup,
    pub method: &'a MethodDescription,
    pub implementation: &'a Implementation,
    pub version: Version,
    pub jobs: Vec<Job>,
}

/// Some consecutive runs of a task: the unit of threads, shards and cache entries.
pub struct Job {
    /// Its position among all the jobs of the plan.
    pub position: usize,
    pub runs: RangeInclusive<u32>,
}

impl Job {
    /// The shard, from 1, that has this job when there are `count`.
    pub fn shard(&self, count: usize) -> usize {
        self.position % count + 1
    }

    /// The name of its cache entry.
    pub fn part(&self) -> String {
        self.runs.start().to_string()
    }
}

impl Task<'_> {
    /// The rows in a job's cache entry, and the runs that it lacks. It may hold more runs than the job has.
    pub fn cached(&self, job: &Job, cache: &Cache) -> (Vec<Row>, Vec<u32>) {
        let rows = cache.get(&self.version, &job.part()).and_then(|bytes| entry::decode(&bytes)).unwrap_or_default();
        let done = rows.last().map_or(0, |row| row.run);
        (rows, job.runs.clone().filter(|&run| run > done).collect())
    }
}

/// The tasks of these experiments, case by case.
pub fn plan(experiments: &[Experiment]) -> Vec<Task<'_>> {
    let (mut tasks, mut positions) = (Vec::new(), 0..);
    for experiment in experiments {
        let description = &experiment.description;
        for (case, setup) in description.cases.iter().zip(&experiment.setups) {
            let problem = key::problem(case);
            for (method, implementation) in case.methods.iter().zip(&setup.methods) {
                let key = Key::new(description, &case.name, &problem, method, implementation);
                let version = Version::new(&[&experiment.name, &case.name, &method.name], key.text());
                let steps = implementation.algorithm.training_steps(&setup.problem).unwrap_or(0.0);
                // On flights, a tabular learner's batch takes as long however few runs it has.
                let fewest = if implementation.algorithm.training_flights() > 0 { LANES } else { 1 };
                let size = (JOB_STEPS / steps).clamp(fewest as f64, LANES as f64) as u32;
                let runs = description.runs_of(method);
                let firsts = (1..=runs).step_by(size as usize).zip(&mut positions);
                let jobs = firsts
                    .map(|(first, position)| Job { position, runs: first..=runs.min(first + size - 1) })
                    .collect();
                tasks.push(Task { experiment, case, setup, method, implementation, version, jobs });
            }
        }
    }
    tasks
}
