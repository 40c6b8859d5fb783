# The declarations of placing.pyx.

cimport cython

from hypnet_sage.mesh.kernel.containers cimport Stack
from hypnet_sage.mesh.kernel.delaunay cimport Location
from hypnet_sage.mesh.kernel.mesh cimport Mesh


@cython.final
cdef class Locator:
    cdef Mesh mesh
    cdef Stack spokes  # for each vertex, a dart out of it
    cdef Stack work, changed

    cdef void update_spokes(self, int face) noexcept
    cdef int find(self, int chart, int sheet, hint, Location* found) except -1
    cdef int connect(self, int vertex, Location* found) except -1
