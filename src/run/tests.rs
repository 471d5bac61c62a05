use super::cache::{Cache, Version, entries};
use super::slurm::{listed, quote};
use super::source::code_of;
use crate::registry::catalogue::CATALOGUE;
use std::time::{Duration, SystemTime};

#[test]
fn a_result_rests_on_its_own_algorithms_code_and_on_no_others() {
    let rests_on = |name: &str, file: &str| {
        let module = CATALOGUE.iter().find(|entry| entry.name == name).unwrap().module;
        code_of(module).contains_key(format!("src/{file}.rs").as_str())
    };
    for file in ["algorithms/bounded", "algorithms/boltzmann", "algorithms/lockstep", "problems/flight", "run/execute"]
    {
        assert!(rests_on("bounded-actor-critic", file) && rests_on("afterstate-actor-critic", file), "{file}");
    }
    assert!(rests_on("bid-price", "algorithms/upper_bound") && rests_on("emsr-a", "algorithms/booking_limits"));
    for name in ["convex-actor-critic", "q-learning", "emsr-b", "value-iteration"] {
        assert!(!rests_on(name, "algorithms/bounded") && !rests_on(name, "render/figure"), "{name}");
    }
}

#[test]
fn the_cache_keeps_the_last_few_versions_and_drops_what_has_long_been_unused() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path(), false);
    let files = || entries(&folder.path().join(".cache")).flat_map(|slot| entries(&slot)).collect::<Vec<_>>();
    let grow_older = |by: Duration| {
        for file in files().iter().map(|path| std::fs::File::options().append(true).open(path).unwrap()) {
            file.set_modified(file.metadata().unwrap().modified().unwrap_or(SystemTime::now()) - by).unwrap();
        }
    };
    let versions: Vec<Version> = (0..10).map(|n| Version::new(&["work"], n.to_string())).collect();
    for version in versions.iter().chain(&versions[..1]) {
        cache.mark_used(version).unwrap();
        cache.put(version, "1", b"rows").unwrap();
        grow_older(Duration::from_secs(5));
        cache.prune();
    }
    assert_eq!((0..10).filter(|&n| cache.get(&versions[n], "1").is_some()).collect::<Vec<_>>(), [0, 7, 8, 9]);
    grow_older(Duration::from_hours(31 * 24));
    cache.prune();
    assert!(files().is_empty());
}

#[test]
#[cfg(unix)]
fn a_quoted_word_comes_through_a_shell_unchanged() {
    for text in ["", "plain", "it's a \"b\" $HOME `x` \\ ; * %j\n#SBATCH", "~"] {
        let echoed =
            std::process::Command::new("sh").args(["-c", &format!("printf %s {}", quote(text))]).output().unwrap();
        assert_eq!(echoed.stdout, text.as_bytes());
    }
    assert_eq!(listed(&[1, 2, 3, 5, 7, 8].into()), "1-3,5,7-8");
}
