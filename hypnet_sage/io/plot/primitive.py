"""A picture as a Sage ``Graphics``, which holds all its layers in one graphics primitive."""

from collections.abc import Callable, Sequence
from copy import copy
from pathlib import Path
from typing import Any

import numpy as np
from sage.plot.graphics import Graphics
from sage.plot.primitive import GraphicPrimitive

from hypnet_sage.base.pickles import Pickled, pickled, restores
from hypnet_sage.disk.isometry import Isometry, translation
from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.layers import Layer, draw_layers
from hypnet_sage.io.plot.models import Window

SHOW_OPTIONS = frozenset(Graphics.SHOW_OPTIONS)

# With any of these options of ``show``, the coordinates of a picture matter.
_RULERS = ("axes", "frame", "gridlines")
_BOUNDS = ("xmin", "xmax", "ymin", "ymax")

_STORED_NUMBER = "<c16"  # a complex double, with its least significant bytes first


class Drawing(GraphicPrimitive):
    """The layers of one picture, and the window that shows them."""

    def __init__(self, layers: Sequence[Layer], window: Window) -> None:
        super().__init__({})
        self.layers = list(layers)
        self.window = window

    def get_minmax_data(self) -> dict[str, float]:
        return self.window._asdict()

    def _render_on_subplot(self, subplot: Any) -> None:
        draw_layers(self.layers, subplot)

    def _repr_(self) -> str:
        return f"Drawing of the hyperbolic plane in {len(self.layers)} layers"

    def __reduce__(self) -> Pickled:
        # The arrays are stored as bytes, so that the pickle opens under any version of NumPy.
        layers = [
            (kind, len(shapes), shapes.astype(_STORED_NUMBER).tobytes(), style)
            for kind, shapes, style in self.layers
        ]
        return pickled("picture", 3, layers, tuple(map(float, self.window)))


@restores("picture", newest=3)
def _unpickle(version: int, *state: Any) -> Drawing:
    # All versions have one form. From 2 on it may hold dots, labels and shading, and from 3 on
    # a clip and a bar.
    stored, window = state
    layers = [
        Layer(kind, np.frombuffer(data, _STORED_NUMBER).reshape(rows, -1), style)
        for kind, rows, data, style in stored
    ]
    return Drawing(layers, Window(*window))


class DiskGraphics(Graphics):
    r"""
    A picture of the hyperbolic plane, as every ``plot()`` returns it.

    A domain that lies to one side of the disk is shown in the middle. But if the picture is added
    to other graphics, or is given axes or bounds, then it is drawn where it lies, so that the
    coordinates are right. With ``center="auto"`` it stays in the middle, and :meth:`isometry` takes
    your own points there.

    EXAMPLES:

    Both sums have a dot on the first vertex::

        sage: from sage.plot.point import point2d
        sage: from hypnet_sage import surfaces
        sage: D = surfaces.bolza().dirichlet_domain(4/5)
        sage: z = D.vertices()[0]
        sage: D.plot() + point2d([tuple(z)])
        Graphics object consisting of 2 graphics primitives
        sage: P = D.plot(center="auto")
        sage: P + point2d([tuple(P.isometry()(z))])
        Graphics object consisting of 2 graphics primitives
    """

    def __init__(self, center: Point, in_place: Callable[[], Drawing] | None = None) -> None:
        """If the first primitive is not drawn about ``center``, ``in_place`` gives one that is."""
        super().__init__()
        self._center = center
        self._in_place = in_place

    def center(self) -> Point:
        r"""
        Return the ``center`` that another picture needs in order to be added to this one.

        OUTPUT: a ``Point``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: D = surfaces.bolza().dirichlet_domain(4/5)
            sage: complex(D.plot().center())
            0j
            sage: complex(D.plot(center="auto").center())  # abs tol 0.02
            (0.8+0j)
        """
        return self._center

    def isometry(self) -> Isometry:
        r"""
        Return the isometry by which points must be moved in order to be added to this picture.

        It is the translation of the disk that takes :meth:`center` to the origin.

        OUTPUT: an ``Isometry``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: complex(surfaces.bolza().plot(center=1/2).isometry()(0))
            (-0.5+0j)
        """
        return ~translation(self._center)

    def _plain(self) -> Graphics:
        """Return a ``Graphics`` with the same primitives and settings."""
        plain = Graphics()
        for name, value in vars(self).items():
            if name not in ("_center", "_in_place"):
                setattr(plain, name, copy(value))
        return plain

    def _in_coordinates(self) -> Graphics:
        """Return a ``Graphics`` that is drawn about :meth:`center`."""
        plain = self._plain()
        if self._in_place is not None:
            plain[0] = self._in_place()
        return plain

    def __add__(self, other: Any) -> Any:
        if isinstance(other, DiskGraphics):
            other = other._in_coordinates()
        return self._in_coordinates() + other

    def __radd__(self, other: Any) -> Any:
        # Python tries this before the sum of ``Graphics``, since this class is derived from it.
        if isinstance(other, Graphics):
            return other + self._in_coordinates()
        return super().__radd__(other)

    def matplotlib(self, *arguments: Any, **options: Any) -> Any:
        r"""
        Return a matplotlib figure, as ``Graphics.matplotlib`` does.

        A figure may be drawn on, so its coordinates matter, as they do in a sum.

        INPUT:

        - ``*arguments``, ``**options`` -- those of ``Graphics.matplotlib``

        OUTPUT: a matplotlib ``Figure``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: len(surfaces.bolza().plot().matplotlib().axes)
            1
        """
        return self._in_coordinates().matplotlib(*arguments, **options)

    def save(self, filename: Any, *arguments: Any, **options: Any) -> None:
        r"""
        Write the picture to a file, as ``Graphics.save`` does. It is shown by way of this too.

        INPUT:

        - ``filename``, ``*arguments``, ``**options`` -- those of ``Graphics.save``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: surfaces.bolza().plot().save(tmp_filename(ext=".png"))
        """
        if Path(filename).suffix.lower() == ".sobj":
            super().save(filename, *arguments, **options)
            return
        settings = {**self._extra_kwds, **options}
        has_rulers = any(settings.get(name) for name in _RULERS)
        has_bounds = any(settings.get(name) is not None for name in _BOUNDS)
        uses_coordinates = has_rulers or has_bounds or self._get_axes_range_dict() or len(self) > 1
        shown = self._in_coordinates() if uses_coordinates else self._plain()
        shown.save(filename, *arguments, **options)

    def __reduce__(self) -> Pickled:
        in_place = None if self._in_place is None else self._in_place()
        return pickled("disk graphics", 1, self._plain(), self._center, in_place)


@restores("disk graphics", newest=1)
def _unpickle_graphics(version: int, *state: Any) -> DiskGraphics:
    plain, center, in_place = state
    result = DiskGraphics(center, None if in_place is None else lambda: in_place)
    for name, value in vars(plain).items():
        setattr(result, name, value)
    return result
