# The arcs of the circle round a vertex that the equal disks round the other lifts leave uncovered.
#
# With the vertex translated to the origin, a neighbour at z in Poincaré's model has as its bisector
# the chord with midpoint z in Klein's, because both are tanh(d/2) from 0. Its disk covers just the
# arc that this chord cuts off. So everything is Euclidean, and lengths are scaled by 1/tanh(radius)
# to make the circle the unit circle.
#
# All is in plain doubles. The arcs only suggest where to put a point, and no proof relies on them.

from libc.math cimport sqrt

from hypnet_sage.mesh.kernel.filters cimport Complex, Offset, one_minus_norm
from hypnet_sage.mesh.kernel.mesh cimport Mesh
from hypnet_sage.mesh.kernel.predicates cimport offset

cdef enum:
    MOST_CHORDS = 64
    # A neighbour that is so many times nearer than the radius is a lift of the vertex itself, round
    # a collar that is too thin for doubles to find their way in.
    THIN = 256

cdef struct Arc:  # of the unit circle, counter-clockwise; the whole circle if its ends are equal
    double complex start, end


cdef inline double dot(double complex a, double complex b) noexcept:
    return a.real * b.real + a.imag * b.imag


cdef inline double complex quotient(double complex a, double complex b) noexcept:
    """Divide, without the care for overflow that makes C's own division slow."""
    return a * b.conjugate() * (1 / dot(b, b))


cdef inline int find_chords(Mesh mesh, int spoke, double tanh, double complex* midpoints) except -2:
    """
    List, counter-clockwise, the midpoints of the bisectors that cut the circle round a dart's tail.

    Return how many there are, or -1 if the vertex lies in a thin collar or has too many.
    """
    cdef int vertex = mesh.darts[spoke].tail
    cdef Complex w = mesh.vertices[vertex].w
    cdef double complex a = w.x + 1j * w.y
    cdef double complex step, midpoint
    cdef Offset u
    cdef int count = 0
    cdef int dart = spoke
    while True:
        offset(mesh, vertex, mesh.head(dart), &u)
        step = u.x + 1j * u.y
        midpoint = quotient(step, (one_minus_norm(w) - a.conjugate() * step) * tanh)
        if count == MOST_CHORDS or not THIN * THIN * dot(midpoint, midpoint) > 1:
            return -1
        midpoints[count] = midpoint
        count += dot(midpoint, midpoint) < 1
        dart = mesh.turn(dart)
        if dart == spoke:
            return count


cdef inline Arc arc_cut_off(double complex midpoint) noexcept:
    """Return the shorter arc between the ends of the chord with this midpoint."""
    cdef double complex half_chord = 1j * midpoint * sqrt(1 / dot(midpoint, midpoint) - 1)
    return Arc(midpoint - half_chord, midpoint + half_chord)


cdef inline bint is_covered(
    double complex point, double complex* midpoints, int count, int own
) noexcept:
    """Return whether a chord cuts off a point, which is an end of the chord ``own``."""
    cdef bint covered = False
    cdef int k
    for k in range(count):
        covered |= (k != own) & (dot(point - midpoints[k], midpoints[k]) > 0)
    return covered


cdef inline int uncovered_arcs(Mesh mesh, int spoke, double tanh, Arc* arcs) except -1:
    """
    List the uncovered arcs round a dart's tail, for the radius with this tanh, and count them.

    There must be room for MOST_CHORDS. None is listed where ``find_chords`` gives up.
    """
    cdef double complex[MOST_CHORDS] midpoints
    cdef double complex start, end
    cdef int k, following
    cdef int count = 0
    cdef int chords = find_chords(mesh, spoke, tanh, midpoints)
    if chords == 0:
        arcs[0] = Arc(1, 1)
        return 1
    for k in range(chords):
        start = arc_cut_off(midpoints[k]).end
        if is_covered(start, midpoints, chords, k):
            continue
        for following in range(k + 1, k + 1 + chords):
            end = arc_cut_off(midpoints[following % chords]).start
            if not is_covered(end, midpoints, chords, following % chords):
                arcs[count] = Arc(start, end)
                count += 1
                break
    return count
