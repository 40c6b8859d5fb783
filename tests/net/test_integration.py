"""
Integrals over a surface, against functions whose integrals are known.

A function k of the distance from a point, summed over all lifts of that point, has the integral of
k over the whole disk. For k = exp(-s (cosh d - 1)) that is 2 pi / s.
"""

import math
from functools import cache

import numpy as np
import pytest
from sage.rings.rational_field import QQ
from samples import COVERS, sample

from hypnet_sage import PrecisionError, limits
from hypnet_sage.net import integration

AREA = 4 * math.pi  # in genus 2


@cache
def net(epsilon):
    return sample("bolza").epsilon_net(epsilon)


@cache
def orbit():
    """Return the lifts of Bolza's centre within 7 of it. Farther ones add under exp(-40)."""
    generators = sample("bolza").generators()
    moves = [*generators, *(~g for g in generators)]
    points = np.zeros(1, complex)
    for _ in range(5):
        points = np.concatenate([points, *(g(points) for g in moves)])
        points = points[abs(points) < math.tanh(7 / 2)]
        _, firsts = np.unique(points.round(7) + 0, return_index=True)
        points = points[firsts]
    return points


def periodic_bump(z):
    z = z[:, None]
    cosh_less_one = 2 * abs(z - orbit()) ** 2 / ((1 - abs(z) ** 2) * (1 - abs(orbit()) ** 2))
    return np.exp(-4 * cosh_less_one).sum(axis=1)


def error(epsilon):
    return abs(net(epsilon).integrate(periodic_bump) - 2 * math.pi / 4)


def test_the_error_for_a_smooth_function_falls_as_the_eighth_power_of_epsilon():
    for epsilon in (0.5, 0.25, 0.125):
        assert error(epsilon) < 2e-3 * epsilon**8


@pytest.mark.parametrize("epsilon", [1, 3])
def test_a_coarse_net_is_as_good_as_one_for_a_half(epsilon):
    assert error(epsilon) < 2e-3 * 0.5**8


def test_the_flat_rule_is_exact_up_to_degree_7():
    """The mean of x^a y^b over the standard triangle is 2 a! b! / (a + b + 2)!."""
    x, y, _, weights = integration._triangle_rule().T
    for a in range(8):
        for b in range(8 - a):
            mean = 2 * math.factorial(a) * math.factorial(b) / math.factorial(a + b + 2)
            assert np.average(x**a * y**b, weights=weights) == pytest.approx(mean, rel=1e-13)


@pytest.mark.parametrize(
    "make",
    [
        lambda: sample("thin_1e-40"),
        lambda: sample("wound_1e-4"),
        COVERS["of two vertex cycles"],
        COVERS["(6, 6, 3)"],
    ],
)
def test_a_constant_gives_the_area_and_every_node_is_in_the_disk(make):
    S = make()
    area = S.epsilon_net(1).integrate(lambda z: abs(z) < 1)
    assert area == pytest.approx(float(S.area()), rel=1e-9)


def test_on_a_cover_the_integral_is_multiplied_by_the_degree():
    S = sample("bolza")
    center = S.polygon().vertices()[0]

    def f(z):
        return np.cos(np.minimum(S.distance(center, z), 1.5) * math.pi / 3) ** 10

    on_cover = S.random_cover(30, seed=1).epsilon_net(0.25).integrate(f)
    assert on_cover == pytest.approx(30 * net(0.1).integrate(f), rel=1e-6)


def test_the_nodes_lie_round_the_origin_however_far_the_lifts_of_the_net_are():
    S = sample("bolza")
    far = S.generators()[0] ** 30
    N = S.certify_net([far(point) for point in net(1).points()], 1)._candidate
    assert abs(N.points_array()).min() > 1 - 1e-15
    assert N.integrate(periodic_bump) == pytest.approx(2 * math.pi / 4, abs=1e-5)


def test_a_surface_of_which_doubles_reach_only_half_is_refused():
    with pytest.raises(PrecisionError, match=r"share of 0\.\d+ .* unit circle"):
        sample("pinched_1e-12").epsilon_net(0.5).integrate(lambda z: 1)


@pytest.mark.parametrize(
    ("f", "mean"),
    [
        (lambda z: 2, 2.0),
        (lambda z: QQ((1, 2)), 0.5),
        (lambda z: [QQ((1, 2))] * len(z), 0.5),
        (lambda z: np.ones(len(z), np.float32), 1.0),
        (lambda z: np.full(len(z), 1 + 2j), 1 + 2j),
        (lambda z: np.ones((len(z), 1)) * [1, 2j], np.array([1, 2j])),
        (lambda z: [z.real**0, 3 * z.real**0], np.array([1.0, 3.0])),
        (lambda z: [1, 3 * z.real**0], np.array([1.0, 3.0])),
        (lambda z: np.ones((len(z), 2, 3)), np.ones((2, 3))),
    ],
)
def test_the_integral_has_the_type_and_the_shape_of_a_value(f, mean):
    integral = net(0.5).integrate(f)
    assert (type(integral), np.shape(integral)) == (type(mean), np.shape(mean))
    assert integral == pytest.approx(AREA * mean, rel=1e-13)


@pytest.mark.parametrize(
    ("f", "kind", "cause"),
    [
        (np.ones(3), TypeError, "takes a function"),
        (lambda z: None, TypeError, "not None"),
        (lambda z: "1", TypeError, "not '1'"),
        (lambda z: [z, z[:1]], (TypeError, Warning), "array of numbers|ragged"),
        (lambda z: np.ma.log(z.real), ValueError, "masked values"),
        (lambda z: [1, np.ma.log(z.real)], ValueError, "masked values"),
        (lambda z: z[1:], ValueError, "an entry for each lift"),
        (lambda z: np.outer(z.real, z.real), ValueError, "and not both"),
        (lambda z: np.where(z.real > 0, np.nan, 0), ValueError, r"value nan at \(0\."),
    ],
)
def test_a_wrong_function_is_refused_for_its_cause(f, kind, cause):
    with pytest.raises(kind, match=cause):
        net(0.5).integrate(f)


def test_a_function_of_one_lift_is_told_about_vectorize():
    with pytest.raises(ValueError, match="truth value") as caught:
        net(0.5).integrate(lambda z: 1 if abs(z) < 0.5 else 0)
    assert "numpy.vectorize" in caught.value.__notes__[0]


def test_the_integral_depends_neither_on_the_threads_nor_on_the_batches(monkeypatch):
    monkeypatch.setattr(limits, "threads", 1)
    alone = net(0.1).integrate(np.abs)
    monkeypatch.setattr(limits, "threads", 3)
    assert net(0.1).integrate(np.abs) == alone
    monkeypatch.setattr(integration, "_FACES_AT_ONCE", 100)
    assert net(0.1).integrate(np.abs) == pytest.approx(alone, rel=1e-13)
    with pytest.raises(ValueError, match="in one call"):
        net(0.1).integrate(lambda z: np.ones((len(z), len(z) // 100)))
