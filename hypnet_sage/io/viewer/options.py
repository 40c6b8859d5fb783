"""The options of ``view()``, checked and converted from what the user gives."""

from collections.abc import Iterable

from sage.rings.rational_field import QQ

from hypnet_sage.arithmetic.lengths.length import positive_length
from hypnet_sage.base.errors import abridged, blaming, shortened
from hypnet_sage.disk.point import Point, disk_points, exact_point
from hypnet_sage.io.plot.labels import requested_labels
from hypnet_sage.io.plot.options import as_list

_LEAST_RADIUS = 0.01  # The page allows for rounding errors that would be seen in a smaller picture.


class Options:
    """
    The options of every ``view()``, which ``doc/viewer.md`` describes.

    The net, the function and the geodesics are checked by ``invariants/scene/gathering.py``.
    """

    def __init__(
        self,
        *,
        net: object = None,
        function: object = None,
        geodesics: object = (),
        points: Iterable[object] = (),
        labels: object = False,
        center: object = None,
        radius: object = None,
        tiles: bool = True,
        edges: bool = True,
        voronoi: bool = False,
        title: object = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise TypeError(f"view() has no option {shortened(next(iter(unknown)))}")
        if voronoi and net is None:
            raise ValueError("voronoi=True needs a net; give net=N, or call N.view()")
        self.net = net
        self.function = function
        self.geodesics = as_list(geodesics)
        self.points = disk_points(points, QQ)
        self.labels = requested_labels(labels)
        self.label_all = labels is True
        is_center_free = center is None or (isinstance(center, str) and center == "auto")
        self.center = None if is_center_free else _center(center)
        self.radius = None if radius is None else _radius(radius)
        self.tiles = bool(tiles)
        self.edges = bool(edges)
        self.voronoi = bool(voronoi)
        self.title = None if title is None else str(title)


def _center(center: object) -> Point:
    with blaming("bad center"):
        return disk_points([exact_point(center)], QQ)[0]


def _radius(radius: object) -> float:
    reach = float(positive_length(radius, "radius"))
    if reach < _LEAST_RADIUS:
        raise ValueError(
            f"the radius of a view must be at least {_LEAST_RADIUS}, and {abridged(radius)} is less"
        )
    return reach
