"""
A scene with its names, labels and colours, as the data that ``page/scene.js`` reads.

An array is written as its little-endian bytes in base 64, and an isometry as four doubles.
"""

import base64
import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from hypnet_sage.io.plot import colors
from hypnet_sage.io.plot.labels import own_texts
from hypnet_sage.io.viewer.options import Options
from hypnet_sage.io.viewer.scene import Diagram, Function, Net, Path, Place, Scene

Data: TypeAlias = dict[str, Any]

_LETTERS = {
    "vertices": "",
    "points": "p",
    "sides": "s",
    "geodesics": "\N{GREEK SMALL LETTER GAMMA}",
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _array(values: Any, dtype: str) -> str:
    return base64.b64encode(np.asarray(values, dtype).tobytes()).decode()


def _diagram(diagram: Diagram) -> Data:
    """Only the first dart of each edge has its step written."""
    is_first = np.arange(len(diagram.twins)) <= diagram.twins
    return {
        "tails": _array(diagram.tails, "<i4"),
        "twins": _array(diagram.twins, "<i4"),
        "steps": _array(np.column_stack(diagram.steps)[is_first], "<c16"),
    }


def _places(places: Sequence[Place]) -> Data:
    return {
        "sites": _array([place.site for place in places], "<i4"),
        "motions": _array([place.motion for place in places], "<c16"),
    }


def _net(net: Net) -> Data:
    return {"diagram": _diagram(net.diagram), "anchors": _places(net.anchors)}


def _function(function: Function) -> Data:
    return {
        "mesh": _net(function.mesh),
        "firstDarts": _array(function.first_darts, "<i4"),
        "degree": function.degree,
        "coefficients": _array(function.coefficients, "<f4"),
    }


def _color(color: colors.Color) -> list[int]:
    return [round(255 * part) for part in color]


class _Labels:
    """The texts that are written beside the things of a scene."""

    def __init__(self, scene: Scene, options: Options) -> None:
        counts = {
            "vertices": 0 if scene.net is None else scene.net.diagram.site_count(),
            "points": len(scene.points),
            "sides": len(scene.pairing),
            "geodesics": len(scene.geodesics),
        }
        if "vertices" in options.labels and scene.net is None and not options.label_all:
            raise ValueError("the vertices of a view are the points of its net, and it has no net")
        # Where no labels are asked for, the page still has a switch that shows the numbers.
        requested = options.labels or dict.fromkeys(counts, True)
        self.numbered = {kind for kind, given in requested.items() if given is True}
        self.own: dict[str, dict[int, str]] = {kind: {} for kind in counts}
        for kind in requested.keys() - self.numbered:
            self.own[kind] = own_texts(kind, requested[kind], counts[kind])

    def text(self, kind: str, number: int) -> str | None:
        """Return the label of one thing, if it has one."""
        if kind in self.numbered:
            return _LETTERS[kind] + str(number).translate(_SUBSCRIPTS)
        return self.own[kind].get(number)

    def name(self, kind: str, number: int, noun: str) -> str:
        """Return what is said of a thing under the pointer: its number, and the user's text."""
        own = self.own[kind].get(number)
        return f"{noun} {number}" if own is None else f"{noun} {number}: {own}"


def _curve(path: Path, name: str, color: colors.Color, left: str | None, right: str | None) -> Data:
    return {
        "places": _places(path.places),
        "pieceLength": path.piece_length,
        "isClosed": path.is_closed,
        "name": name,
        "color": _color(color),
        "leftLabel": left,
        "rightLabel": right,
    }


def _sides(scene: Scene, labels: _Labels) -> list[Data]:
    """The polygon lies on the left of a side, and the tile on its right has the partner there."""
    curves = []
    for color, (side, path) in zip(
        colors.distinct(len(scene.sides)), scene.sides.items(), strict=True
    ):
        partner = scene.pairing[side]
        partner_name = "itself" if partner == side else labels.name("sides", partner, "side")
        name = f"{labels.name('sides', side, 'side')}, glued to {partner_name}"
        left = labels.text("sides", side)
        right = labels.text("sides", partner)
        curves.append(_curve(path, name, color, left, right))
    return curves


def _geodesics(scene: Scene, labels: _Labels) -> list[Data]:
    palette = colors.for_geodesics(len(scene.geodesics))
    curves = []
    for k, path in enumerate(scene.geodesics):
        noun = "geodesic" if path.is_closed else "path"
        name = f"{labels.name('geodesics', k, noun)}, of length {path.length():.7g}"
        curves.append(_curve(path, name, palette[k], labels.text("geodesics", k), None))
    return curves


def _marks(scene: Scene, labels: _Labels) -> list[Data]:
    def mark(place: Place, name: str, color: colors.Color, label: str | None) -> Data:
        return {"places": _places([place]), "name": name, "color": _color(color), "label": label}

    marks = []
    for place, order in scene.cone_points:
        marks.append(mark(place, f"cone point of order {order}", colors.INK, str(order)))
    for k, place in enumerate(scene.points):
        name = labels.name("points", k, "marked point")
        marks.append(mark(place, name, colors.RED, labels.text("points", k)))
    return marks


def _named_points(scene: Scene, labels: _Labels) -> list[Data]:
    return [
        {"places": _places([place]), "label": labels.text("vertices", number)}
        for number, place in scene.named_points
    ]


def encoded(scene: Scene, title: str, options: Options) -> Data:
    """Return the data of a page."""
    labels = _Labels(scene, options)
    return {
        "title": title,
        "area": scene.area,
        "isSurface": not scene.cone_points,
        "coarse": _diagram(scene.coarse),
        "start": _places([scene.start]),
        "zoom": None if options.radius is None else 1 / math.tanh(options.radius / 2),
        "sides": _sides(scene, labels),
        "geodesics": _geodesics(scene, labels),
        "marks": _marks(scene, labels),
        "net": None if scene.net is None else _net(scene.net),
        "netIsNumbered": "vertices" in labels.numbered,
        "netLabels": labels.own["vertices"],
        "namedPoints": _named_points(scene, labels),
        "function": None if scene.function is None else _function(scene.function),
        "switches": {
            "tiling": options.tiles,
            "net": True,
            "edges": options.edges,
            "cells": options.voronoi,
            "geodesics": True,
            "function": True,
            "marks": True,
            "labels": bool(options.labels),
        },
    }
