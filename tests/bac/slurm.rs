use crate::support::{BAC, FLIGHT, Said, Scratch, assert_says, skip};

const FILE: &str = "it's \"$(touch pwned)\" 50%j.yaml";

#[test]
#[cfg(unix)]
fn the_job_scripts_of_a_dry_run_work_whatever_the_names() {
    let scratch = Scratch::new();
    scratch.write(FILE, FLIGHT);
    let shown = scratch
        .execute(BAC, &["submit", FILE, "--shards", "3", "--dry-run", "--set", "title=a 'b' $c", "--", "--time=5"])
        .expect(0)
        .out;
    assert_says(&shown, &["--time=5 --array=1-3", "--dependency=afterany:"]);
    assert!(!scratch.root.join("outputs").exists());
    std::fs::create_dir_all(scratch.root.join("outputs/slurm")).unwrap();
    let scripts: Vec<&str> =
        shown.split("<<'END_OF_JOB'\n").skip(1).map(|rest| rest.split("END_OF_JOB").next().unwrap()).collect();
    let job = |script: &str, task: &str| {
        Said::from(scratch.command("sh").args(["-c", script]).env("SLURM_ARRAY_TASK_ID", task).output().unwrap())
    };
    for task in ["1", "3"] {
        job(scripts[0], task).expect(0);
    }
    job(scripts[1], "").expect(2);
    assert_says(&scratch.read("outputs/slurm/gather.log"), &["shard 2 of 3 failed"]);
    job(scripts[0], "2").expect(0);
    job(scripts[1], "").expect(0);
    assert_says(&scratch.read("outputs/slurm/gather.log"), &["0 runs computed", "a 'b' $c"]);
    assert!(!scratch.root.join("pwned").exists());
}

#[test]
fn an_option_that_clashes_is_refused_before_anything_is_sent() {
    let scratch = Scratch::with_flight();
    for options in ["--quiet", "-vQ", "--qui", "--wrap=true", "--test-only", "--array=1-3", "-a 2-8%2", "--array=%two"]
    {
        assert_says(
            &scratch.try_bac(&format!("submit flight.yaml -- {options}")).expect(2).err,
            &["clashes", "Nothing was submitted"],
        );
    }
    assert!(!scratch.root.join("outputs").exists());
    for options in ["--array=1-8%2", "--array %2", "-a%2", "--arr=%2"] {
        let shown = scratch.bac(&format!("submit flight.yaml --dry-run -- -J Quick {options} --qos=a")).out;
        assert!(shown.matches("--array").count() == 1 && shown.contains("--qos=a '--array=1-6%2'"), "{shown}");
    }
}

/// The one-machine Slurm has no database of clusters, so a script stands in for `sbatch --parsable`.
#[test]
#[cfg(unix)]
fn the_gathering_job_goes_to_the_cluster_that_took_the_array() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::with_flight();
    scratch.write("bin/sbatch", "#!/bin/sh\necho \"$@\" >>calls\necho '77;second'\n");
    std::fs::set_permissions(scratch.root.join("bin/sbatch"), PermissionsExt::from_mode(0o755)).unwrap();
    let words = ["submit", "flight.yaml", "--", "-M", "first,second"];
    Said::from(scratch.command(BAC).args(words).env("PATH", scratch.root.join("bin")).output().unwrap()).expect(0);
    assert!(scratch.read("calls").trim_end().ends_with("--dependency=afterany:77 --clusters=second"));
}

/// A folder with [`FLIGHT`] as [`FILE`]. Only on request, so that the tests never submit to someone's real cluster.
fn on_slurm() -> Option<Scratch> {
    if std::env::var_os("BAC_TEST_SLURM").is_none() {
        skip("it needs `just slurm`, and BAC_TEST_SLURM=1");
        return None;
    }
    let scratch = Scratch::new();
    scratch.write(FILE, FLIGHT);
    Some(scratch)
}

/// Submits [`FILE`] with `program`, and returns the ids of the array and of the gathering job.
fn submit(scratch: &Scratch, program: &str, words: &str) -> [String; 2] {
    let said =
        scratch.execute(program, &["submit", FILE].into_iter().chain(words.split(' ')).collect::<Vec<_>>()).expect(0);
    [said.err, said.out].map(|text| text.split([' ', ':']).find(|word| word.parse::<u64>().is_ok()).unwrap().to_owned())
}

