"""
The Delaunay graph of a net, weighted by the lengths of its edges, for Sage and for SciPy.

The graph is read from a *mesh*, the triangulation as the compiled kernel holds it. Its vertex ``k``
is point ``k`` of the net. On a surface it can have loops and multiple edges.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.disk.lengths import distance
from hypnet_sage.mesh.delaunay.measures import measure
from hypnet_sage.mesh.kernel.mesh import Mesh


def _edges(mesh: Mesh) -> tuple[NDArray[np.intc], NDArray[np.intc], NDArray[np.intc]]:
    """Return a dart of each edge, and their tails and heads."""
    record = mesh.record()
    tails = record.darts["tail"]
    twins = record.darts["twin"]
    darts = np.flatnonzero(np.arange(len(twins)) < twins).astype(np.intc)
    return darts, tails[darts], tails[twins[darts]]


def _exact_length(mesh: Mesh, dart: int) -> Length:
    (tail, _), head, _ = mesh.corners(dart)
    return distance(*mesh.predicates.exact(mesh.sites(tail, [head])))


def delaunay_graph(mesh: Mesh, exact: bool) -> Any:
    """Return a Sage ``Graph`` of all edges, weighted by a ``Length`` if ``exact``, or a double."""
    from sage.graphs.graph import Graph

    darts, tails, heads = _edges(mesh)
    if exact:
        lengths = [_exact_length(mesh, dart) for dart in darts]
    else:
        lengths = measure(mesh).lengths.take(darts).tolist()
    edges = list(zip(tails.tolist(), heads.tolist(), lengths, strict=True))
    return Graph(
        [range(mesh.vertex_count), edges],
        format="vertices_and_edges",
        loops=True,
        multiedges=True,
        weighted=True,
    )


def delaunay_matrix(mesh: Mesh) -> Any:
    """Return a sparse matrix with the length of the shortest edge between each two neighbours."""
    from scipy.sparse import csr_matrix

    darts, tails, heads = _edges(mesh)
    is_not_loop = tails != heads
    lengths = measure(mesh).lengths.take(darts[is_not_loop])
    rows = np.minimum(tails, heads)[is_not_loop]
    columns = np.maximum(tails, heads)[is_not_loop]

    # SciPy would add up the lengths of parallel edges, so only the shortest is passed to it.
    size = mesh.vertex_count
    entries = rows.astype(np.int64) * size + columns
    by_length = np.argsort(lengths)
    distinct, firsts = np.unique(entries[by_length], return_index=True)
    shortest = lengths[by_length[firsts]]
    upper = csr_matrix((shortest, divmod(distinct, size)), shape=(size, size))
    return upper + upper.T
