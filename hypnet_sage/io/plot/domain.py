"""
A fundamental domain in a picture.

The side pairings are recomputed from the corners, in floating point of high precision and in the
coordinates of the picture's ``View``.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.curves import Complexes
from hypnet_sage.io.plot.tiles import Extent, Tile, visible_tiles
from hypnet_sage.io.plot.view import Motion, Precise, View, depth

# The working precision grows with the distance from the centre of the picture to a corner.
_LEAST_BITS = 128
_BITS_PER_UNIT_LENGTH = 24


class Domain:
    """
    A simple counter-clockwise polygon whose side ``k`` is glued to side ``pairing[k]``.

    INPUT:

    - ``view`` -- the ``View`` in whose coordinates it is drawn

    - ``corners`` -- its exact vertices

    - ``pairing`` -- for each side, the side that is glued to it

    - ``classes`` -- an integer for each side; the sides of a class get one colour (default: sides
      are in one class if one isometry, or its inverse, pairs them)

    - ``outline`` -- the corners in the view, as doubles (default: rounded from ``corners``)

    If both ``classes`` and ``outline`` are given, the exact corners are read only to draw tiles or
    geodesics.

    EXAMPLES:

    Opposite sides of the regular octagon are glued. Eight octagons meet at each of its corners, so
    48 tiles touch it::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.io.plot.domain import Domain
        sage: from hypnet_sage.io.plot.view import ORIGIN, View
        sage: octagon = surfaces.bolza().polygon()
        sage: domain = Domain(View(ORIGIN), octagon.vertices(), octagon.pairing())
        sage: domain.classes.tolist()
        [0, 1, 2, 3, 0, 1, 2, 3]
        sage: tiles = domain.tiles(lambda points: abs(points - points[0]).max())
        sage: def touches(tile):
        ....:     return any(abs(tile.outline - z).min() < 1e-9 for z in domain.outline)
        sage: len(list(filter(touches, tiles)))
        48
    """

    def __init__(
        self,
        view: View,
        corners: Sequence[Point],
        pairing: Sequence[int],
        *,
        classes: Sequence[int] | None = None,
        outline: Complexes | None = None,
    ) -> None:
        self.view = view
        self._corners = corners
        self._pairing = pairing
        self.outline = view.rounded(corners) if outline is None else outline
        if classes is None:
            firsts = self.representatives
            classes = [min(firsts[side], firsts[partner]) for side, partner in enumerate(pairing)]

        # The classes are numbered from 0, in the order of their colours.
        distinct, self.classes = np.unique(classes, return_inverse=True)
        if len(pairing) > 2 * len(distinct):
            # Several sides share a class, and some classes cover very little of the boundary. The
            # classes that cover most of it get the first colours.
            side_lengths = abs(self.outline - np.roll(self.outline, -1))
            class_lengths = np.bincount(self.classes, side_lengths)
            longest_first = np.argsort(-class_lengths)
            ranks = np.argsort(longest_first)
            self.classes = ranks[self.classes]

    def seen_in(self, view: View) -> "Domain":
        """Return the same polygon in another view, with the same classes of sides."""
        return Domain(view, self.corners, self._pairing, classes=self.classes.tolist())

    @cached_property
    def corners(self) -> list[Point]:
        """The exact corners."""
        return list(self._corners)

    @cached_property
    def bits(self) -> int:
        """A precision, in bits, that is enough for the products of side pairings in the picture."""
        farthest = self.view.depth + max(map(depth, self.corners))
        bits = _LEAST_BITS + int(_BITS_PER_UNIT_LENGTH * farthest)
        while True:
            # A side pairing is found from the direction of a side, so a short side costs bits.
            shortest_side = min(abs(p - q) for p, q in cyclic_pairs(self.precise(bits)))
            if shortest_side.log2() >= -bits / 8:
                return bits
            bits *= 2

    def precise(self, bits: int) -> list[Precise]:
        """Return the corners in the coordinates of the view, with errors of about ``2^-bits``."""
        return self.view.precise(self.corners, bits)

    def _across(self, corners: list[Precise], side: int) -> Motion:
        """Return the motion that takes the domain to its neighbour beyond a side."""
        partner = self._pairing[side]
        count = len(corners)
        onto_side = _frame(corners[side], corners[(side + 1) % count])
        onto_reversed_partner = _frame(corners[(partner + 1) % count], corners[partner])
        return onto_side @ ~onto_reversed_partner

    @cached_property
    def representatives(self) -> list[int]:
        """For each side, the first side that borders on the same neighbouring tile."""
        corners = self.precise(self.bits)
        first_sides: dict[Any, int] = {}
        representatives = []
        for side in range(len(corners)):
            # The group acts freely, so the image of one point tells which tile it is.
            image = self._across(corners, side)(0)
            key = rounded_key([image], self.bits // 2)
            representatives.append(first_sides.setdefault(key, side))
        return representatives

    def motions(self, corners: list[Precise]) -> dict[int, Motion]:
        """
        Return the isometry onto each neighbouring tile, keyed by the first side that it borders.
        """
        return {side: self._across(corners, side) for side in sorted(set(self.representatives))}

    def tiles(self, extent: Extent) -> list[Tile]:
        """Return the other tiles that are large enough to see, the largest first."""
        corners = self.precise(self.bits)
        pairings = list(self.motions(corners).values())
        return visible_tiles(pairings, corners, self.outline, extent)


def cyclic_pairs(corners: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Yield each corner with the next."""
    return zip(corners, corners[1:] + corners[:1], strict=True)


def rounded_key(points: Iterable[Precise], bits: int) -> tuple[Any, ...]:
    """Return a hashable key: the coordinates of the points, rounded to multiples of ``2^-bits``."""
    return tuple((t << bits).round() for z in points for t in (z.real(), z.imag()))


def _frame(p: Precise, q: Precise) -> Motion:
    """Return the motion that takes 0 to ``p``, and the positive real axis through ``q``."""
    direction = (q - p) / (1 - p.conjugate() * q)
    alpha = (direction / abs(direction) / (1 - p.norm())).sqrt()
    return Motion(alpha, p * alpha.conjugate())
