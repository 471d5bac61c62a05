//! Runs the jobs on all threads, through the cache.

use super::cache::Cache;
use super::entry;
use super::plan::{Job, Shard, Task};
use crate::algorithms::case::Case;
use crate::config::experiment::Experiment;
use crate::numerics::random::Streams;
use crate::problems::flight::scoring::Evaluation;
use crate::problems::flight::training::EpisodeCache;
use crate::problems::stop::Stop;
use crate::results::{Results, Row, Store};
use anyhow::{Context, Result};
use indexmap::IndexMap;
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

/// A job, and its case with the work that the methods share.
struct Queued<'a> {
    task: &'a Task<'a>,
    job: &'a Job,
    case: Arc<Case<'a>>,
}

/// The jobs, in batches that train on the same flights: the same runs on a problem with the same name and seed, in any experiment.
fn batches<'a>(tasks: &'a [Task<'a>], shard: Option<Shard>, stop: &Stop) -> Vec<Vec<Queued<'a>>> {
    let mut by_problem = IndexMap::<_, (Vec<(Evaluation, Arc<Case>)>, BTreeMap<_, Vec<_>>)>::new();
    for same_case in tasks.chunk_by(|a, b| std::ptr::eq(a.setup, b.setup)) {
        let Task { experiment, case, setup, .. } = &same_case[0];
        let (seed, evaluation) = (experiment.description.seed, experiment.description.evaluation.unwrap_or_default());
        let (cases, by_runs) = by_problem.entry((seed, &case.name, &case.problem)).or_default();
        // Experiments that score alike share their test flights too, and hold them only once.
        let position = cases.iter().position(|(own, _)| *own == evaluation).unwrap_or_else(|| {
            let new = Case::new(&setup.problem, Streams::new(seed, &case.name), evaluation).until(stop);
            cases.push((evaluation, Arc::new(new)));
            cases.len() - 1
        });
        let (_, case) = &cases[position];
        for task in same_case {
            for job in task.jobs.iter().filter(|job| shard.is_none_or(|shard| job.shard(shard.count) == shard.number)) {
                by_runs.entry(job.runs.clone().into_inner()).or_default().push(Queued {
                    task,
                    job,
                    case: case.clone(),
                });
            }
        }
    }
    by_problem.into_values().flat_map(|(_, by_runs)| by_runs.into_values()).collect()
}

/// Computes whatever the cache lacks: of everything, or of one shard.
pub fn execute<'a>(
    tasks: &'a [Task<'a>],
    cache: &Cache,
    shard: Option<Shard>,
    progress: &ProgressBar,
    stop: &Stop,
) -> Result<Executed> {
    tasks.par_iter().try_for_each(|task| cache.mark_used(&task.version))?;
    let batches = batches(tasks, shard, stop);
    let total: usize = batches.iter().flatten().map(|one| one.job.runs.clone().count()).sum();
    progress.set_length(batches.iter().flatten().count() as u64);
    // A thread takes the jobs of a batch in turn, and idle threads help it. Batches are taken in order, and a
    // problem's flights are freed with its last job.
    let work = |jobs: Vec<Queued<'a>>| {
        let flights = jobs.iter().map(|one| one.task.implementation.algorithm.training_flights());
        let episodes = Arc::new(EpisodeCache::among(flights.collect()));
        let run = |Queued { task, job, case }| {
            let (rows, computed) = run_job(task, job, &case.sharing(&episodes), cache)?;
            progress.set_message(task.experiment.name.clone());
            progress.inc(1);
            Ok((job.position, task, if shard.is_none() { rows } else { Vec::new() }, computed))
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
    Results { description: experiment.description.clone(), code: experiment.code(), series: IndexMap::new() }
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
