# The common case of inserting a vertex, in which all the faces near it lie flat in its chart.
#
# The *cavity* of the vertex is the union of the faces that have it inside their circumcircles. If
# these faces and their neighbours have stored lifts in one chart as their corners, and doubles
# decide every test, then all is as in the plane: the cavity is a polygon with no vertex inside it,
# and its sides are joined to the new vertex. That gives the very faces that flips would, sooner.
#
# REFERENCES: [Bow1981]_; [Wat1981]_.

from hypnet_sage.mesh.kernel.containers cimport Stack
from hypnet_sage.mesh.kernel.filters cimport (
    Estimate, exact_offset, in_circle_estimate, is_surely_negative, is_surely_positive,
)
from hypnet_sage.mesh.kernel.mesh cimport Dart, Mesh, Vertex, after, before, face_of, prefetch

cdef enum:
    MOST_SIDES = 32

cdef struct Side:  # of a cavity
    int tail, head
    int outer  # the dart that runs back along it, outside the cavity
    int next  # the place of the following side in the list of sides
    int face  # the number for the new face on it

cdef struct Crossing:  # from a side into the face beyond, which belongs to the cavity too
    int place  # of the side
    int apex  # the far corner of the face
    int first_outer, second_outer  # the twins of its other two darts

cdef struct Cavity:  # as far as it has been found
    Side[MOST_SIDES] sides
    Crossing[MOST_SIDES] crossings  # a stack of those that are still to be made
    int count, crossing_count
    bint is_common


cdef inline void put_side(Mesh mesh, Vertex* p, Cavity* cavity, int place, Side side) noexcept:
    """
    Put a side in the list, and push its crossing if the face beyond has p in its circumcircle.

    There is no branch on that test, since the processor could not guess its result.
    """
    cdef Dart onward = mesh.darts[after(side.outer)], back = mesh.darts[before(side.outer)]
    cdef Vertex* apex = &mesh.vertices[back.tail]
    cdef int moved = back.element | mesh.darts[side.outer].element | (apex.chart ^ p.chart)
    cdef Estimate inside = in_circle_estimate(
        exact_offset(p.w, mesh.vertices[side.tail].w),
        exact_offset(p.w, mesh.vertices[side.head].w),
        exact_offset(p.w, apex.w),
    )
    prefetch(&mesh.darts[onward.twin])
    prefetch(&mesh.darts[back.twin])
    cavity.sides[place] = side
    cavity.crossings[cavity.crossing_count] = Crossing(place, back.tail, onward.twin, back.twin)
    cavity.crossing_count += is_surely_positive(inside)
    cavity.is_common &= (moved == 0) & (is_surely_positive(inside) | is_surely_negative(inside))


cdef inline bint find_cavity(Mesh mesh, Vertex* p, int dart, Cavity* cavity) noexcept:
    """Find the cavity of a point in a dart's face, and return whether this is the common case."""
    cdef Dart ab = mesh.darts[dart], bc = mesh.darts[after(dart)], ca = mesh.darts[before(dart)]
    cdef Crossing crossing
    cdef Side old, first, second
    cavity.count = 3
    cavity.crossing_count = 0
    cavity.is_common = True
    put_side(mesh, p, cavity, 0, Side(ca.tail, ab.tail, ca.twin, 2, mesh.face_count + 1))
    put_side(mesh, p, cavity, 1, Side(bc.tail, ca.tail, bc.twin, 0, mesh.face_count))
    put_side(mesh, p, cavity, 2, Side(ab.tail, bc.tail, ab.twin, 1, face_of(dart)))
    while cavity.crossing_count:
        if cavity.count == MOST_SIDES or not cavity.is_common:
            return False
        # A side gives way to the other two sides of the face beyond it.
        cavity.crossing_count -= 1
        crossing = cavity.crossings[cavity.crossing_count]
        old = cavity.sides[crossing.place]
        first = Side(old.tail, crossing.apex, crossing.first_outer, cavity.count, old.face)
        second = Side(crossing.apex, old.head, crossing.second_outer, old.next, face_of(old.outer))
        put_side(mesh, p, cavity, cavity.count, second)
        put_side(mesh, p, cavity, crossing.place, first)
        cavity.count += 1
    return cavity.is_common


cdef inline bint fill_cavity(Mesh mesh, int vertex, int dart, Stack changed) except -1:
    """
    Insert a vertex that is inside a dart's face, if this is the common case, and say if it was.

    The corners of that face, lifted round the vertex, must be stored lifts in the vertex's chart.
    """
    cdef Cavity cavity
    cdef Vertex p = mesh.vertices[vertex]
    if not find_cavity(mesh, &p, dart, &cavity):
        return False
    cdef Side* side
    cdef int place, first, following
    for place in range(cavity.count):
        side = &cavity.sides[place]
        first = 3 * side.face
        following = 3 * cavity.sides[side.next].face
        mesh.darts[following] = Dart(vertex, first + 2, 0)
        mesh.darts[first + 1] = Dart(side.tail, side.outer, 0)
        mesh.darts[first + 2] = Dart(side.head, following, 0)
        mesh.darts[side.outer].twin = first + 1
        changed.push(side.face)
    mesh.face_count += 2
    mesh.tally.flips += cavity.count - 3
    mesh.tally.double_decisions += 2 * cavity.count - 3
    return True
