"""
The net point that is nearest on the surface to a given point.

The answer is always the one that exact arithmetic gives. The search runs on a *mesh*, the net's
Delaunay triangulation as the compiled kernel holds it (``mesh/kernel/record.py``). A lifted vertex
is a pair of a vertex and a group element, which is applied to the lift that the mesh stores.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.fields.enclosure import Ball, precisions
from hypnet_sage.arithmetic.fields.real_fields import Real
from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import LimitError, blaming
from hypnet_sage.certifier.fault import Lift
from hypnet_sage.disk.arrays import PointArray
from hypnet_sage.disk.formulas import one_minus_norm
from hypnet_sage.disk.lengths import distance
from hypnet_sage.disk.point import Point, disk_points
from hypnet_sage.mesh.delaunay.lifts import Lifts
from hypnet_sage.mesh.kernel.charts import Site
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.nearest import NearestVertices
from hypnet_sage.mesh.kernel.placing import Locator
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.net.directions import Shortcuts, record_through_collars

_QUERIES_PER_MESH = 4096
"""Each exact query adds a chart to the mesh, which is replaced by a new one after so many."""

# An isometry that moves points towards 0 is enclosed at this precision, and squared for as long as
# its balls are narrow. It is of use in doubles only if its shift is not too near 0 or 1.
_SHORTCUT_PRECISION = 1024
_WIDEST_BALL = 2.0**-70
_LEAST_SHIFT = 1e-8
_GREATEST_SHIFT = 1 - 1e-6
_GREATEST_SHIFT_TO_SQUARE = 0.5


def _farther(a: Point, b: Point) -> Real:
    """Return a number that is positive if ``a`` is farther from 0 than ``b`` is."""
    return one_minus_norm(b) - one_minus_norm(a)


def _rounded_powers(shift: Ball, rotation: Ball) -> Iterator[tuple[complex, complex]]:
    r"""
    Yield, in doubles, an isometry and, while they move 0 only a little, its repeated squares.

    The isometry is `w \mapsto r (w + s)/(1 + \bar s w)`, for the ``shift`` `s` and the ``rotation``
    `r`. Its powers undo many turns round a thin collar in a few steps. Those with `|s|` very near 0
    or 1 are left out.
    """
    while max(shift.rad(), rotation.rad()) < _WIDEST_BALL:
        modulus = abs(complex(shift))
        if _LEAST_SHIFT < modulus < _GREATEST_SHIFT:
            yield complex(shift), complex(rotation)
        if modulus > _GREATEST_SHIFT_TO_SQUARE:
            return
        norm = shift * shift.conjugate()
        shift = shift * (rotation + 1) / (rotation + norm)
        rotation = rotation * (rotation + norm) / (1 + rotation * norm)


class Nearest(NamedTuple):
    """A nearest vertex, with the point and the vertex's lift as two sites of a mesh."""

    vertex: int
    mesh: Mesh
    sites: list[Site]

    def distance(self) -> Length:
        """Return the exact distance, unless the lift is past ``limits.winding``."""
        subject = (
            f"the exact distance to point {self.vertex}, the nearest, which an array would give as "
            "a double"
        )
        with blaming(subject):
            return distance(*self.mesh.predicates.exact(self.sites))

    def rounded_distance(self) -> float:
        """Return the distance as a double, which balls give after any number of turns."""
        for bits in precisions():
            _, (x, y) = self.mesh.predicates.enclosures(self.sites, bits)
            length = 2 * (x * x + y * y).sqrtpos().arctanh()  # The first site is the origin.
            if length.rad() < _WIDEST_BALL:
                break
        return float(length.mid())


