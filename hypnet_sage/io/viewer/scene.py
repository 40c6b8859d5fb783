"""
What a viewer shows, as plain data in doubles.

A surface is cut into the Voronoi cells of some *sites*. Each site has a *frame*, coordinates of the
disk in which a lift of it is at the origin. No number refers to one frame for the whole surface.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from hypnet_sage.arithmetic.amounts import memory_text
from hypnet_sage.base.errors import LimitError
from hypnet_sage.base.limits import limits
from hypnet_sage.io.plot.view import Motion

# A site has about six darts of 24 bytes, and a coefficient 4 bytes. Base 64 adds a third.
_BYTES_PER_SITE = 192
_BYTES_PER_COEFFICIENT = 16 / 3


class Diagram(NamedTuple):
    """
    Voronoi cells, by the darts between neighbouring sites, which are numbered from 0.

    The *step* of a dart takes the frame of its head to that of its tail, and that of its twin is
    the inverse. In a mesh, the darts ``3f``, ``3f + 1`` and ``3f + 2`` go round face ``f``.
    """

    tails: NDArray[Any]
    twins: NDArray[Any]
    steps: Motion

    def site_count(self) -> int:
        """Return the number of sites."""
        return int(self.tails.max()) + 1

    def head(self, dart: int) -> int:
        """Return the site at which a dart ends."""
        return int(self.tails[self.twins[dart]])

    def step(self, dart: int) -> Motion:
        """Return the step of one dart."""
        return Motion(complex(self.steps.alpha[dart]), complex(self.steps.beta[dart]))


class Place(NamedTuple):
    """A point with a direction: the image of 0 and of the real line in the frame of a near site."""

    site: int
    motion: Motion


class Path(NamedTuple):
    """A geodesic arc, by the middles of an odd number of pieces of one length."""

    places: Sequence[Place]
    piece_length: float
    is_closed: bool = False

    def middle(self) -> Place:
        """Return the middle of the whole arc."""
        return self.places[len(self.places) // 2]

    def length(self) -> float:
        """Return the length of the whole arc."""
        return len(self.places) * self.piece_length


class Net(NamedTuple):
    """The cells of a mesh, and the place among them of the frame of each coarse site."""

    diagram: Diagram
    anchors: Sequence[Place]


class Function(NamedTuple):
    r"""
    A polynomial on each face of a mesh, in its barycentric coordinates on the hyperboloid.

    Corner 0 of face ``f`` is the tail of ``first_darts[f]``. Its row of ``coefficients`` has those
    of `b_0^{p - i - j} b_1^i b_2^j` in Bernstein's basis of degree `p`, by `i` and then by `j`.
    """

    mesh: Net
    first_darts: Sequence[int]
    degree: int
    coefficients: NDArray[Any]


class Scene(NamedTuple):
    """
    All that is shown. Each place, other than an anchor, is one among the ``coarse`` cells.

    ``sides`` has the first of each pair of the polygon's sides, with the polygon on its left.
    Each cone point comes with its order. ``named_points`` has the places of a few points of the
    net, after their numbers.
    """

    coarse: Diagram
    area: float
    start: Place
    pairing: Sequence[int]
    sides: Mapping[int, Path]
    geodesics: Sequence[Path]
    points: Sequence[Place]
    cone_points: Sequence[tuple[Place, int]] = ()
    net: Net | None = None
    named_points: Sequence[tuple[int, Place]] = ()
    function: Function | None = None


def check_size(sites: int, coefficients: int) -> None:
    """Raise a ``LimitError`` if the page of a scene with so much in it is past ``limits.page``."""
    size = int(sites * _BYTES_PER_SITE + coefficients * _BYTES_PER_COEFFICIENT)
    if size > limits.page:
        raise LimitError(
            f"this page would take about {memory_text(size)}, and the limit is "
            f"{memory_text(int(limits.page), 3)}; view a coarser net or a smaller surface, or "
            "raise limits.page"
        )
