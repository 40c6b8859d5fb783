"""
The nearest vertex of a Delaunay mesh to each point of a large array, computed in doubles.

Each answer is either proved or reported as unknown, and the caller finds the unknown ones exactly.
``doc/error-bounds.md`` derives the margin by which doubles must tell two neighbours apart.

ALGORITHM:

In a Delaunay triangulation, a vertex that is not the nearest to a point has a neighbour that is
nearer. So a descent along edges ends at the answer. To keep the descents short, the points are
first moved towards the origin by group elements, and then sorted along a space-filling curve.

The sorted points are cut into *runs*, which the threads share. A run that needs a product or a
transition that is not known yet waits for it (``requests.pxd``), and goes on where it stopped.
"""

cimport cython
from cpython.mem cimport PyMem_Free
from libc.math cimport INFINITY

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.mesh.kernel.containers cimport MISSING, resized
from hypnet_sage.mesh.kernel.filters cimport U, Complex, Disk, Transition, moved, one_minus_norm
from hypnet_sage.mesh.kernel.mesh cimport Lift, Mesh, Vertex, prefetch
from hypnet_sage.mesh.kernel.requests cimport Request, find_product, find_transition, serve

from threading import Lock

import numpy as np

from hypnet_sage.mesh.kernel.doubles import require_standard_doubles

cdef enum:
    UNKNOWN = -1  # in place of a vertex or a dart, where doubles cannot decide
    NO_NEARER = -2  # in place of a dart, where no neighbour is nearer
    WAITING = -3  # in place of a vertex or a dart, where a request must be served first
    RUN_LENGTH = 8192  # Each run begins with a long descent, which so many points make up for.
    AHEAD = 8  # how many points before its turn a point is prefetched

cdef double ACCURACY = 1e-8  # the greatest error that is accepted in a distance

ROUNDED_POINT = np.dtype([("z", [("x", float), ("y", float)]), ("error", float)])

cdef struct RoundedPoint:  # a point of the disk, known to within a hyperbolic distance
    Complex z
    double error

cdef struct RoundedElement:  # a group element, in doubles
    Transition transition
    double one_minus_norm  # 1 - |shift|^2

cdef struct Run:  # of points that are consecutive along the curve
    Py_ssize_t next, stop  # the places along the curve of those that remain
    Lift last  # the nearest lift to the last point that was decided
    Lift here  # where the descent for the next point has come to
    Request request


cdef inline RoundedPoint rounded_point(Disk disk, double earlier_error) noexcept nogil:
    """Convert the Euclidean radius of a disk to a hyperbolic error, and add an earlier error."""
    cdef double scale = one_minus_norm(disk.center)
    return RoundedPoint(
        disk.center, earlier_error + 4 * disk.radius / scale if scale > 0 else INFINITY
    )


cdef inline double squared_chord(Complex a, Complex b) noexcept nogil:
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)


cdef inline double scaled_cosh(Complex w, Complex u) noexcept nogil:
    """Return cosh d(w, u) times 1 - |w|^2."""
    return one_minus_norm(w) + 2 * squared_chord(w, u) / one_minus_norm(u)


cdef RoundedPoint central_lift(Complex z, RoundedElement* elements, int count) noexcept nogil:
    """Apply the element that brings a point nearest to 0, and repeat while one brings it nearer."""
    cdef RoundedPoint point = rounded_point(Disk(z, 4 * U), 0)
    cdef double real, imag, gain, most
    cdef Complex s
    cdef int k, best = 0
    while best >= 0 and point.error < ACCURACY:
        best, most = -1, 1 + 1e-10
        for k in range(count):
            s = elements[k].transition.shift
            real, imag = 1 + s.x * point.z.x + s.y * point.z.y, s.x * point.z.y - s.y * point.z.x
            gain = elements[k].one_minus_norm / (real * real + imag * imag)
            best, most = (k if gain > most else best), max(gain, most)
        if best >= 0:
            point = rounded_point(moved(elements[best].transition, point.z), point.error)
    return point


