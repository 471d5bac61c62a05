//! Users' text stays text.

use crate::support::{Scratch, assert_says, available};
use serde_json::json;

pub const NAMES: [&str; 8] = [
    r"A & B 50% x_y #1 $2 \end{table} {z} ~^",
    r#"<script>alert("1")</script> | 'q'"#,
    "=1+1",
    "Zürich–Łódź ą þ",
    "../../escape",
    "[x](y) *b* `c` {{ 7 }}",
    "東京 ✈",
    "-- a, \"b\"",
];

/// A flight and an MDP that use every name for everything, already run.
pub fn hostile() -> Scratch {
    let scratch = Scratch::new();
    let each = |value: serde_json::Value| {
        NAMES.iter().map(|&name| (name.to_owned(), value.clone())).collect::<serde_json::Map<_, _>>()
    };
    let fares: Vec<usize> = (1..=NAMES.len()).map(|n| 50 * n).collect();
    let flight = json!({"kind": "airline", "capacity": 9, "horizon": 9, "classes": NAMES, "fares": fares, "mean_demand": vec![2; 8], "bumping_cost": 500});
    let action = json!({"transitions": vec![[0.125; 8]; 8], "rewards": fares});
    let mdp = json!({"kind": "mdp", "discount": 0.5, "states": NAMES, "actions": each(action)});
    for (file, problem, algorithm) in [("flight.yaml", flight, "emsr-b"), ("mdp.yaml", mdp, "q-learning")] {
        let experiment = json!({"title": NAMES[1], "problem": problem, "cases": each(json!({})), "methods": each(json!({"algorithm": algorithm}))});
        scratch.write(file, experiment.to_string());
    }
    scratch.bac("run flight.yaml mdp.yaml --out deep/er/out");
    scratch
}

#[test]
fn names_stay_whole_and_inert_and_place_no_file() {
    let scratch = hostile();
    assert!(
        scratch
            .files("..")
            .keys()
            .all(|path| path.starts_with("Ann's work/deep/er/out") || path.extension().unwrap() == "yaml")
    );
    assert_says(&scratch.bac("run flight.yaml --out deep/er/out").out, &NAMES);

    let sheet = scratch.bac("export deep/er/out/results/flight.parquet").out;
    let mut cases: Vec<String> =
        csv::Reader::from_reader(sheet.as_bytes()).records().map(|row| row.unwrap()[0].to_owned()).collect();
    cases.dedup();
    assert_eq!(cases, NAMES.map(|name| if name.starts_with(['=', '-']) { format!("'{name}") } else { name.into() }));
    assert_eq!(scratch.bac("export deep/er/out/results/mdp.parquet --format json").json()[0]["case"], NAMES[0]);

    let markdown = scratch.read("deep/er/out/tables/flight-summary.md");
    assert_says(&markdown, &[r#"| \<script\>alert("1")\</script\> \| 'q' |"#, r"| \[x\](y) \*b\* \`c\` {{ 7 }} |"]);
    let picture = scratch.read("deep/er/out/figures/flight-revenue-2.svg");
    let parsed = svg2pdf::usvg::roxmltree::Document::parse(&picture).unwrap();
    assert_says(&parsed.descendants().filter_map(|node| node.text()).collect::<String>(), &NAMES);
}

#[test]
fn names_compile_in_latex() {
    if available(&["pdflatex", "--version"]) {
        hostile().typeset(&["flight", "mdp"].map(|name| format!("deep/er/out/tables/{name}-summary.tex")));
    }
}

#[test]
fn the_papers_files_are_text_in_the_report_too() {
    let scratch = crate::study::editable();
    scratch.edit("paper/claims.yaml", "label: Largest |P|, against its bound", &format!("label: {:?}", NAMES[1]));
    scratch.edit("paper/misprints.yaml", "place: Table 6, case 3", &format!("place: {:?}", NAMES[0]));
    assert!(!scratch.bac("reproduce").err.contains("warning"));
    assert_says(&scratch.read("outputs/report.html"), &["&lt;script&gt;alert(&quot;1&quot;)", "A &amp; B 50%"]);
    assert!(!scratch.read("outputs/report.html").contains("<script>alert"));
}
