//! Each folder uses only what it may.

use crate::copy::Copy;
use crate::items::Item;
use crate::parse::Kind;
use crate::reach::Graph;
use std::collections::{BTreeMap, BTreeSet};

/// Data flows down this list: a folder may use only those before it.
const FLOW: [&str; 13] = [
    "numerics",
    "problems",
    "algorithms",
    "api",
    "import",
    "config",
    "results",
    "run",
    "analysis",
    "render",
    "pipeline",
    "cli",
    "python",
];

/// Beyond that: what is under the first path may not use what is under the others.
const APART: [(&str, &[&str]); 16] = [
    ("analysis/stats", &["analysis/summary", "analysis/diff", "analysis/verification", "analysis/fit"]),
    ("problems/mdp", &["problems/flight"]),
    ("problems/flight", &["problems/mdp"]),
    ("algorithms/algorithm.rs", KINDS),
    ("algorithms/case.rs", KINDS),
    ("algorithms/learnt.rs", KINDS),
    ("algorithms/metric.rs", KINDS),
    ("algorithms/policy_table.rs", KINDS),
    ("algorithms/exact", &["algorithms/tabular", "algorithms/booking", "problems/flight", "numerics/random.rs"]),
    ("algorithms/model_based", &["algorithms/tabular", "algorithms/booking", "problems/flight"]),
    ("algorithms/tabular", &["algorithms/booking"]),
    (
        "algorithms/tabular/engine",
        &[
            "algorithms/tabular/equations.rs",
            "algorithms/tabular/q_learning.rs",
            "algorithms/exact",
            "problems/mdp",
            "problems/flight",
        ],
    ),
    ("algorithms/booking", &["algorithms/tabular/engine", "algorithms/exact", "problems/mdp"]),
    ("algorithms/booking/afterstate", &["algorithms/booking/upper_bound.rs", "algorithms/booking/bid_price.rs"]),
    ("analysis", &["run", "algorithms/tabular", "algorithms/exact", "algorithms/booking"]),
    ("render", &["run/execute.rs", "algorithms/tabular", "algorithms/exact", "algorithms/booking"]),
];
const KINDS: &[&str] = &["algorithms/tabular", "algorithms/exact", "algorithms/model_based", "algorithms/booking"];

/// Crates that only one folder may name.
const OWNED: [(&str, &str); 5] =
    [("polars", "results"), ("plotters", "render"), ("minijinja", "render"), ("clap", "cli"), ("pyo3", "python")];

/// What could make a result depend on more than its key. A skipped field of a problem would be missing from the key.
const IMPURE: [(&str, &[&str]); 3] = [
    ("numerics", &["fs", "env", "option_env", "thread", "rayon", "SystemTime", "Instant"]),
    (
        "problems",
        &[
            "fs",
            "env",
            "option_env",
            "thread",
            "rayon",
            "serde_yaml",
            "SystemTime",
            "Instant",
            "skip",
            "skip_serializing",
        ],
    ),
    ("algorithms", &["fs", "env", "option_env", "thread", "rayon", "serde_yaml", "SystemTime", "Instant"]),
];

fn is_under(item: &Item, path: &str) -> bool {
    std::path::Path::new(&item.file).starts_with(format!("src/{path}"))
}

