r"""
An isometry's `\alpha` and `\beta` as text: exact if they fit in a line, and else in decimals.

Exact entries are determined only up to a real factor. Decimals are those of the matrix of
determinant 1, since with a large translation `|\alpha|` and `|\beta|` agree in all the digits
shown, and only their size then tells how far the isometry moves the origin.
"""

from collections.abc import Sequence

from hypnet_sage.arithmetic.fields.enclosure import Ball, accurate, enclose
from hypnet_sage.arithmetic.fields.real_fields import Real
from hypnet_sage.arithmetic.fields.signs import sign
from hypnet_sage.arithmetic.typesetting import decimal_tex, tex
from hypnet_sage.disk.klein import determinant

_LINE = 79  # the characters in which alpha and beta are printed exactly
_DIGITS = 6  # the significant digits of a decimal
_ACCURATE_BITS = 64  # so many that a decimal is wrong by less than a unit of its last place


def entries_text(entries: Sequence[Real]) -> str:
    """
    Return ``alpha = ..., beta = ...``, given the real and imaginary parts of both.

    EXAMPLES::

        sage: from hypnet_sage.disk.isometry_text import entries_text
        sage: entries_text([5, 0, 0, -3])
        'alpha = 5, beta = 0 + (-3)*I'
        sage: entries_text([10^80 + 1, 0, 1, -10^80])
        'alpha = 7.07107e+39?, beta = 7.07107e-41? - 7.07107e+39?*I'
    """
    exact = _exact_text(entries)
    if len(exact) <= _LINE:
        return exact
    a, b, c, d = _decimals(entries)
    return f"alpha = {_sum(a, b, '*I')}, beta = {_sum(c, d, '*I')}"


def entries_tex(entries: Sequence[Real]) -> str:
    r"""
    Return the same as ``entries_text``, in LaTeX.

    EXAMPLES::

        sage: from hypnet_sage.disk.isometry_text import entries_tex
        sage: print(entries_tex([5*10^80 + 1, 0, 0, -3*10^80]))
        \alpha = 1.25000\ldots, \quad \beta = -0.750000\ldots\, i
    """
    if len(_exact_text(entries)) <= _LINE:
        a, b, c, d = entries
        alpha, beta = (
            rf"{tex(x)} + \left({tex(y)}\right) i" if y else tex(x) for x, y in ((a, b), (c, d))
        )
    else:
        a, b, c, d = (text if text == "0" else decimal_tex(text) for text in _decimals(entries))
        alpha = _sum(a, b, r"\, i")
        beta = _sum(c, d, r"\, i")
    return rf"\alpha = {alpha}, \quad \beta = {beta}"


def _exact_text(entries: Sequence[Real]) -> str:
    a, b, c, d = entries
    # Sage's str takes an integer of any length, and Python's format refuses a long one.
    alpha, beta = (f"{x!s} + ({y!s})*I" if y else str(x) for x, y in ((a, b), (c, d)))
    return f"alpha = {alpha}, beta = {beta}"


def _decimals(entries: Sequence[Real]) -> list[str]:
    """Return the entries for the determinant 1. Each is ``0``, or ends in a question mark."""

    def scale_in_balls(bits: int) -> Ball:
        return determinant([enclose(x, bits) for x in entries]).rsqrt()

    scale = accurate(scale_in_balls, _ACCURATE_BITS)

    def decimal(x: Real) -> str:
        if not sign(x):
            return "0"
        scaled = scale * accurate(lambda bits: enclose(x, bits), _ACCURATE_BITS)
        return f"{scaled.mid():.{_DIGITS}g}?"

    return list(map(decimal, entries))


def _sum(real: str, imaginary: str, unit: str) -> str:
    """Return the text of a complex number from those of its parts, without a part that is 0."""
    if imaginary == "0":
        return real
    if real == "0":
        return imaginary + unit
    return f"{real} + {imaginary}{unit}".replace("+ -", "- ")
