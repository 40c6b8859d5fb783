# Reading an atlas from threads, which must not call Python to compute an entry that it lacks.
#
# A thread that misses an entry writes a *request*, and stops. When all threads have stopped, the
# one that runs Python serves the requests, and the work goes on.

from hypnet_sage.mesh.kernel.atlas cimport Atlas
from hypnet_sage.mesh.kernel.containers cimport MISSING
from hypnet_sage.mesh.kernel.filters cimport Transition

cdef enum Wanted:
    PRODUCT, TRANSITION

cdef struct Request:
    Wanted wanted
    int a, b, c  # the arguments


cdef inline int find_product(Atlas atlas, int g, int h, Request* request) noexcept nogil:
    """Look up ``atlas.product(g, h)``, or else request it and return MISSING."""
    if g == 0 or h == 0 or g == -h:
        return g + h
    cdef int name = atlas.products.slot(g, h, 0).value
    if name == MISSING:
        request[0] = Request(PRODUCT, g, h, 0)
    return name


cdef inline Transition* find_transition(
    Atlas atlas, int frame, int element, int chart, Request* request
) noexcept nogil:
    """Look up ``atlas.transition(frame, element, chart)``, or else request it and return NULL."""
    cdef int index = atlas.transition_index.slot(frame, element, chart).value
    if index == MISSING:
        request[0] = Request(TRANSITION, frame, element, chart)
        return NULL
    return &atlas.transitions[index]


cdef inline int serve(Atlas atlas, Request request) except -1:
    """Put into an atlas what was requested. No other thread may be reading it."""
    if request.wanted == PRODUCT:
        atlas.product(request.a, request.b)
    else:
        atlas.transition(request.a, request.b, request.c)
    return 0
