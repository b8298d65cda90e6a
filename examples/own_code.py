"""Correct a plain scikit-fem program with γ* from the service. It imports nothing from ecfem.

The problem is −Δu = 0 on an L-shape with u = r^(2/3) sin(2θ/3), and quadratic elements. In the L² norm with
the weight r^(2 − 2/3), plain elements converge at order 4/3 and corrected ones at order 3.

    python examples/own_code.py [http://localhost:8000]
"""

import sys
from typing import Any

import httpx
import numpy as np
import skfem
from skfem.helpers import dot, grad

DEGREE, EXPONENT = 2, 2 / 3
COARSE = skfem.MeshTri.init_lshaped()  # vertex 0 is the corner, at the origin


def angle(x: Any) -> Any:
    """θ from the corner's first side, the positive y axis."""
    return (np.arctan2(x[1], x[0]) - np.pi / 4) % (2 * np.pi) - np.pi / 4


def exact(x: Any) -> Any:
    return np.hypot(*x) ** EXPONENT * np.sin(EXPONENT * angle(x))


def fetch_gamma(url: str) -> list[float]:
    neighbours = np.setdiff1d(COARSE.t[:, (COARSE.t == 0).any(axis=0)], 0)
    fan = sorted(COARSE.p[:, neighbours].T.tolist(), key=angle)
    request = {"fan": fan, "degree": DEGREE, "correction": "layer"}
    reply = httpx.post(f"{url}/v1/gamma", json=request, headers={"Prefer": "wait=60"}, timeout=70)
    found = reply.raise_for_status().json()
    if not found["optimal_order"]:
        sys.exit(found["warnings"][0]["detail"])
    return list(found["gamma"])


def stiffness_factors(mesh: Any, gamma: list[float]) -> Any:
    """1 − γ_j on the j-th layer of elements around the corner, and 1 elsewhere."""
    factors, inside = np.ones(mesh.nelements), np.zeros(mesh.nelements, bool)
    for value in gamma:
        reached = np.isin(mesh.t, np.append(0, mesh.t[:, inside])).any(axis=0)
        factors[reached & ~inside], inside = 1 - value, reached
    return factors


def weighted_error(mesh: Any, gamma: list[float]) -> float:
    basis = skfem.Basis(mesh, skfem.ElementTriP2(), intorder=8)
    factors = stiffness_factors(mesh, gamma)[:, None]
    matrix = skfem.BilinearForm(lambda u, v, _: factors * dot(grad(u), grad(v))).assemble(basis)
    u = skfem.solve(*skfem.condense(matrix, x=exact(basis.doflocs), D=basis.get_dofs()))
    square = skfem.Functional(lambda w: (np.hypot(*w.x) ** (DEGREE - EXPONENT) * (w.u - exact(w.x))) ** 2)
    return float(np.sqrt(square.assemble(basis, u=u)))


def main(url: str = "http://localhost:8000") -> None:
    gamma = fetch_gamma(url)
    meshes = [COARSE.refined(times) for times in range(2, 6)]
    errors = np.array([[weighted_error(mesh, []), weighted_error(mesh, gamma)] for mesh in meshes])
    print("elements     plain  rate  corrected  rate")
    for mesh, error, rate in zip(meshes[1:], errors[1:], np.log2(errors[:-1] / errors[1:]), strict=True):
        print(f"{mesh.nelements:8} {error[0]:9.2e} {rate[0]:5.2f} {error[1]:10.2e} {rate[1]:5.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
