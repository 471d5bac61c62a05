//! `bac explain`.

use super::console::{self, Console};
use super::flags::{Format, Out, Style};
use crate::pipeline::Judged;
use crate::registry::suggest;
use anyhow::{Result, bail};
use serde_json::json;
use std::path::PathBuf;

/// Trace one printed number, or a claim, to its experiment, inputs, seeds, rule and verdict
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bac explain table8/case-1/actor-critic\n  bac explain theorem-2")]
pub struct Explain {
    /// An id from paper/published.csv or paper/claims.yaml
    id: String,
    /// The study's folder
    #[arg(default_value = ".")]
    dir: PathBuf,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    style: Style,
}

impl Explain {
    pub fn run(self, console: Console) -> Result<()> {
        let Judged { verification, templates } = *Judged::only(&self.out.stored(&self.dir), &console)?;
        let entry = verification.entries.iter().find(|entry| entry.id == self.id);
        let claim = verification.claims.iter().find(|claim| claim.id == self.id);
        let text = || {
            templates
                .render("explain.txt", json!({"entry": entry, "claim": claim, "misprints": verification.misprints}))
        };
        match (self.style.format, entry, claim) {
            (_, None, None) => {
                let ids = verification
                    .entries
                    .iter()
                    .map(|entry| &entry.id)
                    .chain(verification.claims.iter().map(|claim| &claim.id));
                let cure =
                    suggest::nearest(&self.id, ids.map(String::as_str)).map(|id| format!("did you mean `{id}`?"));
                bail!(
                    "there is no printed number or claim `{}`; {}",
                    self.id,
                    cure.as_deref().unwrap_or("verification.md lists the ids")
                )
            }
            (Format::Json, Some(entry), _) => console::print_json(entry),
            (Format::Json, None, claim) => console::print_json(&claim),
            (Format::Text, ..) => console::print(&text()?),
            (Format::Markdown, ..) => {
                console::print(&text()?.lines().map(|line| ["    ", line, "\n"].concat()).collect::<String>())
            }
        }
    }
}
