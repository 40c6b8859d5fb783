"""
The points that a user gives for a net, and directions to them on a surface with a thin collar.

The walk that inserts a point goes round a collar one turn at a time, and there can be billions of
turns. So there the points are first located as in the coarse mesh, which makes the turns at once,
or refuses them if they are past ``limits.winding`` (``mesh/coarse/locating.py``).
"""

from collections.abc import Iterable
from dataclasses import replace

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import blaming
from hypnet_sage.certifier.fault import Lift
from hypnet_sage.disk.point import Point, disk_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.coarse.coarse_mesh import CoarseMesh
from hypnet_sage.mesh.delaunay.given_points import Directions
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.mesh.kernel.start import mesh_of_record
from hypnet_sage.mesh.refinement.compiled import build_net

_THIN = 1 / 32  # A collar is thin if a loop round it has a sinh of half its length below this.

# Each turn lengthens a matrix, so one with fewer bits than this has few enough turns to be walked.
_LONG_MATRIX = 2**15


def listed_points(quotient: Quotient, values: Iterable[object]) -> list[Point]:
    """Return a user's points of the disk, each in the base ring or in ``AA``."""
    if isinstance(values, Point):  # It would pass for a list of two real numbers.
        raise TypeError("expected a list of points, not one point")
    return disk_points(values, quotient.base_ring())


def _net_through_collars(quotient: Quotient) -> MeshRecord | None:
    """Return a 1-net of a surface that has a thin collar, and ``None`` for any other."""
    if quotient.below and quotient.below.once(_net_through_collars) is None:
        return None
    record, _ = build_net(quotient, Length(1), progress=False)
    loops = CoarseMesh(mesh_of_record(quotient, record)).loops.values()
    return record if any(float(loop.sinh_half_length.mid()) < _THIN for loop in loops) else None


def directions_to(quotient: Quotient, points: list[Point]) -> Directions | None:
    """Return a triangulation and a vertex near each point, or ``None`` if none is needed."""
    record = quotient.once(_net_through_collars)
    if record is None:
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
