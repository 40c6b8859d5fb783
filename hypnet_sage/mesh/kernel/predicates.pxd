# The filtered predicates of a mesh: orientation, in-circle, and comparisons with epsilon.
#
# Each returns the exact sign, 1, 0 or -1. It tries doubles first (filters.pxd), and if they cannot
# prove the sign it calls an ``exact_`` function, which uses balls and then exact arithmetic. The
# predicates of a dart are computed in the chart of its tail.
#
# REFERENCES: for Delaunay predicates in the Poincaré disk, see [BDT2014]_.

cimport cython

from hypnet_sage.mesh.kernel.filters cimport (
    UNDECIDED, Circle, Offset, Ratio, circumcircle, distance_ratio, exact_offset, filtered,
    in_circle_estimate, orientation_estimate, radius_ratio, ratio_estimate,
)
from hypnet_sage.mesh.kernel.mesh cimport Lift, Mesh, Vertex


@cython.final
cdef class Threshold:
    cdef object epsilon
    cdef double tanh, tanh_half


cdef int transition_offset(Mesh mesh, int base, Lift lift, Offset* result) except -1
cdef int moved_circle(Mesh mesh, int base, Lift b, Lift c, Circle* result) except -1
cdef int moved_in_circle(Mesh mesh, int dart) except -2
cdef tuple dart_sites(Mesh mesh, int dart, int count)
cdef int exact_orientation(Mesh mesh, int base, Lift b, Lift c) except -2
cdef int exact_in_circle(Mesh mesh, int dart) except -2
cdef int exact_compare_radius(Mesh mesh, int dart, Threshold threshold) except -2
cdef int exact_compare_length(Mesh mesh, int dart, Threshold threshold) except -2


cdef inline int offset(Mesh mesh, int base, Lift lift, Offset* result) except -1:
    """Compute the vector from the stored lift of ``base`` to another lift, in its chart."""
    cdef Vertex* a = &mesh.vertices[base]
    cdef Vertex* b = &mesh.vertices[lift.vertex]
    cdef Offset far
    if lift.element == 0 and a.chart == b.chart:
        result[0] = exact_offset(a.w, b.w)
    else:
        transition_offset(mesh, base, lift, &far)
        result[0] = far
    return 0


# Nearly always, the lifts in a predicate are stored lifts in one chart. That case has a path of its
# own, which is free of calls and of the terms for a transition's error.

cdef inline int is_moved(Mesh mesh, int base, Lift lift) noexcept nogil:
    """Return 0 if a lift is a stored lift in the chart of ``base``."""
    return lift.element | (mesh.vertices[lift.vertex].chart ^ mesh.vertices[base].chart)


cdef inline Offset stored_offset(Mesh mesh, int base, Lift lift) noexcept nogil:
    return exact_offset(mesh.vertices[base].w, mesh.vertices[lift.vertex].w)


cdef inline int circle_through(Mesh mesh, int base, Lift b, Lift c, Circle* result) except -1:
    cdef Circle far
    if is_moved(mesh, base, b) | is_moved(mesh, base, c):
        moved_circle(mesh, base, b, c, &far)
        result[0] = far
    else:
        result[0] = circumcircle(
            mesh.vertices[base].w, stored_offset(mesh, base, b), stored_offset(mesh, base, c)
        )
    return 0


cdef inline int face_circle(Mesh mesh, int dart, Circle* result) except -1:
    return circle_through(mesh, mesh.darts[dart].tail, mesh.head(dart), mesh.apex(dart), result)


cdef inline int edge_ratio(Mesh mesh, int dart, Ratio* result) except -1:
    cdef int base = mesh.darts[dart].tail
    cdef Offset u
    offset(mesh, base, mesh.head(dart), &u)
    result[0] = distance_ratio(mesh.vertices[base].w, u)
    return 0


cdef inline bint decided(Mesh mesh, int sign) noexcept:
    """Return whether a filter found a sign, and count the decision if it did."""
    mesh.tally.double_decisions += sign != UNDECIDED
    return sign != UNDECIDED


cdef inline int orientation(Mesh mesh, int base, Lift b, Lift c) except -2:
    """Return 1 if the stored lift of ``base`` and the lifts b and c are counter-clockwise."""
    cdef Circle circle
    circle_through(mesh, base, b, c, &circle)
    cdef int sign = filtered(orientation_estimate(circle))
    return sign if decided(mesh, sign) else exact_orientation(mesh, base, b, c)


cdef inline int in_circle(Mesh mesh, int dart) except -2:
    """Return 1 if the vertex across a dart is inside the circumcircle of the dart's face."""
    cdef int base = mesh.darts[dart].tail, sign
    cdef Lift b = mesh.head(dart), c = mesh.apex(dart), d = mesh.opposite(dart)
    if is_moved(mesh, base, b) | is_moved(mesh, base, c) | is_moved(mesh, base, d):
        sign = moved_in_circle(mesh, dart)
    else:
        sign = filtered(in_circle_estimate(
            stored_offset(mesh, base, b), stored_offset(mesh, base, c), stored_offset(mesh, base, d)
        ))
    return sign if decided(mesh, sign) else exact_in_circle(mesh, dart)


cdef inline int compare_radius(Mesh mesh, int dart, Threshold threshold) except -2:
    """Return 1 if a dart's face has a circumradius above epsilon, or has no circumcircle."""
    cdef Circle circle
    face_circle(mesh, dart, &circle)
    cdef int sign = filtered(ratio_estimate(radius_ratio(circle), threshold.tanh))
    return sign if decided(mesh, sign) else exact_compare_radius(mesh, dart, threshold)


cdef inline int compare_length(Mesh mesh, int dart, Threshold threshold) except -2:
    """Return 1 if a dart is longer than epsilon."""
    cdef Ratio ratio
    edge_ratio(mesh, dart, &ratio)
    cdef int sign = filtered(ratio_estimate(ratio, threshold.tanh_half))
    return sign if decided(mesh, sign) else exact_compare_length(mesh, dart, threshold)
