//! Builds `paper/article.tex` with pdflatex, beside the generated tables and figures.

use crate::registry::folder::Folder;
use crate::run::cache::Cache;
use crate::run::outputs::Outputs;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MAIN: &str = "paper/article.tex";

/// Why there is no article. None of these fails a reproduction.
#[derive(Debug, thiserror::Error)]
pub enum NoArticle {
    #[error("{MAIN} does not exist")]
    NoSource,
    #[error("pdflatex is not installed")]
    NoLatex,
    #[error("pdflatex says: {summary} (see paper.log)")]
    Failed { summary: String, log: Vec<u8> },
}

/// The article as a PDF. An error that is a [`NoArticle`] is only worth a notice.
pub fn build(folder: &Folder, outputs: &Outputs, cache: &Cache) -> Result<Vec<u8>> {
    if !folder.has(MAIN) {
        return Err(NoArticle::NoSource.into());
    }
    let is_input = |path: &Path| {
        path.parent() != Some(Path::new("")) && path.extension().is_some_and(|e| e == "tex" || e == "pdf")
    };
    let generated = outputs.0.iter().map(|(path, content)| (PathBuf::from(path), content.clone()));
    let mut files: Vec<(PathBuf, Vec<u8>)> = generated.filter(|(path, _)| is_input(path)).collect();
    for path in folder.list("paper", &["tex"]) {
        files.push((path.strip_prefix("paper")?.to_owned(), folder.read(&path)?.content.into_bytes()));
    }
    let mut hasher = blake3::Hasher::new();
    for (path, content) in &files {
        hasher.update(path.as_os_str().as_encoded_bytes()).update(blake3::hash(content).as_bytes());
    }
    cache.artefact(MAIN, hasher.finalize(), || typeset(&files))
}

fn typeset(files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<u8>> {
    const NO_ROOM: &str = "cannot write to a temporary folder for pdflatex; free some space, or set TMPDIR";
    let scratch = tempfile::tempdir().context(NO_ROOM)?;
    for (path, content) in files {
        let path = scratch.path().join(path);
        fs::create_dir_all(path.parent().unwrap_or(scratch.path()))
            .and_then(|()| fs::write(&path, content))
            .context(NO_ROOM)?;
    }
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "article.tex"]);
    pdflatex.current_dir(scratch.path()).stdin(Stdio::null()).env("max_print_line", "1000");
    // The second pass fills in the references.
    let mut pass = || pdflatex.output().map(|output| output.status.success()).map_err(|_| NoArticle::NoLatex);
    let succeeded = pass()? && pass()?;
    let log = fs::read(scratch.path().join("article.log")).unwrap_or_default();
    let is_fault =
        |line: &&str| line.starts_with("! ") || (line.starts_with("LaTeX Warning") && line.contains("undefined"));
    match String::from_utf8_lossy(&log).lines().find(is_fault).map(str::to_owned) {
        None if succeeded => fs::read(scratch.path().join("article.pdf")).context("pdflatex wrote no PDF"),
        fault => Err(NoArticle::Failed { summary: fault.unwrap_or_else(|| "it failed".into()), log }.into()),
    }
}
