"""Eigenfunctions satisfy their equation, are functions on the surface, and are drawn and stored."""

import cmath
import math
import pickle
from functools import cache

import numpy as np
import pytest
from sage.rings.qqbar import AA
from samples import COVERS, DATA, sample

from hypnet_sage.io.plot.models import translated


@cache
def functions(name):
    return (COVERS[name]() if name in COVERS else sample(name)).laplace_eigenfunctions(3)


@pytest.mark.parametrize("name", ["bolza", "genus2_01", "of Bolza"])
def test_the_mean_on_a_circle_is_that_of_an_eigenfunction(name):
    # It is the value at the centre times a Legendre function, which Laplace's integral gives.
    f, radius, turns = functions(name)[2], 0.8, np.arange(48) * 2 * math.pi / 48
    exponent = -0.5 + cmath.sqrt(0.25 - f.eigenvalue())
    factor = ((math.cosh(radius) + math.sinh(radius) * np.cos(turns)) ** exponent).mean().real
    for center in (0.1 + 0.2j, -0.6 + 0.5j):
        circle = translated(math.tanh(radius / 2) * np.exp(1j * turns), center)
        assert f(circle).mean() == pytest.approx(factor * f(center), abs=1e-5)
        assert abs(f(center)) > 1e-3


def test_every_lift_has_the_same_value():
    """A function on a cover is invariant under its group, and in general not under the base's."""
    S = COVERS["of Bolza"]()
    f = functions("of Bolza")[0]
    for z in (S.polygon().vertices()[0], (AA(2).sqrt() / 3, 0)):
        assert [f((g**5)(z)) for g in S.generators()] == pytest.approx([f(z)] * len(S.generators()))
    assert max(abs(f(0.1) - f(g(0.1))) for g in sample("bolza").generators()) > 1e-3
    with pytest.raises(ValueError, match="unit disk"):
        f(2)


def test_they_are_orthonormal_and_their_gradients_obey_greens_formula():
    """The integrals are estimated independently, by the mean over random points."""
    points = sample("bolza").random_points_array(40_000, seed=0)
    weight = 4 * math.pi / len(points)
    values = np.array([f(points) for f in functions("bolza")])
    assert weight * values @ values.T == pytest.approx(np.eye(3), abs=0.02)
    gradients = np.array([f.gradient(points) for f in functions("bolza")])
    energies = weight * (gradients @ gradients.conj().T).real
    assert energies == pytest.approx(3.8388872588 * np.eye(3), abs=0.08)


@pytest.mark.parametrize("name", ["bolza", "thin_1e-4", "of Bolza"])
def test_the_gradient_is_the_derivative_and_an_array_gives_what_its_entries_give(name):
    """The derivative is estimated by central differences. The last entry is located exactly."""
    f = functions(name)[0]
    points = np.array([[0.11 + 0.23j, -0.61 + 0.47j], [0.3 - 0.9j, -0.02 - 0.05j]])
    step = 1e-6
    along_x = f(points + step) - f(points - step)
    along_y = f(points + 1j * step) - f(points - 1j * step)
    derivative = (along_x + 1j * along_y) / (2 * step) * (1 - abs(points) ** 2) / 2
    assert f.gradient(points) == pytest.approx(derivative, abs=1e-6)
    assert abs(derivative).min() > 1e-4

    points = np.append(points, 0.6 + 0.7999999999j)
    assert f(points) == pytest.approx([f(z) for z in points], abs=1e-11)
    assert f.gradient(points) == pytest.approx([f.gradient(z) for z in points], abs=1e-11)


@pytest.mark.parametrize("model", ["disk", "klein", "half_plane"])
def test_a_picture_shows_the_values(model):
    """The right values come from calling the function, at points mapped back to the disk here."""
    f = functions("genus2_01")[0]
    picture = pickle.loads(pickle.dumps(f.plot(model=model)))
    (shapes,) = (layer.shapes for layer in picture[0].layers if layer.kind == "shading")
    w, shown = shapes[::701, 0], shapes[::701, 3].real
    z = {
        "disk": w,
        "klein": w / (1 + np.sqrt(abs(1 - abs(w) ** 2))),
        "half_plane": (w - 1j) / (1 - 1j * w),
    }
    values = f(z[model])
    assert values == pytest.approx(shown * (values @ shown) / (shown @ shown), abs=1e-7)
    assert values @ shown > 0
    assert picture.matplotlib().axes[0].collections


def test_tiles_and_thin_surfaces_are_drawn(tmp_path):
    f = functions("thin_1e-4")[0]
    plain, tiled = (
        next(layer.shapes for layer in f.plot(tiles=tiles)[0].layers if layer.kind == "shading")
        for tiles in (False, True)
    )
    assert np.isfinite(tiled).all()
    assert len(tiled) > len(plain)


def test_a_stored_eigenfunction_opens_whole():
    """The right values were stored beside the function, by the version that wrote it."""
    f, value, at_a_third = pickle.loads((DATA / "pickles" / "eigenfunction_1.pickle").read_bytes())
    assert (f.eigenvalue(), f(1 / 3)) == (value, pytest.approx(at_a_third, abs=1e-12))
    assert pickle.loads(pickle.dumps(f)) == f != functions("bolza")[0]
