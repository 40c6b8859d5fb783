"""
Delaunay refinement as the two papers on nets describe it, in exact arithmetic throughout.

Both algorithms start from the Delaunay triangulation of one vertex, or of a user's points, and
share the loop in ``_refine``. They differ in how they store it and locate a new point:

- ``"cross_ratio"``, from [DLPT2024]_, keeps a cross-ratio on each edge and an anchor (one lift) for
  each face, as in ``mesh/exact/cross_ratios.py``. It locates a circumcenter by a walk in the
  triangulation (``mesh/exact/walks.py``).
- ``"dirichlet"``, from [DLT2024]_, keeps a lift of each vertex in a Dirichlet domain, and group
  elements that say how the lifts make faces, as in ``mesh/exact/group_map.py``. It locates a
  circumcenter by a walk in the domain's tiling and a search (``mesh/refinement/domain_search.py``).

With ``circumcenters="exact"`` the triangulation is always stored in the second way, and
``algorithm="compiled"`` comes here too, since the compiled loop always rounds. A face is called
*large* if its circumradius is above epsilon.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.progress import Report, progress_bar, silent
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.delaunay.given_points import Placed, mesh_for
from hypnet_sage.mesh.delaunay.lifts import Lifts
from hypnet_sage.mesh.delaunay.meshes import (
    cross_ratio_map,
    group_map,
    mesh_record,
    one_vertex_delaunay,
)
from hypnet_sage.mesh.exact.dart_map import DartMap, Lifted, Location
from hypnet_sage.mesh.exact.delaunay import legalize
from hypnet_sage.mesh.exact.group_map import GroupMap
from hypnet_sage.mesh.exact.sites import Site
from hypnet_sage.mesh.exact.walks import WALKS
from hypnet_sage.mesh.kernel.exact_predicates import Epsilon
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.mesh.kernel.removal import keep_only
from hypnet_sage.mesh.kernel.start import first_delaunay
from hypnet_sage.mesh.refinement.domain_search import DomainSearch
from hypnet_sage.mesh.refinement.face_queue import ORDERS, FaceQueue
from hypnet_sage.mesh.refinement.first_points import FirstPoints
from hypnet_sage.mesh.refinement.method import CENTERS, Method
from hypnet_sage.mesh.refinement.size import expected_points

Center = Callable[[Lifted], Site]
Locate = Callable[[Any, Lifted, Site], Location]

# Estimates of the memory that a point takes, for each kind of circumcenters.
_BYTES_PER_POINT = {"rational": 10_000, "exact": 100_000}


def _refine(
    darts: DartMap, queue: FaceQueue, center: Center, locate: Locate, report: Report
) -> tuple[list[Site], dict[str, int]]:
    """
    Insert circumcenters until no face is large; return the inserted points, and statistics.

    ALGORITHM:

    Take a large face from the queue (``mesh/refinement/face_queue.py``), and compute its
    circumcenter, rounded or exact (``mesh/refinement/centers.py``). Locate that point, and split
    the face or the edge that holds it. Flip edges, beginning with those opposite the new vertex,
    until the triangulation is Delaunay again (``mesh/exact/delaunay.py``), and queue every face
    that has changed.

    The new point is at least epsilon from all the others, and the surface is compact, so the loop
    ends. No circumradius is then above epsilon, so every point is within epsilon of a vertex.

    REFERENCES: [DLT2024]_, Section 4, and Proposition 2 for the complexity; [DLPT2024]_, Section 5.
    """
    sites = []
    steps = []
    flips = 0
    for face in queue:
        location = locate(darts, face, center(face))
        spoke = darts.insert(location)
        star = list(darts.star(spoke))
        link = [darts.after[dart] for dart in star]
        flipped = legalize(darts, link)
        queue.update(star + link + flipped + [darts.twin[dart] for dart in flipped])
        sites.append(location.site)
        steps.append(location.steps)
        flips += len(flipped)
        report(darts.vertex_count)
    return sites, {
        "points": darts.vertex_count,
        "triangles": len(darts.twin) // 3,
        "insertions": len(sites),
        "flips": flips,
        "walk_steps": sum(steps),
        "longest_walk": max(steps, default=0),
        "walks_without_steps": steps.count(0),
        "radius_tests": queue.radius_tests,
    }


def _delaunay_of(first: FirstPoints, quotient: Quotient, epsilon: Length) -> tuple[Lifts, int]:
    """Return the Delaunay triangulation of a user's points, and the flips that made it."""
    mesh = mesh_for(quotient, first.directions)
    first.place(mesh, epsilon, epsilon, silent)
    keep_only(mesh, list(range(len(first))))
    flips = first_delaunay(quotient).flips + mesh.tally["flips"]
    identities = np.zeros(len(first), np.intc)
    return Lifts(quotient, mesh.record(), identities, spacing=1), flips


def build_as_in_papers(
    method: Method,
    quotient: Quotient,
    epsilon: Length,
    progress: bool,
    first: FirstPoints | None = None,
) -> tuple[MeshRecord, dict[str, Any]]:
    """
    Return the Delaunay triangulation of a net, and the statistics of its construction.

    The triangulation is returned as a *record*, the plain data of ``mesh/kernel/record.py``, so
    that the net is the same kind of object whichever algorithm built it. A record needs group
    elements, which cross-ratios do not give, so in that case the points are triangulated once more,
    by ``mesh/delaunay/given_points.py``.

    EXAMPLES:

    For epsilon = 1, exact circumcenters give the six Weierstrass points of Bolza's surface::

        sage: from hypnet_sage import Length, surfaces
        sage: from hypnet_sage.mesh.refinement.method import Method
        sage: from hypnet_sage.mesh.refinement.papers import build_as_in_papers
        sage: method = Method("cross_ratio", "fifo", "visibility", circumcenters="exact")
        sage: record, _ = build_as_in_papers(method, surfaces.bolza()._quotient, Length(1), False)
        sage: len(record.vertices)
        6
    """
    expected = expected_points(quotient.genus(), epsilon, _BYTES_PER_POINT[method.circumcenters])
    quotient = quotient.with_one_sheet()
    threshold = Epsilon(epsilon)
    if first is None:
        start, initial_flips = one_vertex_delaunay(quotient)
        first_points = [quotient.base.vertices[0]]
    else:
        start, initial_flips = _delaunay_of(first, quotient, epsilon)
        first_points = first.points

    # Each exact circumcenter may bring a new square root. A cross-ratio depends on all the flips
    # that made it, so it would bring the whole tower of these roots into every predicate.
    with_cross_ratios = (method.algorithm, method.circumcenters) == ("cross_ratio", "rational")
    darts = cross_ratio_map(start) if with_cross_ratios else group_map(start)
    locate: Locate = (
        DomainSearch(quotient, len(first or ()))
        if method.algorithm == "dirichlet"
        else WALKS[method.walk]
    )
    center = partial(CENTERS[method.circumcenters], epsilon=threshold)

    with progress_bar(progress, "building", expected, "points") as report:
        queue = FaceQueue(darts, threshold, ORDERS[method.order])
        sites, statistics = _refine(darts, queue, center, locate, report)
    if isinstance(darts, GroupMap):
        record = mesh_record(darts)
    else:
        placed = Placed(quotient, [*first_points, *(site.point for site in sites)])
        record = placed.record
        if first is not None:
            first.fixed_lifts = placed.fixed_lifts[: len(first)]
    return record, statistics | {"initial_flips": initial_flips}
