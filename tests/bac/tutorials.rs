//! The tutorials, followed word for word.

use crate::study::STUDY;
use crate::support::{BAC, Said, Scratch, assert_says, available, project};
use std::path::Path;

/// Saves each file that the page shows, runs each command, and compares each output.
fn follow(page: &str) {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(project(page)).unwrap());
    scratch.copy_in(&project("examples/bookings"), ".");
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
    assert!(compared >= 2);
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

/// Runs a page's commands in a clone, which they must leave clean. Returns all that they printed.
fn follow_in_a_clone(page: &str) -> Option<String> {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(project(page)).unwrap());
    available(&["git", "--version"]).then_some(())?;
    for folder in ["examples", "experiments", "outputs/results"] {
        scratch.copy_in(&project(folder), folder);
    }
    scratch.share_cache(&STUDY.0);
    scratch.write(".gitignore", std::fs::read(project(".gitignore")).unwrap());
    for words in ["init --quiet", "add .", "commit --quiet --message clone"] {
        scratch.git(words);
    }
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut printed = String::new();
    // The real Slurm has its own tests.
    for command in blocks
        .flat_map(str::lines)
        .filter(|line| line.starts_with("bac "))
        .map(|line| line.replace("--wait", "--dry-run"))
    {
        let path = Path::new(BAC).parent().unwrap();
        let said = Said::from(scratch.command("/bin/sh").args(["-c", &command]).env("PATH", path).output().unwrap());
        assert!(!said.err.contains("warning"), "{command}: {}", said.err);
        printed += &said.expect(command.starts_with("bac diff").into()).out;
    }
    assert_eq!(scratch.git("status --porcelain").out, "");
    Some(printed)
}

#[test]
#[cfg(unix)]
fn the_commands_of_the_readme_and_of_researching_work_in_a_clone() {
    let Some(printed) = follow_in_a_clone("docs/researching.md") else { return };
    let page = std::fs::read_to_string(project("docs/researching.md")).unwrap();
    assert_says(&printed, &[page.split("```text\n").nth(1).unwrap().split("```").next().unwrap()]);
    assert_says(&follow_in_a_clone("README.md").unwrap(), &["(upper bound)", "Optimal action", "methods.mine.actor"]);
}
