use crate::study::{editable, verifiable, verifiable_on};
use crate::support::{Scratch, assert_says};
use serde_json::Value;
use std::collections::BTreeMap;

const PRINTED: &str = "paper/published.csv";

fn verdicts(scratch: &Scratch) -> BTreeMap<String, String> {
    let verification: Value = scratch.bac("verify --format json").json();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    verification["entries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| (text(&entry["id"]), text(&entry["verdict"])))
        .collect()
}

#[test]
fn every_printed_number_has_a_verdict_and_the_baselines_agree() {
    let verdicts = verdicts(&verifiable());
    assert_eq!(verdicts.len(), 220);
    for (id, verdict) in &verdicts {
        if id == "table6/case-3/bl1" || id == "table6/case-3/bl3" {
            assert_eq!(verdict, "erratum");
        } else if id.contains("/bl") || id.ends_with("/emsr-b") || id.ends_with("-optimal") {
            assert_eq!(verdict, "match", "{id}");
        }
    }
}

#[test]
fn planted_errors_are_caught_and_nothing_else_moves() {
    let scratch = verifiable();
    let mut expected = verdicts(&scratch);
    let planted = [
        ("table8/case-1/emsr-b", "163.79", "167.07"),
        ("table9/case-4/emsr-b", "177.89", "174.33"),
        ("table9/case-5/actor-critic", "161.06", "164.28"),
        ("table7/case-2/bl3", "86", "87"),
        ("table1/case-1/policy", "2 1", "1 2"),
        ("table2/case-3/policy", "2 1", "1 2"),
        // A listed misprint excuses only the figure that is listed.
        ("table6/case-3/bl1", "68", "67"),
    ];
    for (id, printed, wrong) in planted {
        scratch.edit(PRINTED, &format!("{id},{printed}"), &format!("{id},{wrong}"));
        assert_ne!(expected.insert(id.into(), "mismatch".into()).unwrap(), "mismatch");
    }
    assert_eq!(verdicts(&scratch), expected);
}

#[test]
fn only_strict_fails_on_a_mismatch() {
    let scratch = verifiable_on(&["four-fare", "six-fare"]);
    scratch.write(PRINTED, "id,printed\ntable7/case-1/bl1,25\ntable6/case-3/bl1,68");
    scratch.bac("verify --strict");
    scratch.edit(PRINTED, ",25", ",26");
    scratch.bac("verify");
    scratch.try_bac("verify --strict").expect(1);
    scratch.edit(PRINTED, "bl1,26", "limit,26");
    assert_says(&scratch.try_bac("verify").expect(2).err, &["published.csv:2:1", "no link covers"]);
}

#[test]
fn results_from_other_inputs_are_judged_with_a_warning() {
    let scratch = editable();
    assert_eq!(scratch.bac("verify").err, "");
    scratch.bac("run experiments/paper/small-mdps.yaml --set runs=3");
    for command in ["verify", "explain table1/case-1/v1", "status"] {
        assert_says(&scratch.bac(command).err, &["warning: the stored results of small-mdps come from other inputs"]);
    }
}

#[test]
fn a_claim_follows_its_checks() {
    let scratch = verifiable_on(&["six-fare"]);
    let claim = |limit: u32| {
        let check = format!(
            "{{label: x, experiments: [six-fare], statistic: max, of: {{method: emsr-b, metric: booking_limit, class: 1}}, is: at-most, limit: {limit}}}"
        );
        format!("- {{id: c{limit}, statement: x, checks: [{check}]}}\n")
    };
    scratch.write("paper/claims.yaml", [27, 25, 23].map(claim).concat());
    let claims = scratch.bac("verify --format json").json()["claims"].take();
    assert_eq!([0, 1, 2].map(|n| claims[n]["verdict"].as_str().unwrap()), ["holds", "partly", "fails"]);
}

#[test]
fn deleting_every_printed_number_changes_no_result_and_none_of_the_papers_tables() {
    let scratch = editable();
    let ours = || {
        let is_ours = |name: &str| name.starts_with("table") && !name.contains("compared");
        let tables = scratch.files("outputs/tables").into_iter().filter(|(path, _)| is_ours(&path.to_string_lossy()));
        (scratch.files("outputs/results"), tables.collect::<Vec<_>>())
    };
    let before = ours();
    for path in [PRINTED, "paper/misprints.yaml", "paper/claims.yaml"] {
        std::fs::remove_file(scratch.root.join(path)).unwrap();
    }
    assert_says(&scratch.bac("reproduce").out, &["Not judged"]);
    assert!(before == ours() && before.1.len() == 18);
}

#[test]
fn explain_traces_a_number_and_its_command_recomputes_it() {
    let scratch = editable();
    let traced = scratch.bac("explain table2/case-4/p12").out;
    let parts = ["-7.744", "match in the replay", "Percentile", "mdp-case-4", "discount: 0.8", "seed 1, runs 1 to"];
    assert_says(&traced, &parts);
    let again = scratch.bac(traced.lines().last().unwrap().trim().trim_start_matches("bac "));
    assert_says(&again.out, &["identical to the stored ones"]);
    assert_says(&scratch.bac("explain theorem-2").out, &["against 170"]);
    assert_says(
        &scratch.try_bac("explain table8/case1/emsrb").expect(2).err,
        &["did you mean `table8/case-1/emsr-b`?"],
    );
}

fn found<'a>(list: &'a Value, id: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["id"] == id).unwrap()
}

