"""
The Voronoi cells round the drawn points of a net, and their edges, in doubles.

A Voronoi edge joins the circumcenters of the two faces beside a Delaunay edge. Each circumcenter is
computed in the chart of the cell's own point, where doubles represent the triangle accurately, and
only then moved to the picture. Ball arithmetic is used instead for the very thin triangles in a
collar, and for very large circles.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.io.plot.cells import Cells, ranges
from hypnet_sage.io.plot.curves import Complexes
from hypnet_sage.io.plot.models import one_minus_norms, translated
from hypnet_sage.io.plot.patch import after
from hypnet_sage.mesh.delaunay.lifts import center_by_balls
from hypnet_sage.net.unfolding import Integers, Unfolding

# Doubles do not give an accurate circumcenter if twice the triangle's Euclidean area is below this,
# or if 1 - |k|^2 is, for the centre k in Klein's model.
_TINY = 1e-7

_SAME_DIGITS = 10  # Two edges are drawn as one if their midpoints agree to about so many places.


def _circumcenters(unfolding: Unfolding) -> tuple[Complexes, NDArray[np.bool_]]:
    """
    Return the circumcenter of each dart's face, in the chart of the dart's tail.

    The second array marks the circumcenters that doubles cannot give, and that must not be used.
    """
    u, v = unfolding.far_corners()
    area = (u.conj() * v).imag
    klein = 1j * (abs(v) ** 2 * u - abs(u) ** 2 * v) / np.maximum(area, _TINY)
    inaccurate = (area < _TINY) | (one_minus_norms(klein) < _TINY)
    centers = np.where(inaccurate, 0, klein / (1 + np.sqrt(one_minus_norms(klein))))
    tails = unfolding.coordinates[unfolding.record.darts["tail"]]
    return translated(centers, tails), inaccurate


def _darts_round_vertices(unfolding: Unfolding) -> tuple[Integers, Integers]:
    """Return the darts, by their tails and counter-clockwise round each, and the degrees."""
    tails = unfolding.record.darts["tail"]
    twins = unfolding.record.darts["twin"]
    _, darts, degrees = np.unique(tails, return_index=True, return_counts=True)
    places = np.cumsum(degrees) - degrees
    ends = places + degrees
    in_order = np.zeros(len(tails), int)
    while len(darts):
        in_order[places] = darts
        goes_on = places + 1 < ends
        darts = twins[after(after(darts[goes_on]))]
        places = places[goes_on] + 1
        ends = ends[goes_on]
    return in_order, degrees


def _cells(unfolding: Unfolding, vertices: Integers, elements: Integers) -> Cells:
    """Return the cells of the images of some vertices' stored lifts under some elements."""
    in_order, degrees = _darts_round_vertices(unfolding)
    sizes = degrees[vertices]
    first_darts = np.cumsum(degrees) - degrees
    spokes = in_order[ranges(first_darts[vertices], sizes)]
    placements = np.repeat(elements, sizes)

    centers, inaccurate = _circumcenters(unfolding)
    drawn = unfolding.placed(centers[spokes], np.repeat(vertices, sizes), placements)
    corners = unfolding.corners()
    for k in np.flatnonzero(inaccurate[spokes]):
        sites = []
        for corner in corners:
            placement = unfolding.product(int(placements[k]), int(corner.elements[spokes[k]]))
            vertex = int(corner.vertices[spokes[k]])
            sites.append(unfolding.site(unfolding.frame, placement, vertex))
        drawn[k] = center_by_balls(unfolding.charts, sites)

    # The last corner of a cell is followed by its first.
    following = np.arange(len(spokes)) + 1
    following[np.cumsum(sizes) - 1] -= sizes
    return Cells(vertices, sizes, np.stack([drawn, drawn[following]], axis=1))


def _intruders(unfolding: Unfolding, boundary: Sequence[int]) -> set[tuple[int, int]]:
    """
    Return the points outside the domain whose cells may reach into it, as vertices and elements.

    ALGORITHM:

    Step from the ``boundary`` into each face outside. The cell of its far corner crosses the edge
    of that step exactly if the face's circumcenter lies behind the edge, and then the search goes
    on across the other two edges. The circumradii fall along the way, and so it ends.
    """
    darts = unfolding.record.darts
    u, v = unfolding.far_corners()
    # The circumcenter is to the right of the dart from 0 to u.
    is_obtuse = abs(v) ** 2 < (u.conj() * v).real * (1 - _TINY)
    found = set()
    # Each dart comes with the element that places its tail.
    stack = [(dart, int(unfolding.placements[dart])) for dart in boundary]
    while stack:
        dart, placement = stack.pop()
        first = int(darts["twin"][dart])
        if not is_obtuse[first]:
            continue
        second = after(first)
        third = after(second)
        far_placement = unfolding.product(placement, int(darts["element"][second]))
        found.add((int(darts["tail"][third]), far_placement))
        stack += [(second, placement), (third, far_placement)]
    return found


def voronoi_cells(unfolding: Unfolding, boundary: Sequence[int]) -> Cells:
    """Return cells that cover the drawn triangles, whose ``boundary`` is a list of darts."""
    vertices, elements = unfolding.lifts()
    drawn = set(zip(vertices.tolist(), elements.tolist(), strict=True))
    others = np.array(sorted(_intruders(unfolding, boundary) - drawn), int).reshape(-1, 2)
    return _cells(unfolding, np.append(vertices, others[:, 0]), np.append(elements, others[:, 1]))


def voronoi_edges(unfolding: Unfolding) -> Complexes:
    """Return the edges of the cells of the drawn points, each once, as rows of two ends."""
    sides = _cells(unfolding, *unfolding.lifts()).sides
    _, firsts = np.unique(np.round(sides.sum(axis=1), _SAME_DIGITS), return_index=True)
    return sides[firsts]
