"""
The proof that points which a user gives are a net, or that they are not.

The code that triangulates the points is not trusted. Its result is checked to have exactly the
given points as its vertices, and is then proved in the same way as a net that the package built.
"""

from collections.abc import Sequence

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.arguments import one_of
from hypnet_sage.base.progress import progress_bar
from hypnet_sage.certifier.fault import TOO_CLOSE
from hypnet_sage.disk.isometry import IDENTITY
from hypnet_sage.disk.point import same_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.delaunay.given_points import Placed
from hypnet_sage.net.certificate import Certificate, witnesses_against
from hypnet_sage.net.directions import directions_to, listed_points
from hypnet_sage.net.net import EpsilonNet
from hypnet_sage.net.proofs import METHODS
from hypnet_sage.net.witness import Witness


def certify_points(
    surface: object,
    quotient: Quotient,
    points: Sequence[object],
    epsilon: Length,
    method: str,
    progress: bool,
) -> Certificate:
    """
    Prove or disprove that some points are a net.

    ALGORITHM:

    Build the Delaunay triangulation of the points (``mesh/delaunay/given_points.py``), check that
    its vertices are the given points, and run the six steps of ``doc/proof.md`` on it
    (``net/certificate.py``). Two lifts of one point of the surface make only one vertex. They are
    at distance 0, and are reported as the witness against the packing.

    EXAMPLES:

    The centre and the vertex of Bolza's octagon are 2.448... apart::

        sage: from hypnet_sage import surfaces
        sage: S = surfaces.bolza()
        sage: points = [0, S.polygon().vertices()[0]]
        sage: bool(S.certify_net(points, 2.4)), bool(S.certify_net(points, 2.5))
        (True, False)
    """
    one_of(METHODS, method, "method")
    given = listed_points(quotient, points)
    with progress_bar(progress, "triangulating", len(given), "points") as report:
        placed = Placed(quotient, given, report, directions_to(quotient, given))
    candidate = EpsilonNet(surface, quotient, epsilon, placed.record, {}, placed.fixed_lifts)
    _check_vertices(candidate, placed, len(given))
    not_covering, not_packing = witnesses_against(
        candidate, epsilon, method, progress, placed.positions
    )
    if placed.duplicate:
        first, second, onto_first = placed.duplicate
        reason = f"{TOO_CLOSE.format(first, second)}: they are lifts of one point"
        pair = placed.points[first], placed.points[second]
        not_packing = Witness(6, reason, (first, second), pair, (IDENTITY, onto_first))
    return Certificate(method, epsilon, len(given), candidate, not_covering, not_packing)


def _check_vertices(candidate: EpsilonNet, placed: Placed, point_count: int) -> None:
    """
    Raise a ``RuntimeError`` unless the vertices, which the six steps are about, are the points.

    A point may be missing only if a duplicate is reported, so that the packing is refused anyway.
    """
    has_all_points = len(candidate) == point_count
    if len(candidate) != len(placed.positions) or not (has_all_points or placed.duplicate):
        raise RuntimeError(f"the triangulation has {len(candidate)} of {point_count} points")
    for vertex, (x, y, chart, sheet) in enumerate(placed.record.vertices.tolist()):
        position = placed.positions[vertex]
        point = placed.points[position]
        is_stored_as_given = placed.record.charts[chart] is point and x == y == sheet == 0
        if not (is_stored_as_given or same_points([candidate.points()[vertex]], [point])):
            raise RuntimeError(f"the triangulation has lost point {position}")
