"""
A choice of one lift of each vertex, such that the lifts fill a connected domain round the origin.

These are the lifts that users see. The stored lifts would not do, since they gather round the
centres of their charts, which may be far from the origin. Any choice of lifts gives the same points
of the surface, so this one is made in floating point, without error bounds.

ALGORITHM:

A path of edges is followed from vertex 0 towards the origin, and its lifts are chosen. Then, as in
Prim's algorithm, the next lift to be chosen is always the nearest to the origin among those that
are adjacent to a chosen lift and belong to a new vertex. So the lifts fill roughly the Dirichlet
domain of the origin.
"""

cimport cython
from libc.math cimport INFINITY, log

from hypnet_sage.mesh.kernel.containers cimport MISSING, Stack, Table
from hypnet_sage.mesh.kernel.extended cimport extended, long_norm, widened
from hypnet_sage.mesh.kernel.filters cimport Complex, one_minus_norm
from hypnet_sage.mesh.kernel.heap cimport Heap, Keyed
from hypnet_sage.mesh.kernel.mesh cimport Lift, Mesh

import numpy as np

from hypnet_sage.arithmetic.fields.enclosure import accurate
from hypnet_sage.mesh.kernel.charts import DISK

cdef long LONGEST = 1 << 15  # Matrices with entries of more bits count as equally long.


@cython.final
cdef class DiskTransition:
    """The transition from a chart to the disk, through a group element, in long doubles."""

    cdef long double complex shift, rotation
    cdef double log_one_minus_norm  # log(1 - |shift|^2)

    def __init__(self, charts, int element, int chart):
        def shift_one_minus_norm(bits):
            shift, _ = charts.transition_ball(DISK, element, chart, bits)
            return 1 - shift.abs() ** 2

        shift, rotation = charts.tight_transition(DISK, element, chart)
        self.shift, self.rotation = extended(shift), extended(rotation)
        self.log_one_minus_norm = float(accurate(shift_one_minus_norm, 53).log().mid())

    cdef long double complex denominator(self, Complex w) noexcept:
        return 1 + self.shift.conjugate() * widened(w)

    cdef double complex image(self, Complex w) noexcept:
        return <double complex> (self.rotation * (self.shift + widened(w)) / self.denominator(w))

    cdef double log_cosh(self, Complex w) noexcept:
        """Return -log(1 - |z|^2) = 2 log cosh(d(0, z)/2) for the image z of ``w``."""
        return log(long_norm(self.denominator(w)) / one_minus_norm(w)) - self.log_one_minus_norm


