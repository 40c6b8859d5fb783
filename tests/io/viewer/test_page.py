"""
The page of a viewer, in headless Chromium.

The right values come from the package's exact methods, such as ``N.nearest`` and the generators,
which share no code with the page. If ``HYPNET_NEEDS_BROWSER`` is set, no test here is skipped.
"""

import cmath
import math
import os
import shutil
from functools import cache
from importlib.util import find_spec

import numpy as np
import pytest
from browser import Screen, chromium
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from samples import sample

from hypnet_sage import FuchsianGroup, surfaces
from hypnet_sage.disk.isometry import translation
from hypnet_sage.disk.point import Point

pytestmark = pytest.mark.skipif(
    not (shutil.which("chromium") and find_spec("playwright"))
    and not os.environ.get("HYPNET_NEEDS_BROWSER"),
    reason="needs Playwright, and chromium on the PATH",
)

PAPER = (250, 249, 245)
LIT = (255, 196, 0)
HALF = QQ((1, 2))

# Points of the screen in no special position.
PROBES = [cmath.rect(0.15 * k, 2.4 * k) for k in range(1, 6)]


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page(viewport={"width": 400, "height": 460})


@pytest.fixture
def page(tab):
    """A page in which no script may fail, and nothing but its own file may be asked for."""
    events = []
    listeners = {
        "pageerror": lambda error: events.append(error),
        "console": lambda message: events.append(message.text),
        "request": lambda request: request.url.startswith("file:") or events.append(request.url),
    }
    for name, listener in listeners.items():
        tab.on(name, listener)
    yield tab
    for name, listener in listeners.items():
        tab.remove_listener(name, listener)
    assert events == []


@pytest.fixture
def show(page, tmp_path):
    def shown(viewer, radius=math.inf):
        path = tmp_path / "page.html"
        viewer.write(path)
        page.goto(path.as_uri())
        return Screen(page, radius=radius)

    return shown


@cache
def bolza_net():
    return sample("bolza").epsilon_net(HALF)


@cache
def bolza_function():
    return sample("bolza").laplace_eigenfunctions(1)[0]


def exact(z):
    return Point(QQ(z.real), QQ(z.imag))


def moved(z, by):
    """Return the image of a point under the translation that takes 0 to another."""
    return (z + by) / (1 + by.conjugate() * z)


def midpoint(p, q):
    end = moved(q, -p)
    return moved(end / (1 + math.sqrt(1 - abs(end) ** 2)), p)


def fixed_points(g):
    """Return the two roots of (a z + b)/(c z + d) = z, with 1,000 bits."""
    a, b, c, d = map(ComplexField(1000), g.matrix().list())
    root = ((a - d) ** 2 + 4 * b * c).sqrt()
    return (a - d + root) / (2 * c), (a - d - root) / (2 * c)


def nearest_to_origin(start, end):
    """Return that point of the line with these ends. It lies on the diameter between them."""
    half_angle = abs((start / end).arg()) / 2
    return (start + end) / abs(start + end) * (1 - half_angle.sin()) / half_angle.cos()


def has_color(colors, color, within=12):
    return abs(colors - color).max(axis=1).min() <= within


def is_blank(colors):
    return abs(colors - PAPER).max() <= 3


def number_in(line):
    return float(line.split()[-1])


NETS = {
    "number field": bolza_net,
    "thin": lambda: sample("thin_1e-12").epsilon_net(HALF),
    "wound": lambda: sample("wound_1e-4").epsilon_net(HALF),
    "genus 101": lambda: sample("bolza").random_cover(100, seed=0).epsilon_net(QQ((3, 4))),
    "triangle": lambda: surfaces.hurwitz(7).epsilon_net(HALF),
}


@pytest.mark.parametrize("kind", NETS)
def test_the_pointer_names_the_nearest_point_of_the_net(kind, show):
    """The centre is the thick point whose lift is farthest out, where doubles are worst."""
    net = NETS[kind]()
    areas = net.arrays().cell_areas
    is_thick = areas > 0.7 * areas.max()
    center = net.points()[int(np.where(is_thick, abs(net.points_array()), 0).argmax())]
    screen = show(net.view(center=center, tiles=False))
    for z in PROBES:
        nearest = net.nearest(translation(center)(exact(z)))
        assert screen.point_at(z) == [f"point {nearest}"]


