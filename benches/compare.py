"""bac beside each peer, on the same work. Run it with `just bench [PART...]`."""

import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import made
import peers
from environments import environments
from timing import BAC, ROOT, Timed, averaged, bac_run, kernel, once, other, output, race

SPEED = ROOT / "benches" / "examples" / "speed.yaml"


def written(path: Path, content: object) -> Path:
    path.write_text(json.dumps(content))
    return path


def airline(scratch: Path) -> bool:
    program = scratch / "airline"

    def plain_c() -> Timed:
        if not program.exists():
            output("cc", "-O2", ROOT / "benches" / "baseline" / "airline.c", "-o", program, "-lm")
        seconds, printed = once(lambda: output(program))
        return seconds, float(printed.split()[-1])

    def ten_times() -> Timed:
        seconds, revenue = plain_c()
        return 10 * seconds, revenue

    def near(ours: Any, theirs: Any) -> bool:
        revenue = theirs if isinstance(theirs, float) else theirs["revenue"]["mean"]
        # Both means have that error, and three of those intervals leave no room for chance.
        return bool(abs(ours["revenue"]["mean"] - revenue) < 3 * ours["revenue"]["half"])

    one, two = (functools.partial(bac_run, SPEED, scratch, "--jobs", jobs) for jobs in (1, 2))
    sweep = functools.partial(bac_run, SPEED.with_name("sweep.yaml"), scratch, "--jobs", 1)
    races = [
        race("Algorithm 2, 400 runs, one thread", one, {"airline.c": plain_c} | other(one), near),
        race("The same on two threads", two, {"bac, one thread": one}, lambda a, b: bool(a == b)),
        race("A sweep of 10 theta, one thread", sweep, {"airline.c, times 10": ten_times} | other(sweep), near),
    ]
    return all(races)


