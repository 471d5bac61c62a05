//! What a reviewer meets: the answer first, and the paper's numbers beside ours.

use crate::study::{STUDY, editable, verifiable};
use crate::support::{Scratch, assert_says, available, project};
use serde_json::Value;
use std::fs;

fn verification() -> Value {
    serde_json::from_slice(&fs::read(STUDY.0.join("verification.json")).unwrap()).unwrap()
}

#[test]
fn the_summary_fits_one_screen_and_names_the_value_that_differs() {
    let summary = &STUDY.1.out;
    assert_says(summary, &["39 of 40", "P(2,1)", "-2.0436"]);
    assert!(summary.lines().count() <= 30 && summary.lines().all(|line| line.chars().count() <= 100), "{summary}");
}

#[test]
fn no_control_but_the_start_of_the_decay_comes_near_the_replay() {
    let replay = verification()["replay"].take();
    assert!(replay["matches"] == 39 && replay["truncated"] == 2);
    for control in replay["controls"].as_array().unwrap() {
        let is_decay = control["label"].as_str().unwrap().contains("decay");
        assert_eq!(control["matches"].as_u64() >= Some(30), is_decay, "{control}");
    }
}

#[test]
fn a_changed_printed_value_changes_its_verdict_and_none_of_our_numbers() {
    let scratch = editable();
    let before = scratch.bac("verify --format json").json();
    scratch.edit("paper/published.csv", "table3/case-2/p12,55.81", "table3/case-2/p12,55.83");
    let after = scratch.bac("verify --format json").json();
    for (old, new) in before["entries"].as_array().unwrap().iter().zip(after["entries"].as_array().unwrap()) {
        assert_eq!((&old["ours"], &old["replay"]["ours"]), (&new["ours"], &new["replay"]["ours"]));
        assert_eq!(old["replay"]["verdict"] != new["replay"]["verdict"], old["id"] == "table3/case-2/p12");
    }
    assert_eq!(after["replay"]["matches"], 38);
    assert_says(&scratch.bac("verify --rerun table3").out, &["55.83", "1 mismatch", "identical to the stored ones"]);
}

/// The prototype drew its own flights, and found 2.53% with a 95% range from 2.15 to 2.88, and 98.6% of wins.
#[test]
fn the_search_agrees_with_an_independent_prototype() {
    let search = verification()["search"].take();
    let figure = |key: &str| search[key].as_f64().unwrap();
    assert!((2.15..2.88).contains(&figure("mean")) && (figure("wins") - 0.986).abs() < 0.015, "{search}");
    assert!((figure("high") - figure("low") - 0.73).abs() < 0.15 && search["searches"] == 800, "{search}");
}

#[test]
fn explain_takes_a_table_a_row_a_figure_or_a_misprint() {
    let scratch = editable();
    assert_says(&scratch.bac("explain table8").out, &["168.01 ± 1.454", "199.16", "Ours", "match"]);
    let row = scratch.bac("explain table8/case-3").out;
    assert!(row.contains("141.81") && row.contains("searches") && !row.contains("168.01"), "{row}");
    assert_says(&scratch.bac("explain figure2").out, &["four-fare case 7", "curve-can-dip"]);
    assert_says(&scratch.bac("explain mdp-case-4").out, &["r(1,2,1) = 0", "49.90"]);
}

#[test]
fn a_rerun_needs_no_outputs_writes_none_and_notices_other_results() {
    let empty = Scratch::new();
    assert_says(&empty.bac("verify --rerun table7").out, &["Table 7", "match"]);
    assert_eq!(fs::read_dir(&empty.root).unwrap().count(), 0);

    let scratch = editable();
    scratch.bac("run experiments/paper/replay.yaml --set methods.eq6.iterations=9999");
    assert_says(&scratch.try_bac("verify --rerun table2/case-1").expect(1).out, &["replay/case-1/eq6"]);
}

#[test]
fn the_readmes_findings_are_short_and_have_only_the_studys_figures() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let findings = readme.split("\n## ").find_map(|section| section.strip_prefix("Findings")).unwrap();
    let words = findings.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count();
    assert!(words <= 250, "{words} words");

    let numbers = fs::read_to_string(STUDY.0.join("tables/numbers.tex")).unwrap();
    let figure = |name: &str| {
        let line = numbers.lines().find_map(|line| line.strip_prefix(&format!("\\newcommand{{\\{name}}}{{"))).unwrap();
        line.trim_end_matches('}').replace('\\', "").replace("$-$", "−")
    };
    let mut rest = findings.replace('\n', " ");
    for name in "ReplayMatch LimitsMatch SearchGain PrintedGain SeedsWin SeedsCollapse".split(' ') {
        assert_says(&rest, &[&figure(name)]);
        rest = rest.replacen(&figure(name), "", 1);
    }
    assert!(!rest.contains('%'), "a figure is not held to the outputs: {rest}");
}

#[test]
fn the_article_has_every_printed_result_in_ten_pages_and_its_packed_sources_compile() {
    if !available(&["pdflatex", "--version"]) || !available(&["pdftotext", "-v"]) {
        return;
    }
    let scratch = verifiable();
    let text = scratch.execute("pdftotext", &["-layout", "outputs/paper.pdf", "-"]).expect(0).out.replace('−', "-");
    assert!(text.matches('\u{c}').count() <= 10);
    for row in csv::Reader::from_path(project("paper/published.csv")).unwrap().records().map(Result::unwrap) {
        assert!(text.contains(&row[1].replace(' ', ", ")), "{} is missing", &row[0]);
    }
    scratch.execute("bash", &[project("scripts/arxiv.sh").to_str().unwrap()]).expect(0);
    let unpacked = Scratch::new();
    unpacked.execute("tar", &["-xzf", scratch.root.join("outputs/arxiv.tar.gz").to_str().unwrap()]).expect(0);
    let pass = || unpacked.execute("pdflatex", &["-interaction=batchmode", "-halt-on-error", "article.tex"]).expect(0);
    pass();
    pass();
    assert_says(&unpacked.execute("pdftotext", &["article.pdf", "-"]).out, &["168.01", "Barto"]);
}
