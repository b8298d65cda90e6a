"""Speed on a given mesh, and how it grows with the level, the corners and the probes."""

import math
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
import psutil

import solver
from benchmarks.timing import Row, cost, duration, median, ours, speed
from solver.setup import setup_of

PAPER = {"angle": "270deg", "coarse_mesh": "paper", "degree": 4, "rhs": 1}
PROBES = 100_000


def _seconds(request: dict[str, Any], runs: int = 5, **changes: Any) -> float:
    return median(lambda: ours(request | changes), runs)[0]


def _require_same_solution(level: int, integral: float) -> None:
    """A rival that solved something else would make the comparison void."""
    plain = ours(PAPER | {"level": level, "correction": "none"})[1]
    if not math.isclose(plain, integral, rel_tol=1e-9):
        raise RuntimeError(f"At level {level} plain elements give ∫u = {plain}, but the rival {integral}.")


def against_rivals() -> Iterator[Row]:
    from benchmarks import rivals  # not in the processes that measure memory

    coarse = setup_of(solver.Problem.model_validate(PAPER)).mesh
    for name, level, solve, runs in (
        ("NGSolve", 8, lambda: rivals.ngsolve_uniform(coarse, 4, 8), 3),
        ("scikit-fem", 7, lambda: rivals.plain_skfem(coarse, 7), 1),
    ):
        own, (other, integral) = _seconds(PAPER, level=level), median(solve, runs)
        _require_same_solution(level, integral)
        work = f"level {level}, {coarse.node_count(4 << (level - 1)):,} unknowns"
        yield Row(work, duration(own), f"{name}: {duration(other)}", speed(own, other))


def _peak_here(request: dict[str, Any]) -> tuple[int, int]:
    """Unknowns, and the largest resident size of this process in bytes."""
    dofs = solver.solve(solver.Problem.model_validate(request)).result.dofs
    # getrusage would count the parent's peak too.
    with open(f"/proc/{psutil.Process().pid}/status") as status:
        [kilobytes] = [int(line.split()[1]) for line in status if line.startswith("VmHWM")]
    return dofs, 1024 * kilobytes


def peak_memory(request: dict[str, Any]) -> tuple[int, int]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_peak_here, request).result()


def growth() -> Iterator[Row]:
    eight, nine = _seconds(PAPER, level=8), _seconds(PAPER, 3, level=9)
    dofs, peak = peak_memory(PAPER | {"level": 9})
    yield Row(f"level 9, {dofs:,} unknowns", duration(nine), f"level 8: {duration(eight)}", cost(nine, eight))
    yield Row("level 9, the process's peak memory", f"{peak / dofs:.0f} bytes an unknown")
    varying = _seconds(PAPER, level=8, rhs="exp(x)*cos(y)")
    yield Row(
        "level 8, f = exp(x)·cos(y)", duration(varying), f"f = 1: {duration(eight)}", cost(varying, eight)
    )
    few, many = (_seconds({"polygon": gear(corners), "rhs": 1, "level": 4}) for corners in (20, 200))
    yield Row(
        "a gear of 200 corners, level 4", duration(many), f"20 corners: {duration(few)}", cost(many, few)
    )


def gear(corners: int) -> list[list[float]]:
    """Teeth as deep as they are wide, so that the corners are alike for any count."""
    step = 2 * np.pi / corners
    points = (1 + step * (np.arange(corners) % 2)) * np.exp(1j * step * np.arange(corners))
    return [[point.real, point.imag] for point in points.tolist()]


def extras() -> Iterator[Row]:
    rng, times = np.random.default_rng(0), []
    for angle in rng.uniform(1.01 * np.pi, 2 * np.pi, 21):
        start = time.perf_counter()
        solver.find_gamma(solver.GammaQuery(angle=angle, degree=4))
        times.append(time.perf_counter() - start)
    yield Row("γ\\* for a new re-entrant angle, k = 4", duration(statistics.median(times)))

    points = rng.uniform(-1, 1, (2 * PROBES, 2))
    points = points[(points[:, 0] < 0) | (points[:, 1] > 0)][:PROBES].tolist()
    solution = solver.solve(solver.Problem.model_validate(PAPER | {"level": 7})).solution

    def probe() -> tuple[float, float]:
        start = time.perf_counter()
        solution.probe(points)
        return time.perf_counter() - start, 0

    own, solve = median(probe, 5)[0], _seconds(PAPER, level=7)
    yield Row(
        f"{PROBES:,} probes, from lists to lists",
        duration(own),
        f"level 7: {duration(solve)}",
        cost(own, solve),
    )
