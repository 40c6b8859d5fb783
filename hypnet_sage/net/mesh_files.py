"""
The files in which a net goes to other programs: its arrays, or a mesh of a fundamental domain.

``doc/formats.md`` describes them. They hold doubles and no proof, so no net is read from them.
"""

import io

import numpy as np
from numpy.typing import NDArray

from hypnet_sage.arithmetic.lengths.length import Length
from hypnet_sage.groups.covers.quotient import Quotient
from hypnet_sage.io.formats.files import FilePath, ending
from hypnet_sage.io.formats.meshes import MESH_FORMATS, PlaneMesh
from hypnet_sage.io.formats.writing import check_writable, write_bytes
from hypnet_sage.io.plot.view import ORIGIN, View
from hypnet_sage.mesh.delaunay.lifts import Lifts
from hypnet_sage.mesh.kernel.record import MeshRecord
from hypnet_sage.net.arrays import NetArrays, net_arrays
from hypnet_sage.net.unfolding import Unfolding

_ARCHIVE = ".npz"
_ARCHIVE_VERSION = 1


def names_a_mesh(path: FilePath) -> bool:
    """Return whether the name of a file asks for NumPy's archive or for a mesh."""
    return ending(path) in {_ARCHIVE, *MESH_FORMATS}


def _archive(arrays: NetArrays, points: NDArray[np.complex128], epsilon: Length) -> bytes:
    content = io.BytesIO()
    np.savez(
        content,
        format="hypnet arrays",
        version=_ARCHIVE_VERSION,
        epsilon=float(epsilon),
        points=points,
        **arrays._asdict(),
    )
    return content.getvalue()


def _domain(quotient: Quotient, record: MeshRecord, arrays: NetArrays, spacing: float) -> PlaneMesh:
    """
    Return the faces, lifted so that they join edge to edge round the origin.

    The lifts in ``arrays.corners`` would not do, since some of them meet the others only in a
    corner, or not at all.
    """
    unfolding = Unfolding(quotient, record, View(ORIGIN), spacing, by_weight=True)
    # A vertex of the mesh is a point of the net, together with an element that lifts it.
    tails = arrays.faces.ravel()
    keys = unfolding.placements.astype(np.int64) * len(record.vertices) + tails
    _, firsts, vertex_of_dart = np.unique(keys, return_index=True, return_inverse=True)
    points = tails[firsts]
    return PlaneMesh(
        unfolding.placed(unfolding.coordinates[points], points, unfolding.placements[firsts]),
        vertex_of_dart.reshape(-1, 3),
        {"point": points, "cell_area": arrays.cell_areas[points]},
        {
            "twins": arrays.twins.reshape(-1, 3),
            "lengths": arrays.lengths.reshape(-1, 3),
            "area": arrays.areas,
            "circumradius": arrays.circumradii,
        },
    )


def write_mesh(path: FilePath, lifts: Lifts, epsilon: Length) -> None:
    """Write a net in the format that the name asks for, which ``names_a_mesh`` has accepted."""
    check_writable(path)
    arrays = net_arrays(lifts)
    if ending(path) == _ARCHIVE:
        write_bytes(path, [_archive(arrays, lifts.layout.rounded(), epsilon)])
    else:
        mesh = _domain(lifts.mesh.quotient, lifts.mesh.record(), arrays, float(epsilon))
        write_bytes(path, MESH_FORMATS[ending(path)](mesh))
