"""
The vertices, triangles and Voronoi cells of a triangulation, as exact objects in the disk.

A *record*, the plain data of a mesh (``mesh/kernel/record.py``), holds one lift of each vertex, its
*stored lift*. Stored lifts suit the computation, but may be scattered over the disk. So for the
user each vertex also gets a *chosen lift*, the image of its stored lift under an element of the
group, such that the chosen lifts lie together. Exact coordinates are computed only on demand.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.fields.enclosure import Ball, complex_balls, precisions
from hypnet_sage.certifier.fault import Lift
from hypnet_sage.disk.circumcenter import Circumcenter, circumcenter
from hypnet_sage.disk.formulas import circumcircle, in_circle
from hypnet_sage.disk.point import Point, in_common_ring
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.kernel.charts import DISK, Charts, Site
from hypnet_sage.mesh.kernel.edges import neighbours
from hypnet_sage.mesh.kernel.layout import Layout
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.record import MeshRecord

_WIDEST_BALL = 1e-15  # round a circumcenter that is rounded to a double


def center_by_balls(charts: Charts, sites: Sequence[Site]) -> complex:
    """Return the circumcenter of three sites in their frame, by balls at rising precision."""

    def enclosure(bits: int) -> Ball:
        a, b, c = (charts.enclosure(site, bits) for site in sites)
        balls = complex_balls(bits)
        # With the first corner moved to 0, this is the centre in Klein's model.
        x, y, scale = circumcircle(a, b, c)
        klein = balls(x / scale, y / scale)
        center = klein / (1 + (1 - klein.abs() ** 2).sqrt())
        corner = balls(*a)
        return (center + corner) / (1 + corner.conjugate() * center)

    attempts = map(enclosure, precisions())
    return complex(next(z for z in attempts if z.rad() < _WIDEST_BALL))


class Lifts:
    """
    The mesh of a record, with one lift chosen for each vertex by ``mesh/kernel/layout.pyx``.

    ``fixed_lifts`` prescribes the elements of the first vertices, and may be empty. ``spacing`` is
    about the length of an edge.

    EXAMPLES:

    With the vertex of Bolza's octagon alone, 18 darts leave it. The six faces have only one
    circumcircle on the surface, so its Voronoi cell has only eight corners::

        sage: from hypnet_sage import surfaces
        sage: lifts = surfaces.bolza().epsilon_net(3)._lifts
        sage: len(lifts.star(0)), len(lifts.voronoi_cell(0))
        (18, 8)
    """

    def __init__(
        self,
        quotient: Quotient,
        record: MeshRecord,
        fixed_lifts: NDArray[np.intc],
        spacing: float,
    ) -> None:
        self.mesh = Mesh(quotient, record)
        self._fixed_lifts = fixed_lifts
        self._spacing = spacing

    @cached_property
    def layout(self) -> Layout:
        """
        The choice of lifts: ``elements[v]`` takes the stored lift of ``v`` to its chosen lift.

        Computing it adds products of group elements to the mesh, and hence to ``mesh.record()``.
        """
        return Layout(self.mesh, self._fixed_lifts, self._spacing)

    def record_with_lifts(self) -> tuple[MeshRecord, NDArray[np.intc]]:
        """Return a record that defines all the elements of ``layout``, and those elements."""
        elements = self.layout.elements
        return self.mesh.record(), elements

    def point(self, vertex: int) -> Point:
        """Return the chosen lift of a vertex."""
        return self.in_disk(vertex, self.layout.elements[vertex])

    def indices(self, face: int) -> tuple[int, ...]:
        """Return the vertices of a face."""
        return tuple(vertex for vertex, _ in self.mesh.corners(3 * face))

    def corners(self, face: int) -> list[Lift]:
        """Return the lift of a face that starts at the chosen lift of its first vertex."""
        corners = self.mesh.corners(3 * face)
        first_vertex, _ = corners[0]
        placement = self.layout.elements[first_vertex]
        return [(vertex, self.mesh.product(placement, g)) for vertex, g in corners]

    def triangle(self, face: int) -> tuple[Point, ...]:
        """Return the exact points of :meth:`corners`."""
        return tuple(self.in_disk(vertex, g) for vertex, g in self.corners(face))

    def rounded_circumcenter(self, face: int) -> complex:
        """Return the circumcenter of ``triangle(face)``, rounded from a narrow ball."""
        sites = [self._site(vertex, g) for vertex, g in self.corners(face)]
        return center_by_balls(self.mesh.charts, sites)

    def triangle_in_chart(self, face: int) -> list[Point]:
        """
        Return a face in the chart of its first vertex.

        It is congruent to ``triangle(face)``, and its exact coordinates can have far fewer digits.
        """
        (base, _), *others = self.mesh.corners(3 * face)
        return self.mesh.predicates.exact(self.mesh.sites(base, others))

    @cached_property
    def spokes(self) -> NDArray[np.intc]:
        """For each vertex, one dart that leaves it."""
        tails = self.mesh.record().darts["tail"]
        spokes = np.empty(self.mesh.vertex_count, np.intc)
        spokes[tails] = np.arange(len(tails))
        return spokes

    def star(self, vertex: int) -> list[Lift]:
        """
        Return the neighbours of a vertex's stored lift, counter-clockwise.

        Each is a vertex, and the element that takes its stored lift next to this one.
        """
        return neighbours(self.mesh, self.spokes[vertex])

    def voronoi_cell(self, vertex: int) -> tuple[Circumcenter, ...]:
        """
        Return the circumcenters of the faces round a vertex's chosen lift, counter-clockwise.

        Consecutive faces that have the same circumcircle give only one corner.
        """
        star = self.star(vertex)
        placement = self.layout.elements[vertex]
        point = self.point(vertex)
        around = [self.in_disk(v, self.mesh.product(placement, g)) for v, g in star]
        centers = []
        for k in range(len(star)):
            two_faces = self.mesh.sites(vertex, [star[k - 2], star[k - 1], star[k]])
            if self.mesh.predicates.sign(in_circle, two_faces) != 0:
                first_face = in_common_ring([point, around[k - 2], around[k - 1]])
                centers.append(circumcenter(*first_face))
        return tuple(centers)

    def in_disk(self, vertex: int, element: int) -> Point:
        """Return the image of a vertex's stored lift under an element."""
        return self.mesh.charts.exact(self._site(vertex, element))

    def _site(self, vertex: int, element: int) -> Site:
        (site,) = self.mesh.sites(vertex, ())
        return site._replace(frame=DISK, element=int(element))
