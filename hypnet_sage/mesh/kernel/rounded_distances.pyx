"""
Distances and injectivity radii for arrays of located points, in doubles and on all cores.

The points are sorted into *batches*, each of which lies in one face. A search from that face
(``near_lifts.pyx``) leaves a few lifts or loops, and each point of the batch takes the best.
"""

from libc.math cimport INFINITY, asinh, hypot, sqrt
from libc.stdlib cimport calloc, free

from hypnet_sage.base.threads cimport Task, in_parallel
from hypnet_sage.disk.motions cimport (
    Motion, Number, image, inverse, norm, product, sinh_squared_half_distance, squared_gap,
)
from hypnet_sage.mesh.kernel.near_lifts cimport (
    NO_LIFT, Search, begin, end, find_lifts, find_loops,
)
from hypnet_sage.mesh.kernel.rounded_faces cimport Face, Loop, Place, RoundedFaces

import numpy as np

# A longer batch is cut up, so that threads can share it. Each part repeats the search, whose cost
# grows with the number of faces.
LEAST_PART = 1 << 16
POINTS_PER_FACE = 64

cdef enum:
    MOST_TURNS = 8  # More would help only round a collar that is thinner than the rounding errors.

cdef struct Queries:
    const Face* faces
    int face_count
    const Place* sources
    const Place* targets
    const Py_ssize_t* order  # the positions of the sources, sorted by their faces
    const Py_ssize_t* starts  # of the batches in that order, and the end of the last
    double* lengths
    Number* lifts  # NULL if they are not wanted
    bint is_out_of_memory


cdef Face source_of(const Queries* queries, Py_ssize_t batch) noexcept nogil:
    """Return the face of a batch, or only its point if it has but one, which is quicker."""
    cdef Place first = queries.sources[queries.order[queries.starts[batch]]]
    cdef Face source = queries.faces[first.face]
    cdef Py_ssize_t k
    for k in queries.order[queries.starts[batch]:queries.starts[batch + 1]]:
        if queries.sources[k].point != first.point:
            return source
    source.corners[0] = source.corners[1] = source.corners[2] = source.centroid = first.point
    source.longest = 0
    return source


cdef inline int face_of_batch(const Queries* queries, Py_ssize_t batch) noexcept nogil:
    return queries.sources[queries.order[queries.starts[batch]]].face


cdef inline Motion nearest_motion(
    const Search* search, int lift, Number p, Number q
) noexcept nogil:
    """Return the motion, in a list of lifts that is not empty, that takes q nearest to p."""
    cdef double gap, least = INFINITY
    cdef int nearest = lift
    while lift != NO_LIFT:
        gap = squared_gap(p, search.lifts[lift].motion, q)
        nearest = lift if gap < least else nearest
        least = min(least, gap)
        lift = search.lifts[lift].earlier
    return search.lifts[nearest].motion


cdef inline Motion turned(Motion turn, Number p, Motion g, Number q) noexcept nogil:
    """Return a motion, followed by as many turns round a collar as take q nearer to p."""
    for _ in range(MOST_TURNS):
        if not squared_gap(p, product(turn, g), q) < squared_gap(p, g, q):
            break
        g = product(turn, g)
    return g


cdef inline Motion nearest_round_collar(Loop loop, Number p, Motion g, Number q) noexcept nogil:
    """
    Return the product of a power of a short loop and a motion that takes q nearest to p.

    The search cannot tell apart lifts that are so close, and so may be out by a few turns.
    """
    cdef double cosh_half_core = hypot(1, loop.core * loop.size)
    cdef Motion turn = Motion(
        cosh_half_core + 1j * loop.twist * loop.size, loop.direction * loop.size
    )
    return turned(inverse(turn), p, turned(turn, p, g, q), q)


cdef inline double half_distance(Number p, Motion g, Number q) noexcept nogil:
    return asinh(sqrt(sinh_squared_half_distance(p, g, q)))


cdef void find_targets(Search* search, const Queries* queries, Py_ssize_t batch) noexcept nogil:
    """Find the lifts of the faces in which the targets of a batch lie."""
    cdef unsigned char* is_wanted = <unsigned char*> calloc(queries.face_count, 1)
    cdef int wanted = 0
    cdef Py_ssize_t k
    if not is_wanted:
        search.is_out_of_memory = True
        return
    for k in queries.order[queries.starts[batch]:queries.starts[batch + 1]]:
        wanted += not is_wanted[queries.targets[k].face]
        is_wanted[queries.targets[k].face] = True
    find_lifts(search, is_wanted, wanted)
    free(is_wanted)


