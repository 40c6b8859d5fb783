"""
Removing a vertex from a Delaunay mesh, which stays Delaunay.

On a surface the vertex may be joined to itself by loops, so the faces round it need not form an
embedded polygon as they do in the plane. A dart out of the vertex is called a *spoke*.

Begin at ``thin_out``, near the end. It has nothing to do if the mesh has only one vertex. No
proof trusts this module: the triangulation that it leaves is checked like any other.
"""

from hypnet_sage.mesh.kernel.containers cimport Stack
from hypnet_sage.mesh.kernel.delaunay cimport legalize
from hypnet_sage.mesh.kernel.mesh cimport Mesh, face_of
from hypnet_sage.mesh.kernel.predicates cimport Threshold, compare_length, dart_sites, orientation

import heapq

import numpy as np

from hypnet_sage.disk.formulas import one_minus_norm, orientation as orientation_formula


def _concavity(points, pushed):
    """
    Return A and B such that an edge of the convex hull is concave when A + tB > 0.

    The points are the edge's tail, head, apex and opposite vertex. ``pushed`` says which of them
    are lifts of the vertex that ``remove_loops`` pushes outwards by the factor 1/t.
    """
    terms = [points[0].x.parent().zero()] * 2
    for k in range(4):
        term = one_minus_norm(points[k]) * orientation_formula(*points[:k], *points[k + 1:])
        terms[pushed[k]] += term if k % 2 else -term
    return terms


cdef class Event:
    """
    The moment when the edge of a dart stops being convex, as t falls in ``remove_loops``.

    Earlier events, which have a greater t, sort first.
    """

    cdef Mesh mesh
    cdef int dart
    cdef tuple sites, pushed

    def __init__(self, Mesh mesh, int dart, int vertex):
        self.mesh, self.dart, self.sites = mesh, dart, dart_sites(mesh, dart, 4)
        self.pushed = (
            mesh.darts[dart].tail == vertex,
            mesh.head(dart).vertex == vertex,
            mesh.apex(dart).vertex == vertex,
            mesh.opposite(dart).vertex == vertex,
        )

    def happens(self):
        """Return whether the edge becomes concave before t reaches 0."""
        return not all(self.pushed) and 0 < self.mesh.predicates.sign(
            lambda *points: _concavity(points, self.pushed)[0], self.sites
        )

    def is_current(self):
        """Return whether the dart still has the quadrilateral that this event was computed for."""
        return self.sites == dart_sites(self.mesh, self.dart, 4)

    def __lt__(self, Event other):
        def difference_of_times(*points):
            # The moment is t = -A/B, with B < 0.
            a, b = _concavity(points[:4], self.pushed)
            c, d = _concavity(points[4:], other.pushed)
            return c * b - a * d

        return self.mesh.predicates.sign(difference_of_times, self.sites + other.sites) > 0


cdef bint has_loop(Mesh mesh, int spoke) except -1:
    cdef int dart
    for dart in mesh.star(spoke):
        if mesh.head(dart).vertex == mesh.darts[spoke].tail:
            return True
    return False


cdef int flip_near(Mesh mesh, int dart, int vertex, Stack touched) except -1:
    """Flip an edge of a face at the vertex, and return a dart that leaves the vertex."""
    faces = face_of(dart), face_of(mesh.darts[dart].twin)
    mesh.flip(dart)
    touched.push(faces[0])
    touched.push(faces[1])
    for dart in darts_of(faces):
        if mesh.darts[dart].tail == vertex:
            return dart
    raise ValueError("the flipped edge is not near the vertex")


cdef list darts_of(faces):
    return [3 * face + k for face in faces for k in range(3)]


