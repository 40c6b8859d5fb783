"""
The part that the pictures of polygons, triangulations and nets have in common.

Each shows a fundamental domain whose paired sides share a colour, and whatever the options add to
it: marked points, translates of the domain, geodesics, collars and labels.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.disk.point import Point
from hypnet_sage.io.plot import colors
from hypnet_sage.io.plot.cells import Cells, fill, with_translates
from hypnet_sage.io.plot.centering import better_center, in_decimals
from hypnet_sage.io.plot.colors import Color, translucent
from hypnet_sage.io.plot.curves import Complexes
from hypnet_sage.io.plot.domain import Domain
from hypnet_sage.io.plot.geodesics import Tracer, neighbourhood
from hypnet_sage.io.plot.labels import Things, in_order
from hypnet_sage.io.plot.layers import BAR_GAP, BAR_WIDTH, Layer, draw_layers
from hypnet_sage.io.plot.lettering import Lettering
from hypnet_sage.io.plot.models import Window
from hypnet_sage.io.plot.options import Options
from hypnet_sage.io.plot.page import DOT_RADIUS, HORIZON, INCHES, POINTS_PER_INCH, SIDE_WIDTH, Page
from hypnet_sage.io.plot.paths import Segment, cut_path, midpoint
from hypnet_sage.io.plot.values import Coloring, Scale
from hypnet_sage.io.plot.view import ORIGIN, Motion, View

# The zorders, from the bottom up.
_ZORDERS = range(HORIZON - 11, HORIZON)
FILL, VALUES, TILES, SHADES, EDGES, CELLS, SIDES, RIMS, CURVES, DOTS, MARKS = _ZORDERS
_DENSE_LAYERS = (VALUES, SHADES, EDGES, CELLS, DOTS)

# Sizes in printer's points, as ``page`` has them.
_EDGE_WIDTH = 0.6
_REPEATED_EDGE_WIDTH = 0.5
_GEODESIC_WIDTH = 1.4
_PATH_WIDTH = 2.2
_RIM_WIDTH = 0.5  # of the white on each side of a geodesic that runs over colours
_CORE_WIDTH = 0.8  # of the geodesic in the middle of a collar
_MARK_RADIUS = 2.8
_FONTSIZE = 10

_PALENESS = 0.6  # the share of white in a pale side
_TILE_THICKNESS = 0.05  # the hyperbolic width of a tile's outline
_SHORTEST_REPEATED_EDGE = 0.002  # a Euclidean length in the model; a shorter edge is not seen

# The resolution puts so many pixels between neighbouring vertices, within these limits.
_PIXELS_BETWEEN_VERTICES = 7
_LEAST_DPI = 120
_MOST_DPI = 400

_SAGE_WIDTH = 6.4  # in inches, if figsize is None
_FILLED_FRACTION = 0.9  # Sage leaves the rest of the width and of the height for margins

_MOST_REPEATED_EDGES = 150_000
_LEAST_REPETITIONS = 8  # the edges are repeated in more tiles than this, or in none
_MOST_VECTOR_POINTS = 30_000  # each takes about 250 bytes of a PDF, and 900 of an SVG


def sides(outline: Complexes) -> Complexes:
    """Return a polygon's sides as rows of two ends."""
    return np.stack([outline, np.roll(outline, -1)], axis=1)


