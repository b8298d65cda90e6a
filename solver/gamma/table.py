"""The table of γ* that ships with the package. `python -m solver.gamma.table` regenerates it."""

import json
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import get_args

from solver.gamma.compute import compute_gamma
from solver.gamma.key import Gamma, GammaKey
from solver.mesh.fans import family_at, wedge_count
from solver.problem.fields import Correction, MeshFamily, Sides

PATH = Path(__file__).with_name("table.json")
COMMON_DEGREES = (45, 60, 90, 120, 135, 180, 225, 240, 270, 300, 315, 360)


def table_keys() -> list[GammaKey]:
    keys = []
    for degrees, family, degree, correction, sides in product(
        COMMON_DEGREES, get_args(MeshFamily), range(1, 7), get_args(Correction), get_args(Sides)
    ):
        angle = GammaKey(degree, Fraction(degrees), family, 1, correction, sides).angle
        if family_at(angle, family) == family:
            keys.append(GammaKey(degree, Fraction(degrees), family, wedge_count(angle), correction, sides))
    return keys


@cache
def gamma_table() -> Mapping[str, Gamma]:
    """By `GammaKey.name`."""
    return {name: Gamma(**entry) for name, entry in json.loads(PATH.read_text(encoding="utf-8")).items()}


@lru_cache(maxsize=4096)
def local_gamma(key: GammaKey) -> Gamma:
    """The GammaSource of a process without a store."""
    return gamma_table().get(key.name) or compute_gamma(key)


def write_table() -> None:
    lines = [f"{json.dumps(key.name)}: {compute_gamma(key).model_dump_json()}" for key in table_keys()]
    PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    write_table()
