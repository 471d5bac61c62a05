"""The peers, each given its own preferred form of the problem. Setting it up is not timed."""

import contextlib
import io
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse

from timing import Timed, once

DISCOUNT = 0.95
TOLERANCE = 1e-6


@dataclass
class Mdp:
    """The next states and their probabilities, by state and action; and the rewards."""

    reached: Any
    probabilities: Any
    rewards: Any

    @staticmethod
    def random(states: int) -> "Mdp":
        """Four actions, each with up to ten next states."""
        generator, width = np.random.default_rng(states), min(states, 10)
        reached = [np.sort(generator.choice(states, width, replace=False)) for _ in range(4 * states)]
        probabilities = generator.dirichlet(np.ones(width), (states, 4))
        return Mdp(np.reshape(reached, probabilities.shape), probabilities, generator.uniform(0, 10, (states, 4)))

    def listed(self) -> list[tuple[int, int, int, float, float]]:
        states, actions, _ = np.indices(self.reached.shape)
        columns = states, actions, self.reached, self.probabilities, self.rewards[states, actions]
        return list(zip(*(column.ravel().tolist() for column in columns), strict=True))

    def is_large(self) -> bool:
        return len(self.rewards) > 100

    def matrix(self) -> Any:
        """A row for each state and action."""
        starts = np.arange(0, self.reached.size + 1, self.reached.shape[2])
        entries = self.probabilities.ravel(), self.reached.ravel(), starts
        return scipy.sparse.csr_matrix(entries, (self.rewards.size, len(self.rewards)))

    def worth(self, policy: Any) -> Any:
        rows = 4 * np.arange(len(policy)) + policy
        chain, rewards, values = self.matrix()[rows], self.rewards.ravel()[rows], np.zeros(len(policy))
        while np.ptp(change := rewards + DISCOUNT * (chain @ values) - values) > 1e-11:
            values += change
        return values + change / (1 - DISCOUNT)


def quantecon(mdp: Mdp) -> Any:
    from quantecon.markov import DiscreteDP

    states, actions = mdp.rewards.shape
    if not mdp.is_large():
        return DiscreteDP(mdp.rewards, mdp.matrix().toarray().reshape(states, actions, states), DISCOUNT)
    pairs = np.repeat(np.arange(states), actions), np.tile(np.arange(actions), states)
    return DiscreteDP(mdp.rewards.ravel(), mdp.matrix(), DISCOUNT, *pairs)


def quantecon_solve(model: Any, **settings: Any) -> Timed:
    # Its epsilon is twice the error that it guarantees.
    return once(lambda: model.solve(epsilon=2 * TOLERANCE, max_iter=100_000, **settings).v)


def mdpsolver_arguments(mdp: Mdp) -> dict[str, Any]:
    return {
        "discount": DISCOUNT,
        "rewards": mdp.rewards.tolist(),
        "tranMatProbs": mdp.probabilities.tolist(),
        "tranMatColumns": mdp.reached.tolist(),
    }


def mdpsolver_solve(mdp: Mdp, arguments: dict[str, Any], **settings: Any) -> Timed:
    import mdpsolver

    # A fresh model, since a second solve would start from the first one's answer.
    model = mdpsolver.model()
    model.mdp(**arguments)
    seconds, _ = once(lambda: model.solve(tolerance=TOLERANCE, parallel=False, makeFinalCheck=False, **settings))
    return seconds, mdp.worth(np.array(model.getPolicy()))


def toolbox_solve(mdp: Mdp) -> Timed:
    from mdptoolbox.mdp import ValueIteration

    matrices = [mdp.matrix()[action::4] for action in range(4)]
    solver = ValueIteration([matrix.toarray() for matrix in matrices], mdp.rewards, DISCOUNT, epsilon=TOLERANCE)
    if mdp.is_large():
        # Its constructor cannot take sparse matrices from today's scipy, but its solver can.
        solver.P = tuple(matrices)
    seconds, _ = once(solver.run)
    # It stops when the policy is near optimal, and leaves the values short of theirs.
    return seconds, mdp.worth(np.array(solver.policy))


def toolbox_learn(transitions: Any, rewards: Any, discount: float, steps: int) -> Timed:
    from mdptoolbox.mdp import QLearning

    np.random.seed(0)
    learner = QLearning(np.array(transitions), np.array(rewards).T, discount, n_iter=steps)
    with contextlib.redirect_stdout(io.StringIO()):
        seconds, _ = once(learner.run)
    return seconds / steps, list(learner.policy)


def revmng_limits(capacity: int, fares: list[float], demand: list[float], sd: list[float]) -> Timed:
    from revmng import emsr_b

    classes = list(zip(fares, demand, sd, strict=True))
    seconds, result = once(lambda: emsr_b(classes, capacity))
    return seconds, [round(limit) for limit in result.booking_limits]


def revpy_limits(capacity: int, fares: list[float], demand: list[float], sd: list[float]) -> Timed:
    from revpy.revpy import protection_levels

    arrays = np.array(fares), np.array(demand), np.array(sd)
    seconds, protections = once(lambda: protection_levels(*arrays))
    return seconds, [capacity - round(seats) for seats in protections]
