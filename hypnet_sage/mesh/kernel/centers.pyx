"""The circumcenters that a refinement inserts, rounded so that the vertices stay a packing."""

from hypnet_sage.mesh.kernel.filters cimport Circle, Complex, Offset, circumcircle, round_center
from hypnet_sage.mesh.kernel.predicates cimport dart_sites, face_circle, offset

from hypnet_sage.mesh.kernel import rounding

cdef double CORE_LENGTH_SHARE = rounding.CORE_LENGTH_SHARE
cdef double LEAST_ONE_MINUS_NORM = rounding.LEAST_ONE_MINUS_NORM


cdef inline double norm(double x, double y) noexcept:
    return x * x + y * y


cdef int safe_center(Mesh mesh, int dart, Threshold threshold, Vertex* center) except -1:
    """
    Round the circumcenter of a dart's large face, lifted at the stored lift of the dart's tail.

    The centre is computed in doubles, with a bound on its hyperbolic error. It is used if it passes
    the three tests below, and otherwise ``rounding.py`` computes it with Arb. Only the first test
    matters for correctness; ``doc/error-bounds.md`` derives it.
    """
    cdef int base = mesh.darts[dart].tail
    cdef Complex a = mesh.vertices[base].w
    cdef Offset u, v
    cdef double tanh
    center.sheet = mesh.vertices[base].sheet
    offset(mesh, base, mesh.head(dart), &u)
    offset(mesh, base, mesh.apex(dart), &v)
    cdef double error = round_center(a, circumcircle(a, u, v), &center.w, &tanh)
    # The error bounds that of tanh R too, so this shows that it is below R - epsilon.
    cdef bint keeps_packing = 2 * error < tanh - threshold.tanh
    # Near a, a Euclidean length over 1 - |a|^2 is about half a hyperbolic one. So this compares the
    # error with the shortest side over cosh R, which estimates the shortest loop at the centre.
    cdef double shortest = min(norm(u.x, u.y), norm(v.x, v.y), norm(u.x - v.x, u.y - v.y))
    cdef bint is_small_beside_collar = (
        (error * one_minus_norm(a)) ** 2
        < CORE_LENGTH_SHARE * CORE_LENGTH_SHARE * shortest * (1 - tanh * tanh)
    )
    cdef bint is_well_inside_chart = one_minus_norm(center.w) > LEAST_ONE_MINUS_NORM
    if keeps_packing and is_small_beside_collar and is_well_inside_chart:
        center.chart = mesh.vertices[base].chart
        return 0
    site = rounding.safe_center(mesh.charts, dart_sites(mesh, dart, 3), threshold.epsilon)
    center.w.x, center.w.y, center.chart = site.x, site.y, site.chart
    return 0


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
