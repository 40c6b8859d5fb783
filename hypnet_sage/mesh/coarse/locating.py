"""
Point location in the coarse mesh, for any lift of a point.

A point is located by a visibility walk through the lifted faces. Left to itself, the walk would go
round a thin collar one turn at a time, and there can be billions of turns. So they are counted and
made at once, or refused if their exact matrix would exceed ``limits.winding``.
"""

from collections.abc import Mapping

from hypnet_sage.arithmetic.amounts import roughly
from hypnet_sage.arithmetic.fields.enclosure import precisions
from hypnet_sage.arithmetic.fields.real_fields import height
from hypnet_sage.disk.isometry import Isometry, cosh_of_length
from hypnet_sage.disk.point import Point
from hypnet_sage.disk.rotations import position_along
from hypnet_sage.groups.words.winding import check_winding
from hypnet_sage.mesh.kernel.charts import DISK, Site
from hypnet_sage.mesh.kernel.located_points import Faces, LocatedPoint
from hypnet_sage.mesh.kernel.mesh import Mesh

_STEPS = 8  # how far a walk goes before it looks for a collar again
_FEW_TURNS = 4  # up to this many turns round a collar are simply walked


class Locator:
    """
    Point location in one coarse mesh.

    Every walk starts from the same lifted face. That is the one that holds the origin, unless the
    way there winds round a collar; then it is the face at which the winding would begin.
    """

    def __init__(self, mesh: Mesh, loop_of_face: Mapping[int, int]) -> None:
        """``loop_of_face`` has the element of a loop at a face's first vertex, if there is one."""
        self._mesh = mesh
        self._loop_of_face = loop_of_face
        self._faces = Faces(mesh)
        zero = mesh.charts.field.zero()
        self._start = LocatedPoint(self._faces, Point(zero, zero))
        while not self._start.walk(_STEPS):
            if self._turns_left(self._start):
                break

    def locate(self, point: Point, remedy: str | None) -> LocatedPoint:
        """
        Return a point, over the base ring or ``AA``, with a lifted face that holds it.

        ``remedy`` is the advice of the error for a point that is past ``limits.winding``. It is
        ``None`` if no exact matrix will be needed, and then any number of turns is allowed.

        ALGORITHM:

        Take a few steps of the visibility walk, which ends because the mesh is Delaunay. If the
        face that is reached has a loop at its first vertex, project that vertex and the point onto
        the axis of the loop's element `g`. The distance between the projections, divided by the
        translation length of `g`, is the number `n` of turns that are left. If `n` is more than a
        few, move the face by `g^n`, computed by repeated squaring. Repeat until the walk arrives.

        REFERENCES: [DLPT2024]_, Section 3, Theorem 1, for the end of the walk.
        """
        located = LocatedPoint(self._faces, point, self._start)
        while not located.walk(_STEPS):
            turns = self._turns_left(located)
            if turns:
                loop = self._loop_of_face[located.face]
                if remedy is not None:
                    _check_winding(point, self._mesh.charts.group.matrix(loop), turns, remedy)
                located.jump(self._power(loop, turns))
        return located

    def _turns_left(self, located: LocatedPoint) -> int:
        """
        Return the signed number of turns that are left round the loop at the face of a walk.

        It is 0 if there is no loop, or if only a few are left.
        """
        if located.face not in self._loop_of_face:
            return 0
        mesh = self._mesh
        loop = self._loop_of_face[located.face]
        (vertex, _), *_ = mesh.corners(3 * located.face)
        sites = [site._replace(frame=DISK) for site in mesh.sites(vertex, [(vertex, loop)])]
        sites.append(Site(DISK, -located.element, located.chart, 0.0, 0.0))
        isometry = mesh.charts.group.matrix(loop)
        for bits in precisions():
            points = mesh.predicates.enclosures(sites, bits)
            here, after_one_turn, goal = (position_along(isometry, p) for p in points)
            turns = (goal - here) / (after_one_turn - here)
            if turns.rad() < 0.25:
                break
        return int(turns.mid().round()) if abs(turns.mid()) > _FEW_TURNS else 0

    def _power(self, element: int, exponent: int) -> int:
        """Return a power of an element, as a product of squares."""
        if exponent == 0:
            return 0
        if exponent < 0:
            return -self._power(element, -exponent)
        half = self._power(element, exponent // 2)
        square = self._mesh.product(half, half)
        return self._mesh.product(square, element) if exponent % 2 else square


def _check_winding(point: Point, loop: Isometry, turns: int, remedy: str) -> None:
    """Raise a ``LimitError`` if the exact matrix of so many turns would have too many bits."""
    # The cosh of the length is quadratic in the entries, so each turn adds about half of its bits.
    bits = abs(turns) * height(cosh_of_length(loop)) // 2
    many = roughly(abs(turns))
    cause = f"the point at {complex(point):.6g} lies about {many} turns round a thin collar"
    check_winding(bits, f"{cause} from the polygon", remedy)
