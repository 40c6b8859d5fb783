# Long doubles, for the few steps in which a transition between charts would cost a double its last
# digits. On some processors they are no longer than doubles; every error bound allows for that.

from hypnet_sage.mesh.kernel.filters cimport Complex

cdef extern from *:
    """
    #include <float.h>
    #define HYPNET_LONG_U ((double) (LDBL_EPSILON / 2 + 0x1p-71))
    """
    # This bounds the relative error of one operation, and the error of a rounded tight transition.
    const double LONG_U "HYPNET_LONG_U"


cdef inline long double complex extended(ball) except *:
    """Round a complex ball to a long double, as the sum of two doubles."""
    cdef double complex high = complex(ball)
    cdef double complex low = complex(ball - ball.parent()(high.real, high.imag))
    return <long double complex> high + <long double complex> low


cdef inline long double complex widened(Complex w) noexcept nogil:
    return w.x + 1j * w.y


cdef inline long double long_norm(long double complex z) noexcept nogil:
    return z.real * z.real + z.imag * z.imag
