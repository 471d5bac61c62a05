//! Which of our source files a result rests on. `build.rs` hashes each, without comments or layout.

use crate::registry::catalogue::CATALOGUE;
use crate::registry::experiment::Experiment;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

struct Source {
    path: &'static str,
    hash: &'static str,
    /// The modules of `algorithms` that it mentions.
    names: &'static [&'static str],
}

/// It changes with every edit. Kept apart, and never inlined, it makes nothing else recompile.
mod generated {
    use super::Source;

    #[inline(never)]
    pub fn sources() -> &'static [Source] {
        include!(concat!(env!("OUT_DIR"), "/sources.rs"))
    }
}

/// A hash of the compiler's version and of `Cargo.lock`.
pub const TOOLCHAIN: &str = env!("BAC_TOOLCHAIN");

/// Code that cannot change a result, given its resolved inputs. Anything not listed is assumed to.
const BYSTANDERS: [&str; 9] = [
    "src/registry/",
    "src/results/",
    "src/run/",
    "src/analysis/",
    "src/render/",
    "src/cli/",
    "src/api/",
    "src/lib.rs",
    "src/main.rs",
];
/// Exceptions: these seed the streams and store the rows.
const PARTICIPANTS: [&str; 2] = ["src/run/execute.rs", "src/run/entry.rs"];

/// By source file, its hash.
pub type Code = BTreeMap<&'static str, &'static str>;

impl Source {
    fn module(&self) -> Option<&'static str> {
        self.path.strip_prefix("src/algorithms/")?.split(['/', '.']).next()
    }
}

/// The modules of `algorithms` that the one at this `module_path!()` uses, directly or not.
fn reachable(module: &'static str) -> BTreeSet<&'static str> {
    let mut pending: Vec<&str> = module.split("::").nth(2).into_iter().collect();
    let mut reached = BTreeSet::new();
    while let Some(module) = pending.pop() {
        if reached.insert(module) {
            pending.extend(
                generated::sources()
                    .iter()
                    .filter(|source| source.module() == Some(module))
                    .flat_map(|source| source.names),
            );
        }
    }
    reached
}

/// The code that the algorithm of this module rests on: everything but the bystanders, and the files
/// that only other algorithms reach.
pub fn code_of(module: &str) -> &'static Code {
    static BY_MODULE: LazyLock<BTreeMap<&str, Code>> = LazyLock::new(|| {
        let claimed: BTreeSet<&str> = CATALOGUE.iter().flat_map(|entry| reachable(entry.module)).collect();
        let code = |module| {
            let own = reachable(module);
            let matters = |source: &&Source| match source.module() {
                Some(module) => own.contains(module) || !claimed.contains(module),
                None => {
                    PARTICIPANTS.contains(&source.path) || !BYSTANDERS.iter().any(|path| source.path.starts_with(path))
                }
            };
            generated::sources().iter().filter(matters).map(|source| (source.path, source.hash)).collect()
        };
        CATALOGUE.iter().map(|entry| (entry.module, code(entry.module))).collect()
    });
    &BY_MODULE[module]
}

/// The code of all the algorithms of an experiment, as its result file records it.
pub fn code_behind(experiment: &Experiment) -> BTreeMap<String, String> {
    let modules: BTreeSet<&str> =
        experiment.setups.iter().flat_map(|setup| &setup.methods).map(|method| method.module).collect();
    modules.into_iter().flat_map(code_of).map(|(&path, &hash)| (path.to_owned(), hash.to_owned())).collect()
}

/// A hash of the whole program.
pub fn whole() -> &'static str {
    static WHOLE: LazyLock<String> = LazyLock::new(|| {
        let hashes: String = generated::sources().iter().map(|source| source.hash).chain([TOOLCHAIN]).collect();
        blake3::hash(hashes.as_bytes()).to_string()
    });
    &WHOLE
}
