//! Finds a study: experiments, with the templates and the paper that go with them.

use super::console;
use super::flags::{Format, Out};
use crate::analysis::verification::{Verification, verify};
use crate::registry::experiment::Experiment;
use crate::registry::folder::{Folder, stem};
use crate::registry::resolve;
use crate::render::templates::Templates;
use crate::results::Store;
use crate::results::stored::Stored;
use anyhow::{Result, ensure};
use minijinja::{Value, context};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A study, of which each of the three folders is the user's or the built-in one.
pub struct Study {
    pub experiments: Folder,
    pub files: Vec<PathBuf>,
    pub templates: Folder,
    pub paper: Folder,
}

fn experiment_files(folder: &Folder) -> Vec<PathBuf> {
    folder.list("experiments", &["yaml", "yml"])
}

impl Study {
    /// The study in `root`, or the built-in one if that holds no experiments.
    pub fn find(root: &Path) -> Result<Self> {
        ensure!(
            root.is_dir(),
            "{0} is not a folder; check the path, or create a study with `bac init {0}`",
            root.display()
        );
        let disk = Folder::Disk(root.strip_prefix(".").unwrap_or(root).to_owned());
        let own = !experiment_files(&disk).is_empty();
        let choose = |marker: &str| if own && disk.has(marker) { disk.clone() } else { Folder::BuiltIn };
        let experiments = choose("experiments");
        Ok(Self {
            files: experiment_files(&experiments),
            experiments,
            templates: choose("templates"),
            paper: choose("paper"),
        })
    }

    /// Whether it is only some experiments of the user's, with no tables of its own to fill.
    pub fn is_bare(&self) -> bool {
        self.templates == Folder::BuiltIn
            && !experiment_files(&Folder::BuiltIn).iter().all(|file| self.files.contains(file))
    }

    /// The verdicts on these results, and the templates that can show both.
    pub fn judge(&self, store: Store) -> Result<(Verification, Templates)> {
        Ok((verify(&self.paper, &store)?, Templates::new(self.templates.clone()).with_results(&Arc::new(store))))
    }

    /// The same for the results that were written earlier.
    pub fn judge_stored(root: &Path, out: &Out) -> Result<(Verification, Templates)> {
        let (study, out) = (Self::find(root)?, out.within(root));
        let store = Stored::Folder(out.clone()).results()?;
        let has_some = study.files.iter().any(|file| store.contains_key(&stem(file)));
        ensure!(has_some, "{} holds no results of the study; run `bac reproduce` first", out.display());
        // Experiments that do not load are no reason to refuse a verdict on stored results.
        warn_if_stale(&resolve::load(&study.experiments, &study.files, &[]).unwrap_or_default(), &store);
        study.judge(store)
    }
}

/// Says which stored results did not come from these experiments and this code.
pub fn warn_if_stale(experiments: &[Experiment], store: &Store) {
    let is_stale = |experiment: &&Experiment| {
        let stored = store.get(&experiment.name);
        stored.is_some_and(|stored| stored.description != experiment.description || stored.code != experiment.code())
    };
    let stale: Vec<&str> = experiments.iter().filter(is_stale).map(|experiment| experiment.name.as_str()).collect();
    if !stale.is_empty() {
        let names = stale.join(", ");
        console::complain(
            "warning",
            &format!("the stored results of {names} come from other inputs or code; running again updates them"),
        );
    }
}

/// Prints the verdicts: as text, only their summary.
pub fn print_verdicts(
    verification: &Verification,
    templates: &Templates,
    format: Format,
    report: Option<&Path>,
) -> Result<()> {
    let values =
        context! { report => report.map(|path| path.display().to_string()), ..Value::from_serialize(verification) };
    match format {
        Format::Text => console::print(&templates.render("summary.txt", values)?),
        Format::Markdown => console::print(&templates.render("verification.md", values)?),
        Format::Json => console::print_json(verification),
    }
}
