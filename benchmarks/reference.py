"""An independent answer to a request, from NGSolve on a graded hp mesh. It shares no code with the solver.

The outline must run counter-clockwise, as must the holes. Slits take Dirichlet data.
"""

from itertools import pairwise
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry

ng.ngsglobals.msg_level = 0

LAYERS, FACTOR = 26, 0.35

Json = dict[str, Any]


def _function(formula: object) -> Any:
    """Only for the benchmark's own requests."""
    return ng.CF(eval(str(formula).replace("^", "**"), dict(vars(ng))))


def _entry_of(request: Json, kind: str, number: int, edge: int) -> int:
    """Its place in `boundary`; one past the end stands for the default."""
    for n, entry in enumerate(request.get("boundary", [])):
        part = next(((name, entry[name]) for name in ("hole", "slit") if name in entry), ("outline", 0))
        if part == (kind, number) and edge in entry.get("edges", [edge]):
            return n
    return len(request.get("boundary", []))


def _mesh(request: Json) -> Any:
    geometry = SplineGeometry()
    for kind, chains, left, right in (
        ("outline", [request["polygon"]], 1, 0),
        ("hole", request.get("holes", []), 0, 1),
        ("slit", request.get("slits", []), 1, 1),
    ):
        for number, chain in enumerate(chains):
            points = [geometry.AppendPoint(*point, hpref=1) for point in chain]
            for edge, ends in enumerate(pairwise(points if kind == "slit" else [*points, points[0]])):
                name = f"entry{_entry_of(request, kind, number, edge)}"
                geometry.Append(["line", *ends], bc=name, leftdomain=left, rightdomain=right)
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=np.ptp(request["polygon"]) / 16, grading=0.4))
    mesh.RefineHP(LAYERS, FACTOR)
    return mesh


def reference(request: Json, degree: int) -> Json:
    """`energy`, `integral`, `values`, and `fluxes` through whole holes and slits (None for other entries)."""
    mesh, entries = _mesh(request), [*request.get("boundary", []), {"dirichlet": request.get("dirichlet", 0)}]

    def named(condition: str) -> Json:
        return {f"entry{n}": entry[condition] for n, entry in enumerate(entries) if condition in entry}

    held = "|".join(named("dirichlet") | named("flux"))
    space = ng.H1(mesh, order=degree, dirichlet=held)
    u, v = space.TnT()
    matrix = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, symmetric=True).Assemble().mat
    inverse = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    form = ng.LinearForm(space)
    form += _function(request.get("rhs", 0)) * v * ng.dx(bonus_intorder=6)
    for name, data in named("neumann").items():
        form += _function(data) * v * ng.ds(name, bonus_intorder=6)
    load = form.Assemble().vec

    def solved(data: Json, right: Any) -> Any:
        field = ng.GridFunction(space)
        boundary = mesh.BoundaryCF({name: _function(text) for name, text in data.items()}, default=0)
        field.Set(boundary, definedon=mesh.Boundaries(held), dual=True, bonus_intorder=6)
        field.vec.data += inverse * (right - matrix * field.vec).Evaluate()
        return field

    solution = solved(named("dirichlet"), load)
    whole = [f"entry{n}" for n, e in enumerate(entries[:-1]) if "edges" not in e and "neumann" not in e]
    units = {name: solved({name: 1}, 0 * load).vec for name in whole}

    def flux(name: str) -> float:
        return float(ng.InnerProduct((matrix * solution.vec - load).Evaluate(), units[name]))

    if floating := named("flux"):
        mutual = [
            [ng.InnerProduct((matrix * units[a]).Evaluate(), units[b]) for b in floating] for a in floating
        ]
        levels = np.linalg.solve(mutual, [wanted - flux(name) for name, wanted in floating.items()])
        for name, level in zip(floating, levels.tolist(), strict=True):
            solution.vec.data += level * units[name]
    return {
        "energy": ng.Integrate(ng.grad(solution) ** 2, mesh, order=2 * degree + 4),
        "integral": ng.Integrate(solution, mesh, order=2 * degree),
        "values": [solution(mesh(*point)) for point in request["points"]],
        "fluxes": [flux(f"entry{n}") if f"entry{n}" in units else None for n in range(len(entries) - 1)],
    }
