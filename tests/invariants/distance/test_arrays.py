"""
Distances, injectivity radii and random points, for arrays.

The right distances and radii are the exact ones, which share neither the walk nor the search with
these. The errors that are allowed are those of locating the points, from ``doc/queries.md``.
"""

import math
from functools import cache

import numpy as np
import pytest
from sage.rings.rational_field import QQ
from samples import COVERS, image, sample
from scipy.stats import kstest

from hypnet_sage import LimitError, PrecisionError, limits, surfaces
from hypnet_sage.disk.isometry import translation

THETA = [(0, 1)] * 3
DUMBBELL = [(0, 0), (0, 1), (1, 1)]

SURFACES = {
    "genus 101": lambda: sample("bolza").random_cover(100, seed=0),
    # The kernel calls a loop short from the length 0.2218 down.
    "barely thin": lambda: surfaces.fenchel_nielsen(THETA, [0.2, 0.23, 0.21], [0.05, 0.1, 0]),
    "thin waist": lambda: surfaces.fenchel_nielsen(DUMBBELL, [1, 1e-5, 1], [0.1, 0, 0.2]),
    "(2, 3, 7)": COVERS["(2, 3, 7)"],
}


@cache
def surface(name):
    return SURFACES[name]() if name in SURFACES else sample(name)


def deepest_point(S):
    """Return a point near the shortest geodesic, on a surface that has one thin collar."""
    return min(S.epsilon_net(1).points(), key=S.injectivity_radius)


def location_error(points):
    return 1e-13 / (1 - abs(points) ** 2)


@pytest.mark.parametrize("name", ["bolza", "twisted_random", "thin_1e-12", *SURFACES])
def test_arrays_give_the_exact_distances_and_radii(name):
    """The points of a net reach into the collars, where few random points would."""
    S = surface(name)
    points = S.epsilon_net(1).points_array()
    points = points[1 - abs(points) ** 2 > 1e-8]
    p, q = np.random.default_rng(0).choice(points, (2, 8))
    exact = [float(S.distance(*pair)) for pair in zip(p, q, strict=True)]
    assert (abs(S.distance(p, q) - exact) <= location_error(p) + location_error(q)).all()
    exact = [float(S.injectivity_radius(point)) for point in p]
    assert (abs(S.injectivity_radius(p) / exact - 1) <= location_error(p)).all()


def test_a_far_lift_is_walked_home_and_one_on_the_rim_is_located_exactly():
    S = surface("bolza")
    points = (1 - 10.0 ** -np.arange(1, 16)) * np.exp(1j)
    exact = [float(S.distance(0.1, point)) for point in points]
    allowed = np.where(1 - abs(points) ** 2 < 1e-9, 1e-13, location_error(points))
    assert (abs(S.distance(0.1, points) - exact) <= allowed).all()


def test_an_exact_point_may_lie_where_no_double_reaches():
    S = surfaces.fenchel_nielsen(THETA, [1e-20, 2, 2], [0, 0, 0])
    deepest = deepest_point(S)
    assert abs(complex(deepest)) == pytest.approx(1, abs=1e-15)
    exact = float(S.distance(deepest, 0))
    assert S.distance(deepest, np.array([0j])) == pytest.approx([exact], abs=1e-12)