cdef inline long long z_order(Complex z) noexcept nogil:
    """Interleave the bits of two coordinates, so that close numbers mean close points."""
    cdef long long x = <long long> ((z.x + 1) * 2**23), y = <long long> ((z.y + 1) * 2**23), key = 0
    cdef int bit
    for bit in range(25):
        key |= ((x >> bit & 1) | (y >> bit & 1) << 1) << 2 * bit
    return key


cdef int nearer_neighbour(Mesh mesh, RoundedPoint w, int spoke, Request* request) noexcept nogil:
    """
    Return a dart from a spoke's tail to a neighbour that is provably nearer to ``w``.

    The point ``w`` is given in the tail's chart. Return NO_NEARER if every neighbour is provably
    farther, UNKNOWN if doubles prove neither, and WAITING after a request.
    """
    cdef Vertex here = mesh.vertices[mesh.darts[spoke].tail], there
    cdef RoundedPoint v = rounded_point(Disk(here.w, 8 * U), 0), u
    cdef double own = scaled_cosh(w.z, v.z), least = own, score, margin
    cdef int dart = spoke, best = NO_NEARER
    cdef Lift head
    cdef Transition* transition
    while True:
        head = mesh.head(dart)
        there = mesh.vertices[head.vertex]
        if head.element == 0 and there.chart == here.chart:
            u = rounded_point(Disk(there.w, 8 * U), 0)
        else:
            transition = find_transition(mesh.atlas, here.chart, head.element, there.chart, request)
            if transition == NULL:
                return WAITING
            u = rounded_point(moved(transition[0], there.w), 0)
        score = scaled_cosh(w.z, u.z)
        margin = 2 * (2 * w.error + v.error + u.error)
        if not margin < 0.25:
            return UNKNOWN
        if score < least and score * (1 + margin) < own:
            best, least = dart, score
        elif best == NO_NEARER and not score > own * (1 + margin):
            best = UNKNOWN
        dart = mesh.turn(dart)
        if dart == spoke:
            return best


@cython.final
cdef class NearestVertices:
    """
    A search for nearest vertices in one mesh, which nothing else may use.

    ``spokes`` has a dart out of each vertex. ``origin`` is a chart with centre 0, and ``start`` is
    a lift near 0, as a pair (vertex, element). ``elements`` are group elements that bring far
    points towards 0, each as the rounded shift and rotation of its transition. Their choice affects
    only the speed.
    """

    cdef Mesh mesh
    cdef int origin
    cdef Lift start
    cdef int[::1] spokes
    cdef double[:, ::1] elements
    cdef object lock  # One query must not add to the atlas while the threads of another read it.

    def __init__(self, Mesh mesh, spokes, int origin, start, elements):
        self.mesh, self.spokes, self.origin = mesh, spokes, origin
        self.start.vertex, self.start.element = start
        rows = [(s.real, s.imag, r.real, r.imag, 1 - abs(s) ** 2) for s, r in elements]
        self.elements = np.array(rows, float).reshape(-1, 5)
        self.lock = Lock()

    cdef int descend(self, RoundedPoint point, Run* run, double* sinh_squared) noexcept nogil:
        """
        Move ``run.here`` along edges to the lift that is nearest to a point, and return its vertex.

        The value sinh(d/2)^2 for its distance d is written to ``sinh_squared``. Return UNKNOWN
        unless the lift is proved nearest, with d known to within ACCURACY, and WAITING after a
        request.
        """
        cdef Lift* here = &run.here
        cdef Request* request = &run.request
        cdef Transition* transition
        cdef RoundedPoint w
        cdef Vertex v
        cdef Lift head
        cdef int dart, element
        if not point.error < ACCURACY:
            return UNKNOWN
        while True:
            v = self.mesh.vertices[here.vertex]
            transition = find_transition(
                self.mesh.atlas, v.chart, -here.element, self.origin, request
            )
            if transition == NULL:
                return WAITING
            w = rounded_point(moved(transition[0], point.z), point.error)
            dart = nearer_neighbour(self.mesh, w, self.spokes[here.vertex], request)
            if dart == NO_NEARER:
                break
            if dart == UNKNOWN or dart == WAITING:
                return dart
            head = self.mesh.head(dart)
            element = find_product(self.mesh.atlas, here.element, head.element, request)
            if element == MISSING:
                return WAITING
            here[0] = Lift(head.vertex, element)
        sinh_squared[0] = squared_chord(w.z, v.w) / (one_minus_norm(w.z) * one_minus_norm(v.w))
        return here.vertex if w.error + 4 * U / one_minus_norm(v.w) < ACCURACY else UNKNOWN

    def nearest(self, const double complex[::1] points):
        """
        Return two arrays: each point's nearest vertex, and sinh(d/2)^2 for its distance d.

        The distance is rounded, and the vertex is -1 where doubles cannot decide.
        """
        require_standard_doubles()
        cdef Query query = Query(self, points)
        query.sort()
        with self.lock:
            query.descend()
        return np.asarray(query.vertices), np.asarray(query.sinh_squared)


