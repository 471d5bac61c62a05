//! Output files are gathered in memory, and replace the old ones only when all are on disk.

use super::cache::{ABANDONED, Cache, age, cannot_write, entries};
use super::entry;
use crate::results::{Results, Store, parquet};
use anyhow::Result;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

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

    /// Writes the files that differ from those in `out`, and removes the `obsolete` ones: all of that, or none.
    /// Other files there are left alone.
    pub fn commit(&self, out: &Path, obsolete: &BTreeSet<String>) -> Result<()> {
        let mut staging = Staging::default();
        let mut moves = Vec::new();
        for (name, content) in &self.0 {
            let path = out.join(name);
            let old = match fs::read(&path) {
                Ok(old) if old == *content => continue,
                Err(error) if error.kind() == ErrorKind::IsADirectory => return Err(cannot_write(&path, &error)),
                other => other.ok(),
            };
            let staged = staging.write(&path, content).map_err(|error| cannot_write(&path, &error))?;
            moves.push(Move { from: staged, to: path.clone(), path, old });
        }
        for path in obsolete.iter().map(|name| out.join(name)) {
            let to = staging.place_beside(&path).map_err(|error| cannot_write(&path, &error))?;
            moves.push(Move { from: path.clone(), to, old: fs::read(&path).ok(), path });
        }
        for (done, one) in moves.iter().enumerate() {
            if let Err(error) = fs::rename(&one.from, &one.to) {
                for Move { path, old, .. } in &moves[..done] {
                    let _ = match old {
                        Some(old) => staging.write(path, old).and_then(|staged| fs::rename(staged, path)),
                        None => fs::remove_file(path),
                    };
                }
                return Err(cannot_write(&one.path, &error));
            }
        }
        Ok(())
    }
}

/// A rename that changes the output at `path`, and what that held, so that it can be undone.
struct Move {
    from: PathBuf,
    to: PathBuf,
    path: PathBuf,
    old: Option<Vec<u8>>,
}

/// A hidden folder within each folder of outputs, since any of those may be a link to another file system.
#[derive(Default)]
struct Staging {
    folders: BTreeMap<PathBuf, TempDir>,
    files: usize,
}

impl Staging {
    /// A free path from which one rename reaches `path`.
    fn place_beside(&mut self, path: &Path) -> io::Result<PathBuf> {
        let folder = path.parent().unwrap_or(path);
        if !self.folders.contains_key(folder) {
            fs::create_dir_all(folder)?;
            let is_staging = |path: &Path| {
                path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(STAGING.as_bytes()))
            };
            for abandoned in entries(folder).filter(|path| is_staging(path) && age(path) > Some(ABANDONED)) {
                let _ = fs::remove_dir_all(abandoned);
            }
            self.folders.insert(folder.to_owned(), tempfile::Builder::new().prefix(STAGING).tempdir_in(folder)?);
        }
        self.files += 1;
        Ok(self.folders[folder].path().join(self.files.to_string()))
    }

    /// Puts on disk what is to replace `path`, and returns where.
    fn write(&mut self, path: &Path, content: &[u8]) -> io::Result<PathBuf> {
        let staged = self.place_beside(path)?;
        let mut file = fs::File::create(&staged)?;
        file.write_all(content)?;
        file.sync_data().map(|()| staged)
    }
}
