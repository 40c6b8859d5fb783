"""The options that all pictures take, checked and converted from what the user gives."""

from collections.abc import Iterable
from typing import Any

from hypnet_sage.arithmetic.amounts import within_memory
from hypnet_sage.arithmetic.conversion.numbers import exact_real
from hypnet_sage.arithmetic.fields.signs import sign
from hypnet_sage.arithmetic.lengths.length import positive_length
from hypnet_sage.base.errors import abridged, blaming, shortened
from hypnet_sage.disk.formulas import one_minus_norm
from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.disk.models import model_named
from hypnet_sage.disk.point import Point, exact_point, exact_points, in_common_ring
from hypnet_sage.io.plot.colors import rgb
from hypnet_sage.io.plot.labels import requested_labels
from hypnet_sage.io.plot.models import MODELS, Model
from hypnet_sage.io.plot.paths import Segment
from hypnet_sage.io.plot.view import ORIGIN

_MOST_INCHES = 200  # of a page with labels
_MOST_SIZE = 10_000  # of a line, a dot or a font


class Options:
    """
    The options of every ``plot()``, which ``doc/pictures.md`` describes.

    Any other keyword must be an option of Sage's ``Graphics.show``, and is kept in ``show``.
    """

    def __init__(
        self,
        *,
        center: object = None,
        model: str = "disk",
        radius: object = None,
        tiles: bool = False,
        points: Iterable[object] = (),
        geodesics: object = (),
        collars: object = (),
        color: object = None,
        labels: object = False,
        thickness: object = None,
        pointsize: object = None,
        ax: Any = None,
        **show: Any,
    ) -> None:
        _check_show_options(show, ax)
        if ax is not None and not hasattr(ax, "add_collection"):
            raise TypeError(f"ax must be matplotlib axes, not {type(ax).__name__}")
        self.ax = ax
        self.show = show
        self.tiles = tiles
        self.model = _model(model)
        self.is_center_auto = isinstance(center, str) and center == "auto"
        self.center = ORIGIN if center is None or self.is_center_auto else _center(center)
        self.radius = None if radius is None else _radius(radius)
        self.color = None if color is None else rgb(color)
        marked = enumerate(exact_points(points, "point"))
        self.points = [_in_disk(point, f"point {k}") for k, point in marked]
        self.geodesics = list(map(_geodesic, as_list(geodesics)))
        self.collars = list(map(_collar, as_list(collars)))
        self.labels = requested_labels(labels)
        self.label_all = labels is True
        self.thickness = _size(thickness, "thickness")
        self.pointsize = _size(pointsize, "pointsize")

        # Without labels and axes, the font size is only passed on to Sage.
        self.fontsize: float | None = None
        if self.labels or ax is not None:
            self.fontsize = _size(show.get("fontsize"), "fontsize", least=1)
        if self.fontsize is not None:
            show["fontsize"] = self.fontsize
        if self.labels and ax is None:
            _check_figsize(show.get("figsize"))

    def may_move_center(self) -> bool:
        """Return whether the user asks for the best centre, or does not refer to the origin."""
        if self.is_center_auto:
            return True
        in_half_plane = self.model is MODELS["half_plane"]
        uses_coordinates = self.ax is not None or self.radius is not None or in_half_plane
        return self.center is ORIGIN and not uses_coordinates


def _check_show_options(show: dict[str, Any], ax: Any) -> None:
    """Refuse a keyword that ``Graphics.show`` does not take, or that has no meaning on ``ax``."""
    from hypnet_sage.io.plot.primitive import SHOW_OPTIONS

    allowed = SHOW_OPTIONS if ax is None else {"title", "fontsize"}
    unknown = show.keys() - allowed
    if unknown:
        name = unknown.pop()
        beside = " beside ax" if name in SHOW_OPTIONS else ""
        raise TypeError(f"plot() has no option {shortened(name)}{beside}")


def _model(name: str) -> Model:
    model = model_named(name)
    if model not in MODELS:
        raise ValueError(
            "a picture is flat, and the hyperboloid is not; choose 'disk', 'half_plane', or "
            "'klein', which is the hyperboloid seen from the origin"
        )
    return MODELS[model]


def _size(value: object, name: str, least: int = 0) -> float | None:
    if value is None:
        return None
    with blaming(f"bad {name}"):
        size = float(exact_real(value))
    if not least <= size <= _MOST_SIZE:
        raise ValueError(f"{name} must be between {least} and {_MOST_SIZE}, not {size:g}")
    return size


def _check_figsize(figsize: Any) -> None:
    """Refuse a page on which labels cannot be placed, for which it is drawn once."""
    if figsize is None:
        return
    sizes = figsize if isinstance(figsize, Iterable) else [figsize]
    if not all(0 < float(inches) <= _MOST_INCHES for inches in sizes):
        raise ValueError(
            f"with labels, figsize must be positive, and at most {_MOST_INCHES} inches"
        )


def _center(center: object) -> Point:
    return _in_disk(exact_point(center), "the center")


def _in_disk(point: Point, name: str) -> Point:
    (point,) = in_common_ring([point])
    if sign(one_minus_norm(point)) <= 0:
        raise ValueError(f"{name}, at {complex(point):.6g}, is not in the open unit disk")
    return point


def _radius(radius: object) -> float:
    reach = float(positive_length(radius, "radius"))
    if reach < 1e-5:
        # Far below that, long edges have coordinates that matplotlib cannot rasterise.
        raise ValueError(
            f"the radius of a picture must be at least 1e-5, and {abridged(radius)} is less"
        )
    return reach


def as_list(things: Any) -> list[Any]:
    """Return one thing or several as a list."""
    several = isinstance(things, Iterable) and not isinstance(things, str)
    return within_memory(things, "things to draw") if several else [things]


# The classes of paths, closed geodesics and collars are in ``invariants/``, which this package may
# not import. So they are recognised by their methods.


def _geodesic(geodesic: Any) -> Isometry | Segment:
    """Return a lift of a path, or the isometry that translates along a closed geodesic."""
    if isinstance(geodesic, Isometry):
        return geodesic
    if hasattr(geodesic, "isometry") and hasattr(geodesic, "matrix"):
        return geodesic.isometry()
    if hasattr(geodesic, "isometry") and hasattr(geodesic, "endpoints"):
        return Segment(*in_common_ring(geodesic.endpoints()))
    raise TypeError(
        "expected isometries, or what closed_geodesics or shortest_path returns, not "
        f"{type(geodesic).__name__}"
    )


def _collar(collar: Any) -> tuple[Isometry, float]:
    """Return the translation along a collar's core, and half its width."""
    if not hasattr(collar, "width"):
        raise TypeError(f"expected collars, as thin_parts returns, not {type(collar).__name__}")
    return collar.geodesic().isometry(), float(collar.width()) / 2
