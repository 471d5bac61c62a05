//! The user's own options for `sbatch`, checked against what `bac submit` must decide itself.

use anyhow::{Result, bail};

/// Options that would make `sbatch` print no job id, or run something else. Each has its long name, the fewest
/// letters that `sbatch` takes for it, and its short form.
const CLASHING: [(&str, usize, Option<char>); 6] = [
    ("quiet", 2, Some('Q')),
    ("wrap", 2, None),
    ("test-only", 2, None),
    ("help", 2, Some('h')),
    ("usage", 3, None),
    ("version", 4, Some('V')),
];
/// Short options that take no value, and so may be run together with another.
const SWITCHES: &str = "HOQsvWhV";

/// What the user gave after `--`.
#[derive(Debug, Default, PartialEq)]
pub struct Options {
    /// For both jobs.
    pub shared: Vec<String>,
    /// The most tasks of the array that may run at once.
    pub throttle: Option<u32>,
}

impl Options {
    /// Sorts out the words for an array of so many shards, or refuses them.
    pub fn read(words: &[String], shards: usize) -> Result<Self> {
        let (mut options, mut words) = (Self::default(), words.iter());
        while let Some(word) = words.next() {
            let long = word
                .strip_prefix("--")
                .map(|rest| rest.split_once('=').map_or((rest, None), |(name, value)| (name, Some(value))));
            let short = word.strip_prefix('-').filter(|_| long.is_none()).unwrap_or_default();
            let (switches, valued) =
                short.split_at(short.find(|letter| !SWITCHES.contains(letter)).unwrap_or(short.len()));
            let is_long = |full: &str, fewest: usize| {
                long.is_some_and(|(name, _)| name.len() >= fewest && full.starts_with(name))
            };
            let clashes = |&&(full, fewest, letter): &&(&str, usize, Option<char>)| {
                is_long(full, fewest) || letter.is_some_and(|letter| switches.contains(letter))
            };
            if let Some((name, ..)) = CLASHING.iter().find(clashes) {
                bail!(
                    "sbatch's --{name} clashes with `bac submit`, which needs its own jobs and their ids; remove `{word}`. Nothing was submitted"
                );
            }
            if !is_long("array", 2) && !valued.starts_with('a') {
                options.shared.push(word.clone());
                continue;
            }
            options.shared.extend((!switches.is_empty()).then(|| format!("-{switches}")));
            let attached =
                long.map_or_else(|| Some(&valued[1..]).filter(|value| !value.is_empty()), |(_, value)| value);
            let value = attached.or_else(|| words.next().map(String::as_str)).unwrap_or_default();
            let (range, throttle) =
                value.split_once('%').map_or((value, None), |(range, most)| (range, Some(most.parse().ok())));
            if !["", &format!("1-{shards}")].contains(&range)
                || throttle.is_some_and(|most: Option<u32>| most.is_none())
            {
                bail!(
                    "--array={value} clashes with the {shards} shards; set their number with --shards, and a throttle with --array=%2. Nothing was submitted"
                );
            }
            options.throttle = throttle.flatten();
        }
        Ok(options)
    }
}
