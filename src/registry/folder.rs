//! Where input files come from: the disk, or the study that is built into the binary.

use super::error::InputError;
use super::text::Text;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The files of `experiments/`, `paper/` and `templates/`, by path.
pub const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/study.rs"));

/// Two dense actions on 2,000 states take about 24 MB.
const MAX_BYTES: u64 = 32 << 20;

/// A root for relative paths.
#[derive(Debug, Clone, PartialEq)]
pub enum Folder {
    BuiltIn,
    Disk(PathBuf),
}

/// A relative path as the built-in study spells it.
fn key(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "/")
}

impl Folder {
    /// The working directory.
    pub fn current() -> Self {
        Self::Disk(PathBuf::new())
    }

    /// Whether there is such a file or folder.
    pub fn has(&self, path: &str) -> bool {
        match self {
            Self::BuiltIn => BUILT_IN.iter().any(|(file, _)| Path::new(file).starts_with(path)),
            Self::Disk(root) => root.join(path).exists(),
        }
    }

    /// Reads and decodes a file.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Text, InputError> {
        let Self::Disk(root) = self else {
            let name = key(path.as_ref());
            let found = BUILT_IN.iter().find(|(file, _)| *file == name);
            let (_, content) =
                found.ok_or_else(|| InputError::in_file(&name, "the built-in study has no such file"))?;
            return Text::decode(name, content.as_bytes());
        };
        let path = root.join(path);
        let name = path.display().to_string();
        let unreadable = |error| InputError::in_file(&name, format!("cannot read it: {error}; check the path"));
        let file = fs::File::open(&path).map_err(unreadable)?;
        let stated = file.metadata().map_err(unreadable)?.len();
        let mut bytes = Vec::new();
        if stated <= MAX_BYTES {
            file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        }
        if stated.max(bytes.len() as u64) > MAX_BYTES {
            let cure = "split it, or write sparse rows as maps";
            return Err(InputError::in_file(
                &name,
                format!("the file passes the limit of {} MB; {cure}", MAX_BYTES >> 20),
            ));
        }
        Text::decode(name, &bytes)
    }

    /// The files directly inside `folder` that have one of the extensions, sorted.
    pub fn list(&self, folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
        let mut paths: Vec<PathBuf> = match self {
            Self::BuiltIn => BUILT_IN.iter().map(|(file, _)| PathBuf::from(file)).collect(),
            Self::Disk(root) => {
                let entries = fs::read_dir(root.join(folder)).into_iter().flatten().flatten();
                entries.map(|entry| Path::new(folder).join(entry.file_name())).collect()
            }
        };
        paths.retain(|path| {
            let wanted = path.extension().is_some_and(|found| extensions.iter().any(|e| found.eq_ignore_ascii_case(e)));
            wanted && path.parent() == Some(Path::new(folder)) && !stem(path).starts_with('.')
        });
        paths.sort();
        paths
    }
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
