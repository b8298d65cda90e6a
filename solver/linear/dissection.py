"""The order in which coarse triangles are merged: nested dissection, found from the bottom up."""

import heapq
from dataclasses import dataclass

from solver.arrays import Ints

Tree = list["int | Tree"]  # a front: triangles, and fronts eliminated before it

_SMALL_FRONT = 160  # unknowns; below this, one larger front costs less than Python's overhead for two


@dataclass
class _Cluster:
    pieces: Tree
    border: int  # a bit for each coarse edge that it shares with another cluster
    touched: int  # the same for all its pieces together
    neighbours: set[int]

    def closed(self) -> int | Tree:
        return self.pieces[0] if len(self.pieces) == 1 else self.pieces


def dissect(sides: Ints, intervals: int) -> list[Tree]:
    """Always merge the two neighbours that leave the shortest border. One tree for each connected part."""
    owners: dict[int, list[int]] = {}
    for triangle, edges in enumerate(sides.tolist()):
        for edge in edges:
            owners.setdefault(edge, []).append(triangle)
    clusters = {t: _Cluster([t], 0, 0, set()) for t in range(len(sides))}
    for bit, pair in enumerate(pair for pair in owners.values() if len(pair) == 2):
        for own, other in (pair, pair[::-1]):
            clusters[own].border = clusters[own].touched = clusters[own].border | 1 << bit
            clusters[own].neighbours.add(other)

    def candidate(a: int, b: int) -> tuple[int, int, int, int]:
        first, second = clusters[a].border, clusters[b].border
        return (first ^ second).bit_count(), (first | second).bit_count(), a, b

    queue = [candidate(a, b) for a, cluster in clusters.items() for b in cluster.neighbours if a > b]
    heapq.heapify(queue)
    fresh = len(sides)
    while queue:
        *_, a, b = heapq.heappop(queue)
        if a not in clusters or b not in clusters:
            continue
        first, second = clusters.pop(a), clusters.pop(b)
        pieces, touched = first.pieces + second.pieces, first.touched | second.touched
        if touched.bit_count() * intervals > _SMALL_FRONT:
            pieces, touched = [first.closed(), second.closed()], first.border | second.border
        neighbours = (first.neighbours | second.neighbours) - {a, b}
        clusters[fresh] = _Cluster(pieces, first.border ^ second.border, touched, neighbours)
        for other in neighbours:
            clusters[other].neighbours -= {a, b}
            clusters[other].neighbours.add(fresh)
            heapq.heappush(queue, candidate(fresh, other))
        fresh += 1
    return [cluster.pieces for cluster in clusters.values()]