@cython.final
cdef class Layout:
    """
    The chosen lifts: ``elements[v]`` takes the stored lift of vertex ``v`` to its chosen lift.

    ``fixed_lifts`` may prescribe the elements of the first vertices. The other lifts then gather
    round those, instead of round the origin. ``spacing`` is about the length of an edge.
    """

    cdef Mesh mesh
    cdef list transitions
    cdef Table transition_index  # by element and chart
    cdef dict sizes  # of the elements' exact matrices, in bits
    cdef double spacing, margin
    cdef int[::1] spokes  # for each vertex, a dart out of it
    cdef readonly object elements

    def __init__(self, Mesh mesh, fixed_lifts, double spacing):
        cdef int dart
        self.mesh = mesh
        self.transitions = []
        self.transition_index = Table()
        self.sizes = {}
        self.spacing, self.margin = spacing, min(spacing, 1) / 4
        self.spokes = np.empty(mesh.vertex_count, np.intc)
        for dart in range(3 * mesh.face_count):
            mesh.check_interrupt(dart)
            self.spokes[mesh.darts[dart].tail] = dart
        self.elements = np.zeros(mesh.vertex_count, np.intc)
        if len(fixed_lifts):
            self.place_breadth_first(fixed_lifts)
        else:
            self.place_nearest_first(self.path_towards_origin())

    cdef DiskTransition transition(self, Lift lift):
        cdef int chart = self.mesh.vertices[lift.vertex].chart
        cdef int index = self.transition_index.slot(lift.element, chart, 0).value
        if index == MISSING:
            index = len(self.transitions)
            self.transitions.append(DiskTransition(self.mesh.charts, lift.element, chart))
            self.transition_index.put(lift.element, chart, 0, index)
        return <DiskTransition> self.transitions[index]

    cdef long size(self, int element) except -1:
        if element not in self.sizes:
            self.sizes[element] = self.mesh.charts.group.size(element, LONGEST)
        return self.sizes[element]

    cdef double complex image(self, Lift lift) except *:
        return self.transition(lift).image(self.mesh.vertices[lift.vertex].w)

    cdef double log_cosh(self, Lift lift) except? -1:
        """Return 2 log cosh(d/2), where d is the distance from the origin to a lift."""
        return self.transition(lift).log_cosh(self.mesh.vertices[lift.vertex].w)

    cdef bint is_better(self, Lift lift, Lift other) except -1:
        """
        Return whether a lift is nearer to the origin than another.

        Of two lifts of one vertex that are about equally near, the better is the one whose matrix
        has fewer bits. Otherwise the choice could wind round a thin collar very many times, each
        turn coming only slightly nearer and making the matrix longer.
        """
        cdef double gain = self.log_cosh(other) - self.log_cosh(lift)
        if lift.vertex == other.vertex and abs(gain) < self.margin:
            return self.size(lift.element) < self.size(other.element)
        return gain > 0

    cdef Lift neighbour(self, int dart, int element) except *:
        """Return the head of a dart whose tail is lifted by ``element``."""
        cdef Lift head = self.mesh.head(dart)
        return Lift(head.vertex, self.mesh.atlas.product(element, head.element))

    cdef list path_towards_origin(self):
        """
        Return the lifts on a path of edges from a lift of vertex 0 towards the origin.

        A vertex can have only one chosen lift. So if the path visits a vertex twice, return only
        its start, or only its end if that is much nearer to the origin.
        """
        cdef Lift start = Lift(0, self.mesh.placement(0)), here = start, best, lift
        path = []
        while True:
            path.append((here.vertex, here.element))
            best = self.neighbour(self.spokes[here.vertex], here.element)
            for dart in self.mesh.star(self.spokes[here.vertex]):
                lift = self.neighbour(dart, here.element)
                if self.is_better(lift, best):
                    best = lift
            if not self.log_cosh(best) < self.log_cosh(here) - self.margin:
                break
            here = best
            self.mesh.check_interrupt(len(path))
        if len(dict(path)) == len(path):
            return path
        if self.log_cosh(start) < self.log_cosh(here) + self.spacing:
            return [path[0]]
        return [path.pop()]

    cdef place_nearest_first(self, seeds):
        """Choose the lifts ``seeds``, and then adjacent lifts, the nearest to the origin first."""
        cdef int[::1] elements = self.elements
        cdef double[::1] keys = np.full(self.mesh.vertex_count, INFINITY)
        cdef unsigned char[::1] placed = bytearray(self.mesh.vertex_count)
        cdef int vertex, element, dart, done = 0
        cdef Heap heap = Heap()
        cdef Keyed nearest
        cdef Lift lift
        for vertex, element in seeds:
            elements[vertex], placed[vertex] = element, True
            keys[vertex] = self.log_cosh(Lift(vertex, element))
            heap.push(keys[vertex], vertex)
        while heap.count:
            nearest = heap.pop()
            vertex = nearest.item
            if nearest.key != keys[vertex]:
                continue
            placed[vertex] = True
            dart = self.spokes[vertex]
            while True:
                if not placed[self.mesh.head(dart).vertex]:
                    lift = self.neighbour(dart, elements[vertex])
                    if keys[lift.vertex] == INFINITY or self.improves(lift, elements[lift.vertex]):
                        elements[lift.vertex] = lift.element
                        keys[lift.vertex] = self.log_cosh(lift)
                        heap.push(keys[lift.vertex], lift.vertex)
                dart = self.mesh.turn(dart)
                if dart == self.spokes[vertex]:
                    break
            done += 1
            self.mesh.check_interrupt(done)

    cdef bint improves(self, Lift lift, int element) except -1:
        """Return whether a lift is better than the one that ``element`` gives to its vertex."""
        return lift.element != element and self.is_better(lift, Lift(lift.vertex, element))

    cdef place_breadth_first(self, const int[::1] fixed_lifts):
        """Choose the prescribed lifts, and the others by a breadth-first search from them."""
        cdef int[::1] elements = self.elements
        cdef unsigned char[::1] placed = bytearray(self.mesh.vertex_count)
        cdef Stack order = Stack()
        cdef int vertex, dart, done
        cdef Lift lift
        for vertex in range(len(fixed_lifts)):
            elements[vertex], placed[vertex] = fixed_lifts[vertex], True
            order.push(vertex)
        for done in range(self.mesh.vertex_count):
            self.mesh.check_interrupt(done)
            vertex = order.items[done]
            for dart in self.mesh.star(self.spokes[vertex]):
                if not placed[self.mesh.head(dart).vertex]:
                    lift = self.neighbour(dart, elements[vertex])
                    elements[lift.vertex], placed[lift.vertex] = lift.element, True
                    order.push(lift.vertex)

    def rounded(self):
        """Return the chosen lifts as complex doubles."""
        points = np.empty(self.mesh.vertex_count, np.complex128)
        cdef double complex[::1] target = points
        cdef int[::1] elements = self.elements
        cdef int vertex
        for vertex in range(self.mesh.vertex_count):
            self.mesh.check_interrupt(vertex)
            target[vertex] = self.image(Lift(vertex, elements[vertex]))
        return points

    def corners(self):
        """
        Return the corners z of the faces, and -log(1 - |z|^2) for each, with a row for each face.

        A face is lifted to start at the chosen lift of its first vertex.
        """
        cdef int[::1] elements = self.elements
        cdef double[::1] chosen_logs = np.empty(self.mesh.vertex_count)
        cdef int vertex
        for vertex in range(self.mesh.vertex_count):
            self.mesh.check_interrupt(vertex)
            chosen_logs[vertex] = self.log_cosh(Lift(vertex, elements[vertex]))
        tails = self.mesh.record().darts["tail"].astype(np.intp).reshape(-1, 3)
        corners = self.rounded().take(tails)
        log_scales = np.take(chosen_logs, tails)

        # Only along the boundary of the domain is a corner not the chosen lift of its vertex.
        cdef double complex[:, ::1] corner_view = corners
        cdef double[:, ::1] log_view = log_scales
        cdef Lift lift
        cdef int face, k
        for face in range(self.mesh.face_count):
            self.mesh.check_interrupt(face)
            vertex = self.mesh.darts[3 * face].tail
            for k in range(1, 3):
                lift = self.mesh.head(3 * face) if k == 1 else self.mesh.apex(3 * face)
                lift.element = self.mesh.atlas.product(elements[vertex], lift.element)
                if lift.element != elements[lift.vertex]:
                    corner_view[face, k] = self.image(lift)
                    log_view[face, k] = self.log_cosh(lift)
        return corners, log_scales
