"""
The picture of a triangulation.

The faces are lifted in exact arithmetic, and their vertices are rounded only to be drawn.
"""

import math
from functools import cache
from typing import Any

import numpy as np

from hypnet_sage.base.arguments import one_of
from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot.domain import Domain
from hypnet_sage.io.plot.labels import Things
from hypnet_sage.io.plot.options import Options
from hypnet_sage.io.plot.patch import Patch, mean_spacing
from hypnet_sage.io.plot.picture import Picture, plotted
from hypnet_sage.io.plot.view import ORIGIN, View, depth
from hypnet_sage.mesh.exact.cross_ratios import CrossRatioMap
from hypnet_sage.mesh.exact.dart_map import DartMap, Lifted
from hypnet_sage.mesh.exact.extending import with_sites
from hypnet_sage.mesh.exact.lifting import ORDERS, develop, lifted_faces
from hypnet_sage.mesh.exact.walks import WALKS


def _faces_round(darts: CrossRatioMap, center: Point, order: str) -> list[Lifted]:
    """
    Return a connected lift that starts at the lifted face that holds ``center``.

    The weight of a side is computed as if ``center`` were the origin.
    """
    darts, (site,) = with_sites(darts, [center])
    one_minus_norm = cache(lambda site: math.exp(-depth(site.point, center)))

    def weight(darts: DartMap, side: Lifted) -> float:
        return -one_minus_norm(side.a) - one_minus_norm(side.b)

    nearest = max(
        map(darts.anchor, darts.faces()), key=lambda face: sum(map(one_minus_norm, face[1:]))
    )
    start = WALKS["visibility"](darts, nearest, site).face
    return list(develop(darts, start, weight if order == "weight" else ORDERS[order]))


def plot_triangulation(darts: CrossRatioMap, /, *, lift: str = "weight", **options: Any) -> Any:
    """Draw a lift of each face, in one of the ``ORDERS``."""
    one_of(ORDERS, lift, "lift")
    checked = Options(**options)
    if checked.center is ORIGIN:
        faces = lifted_faces(darts, lift, centered=False)
    else:
        faces = _faces_round(darts, checked.center, lift)

    sides = [side for face in faces for side in darts.sides(face)]
    position = {side.dart: k for k, side in enumerate(sides)}
    twins = np.array([position[darts.twin[side.dart]] for side in sides])
    # Each face but the first was entered by its first dart.
    joined = np.zeros(len(sides), bool)
    joined[3::3] = joined[twins[3::3]] = True
    sites = list({side.a: None for side in sides})
    # The triangulation may be changed before ``draw`` is called for the last time.
    vertex_numbers = [darts.tail[side.dart] for side in sides]
    edge_numbers = [darts.edge[side.dart] for side in sides]
    edge_count = len(darts.edges)
    spacing = mean_spacing(darts.genus(), darts.vertex_count)

    def patch_in(view: View) -> Patch:
        places = dict(zip(sites, view.rounded(site.point for site in sites), strict=True))
        return Patch(np.array([places[side.a] for side in sides]), twins, joined)

    def draw(picture: Picture) -> None:
        patch = patch_in(picture.view)
        corners = [sides[k].a.point for k in patch.boundary]
        domain = picture.centered(Domain(picture.view, corners, patch.pairing))
        if picture.has_moved:
            patch = patch_in(picture.view)
        vertices, firsts = np.unique(patch.tails, return_index=True)
        numbers = [vertex_numbers[k] for k in firsts]
        inner = patch.inner_darts()
        picture.draw(domain, vertices, numbers, patch.ends(inner), spacing)
        drawn = np.append(patch.boundary, inner)
        edges = [edge_numbers[k] for k in drawn]
        ink = [picture.ink] * edge_count
        picture.things["sides"] = Things("e", ink, edges, patch.ends(drawn), sides=(0,))

    return plotted(draw, checked)
