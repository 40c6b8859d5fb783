"""An isometry moves an array as it moves each entry exactly, to the error of ``doc/queries.md``."""

import numpy as np
import pytest
from samples import sample

POINTS = np.array([[0, 0.1 + 0.2j, -0.7j], [0.999, -0.6 + 0.79999j, 1e-12 - 1]])


def isometries():
    g, h, *_ = sample("bolza").generators()
    reflection = sample("bolza").automorphisms(oriented=False)[-1]
    return {
        "a generator": g,
        "a long word": (g * ~h) ** 30,
        # It takes the last point, which is near the end that it repels, back to the middle.
        "a high power": g**9,
        "one with huge entries": g**2000,
        "a reversing one": reflection,
        "one with long entries": sample("thin_1e-40").generators()[0],
    }


def test_the_images_are_the_exact_ones():
    allowed = np.where(abs(POINTS) < 1 - 1e-9, 1e-14 / (1 - abs(POINTS)), 1e-15)
    for name, g in isometries().items():
        exact = [[complex(g(point)) for point in row] for row in POINTS]
        assert (abs(g(POINTS) - exact) <= allowed).all(), name


def test_a_bad_entry_is_refused_by_its_index():
    for g in isometries().values():
        with pytest.raises(ValueError, match=r"entry 2 .* not in the open unit disk"):
            g(np.array([0, 0, 1j]))
