use crate::support::{BAC, FLIGHT, Scratch, assert_says, files, project};
use std::path::Path;
use std::process::Stdio;

/// With every algorithm that has a vector kernel.
fn every_kernel() -> Scratch {
    let scratch = Scratch::new();
    let more = "  q: {algorithm: q-learning, training_flights: 100}\n  after: {algorithm: afterstate-actor-critic, training_flights: 50}\n  \
                bid: {algorithm: bid-price}\n  bound: {algorithm: upper-bound}\n";
    scratch.write("flight.yaml", format!("{FLIGHT}{more}"));
    scratch.write("machine.yaml", std::fs::read(project("examples/machine.yaml")).unwrap());
    scratch
}

const BOTH: &str = "run flight.yaml machine.yaml";

#[test]
fn threads_vector_instructions_and_shards_change_no_byte() {
    let scratch = every_kernel();
    scratch.bac(&format!("{BOTH} --jobs 1 --out one"));
    scratch.bac(&format!("{BOTH} --jobs 2 --out two"));
    scratch.bac(&format!("{BOTH} --portable --out portable"));
    assert_says(&scratch.read("portable/manifest.json"), &["\"vector_instructions\": false"]);
    let shard =
        |n| scratch.command(BAC).args(format!("{BOTH} --quiet --out shards --shard {n}/5").split(' ')).spawn().unwrap();
    for mut child in [1, 2, 3, 4, 5].map(shard) {
        assert!(child.wait().unwrap().success());
    }
    assert!(!scratch.root.join("shards/results").exists());
    assert!(scratch.bac(&format!("{BOTH} --out shards")).err.starts_with("0 runs computed"));
    for (other, folder) in ["two", "portable", "shards"]
        .into_iter()
        .flat_map(|out| ["results", "tables", "figures"].map(|folder| (out, folder)))
    {
        assert!(
            scratch.files(&format!("one/{folder}")) == scratch.files(&format!("{other}/{folder}")),
            "{other}/{folder}"
        );
    }
}

#[test]
fn a_flipped_bit_in_every_entry_is_noticed_and_recomputed() {
    let scratch = every_kernel();
    scratch.bac(BOTH);
    let before = scratch.files("outputs/results");
    for (n, (path, mut bytes)) in scratch.files("outputs/.cache").into_iter().enumerate() {
        let at = n * 7919 % bytes.len();
        bytes[at] ^= 1 << (n % 8);
        scratch.write(Path::new("outputs/.cache").join(path), bytes);
    }
    assert_says(&scratch.bac("status flight.yaml").out, &["damaged"]);
    assert_says(&scratch.bac(&format!("{BOTH} --quiet")).err, &["warning:", "damaged"]);
    assert!(before == scratch.files("outputs/results"));
    assert_eq!(scratch.bac(&format!("{BOTH} --quiet")).err, "");
}

