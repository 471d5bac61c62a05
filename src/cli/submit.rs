//! `bac submit`.

use super::console::{self, Console};
use super::flags::Inputs;
use super::run::require_shards;
use crate::registry::folder::Folder;
use crate::run::cache::Cache;
use crate::run::plan::MAX_SHARDS;
use crate::run::slurm::{Batch, Submission, listed, quote, quote_path};
use crate::run::status::unfinished_shards;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::{env, fs};

const EXAMPLES: &str = "\
Examples:
  bac submit flight.yaml --shards 16 --wait
  bac submit flight.yaml --shards 64 -- --partition=short --time=30 --cpus-per-task=4

This program, the files and the output folder must be visible from every node.";

/// Run experiment files as a Slurm job array, with a job that gathers the results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Submit {
    /// Experiment files, in YAML
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How many shares to cut the work into; only unfinished ones are submitted
    #[arg(long, default_value_t = 8, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_SHARDS as i64))]
    shards: u16,
    /// Wait for the jobs, and report how they ended
    #[arg(long)]
    wait: bool,
    /// Print the jobs instead of submitting them
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    inputs: Inputs,
    /// Options for sbatch, given to both jobs
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    options: Vec<String>,
}

impl Submit {
    fn submission(&self, out: &Path, jobs: Option<u16>) -> Result<Submission> {
        let program = quote_path(&env::current_exe().context("cannot find this program's own path")?)?;
        let jobs = jobs.map_or("\"${SLURM_CPUS_PER_TASK:-1}\"".into(), |jobs| jobs.to_string());
        let overrides = self.inputs.overrides().into_iter().map(|flag| format!(" --set={}", quote(&flag.to_string())));
        let files: Vec<String> = self.files.iter().map(|file| quote_path(file)).collect::<Result<_>>()?;
        Ok(Submission {
            directory: env::current_dir().context("cannot find the working folder")?,
            logs: out.join("slurm"),
            command: format!(
                "{program} run --jobs={jobs} --out={}{}",
                quote_path(out)?,
                overrides.collect::<Vec<_>>().concat()
            ),
            files: files.join(" "),
            shards: self.shards.into(),
            options: self.options.clone(),
        })
    }

    pub fn run(self, console: Console, jobs: Option<u16>) -> Result<()> {
        let (experiments, out) = (self.inputs.load(&Folder::current(), &self.files)?, self.inputs.out.path());
        let submission = self.submission(&out, jobs)?;
        let shards = unfinished_shards(&experiments, &Cache::new(&out, self.inputs.fresh), submission.shards);
        let array = (!shards.is_empty()).then(|| submission.array(&shards, self.inputs.fresh)).transpose()?;
        if self.dry_run {
            let gather = submission.gather(array.as_ref().map(|_| "ARRAY_JOB_ID"), self.wait)?;
            return console::print(&array.iter().chain([&gather]).map(Batch::shown).collect::<Vec<_>>().join("\n"));
        }
        let (logs, log) = (&submission.logs, submission.logs.join("gather.log"));
        fs::create_dir_all(logs).with_context(|| format!("cannot create {}; choose another --out", logs.display()))?;
        let _ = fs::remove_file(&log);
        let array = array.map(|array| array.submit()).transpose()?.map(|(id, _)| id);
        console.note(&array.as_ref().map_or("Every shard is done already.".into(), |id| {
            format!("Submitted array job {id}: shards {} of {}.", listed(&shards), submission.shards)
        }));
        let gathered = submission.gather(array.as_deref(), self.wait)?.submit();
        let (id, succeeded) = gathered
            .context("the gathering job was not submitted; once the shards are done, `bac run` gathers them")?;
        if !self.wait {
            return console::print(&format!(
                "Job {id} will gather the results, or name any shard that failed, in {}.\n",
                log.display()
            ));
        }
        if !succeeded {
            require_shards(&experiments, &out, submission.shards)?;
        }
        ensure!(
            succeeded,
            "the gathering job {id} failed or was cancelled; see {}, and gather with `bac run`",
            log.display()
        );
        console::print(&fs::read_to_string(&log).with_context(|| format!("cannot read {}", log.display()))?)
    }
}
