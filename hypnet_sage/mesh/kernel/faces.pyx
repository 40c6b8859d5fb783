r"""
The measures of a mesh's faces in doubles, wherever an error bound shows that doubles are enough.

``mesh/delaunay/measures.py`` defines them, derives the formulas, and does the other faces in balls.
``doc/error-bounds.md`` derives the bounds.
"""

from libc.math cimport NAN, asinh, atan, fabs, sqrt

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.mesh.kernel.filters cimport TINY, U, Estimate

import numpy as np

cdef double TOLERANCE = 1e-10  # as doc/arrays.md states it
cdef Py_ssize_t PIECE = 1 << 12

cdef struct Faces:
    # These have an entry for each dart,
    const Estimate* squares
    double* lengths
    double* center_weights
    double* sectors
    # and these for each face.
    double* areas
    double* circumradii

cdef struct Chords:  # the Euclidean triangle whose sides are the three sinh(l/2)
    double[3] squares  # of its sides
    double[3] excesses  # for each side, the other two squares less its own
    double total  # of the squares
    double heron  # 16 times the square of its area
    double error  # bounds the relative error of each square, and the rounding that follows


cdef inline Chords chords_of(const Estimate* squares) noexcept nogil:
    cdef Chords chords
    cdef int k
    chords.total = squares[0].value + squares[1].value + squares[2].value
    chords.heron = 0
    chords.error = 8 * U
    for k in range(3):
        chords.squares[k] = squares[k].value
        chords.excesses[k] = chords.total - 2 * squares[k].value
        chords.heron += chords.squares[k] * chords.excesses[k]
        chords.error += squares[k].error / squares[k].value
    return chords


cdef inline Estimate sector(Chords* chords, int side, double condition) noexcept nogil:
    """Return the signed area between an end of a side, its midpoint and the circumcenter."""
    cdef double sinh_half = sqrt(chords.squares[side])
    cdef double cosh_half = sqrt(1 + chords.squares[side])
    cdef double tanh_half = sinh_half / cosh_half
    cdef double tanh_quarter = sinh_half / (1 + cosh_half)
    cdef double sinh_height = tanh_half * chords.excesses[side] / sqrt(chords.heron)
    cdef double tanh_half_height = sinh_height / (1 + sqrt(1 + sinh_height * sinh_height))
    cdef double height_error = chords.error * (
        tanh_half * sqrt(condition) + 2 * condition * fabs(sinh_height)
    )
    return Estimate(2 * atan(tanh_quarter * tanh_half_height), 2 * tanh_quarter * height_error)


cdef inline void measure_face(Faces* faces, Py_ssize_t face) noexcept nogil:
    cdef Chords chords = chords_of(&faces.squares[3 * face])
    cdef double* q = chords.squares
    cdef double condition = chords.total * chords.total / chords.heron
    cdef double sinh_squared_radius = 4 * q[0] * (q[1] * q[2] / chords.heron)
    cdef double cosh_radius = sqrt(1 + sinh_squared_radius)
    cdef double area = 2 * atan(sqrt(chords.heron) * cosh_radius / (2 + chords.total))

    cdef double weight, weight_sizes = 0, sector_errors = 0
    cdef Estimate signed_area
    cdef int k
    for k in range(3):
        faces.lengths[3 * face + k] = 2 * asinh(sqrt(q[k]))
        weight = q[k] * chords.excesses[k] / chords.heron
        faces.center_weights[3 * face + (k + 2) % 3] = weight / cosh_radius
        weight_sizes += fabs(weight)
        signed_area = sector(&chords, k, condition)
        faces.sectors[3 * face + k] = signed_area.value
        sector_errors += signed_area.error

    # The bound for the circumcenter is above those for the lengths, the radius and the area.
    cdef double center_error = 16 * chords.error * condition * weight_sizes
    cdef bint is_accurate = (
        chords.heron > TINY and 0 < center_error < TOLERANCE and sector_errors < TOLERANCE * area
    )
    faces.circumradii[face] = asinh(sqrt(sinh_squared_radius))
    faces.areas[face] = area if is_accurate else NAN


cdef void measure_faces(void* faces, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Py_ssize_t face
    for face in range(start, stop):
        measure_face(<Faces*> faces, face)


cdef double* address(array) except NULL:
    return <double*> <size_t> array.ctypes.data


def measures_in_doubles(const double[:, ::1] squares):
    """
    Return the arrays of a ``Measures``, given those of ``sinh_squared_half_lengths``.

    If doubles are not enough for a face, its area is NaN, and its other entries mean nothing.
    """
    cdef Py_ssize_t count = len(squares) // 3
    lengths, center_weights, sectors = (np.empty((count, 3)) for _ in range(3))
    areas, circumradii = (np.empty(count) for _ in range(2))
    cdef Faces faces = Faces(
        <const Estimate*> &squares[0, 0],
        address(lengths),
        address(center_weights),
        address(sectors),
        address(areas),
        address(circumradii),
    )
    in_parallel(measure_faces, &faces, count, PIECE)
    return lengths, center_weights, sectors, areas, circumradii
