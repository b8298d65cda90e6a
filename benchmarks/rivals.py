"""The same problems in NGSolve and in plain scikit-fem."""

import time
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, NamedTuple

import ngsolve as ng
import numpy as np
import skfem
from netgen import meshing
from netgen.geom2d import SplineGeometry
from skfem.models.poisson import laplace, unit_load

from benchmarks.timing import Timed
from solver.mesh.coarse import CoarseMesh

ng.ngsglobals.msg_level = 0


class Grading(NamedTuple):
    """Geometric refinement towards the re-entrant corners and, if `convex`, the others too."""

    degree: int
    layers: int
    factor: float
    convex: bool
    size: float  # of the largest coarse element, relative to the outline


def timed(work: Callable[[], float]) -> Timed:
    start = time.perf_counter()
    integral = work()
    return time.perf_counter() - start, integral


def _ngsolve_integral(mesh: Any, degree: int, rhs: float, has_hole: bool = False) -> float:
    """Static condensation and sparse Cholesky."""
    space = ng.H1(mesh, order=degree, dirichlet=".*")
    u, v = space.TnT()
    form = ng.BilinearForm(ng.grad(u) * ng.grad(v) * ng.dx, condense=True, symmetric=True).Assemble()
    unit = ng.LinearForm(v * ng.dx).Assemble().vec
    solution = ng.GridFunction(space)
    if has_hole:
        solution.Set(1, definedon=mesh.Boundaries("hole"))
    load = (rhs * unit).Evaluate()
    load.data += form.harmonic_extension_trans * load
    load.data -= form.mat * solution.vec
    solution.vec.data += form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load
    solution.vec.data += form.harmonic_extension * solution.vec
    solution.vec.data += form.inner_solve * load
    return float(ng.InnerProduct(unit, solution.vec))


def _skfem_mesh(coarse: CoarseMesh, level: int) -> Any:
    points = np.array([coarse.vertices.real, coarse.vertices.imag])
    return skfem.MeshTri(points, coarse.triangles.T.copy()).refined(level - 1)


def ngsolve_uniform(coarse: CoarseMesh, degree: int, level: int) -> Timed:
    """f = 1 on our own fine mesh, which NGSolve is handed for free."""
    fine, built = _skfem_mesh(coarse, level), meshing.Mesh(dim=2)
    built.AddPoints(np.vstack([fine.p, 0 * fine.p[0]]).T.copy())
    built.AddElements(
        dim=2, index=built.AddRegion("domain", dim=2), data=fine.t.T.astype(np.int32).copy(), base=0
    )
    edges = fine.facets[:, fine.boundary_facets()].T.astype(np.int32).copy()
    built.AddElements(dim=1, index=built.AddRegion("outline", dim=1), data=edges, base=0)
    mesh = ng.Mesh(built)
    with ng.TaskManager():
        return timed(lambda: _ngsolve_integral(mesh, degree, 1))


def ngsolve_hp(request: dict[str, Any], grading: Grading, threads: bool = True) -> Timed:
    """Timed from the outline on. u = 0 on it, and 1 on a hole; the rings run counter-clockwise."""
    holes = [("hole", ring[::-1]) for ring in request.get("holes", [])]

    def work() -> float:
        geometry = SplineGeometry()
        for name, ring in [("outline", request["polygon"]), *holes]:
            z = np.array([complex(*point) for point in ring])
            inward = ((np.roll(z, -1) - z) / (z - np.roll(z, 1))).imag < 0
            points = [
                geometry.AppendPoint(*p, hpref=int(grading.convex or flag))
                for p, flag in zip(ring, inward, strict=True)
            ]
            for first, second in zip(points, points[1:] + points[:1], strict=True):
                geometry.Append(["line", first, second], bc=name)
        mesh = ng.Mesh(geometry.GenerateMesh(maxh=grading.size * np.ptp(request["polygon"])))
        mesh.RefineHP(grading.layers, grading.factor)
        return _ngsolve_integral(mesh, grading.degree, float(request.get("rhs", 0)), bool(holes))

    with ng.TaskManager() if threads else nullcontext():
        return timed(work)


def plain_skfem(coarse: CoarseMesh, level: int) -> Timed:
    """f = 1 at degree 4, as its own examples would do it."""

    def work() -> float:
        basis = skfem.Basis(_skfem_mesh(coarse, level), skfem.ElementTriP4())
        load = unit_load.assemble(basis)
        return float(load @ skfem.solve(*skfem.condense(laplace.assemble(basis), load, D=basis.get_dofs())))

    return timed(work)
