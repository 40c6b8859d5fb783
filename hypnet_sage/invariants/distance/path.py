"""
A shortest path between two points of a surface, as ``S.shortest_path`` returns it.

It holds the given lifts of the two points, and the element of the group that takes the second lift
nearest to the first. The length is computed exactly from these.
"""

from typing import Any

from sage.structure.sage_object import SageObject

from hypnet_sage.arithmetic.lengths.length import Length, ten_digits
from hypnet_sage.base.pickles import Pickled, pickled, restores
from hypnet_sage.base.words import Word
from hypnet_sage.disk.isometry import Isometry
from hypnet_sage.disk.lengths import distance
from hypnet_sage.disk.point import Point, in_common_ring, same_points
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.io.plot.options import as_list


def distance_to_image(p: Point, isometry: Isometry, q: Point) -> Length:
    """Return the distance in the disk from ``p`` to the image of ``q``."""
    return distance(*in_common_ring([p, isometry(q)]))


class ShortestPath(SageObject):
    r"""
    A shortest path from ``p`` to ``q``, lifted to the segment from ``p`` to an image of ``q``.

    EXAMPLES::

        sage: from hypnet_sage import surfaces
        sage: path = surfaces.bolza().shortest_path(-1/2, 1/2); path
        Shortest path of length 0.8599172616
        sage: TestSuite(path).run()
    """

    def __init__(
        self, p: Point, q: Point, isometry: Isometry, word: Word, quotient: Quotient | None = None
    ) -> None:
        self._p = p
        self._q = q
        self._isometry = isometry
        self._word = word
        self._quotient = quotient  # A pickle of version 1 has none.

    def length(self) -> Length:
        r"""
        Return the exact length, which is the distance between the two points on the surface.

        OUTPUT: a ``Length``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: surfaces.bolza().shortest_path(0, 1/2).length() == log(3)
            True
        """
        return distance_to_image(self._p, self._isometry, self._q)

    def endpoints(self) -> tuple[Point, Point]:
        r"""
        Return ``p`` as it was given, and the lift of ``q`` that is nearest to it.

        OUTPUT: a pair of ``Point`` objects

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: [complex(z) for z in surfaces.bolza().shortest_path(-1/2, 1/2).endpoints()]
            [(-0.5+0j), (-0.75274...+0j)]
        """
        return self._p, self._isometry(self._q)

    def isometry(self) -> Isometry:
        r"""
        Return the element of the group that takes the given lift of ``q`` to the one nearest ``p``.

        OUTPUT: an ``Isometry``

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: S = surfaces.bolza()
            sage: S.shortest_path(-1/2, 1/2).isometry() == ~S.generators()[0]
            True
        """
        return self._isometry

    def word(self) -> list[int]:
        r"""
        Return :meth:`isometry` as a product of the surface's generators, from left to right.

        As in a Tietze list, ``k`` stands for ``S.generators()[k - 1]`` and ``-k`` for its inverse.

        OUTPUT: a list of nonzero integers

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: surfaces.bolza().shortest_path(-1/2, 1/2).word()
            [-1]
        """
        return list(self._word)

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of this path in the surface's polygon, with a dot at each end.

        To draw it on a net or on any other picture, give it as one of the ``geodesics``.

        INPUT:

        - ``options`` -- as in ``doc/pictures.md``; any ``geodesics`` are drawn after this path

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: S = surfaces.bolza()
            sage: path = S.shortest_path(-1/2, 1/2)
            sage: path.plot()
            Graphics object consisting of 1 graphics primitive
            sage: S.epsilon_net(1/2).plot(geodesics=path)
            Graphics object consisting of 1 graphics primitive
        """
        if self._quotient is None:
            raise ValueError(
                "this path was stored by an earlier release, without its surface; draw it with "
                "S.plot(geodesics=path)"
            )
        options["geodesics"] = [self, *as_list(options.get("geodesics", ()))]
        return self._quotient.polygon().plot(**options)

    def _repr_(self) -> str:
        return f"Shortest path of length {ten_digits(self.length())}"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ShortestPath)
            and self._word == other._word
            and same_points([self._q, *self.endpoints()], [other._q, *other.endpoints()])
        )

    def __hash__(self) -> int:
        return hash((complex(self._p), complex(self._q), self._word))

    def __reduce__(self) -> Pickled:
        state = self._p, self._q, self._isometry, self._word, self._quotient
        return pickled("shortest path", 2, *state)


@restores("shortest path", newest=2)
def _unpickle(version: int, *state: Any) -> ShortestPath:
    return ShortestPath(*state)
