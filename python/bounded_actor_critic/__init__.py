"""Airline revenue management for reinforcement learning, and tabular learners for your own problems.

Importing this registers the Gymnasium environment ``bac/Flight-v0``.
"""

import gymnasium

from ._core import __version__
from ._flight import FlightEnv, FlightVectorEnv
from ._host import Error
from ._learning import Learnt, learn
from ._running import Results, run
from ._solving import Optimum, solve

__all__ = [
    "Error",
    "FlightEnv",
    "FlightVectorEnv",
    "Learnt",
    "Optimum",
    "Results",
    "__version__",
    "learn",
    "run",
    "solve",
]

if "bac/Flight-v0" not in gymnasium.registry:
    gymnasium.register("bac/Flight-v0", f"{__name__}:FlightEnv", vector_entry_point=f"{__name__}:FlightVectorEnv")
