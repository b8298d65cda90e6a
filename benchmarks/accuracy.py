"""How honest `tolerance` is: `python -m benchmarks.accuracy`. It needs NGSolve and takes some minutes."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.reference import reference
from tests.solver.known_solutions import KnownProblem
from tests.solver.problems import solve
from tests.support.processes import ROOT

TOLERANCES = (1e-4, 1e-6, 1e-8)
SEEDS = range(100)


def known_solutions() -> Iterator[list[str]]:
    yield ["tolerance", "converged", "largest error / tolerance", "largest error / estimate"]
    for tolerance in TOLERANCES:
        converged, of_tolerance, of_estimate = 0, 0.0, 0.0
        for known in map(KnownProblem, SEEDS):
            result = solve(known.request(), tolerance=tolerance)
            converged += result.converged
            for error, estimate, scale in known.errors(result).values():
                of_tolerance = max(of_tolerance, result.converged * np.max(error / scale) / tolerance)
                of_estimate = max(of_estimate, np.max(error / estimate))
        yield [
            f"{tolerance:.0e}",
            f"{converged} of {len(SEEDS)}",
            f"{of_tolerance:.2g}",
            f"{of_estimate:.2g}",
        ]


def _difference(found: dict[str, Any], wanted: dict[str, Any]) -> float:
    """The largest, each relative to the largest figure of its kind. That is stricter than the tolerance."""
    worst = 0.0
    for name, figures in wanted.items():
        if np.isfinite(figures := np.array(figures, float)).any():
            worst = max(
                worst, np.nanmax(np.abs(np.array(found[name], float) - figures)) / np.nanmax(abs(figures))
            )
    return worst


def hard_polygons() -> Iterator[list[str]]:
    yield ["domain", *(f"at {tolerance:.0e}" for tolerance in TOLERANCES), "NGSolve's own"]
    for name, case in json.loads((ROOT / "tests/solver/hard_polygons.json").read_bytes()).items():
        coarser, wanted = (reference(case["request"], degree) for degree in (12, 14))
        found = [solve(case["request"], tolerance=tolerance).model_dump() for tolerance in TOLERANCES]
        yield [name, *(f"{_difference(own, wanted):.0e}" for own in [*found, coarser])]


if __name__ == "__main__":
    for table in (hard_polygons(), known_solutions()):
        header = next(table)
        print(f"\n| {' | '.join(header)} |\n{'| --- ' * len(header)}|")
        for row in table:
            print(f"| {' | '.join(row)} |", flush=True)
