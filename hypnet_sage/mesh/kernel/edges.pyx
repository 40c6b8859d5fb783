"""The neighbours of a vertex and the lengths of edges, for Python code that reads a mesh."""

cimport cython
from libc.math cimport INFINITY, sqrt

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.mesh.kernel.extended cimport LONG_U, extended, long_norm, widened
from hypnet_sage.mesh.kernel.filters cimport U, Complex, Estimate
from hypnet_sage.mesh.kernel.mesh cimport Dart, Mesh, Vertex, after

import numpy as np

cdef Py_ssize_t PIECE = 1 << 14

cdef struct Edges:
    Vertex* vertices
    Dart* darts
    Estimate* squares


def neighbours(Mesh mesh, int spoke):
    """
    Return the neighbours of a dart's tail, counter-clockwise from the dart's head.

    Each is a pair (vertex, element), lifted next to the stored lift of the tail.
    """
    return [mesh.corners(dart)[1] for dart in mesh.star(spoke)]


cdef inline Estimate square_in_one_chart(Complex a, Complex b) noexcept nogil:
    """Return sinh(l/2)^2 = |b - a|^2 / ((1 - |a|^2) (1 - |b|^2)), for the distance l."""
    cdef double p = 1 - long_norm(widened(a))
    cdef double q = 1 - long_norm(widened(b))
    cdef double square = ((b.x - a.x) ** 2 + (b.y - a.y) ** 2) / (p * q)
    cdef double relative_error = 10 * U + 4 * LONG_U * (1 / p + 1 / q)
    return Estimate(square, square * relative_error if p > 0 and q > 0 else INFINITY)


@cython.final
cdef class LongTransition:
    """The transition w -> r (w + s)/(1 + conj(s) w) from one chart to another, in long doubles."""

    cdef long double complex shift, rotation

    def __init__(self, charts, int frame, int element, int chart):
        shift, rotation = charts.tight_transition(frame, element, chart)
        self.shift = extended(shift)
        self.rotation = extended(rotation)

    cdef Estimate square(self, Complex tail, Complex head) noexcept:
        """
        Return sinh(l/2)^2, for the distance l from a point a to the image of a point w.

        It is |r (w + s) - a (1 + conj(s) w)|^2 / ((1 - |a|^2) (1 - |w|^2) (1 - |s|^2)).
        """
        cdef long double complex a = widened(tail), w = widened(head), s = self.shift
        cdef double top = long_norm(self.rotation * (w + s) - a * (1 + s.conjugate() * w))
        cdef double p = 1 - long_norm(a)
        cdef double q = 1 - long_norm(w)
        cdef double r = 1 - long_norm(s)
        cdef double square = top / (p * q * r)
        cdef double relative_error = 10 * U + LONG_U * (48 / sqrt(top) + 4 / p + 4 / q + 6 / r)
        return Estimate(square, square * relative_error if min(p, q, r) > 0 else INFINITY)


cdef void measure_in_one_chart(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    """Measure the darts that need no transition, and mark the others by a negative value."""
    cdef Edges* edges = <Edges*> data
    cdef Vertex tail, head
    cdef int k
    for k in range(start, stop):
        tail = edges.vertices[edges.darts[k].tail]
        head = edges.vertices[edges.darts[after(k)].tail]
        if edges.darts[k].element == 0 and tail.chart == head.chart:
            edges.squares[k] = square_in_one_chart(tail.w, head.w)
        else:
            edges.squares[k].value = -1


def sinh_squared_half_lengths(Mesh mesh):
    """
    Return a row for each dart, with sinh(l/2)^2 for its length l, and a bound on the error of that.

    The bound may be infinite or NaN. Twins get equal rows. ``doc/error-bounds.md`` has the bounds.
    """
    rows = np.empty((3 * mesh.face_count, 2))
    cdef double[:, ::1] view = rows
    cdef Edges edges = Edges(mesh.vertices, mesh.darts, <Estimate*> &view[0, 0])
    in_parallel(measure_in_one_chart, &edges, len(rows), PIECE)

    # A new transition is computed in Python, so the few darts that need one are left to one thread.
    cdef dict transitions = {}
    cdef Vertex tail, head
    cdef Dart dart
    cdef int k
    for k in range(3 * mesh.face_count):
        mesh.check_interrupt(k)
        dart = mesh.darts[k]
        if edges.squares[k].value != -1 or dart.twin < k:
            continue
        tail = mesh.vertices[dart.tail]
        head = mesh.vertices[mesh.darts[after(k)].tail]
        key = tail.chart, dart.element, head.chart
        if key not in transitions:
            transitions[key] = LongTransition(mesh.charts, *key)
        edges.squares[k] = (<LongTransition> transitions[key]).square(tail.w, head.w)
        edges.squares[dart.twin] = edges.squares[k]
    return rows
