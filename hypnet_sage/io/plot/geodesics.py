"""
Closed geodesics and their collars, as they appear in a fundamental domain.

A closed geodesic is given by an isometry of the surface's group, whose axis is one of its lifts to
the disk. It is drawn as the *chords* that the domain cuts out of all its lifts. Rounding errors
grow exponentially along a geodesic, so the working precision grows with its length.
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from hypnet_sage.base.errors import LimitError
from hypnet_sage.base.limits import limits
from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.io.plot.curves import Complexes, along_arcs
from hypnet_sage.io.plot.domain import Domain, cyclic_pairs, rounded_key
from hypnet_sage.io.plot.view import Motion, Precise, depth

BITS_PER_UNIT_LENGTH = 8  # of the distance by which an isometry moves the origin
_POINTS_ON_AN_ARC = 128  # of the four arcs that bound the neighbourhood of a line


class Line(NamedTuple):
    """An oriented geodesic, by its ends on the unit circle."""

    start: Precise
    end: Precise


class Lift(NamedTuple):
    """A lift of a closed geodesic, with the sinh of its signed distance from each corner."""

    line: Line
    sinh_distances: list[Any]


def _axis(motion: Motion) -> Line:
    r"""
    Return the axis of a translation of determinant 1.

    Its ends are the fixed points `(i \Im\alpha \pm \sqrt{(\Re\alpha)^2 - 1})/\bar\beta`.
    """
    alpha, beta = motion
    discriminant = alpha.real() ** 2 - 1
    if not discriminant > 0:
        raise ValueError("a closed geodesic needs a translation, and this isometry is none")
    root = discriminant.sqrt()
    field = alpha.parent()
    start = field(-root, alpha.imag()) / beta.conjugate()
    end = field(root, alpha.imag()) / beta.conjugate()
    return Line(start, end)


class Tracer:
    """
    The search for the lifts of closed geodesics that meet a domain, or come near it.

    The ``isometries`` are all those that will be asked about, and they set the precision.

    EXAMPLES:

    A side pairing of the regular octagon translates along the diameter between the midpoints of
    two opposite sides. So its closed geodesic is a single chord, as long as the systole::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.io.plot.domain import Domain
        sage: from hypnet_sage.io.plot.geodesics import Tracer
        sage: from hypnet_sage.io.plot.view import ORIGIN, View
        sage: S = surfaces.bolza()
        sage: domain = Domain(View(ORIGIN), S.polygon().vertices(), S.polygon().pairing())
        sage: g = S.generators()[0]
        sage: ((p, q),) = Tracer(domain, [g]).chords(g).tolist()
        sage: abs(p + q) < 1e-15
        True
        sage: 4 * math.atanh(abs(p)), float(S.systole())  # abs tol 1e-9
        (3.057141839, 3.057141839)
    """

    def __init__(self, domain: Domain, isometries: list[Isometry]) -> None:
        farthest = max(depth(g(0)) for g in isometries)
        self._domain = domain
        self._bits = domain.bits + int(BITS_PER_UNIT_LENGTH * farthest)
        corners = domain.precise(self._bits)
        reals = corners[0].real().parent()
        self._tolerance = reals(2) ** -(self._bits // 2)

        # For each side, the motion that takes the tile beyond it back to the domain.
        self._pull_back = {side: ~motion for side, motion in domain.motions(corners).items()}
        self._klein_corners = list(map(to_klein, corners))
        # The cosh of each corner's distance from the origin, and of each side's length.
        self._cosh_radii = [(1 + z.norm()) / (1 - z.norm()) for z in corners]
        self._cosh_sides = [_cosh_distance(p, q) for p, q in cyclic_pairs(corners)]

    def lifts(self, isometry: Isometry, radius: float) -> Iterator[Lift]:
        """
        Yield the lifts of a closed geodesic that come within ``radius`` of the domain.

        ALGORITHM:

        If a lift comes near a side, then the pairing of that side takes it to another lift, which
        comes as near to the paired side. All the lifts near the domain are reached from one of them
        in this way. The axis of ``isometry`` may itself be far from the domain. So until a first
        lift is found, the search applies the pairings of the sides that are nearest to the current
        one.
        """
        tolerance = self._tolerance
        sinh_radius = tolerance.parent()(radius).sinh()
        axis = _axis(self._domain.view.motion(isometry, self._bits))
        seen = {self._key(axis)}
        # The images of the nearest line come first, and a serial number breaks ties.
        serial = count()
        queue = [(0, next(serial), axis)]
        found_one = False
        while queue:
            _, _, line = heapq.heappop(queue)
            to_corners = self._sinh_distances(line)
            to_sides = list(map(_sinh_side_distance, cyclic_pairs(to_corners), self._cosh_sides))
            to_domain = min(to_sides)
            if to_domain <= sinh_radius + tolerance:
                found_one = True
                yield Lift(line, to_corners)
            elif found_one:
                continue

            reach = max(sinh_radius, to_domain) * (1 + tolerance) + tolerance
            for image in self._images(line, to_sides, reach):
                key = self._key(image)
                if key not in seen:
                    seen.add(key)
                    heapq.heappush(queue, (to_domain, next(serial), image))
            check_crossings(len(seen))

    def chords(self, isometry: Isometry) -> Complexes:
        """Return the parts of the closed geodesic in the closed domain, as rows of two ends."""
        chords = {}
        for lift in self.lifts(isometry, 0):
            # A lift may pass through corners, or run along a side. Shifted slightly to its left
            # or to its right, it crosses the sides transversally, and both shifts are used.
            for shift in (self._tolerance, -self._tolerance):
                crossings = self._crossings(lift, shift)
                entries = crossings[0::2]
                exits = crossings[1::2]
                for start, end in zip(entries, exits, strict=True):
                    if abs(end - start) > self._tolerance:
                        chords[self._key((start, end))] = [from_klein(start), from_klein(end)]
        return np.array(list(chords.values()), complex).reshape(-1, 2)

    def _images(self, line: Line, to_sides: list[Any], reach: Any) -> Iterator[Line]:
        """Yield a line's image under the pairing of each side that is within ``reach`` of it."""
        sides = zip(self._domain.representatives, to_sides, strict=True)
        near_sides = {side for side, sinh_distance in sides if sinh_distance <= reach}
        for side in near_sides:
            motion = self._pull_back[side]
            yield Line(motion(line.start), motion(line.end))

    def _sinh_distances(self, line: Line) -> list[Any]:
        """
        Return the sinh of each corner's signed distance from a line.

        In Klein's model it is the Euclidean distance from the chord, divided by half the chord's
        length, times the cosh of the corner's distance from the origin.
        """
        factor = 2 / (line.end - line.start)
        return [
            ((corner - line.start) * factor).imag() * cosh_radius
            for corner, cosh_radius in zip(self._klein_corners, self._cosh_radii, strict=True)
        ]

    def _crossings(self, lift: Lift, shift: Any) -> list[Precise]:
        """
        Return where the sides cross a lift, in Klein's model and in order along the lift.

        A corner counts as being on the positive side if the sinh of its distance exceeds ``shift``.
        """
        line, sinh_distances = lift
        corners = self._klein_corners
        crossings = []
        for k in range(len(corners)):
            if (sinh_distances[k - 1] > shift) == (sinh_distances[k] > shift):
                continue
            # These are proportional to the Euclidean distances of the side's ends from the chord.
            before = sinh_distances[k - 1] / self._cosh_radii[k - 1]
            after = sinh_distances[k] / self._cosh_radii[k]
            crossings.append((corners[k] * before - corners[k - 1] * after) / (before - after))
        return sorted(crossings, key=lambda point: (point - line.start).norm())

    def _key(self, ends: Iterable[Precise]) -> tuple[Any, ...]:
        return rounded_key(ends, self._bits // 2)


def check_crossings(count: int) -> None:
    """Stop a search that has met more lifts of a geodesic than ``limits.crossings``."""
    if count > limits.crossings:
        raise LimitError(
            f"a geodesic crosses the domain more than {limits.crossings} times; if it "
            "lies on this surface, draw it on a net, or raise limits.crossings"
        )


def _cosh_distance(p: Precise, q: Precise) -> Any:
    return 1 + 2 * (p - q).norm() / ((1 - p.norm()) * (1 - q.norm()))


def _sinh_side_distance(ends: tuple[Any, Any], cosh_length: Any) -> Any:
    """
    Return the sinh of the distance between a line and a side of a given length.

    ``ends`` holds the sinh of the signed distance from the line to each end of the side.

    ALGORITHM:

    As a function of arc length along the side, the sinh of the signed distance satisfies `f'' = f`,
    so its values at the ends determine it. If they differ in sign, the side crosses the line.
    Otherwise `|f|` is least at an end, or at its one critical point, where `f^2` equals the
    constant `f^2 - f'^2`.
    """
    at_tail, at_head = ends
    if at_tail.sign() != at_head.sign():
        return at_tail.parent().zero()
    a, b = abs(at_tail), abs(at_head)
    is_monotone = a >= b * cosh_length or b >= a * cosh_length
    if is_monotone:
        return min(a, b)
    least_square = (2 * a * b * cosh_length - a * a - b * b) / (cosh_length * cosh_length - 1)
    return abs(least_square).sqrt()


def to_klein(point: Precise) -> Precise:
    """Return a point of the Poincaré disk as a point of Klein's model."""
    return 2 * point / (1 + point.norm())


def from_klein(point: Precise) -> complex:
    """Return a point of Klein's model as a point of the Poincaré disk, in doubles."""
    return complex(point / (1 + abs(1 - point.norm()).sqrt()))


def neighbourhood(line: Line, radius: float) -> Complexes:
    """
    Return points along the boundary of the region within ``radius`` of a line.

    The boundary is two equidistant curves, which are circular arcs between the ends of the line.
    Each is drawn in two halves, from its apex on the diameter that is perpendicular to the line.
    The ends of the line are among the points.
    """
    start, end = line
    leftward = complex((end - start) / abs(end - start) * start.parent().gen())
    forward = leftward * -1j
    backward = leftward * 1j

    # The origin is this far to the left of the line.
    distance = float((2 * (start / (start - end)).imag()).arcsinh())
    left_apex = leftward * np.tanh((radius - distance) / 2)
    right_apex = leftward * np.tanh((-radius - distance) / 2)
    halves = [
        _arc(right_apex, forward, complex(end)),
        _arc(left_apex, forward, complex(end))[::-1],
        _arc(left_apex, backward, complex(start)),
        _arc(right_apex, backward, complex(start))[::-1],
    ]
    return np.concatenate(halves)


def _arc(tail: Any, tangent: complex, head: complex) -> Complexes:
    """Return points along the circular arc that leaves ``tail`` in a direction, to ``head``."""
    bend = np.clip(np.angle((head - tail) / tangent), -np.pi / 2, np.pi / 2)
    return along_arcs(tail, np.array(head), bend, np.linspace(0, 1, _POINTS_ON_AN_ARC))
