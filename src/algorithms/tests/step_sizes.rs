use crate::algorithms::tabular::step_size::StepSize;
use crate::problems::tests::{assert_near, texts};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn parse(text: &str) -> Result<StepSize, String> {
    text.to_owned().try_into()
}

#[test]
fn ordinary_spellings_give_their_values() {
    let at_100 = [
        ("0.05", 0.05),
        (".5", 0.5),
        ("1e-5", 1e-5),
        ("150/(300+k)", 0.375),
        (" 150 / (k + 300) ", 0.375),
        ("10000/(300000+3k)", 1e4 / 300_300.0),
        ("1e4/(3e5 + 3*K)", 1e4 / 300_300.0),
        ("10_000/(300_000+3·k)", 1e4 / 300_300.0),
        ("log(k+1)/(k+1)", 101f64.ln() / 101.0),
        ("ln(1 + k) / (1 + k)", 101f64.ln() / 101.0),
        ("1/sqrt(k)", 0.1),
        ("k^-0.5", 0.1),
        ("1/k**0.5", 0.1),
        ("1/(2(k+1))", 1.0 / 202.0),
        ("0.5exp(-k/100)", 0.5 / std::f64::consts::E),
        ("1-1/2-1/4", 0.25),
        ("max(0.02, 1/k)", 0.02),
        ("min(0.02, abs(-1/k))", 0.01),
        ("clamp(20/k, 0.05, 0.15)", 0.15),
        ("1/(klog(k+1)+1)", 1.0 / (100.0 * 101f64.ln() + 1.0)),
    ];
    for (text, expected) in at_100 {
        assert_near(parse(text).unwrap().at(100), expected, 1e-15);
    }
    assert_eq!(String::from(parse("150 / ( 300 + K )").unwrap()), "150/(300+k)");
}

#[test]
fn bad_step_sizes_are_refused_with_the_reason() {
    let deep = "(".repeat(100_000);
    let refused = [
        ("", "it ends where"),
        ("150/(300+k", "`)`"),
        ("150/(300+n)", "`n` is unknown"),
        ("0,05", "`,05`"),
        ("1/2k", "add brackets"),
        ("2", "is 2 at k = 1"),
        ("-0.1", "from 0 to 1"),
        ("1/(k-1)", "inf at k = 1"),
        ("0/0", "NaN"),
        (&deep, "limit"),
    ];
    for (text, reason) in refused {
        let message = parse(text).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn a_step_size_must_stay_in_range_only_as_long_as_the_run() {
    let falling = parse("1-k/20000").unwrap();
    assert!(falling.check("alpha", 20_000.0).is_ok());
    assert!(falling.check("alpha", 20_001.0).unwrap_err().message.contains("at k = 20001"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_refused_or_survives_its_canonical_form(text in texts(r"(k|1|0\.5|3e2|log\(|sqrt\(|min\(|[-+*/^(), ]|\PC){0,9}")) {
        if let Ok(step) = parse(&text) {
            prop_assert!((0.0..=1.0).contains(&step.at(1)));
            prop_assert_eq!(parse(&String::from(step.clone())), Ok(step));
        }
    }

    #[test]
    fn a_ratio_is_evaluated_as_written(a in 1u32..1000, extra in 0u32..1000, c in 1u32..20, k in 1usize..1_000_000, gap in " {0,2}") {
        let step = parse(&format!("{a}{gap}/{gap}({c}k{gap}+{gap}{})", a + extra)).unwrap();
        prop_assert_eq!(step.schedule::<3>().starting_at(k)[2], f64::from(a) / (f64::from(c) * (k + 2) as f64 + f64::from(a + extra)));
    }
}
