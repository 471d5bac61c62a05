"""Steps of our Gymnasium environment, beside CartPole's."""

import functools
import time
from pathlib import Path

import numpy as np

from timing import Timed, race

STEPS = 100_000


def singly(name: str) -> Timed:
    import gymnasium

    env, actions = gymnasium.make(name), np.random.default_rng(0).integers(2, size=STEPS).tolist()
    env.reset(seed=0)
    episodes, started = 0, time.perf_counter()
    for action in actions:
        _, _, terminated, truncated, _ = env.step(action)
        if terminated or truncated:
            episodes += 1
            env.reset()
    return (time.perf_counter() - started) / STEPS, episodes


def together(name: str) -> Timed:
    import gymnasium

    envs, all_actions = gymnasium.make_vec(name, 256), np.random.default_rng(0).integers(2, size=(STEPS // 20, 256))
    envs.reset(seed=0)
    episodes, started = 0, time.perf_counter()
    for actions in all_actions:
        episodes += int(np.count_nonzero(envs.step(actions)[2]))
    return (time.perf_counter() - started) / all_actions.size, episodes


def environments(_: Path) -> bool:
    races = [
        race(
            f"A step of Flight-v0, {how}",
            functools.partial(step, "bounded_actor_critic:bac/Flight-v0"),
            {"CartPole-v1": functools.partial(step, "CartPole-v1")},
            None,
        )
        for how, step in [("singly", singly), ("among 256", together)]
    ]
    return all(races)
