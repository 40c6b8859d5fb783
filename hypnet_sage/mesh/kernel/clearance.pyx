"""
The proof that a point, which is located but not yet inserted, is more than epsilon from all others.

Only the filters of ``filters.pxd`` are asked. Where they cannot tell, the answer is no, and the
caller does without that point.
"""

from hypnet_sage.mesh.kernel.filters cimport (
    Offset, distance_ratio, filtered, in_circle_estimate, ratio_estimate,
)
from hypnet_sage.mesh.kernel.mesh cimport Lift, after, before
from hypnet_sage.mesh.kernel.predicates cimport decided, offset

cdef enum:
    MOST_FACES = 128  # A point is given up if it may be inside the circumcircles of more faces.

cdef struct Side:  # a lifted dart that has the new point on its right
    int dart
    int element  # takes the stored lift of the dart's tail to this lift of it
    Offset tail, head  # from the new point


cdef inline bint is_far(Mesh mesh, int vertex, Offset other, Threshold threshold) noexcept:
    """Return whether doubles prove that an offset from a vertex is longer than epsilon."""
    cdef int sign = filtered(
        ratio_estimate(distance_ratio(mesh.vertices[vertex].w, other), threshold.tanh_half)
    )
    return decided(mesh, sign) and sign > 0


cdef bint is_clear(Mesh mesh, int vertex, Location* found, Threshold threshold) except -1:
    """
    Return whether doubles prove that a new vertex is more than epsilon from every other.

    The mesh must be Delaunay, and ``found`` must be what ``locate`` gave for the vertex.

    ALGORITHM:

    The nearest lift of another vertex would be joined to the new one if that were inserted into the
    Delaunay triangulation of the disk. So it is a corner of a lifted face that has the new vertex
    inside its circumcircle. These faces form a polygon with no vertex inside it, which is searched
    from the face that holds the new vertex. A side is crossed unless the face beyond it is proved
    not to be one of them.

    REFERENCES: [Bow1981]_; [Wat1981]_.
    """
    cdef Side[MOST_FACES + 3] waiting
    cdef Offset[3] corners
    cdef Side side
    cdef Lift apex
    cdef Offset to_apex
    cdef int k, head, sign
    cdef int dart = found.dart
    cdef int count = 3
    cdef int faces = 1
    for k in range(3):
        offset(mesh, vertex, found.corners[k], &corners[k])
        if not is_far(mesh, vertex, corners[k], threshold):
            return False
    for k in range(3):
        head = (k + 1) % 3
        waiting[k] = Side(
            mesh.darts[dart].twin, found.corners[head].element, corners[head], corners[k]
        )
        dart = after(dart)

    while count:
        count -= 1
        side = waiting[count]
        apex = mesh.apex(side.dart)
        apex.element = mesh.atlas.product(side.element, apex.element)
        offset(mesh, vertex, apex, &to_apex)
        sign = filtered(in_circle_estimate(side.head, side.tail, to_apex))
        if decided(mesh, sign) and sign < 0:
            continue
        faces += 1
        if faces > MOST_FACES or not is_far(mesh, vertex, to_apex, threshold):
            return False
        waiting[count] = Side(mesh.darts[before(side.dart)].twin, side.element, side.tail, to_apex)
        waiting[count + 1] = Side(
            mesh.darts[after(side.dart)].twin, apex.element, to_apex, side.head
        )
        count += 2
    return True
