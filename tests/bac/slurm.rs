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
fn a_real_array_gives_the_same_bytes_and_a_second_submit_redoes_only_what_failed() {
    // Only on request, so that the tests never submit to someone's real cluster.
    if std::env::var_os("BAC_TEST_SLURM").is_none() {
        return skip("it needs `just slurm`, and BAC_TEST_SLURM=1");
    }
    let scratch = Scratch::new();
    scratch.write(FILE, FLIGHT);
    let submit = || scratch.execute(BAC, &["submit", FILE, "--shards", "3", "--wait"]);
    // The second task cannot open its log.
    let obstacle = scratch.root.join("outputs/slurm/shard-2.log");
    std::fs::create_dir_all(&obstacle).unwrap();
    assert_says(&submit().expect(2).err, &["shards 1-3 of 3", "shard 2 of 3 failed"]);
    assert_eq!(
        scratch.execute("squeue", &["--noheader", "--states=PENDING", "--name=bac-shard,bac-gather"]).expect(0).out,
        ""
    );
    assert!(!scratch.root.join("outputs/results").exists());

    std::fs::remove_dir(obstacle).unwrap();
    let second = submit().expect(0);
    assert_says(&second.err, &["shards 2 of 3"]);
    assert_says(&second.out, &["0 runs computed", "Revenue a day"]);
    scratch.execute(BAC, &["run", FILE, "--out", "plain"]).expect(0);
    assert!(scratch.files("outputs/results") == scratch.files("plain/results"));

    let held = scratch.execute(BAC, &["submit", FILE, "--seed", "1", "--shards", "2", "--", "--hold"]).expect(0);
    let id = |text: &str| text.split([' ', ':']).find(|word| word.parse::<u64>().is_ok()).unwrap().to_owned();
    scratch.execute("scancel", &[&id(&held.err)]).expect(0);
    scratch.execute("scontrol", &["release", &id(&held.out)]).expect(0);
    let reported = (0..300).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(200));
        std::fs::read_to_string(scratch.root.join("outputs/slurm/gather.log"))
            .is_ok_and(|log| log.contains("shards 1-2 of 2 failed or were cancelled"))
    });
    assert!(reported, "the gathering job did not report the cancelled array");
}
