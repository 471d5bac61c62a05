//! A copy of the source, with edits.

use crate::items::{Reader, Source};
use crate::parse::{self, Node};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::Mutex;

/// Parses each text once: that takes far longer than all else, and a copy differs in few files.
fn parse_once(text: &str) -> Result<Vec<Node>, String> {
    static PARSED: Mutex<BTreeMap<String, Result<Vec<Node>, String>>> = Mutex::new(BTreeMap::new());
    PARSED.lock().unwrap().entry(text.into()).or_insert_with(|| parse::file(text)).clone()
}

/// The files that differ from those on disk.
#[derive(Clone, Default)]
pub struct Copy(BTreeMap<String, String>);

impl Copy {
    fn text(&self, path: &str) -> Option<String> {
        self.0.get(path).cloned().or_else(|| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).ok())
    }

    /// With `new` in place of `old`, which must stand once in the file.
    #[track_caller]
    pub fn replacing(mut self, path: &str, old: &str, new: &str) -> Self {
        let text = self.text(path).unwrap();
        assert_eq!(text.matches(old).count(), 1, "`{old}` in {path}");
        self.0.insert(path.into(), text.replace(old, new));
        self
    }

    /// With more at the end of a file, which may be new.
    pub fn adding(mut self, path: &str, more: &str) -> Self {
        self.0.insert(path.into(), self.text(path).unwrap_or_default() + more);
        self
    }

    pub fn read(&self) -> Result<Source, String> {
        Source::read(Reader { files: &|path| self.text(path).map(String::into_bytes), parse: parse_once })
    }
}