#[test]
fn each_row_is_judged_as_printed_and_under_every_reading() {
    let scratch = verifiable();
    let rows = scratch.bac("verify --format json").json()["rows"].take();
    assert_eq!(rows.as_array().unwrap().len(), 8);
    let learnt_values_and_actor = found(&rows, "table2/case-3")["entries"].as_array().unwrap();
    assert!(learnt_values_and_actor.len() == 6 && learnt_values_and_actor[0] == "table1/case-3/v1");
    for row in rows.as_array().unwrap() {
        let readings = row["readings"].as_array().unwrap();
        assert!(readings.len() == 1 && readings.iter().all(|one| one["name"].is_string() && one["origin"].is_string()));
        for test in readings.iter().chain([row]) {
            assert_eq!(test["verdict"], if test["p_value"].as_f64().unwrap() > 0.05 { "match" } else { "mismatch" });
        }
    }
    let said = scratch.bac("explain table3/case-1").out;
    assert_says(&said, &["printed         43.950", "  run ", "With clock: visits", "It was tried after"]);
    assert_eq!(scratch.bac("explain table3/case-1 --format json").json(), *found(&rows, "table3/case-1"));
}

#[test]
fn one_of_our_runs_matches_in_place_of_a_row_and_a_mixture_of_its_clusters_does_not() {
    let scratch = verifiable_on(&["small-mdps"]);
    let rows = scratch.bac("export outputs/results/small-mdps.parquet --format json").json();
    let is_entry = |row: &&Value| row["case"] == "case-1" && row["method"] == "convex" && row["metric"] == "actor";
    let entries: Vec<f64> =
        rows.as_array().unwrap().iter().filter(is_entry).map(|row| row["value"].as_f64().unwrap()).collect();
    let verify = |row: &[f64]| {
        let lines =
            ["11", "12", "21", "22"].iter().zip(row).map(|(cell, value)| format!("table3/case-1/p{cell},{value:.2}\n"));
        scratch.write(PRINTED, format!("id,printed\n{}", lines.collect::<Vec<_>>().concat()));
        scratch.write("paper/claims.yaml", "[]");
        scratch.bac("verify --format json").json()
    };
    let matching = entries.chunks(4).take(5).filter(|run| verify(run)["rows"][0]["verdict"] == "match").count();
    assert!(matching >= 4, "{matching} of our first five runs match");

    // Each entry is a usual one for the runs that settle on its action, but no run settles on both.
    let settled = |cell: usize| {
        let mut high: Vec<f64> =
            entries.chunks(4).filter(|run| run[cell] > run[cell ^ 1]).map(|run| run[cell]).collect();
        high.sort_by(f64::total_cmp);
        high[high.len() / 2]
    };
    let mixed = verify(&[0, 1, 2, 3].map(settled));
    assert!(mixed["entries"].as_array().unwrap().iter().all(|entry| entry["verdict"] != "mismatch"));
    assert_eq!(mixed["rows"][0]["verdict"], "mismatch");
    scratch.try_bac("verify --strict").expect(1);
}

#[test]
fn three_seeds_judge_no_learner() {
    let scratch = editable();
    assert_says(&scratch.bac("reproduce --set runs=3").out, &["Not judged"]);
    let verification = scratch.bac("verify --format json").json();
    for entry in verification["entries"].as_array().unwrap() {
        let learnt = entry["rule"] == "one-run" || entry["rule"] == "learnt-policy";
        assert_eq!(entry["verdict"] == "unknown", learnt, "{entry}");
    }
    let all = ["rows", "claims"].into_iter().flat_map(|list| verification[list].as_array().unwrap());
    assert!(all.map(|one| &one["verdict"]).all(|verdict| verdict == "unknown"));
}

#[test]
fn a_tuned_case_counts_once() {
    let verification = verifiable().bac("verify --format json").json();
    let entries = verification["entries"].as_array().unwrap();
    let counted = entries.iter().filter(|entry| entry["best_of"]["counted"] == true);
    assert!(counted.clone().all(|entry| entry["id"].as_str().unwrap().ends_with("/improvement")));
    let tuning = &verification["tuning"];
    assert!(counted.count() == 20 && tuning["cases"] == 20);
    assert!(tuning["low"].as_u64() <= tuning["tries"].as_u64() && tuning["tries"].as_u64() <= tuning["high"].as_u64());
}

#[test]
fn a_check_within_noise_or_one_that_cannot_fail_decides_nothing() {
    let scratch = verifiable_on(&["six-fare"]);
    let limits =
        "experiments: [six-fare], statistic: max, of: {method: emsr-b, metric: booking_limit, class: 1}, is: at-most";
    // These limits run from 24 to 27, and their mean is 25.7 ± 0.8.
    let checks = [
        "27, pooled: true",
        "26, pooled: true",
        "24.5, pooled: true",
        "1e9, uninformative_beyond: 1000",
        "27, uninformative_beyond: 1000",
    ];
    let claim = |rest| format!("- {{id: c, statement: x, checks: [{{label: x, {limits}, limit: {rest}}}]}}\n");
    scratch.write("paper/claims.yaml", checks.map(claim).concat());
    let claims = scratch.bac("verify --format json").json()["claims"].take();
    let verdicts = [0, 1, 2, 3, 4].map(|n| claims[n]["verdict"].as_str().unwrap());
    assert_eq!(verdicts, ["holds", "unknown", "fails", "uninformative", "holds"]);
}
