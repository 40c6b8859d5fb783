"""
The points that a user gives to a net, and directions to them on a surface with a thin collar.

The walk that locates a point goes round a collar one turn at a time, and there can be billions of
turns. So there the points are first located as in the coarse mesh, which makes the turns at once
(``mesh/coarse/locating.py``). A point that is to be inserted is refused if the turns are past
``limits.winding``.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import blaming
from hypnet_sage.certifier.fault import Lift
from hypnet_sage.disk.point import Point, disk_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.coarse.coarse_mesh import CoarseMesh
from hypnet_sage.mesh.delaunay.given_points import Directions
from hypnet_sage.mesh.kernel.charts import DISK
from hypnet_sage.mesh.kernel.located_points import Faces, LocatedPoint
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.mesh.kernel.start import first_mesh, mesh_of_record
from hypnet_sage.mesh.refinement.compiled import build_net

_THIN = 1 / 32  # A collar is thin if a loop round it has a sinh of half its length below this.

# Each turn lengthens a matrix, so one with fewer bits than this has few enough turns to be walked.
_LONG_MATRIX = 2**15

_SHORT_WALK = 64  # faces


def listed_points(quotient: Quotient, values: Iterable[object]) -> list[Point]:
    """Return a user's points of the disk, each in the base ring or in ``AA``."""
    if isinstance(values, Point):  # It would pass for a list of two real numbers.
        raise TypeError("expected a list of points, not one point")
    return disk_points(values, quotient.base_ring())


def _has_thin_collar(quotient: Quotient, record: MeshRecord) -> bool:
    """Return whether a net with an epsilon of at most 1 has a loop round a thin collar."""
    tails = record.darts["tail"]
    if not (tails == tails[record.darts["twin"]]).any():
        return False
    loops = CoarseMesh(mesh_of_record(quotient, record)).loops.values()
    return any(float(loop.sinh_half_length.mid()) < _THIN for loop in loops)


def _net_through_collars(quotient: Quotient) -> MeshRecord | None:
    """Return a 1-net of a surface that has a thin collar, and ``None`` for any other."""
    if quotient.below and quotient.below.once(_net_through_collars) is None:
        return None
    record, _ = build_net(quotient, Length(1), progress=False)
    return record if _has_thin_collar(quotient, record) else None


def _are_within_a_short_walk(quotient: Quotient, points: list[Point]) -> bool:
    """Return whether all the points are a few faces from vertex 0 of the first triangulation."""
    mesh = first_mesh(quotient)
    faces = Faces(mesh)
    (stored,) = mesh.sites(0, ())
    first_vertex = mesh.charts.exact(stored._replace(frame=DISK))
    return all(LocatedPoint(faces, point).walk(_SHORT_WALK) for point in [first_vertex, *points])


def directions_to(quotient: Quotient, points: list[Point]) -> Directions | None:
    """Return a triangulation and a vertex near each point, or ``None`` if none is needed."""
    record = quotient.once(_net_through_collars)
    if record is None or _are_within_a_short_walk(quotient, points):
        return None
    mesh = CoarseMesh(mesh_of_record(quotient, record))
    hints: list[Lift] = []
    for position, point in enumerate(points):
        with blaming(f"point {position}"):
            location = mesh.locate(point)
        hints.append((mesh.tail(location.dart), location.element))
    group = mesh.compiled.charts.group
    if all(group.size(element, _LONG_MATRIX) < _LONG_MATRIX for _, element in hints):
        return None
    return Directions(replace(record, products=group.products()), hints)


def record_through_collars(mesh: Mesh, epsilon: Length) -> MeshRecord | None:
    """Return a net that begins with this one and has a loop round each thin collar, if any."""
    record = mesh.record()
    if epsilon > 1:
        if mesh.quotient.once(_net_through_collars) is None:
            return None
        record, _ = build_net(mesh.quotient, Length(1), False, record)
    return record if _has_thin_collar(mesh.quotient, record) else None


class Shortcuts:
    """
    Finds a lifted vertex of a net's mesh near any point, however many turns away that is.

    ``finer`` is the net's ``record_through_collars``, in which the point is located.
    """

    def __init__(self, mesh: Mesh, finer: MeshRecord) -> None:
        self._mesh = mesh
        self._finer = CoarseMesh(mesh_of_record(mesh.quotient, finer))
        generators = range(len(mesh.quotient.generators) + 1)
        self._names = {generator: generator for generator in generators}

    def hint(self, point: Point) -> Lift:
        """Return a vertex of the net's mesh, and an element that takes it near to the point."""
        finer = self._finer
        location = finer.locate(point, remedy=None)
        # Search through the faces, breadth first, for a vertex that the two nets share.
        queue = deque([(location.dart, location.element)])
        seen = {location.dart}
        while finer.tail(queue[0][0]) >= self._mesh.vertex_count:
            dart, element = queue.popleft()
            at_head = finer.product(element, finer.element(dart))
            for following in (finer.next(dart), finer.twin(dart)):
                if following not in seen:
                    seen.add(following)
                    queue.append((following, at_head))
        dart, element = queue[0]
        return finer.tail(dart), self._renamed(element)

    def _renamed(self, element: int) -> int:
        """Return the name in the net's mesh of an element of the finer one."""
        products = self._finer.compiled.charts.group.products()
        first_product = len(self._mesh.quotient.generators) + 1
        names = self._names
        wanted = [abs(element)]
        while wanted:
            name = wanted.pop()
            if name in names:
                continue
            factors = products[name - first_product]
            unnamed = [abs(g) for g in factors if abs(g) not in names]
            if unnamed:
                wanted += [name, *unnamed]
            else:
                left, right = (names[g] if g >= 0 else -names[-g] for g in factors)
                names[name] = self._mesh.product(left, right)
        return names[element] if element >= 0 else -names[-element]
