//! Results go to standard output; progress and messages to standard error. Neither uses colour.

use crate::pipeline::Listener;
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use std::io::{self, Write};

/// The messages that `--quiet` silences.
#[derive(Clone, Copy)]
pub struct Console {
    quiet: bool,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet }
    }
}

impl Listener for Console {
    fn note(&self, message: &str) {
        if !self.quiet {
            let _ = writeln!(io::stderr(), "{message}");
        }
    }

    fn warn(&self, message: &str) {
        complain("warning", message);
    }

    /// It shows only on a terminal.
    fn progress(&self) -> ProgressBar {
        let style = ProgressStyle::with_template("[{bar:30}] {percent:>3}% {elapsed:>4} {wide_msg}")
            .map(|style| style.progress_chars("=> "));
        style
            .ok()
            .filter(|_| !self.quiet)
            .map_or_else(ProgressBar::hidden, |style| ProgressBar::no_length().with_style(style))
    }
}

/// A warning or an error, which nothing silences.
pub fn complain(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Writes results. A reader that has seen enough, as `head` does, is no error.
pub fn write(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}

/// Prints text.
pub fn print(text: &str) -> Result<()> {
    write(|out| out.write_all(text.as_bytes()))
}

/// Prints a value as JSON.
pub fn print_json(value: &impl Serialize) -> Result<()> {
    print(&(serde_json::to_string_pretty(value)? + "\n"))
}
