"""
Point location by way of a Dirichlet domain, for ``algorithm="dirichlet"``.

The triangulation keeps one lift of each vertex, its *stored lift*, in the Dirichlet domain about
the polygon's vertex 0. A new point is therefore first moved into that domain, and then compared
with the lifted faces round the stored lifts.
"""

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from hypnet_sage.disk.circumcenter import Circumcenter
from hypnet_sage.disk.point import Point
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.delaunay.dirichlet_domain import dirichlet_domain
from hypnet_sage.mesh.exact.dart_map import Lifted, Location
from hypnet_sage.mesh.exact.group_map import GroupMap
from hypnet_sage.mesh.exact.sites import Site
from hypnet_sage.mesh.exact.walks import holds, location_in, visibility_walk


class DomainSearch:
    """
    Point location in a triangulation whose stored lifts lie in the domain about vertex 0.

    Those of the first ``given`` vertices, which a user chose, may lie anywhere.
    """

    def __init__(self, quotient: Quotient, given: int = 0) -> None:
        self._given = given
        self._domain = dirichlet_domain(quotient, quotient.base.vertices[0])
        self._rounded: list[complex] = []

    def _in_domain(self, point: Point, start: Point) -> Point:
        """Return a lift of a point in the domain; if it lies in ``AA``, possibly just outside."""
        if AA not in (point.x.parent(), start.x.parent()):
            return self._domain.reduce(point, start=start)[0]
        # An exact circumcenter often lies on the domain's boundary. That is costly to decide, and
        # does not matter, since any lift would be right. So the walk is made for a rational point
        # very near it, and the element that the walk finds is applied to the exact point.
        nearby = Circumcenter(*point).approximation(QQ(2) ** -256)
        return self._domain.reduce(nearby)[1](point)

    def __call__(self, darts: GroupMap, face: Lifted, site: Site) -> Location:
        """
        Return a lift of the point ``site``, the circumcenter of ``face``, and a face that holds it.

        The ``steps`` of the result count the lifted faces that were tried in vain.

        ALGORITHM:

        One corner of ``face`` is a stored lift, and so lies in the domain. Walk from there to the
        point through the tiling by copies of the domain (``groups/dirichlet/tiling.py``), which
        gives a lift of the point in the domain. Then try each lifted face that has a stored lift as
        a corner. If none holds the point, find it by a visibility walk (``mesh/exact/walks.py``).

        REFERENCES: [DLT2024]_, Section 4.
        """
        start = next(corner for corner in face[1:] if darts.lift[corner][1] == 0)
        is_given = darts.lift[start][0] < self._given
        site = Site(self._in_domain(site.point, self._domain.center() if is_given else start.point))

        # Any order of the faces would be right, so doubles may choose it. The faces round the
        # nearest vertices come first.
        self._rounded += (complex(s.point) for s in darts.stored[len(self._rounded) :])
        z = complex(site.point)
        distances = [abs(w - z) for w in self._rounded]
        dart_from = dict(zip(darts.tail, range(len(darts.tail)), strict=True))
        vertices = sorted(dart_from, key=distances.__getitem__)
        lifts = (darts.based(dart) for vertex in vertices for dart in darts.star(dart_from[vertex]))
        for steps, lift in enumerate(lifts):
            if holds(darts, lift, site):
                return location_in(darts, lift, site, steps)

        # The paper assumes that those faces cover the domain. But a corner of the domain can reach
        # into a face whose three vertices all lie in other copies of the domain.
        location = visibility_walk(darts, darts.based(dart_from[vertices[0]]), site)
        return location._replace(steps=location.steps + len(darts.twin))
