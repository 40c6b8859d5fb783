"""Many geodesic polygons, such as the Voronoi cells of a net, each filled with its own colour."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.io.plot.curves import Complexes
from hypnet_sage.io.plot.page import Page
from hypnet_sage.io.plot.values import Coloring
from hypnet_sage.io.plot.view import Motion

_MOST_REPEATED_SIDES = 600_000  # in all the translates of the cells together


class Cells(NamedTuple):
    """
    Polygons, of which the ``k``-th has ``sizes[k]`` sides and belongs to the point ``points[k]``.

    The ``sides`` are rows of two ends. Those of each polygon are consecutive, and in order.
    """

    points: NDArray[Any]
    sizes: NDArray[Any]
    sides: Complexes

    def chosen(self, polygons: NDArray[Any]) -> "Cells":
        """Return the polygons with these numbers, in this order."""
        starts = np.cumsum(self.sizes) - self.sizes
        sizes = self.sizes[polygons]
        return Cells(self.points[polygons], sizes, self.sides[ranges(starts[polygons], sizes)])


def ranges(starts: NDArray[Any], sizes: NDArray[Any]) -> NDArray[Any]:
    """Return the ranges of integers with these starts and sizes, one after the other."""
    positions = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(starts - positions, sizes) + np.arange(sizes.sum()))


def with_translates(cells: Cells, motions: Sequence[Motion]) -> Cells:
    """Return the cells, and their images under as many of the motions as can be drawn."""
    # One cell of each point fills a fundamental domain.
    _, firsts = np.unique(cells.points, return_index=True)
    tile = cells.chosen(firsts)
    motions = motions[: _MOST_REPEATED_SIDES // len(tile.sides)]
    copies = [cells, *(tile._replace(sides=motion(tile.sides)) for motion in motions)]
    return Cells(*map(np.concatenate, zip(*copies, strict=True)))


def fill(page: Page, cells: Cells, coloring: Coloring, zorder: int) -> None:
    """Fill each cell with the colour of its point. The cells of one colour make one layer."""
    levels = coloring.levels[cells.points]
    for level in np.unique(levels):
        alike = cells.chosen(np.flatnonzero(levels == level))
        page.polygons(alike.sides, alike.sizes, coloring.palette[level], zorder)
