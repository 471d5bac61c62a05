//! The tutorials, followed word for word.

use crate::support::{BAC, Said, Scratch, project};
use std::path::Path;

/// Saves each file that the page shows, runs each command, and compares each output.
fn follow(page: &str) {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(project(page)).unwrap());
    let parts: Vec<&str> = text.split("```").collect();
    let (mut printed, mut compared) = (String::new(), 0);
    for [prose, block] in parts.as_chunks().0 {
        match block.split_once('\n').unwrap() {
            ("sh", command) => {
                let path = Path::new(BAC).parent().unwrap();
                printed =
                    Said::from(scratch.command("/bin/sh").args(["-c", command]).env("PATH", path).output().unwrap())
                        .expect(0)
                        .out;
            }
            ("text", shown) => {
                assert_eq!(printed, shown);
                compared += 1;
            }
            (_, content) => scratch.write(prose.rsplit('`').nth(1).unwrap(), content),
        }
    }
    assert_eq!(compared, 2);
}

#[test]
#[cfg(unix)]
fn the_mdp_tutorial_works() {
    follow("docs/tutorial-mdp.md");
}

#[test]
#[cfg(unix)]
fn the_flight_tutorial_works() {
    follow("docs/tutorial-flight.md");
}

#[test]
fn the_experiment_in_the_help_runs() {
    let scratch = Scratch::new();
    scratch.write("help.yaml", scratch.bac("run --help").out.split_once("A whole experiment file:\n").unwrap().1);
    assert!(scratch.bac("run help.yaml").out.contains("(upper bound)"));
}
