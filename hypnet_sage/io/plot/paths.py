"""
A geodesic path between two points, as it appears in a fundamental domain.

The path is given by one of its lifts to the disk, which may be far from the domain. It is drawn as
the *chords* that the domain cuts out of all its lifts. They are found in Klein's model, where sides
and lifts are straight, in floating point of high precision.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.curves import Complexes
from hypnet_sage.io.plot.domain import Domain, cyclic_pairs, rounded_key
from hypnet_sage.io.plot.geodesics import (
    BITS_PER_UNIT_LENGTH,
    check_crossings,
    from_klein,
    to_klein,
)
from hypnet_sage.io.plot.view import Motion, Precise, depth

# A path is seen well if its Euclidean length is at least this fraction of its hyperbolic one. Of a
# longer path than this, no more is asked.
_LEAST_SCALE = 0.1
_LONG = 3


class Segment(NamedTuple):
    """One lift of a path, by its exact ends."""

    start: Point
    end: Point


class CutPath(NamedTuple):
    """
    The ``chords`` of a path, as rows of two ends, and the lifts of its ``ends`` in the domain.

    ``whole`` has one row, the ends of the lift that is nearest to the centre.
    """

    chords: Complexes
    ends: Complexes
    whole: Complexes
    length: float

    def is_squeezed(self) -> bool:
        """Return whether the chords are so near the unit circle that they can hardly be seen."""
        seen = abs(self.chords[:, 0] - self.chords[:, 1]).sum()
        return bool(seen < _LEAST_SCALE * min(self.length, _LONG))


class _Lift:
    """
    The segment from ``p`` to ``q``, and how it meets the polygon with some ``klein_corners``.

    Klein's model is moved rigidly, so that the segment is the interval from 0 to ``length`` of the
    real axis. Numbers that differ by no more than the ``tolerance`` count as equal.
    """

    def __init__(
        self, p: Precise, q: Precise, klein_corners: list[Precise], tolerance: Any
    ) -> None:
        self._tolerance = tolerance
        self._start = to_klein(p)
        step = to_klein(q) - self._start
        self.length = abs(step)
        self._direction = step / self.length if self.length > tolerance else p.parent().one()
        backward = self._direction.conjugate()
        self._sides = list(cyclic_pairs([(z - self._start) * backward for z in klein_corners]))

    def point(self, x: Any) -> complex:
        """Return a point of the interval as a point of the Poincaré disk, in doubles."""
        return from_klein(self._start + x * self._direction)

    def sides_met(self) -> Iterator[int]:
        """Yield the sides that have a point in common with the segment."""
        tolerance = self._tolerance
        for side, (u, v) in enumerate(self._sides):
            low, high = sorted([u.imag(), v.imag()])
            if low > tolerance or high < -tolerance:
                continue
            is_along_axis = -tolerance <= low and high <= tolerance
            on_axis = [u.real(), v.real()] if is_along_axis else [_crossing(u, v)]
            if min(on_axis) <= self.length + tolerance and max(on_axis) >= -tolerance:
                yield side

    def intervals(self) -> Iterator[tuple[Any, Any]]:
        """Yield the parts of the interval in the closed polygon. They may be points, or overlap."""
        tolerance = self._tolerance
        # The axis may pass through corners, or run along a side. Shifted slightly up or down, it
        # crosses the sides transversally, and both shifts are used.
        for shift in (tolerance, -tolerance):
            crossings = sorted(
                _crossing(u, v) for u, v in self._sides if (u.imag() > shift) != (v.imag() > shift)
            )
            for entry, leaving in zip(crossings[0::2], crossings[1::2], strict=True):
                if entry <= self.length + tolerance and leaving >= -tolerance:
                    yield max(entry, tolerance.parent().zero()), min(leaving, self.length)

    def is_inside(self, x: Any) -> bool:
        """Return whether a point of the interval is in the closed polygon."""
        tolerance = self._tolerance
        return any(low - tolerance <= x <= high + tolerance for low, high in self.intervals())


def _crossing(u: Precise, v: Precise) -> Any:
    """Return where the line through two points crosses the real axis."""
    return (v.real() * u.imag() - u.real() * v.imag()) / (u.imag() - v.imag())


class _Cutter:
    """The search for the lifts of segments that meet a domain, with a precision of ``bits``."""

    def __init__(self, domain: Domain, bits: int) -> None:
        self._domain = domain
        self._bits = bits
        self._corners = domain.precise(bits)
        self._klein_corners = list(map(to_klein, self._corners))
        self._tolerance = self._corners[0].real().parent()(2) ** -(bits // 2)
        # For each side, the motion that takes the tile beyond it back to the domain.
        self._pull_back = {side: ~motion for side, motion in domain.motions(self._corners).items()}

    def _lifts(self, p: Precise, q: Precise) -> Iterator[tuple[Motion, _Lift]]:
        """
        Yield the lifts that meet the domain, each with the motion that takes the segment to it.

        The segment from ``p`` to ``q`` must be one of them. If a lift meets a side, then the
        pairing of that side takes it to another, and all are reached in this way.
        """
        field = p.parent()
        stack = [Motion(field.one(), field.zero())]
        seen = {self._key(p, q)}
        while stack:
            motion = stack.pop()
            lift = _Lift(motion(p), motion(q), self._klein_corners, self._tolerance)
            yield motion, lift
            for side in {self._domain.representatives[side] for side in lift.sides_met()}:
                onward = self._pull_back[side] @ motion
                key = self._key(onward(p), onward(q))
                if key not in seen:
                    seen.add(key)
                    stack.append(onward)
            check_crossings(len(seen))

    def into_domain(self, p: Precise) -> Motion:
        """Return a motion that takes a point into the domain, by following a segment to it."""
        # A segment from a corner would have a lift for each tile round that corner.
        middles = [(u + v) / 2 for u, v in cyclic_pairs(self._klein_corners)]
        middle = min(middles, key=abs)
        on_boundary = middle / (1 + (1 - middle.norm()).sqrt())
        lifts = self._lifts(on_boundary, p)
        return next(motion for motion, lift in lifts if lift.is_inside(lift.length))

    def cut(self, p: Precise, q: Precise) -> CutPath:
        """Return the parts in the domain of the path from ``p`` to ``q``."""
        motion = self.into_domain(p)
        p, q = motion(p), motion(q)
        chords = []
        ends = []
        wholes = []
        for motion, lift in self._lifts(p, q):
            # An interval is found twice, unless it runs along a side.
            intervals = {self._key(p.parent()(*pair)): pair for pair in lift.intervals()}
            for low, high in intervals.values():
                if high - low > self._tolerance:
                    chords.append([lift.point(low), lift.point(high)])
            ends += [lift.point(x) for x in (0, lift.length) if lift.is_inside(x)]
            wholes.append((motion(p), motion(q)))
        whole = min(wholes, key=lambda pair: max(map(abs, pair)))
        length = 2 * abs(Motion(p.parent().one(), -p)(q)).arctanh()
        return CutPath(
            np.array(chords, complex).reshape(-1, 2),
            np.array(ends, complex),
            np.array([list(map(complex, whole))]),
            float(length),
        )

    def _key(self, *points: Precise) -> tuple[Any, ...]:
        return rounded_key(points, self._bits // 2)


def cut_path(domain: Domain, segment: Segment) -> CutPath:
    """
    Return the parts in a domain of the path that lifts to a segment.

    EXAMPLES:

    On Bolza's surface, the shortest path from -1/2 to 1/2 leaves the octagon on the left, and comes
    back on the right::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.io.plot.domain import Domain
        sage: from hypnet_sage.io.plot.paths import Segment, cut_path
        sage: from hypnet_sage.io.plot.view import ORIGIN, View
        sage: S = surfaces.bolza()
        sage: domain = Domain(View(ORIGIN), S.polygon().vertices(), S.polygon().pairing())
        sage: segment = Segment(*S.shortest_path(-1/2, 1/2).endpoints())
        sage: cut_path(domain, segment).chords.real.round(3).tolist()
        [[-0.5, -0.644], [0.644, 0.5]]
    """
    bits = _bits(domain, segment)
    return _Cutter(domain, bits).cut(*domain.view.precise(segment, bits))


def midpoint(domain: Domain, segment: Segment) -> Precise:
    """Return the lift in a domain of the midpoint of a path, in the coordinates of its view."""
    bits = _bits(domain, segment)
    p, q = domain.view.precise(segment, bits)
    from_origin = Motion(p.parent().one(), p)
    step = (~from_origin)(q)
    middle = from_origin(step / (1 + (1 - step.norm()).sqrt()))
    return _Cutter(domain, bits).into_domain(middle)(middle)


def _bits(domain: Domain, segment: Segment) -> int:
    # The segment is moved by about the distance of its start, and then along its own length.
    return domain.bits + int(BITS_PER_UNIT_LENGTH * sum(map(depth, segment)))
