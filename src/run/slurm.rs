//! A job array of shards and a job that gathers them, sent through `sbatch`.

use super::sbatch_options::Options;
use anyhow::{Context, Result, bail};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// In a script, the number of an array's task.
const TASK: &str = "\"$SLURM_ARRAY_TASK_ID\"";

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
    pub options: Options,
}

/// A job that Slurm has accepted.
pub struct Job {
    pub id: String,
    /// Where it went, if the user named clusters.
    pub cluster: Option<String>,
    /// Whether `sbatch` succeeded: with `--wait`, whether the job did.
    pub succeeded: bool,
}

/// One call of `sbatch`.
pub struct Batch {
    pub options: Vec<String>,
    pub script: String,
}

impl Submission {
    /// Where Slurm writes its own messages, such as why it ended a job: into the job's log.
    fn output(&self, log: &str) -> String {
        let logs = self.directory.join(&self.logs).to_string_lossy().into_owned();
        // Slurm replaces no symbol in a name that has a backslash, so there all jobs share one file.
        if logs.contains('\\') {
            format!("{}/slurm.log", logs.replace('\\', "\\\\"))
        } else {
            format!("{}/{}.log", logs.replace('%', "%%"), log.replace(TASK, "%a"))
        }
    }

    /// Names and paths go in the script's body, quoted: `#SBATCH` lines would interpret them.
    fn batch(&self, name: &str, log: &str, flags: &str, own_options: &[String]) -> Result<Batch> {
        let (directory, logs) = (quote_path(&self.directory)?, quote_path(&self.logs)?);
        let Self { command, files, .. } = self;
        let script = format!(
            "#!/bin/sh\ncd {directory} || exit 2\nexec >>{logs}/{log}.log 2>&1\nexec {command} {flags} -- {files}\n"
        );
        let defaults = [
            "--parsable".to_owned(),
            format!("--job-name={name}"),
            format!("--output={}", self.output(log)),
            "--open-mode=append".to_owned(),
        ];
        Ok(Batch { options: [defaults.as_slice(), &self.options.shared, own_options].concat(), script })
    }

    /// The array, with a task for each of these shards.
    pub fn array(&self, shards: &BTreeSet<usize>, fresh: bool) -> Result<Batch> {
        let flags = format!("--shard \"$SLURM_ARRAY_TASK_ID/{}\"{}", self.shards, if fresh { " --fresh" } else { "" });
        let throttle = self.options.throttle.map(|most| format!("%{most}")).unwrap_or_default();
        self.batch("bac-shard", &format!("shard-{TASK}"), &flags, &[format!("--array={}{throttle}", listed(shards))])
    }

    /// The gathering job. It follows the array however that ends, so it can report a failure and
    /// never waits for ever.
    pub fn gather(&self, array: Option<&Job>, wait: bool) -> Result<Batch> {
        let after = array.map(|job| format!("--dependency=afterany:{}", job.id));
        // An id means something only on its own cluster.
        let cluster = array.and_then(|job| job.cluster.as_ref()).map(|cluster| format!("--clusters={cluster}"));
        let options = [after, cluster, wait.then(|| "--wait".into())].into_iter().flatten();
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

    /// Submits the job.
    pub fn submit(&self) -> Result<Job> {
        let mut sbatch = Command::new("sbatch");
        // That variable would make an array of the gathering job.
        sbatch.args(&self.options).env_remove("SBATCH_ARRAY_INX").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = sbatch.spawn().context("cannot run sbatch; use a machine with Slurm, or try --dry-run")?;
        // If sbatch has refused its options already, that is the error to show, not the closed pipe.
        let _ = child.stdin.take().map(|mut input| input.write_all(self.script.as_bytes()));
        let output = child.wait_with_output().context("cannot wait for sbatch")?;
        let printed = String::from_utf8_lossy(&output.stdout);
        // With several clusters it prints `ID;CLUSTER`.
        let mut lines = printed.lines().map(|line| line.trim().split_once(';').unwrap_or((line.trim(), "")));
        match lines.find(|(id, _)| id.parse::<u64>().is_ok()) {
            Some((id, cluster)) => {
                let cluster = (!cluster.is_empty()).then(|| cluster.to_owned());
                Ok(Job { id: id.to_owned(), cluster, succeeded: output.status.success() })
            }
            None => bail!("sbatch refused the job; see its message above, and check the options after `--`"),
        }
    }
}
