"""Experiments, with the user's policies beside their methods."""

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _documents
from ._host import Error, Host, Policy

if TYPE_CHECKING:
    import pandas
    import polars

INDICES = ("state", "action", "class", "replication", "iteration")


class Results:
    """What an experiment gave. It prints as the summary of ``bac run``, and shows as tables in a notebook.

    Attributes:
        columns: The tidy table, as NumPy arrays by name. An index that does not apply is 0.
        summary: The experiment's entry in ``bac run --format json``.
        report: The path of the HTML report. The Parquet file is in the folder ``results`` beside it.
    """

    def __init__(self, columns: Mapping[str, Any], summary: Sequence[str], report: Path) -> None:
        self.columns: dict[str, NDArray[Any]] = {
            name: np.array(column[0], dtype=object)[column[1]] if isinstance(column, tuple) else column
            for name, column in columns.items()
        }
        self._text, self._html, as_json = summary
        self.summary: dict[str, Any] = json.loads(as_json)
        self.report = Path(report)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html

    def to_pandas(self) -> "pandas.DataFrame":
        """The tidy table, as ``pandas.read_parquet`` gives it from the result file. It needs pandas."""
        import pandas

        gaps = {name: self.columns[name] for name in INDICES if not self.columns[name].all()}
        return pandas.DataFrame(self.columns | {name: np.where(own, own, np.nan) for name, own in gaps.items()})

    def to_polars(self) -> "polars.DataFrame":
        """The tidy table, as ``polars.read_parquet`` gives it from the result file. It needs polars."""
        import polars

        columns = {name: own.tolist() if own.dtype == object else own for name, own in self.columns.items()}
        return polars.DataFrame(columns).with_columns(polars.col(INDICES).replace(0, None))


def _origin(function: object) -> str:
    named: Any = getattr(function, "func", function)
    if not hasattr(named, "__qualname__"):
        named = type(named)
    return f"{getattr(named, '__module__', None) or 'builtins'}.{named.__qualname__}"


def _functions(name: object, policy: Any) -> list[Policy]:
    functions = list(policy) if isinstance(policy, list | tuple) else [policy]
    if not isinstance(name, str) or not all(map(callable, functions)):
        raise Error(f"policy `{name}`: give a name as text, and a function or a list of functions")
    return functions


def run(
    experiment: str | os.PathLike[str] | Mapping[str, Any],
    *,
    policies: Mapping[str, Policy | Sequence[Policy]] | None = None,
    out: str | os.PathLike[str] = "outputs",
    name: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    fresh: bool = False,
    progress: bool = True,
) -> Results:
    """Runs an experiment, and writes its results and report as ``bac run`` does.

    Args:
        experiment: The path of a YAML file, or its content as a dict, whose paths start from the working folder.
        policies: By name, a function to score on the test flights, or a list of them that are a learner's runs.
            Each takes observations of ``bac/Flight-v0``, one a row, and returns an action for each.
        out: The output folder.
        name: What the results of a dict are called; by default ``experiment``.
        overrides: Values by dotted key, as ``--set`` takes them.
        seed: In place of the experiment's own.
        jobs: Threads; by default all cores. Policies are only ever called on the calling thread.
        fresh: Whether to ignore the cache.
        progress: Whether long work shows its progress on standard error.

    Raises:
        Error: If an input is impossible, or a policy fails. Earlier outputs then stay as they were.
    """
    if isinstance(experiment, Mapping):
        if name is not None and (not name or Path(name).name != name):
            raise Error(f"name: {name!r} is no name of a file; give one without a folder")
        path, text = f"{name or 'experiment'}.dict", _documents.text(experiment)
    elif name is None:
        path, text = os.fspath(experiment), None
    else:
        raise Error("name: results are named after their file; remove the argument, or rename the file")
    if not isinstance(policies, Mapping | None):
        raise Error('policies: give a dict, such as {"mine": decide}')
    guests = {key: _functions(key, policy) for key, policy in (policies or {}).items()}
    keys = {**(overrides or {}), **({} if seed is None else {"seed": seed})}
    job = {
        "path": path,
        "text": text,
        "policies": [
            (key, list(map(_origin, own)), not callable((policies or {})[key])) for key, own in guests.items()
        ],
        "overrides": [f"{key}={_documents.text(value, None)}" for key, value in keys.items()],
        "out": out,
        "fresh": bool(fresh),
        "threads": 0 if jobs is None else _documents.whole("jobs", jobs, 1, 1024),
    }
    host = Host(progress, list(guests.items()))
    with host.working():
        results = Results(*_core.run(job, host))
    for message in host.warnings:
        warnings.warn(message, stacklevel=2)
    return results
