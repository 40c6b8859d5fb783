"""
The Delaunay triangulation of any given points of a surface.

The points are exact, and may be any lifts to the disk. None of them is rounded: each becomes the
origin of a chart of its own. The result is a *record*, the plain data of a mesh of the compiled
kernel; see ``mesh/kernel/record.py``.
"""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hypnet_sage.base.progress import Report, silent
from hypnet_sage.certifier.fault import Lift
from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.disk.point import Point, disk_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.placing import Locator
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.mesh.kernel.removal import keep_only
from hypnet_sage.mesh.kernel.start import first_mesh, mutable_mesh

_FIRST_RELOCATION = 32  # the number of inserted points at which the hints are first improved
_RELOCATION_FACTOR = 16


class Directions(NamedTuple):
    """A Delaunay triangulation to insert points into, and a lifted vertex near each point."""

    record: MeshRecord
    hints: Sequence[Lift]


def mesh_for(quotient: Quotient, directions: Directions | None) -> Mesh:
    """Return the mesh to insert points into: that of the directions, or else the polygon's."""
    return mutable_mesh(quotient, directions.record) if directions else first_mesh(quotient)


class Placed:
    """
    The Delaunay triangulation of one or more points of a surface.

    - ``points`` are the given points, each in the base ring if it can be, and otherwise in ``AA``.
    - ``record`` is the triangulation. Its vertex ``v`` is the point ``points[positions[v]]``.
    - ``fixed_lifts[v]`` names the group element that takes the lift of vertex ``v`` that the record
      stores to the lift that was given.
    - ``duplicate`` is ``None``, unless two of the points are lifts of one point of the surface.
      Only the earlier one is then a vertex, and ``duplicate`` holds the positions of the first such
      pair, with the isometry that takes the later point to the earlier.

    ALGORITHM:

    Start from the Delaunay triangulation of the polygon's vertices (``mesh/kernel/start.py``), or
    from that of the ``directions``. Insert the points, restoring the Delaunay property by flips
    (``mesh/kernel/placing.pyx``). Then remove each vertex that is not one of the points
    (``mesh/kernel/removal.pyx``).

    REFERENCES: see [Law1977]_ and [DST2020]_ for insertion by flips.

    EXAMPLES:

    The last of these points is another lift of the first, so there are two vertices::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.mesh.delaunay.given_points import Placed
        sage: S = surfaces.bolza()
        sage: corners = S.polygon().vertices()
        sage: placed = Placed(S._quotient, [corners[0], 0, corners[3]])
        sage: placed.positions
        [0, 1]
        sage: earlier, later, g = placed.duplicate
        sage: earlier, later, g(corners[3]) == corners[0]
        (0, 2, True)
    """

    def __init__(
        self,
        quotient: Quotient,
        points: Sequence[object],
        report: Report = silent,
        directions: Directions | None = None,
    ) -> None:
        self.points = disk_points(points, quotient.base_ring())
        if not self.points:
            raise ValueError("the list of points is empty")
        mesh = mesh_for(quotient, directions)
        mesh.reserve(mesh.vertex_count + len(self.points) + 1)
        lifts = insert_points(mesh, self.points, report, directions)

        self.duplicate: tuple[int, int, Isometry] | None = None
        position_of: dict[int, int] = {}
        for k, (vertex, element) in enumerate(lifts):
            first = position_of.setdefault(vertex, k)
            if first != k and self.duplicate is None:
                _, element_of_first = lifts[first]
                onto_first = mesh.charts.group.matrix(mesh.product(element_of_first, -element))
                self.duplicate = first, k, onto_first

        self.positions = list(position_of.values())
        self.fixed_lifts = np.array([lifts[k][1] for k in self.positions], np.intc)
        keep_only(mesh, list(position_of))
        self.record = mesh.record()


def insert_points(
    mesh: Mesh, points: Sequence[Point], report: Report, directions: Directions | None
) -> list[Lift]:
    """
    Insert the points, and return each as a vertex and the element that takes its stored lift there.

    The points are inserted in a random order, the same on every run. A point is located by a walk
    from a lifted vertex near it, its hint. Whenever the number of inserted points has grown by a
    fixed factor, the hints of the remaining points are improved. So each walk is short, wherever in
    the disk the lifts are. If there are ``directions``, the mesh must be that of their record.
    """
    charts = [mesh.charts.open(point) for point in points]
    locator = Locator(mesh)
    order = random.Random(0).sample(range(len(points)), len(points))
    lifts = list(directions.hints) if directions else [(0, 0)] * len(points)
    relocate_at = _FIRST_RELOCATION
    for done, k in enumerate(order):
        if done == relocate_at:
            relocate_at *= _RELOCATION_FACTOR
            for later in order[done:]:
                lifts[later] = locator.better_hint(charts[later], lifts[later])
        lifts[k] = locator.insert(charts[k], lifts[k])
        report(done + 1)
    return lifts
