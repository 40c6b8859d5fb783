"""
An estimate of the number of points of a net, made before the net is built.

It serves to tell the user the cost, to refuse a net that would not fit in memory, to allocate
arrays, and to scale the progress bar. It is not a bound, and no proof depends on it.
"""

from typing import NamedTuple

from hypnet_sage.arithmetic.amounts import check_memory, memory_text, roughly
from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import PrecisionError
from hypnet_sage.base.limits import limits
from hypnet_sage.base.pickles import Pickled, pickled, restores
from hypnet_sage.mesh.kernel.mesh import MOST_VERTICES

# If epsilon is below the systole, at most 16 (g - 1)/epsilon^2 points are pairwise epsilon apart
# ([DLT2024], Section 3). In experiments refinement reaches 54% of that ([DLPT2024], Table 1).
_POINTS_PER_HANDLE = 16 * 0.54

# A hexagonal covering would have 8 pi / sqrt(27) = 4.84 in place of that, and a front comes near.
_FRONTAL_POINTS_PER_HANDLE = 5.1

# The compiled triangulation takes 96 bytes a point. The rest is working memory for building the
# net, proving it and listing its points.
_BYTES_PER_POINT = 140


class NetSize(NamedTuple):
    r"""
    The number of points that a net is expected to have, and the bytes of memory that it will need.

    EXAMPLES::

        sage: from hypnet_sage import surfaces
        sage: points, memory = surfaces.bolza().net_size(1/1000)
        sage: round(points / 10^6), round(memory / 10^9)
        (9, 1)
    """

    points: int
    bytes: int

    def __repr__(self) -> str:
        return f"about {roughly(self.points)} points and {memory_text(self.bytes)}"

    def __reduce__(self) -> Pickled:
        return pickled("size of a net", 1, self.points, self.bytes)


def net_size(
    genus: int, epsilon: Length, point_bytes: int = _BYTES_PER_POINT, frontal: bool = False
) -> NetSize:
    """
    Return the size to expect of a net whose points take ``point_bytes`` each.

    REFERENCES: [DLT2024]_, Proposition 1; [DLPT2024]_, Section 7.1.
    """
    length = epsilon.ball()
    per_handle = _FRONTAL_POINTS_PER_HANDLE if frontal else _POINTS_PER_HANDLE
    points = length.parent()(per_handle * (genus - 1)) / (length * length)
    if points.mid().log2() > limits.precision:
        raise PrecisionError(
            f"this net would have about {roughly(points)} points, which cannot even be counted; "
            "take a larger epsilon"
        )
    count = int(points.mid().ceil())
    return NetSize(count, count * point_bytes)


def expected_points(
    genus: int, epsilon: Length, point_bytes: int = _BYTES_PER_POINT, frontal: bool = False
) -> int:
    """
    Return about how many points a net will have.

    Raise a ``LimitError`` if that is more than any net can have, or if the points, at
    ``point_bytes`` each, would take more than ``limits.memory``.
    """
    points, memory = net_size(genus, epsilon, point_bytes, frontal)
    estimate = (
        f"this net would have about {roughly(points)} points and need about {memory_text(memory)}"
    )
    if points > MOST_VERTICES:
        raise PrecisionError(
            f"{estimate} of memory; no net can have more than {MOST_VERTICES:,} points, because "
            "their indices have 32 bits, so take a larger epsilon"
        )
    check_memory(memory, estimate, "take a larger epsilon")
    return points


@restores("size of a net", newest=1)
def _unpickle(version: int, points: int, size: int) -> NetSize:
    return NetSize(points, size)