fn violations(copy: &Copy) -> BTreeSet<String> {
    let source = copy.read().unwrap();
    let graph = Graph::new(&source);
    let rank = |item: &Item| FLOW.iter().position(|folder| is_under(item, folder));
    let mut violations = BTreeSet::new();
    for (item, uses) in source.items.iter().zip(&graph.uses).filter(|(item, _)| item.file != "src/lib.rs") {
        let Some(own) = rank(item) else {
            violations.insert(format!("{} is in no known folder", item.file));
            continue;
        };
        for used in uses.iter().map(|&used| &source.items[used]).filter(|used| !matches!(used.kind, Kind::Import(..))) {
            let apart = APART.iter().any(|(from, to)| is_under(item, from) && to.iter().any(|to| is_under(used, to)));
            violations.extend((apart || rank(used) > Some(own)).then(|| format!("{} uses {}", item.file, used.file)));
        }
        let foreign = OWNED.iter().filter(|(_, folder)| !is_under(item, folder)).map(|(name, _)| name);
        let impure = IMPURE.iter().filter(|(folder, _)| is_under(item, folder)).flat_map(|(_, words)| *words);
        for &word in foreign.chain(impure) {
            let is_it = |part: &String| part == word;
            let imports = matches!(&item.kind, Kind::Import(_, path) if path.iter().any(is_it));
            if imports || item.code.paths.iter().flatten().any(is_it) {
                violations.insert(format!("{} names {word}", item.file));
            }
        }
    }
    violations
}

#[test]
fn no_folder_uses_one_that_it_may_not() {
    assert_eq!(violations(&Copy::default()), BTreeSet::new());
}

#[test]
fn a_forbidden_use_is_found_however_it_is_spelt() {
    for (path, code, violation) in [
        ("problems/values.rs", "use crate::algorithms::metric::Metric;", "uses src/algorithms/metric.rs"),
        ("problems/values.rs", "fn f() { crate::emsr_b_limits(); }", "uses src/api/exact.rs"),
        (
            "algorithms/tabular/engine/cells.rs",
            "fn f() { super::super::equations::critic(); }",
            "uses src/algorithms/tabular/equations.rs",
        ),
        ("algorithms/case.rs", "fn f() { std::fs::read(\"x\"); }", "names fs"),
        ("problems/flight/spec/mod.rs", "struct S { #[serde(skip)] x: f64 }", "names skip"),
        ("analysis/stats/sample.rs", "use polars::prelude::*;", "names polars"),
    ] {
        let found = violations(&Copy::default().adding(&format!("src/{path}"), code));
        assert_eq!(found, [format!("src/{path} {violation}")].into());
    }
}

/// The groups of files that all use one another, directly or not.
fn cycles(copy: &Copy) -> BTreeSet<Vec<String>> {
    let source = copy.read().unwrap();
    let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
    let is_import = |item: &Item| matches!(item.kind, Kind::Import(..));
    for (item, used) in source.items.iter().zip(&Graph::new(&source).uses).filter(|(item, _)| !is_import(item)) {
        let others =
            used.iter().map(|&used| &source.items[used]).filter(|used| !is_import(used) && used.file != item.file);
        uses.entry(item.file.clone()).or_default().extend(others.map(|used| used.file.clone()));
    }
    let reached_from = |file: &String| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![file]);
        while let Some(file) = open.pop() {
            open.extend(uses.get(file).into_iter().flatten().filter(|&other| reached.insert(other.clone())));
        }
        reached
    };
    let reached: BTreeMap<&String, _> = uses.keys().map(|file| (file, reached_from(file))).collect();
    let group = |(file, others): (&&String, &BTreeSet<String>)| {
        others.iter().filter(|other| reached.get(other).is_some_and(|back| back.contains(*file))).cloned().collect()
    };
    reached.iter().map(group).filter(|group: &Vec<String>| !group.is_empty()).collect()
}

#[test]
fn no_file_uses_itself_by_way_of_others() {
    assert_eq!(cycles(&Copy::default()), BTreeSet::new());
    let cyclic = Copy::default().adding("src/problems/limits.rs", "fn f(_: super::values::Reward) {}");
    assert_eq!(Vec::from_iter(cycles(&cyclic)), [["src/problems/limits.rs", "src/problems/values.rs"]]);
}

#[test]
fn no_folder_has_more_than_fourteen_files() {
    let mut folders = vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    while let Some(folder) = folders.pop() {
        let entries = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        let (inner, files): (Vec<_>, Vec<_>) = entries.partition(|path| path.is_dir());
        assert!(files.len() <= 14, "{} has {} files", folder.display(), files.len());
        folders.extend(inner);
    }
}
