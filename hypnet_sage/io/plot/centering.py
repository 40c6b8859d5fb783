r"""
The choice of a centre from which a fundamental domain is seen well.

A domain is seen the better, the more of the Poincaré disk it covers. When a translation moves the
point `c` to the origin, that Euclidean area changes to first order by a positive multiple of
`\Re(\bar c m)`, where `m` is the domain's Euclidean centroid. So the best centres are among those
that put the centroid at the origin. There is one for each thick part of the domain.
"""

import math
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from sage.rings.rational_field import QQ

from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.curves import Complexes, along_arcs
from hypnet_sage.io.plot.domain import Domain
from hypnet_sage.io.plot.models import disk_bends, translated
from hypnet_sage.io.plot.view import Motion, Precise

_THIN_SHARE = 10  # A domain looks thin if the disk has over so many times its Euclidean area,
_MOST_OFFSET = 0.2  # and lopsided if its centroid is farther than this from the origin.
_LEAST_GAIN = 1.2  # The centre is moved only if the area grows by this factor.

_POINTS_ON_A_SIDE = 8  # An area is measured on the Euclidean polygon through so many.
_SAMPLED_CORNERS = 8  # The search starts in a triangle whose vertices are among so many corners,
_MOST_WORK = 20_000  # or fewer, so that it moves about this many corners in high precision.
_STEPS = 30  # towards the centroid
_ROUNDING = 0.04  # The centre is rounded to decimals that move it by less than about this distance.


class Appearance(NamedTuple):
    """The Euclidean area and centroid of a polygon in the Poincaré disk."""

    area: float
    centroid: complex

    def is_thin(self) -> bool:
        """Return whether it covers little of the disk, as it does if the origin is in a collar."""
        return self.area < np.pi / _THIN_SHARE


def appearance(outline: Complexes) -> Appearance:
    """
    Return how the counter-clockwise polygon with these corners appears, by the shoelace formula.

    EXAMPLES:

    The ideal polygon with the corners 1, i and -1 is half a disk without two lenses::

        sage: import numpy as np
        sage: from hypnet_sage.io.plot.centering import appearance
        sage: appearance(np.array([1, I, -1], complex)).area, 2 - math.pi / 2  # abs tol 0.02
        (0.43, 0.43)
    """
    tails = outline[:, np.newaxis]
    heads = np.roll(tails, -1)
    fractions = np.arange(_POINTS_ON_A_SIDE) / _POINTS_ON_A_SIDE
    z = along_arcs(tails, heads, disk_bends(tails, heads), fractions).ravel()
    following = np.roll(z, -1)
    areas = (z.conj() * following).imag / 2
    area = float(areas.sum())
    if area < np.finfo(float).eps * len(z):
        # Nothing is left of the polygon but rounding errors.
        return Appearance(0, 0)
    return Appearance(area, complex(areas @ (z + following)) / (3 * area))


def better_center(domain: Domain) -> Point | None:
    """
    Return a centre for a picture of a domain, or ``None`` if the origin is good enough.

    The domain must be seen from the origin.

    ALGORITHM:

    The incentre of a large triangle between corners is in a thick part. Start from the one at which
    the domain covers most of the disk, and move the centroid to the origin again and again.
    """
    at_origin = appearance(domain.outline)
    if not at_origin.is_thin() and abs(at_origin.centroid) < _MOST_OFFSET:
        return None

    corners = domain.precise(domain.bits)
    start = max(_starts(corners), key=lambda center: appearance(_seen_from(center, corners)).area)
    outline = _seen_from(start, corners)
    shift = 0j
    for _ in range(_STEPS):
        centroid = appearance(translated(outline, -shift)).centroid
        shift = complex(translated(np.array(centroid), shift))

    if appearance(translated(outline, -shift)).area <= _LEAST_GAIN * at_origin.area:
        return None
    field = start.parent()
    return in_decimals(Motion(field.one(), start)(field(shift.real, shift.imag)))


def _starts(corners: list[Precise]) -> list[Precise]:
    """Return the origin, and the incentres of the triangles between some evenly spaced corners."""
    count = min(_SAMPLED_CORNERS, len(corners))
    while count > 3 and math.comb(count, 3) * len(corners) > _MOST_WORK:
        count -= 1
    sampled = [corners[k * len(corners) // count] for k in range(count)]
    origin = corners[0].parent().zero()
    return [origin, *(_incenter(*triangle) for triangle in combinations(sampled, 3))]


def _incenter(a: Precise, b: Precise, c: Precise) -> Precise:
    r"""
    Return the incentre of a triangle.

    On the hyperboloid it is the sum of the vertices, each weighted by the sinh of the opposite
    side. The vertex `z` is `(1 + |z|^2, 2z)/(1 - |z|^2)` there, and the denominators cancel.
    """
    time: Any = 0
    space: Any = 0
    for vertex, p, q in ((a, b, c), (b, c, a), (c, a, b)):
        weight = abs(p - q) * abs(1 - p.conjugate() * q)
        time += weight * (1 + vertex.norm())
        space += weight * 2 * vertex
    return space / (time + abs(time**2 - space.norm()).sqrt())


def _seen_from(center: Precise, corners: list[Precise]) -> Complexes:
    """Return the corners in doubles, after the translation that takes a centre to the origin."""
    motion = Motion(center.parent().one(), -center)
    return np.array([complex(motion(z)) for z in corners])


def in_decimals(center: Precise) -> Point:
    """Return a point with short decimal coordinates near a centre."""
    # Near z, a hyperbolic length is 2/(1 - |z|^2) times the Euclidean one.
    digits_lost = -float((1 - center.norm()).log10())
    places = math.ceil(digits_lost - math.log10(_ROUNDING))
    x, y = (QQ((t * 10**places).round()) / 10**places for t in (center.real(), center.imag()))
    return Point(x, y)
