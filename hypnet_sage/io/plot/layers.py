"""A picture's shapes in the Euclidean coordinates of its model, and how matplotlib draws them."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np

from hypnet_sage.io.plot.curves import Complexes

# One path for each edge is slow, and one for all of them overflows matplotlib's rasteriser.
_CUBICS_IN_A_PATH = 2000
_ROUNDING_GAP = 1e-9  # two cubics with no more between them are drawn as joined

# A colour bar and the gap before it take these fractions of the width of the axes.
BAR_WIDTH = 0.04
BAR_GAP = 0.03


class Layer(NamedTuple):
    """
    Shapes of one ``kind`` and one ``style``, which holds the keywords of a matplotlib collection.

    The kind says what a row of ``shapes`` is:

    - ``"lines"``: the four control points of a cubic Bézier curve
    - ``"region"``: the same, and the curves together bound a filled region
    - ``"clip"``: the same, and the earlier layers with its zorder are seen only in that region
    - ``"ellipses"``: a centre and two perpendicular semi-axes
    - ``"dots"``: the same, with the semi-axes in printer's points
    - ``"label"``: the point that it names, and the offset of its middle from there, in printer's
      points; there is one row, and the style is that of a text
    - ``"shading"``: three corners and the values there; the style is that of ``tripcolor``
    - ``"bar"``: the two ends of a scale; there is one row, and the style holds the ``colors``
    """

    kind: Literal["lines", "region", "clip", "ellipses", "dots", "label", "shading", "bar"]
    shapes: Complexes
    style: dict[str, Any]

    def draw(self, ax: Any) -> None:
        """Add the shapes to matplotlib axes. A clip is left to ``draw_layers``."""
        if self.kind == "label":
            self._draw_label(ax)
        elif self.kind == "shading":
            self._draw_shading(ax)
        elif self.kind == "bar":
            self._draw_bar(ax)
        else:
            collection = self._ellipses(ax) if self.kind in ("ellipses", "dots") else self._paths()
            collection.set_snap(False)
            ax.add_collection(collection, autolim=False)

    def _draw_label(self, ax: Any) -> None:
        point, offset = _coordinates(self.shapes[0])
        ax.annotate(
            xy=tuple(point),
            xytext=tuple(offset),
            textcoords="offset points",
            ha="center",
            va="center",
            **self.style,
        )

    def _draw_shading(self, ax: Any) -> None:
        corners = self.shapes[:, :3].ravel()
        values = self.shapes[:, 3:].real.ravel()
        triangles = np.arange(len(values)).reshape(-1, 3)
        ax.tripcolor(corners.real, corners.imag, triangles, values, shading="gouraud", **self.style)

    def _draw_bar(self, ax: Any) -> None:
        from matplotlib.cm import ScalarMappable
        from matplotlib.colors import ListedColormap, Normalize

        low, high = self.shapes[0].real
        scale = ScalarMappable(Normalize(low, high), ListedColormap(self.style["colors"]))
        bar = ax.figure.colorbar(scale, ax=ax, fraction=BAR_WIDTH, pad=BAR_GAP)
        if self.style["fontsize"] is not None:
            bar.ax.tick_params(labelsize=self.style["fontsize"])

    def _ellipses(self, ax: Any) -> Any:
        from matplotlib.collections import EllipseCollection

        centers, first_axes, second_axes = self.shapes.T
        return EllipseCollection(
            widths=2 * abs(first_axes),
            heights=2 * abs(second_axes),
            angles=np.angle(first_axes, deg=True),
            units="xy" if self.kind == "ellipses" else "points",
            offsets=_coordinates(centers),
            offset_transform=ax.transData,
            **self.style,
        )

    def _paths(self) -> Any:
        from matplotlib.collections import PathCollection

        count = len(self.shapes)
        step = _CUBICS_IN_A_PATH if self.kind == "lines" else count
        paths = [_path(self.shapes[k : k + step]) for k in range(0, count, step)]
        collection = PathCollection(paths, capstyle="round", joinstyle="round", **self.style)
        # matplotlib would measure every cubic in Python: for the layout, and to draw a collection
        # that has one of everything as a marker. A second, unused, setting prevents the latter.
        collection.set_in_layout(False)
        collection.set_antialiased([True, True])
        return collection


def draw_layers(layers: Iterable[Layer], ax: Any) -> None:
    """Add the layers of one picture to matplotlib axes."""
    first = len(ax.collections)
    for layer in layers:
        if layer.kind == "clip":
            drawn = [x for x in ax.collections[first:] if x.get_zorder() == layer.style["zorder"]]
            _clip(drawn, _path(layer.shapes), ax)
        else:
            layer.draw(ax)


def _clip(collections: list[Any], outline: Any, ax: Any) -> None:
    """
    Clip collections to an outline whenever the axes show all of it.

    What has a clip path is no longer clipped to the axes, and would spill over the figure.
    """
    corners = np.stack([outline.vertices.min(axis=0), outline.vertices.max(axis=0)])

    def update(ax: Any) -> None:
        fits = ax.viewLim.count_contains(corners) == len(corners)
        for collection in collections:
            collection.set_clip_path(outline if fits else None, ax.transData)

    update(ax)
    ax.callbacks.connect("xlim_changed", update)
    ax.callbacks.connect("ylim_changed", update)


def _coordinates(z: Complexes) -> Any:
    """Return complex numbers as pairs of reals."""
    return np.stack([z.real, z.imag], axis=-1)


def _path(cubics: Complexes) -> Any:
    """Return a matplotlib path, with a break only where a cubic does not start at the last end."""
    from matplotlib.path import Path

    codes = np.tile([Path.MOVETO, Path.CURVE4, Path.CURVE4, Path.CURVE4], (len(cubics), 1))
    gaps = abs(cubics[1:, 0] - cubics[:-1, 3])
    kept = np.ones(cubics.shape, bool)
    kept[1:, 0] = gaps > _ROUNDING_GAP
    return Path(_coordinates(cubics[kept]), codes[kept])
