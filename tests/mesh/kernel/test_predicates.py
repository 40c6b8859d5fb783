"""
Each filtered predicate against its exact form, on input that is within a few ulps of a tie.

The right signs come from determinants and products on the hyperboloid, in Python's fractions, and
the true centres from mpmath at 250 digits. Neither uses the package's formulas.
"""

import cmath
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from brute_force import determinant, precise, precise_circle, precise_distance
from hypnet_sage.mesh.kernel.predicates import signs
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sage.rings.rational_field import QQ
from samples import sample

from hypnet_sage import Length
from hypnet_sage.arithmetic.lengths.length import from_squared_cosh
from hypnet_sage.disk.point import Point
from hypnet_sage.mesh.kernel.centers import center_in_doubles, rounded_center
from hypnet_sage.mesh.kernel.charts import DISK, Site
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.record import DART, VERTEX, MeshRecord

CHARTS = tuple(Point(QQ(x) / 7, QQ(y) / 11) for x, y in [(1, 2), (-3, 5), (6, -1)])
ONE = Length(1)

centers = st.builds(cmath.rect, st.floats(0, 0.99), st.floats(0, 7))
radii = st.floats(-12, -0.1).map(lambda exponent: 10**exponent)
positions = st.lists(st.integers(1, 10**6), min_size=4, max_size=4, unique=True)
charts_and_elements = st.lists(
    st.tuples(st.integers(0, 2), st.integers(-4, 4)), min_size=3, max_size=3
)
storages = st.just([(0, 0)] * 3) | charts_and_elements
perturbations = st.builds(
    lambda sign, bits: sign * QQ(2) ** -bits, st.integers(-1, 1), st.integers(40, 70)
)


def quadrilateral(points, storage):
    """
    Return a mesh of two faces that share dart 0, and its four vertices exactly, in chart 0.

    The vertices are roundings of ``points``. ``storage`` has a pair (chart, element) for each but
    the first, which says in which chart, and as which lift, that vertex is stored.
    """
    quotient, storage = sample("genus2_01")._quotient, [(0, 0), *storage]
    charts = Mesh(quotient, MeshRecord(CHARTS, (), np.empty(0, VERTEX), np.empty(0, DART))).charts
    vertices, exact = [], []
    for z, (chart, element) in zip(points, storage, strict=True):
        w = complex(charts.exact(Site(chart, -element, 0, z.real, z.imag)))
        vertices.append((w.real, w.imag, chart, 0))
        exact.append(charts.exact(Site(0, element, chart, w.real, w.imag)))
    _, b, c, d = (element for _, element in storage)
    darts = [(0, 3, b), (1, 1, 0), (2, 2, -c), (1, 0, -b), (0, 4, d), (3, 5, 0)]
    record = MeshRecord(CHARTS, (), np.array(vertices, VERTEX), np.array(darts, DART))
    return Mesh(quotient, record), exact


def moved(center, points):
    return [(z + center) / (1 + center.conjugate() * z) for z in points]


def on_circle(center, radius, places):
    return moved(center, [cmath.rect(radius, 2 * math.pi * t / 1000003) for t in sorted(places)])


def hyperboloid(point):
    x, y = (Fraction(int(t.numerator()), int(t.denominator())) for t in point)
    return [t / (1 - x * x - y * y) for t in (1 + x * x + y * y, 2 * x, 2 * y)]


def cosh_distance(p, q):
    assume(p != q)
    (s, a, b), (t, c, d) = hyperboloid(p), hyperboloid(q)
    cosh = s * t - a * c - b * d
    return QQ((cosh.numerator, cosh.denominator))


def sinh_squared_radius(p, q, r):
    a, b, c = ((cosh_distance(*side) - 1) / 2 for side in ((p, q), (q, r), (r, p)))
    heron = 2 * (a * b + b * c + c * a) - (a * a + b * b + c * c)
    assume(heron > 0)
    return 4 * a * b * c / heron


def sign(x):
    return (x > 0) - (x < 0)


@settings(max_examples=500)
@given(centers, radii, positions, storages)
def test_in_circle_on_nearly_cocircular_points(center, radius, places, storage):
    mesh, points = quadrilateral(on_circle(center, radius, places), storage)
    expected = sign(determinant([[*hyperboloid(p), 1] for p in points]))
    assert signs(mesh, 0, ONE)["in_circle"] == expected


@settings(max_examples=500)
@given(centers, radii, st.floats(0, 7), positions, storages)
def test_orientation_on_nearly_collinear_points(center, radius, angle, places, storage):
    line = [cmath.rect(radius * (t / 500_001 - 1), angle) for t in places]
    mesh, points = quadrilateral(moved(center, line), storage)
    expected = sign(determinant([hyperboloid(p) for p in points[:3]]))
    assert signs(mesh, 0, ONE)["orientation"] == expected


