"""
The drawing of hyperbolic shapes in one model of the plane, as a list of layers.

Points are given as complex doubles in the coordinates of a ``View``: the Poincaré disk, with the
centre of the picture at the origin. Line widths and the sizes of dots are in printer's points, 72
to the inch, on a page that is ``INCHES`` wide. Layers have a negative ``zorder``, so that whatever
a user adds to the picture lies on top.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.io.plot.colors import CHARCOAL
from hypnet_sage.io.plot.curves import Complexes, Floats, circles, cubics
from hypnet_sage.io.plot.layers import Layer
from hypnet_sage.io.plot.models import Model, Window

INCHES = 5
POINTS_PER_INCH = 72
_PAGE_WIDTH = POINTS_PER_INCH * INCHES

# These are the sizes in a picture with few vertices.
SIDE_WIDTH = 1.6
DOT_RADIUS = 2.2

HORIZON = -20  # the zorder of the boundary at infinity, which is the highest
_HORIZON_WIDTH = 0.7

_SEAM_WIDTH = 0.2  # of an outline, without which the paper would show between adjacent polygons

_THINNEST = 1 / 16  # a tapered line keeps this fraction of its width
_WIDTHS_PER_HALVING = 16


class Page:
    """The layers that have been drawn so far, and the window of the model that will show them."""

    def __init__(self, model: Model, window: Window, cropped: bool) -> None:
        """A ``cropped`` page drops the shapes that are outside the window."""
        self.model = model
        self.window = window
        self._cropped = cropped
        self.layers: list[Layer] = []
        self.dot_centers: list[Complexes] = []  # in the model
        self.boldness = 1.0  # it multiplies the width of every line that is drawn
        self.dot_radius: float | None = None  # if set, it is the radius of every dot
        # This is a printer's point, as a Euclidean length in the model.
        self._unit = max(window.width(), window.height()) / _PAGE_WIDTH
        self._add("lines", model.horizon(), HORIZON, edge=CHARCOAL, width=_HORIZON_WIDTH)

    def size(self, length: float, images: Complexes) -> Floats:
        """Return a short hyperbolic length in printer's points, at some points of the model."""
        return length * self.model.scale(images) / self._unit

    def extent(self, points: Complexes) -> float:
        """
        Return roughly how large a set of points appears.

        It is the fraction of the window that they span, or the fraction of the Poincaré disk if
        that is greater.
        """
        images = self.model.points(points)
        shown = images[self.window.holds(images)]
        in_window = abs(shown - shown[:1]).max(initial=0) / (_PAGE_WIDTH * self._unit)
        in_disk = abs(points - points[0]).max() / 2
        return max(in_window, in_disk)

    def lines(self, ends: Complexes, color: Any, width: float, zorder: int) -> None:
        """Draw the geodesic segments between the two ends in each row."""
        self._add("lines", self.model.segments(*ends.T), zorder, edge=color, width=width)

    def tapered_lines(
        self, ends: Complexes, color: Any, width: float, zorder: int, thickness: float
    ) -> None:
        """
        Draw segments of a hyperbolic ``thickness``, which get thinner towards infinity.

        No line is wider than ``width``. The widths are rounded, so that few layers are needed.
        """
        shapes = self.model.segments(*ends.T)
        middles = (shapes[:, 0] + shapes[:, 3]) / 2
        fractions = np.clip(self.size(thickness, middles) / width, _THINNEST, 1)
        levels = np.rint(_WIDTHS_PER_HALVING * np.log2(fractions))
        for level in np.unique(levels):
            rounded_width = width * 2 ** (level / _WIDTHS_PER_HALVING)
            self._add("lines", shapes[levels == level], zorder, edge=color, width=rounded_width)

    def polygon(self, corners: Complexes, color: Any, zorder: int) -> None:
        """Fill a geodesic polygon."""
        sides = self.model.segments(corners, np.roll(corners, -1))
        self._add("region", sides, zorder, face=color)

    def polygons(self, sides: Complexes, sizes: NDArray[Any], color: Any, zorder: int) -> None:
        """Fill polygons that have so many ``sides`` each, which are rows of two ends."""
        if self._cropped:
            # A polygon lies in the disk about its first corner whose radius is its perimeter.
            tails, heads = self.model.points(sides).T
            starts = np.cumsum(sizes) - sizes
            perimeters = np.add.reduceat(abs(heads - tails), starts)
            sides = sides[np.repeat(self._is_near(tails[starts], perimeters), sizes)]
        shapes = self.model.segments(*sides.T)
        self._add("region", shapes, zorder, face=color, edge=color, width=_SEAM_WIDTH)

    def clip(self, corners: Complexes, zorder: int) -> None:
        """Hide what has been drawn with this zorder outside a geodesic polygon."""
        sides = self.model.segments(corners, np.roll(corners, -1))
        self.layers.append(Layer("clip", sides, {"zorder": zorder}))

    def region(self, boundary: Complexes, color: Any, zorder: int) -> None:
        """Fill the region inside a curve, which is given by many points along it."""
        images = self.model.points(boundary)
        shapes = cubics(images, np.roll(images, -1), np.zeros(len(images)))
        self._add("region", shapes, zorder, face=color)

    def shading(self, corners: Complexes, values: Floats, colors: str, zorder: int) -> None:
        """Colour small triangles by the values at their corners, on a scale from -1 to 1."""
        style = {"cmap": colors, "vmin": -1, "vmax": 1, "zorder": zorder, "rasterized": True}
        shapes = np.hstack([self.model.points(corners), values])
        self.layers.append(Layer("shading", shapes, style))

    def disks(
        self, centers: Complexes, radius: float, face: Any, edge: Any, width: float, zorder: int
    ) -> None:
        """Draw hyperbolic disks."""
        shapes = self.model.disks(centers, radius)
        self._add("ellipses", shapes, zorder, face=face, edge=edge, width=width)

    def dots(
        self, points: Complexes, color: Any, size: float, zorder: int, radius: float | None = None
    ) -> None:
        """
        Draw round dots of radius ``size``, or of a hyperbolic ``radius`` where that is smaller.
        """
        images = self.model.points(points)
        self.dot_centers.append(images)
        if self.dot_radius is not None:
            shapes = circles(images, np.full(len(images), self.dot_radius))
            self._add("dots", shapes, zorder, face=color)
            return
        sizes = np.full(len(images), size) if radius is None else self.size(radius, images)
        shapes = circles(images, np.minimum(sizes, size) * self._unit)
        self._add("ellipses", shapes, zorder, face=color)

    def _add(
        self,
        kind: Any,
        shapes: Complexes,
        zorder: int,
        *,
        face: Any = "none",
        edge: Any = "none",
        width: float = 0,
    ) -> None:
        """Add a layer of shapes with one colour inside, and one colour and width on the edge."""
        if self._cropped and kind != "region":
            shapes = shapes[self._may_show(shapes, kind)]
        if len(shapes):
            style = {
                "facecolors": face,
                "edgecolors": edge,
                "zorder": zorder,
                "linewidths": float(width * self.boldness),
            }
            self.layers.append(Layer(kind, shapes, style))

    def _may_show(self, shapes: Complexes, kind: str) -> Any:
        """Return, for each shape, whether it is near enough to the window that it might be seen."""
        # Each shape lies in a disk about its first point, which is its start or its centre.
        if kind == "lines":
            radii = abs(shapes[:, 1:] - shapes[:, :1]).max(axis=1)
        elif kind == "ellipses":
            radii = abs(shapes[:, 1:]).max(axis=1)
        else:
            radii = 0
        return self._is_near(shapes[:, 0], radii)

    def _is_near(self, centers: Complexes, radii: Any) -> Any:
        """Return whether each of some Euclidean disks in the model might meet the window."""
        # This is a little more than half the diagonal of the page.
        window_radius = 0.8 * _PAGE_WIDTH * self._unit
        return abs(centers - self.window.middle()) < radii + window_radius
