"""
``N.plot(values=...)`` gives each place the colour of the nearest point of the net.

The pixels of a picture are compared with distances that ``drawn.py`` computes, and with
matplotlib's own colormaps.
"""

import math
import pickle

import numpy as np
import pytest
from drawn import distance, dots, layers
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from sage.rings.real_arb import RBF
from samples import sample

from hypnet_sage import Length
from hypnet_sage.io.plot import picture


@pytest.fixture(scope="module")
def net():
    return sample("genus2_01").epsilon_net(0.7)


def colours_at(axes, points):
    canvas = FigureCanvasAgg(axes.figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1, :, :3] / 255
    x, y = axes.transData.transform(np.column_stack([points.real, points.imag])).astype(int).T
    return pixels[y, x]


def bar(graphics):
    ((ends,),) = layers(graphics, "HORIZON", "bar")
    return ends.real.tolist()


def cell_colours(graphics):
    (drawing,) = graphics
    cells = [x for x in drawing.layers if (x.kind, x.style["zorder"]) == ("region", picture.VALUES)]
    return [x.style["facecolors"] for x in cells]


def test_a_place_has_the_colour_of_the_nearest_point(net):
    values = np.linspace(0, 1, len(net))
    axes = net.plot(values=values, ax=Figure(figsize=(8, 8)).subplots(), thickness=0)
    generators = net.surface().generators()
    group = [h for g in generators for h in (g, ~g)]
    group += [g * h for g in group for h in group]
    lifts = np.array([[complex(g(p)) for p in net.points()] for g in group])

    places = np.outer(np.linspace(0.05, 0.45, 9), np.exp(1j * np.arange(44))).ravel()
    distances = distance(places[:, np.newaxis, np.newaxis], lifts).min(axis=1)
    nearest, second = np.sort(distances, axis=1)[:, :2].T
    clear = second - nearest > 0.05
    expected = colormaps["viridis"](values[distances.argmin(axis=1)])[:, :3]
    assert clear.sum() > 300
    assert colours_at(axes, places[clear]) == pytest.approx(expected[clear], abs=0.01)
    assert colours_at(axes, np.array([0.97j])).tolist() == [[1, 1, 1]]


@pytest.mark.parametrize("epsilon", [0.3, 0.7, 1.5])
def test_the_cells_cover_the_domain(epsilon):
    """In Klein's model the cells are Euclidean polygons. The boundary is where they may fail."""
    net = sample("genus2_01").epsilon_net(epsilon)
    graphics = net.plot(values=np.zeros(len(net)), model="klein")
    (sides,) = layers(graphics, "VALUES", "region")
    (boundary,) = layers(graphics, "FILL", "region")
    places = boundary[:, :1] + (boundary[:, 3:] - boundary[:, :1]) * np.linspace(0.1, 0.9, 9)
    z = places.reshape(-1, 1)
    winding_numbers = np.angle((sides[:, 3] - z) / (sides[:, 0] - z)).sum(axis=1) / (2 * math.pi)
    assert winding_numbers.min() == pytest.approx(1)


def test_a_cropped_picture_stays_within_its_axes(net):
    axes = Figure().add_axes((0.4, 0.4, 0.2, 0.2))
    net.plot(values=range(len(net)), ax=axes, radius=0.5, colorbar=False)
    inside, outside = colours_at(axes, np.array([0.2, 0.3], complex)).tolist()
    assert outside == [1, 1, 1] != inside


def test_the_bar_shows_the_range_of_the_values(net):
    values = np.linspace(2, 5, len(net))
    assert bar(net.plot(values=values)) == [2, 5]
    assert bar(net.plot(values=values - 3)) == [-2, 2]
    assert bar(net.plot(values=values, vmin=0)) == [0, 5]
    _, scale = pickle.loads(pickle.dumps(net.plot(values=values))).matplotlib().axes
    assert scale.get_ylim() == (2, 5)
    assert len(net.plot(values=values, colorbar=False).matplotlib().axes) == 1


def test_values_may_be_any_real_numbers(net):
    rest = [1] * (len(net) - 2)
    assert bar(net.plot(values=iter([Length("pi"), RBF(0.5), *rest]))) == [0.5, math.pi]
    graphics = net.plot(values=[math.nan, -math.inf, *rest], cmap="gray")
    black, _, grey = cell_colours(graphics)
    assert (black, grey) == ((0, 0, 0, 1), picture.colors.GREY)


def test_dots_are_drawn_over_the_colours_only_on_request(net):
    values = range(len(net))
    assert not layers(net.plot(values=values), "DOTS", "ellipses")
    assert np.array_equal(dots(net.plot(values=values, edges=True)), dots(net.plot()))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        (lambda n: {"values": [1, 2]}, ValueError, r"each of the \d+ points, and has 2"),
        (lambda n: {"values": iter(int, 1)}, ValueError, "each of the"),
        (lambda n: {"values": np.zeros((n, 2))}, ValueError, "shape"),
        (lambda n: {"values": abs}, TypeError, "a number for each point"),
        (lambda n: {"values": [0, "1", *range(n - 2)]}, TypeError, r"values\[1\] must be a real"),
        (lambda n: {"values": np.arange(n) * 1j}, ValueError, r"values\[1\].*not real"),
        (lambda n: {"values": [10**400] * n}, ValueError, r"values\[0\] is too large"),
        (lambda n: {"values": [math.nan] * n}, ValueError, "finite"),
        (lambda n: {"values": range(n), "cmap": "no such"}, ValueError, "cmap"),
        (lambda n: {"values": range(n), "vmin": n}, ValueError, "greater vmax"),
        (lambda n: {"cmap": "gray"}, TypeError, "values"),
    ],
)
def test_bad_values_are_refused_for_their_cause(net, options, error, message):
    with pytest.raises(error, match=message):
        net.plot(**options(len(net)))
