"""
Shortest paths are drawn where they lie, and each geodesic has a colour of its own.

The chords are measured by ``drawn.py``, and compared with the exact length of the path.
"""

import pickle

import numpy as np
import pytest
from drawn import distance, dots, length, shapes
from samples import sample

from hypnet_sage.io.plot import picture


def curve_colours(graphics):
    (drawing,) = graphics
    return [x.style["edgecolors"] for x in drawing.layers if x.style["zorder"] == picture.CURVES]


@pytest.mark.parametrize("name", ["bolza", "not_convex", "genus3"])
def test_the_chords_of_a_path_add_up_to_its_length(name):
    surface = sample(name)
    a, b, *_ = surface.generators()
    path = surface.shortest_path((a * a * b)((-0.5, 0.2)), (0.55, 0.1))
    for subject in (surface, surface.epsilon_net(0.5), surface.dirichlet_domain((0.1, 0.2))):
        graphics = subject.plot(geodesics=path, center=(0.2, 0.1))
        assert length(shapes(graphics, "CURVES")) == pytest.approx(float(path.length()))


def test_a_path_has_a_dot_at_each_end():
    """Both points lie in the octagon, and the path between them leaves it."""
    path = sample("bolza").shortest_path(-0.5, 0.5)
    for graphics in (path.plot(), pickle.loads(pickle.dumps(path)).plot()):
        assert np.sort(dots(graphics, "MARKS")) == pytest.approx([-0.5, 0.5])
        assert abs(shapes(graphics, "CURVES")).min() == pytest.approx(0.5)


def test_a_path_of_length_zero_is_a_dot():
    graphics = sample("bolza").shortest_path(0.25, 0.25).plot()
    assert dots(graphics, "MARKS") == pytest.approx(0.25)
    assert not curve_colours(graphics)


def test_a_path_from_a_vertex_has_a_dot_at_each_lift_of_it():
    """The eight vertices of the octagon are one point of the surface."""
    path = sample("bolza").shortest_path(sample("bolza").polygon().vertices()[0], 0)
    graphics = path.plot()
    assert length(shapes(graphics, "CURVES")) == pytest.approx(float(path.length()))
    assert len(dots(graphics, "MARKS")) == 8 + 1


def test_a_path_near_the_rim_is_shown_in_the_middle():
    """Seen from its midpoint, a path's ends are opposite. The centre is rounded by 0.04 at most."""
    surface = sample("thin_1e-4")
    path = surface.shortest_path(0.995, 0.999)
    half = float(path.length()) / 2
    ends = dots(path.plot(), "MARKS")[-2:]
    assert distance(ends, 0) == pytest.approx([half, half], abs=0.04)
    assert distance(*ends) == pytest.approx(2 * half)
    assert abs(dots(path.plot(center=0), "MARKS")).min() > 0.99


def test_a_path_of_an_earlier_release_is_drawn_on_its_surface():
    path = sample("bolza").shortest_path(-0.5, 0.5)
    restore, (kind, _, *state, _) = path.__reduce__()
    old = restore(kind, 1, *state)
    assert old == path
    assert len(curve_colours(sample("bolza").plot(geodesics=old))) == 1
    with pytest.raises(ValueError, match=r"S\.plot\(geodesics=path\)"):
        old.plot()


def test_each_geodesic_has_a_colour_that_later_ones_do_not_change():
    surface = sample("bolza")
    path = surface.shortest_path(0, 0.5)
    geodesics = surface.closed_geodesics(5)
    colours = curve_colours(path.plot(geodesics=geodesics))
    assert len(set(colours)) == 1 + len(geodesics) == 25
    assert curve_colours(surface.plot(geodesics=geodesics[:3])) == colours[:3]