cdef int remove_loops(Mesh mesh, int spoke, Stack touched) except -1:
    """
    Flip until the tail of ``spoke`` has no loop, and return a dart that leaves it.

    The faces that change are pushed on ``touched``.

    ALGORITHM:

    On the hyperboloid, the Delaunay triangulation is the boundary of the convex hull of the lifts.
    Push all lifts of the vertex outwards by a factor `1/t`, let `t` fall from 1 to 0, and flip each
    edge at the moment when it stops being convex.

    The lifts of the other vertices lie on the hyperboloid, so they stay on the boundary of the
    hull. Those of the pushed vertex must sink into its interior before `t` reaches 0, and by
    symmetry they do so together, each through a face or an edge of the hull of the others. Such a
    face embeds in the surface, so it holds only one of them, and no loop is left at that moment.
    Hence, while a loop is left, another event is still to come, and that event removes no vertex
    from the boundary: it only exchanges the diagonals of a convex quadrilateral.

    REFERENCES: for weighted Delaunay tessellations as convex hulls, see [Lut2022]_.
    """
    cdef int dart, vertex = mesh.darts[spoke].tail
    cdef Event event
    if not has_loop(mesh, spoke):
        return spoke
    events, faces = [], sorted({face_of(dart) for dart in mesh.star(spoke)})
    while has_loop(mesh, spoke):
        # Each edge is taken once, since only exact arithmetic could tell that its two events tie.
        edges = set()
        for dart in darts_of(faces):
            edges.add(min(dart, mesh.darts[dart].twin))
        for dart in sorted(edges):
            event = Event(mesh, dart, vertex)
            if any(event.pushed) and event.happens():
                heapq.heappush(events, event)
        event = heapq.heappop(events)
        while not event.is_current():
            event = heapq.heappop(events)
        faces = face_of(event.dart), face_of(mesh.darts[event.dart].twin)
        spoke = flip_near(mesh, event.dart, vertex, touched)
    return spoke


cdef bint is_ear(Mesh mesh, int spoke) except -1:
    """
    Return whether flipping a spoke cuts an ear off the polygon round the spoke's tail.

    The ear must be a counter-clockwise triangle, and the tail must not lie inside it.
    """
    cdef int twin = mesh.darts[spoke].twin
    return (
        orientation(mesh, mesh.darts[spoke].tail, mesh.opposite(spoke), mesh.apex(spoke)) >= 0
        and orientation(mesh, mesh.darts[twin].tail, mesh.opposite(twin), mesh.apex(twin)) > 0
    )


cdef class Remover:
    """Removes vertices from a mesh. All the others keep their numbers until ``mesh.keep``."""

    cdef Mesh mesh
    cdef int[::1] spokes  # for each vertex, a dart out of it, or -1 once it is removed
    cdef unsigned char[::1] is_kept  # for each vertex, whether it is sure to stay
    cdef Stack unchecked, changed

    def __init__(self, Mesh mesh):
        cdef int dart
        self.mesh, self.spokes = mesh, np.empty(mesh.vertex_count, np.intc)
        self.is_kept = bytearray(mesh.vertex_count)
        self.unchecked, self.changed = Stack(), Stack()
        for dart in range(3 * mesh.face_count):
            self.spokes[mesh.darts[dart].tail] = dart

    cdef int remove(self, int vertex) except -1:
        """
        Remove a vertex, which is not the only one.

        ALGORITHM:

        First the loops at the vertex are flipped away. The faces round it then lift to a
        star-shaped polygon, and spokes are flipped as in the plane until three are left. Their
        three faces are merged into one, and flips make the mesh Delaunay again.

        REFERENCES: for the plane, compare [Dev2002]_.
        """
        cdef Mesh mesh = self.mesh
        cdef int dart, face, spoke = remove_loops(mesh, self.spokes[vertex], self.changed)
        cdef size_t k
        while mesh.turn(mesh.turn(mesh.turn(spoke))) != spoke:
            if is_ear(mesh, spoke):
                spoke = flip_near(mesh, spoke, vertex, self.changed)
            else:
                spoke = mesh.turn(spoke)
        mesh.merge(spoke)
        self.changed.push(face_of(spoke))
        for k in range(self.changed.count):
            for dart in range(3 * self.changed.items[k], 3 * self.changed.items[k] + 3):
                if mesh.darts[dart].tail >= 0:
                    self.unchecked.push(dart)
        legalize(mesh, self.unchecked, self.changed)
        self.spokes[vertex] = -1
        while self.changed.count:
            face = self.changed.pop()
            for dart in range(3 * face, 3 * face + 3):
                if mesh.darts[dart].tail >= 0:
                    self.spokes[mesh.darts[dart].tail] = dart
        return 0

    cdef int close_neighbour(self, int vertex, Threshold threshold, bint ties) except -2:
        """
        Return a vertex that is not kept, and is joined to this one by a dart shorter than epsilon.

        With ``ties``, the dart may be exactly that long. The result is -1 if there is none.
        """
        cdef int head, spoke = self.spokes[vertex]
        while True:
            head = self.mesh.head(spoke).vertex
            if not self.is_kept[head] and compare_length(self.mesh, spoke, threshold) < ties:
                return head
            spoke = self.mesh.turn(spoke)
            if spoke == self.spokes[vertex]:
                return -1

    cdef int keep(self, int vertex, Threshold threshold, bint ties) except -1:
        """Keep a vertex, and remove its close neighbours, except those that are kept."""
        cdef int close
        self.is_kept[vertex] = True
        while (close := self.close_neighbour(vertex, threshold, ties)) >= 0:
            self.remove(close)
            self.mesh.report_progress(self.mesh.done)
        return 0


