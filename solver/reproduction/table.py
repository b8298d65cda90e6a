"""What the parts of the reproduction share: the published figures, the paper's set-up, tables and plots."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from solver.problem.fields import MeshFamily

ANGLES = {270: "3π/2", 315: "7π/4", 360: "2π"}
DEGREES = (2, 3, 4)


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[str]
    rows: list[list[str]]
    note: str = ""


@cache
def published() -> dict[str, Any]:
    figures: dict[str, Any] = json.loads(
        Path(__file__).with_name("published.json").read_text(encoding="utf-8")
    )
    return figures


def family_of(degrees: int) -> MeshFamily:
    return "criss-cross" if degrees == 360 else "isosceles"


def on_papers_mesh(degrees: int, degree: int, correction: str) -> dict[str, Any]:
    return {
        "angle": f"{degrees}deg",
        "degree": degree,
        "correction": correction,
        "coarse_mesh": "paper",
        "mesh_family": family_of(degrees),
    }


@contextmanager
def panels(path: Path, rows: int, columns: int) -> Iterator[Any]:
    """A grid of axes, saved on leaving."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.4 * columns, 3.6 * rows), layout="constrained")
    yield figure.subplots(rows, columns, squeeze=False)
    figure.savefig(path, dpi=90)