def test_a_drag_is_the_translation_that_takes_its_start_to_its_end(show):
    """Six drags go about 8 away, across several tiles."""
    net, f = bolza_net(), bolza_function()
    screen = show(net.view(function=f, tiles=False, edges=False))
    drags = [(0.4 + 0.1j, -0.25), (0.3 - 0.3j, -0.2 + 0.25j)] * 3
    for start, end in drags:
        screen.drag(start, end)

    def before_the_drags(z):
        for start, end in reversed(drags):
            z = moved(moved(moved(z, -end), moved(start, -end)), end)
        return z

    assert abs(before_the_drags(0j)) > 0.995
    for z in PROBES:
        name, value = screen.point_at(z)
        nearest = net.nearest(exact(before_the_drags(z)))
        assert name == f"point {nearest}"
        assert number_in(value) == pytest.approx(f(net.points()[nearest]), rel=1e-3)


def test_after_a_very_long_way_the_net_the_function_and_the_marks_still_agree(show):
    """
    The way is 10,000 long, so an error of 1e-16 could have grown by e^10000. The net, the function
    and the marked points each have cells of their own.
    """
    net, f = bolza_net(), bolza_function()
    screen = show(net.view(function=f, points=net.points(), tiles=False))
    for key in ["ArrowRight", "ArrowUp"] * 5:
        screen.hold_key(key, 5000)
    image = screen.screenshot()
    is_red = abs(image - (217, 13, 26)).max(axis=2) < 10
    rows, columns = np.nonzero(is_red)
    marks = np.conj(columns + 0.5 + 1j * (rows + 0.5) - screen.middle) / screen.radius
    near = [marks[abs(marks - z).argmin()] for z in PROBES[:4]]
    of_marks = [screen.point_at(z) for z in near]
    screen.frame.uncheck("#marks")
    of_net = [screen.point_at(z) for z in near]
    assert [[f"marked {name}", value] for name, value in of_net] == of_marks
    for name, value in of_net:
        point = net.points()[int(number_in(name))]
        assert number_in(value) == pytest.approx(f(point), rel=1e-3)


def test_the_wheel_enlarges_the_picture_and_home_goes_back(show):
    screen = show(sample("bolza").view(points=[0.2], tiles=False))
    assert screen.point_at(0.4) == []
    screen.page.mouse.wheel(0, -400)
    screen.frame.wait_for_function("() => display.camera.zoom > 1")
    assert screen.point_at(0.401) == ["marked point 0"]
    screen.drag(0.4, -0.5j)
    assert screen.point_at(-0.501j) == ["marked point 0"]
    screen.page.keyboard.press("Home")
    assert screen.point_at(0.2) == ["marked point 0"]


def test_pointing_at_a_point_lights_its_images_under_the_generators(show):
    S, net = sample("bolza"), bolza_net()
    index = net.nearest(exact(0.5 + 0.1j))
    point = net.points()[index]
    screen = show(net.view(tiles=False))
    assert screen.point_at(complex(point) + 0.02) == [f"point {index}"]
    image = screen.screenshot()
    lifts = [complex(g(point)) for h in S.generators() for g in (h, ~h)]
    visible = [complex(point), *(z for z in lifts if abs(z) < 0.93)]
    assert len(visible) >= 3
    for z in visible:
        assert has_color(screen.colors_at(image, z), LIT)
    for other in net.points():
        assert other == point or not has_color(screen.colors_at(image, other), LIT)


POLYGONS = {
    "not convex": lambda: sample("not_convex"),
    "cover": lambda: sample("bolza").random_cover(3, seed=1),
    "kites": lambda: surfaces.hurwitz(7),
}


@pytest.mark.parametrize("kind", POLYGONS)
def test_the_sides_of_the_polygon_are_drawn_and_named(kind, show):
    S = POLYGONS[kind]()
    vertices = list(map(complex, S.polygon().vertices()))
    pairing = S.polygon().pairing()
    side = len(pairing) - 2
    middle = midpoint(vertices[side], vertices[side + 1])
    screen = show(S.view(center=middle, radius=1), radius=1)
    image = screen.screenshot()
    direction = moved(vertices[side + 1], -middle)
    along = direction * min(0.8, 0.3 / abs(direction))
    first, second = sorted([side, pairing[side]])
    for z in (along, -along):
        assert not has_color(screen.colors_at(image, z), PAPER, within=3)
        assert screen.point_at(z) == [f"side {first}, glued to side {second}"]
    assert is_blank(screen.colors_at(image, 0.03j * along / abs(along)))


def test_the_geodesic_of_a_side_pairing_of_the_octagon_is_a_diameter(show):
    S = sample("bolza")
    a, b, *_ = S.generators()
    screen = show(S.view(geodesics=[a, S.geodesic([2])], tiles=False))
    image = screen.screenshot()
    colors = []
    for number, g in enumerate([a, b]):
        direction = complex(g(0)) / abs(complex(g(0)))
        for distance in (-0.8, -0.3, 0.2, 0.7):
            name = f"geodesic {number}, of length {float(S.systole()):.7g}"
            assert screen.point_at(distance * direction) == [name]
            assert not is_blank(screen.colors_at(image, distance * direction))
        assert is_blank(screen.colors_at(image, 0.4 * direction * cmath.rect(1, 0.2)))
        colors.append(screen.colors_at(image, 0.2 * direction).mean(axis=0))
    assert abs(colors[0] - colors[1]).max() > 60


