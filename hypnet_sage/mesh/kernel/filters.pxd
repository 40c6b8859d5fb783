# The first stage of each filtered predicate: evaluation in doubles, with a proved error bound.
#
# ``filtered`` returns 1 or -1 only if a computed value exceeds the bound on its error. Otherwise,
# and also on a NaN, it returns UNDECIDED, and the caller goes on to balls and exact arithmetic.
#
# The formulas are those of disk/formulas.py, and doc/error-bounds.md derives the bounds for the
# operations in the order in which they are written here. They assume IEEE doubles rounded to
# nearest, with no contraction and no reassociation.
#
# REFERENCES: compare [She1997]_, which has such filters for the Euclidean predicates.

from libc.math cimport INFINITY, fabs, sqrt

cdef extern from *:
    """
    #include <float.h>
    #if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 1 || FLT_EVAL_METHOD == 2
    #error "the error bounds need plain IEEE doubles: no -ffast-math, no x87 arithmetic"
    #endif
    #define HYPNET_U (DBL_EPSILON / 2)
    #define HYPNET_TINY 1e-280
    """
    const double U "HYPNET_U"  # the unit roundoff, which bounds one operation's relative error
    const double TINY "HYPNET_TINY"  # bounds the error that underflow can cause in a formula

cdef enum:
    UNDECIDED = 0

cdef struct Complex:
    double x, y

cdef struct Estimate:  # a computed number, and a bound on its absolute error
    double value, error

cdef struct Transition:  # the isometry w -> rotation (w + shift)/(1 + conj(shift) w)
    Complex shift, rotation  # each is within 2U of its true value

cdef struct Disk:  # a point of the plane, known to within a Euclidean distance
    Complex center
    double radius

cdef struct Offset:  # the vector from an exact base point to another point
    double x, y
    double size  # bounds the lengths of this computed vector and of the true one
    double slack  # a relative error: the two vectors differ by at most (slack + U) size

cdef struct Circle:  # a triangle's N and O, as in disk/formulas.py, and their absolute errors
    double nx, ny, n_error
    double o, o_error

cdef struct Ratio:  # the square of a tanh as a fraction, and the absolute errors of its terms
    double top, top_error
    double bottom, bottom_error


cdef inline bint is_surely_positive(Estimate x) noexcept nogil:
    return x.value > x.error + TINY


cdef inline bint is_surely_negative(Estimate x) noexcept nogil:
    return x.value < -(x.error + TINY)


cdef inline int filtered(Estimate x) noexcept nogil:
    """Return the sign of a number that is known to within an error, or UNDECIDED."""
    return is_surely_positive(x) - is_surely_negative(x)


cdef inline double one_minus_norm(Complex a) noexcept nogil:
    """Return 1 - |a|^2 to within 3U."""
    return 1 - (a.x * a.x + a.y * a.y)


cdef inline Disk moved(Transition t, Complex w) noexcept nogil:
    """Enclose the image under a transition of an exact point of the closed unit disk."""
    cdef Complex s = t.shift, r = t.rotation
    cdef double top_x = w.x + s.x, top_y = w.y + s.y
    cdef double bottom_x = 1 + (s.x * w.x + s.y * w.y), bottom_y = s.x * w.y - s.y * w.x
    cdef double norm = bottom_x * bottom_x + bottom_y * bottom_y
    cdef double x = (top_x * bottom_x + top_y * bottom_y) / norm
    cdef double y = (top_y * bottom_x - top_x * bottom_y) / norm
    cdef Disk image
    image.center.x, image.center.y = r.x * x - r.y * y, r.x * y + r.y * x
    image.radius = 48 * U / sqrt(norm) if norm > 1e-20 else INFINITY
    return image


cdef inline Offset exact_offset(Complex base, Complex point) noexcept nogil:
    """Return the vector between two exact points."""
    cdef Offset u
    u.x, u.y = point.x - base.x, point.y - base.y
    u.size, u.slack = fabs(u.x) + fabs(u.y), 0
    return u


cdef inline Offset enclosed_offset(Complex base, Disk point) noexcept nogil:
    """Return the vector from an exact point to a point that is known to lie in a disk."""
    cdef Offset u = exact_offset(base, point.center)
    u.size += point.radius
    u.slack = point.radius / u.size
    return u


