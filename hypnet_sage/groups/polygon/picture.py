"""The picture of a polygon whose sides are paired."""

from collections.abc import Sequence
from typing import Any

from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.domain import Domain
from hypnet_sage.io.plot.labels import in_order
from hypnet_sage.io.plot.options import Options
from hypnet_sage.io.plot.picture import Picture, plotted, sides


def plot_polygon(vertices: Sequence[Point], pairing: Sequence[int], /, **options: Any) -> Any:
    """Draw a counter-clockwise polygon, with a colour for each pair of sides."""
    earlier_sides = [min(side, partner) for side, partner in enumerate(pairing)]

    def draw(picture: Picture) -> None:
        domain = picture.centered(Domain(picture.view, vertices, pairing, classes=earlier_sides))
        picture.draw(domain, domain.outline, range(len(pairing)))
        picture.things["sides"] = in_order("s", picture.side_colors, sides(domain.outline))

    return plotted(draw, Options(**options))
