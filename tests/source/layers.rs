//! Each folder uses only what it may.

use crate::copy::Copy;
use crate::items::{Item, Kind};
use crate::reach::Graph;
use std::collections::BTreeSet;

/// Data flows down this list: a folder may use only those before it.
const FLOW: [&str; 11] =
    ["problems", "algorithms", "api", "registry", "results", "run", "analysis", "render", "pipeline", "cli", "python"];

/// Beyond that: what is under the first path may not use what is under the others.
const APART: [(&str, &[&str]); 16] = [
    ("problems/numerics", &["problems/mdp", "problems/flight"]),
    ("problems/mdp", &["problems/flight"]),
    ("problems/flight", &["problems/mdp"]),
    ("algorithms/algorithm.rs", KINDS),
    ("algorithms/case.rs", KINDS),
    ("algorithms/learnt.rs", KINDS),
    ("algorithms/metric.rs", KINDS),
    ("algorithms/playbook.rs", KINDS),
    (
        "algorithms/exact",
        &["algorithms/tabular", "algorithms/booking", "problems/flight", "problems/numerics/random.rs"],
    ),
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
const IMPURE: [(&str, &[&str]); 2] = [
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

fn faults(copy: &Copy) -> BTreeSet<String> {
    let source = copy.read().unwrap();
    let graph = Graph::new(&source);
    let rank = |item: &Item| FLOW.iter().position(|folder| is_under(item, folder));
    let mut faults = BTreeSet::new();
    for (item, uses) in source.items.iter().zip(&graph.uses).filter(|(item, _)| item.file != "src/lib.rs") {
        let Some(own) = rank(item) else {
            faults.insert(format!("{} is in no known folder", item.file));
            continue;
        };
        for used in uses.iter().map(|&used| &source.items[used]).filter(|used| !matches!(used.kind, Kind::Import(..))) {
            let apart = APART.iter().any(|(from, to)| is_under(item, from) && to.iter().any(|to| is_under(used, to)));
            faults.extend((apart || rank(used) > Some(own)).then(|| format!("{} uses {}", item.file, used.file)));
        }
        let foreign = OWNED.iter().filter(|(_, folder)| !is_under(item, folder)).map(|(name, _)| name);
        let impure = IMPURE.iter().filter(|(folder, _)| is_under(item, folder)).flat_map(|(_, words)| *words);
        for &word in foreign.chain(impure) {
            let is_it = |part: &String| part == word || (word == "polars" && part.starts_with("polars_"));
            let imports = matches!(&item.kind, Kind::Import(_, path) if path.iter().any(is_it));
            if imports || item.code.paths.iter().flatten().any(is_it) {
                faults.insert(format!("{} names {word}", item.file));
            }
        }
    }
    faults
}

#[test]
fn no_folder_uses_one_that_it_may_not() {
    assert_eq!(faults(&Copy::default()), BTreeSet::new());
}

#[test]
fn a_forbidden_use_is_found_however_it_is_spelt() {
    for (path, code, fault) in [
        ("problems/values.rs", "use crate::algorithms::metric::Metric;", "uses src/algorithms/metric.rs"),
        ("problems/values.rs", "fn f() { crate::emsr_b_limits(); }", "uses src/api/exact.rs"),
        (
            "algorithms/tabular/engine/cells.rs",
            "fn f() { super::super::equations::critic(); }",
            "uses src/algorithms/tabular/equations.rs",
        ),
        ("algorithms/case.rs", "fn f() { std::fs::read(\"x\"); }", "names fs"),
        ("problems/flight/spec.rs", "struct S { #[serde(skip)] x: f64 }", "names skip"),
        ("analysis/noise.rs", "use polars_arrow::array::*;", "names polars"),
    ] {
        let found = faults(&Copy::default().adding(&format!("src/{path}"), code));
        assert_eq!(found, [format!("src/{path} {fault}")].into());
    }
}
