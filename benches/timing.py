"""Times contenders in turns, so that a busy machine slows them all alike."""

import json
import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BAC = ROOT / "target" / "release" / "bac"
# Another build of bac, to race as a peer.
OTHER = os.environ.get("BAC_OTHER")
ROUNDS = 5

# One measurement: the seconds taken, and the answer.
Timed = tuple[float, Any]
Contender = Callable[[], Timed]


def once(call: Callable[[], Any]) -> Timed:
    started = time.perf_counter()
    answer = call()
    return time.perf_counter() - started, answer


def averaged(measure: Contender) -> Timed:
    """The mean of as many measurements as fit in a fifth of a second."""
    started, all_timed = time.perf_counter(), [measure()]
    while time.perf_counter() - started < 0.2:
        all_timed.append(measure())
    return statistics.mean(seconds for seconds, _ in all_timed), all_timed[-1][1]


def output(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True, cwd=ROOT).stdout


def bac_run(experiment: Path, scratch: Path, *flags: object, program: object = BAC) -> Timed:
    """A whole process with an empty cache. The answer is the summary of the first method."""
    out = scratch / "outputs"
    shutil.rmtree(out, ignore_errors=True)
    seconds, printed = once(lambda: output(program, "run", experiment, "--out", out, "--format", "json", *flags))
    return seconds, json.loads(printed)["experiments"][0]["cases"][0]["methods"][0]


def other(ours: Callable[..., Timed]) -> dict[str, Contender]:
    return {"BAC_OTHER": lambda: ours(program=OTHER)} if OTHER else {}


def kernel(job: Path) -> Timed:
    """One call of our library, timed inside its process."""
    timed = json.loads(output("cargo", "bench", "--quiet", "--bench", "kernels", "--", job))
    return timed["seconds"], timed["answer"]


def shown(seconds: float) -> str:
    scale, unit = next((s, u) for s, u in [(1, "s"), (1e3, "ms"), (1e6, "µs"), (1e9, "ns")] if seconds * s >= 1)
    return f"{seconds * scale:.3g} {unit}"


def race(work: str, ours: Contender, peers: dict[str, Contender], agree: Callable[[Any, Any], bool] | None) -> bool:
    """Prints each peer's median time and median ratio to ours. Returns whether all answers agree, where they should."""
    rounds: dict[str, list[Timed]] = {"bac": []}
    for name, peer in peers.items():
        try:
            # This also pays for imports and for compiling, which are not the work.
            peer()
            rounds[name] = []
        except (ImportError, FileNotFoundError) as error:
            print(f"{work}: {name} is not available ({error})")
    for _ in range(ROUNDS):
        for name, timings in rounds.items():
            timings.append(peers.get(name, ours)())
    own = rounds.pop("bac")
    print(f"{work}: bac {shown(statistics.median(seconds for seconds, _ in own))}")
    agreed = True
    for name, timings in rounds.items():
        ratios = sorted(theirs / mine for (theirs, _), (mine, _) in zip(timings, own, strict=True))
        same = agree is None or agree(own[-1][1], timings[-1][1])
        agreed &= same
        print(
            f"  {name:24} {shown(statistics.median(seconds for seconds, _ in timings)):>9}"
            f"  {statistics.median(ratios):8.2f}x ours ({ratios[0]:.2f} to {ratios[-1]:.2f})"
            f"  {'' if agree is None else 'answers agree' if same else 'ANSWERS DIFFER'}",
            flush=True,
        )
    return agreed
