//! The flags that several commands share, and the work that they steer.

use super::console::{self, Console};
use crate::registry::experiment::Experiment;
use crate::registry::folder::Folder;
use crate::registry::overrides::Override;
use crate::registry::resolve;
use crate::render::escape::Language;
use crate::render::number::counted;
use crate::render::table::{Table, wrap};
use crate::render::templates::Templates;
use crate::results::Store;
use crate::run::cache::Cache;
use crate::run::execute::execute;
use crate::run::plan::Shard;
use anyhow::Result;
use clap::{Args, ValueEnum};
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Where outputs are.
#[derive(Args)]
pub struct Out {
    /// The output folder [default: outputs, inside the study's folder if one is named]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Out {
    /// The folder, for a study in `root`.
    pub fn within(&self, root: &Path) -> PathBuf {
        self.out.clone().unwrap_or_else(|| root.strip_prefix(".").unwrap_or(root).join("outputs"))
    }

    /// The folder, for a command that names no study.
    pub fn path(&self) -> PathBuf {
        self.within(Path::new("."))
    }
}

/// What to compute.
#[derive(Args)]
pub struct Inputs {
    #[command(flatten)]
    pub out: Out,
    /// Use this seed in every experiment
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Override any dotted key, such as runs=20 or methods.learner.theta=800
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Override>,
    /// Compute everything again, whatever the cache holds
    #[arg(long)]
    pub fresh: bool,
}

impl Inputs {
    /// What `--set` and `--seed` say.
    pub fn overrides(&self) -> Vec<Override> {
        self.set.iter().cloned().chain(self.seed.map(Override::seed)).collect()
    }

    /// Reads and validates these files.
    pub fn load(&self, folder: &Folder, paths: &[PathBuf]) -> Result<Vec<Experiment>> {
        let experiments = resolve::load(folder, paths, &self.overrides())?;
        for file in experiments.iter().flat_map(|experiment| &experiment.guessed).collect::<BTreeSet<_>>() {
            console::complain(
                "warning",
                &format!("{file} was read as Windows-1252; if its names look wrong, save it as UTF-8"),
            );
        }
        Ok(experiments)
    }
}

/// Whether to compute only a share.
#[derive(Args)]
pub struct Share {
    /// Compute only this share into the cache, such as 2/8; a plain run afterwards gathers the shares
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Share {
    /// Runs the experiments, and says how it went. A shard has no results to return.
    pub fn compute(&self, experiments: &[Experiment], cache: &Cache, console: Console) -> Result<Option<Store>> {
        let started = Instant::now();
        let executed = execute(experiments, cache, self.shard, &console.progress())?;
        let share = self.shard.map(|shard| format!("Shard {}/{}: ", shard.number, shard.count)).unwrap_or_default();
        let (computed, seconds) = (counted(executed.computed, "run"), started.elapsed().as_secs_f64());
        console.note(&format!("{share}{computed} computed in {seconds:.1} s, {} from the cache.", executed.reused));
        if self.shard.is_some() {
            warn_of_damage(cache);
        }
        Ok(self.shard.is_none().then_some(executed.store))
    }
}

/// Says so if the cache had damaged files.
pub fn warn_of_damage(cache: &Cache) {
    if cache.damaged() > 0 {
        console::complain(
            "warning",
            &format!("{} in the cache; their work was recomputed", counted(cache.damaged(), "damaged file")),
        );
    }
}

/// How results are printed.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Json,
}

/// The `--format` flag.
#[derive(Args)]
pub struct Style {
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

impl Style {
    /// Prints tables and a closing sentence, or as JSON the data behind them.
    pub fn print(&self, tables: &[Table], conclusion: &str, data: &impl Serialize) -> Result<()> {
        let mut parts = match self.format {
            Format::Json => return console::print_json(data),
            Format::Text => tables.iter().map(Table::text).collect(),
            Format::Markdown => {
                let templates = Templates::new(Folder::BuiltIn);
                tables.iter().map(|table| templates.table(table, "", "md")).collect::<Result<Vec<_>>>()?
            }
        };
        parts.push(if self.format == Format::Text {
            wrap(conclusion, "")
        } else {
            Language::Markdown.escape(conclusion) + "\n"
        });
        console::print(&parts.join("\n"))
    }
}