def test_a_shortest_path_is_drawn_from_end_to_end_through_the_side(show):
    """From -1/2 it runs left through a side of the octagon, and comes back in on the right."""
    S = sample("bolza")
    paths = [S.shortest_path(-HALF, HALF), S.shortest_path(0.3j, 0.3j)]
    screen = show(S.view(geodesics=paths, tiles=False))
    image = screen.screenshot()
    for x in (-0.6, -0.51, 0.51, 0.6):
        assert not is_blank(screen.colors_at(image, x))
        assert screen.point_at(x) == [f"path 0, of length {float(paths[0].length()):.7g}"]
    assert all(is_blank(screen.colors_at(image, x)) for x in (-0.47, 0, 0.47))
    assert screen.point_at(0.3j) == ["path 1, of length 0"]


def test_points_edges_and_cells_are_drawn_where_the_exact_ones_are(show):
    net = bolza_net()
    index = net.nearest(0)
    point = net.points()[index]
    corners = list(map(complex, net.voronoi_cells()[index]))
    triangle = min(net.triangles(), key=lambda t: abs(sum(map(complex, t.vertices()))))
    p, q, r = map(complex, triangle.vertices())
    screen = show(net.view(tiles=False, radius=1), radius=1)
    image = screen.screenshot()
    assert has_color(screen.colors_at(image, point), (41, 51, 77))
    assert not is_blank(screen.colors_at(image, midpoint(p, q)))
    assert is_blank(screen.colors_at(image, (p + q + r) / 3))

    screen.frame.uncheck("#edges")
    screen.frame.check("#cells")
    screen.page.mouse.move(0, 0)
    image = screen.screenshot()
    for k, corner in enumerate(corners):
        assert not is_blank(screen.colors_at(image, midpoint(corner, corners[k - 1])))
        assert is_blank(screen.colors_at(image, midpoint(corner, complex(point))))


def test_an_eigenfunction_is_red_where_it_is_positive_and_has_its_values(show):
    f = sample("genus2_01").random_cover(2, seed=1).laplace_eigenfunctions(3)[2]
    screen = show(f.view(tiles=False))
    image = screen.screenshot()
    values = [f(z) for z in PROBES]
    assert min(values) < 0 < max(values)
    for z, value in zip(PROBES, values, strict=True):
        red, _, blue = screen.colors_at(image, z).mean(axis=0) - PAPER
        assert (red > blue) == (value > 0)
        (line,) = screen.point_at(z)
        assert number_in(line) == pytest.approx(value, rel=1e-3, abs=1e-6)


def test_each_switch_changes_the_picture_and_without_them_the_disk_is_blank(show):
    net = bolza_net()
    geodesics = sample("bolza").closed_geodesics(4)[:2]
    viewer = net.view(
        function=bolza_function(), geodesics=geodesics, points=[0.3], voronoi=True, labels=True
    )
    screen = show(viewer)
    rows, columns = np.indices((460, 400))
    inside = abs(columns + 1j * rows - screen.middle) < 0.97 * screen.radius
    last = screen.screenshot()[inside]
    for name in ("labels", "marks", "function", "geodesics", "cells", "edges", "net", "tiling"):
        screen.frame.uncheck(f"#{name}")
        image = screen.screenshot()[inside]
        assert (image != last).any(), name
        last = image
    assert is_blank(last)


def test_the_core_of_a_thin_collar_is_reached_by_flying_down_it(show):
    """The flight begins 8 from the core, and follows its normal in four drags of length 2."""
    S = sample("thin_1e-40")
    (core,) = S.closed_geodesics(1)
    on_axis = nearest_to_origin(*fixed_points(core.isometry()))
    normal = on_axis / abs(on_axis)
    center = normal * (abs(on_axis).arctanh() + 4).tanh()
    lift = Point(center.real().exact_rational(), center.imag().exact_rational())
    screen = show(S.view(geodesics=core, center=lift, tiles=False))
    name = f"geodesic 0, of length {float(core.length()):.7g}"
    assert screen.point_at(0) == []
    step = complex(normal) * math.tanh(0.5)
    for _ in range(4):
        screen.drag(-step, step)
    assert screen.point_at(0.3j * complex(normal)) == [name]
    assert not is_blank(screen.colors_at(screen.screenshot(), 0))


