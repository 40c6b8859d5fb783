# The declarations of blocks.pyx.

from hypnet_sage.mesh.kernel.mesh cimport Mesh
from hypnet_sage.mesh.kernel.predicates cimport Threshold

cdef enum:
    BLOCK = 64  # the most faces in a block

cdef struct Faces:  # a block of consecutive faces, with a mark for each
    int first, count
    unsigned char* is_clear

cdef void clear_by_filters(Mesh mesh, Threshold threshold, Faces faces) noexcept nogil
cdef void radius_signs(Mesh mesh, int* faces, int count, double tanh, int* signs) noexcept nogil
