# The declarations of rounded_faces.pyx.

cimport cython

from hypnet_sage.disk.motions cimport Motion, Number, norm

cdef struct Line:  # a directed geodesic; see ``height_above``
    double constant
    Number slope

cdef struct Loop:
    # A short loop at the origin, with the motion (alpha, beta) of determinant 1. Its parts are
    # divided by |beta|, so that they keep their digits however short it is.
    double size  # |beta|, which is the sinh of half its length
    Number direction  # beta/|beta|
    double twist  # Im(alpha)/|beta|
    double core  # sinh(l/2)/|beta|, where l is the length of the closed geodesic in its class

cdef struct Face:  # Side k runs from corner k to the next, and corner 0 is the origin.
    Number[3] corners
    Line[3] sides
    int[3] twins  # the darts that run back along the sides
    Motion[3] crossings  # each takes the frame of the face across a side to this frame
    double[3] sinh_lengths
    double longest  # sinh(l/2)^2, where l is the length of the longest side
    Number centroid
    bint is_thin  # whether there is a short loop at corner 0
    Loop loop

cdef struct Place:  # a point of the surface
    Number point  # in the frame of its face
    Number turn  # the way there from the given lift turns directions by this, of modulus 1
    int face


cdef inline double height_above(Line line, Number w) noexcept nogil:
    """Return sinh(d) (1 - |w|^2)/2, where d is the distance of w to the left of a line."""
    return line.constant * (1 + norm(w)) + (line.slope * w).imag


@cython.final
cdef class RoundedFaces:
    cdef Face* faces
    cdef readonly int count
