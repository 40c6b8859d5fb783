"""A user's NumPy array of points of the disk, checked and rounded to doubles."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from sage.rings.rational_field import QQ

from hypnet_sage.arithmetic.amounts import check_memory, memory_text, roughly
from hypnet_sage.base.errors import blaming
from hypnet_sage.disk.point import Point, disk_points

Complexes: TypeAlias = NDArray[np.complex128]
Result = TypeVar("Result")

NEAR_THE_CIRCLE = 1e-9
"""If `1 - |z|^2` is less than this, doubles are not trusted with the entry `z`."""

_BYTES_PER_ENTRY = 120  # what a query needs at most, for its copies of an entry and for its result


def is_array(value: object) -> bool:
    """Return whether a value is an array of points. Two real numbers are one point `(x, y)`."""
    if not isinstance(value, np.ndarray):
        return False
    return value.shape != (2,) or value.dtype.kind == "c"


class PointArray:
    """
    An array of complex numbers, each of which means the decimal that it prints as.

    ``rounded`` has the entries as doubles, in one row. An entry is named by its position there.

    EXAMPLES::

        sage: import numpy as np
        sage: from hypnet_sage.disk.arrays import PointArray
        sage: points = PointArray(np.array([[0, 0.1], [0.5, 0.999999999999]], complex))
        sage: list(points.exactly(points.near_the_circle, lambda point: point.x))
        [(3, 999999999999/1000000000000)]
        sage: PointArray(np.array([[0, 0.1], [2, 0.5]], complex))
        Traceback (most recent call last):
        ...
        ValueError: entry (1, 0) of the array, (2+0j), is not in the open unit disk
    """

    def __init__(self, array: NDArray[Any]) -> None:
        if array.dtype.kind != "c":
            raise TypeError(f"an array of points must be complex, x + 1j*y, and not {array.dtype}")
        if np.ma.is_masked(array):
            raise ValueError("the array has masked entries; give array.compressed() in its place")
        if array.size:
            size = array.size * _BYTES_PER_ENTRY
            estimate = f"{roughly(array.size)} points would need about {memory_text(size)}"
            check_memory(size, estimate, "give fewer at a time")
        self.shape = array.shape
        self._given = np.asarray(array).ravel()
        has_doubles = self._given.itemsize == np.dtype(complex).itemsize
        decimals = self._given if has_doubles else self._given.astype(str)
        self.rounded: Complexes = np.require(decimals, complex, ["C", "A"])

        with np.errstate(over="ignore"):
            room = 1 - (self.rounded.real**2 + self.rounded.imag**2)
        # An entry that rounding leaves in doubt is refused when it is read exactly.
        outside = np.flatnonzero(~(room > -NEAR_THE_CIRCLE))  # NaN is outside too.
        if outside.size:
            first = outside[0]
            raise ValueError(
                f"{self._name(first)}, {self.rounded[first]}, is not in the open unit disk"
            )
        self.near_the_circle = np.flatnonzero(room < NEAR_THE_CIRCLE)

    def _name(self, position: int) -> str:
        index = tuple(int(k) for k in np.unravel_index(position, self.shape))
        return f"entry {index[0] if len(index) == 1 else index} of the array"

    def exactly(
        self, positions: NDArray[np.intp], compute: Callable[[Point], Result]
    ) -> Iterator[tuple[int, Result]]:
        """Yield some positions, each with a result for its exact point. Errors name the entry."""
        for position in positions.tolist():
            with blaming(self._name(position)):
                (point,) = disk_points([self._given[position]], QQ)
                result = compute(point)
            yield position, result
