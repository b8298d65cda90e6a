"""The example requests reach their tolerance, against figures from other methods."""

import json
import subprocess
import sys
from importlib.resources import files

import pytest

import solver
from tests.support.processes import ROOT, environment

EXAMPLES = {path.stem: json.loads(path.read_text()) for path in (ROOT / "examples").glob("*.json")}

# NGSolve 6.2 on geometrically graded hp meshes, where orders 12 and 14 agree far below the tolerance.
ENERGIES = {
    "l-shape": 0.21407580268653,
    "i-section": 347202.9898892899,
    "square-tube": 2.066104703705582,
    "coaxial-line": 10.23409256936783,
    "stripline": 4.3289339450629205,
}
# The published coefficients of the Motz problem's series.
MOTZ = [401.162453745234, 87.6559201950879, 17.2379150794467]


def solved(name):
    result = solver.solve(solver.Problem.model_validate(EXAMPLES[name])).result
    assert result.converged
    return result


def test_every_example_is_checked_here_and_shown_in_the_docs():
    assert set(EXAMPLES) == {*ENERGIES, "motz"}
    page = (ROOT / "docs/examples.md").read_text(encoding="utf-8")
    assert all(f"ecfem solve examples/{name}.json" in page for name in EXAMPLES)


def test_the_page_offers_the_same_requests():
    offered = json.loads((files("service.page") / "static/examples.json").read_bytes())
    assert {example["name"]: example["request"] for example in offered} == EXAMPLES


@pytest.mark.parametrize("name", ENERGIES)
def test_energy(name):
    result = solved(name)
    assert result.energy == pytest.approx(ENERGIES[name], rel=EXAMPLES[name]["tolerance"], abs=0)
    if name in ("coaxial-line", "stripline"):
        # At one volt the charge equals the energy. Its tolerance is against both conductors' charge.
        assert result.fluxes == pytest.approx([ENERGIES[name]], rel=2 * EXAMPLES[name]["tolerance"])


def test_motz():
    [corner] = [corner for corner in solved("motz").corners if corner.position == pytest.approx((0, 0))]
    allowed = EXAMPLES["motz"]["tolerance"] * 500 / corner.radius**0.5
    assert corner.intensity_factors[0] == pytest.approx(MOTZ[0], abs=allowed)
    # The tolerance does not cover the later factors.
    assert corner.intensity_factors[1:3] == pytest.approx(MOTZ[1:], rel=1e-4)


def test_fetched_gamma_restores_the_rate_of_a_plain_scikit_fem_script(server):
    command = [sys.executable, ROOT / "examples/own_code.py", server.url]
    printed = subprocess.run(
        command, env=environment({"NO_PROXY": "*"}), capture_output=True, text=True, check=True
    )
    _, _, plain, _, corrected = map(float, printed.stdout.splitlines()[-1].split())
    assert plain == pytest.approx(4 / 3, abs=0.05)
    # With this weight even the interpolant's error is h³·√|log h|, which costs about 0.05.
    assert corrected == pytest.approx(3 - 0.05, abs=0.02)
