use crate::study::editable;
use crate::support::{Scratch, assert_says, available};
use serde_json::Value;

fn commit(scratch: &Scratch) {
    let git = |words: &str| scratch.execute("git", &words.split(' ').collect::<Vec<_>>()).expect(0);
    git("init --quiet");
    git("add --force outputs/results");
    git(
        "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message results",
    );
}

/// A repository in which the results of `flight.yaml` are committed, unless git is missing.
fn repository(flags: &str) -> Option<Scratch> {
    let scratch = Scratch::with_flight();
    scratch.bac(&format!("run flight.yaml{flags}"));
    available(&["git", "--version"]).then(|| commit(&scratch)).map(|()| scratch)
}

fn revenue<'a>(diff: &'a Value, method: &str) -> &'a Value {
    let wanted =
        |result: &&Value| result["case"] == "a" && result["method"] == method && result["metric"] == "revenue_per_day";
    diff["results"].as_array().unwrap().iter().find(wanted).unwrap_or(&Value::Null)
}

#[test]
fn no_change_is_an_empty_diff() {
    let Some(scratch) = repository("") else { return };
    scratch.bac("run flight.yaml --fresh");
    assert!(scratch.bac("diff HEAD").out.starts_with("No differences"));
    std::fs::remove_dir_all(scratch.root.join("outputs")).unwrap();
    assert_eq!(scratch.bac("diff HEAD HEAD --format json").json()["results"], serde_json::json!([]));
    assert_says(&scratch.try_bac("diff nowhere").expect(2).err, &["neither an output folder nor a git revision"]);
}

#[test]
fn a_changed_theta_is_named_as_the_cause_before_its_effect() {
    let Some(scratch) = repository("") else { return };
    scratch.bac("run flight.yaml --set methods.learner.theta=1e5");
    commit(&scratch);
    let text = scratch.try_bac("diff HEAD~1 HEAD --format markdown").expect(1).out;
    assert_says(
        text.split("Changed significantly").next().unwrap(),
        &["| flight | a, b | methods.learner.theta | 400 | 100000 |"],
    );
    let diff = scratch.try_bac("diff HEAD~1 --format json --fail-on significant").expect(1).json();
    let effect = revenue(&diff, "learner");
    assert!(
        effect["status"] == "significant" && effect["paired"] == true && effect["interval"][1].as_f64() < Some(0.0),
        "{effect}"
    );
    assert!(revenue(&diff, "emsr").is_null());
}

#[test]
fn a_real_gain_of_one_percent_is_found() {
    let Some(scratch) = repository("") else { return };
    // With all money scaled alike, and the temperature against it, every decision stays the same.
    let scaled = "--set problem.fares=[80.8,202] --set problem.bumping_cost=303 --set methods.learner.theta=404";
    scratch.bac(&format!("run flight.yaml {scaled} --set methods.learner.temperature={}", 1.0 / 1.01));
    let diff = scratch.try_bac("diff HEAD --format json").expect(1).json();
    for gain in [revenue(&diff, "emsr"), revenue(&diff, "learner")] {
        assert!(gain["status"] == "significant" && (gain["relative"].as_f64().unwrap() - 0.01).abs() < 1e-6, "{gain}");
    }
}

#[test]
fn a_changed_seed_is_a_difference_but_not_a_significant_one() {
    let Some(scratch) = repository("") else { return };
    let mut alarms = 0;
    for seed in 1..=40 {
        scratch.bac(&format!("run flight.yaml --seed {seed}"));
        alarms += scratch.try_bac("diff HEAD --fail-on significant").status;
    }
    assert!(alarms <= 4, "{alarms} false alarms in 40");
    assert_says(&scratch.try_bac("diff HEAD").expect(1).out, &["seed", "within noise", "unpaired"]);
}

#[test]
fn with_one_run_noise_cannot_be_judged() {
    let Some(scratch) = repository(" --set runs=1") else { return };
    scratch.bac("run flight.yaml --set runs=1 --set methods.learner.theta=1e5");
    assert_says(&scratch.bac("diff HEAD --fail-on significant").out, &["noise cannot be judged from one run"]);
}

#[test]
fn additions_and_removals_are_listed() {
    let Some(scratch) = repository("") else { return };
    scratch.bac("run flight.yaml --set runs=14 --set only_cases=[a] --set methods.all.algorithm=accept-all");
    let diff = scratch.bac("diff HEAD --format json --fail-on significant").json();
    assert!(revenue(&diff, "all")["status"] == "added" && revenue(&diff, "learner")["status"] == "added");
    assert!(
        diff["results"]
            .as_array()
            .unwrap()
            .iter()
            .all(|result| (result["case"] == "b") == (result["status"] == "removed"))
    );
}

#[test]
fn reordered_classes_are_matched_by_name() {
    let Some(scratch) = repository(" --set problem.classes=[Y,J]") else { return };
    let reversed = ["classes=[J,Y]", "fares=[200,80]", "mean_demand=[15,45]", "cancellation_probabilities=[0.2,0.1]"];
    scratch.bac(&format!("run flight.yaml --set problem.{}", reversed.join(" --set problem.")));
    assert!(!scratch.try_bac("diff HEAD --all").expect(1).out.contains("booking_limit"));
}

#[test]
fn a_flipped_verdict_is_listed() {
    let scratch = editable();
    scratch.copy_in(&scratch.root.join("outputs"), "before");
    scratch.edit("paper/published.csv", "table7/case-1/bl1,25", "table7/case-1/bl1,26");
    scratch.bac("verify");
    assert_says(
        &scratch.try_bac("diff before").expect(1).out,
        &["Verdicts that flipped", "table7/case-1/bl1  match  mismatch"],
    );
}
