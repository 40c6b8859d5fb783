"""
Inserting given exact points into a Delaunay mesh, which stays Delaunay.

A vertex has only two doubles for its coordinates. So each given point is made the centre of a chart
of its own, in which its coordinates are exactly 0. It may be any lift of its point of the surface.
"""

cimport cython

from hypnet_sage.mesh.kernel.delaunay cimport insert, locate
from hypnet_sage.mesh.kernel.filters cimport Complex
from hypnet_sage.mesh.kernel.mesh cimport Vertex


@cython.final
cdef class Locator:
    """
    Locates and inserts the centres of charts.

    Each walk starts from a *hint*, which is a lift near the point, as a pair (vertex, element). Its
    element takes the point's sheet, by default 0, to that of its vertex. The mesh must not change
    in any other way while a locator is in use.
    """

    def __init__(self, Mesh mesh):
        cdef int face
        self.mesh = mesh
        self.spokes = Stack()
        self.work = Stack()
        self.changed = Stack()
        while <int> self.spokes.count < mesh.vertex_count:
            self.spokes.push(0)
        for face in range(mesh.face_count):
            self.update_spokes(face)

    cdef void update_spokes(self, int face) noexcept:
        """Record each dart of a face as the dart by which to leave its tail."""
        cdef int dart
        for dart in range(3 * face, 3 * face + 3):
            self.spokes.items[self.mesh.darts[dart].tail] = dart

    cdef int find(self, int chart, int sheet, hint, Location* found) except -1:
        """Locate the centre of a chart, which is left as the mesh's last vertex, unconnected."""
        cdef int near, element, vertex = self.mesh.add_vertex(Vertex(Complex(0, 0), chart, sheet))
        near, element = hint
        return locate(self.mesh, vertex, self.spokes.items[near], element, found)

    cdef int connect(self, int vertex, Location* found) except -1:
        """Insert the mesh's last vertex, which has been located and is not a lift of another."""
        insert(self.mesh, vertex, found, self.work, self.changed)
        self.spokes.push(0)
        while self.changed.count:
            self.update_spokes(self.changed.pop())
        return 0

    def better_hint(self, int chart, hint):
        """Return a corner of the lifted face that contains the centre of a chart."""
        cdef Location found
        self.find(chart, 0, hint, &found)
        self.mesh.vertex_count -= 1
        return found.corners[0].vertex, found.corners[0].element

    def insert(self, int chart, hint=(0, 0), int sheet=0):
        """
        Insert the centre of a chart, unless it is a lift of a vertex already.

        In either case return it as a pair (vertex, element).
        """
        cdef Location found
        cdef int vertex = self.mesh.vertex_count
        self.find(chart, sheet, hint, &found)
        if found.on_vertex:
            self.mesh.vertex_count -= 1
            return found.corners[0].vertex, found.corners[0].element
        self.connect(vertex, &found)
        return vertex, 0