def keep_only(Mesh mesh, vertices):
    """Remove from a Delaunay mesh all vertices but these, which get the numbers 0, 1, ...."""
    cdef Remover remover = Remover(mesh)
    for vertex in sorted(set(range(mesh.vertex_count)).difference(vertices), reverse=True):
        remover.remove(vertex)
        mesh.report_progress(mesh.done)
    mesh.keep(np.array(vertices, np.intc))


def thin_out(Mesh mesh, length, list first, bint ties=False):
    """
    Remove vertices of a Delaunay mesh until they are a packing, but none of the vertices ``first``.

    Those get the numbers 0, 1, .... With ``ties``, a vertex at exactly epsilon from one of them is
    removed too. If two of them are closer than epsilon, the result is no packing, but its shortest
    edge joins the closest two.

    ALGORITHM:

    Each vertex that is still there in turn loses its neighbours that are closer than epsilon. The
    nearest other vertex is always a neighbour, so none is then left within epsilon.
    """
    cdef Threshold threshold = Threshold(length)
    cdef Remover remover = Remover(mesh)
    cdef int[::1] kept = np.empty(mesh.vertex_count, np.intc)
    cdef int vertex
    cdef int count = 0
    for vertex in first:
        remover.is_kept[vertex] = True
    for vertex in first:
        remover.keep(vertex, threshold, ties)
        kept[count] = vertex
        count += 1
    for vertex in range(mesh.vertex_count):
        if vertex % 256 == 0:
            mesh.report_progress(count)
        if remover.spokes[vertex] >= 0 and not remover.is_kept[vertex]:
            remover.keep(vertex, threshold, False)
            kept[count] = vertex
            count += 1
    if count < mesh.vertex_count or first != list(range(len(first))):
        mesh.keep(kept[:count])


def short_edges(Mesh mesh, length, int count):
    """
    Return the edges shorter than epsilon between two of the first ``count`` vertices.

    Each is given by its two vertices in increasing order, and by the sites of its ends.
    """
    cdef Threshold threshold = Threshold(length)
    cdef int dart, tail, head
    edges = []
    for dart in range(3 * mesh.face_count):
        mesh.check_interrupt(dart)
        tail = mesh.darts[dart].tail
        head = mesh.head(dart).vertex
        if tail < head < count and compare_length(mesh, dart, threshold) < 0:
            edges.append(((tail, head), dart_sites(mesh, dart, 2)))
    return edges
