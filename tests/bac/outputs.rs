//! The output folder holds what the inputs give, and loses nothing else.

use crate::diff::repository;
use crate::study::editable;
use crate::support::{FLIGHT, Scratch, assert_says, available};
use std::fs;

#[test]
fn stale_results_get_a_warning_with_the_command_to_run() {
    let Some(scratch) = repository("") else { return };
    scratch.write("flight.yaml", FLIGHT.replace("{a: {}, b: {capacity: 50}}", "cases.csv"));
    scratch.write("cases.csv", "case,capacity\na,40\nb,50\n");
    scratch.bac("run flight.yaml --set runs=12 --seed 0");
    let readers = ["diff HEAD", "export flight.yaml", "export outputs/results/flight.parquet"];
    scratch.edit("flight.yaml", "runs: 12", "runs: 5 # The flag wins.");
    assert_eq!(readers.map(|words| scratch.bac(words).err), ["", "", ""]);

    scratch.edit("cases.csv", "b,50", "b,55");
    for words in readers {
        assert_says(
            &scratch.bac(words).err,
            &["warning:", "stale", "`bac run flight.yaml --set runs=12 --set seed=0`"],
        );
    }
    // As in a fresh clone.
    fs::remove_dir_all(scratch.root.join("outputs/.cache")).unwrap();
    assert_says(&scratch.bac("diff HEAD").err, &["stale", "`bac run flight.yaml`"]);
}

#[test]
fn a_renamed_experiment_takes_its_files_along_and_leaves_the_users() {
    let scratch = editable();
    scratch.write("experiments/first.yaml", FLIGHT);
    scratch.write("templates/tables/mine.yaml", "{title: Mine, columns: [A], rows: [[b]]}");
    scratch.bac("reproduce");
    scratch.write("flight.yaml", FLIGHT);
    scratch.bac("run flight.yaml");
    scratch.write("outputs/tables/mine.tex", "edited by hand");
    let has = |path: &str| scratch.root.join("outputs").join(path).exists();

    fs::rename(scratch.root.join("experiments/first.yaml"), scratch.root.join("experiments/second.yaml")).unwrap();
    fs::remove_file(scratch.root.join("templates/tables/mine.yaml")).unwrap();
    assert_says(&scratch.bac("reproduce").err, &["Removed", "results/first.parquet, tables/mine.md"]);
    assert!(!has("results/first.parquet") && has("results/second.parquet") && has("tables/mine.tex"));

    // A fresh clone has no manifest.
    fs::remove_file(scratch.root.join("outputs/manifest.json")).unwrap();
    fs::remove_file(scratch.root.join("experiments/second.yaml")).unwrap();
    scratch.bac("reproduce");
    assert!(!has("results/second.parquet") && has("results/flight.parquet") && has("figures/flight-revenue-2.svg"));
    scratch.bac("run flight.yaml --set only_cases=[a]");
    assert!(has("figures/flight-revenue-1.svg") && !has("figures/flight-revenue-2.svg"));
}

#[test]
fn a_foreign_parquet_file_is_skipped_and_a_rewritten_one_refused() {
    let Some(scratch) = repository("").filter(|_| available(&["python3", "-c", "import pandas, pyarrow"])) else {
        return;
    };
    let rewrite = |name: &str| {
        let script = format!(
            "import pandas; pandas.read_parquet('outputs/results/flight.parquet').to_parquet('outputs/results/{name}.parquet')"
        );
        scratch.execute("python3", &["-c", &script]).expect(0);
    };
    rewrite("mine");
    assert_says(&scratch.bac("diff HEAD").err, &["mine.parquet is skipped", "not written by bac"]);
    rewrite("flight");
    for words in ["diff HEAD", "export flight.yaml"] {
        assert_says(&scratch.try_bac(words).expect(2).err, &["flight.parquet", "not written by bac"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn results_may_be_a_link_to_another_file_system_and_a_broken_one_changes_nothing() {
    let (scratch, elsewhere) = (Scratch::with_flight(), tempfile::tempdir_in("/dev/shm").unwrap());
    fs::create_dir(scratch.root.join("outputs")).unwrap();
    std::os::unix::fs::symlink(elsewhere.path(), scratch.root.join("outputs/results")).unwrap();
    scratch.bac("run flight.yaml");
    assert_eq!(
        crate::support::files(elsewhere.path()).into_keys().collect::<Vec<_>>(),
        [std::path::Path::new("flight.parquet")]
    );

    let report = scratch.read("outputs/report.html");
    drop(elsewhere);
    let said = scratch.try_bac("run flight.yaml --seed 1").expect(2).err;
    assert!(said.contains("broken link") && !said.contains("space"), "{said}");
    assert_eq!(scratch.read("outputs/report.html"), report);
}

#[test]
fn the_article_may_have_figures_subfolders_and_a_bibliography() {
    if available(&["pdflatex", "--version"]) && available(&["bibtex", "--version"]) {
        let scratch = editable();
        scratch.write("paper/pictures/mine.pdf", fs::read(scratch.root.join("outputs/figures/figure1.pdf")).unwrap());
        scratch.write("paper/parts/more.tex", r"\includegraphics[width=5cm]{pictures/mine} \cite{key}");
        scratch.write("paper/sources.bib", "@misc{key, title = {A title}}");
        let body = r"\input{parts/more}\bibliographystyle{plain}\bibliography{sources}";
        scratch.write(
            "paper/article.tex",
            format!(r"\documentclass{{article}}\usepackage{{graphicx}}\begin{{document}}{body}\end{{document}}"),
        );
        let said = scratch.bac("reproduce").err;
        assert!(scratch.root.join("outputs/paper.pdf").is_file(), "{said}");
    }
}
