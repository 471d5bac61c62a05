//! Hands a plan to Slurm.

use super::{Context, Source};
use crate::run::cache::Cache;
use crate::run::plan::Task;
use crate::run::slurm::{Batch, Submission, listed, quote, quote_path};
use crate::run::status::unfinished_shards;
use anyhow::{Context as _, Result, bail, ensure};
use std::path::PathBuf;
use std::{env, fs};

/// How to submit.
pub struct Cluster {
    pub shards: usize,
    pub wait: bool,
    pub dry_run: bool,
    /// Threads for each job; by default, its CPUs.
    pub threads: Option<u16>,
    /// The user's own options for `sbatch`.
    pub options: Vec<String>,
}

/// What became of a submission.
pub enum Submitted {
    /// The calls that a dry run would have made.
    Shown(String),
    /// This job will gather the results, and write this log.
    Queued { id: String, log: PathBuf },
    /// What the gathering job printed.
    Gathered(String),
}

impl Context<'_> {
    fn submission(&self, cluster: &Cluster) -> Result<Submission> {
        let Source::Files(files) = &self.request.source else { bail!("name the experiment files to submit") };
        let program = quote_path(&env::current_exe().context("cannot find this program's own path")?)?;
        let threads = cluster.threads.map_or("\"${SLURM_CPUS_PER_TASK:-1}\"".into(), |threads| threads.to_string());
        let overrides = self.request.overrides.iter().map(|flag| format!(" --set={}", quote(&flag.to_string())));
        let (out, overrides) = (quote_path(&self.request.out)?, overrides.collect::<Vec<_>>().concat());
        Ok(Submission {
            directory: env::current_dir().context("cannot find the working folder")?,
            logs: self.request.out.join("slurm"),
            command: format!("{program} run --jobs={threads} --out={out}{overrides}"),
            files: files.iter().map(|file| quote_path(file)).collect::<Result<Vec<_>>>()?.join(" "),
            shards: cluster.shards,
            options: cluster.options.clone(),
        })
    }

    /// Sends an array for the unfinished shards, and a job that gathers them.
    pub(super) fn submit(&self, cluster: &Cluster, tasks: &[Task]) -> Result<Submitted> {
        let submission = self.submission(cluster)?;
        let shards = unfinished_shards(tasks, self.cache, cluster.shards);
        let array = (!shards.is_empty()).then(|| submission.array(&shards, self.request.fresh)).transpose()?;
        if cluster.dry_run {
            let gather = submission.gather(array.as_ref().map(|_| "ARRAY_JOB_ID"), cluster.wait)?;
            return Ok(Submitted::Shown(
                array.iter().chain([&gather]).map(Batch::shown).collect::<Vec<_>>().join("\n"),
            ));
        }
        let (logs, log) = (&submission.logs, submission.logs.join("gather.log"));
        fs::create_dir_all(logs).with_context(|| format!("cannot create {}; choose another --out", logs.display()))?;
        let _ = fs::remove_file(&log);
        let array = array.map(|array| array.submit()).transpose()?.map(|(id, _)| id);
        self.listener.note(&array.as_ref().map_or("Every shard is done already.".into(), |id| {
            format!("Submitted array job {id}: shards {} of {}.", listed(&shards), cluster.shards)
        }));
        let gathered = submission.gather(array.as_deref(), cluster.wait)?.submit();
        let (id, succeeded) = gathered
            .context("the gathering job was not submitted; once the shards are done, `bac run` gathers them")?;
        if !cluster.wait {
            return Ok(Submitted::Queued { id, log });
        }
        if !succeeded {
            self.require_shards(tasks, cluster.shards)?;
            bail!("the gathering job {id} failed or was cancelled; see {}, and gather with `bac run`", log.display());
        }
        fs::read_to_string(&log).map(Submitted::Gathered).with_context(|| format!("cannot read {}", log.display()))
    }

    /// Fails, naming them, if any of the shards has left work undone.
    pub(super) fn require_shards(&self, tasks: &[Task], count: usize) -> Result<()> {
        let unfinished = unfinished_shards(tasks, &Cache::new(&self.request.out, false), count);
        let (shards, were) = if unfinished.len() == 1 { ("shard", "was") } else { ("shards", "were") };
        ensure!(
            unfinished.is_empty(),
            "{shards} {} of {count} failed or {were} cancelled; see the logs in {}, and submit again to redo only that work",
            listed(&unfinished),
            self.request.out.join("slurm").display()
        );
        Ok(())
    }
}
