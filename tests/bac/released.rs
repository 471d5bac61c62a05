//! `tests/data/released-study*` are what `bac init` wrote in each release. They are never regenerated.

use crate::study::STUDY;
use crate::support::{Scratch, assert_says, project};
use serde_json::Value;
use std::fs;

fn released() -> Scratch {
    written_by("released-study")
}

fn written_by(release: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.copy_in(&project("tests/data").join(release), ".");
    scratch.share_cache(&STUDY.0);
    scratch
}

/// Whether `new` has every field of `old`, at any depth.
fn keeps_fields(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(fields) => fields.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps_fields(old, new))),
        _ => true,
    }
}

fn assert_todays_study_has_all_of(scratch: &Scratch) {
    let old = scratch.bac("verify --format json").json();
    let new: Value = serde_json::from_slice(&fs::read(STUDY.0.join("verification.json")).unwrap()).unwrap();
    for list in ["entries", "rows", "claims", "misprints"] {
        for old in old[list].as_array().unwrap() {
            let new = new[list].as_array().unwrap().iter().find(|new| new["id"] == old["id"]);
            assert!(new.is_some_and(|new| keeps_fields(old, new)), "{old}");
        }
    }
    for path in scratch.files("outputs/tables").into_keys() {
        assert!(STUDY.0.join("tables").join(&path).is_file(), "{}", path.display());
    }
}

#[test]
fn the_study_of_5ed18f1_still_reproduces_as_it_did() {
    let scratch = written_by("released-study-5ed18f1");
    let said = scratch.bac("reproduce");
    assert_says(&said.out, &["110 match, 2 errata", "fit the best of 14 seeds"]);
    assert!(!said.err.contains("warning"), "{}", said.err);
    assert_says(&scratch.bac("explain table3/case-1").out, &["fading ε and visits"]);
    assert_todays_study_has_all_of(&scratch);
}

#[test]
fn the_released_study_still_reproduces_and_todays_keeps_its_ids_and_fields() {
    let scratch = released();
    let said = scratch.bac("reproduce");
    assert_says(&said.out, &["Of 220 printed numbers", "Of 12 claims"]);
    assert!(!said.err.contains("warning"), "{}", said.err);
    assert_says(&scratch.bac("explain table2/case-1/p11").out, &["Percentile"]);

    assert_todays_study_has_all_of(&scratch);
    assert_says(&scratch.bac("reproduce --set runs=3").out, &["unknown"]);
}

#[test]
fn its_outputs_are_judged_by_todays_study_without_the_newer_experiments() {
    let scratch = released();
    scratch.bac("reproduce");
    for folder in ["experiments", "paper", "templates"] {
        fs::remove_dir_all(scratch.root.join(folder)).unwrap();
    }
    assert_says(&scratch.bac("verify").out, &["(no-temperature)", "its experiments have not been run"]);
}

#[test]
fn it_works_with_the_built_in_templates_or_paper_in_place_of_its_own() {
    for folder in ["templates", "paper"] {
        let scratch = released();
        fs::remove_dir_all(scratch.root.join(folder)).unwrap();
        scratch.bac("reproduce");
        assert!(scratch.root.join("outputs/tables/table8.md").is_file(), "without {folder}");
    }
}