def test_a_triangle_group_has_an_axis_and_cone_points_where_its_elements_fix_them(show):
    G = FuchsianGroup.triangle(2, 4, 5)
    _, y, z = G.generators()
    shift = y * y * ~z * ~z * y * ~z
    screen = show(G.view(geodesics=shift, radius=2), radius=2)
    name = f"geodesic 0, of length {float(shift.translation_length()):.7g}"
    assert screen.point_at(nearest_to_origin(*fixed_points(shift))) == [name]
    for order, g in zip((2, 4, 5), G.generators(), strict=True):
        center = 0 if g(0) == exact(0j) else min(fixed_points(g), key=abs)
        assert screen.point_at(center) == [f"cone point of order {order}"]


def test_a_users_texts_stay_text(show):
    text = '</script><img src=x onerror="window.ran = 1"><!-- $data &amp; \\ é'
    labels = {"points": [text], "sides": {0: text}, "vertices": {0: text}}
    viewer = bolza_net().view(points=[0.3j], labels=labels, title=text)
    screen = show(viewer)
    assert screen.point_at(0.3j) == [f"marked point 0: {text}"]
    assert screen.point_at(bolza_net().points()[0]) == [f"point 0: {text}"]
    assert screen.page.title() == screen.page.text_content("h1") == text
    assert screen.page.locator("img").count() == 0
    assert screen.page.evaluate("window.ran") is None


def written_texts(screen):
    """Return the texts that the page writes when it is drawn again, each with its point."""
    calls = screen.frame.evaluate(
        """() => {
            const calls = [];
            const context = overlay.getContext("2d");
            context.fillText = (...call) => calls.push(call);
            display.drawOverlay();
            delete context.fillText;
            return calls.map(([text, x, y]) => [text, x - display.size / 2, display.size / 2 - y]);
        }"""
    )
    return [(text, complex(x, y) / screen.radius) for text, x, y in calls]


def test_a_label_is_written_line_by_line_even_if_the_net_is_too_fine_to_see(show):
    net = sample("bolza").epsilon_net("1/30")
    labels = {"vertices": {net.nearest(0.3): "upper\nlower"}}
    screen = show(net.view(labels=labels, radius=4), radius=4)
    near = {text: z for text, z in written_texts(screen) if abs(z - 0.3) < 0.25}
    assert list(near) == ["upper", "lower"]
    assert near["upper"].imag > near["lower"].imag


def test_a_long_curve_is_labelled_far_from_its_middle(show):
    """The middle is over 3 from the centre, where a label has no room."""
    S = sample("bolza").random_cover(100, seed=0)
    path = max(
        (S.shortest_path(0, cmath.rect(0.999, k)) for k in range(6)), key=lambda p: p.length()
    )
    assert path.length() > 6
    screen = show(S.view(geodesics=path, labels={"geodesics": ["way"]}))
    assert "way" in dict(written_texts(screen))


def test_deep_in_a_collar_only_the_core_is_labelled(show):
    """The sides that cross the collar are lost in the haze there."""
    S = sample("thin_1e-4")
    (core,) = S.closed_geodesics(1)
    center = complex(nearest_to_origin(*fixed_points(core.isometry())))
    screen = show(S.view(geodesics=core, center=center, labels={"geodesics": ["c"], "sides": True}))
    note, label = dict(written_texts(screen))
    assert note.startswith("in a collar")
    assert label == "c"


def test_a_cell_knows_a_side_at_each_passage_of_its_closed_geodesic(show):
    """
    The sides of this octagon close up smoothly, so a piece has several lifts on one line. The
    painter leaps over pixels that it knows to be blank, and must paint what it would without leaps.
    """
    screen = show(sample("genus2_01").view())
    image = screen.screenshot()
    screen.frame.evaluate("() => { stride = () => 1; display.refresh(); }")
    assert abs(screen.screenshot() - image).max() <= 2


def test_a_frame_in_a_narrow_notebook_is_not_much_higher_than_wide(page):
    page.set_content(sample("bolza").view()._repr_html_())
    box = page.locator("iframe").bounding_box()
    assert 0.9 < box["height"] / box["width"] < 1.1


def test_two_viewers_in_a_notebook_do_not_clash(page, tmp_path):
    text = '"></iframe><img src=x>'
    first = sample("bolza").view(points=[0], title=text)
    second = sample("klein").view(points=[0.5, 0])
    path = tmp_path / "notebook.html"
    style = "<meta charset=utf-8><style>iframe { height: 220px; min-height: 0 !important }</style>"
    path.write_text(style + first._repr_html_() + second._repr_html_(), encoding="utf-8")
    page.goto(path.as_uri())
    upper, lower = (Screen(page, frame) for frame in page.main_frame.child_frames)
    upper.drag(0, 0.5)
    assert upper.point_at(0.5) == ["marked point 0"]
    assert lower.point_at(0) == ["marked point 1"]
    assert upper.frame.title() == text
    assert page.locator("img").count() == 0
