//! Output files are gathered in memory, and replace the old ones only when all are on disk.

use super::cache::{ABANDONED, Cache, age, entries};
use super::entry;
use crate::results::{Results, Store, parquet};
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;

const STAGING: &str = ".staging-";

/// Files to write, by their path in the output folder.
#[derive(Default)]
pub struct Outputs(pub BTreeMap<String, Vec<u8>>);

fn fingerprint(results: &Results) -> Result<blake3::Hash> {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&serde_json::to_vec(&(&*results.description, &results.code))?);
    for rows in results.series.values() {
        hasher.update(&rows.len().to_le_bytes()).update(&entry::encode(rows));
    }
    Ok(hasher.finalize())
}

impl Outputs {
    /// One Parquet file for each experiment.
    pub fn of_results(store: &Store, cache: &Cache) -> Result<Self> {
        let file = |(name, results): (&String, &Results)| {
            let path = format!("results/{name}.parquet");
            cache.artefact(&path, fingerprint(results)?, || parquet::encode(results)).map(|bytes| (path, bytes))
        };
        store.par_iter().map(file).collect::<Result<_>>().map(Self)
    }

    /// Adds a file.
    pub fn add(&mut self, path: impl Into<String>, content: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), content.into());
    }

    /// Writes the files that differ from those in `out`. Other files there are left alone.
    pub fn commit(&self, out: &Path) -> Result<()> {
        let failed = |path: &Path| format!("cannot write {}; free some space or choose another --out", path.display());
        fs::create_dir_all(out).with_context(|| failed(out))?;
        let is_staging =
            |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(STAGING.as_bytes()));
        for abandoned in entries(out).filter(|path| is_staging(path) && age(path) > Some(ABANDONED)) {
            let _ = fs::remove_dir_all(abandoned);
        }
        let staging = tempfile::Builder::new().prefix(STAGING).tempdir_in(out).with_context(|| failed(out))?;
        let mut moves = Vec::new();
        for (name, content) in &self.0 {
            let (staged, path) = (staging.path().join(moves.len().to_string()), out.join(name));
            let stage = || {
                fs::create_dir_all(path.parent().unwrap_or(out))?;
                let mut file = fs::File::create(&staged)?;
                file.write_all(content)?;
                file.sync_data()
            };
            match fs::read(&path) {
                Ok(old) if old == *content => continue,
                Err(error) if error.kind() == std::io::ErrorKind::IsADirectory => Err(error),
                _ => stage(),
            }
            .with_context(|| failed(&path))?;
            moves.push((staged, path));
        }
        moves.iter().try_for_each(|(staged, path)| fs::rename(staged, path).with_context(|| failed(path)))
    }
}
