//! Runs the jobs on all threads, through the cache.

use super::cache::Cache;
use super::entry;
use super::plan::{Job, Shard, Task};
use crate::algorithms::case::Case;
use crate::config::experiment::Experiment;
use crate::numerics::lanes::LANES;
use crate::numerics::random::Streams;
use crate::problems::stop::Stop;
use crate::results::{Results, Row, Store};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What a call of [`execute`] gave.
pub struct Executed {
    /// Empty for a shard, whose results are only in the cache.
    pub store: Store,
    /// Runs that were computed.
    pub computed: usize,
    /// Runs that the cache had.
    pub reused: usize,
}

/// Computes whatever the cache lacks: of everything, or of one shard.
pub fn execute(
    tasks: &[Task],
    cache: &Cache,
    shard: Option<Shard>,
    progress: &ProgressBar,
    stop: &Stop,
) -> Result<Executed> {
    tasks.par_iter().try_for_each(|task| cache.mark_used(&task.version))?;
    // Batches are taken in order, and a case's flights are freed with its last job: few are held at once.
    let (mut batches, mut positions) = (Vec::new(), 0..);
    for same_case in tasks.chunk_by(|a, b| std::ptr::eq(a.setup, b.setup)) {
        let Task { experiment, case, setup, .. } = &same_case[0];
        let streams = Streams::new(experiment.description.seed, &case.name);
        let evaluation = experiment.description.evaluation.unwrap_or_default();
        let case = Arc::new(Case::new(&setup.problem, streams, evaluation).until(stop));
        let mut by_runs = BTreeMap::<_, Vec<_>>::new();
        for task in same_case {
            let own = task.jobs.iter().filter(|job| shard.is_none_or(|shard| job.shard(shard.count) == shard.number));
            for (job, position) in own.zip(&mut positions) {
                by_runs.entry((*job.runs.start() as usize - 1) / LANES).or_default().push((position, task, job));
            }
        }
        batches.extend(by_runs.into_values().map(|jobs| (case.clone(), jobs)));
    }
    let total: usize = batches.iter().flat_map(|(_, jobs)| jobs).map(|(.., job)| job.runs.clone().count()).sum();
    progress.set_length(positions.start);
    // A thread takes the same runs of every method in turn, as those share their training flights. Idle threads help it.
    let work = |(case, jobs): (Arc<Case>, Vec<(u64, _, _)>)| {
        let flights = |(_, task, _): &(_, &Task, _)| task.implementation.algorithm.training_flights();
        let case = case.among(jobs.iter().map(flights).collect());
        let run = |(position, task, job)| {
            let (rows, computed) = run_job(task, job, &case, cache)?;
            progress.set_message(task.experiment.name.clone());
            progress.inc(1);
            Ok((position, task, if shard.is_none() { rows } else { Vec::new() }, computed))
        };
        jobs.into_par_iter().with_max_len(1).map(run).collect::<Result<Vec<_>>>()
    };
    let done = batches.into_iter().par_bridge().map(work).collect::<Result<Vec<_>>>();
    progress.finish_and_clear();
    let mut done: Vec<_> = done?.into_iter().flatten().collect();
    done.sort_by_key(|(position, ..)| *position);

    let computed = done.iter().map(|(.., computed)| computed).sum();
    let mut store = Store::new();
    for (_, task, rows, _) in done.into_iter().filter(|_| shard.is_none()) {
        let results = store.entry(task.experiment.name.clone()).or_insert_with(|| no_rows_yet(task.experiment));
        results.series.entry((task.case.name.clone(), task.method.name.clone())).or_default().extend(rows);
    }
    Ok(Executed { store, computed, reused: total - computed })
}

fn no_rows_yet(experiment: &Experiment) -> Results {
    Results { description: experiment.description.clone(), code: experiment.code(), series: indexmap::IndexMap::new() }
}

/// A job's rows, and how many of its runs had to be computed.
fn run_job(task: &Task, job: &Job, case: &Case, cache: &Cache) -> Result<(Vec<Row>, usize)> {
    case.check_cancelled()?;
    let (mut rows, missing) = task.cached(job, cache);
    if !missing.is_empty() {
        let measures = task.implementation.algorithm.run(case, &missing).with_context(|| {
            let file = task.experiment.inputs.first().map_or(&task.experiment.name, |(file, _)| file);
            format!("{file}: method `{}` on case `{}`", task.method.name, task.case.name)
        })?;
        for (&run, measures) in missing.iter().zip(measures) {
            rows.extend(measures.into_iter().map(|measure| Row::new(run, measure)));
        }
        case.check_cancelled()?;
        if task.implementation.algorithm.is_keyed() {
            cache.put(&task.version, &job.part(), &entry::encode(&rows))?;
        }
    }
    rows.retain(|row| job.runs.contains(&row.run));
    Ok((rows, missing.len()))
}