#[test]
fn a_killed_run_leaves_the_outputs_whole_and_the_next_goes_on() {
    let (scratch, long) =
        (Scratch::with_flight(), "flight.yaml --set runs=400 --set methods.learner.training_flights=1000 --jobs 1");
    scratch.bac(&format!("run {long} --out undisturbed"));
    scratch.bac("run flight.yaml");
    let (before, to_run) = (scratch.files("outputs/results"), || {
        scratch.bac(&format!("status {long} --format json")).json()["to_run"].as_u64()
    });
    for _ in 0..3 {
        let (left, mut child) = (
            to_run(),
            scratch
                .command(BAC)
                .arg("run")
                .args(long.split(' '))
                .stderr(Stdio::null())
                .stdout(Stdio::null())
                .spawn()
                .unwrap(),
        );
        while to_run() == left && left > Some(0) {}
        child.kill().unwrap();
        child.wait().unwrap();
        // On a busy machine the run may have finished first.
        let now = scratch.files("outputs/results");
        assert!(now == before || now == scratch.files("undisturbed/results"));
    }
    let left = to_run().unwrap();
    assert!(left < 800 && scratch.bac(&format!("run {long}")).err.starts_with(&format!("{left} runs computed")));
    assert!(scratch.files("outputs/results") == scratch.files("undisturbed/results"));
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_outputs_whole() {
    let scratch = Scratch::with_flight();
    scratch.bac("run flight.yaml");
    let shown =
        || (scratch.files("outputs/results"), scratch.files("outputs/tables"), scratch.read("outputs/report.html"));
    let before = shown();
    // Past a limit on file size, writes fail as they do on a full disk: first in the cache, then among the outputs.
    for blocks in ["1", "36"] {
        let limited = "trap '' XFSZ; ulimit -f \"$1\"; exec \"$0\" run flight.yaml --set runs=2 --seed 5";
        assert_says(
            &scratch.execute("sh", &["-c", limited, BAC, blocks]).expect(2).err,
            &["cannot write", "free some space"],
        );
        assert!(before == shown());
    }
    assert!(scratch.bac("run flight.yaml --set runs=2 --seed 5").err.starts_with("0 runs computed"));
}

#[test]
fn only_what_changed_is_rerun_and_status_says_why() {
    let scratch = Scratch::with_flight();
    let step = |why: &str, computed: usize| {
        assert_says(&scratch.bac("status flight.yaml").out, &[why]);
        assert!(scratch.bac("run flight.yaml").err.starts_with(&format!("{computed} runs computed")));
    };
    let rows = || scratch.bac("export flight.yaml").out;
    scratch.bac("status flight.yaml");
    assert!(files(&scratch.root.join("outputs")).is_empty());
    step("not run yet", 26);
    let first = rows();
    scratch.write("flight.yaml", format!("# A comment.\n{FLIGHT}").replace('\n', "\r\n").replace("400", "4e2"));
    step("Up to date", 0);
    scratch.edit("flight.yaml", "runs: 12", "runs: 15");
    step("more runs", 6);
    scratch.edit("flight.yaml", "{a: {}", "{first: {horizon: 9}, a: {}");
    scratch.edit("flight.yaml", "methods:", "methods:\n  all: {algorithm: accept-all}");
    step("not run yet", 19);
    let grown = rows();
    assert!(first.lines().all(|row| grown.lines().any(|other| other == row)));
    scratch.edit("flight.yaml", "theta: 4e2", "theta: 500");
    step("theta: 400 → 500", 45);
    scratch.write("flight.yaml", FLIGHT);
    step("Up to date", 0);
    assert_eq!(rows(), first);
}

#[test]
fn a_changed_sheet_of_cases_reruns_its_changed_row() {
    let scratch = Scratch::with_flight();
    scratch.edit("flight.yaml", "{a: {}, b: {capacity: 50}}", "cases.csv");
    scratch.write("cases.csv", "case,capacity\na,40\nb,50");
    scratch.bac("run flight.yaml");
    scratch.edit("cases.csv", "50", "51");
    assert!(scratch.bac("run flight.yaml").err.starts_with("13 runs computed"));
}

#[test]
fn a_sweep_is_ranked_on_validation_flights_and_only_its_winner_is_reported() {
    let scratch = Scratch::with_flight();
    scratch.edit("flight.yaml", "theta: 400", "sweep: {theta: [100, 400, 1e5]}");
    let case = scratch.bac("run flight.yaml --format json").json()["experiments"][0]["cases"][0].take();
    let validation = |method: &&serde_json::Value| method["validation"].as_f64().unwrap();
    let best = case["methods"]
        .as_array()
        .unwrap()
        .iter()
        .skip(1)
        .max_by(|a, b| validation(a).total_cmp(&validation(b)))
        .unwrap();
    assert_eq!(case["sweeps"][0]["ranking"][0][0], best["name"]);
    let text = scratch.bac("run flight.yaml --set only_cases=[a]").out;
    let reported = text.split("booking limits").next().unwrap();
    assert_eq!(reported.matches("learner[").count(), reported.matches(best["name"].as_str().unwrap()).count());
    assert!(reported.contains("learner["));
    assert_says(&scratch.bac("run flight.yaml --set evaluation.validation_flights=0").out, &["Not ranked"]);
}
