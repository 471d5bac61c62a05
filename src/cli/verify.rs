//! `bac verify`.

use super::Outcome;
use super::flags::{Out, Style};
use super::study::{Study, print_verdicts};
use crate::analysis::verification::rules::Verdict;
use crate::render::study::add_verification;
use crate::run::outputs::Outputs;
use anyhow::Result;
use std::path::PathBuf;

/// Judge every printed number against the results, without running anything
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bac verify\n  bac verify --strict --format json")]
pub struct Verify {
    /// The study's folder; if it holds no experiments, the built-in study is used
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Exit with status 1 if any number is a mismatch
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    style: Style,
}

impl Verify {
    pub fn run(self) -> Result<Outcome> {
        let (verification, templates) = Study::judge_stored(&self.dir, &self.out)?;
        let mut outputs = Outputs::default();
        add_verification(&templates, &verification, &mut outputs)?;
        outputs.commit(&self.out.within(&self.dir))?;
        print_verdicts(&verification, &templates, self.style.format, None)?;
        let mismatch = verification.entries.iter().any(|entry| entry.finding.verdict == Verdict::Mismatch);
        Ok(if self.strict && mismatch { Outcome::Found } else { Outcome::Success })
    }
}