cdef inline void measure_pair(const Search* search, Queries* queries, Py_ssize_t k) noexcept nogil:
    cdef Place p = queries.sources[k]
    cdef Place q = queries.targets[k]
    if search.latest[q.face] == NO_LIFT:
        queries.lengths[k] = INFINITY
        return
    cdef Motion g = nearest_motion(search, search.latest[q.face], p.point, q.point)
    if search.source.is_thin:
        g = nearest_round_collar(search.source.loop, p.point, g, q.point)
    queries.lengths[k] = 2 * half_distance(p.point, g, q.point)
    if queries.lifts:
        queries.lifts[k] = image(g, q.point)


cdef void measure_distances(void* data, Py_ssize_t batch, Py_ssize_t _) noexcept nogil:
    cdef Queries* queries = <Queries*> data
    cdef Search search
    cdef Py_ssize_t k
    cdef int face = face_of_batch(queries, batch)
    if begin(&search, queries.faces, queries.face_count, source_of(queries, batch), face):
        find_targets(&search, queries, batch)
        for k in queries.order[queries.starts[batch]:queries.starts[batch + 1]]:
            measure_pair(&search, queries, k)
    if search.is_out_of_memory:
        queries.is_out_of_memory = True
    end(&search)


cdef inline double half_length(Loop loop, Number w) noexcept nogil:
    """Return half the distance by which the motion of a short loop moves a point."""
    cdef Number gap = loop.direction + 2j * loop.twist * w - loop.direction.conjugate() * w * w
    return asinh(loop.size * sqrt(norm(gap)) / (1 - norm(w)))


cdef void measure_radii(void* data, Py_ssize_t batch, Py_ssize_t _) noexcept nogil:
    """All over a thin face, the loop at its first corner is the shortest, so it needs no search."""
    cdef Queries* queries = <Queries*> data
    cdef Search search
    cdef Motion loop
    cdef Number p
    cdef Py_ssize_t k
    cdef int face = face_of_batch(queries, batch)
    if queries.faces[face].is_thin:
        for k in queries.order[queries.starts[batch]:queries.starts[batch + 1]]:
            queries.lengths[k] = half_length(queries.faces[face].loop, queries.sources[k].point)
        return
    if begin(&search, queries.faces, queries.face_count, source_of(queries, batch), face):
        find_loops(&search)
    if search.is_out_of_memory:
        queries.is_out_of_memory = True
    else:
        for k in queries.order[queries.starts[batch]:queries.starts[batch + 1]]:
            p = queries.sources[k].point
            loop = nearest_motion(&search, search.latest_loop, p, p)
            queries.lengths[k] = half_distance(p, loop, p)
    end(&search)


def _batches(faces, int face_count):
    """Return the ``order`` and the ``starts`` of ``Queries``, for the face of each source."""
    # NumPy sorts short integers in linear time.
    order = np.argsort(faces.astype(np.min_scalar_type(face_count)), kind="stable")
    ends_of_faces = np.cumsum(np.bincount(faces))
    cuts = np.arange(0, len(faces), max(LEAST_PART, POINTS_PER_FACE * face_count))
    return order, np.union1d(cuts, ends_of_faces).astype(np.intp)


cdef measure(Task task, RoundedFaces faces, sources, const Place* targets, Number* lifts):
    """Run a task on each batch, and return the lengths that it finds."""
    cdef const Place[::1] places = sources
    cdef const Py_ssize_t[::1] order, starts
    cdef double[::1] lengths = np.empty(len(sources))
    order, starts = _batches(sources["face"], faces.count)
    cdef Queries queries = Queries(
        faces.faces, faces.count, &places[0], targets, &order[0], &starts[0], &lengths[0], lifts,
        False,
    )
    in_parallel(task, &queries, max(len(starts) - 1, 0), 1)
    if queries.is_out_of_memory:
        raise MemoryError
    return np.asarray(lengths)


def distances(RoundedFaces faces, sources, const Place[::1] targets):
    """Return the distance from each ``PLACE`` to its target. One of over 450 may be infinite."""
    return measure(measure_distances, faces, sources, &targets[0], NULL)


def nearest_lifts(RoundedFaces faces, sources, const Place[::1] targets):
    """Return the ``distances``, and each target's nearest lift in the frame of its source."""
    cdef Number[::1] lifts = np.empty(len(targets), complex)
    lengths = measure(measure_distances, faces, sources, &targets[0], &lifts[0])
    return lengths, np.asarray(lifts)


def injectivity_radii(RoundedFaces faces, places):
    """Return the injectivity radius at each ``PLACE``."""
    return measure(measure_radii, faces, places, NULL, NULL)
