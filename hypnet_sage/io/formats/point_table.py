"""
A table of points of the disk in CSV: the header ``x,y``, and then a row of decimals for each point.

It is for other programs to read. It holds no surface and no proof, so no net is read from it.
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.fields.enclosure import accurate, enclose
from hypnet_sage.base.errors import FormatError
from hypnet_sage.disk.point import Point
from hypnet_sage.io.formats.files import FilePath, ending

_HEADER = re.compile(r"""\s*["']?x["']?\s*[,;\t]\s*["']?y\b""", re.IGNORECASE)
_ROWS_AT_ONCE = 65536

_NEAR_THE_CIRCLE = 1e-6
"""If `1 - |z|^2` is less than this, rounding to doubles may move `z` by a distance above 1e-9."""


def names_a_table(path: FilePath) -> bool:
    """Return whether the name of a file ends in ``.csv`` or ``.csv.gz``."""
    return ending(path) == ".csv"


def _long_row(point: Point) -> str:
    """Return the row of a point, with 17 more decimals than `1 - |z|^2` has leading zeros."""
    gap = accurate(lambda bits: 1 - sum(enclose(t, bits) ** 2 for t in point), 8)
    places = 17 - int(gap.mid().log10())
    x, y = point.n(digits=places + 5)
    return f"{x:.{places}f},{y:.{places}f}\n"


def format_points(rounded: NDArray[np.complex128], exact: Sequence[Point]) -> Iterator[str]:
    """
    Yield the text of a table, given the points both as doubles and exactly.

    An exact point is asked for only if it is too near the unit circle for doubles.
    """
    yield "x,y\n"
    for start in range(0, len(rounded), _ROWS_AT_ONCE):
        z = rounded[start : start + _ROWS_AT_ONCE]
        rows = list(map("{!r},{!r}\n".format, z.real.tolist(), z.imag.tolist()))
        for k in np.flatnonzero(~(1 - abs(z) ** 2 >= _NEAR_THE_CIRCLE)).tolist():
            rows[k] = _long_row(exact[start + k])
        yield "".join(rows)


def refuse_table(text: str, source: str) -> None:
    """Raise a ``FormatError`` if a text that should be a net file is a table of points."""
    if _HEADER.match(text):
        raise FormatError(
            f"{source}: this is a table of rounded points, with no surface and no proof; to read "
            "a net back, write it to a file named .json"
        )
