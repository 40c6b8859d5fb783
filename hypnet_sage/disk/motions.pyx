"""The images of an array of points under one isometry, in doubles and on all cores."""

from hypnet_sage.base.threads cimport in_parallel

import numpy as np

cdef enum:
    PIECE = 1 << 16

cdef struct Moving:
    Motion motion
    const Number* points
    Number* images


cdef void move(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Moving moving = (<Moving*> data)[0]
    cdef Py_ssize_t k
    for k in range(start, stop):
        moving.images[k] = image(moving.motion, moving.points[k])


def moved_points(Number alpha, Number beta, const Number[::1] points):
    """Return the images under z -> (alpha z + beta)/(conj(beta) z + conj(alpha))."""
    cdef Number[::1] images = np.empty(len(points), complex)
    cdef Moving moving = Moving(Motion(alpha, beta), &points[0], &images[0])
    in_parallel(move, &moving, len(points), PIECE)
    return np.asarray(images)
