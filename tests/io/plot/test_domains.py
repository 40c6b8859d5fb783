"""
Fundamental domains, their translates, closed geodesics and collars are drawn where they lie.

The shapes are read back from the picture and measured by ``drawn.py``, with formulas of its own.
"""

import math

import numpy as np
import pytest
from drawn import area, distance, dots, layers, length, samples_of, shapes
from samples import sample

from hypnet_sage import LimitError, limits

BOLZA_SYSTOLE = 2 * math.acosh(1 + math.sqrt(2))


def subject(name, kind):
    surface = sample(name)
    if kind == "triangulation":
        triangulation = surface.triangulation(surface.random_points(8, seed=1))
        triangulation.make_delaunay()
        return triangulation
    if kind == "dirichlet":
        return surface.dirichlet_domain((0.1, 0.2))
    return surface.epsilon_net(0.5) if kind == "net" else surface


def translation_length(isometry):
    matrix = isometry.matrix()
    return 2 * math.acosh(math.sqrt(complex(matrix.trace() ** 2 / matrix.det()).real) / 2)


KINDS = ["polygon", "net", "triangulation", "dirichlet"]


@pytest.mark.parametrize("center", [None, (0.7, -0.5)])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["bolza", "not_convex", "genus3"])
def test_a_domain_has_the_surface_area_and_its_colours_come_in_pairs(name, kind, center):
    """The area is 4 pi (g - 1) by Gauss-Bonnet, and paired sides are equally long."""
    graphics = subject(name, kind).plot(center=center)
    assert area(graphics) == pytest.approx(4 * math.pi * (sample(name).genus() - 1))
    # In Klein's model a side is one cubic.
    for cubics in layers(subject(name, kind).plot(center=center, model="klein"), "SIDES"):
        p, q = (k / (1 + np.sqrt(1 - abs(k) ** 2)) for k in cubics.T[::3])
        lengths = np.sort(distance(p, q))
        assert lengths[0::2] == pytest.approx(lengths[1::2], rel=1e-6)


def test_each_pair_of_sides_has_a_colour_of_its_own():
    """A 4g-gon has 2g pairs of sides."""
    (drawing,) = sample("genus10").plot()
    colours = {x.style["edgecolors"] for x in drawing.layers if x.style["linewidths"] > 1}
    assert len(colours) == 20


def test_the_centre_goes_to_the_middle():
    vertex = sample("thin_1e-40").polygon().vertices()[3]
    assert abs(dots(sample("thin_1e-40").plot(center=vertex))[3]) < 1e-15


@pytest.mark.parametrize("center", [None, (0.99999999, 0.0001)])
def test_eight_octagons_meet_at_each_vertex_of_the_tiling(center):
    """Each angle of the regular octagon is pi/4."""
    graphics = sample("bolza").plot(tiles=True, model="klein", center=center)
    tails = np.concatenate([shapes(graphics, "TILES"), shapes(graphics, "SIDES")])[:, 0]
    nearest = tails[abs(tails).argmin()]
    assert (abs(tails - nearest) < 1e-7).sum() == 8


def test_tiles_fill_the_window_of_the_half_plane():
    """The limit set is the whole boundary. The largest gap, 0.06, only freezes today's output."""
    graphics = sample("bolza").plot(tiles=True, model="half_plane")
    corners = shapes(graphics, "TILES")[:, 0]
    floor = np.linspace(graphics.xmin(), graphics.xmax(), 100)
    assert abs(floor[:, np.newaxis] - corners).min(axis=1).max() < 0.06


def test_the_tiles_of_a_long_polygon_are_where_the_generators_put_them():
    """The exact images of the vertices are computed apart from the picture's own pairings."""
    surface = sample("twisted_power")
    tails = shapes(surface.plot(tiles=True, center=0), "TILES")[:, 0]
    images = [complex(g(v)) for g in surface.generators() for v in surface.polygon().vertices()]
    visible = [z for z in images if abs(z) < 0.99]
    assert visible
    assert max(abs(tails - z).min() for z in visible) < 1e-9


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["genus2_01", "not_convex"])
def test_the_chords_of_a_closed_geodesic_add_up_to_its_length(name, kind):
    """The length l comes from the matrix, by |trace| = 2 cosh(l/2)."""
    a, b, *_, c = sample("genus2_01").generators()
    far, long = a**3 * c, (a * ~b) ** 9 * c**5 * b
    for isometry in (far * a * ~b * b * b * c * c * ~far, long):
        graphics = subject(name, kind).plot(geodesics=isometry, center=(0.2, 0.1))
        assert length(shapes(graphics, "CURVES")) == pytest.approx(translation_length(isometry))


def test_bolzas_systoles_are_eight_sides_four_diameters_and_eight_chords():
    """The systole is the shortest of the lengths in [AS1988]."""
    # Four of the twelve run along the sides, and so are drawn twice.
    graphics = sample("bolza").plot(geodesics=sample("bolza").closed_geodesics(3.1))
    assert length(shapes(graphics, "CURVES")) == pytest.approx(16 * BOLZA_SYSTOLE)


def test_a_geodesic_of_another_surface_meets_the_limit():
    limits.crossings = 50
    with pytest.raises(LimitError, match=r"limits\.crossings"):
        sample("genus2_02").plot(geodesics=sample("genus2_01").generators()[0])


@pytest.mark.parametrize("center", [None, (0.3, 0.6)])
def test_a_collar_is_drawn_half_its_width_from_its_geodesic(center):
    """The width is that of ``thin_parts``, and the distances are measured in a half-plane."""
    surface = sample("genus2_01")
    (collar,) = surface.thin_parts(2)
    graphics = surface.plot(collars=[collar], center=center)
    regions, axes = layers(graphics, "SHADES", "region"), layers(graphics, "CURVES")
    assert regions
    for region, axis in zip(regions, axes, strict=True):
        z, (start, end) = region[abs(region[:, 0]) < 0.99, 0], samples_of(axis)[[0, -1], [0, -1]]
        # With the axis made vertical in a half-plane, sinh of the distance is |x/y|.
        w = (z - start) / (z - end) / np.sqrt(start / end)
        assert np.arcsinh(abs(w.real / w.imag)) == pytest.approx(float(collar.width()) / 2)
