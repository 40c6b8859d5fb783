"""
A domain that lies to one side is shown in the middle, and coordinates stay right all the same.

Where a picture lies is read from its pixels or its shapes, and compared with exact vertices.
"""

import math
import pickle
from functools import cache

import numpy as np
import pytest
from drawn import area, distance, dots, samples_of, shapes
from matplotlib.figure import Figure
from sage.plot.graphics import Graphics
from sage.plot.point import point2d
from samples import image, sample

from hypnet_sage import surfaces
from hypnet_sage.disk.isometry import IDENTITY, translation
from hypnet_sage.disk.point import exact_point


@cache
def wedge():
    """An octagon, moved by the distance 3.7 so that it lies in one quadrant."""
    return image(sample("genus2_01"), translation(exact_point(("2/3", "2/3"))))


def vertices(surface):
    return np.array(list(map(complex, surface.polygon().vertices())))


def is_round_the_middle(graphics):
    outline = samples_of(shapes(graphics, "SIDES")).ravel()
    reaches = [(outline * 1j**k).real.max() for k in range(4)]
    return min(reaches) > 0.4


def rendered_dots(figure):
    (axes,) = figure.axes
    (offsets,) = [x.get_offsets() for x in axes.collections if len(x.get_offsets()) == 8]
    return np.array(offsets) @ [1, 1j]


SUBJECTS = {
    "polygon": wedge,
    "geodesic": lambda: wedge().geodesic([1, 2]),
    "Dirichlet domain": lambda: sample("bolza").dirichlet_domain((0.6, 0.6)),
    "triangulation": lambda: wedge().triangulation(),
    "Shimura curve": lambda: surfaces.shimura(26),
    "collar": lambda: sample("pinched_1e-12"),
}


@pytest.mark.parametrize("name", SUBJECTS)
def test_a_domain_to_one_side_is_shown_in_the_middle(name):
    subject = SUBJECTS[name]()
    options = {"lift": "anchors"} if name == "triangulation" else {}
    assert is_round_the_middle(subject.plot(**options))
    assert not is_round_the_middle(subject.plot(**options) + Graphics())


def test_a_centred_polygon_is_the_image_under_the_isometry():
    """The area is 4 pi by Gauss-Bonnet."""
    graphics = wedge().plot(center="auto")
    images = [complex(graphics.isometry()(z)) for z in wedge().polygon().vertices()]
    assert dots(graphics) == pytest.approx(images)
    assert area(graphics) == pytest.approx(4 * math.pi)
    assert np.array_equal(dots(graphics + Graphics()), dots(wedge().plot()))
    assert np.array_equal(dots(graphics), dots(wedge().plot(center=graphics.center())))


def test_a_polygon_round_the_origin_stays_where_it_is():
    assert dots(sample("genus2_01").plot()) == pytest.approx(vertices(sample("genus2_01")))


def test_a_sum_is_in_the_coordinates_of_the_disk():
    graphics = wedge().plot(labels={"vertices": iter("abcdefgh")})
    dot = point2d([(0, 0)])
    assert graphics.isometry() == IDENTITY
    unpickled = pickle.loads(pickle.dumps(graphics))
    assert np.array_equal(dots(unpickled), dots(graphics))
    drawings = [
        (graphics + dot)[0],
        (dot + graphics)[1],
        sum([graphics, dot])[0],
        (unpickled + dot)[0],
        *(graphics + graphics),
    ]
    for drawing in drawings:
        assert dots([drawing]) == pytest.approx(vertices(wedge()))


def test_a_picture_whose_coordinates_matter_is_drawn_in_its_place(monkeypatch, tmp_path):
    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))

    def as_saved(graphics, **options):
        graphics.save(str(tmp_path / "picture.png"), **options)
        return saved.pop()

    bounded, extended = wedge().plot(), wedge().plot()
    bounded.xmin(0)
    extended.add_primitive(point2d([(0, 0)])[0])
    figures = [
        as_saved(wedge().plot(), axes=True),
        as_saved(wedge().plot(axes=True)),
        as_saved(wedge().plot(), xmin=0),
        as_saved(bounded),
        as_saved(extended),
        as_saved(wedge().plot(center=0)),
        as_saved(wedge().plot(radius=9)),
        wedge().plot().matplotlib(),
        wedge().plot(ax=Figure().subplots()).figure,
    ]
    for figure in figures:
        assert rendered_dots(figure) == pytest.approx(vertices(wedge()))
    assert rendered_dots(as_saved(wedge().plot())) == pytest.approx(dots(wedge().plot()))


def test_a_picture_does_not_change_with_its_triangulation():
    triangulation = wedge().triangulation()
    graphics = triangulation.plot(lift="anchors")
    triangulation.insert(wedge().random_points(1, seed=0)[0])
    drawn = dots(graphics + Graphics())
    assert len(drawn) == 8
    assert distance(drawn[:, np.newaxis], vertices(wedge())).min(axis=1).max() < 1e-9
