"""
Measurements on the printed page: how dark it is under a box, and how large a text is.

Positions and sizes on the paper are complex numbers, in printer's points. A box is given by its
centre and its *half size*, the vector from the centre to the upper right corner.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from hypnet_sage.io.plot.curves import Complexes, Floats
from hypnet_sage.io.plot.layers import Layer, draw_layers
from hypnet_sage.io.plot.models import Window
from hypnet_sage.io.plot.page import POINTS_PER_INCH

_MARGIN = 40  # round the window, where a label may stick out
_PIXELS_PER_POINT = 4  # the resolution at which a text is measured


class Paper:
    """
    Some layers, printed so that the ``window`` fits into ``inches``, a width and a height.

    The attribute ``area`` is that of the window, in square points.
    """

    def __init__(self, layers: Iterable[Layer], window: Window, inches: Any) -> None:
        inches_per_unit = min(inches[0] / window.width(), inches[1] / window.height())
        self._scale = POINTS_PER_INCH * inches_per_unit
        self.area = self._scale**2 * window.width() * window.height()

        margin = _MARGIN * (1 + 1j) / self._scale
        self._lower_left = complex(window.xmin, window.ymin) - margin
        self._upper_right = complex(window.xmax, window.ymax) + margin

        # Entry (y, x) is the total darkness below y and to the left of x.
        sums = self._darkness(layers).cumsum(axis=0).cumsum(axis=1)
        self._darkness_sums = np.pad(sums, (1, 0))

    def positions(self, images: Complexes) -> Complexes:
        """Return where some points of the model are on the paper."""
        return (images - self._lower_left) * self._scale

    def mean_darkness(self, centers: Complexes, half_size: complex) -> Floats:
        """Return the mean darkness under each of some equal boxes: 0 is white, and 1 is black."""
        sums = self._darkness_sums
        rows, columns = sums.shape
        corners = np.stack([centers - half_size, centers + half_size])
        left, right = np.clip(np.rint(corners.real).astype(int), 0, columns - 1)
        low, high = np.clip(np.rint(corners.imag).astype(int), 0, rows - 1)
        totals = sums[high, right] - sums[high, left] - sums[low, right] + sums[low, left]
        areas = (right - left) * (high - low)
        return totals / np.maximum(areas, 1)

    def _darkness(self, layers: Iterable[Layer]) -> Floats:
        """Return the darkness of each square point of the paper, by rows from below."""
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        size = complex(self.positions(np.array(self._upper_right)))
        inches = size / POINTS_PER_INCH
        figure = Figure(figsize=(inches.real, inches.imag), dpi=POINTS_PER_INCH, facecolor="white")
        ax = figure.add_axes((0, 0, 1, 1))
        ax.set_xlim(self._lower_left.real, self._upper_right.real)
        ax.set_ylim(self._lower_left.imag, self._upper_right.imag)
        ax.set_axis_off()
        draw_layers(layers, ax)

        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        rows_from_below = np.asarray(canvas.buffer_rgba())[::-1]
        red_green_blue = rows_from_below[:, :, :3]
        return 1 - red_green_blue.mean(axis=2) / 255


def in_first_quadrant(z: Complexes) -> Complexes:
    """Return `|x| + i|y|` for each `x + iy`."""
    return abs(z.real) + 1j * abs(z.imag)


def distances_from_box(z: Complexes, half_size: complex) -> Floats:
    """Return the distances of points from a box whose centre is 0."""
    beyond = in_first_quadrant(z) - half_size
    return np.hypot(np.maximum(beyond.real, 0), np.maximum(beyond.imag, 0))


def extents_of_box(directions: Complexes, half_size: complex) -> Floats:
    """Return how far a box whose centre is 0 extends in each direction: its support function."""
    return (in_first_quadrant(directions) * half_size.conjugate()).real


def text_size(text: str, fontsize: float) -> complex:
    """Return the width and the height of a text, as the real and the imaginary part."""
    # Typesetting is slow, and all digits are equally wide.
    pattern = re.sub(r"\d", "8", text)
    try:
        return _typeset_size(pattern, fontsize)
    except ValueError as error:
        reason = str(error).strip().splitlines()[-1]
        raise ValueError(f"matplotlib cannot typeset the label {text}: {reason}") from None


@cache
def _typeset_size(text: str, fontsize: float) -> complex:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(figsize=(0.1, 0.1), dpi=_PIXELS_PER_POINT * POINTS_PER_INCH)
    renderer = FigureCanvasAgg(figure).get_renderer()
    box = figure.text(0, 0, text, fontsize=fontsize).get_window_extent(renderer)
    return complex(box.width, box.height) / _PIXELS_PER_POINT
