"""How a time is taken and shown."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import solver

Timed = tuple[float, float]  # seconds, and ∫u
Work = Callable[[], Timed]


class Row(NamedTuple):
    work: str
    ours: str
    against: str = ""
    ratio: str = ""


def ours(request: dict[str, Any], **changes: Any) -> Work:
    def work() -> Timed:
        result = solver.solve(solver.Problem.model_validate(request | changes)).result
        return result.timings.total, result.integral

    return work


def fastest(works: Sequence[Work], runs: int) -> list[Timed]:
    """Each one's best run. They take turns, so that a busy moment cannot spoil one side alone."""
    rounds = [[work() for work in works] for _ in range(runs)]
    return [min(own) for own in zip(*rounds, strict=True)]


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def speed(own: float, other: float) -> str:
    return f"{other / own:.3g} × faster" if own <= other else f"**{own / other:.3g} × slower**"


def cost(own: float, other: float) -> str:
    return f"{own / other:.2g} × the time"
