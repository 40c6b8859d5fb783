r"""
The strip of the closed geodesic of a group element, found by walking along its axis.

ALGORITHM:

Move the axis to the real line, and start in a face that it crosses. In each face, the side of the
axis on which the third corner lies says which way to turn. That is the sign of a ball. The balls
widen with each step, so now and then the element is conjugated exactly to where the walk has come,
and they begin anew.

The walk ends when it is first back at its first dart with the same conjugate. The product of its
steps then generates the cyclic group of translations along the axis, and so the element is a power
of that product. See ``doc/curves-proof.md``.

EXAMPLES:

The cube of an element goes three times round the same strip::

    sage: from hypnet_sage import surfaces
    sage: from hypnet_sage.invariants.geodesics.tracing import trace_geodesic
    sage: S = surfaces.bolza()
    sage: a, b, c, d = S.generators()
    sage: once = S._keeper.run(lambda mesh: trace_geodesic(mesh, a * b))
    sage: thrice = S._keeper.run(lambda mesh: trace_geodesic(mesh, (a * b)^3))
    sage: once.power, thrice.power, once.darts == thrice.darts
    (1, 3, True)
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from hypnet_sage.arithmetic.fields.enclosure import accurate, ball_sign, complex_balls, real_balls
from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import LimitError
from hypnet_sage.base.limits import limits
from hypnet_sage.base.retries import NotGeneric, PrecisionTooLow
from hypnet_sage.disk.approximation import dyadic_near
from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.disk.point import Point
from hypnet_sage.groups.words.enclosure import Enclosure, translation_to
from hypnet_sage.groups.words.evaluation import balanced_product
from hypnet_sage.invariants.geodesics.axes import image_of_origin, onto_axis
from hypnet_sage.mesh.coarse.coarse_mesh import CoarseMesh
from hypnet_sage.mesh.coarse.names import ONE, Dart, Element, Lift, Vertex

_FIRST_BITS = 512
"""The first precision. It lasts for many steps, so that exact conjugations are rare."""

_ON_AXIS_BITS = 400
"""A vertex on no known side, and within 2^-400 of the axis, may be on it. Take another mesh."""

_EDGES_PER_LENGTH = 20
"""How many edges a geodesic may cross for each unit of length, besides ``limits.crossings``."""


class TracedGeodesic(NamedTuple):
    """The darts that a primitive geodesic crosses, and how often an element goes round it."""

    darts: list[Dart]
    power: int


class _Position(NamedTuple):
    """
    How far a walk has come, exactly: a dart, and a conjugate of the element.

    The conjugate's axis crosses the dart where that starts at the stored lift of its tail.
    """

    dart: Dart
    conjugate: Isometry


def _may_be_one_line(first: Enclosure, second: Enclosure) -> bool:
    """Return whether two isometries may differ by a translation along the real line."""
    alpha, beta = first.times(second.inverse())
    return bool(alpha.imag().contains_zero() and beta.imag().contains_zero())


class _Walker:
    """
    What takes the steps along an axis, in balls of one precision.

    A lifted vertex is held as its *chart*: an isometry that takes 0 to it. The charts of neighbours
    differ by a short move, however far the stored lifts are from 0, so that a step loses few bits.
    """

    def __init__(self, mesh: CoarseMesh, bits: int) -> None:
        self._mesh = mesh
        self._bits = bits
        self._stored_chart = cache(self._compute_stored_chart)
        self._move_along = cache(self._compute_move_along)

    def with_more_bits(self) -> "_Walker":
        """Return a walker with twice the precision."""
        return _Walker(self._mesh, 2 * self._bits)

    def _compute_stored_chart(self, vertex: Vertex) -> Enclosure:
        x, y = self._mesh.position(Lift(vertex, ONE), self._bits)
        return translation_to(complex_balls(self._bits)(x, y))

    def _chart(self, lift: Lift) -> Enclosure:
        element = self._mesh.enclosure(lift.element, self._bits)
        return element.times(self._stored_chart(lift.vertex))

    def _compute_move_along(self, dart: Dart) -> Enclosure:
        """Return what multiplies the chart of a dart's tail, on the right, to give its head's."""
        mesh = self._mesh
        head = self._chart(Lift(mesh.head(dart), mesh.element(dart)))
        tail = self._stored_chart(mesh.tail(dart))
        return tail.inverse().times(head)

    def _chart_of_tail(self, position: _Position) -> Enclosure:
        """Return the chart of the dart's tail, when the conjugate's axis is the real line."""
        tail = self._stored_chart(self._mesh.tail(position.dart))
        conjugate = Enclosure.of(position.conjugate, self._bits)
        to_axis = onto_axis(conjugate, near=image_of_origin(tail))
        return to_axis.inverse().times(tail)

    def _is_left(self, chart: Enclosure) -> bool:
        """Return whether a vertex is above the real line."""
        # The vertex is beta/conjugate(alpha), which is a positive multiple of alpha * beta.
        height = (chart.alpha * chart.beta).imag()
        side = ball_sign(height)
        if side is not None:
            return side > 0
        # In a thin collar, a geodesic passes very near to vertices without meeting them.
        on_axis_bits = _ON_AXIS_BITS + 2 * self._mesh.greatest_thinness
        if abs(height) << on_axis_bits < 1:
            raise NotGeneric
        raise PrecisionTooLow

    def start(self, g: Isometry) -> _Position:
        """Return a position on the axis of an element, or raise ``PrecisionTooLow``."""
        mesh = self._mesh
        thickest = Lift(mesh.thickest_vertex, mesh.placement(mesh.thickest_vertex))
        near = image_of_origin(self._chart(thickest))
        to_axis = onto_axis(Enclosure.of(g, self._bits), near)
        foot = image_of_origin(to_axis)
        # In a thin collar, a coarser approximation of the foot would be very many turns away.
        tolerance = real_balls(self._bits)(1) >> (self._bits // 8 + mesh.greatest_thinness)
        point = dyadic_near(Point(foot.real(), foot.imag()), tolerance)
        if point is None:
            raise PrecisionTooLow

        location = mesh.locate(point, "use a less twisted polygon or word")
        darts = location.dart, mesh.next(location.dart), mesh.previous(location.dart)
        tails = mesh.corners(location.dart, location.element)
        is_left = [self._is_left(to_axis.inverse().times(self._chart(tail))) for tail in tails]
        # The axis enters the face by the dart whose tail is on its left and head on its right.
        for k, dart in enumerate(darts):
            if is_left[k] and not is_left[(k + 1) % 3]:
                move = mesh.matrix(tails[k].element)
                return _Position(dart, ~move * g * move)
        raise PrecisionTooLow  # The point is so far from the axis that its face is not crossed.

    def steps(self, position: _Position, goal: _Position) -> Iterator[tuple[Dart, Element]]:
        """
        Yield each next dart, with the element that leads from the last dart's tail to its own.

        Stop when the balls are too wide for another step, or when the goal may have been reached.
        """
        mesh = self._mesh
        dart = position.dart
        tail = self._chart_of_tail(position)
        tail_at_goal = self._chart_of_tail(goal)
        while True:
            left_side = mesh.left_exit(dart)
            third_corner = tail.times(self._move_along(left_side))
            try:
                turns_right = self._is_left(third_corner)
            except PrecisionTooLow:
                return
            if turns_right:
                dart = mesh.right_exit(dart)
                tail = third_corner
                yield dart, mesh.element(left_side)
            else:
                dart = left_side
                yield dart, ONE
            if dart == goal.dart and _may_be_one_line(tail, tail_at_goal):
                return


def _started(mesh: CoarseMesh, g: Isometry) -> tuple[_Walker, _Position]:
    """Return a position on the axis of an element, and a walker with enough bits to find it."""
    walker = _Walker(mesh, _FIRST_BITS)
    while True:
        try:
            return walker, walker.start(g)
        except PrecisionTooLow:
            walker = walker.with_more_bits()


def _whole_ratio(length: Length, divisor: Length) -> int:
    """Return the ratio of two lengths, which is known to be an integer far below `2^{64}`."""
    ratio = accurate(lambda bits: length.ball(bits) / divisor.ball(bits), 64)
    return int(ratio.mid().round())


def trace_geodesic(mesh: CoarseMesh, g: Isometry) -> TracedGeodesic:
    """Return the primitive geodesic of an element of the surface's group, in its direction."""
    length = g.translation_length()
    most_darts = _EDGES_PER_LENGTH * int(float(length)) + limits.crossings
    walker, start = _started(mesh, g)
    position = start
    darts = [start.dart]
    moves = []
    while True:
        count_before = len(darts)
        factors = []
        for dart, step in walker.steps(position, goal=start):
            darts.append(dart)
            if step != ONE:
                factors.append(mesh.matrix(step))
            if len(darts) > most_darts:
                raise LimitError(
                    f"this geodesic winds so often round a thin collar that it crosses over "
                    f"{most_darts:,} edges of the coarse mesh; use a less twisted polygon or word, "
                    "or raise limits.crossings"
                )
        if len(darts) == count_before:
            walker = walker.with_more_bits()
            continue
        move = balanced_product(factors)
        moves.append(move)
        position = _Position(darts[-1], ~move * position.conjugate * move)
        if position == start:
            break
    darts.pop()  # The first dart has come again.
    root = balanced_product(moves)
    return TracedGeodesic(darts, _whole_ratio(length, root.translation_length()))
