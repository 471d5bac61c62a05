//! `bac diff`.

use super::flags::{Out, Style};
use super::{Outcome, printing};
use crate::analysis::diff::{self, Side, Status};
use crate::render;
use crate::results::stored::Stored;
use anyhow::{Context, Result};
use std::path::Path;

const EXAMPLES: &str = "\
Examples:
  bac diff HEAD                      The committed results against those in outputs/
  bac diff v1 v2 --format markdown   Two revisions, for a pull request
  bac diff before after --fail-on significant";

/// Compare two output folders or git revisions, and tell change from noise
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Diff {
    /// An output folder, or a git revision in which the output folder is committed
    old: String,
    /// The same [default: the output folder]
    new: Option<String>,
    /// Count an exact result as identical within this much: relative, or absolute below 1
    #[arg(long, default_value_t = 0.0, value_name = "X", value_parser = tolerance)]
    tolerance: f64,
    /// Which differences give exit status 1
    #[arg(long, value_enum, default_value = "any")]
    fail_on: FailOn,
    /// List every difference, not only the largest
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    style: Style,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FailOn {
    Any,
    Significant,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or("write a number of 0 or more, such as 1e-9")
}

fn side(stored: &Stored) -> Result<Side> {
    // A folder from `bac run` has no verdicts.
    let file = stored.read(Path::new("verification.json")).ok();
    let parse = |(name, bytes): (String, Vec<u8>)| {
        serde_json::from_slice(&bytes).with_context(|| format!("{name} is damaged; run `bac verify`"))
    };
    Ok(Side { store: stored.results()?, verdicts: file.map(parse).transpose()? })
}

impl Diff {
    pub fn run(self) -> Result<Outcome> {
        let out = self.out.path();
        let old = Stored::named(&self.old, &out)?;
        let new = self.new.map_or_else(|| Ok(Stored::Folder(out.clone())), |name| Stored::named(&name, &out))?;
        let (old, new) = rayon::join(|| side(&old), || side(&new));
        let diff = diff::Diff::new(&old?, &new?, self.tolerance);
        printing::tables(
            self.style.format,
            &render::diff::tables(&diff, self.all)?,
            &render::diff::conclusion(&diff)?,
            &diff,
        )?;
        let found = match self.fail_on {
            FailOn::Any => !diff.is_empty(),
            FailOn::Significant => diff.count(Status::Significant) > 0,
        };
        Ok(if found { Outcome::Found } else { Outcome::Success })
    }
}
