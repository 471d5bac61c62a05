"""Large input files, line by line."""

from collections.abc import Iterator


def gridworld(side: int) -> Iterator[str]:
    """Each step costs 1 until the far corner, and slips to either side one time in ten."""
    moves = {"up": (-1, 0), "right": (0, 1), "down": (1, 0), "left": (0, -1)}
    yield "state,action,next,probability,reward\n"
    for state in range(side * side - 1):
        row, column = divmod(state, side)
        for action, (down, right) in moves.items():
            for (y, x), probability in [((down, right), 0.8), ((right, down), 0.1), ((-right, -down), 0.1)]:
                reached = min(max(row + y, 0), side - 1) * side + min(max(column + x, 0), side - 1)
                yield f"{state},{action},{reached},{probability},-1\n"
