"""
The lifts of each face that are nearest to some point of a triangle, the *source*, in doubles.

One search serves all the points of an array that lie in the source. ``doc/queries-errors.md`` shows
that it misses nothing, except for an error that it bounds.

ALGORITHM:

On the hyperboloid, the cosh of a distance is bilinear. So if one lift of a face is at least as near
as another for each corner of the source and each corner of the face, then it is for all their
points, and we say that it *dominates* the other. The search spreads across edges from the source's
own face, the nearest lift first, and stops at each lift that a kept one dominates. A lift that is
reached twice is dominated by itself, so the search needs no group elements.
"""

from libc.math cimport INFINITY, sqrt
from libc.stdlib cimport calloc, free, realloc

from hypnet_sage.disk.motions cimport inverse, norm, product, sinh_squared_half_distance

cdef double TIE = 1 + 2.0 ** -40  # Two values of cosh are equal to rounding if within this factor.
cdef double GREATEST_COSH = 1e200  # The search goes no farther, so that nothing overflows.

# At the first corner of a face that is not thin, each loop has sinh(l/2) above 1/9. So a motion
# with |beta| below half of that is the identity.
cdef double LEAST_LOOP = 1.0 / 18


cdef bint make_room(Search* search) noexcept nogil:
    """Make sure that one more lift can be kept, and three reached. Return whether that worked."""
    cdef void* larger
    if search.lift_count + 1 >= search.lift_capacity:
        search.lift_capacity = 2 * search.lift_capacity + 256
        larger = realloc(search.lifts, search.lift_capacity * sizeof(NearLift))
        search.lifts = <NearLift*> larger if larger else search.lifts
        search.is_out_of_memory |= larger == NULL
    if search.heap_count + 3 > search.heap_capacity:
        search.heap_capacity = 2 * search.heap_capacity + 256
        larger = realloc(search.heap, search.heap_capacity * sizeof(Reached))
        search.heap = <Reached*> larger if larger else search.heap
        search.is_out_of_memory |= larger == NULL
    return not search.is_out_of_memory


cdef bint begin(Search* search, const Face* faces, int count, Face source, int face) noexcept nogil:
    """
    Prepare a search among ``count`` faces, from a triangle in the frame of one that contains it.

    Return whether there is memory for it. In either case ``end`` must follow.
    """
    search.faces = faces
    search.source = source
    search.cutoff = GREATEST_COSH
    search.latest = <int*> calloc(count, sizeof(int))
    search.latest_loop = NO_LIFT
    search.lifts = NULL
    search.heap = NULL
    search.lift_count = search.lift_capacity = search.heap_count = search.heap_capacity = 0
    search.is_out_of_memory = search.latest == NULL
    if make_room(search):
        push(search, Reached(0, Motion(1, 0), face, -1))
    return not search.is_out_of_memory


cdef void end(Search* search) noexcept nogil:
    free(search.latest)
    free(search.lifts)
    free(search.heap)


# The lifts that wait are in a binary heap: each is no more remote than its two children.

