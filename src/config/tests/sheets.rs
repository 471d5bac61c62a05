use super::{FLIGHT, assert_says, encodings, plain, resolve};
use crate::config::experiment::Description;
use crate::import::csv_number::{Reading, read};
use crate::problems::tests::texts;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn with_sheet(sheet: impl AsRef<[u8]>) -> Result<Description, String> {
    resolve(format!("{FLIGHT}cases: sheet.csv"), &[("sheet.csv", sheet.as_ref())], &[])
}

const CLEAN: &str = "case,fares.1,fares.2,cancellation_probabilities.1,cancellation_probabilities.2,methods.Learner.theta\n\
                     Zürich,79.5,1200,0.07,0.2,800\n2024,80,200,0,0,\n";

fn expected() -> Description {
    plain(&format!(
        "{FLIGHT}cases:\n  Zürich: {{fares: [79.5, 1200], cancellation_probabilities: [0.07, 0.2], methods: {{Learner: {{theta: 800}}}}}}\n  \
         2024: {{fares: [80, 200], cancellation_probabilities: [0, 0]}}"
    ))
}

#[test]
fn a_sheet_gives_what_the_same_cases_in_yaml_give_however_it_was_saved() {
    let semicolons = CLEAN.replace(',', ";");
    let header = CLEAN.lines().next().unwrap();
    let saved = [
        CLEAN.to_owned(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace('\n', ",,,\n\n,,,,\n"),
        format!("Routes, summer\nCase\n\n{CLEAN}"),
        format!("sep=;\n{semicolons}"),
        CLEAN.replace(header, &header.to_uppercase().replace('_', " ")),
        CLEAN.replace("79.5,1200,0.07,0.2", "$79.50,\"$1,200\",7%,20 %"),
        CLEAN.replace("79.5,1200,0.07,0.2", "\"79,5\",\"1 200\",\"0,07\",2e-1"),
        semicolons.replace("79.5;1200;0.07;0.2", "79,50 €;1.200 €;0,07;20,0%"),
        CLEAN.replace("s.1", "s 1").replace("s.2", "s 2"),
        semicolons.replace("1200", "CHF 1'200.00"),
    ];
    for sheet in saved.map(String::into_bytes).into_iter().chain(encodings(CLEAN)) {
        assert_eq!(with_sheet(&sheet), Ok(expected()), "{}", String::from_utf8_lossy(&sheet));
    }
}

#[test]
fn a_price_has_thousands_rather_than_three_decimals() {
    for sheet in ["case\tbumping_cost\na\t$1,200", "case,bumping_cost\na,1.200 €", "case,bumping_cost\na,\"1,200\""] {
        assert_eq!(with_sheet(sheet).unwrap().cases[0].problem["bumping_cost"], 1200.0);
    }
}

#[test]
fn routes_may_have_different_numbers_of_classes() {
    let cases =
        with_sheet("fares.2,fares.1,fares.3,mean_demand.1,mean_demand.2,mean_demand.3,case\n2,1,3,9,9,9,a\n,5,,9,,,b")
            .unwrap()
            .cases;
    assert_eq!(
        serde_json::json!([cases[0].problem["fares"], cases[1].problem["fares"]]),
        serde_json::json!([[1.0, 2.0, 3.0], [5.0]])
    );
}

#[test]
fn an_ambiguous_or_bad_sheet_is_refused_at_its_cell() {
    let errors: [(&str, &[&str]); 14] = [
        ("case,horizon\na,7\nTotal,7", &[":3:1:", "sum of the other rows"]),
        ("case;bumping_cost\na;1.200", &[":2:3:", "ambiguous", "1.2 or 1200"]),
        ("case;bumping_cost;horizon\na;1,200;1.5\nb;3;2,5", &[":2:3:", "ambiguous"]),
        ("case,capacity\na,5\na,6", &[":3:1:", "duplicate case `a`"]),
        ("case,capacity,Capacity\na,5,6", &[":1:15:", "duplicate column"]),
        ("case,capacty\na,5", &[":1:6:", "did you mean `capacity`"]),
        ("case,capacity\n\n\"a, b\",n/a", &[":3:8:", "`n/a`", "whole number"]),
        ("case,horizon\na,NaN", &[":2:3:", "NaN"]),
        ("case,horizon\na,1,5", &[":2:5:", "without a usable header"]),
        ("case,fares.1,fares.2\na,,7", &[":2:4:", "`fares.1` is missing"]),
        ("case,horizon\n,7", &[":2:1:", "no `case`"]),
        ("case,horizon\n\"a,7\nb,8", &[":2:1:", "quote"]),
        ("route,horizon\na,7", &[":1:1:", "no column is headed `case`"]),
        ("case,horizon\n", &["no rows"]),
    ];
    for (sheet, parts) in errors {
        assert_says(&with_sheet(sheet).unwrap_err(), &[&["sheet.csv"], parts].concat());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn money_is_read_in_any_convention(cents in 0u64..100_000_000_000, convention in 0usize..4, sign in "(€|\\$|EUR )?") {
        let (thousands, mark) = [(",", "."), (".", ","), ("\u{a0}", ","), ("'", ".")][convention];
        let whole = (cents / 100).to_string();
        let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        let reading = read(&format!("{sign}{}{mark}{:02}", groups.join(thousands), cents % 100));
        prop_assert!(matches!(reading, Reading::Number(number, _) if number == cents as f64 / 100.0), "{:?}", reading);
    }

    #[test]
    fn any_sheet_is_read_or_refused_by_name(
        header in texts(r"(case[,;\t])?((fares|methods|Learner|capacity|case|[.,;120 ]|\PC)){0,6}"),
        body in texts("([,;\t\n\"%.1-9e-]|\\PC){0,20}"),
        noise in proptest::collection::vec(any::<u8>(), 0..2),
    ) {
        if let Err(message) = with_sheet([format!("{header}\n{body}").as_bytes(), &noise].concat()) {
            prop_assert!(message.starts_with("sheet.csv") || message.starts_with("main.yaml"), "{}", message);
        }
    }

    #[test]
    fn any_damage_to_an_experiment_is_survived(at in 0..FLIGHT.len(), cut in 0usize..4, text in texts("([-:,&*!?|>'\"#{}\\[\\]\n\t 0-9]|\\PC){0,3}")) {
        let damaged = format!("{}{text}{}", &FLIGHT[..at], &FLIGHT[FLIGHT.len().min(at + cut)..]);
        if let Err(message) = resolve(damaged, &[], &[]) {
            prop_assert!(message.starts_with("main.yaml"), "{}", message);
        }
    }
}

#[test]
fn a_column_of_notes_is_ignored_unless_it_is_near_a_key() {
    let read = |sheet: &str| resolve(format!("{FLIGHT}cases: c.csv"), &[("c.csv", sheet.as_bytes())], &[]);
    let noted = read("case,capacity,Notes\na,90,ask Ann").unwrap();
    assert_eq!(noted.cases[0].problem, read("case,capacity\na,90").unwrap().cases[0].problem);
    assert_says(&read("case,capcity\na,90").unwrap_err(), &["c.csv:1", "`capacity`"]);
}

#[test]
fn a_name_is_what_it_looks_like_in_any_encoding() {
    let name = |sheet: &[u8]| {
        resolve(format!("{FLIGHT}cases: c.csv"), &[("c.csv", sheet)], &[]).unwrap().cases[0].name.clone()
    };
    assert_eq!(name("case,capacity\nZu\u{308}rich\u{a0}Nord,90".as_bytes()), "Zürich Nord");
    for (encoding, text) in [
        (encoding_rs::WINDOWS_1251, "Москва - Новосибирск"),
        (encoding_rs::SHIFT_JIS, "東京から札幌までの便"),
        (encoding_rs::GBK, "北京到上海的航班"),
    ] {
        assert_eq!(name(&encoding.encode(&format!("case,capacity\n{text},90")).0), text);
    }
}
