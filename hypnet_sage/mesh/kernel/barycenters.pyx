r"""
Points of lifted faces, given by barycentric coordinates on the hyperboloid.

With m = 1/(1 - |z|^2), a point z of the disk is the vector P = (2 m - 1, 2 m z) of the hyperboloid.
So if the sum of w_k P_k over the corners of a face is on the hyperboloid, it is the point

    sum(w_k m_k z_k) / (sum(w_k m_k) + (1 - sum(w_k))/2).

Each corner comes with log m, which keeps its digits where z has rounded to the unit circle. So the
result has a small Euclidean error wherever the face lies.
"""

from libc.math cimport exp, sinh, sqrt

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.mesh.kernel.filters cimport Complex

import numpy as np

cdef Py_ssize_t PIECE = 1 << 10

cdef struct Corners:  # three entries for each face
    const Complex* lifts
    const double* log_scales

cdef struct Face:
    const Complex* lifts
    double[3] scales  # the three m, divided by the largest
    double unit  # 1, divided by the same

cdef struct Combinations:
    Corners corners
    const double* weights
    Complex* points

cdef struct Quadrature:
    Corners corners
    const double* lengths
    const double* areas
    const double* rule  # for each node, three barycentric coordinates and a weight
    Py_ssize_t size  # the number of nodes in a face
    Complex* nodes
    double* weights


cdef Corners corners_of(const double complex[:, ::1] lifts, const double[:, ::1] log_scales):
    return Corners(<const Complex*> &lifts[0, 0], &log_scales[0, 0])


cdef inline Face face_at(Corners corners, Py_ssize_t number) noexcept nogil:
    cdef const double* logs = &corners.log_scales[3 * number]
    cdef double largest = max(logs[0], logs[1], logs[2])
    cdef Face face
    cdef int k
    face.lifts = &corners.lifts[3 * number]
    face.unit = exp(-largest)
    for k in range(3):
        face.scales[k] = exp(logs[k] - largest)
    return face


cdef inline Complex combination(Face* face, const double* weights, double norm) noexcept nogil:
    """Return the point whose vector is the weighted sum of the corners', divided by ``norm``."""
    cdef double x = 0, y = 0, bottom = norm * face.unit / 2
    cdef int k
    for k in range(3):
        x += weights[k] * face.scales[k] * face.lifts[k].x
        y += weights[k] * face.scales[k] * face.lifts[k].y
        bottom += weights[k] * (face.scales[k] - face.unit / 2)
    return Complex(x / bottom, y / bottom)


cdef void combine(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Combinations* job = <Combinations*> data
    cdef Py_ssize_t number
    cdef Face face
    for number in range(start, stop):
        face = face_at(job.corners, number)
        job.points[number] = combination(&face, &job.weights[3 * number], 1)


def combinations(lifts, log_scales, const double[:, ::1] weights):
    """Return a point for each face, given its corners, their log m, and their weights w."""
    points = np.empty(len(weights), np.complex128)
    cdef double complex[::1] view = points
    cdef Combinations job = Combinations(
        corners_of(lifts, log_scales), &weights[0, 0], <Complex*> &view[0]
    )
    in_parallel(combine, &job, len(points), PIECE)
    return points


cdef inline void place_nodes_in_face(Quadrature* job, Py_ssize_t number) noexcept nogil:
    """
    Project the rule from the flat triangle of the three vectors to the hyperboloid.

    The vector sum(t_k P_k) has the squared norm 1 + 4 sum(t_j t_k sinh(l_jk / 2)^2), and the
    projection multiplies areas by a constant over the cube of that norm. The constant is chosen so
    that the weights add up to the area of the face.
    """
    cdef Face face = face_at(job.corners, number)
    cdef Complex* nodes = &job.nodes[job.size * number]
    cdef double* weights = &job.weights[job.size * number]
    cdef double[3] q
    cdef const double* t
    cdef double norm, total = 0
    cdef Py_ssize_t k
    for k in range(3):
        q[k] = sinh(job.lengths[3 * number + k] / 2) ** 2
    for k in range(job.size):
        t = &job.rule[4 * k]
        norm = sqrt(1 + 4 * (t[0] * t[1] * q[0] + t[1] * t[2] * q[1] + t[2] * t[0] * q[2]))
        nodes[k] = combination(&face, t, norm)
        weights[k] = t[3] / (norm * norm * norm)
        total += weights[k]
    for k in range(job.size):
        weights[k] *= job.areas[number] / total


cdef void place_nodes(void* job, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Py_ssize_t number
    for number in range(start, stop):
        place_nodes_in_face(<Quadrature*> job, number)


def quadrature(
    lifts,
    log_scales,
    const double[:, ::1] lengths,
    const double[::1] areas,
    const double[:, ::1] rule,
):
    """
    Return the nodes and the weights of a rule on each of some faces, as two flat arrays.

    A row of ``rule`` has the barycentric coordinates of a node of a flat triangle, and its weight.
    """
    nodes = np.empty(len(areas) * len(rule), np.complex128)
    weights = np.empty(len(nodes))
    cdef double complex[::1] node_view = nodes
    cdef double[::1] weight_view = weights
    cdef Quadrature job = Quadrature(
        corners_of(lifts, log_scales),
        &lengths[0, 0],
        &areas[0],
        &rule[0, 0],
        len(rule),
        <Complex*> &node_view[0],
        &weight_view[0],
    )
    in_parallel(place_nodes, &job, len(areas), PIECE)
    return nodes, weights