cdef void push(Search* search, Reached reached) noexcept nogil:
    cdef Reached* heap = search.heap
    cdef int hole = search.heap_count
    while hole > 0 and heap[(hole - 1) // 2].remoteness > reached.remoteness:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole] = reached
    search.heap_count += 1


cdef Reached pop(Search* search) noexcept nogil:
    cdef Reached* heap = search.heap
    cdef Reached nearest = heap[0]
    cdef int child, hole = 0
    search.heap_count -= 1
    cdef Reached last = heap[search.heap_count]
    while 2 * hole + 1 < search.heap_count:
        child = 2 * hole + 1
        child += heap[child + 1].remoteness < heap[child].remoteness
        if last.remoteness <= heap[child].remoteness:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = last
    return nearest


cdef inline NearLift measured(const Face* source, Motion motion, const Face* face) noexcept nogil:
    """Return a lift of a face, with the distances between its corners and those of the source."""
    cdef NearLift lift
    cdef int i, j
    lift.motion = motion
    lift.earlier = NO_LIFT
    for j in range(3):
        for i in range(3):
            lift.cosh[3 * i + j] = 1 + 2 * sinh_squared_half_distance(
                source.corners[i], motion, face.corners[j]
            )
    return lift


cdef inline double greatest(const double* values) noexcept nogil:
    cdef double value, result = 0
    for value in values[:9]:
        result = max(result, value)
    return result


cdef inline double greatest_norm(const Face* face) noexcept nogil:
    """Bound the Lorentz norm of a convex combination of a face's corners on the hyperboloid."""
    return sqrt(1 + 4 * face.longest / 3)


cdef inline bint is_too_far(const Search* search, NearLift* lift, const Face* face) noexcept nogil:
    """Return whether every point of a lift is past the cutoff from every point of the source."""
    cdef double value, least = INFINITY
    for value in lift.cosh:
        least = min(least, value)
    return least > search.cutoff * greatest_norm(&search.source) * greatest_norm(face) * TIE


cdef inline bint dominates(const NearLift* near, const NearLift* far) noexcept nogil:
    cdef int k
    cdef bint result = True
    for k in range(9):
        result &= near.cosh[k] <= far.cosh[k] * TIE
    return result


cdef bint keep_unless_dominated(Search* search, NearLift lift, int* latest) noexcept nogil:
    """Add a lift to the list that begins at ``latest``, unless one there dominates it."""
    cdef int kept = latest[0]
    while kept != NO_LIFT:
        if dominates(&search.lifts[kept], &lift):
            return False
        kept = search.lifts[kept].earlier
    if not make_room(search):
        return False
    search.lift_count += 1
    lift.earlier = latest[0]
    search.lifts[search.lift_count] = lift
    latest[0] = search.lift_count
    return True


cdef void reach_neighbours(Search* search, Reached lift) noexcept nogil:
    """
    Queue the lifts that are adjacent to one, except that from which it was reached.

    The distance between centroids orders them, since it grows with the sum of ``NearLift.cosh``.
    So a lift has its turn before those that it dominates.
    """
    cdef const Face* face = &search.faces[lift.face]
    cdef Reached reached
    cdef int side
    for side in range(3):
        if side == lift.entry:
            continue
        reached.face = face.twins[side] // 3
        reached.entry = face.twins[side] % 3
        reached.motion = product(lift.motion, face.crossings[side])
        reached.remoteness = sinh_squared_half_distance(
            search.source.centroid, reached.motion, search.faces[reached.face].centroid
        )
        push(search, reached)


cdef bint next_lift(Search* search, Reached* reached, NearLift* lift) noexcept nogil:
    """Take the nearest lift that waits and is not too far, and return whether there is one."""
    cdef const Face* face
    while search.heap_count and not search.is_out_of_memory:
        reached[0] = pop(search)
        face = &search.faces[reached.face]
        lift[0] = measured(&search.source, reached.motion, face)
        if not is_too_far(search, lift, face):
            return True
    return False


cdef void find_lifts(Search* search, const unsigned char* is_wanted, int wanted) noexcept nogil:
    """Find the lifts that can be nearest, of the ``wanted`` faces for which the flag is set."""
    cdef double farthest = 1  # bounds the cosh of the distance to the wanted faces that are found
    cdef Reached reached
    cdef NearLift lift
    while next_lift(search, &reached, &lift):
        if is_wanted[reached.face] and search.latest[reached.face] == NO_LIFT:
            farthest = max(farthest, greatest(lift.cosh))
            wanted -= 1
            if wanted == 0:
                search.cutoff = min(search.cutoff, farthest)
        if keep_unless_dominated(search, lift, &search.latest[reached.face]):
            reach_neighbours(search, reached)


cdef void add_loop(Search* search, Motion g) noexcept nogil:
    """
    Keep an element as a possible shortest loop at the points of the source, and lower the cutoff.

    The cosh of the distance from p to g(p) is a quadratic form in p, so it is compared by its
    symmetric matrix. The distance is convex, so it is greatest at a corner.
    """
    if norm(g.beta) < LEAST_LOOP * LEAST_LOOP:
        return
    cdef NearLift loop = measured(&search.source, g, &search.source)
    cdef int i, j
    for i in range(3):
        for j in range(i):
            loop.cosh[3 * i + j] = (loop.cosh[3 * i + j] + loop.cosh[3 * j + i]) / 2
            loop.cosh[3 * j + i] = loop.cosh[3 * i + j]
    cdef double cosh_longest = max(loop.cosh[0], loop.cosh[4], loop.cosh[8])
    if keep_unless_dominated(search, loop, &search.latest_loop):
        search.cutoff = min(search.cutoff, sqrt((1 + cosh_longest) / 2))


cdef void find_loops(Search* search) noexcept nogil:
    """
    Find the elements that can move a point of the source least. Its face must not be thin.

    The two halves of a shortest loop are shortest paths to its midpoint. So its element takes one
    lift of a face to another, and both are within half of its length.
    """
    cdef Reached reached
    cdef NearLift lift
    cdef int kept
    while next_lift(search, &reached, &lift):
        kept = search.latest[reached.face]
        while kept != NO_LIFT:
            add_loop(search, product(lift.motion, inverse(search.lifts[kept].motion)))
            kept = search.lifts[kept].earlier
        if keep_unless_dominated(search, lift, &search.latest[reached.face]):
            reach_neighbours(search, reached)
