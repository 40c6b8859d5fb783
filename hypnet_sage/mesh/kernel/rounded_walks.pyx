"""
The face that holds each point of an array, found in doubles.

A walk carries its point from frame to frame (``rounded_faces.pyx``). It ends with the point in its
face, or outside it by no more than rounding explains. ``doc/queries-errors.md`` bounds that.

ALGORITHM:

This is the visibility walk: each step crosses the side that has the point farthest on its outer
side. In a thin collar the turns that are left are made at once.

REFERENCES: [DLPT2024]_, Section 3, Theorem 1, for the end of the walk.
"""

from libc.math cimport asinh, atanh, fabs, round, sqrt, tanh

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.disk.motions cimport (
    Motion, Number, denominator, image, inverse, norm, sinh_squared_half_distance,
)
from hypnet_sage.mesh.kernel.rounded_faces cimport Face, Loop, Place, RoundedFaces, height_above

import numpy as np

from hypnet_sage.mesh.kernel.rounded_faces import PLACE

cdef enum:
    PIECE = 4096
    FEW_TURNS = 4  # Up to this many turns round a collar are simply walked.
    MOST_STEPS = 100_000  # No walk should need so many, but one that does is given up.
    LOST = -1  # in place of the face, for such a walk

# A side is crossed only if the point is beyond it by more than rounding could put it there, so that
# the walk does not go back and forth.
cdef double MARGIN = 2.0 ** -46
cdef double OVERSHOOT = 1 + 2.0 ** -36  # the same for the distance from a corner, as a factor

cdef double LEAST_SIZE = 1e-100  # A loop that is shorter still is unwound as if it had this size.

cdef struct Walks:
    const Face* faces
    int first_face
    Motion to_first_face
    const Number* points
    Place* places


cdef inline void apply(Motion g, Place* place) noexcept nogil:
    """Move a point, and multiply its ``turn`` by a square root of the derivative's direction."""
    place.turn *= denominator(g, place.point).conjugate()
    place.point = image(g, place.point)


cdef void unwind(Loop loop, Place* place) noexcept nogil:
    """
    Apply the power of a loop's motion that brings a point nearest to the origin, if it is high.

    Up to a factor, the n-th power has alpha = 1 + i s twist and beta = s direction, where
    s = tanh(n l/2)/core and l is the length of the core. The best real s minimises
    |1 + s c|^2/(1 - core^2 s^2), for c as below, and so solves a quadratic equation.
    """
    cdef double core = max(loop.core, LEAST_SIZE)
    cdef double half_length = asinh(core * max(loop.size, LEAST_SIZE))
    cdef Number c = loop.direction.conjugate() * place.point - 1j * loop.twist
    cdef double s = -2 * c.real / (norm(c) + core * core + sqrt(norm(c - core) * norm(c + core)))
    cdef double turns = round(atanh(core * s) / half_length)
    if fabs(turns) > FEW_TURNS:
        s = tanh(turns * half_length) / core
        apply(Motion(1 + 1j * s * loop.twist, s * loop.direction), place)


cdef inline bint is_beyond_a_corner(const Face* face, Number w) noexcept nogil:
    """
    Return whether a point is farther from some corner of a face than any point of the face is.

    In a thin collar two sides of a face are too close for doubles, and so cannot show this.
    """
    cdef int k
    for k in range(3):
        if sinh_squared_half_distance(w, Motion(1, 0), face.corners[k]) > face.longest * OVERSHOOT:
            return True
    return False


cdef inline int exit_side(const Face* face, Number w) noexcept nogil:
    """Return the side by which to leave a face for a point, or -1 if the point is in the face."""
    cdef int k, side = 0
    cdef double height, lowest = height_above(face.sides[0], w)
    for k in range(1, 3):
        height = height_above(face.sides[k], w)
        side = k if height < lowest else side
        lowest = min(lowest, height)
    if lowest > MARGIN:
        return -1
    return side if lowest < -MARGIN or is_beyond_a_corner(face, w) else -1


cdef Place walk(const Walks* walks, Number point) noexcept nogil:
    cdef Place place = Place(point, 1, walks.first_face)
    cdef const Face* face
    cdef int side
    apply(walks.to_first_face, &place)
    for _ in range(MOST_STEPS):
        face = &walks.faces[place.face]
        if face.is_thin:
            unwind(face.loop, &place)
        side = exit_side(face, place.point)
        if side < 0:
            place.turn = place.turn * place.turn * (1 / norm(place.turn))
            return place
        apply(inverse(face.crossings[side]), &place)
        place.face = face.twins[side] // 3
    place.face = LOST
    return place


cdef void walk_to_each(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Walks* walks = <Walks*> data
    cdef Py_ssize_t k
    for k in range(start, stop):
        walks.places[k] = walk(walks, walks.points[k])


def places_of(
    RoundedFaces faces, int first_face, Number alpha, Number beta, const Number[::1] points
):
    """
    Return the ``PLACE`` of each point of the disk, with the face -1 where the walk was given up.

    The motion with ``alpha`` and ``beta`` takes the disk to the frame of ``first_face``.
    """
    places = np.empty(len(points), PLACE)
    cdef Place[::1] found = places
    cdef Walks walks = Walks(faces.faces, first_face, Motion(alpha, beta), &points[0], &found[0])
    in_parallel(walk_to_each, &walks, len(points), PIECE)
    return places
