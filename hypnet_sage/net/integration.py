"""
Integration over a surface, by a Gaussian rule on each Delaunay triangle of a net.

The weights come from the lengths and areas of ``mesh/delaunay/measures.py``, so they keep their
digits. The nodes are lifts in doubles, since that is what a user's function takes.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.base.errors import PrecisionError, abridged
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.mesh.delaunay.lifts import Lifts
from hypnet_sage.mesh.delaunay.measures import measure
from hypnet_sage.mesh.kernel.barycenters import quadrature
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.mesh.refinement.compiled import build_net

_NODES_EACH_WAY = 4  # The rule has the square of this many nodes, and the degree 7.
_COARSEST = 0.5  # On larger triangles, polynomials are too far from the area element.
_FACES_AT_ONCE = 8192

_NEAR_THE_CIRCLE = 1e-12  # If 1 - |z|^2 is less, rounding can move z by a distance of 1/1000.
_NEGLIGIBLE_SHARE = 1e-9  # of the area


@cache
def _triangle_rule() -> NDArray[np.float64]:
    """
    Return a row for each node of a flat triangle: its barycentric coordinates, and its weight.

    The unit square covers the triangle by (s, (1 - s) t), with the Jacobian 1 - s. The rule is the
    product of Gauss's rules for the weight 1 - s and for the weight 1, up to a constant factor.
    """
    from scipy.special import roots_jacobi, roots_legendre

    s_roots, s_weights = roots_jacobi(_NODES_EACH_WAY, 1, 0)
    t_roots, t_weights = roots_legendre(_NODES_EACH_WAY)
    s, t = np.meshgrid((1 + s_roots) / 2, (1 + t_roots) / 2, indexing="ij")
    columns = [s, (1 - s) * t, (1 - s) * (1 - t), np.outer(s_weights, t_weights)]
    return np.stack(columns, axis=-1).reshape(-1, 4)


def _numbers(result: object) -> NDArray[Any]:
    """Return what a function has returned as an array of real or complex doubles."""
    parts = result if isinstance(result, (list, tuple)) else [result]
    if any(map(np.ma.is_masked, parts)):
        raise ValueError("the function has masked values; give them a number by filled(0), say")
    try:
        values = np.asarray(result)
        if values.dtype == object:  # such as Sage's numbers
            values = np.vectorize(complex, otypes=[complex])(values + 0)
            return values if values.imag.any() else values.real
        return values.astype(complex if np.iscomplexobj(values) else float, casting="same_kind")
    except (TypeError, ValueError):
        raise TypeError(
            f"the function must return an array of numbers, not {abridged(repr(result))}"
        ) from None


def _values(f: Callable[..., Any], nodes: NDArray[np.complex128]) -> NDArray[Any]:
    """Return the values of a function, in an array whose first axis runs over the nodes."""
    try:
        result = f(nodes.copy())
    except (TypeError, ValueError) as error:
        error.add_note(
            "integrate calls the function with a NumPy array of lifts; "
            "numpy.vectorize adapts one that takes a single lift"
        )
        raise
    if isinstance(result, (list, tuple)) and any(np.shape(part) == nodes.shape for part in result):
        result = [np.full(len(nodes), part) if np.ndim(part) == 0 else part for part in result]
    values = _numbers(result)
    if values.ndim == 0:
        values = np.full(len(nodes), values)
    axes = [axis for axis in {0, values.ndim - 1} if values.shape[axis] == len(nodes)]
    if len(axes) != 1:
        raise ValueError(
            f"for {len(nodes)} lifts the function returned an array of the shape {values.shape}; "
            "either its first axis or its last, and not both, must have an entry for each lift"
        )
    values = np.moveaxis(values, axes[0], 0)
    is_finite = np.isfinite(values)
    if not is_finite.all():
        index = tuple(np.argwhere(~is_finite)[0])
        raise ValueError(f"the function has the value {values[index]} at {nodes[index[0]]}")
    return values


class Quadrature:
    """
    The lifted triangles on which the functions of one net are integrated.

    They lie round the origin, where doubles are most accurate, whatever lifts the net shows. A
    coarse net is refined first.
    """

    def __init__(self, quotient: Quotient, record: MeshRecord, epsilon: Length) -> None:
        spacing = min(float(epsilon), _COARSEST)
        if epsilon > _COARSEST:
            record, _ = build_net(quotient, Length(_COARSEST), False, record)
        lifts = Lifts(quotient, record, np.empty(0, np.intc), spacing)
        measures = measure(lifts.mesh)
        corners, log_scales = lifts.layout.corners()
        self._faces: list[NDArray[Any]] = [corners, log_scales, measures.lengths, measures.areas]

        is_remote = log_scales > -np.log(_NEAR_THE_CIRCLE)
        if is_remote.any():
            is_left_out = is_remote.any(axis=1)
            share = measures.areas[is_left_out].sum() / measures.areas.sum()
            if share > _NEGLIGIBLE_SHARE:
                raise PrecisionError(
                    f"a share of {share:.2g} of the surface's area lifts so near to the unit "
                    "circle that doubles cannot name its points; N.arrays() still has its areas"
                )
            self._faces = [array[~is_left_out] for array in self._faces]

    def integral(self, f: Callable[[NDArray[np.complex128]], Any]) -> Any:
        """Return the integral of a function, which is called on the nodes of many faces at once."""
        if not callable(f):
            raise TypeError(f"integrate takes a function of an array of lifts, not {abridged(f)}")
        sums: list[NDArray[Any]] = []
        for start in range(0, len(self._faces[0]), _FACES_AT_ONCE):
            corners, logs, lengths, areas = (a[start : start + _FACES_AT_ONCE] for a in self._faces)
            nodes, weights = quadrature(corners, logs, lengths, areas, _triangle_rule())
            # Unlike a matrix product, this sum does not depend on the number of threads.
            sums.append(np.einsum("n,n...->...", weights, _values(f, nodes)))
            if sums[-1].shape != sums[0].shape:
                raise ValueError(
                    f"the function's values had the shape {sums[0].shape} in one call, and "
                    f"{sums[-1].shape} in another"
                )
        total = np.sum(sums, axis=0)
        return total if total.ndim else total.item()