cdef inline Estimate in_circle_estimate(Offset u, Offset v, Offset w) noexcept nogil:
    """This is positive if a + w is inside the circle of the counter-clockwise a, a + u, a + v."""
    cdef double value = (
        (u.x * u.x + u.y * u.y) * (w.x * v.y - w.y * v.x)
        + (v.x * v.x + v.y * v.y) * (u.x * w.y - u.y * w.x)
        + (w.x * w.x + w.y * w.y) * (v.x * u.y - v.y * u.x)
    )
    cdef double scale = u.size * v.size * w.size * (u.size + v.size + w.size)
    return Estimate(value, scale * (2 * (u.slack + v.slack + w.slack) + 16 * U))


cdef inline Circle circumcircle(Complex a, Offset u, Offset v) noexcept nogil:
    """Return the N and O of the triangle a, a + u, a + v, with their errors."""
    cdef double uu = u.x * u.x + u.y * u.y, vv = v.x * v.x + v.y * v.y, p = one_minus_norm(a)
    cdef double size_product = u.size * v.size, size_sum = u.size + v.size
    cdef double relative = 2 * (u.slack + v.slack) + 16 * U
    cdef Circle c
    c.nx, c.ny = uu * v.y - vv * u.y, vv * u.x - uu * v.x
    c.o = p * (u.x * v.y - u.y * v.x) - (c.nx * a.x + c.ny * a.y)
    c.n_error = size_product * size_sum * relative + TINY
    c.o_error = size_product * ((fabs(p) + size_sum) * relative + 4 * U) + TINY
    return c


cdef inline Estimate orientation_estimate(Circle c) noexcept nogil:
    """This is positive if the triangle is counter-clockwise, and negative if it is clockwise."""
    return Estimate(c.o, c.o_error)


cdef inline Ratio radius_ratio(Circle c) noexcept nogil:
    """Return tanh(R)^2 = |N|^2 / O^2, where R is the circumradius."""
    cdef Ratio r
    r.top, r.bottom = c.nx * c.nx + c.ny * c.ny, c.o * c.o
    r.top_error = c.n_error * (2 * (fabs(c.nx) + fabs(c.ny)) + c.n_error) + 4 * U * r.top
    r.bottom_error = c.o_error * (2 * fabs(c.o) + c.o_error) + 4 * U * r.bottom
    return r


cdef inline Ratio distance_ratio(Complex a, Offset u) noexcept nogil:
    """Return tanh(d/2)^2 = |u|^2 / |h|^2, where d = d(a, a + u) and h = 1 - conj(a) (a + u)."""
    cdef double hx = one_minus_norm(a) - (a.x * u.x + a.y * u.y), hy = a.x * u.y - a.y * u.x
    cdef double h_error = u.size * (u.slack + 8 * U) + 6 * U
    cdef Ratio r
    r.top, r.bottom = u.x * u.x + u.y * u.y, hx * hx + hy * hy
    r.top_error = u.size * u.size * (2 * u.slack + 8 * U)
    r.bottom_error = h_error * (2 * (fabs(hx) + fabs(hy)) + h_error) + 4 * U * r.bottom
    return r


cdef inline Estimate ratio_estimate(Ratio r, double tanh) noexcept nogil:
    """
    This has the sign of r - tanh^2.

    ``tanh`` stands for a number in [0, 1], and may have a relative error of 2U.
    """
    cdef double t = tanh * tanh
    return Estimate(r.top - t * r.bottom, r.top_error + t * (r.bottom_error + 8 * U * r.bottom))


cdef inline double round_center(
    Complex a, Circle c, Complex* center, double* tanh
) noexcept nogil:
    """
    Compute in doubles the circumcenter of a triangle, and the tanh of its circumradius.

    The triangle must have a circumcircle, and ``a`` is its first corner. Return a bound on the
    hyperbolic distance to the true centre, which also bounds the error of the tanh. The bound is
    infinite if doubles can prove none below 1/4.

    ALGORITHM:

    With ``a`` translated to the origin, the centre is k = N/O in Klein's model, and so
    k/(1 + sqrt(1 - |k|^2)) in Poincaré's. That point is translated back.
    """
    cdef Complex k = Complex(c.nx / c.o, c.ny / c.o)
    cdef double k_error = (c.n_error + c.o_error) / fabs(c.o) + 3 * U
    cdef double sech_squared = one_minus_norm(k)
    cdef double shrink = 1 / (1 + sqrt(sech_squared))
    cdef Disk w = moved(Transition(a, Complex(1, 0)), Complex(k.x * shrink, k.y * shrink))
    cdef double w_one_minus_norm = one_minus_norm(w.center)
    cdef double error = (2 * k_error + 32 * U) / sech_squared + 4 * w.radius / w_one_minus_norm
    center[0], tanh[0] = w.center, sqrt(k.x * k.x + k.y * k.y)
    return error if sech_squared > 0 and w_one_minus_norm > 0 and error <= 0.25 else INFINITY
