"""
The pictures of a net and of a certificate.

This module decides what is drawn. ``net/unfolding.py`` lifts the triangles to the disk, and
``io/plot/`` draws them. A picture is computed in floating point, and is no part of any proof.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.arguments import one_of
from hypnet_sage.disk.point import Point
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.groups.polygon.picture import plot_polygon
from hypnet_sage.io.plot import colors
from hypnet_sage.io.plot.centering import appearance
from hypnet_sage.io.plot.colors import translucent
from hypnet_sage.io.plot.domain import Domain
from hypnet_sage.io.plot.labels import in_order
from hypnet_sage.io.plot.options import Options
from hypnet_sage.io.plot.page import Page
from hypnet_sage.io.plot.patch import Patch, mean_spacing
from hypnet_sage.io.plot.picture import CELLS, CURVES, MARKS, SHADES, Picture, plotted, sides
from hypnet_sage.io.plot.values import Coloring
from hypnet_sage.io.plot.view import ORIGIN, View
from hypnet_sage.mesh.delaunay.dirichlet_domain import dirichlet_domain
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.net.unfolding import Unfolding
from hypnet_sage.net.voronoi_edges import voronoi_cells, voronoi_edges
from hypnet_sage.net.witness import Witness

# A witness is shown with a radius of so many times its size, unless that is no real enlargement.
_WITNESS_MARGIN = 4
_LARGEST_ENLARGED_RADIUS = 2


def unfolded(
    picture: Picture, unfold: Callable[[View], Unfolding], named: Callable[[int], tuple[Point, str]]
) -> tuple[Unfolding, Patch, Domain]:
    """
    Return a net's triangles round the centre of a picture.

    If the user gave no centre and the origin lies in a thin collar, the centre is moved to a vertex
    that is far from all collars. ``named`` gives a lift of a vertex, and its name for the title.
    Otherwise the picture may still choose a better centre.
    """
    unfolding = unfold(picture.view)
    patch, domain = unfolding.patch_and_domain()
    if picture.view.center is ORIGIN and appearance(domain.outline).is_thin():
        picture.recenter(*named(unfolding.thickest_vertex()))
    else:
        picture.centered(domain)
    if picture.view is not unfolding.view:
        unfolding = unfold(picture.view)
        patch, domain = unfolding.patch_and_domain()
    return unfolding, patch, domain


def plot_net(
    surface: Quotient,
    record: MeshRecord,
    lifts: Sequence[Point],
    epsilon: Length,
    witness: Witness | None = None,
    /,
    *,
    lift: str = "weight",
    edges: bool | None = None,
    voronoi: bool = False,
    disks: bool | str = False,
    polygon: bool = False,
    dirichlet: bool = False,
    values: object = None,
    cmap: object = None,
    vmin: object = None,
    vmax: object = None,
    colorbar: bool = True,
    **options: Any,
) -> Any:
    """
    Draw the Delaunay triangulation of some points, which need not be a net for epsilon.

    ``record`` is the plain data of the triangulation, and ``lifts`` are its exact points. The
    options are those of ``EpsilonNet.plot``.
    """
    one_of(["weight", "breadth_first"], lift, "lift")
    one_of([False, True, "covering", "packing"], disks, "disks")
    checked = Options(**options)
    if values is None and any(option is not None for option in (cmap, vmin, vmax)):
        raise TypeError("cmap, vmin and vmax choose the colours of values, and none are given")
    coloring = None if values is None else Coloring(values, len(lifts), cmap, vmin, vmax)
    with_edges = coloring is None if edges is None else edges
    length = float(epsilon)
    # Collars hold many points, so on a thin surface the mean underestimates the spacing elsewhere.
    spacing = mean_spacing(surface.genus(), len(lifts))
    spacing = max(spacing, min(length, 3 * spacing, 1))

    unfold = partial(Unfolding, surface, record, spacing=spacing, by_weight=lift == "weight")

    def draw(picture: Picture) -> None:
        unfolding, patch, domain = unfolded(picture, unfold, lambda k: (lifts[k], f"point {k}"))
        view = picture.view
        vertices, elements = unfolding.lifts()
        points = unfolding.placed(unfolding.coordinates[vertices], vertices, elements)
        inner = patch.ends(patch.inner_darts()) if with_edges else None
        colored = coloring is not None
        faint = bool(voronoi or disks or witness or colored)
        numbers = vertices.tolist()
        page = picture.draw(domain, points, numbers, inner, spacing, faint=faint, colored=colored)

        if coloring is not None:
            cells = voronoi_cells(unfolding, patch.boundary)
            picture.color_cells(cells, coloring, None if voronoi else domain, colorbar)
        if voronoi:
            shade = picture.ink if colored else colors.TEAL
            page.tapered_lines(voronoi_edges(unfolding), shade, 0.7, CELLS, spacing / 12)
        if disks in (True, "covering"):
            page.disks(points, length, translucent(colors.GREEN, 0.09), "none", 0, SHADES)
        if disks in (True, "packing"):
            page.disks(points, length / 2, translucent(colors.BLUE, 0.35), "none", 0, SHADES)
        if polygon:
            _draw_outline(picture, page, surface.polygon().vertices())
        if dirichlet:
            _draw_outline(picture, page, dirichlet_domain(surface, view.center).vertices())
        if witness is not None:
            _draw_witness(page, view, witness, length)

    return plotted(draw, checked)


def _draw_outline(picture: Picture, page: Page, corners: Sequence[Any]) -> None:
    """Draw a polygon in black. Its sides are those that can be labelled, if there are none yet."""
    ends = sides(picture.view.rounded(corners))
    page.lines(ends, colors.BLACK, 1.2, CURVES)
    picture.things.setdefault("sides", in_order("s", [colors.BLACK] * len(ends), ends))


def _draw_witness(page: Page, view: View, witness: Witness, epsilon: float) -> None:
    """
    Draw the reason why the points are not a net.

    That is two disks of radius epsilon/2 that overlap, or three disks of radius epsilon that leave
    the centre of an empty disk uncovered.
    """
    lifts = view.rounded(witness.lifts())
    red = colors.RED
    if len(lifts) == 2:
        page.disks(lifts, epsilon / 2, translucent(red, 0.2), red, 0.7, CURVES)
        page.lines(lifts[np.newaxis], red, 1.4, MARKS)
    else:
        center = view.rounded([witness.center()])
        page.disks(lifts, epsilon, translucent(colors.GREEN, 0.13), colors.GREEN, 0.6, SHADES)
        page.disks(center, float(witness.length()), translucent(red, 0.12), red, 1.2, CURVES)
        page.dots(center, colors.BLACK, 1.6, MARKS)
    page.dots(lifts, red, 2.8, MARKS)


def plot_certificate(
    surface: Quotient,
    record: MeshRecord,
    lifts: Sequence[Point],
    epsilon: Length,
    witness: Witness | None,
    /,
    **options: Any,
) -> Any:
    """
    Draw the points of a proof; if it failed, centre the picture on its witness and enlarge it.
    """
    if witness is None:
        return plot_net(surface, record, lifts, epsilon, **options)
    if witness.step() < 6:
        # There is no triangulation to draw.
        marked = {"points": witness.lifts(), **options}
        return plot_polygon(surface.polygon().vertices(), surface.pairing(), **marked)
    if "center" not in options:
        corners = witness.lifts()
        radius = _WITNESS_MARGIN * max(float(epsilon), float(witness.length()))
        options["center"] = witness.center() if len(corners) == 3 else corners[0]
        options.setdefault("radius", radius if radius < _LARGEST_ENLARGED_RADIUS else None)
    return plot_net(surface, record, lifts, epsilon, witness, **options)
