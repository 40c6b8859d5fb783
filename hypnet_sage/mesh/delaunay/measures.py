r"""
The lengths, areas and circumcircles of all the faces of a mesh, as doubles that keep their digits.

Everything follows from the lengths of the edges, which are computed in the charts. So nothing
depends on where in the disk a face is lifted. ``mesh/kernel/faces.pyx`` evaluates the formulas in
doubles under an error bound, and this module evaluates them in balls where that bound is too large,
as it is for the needles that fill a thin collar.

ALGORITHM:

On the hyperboloid, the corners of a face span a Euclidean triangle with the sides
`2 \sinh(\ell_k/2)`, and the face's circumcircle is also that triangle's. Put
`q_k = \sinh^2(\ell_k/2)`, `t_k = q_0 + q_1 + q_2 - 2 q_k` and `H = \sum q_k t_k`. Then Heron's
formula and the laws of sines and cosines give the circumradius `R`, the signed distance `h_k` from
side `k` to the circumcenter, and the area `A`:

.. MATH::

    \sinh^2 R = \frac{4 q_0 q_1 q_2}{H}, \qquad
    \sinh h_k = \tanh\frac{\ell_k}{2} \frac{t_k}{\sqrt H}, \qquad
    \tan\frac{A}{2} = \frac{\sqrt H \cosh R}{2 + q_0 + q_1 + q_2}.

The Euclidean circumcenter gives the weight `q_k t_k / H` to the corner opposite side `k`, and is
`\cosh R` times the hyperbolic one. A right triangle with the legs `a` and `b` has the area
`2 \arctan(\tanh(a/2) \tanh(b/2))`.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.fields.enclosure import FIRST_PRECISION, Ball, precisions
from hypnet_sage.base.memo import remembered
from hypnet_sage.disk.formulas import one_minus_norm
from hypnet_sage.mesh.kernel.charts import CHEAP_PRECISION, Site
from hypnet_sage.mesh.kernel.edges import sinh_squared_half_lengths
from hypnet_sage.mesh.kernel.faces import measures_in_doubles
from hypnet_sage.mesh.kernel.mesh import Mesh

_ACCURACY = 64  # in bits, of the balls that are rounded to doubles


class Measures(NamedTuple):
    """Arrays with a row for each face. Side ``k`` of a face runs from corner ``k`` to the next."""

    lengths: NDArray[np.float64]
    """For each side, its length."""

    center_weights: NDArray[np.float64]
    """For each corner, its coefficient in the circumcenter, as vectors of the hyperboloid."""

    sectors: NDArray[np.float64]
    """
    For each side, the area of the right triangle between one end, the midpoint and the
    circumcenter. It is negative if the circumcenter lies beyond that side.
    """

    areas: NDArray[np.float64]
    circumradii: NDArray[np.float64]


def _tanh_half(sinh: Ball) -> Ball:
    """Return the tanh of half a length, given the sinh of the whole."""
    one = sinh.parent().one()
    return sinh / (one + (one + sinh * sinh).sqrt())


def _rounded_measures(squares: Sequence[Ball]) -> tuple[Any, ...] | None:
    """Return a row of each array of ``Measures``, or ``None`` if the three `q_k` are too wide."""
    a, b, c = squares
    total = a + b + c
    excesses = [total - q - q for q in squares]
    heron = a * excesses[0] + b * excesses[1] + c * excesses[2]
    if heron.accuracy() < _ACCURACY:
        return None

    one = total.parent().one()
    root = heron.sqrt()
    sinh_radius = (4 * a * b * c).sqrt() / root
    cosh_radius = (one + sinh_radius * sinh_radius).sqrt()
    area = 2 * (root * cosh_radius / (total + 2)).arctan()
    lengths, weights, sectors = [], [], []
    for q, excess in zip(squares, excesses, strict=True):
        sinh_half = q.sqrt()
        sinh_height = sinh_half / (one + q).sqrt() * excess / root
        sector = 2 * (_tanh_half(sinh_half) * _tanh_half(sinh_height)).arctan()
        # A sector may be 0, so its error is compared with the area, and not with itself.
        if min(q.accuracy(), (sector.abs() + area).accuracy()) < _ACCURACY:
            return None
        lengths.append(2 * float(sinh_half.arcsinh()))
        weights.append(float(q * excess / (heron * cosh_radius)))
        sectors.append(float(sector))
    of_corners = [weights[1], weights[2], weights[0]]
    return lengths, of_corners, sectors, float(area), float(sinh_radius.arcsinh())


class _InBalls:
    """Measures faces in balls. It remembers them, since the sheets of a cover have equal faces."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._bits = FIRST_PRECISION

    def face(self, face: int) -> tuple[Any, ...]:
        """Return the row of a face in each array of ``Measures``."""
        return self._triangle(*map(self._ends, range(3 * face, 3 * face + 3)))

    def _ends(self, dart: int) -> tuple[Site, ...]:
        """Return the ends of a dart's edge, in a chart and an order that its twin shares."""
        (tail, _), (head, element), _ = self._mesh.corners(dart)
        if (head, -element) < (tail, element):
            return self._mesh.sites(head, [(tail, -element)])
        return self._mesh.sites(tail, [(head, element)])

    @remembered
    def _triangle(self, *sides: tuple[Site, ...]) -> tuple[Any, ...]:
        for bits in precisions(self._bits):
            row = _rounded_measures([self._square(ends, bits) for ends in sides])
            if row is not None:
                self._bits = min(bits, CHEAP_PRECISION)
                return row
        raise AssertionError("precisions() does not end")

    @remembered
    def _square(self, ends: tuple[Site, ...], bits: int) -> Ball:
        r"""Enclose `\sinh^2(\ell/2)`, for the distance `\ell` between two sites."""
        a, b = self._mesh.predicates.enclosures(ends, bits)
        x = b.x - a.x
        y = b.y - a.y
        return (x * x + y * y) / (one_minus_norm(a) * one_minus_norm(b))


def measure(mesh: Mesh) -> Measures:
    """
    Return the measures of all the faces, each of which must have a circumcircle, as in a net.

    EXAMPLES:

    The six triangles on the vertex of Bolza's octagon have the octagon's circumradius::

        sage: from hypnet_sage import surfaces
        sage: from hypnet_sage.mesh.delaunay.measures import measure
        sage: radii = measure(surfaces.bolza().epsilon_net(3)._lifts.mesh).circumradii
        sage: bool(max(abs(radii - float(arccosh(3 + 2*sqrt(2))))) < 1e-13)
        True
    """
    measures = Measures(*measures_in_doubles(sinh_squared_half_lengths(mesh)))
    twins = mesh.record().darts["twin"].reshape(-1, 3)
    in_balls = _InBalls(mesh)
    for face in np.flatnonzero(np.isnan(measures.areas)).tolist():
        for array, row in zip(measures, in_balls.face(face), strict=True):
            array[face] = row
        # The two darts of an edge get one length, even if only one of their faces needs balls.
        for dart, twin in enumerate(twins[face], start=3 * face):
            measures.lengths.flat[twin] = measures.lengths.flat[dart]
    return measures
