//! A scratch folder to run `bac` in.

use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const BAC: &str = env!("CARGO_BIN_EXE_bac");

/// A small flight with two cases, a fixed policy and a learner.
pub const FLIGHT: &str = "\
runs: 12
problem:
  kind: airline
  capacity: 40
  horizon: 30
  fares: [80, 200]
  mean_demand: [45, 15]
  cancellation_probabilities: [0.1, 0.2]
  bumping_cost: 300
cases: {a: {}, b: {capacity: 50}}
evaluation: {replications: 8, flights: 50, validation_flights: 50}
methods:
  emsr: {algorithm: emsr-b}
  learner: {algorithm: bounded-actor-critic, training_flights: 100, theta: 400}
";

/// A file of this repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Says that a test is skipped, past the harness's capture. Under `BAC_TEST_ALL`, that is a failure.
pub fn skip(why: &str) {
    let message = format!("SKIPPED {}: {why}", std::thread::current().name().unwrap_or_default());
    assert!(std::env::var_os("BAC_TEST_ALL").is_none(), "{message}");
    std::io::stderr().write_all(format!("{message}\n").as_bytes()).unwrap();
}

/// Whether this command runs. If not, the test is to be skipped.
pub fn available(command: &[&str]) -> bool {
    let found = Command::new(command[0]).args(&command[1..]).output().is_ok_and(|output| output.status.success());
    if !found {
        skip(&format!("`{}` does not run here", command.join(" ")));
    }
    found
}

/// Every file below `folder`, by relative path, but for those of a cache within it.
pub fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut found, entries) = (BTreeMap::new(), fs::read_dir(folder).into_iter().flatten().map(Result::unwrap));
    for entry in entries.filter(|entry| entry.file_name() != ".cache") {
        if entry.path().is_dir() {
            found.extend(
                files(&entry.path()).into_iter().map(|(path, bytes)| (Path::new(&entry.file_name()).join(path), bytes)),
            );
        } else {
            found.insert(entry.file_name().into(), fs::read(entry.path()).unwrap());
        }
    }
    found
}

/// Copies a cache, if there is one, by hard links where it can: `bac` replaces its files, and changes only their times.
pub fn share(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).into_iter().flatten().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if entry.file_type().unwrap().is_dir() {
            share(&from, &to);
        } else if fs::hard_link(&from, &to).is_err() {
            fs::copy(from, to).unwrap();
        }
    }
}

#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} are not all in:\n{text}");
}

/// What a finished command said.
pub struct Said {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Said {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Said {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// An empty folder, whose name has a space and an apostrophe.
pub struct Scratch {
    pub root: PathBuf,
    _parent: tempfile::TempDir,
}

impl Scratch {
    pub fn new() -> Self {
        let parent = tempfile::tempdir().unwrap();
        let root = parent.path().join("Ann's work");
        fs::create_dir(&root).unwrap();
        Self { root, _parent: parent }
    }

    /// With [`FLIGHT`] as `flight.yaml`.
    pub fn with_flight() -> Self {
        let scratch = Self::new();
        scratch.write("flight.yaml", FLIGHT);
        scratch
    }

    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root.join(path)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = self.read(path);
        assert!(text.contains(old), "{path} has no `{old}`");
        self.write(path, text.replacen(old, new, 1));
    }

    pub fn copy_in(&self, from: &Path, to: &str) {
        for (path, bytes) in files(from) {
            self.write(Path::new(to).join(path), bytes);
        }
    }

    /// Gives it the cache of these outputs.
    pub fn share_cache(&self, outputs: &Path) {
        share(&outputs.join(".cache"), &self.root.join("outputs/.cache"));
    }

    pub fn files(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let found = files(&self.root.join(folder));
        assert!(!found.is_empty(), "{folder} is empty");
        found
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root);
        command
    }

    pub fn execute(&self, program: &str, arguments: &[&str]) -> Said {
        self.command(program).args(arguments).output().unwrap().into()
    }

    /// Runs `bac` with these words, which are split at spaces.
    pub fn try_bac(&self, words: &str) -> Said {
        self.execute(BAC, &words.split(' ').collect::<Vec<_>>())
    }

    #[track_caller]
    pub fn bac(&self, words: &str) -> Said {
        self.try_bac(words).expect(0)
    }

    /// Runs git with these words, which are split at spaces.
    #[track_caller]
    pub fn git(&self, words: &str) -> Said {
        let settings =
            "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false -c init.defaultBranch=main";
        self.execute("git", &settings.split(' ').chain(words.split(' ')).collect::<Vec<_>>()).expect(0)
    }

    /// Compiles these LaTeX files together, and returns the log.
    pub fn typeset(&self, inputs: &[String]) -> String {
        let body = inputs.iter().map(|input| format!("\\input{{{input}}}\\clearpage\n")).collect::<Vec<_>>().concat();
        self.write(
            "all.tex",
            format!("\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{body}\\end{{document}}"),
        );
        let output =
            self.command("pdflatex").args(["-interaction=nonstopmode", "-halt-on-error", "all.tex"]).output().unwrap();
        let log = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{log}");
        log
    }
}
