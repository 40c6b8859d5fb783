"""
A walk from cell to cell, which brings any isometry of the disk into the frame of a site near it.

Rounding errors grow exponentially along a walk. So it is made in balls, and begins again with twice
the precision if they grow wide. Doubles only choose its steps.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple, TypeVar

import numpy as np
from sage.rings.rational_field import QQ

from hypnet_sage.arithmetic.fields.enclosure import precisions
from hypnet_sage.base.retries import PrecisionTooLow
from hypnet_sage.groups.words.enclosure import Enclosure
from hypnet_sage.invariants.scene.cells import ACCURACY, Cells, rounded
from hypnet_sage.io.plot.view import Motion
from hypnet_sage.io.viewer.scene import Diagram, Place

Result = TypeVar("Result")

_LEAST_GAIN = 1e-9  # A step must gain more than rounding could, so that the walk ends.

# A loop with a smaller beta goes round a thin collar. It is taken so many times at once that its
# beta is about one of the sizes.
_SHORT_LOOP = 1 / 64
_SIZES_OF_POWERS = (1 / 64, 1 / 16, 1 / 4, 1)


class Position(NamedTuple):
    """An isometry of the disk, followed by that from the disk to the frame of a lifted site."""

    site: int
    motion: Enclosure

    def times(self, motion: Enclosure) -> "Position":
        """Return the position of the product with another isometry, in the same frame."""
        return Position(self.site, self.motion.times(motion))

    def place(self) -> Place:
        """Return the position in doubles, or raise ``PrecisionTooLow``."""
        if self.motion.accuracy() < ACCURACY:
            raise PrecisionTooLow
        return Place(self.site, rounded(self.motion))


class _Move(NamedTuple):
    """A step to a site, in doubles, and what encloses it."""

    site: int
    step: Motion
    enclose: Callable[[], Enclosure]


def _powers(loop: Enclosure) -> list[Enclosure]:
    r"""
    Return the powers of a short translation that a walk may take. A rotation is kept as it is.

    If `\Re\alpha = \cosh h`, the `n`-th power has `\Re\alpha = \cosh nh`, and its other entries are
    multiplied by `\sinh nh/\sinh h`.
    """
    alpha, beta = loop if loop.alpha.real().mid() > 0 else (-loop.alpha, -loop.beta)
    squared_sinh = beta.abs() ** 2 - alpha.imag() ** 2
    if squared_sinh.accuracy() < ACCURACY:
        raise PrecisionTooLow
    if squared_sinh < 0:
        return [loop]
    sinh = squared_sinh.sqrt()
    powers = []
    for size in _SIZES_OF_POWERS:
        exponent = (~beta.abs().mid() * QQ(size)).ceil()
        half_length = exponent * sinh.arcsinh()
        factor = half_length.sinh() / sinh
        power_alpha = alpha.parent()(half_length.cosh(), alpha.imag() * factor)
        powers.append(Enclosure(power_alpha, beta * factor))
    return powers


def _darts_by_tail(diagram: Diagram) -> Callable[[int], list[int]]:
    """Return the function that lists the darts that leave a site."""
    darts = np.argsort(diagram.tails, kind="stable")
    starts = np.concatenate([[0], np.cumsum(np.bincount(diagram.tails))])
    return lambda site: darts[starts[site] : starts[site + 1]].tolist()


class Walker:
    """The walks through some cells, in balls with so many bits."""

    def __init__(self, cells: Cells, bits: int) -> None:
        self.cells = cells
        self.bits = bits
        self._darts_from = _darts_by_tail(cells.diagram)
        self._moves = cache(self._moves_from)
        self._origin: Position | None = None

    def _moves_from(self, site: int) -> list[_Move]:
        diagram = self.cells.diagram
        moves = []
        for dart in self._darts_from(site):
            head = diagram.head(dart)
            step = diagram.step(dart)
            enclose = partial(self.cells.step, dart, self.bits)
            if head == site and abs(step.beta) < _SHORT_LOOP:
                for power in _powers(enclose()):
                    moves.append(_Move(site, rounded(power), partial(Enclosure, *power)))
            else:
                moves.append(_Move(head, step, enclose))
        return moves

    def settled(self, position: Position) -> Position:
        """
        Return the same position, in the frame of about the nearest site to its image of 0.

        ALGORITHM:

        Go to the neighbour that is nearest to the point, for as long as that is nearer. The modulus
        of alpha is the cosh of half the distance, so each step makes it smaller.
        """
        site, motion = position
        while True:
            if motion.accuracy() < ACCURACY:
                raise PrecisionTooLow
            ratio = complex(motion.beta.conjugate() / motion.alpha)
            best = None
            least_factor = 1 - _LEAST_GAIN
            for move in self._moves(site):
                factor = abs(move.step.alpha.conjugate() - move.step.beta * ratio)
                if factor < least_factor:
                    best = move
                    least_factor = factor
            if best is None:
                return Position(site, motion)
            site = best.site
            motion = best.enclose().inverse().times(motion)

    def origin(self) -> Position:
        """Return the position of the identity."""
        if self._origin is None:
            from_disk = self.cells.first_frame(self.bits).inverse()
            self._origin = self.settled(Position(0, from_disk))
        return self._origin

    def located(self, motion: Enclosure) -> Position:
        """Return the position of an isometry of the disk."""
        return self.settled(self.origin().times(motion))


class Walks:
    """What runs a job with a ``Walker`` of ever more bits, until these are enough."""

    def __init__(self, cells: Cells) -> None:
        self._walker = cache(partial(Walker, cells))

    def run(self, job: Callable[[Walker], Result]) -> Result:
        """Return the result of the job."""
        for bits in precisions():
            try:
                return job(self._walker(bits))
            except PrecisionTooLow:
                continue
        raise AssertionError("the precisions have no end")


def anchors(coarse: Cells, walker: Walker) -> list[Place]:
    """Return the place of each coarse site's frame among the walker's cells, on one surface."""
    diagram = coarse.diagram
    darts_from = _darts_by_tail(diagram)
    positions = {0: walker.located(coarse.first_frame(walker.bits))}
    queue = [0]
    for site in queue:
        for dart in darts_from(site):
            head = diagram.head(dart)
            if head not in positions:
                beside = positions[site].times(coarse.step(dart, walker.bits))
                positions[head] = walker.settled(beside)
                queue.append(head)
    return [positions[site].place() for site in range(len(positions))]
