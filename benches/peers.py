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
    """Transitions by action, state and next state; rewards by action and state."""

    transitions: Any
    rewards: Any

    @staticmethod
    def random(states: int) -> "Mdp":
        """Four actions, each with up to ten next states."""
        generator = np.random.default_rng(states)
        transitions = np.zeros((4, states, states))
        for row in transitions.reshape(-1, states):
            reached = generator.choice(states, min(states, 10), replace=False)
            row[reached] = generator.dirichlet(np.ones(len(reached)))
        return Mdp(transitions, generator.uniform(0, 10, (4, states)))

    def is_large(self) -> bool:
        return bool(self.rewards.shape[1] > 100)

    def worth(self, policy: Any) -> Any:
        states = np.arange(self.rewards.shape[1])
        chain = self.transitions[policy, states]
        return np.linalg.solve(np.eye(len(states)) - DISCOUNT * chain, self.rewards[policy, states])


def quantecon(mdp: Mdp) -> Any:
    from quantecon.markov import DiscreteDP

    actions, states = mdp.rewards.shape
    rewards, transitions = mdp.rewards.T.copy(), mdp.transitions.transpose(1, 0, 2).copy()
    if not mdp.is_large():
        return DiscreteDP(rewards, transitions, DISCOUNT)
    pairs = np.repeat(np.arange(states), actions), np.tile(np.arange(actions), states)
    return DiscreteDP(rewards.ravel(), scipy.sparse.csr_matrix(transitions.reshape(-1, states)), DISCOUNT, *pairs)


def quantecon_solve(model: Any) -> Timed:
    # Its epsilon is twice the error that it guarantees.
    return once(lambda: model.solve("value_iteration", epsilon=2 * TOLERANCE, max_iter=100_000).v)


def mdpsolver_arguments(mdp: Mdp) -> dict[str, Any]:
    rows = mdp.transitions.transpose(1, 0, 2)
    return {
        "discount": DISCOUNT,
        "rewards": mdp.rewards.T.tolist(),
        "tranMatProbs": [[row[row > 0].tolist() for row in state] for state in rows],
        "tranMatColumns": [[np.flatnonzero(row).tolist() for row in state] for state in rows],
    }


def mdpsolver_solve(mdp: Mdp, arguments: dict[str, Any]) -> Timed:
    import mdpsolver

    # A fresh model, since a second solve would start from the first one's answer.
    model = mdpsolver.model()
    model.mdp(**arguments)
    seconds, _ = once(lambda: model.solve(algorithm="vi", tolerance=TOLERANCE, parallel=False, makeFinalCheck=False))
    return seconds, mdp.worth(np.array(model.getPolicy()))


def toolbox_solve(mdp: Mdp) -> Timed:
    from mdptoolbox.mdp import ValueIteration

    solver = ValueIteration(mdp.transitions, mdp.rewards.T, DISCOUNT, epsilon=TOLERANCE)
    if mdp.is_large():
        # Its constructor cannot take sparse matrices from today's scipy, but its solver can.
        solver.P = tuple(scipy.sparse.csr_matrix(matrix) for matrix in solver.P)
    seconds, _ = once(solver.run)
    # It stops when the policy is near optimal, and leaves the values short of theirs.
    return seconds, mdp.worth(np.array(solver.policy))


def toolbox_learn(mdp: Mdp, discount: float, steps: int) -> Timed:
    from mdptoolbox.mdp import QLearning

    np.random.seed(0)
    learner = QLearning(mdp.transitions, mdp.rewards.T, discount, n_iter=steps)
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