@pytest.mark.parametrize("core", [1e-2, 1e-6, 1e-9])
def test_distances_in_a_collar_are_those_of_a_cylinder(core):
    """
    The collar is the quotient of a strip by a translation, and has Fermi's coordinates.

    Random points of the strip are up to 10^8 turns apart, where no exact distance can be written.
    """
    S = surfaces.fenchel_nielsen(THETA, [core, 2, 2], [0, 0, 0])
    S = image(S, ~translation(deepest_point(S)))
    (geodesic,) = S.closed_geodesics(S.systole())
    alpha, beta = (complex(entry) for entry in geodesic.isometry().matrix()[0].n(200))
    ends = np.roots([beta.conjugate() / abs(beta), -2j * alpha.imag / abs(beta), -beta / abs(beta)])
    middle = ends.sum() / (2 + abs(ends[0] - ends[1]))
    direction = (ends[0] - middle) / (1 - middle.conjugate() * ends[0])

    along, across = np.random.default_rng(0).uniform(-0.3, 0.3, (2, 2, 2000))
    across[1] = across[0] + across[1] * np.logspace(-12, 0, 2000)
    w = np.tanh(along / 2)
    z = 1j * np.tanh(across / 2)
    z = direction * (z + w) / (1 + w * z)
    p, q = (z + middle) / (1 + middle.conjugate() * z)

    length = float(geodesic.length())
    shift = (along[0] - along[1] + length / 2) % length - length / 2
    widths = np.cosh(across[0]) * np.cosh(across[1])
    squares = np.sinh((across[0] - across[1]) / 2) ** 2 + widths * np.sinh(shift / 2) ** 2
    distances = 2 * np.arcsinh(np.sqrt(squares))
    allowed = location_error(p) + location_error(q)
    assert (abs(S.distance(p, q) - distances) <= allowed).all()
    radii = np.arcsinh(math.sinh(length / 2) * np.cosh(across[0]))
    assert (abs(S.injectivity_radius(p) / radii - 1) <= location_error(p)).all()


def test_arrays_are_measured_where_exact_matrices_pass_the_limit_on_winding():
    """The real axis crosses a collar of width about 50, and its core at the origin."""
    S = sample("wound_1e-10")
    with pytest.raises(LimitError, match=r"limits\.winding"):
        S.distance(0, 0.5)
    points = np.array([0, 0.5, 1 - 1e-10], complex)
    radii = S.injectivity_radius(points)
    depths = np.arccosh(np.sinh(radii) / math.sinh(float(S.systole()) / 2))
    assert S.distance(0, points) == pytest.approx(depths, abs=1e-6)
    assert depths[-1] > 20


def test_a_distance_whose_cosh_would_overflow_is_refused():
    """The two handles are 2 log(4/l), or 509, apart."""
    S = surfaces.fenchel_nielsen(DUMBBELL, [1, 1e-110, 1], [0, 0, 0])
    far = max(S.polygon().vertices(), key=lambda z: z.x**2 + z.y**2)
    with pytest.raises(PrecisionError, match="over 450"):
        S.distance(far, np.array([0j]))


def test_a_table_of_distances_is_a_metric_whose_largest_entry_is_near_the_diameter():
    """Bolza's diameter is arccosh(3 + 2 sqrt(2)), and each point is within 1/5 of the net."""
    points = surface("bolza").epsilon_net(QQ((1, 5))).points_array()
    table = surface("bolza").distance(points[:, None], points)
    assert table.shape == (len(points), len(points))
    assert abs(table - table.T).max() < 1e-12
    assert table.diagonal().max() < 1e-12
    assert (table[:, :, None] + table[None, :, :] >= table[:, None, :] - 1e-12).all()
    assert -2 / 5 <= table.max() - math.acosh(3 + 2 * math.sqrt(2)) <= 1e-12
    assert np.sort(table)[:, 1].min() >= 1 / 5 - 1e-12


def test_arrays_keep_their_shape_and_two_real_numbers_are_still_one_point():
    S = surface("bolza")
    for shape in [(), (0,), (2,), (3, 0, 2), (2, 1, 2)]:
        points = np.full(shape, 0.5j)
        assert S.distance(points, 0).shape == S.injectivity_radius(points).shape == shape
    assert S.distance(np.array([0.0, 0.5]), 0) == S.distance(0.5j, 0)
    singles = np.array([0.1, 0.3j], np.complex64)[::-1]
    assert list(S.distance(singles, 0)) == list(S.distance(np.array([0.3j, 0.1]), 0))


