//! `bac run`.

use super::console::{self, Console};
use super::flags::{Format, Inputs, Share, Style, warn_of_damage};
use super::manifest;
use crate::analysis::overview::{Overview, overview};
use crate::registry::experiment::Experiment;
use crate::registry::folder::Folder;
use crate::registry::resolve;
use crate::render::escape::Language;
use crate::render::overview::add_overviews;
use crate::render::table::Table;
use crate::render::templates::Templates;
use crate::results::Store;
use crate::run::cache::Cache;
use crate::run::execute::execute;
use crate::run::outputs::Outputs;
use crate::run::slurm::listed;
use crate::run::status::unfinished_shards;
use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  bac run flight.yaml
  bac run flight.yaml --set runs=20 --set problem.capacity=120

A whole experiment file:
  problem:
    kind: airline
    capacity: 100
    horizon: 60
    fares: [90, 250]
    mean_demand: [110, 30]
    bumping_cost: 300
  methods:
    emsr: {algorithm: emsr-b}
    learner: {algorithm: afterstate-actor-critic}";

/// Run experiment files, print a summary, and write results and a report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// Experiment files, in YAML
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    share: Share,
    #[command(flatten)]
    style: Style,
    /// As the job that follows an array of N shards: fail if any of them left work undone
    #[arg(long, hide = true, value_name = "N")]
    gather: Option<NonZeroUsize>,
}

impl Run {
    pub fn run(self, console: Console) -> Result<()> {
        let (experiments, out) = (self.inputs.load(&Folder::current(), &self.files)?, self.inputs.out.path());
        if let Some(shards) = self.gather {
            require_shards(&experiments, &out, shards.get())?;
        }
        run_and_report(&experiments, &out, &self.inputs, &self.share, &self.style, console)
    }
}

/// Fails, naming them, if any of the shards has left work undone.
pub fn require_shards(experiments: &[Experiment], out: &Path, count: usize) -> Result<()> {
    let unfinished = unfinished_shards(experiments, &Cache::new(out, false), count);
    ensure!(
        unfinished.is_empty(),
        "{} {} of {count} failed or {} cancelled; see the logs in {}, and submit again to redo only that work",
        if unfinished.len() == 1 { "shard" } else { "shards" },
        listed(&unfinished),
        if unfinished.len() == 1 { "was" } else { "were" },
        out.join("slurm").display()
    );
    Ok(())
}

/// Each experiment beside its optimum or bound, which is computed whether or not a method asks for it.
fn overviews(experiments: &[Experiment], store: &Store, cache: &Cache) -> Vec<Overview> {
    let beside_reference = |experiment: &Experiment| {
        let references = execute(&[resolve::references(experiment)], cache, None, &ProgressBar::hidden());
        let references = references.inspect_err(|error| {
            console::complain("warning", &format!("no optimum or bound to compare with: {error:#}"));
        });
        overview(
            &experiment.name,
            &store[&experiment.name],
            references.as_ref().ok().and_then(|done| done.store.values().next()),
        )
    };
    experiments.iter().map(beside_reference).collect()
}

/// Runs experiments that have no templates of their own.
pub fn run_and_report(
    experiments: &[Experiment],
    out: &Path,
    inputs: &Inputs,
    share: &Share,
    style: &Style,
    console: Console,
) -> Result<()> {
    let (started, cache) = (Instant::now(), Cache::new(out, inputs.fresh));
    let Some(store) = share.compute(experiments, &cache, console)? else { return Ok(()) };
    let computing = started.elapsed();
    let (outputs, overviews) =
        rayon::join(|| Outputs::of_results(&store, &cache), || overviews(experiments, &store, &cache));
    let mut outputs = outputs?;
    // A study's own report and manifest are not ours to replace.
    let prefix = if out.join("verification.json").exists() { "run-" } else { "" };
    let (templates, report) = (Templates::new(Folder::BuiltIn), format!("{prefix}report.html"));
    add_overviews(&templates, &overviews, &report, &mut outputs)?;
    let provenance = manifest::provenance(experiments, &inputs.overrides());
    manifest::add(&mut outputs, &format!("{prefix}manifest.json"), provenance, started, computing);
    outputs.commit(out)?;
    warn_of_damage(&cache);
    cache.prune();

    let summary = |overview: &Overview| {
        Ok(if style.format == Format::Markdown {
            format!("## {}\n\n{}", Language::Markdown.escape(&overview.heading()), overview.laid_out(&templates, "md")?)
        } else {
            let tables: Vec<String> = overview.tables().iter().map(Table::text).collect();
            format!("{}\n\n{}", Language::Plain.escape(&overview.heading()), tables.join("\n"))
        })
    };
    match style.format {
        Format::Json => console::print_json(&serde_json::json!({"experiments": overviews}))?,
        _ => console::print(&overviews.iter().map(summary).collect::<Result<Vec<_>>>()?.join("\n"))?,
    }
    console.note(&format!("\nReport: {}. Results: {}.", out.join(report).display(), out.join("results").display()));
    Ok(())
}
