//! Times one library call, for `compare.py`. It reads the job as JSON, and prints the time and the answer.

use bounded_actor_critic::{Mdp, emsr_b_limits};
use serde::Deserialize;
use serde_json::json;
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Job {
    ValueIteration { states: usize, transitions: Vec<(usize, usize, usize, f64, f64)>, discount: f64, tolerance: f64 },
    Emsr { capacity: usize, fares: Vec<f64>, demand: Vec<f64>, sd: Vec<f64> },
}

/// The mean seconds of a call, over about a fifth of a second, and its answer.
fn time<T>(call: impl Fn() -> T) -> (f64, T) {
    let (mut calls, mut batch, started) = (0, 1, Instant::now());
    while started.elapsed() < Duration::from_millis(200) {
        (0..batch).for_each(|_| drop(black_box(call())));
        (calls, batch) = (calls + batch, calls + batch);
    }
    (started.elapsed().as_secs_f64() / f64::from(calls), call())
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        eprintln!("This is one side of a comparison; run `just bench`.");
        return Ok(());
    };
    let (seconds, answer) = match serde_json::from_slice(&std::fs::read(path)?)? {
        Job::ValueIteration { states, transitions, discount, tolerance } => {
            let mdp = Mdp::from_transitions(states, transitions, Some(discount))?;
            let (seconds, optimum) = time(|| black_box(&mdp).solve(tolerance));
            (seconds, json!(optimum?.values))
        }
        Job::Emsr { capacity, fares, demand, sd } => {
            let (seconds, limits) = time(|| emsr_b_limits(capacity, black_box(&fares), &demand, Some(&sd)));
            (seconds, json!(limits?))
        }
    };
    println!("{}", json!({"seconds": seconds, "answer": answer}));
    Ok(())
}
