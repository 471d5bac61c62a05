//! `bac reproduce`.

use super::console::{self, Console};
use super::flags::{Inputs, Share, Style, warn_of_damage};
use super::study::{Study, print_verdicts};
use super::{manifest, run};
use crate::registry::folder::Folder;
use crate::render::article::{self, NoArticle};
use crate::render::study::add_study;
use crate::run::cache::Cache;
use crate::run::outputs::Outputs;
use anyhow::Result;
use std::path::PathBuf;
use std::time::Instant;

/// Run, render and verify a study
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bac reproduce\n  bac reproduce --seed 7 --out other-seed\n  bac reproduce --set runs=8 --out quick"
)]
pub struct Reproduce {
    /// The study's folder; if it holds no experiments, the built-in study is used
    #[arg(default_value = ".")]
    dir: PathBuf,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    share: Share,
    #[command(flatten)]
    style: Style,
}

impl Reproduce {
    pub fn run(self, console: Console) -> Result<()> {
        let started = Instant::now();
        let (study, out) = (Study::find(&self.dir)?, self.inputs.out.within(&self.dir));
        let experiments = self.inputs.load(&study.experiments, &study.files)?;
        if study.is_bare() {
            return run::run_and_report(&experiments, &out, &self.inputs, &self.share, &self.style, console);
        }
        if study.experiments == Folder::BuiltIn {
            console.note("Using the built-in study; `bac init DIR` writes it out to edit.");
        }
        let cache = Cache::new(&out, self.inputs.fresh);
        let Some(store) = self.share.compute(&experiments, &cache, console)? else { return Ok(()) };
        let computing = started.elapsed();

        let mut outputs = Outputs::of_results(&store, &cache)?;
        let (verification, templates) = study.judge(store)?;
        let provenance = manifest::provenance(&experiments, &self.inputs.overrides());
        add_study(&templates, &study.templates, &verification, &provenance, &cache, &mut outputs)?;
        match article::build(&study.paper, &outputs, &cache) {
            Ok(pdf) => outputs.add("paper.pdf", pdf),
            Err(error) => {
                let why = error.downcast::<NoArticle>()?;
                let message = format!(
                    "paper.pdf was not {}: {why}",
                    if out.join("paper.pdf").exists() { "updated" } else { "built" }
                );
                if let NoArticle::Failed { log, .. } = why {
                    outputs.add("paper.log", log);
                    console::complain("warning", &message);
                } else {
                    console.note(&message);
                }
            }
        }
        manifest::add(&mut outputs, "manifest.json", provenance, started, computing);
        outputs.commit(&out)?;
        warn_of_damage(&cache);
        cache.prune();
        print_verdicts(&verification, &templates, self.style.format, Some(&out.join("report.html")))
    }
}