def learning(scratch: Path) -> bool:
    transitions = [[[0.7, 0.3], [0.4, 0.6]], [[0.9, 0.1], [0.2, 0.8]]]
    rewards, discount, steps = [[2.7, 10], [10.7, 7.6]], 0.8, 20_000_000
    actions = {str(n): {"transitions": transitions[n], "rewards": rewards[n]} for n in range(2)}

    def ours(runs: int, program: object = BAC) -> Timed:
        method = {"algorithm": "q-learning", "iterations": steps // runs}
        problem = {"kind": "mdp", "discount": discount, "actions": actions}
        experiment = written(scratch / "q.yaml", {"runs": runs, "problem": problem, "methods": {"q": method}})
        seconds, summary = bac_run(experiment, scratch, "--jobs", 1, program=program)
        return seconds / steps, [int(action) for action, _ in summary["policy"]]

    peer = {"pymdptoolbox": lambda: peers.toolbox_learn(transitions, rewards, discount, 100_000)}
    races = [
        race(f"Q-learning, a step of {work}", own, peer | other(own), lambda a, b: bool(a == b))
        for own, work in [(functools.partial(ours, 1), "one run"), (functools.partial(ours, 40), "40 runs")]
    ]
    return all(races)


def formulas(scratch: Path) -> bool:
    def ours(experiment: Path, method: dict[str, Any]) -> Timed:
        flags = ["--set", "methods=" + json.dumps({"learner": method}), "--jobs", 1]
        seconds, summary = bac_run(experiment, scratch, *flags)
        return seconds, (summary["revenue"], summary["loss"])

    small = {"extends": str(ROOT / "experiments/paper/small-mdps.yaml"), "methods": {"learner": {"iterations": 40_000}}}
    problems = {"a flight": SPEED, "the small MDPs": written(scratch / "small.yaml", small)}
    rules = {"bounded": "(1 - alpha) * P + alpha * (target - V)", "convex": "(1 - alpha) * P + alpha * target"}
    races = [
        race(
            f"The {name} actor-critic on {work}",
            functools.partial(ours, experiment, {"algorithm": f"{name}-actor-critic"}),
            {"as a formula": functools.partial(ours, experiment, {"algorithm": "actor-critic", "actor": actor})},
            lambda a, b: bool(a == b),
        )
        for work, experiment in problems.items()
        for name, actor in rules.items()
    ]
    return all(races)


def lambda_returns(scratch: Path) -> bool:
    def ours(*keys: str) -> Timed:
        return bac_run(SPEED, scratch, "--jobs", 1, *(f"--set=methods.learner.{key}=0.9" for key in keys))

    both = ("actor_lambda", "critic_lambda")
    revised: dict[str, Callable[[], Timed]] = {key: functools.partial(ours, key) for key in both}
    return race("Algorithm 2, 400 runs, with one-step targets", ours, revised | {"both": lambda: ours(*both)}, None)


def softmax_limit(scratch: Path) -> bool:
    listed = peers.Mdp.random(10_000).listed()
    random = ["state,action,next,probability,reward\n", *(",".join(map(str, row)) + "\n" for row in listed)]
    for name, lines in {"a random MDP": random, "a gridworld": list(made.gridworld(100))}.items():
        (scratch / "limit.csv").write_text("".join(lines))
        problem = {"kind": "mdp", "discount": 0.99, "transitions": "limit.csv"}
        file = written(scratch / "limit.yaml", {"problem": problem, "methods": {"m": {"algorithm": "softmax-limit"}}})
        print(f"softmax-limit on {name} of 10,000 states: {cost(scratch, 'run', file, '--jobs', 1)}")
    return True


def model_based(scratch: Path) -> bool:
    problems = ROOT / "experiments" / "mdps"
    methods = {name: {"iterations": 1_000_000} for name in ("model-based", "q-learning")}

    def ours(case: str, name: str) -> Timed:
        keys = {"extends": str(problems / "problems.yaml"), "only_cases": [case], "methods": {name: methods[name]}}
        seconds, summary = bac_run(written(scratch / "mdp.yaml", keys), scratch, "--jobs", 1)
        return seconds / 8, summary["score"]["min"]

    races = [
        race(
            f"A million steps of model-based on {case}",
            functools.partial(ours, case, "model-based"),
            {"our Q-learning": functools.partial(ours, case, "q-learning")},
            lambda own, _: bool(own >= 0.99),
        )
        for case in sorted(path.stem for path in problems.glob("*.csv"))
    ]
    return all(races)


def value_iteration_at(states: int, scratch: Path) -> bool:
    mdp = peers.Mdp.random(states)
    settings = {"discount": peers.DISCOUNT, "tolerance": peers.TOLERANCE}
    job = written(scratch / "job.json", {"value-iteration": {"states": states, "transitions": mdp.listed()} | settings})
    model, arguments = functools.cache(lambda: peers.quantecon(mdp)), peers.mdpsolver_arguments(mdp)
    # Modified policy iteration (mpi) has the sweeps that were quickest at 2,000 states, of 2, 3, 5, 10, 20 and 100.
    solvers: dict[str, Callable[[], Timed]] = {
        "quantecon, mpi": lambda: peers.quantecon_solve(model(), method="mpi", k=5),
        "mdpsolver, mpi": lambda: peers.mdpsolver_solve(mdp, arguments, algorithm="mpi", parIterLim=3),
        "mdpsolver, vi": lambda: peers.mdpsolver_solve(mdp, arguments, algorithm="vi"),
    }
    if not mdp.is_large():
        solvers["quantecon, pi"] = lambda: peers.quantecon_solve(model(), method="pi")
    if states <= 2000:
        solvers["pymdptoolbox"] = lambda: peers.toolbox_solve(mdp)
    contenders: dict[str, Callable[[], Timed]] = {
        name: functools.partial(averaged, solver) for name, solver in solvers.items()
    }

    def near(ours: Any, theirs: Any) -> bool:
        return bool(np.abs(np.array(ours) - theirs).max() <= 2 * peers.TOLERANCE)

    return race(f"Value iteration, {states} states", lambda: kernel(job), contenders, near)


def value_iteration(scratch: Path) -> bool:
    agreed = [value_iteration_at(states, scratch) for states in (2, 100, 2000, 100_000)]
    return all(agreed)


def emsr(scratch: Path) -> bool:
    flight: dict[str, Any] = {
        "capacity": 100,
        "fares": [1050.0, 567.0, 534.0, 520.0],
        "demand": [17.3, 45.1, 39.6, 34.0],
        "sd": [5.8, 15.0, 13.2, 11.3],
    }
    job = written(scratch / "job.json", {"emsr": flight})
    contenders = {
        "revmng": lambda: averaged(lambda: peers.revmng_limits(**flight)),
        "revpy": lambda: averaged(lambda: peers.revpy_limits(**flight)),
    }
    return race("EMSR-b limits, four classes", lambda: kernel(job), contenders, lambda a, b: bool(a == b))


def cost(scratch: Path, *arguments: object) -> str:
    """The time and peak memory of one bac process. A child's peak starts from its parent's, so a
    fresh interpreter launches it."""
    launcher = (
        "import resource, subprocess, sys, time; started = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == 'darwin' else 1024);"
        "print(f'{time.perf_counter() - started:.2f} s, {peak:.0f} MB')"
    )
    out = [] if arguments[0] == "fit" else ["--out", tempfile.mkdtemp(dir=scratch)]
    return output(sys.executable, "-c", launcher, BAC, *arguments, *out).strip()


def fitting(scratch: Path) -> bool:
    def fit(departures: int) -> str:
        with (scratch / "bookings.csv").open("w") as file:
            file.writelines(made.bookings(2024, departures, scale=10))
        return cost(scratch, "fit", scratch / "bookings.csv", "--capacity", 500, "--bumping-cost", 400)

    print(f"Fitting 100,000 bookings, and then a million: {fit(112)} -> {fit(1120)}")
    return True


def seats(scratch: Path) -> bool:
    def ours(factor: int, algorithm: str, program: object = BAC) -> Timed:
        problem = {
            "kind": "airline",
            "capacity": 100 * factor,
            "horizon": 100,
            "fares": [75, 200, 400],
            "mean_demand": [90 * factor, 35 * factor, 15 * factor],
            "cancellation_probabilities": [0.1, 0.2, 0.3],
            "bumping_cost": 500,
        }
        experiment = {"runs": 16, "problem": problem, "methods": {"method": {"algorithm": algorithm}}}
        return bac_run(written(scratch / "seats.yaml", experiment), scratch, "--jobs", 1, program=program)

    sizes = {
        "bounded-actor-critic": [10],
        "afterstate-actor-critic": [10],
        "upper-bound": [10, 50],
        "bid-price": [10, 50],
    }
    for algorithm, factors in sizes.items():
        larger: dict[str, Callable[[], Timed]] = {
            f"{100 * n} seats": functools.partial(ours, n, algorithm) for n in factors
        }
        larger |= other(functools.partial(ours, factors[-1], algorithm))
        race(f"{algorithm}, 100 seats", functools.partial(ours, 1, algorithm), larger, None)
    return True


def growth(scratch: Path) -> bool:
    def states(factor: int) -> list[object]:
        mdp = peers.Mdp.random(300 * factor)
        rows = [
            [dict(zip((row.indices + 1).tolist(), row.data, strict=True)) for row in mdp.matrix()[n::4]]
            for n in range(4)
        ]
        actions = {str(n): {"transitions": rows[n], "rewards": mdp.rewards[:, n].tolist()} for n in range(4)}
        problem = {"kind": "mdp", "discount": peers.DISCOUNT, "actions": actions}
        return [
            written(scratch / "states.yaml", {"problem": problem, "methods": {"vi": {"algorithm": "value-iteration"}}})
        ]

    def grid(factor: int) -> list[object]:
        with (scratch / "grid.csv").open("w") as file:
            file.writelines(made.gridworld(round((9000 * factor) ** 0.5)))
        problem = {"kind": "mdp", "discount": 0.999, "transitions": "grid.csv"}
        return [
            written(scratch / "grid.yaml", {"problem": problem, "methods": {"vi": {"algorithm": "value-iteration"}}})
        ]

    sizes: dict[str, Callable[[int], list[object]]] = {
        "400 runs of Algorithm 2": lambda factor: [SPEED, "--set", f"runs={400 * factor}"],
        "300 states, value iteration": states,
        "A gridworld of 9,000 states": grid,
    }
    print("Whole processes on one thread, and then at ten times the size:")
    for name, arguments in sizes.items():
        print(f"  {name:28}", " -> ".join(cost(scratch, "run", *arguments(n), "--jobs", 1) for n in (1, 10)))
    print(f"The whole study on {os.cpu_count()} cores, with LaTeX if it is installed: {cost(scratch, 'reproduce')}")
    return True


def diffs(scratch: Path) -> bool:
    """A diff of the whole study must take under 3 s, and give the same bytes each time."""
    old, new = scratch / "old", scratch / "new"
    output(BAC, "reproduce", "--out", old)
    output(BAC, "reproduce", "--out", new, "--set", "algorithm.actor=(1-alpha)*P+alpha*0.1*(target-V)")
    command = [str(word) for word in (BAC, "diff", old, new)]
    started = os.times()
    timed = [once(lambda: subprocess.run(command, check=False, capture_output=True, cwd=ROOT)) for _ in range(5)]
    cpu = (sum(os.times()[2:4]) - sum(started[2:4])) / len(timed)
    seconds = statistics.median(seconds for seconds, _ in timed)
    same = {(done.returncode, done.stdout) for _, done in timed} == {(1, timed[0][1].stdout)}
    print(f"A diff of the whole study: {seconds:.2f} s, {cpu:.2f} s of CPU; the same bytes each time: {same}")
    return same and seconds < 3


def main() -> int:
    parts = {
        part.__name__: part
        for part in (
            airline,
            learning,
            formulas,
            lambda_returns,
            softmax_limit,
            model_based,
            value_iteration,
            emsr,
            environments,
            fitting,
            seats,
            growth,
            diffs,
        )
    }
    chosen = sys.argv[1:] or list(parts)
    if not set(chosen) <= set(parts):
        print(f"error: the parts are {', '.join(parts)}", file=sys.stderr)
        return 2
    try:
        with tempfile.TemporaryDirectory() as scratch:
            agreed = [parts[name](Path(scratch)) for name in chosen]
    except subprocess.CalledProcessError as error:
        print(f"error: {error}\n{error.stderr}", file=sys.stderr)
        return 2
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
