"""
The schedule of ``algorithm="frontal"``: where fronts start, and when.

A front (``mesh/kernel/front.pyx``) lays a nearly hexagonal pattern round each vertex from which it
starts, its *seed*. Points are wasted along the seams where two patterns meet, so seeds should be
few. But the curvature shears a pattern more as it grows, so they should not be too few. The
constants here were found by experiment, and no proof depends on them.
"""

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.mesh.kernel.front import advance_front
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.refinement import refine

SMALL_EPSILON = 0.25
"""From here on a pattern has little room, and a lucky symmetry can give circumcenters the lead."""

LARGEST_EPSILON = 3
"""A step of a front is nearly 2 epsilon long. Beyond this, it would leave its chart."""

# Between distant fronts the faces are long and thin, and an insertion changes many. With seeds at
# most so many times epsilon apart, the time is linear in the number of points.
_WIDEST_SPACING = 80

# Removing a vertex is slow once it is joined to itself, which a wider thinning would bring about.
_WIDEST_THINNING = 1.5


def _best_spacing(epsilon: Length) -> float:
    """Return the distance between seeds that gives the fewest points, or a quicker one."""
    return min(0.7 + 15 * float(epsilon), _WIDEST_SPACING * float(epsilon))


def first_spacing(epsilon: Length) -> Length:
    """Return how far apart the polygon's vertices must be to stay, since they become seeds."""
    spacing = min(_best_spacing(epsilon), _WIDEST_THINNING)
    return Length(spacing) if spacing > float(epsilon) else epsilon


def advance_fronts(mesh: Mesh, epsilon: Length, corners: int) -> None:
    """
    Add vertices to a Delaunay mesh whose vertices are a packing, until they are nearly a net.

    ``corners`` is passed on to ``refine``.

    ALGORITHM:

    Delaunay refinement for a length far above epsilon gives the seeds, and a front advances from
    all the vertices at once. It cannot cross a thin collar or open a chart, which refinement can.
    So both steps are repeated with shorter lengths, and the front starts again from the new seeds,
    if there are any.
    """
    spacing = _best_spacing(epsilon)
    surrounded = 0
    while spacing > 2 * float(epsilon):
        refine(mesh, Length(spacing), corners)
        if surrounded < mesh.vertex_count:
            advance_front(mesh, epsilon, surrounded)
        surrounded = mesh.vertex_count
        spacing /= 4