class Picture:
    """
    A picture that is being drawn.

    Call ``draw``, and add any further shapes to the page that it returns. Whatever can be labelled
    is in ``things``, to which the caller adds the sides if it has any.
    """

    def __init__(self, options: Options, may_move: bool) -> None:
        self._options = options
        self._may_move = may_move
        self.has_moved = False  # whether ``centered`` has changed the view
        self._follows_path = False  # whether it has put a path in the middle
        self.view = View(options.center)
        self.ink = options.color or colors.INK
        self.things: dict[str, Things] = {}
        self.motions: list[Motion] = []  # onto the tiles that are drawn, the largest first
        self._scale: Scale | None = None  # of the colour bar

    def recenter(self, center: Point, name: str) -> None:
        """
        Move the centre for good to a point that the user did not choose, and name it in the title.
        """
        self.view = View(center)
        self._options.show.setdefault("title", f"centred on {name}")

    def centered(self, domain: Domain) -> Domain:
        """
        Move the view if that is allowed and needed, and return the domain as it is seen then.

        It is needed if the domain lies to one side, or if a lone path would hardly be seen.
        """
        if not self._may_move or self.view.center is not ORIGIN:
            return domain
        center = better_center(domain)
        moved = domain if center is None else domain.seen_in(View(center))
        match self._options.geodesics:
            case [Segment() as path] if cut_path(moved, path).is_squeezed():
                moved = domain.seen_in(View(in_decimals(midpoint(domain, path))))
                self._follows_path = True
        self.has_moved = moved is not domain
        self.view = moved.view
        return moved

    def draw(
        self,
        domain: Domain,
        vertices: Complexes,
        numbers: Sequence[int],
        edges: Complexes | None = None,
        spacing: float = 1,
        *,
        faint: bool = False,
        colored: bool = False,
    ) -> Page:
        """
        Draw a fundamental domain and what the options add, and return the page.

        ``vertices``, which have these ``numbers``, are drawn as dots. ``edges``, which are rows of
        two ends, are drawn as segments, and are translucent if ``faint`` is set. Neighbouring
        vertices are about ``spacing`` apart, and that sets the default widths of the lines and
        sizes of the dots. If the domain will be ``colored`` by values, then geodesics get white
        rims, and the dots are left out unless there are edges, labels or a ``pointsize``.
        """
        options = self._options
        model = options.model
        boundary = sides(domain.outline)
        window = model.window(options.radius) if options.radius else model.window_round(boundary)
        page = self._page = Page(model, window, cropped=options.radius is not None)
        self._dense = len(vertices) > _MOST_VECTOR_POINTS and options.radius is None
        self._choose_sizes(spacing)

        page.polygon(domain.outline, colors.PAPER, FILL)
        if edges is not None:
            shade = translucent(self.ink, 0.3) if faint else colors.lighter(self.ink)
            page.tapered_lines(edges, shade, _EDGE_WIDTH, EDGES, thickness=spacing / 14)
        self._draw_sides(boundary, domain.classes)
        are_wanted = edges is not None or options.pointsize or "vertices" in options.labels
        if colored and not are_wanted:
            vertices = vertices[:0]
        self._draw_dots(vertices, numbers, spacing)
        if options.tiles:
            self._draw_tiles(domain, edges, spacing)

        self._draw_geodesics(domain, with_rims=colored)
        self._draw_collars(domain)
        return page

    def color_cells(
        self, cells: Cells, coloring: Coloring, within: Domain | None, with_bar: bool
    ) -> None:
        """
        Fill the cells of points with their colours. Call ``draw`` first.

        They are repeated in the tiles if there are any, and else cut off ``within`` a domain.
        """
        cells = with_translates(cells, self.motions)
        fill(self._page, cells, coloring, VALUES)
        if within is not None and not self.motions:
            self._page.clip(within.outline, VALUES)
        if len(cells.points) > _MOST_VECTOR_POINTS and self._options.radius is None:
            self._dense = True
        self._scale = coloring.scale if with_bar else None

    def _choose_sizes(self, spacing: float) -> None:
        """Set the resolution, and the sizes of lines and dots, for vertices so far apart."""
        options = self._options
        center = options.model.points(np.zeros(1, complex))
        printed_spacing = float(self._page.size(spacing, center)[0])
        dpi = POINTS_PER_INCH * _PIXELS_BETWEEN_VERTICES / printed_spacing
        self.dpi = int(np.clip(dpi, _LEAST_DPI, _MOST_DPI))
        self._side_width = np.clip(printed_spacing / 8, SIDE_WIDTH / 2, SIDE_WIDTH)
        if options.thickness is not None:
            self._page.boldness = options.thickness / self._side_width
        if options.pointsize is not None:
            # As in Sage's point(), the size of a dot is the square of its diameter.
            self._page.dot_radius = options.pointsize**0.5 / 2

    def _draw_sides(self, boundary: Complexes, classes: Any) -> None:
        """Draw the sides of each class in a colour of their own, unless the user chose one."""
        palette = [self._options.color or color for color in colors.distinct(classes.max() + 1)]
        # The colours of the sides must not compete with those of several geodesics.
        are_pale = len(self._options.geodesics) > 1 and self._options.color is None
        for k, color in enumerate(palette):
            shade = colors.lighter(color, _PALENESS) if are_pale else color
            self._page.lines(boundary[classes == k], shade, self._side_width, SIDES)
        self.side_colors = [palette[k] for k in classes]

    def _draw_dots(self, vertices: Complexes, numbers: Sequence[int], spacing: float) -> None:
        """Draw the vertices, and the points that the user has marked."""
        self._page.dots(vertices, self.ink, DOT_RADIUS, DOTS, radius=spacing / 8)
        count = max(numbers, default=0) + 1
        self.things["vertices"] = Things("", [self.ink] * count, numbers, vertices)

        marked = self.view.rounded(self._options.points)
        self._page.dots(marked, colors.RED, _MARK_RADIUS, MARKS)
        self.things["points"] = in_order("p", [colors.RED] * len(marked), marked)

    def _draw_tiles(self, domain: Domain, edges: Complexes | None, spacing: float) -> None:
        """Draw the outlines of the tiles, and repeat the ``edges`` in the largest of them."""
        page = self._page
        tiles = domain.tiles(page.extent)
        self.motions = [tile.motion for tile in tiles if tile.motion]
        if not tiles:
            return
        most_outlines = 1 + _MOST_REPEATED_EDGES // len(domain.outline)
        outlines = np.concatenate([sides(tile.outline) for tile in tiles[:most_outlines]])
        page.tapered_lines(outlines, colors.GREY, _EDGE_WIDTH, TILES, _TILE_THICKNESS)

        if edges is None or _LEAST_REPETITIONS * len(edges) >= _MOST_REPEATED_EDGES:
            return
        most_copies = _MOST_REPEATED_EDGES // len(edges)
        copies = [motion(edges) for motion in self.motions[:most_copies]]
        if not copies:
            return
        ends = np.concatenate(copies)
        tails, heads = page.model.points(ends).T
        visible = ends[abs(heads - tails) > _SHORTEST_REPEATED_EDGE]
        page.tapered_lines(visible, colors.FAINT, _REPEATED_EDGE_WIDTH, TILES, spacing / 16)

    def _draw_geodesics(self, domain: Domain, with_rims: bool) -> None:
        """Draw each closed geodesic and each path in a colour of its own."""
        geodesics = self._options.geodesics
        palette = colors.for_geodesics(len(geodesics))
        translations = [g for g in geodesics if isinstance(g, Isometry)]
        tracer = Tracer(domain, translations) if translations else None
        all_chords = [np.zeros((0, 2), complex)]
        numbers = []
        for number, (geodesic, color) in enumerate(zip(geodesics, palette, strict=True)):
            if isinstance(geodesic, Segment):
                chords = self._draw_path(domain, geodesic, color, with_rims)
            elif tracer is not None:
                chords = tracer.chords(geodesic)
                self._draw_curve(chords, color, _GEODESIC_WIDTH, with_rims)
            all_chords.append(chords)
            numbers += [number] * len(chords)
        self.things["geodesics"] = Things(r"\gamma", palette, numbers, np.concatenate(all_chords))

    def _draw_curve(self, chords: Complexes, color: Color, width: float, with_rim: bool) -> None:
        self._page.lines(chords, color, width, CURVES)
        if with_rim:
            self._page.lines(chords, colors.WHITE, width + 2 * _RIM_WIDTH, RIMS)

    def _draw_path(self, domain: Domain, path: Segment, color: Color, with_rim: bool) -> Complexes:
        """Draw a path with a dot at each end, and return its chords."""
        chords, ends, whole, _ = cut_path(domain, path)
        self._draw_curve(chords, color, _PATH_WIDTH, with_rim)
        if self._follows_path:
            # The other chords are too small to see, so this lift goes on outside the domain.
            self._page.lines(whole, translucent(color, 0.5), _PATH_WIDTH, RIMS)
            ends = np.append(ends, whole)
        self._page.dots(ends, colors.WHITE, _MARK_RADIUS + 2 * _RIM_WIDTH, RIMS)
        self._page.dots(ends, color, _MARK_RADIUS + _RIM_WIDTH, MARKS)
        return chords

    def _draw_collars(self, domain: Domain) -> None:
        collars = self._options.collars
        if not collars:
            return
        tracer = Tracer(domain, [core for core, _ in collars])
        shade = translucent(colors.ORANGE, 0.22)
        for core, half_width in collars:
            for line, _ in tracer.lifts(core, half_width):
                self._page.region(neighbourhood(line, half_width), shade, SHADES)
                ends = np.array([[complex(line.start), complex(line.end)]])
                self._page.lines(ends, colors.PURPLE, _CORE_WIDTH, CURVES)

    def _write_labels(self) -> None:
        options = self._options
        if "sides" not in self.things and "sides" in options.labels and not options.label_all:
            raise ValueError(
                "the sides in the picture of a net have no numbers; give polygon=True or "
                "dirichlet=True to label that outline, or plot the net's triangulation()"
            )
        # The user may have moved the edges of the window, by xmin and the like.
        show = options.show
        edges = {name: float(show[name]) for name in Window._fields if show.get(name) is not None}
        window = self._page.window._replace(**edges)
        inches = self._inches()
        if self._scale is not None:
            inches = inches * [1 - BAR_WIDTH - BAR_GAP, 1]
        lettering = Lettering(self._page, window, inches, options.fontsize or _FONTSIZE)
        lettering.write(self.things, options.labels)

    def _inches(self) -> Any:
        """Return the width and the height into which the window will be fitted."""
        ax = self._options.ax
        if ax is not None:
            return ax.bbox.size / ax.figure.dpi
        given = self._options.show.get("figsize", (INCHES, INCHES))
        figsize = np.array(given or _SAGE_WIDTH, float)
        if figsize.ndim == 0:
            # Sage reads one number as a width, with three quarters of it as the height.
            figsize = figsize * [1, 0.75]
        return _FILLED_FRACTION * figsize

    def finished(self) -> Page:
        """Add the labels and the colour bar, and return the page."""
        options = self._options
        page = self._page
        if options.labels:
            self._write_labels()
        if self._dense:
            for layer in page.layers:
                layer.style["rasterized"] = layer.style["zorder"] in _DENSE_LAYERS
        if self._scale is not None:
            low, high, palette = self._scale
            style = {"colors": palette, "fontsize": options.fontsize, "zorder": HORIZON}
            page.layers.append(Layer("bar", np.array([[low, high]], complex), style))
        return page


