"""Mesh any domain: cut a fan out at each corner, and triangulate what remains."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pythoncdt as cdt

from solver.arrays import Floats, Ints, Points, as_points, cross
from solver.domain.domain import Domain
from solver.errors import InputError, LimitError
from solver.limits import Limits
from solver.mesh.coarse import NEXT, CoarseMesh, finish_mesh
from solver.mesh.fans import REACH, clearances, family_at, unit_spokes, wedge_count
from solver.problem.fields import MeshFamily

SMALLEST_ANGLE = np.radians(22)
SHRINK = 0.8
ATTEMPTS = 8


@dataclass(frozen=True)
class _Layout:
    points: Points
    rims: Ints  # (wedges, 2): counter-clockwise around each corner
    constraints: Ints  # (constraints, 2): the boundary of what remains; a slit's pieces come twice


def automatic_mesh(domain: Domain, family: MeshFamily, limits: Limits) -> CoarseMesh:
    shapes = {a: unit_spokes(a, family_at(a, family), wedge_count(a)) for a in set(domain.angles.tolist())}
    spokes = [shapes[angle] for angle in domain.angles.tolist()]
    corner_of = np.repeat(np.arange(len(spokes)), [len(fan) - 1 for fan in spokes])
    # Corners at one place share a radius, so that both faces of a slit are cut at the same points.
    places, place = np.unique(domain.edges.start, return_inverse=True)
    radii = np.full(len(places), np.inf)
    np.minimum.at(radii, place, REACH * clearances(domain))

    for _ in range(ATTEMPTS):
        layout = _lay_out(domain, spokes, radii[place])
        points, triangles = _triangulate(layout.points, layout.constraints, domain, limits)
        split = ~np.isin(_keys(*layout.rims.T), _keys(triangles[:, NEXT], triangles))
        if not split.any():
            break
        radii[np.unique(place[corner_of[split]])] *= SHRINK
    else:
        points, triangles = _with_whole_rims(layout, points, triangles, domain)

    apexes = len(points) + corner_of
    triangles = np.concatenate([np.column_stack([apexes, layout.rims]), triangles])
    corner_of = np.append(corner_of, np.full(len(triangles) - len(corner_of), -1))
    points = np.append(points, domain.edges.start)
    if len(triangles) > limits.max_coarse_triangles:
        raise _too_fine(domain, points[triangles], limits)
    _confirm_cover(domain, points[triangles])
    return finish_mesh(domain, points, triangles, corner_of)


def _keys(start: Ints, end: Ints) -> Ints:
    keys: Ints = start.astype(np.int64) << 32 | end
    return keys


def _lay_out(domain: Domain, spokes: list[Points], radii: Floats) -> _Layout:
    edges = domain.edges
    direction = edges.along / np.abs(edges.along)
    following = np.argsort(domain.previous)
    # Both faces of a slit compute these alike, to the last bit.
    after_start, before_end = edges.start + radii * direction, edges.end - radii[following] * direction
    numbers: dict[complex, int] = {}

    def number(point: complex) -> int:
        return numbers.setdefault(point, len(numbers))

    rims: list[tuple[int, int]] = []
    for corner, fan in enumerate(spokes):
        inner = edges.start[corner] + radii[corner] * direction[corner] * fan[1:-1]
        rims += pairwise(map(number, [after_start[corner], *inner, before_end[domain.previous[corner]]]))
    pieces = [(number(a), number(b)) for a, b in zip(after_start, before_end, strict=True)]
    return _Layout(np.array(list(numbers)), np.array(rims), np.array(rims + pieces))


def _triangulate(
    points: Points, constraints: Ints, domain: Domain, limits: Limits | None
) -> tuple[Points, Ints]:
    """Constrained Delaunay; with limits, refined to the smallest angle. The given points keep their numbers."""
    scale = 2.0 ** -round(np.log2(domain.frame.size))  # a power of two changes no digit
    mesher = cdt.Triangulation(
        cdt.VertexInsertionOrder.AS_PROVIDED, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0
    )
    try:
        mesher.insert_vertices((scale * points).view(float).reshape(-1, 2))
        mesher.insert_edges(constraints.astype(np.uintc))
        outside = mesher.collect_outer_triangles_and_holes()
        if limits:
            criterion = cdt.RefinementCriterion.SMALLEST_ANGLE
            mesher.refine_triangles(limits.max_coarse_triangles, criterion, SMALLEST_ANGLE, outside, 1e-12)
        mesher.finalize_triangulation(outside)
    except RuntimeError:
        raise _unmeshable(domain) from None
    vertices = as_points(mesher.vertices_array().view(float)) / scale
    triangles = mesher.triangles_array()["vertices"].astype(int)
    if limits and len(triangles) > limits.max_coarse_triangles:
        raise _too_fine(domain, vertices[triangles], limits)
    return vertices, triangles


def _with_whole_rims(layout: _Layout, points: Points, triangles: Ints, domain: Domain) -> tuple[Points, Ints]:
    """The last resort: keep the mesher's points but those on rims, at the price of some smaller angles."""
    added = np.unique(triangles[triangles >= len(layout.points)])
    start, end = layout.points[layout.rims.T]
    on_rim = np.zeros(len(added), bool)
    for a, b in zip(start, end, strict=True):
        on_rim |= np.abs(points[added] - (a + b) / 2) < 0.499 * abs(b - a)
    points = np.append(layout.points, points[added[~on_rim]])

    constraints = layout.rims.tolist()
    for first, last in layout.constraints[len(layout.rims) :]:
        local = (points - points[first]) / (points[last] - points[first])
        close = np.abs(local.imag) * abs(points[last] - points[first]) < 1e-14 * domain.frame.size
        inner = np.flatnonzero(close & (local.real > 1e-9) & (local.real < 1 - 1e-9))
        constraints += pairwise([first, *inner[np.argsort(local.real[inner])], last])
    return _triangulate(points, np.array(constraints), domain, None)


def _areas(corners: Points) -> Floats:
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _confirm_cover(domain: Domain, corners: Points) -> None:
    areas, edges = _areas(corners), domain.edges
    missing = abs(areas.sum() - cross(edges.start, edges.end).sum() / 2)
    if areas.min() <= 0 or missing > 1e-12 * domain.frame.size**2:
        raise _unmeshable(domain)


def _unmeshable(domain: Domain) -> InputError:
    where = domain.frame.place(domain.edges.start[clearances(domain).argmin()])
    return InputError(
        domain.pointer, f"The domain could not be meshed. Its finest detail is at {where}; widen it."
    )


def _too_fine(domain: Domain, corners: Points, limits: Limits) -> LimitError:
    where = domain.frame.place(corners[_areas(corners).argmin()].mean())
    return LimitError(
        domain.pointer,
        f"The domain needs more than {limits.max_coarse_triangles} coarse triangles, the limit. It is thinnest "
        f"near {where}: widen or remove the sliver there.",
    )
