r"""
An array of random points of a surface, uniform for its area, each as its lift nearest the origin.

ALGORITHM:

On the hyperboloid, a face of the coarse mesh is the projection of the flat triangle on its corners
`A, B, C`. At the point `P = aA + bB + cC` of that triangle, the face's element of area is
`\det(A, B, C) \, da \, db/|P|^3`, where the Lorentz norm `|P|` is at least 1. So a face is drawn
with the weight of its determinant, a point is drawn uniformly in its flat triangle, and that point
is kept with the probability `1/|P|^3`.
"""

import math

import numpy as np

from hypnet_sage.arithmetic.amounts import check_memory, memory_text
from hypnet_sage.base.arguments import whole_number
from hypnet_sage.base.errors import PrecisionError, integer_text
from hypnet_sage.base.seeds import random_source
from hypnet_sage.disk.arrays import Complexes
from hypnet_sage.mesh.coarse.rounded_mesh import Places, RoundedMesh
from hypnet_sage.mesh.kernel.rounded_distances import nearest_lifts
from hypnet_sage.mesh.kernel.rounded_faces import PLACE

_BYTES_PER_POINT = 160
_ATTEMPTS = 1 << 14  # So many points are drawn at a time, however many are wanted.

_FARTHEST = 30
"""At this distance from the origin, rounding to doubles moves a point by about 1/1000."""


class _FlatTriangles:
    """The flat triangles of some faces. A point of the hyperboloid has a time and a space."""

    def __init__(self, corners: Complexes) -> None:
        scale = 1 / (1 - abs(corners) ** 2)
        self._times = 2 * scale - 1
        self._spaces = 2 * scale * corners
        # The first corner is the origin, so the determinant is that of the other two in space.
        determinants = (self._spaces[:, 1].conj() * self._spaces[:, 2]).imag
        totals = np.cumsum(np.maximum(determinants, 0))
        self._shares = totals / totals[-1]

    def draw(self, generator: np.random.Generator) -> Places:
        """Return the places of some uniform points: those of ``_ATTEMPTS`` that are kept."""
        choice, u, v, chance = generator.random((4, _ATTEMPTS))
        faces = np.searchsorted(self._shares, choice, side="right")
        weights = np.stack([np.minimum(u, v), abs(u - v), 1 - np.maximum(u, v)], axis=1)
        time = (weights * self._times[faces]).sum(axis=1)
        space = (weights * self._spaces[faces]).sum(axis=1)
        norm = np.sqrt(time**2 - abs(space) ** 2)
        places = np.zeros(_ATTEMPTS, PLACE)
        places["face"] = faces
        places["point"] = space / (time + norm)
        return places[chance * norm**3 < 1]


def random_points_array(mesh: RoundedMesh, count: object, seed: object) -> Complexes:
    """Return independent uniform points, in the Dirichlet domain of the origin."""
    number = whole_number(count, "the number of points")
    source = random_source(seed)
    size = number * _BYTES_PER_POINT
    estimate = f"{integer_text(number)} points would need about {memory_text(size)}"
    check_memory(size, estimate, "ask for fewer")

    generator = np.random.Generator(np.random.PCG64(int(math.ldexp(source.random(), 53))))
    triangles = _FlatTriangles(mesh.faces.corners())
    places = np.empty(number, PLACE)
    done = 0
    while done < number:
        drawn = triangles.draw(generator)[: number - done]
        places[done : done + len(drawn)] = drawn
        done += len(drawn)

    distances, lifts = nearest_lifts(mesh.faces, np.repeat(mesh.places(0), number), places)
    if (distances > _FARTHEST).any():
        raise PrecisionError(
            f"a part of this surface is over {_FARTHEST} from the origin, where doubles cannot "
            "hold a point; random_points() gives exact points"
        )
    return mesh.from_frame_of_origin(lifts)