class NearestPoints:
    """
    The searches for nearest points in one net, with the data that they share.

    EXAMPLES:

    This net has the vertex of Bolza's octagon, and its centre, which is log(3) from the point 1/2::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.net.nearest import NearestPoints
        sage: N = surfaces.bolza().epsilon_net(2)
        sage: found = NearestPoints(N._lifts, N.epsilon()).nearest(1/2)
        sage: found.vertex, round(found.rounded_distance(), 3)
        (1, 1.099)
    """

    def __init__(self, lifts: Lifts, epsilon: Length) -> None:
        self._lifts = lifts
        self._epsilon = epsilon
        central = int(np.argmin(abs(lifts.layout.rounded())))
        self._start = central, int(lifts.layout.elements[central])
        self._exact_search: tuple[Mesh, Locator | Shortcuts] | None = None
        self._queries = 0

    def _new_mesh(self) -> Mesh:
        """Return a copy of the net's mesh, to which a search can add charts and group elements."""
        return Mesh(self._lifts.mesh.quotient, self._lifts.mesh.record())

    @cached_property
    def _through_collars(self) -> MeshRecord | None:
        return record_through_collars(self._lifts.mesh, self._epsilon)

    def nearest(self, value: object) -> Nearest:
        """
        Return the first of the vertices that are nearest to one exact point.

        ALGORITHM:

        Locate the point in the triangulation (``mesh/kernel/placing.pyx``), and start at a corner
        of its face. In a Delaunay triangulation, a vertex that is not the nearest has a nearer
        neighbour, so move to a nearer neighbour for as long as there is one. The vertices that are
        equally near at the end are connected by edges, so they are collected in the same way.
        Distances are compared exactly, in a chart whose origin is the point. If there is a thin
        collar, the start is found by ``net/directions.py``, which makes many turns at once.
        """
        (point,) = disk_points([value], self._lifts.mesh.charts.field)
        if self._exact_search is None or self._queries % _QUERIES_PER_MESH == 0:
            mesh = self._new_mesh()
            finer = self._through_collars
            self._exact_search = mesh, Locator(mesh) if finer is None else Shortcuts(mesh, finer)
        self._queries += 1
        mesh, locator = self._exact_search
        frame = mesh.charts.open(point)

        def site(lift: Lift) -> Site:
            vertex, element = lift
            (stored,) = mesh.sites(vertex, ())
            return stored._replace(frame=frame, element=element)

        # These are the nearest lifts so far. The neighbours of the first few have been examined.
        if isinstance(locator, Shortcuts):
            tied = [locator.hint(point)]
        else:
            tied = [locator.better_hint(frame, self._start)]
        examined = 0
        while examined < len(tied):
            vertex, element = tied[examined]
            examined += 1
            for neighbour, step in self._lifts.star(vertex):
                lift = neighbour, mesh.product(element, step)
                if lift in tied:
                    continue
                order = mesh.predicates.sign(_farther, (site(lift), site(tied[0])))
                if order < 0:
                    tied = [lift]
                    examined = 0
                elif order == 0:
                    tied.append(lift)

        first = min(tied)
        origin = Site(frame, 0, frame, 0.0, 0.0)
        return Nearest(first[0], mesh, [origin, site(first)])

    def _gluings(self) -> list[int]:
        """
        Return the elements that glue the domain which the chosen lifts fill to its neighbours.

        They generate the group, so they can bring any point near that domain.
        """
        record, placements = self._lifts.record_with_lifts()
        of_tails = placements[record.darts["tail"]]
        of_heads = of_tails[record.darts["twin"]]
        steps = record.darts["element"]
        may_leave = (of_tails != of_heads) | (steps != 0)
        columns = [column[may_leave].tolist() for column in (of_tails, steps, of_heads)]
        rows = sorted(set(zip(*columns, strict=True)))
        product = self._lifts.mesh.product
        gluings = {product(product(of_tail, step), -of_head) for of_tail, step, of_head in rows}
        return sorted(gluings - {0})

    @cached_property
    def _nearest_vertices(self) -> NearestVertices:
        """The compiled search for arrays, with the isometries by which it moves points to 0."""
        gluings = self._gluings()  # This names new products, which the new mesh must have.
        mesh = self._new_mesh()
        zero = mesh.charts.field.zero()
        origin = mesh.charts.open(Point(zero, zero))
        shortcuts: list[tuple[complex, complex]] = []
        for gluing in gluings:
            move = mesh.charts.transition_ball(origin, gluing, origin, _SHORTCUT_PRECISION)
            shortcuts.extend(_rounded_powers(*move))
        return NearestVertices(mesh, self._lifts.spokes, origin, self._start, shortcuts)

    def nearest_of_array(self, array: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """
        Return the nearest vertex to each complex number, and the distance as a double.

        ALGORITHM:

        ``mesh/kernel/nearest.pyx`` makes the walk of :meth:`nearest` in doubles, with the error
        bounds of ``doc/error-bounds.md``. Each entry that it cannot decide is passed to
        :meth:`nearest`.
        """
        points = PointArray(array)
        try:
            vertices, sinh_squared = self._nearest_vertices.nearest(points.rounded)
        except LimitError:  # That walk makes one turn round a collar at a time.
            vertices = np.full(len(points.rounded), -1, np.intp)
            sinh_squared = np.zeros(len(points.rounded))
        distances = 2 * np.arcsinh(np.sqrt(abs(sinh_squared)))
        undecided = np.flatnonzero(vertices < 0)
        for position, found in points.exactly(undecided, self.nearest):
            vertices[position] = found.vertex
            distances[position] = found.rounded_distance()
        return vertices.reshape(points.shape), distances.reshape(points.shape)
