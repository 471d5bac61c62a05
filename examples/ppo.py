"""Trains PPO on the paper's first flight, and scores it beside EMSR-b, Algorithm 2 and the bound.

It needs `pip install stable-baselines3`, and takes about seven minutes for each seed.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.vec_env import VecNormalize

import bounded_actor_critic as bac

EXPERIMENT = Path(__file__).resolve().parent.parent / "experiments" / "four-fare.yaml"


def trained(seed: int) -> Callable[[Any], Any]:
    # Stable-Baselines3 has a vector interface of its own, so it builds on the single environment.
    envs = make_vec_env(bac.FlightEnv, n_envs=16, seed=1000 * seed, env_kwargs={"problem": "four-fare/case-1"})
    # A flight's cash is not discounted, and is far larger than the rewards that PPO's defaults suit.
    scaled = VecNormalize(envs, norm_obs=False, gamma=1.0)
    model = PPO("MlpPolicy", scaled, gamma=1.0, n_steps=512, batch_size=512, seed=seed, device="cpu")
    model.learn(2_000_000)
    return lambda observations: model.predict(observations, deterministic=True)[0]


if __name__ == "__main__":
    policies = {"ppo": [trained(seed) for seed in (1, 2, 3)]}
    print(bac.run(EXPERIMENT, policies=policies, overrides={"only_cases": ["case-1"]}, out="scratch/ppo"))