@pytest.mark.parametrize(
    ("q", "error", "cause"),
    [
        (np.array([[0, 0], [2j, 0]]), ValueError, r"q: entry \(1, 0\) .* not in the open"),
        (np.array([0, 0.6 + 0.8j]), ValueError, "q: entry 1 .* not in the open"),
        (np.array([0j, np.nan]), ValueError, "q: entry 1 .* not in the open"),
        (np.array([1e200j, 0]), ValueError, "q: entry 0 .* not in the open"),
        (np.zeros((2, 2)), TypeError, "q: .* must be complex"),
        (np.zeros(3, complex), ValueError, r"\(2,\) and \(3,\) do not broadcast"),
        (1, ValueError, "q: .* not in the open"),
    ],
)
def test_a_bad_entry_is_refused_by_its_index(q, error, cause):
    with pytest.raises(error, match=cause):
        surface("bolza").distance(np.zeros(2, complex), q)


def test_no_result_depends_on_the_number_of_threads():
    S = surface("barely thin")

    def results(threads):
        limits.threads = threads
        points = S.random_points_array(70_000, seed=1)
        moved = S.generators()[0](points)
        answers = points, moved, S.distance(points, moved[::-1]), S.injectivity_radius(points)
        return [answer.tobytes() for answer in answers]

    assert results(1) == results(5)
    limits.threads = 0
    with pytest.raises(ValueError, match=r"limits\.threads"):
        S.random_points_array(1)


def test_ctrl_c_stops_the_threads_and_later_results_are_right(interrupt):
    """Each of 15,000 faces would need a search through all the others, for minutes in all."""
    S = sample("bolza").random_cover(700, seed=0)
    points = S.random_points_array(50_000, seed=0)
    interrupt(lambda: S.distance(points, points[::-1]))
    assert S.distance(0, points[:9]) == pytest.approx(2 * np.arctanh(abs(points[:9])))


# Random points


@pytest.mark.parametrize("name", ["bolza", "genus2_01"])
def test_random_points_are_uniform(name):
    """In an embedded disk, the area within each point's distance is uniform, as is its angle."""
    S = surface(name)
    points = S.random_points_array(100_000, seed=0)
    area = 4 * math.pi * abs(points) ** 2 / (1 - abs(points) ** 2)
    embedded = 4 * math.pi * math.sinh(float(S.injectivity_radius(0)) / 2) ** 2
    inside = area < embedded
    assert inside.mean() == pytest.approx(embedded / float(S.area()), abs=0.005)
    assert kstest(area[inside] / embedded, "uniform").pvalue > 0.001
    assert kstest(np.angle(points[inside]) / (2 * math.pi) % 1, "uniform").pvalue > 0.001


def test_a_collar_gets_its_share_of_random_points():
    """A collar of width w round a geodesic of length l has the area 2 l sinh(w/2)."""
    S = surface("thin_1e-12")
    radii = S.injectivity_radius(S.random_points_array(100_000, seed=0))
    for epsilon in (QQ((1, 2)), QQ((1, 20))):
        collars = S.thin_parts(epsilon)
        area = sum(
            2 * float(collar.geodesic().length()) * math.sinh(float(collar.width()) / 2)
            for collar in collars
        )
        share = area / float(S.area())
        deviation = math.sqrt(share / len(radii))
        assert (radii < float(epsilon) / 2).mean() == pytest.approx(share, abs=4 * deviation)


def test_a_seed_fixes_the_points_and_more_points_begin_with_the_same():
    S = surface("bolza")
    points = S.random_points_array(30_000, seed=3)
    assert points[:10] == pytest.approx(S.random_points_array(10, seed=3), abs=1e-12)
    assert not set(points[:10]) & set(S.random_points_array(10, seed=4))
    assert S.random_points_array(0).shape == (0,)


def test_random_points_that_doubles_cannot_hold_are_refused():
    """The two handles are 2 log(4/l), or 76, apart, so one is at least 38 from the origin."""
    S = surfaces.fenchel_nielsen(DUMBBELL, [1, 1e-16, 1], [0, 0, 0])
    with pytest.raises(PrecisionError, match=r"random_points\(\) gives exact"):
        S.random_points_array(20, seed=0)
