"""
Nearest points, Voronoi cells and the Delaunay graph, against a brute-force list of lifts.

Where the answer in doubles is compared with the exact one, the two come from separate searches, and
the first test compares both with brute force.
"""

import math

import numpy as np
import pytest
from brute_force import Unrolled, distance, precise_area
from sage.rings.rational_field import QQ
from samples import COVERS, sample

from hypnet_sage import LimitError, limits


def unrolled(net):
    """Return the lifts of a net's points near its polygon, found by brute force."""
    polygon = net.surface().polygon()
    corners = list(map(complex, polygon.vertices()))
    return Unrolled(corners, polygon.pairing(), net.points_array(), 1.5)


def scattered(count, radius):
    rng = np.random.default_rng(0)
    return radius * np.sqrt(rng.random(count)) * np.exp(2j * np.pi * rng.random(count))


@pytest.mark.parametrize("name", ["genus2_01", "bolza", "not_convex"])
def test_the_nearest_point_is_that_of_the_nearest_lift(name):
    net, points = sample(name).epsilon_net(0.3), scattered(300, 0.85)
    copies = unrolled(net)
    table = distance(points[:, None], copies.copies[None])
    indices, distances = net.nearest(points, return_distance=True)
    assert indices.tolist() == copies.labels[table.argmin(axis=1)].tolist()
    assert distances == pytest.approx(table.min(axis=1), rel=1e-9)
    assert [net.nearest(z) for z in points[:20]] == indices[:20].tolist()


@pytest.mark.parametrize("name", ["genus2_01", "genus5", "thin_1e-40"])
def test_doubles_agree_with_exact_arithmetic_up_to_the_boundary(name):
    net = sample(name).epsilon_net(0.5)
    depths = 10.0 ** -np.linspace(0.1, 15, 40)
    points = ((1 - depths) * np.exp(1j * np.arange(40))).reshape(5, 8)
    indices, distances = net.nearest(points, return_distance=True)
    exact = [net.nearest(z, return_distance=True) for z in points.flat]
    assert indices.shape == (5, 8)
    assert indices.ravel().tolist() == [index for index, _ in exact]
    assert distances.ravel() == pytest.approx([float(length) for _, length in exact], abs=2e-8)


@pytest.mark.parametrize("name", ["genus2_01", "thin_1e-12"])
def test_many_points_get_the_same_answers_on_any_number_of_threads(name):
    """Each net is new, so that the threads must wait for transitions. Some answers are exact."""
    points = scattered(30_000, 0.99)
    answers = []
    for limits.threads in (1, 3):
        net = sample(name).epsilon_net(0.3)
        answers.append(net.nearest(points, return_distance=True))
    assert np.array_equal(*answers)
    indices, _ = answers[1]
    assert indices[::1500].tolist() == [net.nearest(z) for z in points[::1500]]


@pytest.mark.parametrize(
    ("name", "epsilon"),
    [("pinched_1e-12", 0.5), ("pinched_1e-12", 99), ("wound_1e-10", 3), ("thin", 3)],
)
def test_the_nearest_point_is_found_after_any_number_of_turns_round_a_collar(name, epsilon):
    """These lie up to 10^11 turns away. ``S.distance`` has a search of its own, with no net."""
    surface = COVERS[name]() if name in COVERS else sample(name)
    net = surface.epsilon_net(epsilon)
    points = np.array([0.2 + 0.1j, -0.3 + 0.25j, 0.7j])
    lifts = net.points_array()
    is_inside = abs(lifts) < 1
    table = np.full((len(points), len(net)), np.inf)
    table[:, is_inside] = surface.distance(points[:, None], lifts[is_inside])
    indices, distances = net.nearest(points, return_distance=True)
    assert distances == pytest.approx(table.min(axis=1), abs=1e-6)
    assert distances == pytest.approx(table[range(len(points)), indices], abs=1e-6)
    assert [net.nearest(z) for z in points] == indices.tolist()


def test_an_exact_distance_past_the_limit_on_winding_is_refused():
    with pytest.raises(LimitError, match=r"exact distance to point .*limits\.winding"):
        sample("pinched_1e-12").epsilon_net(1).nearest(0.2 + 0.1j, return_distance=True)


def test_rounded_voronoi_corners_get_their_exact_nearest_points():
    net = sample("genus2_01").epsilon_net(0.5)
    corners = np.array([complex(triangle.circumcenter()) for triangle in net.triangles()])
    assert net.nearest(corners).tolist() == [net.nearest(z) for z in corners]


