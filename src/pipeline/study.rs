//! Finds a study: experiments, with the templates and the paper that go with them.

use crate::registry::folder::Folder;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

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
}
