"""How a time is taken and shown."""

import statistics
from collections.abc import Callable
from typing import Any, NamedTuple

import solver

Timed = tuple[float, float]  # seconds, and ∫u


class Row(NamedTuple):
    work: str
    ours: str
    against: str = ""
    ratio: str = ""


def ours(request: dict[str, Any]) -> Timed:
    result = solver.solve(solver.Problem.model_validate(request)).result
    return result.timings.total, result.integral


def median(work: Callable[[], Timed], runs: int) -> Timed:
    """After one run that is not counted: it loads the libraries and caches γ*."""
    _, integral = work()
    return statistics.median(work()[0] for _ in range(runs)), integral


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def speed(own: float, other: float) -> str:
    return f"{other / own:.3g} × faster" if own <= other else f"**{own / other:.3g} × slower**"


def cost(own: float, other: float) -> str:
    return f"{own / other:.2g} × the time"