@given(centers, radii, positions, storages, perturbations)
def test_length_beside_a_nearly_equal_epsilon(center, radius, places, storage, perturbation):
    mesh, points = quadrilateral(on_circle(center, radius, places), storage)
    epsilon = Length.from_cosh(1 + (cosh_distance(*points[:2]) - 1) * (1 + perturbation))
    assert signs(mesh, 0, epsilon)["length"] == -sign(perturbation)


@given(centers, radii, positions, storages, perturbations)
def test_circumradius_beside_a_nearly_equal_epsilon(center, radius, places, storage, perturbation):
    mesh, points = quadrilateral(on_circle(center, radius, places), storage)
    epsilon = from_squared_cosh(1 + sinh_squared_radius(*points[:3]) * (1 + perturbation))
    assert signs(mesh, 0, epsilon)["radius"] == -sign(perturbation)


@settings(max_examples=500)
@given(centers, radii, positions, storages, st.integers(1, 60) | st.integers(60, 300))
@mpmath.workdps(250)
def test_a_rounded_center_is_within_radius_minus_epsilon_of_the_true_one(
    center, radius, places, storage, bits
):
    mesh, points = quadrilateral(on_circle(center, radius, places), storage)
    sinh_squared = sinh_squared_radius(*points[:3]) * (1 - QQ(2) ** -bits)
    chart, x, y = rounded_center(mesh, 0, from_squared_cosh(1 + sinh_squared))
    corners = [
        mesh.charts.exact(site._replace(frame=DISK)) for site in mesh.sites(0, mesh.corners(0)[1:])
    ]
    true_center, true_radius = precise_circle(*map(precise, corners))
    error = precise_distance(true_center, precise(mesh.charts.exact(Site(DISK, 0, chart, x, y))))
    assert error <= true_radius - mpmath.asinh(mpmath.sqrt(precise((sinh_squared, QQ(0))).real))


def center_error(mesh, points):
    """Return the true error of the centre that doubles compute, and their bound on it."""
    x, y, tanh, bound = center_in_doubles(mesh, 0)
    if bound == math.inf:
        return 0, bound
    center, radius = precise_circle(*map(precise, points[:3]))
    return max(precise_distance(center, mpmath.mpc(x, y)), abs(tanh - mpmath.tanh(radius))), bound


near_one = st.floats(-15, -1).map(lambda exponent: 1 - 10**exponent)


@settings(max_examples=1000)
@given(
    centers | st.builds(cmath.rect, near_one, st.floats(0, 7)),
    radii | near_one,
    positions | st.lists(st.integers(1, 30), min_size=4, max_size=4, unique=True),
    storages,
)
@mpmath.workdps(250)
def test_the_doubles_bound_the_error_of_a_center(center, radius, places, storage):
    """Also for slivers, for circles that are nearly horocycles, and far from a chart's centre."""
    given_points = on_circle(center, radius, places)
    assume(max(map(abs, given_points)) < 1 - 1e-13)
    mesh, points = quadrilateral(given_points, storage)
    error, bound = center_error(mesh, points)
    assert error <= bound


@pytest.mark.parametrize(
    ("corners", "has_center"),
    [
        ([0.5 + 0j, 0.5j, -0.5 + 0j], True),
        ([0j, 0.25 + 0j, 0.5 + 0j], False),  # on a line
        ([0j, 0.5 - 0.5j, 0.5 + 0.5j], False),  # on a horocycle
        ([0j, 0.25 - 0.75j, 0.25 + 0.75j], False),  # on a hypercycle
        ([0.5 + 0j, 0.5j, 0.5j], False),
        ([0j, 1e-200 + 0j, 1e-200j], False),  # whose squares underflow
    ],
)
def test_the_doubles_claim_no_center_for_a_degenerate_triangle(corners, has_center):
    mesh, _ = quadrilateral([*corners, -0.5j], [(0, 0)] * 3)
    assert (center_in_doubles(mesh, 0)[3] < 1e-12) == has_center
    assert has_center or center_in_doubles(mesh, 0)[3] == math.inf


def test_each_stage_of_a_predicate_decides_what_the_one_before_cannot():
    """The circle is |z| = 1/2, and the last point is well inside it, just outside it, or on it."""

    def sign_and_decisions(last):
        mesh, _ = quadrilateral([0.5 + 0j, 0.5j, -0.5 + 0j, last], [(0, 0)] * 3)
        answer = signs(mesh, 0, Length(5))["in_circle"]
        return answer, mesh.predicates.ball_decisions, mesh.predicates.exact_decisions

    assert sign_and_decisions(-0.4j) == (1, 0, 0)
    assert sign_and_decisions(1e-20 - 0.5j) == (-1, 1, 0)
    assert sign_and_decisions(-0.5j) == (0, 0, 1)
