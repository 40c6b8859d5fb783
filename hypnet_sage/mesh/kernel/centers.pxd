# The declarations of centers.pyx, and the choice of the corner beside which a centre is stored.

from hypnet_sage.mesh.kernel.filters cimport one_minus_norm
from hypnet_sage.mesh.kernel.mesh cimport Mesh, Vertex
from hypnet_sage.mesh.kernel.predicates cimport Threshold

cdef struct Center:  # the circumcenter of a dart's large face
    int dart
    Vertex vertex
    bint is_safe  # if not, the vertex is of no use

cdef int safe_center(Mesh mesh, int dart, Threshold threshold, Vertex* center) except -1
cdef void round_centers(Mesh mesh, Center* centers, int count, Threshold threshold) noexcept nogil


cdef inline int central_dart(Mesh mesh, int face, int corners) noexcept:
    """
    Return the dart of a face whose tail is nearest to the centre of its own chart.

    A new vertex is stored next to that tail, so stored lifts stay near the centres of charts.
    The first few vertices, the ``corners``, are taken only if there is no other.
    """
    cdef int dart, tail, best = 3 * face
    cdef double value, largest = -2
    for dart in range(3 * face, 3 * face + 3):
        tail = mesh.darts[dart].tail
        value = one_minus_norm(mesh.vertices[tail].w) - (tail < corners)
        best, largest = (dart if value > largest else best), max(value, largest)
    return best
