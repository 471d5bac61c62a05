//! Outputs that were written earlier: in a folder, or committed in a git revision.

use super::parquet;
use super::rows::Store;
use crate::registry::folder::{Folder, stem};
use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// An output folder, now or in the past.
#[derive(Debug, Clone)]
pub enum Stored {
    Folder(PathBuf),
    /// The folder `out` as it was committed. Nothing is checked out.
    Revision {
        name: String,
        out: PathBuf,
    },
}

/// Runs git where `out` is, or would be. `arguments` is given `out` as seen from there.
fn git(out: &Path, arguments: impl FnOnce(&str) -> Vec<String>) -> Result<Vec<u8>> {
    let out = std::path::absolute(out)?;
    let place = out.ancestors().find(|folder| folder.is_dir()).unwrap_or(&out);
    let rest = Path::new(".").join(out.strip_prefix(place)?).to_string_lossy().replace('\\', "/");
    let mut command = Command::new("git");
    command.arg("--literal-pathspecs").arg("-C").arg(place).args(arguments(rest.trim_end_matches('/')));
    let output = command.output().context("cannot run git; install it, or name an output folder")?;
    ensure!(output.status.success(), "git says: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(output.stdout)
}

impl Stored {
    /// The folder with this name if there is one, and otherwise the revision.
    pub fn named(name: &str, out: &Path) -> Result<Self> {
        if Path::new(name).is_dir() {
            return Ok(Self::Folder(name.into()));
        }
        let verify = |_: &str| {
            ["rev-parse", "--verify", "--end-of-options", &format!("{name}^{{tree}}")].map(String::from).into()
        };
        git(out, verify).with_context(|| format!("`{name}` is neither an output folder nor a git revision"))?;
        Ok(Self::Revision { name: name.to_owned(), out: out.to_owned() })
    }

    /// The files directly inside `folder` that have this extension.
    pub fn list(&self, folder: &str, extension: &str) -> Result<Vec<PathBuf>> {
        match self {
            Self::Folder(out) => Ok(Folder::Disk(out.clone()).list(folder, &[extension])),
            Self::Revision { name, out } => {
                let list = |out: &str| {
                    ["ls-tree", "-z", "--name-only", name, "--", &format!("{out}/{folder}/")].map(String::from).into()
                };
                let listing = String::from_utf8_lossy(&git(out, list)?).into_owned();
                let paths =
                    listing.split('\0').filter_map(|path| Some(Path::new(folder).join(Path::new(path).file_name()?)));
                Ok(paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect())
            }
        }
    }

    /// The bytes of a file, and its name for messages.
    pub fn read(&self, path: &Path) -> Result<(String, Vec<u8>)> {
        let (shown, bytes) = match self {
            Self::Folder(out) => (out.join(path).display().to_string(), fs::read(out.join(path)).map_err(Into::into)),
            Self::Revision { name, out } => {
                let file = path.to_string_lossy().replace('\\', "/");
                let show = |out: &str| vec!["cat-file".into(), "blob".into(), format!("{name}:{out}/{file}")];
                (format!("{name}:{}", out.join(path).display()), git(out, show))
            }
        };
        let bytes = bytes.with_context(|| format!("cannot read {shown}"))?;
        Ok((shown, bytes))
    }

    /// Every result file. There must be at least one.
    pub fn results(&self) -> Result<Store> {
        let paths = self.list("results", "parquet")?;
        match self {
            _ if !paths.is_empty() => {}
            Self::Folder(out) => bail!("{} holds no results; run `bac reproduce` or `bac run` first", out.display()),
            Self::Revision { name, out } => {
                bail!("{name} has no results committed in {}; name the folder with --out", out.display())
            }
        }
        let load =
            |path: &PathBuf| self.read(path).and_then(|(name, bytes)| Ok((stem(path), parquet::decode(&name, bytes)?)));
        paths.par_iter().map(load).collect::<Vec<_>>().into_iter().collect()
    }
}
