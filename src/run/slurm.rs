//! A job array of shards and a job that gathers them, sent through `sbatch`.

use anyhow::{Context, Result, bail};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// `text` as one word of a POSIX shell, whatever it holds.
pub fn quote(text: &str) -> String {
    let plain = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_./=:,".contains(&byte));
    if plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// A path as one word of a job script.
pub fn quote_path(path: &Path) -> Result<String> {
    path.to_str().map(quote).with_context(|| format!("{} is not valid UTF-8; rename it", path.display()))
}

/// What the jobs have in common.
pub struct Submission {
    /// Where they run.
    pub directory: PathBuf,
    /// Where they write their logs.
    pub logs: PathBuf,
    /// The command up to the flags that differ between them, quoted.
    pub command: String,
    /// The experiment files, quoted.
    pub files: String,
    pub shards: usize,
    /// The user's own options for `sbatch`.
    pub options: Vec<String>,
}

/// One call of `sbatch`.
pub struct Batch {
    pub options: Vec<String>,
    pub script: String,
}

impl Submission {
    /// Names and paths go in the script's body, quoted: `#SBATCH` lines and `--output` would interpret them.
    fn batch(&self, name: &str, log: &str, flags: &str, own_options: &[String]) -> Result<Batch> {
        let (directory, logs) = (quote_path(&self.directory)?, quote_path(&self.logs)?);
        let Self { command, files, .. } = self;
        let script = format!(
            "#!/bin/sh\ncd {directory} || exit 2\nexec >{logs}/{log}.log 2>&1\nexec {command} {flags} -- {files}\n"
        );
        let defaults = ["--parsable".to_owned(), format!("--job-name={name}"), "--output=/dev/null".to_owned()];
        Ok(Batch { options: [defaults.as_slice(), &self.options, own_options].concat(), script })
    }

    /// The array, with a task for each of these shards.
    pub fn array(&self, shards: &BTreeSet<usize>, fresh: bool) -> Result<Batch> {
        let flags = format!("--shard \"$SLURM_ARRAY_TASK_ID/{}\"{}", self.shards, if fresh { " --fresh" } else { "" });
        self.batch("bac-shard", "shard-\"$SLURM_ARRAY_TASK_ID\"", &flags, &[format!("--array={}", listed(shards))])
    }

    /// The gathering job. It follows the array however that ends, so it can report a failure and
    /// never waits for ever.
    pub fn gather(&self, array: Option<&str>, wait: bool) -> Result<Batch> {
        let options =
            array.map(|id| format!("--dependency=afterany:{id}")).into_iter().chain(wait.then(|| "--wait".into()));
        self.batch("bac-gather", "gather", &format!("--gather {}", self.shards), &options.collect::<Vec<_>>())
    }
}

/// Shard numbers as `sbatch --array` takes them.
pub fn listed(shards: &BTreeSet<usize>) -> String {
    let shards: Vec<usize> = shards.iter().copied().collect();
    let range =
        |run: &[usize]| if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() };
    shards.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

impl Batch {
    /// The call, as one would type it.
    pub fn shown(&self) -> String {
        let options: Vec<String> = self.options.iter().map(|option| quote(option)).collect();
        format!("sbatch {} <<'END_OF_JOB'\n{}END_OF_JOB\n", options.join(" "), self.script)
    }

    /// Submits the job. Returns its id, and whether `sbatch` succeeded: with `--wait`, whether the job did.
    pub fn submit(&self) -> Result<(String, bool)> {
        let mut sbatch = Command::new("sbatch");
        sbatch.args(&self.options).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = sbatch.spawn().context("cannot run sbatch; use a machine with Slurm, or try --dry-run")?;
        // If sbatch has refused its options already, that is the error to show, not the closed pipe.
        let _ = child.stdin.take().map(|mut input| input.write_all(self.script.as_bytes()));
        let output = child.wait_with_output().context("cannot wait for sbatch")?;
        let printed = String::from_utf8_lossy(&output.stdout);
        // With several clusters it prints `ID;CLUSTER`.
        match printed.lines().filter_map(|line| line.trim().split(';').next()).find(|id| id.parse::<u64>().is_ok()) {
            Some(id) => Ok((id.to_owned(), output.status.success())),
            None => bail!("sbatch refused the job; see its message above, and check the options after `--`"),
        }
    }
}
