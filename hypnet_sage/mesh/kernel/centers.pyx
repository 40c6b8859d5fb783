"""The circumcenters that a refinement inserts, rounded so that the vertices stay a packing."""

from hypnet_sage.mesh.kernel.blocks cimport BLOCK
from hypnet_sage.mesh.kernel.filters cimport (
    Circle, Complex, Offset, circumcircle, exact_offset, round_center,
)
from hypnet_sage.mesh.kernel.mesh cimport Lift
from hypnet_sage.mesh.kernel.predicates cimport dart_sites, face_circle, is_moved, offset

from hypnet_sage.mesh.kernel import rounding

cdef double CORE_LENGTH_SHARE = rounding.CORE_LENGTH_SHARE
cdef double LEAST_ONE_MINUS_NORM = rounding.LEAST_ONE_MINUS_NORM

cdef struct Rounded:  # a circumcenter, the tanh of the circumradius, and their error bound
    Complex w
    double tanh, error


cdef inline double norm(double x, double y) noexcept nogil:
    return x * x + y * y


cdef inline Rounded rounded_in_doubles(Complex a, Offset u, Offset v) noexcept nogil:
    """Compute the circumcenter of the triangle a, a + u, a + v, which must have one."""
    cdef Rounded center
    center.error = round_center(a, circumcircle(a, u, v), &center.w, &center.tanh)
    return center


cdef inline bint is_safe(
    Rounded center, Complex a, Offset u, Offset v, Threshold threshold
) noexcept nogil:
    """
    Return whether the rounded centre of a large triangle a, a + u, a + v passes three tests.

    Only the first matters for correctness; ``doc/error-bounds.md`` derives it.
    """
    # The error bounds that of tanh R too, so this shows that it is below R - epsilon.
    cdef bint keeps_packing = 2 * center.error < center.tanh - threshold.tanh
    # Near a, a Euclidean length over 1 - |a|^2 is about half a hyperbolic one. So this compares the
    # error with the shortest side over cosh R, which estimates the shortest loop at the centre.
    cdef double shortest = min(norm(u.x, u.y), norm(v.x, v.y), norm(u.x - v.x, u.y - v.y))
    cdef bint is_small_beside_collar = (
        (center.error * one_minus_norm(a)) ** 2
        < CORE_LENGTH_SHARE * CORE_LENGTH_SHARE * shortest * (1 - center.tanh * center.tanh)
    )
    cdef bint is_well_inside_chart = one_minus_norm(center.w) > LEAST_ONE_MINUS_NORM
    return keeps_packing and is_small_beside_collar and is_well_inside_chart


cdef int safe_center(Mesh mesh, int dart, Threshold threshold, Vertex* center) except -1:
    """
    Round the circumcenter of a dart's large face, lifted at the stored lift of the dart's tail.

    The centre is computed in doubles, with a bound on its hyperbolic error. If that is not safe,
    ``rounding.py`` computes it with Arb.
    """
    cdef int base = mesh.darts[dart].tail
    cdef Vertex a = mesh.vertices[base]
    cdef Offset u, v
    offset(mesh, base, mesh.head(dart), &u)
    offset(mesh, base, mesh.apex(dart), &v)
    cdef Rounded rounded = rounded_in_doubles(a.w, u, v)
    if is_safe(rounded, a.w, u, v, threshold):
        center[0] = Vertex(rounded.w, a.chart, a.sheet)
    else:
        site = rounding.safe_center(mesh.charts, dart_sites(mesh, dart, 3), threshold.epsilon)
        center[0] = Vertex(Complex(site.x, site.y), site.chart, a.sheet)
    return 0


cdef void round_centers(Mesh mesh, Center* centers, int count, Threshold threshold) noexcept nogil:
    """
    Do the work of ``safe_center`` for a block of darts, wherever doubles and one chart suffice.

    One centre is a long chain of divisions and roots, and the processor can work on several chains
    at once. The loops are laid out as in ``blocks.pyx``.
    """
    cdef Complex[BLOCK] a, b, c
    cdef Lift head, apex
    cdef int row, base
    for row in range(count):
        base = mesh.darts[centers[row].dart].tail
        head = mesh.head(centers[row].dart)
        apex = mesh.apex(centers[row].dart)
        a[row] = mesh.vertices[base].w
        b[row] = mesh.vertices[head.vertex].w
        c[row] = mesh.vertices[apex.vertex].w
        centers[row].vertex = mesh.vertices[base]  # for its chart and its sheet
        centers[row].is_safe = (is_moved(mesh, base, head) | is_moved(mesh, base, apex)) == 0

    cdef Rounded[BLOCK] rounded
    cdef Offset u, v
    for row in range(count):
        u = exact_offset(a[row], b[row])
        v = exact_offset(a[row], c[row])
        rounded[row] = rounded_in_doubles(a[row], u, v)
    for row in range(count):
        u = exact_offset(a[row], b[row])
        v = exact_offset(a[row], c[row])
        centers[row].vertex.w = rounded[row].w
        centers[row].is_safe &= is_safe(rounded[row], a[row], u, v, threshold)


def center_in_doubles(Mesh mesh, int dart):
    """Return x, y, tanh R and the error bound that ``round_center`` gives for a dart's face."""
    (base, _), _, _ = mesh.corners(dart)
    cdef Circle circle
    cdef Complex center
    cdef double tanh
    face_circle(mesh, dart, &circle)
    cdef double error = round_center(mesh.vertices[<int> base].w, circle, &center, &tanh)
    return center.x, center.y, tanh, error


def rounded_center(Mesh mesh, int dart, length):
    """Return the chart and coordinates that ``refine`` would insert for a dart's large face."""
    cdef Vertex center
    mesh.corners(dart)  # raises IndexError if there is no such dart
    safe_center(mesh, dart, Threshold(length), &center)
    return center.chart, center.w.x, center.w.y
