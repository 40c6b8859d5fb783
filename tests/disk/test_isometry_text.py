"""A long isometry prints in one line, in decimals that are true."""

import re

import pytest
from sage.rings.real_mpfr import RealField
from samples import sample

from hypnet_sage.arithmetic.fields.real_fields import algebraic
from hypnet_sage.disk.isometry import entries
from hypnet_sage.disk.isometry_text import entries_text

REALS = RealField(20_000)


@pytest.mark.parametrize("name", ["bolza", "klein", "thin_1e-40", "wound_1e-4"])
def test_the_decimals_of_a_long_isometry_are_those_of_determinant_one(name):
    """The right values are computed by MPFR, with far more digits than can cancel."""
    g, h, *_ = sample(name).generators()
    numbers = entries((g * g * h) ** 7)
    text = entries_text(numbers)
    assert len(text) < 90

    a, b, c, d = (REALS(algebraic(x)) for x in numbers)
    root = (a * a + b * b - c * c - d * d).sqrt()
    right = [x / root for x in (a, b, c, d) if x]
    printed = re.findall(r"(-?[\d.]+(?:e[+-]\d+)?)\?", text.replace("- ", "-"))
    for decimal, x in zip(printed, right, strict=True):
        assert abs(REALS(decimal) / x - 1) < 5.1e-6