@cython.final
cdef class Query:
    """The work of a search on one array of points, which the threads share."""

    cdef NearestVertices search
    cdef const double complex[::1] points
    cdef RoundedPoint[::1] central  # their lifts near 0
    cdef long long[::1] keys  # of those on the curve
    cdef Py_ssize_t[::1] order
    cdef Run* runs  # those that are not finished
    cdef Py_ssize_t run_count
    cdef Py_ssize_t[::1] vertices
    cdef double[::1] sinh_squared

    def __cinit__(self, NearestVertices search, const double complex[::1] points):
        cdef Py_ssize_t k, count = len(points)
        self.search = search
        self.points = points
        self.vertices = np.empty(count, np.intp)
        self.sinh_squared = np.zeros(count)
        self.run_count = (count + RUN_LENGTH - 1) // RUN_LENGTH
        self.runs = <Run*> resized(NULL, self.run_count * sizeof(Run))
        for k in range(self.run_count):
            self.runs[k].next = k * RUN_LENGTH
            self.runs[k].stop = min((k + 1) * RUN_LENGTH, count)
            self.runs[k].here = self.runs[k].last = search.start

    def __dealloc__(self):
        PyMem_Free(self.runs)

    cdef int sort(self) except -1:
        """Move the points towards 0, and find their order along the curve."""
        cdef Py_ssize_t count = len(self.points)
        self.central = np.empty(count, ROUNDED_POINT)
        self.keys = np.empty(count, np.longlong)
        in_parallel(move_points, <void*> self, count, RUN_LENGTH)
        self.order = np.argsort(self.keys)
        return 0

    cdef int descend(self) except -1:
        """Find the nearest vertices, in rounds after each of which the requests are served."""
        cdef Py_ssize_t waiting
        cdef Run run
        while self.run_count:
            in_parallel(continue_runs, <void*> self, self.run_count, 1)
            waiting = 0
            for run in self.runs[:self.run_count]:
                if run.next < run.stop:
                    serve(self.search.mesh.atlas, run.request)
                    self.runs[waiting] = run
                    waiting += 1
            self.run_count = waiting
        return 0

    cdef inline void move_point(self, Py_ssize_t k) noexcept nogil:
        cdef Complex z = Complex(self.points[k].real, self.points[k].imag)
        cdef RoundedElement* elements = <RoundedElement*> &self.search.elements[0, 0]
        self.central[k] = central_lift(z, elements, self.search.elements.shape[0])
        self.keys[k] = z_order(self.central[k].z)

    cdef inline Run continued(self, Run run) noexcept nogil:
        """Go on with a run until it ends or waits. Each descent starts where the last one ended."""
        cdef Py_ssize_t k
        cdef int vertex
        while run.next < run.stop:
            if run.next + AHEAD < run.stop:
                prefetch(&self.central[self.order[run.next + AHEAD]])
            k = self.order[run.next]
            vertex = self.search.descend(self.central[k], &run, &self.sinh_squared[k])
            if vertex == WAITING:
                break
            self.vertices[k] = vertex
            if vertex != UNKNOWN:
                run.last = run.here
            run.here = run.last
            run.next += 1
        return run


cdef void move_points(void* query, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(start, stop):
        (<Query> query).move_point(k)


cdef void continue_runs(void* query, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(start, stop):
        (<Query> query).runs[k] = (<Query> query).continued((<Query> query).runs[k])
