"""
The Delaunay triangulation of a net and its Voronoi diagram, as NumPy arrays.

``mesh/delaunay/measures.py`` computes the lengths and areas in the charts, and only the corners and
the circumcenters are lifted to the disk. ``doc/arrays.md`` states the errors.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.base.pickles import Pickled, pickled, restores
from hypnet_sage.mesh.delaunay.lifts import Lifts
from hypnet_sage.mesh.delaunay.measures import Measures, measure
from hypnet_sage.mesh.kernel.barycenters import combinations

_LARGEST_WEIGHT = 100  # of a corner in a circumcenter; it magnifies the corner's rounding error
_LARGEST_RADIUS = 100  # The terms of a circumcenter can be as small as exp(-3 R).


class NetArrays(NamedTuple):
    r"""
    The triangulation of a net with V points and F faces, and its Voronoi diagram, as a named tuple.

    ``N.arrays()`` makes it. Point ``v`` is ``N.points()[v]``, and face ``f`` is
    ``N.triangles()[f]``. Dart ``3*f + k`` runs from corner ``k`` of face ``f`` to the next.

    EXAMPLES:

    The twin of a dart starts where the dart ends::

        sage: from hypnet_sage import surfaces
        sage: A = surfaces.bolza().epsilon_net(1/2).arrays()
        sage: tails = A.faces.ravel()
        sage: heads = A.faces[:, [1, 2, 0]].ravel()
        sage: bool((tails[A.twins] == heads).all())
        True
    """

    faces: NDArray[np.intp]
    """The points at the corners of each face, counter-clockwise; F x 3 integers."""

    twins: NDArray[np.intp]
    """For each dart, the dart that runs back along the same edge; 3F integers."""

    lengths: NDArray[np.float64]
    """The length of each dart; 3F doubles."""

    areas: NDArray[np.float64]
    """The area of each face; F doubles."""

    corners: NDArray[np.complex128]
    """One lift of each face to the disk; F x 3 complex numbers."""

    circumcenters: NDArray[np.complex128]
    """The circumcenter of that lift, a vertex of the Voronoi diagram; F complex numbers."""

    circumradii: NDArray[np.float64]
    """The circumradius of each face; F doubles."""

    cell_areas: NDArray[np.float64]
    """The area of the Voronoi cell of each point; V doubles."""

    def __reduce__(self) -> Pickled:
        return pickled("net arrays", 1, *self)


@restores("net arrays", newest=1)
def _unpickle(version: int, *state: Any) -> NetArrays:
    return NetArrays(*state)


def _circumcenters(
    lifts: Lifts, measures: Measures, corners: NDArray[np.complex128], log_scales: NDArray[Any]
) -> NDArray[np.complex128]:
    """Return weighted sums of the corners, or use balls where those would lose digits."""
    centers = combinations(corners, log_scales, measures.center_weights)
    radii = np.minimum(measures.circumradii, _LARGEST_RADIUS)
    is_heavy = abs(measures.center_weights) * np.cosh(radii)[:, None] > _LARGEST_WEIGHT
    needs_balls = radii == _LARGEST_RADIUS
    needs_balls[np.flatnonzero(is_heavy) // 3] = True
    for face in np.flatnonzero(needs_balls).tolist():
        centers[face] = lifts.rounded_circumcenter(face)
    return centers


def net_arrays(lifts: Lifts) -> NetArrays:
    """
    Return new arrays, which share nothing with the net.

    ALGORITHM:

    A Voronoi cell is made of the right triangles between its point, the midpoint of an edge, and
    the circumcenter of a face on that edge. So each corner of a face gives its point the sectors of
    its two sides. They have signs, so this holds whether or not the face is obtuse.
    """
    darts = lifts.mesh.record().darts
    tails = darts["tail"].astype(np.intp)
    twins = darts["twin"].astype(np.intp)
    measures = measure(lifts.mesh)
    corners, log_scales = lifts.layout.corners()
    of_corners = measures.sectors + np.roll(measures.sectors, 1, axis=1)
    return NetArrays(
        faces=tails.reshape(-1, 3),
        twins=twins,
        lengths=measures.lengths.ravel(),
        areas=measures.areas,
        corners=corners,
        circumcenters=_circumcenters(lifts, measures, corners, log_scales),
        circumradii=measures.circumradii,
        cell_areas=np.asarray(np.bincount(tails, of_corners.ravel()), float),
    )