#[track_caller]
fn wait_until(done: impl Fn() -> bool) {
    let waited = |_| {
        std::thread::sleep(std::time::Duration::from_millis(200));
        done()
    };
    assert!((0..900).any(waited), "it did not happen in three minutes");
}

fn wait_for_job(scratch: &Scratch, id: &str) {
    wait_until(|| scratch.execute("squeue", &["--noheader", "--jobs", id]).out.is_empty());
}

#[test]
fn a_real_array_gives_the_same_bytes_and_a_second_submit_redoes_only_what_failed() {
    let Some(scratch) = on_slurm() else { return };
    let [array, gather] = submit(&scratch, BAC, "--shards 3 -- --hold --array=1-3%2");
    assert_says(&scratch.execute("scontrol", &["show", "job", &array]).out, &["ArrayTaskThrottle=2"]);
    assert!(!scratch.execute("scontrol", &["show", "job", &gather]).out.contains("ArrayTaskId"));
    scratch.execute("scancel", &[&format!("{array}_2")]).expect(0);
    scratch.execute("scontrol", &["release", &format!("{array},{gather}")]);
    wait_for_job(&scratch, &gather);
    assert_says(&scratch.read("outputs/slurm/1/gather.log"), &["shard 2 of 3 failed or was cancelled"]);
    assert!(!scratch.root.join("outputs/results").exists() && !scratch.root.join("outputs/slurm/1/bac").exists());

    let second = scratch.execute(BAC, &["submit", FILE, "--shards", "3", "--wait"]).expect(0);
    assert_says(&second.err, &["shards 2 of 3"]);
    assert_says(&second.out, &["0 runs computed", "Revenue a day"]);
    assert_says(&scratch.read("outputs/slurm/1/gather.log"), &["failed"]);
    assert_says(&scratch.read("outputs/slurm/2/shard-2.log"), &["Shard 2/3"]);
    scratch.execute(BAC, &["run", FILE, "--out", "plain"]).expect(0);
    assert!(scratch.files("outputs/results") == scratch.files("plain/results"));

    // The cache is whole now, yet must not stand in for fresh work.
    let [array, gather] = submit(&scratch, BAC, "--shards 2 --fresh -- --hold");
    scratch.execute("scancel", &[&array]).expect(0);
    scratch.execute("scontrol", &["release", &gather]).expect(0);
    wait_for_job(&scratch, &gather);
    assert_says(&scratch.read("outputs/slurm/3/gather.log"), &["shards 1-2 of 2 failed or were cancelled"]);
}

#[test]
fn jobs_run_what_was_submitted_on_all_the_cores_granted() {
    let Some(scratch) = on_slurm() else { return };
    scratch.write(FILE, FLIGHT.replace("{a: {}, b: {capacity: 50}}", "cases.csv"));
    scratch.write("cases.csv", "case,capacity\na,40\n");
    scratch.execute(BAC, &["run", FILE, "--out", "plain"]).expect(0);
    let program = scratch.root.join("program");
    scratch.execute("cp", &[BAC, "program"]).expect(0);
    let [array, gather] = submit(&scratch, program.to_str().unwrap(), "--shards 2 -- --hold --exclusive");
    for file in [FILE, "cases.csv", "program"] {
        scratch.write(file, "no longer what it was");
    }
    scratch.execute("scontrol", &["release", &format!("{array},{gather}")]).expect(0);
    wait_for_job(&scratch, &gather);
    assert!(scratch.files("outputs/results") == scratch.files("plain/results"));
    let cores = scratch.execute("sinfo", &["--noheader", "--format=%c"]).out;
    assert_says(&scratch.read("outputs/manifest.json"), &[&format!("\"threads\": {},", cores.trim())]);
}

/// A time or memory limit ends a job in the same way, but takes over a minute to provoke.
#[test]
fn slurms_reason_for_ending_a_shard_is_shown() {
    let Some(scratch) = on_slurm() else { return };
    for out in ["50%a", r"back\slash"] {
        let [array, gather] =
            submit(&scratch, BAC, &format!("--shards 1 --out {out} --set methods.learner.training_flights=1e7"));
        wait_until(|| scratch.root.join(out).join(".cache").exists());
        scratch.execute("scancel", &[&array]).expect(0);
        wait_for_job(&scratch, &gather);
        assert_says(
            &scratch.read(&format!("{out}/slurm/1/gather.log")),
            &["shard 1 of 1 failed", ".log: slurmstepd", "CANCELLED"],
        );
    }
}
