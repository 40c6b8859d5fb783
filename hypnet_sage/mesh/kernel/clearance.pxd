# The declarations of clearance.pyx.

from hypnet_sage.mesh.kernel.delaunay cimport Location
from hypnet_sage.mesh.kernel.mesh cimport Mesh
from hypnet_sage.mesh.kernel.predicates cimport Threshold


cdef bint is_clear(Mesh mesh, int vertex, Location* found, Threshold threshold) except -1
