"""Numbers the elements of a discrete space, from 0. Where a space has parts, the last varies fastest."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from gymnasium import spaces

from ._host import Error


class Numbering(NamedTuple):
    size: int
    number: Callable[[Any], int]
    element: Callable[[int], Any]


def _joined(parts: list[Numbering], split: Callable[[Any], Any], join: Callable[[list[Any]], Any]) -> Numbering:
    def number(element: Any) -> int:
        total = 0
        for part, own in zip(parts, split(element), strict=True):
            total = total * part.size + part.number(own)
        return total

    def element(total: int) -> Any:
        digits = np.unravel_index(total, [part.size for part in parts])
        return join([part.element(int(digit)) for part, digit in zip(parts, digits, strict=True)])

    return Numbering(math.prod(part.size for part in parts), number, element)


def _counted(size: int, start: int, what: str) -> Numbering:
    def number(element: Any) -> int:
        if not 0 <= (position := int(element) - start) < size:
            raise Error(f"{element!r} is outside the {what} space, which runs from {start} to {start + size - 1}")
        return position

    return Numbering(size, number, lambda position: position + start)


def numbering(space: spaces.Space[Any], what: str) -> Numbering:
    """``what`` says which space it is, for messages."""
    if isinstance(space, spaces.Discrete):
        return _counted(int(space.n), int(space.start), what)
    if isinstance(space, spaces.Tuple):
        return _joined([numbering(part, what) for part in space.spaces], tuple, tuple)
    if isinstance(space, spaces.Dict):
        keys = list(space.spaces)
        parts = [numbering(space[key], what) for key in keys]
        return _joined(parts, lambda own: [own[key] for key in keys], lambda own: dict(zip(keys, own, strict=True)))
    if isinstance(space, spaces.MultiDiscrete):
        lows, highs = space.start, space.start + space.nvec.astype(np.int64) - 1
    elif isinstance(space, spaces.MultiBinary):
        lows, highs = np.zeros(space.shape), np.ones(space.shape)
    elif isinstance(space, spaces.Box) and np.issubdtype(space.dtype, np.integer):
        lows, highs = space.low, space.high
    else:
        kind = "continuous" if isinstance(space, spaces.Box) else "not discrete"
        raise Error(f"the {what} space is {kind}, and our learners keep tables; wrap {space} in a Discrete space")
    parts = [
        _counted(int(high) - int(low) + 1, int(low), what) for low, high in zip(lows.flat, highs.flat, strict=True)
    ]
    return _joined(parts, np.ravel, lambda own: np.array(own, dtype=space.dtype).reshape(lows.shape))