def plotted(draw: Callable[[Picture], None], options: Options) -> Any:
    """
    Return the ``Graphics`` of what ``draw`` draws, or the user's axes after drawing on them.

    If the centre is moved unasked, ``draw`` is called again when the picture is needed in its
    place. So it must not read anything that may change.
    """
    from hypnet_sage.io.plot.primitive import DiskGraphics, Drawing

    def drawn(may_move: bool) -> tuple[Picture, Page]:
        picture = Picture(options, may_move)
        draw(picture)
        return picture, picture.finished()

    @cache
    def in_place() -> Drawing:
        _, page = drawn(may_move=False)
        return Drawing(page.layers, page.window)

    picture, page = drawn(options.may_move_center())
    if options.ax is not None:
        _draw_on_axes(page, options.ax, options.show)
        return options.ax
    if picture.has_moved and not options.is_center_auto:
        graphics = DiskGraphics(ORIGIN, in_place)
    else:
        graphics = DiskGraphics(picture.view.center)
    graphics.add_primitive(Drawing(page.layers, page.window))
    defaults = {"axes": False, "figsize": (INCHES, INCHES), "dpi": picture.dpi}
    graphics._set_extra_kwds(defaults | options.show)
    graphics.set_aspect_ratio(1)
    return graphics


def _draw_on_axes(page: Page, ax: Any, show: dict[str, Any]) -> None:
    """Draw a page on the user's matplotlib axes, with the title that ``show`` may have."""
    draw_layers(page.layers, ax)
    xmin, xmax, ymin, ymax = page.window
    margin = 0.02 * page.window.width()
    ax.set(xlim=(xmin - margin, xmax + margin), ylim=(ymin - margin, ymax + margin), aspect=1)
    ax.set_axis_off()
    if "title" in show:
        font = {"fontsize": show["fontsize"]} if "fontsize" in show else {}
        ax.set_title(show["title"], **font)
