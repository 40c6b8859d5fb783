# The declarations of sieve.pyx.

from hypnet_sage.mesh.kernel.containers cimport Stack
from hypnet_sage.mesh.kernel.mesh cimport Mesh
from hypnet_sage.mesh.kernel.predicates cimport Threshold

cdef Stack unclear_faces(Mesh mesh, Threshold threshold, report)
