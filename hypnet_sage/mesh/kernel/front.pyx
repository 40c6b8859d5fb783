"""
An advancing front, which adds vertices to an epsilon-packing so that their disks barely overlap.

The thinnest covering of the plane by equal disks is the hexagonal one, in which the circles meet in
threes, and the neighbours of a disk cover arcs of 60 degrees of its circle. The front imitates it.
A new circle passes through the points where older ones cross, so a finished face has a circumradius
of almost exactly epsilon. The angles give way to the curvature, which costs little: of the
triangles in a circle the equilateral one is the largest, so the area changes only to second order.

The points are chosen in plain doubles, by operations that round alike on every machine. Each is
inserted only if ``clearance.pyx`` proves that the vertices stay a packing.

REFERENCES: [Ker1939]_ for the plane; compare the frontal method of [Reb1993]_.
"""

cimport cython
from libc.math cimport sqrt

from hypnet_sage.mesh.kernel.arcs cimport MOST_CHORDS, Arc, quotient, uncovered_arcs
from hypnet_sage.mesh.kernel.clearance cimport is_clear
from hypnet_sage.mesh.kernel.delaunay cimport Location, locate
from hypnet_sage.mesh.kernel.filters cimport Complex, one_minus_norm
from hypnet_sage.mesh.kernel.mesh cimport Mesh, Tally, Vertex
from hypnet_sage.mesh.kernel.placing cimport Locator
from hypnet_sage.mesh.kernel.predicates cimport Threshold

from hypnet_sage.mesh.kernel import rounding

cdef double LEAST_ONE_MINUS_NORM = rounding.LEAST_ONE_MINUS_NORM

# The disks are smaller than epsilon by this share, so that doubles can prove a face to be small.
cdef double MARGIN = 2.0**-16

# Each new vertex is drawn back by up to twice this share, and no two by the same. Otherwise all the
# circumradii would be nearly tied, and finding the largest would need balls for every face.
cdef double JITTER = 2.0**-20
cdef double GOLDEN_RATIO = 1.618033988749895


cdef inline double complex rotation(double tan_half_angle) noexcept:
    return quotient(1 + 1j * tan_half_angle, 1 - 1j * tan_half_angle)


cdef inline double jitter(int vertex) noexcept:
    cdef double multiple = GOLDEN_RATIO * vertex
    return JITTER * (1 + multiple - <long long> multiple)


@cython.final
cdef class Front:
    """Covers the circles round the vertices of a Delaunay mesh by the disks round new vertices."""

    cdef Mesh mesh
    cdef Locator locator
    cdef Threshold threshold
    cdef double tanh  # of the radius of the disks
    cdef double complex best_turn  # the rotation by the best angle for an arc
    cdef double least_cosine  # of an arc that is not cut: that of 3/2 of the best angle

    def __init__(self, Mesh mesh, length):
        self.mesh = mesh
        self.locator = Locator(mesh)
        self.threshold = Threshold(length)
        self.tanh = self.threshold.tanh * (1 - MARGIN)
        # The best angle A is that of an equilateral triangle with this circumradius R, which has
        # tan(A/2) = 1/(sqrt(3) cosh R).
        cdef double tan_half = sqrt((1 - self.tanh * self.tanh) / 3)
        cdef double cos_half = 1 / sqrt(1 + tan_half * tan_half)
        self.best_turn = rotation(tan_half)
        self.least_cosine = cos_half * (4 * cos_half * cos_half - 3)

    cdef int surround(self, int vertex) except -1:
        """Try to cover all of the circle round a vertex."""
        cdef Arc[MOST_CHORDS] arcs
        cdef int k
        cdef int spoke = self.locator.spokes.items[vertex]
        for k in range(uncovered_arcs(self.mesh, spoke, self.tanh, arcs)):
            self.cover_in_parts(vertex, arcs[k])
        return 0

    cdef int cover_in_parts(self, int vertex, Arc arc) except -1:
        """Cut an arc into nearly equal parts of about the best angle, and try to cover each."""
        cdef double complex rest = arc.end * arc.start.conjugate()
        cdef int parts = 1
        while rest.imag <= 0 or rest.real < self.least_cosine:
            rest *= self.best_turn.conjugate()
            parts += 1

        # The parts share out the angle by which the last of them would differ from the best.
        cdef double complex excess = rest * self.best_turn.conjugate()
        cdef double tan_half_excess = excess.imag / (1 + excess.real)
        cdef double complex turn = self.best_turn * rotation(tan_half_excess / parts)
        for _ in range(parts - 1):
            self.cover(vertex, Arc(arc.start, arc.start * turn))
            arc.start *= turn
        return self.cover(vertex, arc)

    cdef int cover(self, int vertex, Arc arc) except -1:
        """Try to insert the mirror image of a vertex in the chord of an arc of its circle."""
        cdef Vertex image = self.mesh.vertices[vertex]
        cdef double scale = self.tanh * (1 - jitter(self.mesh.vertex_count))
        # The midpoint of the chord in Klein's model is the mirror image in Poincaré's.
        cdef double complex z = scale * (arc.start + arc.end) * 0.5
        cdef double complex a = image.w.x + 1j * image.w.y
        cdef double complex w = quotient(z + a, 1 + a.conjugate() * z)
        image.w = Complex(w.real, w.imag)
        if one_minus_norm(image.w) > LEAST_ONE_MINUS_NORM:
            self.insert_if_clear(image, self.locator.spokes.items[vertex])
        return 0

    cdef int insert_if_clear(self, Vertex point, int near) except -1:
        """Insert a point, stored beside the tail of a dart, if it keeps the vertices a packing."""
        cdef Location found
        cdef Tally tally = self.mesh.tally
        cdef int vertex = self.mesh.add_vertex(point)
        locate(self.mesh, vertex, near, 0, &found)
        if is_clear(self.mesh, vertex, &found, self.threshold):
            return self.locator.connect(vertex, &found)
        self.mesh.vertex_count -= 1
        self.mesh.tally = tally  # Its walks count the insertions.
        return 0


def advance_front(Mesh mesh, length, int first):
    """
    Add vertices to a Delaunay mesh whose vertices are a packing, and keep them one.

    The front starts at the vertices from ``first`` on. It leaves gaps where it meets itself, and
    stops at thin collars and at the rim of a chart, so the result need not be a covering.

    ALGORITHM:

    The vertices take turns, the oldest first. The arcs of a vertex's circle that no other disk
    covers (``arcs.pxd``) are cut into parts of about 60 degrees, or less if epsilon is large. The
    disk round the mirror image of the vertex in the chord of a part covers exactly that part. This
    image is inserted if it is more than epsilon from every vertex, and then waits for its own turn.
    """
    cdef Front front = Front(mesh, length)
    cdef int vertex = first
    while vertex < mesh.vertex_count:
        front.surround(vertex)
        vertex += 1
        if vertex % 256 == 0:
            mesh.report_progress(mesh.vertex_count)
