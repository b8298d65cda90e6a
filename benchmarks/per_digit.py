"""Time to an accuracy in ∫u, against NGSolve's hp meshes. Each side gets its best settings in hindsight."""

import json
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import Row, Timed, duration, median, ours, speed

LONGEST_S = 0.6  # a series of ever finer settings ends here
FINALISTS = 6

_EXAMPLES = Path(__file__).parents[1] / "examples"


class Case(NamedTuple):
    example: str
    integral: float  # NGSolve 6.2, hp meshes of orders 12 and 14
    accuracy: float


CASES = {
    "L-shape": Case("l-shape", 0.21407580268653, 1e-10),
    "I-section": Case("i-section", 173601.49494464567, 1e-8),
    "coaxial line": Case("coaxial-line", 1.1447992232221906, 1e-8),
}


class Trial(NamedTuple):
    seconds: float
    error: float
    settings: str
    work: Callable[[], Timed]


def _request(case: Case) -> dict[str, object]:
    request = json.loads((_EXAMPLES / f"{case.example}.json").read_bytes())
    return {name: value for name, value in request.items() if name not in ("tolerance", "points")}


def _series(case: Case, steps: Iterator[tuple[str, Callable[[], Timed]]]) -> Iterator[Trial]:
    """Ever finer settings, until they are accurate enough, too slow, or gain nothing more."""
    errors = [1.0, 1.0]
    for settings, work in steps:
        seconds, integral = min(work(), work())
        errors.append(abs(integral / case.integral - 1))
        yield Trial(seconds, errors[-1], settings, work)
        if errors[-1] < case.accuracy / 30 or seconds > LONGEST_S or errors[-1] > 0.8 * errors[-3]:
            return


@cache
def our_trials(case: Case, corrections: tuple[str, ...] = ("layer", "function")) -> list[Trial]:
    def steps(degree: int, correction: str) -> Iterator[tuple[str, Callable[[], Timed]]]:
        for level in range({"layer": 3}.get(correction, 1), 9):
            request = _request(case) | {"degree": degree, "correction": correction, "level": level}
            yield f"k = {degree}, level {level}, `{correction}`", partial(ours, request)

    return [trial for pair in product(range(2, 7), corrections) for trial in _series(case, steps(*pair))]


@cache
def hp_trials(case: Case) -> list[Trial]:
    from benchmarks.rivals import Grading, ngsolve_hp

    def steps(degree: int, factor: float, convex: bool) -> Iterator[tuple[str, Callable[[], Timed]]]:
        for layers in range(2, 25):
            grading = Grading(degree, layers, factor, convex)
            yield f"p = {degree}, {layers} layers of {factor}", partial(ngsolve_hp, _request(case), grading)

    grid = product(range(3, 12), (0.15, 0.2, 0.25, 0.3, 0.4), (True, False))
    return [trial for settings in grid for trial in _series(case, steps(*settings))]


def _timed_again(trial: Trial, runs: int) -> Trial:
    return trial._replace(seconds=median(trial.work, runs)[0])


def _best(trials: list[Trial], accuracy: float) -> Trial:
    good = sorted((trial for trial in trials if trial.error <= accuracy), key=lambda trial: trial.seconds)
    return min((_timed_again(trial, 21) for trial in good[:FINALISTS]), key=lambda trial: trial.seconds)


def rows() -> Iterator[Row]:
    for name, case in CASES.items():
        own, other = (_best(trials(case), case.accuracy) for trials in (our_trials, hp_trials))
        against = f"NGSolve hp: {duration(other.seconds)} ({other.settings})"
        work = f"∫u on the {name} to {case.accuracy:g}"
        yield Row(
            work, f"{duration(own.seconds)} ({own.settings})", against, speed(own.seconds, other.seconds)
        )
        checked = median(partial(ours, _request(case) | {"tolerance": case.accuracy}), 5)[0]
        yield Row("the same with `tolerance`", duration(checked), "the same", speed(checked, other.seconds))


def _front(trials: list[Trial]) -> list[Trial]:
    """Those that no faster trial beats."""
    front: list[Trial] = []
    for trial in sorted(trials, key=lambda trial: trial.seconds):
        if not front or trial.error < front[-1].error:
            front.append(trial)
    return front


def plot(path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 4), layout="constrained")
    grid = figure.subplots(1, len(CASES), sharey=True)
    for axes, (name, case) in zip(grid, CASES.items(), strict=True):
        for label, trials in (
            ("ecfem, corrected", our_trials(case)),
            ("ecfem, uncorrected", our_trials(case, ("none",))),
            ("NGSolve hp", hp_trials(case)),
        ):
            front = _front([_timed_again(trial, 5) for trial in _front(trials)])
            errors = [max(trial.error, 1e-14) for trial in front]
            axes.loglog([1000 * trial.seconds for trial in front], errors, ".-", label=label)
        axes.set(title=name, xlabel="milliseconds")
        axes.grid(alpha=0.3)
    grid[0].set_ylabel("relative error of ∫u")
    grid[0].legend()
    figure.savefig(path, dpi=90)