@pytest.mark.parametrize("name", ["genus2_01", "bolza"])
def test_doubles_on_either_side_of_a_bisector_get_their_exact_nearest_points(name):
    net, points = sample(name).epsilon_net(1), []
    for triangle in net.triangles()[:6]:
        p, q, _ = map(complex, triangle.vertices())
        w = (q - p) / (1 - p.conjugate() * q)
        halves = w / (1 + math.sqrt(1 - abs(w) ** 2)) * (1 + np.outer([1, -1], 0.1 ** np.r_[9:17]))
        points += list(((halves + p) / (1 + p.conjugate() * halves)).flat)
    assert net.nearest(np.array(points)).tolist() == [net.nearest(z) for z in points]


@pytest.mark.parametrize(("name", "epsilon"), [("bolza", 1), ("bolza", 9), ("thin_1e-12", 1)])
def test_degenerate_doubles_get_their_exact_nearest_points(name, epsilon):
    """Zeros, subnormals, the last doubles before the circle, and the net's own points."""
    net, last = sample(name).epsilon_net(epsilon), 1 - 2**-53
    points = np.array([0, -0.0j, 5e-324, 1e-200j, last, -last * 1j, *net.points_array()[:3]])
    indices, distances = net.nearest(points, return_distance=True)
    exact = [net.nearest(z, return_distance=True) for z in points]
    assert indices.tolist() == [index for index, _ in exact]
    assert distances == pytest.approx([float(length) for _, length in exact], abs=1e-8)
    assert net.nearest(np.array([], complex)).shape == (0,)


def test_an_array_of_single_precision_means_the_decimals_that_it_prints():
    net, points = sample("bolza").epsilon_net(1), np.array([0.999 + 0.04j, 0.1 - 0.3j])
    single, double = (net.nearest(z, return_distance=True) for z in (np.complex64(points), points))
    assert np.array_equal(single, double)


def test_a_tie_goes_to_the_first_point():
    """A Delaunay circumdisk is empty, so the corners are the nearest points to its centre."""
    net = sample("genus2_01").epsilon_net(2)
    for triangle in net.triangles()[:3]:
        index, length = net.nearest(triangle.circumcenter(), return_distance=True)
        assert (index, length) == (min(triangle.indices()), triangle.circumradius())


@pytest.mark.parametrize("name", ["thin_1e-40", "pinched_1e-12"])
def test_each_point_of_a_collar_is_its_own_nearest(name):
    net = sample(name).epsilon_net(1)
    assert [net.nearest(p) for p in net.points()[::7]] == list(range(0, len(net), 7))


@pytest.mark.parametrize(
    ("point", "error", "cause"),
    [
        (1, ValueError, "not in the open"),
        (np.array([0, 1j]), ValueError, "entry 1.*not in the open"),
        (np.array([0j, np.nan]), ValueError, "entry 1.*not in the open"),
        (np.zeros((3, 2)), TypeError, "must be complex"),
    ],
)
def test_bad_points_are_named(point, error, cause):
    with pytest.raises(error, match=cause):
        sample("bolza").epsilon_net(1).nearest(point)


@pytest.mark.parametrize(("name", "epsilon"), [("genus2_01", 1), ("bolza", 3), ("genus3", 2)])
def test_the_voronoi_cells_fill_the_surface(name, epsilon):
    """The area is 4 pi (g - 1), by the theorem of Gauss and Bonnet."""
    net, area = sample(name).epsilon_net(epsilon), 0
    for point, cell in zip(net.points(), net.voronoi_cells(), strict=True):
        corners = list(map(complex, cell))
        pieces = [precise_area(complex(point), corners[k - 1], z) for k, z in enumerate(corners)]
        assert min(pieces) > 0
        area += sum(pieces)
    assert float(area) == pytest.approx(4 * math.pi * (net.surface().genus() - 1))


@pytest.mark.parametrize("name", ["genus2_01", "thin_1e-12"])
def test_the_graph_has_each_edge_with_its_length(name):
    """By Euler's formula, a triangulation of genus 2 with n vertices has 3n + 6 edges."""
    net = sample(name).epsilon_net(QQ(1))
    rounded, exact = net.delaunay_graph(), net.delaunay_graph(exact=True)
    assert (rounded.order(), rounded.size()) == (len(net), 3 * len(net) + 6)
    assert sorted(rounded.edge_labels()) == pytest.approx(
        sorted(map(float, exact.edge_labels())), rel=1e-9, abs=0
    )
    matrix = net.delaunay_matrix().toarray()
    for k, m in np.ndindex(matrix.shape):
        linked = k != m and rounded.has_edge(k, m)
        assert matrix[k, m] == (min(rounded.edge_label(k, m)) if linked else 0)


def test_an_edge_is_as_long_as_its_ends_are_apart():
    net = sample("genus2_01").epsilon_net(0.3)
    copies, matrix = unrolled(net), net.delaunay_matrix().tocoo()
    apart = [
        distance(copies.points[k], copies.copies[copies.labels == m]).min()
        for k, m in zip(matrix.row, matrix.col, strict=True)
    ]
    assert matrix.data == pytest.approx(apart)
