"""Large input files, line by line."""

import random
from collections.abc import Iterator
from datetime import date, timedelta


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


def bookings(year: int, departures: int, scale: int = 1) -> Iterator[str]:
    """A simulated shuttle, with a departure a day from the first of March.

    Cheap customers come early, and the early cancel more. The files in examples/bookings/ are this with 40 departures.
    """
    # The fare, the mean requests, and how late they come.
    classes = {"Saver": (59, 55, 0.5), "Standard": (129, 25, 1.5), "Flex": (289, 10, 4.0)}
    draw = random.Random(year)
    yield "departure,booked,class,fare,cancelled,no_show\n"
    for departure in (date(year, 3, 1) + timedelta(days) for days in range(departures)):
        for name, (fare, mean, lateness) in classes.items():
            clock = 0.0
            while (clock := clock + draw.expovariate(mean * scale)) < 1:
                lead = 60 * (1 - clock) ** lateness
                cancels = draw.random() < 0.05 + 0.25 * lead / 60
                cancelled = departure - timedelta(int(lead * (1 - draw.random() ** 2))) if cancels else ""
                no_show = int(not cancels and draw.random() < 0.06)
                yield f"{departure},{departure - timedelta(int(lead))},{name},{fare},{cancelled},{no_show}\n"
